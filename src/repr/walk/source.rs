//! Forms that a walk can take apart.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::convert::Infallible;

use frunk::HCons;

use super::access::Wrapped;
use super::{Access, Closes, Fits, LayerAt, Out, Pass, Raise, Reached, Split, Step, WalkAll, Walker, Within};
use crate::plumbing::TypeInfo;
use crate::repr::Index;
use crate::repr::code::{
    Args, Both, Codes, Collection, Comp, Const, Copier, Data, Datatypes, Entry, Field, Form, Functor, Group,
    Held, Inner, Lending, Lent, Loan, Mismatch, Mode, Nothing, Nowhere, Owners, Par, Rec, Role, Scope,
    StoredArgs, Style, Typed, Wrapper,
};

/// The top layer of wrapper `W`, in form `F`.
pub(super) type WrapperLayer<'a, W, F> =
    LayerAt<'a, <<W as Wrapper>::Group as Group>::Codes, <W as Wrapper>::Index, F>;
type InsideOf<'a, S, A, W, Head, Tail> =
    <S as Source<'a, A>>::Inside<<W as Wrapper>::Group, HCons<Head, Tail>>;
pub(super) type Entered<'a, S, A, W, Head, Tail> =
    Result<WrapperLayer<'a, W, InsideOf<'a, S, A, W, Head, Tail>>, <S as Source<'a, A>>::Mismatch>;
pub(super) type EntryOf<'a, F, K, C> =
    Entry<<F as Form<'a>>::Of<Const<<K as Collection>::Key>>, <F as Form<'a>>::Of<C>>;

pub(super) type Items<K, C, E> = <Comp<K, C> as Typed>::Stored<E>;
/// A very `K`, whatever scope `E` would store it as.
type ItemsIn<K, C, E> = <K as Collection>::Of<<C as Typed>::Stored<E>>;
type ReachedIn<'x, K, C, E> = Reached<'x, ItemsIn<K, C, E>>;
type Outside<K, C, G, Arguments, E> = ItemsIn<K, Wrapped<C, G, Arguments>, E>;
type InnerScope<'a, S, A, G, Arguments> =
    <<S as Source<'a, A>>::Inside<G, Arguments> as Source<'a, Within<A, G, Arguments>>>::Scope;

pub(super) type Plain<G> = <<G as Group>::Codes as Codes>::Plain;

/// A form that can be taken apart with the access `A`.
pub trait Source<'a, A: Access>: Form<'a> {
    /// Why a value may fail to open: `Infallible`, unless the form is a pair.
    type Mismatch;
    /// The scope of the stored value that it shows, or [`Nowhere`].
    #[doc(hidden)]
    type Scope: Scope + 'a;

    /// The form inside a wrapper of group `G` with these arguments.
    #[doc(hidden)]
    type Inside<G: Group + 'a, Arguments: Args + 'a>: Opens<'a, Within<A, G, Arguments>, G::Codes, Mismatch = Self::Mismatch>;

    /// Whether the entries of a map without an order are to come from `sorted`.
    #[doc(hidden)]
    const SORTS: bool = false;

    /// The number of entries, and the entries. On a mismatch the field is discarded.
    #[doc(hidden)]
    #[allow(clippy::type_complexity, reason = "an alias cannot name an `impl Iterator`")]
    fn items<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
        permit: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Self::Mismatch>;
    #[doc(hidden)]
    fn sorted<K: Collection + 'a, C: Field + 'a>(
        _: Self::Of<Comp<K, C>>,
        _order: &dyn Fn(&K::Key, &K::Key) -> Ordering,
    ) -> Result<Vec<EntryOf<'a, Self, K, C>>, Self::Mismatch> {
        unreachable!("this form does not sort")
    }
    /// `items` for a collection without keys that nobody shares.
    #[doc(hidden)]
    #[inline]
    fn values<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
    ) -> Result<(usize, impl Iterator<Item = Self::Of<C>>), Self::Mismatch> {
        Self::items::<K, C>(items, None).map(|(len, entries)| (len, entries.map(|(_, item)| item)))
    }
    /// `items` for a pointer or an `Option` that nobody shares.
    #[doc(hidden)]
    #[inline]
    fn item<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
    ) -> Result<Option<Self::Of<C>>, Self::Mismatch> {
        Self::values::<K, C>(items).map(|(_, mut items)| items.next())
    }
    #[doc(hidden)]
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        wrapper: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail>;
    #[doc(hidden)]
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        param: <Self::Inside<G, Arguments> as Form<'a>>::Of<Par<N, R>>,
    ) -> Self::Of<Arguments::At<N>>;
    #[doc(hidden)]
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(
        constant: <Self::Inside<G, Arguments> as Form<'a>>::Of<Const<K, R>>,
    ) -> Self::Of<Const<K, R>>;

    /// A collection as it is stored; of a pair, the left.
    #[doc(hidden)]
    fn peek<'x, K: Collection + 'a, C: Field + 'a>(
        _: &'x Self::Of<Comp<K, C>>,
    ) -> Option<&'x Items<K, C, Self::Scope>> {
        None
    }
    /// The same, if it may be changed.
    #[doc(hidden)]
    fn peek_mut<'x, K: Collection + 'a, C: Field + 'a>(
        _: &'x mut Self::Of<Comp<K, C>>,
    ) -> Option<&'x mut Items<K, C, Self::Scope>> {
        None
    }
    /// The same, by whichever reference the form holds.
    #[doc(hidden)]
    fn reach<'x, K: Collection + 'a, C: Field + 'a>(
        _: &'x mut Self::Of<Comp<K, C>>,
    ) -> Option<Reached<'x, Items<K, C, Self::Scope>>> {
        None
    }
    /// The same, if it stays borrowed when the walk has passed.
    #[doc(hidden)]
    fn borrow<K: Collection + 'a, C: Field + 'a>(
        _: &Self::Of<Comp<K, C>>,
    ) -> Option<&'a Items<K, C, Self::Scope>> {
        None
    }
    #[doc(hidden)]
    fn owners<K: Collection + 'a, C: Field + 'a>(_: &Self::Of<Comp<K, C>>) -> Option<Owners> {
        None
    }
    /// Items inside a wrapper, as the pass outside it knows them.
    #[doc(hidden)]
    fn outward<'x, G: Group + 'a, Arguments: Args + 'a, K: Collection, C: Typed>(
        _: &'x ItemsIn<K, C, InnerScope<'a, Self, A, G, Arguments>>,
    ) -> Option<&'x Outside<K, C, G, Arguments, Self::Scope>> {
        None
    }
    #[doc(hidden)]
    fn reach_outward<'x, G: Group + 'a, Arguments: Args + 'a, K: Collection, C: Typed>(
        _: ReachedIn<'x, K, C, InnerScope<'a, Self, A, G, Arguments>>,
    ) -> Reached<'x, Outside<K, C, G, Arguments, Self::Scope>> {
        unreachable!("this form reaches no pointer")
    }
}

/// A source whose children, of the codes `Cs`, can be taken apart in turn.
pub trait Opens<'a, A: Access, Cs: Codes + 'a>: Source<'a, A> + SeesData<'a> {
    /// The top layer of member `N`. On a mismatch the child is discarded.
    fn open<N: Index>(child: Self::Of<Rec<N>>) -> Result<LayerAt<'a, Cs, N, Self>, Self::Mismatch>;

    /// `in ∘ walk ∘ out` on member `N`, between the events that begin and end its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_node<N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        info: &'static TypeInfo,
        child: Self::Of<Rec<N>>,
    ) -> Out<'a, P, Rec<N>>
    where
        Cs: WalkAll<P::Bound, A>,
        P: Pass<'a, Source = Self, Access = A, Target: Closes<'a, Cs>>,
        Self::Mismatch: Raise<P::Error>,
    {
        match Self::open::<N>(child) {
            Ok(layer) => walker.node::<Cs, N>(info, layer).map(P::Target::close::<N>),
            Err(mismatch) => Err(mismatch.raise()),
        }
    }
}

/// A form in which `Data<C>` has the type of `C`.
pub trait SeesData<'a>: Form<'a> {
    #[doc(hidden)]
    fn enter_data<C: Field + 'a>(field: Self::Of<Data<C>>) -> Self::Of<C>;
    #[doc(hidden)]
    fn leave_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<Data<C>>;
}

/// The entries of a collection, or copies of them if others share it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn entries<'a, M: Mode<'a>, E: Scope + 'a, K: Collection + 'a, C: Field + 'a>(
    items: <Held<M, E> as Form<'a>>::Of<Comp<K, C>>,
    copy: Copier<C::Stored<E>>,
) -> impl Iterator<Item = EntryOf<'a, Held<M, E>, K, C>> {
    // Copying lets go of the original. It may be the last to, and would then free it without a guard.
    if const { <E::Storage<K>>::SHARED && M::MOVES.is_some() }
        && <E::Storage<K>>::copies::<C::Stored<E>>(M::peek(&items), M::MOVES == Some(true))
    {
        let _original = Comp::<K, C>::pin::<E>(M::peek(&items));
        return M::items::<E::Storage<K>, C::Stored<E>>(items, copy);
    }
    M::items::<E::Storage<K>, C::Stored<E>>(items, copy)
}

impl<'a, M: Mode<'a>, E: Scope + 'a, A: Fits<E>> Source<'a, A> for Held<M, E> {
    type Mismatch = Infallible;
    type Scope = E;
    type Inside<G: Group + 'a, Arguments: Args + 'a> = Held<M, Inner<G, StoredArgs<Arguments, E>>>;

    #[inline]
    fn items<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
        permit: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Infallible> {
        let len = <E::Storage<K>>::len(M::peek(&items));
        Ok((len, entries::<M, E, K, C>(items, permit.and_then(A::copier::<C>))))
    }
    #[inline]
    fn values<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
    ) -> Result<(usize, impl Iterator<Item = Self::Of<C>>), Infallible> {
        Ok((<E::Storage<K>>::len(M::peek(&items)), M::values::<E::Storage<K>, C::Stored<E>>(items)))
    }
    #[inline]
    fn item<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
    ) -> Result<Option<Self::Of<C>>, Infallible> {
        Ok(M::item::<E::Storage<K>, C::Stored<E>>(items))
    }
    #[inline]
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        wrapper: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail> {
        Ok(M::open::<Inner<W::Group, StoredArgs<HCons<Head, Tail>, E>>, W::Index>(wrapper))
    }
    #[inline]
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        param: Self::Of<Arguments::At<N>>,
    ) -> Self::Of<Arguments::At<N>> {
        param
    }
    #[inline]
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(constant: M::Of<K>) -> M::Of<K> {
        constant
    }
    #[inline]
    fn peek<'x, K: Collection + 'a, C: Field + 'a>(
        items: &'x Self::Of<Comp<K, C>>,
    ) -> Option<&'x Items<K, C, E>> {
        Some(M::peek(items))
    }
    #[inline]
    fn peek_mut<'x, K: Collection + 'a, C: Field + 'a>(
        items: &'x mut Self::Of<Comp<K, C>>,
    ) -> Option<&'x mut Items<K, C, E>> {
        M::peek_mut(items)
    }
    #[inline]
    fn reach<'x, K: Collection + 'a, C: Field + 'a>(
        items: &'x mut Self::Of<Comp<K, C>>,
    ) -> Option<Reached<'x, Items<K, C, E>>> {
        if M::MOVES.is_some() {
            M::peek_mut(items).map(Reached::Mut)
        } else {
            Some(Reached::Ref(M::peek(items)))
        }
    }
    #[inline]
    fn borrow<K: Collection + 'a, C: Field + 'a>(items: &Self::Of<Comp<K, C>>) -> Option<&'a Items<K, C, E>> {
        M::borrow(items)
    }
    #[inline]
    fn owners<K: Collection + 'a, C: Field + 'a>(items: &Self::Of<Comp<K, C>>) -> Option<Owners> {
        <E::Storage<K>>::owners::<C::Stored<E>>(M::peek(items))
    }
    #[inline]
    fn outward<'x, G: Group + 'a, Arguments: Args + 'a, K: Collection, C: Typed>(
        items: &'x K::Of<C::Stored<Inner<G, StoredArgs<Arguments, E>>>>,
    ) -> Option<&'x Outside<K, C, G, Arguments, E>> {
        Some(items)
    }
    #[inline]
    fn reach_outward<'x, G: Group + 'a, Arguments: Args + 'a, K: Collection, C: Typed>(
        items: Reached<'x, K::Of<C::Stored<Inner<G, StoredArgs<Arguments, E>>>>>,
    ) -> Reached<'x, Outside<K, C, G, Arguments, E>> {
        items
    }
}

impl<'a, M: Mode<'a>, D: Datatypes + 'a, A: Fits<D>> Opens<'a, A, D::Codes> for Held<M, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<N: Index>(child: Self::Of<Rec<N>>) -> Result<LayerAt<'a, D::Codes, N, Self>, Infallible> {
        Ok(M::open::<D, N>(child))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_node<N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        _: &'static TypeInfo,
        child: Self::Of<Rec<N>>,
    ) -> Out<'a, P, Rec<N>>
    where
        D::Codes: WalkAll<P::Bound, A>,
        P: Pass<'a, Source = Self, Access = A, Target: Closes<'a, D::Codes>>,
    {
        D::walk_node::<N, M, P, S>(walker, child)
    }
}

/// `Iterator::zip` in one function, where that takes a dozen for each type of item.
struct Zipped<L, R>(L, R);

impl<L: Iterator, R: Iterator> Iterator for Zipped<L, R> {
    type Item = (L::Item, R::Item);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let (Some(left), Some(right)) = (self.0.next(), self.1.next()) {
            Some((left, right))
        } else {
            None
        }
    }
}

impl<'a, M: Mode<'a>, E: Scope + 'a, E2: Scope + 'a, A> Source<'a, A> for Both<Held<M, E>, Held<M, E2>>
where
    A: Split<Left: Fits<E>, Right: Fits<E2>>,
{
    type Mismatch = Mismatch;
    type Scope = E;
    type Inside<G: Group + 'a, Arguments: Args + 'a> =
        Both<Held<M, Inner<G, StoredArgs<Arguments, E>>>, Held<M, Inner<G, StoredArgs<Arguments, E2>>>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items<K: Collection + 'a, C: Field + 'a>(
        (left, right): Self::Of<Comp<K, C>>,
        permit: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Mismatch> {
        let is_map = const { matches!(K::STYLE, Style::Map | Style::SortedMap) };
        let len = <E::Storage<K>>::len(M::peek(&left));
        let order = if len == <E2::Storage<K>>::len(M::peek(&right)) {
            K::align(
                <E::Storage<K>>::iter::<C::Stored<E>>(M::peek(&left)).filter_map(|(key, _)| key),
                <E2::Storage<K>>::iter::<C::Stored<E2>>(M::peek(&right)).filter_map(|(key, _)| key),
            )
        } else {
            Err(if is_map { Mismatch::Keys } else { Mismatch::Lengths })
        };
        let order = match order {
            Ok(order) => order,
            Err(mismatch) => {
                Self::discard::<Comp<K, C>>((left, right));
                return Err(mismatch);
            }
        };
        let (left_permit, right_permit) = permit.map(A::split::<C>).unzip();
        let left = entries::<M, E, K, C>(left, left_permit.and_then(A::Left::copier::<C>));
        let right = entries::<M, E2, K, C>(right, right_permit.and_then(A::Right::copier::<C>));
        let pairs = left.zip(K::aligned(right, order));
        Ok((
            len,
            pairs.map(|((left_key, left), (right_key, right))| (left_key.zip(right_key), (left, right))),
        ))
    }
    #[inline]
    fn values<K: Collection + 'a, C: Field + 'a>(
        (left, right): Self::Of<Comp<K, C>>,
    ) -> Result<(usize, impl Iterator<Item = Self::Of<C>>), Mismatch> {
        let len = <E::Storage<K>>::len(M::peek(&left));
        if len != <E2::Storage<K>>::len(M::peek(&right)) {
            Self::discard::<Comp<K, C>>((left, right));
            return Err(Mismatch::Lengths);
        }
        let left = M::values::<E::Storage<K>, C::Stored<E>>(left);
        Ok((len, Zipped(left, M::values::<E2::Storage<K>, C::Stored<E2>>(right))))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<K: Collection + 'a, C: Field + 'a>(
        (left, right): Self::Of<Comp<K, C>>,
    ) -> Result<Option<Self::Of<C>>, Mismatch> {
        match (M::item::<E::Storage<K>, C::Stored<E>>(left), M::item::<E2::Storage<K>, C::Stored<E2>>(right))
        {
            (Some(left), Some(right)) => return Ok(Some((left, right))),
            (None, None) => return Ok(None),
            (Some(left), None) => Held::<M, E>::discard::<C>(left),
            (None, Some(right)) => Held::<M, E2>::discard::<C>(right),
        }
        Err(Mismatch::Lengths)
    }
    #[inline]
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        wrapper: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail> {
        <InsideOf<'a, Self, A, W, Head, Tail> as Opens<'a, Within<A, W::Group, HCons<Head, Tail>>, _>>::open::<
            W::Index,
        >(wrapper)
    }
    #[inline]
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        param: Self::Of<Arguments::At<N>>,
    ) -> Self::Of<Arguments::At<N>> {
        param
    }
    #[inline]
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(
        constant: Self::Of<Const<K, R>>,
    ) -> Self::Of<Const<K, R>> {
        constant
    }
    #[inline]
    fn peek<'x, K: Collection + 'a, C: Field + 'a>(
        (left, _): &'x Self::Of<Comp<K, C>>,
    ) -> Option<&'x Items<K, C, E>> {
        Some(M::peek(left))
    }
    #[inline]
    fn owners<K: Collection + 'a, C: Field + 'a>((left, right): &Self::Of<Comp<K, C>>) -> Option<Owners> {
        let left = <E::Storage<K>>::owners::<C::Stored<E>>(M::peek(left))?;
        Some(left.beside(<E2::Storage<K>>::owners::<C::Stored<E2>>(M::peek(right))?))
    }
}

impl<'a, M: Mode<'a>, D, D2, A> Opens<'a, A, D::Codes> for Both<Held<M, D>, Held<M, D2>>
where
    D: Datatypes + 'a,
    D2: Datatypes<Codes = D::Codes> + 'a,
    A: Split<Left: Fits<D>, Right: Fits<D2>>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<N: Index>((left, right): Self::Of<Rec<N>>) -> Result<LayerAt<'a, D::Codes, N, Self>, Mismatch> {
        <<D::Codes as Codes>::At<N>>::zip::<Held<M, D>, Held<M, D2>>(
            M::open::<D, N>(left),
            M::open::<D2, N>(right),
        )
    }
}

// Without keys, so a lent layer can be folded but not rebuilt.
impl<'a, L: Loan<'a>, A: Access> Source<'a, A> for Lent<L> {
    type Mismatch = Infallible;
    type Scope = Nowhere;
    type Inside<G: Group + 'a, Arguments: Args + 'a> = <Plain<G> as Lending>::Opened<'a, G, Arguments, L, A>;

    #[inline]
    fn items<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
        _: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Infallible> {
        Ok((<K::Lent<'a>>::len(&items), <K::Lent<'a>>::into_iter(items, None).map(|(_, item)| (None, item))))
    }
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        wrapper: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail> {
        Ok(Plain::<W::Group>::open::<W::Group, W::Index, HCons<Head, Tail>, L, A>(wrapper))
    }
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        param: <Self::Inside<G, Arguments> as Form<'a>>::Of<Par<N, R>>,
    ) -> Self::Of<Arguments::At<N>> {
        Plain::<G>::open_param::<G, N, R, Arguments, L, A>(param)
    }
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(
        constant: <Self::Inside<G, Arguments> as Form<'a>>::Of<Const<K, R>>,
    ) -> &'a K {
        Plain::<G>::open_constant::<G, K, R, Arguments, L, A>(constant)
    }
}

impl<'a, M: Mode<'a>, E: Scope<Data = E> + 'a> SeesData<'a> for Held<M, E> {
    #[inline]
    fn enter_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<C> {
        field
    }
    #[inline]
    fn leave_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<C> {
        field
    }
}

impl<'a, F: SeesData<'a>, G: SeesData<'a>> SeesData<'a> for Both<F, G> {
    #[inline]
    fn enter_data<C: Field + 'a>((left, right): Self::Of<Data<C>>) -> Self::Of<C> {
        (F::enter_data::<C>(left), G::enter_data::<C>(right))
    }
    #[inline]
    fn leave_data<C: Field + 'a>((left, right): Self::Of<C>) -> Self::Of<Data<C>> {
        (F::leave_data::<C>(left), G::leave_data::<C>(right))
    }
}

impl<'a> SeesData<'a> for Nothing {
    #[inline]
    fn enter_data<C: Field + 'a>((): ()) {}
    #[inline]
    fn leave_data<C: Field + 'a>((): ()) {}
}
