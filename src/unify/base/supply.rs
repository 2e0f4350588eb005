//! Where new variables come from, sort by sort.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use frunk::HNil;

use super::VarId;
use crate::layer::tagged::{Itself, into_member};
use crate::plumbing::always;
use crate::repr::{Bit, Family, Index, Members, Repr, Same};
use crate::schemes::{Case, CaseList};

/// A way to make variables for some members of the family `F`: the argument of the `_with` functions.
///
/// ```
/// use polytypic::Supply;
///
/// #[polytypic::module]
/// mod types {
///     #[derive(Debug, PartialEq)]
///     pub enum Type { #[polytypic(var)] Var(u32), Record(Box<Row>) }
///     #[derive(Debug, PartialEq)]
///     pub enum Row { #[polytypic(var)] Rest(u32), Field(Type, Box<Row>) }
/// }
/// use types::*;
///
/// # fn main() {
/// let row = |ty, rest| Row::Field(Type::Var(ty), Box::new(Row::Rest(rest)));
/// let supply = Supply::new().on(|id| Type::Var(10 + id.index())).on(|id| Row::Rest(20 + id.index()));
/// assert_eq!(polytypic::rename_apart_with(&row(0, 0), supply), row(10, 21));
/// # }
/// ```
#[must_use]
pub struct Supply<F, List = HNil>(List, PhantomData<fn() -> F>);

impl<F: Family> Supply<F> {
    /// A supply for no member.
    pub fn new() -> Self {
        Self(HNil, PhantomData)
    }
}

impl<F: Family> Default for Supply<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Family, List> Supply<F, List> {
    /// Adds the member `T`. `make` gives the value that stands for a variable.
    #[allow(clippy::type_complexity, reason = "the builder's type records each closure")]
    pub fn on<T: Repr<Family = F>>(
        self,
        mut make: impl FnMut(VarId) -> T,
    ) -> Supply<F, Case<T::Index, impl FnMut(VarId) -> Result<Itself<T>, Infallible>, List>> {
        Supply(Case(move |id| Ok(into_member(make(id))), self.0, PhantomData), PhantomData)
    }
}

impl<F, List> fmt::Debug for Supply<F, List> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Supply").finish_non_exhaustive()
    }
}

/// Any [`Supply`] for the family `F`.
pub trait Source<F: Family> {
    fn serves<N: Index>() -> bool;
    fn variable<N: Index>(&mut self, id: VarId) -> Option<F::Member<N>>;
}

impl<F: Family, List: CaseList<Same<VarId>, Members<F>, Infallible>> Source<F> for Supply<F, List> {
    fn serves<N: Index>() -> bool {
        !<List::Lacks<N>>::VALUE
    }
    fn variable<N: Index>(&mut self, id: VarId) -> Option<F::Member<N>> {
        self.0.call::<N>(id).ok().map(always)
    }
}

/// The supply for `T` alone.
pub(in crate::unify) fn only<T: Repr>(make: impl FnMut(VarId) -> T) -> impl Source<T::Family> {
    Supply::new().on(make)
}
