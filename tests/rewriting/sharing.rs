//! Rule sets take one step for a shared node and leave it shared, in every order.

use std::collections::HashMap;

use polytypic::Term;
use polytypic::passes::Passes;
use polytypic::rewrite::*;
use proptest::prelude::*;

use crate::*;

/// One takes a node away, one makes a new node, and one waits for a child.
fn rules() -> Rules<'static, Plan> {
    let (x, scan) = (|| Term::<Plan, char>::var('x'), |table| Term::new(PlanF::Scan(table)));
    let rules = [
        Rule::new("unfilter", Term::new(PlanF::Filter(x())), x()),
        Rule::new("renumber", scan(2), scan(1)),
        Rule::new("absorb", Term::new(PlanF::Union(scan(1), x())), x()),
    ];
    Rules::from_iter(rules.map(Result::unwrap)).traced()
}

fn by_hand(plan: &Arc<Plan>, made: &mut HashMap<*const Plan, Arc<Plan>>, steps: &mut usize) -> Arc<Plan> {
    if let Some(known) = made.get(&Arc::as_ptr(plan)) {
        return known.clone();
    }
    let mut normal = |child| by_hand(child, made, steps);
    let (has_fired, result) = match &**plan {
        Plan::Scan(2) => (true, scan(1)),
        Plan::Scan(_) => (false, plan.clone()),
        Plan::Sort(input) => (false, sort(normal(input))),
        Plan::Filter(input) => (true, normal(input)),
        Plan::Union(left, right) => match (normal(left), normal(right)) {
            (left, right) if *left == Plan::Scan(1) => (true, right),
            (left, right) => (false, union(left, right)),
        },
    };
    *steps += usize::from(has_fired);
    made.insert(Arc::as_ptr(plan), result.clone());
    result
}

/// All the nodes, the root last.
fn build(recipe: &[(u8, [usize; 2])]) -> Vec<Arc<Plan>> {
    let mut all = Vec::from_iter((0..3).map(scan));
    for &(kind, picks) in recipe {
        let [a, b] = picks.map(|back| all[all.len().saturating_sub(1 + back)].clone());
        all.push(match kind {
            0 => scan(2),
            1 => sort(a),
            2 => filter(a),
            _ => union(a, b),
        });
    }
    all
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn the_graph_and_the_steps_are_those_of_a_rewrite_by_hand(
        recipe in prop::collection::vec((0..5_u8, [0..4_usize, 0..4_usize]), 1..14),
        held in prop::collection::vec(0..17_usize, 0..3),
    ) {
        let (original, mut steps) = (build(&recipe).pop().unwrap(), 0);
        let expected = by_hand(&original, &mut HashMap::new(), &mut steps);
        for order in ORDERS {
            let all = build(&recipe);
            let holders = Vec::from_iter(held.iter().map(|&back| all[all.len().saturating_sub(1 + back)].clone()));
            let (mut plan, before) = (all.into_iter().next_back().unwrap(), format!("{holders:?}"));
            prop_assert_eq!(plan.normalise_with(9, order, &mut rules()), Ok(steps), "{:?}", order);
            prop_assert_eq!((&plan, nodes(&*plan)), (&expected, nodes(&*expected)), "{:?}", order);
            prop_assert_eq!(format!("{holders:?}"), before);
        }
    }
}

#[test]
fn a_part_that_takes_a_nodes_place_keeps_its_pointer() {
    for order in ORDERS {
        let (kept, mut rules) = (sort(scan(0)), rules());
        let (original, mut alone) = (union(filter(filter(kept.clone())), kept.clone()), filter(kept.clone()));
        let mut plan = original.clone();
        assert_eq!(plan.normalise_with(9, order, &mut rules), Ok(2));
        assert!(
            matches!(&*plan, Plan::Union(left, right) if Arc::ptr_eq(left, &kept) && Arc::ptr_eq(right, &kept))
        );
        assert!(rules.trace().all(|firing| matches!(original.at(&firing.path), Some(Plan::Filter(_)))));
        assert_eq!(alone.normalise_with(9, order, &mut rules), Ok(1));
        assert!(Arc::ptr_eq(&alone, &kept));
    }
}

#[test]
fn outermost_throws_a_part_away_when_another_holder_has_decided_that() {
    for is_held in [false, true] {
        let x = |name| Term::<Plan, char>::var(name);
        let choice = Term::<Plan, char>::new(PlanF::Union(Term::new(PlanF::Scan(1)), x('x')));
        let mut rules = Rules::<Plan, _>::from_iter([
            Rule::new("unfilter", Term::new(PlanF::Filter(x('x'))), x('x')).unwrap(),
            Rule::new("choose", choice, Term::new(PlanF::Scan(0))).unwrap(),
            Rule::try_from_fn(
                "refuse",
                |node: &Plan| if *node == Plan::Scan(9) { Err(()) } else { Ok(None) },
            ),
        ]);
        let test = filter(scan(1));
        let mut plan = union(sort(test.clone()), union(test, scan(9)));
        let _holder = is_held.then(|| plan.clone());
        assert_eq!(plan.try_normalise_with(9, StepOrder::Outermost, &mut rules), Ok(Ok(2)));
        assert_eq!(plan, union(sort(scan(1)), scan(0)));
    }
}

#[test]
fn the_holders_of_a_chain_do_not_each_consume_it() {
    let chain = (0..300).fold(scan(0), |below, _| filter(below));
    let mut plan = (0..300).fold(scan(0), |rest, _| union(filter(chain.clone()), rest));
    let unfilter = |node: &Plan| if let Plan::Filter(input) = node { Some((**input).clone()) } else { None };
    let steps = plan.normalise(100, in_place(unfilter)).unwrap();
    assert!(steps < 30 * 300, "{steps} steps");
    assert_eq!(plan, (0..300).fold(scan(0), |rest, _| union(scan(0), rest)));
}

#[test]
fn rules_that_bring_a_pointer_back_reach_the_limit() {
    for order in ORDERS {
        let (first, mut rules) = (sort(scan(0)), rules());
        let again = first.clone();
        rules.push(Rule::from_fn("wrap", move |node: &Plan| {
            (*node == *again).then(|| Plan::Filter(again.clone()))
        }));
        assert!(union(first.clone(), first).normalise_with(9, order, &mut rules).is_err());
    }
}
