//! The results of folds, kept beside an arena.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use hashbrown::HashMap;

use super::base::Arena;
use super::copy::Renumbering;
use super::fold::{Recall, ResultOf, fold};
use super::id::{Blocks, Id};
use crate::doc::example;
use crate::layer::tagged::Tagged;
use crate::layer::{Borrowing, Layer, Only};
use crate::plumbing::{always, erase};
use crate::repr::{Bit, Env, Family, Index, Repr, Same};
use crate::rewrite::Clones;
use crate::schemes::{Algebra, Closure, leave_only};

/// A side table with the result of one algebra at each node that it has folded. After an edit, it folds only new nodes.
///
/// Its folds are those of [`Arena`]. `Results` are the members' result types, as for [`algebra`](crate::Fold::algebra):
/// [`Same<R>`] for one closure. Give it the same algebra each time, as it cannot tell one from another.
///
/// ```
#[doc = example!(hidden arena)]
/// let (mut values, mut calls) = (Memo::new(), 0);
/// let mut value = |layer: polytypic::Layer<'_, Expr, i64>| {
///     calls += 1;
///     match layer { ExprF::Num(n) => *n, ExprF::Add(a, b) => a + b }
/// };
/// let sum = arena.insert(&add(Expr::Num(1), Expr::Num(2)));
/// assert_eq!(values.cata(&arena, sum, &mut value), 3);
///
/// let twice = arena.build(ExprF::Add(sum, sum));
/// assert_eq!(values.cata(&arena, twice, &mut value), 6);
/// assert_eq!((calls, values.get(sum)), (4, Some(&3)));
/// ```
pub struct Memo<T: Repr, Results: Env>(Table<T::Family, Results>);

/// By the numbers of ids, which no two nodes have in common.
type Table<F, Results> = HashMap<u64, Tagged<F, Results>>;

impl<T: Repr, Results: Env> Memo<T, Results> {
    /// A table without results.
    #[must_use]
    pub fn new() -> Self {
        Self(HashMap::new())
    }

    /// The number of results.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no result.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The result at `node`, if a fold has come there.
    #[must_use]
    pub fn get<U: Repr<Family = T::Family>>(&self, node: Id<U>) -> Option<&Results::At<U::Index>> {
        self.0.get(&node.number())?.get::<U::Index>()
    }

    /// Follows a [`retain`](Arena::retain): the nodes that were kept keep their results, and all others go.
    pub fn renumber(&mut self, renumbering: &Renumbering) {
        let results = core::mem::take(&mut self.0).into_iter();
        self.0 = results.filter_map(|(old, result)| Some((renumbering.number(old)?, result))).collect();
    }

    /// See [`Arena::cata_with`].
    #[inline]
    #[track_caller]
    pub fn cata_with<'a, U: Repr<Family = T::Family>, A>(
        &mut self,
        arena: &'a Arena<T>,
        root: Id<U>,
        algebra: A,
    ) -> ResultOf<'a, U, A>
    where
        A: Algebra<'a, T::Family, Error = Infallible, Results = Results>,
        Results: Clones + 'a,
    {
        always(self.try_cata_with(arena, root, algebra))
    }

    /// See [`Arena::try_cata_with`]. The results before an error are kept.
    #[inline]
    #[track_caller]
    pub fn try_cata_with<'a, U: Repr<Family = T::Family>, A>(
        &mut self,
        arena: &'a Arena<T>,
        root: Id<U>,
        algebra: A,
    ) -> Result<ResultOf<'a, U, A>, A::Error>
    where
        A: Algebra<'a, T::Family, Results = Results>,
        Results: Clones + 'a,
    {
        let all = All(&mut self.0, &arena.nodes.ids);
        fold::<T::Family, U::Index, A, _>(&arena.nodes, arena.node(root), algebra, all)
    }
}

impl<T: Repr, R: Clone> Memo<T, Same<R>> {
    /// See [`Arena::cata`].
    #[inline]
    #[track_caller]
    pub fn cata<'a, U: Repr<Family = T::Family> + 'a>(
        &mut self,
        arena: &'a Arena<T>,
        root: Id<U>,
        mut algebra: impl FnMut(Layer<'a, U, R>) -> R,
    ) -> R
    where
        R: 'a,
    {
        always(self.try_cata(arena, root, move |layer| Ok(algebra(layer))))
    }

    /// See [`Arena::try_cata`]. The results before an error are kept.
    #[inline]
    #[track_caller]
    pub fn try_cata<'a, U: Repr<Family = T::Family> + 'a, E>(
        &mut self,
        arena: &'a Arena<T>,
        root: Id<U>,
        algebra: impl FnMut(Layer<'a, U, R>) -> Result<R, E>,
    ) -> Result<R, E>
    where
        R: 'a,
    {
        erase!(algebra as dyn FnMut(Layer<'a, U, R>) -> Result<R, E>);
        let one = One(All(&mut self.0, &arena.nodes.ids), PhantomData::<U>);
        fold::<T::Family, U::Index, _, _>(
            &arena.nodes,
            arena.node(root),
            Closure::<U, R, E, _>::new(algebra),
            one,
        )
        .map(leave_only::<U, R, Borrowing>)
    }
}

/// The table, for a fold with results for all members.
struct All<'m, F: Family, Results: Env>(&'m mut Table<F, Results>, &'m Blocks);

impl<F: Family, Results: Clones> Recall<Results> for All<'_, F, Results> {
    const KNOWS_ANY: bool = true;

    fn knows(&self, node: u32) -> bool {
        self.0.contains_key(&self.1.number(node))
    }
    fn recall<N: Index>(&self, node: u32) -> Results::At<N> {
        Results::clone_at::<N>(self.0[&self.1.number(node)].expect::<N>())
    }
    fn note<N: Index>(&mut self, node: u32, result: &Results::At<N>) {
        self.0.insert(self.1.number(node), Tagged::new::<N>(Results::clone_at::<N>(result)));
    }
}

/// The table, for a fold with results for the member `U` alone.
struct One<'m, U: Repr, R>(All<'m, U::Family, Same<R>>, PhantomData<U>);

impl<'a, U: Repr + 'a, R: Clone + 'a> Recall<Only<'a, U, R, Borrowing>> for One<'_, U, R> {
    const KNOWS_ANY: bool = true;

    fn knows(&self, node: u32) -> bool {
        self.0.knows(node)
    }
    fn recall<N: Index>(&self, node: u32) -> <Only<'a, U, R, Borrowing> as Env>::At<N> {
        <N::Is<U::Index>>::join(Ok(self.0.recall::<U::Index>(node)))
    }
    fn note<N: Index>(&mut self, node: u32, result: &<Only<'a, U, R, Borrowing> as Env>::At<N>) {
        if let Ok(result) = <N::Is<U::Index>>::split_ref(result) {
            self.0.note::<U::Index>(node, result);
        }
    }
}

impl<T: Repr, Results: Env> Default for Memo<T, Results> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Repr, Results: Env> fmt::Debug for Memo<T, Results> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memo").field("len", &self.len()).finish_non_exhaustive()
    }
}
