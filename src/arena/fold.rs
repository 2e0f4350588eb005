//! Folds: a loop over the nodes that a root reaches.

use alloc::vec::Vec;
use core::cell::Cell;
use core::convert::Infallible;
use core::mem::needs_drop;
use core::slice::Iter;

use super::base::Arena;
use super::id::Id;
use super::nodes::Nodes;
use super::plan::{AT_HAND, Plan, Visit};
use super::waiting::Waiting;
use crate::doc::example;
use crate::layer::shape::Slot;
use crate::layer::slotted::{FromSlots, lend_layer};
use crate::layer::tagged::Tagged;
use crate::layer::{Borrowing, Layer};
use crate::plumbing::{Stack, always, erase};
use crate::repr::{Env, Family, Index, Repr, WithMember};
use crate::rewrite::Clones;
use crate::schemes::{Algebra, Closure, leave_only};

pub(super) type ResultOf<'a, U, A> =
    <<A as Algebra<'a, <U as Repr>::Family>>::Results as Env>::At<<U as Repr>::Index>;

impl<T: Repr> Arena<T> {
    /// [`Fold::cata`](crate::Fold::cata) on the term at `root`, with the same algebra and the same result.
    ///
    /// The algebra gets each node that `root` reaches once, in the order in which `cata` would first come to it, and
    /// each further holder gets a clone of its result. Linear in those nodes, and without recursion.
    ///
    /// Other members arrive as layers of their own, which are made anew for each way to them. If they share much
    /// among themselves, give them results too, with [`cata_with`](Self::cata_with).
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let one = arena.build(ExprF::Num(1));
    /// let root = (0..100).fold(one, |half, _| arena.build(ExprF::Add(half, half)));
    /// let value: i128 = arena.cata(root, |layer| match layer {
    ///     ExprF::Num(n) => i128::from(*n),
    ///     ExprF::Add(a, b) => a + b,
    /// });
    /// assert_eq!(value, 1 << 100);
    /// ```
    #[inline]
    #[track_caller]
    pub fn cata<'a, U: Repr<Family = T::Family> + 'a, R: Clone + 'a>(
        &'a self,
        root: Id<U>,
        mut algebra: impl FnMut(Layer<'a, U, R>) -> R,
    ) -> R {
        always(self.try_cata(root, move |layer| Ok(algebra(layer))))
    }

    /// [`cata`](Self::cata) with an algebra that may fail. It stops at the first error.
    #[inline]
    #[track_caller]
    pub fn try_cata<'a, U: Repr<Family = T::Family> + 'a, R: Clone + 'a, E>(
        &'a self,
        root: Id<U>,
        algebra: impl FnMut(Layer<'a, U, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(algebra as dyn FnMut(Layer<'a, U, R>) -> Result<R, E>);
        self.try_cata_with(root, Closure::<U, R, E, _>::new(algebra)).map(leave_only::<U, R, Borrowing>)
    }

    /// [`cata`](Self::cata) with an [`algebra`](crate::Fold::algebra) for the whole family. All result types must be `Clone`.
    #[inline]
    #[track_caller]
    pub fn cata_with<'a, U: Repr<Family = T::Family>, A>(
        &'a self,
        root: Id<U>,
        algebra: A,
    ) -> ResultOf<'a, U, A>
    where
        A: Algebra<'a, T::Family, Error = Infallible, Results: Clones>,
    {
        always(self.try_cata_with(root, algebra))
    }

    /// [`cata_with`](Self::cata_with) with an algebra that may fail.
    #[inline]
    #[track_caller]
    pub fn try_cata_with<'a, U: Repr<Family = T::Family>, A>(
        &'a self,
        root: Id<U>,
        algebra: A,
    ) -> Result<ResultOf<'a, U, A>, A::Error>
    where
        A: Algebra<'a, T::Family, Results: Clones>,
    {
        fold::<T::Family, U::Index, A, ()>(&self.nodes, self.node(root), algebra, ())
    }

    /// [`cata`](Self::cata) whose algebra gets each child's id along with its result, as [`Fold::para`](crate::Fold::para)
    /// gets the child. Other members arrive as in `cata`.
    ///
    /// ```
    #[doc = example!(hidden arena)]
    /// let part = || add(Expr::Num(1), Expr::Num(2));
    /// let root = arena.insert(&add(part(), part()));
    /// let text: String = arena.para(root, |layer| match layer {
    ///     ExprF::Num(n) => n.to_string(),
    ///     ExprF::Add((left, a), (right, _)) if left == right => format!("2 * {a}"),
    ///     ExprF::Add((_, a), (_, b)) => format!("({a} + {b})"),
    /// });
    /// assert_eq!(text, "2 * (1 + 2)");
    /// ```
    #[inline]
    #[track_caller]
    pub fn para<'a, U: Repr<Family = T::Family> + 'a, R: Clone + 'a>(
        &'a self,
        root: Id<U>,
        mut algebra: impl FnMut(Layer<'a, U, (Id<U>, R)>) -> R,
    ) -> R {
        always(self.try_para(root, move |layer| Ok(algebra(layer))))
    }

    /// [`para`](Self::para) with an algebra that may fail. It stops at the first error.
    #[inline]
    #[track_caller]
    pub fn try_para<'a, U: Repr<Family = T::Family> + 'a, R: Clone + 'a, E>(
        &'a self,
        root: Id<U>,
        mut algebra: impl FnMut(Layer<'a, U, (Id<U>, R)>) -> Result<R, E>,
    ) -> Result<R, E> {
        let current = &Cell::new(0);
        let algebra = move |layer| Ok((self.nodes.ids.id(current.get()), algebra(layer)?));
        erase!(algebra as dyn FnMut(Layer<'a, U, (Id<U>, R)>) -> Result<(Id<U>, R), E>);
        let algebra = Closure::<U, (Id<U>, R), E, _>::new(algebra);
        fold::<T::Family, U::Index, _, _>(&self.nodes, self.node(root), algebra, current)
            .map(|result| leave_only::<U, (Id<U>, R), Borrowing>(result).1)
    }
}

/// What goes along with a fold: results that outlast it, or by default none.
pub(super) trait Recall<Results: Env> {
    const KNOWS_ANY: bool = false;

    /// The algebra is about to get `node`.
    #[inline]
    fn begin(&mut self, _node: u32) {}
    #[inline]
    fn knows(&self, _node: u32) -> bool {
        false
    }
    fn recall<N: Index>(&self, _node: u32) -> Results::At<N> {
        unreachable!("it knows no node")
    }
    #[inline]
    fn note<N: Index>(&mut self, _node: u32, _result: &Results::At<N>) {}
}

impl<Results: Env> Recall<Results> for () {}

/// Tells the algebra which node it is at.
impl<Results: Env> Recall<Results> for &Cell<u32> {
    #[inline]
    fn begin(&mut self, node: u32) {
        self.set(node);
    }
}

pub(super) fn fold<'a, F: Family + 'a, N: Index, A, M>(
    nodes: &'a Nodes<F>,
    root: u32,
    mut algebra: A,
    memo: M,
) -> Result<<A::Results as Env>::At<N>, A::Error>
where
    A: Algebra<'a, F, Results: Clones>,
    M: Recall<A::Results>,
{
    if memo.knows(root) {
        return Ok(memo.recall::<N>(root));
    }
    let scan = nodes.runs.closed(root).filter(|_| Results::<F, A::Results, M>::ARE_LIGHT && !M::KNOWS_ANY);
    let plan = if scan.is_some() {
        Plan::default()
    } else {
        plan::<F, A::Results>(nodes, root, M::KNOWS_ANY.then_some(&|node| memo.knows(node)))
    };
    let (first, count) =
        (scan.clone().map(|scan| scan.start), scan.map_or(plan.nodes.len(), |scan| scan.len()));
    Stack::new().for_many(|| {
        let (stack, mut results) = (Stack::new(), Results::new(first, &plan, count, memo));
        for visit in 0..count {
            let node = first.map_or_else(|| plan.nodes[visit], |first| first + visit as u32);
            let (algebra, results) = (&mut algebra, &mut results);
            F::dispatch(nodes.stock.member(node), Apply { nodes, node, visit, algebra, results, stack })?;
        }
        Ok(results.of_visit::<N>(count as u32 - 1))
    })
}

fn plan<F: Family, Results: Clones>(
    nodes: &Nodes<F>,
    root: u32,
    is_known: Option<&dyn Fn(u32) -> bool>,
) -> Plan {
    let visit = |node| match Results::keeps(nodes.stock.member(node)) {
        true if is_known.is_some_and(|is_known| is_known(node)) => Visit::Never,
        true => Visit::Once,
        false => Visit::Anew,
    };
    let is_always_once = is_known.is_none() && (0..F::SIZE).all(Results::keeps);
    nodes.plan(&[root], if is_always_once { None } else { Some(&visit) }).0
}

struct Results<'p, F: Family, E: Env, M> {
    /// In a scan, the first node. There is then no plan.
    first: Option<u32>,
    operands: Iter<'p, u32>,
    uses: &'p [u32],
    light: Vec<Tagged<F, E>>,
    heavy: Waiting<F, E>,
    memo: M,
}

impl<'p, F: Family, E: Clones, M: Recall<E>> Results<'p, F, E, M> {
    /// Whether to keep them all and copy them costs less than to find their last uses.
    const ARE_LIGHT: bool = !needs_drop::<Tagged<F, E>>() && size_of::<Tagged<F, E>>() <= 32;

    #[inline]
    fn new(first: Option<u32>, plan: &'p Plan, count: usize, memo: M) -> Self {
        let light = Vec::with_capacity(if Self::ARE_LIGHT { count } else { 0 });
        Self { first, operands: plan.operands.iter(), uses: &plan.uses, light, heavy: Waiting::new(), memo }
    }

    #[inline]
    fn put<N: Index>(&mut self, visit: usize, result: E::At<N>) {
        if const { Self::ARE_LIGHT } {
            self.light.push(Tagged::new::<N>(result));
        } else {
            self.heavy.put::<N>(result, self.uses[visit]);
        }
    }

    #[inline]
    fn of_visit<N: Index>(&mut self, visit: u32) -> E::At<N> {
        if const { Self::ARE_LIGHT } {
            E::clone_at::<N>(self.light[visit as usize].expect::<N>())
        } else {
            self.heavy.take::<N>(visit, E::clone_at::<N>)
        }
    }
}

impl<F: Family, E: Clones, M: Recall<E>> FromSlots<E> for &mut Results<'_, F, E, M> {
    #[inline]
    fn child<N: Index>(&mut self, node: Slot) -> E::At<N> {
        let visit = match self.first {
            Some(first) => node - first,
            None => *self.operands.next().expect("a container must give the same items each time"),
        };
        if M::KNOWS_ANY && visit == AT_HAND { self.memo.recall::<N>(node) } else { self.of_visit::<N>(visit) }
    }
}

struct Apply<'x, 'p, 'a, F: Family + 'a, A: Algebra<'a, F>, M> {
    nodes: &'a Nodes<F>,
    node: u32,
    visit: usize,
    algebra: &'x mut A,
    results: &'x mut Results<'p, F, A::Results, M>,
    stack: Stack,
}

impl<'a, F: Family + 'a, A: Algebra<'a, F, Results: Clones>, M: Recall<A::Results>> WithMember
    for Apply<'_, '_, 'a, F, A, M>
{
    type Output = Result<(), A::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call<N: Index>(self) -> Self::Output {
        let Self { nodes, node, visit, algebra, results, stack } = self;
        let layer = lend_layer::<F, N, A::Results>(nodes.stock.get::<N>(node), stack, &mut *results);
        results.memo.begin(node);
        let result = algebra.apply::<N>(layer)?;
        if A::Results::keeps(N::VALUE) {
            results.memo.note::<N>(node, &result);
        }
        results.put::<N>(visit, result);
        Ok(())
    }
}
