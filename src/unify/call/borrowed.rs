//! Unification that copies nothing into its answer.

use alloc::boxed::Box;
use core::fmt;

use super::Substitution;
use super::quick::{Quick, Stop};
use super::solve::solve_in_graph;
use super::substitution::Fully;
use crate::doc::example;
use crate::layer::tagged::{as_member, from_member};
use crate::repr::code::Codes;
use crate::repr::{Family, Repr};
use crate::unify::base::Unify;
use crate::unify::base::names::Bound;
use crate::unify::base::replace::replace_variables;
use crate::unify::store::Store;

/// [`unify`](crate::unify) for hot loops over small terms, such as a goal against many rules.
///
/// The solution points into the terms, and a failure is not explained. Large terms take the same
/// near-linear time as with `unify`.
///
/// ```
#[doc = example!(hidden ty)]
/// let (goal, rule) = (fun(Var(0), Int), fun(Var(1), Var(1)));
/// assert_eq!(polytypic::unify_borrowed(&goal, &rule).unwrap().apply(&goal), fun(Int, Int));
/// ```
#[must_use]
#[inline]
pub fn unify_borrowed<'a, T: Unify>(left: &'a T, right: &'a T) -> Option<BorrowedSubstitution<'a, T>> {
    let mut walker = Quick::<T::Family, false>::start();
    Some(BorrowedSubstitution(match walker.child::<T::Index>((left, right)) {
        Ok(()) => Solved::InPlace(walker.step.bound),
        Err(Stop::Clash(_)) => return None,
        Err(Stop::GaveUp) => Solved::InGraph(solve_in_graph(&[(left, right)], true).ok()?.into()),
    }))
}

/// The solution that [`unify_borrowed`] gives.
pub struct BorrowedSubstitution<'a, T: Repr + 'a>(Solved<'a, T>);

enum Solved<'a, T: Repr + 'a> {
    InPlace(Bound<'a, T::Family>),
    InGraph(Box<Substitution<T>>),
}

impl<T: Unify> BorrowedSubstitution<'_, T> {
    /// As [`Substitution::apply`].
    #[must_use]
    pub fn apply<U: Repr<Family = T::Family>>(&self, term: &U) -> U {
        match &self.0 {
            // Only the graph knows which bindings are met twice, and so can share them.
            Solved::InPlace(bound) if const { <T::Family as Family>::Codes::SHARES } => {
                Substitution::<T>::copy_of(bound, Store::<T::Family>::stack()).apply(term)
            }
            Solved::InPlace(bound) => {
                from_member::<U>(replace_variables::<T::Family, U::Index>(as_member(term), Fully(bound)))
            }
            Solved::InGraph(substitution) => substitution.apply(term),
        }
    }

    /// A copy that owns its terms, and has all the ways of reading.
    #[must_use]
    pub fn to_substitution(&self) -> Substitution<T> {
        match &self.0 {
            Solved::InPlace(bound) => Substitution::copy_of(bound, Store::<T::Family>::stack()),
            Solved::InGraph(substitution) => Substitution::clone(substitution),
        }
    }
}

impl<T: Unify> fmt::Debug for BorrowedSubstitution<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_substitution().fmt(f)
    }
}
