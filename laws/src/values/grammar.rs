//! A type's code, with all wrappers written out and the least size of each part.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use polytypic::code::{Alternative, Outline};

pub type RuleId = usize;

#[derive(Debug)]
pub enum Rule {
    Leaf,
    /// A choice of constructors.
    Node(Vec<Variant>),
    Items(RangeInclusive<usize>, RuleId),
}

/// A dictionary has one field, which is `Items`.
#[derive(Debug)]
pub struct Variant {
    pub fields: Vec<RuleId>,
    pub is_dictionary: bool,
}

#[derive(Debug)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// The size of the smallest value of each rule; [`NEVER`] if it has none.
    pub least: Vec<usize>,
    pub root: RuleId,
}

pub const NEVER: usize = usize::MAX;
const LEAF: RuleId = 0;

/// The arguments of a family or wrapper, and the rules of its members so far.
#[derive(Default)]
struct Scope(Vec<RuleId>, HashMap<usize, RuleId>);

impl Grammar {
    pub fn new(root: &Outline) -> Self {
        let mut grammar = Self { rules: vec![Rule::Leaf], least: Vec::new(), root: LEAF };
        grammar.root = grammar.expand(root, &mut Scope::default());
        grammar.least = vec![NEVER; grammar.rules.len()];
        loop {
            let least: Vec<_> = grammar.rules.iter().map(|rule| grammar.least_of(rule)).collect();
            if least == grammar.least {
                return grammar;
            }
            grammar.least = least;
        }
    }

    fn add(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        self.rules.len() - 1
    }

    fn expand(&mut self, outline: &Outline, scope: &mut Scope) -> RuleId {
        match outline {
            Outline::Constant => LEAF,
            Outline::Param(position) => scope.0.get(*position).copied().unwrap_or(LEAF),
            Outline::Items(lengths, item) => self.items(lengths.clone(), item, scope),
            Outline::Wrapper(member, arguments) => {
                let arguments = arguments.iter().map(|argument| self.expand(argument, scope)).collect();
                self.expand(member, &mut Scope(arguments, HashMap::new()))
            }
            Outline::Rec(member, alternatives) => scope.1.get(member).copied().unwrap_or_else(|| {
                let id = self.add(Rule::Leaf);
                scope.1.insert(*member, id);
                let variants =
                    alternatives().iter().map(|alternative| self.variant(alternative, scope)).collect();
                self.rules[id] = Rule::Node(variants);
                id
            }),
        }
    }

    fn items(&mut self, lengths: RangeInclusive<usize>, item: &Outline, scope: &mut Scope) -> RuleId {
        let item = self.expand(item, scope);
        self.add(Rule::Items(lengths, item))
    }

    fn variant(&mut self, alternative: &Alternative, scope: &mut Scope) -> Variant {
        let fields = match alternative {
            Alternative::Fields(fields) => fields.iter().map(|field| self.expand(field, scope)).collect(),
            Alternative::Dictionary(item) => vec![self.items(0..=usize::MAX, item, scope)],
        };
        Variant { fields, is_dictionary: matches!(alternative, Alternative::Dictionary(_)) }
    }

    fn least_of(&self, rule: &Rule) -> usize {
        match rule {
            Rule::Leaf => 0,
            Rule::Node(variants) => {
                variants.iter().map(|variant| self.least_with(variant)).min().unwrap_or(NEVER)
            }
            Rule::Items(lengths, item) => lengths.start().saturating_mul(self.least[*item]),
        }
    }

    /// The size of the smallest value with this constructor.
    pub fn least_with(&self, variant: &Variant) -> usize {
        variant.fields.iter().fold(1, |size, &field| size.saturating_add(self.least[field]))
    }

    pub fn is_leaf(rule: RuleId) -> bool {
        rule == LEAF
    }
}
