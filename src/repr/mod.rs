//! `Repr`, its codes, and the walk over them.
//!
//! They share one room because their bounds name each other. `T: Repr` is to be bound enough for a
//! fold, so `Repr` promises that the code of every member can be walked, and an `Index` that it finds
//! that member and that promise. The walk in turn opens each child by its `Repr`.
//!
//! Read `code` first, then `datatype` and `family`, then `walk`. A scheme's author can skip `lookup`.

pub mod code;
mod datatype;
mod family;
mod generic;
pub mod lookup;
mod stored;
mod variables;
pub mod walk;

pub(crate) use datatype::{CodesOf, Member, Proof};
pub use datatype::{Named, Parts, Repr, Value, View, ViewMut};
pub use family::{Accepts, AllMembers, Family, MemberOf, Names, PerMember, Single, WithMember};
pub use generic::{Generic, GenericFamily, Rebind};
pub use lookup::{Bit, Env, Index, Instance, Same};
pub use stored::{Members, Stored};
pub use variables::{HasVariables, NameOf, NoVariables, Variables};
