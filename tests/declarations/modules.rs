//! `#[polytypic::module]`.

use polytypic::prelude::*;
use polytypic::{Family, Single};
use static_assertions::assert_type_eq_all;

use crate::size;

#[polytypic::module]
mod groups {
    pub type Block = Vec<Stmt>;
    type Child<T> = Box<T>;

    pub enum Expr {
        Typed(Type),
        Block(Block),
        #[cfg(false)]
        Gone(Missing),
    }

    pub struct Stmt(pub Child<Spanned<Expr>>);

    pub enum Type {
        Unit,
        List(Box<Type>),
        Of(#[polytypic(constant)] Box<Expr>),
    }

    pub struct Spanned<T>(pub T, pub u32);

    #[cfg(false)]
    pub struct Absent(Missing);
}

#[test]
fn each_recursive_group_is_a_family() {
    use groups::{Expr, ExprFamily, Spanned, Stmt, Type};
    assert_type_eq_all!(<Expr as Repr>::Family, <Stmt as Repr>::Family, ExprFamily);
    assert_type_eq_all!(<Type as Repr>::Family, Single<Type>);
    assert_eq!(ExprFamily::SIZE, 2);
    assert_eq!(size(&Expr::Block(vec![Stmt(Box::new(Spanned(Expr::Typed(Type::Unit), 0)))])), 2);
}

#[polytypic::module(family = Ast)]
mod united {
    pub struct Module<R>(pub Vec<Stmt<R>>);

    pub enum Stmt<R> {
        If(Expr<R>, Vec<Stmt<R>>),
        Match(Arm<R>),
    }

    pub struct Arm<R>(pub Vec<Stmt<R>>);

    pub enum Expr<R> {
        Name(R, Ident),
        Not(Parens<Box<Expr<R>>>),
    }

    pub struct Parens<T>(pub T);

    pub struct Ident;
}

#[test]
fn one_named_family_walks_from_group_to_group() {
    use united::{Ast, Expr, Ident, Module, Parens, Stmt};
    let module = Module(vec![Stmt::If(Expr::Not(Parens(Box::new(Expr::Name(1, Ident)))), vec![])]);
    assert_eq!(Ast::<u8>::SIZE, 4);
    assert_eq!(module.descendants_of::<Expr<u8>>().count(), 2);
}

#[polytypic::module]
mod nested {
    pub mod expr {
        use super::stmt::Stmt;

        #[derive(polytypic::Repr)]
        #[polytypic(layer = Layer)]
        pub struct Expr(pub Vec<Stmt>, pub std::fmt::Error);
    }

    pub mod stmt {
        pub struct Stmt(pub super::expr::Expr);

        #[allow(dead_code)]
        pub struct Error(pub Vec<super::expr::Expr>);
    }
}

#[test]
fn submodules_join_in_and_foreign_namesakes_do_not() {
    use nested::expr::Expr;
    assert_eq!(nested::ExprFamily::SIZE, 2);
    assert_eq!(size(&Expr(vec![nested::stmt::Stmt(Expr(vec![], std::fmt::Error))], std::fmt::Error)), 2);
}

#[polytypic::module]
mod hidden {
    #[derive(Default)]
    pub struct Tree(Vec<Branch>);

    struct Branch(Tree);

    impl Drop for Tree {
        fn drop(&mut self) {
            self.0.clear();
        }
    }

    pub fn sample() -> Tree {
        Tree(vec![Branch(Tree::default())])
    }
}

#[test]
fn private_members_and_drop_need_no_options() {
    assert_eq!(size(&hidden::sample()), 2);
}

#[polytypic::module]
mod borrowing {
    pub struct Expr<'a, T>(pub Vec<Stmt<'a, T>>);
    pub struct Stmt<'b, U>(pub &'b U, pub Expr<'b, U>);
}

#[test]
fn a_member_may_borrow_a_parameter() {
    use borrowing::{Expr, Stmt};
    assert_eq!(size(&Expr(vec![Stmt(&1, Expr(vec![]))])), 2);
}

#[polytypic::module]
mod retired {
    #[deprecated]
    #[derive(Default)]
    pub struct Tag;

    #[allow(deprecated)]
    pub type Tagged = Vec<(Tag, Node)>;

    pub struct Node(pub Tagged);
}

#[test]
fn an_alias_that_is_written_out_may_name_a_deprecated_type() {
    use retired::Node;
    assert_eq!(size(&Node(vec![(Default::default(), Node(vec![]))])), 2);
}

#[polytypic::module]
mod derived_by_hand {
    use polytypic::Repr as Poly;

    #[derive(Clone, Poly)]
    pub struct Expr(pub Vec<Stmt>);

    #[derive(Poly, Clone)]
    pub struct Stmt(pub Expr);
}

#[test]
fn the_derive_may_be_written_under_another_name() {
    use derived_by_hand::{Expr, Stmt};
    assert_eq!(size(&Expr(vec![Stmt(Expr(vec![]))])), 2);
}

#[allow(dead_code, non_snake_case)]
mod values {
    pub fn StepF() {}
}

#[polytypic::module]
#[allow(dead_code, unused_imports)]
mod free_names {
    use super::values::StepF;
    use super::*;

    pub enum Step {
        Next(Box<Step>),
        #[cfg(false)]
        Old(StepF),
    }

    pub struct Wrapper<StepF>(StepF);
}

#[allow(dead_code, unused_imports)]
mod free_names_beside_a_derive {
    use super::values::StepF;

    macro_rules! first {
        ($first:item $($other:item)*) => {
            $first
        };
    }

    #[derive(polytypic::Repr)]
    pub enum Step {
        Next(Box<Step>),
    }

    /* /* nested */ struct StepF; */
    const TEXT: (char, &str) = ('é', "struct StepF;");

    #[cfg(false)]
    #[doc = concat! { "Braces in an attribute." }]
    struct StepF;

    first! {
        #[derive(polytypic::Repr)]
        pub struct Jump(Step);
        struct JumpF;
        struct StepF;
    }
}

#[test]
fn a_name_that_only_looks_taken_is_the_layers() {
    fn _inside(step: &free_names::Step) {
        step.cata(|free_names::StepF::Next(())| ());
    }
    fn _beside(step: &free_names_beside_a_derive::Step) {
        step.cata(|free_names_beside_a_derive::StepF::Next(())| ());
    }
}
