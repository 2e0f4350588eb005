//! Rewriting for optimisers: on shared graphs, to a fixed point, and by rules that are values.
//!
//! `use polytypic::rewrite::*` puts the methods of [`Rewrite`] on every `Repr` type. The
//! [guide](crate::guide::rewriting) shows them by task.
//!
//! | to | use | with |
//! | --- | --- | --- |
//! | pass once, children first | [`replace_up`](Rewrite::replace_up) | `FnMut(&U) -> Option<U>` |
//! | pass once, parents first | [`replace_down`](Rewrite::replace_down) | the same |
//! | do both, prune or stop | [`replace_down_up`](Rewrite::replace_down_up) | `FnMut(&U, Phase) -> (Option<U>, Flow)` |
//! | go one level down, and recurse yourself | [`replace_children`](Rewrite::replace_children) | `FnMut(&C) -> Option<C>`, for a node or its `Arc` |
//! | reach a fixed point | [`normalise`](Rewrite::normalise) | `FnMut(&mut U) -> bool` |
//! | do so by named rules, with a trace | [`normalise_with`](Rewrite::normalise_with) | [`Rules`] and a [`StepOrder`] |
//! | fold or query each shared node once | [`as_graph`](Rewrite::as_graph) | the closures of `cata`, `visit` and the like |
//! | stay out of one member, such as subqueries | [`stop_at`](Rewrite::stop_at), [`stop_at_mut`](Rewrite::stop_at_mut) | then a query, or a rewrite |
//!
//! Each rewrite has a `try_` form.

// Each imports only from those above it.
mod stops;
mod graph;
mod edit;
mod replace;
mod children;
mod fixpoint;
mod rules;
mod methods;

pub use edit::{Rewritable, StopAt};
pub(crate) use fixpoint::Steps;
pub use fixpoint::{NoFixedPoint, StepOrder};
pub(crate) use graph::Clones;
pub use graph::Graph;
pub use methods::Rewrite;
// The methods stay in scope where the user has a `Rewrite` of their own.
pub use methods::Rewrite as _;
pub use replace::Phase;
#[cfg(feature = "egg")]
pub(crate) use rules::pattern;
pub use rules::{Firing, Matched, Rule, RuleError, Rules};

#[doc(no_inline)]
pub use crate::schemes::Flow;
