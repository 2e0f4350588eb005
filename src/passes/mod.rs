//! The passes that compilers have. Each mentions only the variants that it is about.
//!
//! `use polytypic::passes::*` puts the methods of [`Passes`] on every `Repr` type. The [guide](crate::guide::passes)
//! shows them by task.
//!
//! | to | read | change in place |
//! | --- | --- | --- |
//! | go one level down, and recurse yourself | [`direct`](Passes::direct) | [`direct_mut`](Passes::direct_mut) |
//! | hand a context down | [`visit_in`](Passes::visit_in) | [`visit_mut_in`](Passes::visit_mut_in) |
//! | and results up | [`fold_in`](Passes::fold_in) | [`fold_mut_in`](Passes::fold_mut_in) |
//! | find leaves by their type | [`for_each_leaf`](Passes::for_each_leaf) | [`for_each_leaf_mut`](Passes::for_each_leaf_mut) |
//! | go to a [`Path`] | [`at`](Passes::at) | [`at_mut`](Passes::at_mut) |
//! | move about | [`zipper`](Passes::zipper) | [`into_zipper`](Passes::into_zipper) |
//!
//! [`annotate`](Passes::annotate) and [`fmap_ref`](Passes::fmap_ref) make a copy with another type parameter, and
//! [`convert!`] a value of another family. Each method that takes a closure has a `try_` form. So have the
//! prelude's `fold_tree`, `for_each_of`, `visit`, `visit_mut` and `rewrite`: theirs are here, as the prelude gains no methods.

mod annotate;
mod binders;
mod context;
mod convert;
mod diff;
mod direct;
mod folds;
pub(crate) mod leaves;
mod methods;
mod node;
mod scope;
mod zipper;

pub use annotate::FmapRef;
#[doc(inline)]
pub use convert::{__polytypic_convert as convert, __polytypic_try_convert as try_convert};
pub use diff::{Diff, diff};
pub(crate) use direct::member_at;
pub use folds::History;
pub use leaves::{HasLeaves, LeafSearch, LeafSearchMut, Searchable};
pub use methods::Passes;
pub use node::{AnyNode, Nodes};
pub(crate) use node::{constructor_name, variant_of};
pub use scope::InScope;
pub use zipper::{Editable, Zipper};

#[doc(no_inline)]
pub use crate::schemes::{Flow, Writable};

#[cfg(doc)]
use crate::path::Path;
