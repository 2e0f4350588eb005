use std::rc::Rc;
use std::sync::Arc;

use polytypic::Term;
use polytypic::rewrite::*;

use crate::*;

#[test]
fn replace_children_asks_for_each_place_and_copies_nothing_without_a_change() {
    let (child, mut met) = (sort(scan(1)), 0);
    let original = union(child.clone(), child.clone());
    let mut plan = original.clone();
    assert!(!plan.replace_children(|input: &Arc<Plan>| {
        met += usize::from(Arc::ptr_eq(input, &child));
        None
    }));
    assert!(met == 2 && Arc::ptr_eq(&plan, &original));

    let mut tables = 5..;
    assert!(plan.replace_children(|_: &Plan| tables.next().map(Plan::Scan)));
    assert_eq!((plan, original), (union(scan(5), scan(6)), union(child.clone(), child)));
}

#[test]
fn replace_children_skips_no_child_that_is_held_in_another_way() {
    #[derive(polytypic::Repr, Clone, Debug, PartialEq)]
    enum Mixed {
        Leaf(u8),
        All(Box<Mixed>, Rc<Mixed>, Arc<Mixed>, Arc<[Mixed]>, Vec<Mixed>),
    }
    let all = |from: u8| {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|n| Mixed::Leaf(from + n));
        Mixed::All(a.into(), b.into(), c.into(), [d].into(), vec![e])
    };
    let next = |node: &Mixed| if let Mixed::Leaf(n) = node { Some(Mixed::Leaf(n + 1)) } else { None };
    let original = all(0);
    let mut value = original.clone();
    value.replace_children(next);
    value.replace_children(|child: &Rc<Mixed>| next(child).map(Rc::new));
    value.replace_children(|child: &Arc<Mixed>| next(child).map(Arc::new));
    assert_eq!((value, original), (all(3), all(0)));
}

#[test]
fn the_children_before_an_error_stay_replaced() {
    let original = union(scan(1), scan(2));
    let mut plan = original.clone();
    let rule = |input: &Plan| if *input == Plan::Scan(1) { Ok(Some(Plan::Scan(9))) } else { Err('!') };
    assert_eq!(plan.try_replace_children(rule), Err('!'));
    assert_eq!((plan, original), (union(scan(9), scan(2)), union(scan(1), scan(2))));
}

fn drop_filter(plan: &Plan) -> Option<Arc<Plan>> {
    if let Plan::Filter(input) = plan { Some(input.clone()) } else { None }
}

#[test]
fn a_rule_that_drops_a_node_by_pointer_leaves_its_input_shared() {
    for order in ORDERS {
        let common = sort(filter(scan(1)));
        let mut plan = filter(union(filter(filter(common.clone())), common));
        let mut rules = Rules::<Plan>::from_iter([Rule::by_pointer("drop", drop_filter)]).traced();
        assert_eq!(plan.normalise_with(9, order, &mut rules), Ok(4), "{order:?}");
        assert_eq!(rules.trace().len(), 4);
        assert!(
            matches!(&*plan, Plan::Union(left, right) if Arc::ptr_eq(left, right) && *left == sort(scan(1)))
        );
    }
}

#[test]
fn a_new_pointer_is_rewritten_in_its_turn_and_a_bare_root_gets_a_clone() {
    for order in ORDERS {
        let push = |plan: &Plan| push_filter(plan).map(Arc::new);
        let mut rules = Rules::<Plan>::from_iter([Rule::by_pointer("push", push)]);
        let mut plan = Plan::Filter(sort(sort(sort(scan(1)))));
        assert_eq!(plan.normalise_with(9, order, &mut rules), Ok(3));
        assert_eq!(plan, Plan::Sort(sort(sort(filter(scan(1))))), "{order:?}");
    }
}

#[test]
fn rules_by_pointer_take_few_tries_and_stop_at_the_limit() {
    for order in ORDERS {
        let (mut plan, tries) =
            ((0..300).fold(scan(1), |input, _| filter(sort(input))), std::cell::Cell::new(0));
        let counted = |plan: &Plan| {
            tries.set(tries.get() + 1);
            drop_filter(plan)
        };
        let mut rules = Rules::<Plan>::from_iter([Rule::by_pointer("drop", counted)]);
        assert_eq!(plan.normalise_with(9, order, &mut rules), Ok(300));
        assert!(tries.get() < 6_000, "{order:?}: {}", tries.get());

        let mut graph = (0..60).fold(scan(1), |half, _| union(filter(half.clone()), half));
        assert_eq!((graph.normalise_with(9, order, &mut rules), nodes(&*graph)), (Ok(60), 61), "{order:?}");

        let same = scan(1);
        let mut endless = Rules::<Plan>::from_iter([Rule::by_pointer("same", |_: &Plan| Some(same.clone()))]);
        assert!(sort(scan(2)).normalise_with(9, order, &mut endless).is_err(), "{order:?}");
    }
}

proptest::proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn pointers_beside_patterns_reach_the_normal_form_of_plain_closures(
        steps in proptest::collection::vec((0..3_u8, 0..4_usize, 0..4_usize), 1..10)
    ) {
        let mut made = vec![scan(0)];
        for (kind, left, right) in steps {
            let [left, right] = [left, right].map(|back| made[made.len().saturating_sub(1 + back)].clone());
            made.push(match kind { 0 => sort(left), 1 => filter(left), _ => union(left, right) });
        }
        let (p, q) = (|| Term::<Plan, char>::var('p'), || Term::var('q'));
        let (over, both) = (|input| Term::new(PlanF::Filter(input)), |a, b| Term::new(PlanF::Union(a, b)));
        let split = || Rule::new("split", over(both(p(), q())), both(over(p()), over(q()))).unwrap();
        let merge = |plan: &Plan| match plan {
            Plan::Filter(input) if matches!(**input, Plan::Filter(_)) => Some(input.clone()),
            _ => push_filter(plan).map(Arc::new),
        };
        let mut expected = made[made.len() - 1].clone();
        let plain = Rule::from_fn("merge", |plan: &Plan| merge(plan).map(Arc::unwrap_or_clone));
        expected.normalise_with(999, StepOrder::Sweeps, &mut Rules::<Plan>::from_iter([split(), plain])).unwrap();
        for order in ORDERS {
            let mut plan = made[made.len() - 1].clone();
            let mut rules = Rules::<Plan>::from_iter([split(), Rule::by_pointer("merge", merge)]);
            plan.normalise_with(999, order, &mut rules).unwrap();
            proptest::prop_assert_eq!(&plan, &expected, "{:?}", order);
        }
    }
}
