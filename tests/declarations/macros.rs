//! Macro calls in a module that hide no child. A warning would be an error here.

#![allow(dead_code)]

use crate::size;

macro_rules! label {
    ($name:ident) => {
        /// Not an `Expr`.
        pub struct $name(pub String);

        impl From<$name> for Expr {
            fn from(label: $name) -> Self {
                Expr::$name(label)
            }
        }
    };
}

macro_rules! declare {
    ($($item:item)*) => { $($item)* };
}

macro_rules! record {
    ($name:ident { $($field:ident: $ty:ty),* }) => {
        pub struct $name { $(pub $field: $ty),* }
    };
}

macro_rules! index {
    ($name:ident of $target:ident) => {
        pub struct $name(pub u32, pub std::marker::PhantomData<$target>);
    };
}

macro_rules! measure {
    ($($ty:ty),*) => { $(const _: usize = size_of::<$ty>();)* };
}

pub struct Symbol(pub String);

#[polytypic::module]
mod ast {
    use super::*;

    macro_rules! parent {
        ($name:ident) => {
            pub struct $name(pub Vec<Expr>);
        };
    }

    pub enum Expr {
        Label(Label),
        Name(Name),
        Leaves(Flags, Slot, String, Symbol),
        Kept(#[polytypic(constant)] Origin),
        #[cfg(false)]
        Gone(Origin),
        List(Vec<Expr>),
    }

    thread_local!(pub static POOL: Vec<Expr> = const { Vec::new() });
    measure!(Expr, Symbol, Vec<Expr>, String);
    label!(Label);
    index!(Slot of Expr);
    parent!(Origin);
    record!(Name { text: String });
    record!(Function { name: Name, body: Expr });
    declare! {
        pub struct Flags(pub Vec<bool>);
        pub struct Program(pub Vec<Expr>);
    }
}

#[test]
fn macros_that_declare_no_node_pass_without_a_warning() {
    use ast::{Expr, Flags, Label, Origin, POOL, Program, Slot};
    let leaves =
        Expr::Leaves(Flags(vec![]), Slot(0, Default::default()), String::new(), Symbol(String::new()));
    let program = Program(vec![Label("start".into()).into(), leaves, Expr::Kept(Origin(vec![]))]);
    assert_eq!((size(&Expr::List(program.0)), POOL.with(Vec::len)), (4, 0));
}
