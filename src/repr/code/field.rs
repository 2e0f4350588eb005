//! The codes of single fields, and the types that they stand for.

use alloc::vec;

use frunk::HNil;
use typenum::{B0, B1};

use super::{
    Codes, Collection, Comp, Compared, Const, Data, Fixed, Gauge, Ignored, Leftovers, Opaque, Outline,
    Owners, Par, Rec, Style,
};
use crate::plumbing::{Func, Guarded, Stack, room_for};
use crate::repr::walk::{In, Out, Pass, Step, Walker, walk_sequence, walk_single};
use crate::repr::{Bit, Env, Index};

/// What stands at the leaves of a code, in a layer that owns its fields.
#[doc(hidden)]
pub trait Scope {
    type Params: Env;
    type Recs: Env;
    /// What holds the items of a `K`: `K` itself in a value, and no pointer in a layer of results.
    type Storage<K: Collection>: Collection<Key = K::Key, Seed = K::Seed>;
    /// The scope inside [`Data`].
    type Data: Scope<Params = Self::Params, Data = Self::Data>;
}

/// The scope of a form that shows no stored value.
#[derive(Debug)]
#[doc(hidden)]
pub enum Nowhere {}

impl Scope for Nowhere {
    type Params = HNil;
    type Recs = HNil;
    type Storage<K: Collection> = K;
    type Data = Self;
}

/// What stands at the leaves of a code, in a layer that borrows its constants for `'a`.
#[doc(hidden)]
pub trait Loan<'a>: 'a {
    type Params: Env;
    type Recs: Env;
    type Data<C: Field + 'a>;
}

/// Something with a type in every scope.
#[doc(hidden)]
pub trait Typed {
    type Stored<E: Scope>;

    /// Shows the gauge how deep the compiler's own recursion over the field would go.
    fn measure<'v, 't: 'v, E: Scope + 't>(_: &'v Self::Stored<E>, _: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
    }

    /// Hands `value` to `work`, if this is just a child or a parameter.
    #[inline]
    fn at_leaf<E: Scope, V: AtLeaf<E>>(_value: &V::Of<Self::Stored<E>>, _work: &mut V) {}
}

/// Work on an `Of<T>` that must know which child or parameter of scope `E` the `T` is.
#[doc(hidden)]
pub trait AtLeaf<E: Scope> {
    type Of<T>;

    fn member<N: Index>(&mut self, _: &Self::Of<<E::Recs as Env>::At<N>>) {}
    fn param<N: Index>(&mut self, _: &Self::Of<<E::Params as Env>::At<N>>) {}
}

/// The code of one field. Sealed.
pub trait Field: Typed + Sized {
    /// The field in the layer of a borrowed fold.
    #[doc(hidden)]
    type Lent<'a, L: Loan<'a>>
    where
        Self: 'a;
    // These three are the field's share of the facts in `Functor`.
    #[doc(hidden)]
    type IsPlain: Bit;
    #[doc(hidden)]
    type IsPortable: Bit;
    #[doc(hidden)]
    const IS_SHARED: bool = false;
    /// `false` if it surely has no child or wrapper outside an `Rc` or `Arc`, so that `clone` does not recurse.
    #[doc(hidden)]
    const MAY_NEST: bool = true;
    /// `false` if it surely has no wrapper, so that only a child can make it deep.
    #[doc(hidden)]
    const MAY_WRAP: bool = true;
    /// `false` if there is surely no `Rec` in it.
    #[doc(hidden)]
    const LEADS_TO_CHILD: bool = true;

    /// The walk without a proof. A child or parameter needs none, nor does a simple collection of such.
    #[doc(hidden)]
    fn walk_freely<'a, P: Pass<'a>, S: Step<'a, P>>(
        _: &mut Walker<P, S>,
        _: In<'a, P, Self>,
    ) -> Out<'a, P, Self>
    where
        Self: 'a,
    {
        unreachable!("the derive has a proof for any other field")
    }
    /// Drops the field without overflow.
    #[doc(hidden)]
    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, _: &mut Stack) {
        drop(field);
    }
    /// `dispose` without recursion.
    #[doc(hidden)]
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        leftovers.later(field, |field, _| drop(field));
    }
    #[doc(hidden)]
    #[inline]
    fn dispose_lent<'a, L: Loan<'a>>(field: Self::Lent<'a, L>, _: &mut Stack)
    where
        Self: 'a,
    {
        drop(field);
    }
    /// Those of the field itself, if it is a counted pointer.
    #[doc(hidden)]
    #[inline]
    fn owners<E: Scope>(_: &Self::Stored<E>) -> Option<Owners> {
        None
    }
    #[doc(hidden)]
    fn reflect(member: usize) -> Func;
    /// `Cs` are the codes that its children have.
    #[doc(hidden)]
    fn outline<Cs: Codes>() -> Outline;
}

/// How a constant or parameter takes part in comparisons and maps.
pub trait Role: 'static {
    #[doc(hidden)]
    const IGNORED: bool = false;
    #[doc(hidden)]
    type Portable: Bit;
}

impl Role for Compared {
    type Portable = B1;
}

impl Role for Ignored {
    const IGNORED: bool = true;
    type Portable = B1;
}

impl Role for Opaque {
    type Portable = B0;
}

impl<R: Role> Role for Fixed<R> {
    const IGNORED: bool = R::IGNORED;
    type Portable = B0;
}

impl<K, R> Typed for Const<K, R> {
    type Stored<E: Scope> = K;
}

impl<K, R: Role> Field for Const<K, R> {
    type Lent<'a, L: Loan<'a>>
        = &'a K
    where
        Self: 'a;
    type IsPlain = B0;
    type IsPortable = R::Portable;
    const MAY_NEST: bool = false;
    const MAY_WRAP: bool = false;
    const LEADS_TO_CHILD: bool = false;

    fn reflect(_: usize) -> Func {
        Func::Const(core::any::type_name::<K>())
    }
    fn outline<Cs: Codes>() -> Outline {
        Outline::Constant
    }
}

impl<N: Index, R> Typed for Par<N, R> {
    type Stored<E: Scope> = <E::Params as Env>::At<N>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        E::Params::measure::<N>(field, gauge);
    }
    #[inline]
    fn at_leaf<E: Scope, V: AtLeaf<E>>(value: &V::Of<Self::Stored<E>>, work: &mut V) {
        work.param::<N>(value);
    }
}

impl<N: Index, R: Role> Field for Par<N, R> {
    type Lent<'a, L: Loan<'a>> = <L::Params as Env>::At<N>;
    type IsPlain = B1;
    type IsPortable = B1;
    const MAY_NEST: bool = false;
    const MAY_WRAP: bool = false;
    const LEADS_TO_CHILD: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_freely<'a, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        field: In<'a, P, Self>,
    ) -> Out<'a, P, Self>
    where
        Self: 'a,
    {
        walker.param::<N, R>(field)
    }
    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        E::Params::dispose::<N>(field, stack);
    }
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>) {
        E::Params::leave::<N>(field, leftovers);
    }
    fn reflect(member: usize) -> Func {
        Func::Par(member + 1, N::VALUE + 1)
    }
    fn outline<Cs: Codes>() -> Outline {
        Outline::Param(N::VALUE)
    }
}

impl<N: Index> Typed for Rec<N> {
    type Stored<E: Scope> = <E::Recs as Env>::At<N>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        E::Recs::measure::<N>(field, gauge);
    }
    #[inline]
    fn at_leaf<E: Scope, V: AtLeaf<E>>(value: &V::Of<Self::Stored<E>>, work: &mut V) {
        work.member::<N>(value);
    }
}

impl<N: Index> Field for Rec<N> {
    type Lent<'a, L: Loan<'a>> = <L::Recs as Env>::At<N>;
    type IsPlain = B1;
    type IsPortable = B1;
    const MAY_WRAP: bool = false;

    /// All recursion passes through here.
    #[inline]
    fn walk_freely<'a, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        field: In<'a, P, Self>,
    ) -> Out<'a, P, Self>
    where
        Self: 'a,
    {
        let extra = const { room_for(size_of::<In<'a, P, Self>>() + size_of::<Out<'a, P, Self>>()) };
        // In this shape, unoptimised code branches on the comparison without storing it first.
        if const { S::RECURSES && !S::ENDS_WITH_CHILD } && walker.stack.is_low(extra)
            || const { S::RECURSES && S::ENDS_WITH_CHILD } && walker.stack.is_low_below::<S>(extra)
        {
            return Stack::grow(walker, Walker::guard, extra, field, Self::walk_freely);
        }
        S::child::<N>(walker, field)
    }
    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        E::Recs::dispose::<N>(field, stack);
    }
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>) {
        E::Recs::leave::<N>(field, leftovers);
    }
    fn reflect(_: usize) -> Func {
        Func::Rec(N::VALUE + 1)
    }
    fn outline<Cs: Codes>() -> Outline {
        Outline::member::<Cs, N>()
    }
}

impl<C: Field> Typed for Data<C> {
    type Stored<E: Scope> = C::Stored<E::Data>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        C::measure::<E::Data>(field, gauge);
    }
}

impl<C: Field> Field for Data<C> {
    type Lent<'a, L: Loan<'a>>
        = L::Data<C>
    where
        Self: 'a;
    type IsPlain = C::IsPlain;
    type IsPortable = C::IsPortable;
    const IS_SHARED: bool = C::IS_SHARED;
    const MAY_NEST: bool = C::MAY_NEST;
    const MAY_WRAP: bool = C::MAY_WRAP;
    const LEADS_TO_CHILD: bool = false;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        C::dispose::<E::Data>(field, stack);
    }
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        C::leave::<E::Data>(field, leftovers);
    }
    fn reflect(member: usize) -> Func {
        C::reflect(member)
    }
    fn outline<Cs: Codes>() -> Outline {
        C::outline::<Cs>()
    }
}

impl<K: Collection, C: Field> Typed for Comp<K, C> {
    type Stored<E: Scope> = <E::Storage<K> as Collection>::Of<C::Stored<E>>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        let items = move |gauge: &mut Gauge<'v, 't>| {
            gauge.container(size_of::<C::Stored<E>>(), K::STYLE == Style::Pointer, |gauge| {
                <E::Storage<K>>::iter(field).for_each(|(_, item)| C::measure::<E>(item, gauge));
            });
        };
        if const { <E::Storage<K>>::SHARED }
            && let Some(owners) = <E::Storage<K>>::owners(field)
        {
            if gauge.passes_pointers() {
                gauge.counted(owners, || Self::pin::<E>(field), items);
            }
        } else {
            items(gauge);
        }
    }
}

impl<K: Collection, C: Field> Comp<K, C> {
    /// One more owner of a counted pointer, which lets go without overflow.
    pub(crate) fn pin<E: Scope>(field: &<Self as Typed>::Stored<E>) -> Option<impl Sized + use<K, C, E>> {
        let owner = <E::Storage<K>>::restore(<E::Storage<K>>::share::<C::Stored<E>>(field)?)?;
        Some(Guarded::new(owner, |owner| Self::dispose::<E>(owner, &mut Stack::lean(0))))
    }
}

impl<K: Collection, C: Field> Field for Comp<K, C> {
    type Lent<'a, L: Loan<'a>>
        = <K::Lent<'a> as Collection>::Of<C::Lent<'a, L>>
    where
        Self: 'a;
    type IsPlain = <K::Plain as Bit>::And<C::IsPlain>;
    type IsPortable = C::IsPortable;
    const IS_SHARED: bool = K::SHARED || C::IS_SHARED;
    const MAY_NEST: bool = !K::SHARED && C::MAY_NEST;
    const MAY_WRAP: bool = C::MAY_WRAP;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_freely<'a, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        field: In<'a, P, Self>,
    ) -> Out<'a, P, Self>
    where
        Self: 'a,
    {
        if const { matches!(K::STYLE, Style::Sequence) } {
            walk_sequence::<K, C, P, S>(walker, field, C::walk_freely)
        } else {
            walk_single::<K, C, P, S>(walker, field, C::walk_freely)
        }
    }
    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        if const { K::IS_WALKED_FREELY && !matches!(K::STYLE, Style::Sequence) } {
            if let Some(item) = <E::Storage<K>>::into_sole_item(field) {
                C::dispose::<E>(item, stack);
            }
            return;
        }
        let released = <E::Storage<K>>::release(field, |item| C::dispose::<E>(item, stack));
        if const { <E::Storage<K>>::SHARED }
            && let Err(whole) = released
        {
            <E::Storage<K>>::drop_whole::<Self, E>(whole, stack);
        }
    }
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        let open = |field: Self::Stored<E>, leftovers: &mut Leftovers<'t>| {
            if let Err(whole) = <E::Storage<K>>::release(field, |item| C::leave::<E>(item, leftovers)) {
                <E::Storage<K>>::drop_whole::<Self, E>(whole, &mut Stack::new());
            }
        };
        // Who owns it last is known only when its turn has come.
        if const { <E::Storage<K>>::SHARED } { leftovers.later(field, open) } else { open(field, leftovers) }
    }
    fn dispose_lent<'a, L: Loan<'a>>(field: Self::Lent<'a, L>, stack: &mut Stack)
    where
        Self: 'a,
    {
        <K::Lent<'a>>::into_iter(field, None).for_each(|(_, item)| C::dispose_lent::<L>(item, stack));
    }
    #[inline]
    fn owners<E: Scope>(field: &Self::Stored<E>) -> Option<Owners> {
        <E::Storage<K>>::owners(field)
    }
    fn reflect(member: usize) -> Func {
        match K::STYLE {
            Style::Pointer => C::reflect(member),
            _ => Func::Comp(K::NAME, vec![C::reflect(member)]),
        }
    }
    fn outline<Cs: Codes>() -> Outline {
        Outline::Items(K::LENGTHS, C::outline::<Cs>().into())
    }
}
