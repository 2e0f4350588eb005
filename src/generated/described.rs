//! Names for types that may be private.

use crate::repr::Index;

/// One of the types that the derive works out for `Self`.
///
/// An associated type may not name a type that is less visible than `Self`, but a where-clause
/// may. So the impl is generic in `As`, and pins it with [`Identity`].
///
/// `Answers` are those that `As` rests on. If one has failed, `As` is then in error, not undefined, and
/// the compiler reports nothing more.
pub trait Described<Part, Answers = ()> {
    type As;
}

pub enum TheCode {}
pub enum TheFamily {}
pub enum TheMembers {}
pub enum TheName {}
pub enum TheProven {}

/// `Self` again, in a way that counts as a use of `Unused`.
pub trait Identity<Unused: ?Sized = ()> {
    type This;
}

impl<T, Unused: ?Sized> Identity<Unused> for T {
    type This = T;
}

/// The position of `Member` in a family, for members whose names do not tell them apart.
#[diagnostic::on_unimplemented(
    message = "`{Member}` is not a member of `{Self}`",
    note = "add it to the list in the `family!`"
)]
pub trait Lists<Member> {
    type Index: Index;
}
