//! Innermost and outermost, against their definitions.

use polytypic::passes::Passes;
use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic_laws::Values;
use proptest::prelude::*;

use crate::seeded;

/// The same rules and tests, for children that are owned and for ones that are counted.
macro_rules! suite {
    ($module:ident, $pointer:ident) => {
        mod $module {
            use std::rc::Rc;
            use super::*;

            #[derive(Repr, Clone, Debug, PartialEq)]
            enum Sk {
                #[polytypic(var)]
                Var(bool),
                Zero,
                One,
                Neg($pointer<Sk>),
                Add($pointer<Sk>, $pointer<Sk>),
                All(Vec<Sk>),
                Never(Option<Rc<Sk>>),
            }
            use Sk::{All, One, Var, Zero};

            fn neg(value: Sk) -> Sk {
                Sk::Neg(value.into())
            }

            fn add(left: Sk, right: Sk) -> Sk {
                Sk::Add(left.into(), right.into())
            }

            /// They end, but in a normal form that depends on the order.
            fn equations() -> Vec<(Sk, Sk)> {
                let (x, y) = (|| Var(false), || Var(true));
                vec![
                    (neg(neg(x())), x()),
                    (neg(Zero), One),
                    (add(Zero, x()), Zero),
                    (add(x(), neg(One)), neg(x())),
                    (neg(add(x(), y())), add(neg(y()), neg(x()))),
                    (All(vec![x(), add(One, y())]), add(y(), All(vec![x()]))),
                    (All(vec![]), neg(Zero)),
                    (Sk::Never(Some(x().into())), add(One, x())),
                ]
            }

            fn rules(as_closures: bool) -> Rules<'static, Sk> {
                let rules = equations().into_iter().enumerate().map(|(number, (left, right))| {
                    let closure = {
                        let (left, right) = (left.clone(), right.clone());
                        move |node: &Sk| Some(polytypic::match_pattern(&left, node)?.apply(&right))
                    };
                    let name = number.to_string();
                    if as_closures { Rule::from_fn(name, closure) } else { Rule::new(name, left, right).unwrap() }
                });
                rules.collect::<Rules<Sk>>().traced()
            }

            /// One step, looked for from the root.
            fn step(node: &mut Sk, order: StepOrder, equations: &[(Sk, Sk)]) -> Option<usize> {
                let here = |node: &mut Sk| {
                    let (number, new) = equations.iter().enumerate().find_map(|(number, (left, right))| {
                        Some((number, polytypic::match_pattern(left, node)?.apply(right)))
                    })?;
                    *node = new;
                    Some(number)
                };
                let below = |node: &mut Sk| node.direct_mut().find_map(|child| step(child, order, equations));
                if order == StepOrder::Innermost { below(node).or_else(|| here(node)) } else { here(node).or_else(|| below(node)) }
            }

            proptest! {
                #![proptest_config(seeded(300))]

                #[test]
                fn each_step_is_that_of_the_definition(start in Values::<Sk>::new().size(30), as_closures: bool, is_held: bool) {
                    let (equations, mut rules) = (equations(), rules(as_closures));
                    for order in [StepOrder::Innermost, StepOrder::Outermost] {
                        let mut expected = start.clone();
                        let mut value = start.clone();
                        if !is_held {
                            value.transform_up(|_: &mut Sk| {});
                        }
                        value.normalise_with(100, order, &mut rules).unwrap();
                        for firing in rules.trace() {
                            let before = expected.clone();
                            prop_assert_eq!(step(&mut expected, order, &equations), firing.rule.parse().ok(), "{:?}", order);
                            let (left, _) = &equations[firing.rule.parse::<usize>().unwrap()];
                            prop_assert!(polytypic::match_pattern(left, before.at(&firing.path).unwrap()).is_some());
                        }
                        prop_assert_eq!((step(&mut expected, order, &equations), expected), (None, value));
                    }
                }
            }

            #[test]
            fn outermost_ends_where_innermost_does_not() {
                let mut rules = rules(false);
                rules.push(Rule::new("grow", Sk::Never(None), add(neg(neg(Zero)), Sk::Never(None))).unwrap());
                let (mut lazy, mut eager) = (neg(Sk::Never(None)), neg(Sk::Never(None)));
                rules = rules.into_iter().filter(|rule| rule.name() != "4").collect();
                assert_eq!((lazy.normalise_with(100, StepOrder::Outermost, &mut rules), lazy), (Ok(4), One));
                assert!(eager.normalise_with(100, StepOrder::Innermost, &mut rules).is_err());
            }

            #[test]
            fn a_wide_node_is_tried_again_after_its_children() {
                let mut rules = rules(false);
                let all_one = |node: &Sk| matches!(node, All(items) if items.iter().all(|item| *item == One)).then_some(Zero);
                rules.push(Rule::from_fn("all", all_one));
                let mut wide = neg(All(vec![neg(Zero); 100]));
                assert_eq!((wide.normalise_with(9, StepOrder::Outermost, &mut rules), wide), (Ok(102), One));
            }
        }
    };
}
suite!(owned, Box);
suite!(counted, Rc);
