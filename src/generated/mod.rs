//! What only generated code uses.
//!
//! `derived` is the trait that the derive implements, and makes a `Repr` of it; `fused`, `guards` and
//! `route` make a walk of its map. `convert` runs a `convert!`. The rest answers the derive's questions to the compiler: a macro sees
//! only names, and a name may be an alias, a renamed import, or another module's type.

mod answer;
mod convert;
mod derived;
mod described;
mod enter;
mod fused;
mod guards;
mod question;
mod refusal;
mod route;
mod search;

pub use answer::*;
pub use convert::*;
pub use derived::*;
pub use described::*;
pub use enter::*;
pub use fused::FieldWalk;
pub use guards::Guard;
pub use question::*;
pub use refusal::*;
pub use route::*;
pub use search::*;

/// `Self`, as the type number `N` among a layer's fields.
///
/// `layer_derive` bounds each `Is`. Bounds on types that differ only in a lifetime would be ambiguous.
pub trait Slot<const N: usize> {
    type Is;
}

impl<T, const N: usize> Slot<N> for T {
    type Is = T;
}

/// The body of `out` for a type with `Drop`.
pub fn cannot_move_out<T>() -> ! {
    panic!("cannot move the fields out of `{}`, which implements `Drop`", core::any::type_name::<T>())
}

/// The arm of a conversion that an earlier test has ruled out.
#[cold]
pub fn other_variant() -> ! {
    unreachable!("the constructor is not the one that was just seen")
}

/// Runs some arms of a wide map in a frame of their own.
pub fn apart<Layer, With, Mapped>(
    layer: Layer,
    with: &mut With,
    arms: impl FnOnce(Layer, &mut With) -> Mapped,
) -> Mapped {
    arms(layer, with)
}
