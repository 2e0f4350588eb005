//! Generated code in a hostile crate: no `std`, no prelude, familiar names shadowed, the library
//! under another name, and every lint denied.

#![no_std]
#![forbid(missing_docs, missing_debug_implementations, unsafe_code)]
#![deny(warnings, rust_2018_idioms, unreachable_pub, unused_qualifications, unused_results, unused_lifetimes)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

extern crate alloc;

use polytypic::prelude::*;

/// Declarations that see none of the usual names.
#[no_implicit_prelude]
pub mod hostile {
    use ::polytypic as renamed;

    macro_rules! shadow {
        ($($name:ident)*) => { $(#[allow(dead_code, non_camel_case_types)] struct $name;)* };
    }
    shadow!(Option Some None Result Ok Err Default Box Vec PhantomData Repr Either Left Right Hole F usize str);
    shadow!(core std polytypic value parts layer formatter);
    shadow!(Debug Clone Copy PartialEq Eq PartialOrd Ord Hash Hasher Ordering Formatter bool other state);

    #[allow(unused_macros)]
    macro_rules! assert {
        () => {};
    }

    /// A wrapper.
    #[derive(::core::fmt::Debug, renamed::Repr)]
    #[polytypic(crate = renamed)]
    pub struct Spanned<T> {
        /// What is wrapped.
        pub node: T,
        /// Where it is.
        #[polytypic(ignore)]
        pub span: ::core::ops::Range<u32>,
    }

    renamed::family! {
        crate = renamed;
        pub Ast<'a, T>: Expr<'a, T>, Stmt<'a, T>, #[cfg(false)] Gone<'a, T>
    }

    /// An expression.
    #[derive(::core::fmt::Debug, renamed::Repr)]
    #[polytypic(crate = renamed, family = Ast<'a, T>)]
    #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
    pub enum Expr<'a, T> {
        /// A variable.
        #[polytypic(var)]
        Var(&'a u8, #[polytypic(ignore)] u32),
        /// Nothing.
        Unit,
        /// A block.
        Block {
            /// A parameter.
            label: T,
            /// Children.
            body: ::alloc::vec::Vec<Spanned<Stmt<'a, T>>>,
        },
    }

    /// A statement.
    #[derive(::core::fmt::Debug, renamed::Repr)]
    #[polytypic(crate = renamed, family = Ast<'a, T>)]
    pub struct Stmt<'a, T>(pub Expr<'a, T>, pub ::core::time::Duration);

    /// Types that the attribute derives for.
    #[renamed::module(crate = ::polytypic)]
    pub mod inner {
        /// One half.
        #[derive(::core::fmt::Debug)]
        pub struct Ping(pub ::alloc::vec::Vec<Pong>);

        /// The other half.
        #[derive(::core::fmt::Debug)]
        #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
        pub struct Pong(pub Ping);

        /// No values.
        #[derive(::core::fmt::Debug)]
        #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
        pub enum Never {}
    }
}

#[test]
fn a_family_in_a_hostile_crate_is_traversed() {
    use hostile::{Expr, Spanned, Stmt};
    let node = Stmt(Expr::Var(&1, 0), core::time::Duration::ZERO);
    let block = Expr::Block { label: 'a', body: alloc::vec![Spanned { node, span: 0..1 }] };
    assert_eq!(block.descendants().count(), 2);
}

#[test]
fn a_module_in_a_hostile_crate_is_traversed() {
    use hostile::inner::{Ping, Pong};
    assert_eq!(Ping(alloc::vec![Pong(Ping(alloc::vec![]))]).descendants().count(), 2);
}
