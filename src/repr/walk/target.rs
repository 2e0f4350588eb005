//! Forms that a walk can build.

use alloc::collections::VecDeque;

use frunk::HCons;

use super::access::Wrapped;
use super::source::{EntryOf, Plain, WrapperLayer};
use super::{LayerAt, SeesData};
use crate::plumbing::{Guarded, always};
use crate::repr::Index;
use crate::repr::code::{
    Args, Both, Codes, Collection, Comp, Const, Datatypes, Field, Form, Functor, Group, Inner, Lending, Lent,
    LentArgs, Loan, Nothing, Nowhere, Own, Par, Pointer, Rec, Role, Scope, Seed, StoredArgs, Style, Typed,
    Wrapper,
};

type Inside<'a, T, G, A, C> = <<T as Target<'a>>::Inside<G, A> as Form<'a>>::Of<C>;
type Leaving<'a, T, W, Head, Tail> =
    WrapperLayer<'a, W, <T as Target<'a>>::Inside<<W as Wrapper>::Group, HCons<Head, Tail>>>;

type Slot<C, E> = Option<Pointer<<C as Typed>::Stored<E>>>;
type OuterSlot<C, G, A, E> = Slot<Wrapped<C, G, A>, E>;

/// A form that can be built.
pub trait Target<'a>: Form<'a> {
    /// The form inside a wrapper of group `G` with the arguments `A`.
    #[doc(hidden)]
    type Inside<G: Group + 'a, A: Args + 'a>: Closes<'a, G::Codes>;
    /// The scope of the stored value that it builds, or [`Nowhere`].
    #[doc(hidden)]
    type Scope: Scope + 'a;
    #[doc(hidden)]
    const IS_NOTHING: bool = false;

    /// Collects the `len` entries of `next`. On an error or a panic, those so far are discarded.
    #[doc(hidden)]
    fn collect<K: Collection + 'a, C: Field + 'a, E>(
        len: usize,
        seed: Seed<K>,
        next: impl FnMut() -> Option<Result<EntryOf<'a, Self, K, C>, E>>,
    ) -> Result<Self::Of<Comp<K, C>>, E>;
    /// `collect` for a sequence, with an item for each of the `sources`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect_each<K: Collection + 'a, C: Field + 'a, Source, E>(
        len: usize,
        sources: &mut impl Iterator<Item = Source>,
        mut item: impl FnMut(Source) -> Result<Self::Of<C>, E>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        Self::collect::<K, C, E>(len, None, || Some(item(sources.next()?).map(|item| (None, item))))
    }
    /// `collect` for a pointer or an `Option`.
    #[doc(hidden)]
    #[inline]
    fn wrap<K: Collection + 'a, C: Field + 'a>(mut item: Option<Self::Of<C>>) -> Self::Of<Comp<K, C>> {
        always(Self::collect::<K, C, _>(item.is_some().into(), None, || Some(Ok((None, item.take()?)))))
    }
    #[doc(hidden)]
    fn leave<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        layer: Leaving<'a, Self, W, Head, Tail>,
    ) -> Self::Of<Comp<W, HCons<Head, Tail>>>;
    #[doc(hidden)]
    fn argument<G: Group + 'a, A: Args + 'a, N: Index, R: Role>(
        argument: Self::Of<A::At<N>>,
    ) -> Inside<'a, Self, G, A, Par<N, R>>;
    #[doc(hidden)]
    fn inner_constant<G: Group + 'a, A: Args + 'a, K: 'a, R: Role>(
        constant: Self::Of<Const<K, R>>,
    ) -> Inside<'a, Self, G, A, Const<K, R>>;

    /// What stands for a field that was passed over, if the form builds nothing.
    #[doc(hidden)]
    fn nothing<C: Field + 'a>() -> Option<Self::Of<C>> {
        None
    }
    /// Another owner of a counted pointer that was built.
    #[doc(hidden)]
    fn share<K: Collection + 'a, C: Field + 'a>(_: &Self::Of<Comp<K, C>>) -> Slot<C, Self::Scope> {
        None
    }
    /// The inverse of `share`.
    #[doc(hidden)]
    fn restore<K: Collection + 'a, C: Field + 'a>(_: Slot<C, Self::Scope>) -> Option<Self::Of<Comp<K, C>>> {
        Self::nothing::<Comp<K, C>>()
    }
    /// A pointer inside a wrapper, as the pass outside it knows it.
    #[doc(hidden)]
    fn outward<'x, G: Group + 'a, A: Args + 'a, C: Typed>(
        _: &'x mut Slot<C, <Self::Inside<G, A> as Target<'a>>::Scope>,
    ) -> Option<&'x mut OuterSlot<C, G, A, Self::Scope>> {
        None
    }
}

/// A target whose children, of the codes `Cs`, can be built in turn.
pub trait Closes<'a, Cs: Codes + 'a>: Target<'a> + SeesData<'a> {
    /// Member `N` with this top layer.
    fn close<N: Index>(layer: LayerAt<'a, Cs, N, Self>) -> Self::Of<Rec<N>>;
}

impl<'a> Target<'a> for Nothing {
    type Inside<G: Group + 'a, A: Args + 'a> = Self;
    type Scope = Nowhere;
    const IS_NOTHING: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect<K: Collection + 'a, C: Field + 'a, E>(
        _: usize,
        _: Seed<K>,
        mut next: impl FnMut() -> Option<Result<(Option<()>, ()), E>>,
    ) -> Result<(), E> {
        while let Some(entry) = next() {
            entry?;
        }
        Ok(())
    }
    #[inline]
    fn wrap<K: Collection + 'a, C: Field + 'a>(_: Option<()>) {}
    #[inline]
    fn leave<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(_: Leaving<'a, Self, W, Head, Tail>) {}
    #[inline]
    fn argument<G: Group + 'a, A: Args + 'a, N: Index, R: Role>((): ()) {}
    #[inline]
    fn inner_constant<G: Group + 'a, A: Args + 'a, K: 'a, R: Role>((): ()) {}
    #[inline(always)]
    fn nothing<C: Field + 'a>() -> Option<()> {
        Some(())
    }
}

impl<'a, Cs: Codes + 'a> Closes<'a, Cs> for Nothing {
    #[inline]
    fn close<N: Index>(_: LayerAt<'a, Cs, N, Self>) {}
}

impl<'a, S: Scope + 'a> Target<'a> for Own<S> {
    type Inside<G: Group + 'a, A: Args + 'a> = Own<Inner<G, StoredArgs<A, S>>>;
    type Scope = S;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect<K: Collection + 'a, C: Field + 'a, E>(
        len: usize,
        seed: Seed<K>,
        next: impl FnMut() -> Option<Result<EntryOf<'a, Self, K, C>, E>>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        if const { matches!(K::STYLE, Style::Map) }
            && let Some((seed, _)) = seed
        {
            return <S::Storage<K>>::build_with(seed, len, next, Self::discard::<C>);
        }
        <S::Storage<K>>::build(len, next, Self::discard::<C>)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect_each<K: Collection + 'a, C: Field + 'a, Source, E>(
        len: usize,
        sources: &mut impl Iterator<Item = Source>,
        item: impl FnMut(Source) -> Result<Self::Of<C>, E>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        <S::Storage<K>>::build_each(len, sources, item, Self::discard::<C>)
    }
    #[inline]
    fn wrap<K: Collection + 'a, C: Field + 'a>(item: Option<Self::Of<C>>) -> Self::Of<Comp<K, C>> {
        <S::Storage<K>>::from_sole_item(item)
    }
    #[inline]
    fn leave<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        layer: Leaving<'a, Self, W, Head, Tail>,
    ) -> Self::Of<Comp<W, HCons<Head, Tail>>> {
        Inner::<W::Group, StoredArgs<HCons<Head, Tail>, S>>::in_::<W::Index>(layer)
    }
    #[inline]
    fn argument<G: Group + 'a, A: Args + 'a, N: Index, R: Role>(
        argument: Self::Of<A::At<N>>,
    ) -> Self::Of<A::At<N>> {
        argument
    }
    #[inline]
    fn inner_constant<G: Group + 'a, A: Args + 'a, K: 'a, R: Role>(constant: K) -> K {
        constant
    }
    #[inline]
    fn share<K: Collection + 'a, C: Field + 'a>(built: &Self::Of<Comp<K, C>>) -> Slot<C, S> {
        <S::Storage<K>>::share(built)
    }
    #[inline]
    fn restore<K: Collection + 'a, C: Field + 'a>(pointer: Slot<C, S>) -> Option<Self::Of<Comp<K, C>>> {
        <S::Storage<K>>::restore(pointer?)
    }
    #[inline]
    fn outward<'x, G: Group + 'a, A: Args + 'a, C: Typed>(
        pointer: &'x mut Slot<C, Inner<G, StoredArgs<A, S>>>,
    ) -> Option<&'x mut OuterSlot<C, G, A, S>> {
        Some(pointer)
    }
}

impl<'a, D: Datatypes + 'a> Closes<'a, D::Codes> for Own<D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close<N: Index>(layer: LayerAt<'a, D::Codes, N, Self>) -> Self::Of<Rec<N>> {
        D::in_::<N>(layer)
    }
}

impl<'a, L: Loan<'a>> Target<'a> for Lent<L> {
    type Inside<G: Group + 'a, A: Args + 'a> = <Plain<G> as Lending>::Inside<'a, G, LentArgs<'a, A, L>>;
    type Scope = Nowhere;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect<K: Collection + 'a, C: Field + 'a, E>(
        len: usize,
        _: Seed<K>,
        mut next: impl FnMut() -> Option<Result<EntryOf<'a, Self, K, C>, E>>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        <K::Lent<'a>>::build(
            len,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || Some(next()?.map(|(key, item)| (key.map(K::lend_key), item))),
            Self::discard::<C>,
        )
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect_each<K: Collection + 'a, C: Field + 'a, Source, E>(
        len: usize,
        sources: &mut impl Iterator<Item = Source>,
        item: impl FnMut(Source) -> Result<Self::Of<C>, E>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        <K::Lent<'a>>::build_each(len, sources, item, Self::discard::<C>)
    }
    #[inline]
    fn wrap<K: Collection + 'a, C: Field + 'a>(item: Option<Self::Of<C>>) -> Self::Of<Comp<K, C>> {
        <K::Lent<'a>>::from_sole_item(item)
    }
    #[inline]
    fn leave<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        layer: Leaving<'a, Self, W, Head, Tail>,
    ) -> Self::Of<Comp<W, HCons<Head, Tail>>> {
        Plain::<W::Group>::whole::<W::Group, W::Index, LentArgs<'a, HCons<Head, Tail>, L>>(layer)
    }
    #[inline]
    fn argument<G: Group + 'a, A: Args + 'a, N: Index, R: Role>(
        argument: Self::Of<A::At<N>>,
    ) -> Inside<'a, Self, G, A, Par<N, R>> {
        Plain::<G>::param::<G, N, R, LentArgs<'a, A, L>>(argument)
    }
    #[inline]
    fn inner_constant<G: Group + 'a, A: Args + 'a, K: 'a, R: Role>(
        constant: &'a K,
    ) -> Inside<'a, Self, G, A, Const<K, R>> {
        Plain::<G>::constant::<G, K, R, LentArgs<'a, A, L>>(constant)
    }
}

impl<'a, L: Target<'a>, R: Target<'a>> Target<'a> for Both<L, R> {
    type Inside<G: Group + 'a, A: Args + 'a> = Both<L::Inside<G, A>, R::Inside<G, A>>;
    type Scope = Nowhere;

    fn collect<K: Collection + 'a, C: Field + 'a, E>(
        len: usize,
        seed: Seed<K>,
        mut next: impl FnMut() -> Option<Result<EntryOf<'a, Self, K, C>, E>>,
    ) -> Result<Self::Of<Comp<K, C>>, E> {
        let right_seed = seed.as_ref().and_then(|&(ref seed, copy)| Some((copy(seed)?, copy)));
        let mut rights =
            Guarded::new(VecDeque::with_capacity(len), |rights: VecDeque<EntryOf<'a, R, K, C>>| {
                rights.into_iter().for_each(|(_, item)| R::discard::<C>(item));
            });
        let left = L::collect::<K, C, E>(len, seed, || {
            Some(next()?.map(|(key, (left, right))| {
                let (left_key, right_key) = key.unzip();
                rights.get_mut().push_back((right_key, right));
                (left_key, left)
            }))
        })?;
        let left = Guarded::new(left, L::discard::<Comp<K, C>>);
        let right = R::collect::<K, C, E>(len, right_seed, || rights.get_mut().pop_front().map(Ok))?;
        Ok((left.take(), right))
    }
    fn leave<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        layer: Leaving<'a, Self, W, Head, Tail>,
    ) -> Self::Of<Comp<W, HCons<Head, Tail>>> {
        let (left, right) = <<<W::Group as Group>::Codes as Codes>::At<W::Index>>::unzip(layer);
        (L::leave::<W, Head, Tail>(left), R::leave::<W, Head, Tail>(right))
    }
    fn argument<G: Group + 'a, A: Args + 'a, N: Index, Ro: Role>(
        (left, right): Self::Of<A::At<N>>,
    ) -> Inside<'a, Self, G, A, Par<N, Ro>> {
        (L::argument::<G, A, N, Ro>(left), R::argument::<G, A, N, Ro>(right))
    }
    fn inner_constant<G: Group + 'a, A: Args + 'a, K: 'a, Ro: Role>(
        (left, right): Self::Of<Const<K, Ro>>,
    ) -> Inside<'a, Self, G, A, Const<K, Ro>> {
        (L::inner_constant::<G, A, K, Ro>(left), R::inner_constant::<G, A, K, Ro>(right))
    }
}

impl<'a, Cs: Codes + 'a, L: Closes<'a, Cs>, R: Closes<'a, Cs>> Closes<'a, Cs> for Both<L, R> {
    fn close<N: Index>(layer: LayerAt<'a, Cs, N, Self>) -> Self::Of<Rec<N>> {
        let (left, right) = <Cs::At<N>>::unzip::<L, R>(layer);
        (L::close::<N>(left), R::close::<N>(right))
    }
}
