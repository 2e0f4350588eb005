//! `family!`, with a derive on each member.

use polytypic::Family;
use polytypic::prelude::*;

use crate::size;

polytypic::family! {
    /// Members in several modules. `Program` is in no cycle.
    pub Ast<S>: Program<S>, expr::Expr<S>, stmt::Stmt<S>,
}

#[derive(Repr, Debug, PartialEq)]
#[polytypic(family = Ast<S>)]
pub struct Program<S>(Vec<stmt::Stmt<S>>);

mod expr {
    use super::stmt::Stmt;

    #[derive(polytypic::Repr, Debug, PartialEq)]
    #[polytypic(family = crate::families::Ast<Span>)]
    pub enum Expr<Span> {
        Leaf(Span),
        Block(Vec<Stmt<Span>>),
    }
}

mod stmt {
    use super::Ast;

    #[derive(polytypic::Repr, Debug, PartialEq)]
    #[polytypic(family = Ast)]
    pub struct Stmt<S>(pub S, pub super::expr::Expr<S>);
}

fn program<S>([a, b, c]: [S; 3]) -> Program<S> {
    use expr::Expr;
    use stmt::Stmt;
    Program(vec![Stmt(a, Expr::Block(vec![Stmt(b, Expr::Leaf(c))]))])
}

#[test]
fn a_generic_family_spans_modules() {
    assert_eq!(program([1, 2, 3]).descendants_of::<expr::Expr<u8>>().count(), 2);
    assert_eq!(program([1, 2, 3]).fmap(|n| n % 2 == 0), program([false, true, false]));
}

#[test]
fn a_member_of_a_generic_family_carries_another_recursion() {
    #[derive(Repr)]
    struct Outer(Vec<Program<Outer>>);
    assert_eq!(size(&Outer(vec![program([(); 3].map(|()| Outer(vec![])))])), 4);
}

#[test]
fn a_family_may_have_lifetimes_consts_and_bounds() {
    polytypic::family! { Pair<'a, T: Clone + 'a, const N: usize>: Even<'a, T, N>, Odd<'a, T, N> where T: Default }

    #[derive(Repr)]
    #[polytypic(family = Pair)]
    struct Even<'a, T: Clone + Default, const N: usize>(&'a T, Vec<Odd<'a, T, N>>);
    #[derive(Repr)]
    #[polytypic(family = Pair)]
    struct Odd<'a, T: Clone + Default, const N: usize>([Even<'a, T, N>; N]);

    assert_eq!(size(&Even(&1, vec![Odd([Even(&2, vec![]), Even(&3, vec![])])])), 3);
}

#[test]
fn a_member_that_cfg_removes_is_not_counted() {
    polytypic::family! { Some: #[cfg(false)] Gone, First, #[cfg(true)] Second }

    #[derive(Repr)]
    #[polytypic(family = Some)]
    struct First(Vec<Second>);
    #[derive(Repr)]
    #[polytypic(family = Some)]
    struct Second(First);

    assert_eq!(Some::SIZE, 2);
    assert_eq!(size(&First(vec![Second(First(vec![]))])), 2);
}

#[test]
fn mutual_structs_need_no_bounds_on_their_fields() {
    struct Bare;
    polytypic::family! { Pair<T>: Ping<T>, Pong<T> }

    #[derive(Repr)]
    #[polytypic(family = Pair<T>)]
    struct Ping<T>(T, Option<Box<Pong<T>>>);
    #[derive(Repr)]
    #[polytypic(family = Pair<T>)]
    struct Pong<T>(Ping<T>);

    assert_eq!(size(&Ping(Bare, Some(Box::new(Pong(Ping(Bare, None)))))), 2);
}

#[test]
fn a_family_may_be_declared_by_macro_rules() {
    macro_rules! declare {
        ($family:ident: $($member:ident($holds:ty)),*) => {
            polytypic::family! { $family: $($member),* }
            $(#[derive(Repr)] #[polytypic(family = $family)] struct $member($holds);)*
        };
    }
    declare!(Ring: A(Vec<B>), B(Vec<C>), C(Vec<A>));
    assert_eq!(size(&A(vec![B(vec![C(vec![A(vec![])])])])), 2);
}
