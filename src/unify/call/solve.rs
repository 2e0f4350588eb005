//! Unification in one call.

use alloc::vec::Vec;

use super::Substitution;
use super::quick::{Quick, Stop};
use crate::doc::example;
use crate::plumbing::Stack;
use crate::repr::code::Codes;
use crate::repr::{Family, Index};
use crate::unify::base::Unify;
use crate::unify::matching::variables::{Each, each_variable};
use crate::unify::report::{Binding, Failure, UnifyError};
use crate::unify::store::{Import, Merger, Store};

/// The most general substitution that makes two terms equal, with the occurs check.
///
/// `s.apply(left) = s.apply(right)`, ignored fields aside. A name means the same variable on both
/// sides. Near-linear in the size of the terms, where what is behind one `Rc` or `Arc` counts once.
///
/// # Errors
///
/// At the first clash or cyclic binding, left to right.
///
/// ```
#[doc = example!(ty)]
/// let solution = polytypic::unify(&fun(Var(0), Int), &fun(fun(Var(1), Var(1)), Var(1)))?;
/// assert_eq!(solution.apply(&Var(0)), fun(Int, Int));
/// assert!(polytypic::unify(&Var(0), &fun(Var(0), Int)).is_err());
/// # Ok::<(), polytypic::UnifyError<Type>>(())
/// ```
pub fn unify<T: Unify>(left: &T, right: &T) -> Result<Substitution<T>, UnifyError<T>> {
    solve(&[(left, right)], true)
}

/// [`unify`] without the occurs check, as in the thesis: a solution may be an infinite tree.
///
/// Read such a solution with [`Substitution::get`] or [`Substitution::shared`].
///
/// # Errors
///
/// At the first clash.
pub fn unify_rational<T: Unify>(left: &T, right: &T) -> Result<Substitution<T>, UnifyError<T>> {
    solve(&[(left, right)], false)
}

/// [`unify`] for several equations together.
///
/// # Errors
///
/// As `unify`; [`UnifyError::equation`] says where.
///
/// ```
#[doc = example!(hidden ty)]
/// let equations = [(Var(0), Var(1)), (Var(1), Int)];
/// let solution = polytypic::unify_all(equations.iter().map(|(left, right)| (left, right))).unwrap();
/// assert_eq!(solution.apply(&Var(0)), Int);
/// ```
pub fn unify_all<'a, T: Unify + 'a>(
    equations: impl IntoIterator<Item = (&'a T, &'a T)>,
) -> Result<Substitution<T>, UnifyError<T>> {
    solve(&Vec::from_iter(equations), true)
}

/// [`unify_rational`] for several equations together.
///
/// # Errors
///
/// At the first clash.
pub fn unify_all_rational<'a, T: Unify + 'a>(
    equations: impl IntoIterator<Item = (&'a T, &'a T)>,
) -> Result<Substitution<T>, UnifyError<T>> {
    solve(&Vec::from_iter(equations), false)
}

fn solve<T: Unify>(equations: &[(&T, &T)], finite: bool) -> Result<Substitution<T>, UnifyError<T>> {
    let mut walker = Quick::<T::Family, true>::start();
    for (equation, &sides) in equations.iter().enumerate() {
        match walker.child::<T::Index>(sides) {
            Ok(()) => {}
            Err(Stop::Clash(_)) => return Err(UnifyError::new(walker.step.explain(equation), None)),

            Err(Stop::GaveUp) => return solve_in_graph(equations, finite),
        }
    }
    Ok(Substitution::copy_of(&walker.step.bound, walker.stack))
}

#[inline(never)]
pub(in crate::unify) fn solve_in_graph<T: Unify>(
    equations: &[(&T, &T)],
    finite: bool,
) -> Result<Substitution<T>, UnifyError<T>> {
    Stack::lean(<T::Family as Family>::Codes::WIDEST).for_many(|| {
        let (mut store, mut merger) = (store_for(equations), Merger::default());
        let mut import = Import::new(&mut store, 0).for_sides(2 * equations.len());
        let nodes: Vec<_> = equations
            .iter()
            .map(|&(left, right)| [left, right].map(|side| import.side::<T::Index>(side)))
            .collect();
        drop(import);
        let start = store.graph.mark();
        if !merger.solve(&mut store, &nodes, finite) {
            let fault = merger.diagnose(&mut store.graph, start, finite);
            return Err(UnifyError::new(Failure::of(&store, fault), None));
        }
        let bindings = merger.bindings.into_iter().zip(0..);
        let bindings = bindings.map(|((variable, value, _), rank)| Binding { variable, value, rank });
        Ok(Substitution::in_store(store, bindings.collect()))
    })
}

/// An empty store with room for the `equations`. Counting costs less than to grow by doubling.
fn store_for<T: Unify>(equations: &[(&T, &T)]) -> Store<T::Family> {
    struct Occurrences(usize);
    impl<'a, F: Family> Each<'a, F> for Occurrences {
        fn variable<N: Index>(&mut self, _: &'a F::Member<N>) -> usize {
            self.0 += 1;
            0
        }
    }
    // The count is that of the tree, which says nothing of a shared graph. And it recurses.
    if const { <T::Family as Family>::Codes::SHARES || Stack::IS_FIXED } {
        return Store::default();
    }
    let (mut structures, mut occurrences) = (0, Occurrences(0));
    for side in equations.iter().flat_map(|&(left, right)| [left, right]) {
        structures += each_variable::<T::Family, T::Index>(side, &mut occurrences);
    }
    Store::with_capacity(structures, occurrences.0)
}
