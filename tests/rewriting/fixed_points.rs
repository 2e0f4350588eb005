use std::cell::Cell;
use std::mem::replace;

use polytypic::deep::Deep;
use polytypic::passes::AnyNode;
use polytypic::prelude::*;
use polytypic::rewrite::*;

use crate::*;

/// Without `stack-growth`, a test thread has room for fewer levels.
const LONG: usize = if cfg!(feature = "stack-growth") { 1_000 } else { 200 };

fn sorts(input: Arc<Plan>) -> Arc<Plan> {
    (0..LONG).fold(input, |input, _| sort(input))
}

#[test]
fn work_that_moves_down_or_up_takes_few_tries() {
    type Move = fn(&Plan) -> Option<Plan>;
    let (top, bottom) = (|| filter(sorts(scan(0))), || sorts(filter(scan(0))));
    let moves: [(&dyn Fn() -> _, Move, _); 2] =
        [(&top, push_filter, bottom()), (&bottom, pull_filter, top())];
    for (start, rule, end) in moves {
        for (order, is_held) in ORDERS.into_iter().flat_map(|order| [(order, false), (order, true)]) {
            let tries = Cell::new(0);
            let counted = |node: &Plan| {
                tries.set(tries.get() + 1);
                rule(node)
            };
            for rule in [Rule::from_fn("move", counted), Rule::in_place("move", in_place(counted))] {
                let mut plan = start();
                let _holder = is_held.then(|| plan.clone());
                assert_eq!(plan.normalise_with(10, order, &mut Rules::<Plan>::from_iter([rule])), Ok(LONG));
                assert!(polytypic::deep::eq(&*plan, &*end));
                assert!(tries.get() < 10 * LONG, "{order:?}: {} tries", tries.get());
                tries.set(0);
            }
        }
    }
}

#[test]
fn a_comb_is_turned_round_in_a_step_for_each_tooth() {
    let rotate = |node: &Plan| {
        let Plan::Union(left, last) = node else { return None };
        let Plan::Union(first, second) = &**left else { return None };
        Some(Plan::Union(first.clone(), union(second.clone(), last.clone())))
    };
    let comb = (0..LONG).fold(scan(0), |rest, _| union(rest, scan(0)));
    assert_eq!(comb.clone().normalise(1, in_place(rotate)), Ok(LONG - 1));
}

#[derive(Repr)]
enum Boxed {
    End,
    Link(Box<Boxed>),
    Down(u8, Box<Boxed>),
    Up(u8, Box<Boxed>),
    Many(Vec<Boxed>),
}

fn take(child: &mut Box<Boxed>) -> Box<Boxed> {
    replace(child, Box::new(Boxed::End))
}

#[test]
fn work_that_turns_round_takes_few_tries_for_each_step() {
    use Boxed::*;
    let links = (0..LONG).fold(End, |below, _| Link(below.into()));
    let mut value = Deep::new(Many(vec![Down(20, links.into())]));
    let mut tries = 0;
    let steps = value.normalise(100, |node: &mut Boxed| {
        tries += 1;
        *node = match node {
            Down(trips, below) => match &mut **below {
                Link(rest) => Link(Down(*trips, take(rest)).into()),
                _ => Up(*trips, take(below)),
            },
            Link(below) => match &mut **below {
                Up(trips, rest) => Up(*trips, Link(take(rest)).into()),
                _ => return false,
            },
            Many(items) => match &mut items[0] {
                Up(trips @ 1.., rest) => Many(vec![Down(*trips - 1, take(rest))]),
                _ => return false,
            },
            _ => return false,
        };
        true
    });
    assert_eq!(steps, Ok(21 * (2 * LONG + 2) - 1));
    assert!(tries < 6 * steps.unwrap(), "{tries} tries");
}

#[test]
fn steps_above_a_wide_node_do_not_each_try_all_of_it() {
    use Boxed::*;
    let wide = Many((0..LONG).map(|_| End).collect());
    let mut value = Deep::new((0..LONG).fold(Up(0, wide.into()), |below, _| Link(below.into())));
    let mut tries = 0;
    let steps = value.normalise(1, |node: &mut Boxed| {
        tries += 1;
        let Link(below) = node else { return false };
        let Up(..) = **below else { return false };
        *node = *take(below);
        true
    });
    assert!(steps == Ok(LONG) && tries < 10 * 2 * LONG, "{tries} tries");
}

#[polytypic::module]
mod wide {
    pub enum Plan {
        Scan,
        Project(Project),
        /// It goes three down, and then two up.
        Moving(u8, Box<Plan>),
    }
    pub struct Project {
        pub columns: Vec<Column>,
        pub input: Box<Plan>,
    }
    pub struct Column(pub Option<Box<Plan>>);
}

#[test]
fn work_that_bounces_through_wide_nodes_takes_tries_in_proportion() {
    use wide::*;
    let take = |child: &mut Box<Plan>| replace(child, Box::new(Plan::Scan));
    let tries_for = |length: usize| {
        let columns = || (0..200).map(|_| Column(None)).collect();
        let chain = (0..length)
            .fold(Plan::Scan, |input, _| Plan::Project(Project { columns: columns(), input: input.into() }));
        let (mut plan, mut tries) = (Deep::new(Plan::Moving(0, chain.into())), 0);
        let steps = plan.normalise(100, |node: &mut AnyNode<_>| {
            tries += 1;
            let Some(node) = node.get_mut::<Plan>() else { return false };
            match node {
                Plan::Moving(turn @ ..3, below) => {
                    let Plan::Project(project) = &mut **below else { return false };
                    *project.input = Plan::Moving(*turn + 1, take(&mut project.input));
                    *node = *take(below);
                }
                Plan::Project(project) => {
                    let Plan::Moving(turn @ 3.., below) = &mut *project.input else { return false };
                    let next = (*turn + 1) % 5;
                    project.input = take(below);
                    *node = Plan::Moving(next, replace(node, Plan::Scan).into());
                }
                _ => return false,
            }
            true
        });
        assert_eq!(steps, Ok(5 * length - 8));
        tries
    };
    let (short, long) = (tries_for(50), tries_for(500));
    assert!(long < 15 * short && long < 20 * 500 * 200, "{short} and {long} tries");
}

#[test]
fn a_redex_deep_in_what_a_rule_has_made_is_found() {
    let mut plan = sort(scan(0));
    let steps = plan.normalise(
        100,
        in_place(|node: &Plan| match node {
            Plan::Scan(table @ (0 | 2)) => Some(Plan::Scan(table + 1)),
            Plan::Sort(input) if **input == Plan::Scan(1) => {
                Some(Plan::Filter((0..30).fold(scan(2), |below, _| filter(below))))
            }
            _ => None,
        }),
    );
    assert_eq!((steps, plan), (Ok(3), (0..31).fold(scan(3), |below, _| filter(below))));
}

#[test]
fn a_graph_of_many_paths_is_normalised_in_its_own_size() {
    let start = || (0..60).fold(scan(0), |half, _| doubled(1, filter(sort(half))));
    let end = (0..60).fold(scan(0), |half, _| doubled(1, sort(filter(half))));
    for order in ORDERS {
        let mut plan = start();
        let mut rules = Rules::<Plan>::from_iter([Rule::from_fn("push", push_filter)]);
        assert_eq!((plan.normalise_with(1, order, &mut rules), nodes(&*plan)), (Ok(60), 181));
        assert!(polytypic::deep::eq(&*plan, &*end));
    }
    let mut plan = start();
    assert_eq!((plan.normalise(1, in_place(push_filter)), nodes(&*plan)), (Ok(60), 181));
}

#[test]
fn the_limit_counts_steps_for_each_node() {
    let count_down =
        |node: &Plan| if let Plan::Scan(table @ 1..) = node { Some(Plan::Scan(table - 1)) } else { None };
    let mut many = (0..500).fold(scan(1), |rest, _| union(scan(1), rest));
    assert_eq!(many.normalise(1, in_place(count_down)), Ok(501));
    assert_eq!(sort(scan(6)).normalise(3, in_place(count_down)), Ok(6));

    let error = sort(scan(7)).normalise(3, in_place(count_down)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "no fixed point within 3 steps for each of 2 nodes: the rule still fires at `Scan`"
    );
    assert_eq!(sort(scan(0)).normalise(0, in_place(count_down)), Ok(0));
    assert_eq!(sort(scan(1)).normalise(usize::MAX, in_place(count_down)), Ok(1));
}

#[test]
fn the_error_names_the_rules_that_still_fire() {
    for order in ORDERS {
        let mut rules = Rules::<Plan>::from_iter([
            Rule::from_fn("once", |node: &Plan| (*node == Plan::Scan(0)).then_some(Plan::Scan(1))),
            Rule::from_fn("push", push_filter),
            Rule::from_fn("pull", pull_filter),
        ]);
        let mut plan = union(scan(0), filter(sort(scan(1))));
        let mut error = plan.normalise_with(100, order, &mut rules).unwrap_err();
        error.rules.sort();
        error.constructors.sort_unstable();
        let message = "no fixed point within 100 steps for each of 5 nodes: `pull`, `push` still fire at `Filter`, `Sort`";
        assert_eq!((error.to_string(), nodes(&*plan)), (message.into(), 5));
    }
}

#[test]
fn an_error_of_the_rule_ends_it_and_keeps_the_steps_so_far() {
    let rule =
        |node: &Plan| if *node == Plan::Scan(1) { Err("no such table") } else { Ok(push_filter(node)) };
    let (start, end) = (|| union(filter(sort(scan(0))), scan(1)), union(sort(filter(scan(0))), scan(1)));
    let mut plan = start();
    let result = plan.try_normalise(9, |node: &mut Plan| Ok(rule(node)?.map(|new| *node = new).is_some()));
    assert_eq!((result, &plan), (Err("no such table"), &end));
    for order in ORDERS {
        let (mut plan, mut rules) =
            (start(), Rules::<Plan, _>::from_iter([Rule::try_from_fn("push", rule)]).traced());
        assert_eq!((plan.try_normalise_with(9, order, &mut rules), &plan), (Err("no such table"), &end));
        assert_eq!(Vec::from_iter(rules.trace().map(|firing| firing.to_string())), ["push at Union.0"]);
    }
}

#[test]
fn a_panic_leaves_no_trace_with_wrong_paths() {
    let rule = |node: &Plan| if *node == Plan::Scan(1) { panic!("a rule fails") } else { push_filter(node) };
    let mut rules = Rules::<Plan>::from_iter([Rule::from_fn("push", rule)]).traced();
    let mut plan = sort(union(filter(sort(scan(0))), scan(1)));
    let run = std::panic::AssertUnwindSafe(|| plan.normalise_with(9, StepOrder::Sweeps, &mut rules));
    assert!(std::panic::catch_unwind(run).is_err());
    assert_eq!(rules.trace().len(), 0);
}

#[polytypic::module]
mod program {
    #[derive(Debug, PartialEq)]
    pub enum Expr {
        Num(i64),
        Block(Vec<Stmt>, Box<Expr>),
    }
    #[derive(Debug, PartialEq)]
    pub enum Stmt {
        Skip,
        Print(Expr),
        If(Expr, Box<Stmt>),
    }
}

#[test]
fn rules_for_several_members_enable_each_other() {
    use program::*;
    let block =
        |test| Expr::Block(vec![Stmt::If(test, Stmt::Print(Expr::Num(1)).into())], Expr::Num(0).into());
    let mut nested = block(block(block(Expr::Num(0))));
    let steps = nested.normalise(10, |node: &mut AnyNode<_>| {
        if let Some(stmt @ Stmt::If(Expr::Num(0), _)) = node.get_mut() {
            *stmt = Stmt::Skip;
        } else if let Some(expr) = node.get_mut::<Expr>()
            && let Expr::Block(body, value) = expr
            && *body == [Stmt::Skip]
        {
            *expr = replace(value, Expr::Num(0));
        } else {
            return false;
        }
        true
    });
    assert_eq!((steps, nested), (Ok(6), Expr::Num(0)));
}
