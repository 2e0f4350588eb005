//! Simplification (thesis 5.5).

use polytypic::prelude::*;

use crate::expr::Indexed::{Join, Prod, Sum, Uncurry};
use crate::expr::{Def, Expr, ExprF, ID, Prim, apply};

pub fn definition(Def { kind, left, right }: &Def) -> Def {
    Def { kind: *kind, left: simplify(left), right: simplify(right) }
}

fn simplify(expr: &Expr) -> Expr {
    expr.cata(|layer| match layer {
        ExprF::Prim(prim) => Expr::Prim(primitive(prim)),
        ExprF::App(function, arguments) => application(function, arguments),
    })
}

fn primitive(prim: &Prim) -> Prim {
    match prim {
        Prim::Indexed(Prod | Sum | Join | Uncurry, 1) | Prim::Indexed(Prod, 0) => Prim::Id,
        Prim::Indexed(Uncurry, 0) => Prim::Const,
        other => other.clone(),
    }
}

/// Applies a simplified function to simplified arguments. What a rule builds goes through it again.
fn application(function: Expr, mut arguments: Vec<Expr>) -> Expr {
    match (function, &arguments[..]) {
        (function, []) => function,
        // Curried and uncurried applications are the same, and the rules are written for the second.
        (Expr::App(inner, first), _) => application(*inner, [first, arguments].concat()),
        (ID, _) => application(arguments.remove(0), arguments),
        (Expr::Prim(Prim::Dot), [ID, other] | [other, ID]) => other.clone(),
        (Expr::Prim(Prim::Dot), [outer, inner, argument, rest @ ..]) => {
            application(outer.clone(), [&[application(inner.clone(), vec![argument.clone()])], rest].concat())
        }
        (function, _) => apply(function, arguments),
    }
}

#[cfg(test)]
mod tests {
    use polytypic_laws::Values;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::expr::{compose, quote};

    #[test]
    fn the_four_rules_apply() {
        let [f, g, x] = ["f", "g", "x"].map(|name| move || quote(name));
        assert_eq!(simplify(&compose(ID, compose(f(), ID))), f());
        assert_eq!(simplify(&apply(compose(f(), g()), [apply(ID, [x()])])), apply(f(), [apply(g(), [x()])]));
    }

    fn is_redex(expr: &Expr) -> bool {
        let is_dot = |expr: &Expr| *expr == Expr::Prim(Prim::Dot);
        match expr {
            Expr::Prim(prim) => {
                matches!(prim, Prim::Indexed(Prod | Uncurry, 0 | 1) | Prim::Indexed(Sum | Join, 1))
            }
            Expr::App(function, arguments) => {
                matches!(**function, ID | Expr::App(..))
                    || is_dot(function)
                        && (arguments.len() > 2 || arguments.len() == 2 && arguments.contains(&ID))
            }
        }
    }

    fn expressions() -> Values<Expr> {
        let others =
            Values::<Prim>::custom().constant(Values::<crate::expr::Indexed>::new()).constant(0..3_usize);
        Values::custom().size(40).constant(prop_oneof![Just(Prim::Dot), Just(Prim::Id), others])
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(55), failure_persistence: None, ..Default::default() })]

        #[test]
        fn simplification_is_idempotent_and_leaves_no_redex(expr in expressions()) {
            let simple = simplify(&expr);
            prop_assert!(!simple.descendants().any(is_redex), "{simple:?}");
            prop_assert_eq!(simplify(&simple), simple);
        }
    }
}
