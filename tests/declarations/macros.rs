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

macro_rules! conversions {
    ($($from:ident => $to:ident),*) => {$(
        impl From<$from> for $to {
            fn from(value: $from) -> Self {
                $to::$from(value)
            }
        }
    )*};
}

macro_rules! visitor {
    ($name:ident { $($method:ident($ty:ty)),* }) => {
        pub struct $name;

        impl $name {
            $(fn $method(_: &$ty) {})*
        }
    };
}

macro_rules! kinds {
    ($vis:vis $name:ident { $($kind:ident),* }) => {
        $vis enum $name { $($kind(String)),* }
    };
}

macro_rules! key {
    ($name:ident for $target:ty) => {
        pub(super) struct $name(String, std::marker::PhantomData<$target>, std::fmt::Error);
    };
}

#[polytypic::module]
mod mentions {
    use super::*;

    pub(super) enum Term {
        Symbol(Symbol),
        Leaves(Kind, Key, Remark),
        Failed(Box<Error>),
    }

    pub(super) struct Error(pub Term);

    conversions!(Symbol => Term);
    visitor!(Visitor { symbol(Symbol), term(Term) });
    kinds!(pub(in crate::macros) Kind { Term, Error });
    key!(Key for Error);
    include!("included/remark.rs");
    thread_local!(static FIRST: Term = const { Term::Symbol(Symbol(String::new())) });
}

#[polytypic::module]
mod no_types {
    const WIDTH: usize = 2;

    pub struct Row<const N: usize>([String; N]);

    pub union Bits {
        whole: u32,
    }

    pub enum Expr {
        Leaves(Row<WIDTH>, Vec<Bits>),
        Hook(Vec<for<'a> fn(Borrowed<'a>)>),
        List(Vec<Expr>),
    }

    declare!(
        pub struct Borrowed<'a>(&'a Expr);
    );
}

#[test]
fn a_mention_of_a_member_is_no_child() {
    use mentions::{Error, Term};
    assert_eq!(size(&Term::Failed(Box::new(Error(Symbol(String::new()).into())))), 2);
    assert_eq!(size(&no_types::Expr::List(vec![])), 1);
}

#[cfg(debug_assertions)]
macro_rules! keywords {
    () => {};
    ($first:ident $($rest:ident)*) => { pub const $first: &str = stringify!($first); keywords!($($rest)*); };
}

#[cfg(not(debug_assertions))]
macro_rules! keywords {
    () => {};
    ($first:ident $($rest:ident)*) => { pub const $first: &str = ""; keywords!($($rest)*); };
}

macro_rules! convert {
    ($name:ident) => {
        pub struct PlanF;
    };
    ($from:ty) => {
        impl From<$from> for Plan {
            fn from(_: $from) -> Self {
                Plan::Empty
            }
        }
    };
}

macro_rules! forward {
    ($from:ty) => {
        convert!($from);
    };
}

macro_rules! list {
    ($name:ident of $item:ty) => {
        pub struct $name(pub Vec<$item>);
    };
}

mod imports {
    pub use std::path::PathBuf;
    pub use std::rc::Rc;

    pub struct Item;

    impl Iterator for Item {
        type Item = super::plans::Plan;

        fn next(&mut self) -> Option<Self::Item> {
            None
        }
    }
}

#[polytypic::module]
mod plans {
    use super::imports::*;

    // Followed along both definitions at each level, this would take 2^26 steps.
    keywords!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z);
    forward!(u8);
    list!(Items of Item);
    static_assertions::assert_eq_size!(Rc<Plan>, usize);
    thread_local!(static HERE: Plan = Plan::PathBuf(PathBuf::new()));

    pub enum Plan {
        Empty,
        PathBuf(PathBuf),
        Over(Rc<Plan>, Items),
    }
}

#[test]
fn names_from_a_glob_are_not_blamed_on_the_calls_that_use_them() {
    use plans::{Items, Plan};
    assert_eq!(size(&Plan::Over(Plan::from(0).into(), Items(vec![]))), 2);
}
