//! A whole family in flat lists, with equal subterms kept once.
//!
//! The [guide](crate::guide::arena) says when that pays.
//!
//! | to | use |
//! | --- | --- |
//! | add a value, and get it back | [`insert`](Arena::insert), [`extract`](Arena::extract) |
//! | add or read one layer | [`build`](Arena::build), [`inspect`](Arena::inspect) |
//! | unfold | [`ana`](Arena::ana) |
//! | fold | [`cata`](Arena::cata), [`para`](Arena::para), [`fold_tree`](Arena::fold_tree) |
//! | find nodes | [`children`](Arena::children), [`descendants`](Arena::descendants), [`visit`](Arena::visit) |
//! | fold only what is new | [`Memo`] |
//! | find common subterms | [`uses`](Arena::uses) |
//! | rewrite | [`replace_up`](Arena::replace_up), [`replace_down`](Arena::replace_down), [`replace_down_up`](Arena::replace_down_up) |
//! | rewrite to a fixed point | [`normalise`](Arena::normalise) |
//! | drop what is not needed | [`retain`](Arena::retain) |

// Each imports only from those above it.
mod id;
mod runs;
mod node_map;
mod plan;
pub(crate) mod intern;
pub(crate) mod nodes;
mod base;
mod query;
mod waiting;
mod insert;
mod unfold;
mod extract;
mod fold;
mod merge;
mod copy;
mod replace;
mod fixpoint;
mod memo;

pub use base::Arena;
pub use copy::Renumbering;
pub use id::{AnyId, Id};
pub use intern::Intern;
pub use memo::Memo;
