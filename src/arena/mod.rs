//! A whole family in flat lists, with equal subterms kept once.
//!
//! The [guide](crate::guide::arena) says when that pays.
//!
//! | to | use |
//! | --- | --- |
//! | add a value, and get it back | [`insert`](Arena::insert), [`extract`](Arena::extract) |
//! | add or read one layer | [`build`](Arena::build), [`inspect`](Arena::inspect) |
//! | unfold, fold | [`ana`](Arena::ana), [`cata`](Arena::cata) |
//! | fold only what is new | [`Memo`] |
//! | find common subterms | [`uses`](Arena::uses) |
//! | rewrite | [`replace_up`](Arena::replace_up), [`replace_down_up`](Arena::replace_down_up) |
//! | drop what is not needed | [`retain`](Arena::retain) |

// Each imports only from those above it.
mod id;
mod runs;
mod node_map;
mod plan;
pub(crate) mod intern;
pub(crate) mod nodes;
mod base;
mod waiting;
mod insert;
mod unfold;
mod extract;
mod fold;
mod copy;
mod replace;
mod memo;

pub use base::Arena;
pub use copy::Renumbering;
pub use id::{AnyId, Id};
pub use intern::Intern;
pub use memo::Memo;
