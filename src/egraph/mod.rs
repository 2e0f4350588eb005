//! Any family as a language of [egg](https://docs.rs/egg), for equality saturation. It needs the feature `egg`.
//!
//! The [guide](crate::guide::egraph) shows it at work.
//!
//! | to | use |
//! | --- | --- |
//! | bring a value in, and get the best one out | [`Node::to_expr`], [`Node::to_value`] |
//! | make rewrites from patterns | [`Node::rule`], [`Node::guarded`], [`Node::var`] |
//! | write an analysis or a cost function | [`Node::inspect`], [`Node::build`] |

mod operator;
mod node;
mod values;
mod rules;

pub use egg;
pub use node::{Node, Saturable};
pub use values::ValueError;
