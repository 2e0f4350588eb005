//! Finding and renaming the variables of a term.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::take;

use crate::doc::example;
use crate::layer::tagged::from_member_ref;
use crate::layer::{Memory, Remembering, Scan};
use crate::plumbing::{Seen, always};
use crate::repr::code::{Collection, Owners, Pointer, Typed};
use crate::repr::walk::{Built, Pass, Read, Step, Walker};
use crate::repr::{Family, HasVariables, Index, Members, NameOf, Repr, Same, Stored};
use crate::unify::base::bound::{UnifyFamily, name_of};
use crate::unify::base::merge::renamed;
use crate::unify::base::names::{BorrowedKeys, NameMap};
use crate::unify::base::replace::{Replace, replace_variables};
use crate::unify::base::supply::{Source, only};
use crate::unify::base::{Unify, VarId};
use crate::unify::graph::to_id;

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
    let found = distinct_variables::<T::Family, T::Index>(term);
    found.iter::<U::Index>().filter_map(|&(variable, ())| name_of(from_member_ref::<U>(variable))).collect()
}

pub(in crate::unify) fn distinct_variables<'a, F: UnifyFamily + 'a, N: Index>(
    term: &'a F::Member<N>,
) -> Distinct<'a, F> {
    let mut found = Distinct::<F>::default();
    each_variable::<F, N>(term, &mut found);
    found
}

/// A copy of `term` in which each variable of `T` has a new name from `fresh`.
///
/// Each occurrence keeps its ignored fields, and what was shared is shared.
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
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize {
        if name_of(variable).is_some_and(|name| self.get::<N>(name).is_none()) {
            self.insert::<N>(variable, ());
        }
        1
    }
}

struct Rename<'a, F: Family + 'a, S>(NameMap<F, BorrowedKeys<'a>, Members<F>>, S);

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Replace<'a, F> for Rename<'a, F, S> {
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> Option<F::Member<N>> {
        let (Self(new, supply), name) = (self, name_of(variable)?);
        if new.get::<N>(name).is_none() {
            new.insert::<N>(variable, supply.variable::<N>(VarId(to_id(new.len())))?);
        }
        Some(renamed::<F, N>(variable, new.get::<N>(name)?))
    }
}

/// Hears of each occurrence of a variable, but of one behind a shared pointer only once.
pub(in crate::unify) trait Each<'a, F: Family> {
    /// Gives the number of nodes that the occurrence counts as.
    fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize;
}

/// Gives the number of nodes as a tree, at most `usize::MAX`.
pub(in crate::unify) fn each_variable<'a, F: Family + 'a, N: Index>(
    term: &'a F::Member<N>,
    each: &mut impl Each<'a, F>,
) -> usize {
    type Pass<F> = Remembering<Scan<Stored<F>, Infallible>, Sizes>;
    struct Search<'e, E>(&'e mut E);
    impl<'a, F: Family + 'a, E: Each<'a, F>> Step<'a, Pass<F>> for Search<'_, E> {
        fn child<N: Index>(
            walker: &mut Walker<Pass<F>, Self>,
            term: &'a F::Member<N>,
        ) -> Result<(), Infallible> {
            if name_of(term).is_some() {
                walker.pass.memory.add(walker.step.0.variable::<N>(term));
                return Ok(());
            }
            walker.pass.memory.add(1);
            walker.fields::<F, N>(term)
        }
    }
    let mut walker = Walker::lean::<F>(Pass::<F>::new(Sizes::default()), Search(each));
    always(walker.child::<N>(term));
    walker.pass.memory.total
}

#[derive(Default)]
struct Sizes {
    /// The nodes so far, behind the innermost shared pointer.
    total: usize,
    behind: Seen<usize>,
}

impl Sizes {
    #[inline]
    fn add(&mut self, nodes: usize) {
        self.total = self.total.saturating_add(nodes);
    }
}

impl<'a, P: Pass<'a> + Default> Memory<'a, P> for Sizes {
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<Read<'a, P, C>>>,
        _: &mut Option<Pointer<Built<'a, P, C>>>,
    ) -> Option<u64> {
        if !owners.are_several() {
            return Some(0);
        }
        let Some(&known) = self.behind.get(owners.place) else { return Some(take(&mut self.total) as u64) };
        self.add(known);
        None
    }
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        before: u64,
        _: Option<&K::Of<Read<'a, P, C>>>,
        _: &mut Option<Pointer<Built<'a, P, C>>>,
    ) {
        if owners.are_several() {
            self.behind.insert(owners.place, self.total);
            self.add(before as usize);
        }
    }
}
