//! What a new user's crate does first. `outside.sh` builds it.

use polytypic::prelude::*;

#[derive(Repr, Clone, Debug, PartialEq)]
#[polytypic(crate = polytypic)]
pub enum Type {
    #[polytypic(var)]
    Var(u8),
    Tuple(Vec<Type>),
}

#[test]
fn a_fold_a_unification_and_the_laws_work() {
    let pair = Type::Tuple(vec![Type::Var(0), Type::Var(0)]);
    let variables: usize = pair.cata(|layer| match layer {
        TypeF::Var(_) => 1,
        TypeF::Tuple(counts) => counts.into_iter().sum(),
    });
    assert_eq!(variables, 2);
    assert_eq!(polytypic::unify(&Type::Var(1), &pair).unwrap().apply(&Type::Var(1)), pair);
    polytypic_laws::check::<Type>();
}

#[test]
fn an_arena_keeps_equal_subterms_once() {
    let mut arena = polytypic::arena::Arena::<Type>::new();
    arena.insert(&Type::Tuple(vec![Type::Var(0), Type::Var(0)]));
    assert_eq!(arena.len(), 2);
}
