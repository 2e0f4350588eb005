//! Which values of a type are unification variables.

use core::convert::Infallible;

use super::Repr;

/// Tells the unification variables among the values of `T`.
pub trait Variables<T> {
    /// What identifies a variable.
    type Name;
    /// The name of `value`, if it is a variable. A variable has no children.
    fn name(value: &T) -> Option<&Self::Name>;

    /// `false` if no value of the constructor at this position is a variable. It only saves work.
    #[inline]
    fn may_be_variable(_variant: usize) -> bool {
        true
    }
}

/// The [`Variables`] of a type that has none.
#[derive(Debug)]
pub enum NoVariables {}

impl<T> Variables<T> for NoVariables {
    type Name = Infallible;

    #[inline]
    fn name(_: &T) -> Option<&Infallible> {
        None
    }
    #[inline]
    fn may_be_variable(_: usize) -> bool {
        false
    }
}

/// What identifies a variable of `T`: the payload of its `#[polytypic(var)]` variant.
pub type NameOf<T> = <<T as Repr>::Variables as Variables<T>>::Name;

/// A type whose variables can be made from their names.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot make a variable from a name",
    note = "mark one variant `#[polytypic(var)]` (its ignored fields need `Default`), or use `Term<{Self}>`"
)]
pub trait HasVariables: Repr {
    /// The variable called `name`.
    fn variable(name: NameOf<Self>) -> Self;
}
