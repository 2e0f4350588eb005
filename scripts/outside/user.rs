//! What a new user's crate does first with each module and feature. `outside.sh` builds it.
#![cfg(test)]

use std::sync::Arc;

use polytypic::prelude::*;

#[derive(Repr, Clone, Debug, PartialEq)]
#[polytypic(crate = polytypic, convert)]
pub enum Type {
    #[polytypic(var)]
    Var(u8),
    Tuple(Vec<Type>),
}
use Type::{Tuple, Var};

fn pair() -> Type {
    Tuple(vec![Var(0), Var(0)])
}

fn variables(layer: polytypic::Layer<'_, Type, usize>) -> usize {
    match layer {
        TypeF::Var(_) => 1,
        TypeF::Tuple(counts) => counts.into_iter().sum(),
    }
}

#[test]
fn a_fold_a_unification_and_the_laws() {
    assert_eq!(pair().cata(variables), 2);
    assert_eq!(polytypic::unify(&Var(1), &pair()).unwrap().apply(&Var(1)), pair());
    polytypic_laws::check::<Type>();
    polytypic_laws::check_passes(&polytypic_laws::Values::<Type>::new());
}

#[test]
fn passes_and_paths() {
    use polytypic::passes::*;
    #[derive(Repr, Debug, PartialEq)]
    #[polytypic(crate = polytypic)]
    enum Shape {
        Hole,
        Tuple(Vec<Shape>),
    }
    let (mut other, mut depths) = (pair(), Vec::new());
    other.visit_in(|_: &Type, above| {
        depths.push(above.len());
        above.bind(());
    });
    other.for_each_leaf_mut(|name: &mut u8| *name += 1);
    assert_eq!(depths, [0, 1, 1]);
    assert_eq!(polytypic::diff(&pair(), &other).unwrap().to_string(), "Tuple.0[0].Var.0");
    let shape = convert!(other, Type => Shape { Var(_) => Shape::Hole });
    assert_eq!(shape, Shape::Tuple(vec![Shape::Hole, Shape::Hole]));
}

#[polytypic::module(crate = polytypic)]
mod sql {
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Plan {
        Scan(u8),
        Filter(Test, Arc<Plan>),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Test(pub Arc<Plan>);
}

#[test]
fn rewrite() {
    use polytypic::rewrite::*;
    use sql::{Plan, Test};
    let filter = |table| Arc::new(Plan::Filter(Test(Plan::Scan(0).into()), Plan::Scan(table).into()));
    let next = Rule::from_fn("next", |plan: &Plan| (*plan == Plan::Scan(0)).then_some(Plan::Scan(1)));
    let (mut plan, mut rules) = (filter(0), Rules::<Plan>::from_iter([next]));
    assert_eq!(plan.stop_at_mut::<Test>().normalise_with(9, StepOrder::Innermost, &mut rules), Ok(1));
    assert_eq!(plan, filter(1));
}

#[test]
fn a_table_with_a_theory() {
    use polytypic::table::*;
    struct Lenient;
    impl Theory<Type> for Lenient {
        type Data = ();
        type Error = &'static str;

        fn rule(_: &mut Solver<'_, Type, Self>, _: AnyHandle, _: AnyHandle) -> Result<Verdict, &'static str> {
            Ok(Verdict::Instead)
        }
    }
    let mut table = Table::new().with_theory(Lenient);
    let (rigid, unit) =
        (table.import_with(&pair(), |table, _| table.fresh_rigid()), table.import(&Tuple(vec![])));
    assert!(table.unifies(rigid, unit));
}

#[test]
fn arena() {
    let mut arena = polytypic::arena::Arena::<Type>::new();
    let root = arena.insert(&pair());
    assert_eq!((arena.len(), arena.cata(root, variables)), (2, 2));
}

#[test]
fn the_feature_rayon() {
    use polytypic::parallel::*;
    assert_eq!(Tuple(vec![pair(); 50_000]).par_cata(variables), 100_000);
    let values = polytypic_laws::Values::<Type>::new();
    let law =
        polytypic_laws::parallel::par_cata_agrees_with_cata(values, |layer| Ok::<_, ()>(variables(layer)));
    assert_eq!(law, Ok(()));
}

#[test]
fn the_feature_egg() {
    use polytypic::egraph::Node;
    use polytypic::egraph::egg::{AstSize, Extractor, Runner};
    let unwrap = Node::<Type>::rule("unwrap", Tuple(vec![Var(0)]), Var(0)).unwrap();
    let runner =
        Runner::<_, ()>::default().with_expr(&Node::<Type>::to_expr(&Tuple(vec![pair()]))).run([&unwrap]);
    let (_, best) = Extractor::new(&runner.egraph, AstSize).find_best(runner.roots[0]);
    assert_eq!(Node::<Type>::to_value(&best), Ok(pair()));
    assert_eq!(
        polytypic_laws::egraph::to_value_inverts_to_expr(polytypic_laws::Values::<Type>::new()),
        Ok(())
    );
}

#[test]
fn the_features_for_containers() {
    #[derive(Repr)]
    #[polytypic(crate = polytypic)]
    enum Tree {
        Few(smallvec::SmallVec<[Box<Tree>; 2]>),
        Named(indexmap::IndexMap<u8, Tree>),
    }
    let tree =
        Tree::Few(smallvec::smallvec![Tree::Named([(0, Tree::Few([].into_iter().collect()))].into()).into()]);
    assert_eq!(tree.descendants().count(), 3);
    assert_eq!(serde_json::json!({"a": [1, 2]}).descendants().count(), 4);
}

#[test]
fn deep_reflection_and_the_toolkit() {
    assert!(polytypic::deep::eq(&polytypic::deep::clone(&pair()), &pair()));
    assert_eq!(polytypic::reflect::describe_family::<Type>().len(), 1);
    assert_eq!(pair().cata(|layer| polytypic::toolkit::fold_layer::<Type, u8, _>(layer, 1, |sum, size| sum + size)), 3);
}
