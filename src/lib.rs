//! Statically typed folds, unfolds, maps, zips and unification for any recursive type, from one derive.
//!
//! ```
//! use polytypic::prelude::*;
//!
//! #[derive(Repr)]
//! enum Expr { Num(i64), Add(Box<Expr>, Box<Expr>) }
//!
//! let sum = Expr::Add(Box::new(Expr::Num(1)), Box::new(Expr::Num(2)));
//! let value: i64 = sum.cata(|layer| match layer {
//!     ExprF::Num(n) => *n,
//!     ExprF::Add(left, right) => left + right,
//! });
//! assert_eq!(value, 3);
//! ```
//!
//! Start with the [cookbook](guide::cookbook), or with [which scheme for which job](guide::schemes).
//!
//! | task | use | guide |
//! | --- | --- | --- |
//! | describe your types | [`derive@Repr`], [`module`], [`family!`]; [`trait@Repr`] by hand | [deriving](guide::deriving), [by hand](guide::by_hand) |
//! | evaluate, print or measure; build from a seed | [`Fold`]; [`Unfold`] | [schemes](guide::schemes), [families](guide::families) |
//! | find nodes; change them in place | [`Query`]; [`Transform`] | [schemes](guide::schemes) |
//! | map or zip a type parameter | [`MapParams`], [`Zipping`] | [schemes](guide::schemes) |
//! | write a front end: scopes, annotation, lowering, spans | [`passes`], [`path`], [`diff`] | [passes](guide::passes) |
//! | write an optimiser: shared plans, subqueries, rules | [`rewrite`] | [rewriting](guide::rewriting) |
//! | intern terms, find common ones, fold only what is new | [`arena`] | [arenas](guide::arena) |
//! | unify, match or generalise two terms | [`unify()`], [`match_pattern`], [`anti_unify`], [`Term`] | [unification](guide::unification) |
//! | write a type checker | [`Table`], [`table`] | [type checking](guide::type_checking) |
//! | use several cores; saturate with equations | `parallel`, with the feature `rayon`; `egraph`, with `egg` | their pages in the [`guide`] |
//! | drop, clone, compare or print a very deep value | [`deep`] | [depth](guide::depth) |
//! | write a polytypic function of your own | [`toolkit`], [`reflect`] | [tutorial](guide::tutorial) |
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each room imports only from those above it in this list; `tests/rooms.rs` checks that.
mod doc;
mod plumbing;
mod repr;
mod containers;
mod layer;
pub mod path;
pub mod reflect;
mod schemes;
pub mod deep;
mod unify;
pub mod passes;
pub mod rewrite;
pub mod arena;
#[cfg(feature = "rayon")]
pub mod parallel;
#[cfg(feature = "egg")]
pub mod egraph;
pub mod toolkit;
#[doc(hidden)]
#[allow(missing_debug_implementations)]
mod generated;
pub mod guide;

pub use frunk;
pub use polytypic_derive::{Repr, family, module};
pub use typenum;

#[cfg(feature = "serde_json")]
pub use containers::JsonF;
pub use containers::{ByKey, ByPosition, Container, Items, Via};
pub use layer::{Layer, OwnedLayer, ParaLayer};
pub use passes::diff;
#[cfg(feature = "stack-growth")]
pub use plumbing::set_red_zone;
pub use repr::code::{Anonymous, Mismatch, Naming, Nested};
pub use repr::{
    Env, Family, Generic, HasVariables, Index, MemberOf, NameOf, NoVariables, Parts, Rebind, Repr, Same,
    Single, Variables, View, ViewMut, code,
};
pub use schemes::{
    Algebra, AlgebraCases, Coalgebra, CoalgebraCases, Descendants, Except, Flatten, Flow, Fmap, Fold,
    MapParams, Movable, Query, StepLimitReached, Transform, Transparent, Unfold, Unzip, Visitor, VisitorMut,
    Writable, Zip, ZipError, Zipping,
};
pub use unify::{
    Bindings, BorrowedSubstitution, Handle, PathStep, ResolveError, Scheme, Shared, Snapshot, Substitution,
    Supply, Table, Term, TermF, Unify, UnifyError, UnifyErrorKind, VarId, anti_unify, anti_unify_with,
    free_variables, free_variables_of, is_variant, match_layer, match_pattern, rename_apart,
    rename_apart_with, subsumes, unify, unify_all, unify_all_rational, unify_borrowed, unify_rational,
};

/// What a type checker adds to a [`Table`]: data on variables, a rule of its own, and failures by handle.
///
/// The [guide](guide::type_checking) shows how they fit.
pub mod table {
    pub use crate::unify::{AnyHandle, Conflict, NeedsCast, Solver, Theory, Verdict};
    #[doc(no_inline)]
    pub use crate::{Handle, Scheme, Snapshot, Table};
}

/// `Repr`, as trait and derive, and the traits that give its types their methods.
pub mod prelude {
    pub use crate::{Fold, MapParams, Query, Repr, Transform, Unfold, Zipping};
    // The methods stay in scope where the user has a `Query` of their own.
    pub use crate::Query as _;
}

/// What generated code and the laws refer to. Not for use by hand.
#[doc(hidden)]
pub mod __private {
    pub use core::marker::PhantomData;

    pub use frunk::{HCons, HNil};
    pub use polytypic_derive::{ConfiguredFamily, configured_module, convert, member};
    pub use typenum::{self, B0, B1, UInt};

    pub use crate::containers::Reseeded;
    pub use crate::generated::*;
    pub use crate::passes::leaves::ByCode;
    pub use crate::plumbing::{TypeInfo, VariantInfo};
    pub use crate::repr::code::*;
    pub use crate::repr::lookup::{Declared, End, NamesSubtrie, Subtrie};
    // For `polytypic-laws`, whose version is tied to this crate's.
    pub use crate::repr::walk::{Access, Bound, Fits, LayerAt, Opens, SeesData, Source, Walk};
    pub use crate::repr::{Env, Generic, HasVariables, NoVariables, Rebind, Repr, Single, Stored, Variables};
    pub use crate::schemes::{Functions, HasParam};
}
