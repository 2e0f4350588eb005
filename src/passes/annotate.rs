//! Copies with another type parameter: `fmap_ref`, and `annotate` on top of it.

use alloc::vec::{Drain, Vec};
use core::cell::RefCell;
use core::marker::PhantomData;

use frunk::HCons;
use typenum::{U0, UInt};

use super::node::{Covers, takes};
use super::{InScope, Passes};
use crate::layer::{Cloneable, HasClone, Refs};
use crate::plumbing::{Stack, gate};
use crate::repr::code::{Borrowed, Data, Datatypes, Own, Par, Ref, Role};
use crate::repr::walk::{
    AllHold, Bound, Decided, Evidence, Hidden, Holds, In, Out, Pass, Reads, Step, WalkAll, WalkField, Walker,
};
use crate::repr::{Bit, CodesOf, Env, Family, Index, Rebind, Repr, Stored};
use crate::schemes::{HasParam, at_head_or_tail};

/// A type that can be copied with a `B` for its parameter at position `N`: the bound of `fmap_ref` and `annotate`.
///
/// It must be [`Transparent`](crate::Transparent), and its constants and other parameters `Clone`.
pub trait FmapRef<B, N = U0>:
    Repr<
        Params: ClonesBut<N, Param = <Self as FmapRef<B, N>>::Param>,
        Family: Family<Codes: WalkAll<Recopied, Reads>>,
    >
{
    /// The old parameter.
    type Param;
    /// The type with the new parameter.
    type Output: Repr<
            Index = Self::Index,
            Params = <Self::Params as HasParam<N>>::With<B>,
            Family: Family<Codes = CodesOf<Self>>,
        >;
}

gate! {
    fmap_ref<T: Repr>, "the trait bound `{T}: FmapRef<..>` is not satisfied",
    where CodesOf<T>: Decided<Recopied, Reads>
}

impl<Eligible, B, N, Params: ClonesBut<N>, Position: Index, F, G, Output> FmapRef<B, N> for Eligible
where
    (): fmap_ref::Gate<Eligible>,
    fmap_ref::Past<Eligible>:
        Repr<Params = Params, Family = F, Index = Position> + Rebind<Params::With<B>, Output = Output>,
    Output: Repr<Family = G, Index = Position, Params = Params::With<B>>,
    F: Family<Codes: WalkAll<Recopied, Reads>>,
    G: Family<Codes = F::Codes>,
{
    type Param = Params::Param;
    type Output = Output;
}

#[inline]
pub(super) fn relabel<'a, T: FmapRef<B, N>, B: 'a, N: Index, L: Labels<'a, T::Param, B>>(
    root: &'a T,
    labels: L,
) -> Result<T::Output, L::Error> {
    let pass = Relabel::<T::Family, <T::Output as Repr>::Family, N, B, L>(labels, PhantomData);
    Walker::new(pass, Rebuild).child::<T::Index>(root)
}

/// What becomes of each `A`, and what that needs to know of the nodes around it.
pub trait Labels<'a, A, B> {
    type Error;

    fn label(&mut self, old: &'a A) -> Result<B, Self::Error>;
    /// A node of the member at `index` begins. Gives a note for `leave`.
    #[inline]
    fn enter(&mut self, _index: usize) -> usize {
        0
    }
    #[inline]
    fn leave(&mut self, _note: usize) {}
}

impl<'a, A: 'a, B, E, Function: FnMut(&'a A) -> Result<B, E>> Labels<'a, A, B> for Function {
    type Error = E;

    #[inline]
    fn label(&mut self, old: &'a A) -> Result<B, E> {
        self(old)
    }
}

/// `Clone`, of constants that hide no parameter.
#[derive(Debug)]
pub enum Recopied {}

impl Bound for Recopied {
    type Proof<K> = fn(&K) -> K;
    type Ignored = Cloneable;
    type Opaque = Hidden;
}

impl<K: Clone> Holds<K> for Recopied {
    const PROOF: fn(&K) -> K = K::clone;
}

impl HasClone for Recopied {
    #[inline]
    fn clone<K>(clone: Self::Proof<K>, value: &K) -> K {
        clone(value)
    }
}

/// A list of parameters that are all `Clone`, but for the one at position `M`.
pub trait ClonesBut<M>: HasParam<M> {
    fn change_ref<'a, N: Index, B, E>(
        param: &'a Self::At<N>,
        function: impl FnOnce(&'a Self::Param) -> Result<B, E>,
    ) -> Result<<Self::With<B> as Env>::At<N>, E>
    where
        Self: 'a,
        Self::Param: 'a;
}

fn by_side<'a, N: Index, A: 'a, As: Env + 'a>(
    param: &'a <HCons<A, As> as Env>::At<N>,
) -> <HCons<&'a A, Refs<'a, As>> as Env>::At<N> {
    N::IsZero::join(N::IsZero::split_ref::<A, As::At<N::Pred>>(param))
}

impl<A, As: AllHold<Cloneable>> ClonesBut<U0> for HCons<A, As> {
    #[inline]
    fn change_ref<'a, N: Index, B, E>(
        param: &'a Self::At<N>,
        function: impl FnOnce(&'a A) -> Result<B, E>,
    ) -> Result<<HCons<B, As> as Env>::At<N>, E>
    where
        Self: 'a,
    {
        at_head_or_tail::<N, &'a A, Refs<'a, As>, B, As, E>(by_side::<N, A, As>(param), function, |later| {
            Ok(As::proof::<N::Pred>()(later))
        })
    }
}

impl<A: Clone, As: ClonesBut<<UInt<High, Low> as Index>::Pred>, High, Low> ClonesBut<UInt<High, Low>>
    for HCons<A, As>
where
    UInt<High, Low>: Index,
{
    #[inline]
    fn change_ref<'a, N: Index, B, E>(
        param: &'a Self::At<N>,
        function: impl FnOnce(&'a As::Param) -> Result<B, E>,
    ) -> Result<<Self::With<B> as Env>::At<N>, E>
    where
        Self: 'a,
        As::Param: 'a,
    {
        at_head_or_tail::<N, &'a A, Refs<'a, As>, A, As::With<B>, E>(
            by_side::<N, A, As>(param),
            |head| Ok(head.clone()),
            |later| As::change_ref::<N::Pred, B, E>(later, function),
        )
    }
}

/// Copies a layer of family `F` as one of `G`, which has a `B` at position `M`.
struct Relabel<F, G, M, B, L>(L, PhantomData<(F, G, M, B)>);

impl<'a, F, G, M: Index, B: 'a, L, Params: ClonesBut<M> + 'a> Pass<'a> for Relabel<F, G, M, B, L>
where
    F: Family<Params = Params> + 'a,
    G: Family<Params = Params::With<B>> + 'a,
    L: Labels<'a, Params::Param, B>,
{
    type Source = Ref<Stored<F>>;
    type Target = Own<Stored<G>>;
    type Access = Reads;
    type Bound = Recopied;
    type Error = L::Error;
    const HEARS_EVENTS: bool = false;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a K,
        evidence: Evidence<Recopied, K>,
    ) -> Result<K, L::Error> {
        Ok(evidence.clone_of(constant))
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Params::change_ref::<N, B, L::Error>(param, |old| self.0.label(old))
    }
    #[inline]
    fn data<C: WalkField<Recopied, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
}

struct Rebuild;

impl<'a, F, G, M: Index, B: 'a, L, Params: ClonesBut<M> + 'a> Step<'a, Relabel<F, G, M, B, L>> for Rebuild
where
    F: Family<Params = Params, Codes: WalkAll<Recopied, Reads>> + 'a,
    G: Family<Params = Params::With<B>, Codes = F::Codes> + 'a,
    L: Labels<'a, Params::Param, B>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Relabel<F, G, M, B, L>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<G::Member<N>, L::Error> {
        let note = walker.pass.0.enter(N::VALUE);
        let copy = Stored::<F>::walk_node::<N, Borrowed, _, _>(walker, node);
        walker.pass.0.leave(note);
        copy
    }
}

/// A node's parameter may stand before its children, so the results are all found before the copy begins.
pub(super) fn annotate<'a, T: FmapRef<R, N>, N: Index, U: Covers<T> + ?Sized + 'a, B, R: Clone + 'a, E>(
    root: &'a T,
    mut enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
    mut exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>,
) -> Result<T::Output, E> {
    // The nodes in pre-order, and the numbers of those that have not ended.
    let noted = RefCell::new((Vec::new(), Vec::new()));
    root.try_fold_in(
        |node, scope| {
            enter(node, scope)?;
            let (nodes, open) = &mut *noted.borrow_mut();
            open.push(nodes.len());
            nodes.push(Noted { result: None, is_pruned: scope.prunes });
            Ok(())
        },
        |node, scope, results| {
            let result = exit(node, scope, results)?;
            let (nodes, open) = &mut *noted.borrow_mut();
            nodes[open.pop().expect("a node ends after it begins")].result = Some(result.clone());
            Ok(result)
        },
    )?;
    let takes = takes::<T::Family, U>;
    let Ok(copy) =
        relabel::<T, R, N, _>(root, Results { nodes: noted.into_inner().0, takes, current: 0, next: 0 });
    Ok(copy)
}

struct Noted<R> {
    result: Option<R>,
    is_pruned: bool,
}

struct Results<R> {
    nodes: Vec<Noted<R>>,
    takes: fn(usize) -> bool,
    current: usize,
    next: usize,
}

impl<A, R: Clone> Labels<'_, A, R> for Results<R> {
    type Error = core::convert::Infallible;

    #[inline]
    fn label(&mut self, _: &A) -> Result<R, Self::Error> {
        Ok(self.nodes[self.current].result.clone().expect("each node has ended"))
    }
    #[inline]
    fn enter(&mut self, index: usize) -> usize {
        let outer = self.current;
        if (self.takes)(index) && (self.next == 0 || !self.nodes[outer].is_pruned) {
            (self.current, self.next) = (self.next, self.next + 1);
        }
        outer
    }
    #[inline]
    fn leave(&mut self, outer: usize) {
        self.current = outer;
    }
}
