use std::sync::Arc;

use polytypic::Term;
use polytypic::passes::AnyNode;
use polytypic::rewrite::*;

use crate::ORDERS;

#[polytypic::module]
mod sql {
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Plan {
        Scan(u8),
        Limit { input: Arc<Plan> },
        Filter(Filter),
        Union(Vec<Arc<Plan>>),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Filter {
        pub test: Expr,
        pub input: Arc<Plan>,
    }
    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Column(char),
        In(Box<Expr>, Arc<Plan>),
    }
}
use sql::*;

fn filter(test: Expr, input: Arc<Plan>) -> Arc<Plan> {
    Plan::Filter(Filter { test, input }).into()
}

/// `outer IN (inner over 0)`, over `input` over 0.
fn query([outer, inner, input]: [char; 3], [in_subquery, below]: [Arc<Plan>; 2]) -> Arc<Plan> {
    let test = Expr::In(Expr::Column(outer).into(), filter(Expr::Column(inner), in_subquery));
    filter(test, filter(Expr::Column(input), below))
}

fn scans(tables: [u8; 2]) -> [Arc<Plan>; 2] {
    tables.map(|table| Plan::Scan(table).into())
}

fn rename(expr: &Expr) -> Option<Expr> {
    (*expr == Expr::Column('a')).then_some(Expr::Column('b'))
}

fn next_table(plan: &Plan) -> Option<Plan> {
    (*plan == Plan::Scan(0)).then_some(Plan::Scan(1))
}

#[test]
fn inputs_are_found_in_inline_and_in_wrapped_variants() {
    let plan = query(['a'; 3], scans([1, 2]));
    let limit = Plan::Limit { input: Plan::Limit { input: plan.clone() }.into() };
    let names = |plan: &Plan| {
        Vec::from_iter(plan.stop_at::<Expr>().children().map(polytypic::passes::Passes::constructor_name))
    };
    assert_eq!((names(&limit), names(&plan)), (vec!["Limit"], vec!["Filter"]));
    assert_eq!(Plan::Union(vec![plan.clone(); 2]).stop_at::<Expr>().children().len(), 2);
    assert_eq!(plan.as_graph().children().len(), 2);
    assert_eq!(limit.stop_at::<Plan>().children_of::<Expr>().len(), 0);
}

#[test]
fn a_query_comes_to_a_stop_but_not_below_it() {
    let plan = query(['a', 'b', 'c'], scans([1, 2]));
    let all = |nodes: std::vec::IntoIter<&AnyNode<_>>| {
        Vec::from_iter(nodes.map(AnyNode::constructor_name)).join(" ")
    };
    assert_eq!(all(plan.stop_at::<Plan>().descendants_of()), "Filter Filter In Column Filter Filter");
    assert_eq!(all(plan.stop_at::<Expr>().descendants_of()), "Filter Filter In Filter Filter Column Scan");
    assert_eq!(all(plan.stop_at::<Expr>().stop_at::<Plan>().descendants_of()), "Filter Filter In Filter");
    assert_eq!(all(plan.as_graph().children_of()), "Filter");
}

#[test]
fn a_rewrite_of_one_nodes_expressions_keeps_the_pointers_of_other_plans() {
    let original = query(['a'; 3], scans([0, 0]));
    let mut plan = original.clone();
    assert!(plan.stop_at_mut::<Plan>().replace_up(rename));
    assert_eq!((&plan, &original), (&query(['b', 'a', 'a'], scans([0, 0])), &query(['a'; 3], scans([0, 0]))));
    assert!(
        plan.as_graph()
            .children()
            .zip(original.as_graph().children())
            .all(|(new, old)| std::ptr::eq(new, old))
    );
    assert!(!plan.stop_at_mut::<Plan>().replace_down(rename));
}

#[test]
fn a_node_that_is_an_input_and_in_a_subquery_changes_only_as_an_input() {
    let shared = || {
        let [scan, _] = scans([0, 0]);
        query(['a'; 3], [scan.clone(), scan])
    };
    let expected = query(['a'; 3], scans([0, 1]));
    let mut plan = shared();
    plan.stop_at_mut::<Expr>().replace_down(next_table);
    assert_eq!(plan, expected);

    let mut plan = shared();
    assert_eq!(plan.stop_at_mut::<Expr>().normalise(9, crate::in_place(next_table)), Ok(1));
    assert_eq!(plan, expected);
    for order in ORDERS {
        let (mut plan, mut rules) = (shared(), Rules::<Plan>::from_iter([Rule::from_fn("next", next_table)]));
        assert_eq!(plan.stop_at_mut::<Expr>().normalise_with(9, order, &mut rules), Ok(1));
        assert_eq!(plan, expected, "{order:?}");
    }
}

#[test]
fn each_order_goes_back_into_a_root_that_is_a_stop() {
    for order in ORDERS {
        let mut plan = query(['a'; 3], scans([0, 0]));
        let mut rules = Rules::<Plan>::from_iter([Rule::from_fn("rename", rename)]);
        assert_eq!(plan.stop_at_mut::<Plan>().normalise_with(9, order, &mut rules), Ok(1));
        assert_eq!(plan, query(['b', 'a', 'a'], scans([0, 0])), "{order:?}");
    }
}

#[test]
fn stops_add_up_and_hold_for_a_views_queries() {
    let mut plan = query(['a'; 3], scans([0, 0]));
    assert!(!plan.stop_at_mut::<Expr>().stop_at_mut::<Plan>().replace_up(next_table));
    assert_eq!(plan.stop_at_mut::<Expr>().as_graph().descendants().len(), 3);
}

#[test]
fn replace_children_takes_inputs_or_expressions() {
    let (mut plan, [new, _]) = (query(['a'; 3], scans([0, 0])), scans([7, 7]));
    assert!(plan.stop_at_mut::<Expr>().replace_children(|_: &Arc<Plan>| Some(new.clone())));
    assert!(plan.stop_at_mut::<Plan>().replace_children(|_: &Expr| Some(Expr::Column('z'))));
    assert_eq!(plan, filter(Expr::Column('z'), new.clone()));
    assert!(plan.as_graph().children().all(|input| std::ptr::eq(input, &*new)));
}

#[test]
fn what_a_rule_lifts_from_behind_a_stop_is_rewritten_too() {
    let (p, e) = (|| Term::<Plan, char>::var('p'), || Term::<Expr, char>::var('e'));
    let unlimit = |plan: &Plan| if let Plan::Limit { input } = plan { Some(input.clone()) } else { None };
    let dropping = || {
        let pattern = Rule::new("drop", Term::<Plan, char>::new(PlanF::Limit { input: p() }), p()).unwrap();
        [
            pattern,
            Rule::by_pointer("drop", unlimit),
            Rule::from_fn("drop", move |plan| unlimit(plan).map(Arc::unwrap_or_clone)),
        ]
    };
    let union = |table| Plan::Union(vec![Plan::Scan(table).into()]);
    for order in ORDERS {
        for rule in dropping() {
            let mut rules = Rules::<Plan>::from_iter([rule, Rule::from_fn("next", next_table)]);
            let mut bare = Plan::Limit { input: Plan::Limit { input: union(0).into() }.into() };
            let mut pointer = Arc::new(bare.clone());
            assert_eq!(
                pointer.stop_at_mut::<Plan>().normalise_with(9, order, &mut rules),
                Ok(3),
                "{order:?}"
            );
            assert_eq!(bare.stop_at_mut::<Plan>().normalise_with(9, order, &mut rules), Ok(3), "{order:?}");
            assert_eq!((&bare, &*pointer), (&union(1), &union(1)));
        }
        let test = Term::new(ExprF::In(e(), p()));
        let left = Term::<Plan, char>::new(PlanF::Filter(Term::new(FilterF { test, input: Term::var('q') })));
        let mut rules = Rules::<Plan>::from_iter([
            Rule::new("lift", left, p()).unwrap(),
            Rule::from_fn("next", next_table),
        ]);
        let mut plan = filter(Expr::In(Expr::Column('a').into(), union(0).into()), Plan::Scan(5).into());
        plan.stop_at_mut::<Expr>().normalise_with(9, order, &mut rules).unwrap();
        assert_eq!(*plan, union(1), "{order:?}");
    }
}

#[test]
fn a_stop_does_not_make_innermost_try_what_a_pattern_has_moved() {
    let mut tries = 0;
    let mut test = (0..300).fold(Expr::Column('a'), |test, _| Expr::In(test.into(), Plan::Scan(1).into()));
    let within = |table| Term::<Expr, char>::new(ExprF::In(Term::var('e'), Term::new(PlanF::Scan(table))));
    let count = |_: &Expr| {
        tries += 1;
        None
    };
    let mut rules = Rules::<Plan>::from_iter([
        Rule::new("next", within(1), within(2)).unwrap(),
        Rule::from_fn("count", count),
    ]);
    assert_eq!(test.stop_at_mut::<Plan>().normalise_with(9, StepOrder::Innermost, &mut rules), Ok(300));
    drop(rules);
    assert!(tries < 1_000, "{tries}");
    assert!(test.stop_at::<Plan>().descendants_of::<Plan>().all(|scan| *scan == Plan::Scan(2)));
}
