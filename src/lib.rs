//! Statically typed folds, unfolds, maps, zips and unification for any recursive type.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod code;
mod containers;
pub mod deep;
mod doc;
mod inject;
mod layer;
mod plumbing;
mod probe;
pub mod reflect;
mod repr;
mod schemes;
mod stack;
pub mod toolkit;
mod unify;
mod walk;

pub use frunk;
pub use polytypic_derive::{Repr, family, module};
pub use typenum;

pub use code::{Anonymous, Mismatch, Naming, Nested};
#[cfg(feature = "serde_json")]
pub use containers::JsonF;
pub use containers::{ByKey, ByPosition, Container, Items, Via};
pub use layer::{Layer, OwnedLayer, ParaLayer};
pub use plumbing::{Env, Index, Same};
pub use repr::{
    Family, Generic, HasVariables, MemberOf, NameOf, NoVariables, Parts, Rebind, Repr, Single, Variables,
    View, ViewMut,
};
pub use schemes::{
    Algebra, AlgebraCases, Coalgebra, CoalgebraCases, Descendants, Except, Flatten, Flow, Fmap, Fold,
    MapParams, Movable, Query, StepLimitReached, Transform, Transparent, Unfold, Unzip, Visitor, VisitorMut,
    Writable, Zip, ZipError, Zipping,
};
#[cfg(feature = "stack-growth")]
pub use stack::set_red_zone;
pub use unify::*;

/// `Repr`, as trait and derive, and the traits that give its types their methods.
pub mod prelude {
    pub use crate::{Fold, MapParams, Query, Repr, Transform, Unfold, Zipping};
}

/// What generated code and the laws refer to. Not for use by hand.
#[doc(hidden)]
pub mod __private {
    pub use frunk::{HCons, HNil};
    pub use polytypic_derive::{ConfiguredFamily, member};
    pub use typenum::{B0, B1, UInt, UTerm};

    pub use crate::code::*;
    pub use crate::inject::*;
    pub use crate::plumbing::Env;
    pub use crate::probe::*;
    pub use crate::reflect::{TypeInfo, VariantInfo};
    pub use crate::repr::*;
    // For `polytypic-laws`, whose version is tied to this crate's.
    pub use crate::schemes::{Functions, HasParam};
    pub use crate::walk::{Access, Fits, LayerAt, Opens, SeesData, Source};

    /// The body of `out` for a type with `Drop`.
    pub fn cannot_move_out<T>() -> ! {
        panic!("cannot move the fields out of `{}`, which implements `Drop`", core::any::type_name::<T>())
    }
}
