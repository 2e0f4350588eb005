//! The codes of single fields, and the types that they stand for.

use alloc::vec;

use typenum::{B0, B1};

use super::{
    Codes, Collection, Comp, Compared, Const, Data, Fixed, Gauge, Ignored, Opaque, Outline, Par, Rec, Style,
};
use crate::plumbing::{Bit, Env, Index};
use crate::reflect::Func;
use crate::stack::Stack;

/// What stands at the leaves of a code, in a layer that owns its fields.
#[doc(hidden)]
pub trait Scope {
    type Params: Env;
    type Recs: Env;
    /// What holds the items of a `K`: `K` itself in a value, and no pointer in a layer of results.
    type Storage<K: Collection>: Collection<Key = K::Key>;
    /// The scope inside [`Data`].
    type Data: Scope<Params = Self::Params, Data = Self::Data>;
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

    /// Drops the field without overflow.
    #[doc(hidden)]
    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, _: &mut Stack) {
        drop(field);
    }
    #[doc(hidden)]
    #[inline]
    fn dispose_lent<'a, L: Loan<'a>>(field: Self::Lent<'a, L>, _: &mut Stack)
    where
        Self: 'a,
    {
        drop(field);
    }
    /// How many nested steps the compiler's own drop of the field would take.
    #[doc(hidden)]
    fn height<E: Scope>(_: &Self::Stored<E>, _: &mut Gauge) -> usize {
        0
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

    fn reflect(_: usize) -> Func {
        Func::Const(core::any::type_name::<K>())
    }
    fn outline<Cs: Codes>() -> Outline {
        Outline::Constant
    }
}

impl<N: Index, R> Typed for Par<N, R> {
    type Stored<E: Scope> = <E::Params as Env>::At<N>;
}

impl<N: Index, R: Role> Field for Par<N, R> {
    type Lent<'a, L: Loan<'a>> = <L::Params as Env>::At<N>;
    type IsPlain = B1;
    type IsPortable = B1;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        E::Params::dispose::<N>(field, stack);
    }
    fn height<E: Scope>(field: &Self::Stored<E>, gauge: &mut Gauge) -> usize {
        E::Params::height::<N>(field, gauge)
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
}

impl<N: Index> Field for Rec<N> {
    type Lent<'a, L: Loan<'a>> = <L::Recs as Env>::At<N>;
    type IsPlain = B1;
    type IsPortable = B1;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        E::Recs::dispose::<N>(field, stack);
    }
    fn height<E: Scope>(field: &Self::Stored<E>, gauge: &mut Gauge) -> usize {
        E::Recs::height::<N>(field, gauge)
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
}

impl<C: Field> Field for Data<C> {
    type Lent<'a, L: Loan<'a>>
        = L::Data<C>
    where
        Self: 'a;
    type IsPlain = C::IsPlain;
    type IsPortable = C::IsPortable;
    const IS_SHARED: bool = C::IS_SHARED;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        C::dispose::<E::Data>(field, stack);
    }
    fn height<E: Scope>(field: &Self::Stored<E>, gauge: &mut Gauge) -> usize {
        C::height::<E::Data>(field, gauge)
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
}

impl<K: Collection, C: Field> Field for Comp<K, C> {
    type Lent<'a, L: Loan<'a>>
        = <K::Lent<'a> as Collection>::Of<C::Lent<'a, L>>
    where
        Self: 'a;
    type IsPlain = <K::Plain as Bit>::And<C::IsPlain>;
    type IsPortable = C::IsPortable;
    const IS_SHARED: bool = K::SHARED || C::IS_SHARED;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        if let Err(whole) = <E::Storage<K>>::release(field, |item| C::dispose::<E>(item, stack)) {
            Gauge::drop_measured(whole, Self::height::<E>);
        }
    }
    fn dispose_lent<'a, L: Loan<'a>>(field: Self::Lent<'a, L>, stack: &mut Stack)
    where
        Self: 'a,
    {
        <K::Lent<'a>>::into_iter(field, None).for_each(|(_, item)| C::dispose_lent::<L>(item, stack));
    }
    fn height<E: Scope>(field: &Self::Stored<E>, gauge: &mut Gauge) -> usize {
        if <E::Storage<K>>::owners(field).is_some_and(|(address, count)| !gauge.is_last_owner(address, count))
        {
            return 1;
        }
        1 + <E::Storage<K>>::iter(field).map(|(_, item)| C::height::<E>(item, gauge)).max().unwrap_or(0)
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
