//! Finding, replacing and renaming the variables of a term.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::bound::{Unifiable, UnifyFamily, name_of};
use super::graph::to_id;
use super::names::{BorrowedKeys, NameMap};
use super::supply::{Source, only};
use super::tagged::from_member_ref;
use super::{Unify, VarId};
use crate::code::Datatypes;
use crate::deep::clone_by;
use crate::doc::example;
use crate::layer::{Copy, Scan};
use crate::plumbing::{Index, Same};
use crate::repr::{Family, HasVariables, Members, NameOf, Repr, Stored};
use crate::schemes::always;
use crate::walk::{Step, Walker};

/// The names of the variables of `T` in a term, each once, in the order of their first occurrence.
///
/// ```
#[doc = example!(hidden ty)]
/// assert_eq!(polytypic::free_variables(&fun(Var(7), fun(Var(2), Var(7)))), [&7, &2]);
/// ```
#[must_use]
pub fn free_variables<T: Unify>(term: &T) -> Vec<&NameOf<T>> {
    free_variables_of::<T, T>(term)
}

/// [`free_variables`] for the variables of the member `U`.
#[must_use]
pub fn free_variables_of<'a, U: Repr<Family = T::Family> + 'a, T: Unify>(term: &'a T) -> Vec<&'a NameOf<U>> {
    let mut found = Distinct::<T::Family>::default();
    each_variable::<T::Family, T::Index>(term, &mut found);
    found.iter::<U::Index>().filter_map(|&(variable, ())| name_of(from_member_ref::<U>(variable))).collect()
}

/// A copy of `term` in which each variable of `T` has a new name from `fresh`.
///
/// ```
#[doc = example!(hidden ty)]
/// let mut names = 100..;
/// let renamed = polytypic::rename_apart(&fun(Var(7), fun(Var(2), Var(7))), || names.next().unwrap());
/// assert_eq!(renamed, fun(Var(100), fun(Var(101), Var(100))));
/// ```
pub fn rename_apart<T: Unify + HasVariables>(term: &T, mut fresh: impl FnMut() -> NameOf<T>) -> T {
    rename_apart_with(term, only(|_| T::variable(fresh())))
}

/// [`rename_apart`] for all members that a [`Supply`](crate::Supply) names. The new variables are numbered from 0.
pub fn rename_apart_with<T: Unify>(term: &T, supply: impl Source<T::Family>) -> T {
    replace_variables::<T::Family, T::Index>(term, Rename(NameMap::default(), supply))
}

type Distinct<'a, F> = NameMap<F, BorrowedKeys<'a>, Same<()>>;

impl<'a, F: UnifyFamily + 'a> Each<'a, F> for Distinct<'a, F> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) {
        if name_of(variable).is_some_and(|name| self.get::<N>(name).is_none()) {
            self.insert::<N>(variable, ());
        }
    }
}

struct Rename<'a, F: Family + 'a, S>(NameMap<F, BorrowedKeys<'a>, Members<F>>, S);

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Replace<'a, F> for Rename<'a, F, S> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>> {
        let (Self(renamed, supply), name) = (self, name_of(variable)?);
        if renamed.get::<N>(name).is_none() {
            renamed.insert::<N>(variable, supply.variable::<N>(VarId(to_id(renamed.len())))?);
        }
        renamed.get::<N>(name).map(clone_by::<Unifiable, _>)
    }
}

/// Hears of each occurrence of a variable.
pub(super) trait Each<'a, F: Family> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>);
}

/// Gives the number of nodes.
pub(super) fn each_variable<'a, F: Family + 'a, N: Index>(
    term: &'a F::Member<N>,
    each: &mut impl Each<'a, F>,
) -> usize {
    type Pass<F> = Scan<Stored<F>, Infallible>;
    struct Search<'e, E>(&'e mut E, usize);
    impl<'a, F: Family + 'a, E: Each<'a, F>> Step<'a, Pass<F>> for Search<'_, E> {
        fn child<N: Index>(
            walker: &mut Walker<Pass<F>, Self>,
            term: &'a F::Member<N>,
        ) -> Result<(), Infallible> {
            walker.step.1 += 1;
            if name_of(term).is_some() {
                walker.step.0.variable::<N>(term);
            }
            walker.layer::<F::Codes, N>(term.view()).map(drop)
        }
    }
    let mut walker = Walker::new(Pass::<F>::default(), Search(each, 0));
    always(walker.child::<N>(term));
    walker.step.1
}

/// Gives what takes the place of a variable, or `None` to keep it.
pub(super) trait Replace<'a, F: Family> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>>;
}

pub(super) fn replace_variables<'a, F: UnifyFamily + 'a, N: Index>(
    term: &'a F::Member<N>,
    replace: impl Replace<'a, F>,
) -> F::Member<N> {
    type Pass<F> = Copy<Stored<F>, Stored<F>, Unifiable, Infallible>;
    struct Rebuild<R>(R);
    impl<'a, F: UnifyFamily + 'a, R: Replace<'a, F>> Step<'a, Pass<F>> for Rebuild<R> {
        fn child<N: Index>(
            walker: &mut Walker<Pass<F>, Self>,
            term: &'a F::Member<N>,
        ) -> Result<F::Member<N>, Infallible> {
            match name_of(term).and_then(|_| walker.step.0.variable::<N>(term)) {
                Some(value) => Ok(value),
                None => walker.layer::<F::Codes, N>(term.view()).map(Stored::<F>::in_::<N>),
            }
        }
    }
    always(Walker::new(Pass::<F>::default(), Rebuild(replace)).child::<N>(term))
}
