//! The schemes. Each is a `Step` or a `Pass` of a few lines, and a method on every `Repr` type.

mod algebra;
mod cases;
mod fold;
mod iter;
mod params;
mod pointwise;
mod query;
mod rope;
mod transform;
mod unfold;
mod zip;

pub use algebra::{Algebra, Coalgebra};
pub(crate) use algebra::{Closure, enter_only, leave_only};
pub use cases::{AlgebraCases, CoalgebraCases, Except};
pub(crate) use cases::{Case, CaseList};
pub use fold::{Fold, Movable, for_each_result};
pub(crate) use fold::{MovableFamily, try_fold_tree};
pub use iter::{Descendants, Flatten};
pub use params::{Fmap, MapParams, Transparent};
pub(crate) use pointwise::at_head_or_tail;
pub use pointwise::{Functions, HasParam};
pub use query::{Flow, Query, Visitor};
pub(crate) use query::{Visit, fallible_visit, visit_root};
pub use transform::{StepLimitReached, Transform, VisitorMut, Writable};
pub(crate) use transform::{WritableFamily, Writing, try_rewrite};
pub use unfold::Unfold;
pub use zip::{Unzip, Zip, ZipError, Zipping};
