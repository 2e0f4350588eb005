//! Generated code in a crate that forbids lints: it may neither trip one nor `allow` one.

#![forbid(warnings, deprecated, unused, nonstandard_style, future_incompatible, rust_2018_idioms)]
#![forbid(missing_docs, missing_debug_implementations, private_bounds, private_interfaces, unreachable_pub)]
#![forbid(unused_qualifications, unused_lifetimes, unused_results, unused_import_braces, unused_macro_rules)]
#![forbid(single_use_lifetimes, redundant_lifetimes, trivial_casts, variant_size_differences, let_underscore)]
#![forbid(missing_copy_implementations, non_local_definitions, redundant_imports, unnameable_types)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

use polytypic::prelude::*;

const WIDTH: usize = 1;

#[derive(Debug, PartialEq, Eq, Hash)]
struct Secret;

/// A wrapper.
#[derive(Debug, Repr)]
#[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
pub struct Row<T, const N: usize>([T; N]);

/// A public type with private parts.
#[derive(Debug, Repr)]
#[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
pub struct Public {
    secret: Secret,
    rows: Vec<Row<Self, WIDTH>>,
}

/// A map whose code has a hole for its values.
#[derive(Debug, Repr)]
pub struct Trie<K>(pub std::collections::BTreeMap<K, Self>);

/// A type with nothing in it.
#[derive(Clone, Copy, Debug, Repr)]
#[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
pub struct Marker;

/// A type whose deprecated parts only the derive uses.
#[derive(Debug, Repr)]
#[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
pub enum Syntax<'a, T> {
    /// Current.
    List(Vec<Self>),
    /// Old.
    #[deprecated]
    #[polytypic(var)]
    Name(&'a str, #[polytypic(ignore)] u8),
    /// Partly old.
    Pair {
        /// Old.
        #[deprecated]
        left: Box<Row<T, 1>>,
    },
}

/// An old type.
#[deprecated]
#[derive(Debug, Repr)]
#[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
pub struct Retired<T>(pub T, pub Vec<Self>);

/// A family.
#[polytypic::module]
pub mod ast {
    /// A public member.
    #[derive(Debug, Default)]
    #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
    pub struct Block(Vec<Line>);

    #[derive(Debug)]
    struct Line(Block);

    /// A member with old parts.
    #[derive(Debug)]
    #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
    pub enum Type {
        /// Old.
        #[deprecated]
        Old(Vec<Field>),
        /// Current.
        Unit,
    }

    /// Its partner.
    #[derive(Debug)]
    pub struct Field(#[deprecated] pub Type);

    /// Two blocks.
    #[must_use]
    pub fn sample() -> Block {
        Block(vec![Line(Block::default())])
    }
}

/// A family without a public member.
#[polytypic::module]
pub mod inner {
    pub(crate) struct Ping(pub(crate) Vec<Pong>);
    pub(crate) struct Pong(pub(crate) Ping);
}

/// The derive repeats a discriminant, where parentheses could be called needless.
#[derive(Repr, Debug, Clone, Copy)]
pub enum Flag {
    /// High.
    Write = (1 << 1),
    /// Low.
    Read = (1 << 0),
}

#[test]
fn discriminants_derive_where_lints_are_forbidden() {
    assert!(polytypic::deep::cmp(&Flag::Read, &Flag::Write).is_lt());
}

#[test]
fn types_derive_where_lints_are_forbidden() {
    let public = |rows| Public { secret: Secret, rows };
    assert_eq!(public(vec![Row([public(vec![])])]).descendants().count(), 2);
    assert_eq!(Syntax::<u8>::List(vec![Syntax::List(vec![])]).descendants().count(), 2);
}

#[test]
fn families_derive_where_lints_are_forbidden() {
    assert_eq!(ast::sample().descendants().count(), 2);
    assert_eq!(inner::Ping(vec![inner::Pong(inner::Ping(vec![]))]).descendants().count(), 2);
}
