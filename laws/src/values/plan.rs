//! The choices that make one value, how they are drawn, and how they shrink.

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

use super::grammar::{Grammar, Rule, RuleId};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    rule: RuleId,
    pub variant: usize,
    pub is_dictionary: bool,
    /// For a leaf, the seed of its strategy. For an item, that of its key too. `None` is the simplest value.
    pub seed: Option<u64>,
    /// Fields or items.
    pub parts: Vec<Plan>,
}

pub struct Planner<'p> {
    pub grammar: &'p Grammar,
    pub rng: &'p mut TestRng,
}

impl Planner<'_> {
    pub fn up_to(&mut self, most: usize) -> usize {
        (self.rng.next_u64() % (most as u64).saturating_add(1)) as usize
    }

    /// A plan that takes at most `spare` more than the rule's least size, and subtracts what it took.
    pub fn draw(&mut self, rule: RuleId, spare: &mut usize) -> Plan {
        let grammar = self.grammar;
        // Half of the leaves come from a few seeds, so that equal names and constants meet.
        let seed = if self.up_to(1) == 0 { self.up_to(2) as u64 } else { self.rng.next_u64() };
        let mut plan = Plan { rule, variant: 0, is_dictionary: false, seed: Some(seed), parts: Vec::new() };
        let parts = match &grammar.rules[rule] {
            Rule::Leaf => Vec::new(),
            Rule::Node(variants) => {
                let extra = |position: usize| grammar.least_with(&variants[position]) - grammar.least[rule];
                let grows =
                    |position: usize| !variants[position].fields.iter().copied().all(Grammar::is_leaf);
                // With much to spare, constructors that can use it are likelier.
                let weight = |position| if grows(position) { 1 + (*spare).min(6) } else { 1 };
                let affordable = (0..variants.len()).filter(|&position| extra(position) <= *spare);
                let choices: Vec<_> =
                    affordable.flat_map(|position| vec![position; weight(position)]).collect();
                plan.variant = choices[self.up_to(choices.len() - 1)];
                *spare -= extra(plan.variant);
                plan.is_dictionary = variants[plan.variant].is_dictionary;
                variants[plan.variant].fields.clone()
            }
            Rule::Items(lengths, item) => {
                let each = grammar.least[*item].max(1);
                let more = self.up_to((*spare / each).min(lengths.end() - lengths.start()).min(4));
                *spare -= more * each;
                vec![*item; lengths.start() + more]
            }
        };
        let mut waiting = parts.iter().filter(|&&part| !Grammar::is_leaf(part)).count();
        for part in parts {
            let mut share = match waiting {
                _ if Grammar::is_leaf(part) => 0,
                1 => *spare,
                _ => self.up_to(2 * *spare / waiting),
            };
            waiting -= usize::from(!Grammar::is_leaf(part));
            *spare -= share;
            plan.parts.push(self.draw(part, &mut share));
            *spare += share;
        }
        plan
    }
}

impl Plan {
    /// Simpler plans, the boldest first: a subterm, fewer items, or one part simpler.
    pub fn simpler(&self, grammar: &Grammar) -> Vec<Self> {
        let mut simpler = Vec::new();
        self.subterms(self.rule, &mut simpler);
        match &grammar.rules[self.rule] {
            Rule::Items(lengths, _) if self.parts.len() > *lengths.start() => {
                simpler.extend(
                    (0..self.parts.len()).map(|position| self.with(|parts| drop(parts.remove(position)))),
                );
            }
            Rule::Leaf if self.seed.is_some() => simpler.push(Self { seed: None, ..self.clone() }),
            _ => {}
        }
        for (position, part) in self.parts.iter().enumerate() {
            simpler.extend(
                part.simpler(grammar).into_iter().map(|part| self.with(|parts| parts[position] = part)),
            );
        }
        simpler
    }

    fn subterms(&self, rule: RuleId, found: &mut Vec<Self>) {
        for part in &self.parts {
            found.extend((part.rule == rule).then(|| part.clone()));
            part.subterms(rule, found);
        }
    }

    fn with(&self, change: impl FnOnce(&mut Vec<Self>)) -> Self {
        let mut plan = self.clone();
        change(&mut plan.parts);
        plan
    }
}
