//! Generic datatypes as containers: the `List` in `Rose`, tuples, `Result`.
//!
//! A traversal passes through a wrapper by walking the wrapper's own code. Where that has `Par<N>`,
//! it goes on with argument `N` of the `Comp`.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use frunk::{HCons, HNil};
use typenum::B1;

use super::{
    Codes, Collection, Comp, Const, Datatypes, Field, Functor, Gauge, Leftovers, Lending, LentArgs, Loan,
    Mut, Naming, Outline, Own, Ref, Scope, Typed, dispose_member,
};
use crate::plumbing::{Func, Stack, TypeInfo};
use crate::repr::{Bit, Env, Index, Instance};

type Code<G, N> = <<G as Group>::Codes as Codes>::At<N>;

/// A family of generic types, for all parameters at once.
#[doc(hidden)]
pub trait Group: Sized {
    type Codes: Codes;
    type Of<N: Index, P: Env>: Instance<Self, Code<Self, N>, P>;
    type Naming<N: Index>: Naming<Functor = Code<Self, N>>;

    fn info<N: Index>() -> &'static TypeInfo;
}

/// A type constructor, with `Hole` for each parameter, that is a member of a [`Group`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot carry the recursion of another type",
    note = "it must derive `Repr`, have no `Drop` and no bounds on its type parameters, \
            and use them only where polytypic can reach them"
)]
#[doc(hidden)]
pub trait Wrapper {
    type Group: Group;
    type Index: Index;
}

/// The scope inside the group `G` when its parameters are `P`.
#[derive(Debug)]
pub struct Inner<G, P>(PhantomData<(G, P)>);

impl<G: Group, P: Env> Scope for Inner<G, P> {
    type Params = P;
    type Recs = Instances<G, P>;
    type Storage<K: Collection> = K;
    type Data = Self;
}

/// The members of `G` with parameters `P`.
#[derive(Debug)]
pub struct Instances<G, P>(PhantomData<(G, P)>);

impl<G: Group, P: Env> Env for Instances<G, P> {
    type At<N: Index> = G::Of<N, P>;

    #[inline]
    fn dispose<N: Index>(value: Self::At<N>, stack: &mut Stack) {
        dispose_member::<Inner<G, P>, N>(stack, value);
    }
    fn leave<'t, N: Index>(value: Self::At<N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        leftovers.member::<Inner<G, P>, N>(value);
    }
    fn measure<'v, 't: 'v, N: Index>(value: &'v Self::At<N>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        gauge.member::<Inner<G, P>, N>(value);
    }
}

impl<G: Group, P: Env> Datatypes for Inner<G, P> {
    type Codes = G::Codes;

    #[inline]
    fn info<N: Index>() -> &'static TypeInfo {
        G::info::<N>()
    }
    #[inline]
    fn view<'a, N: Index>(value: &'a G::Of<N, P>) -> <Code<G, N> as Functor>::Value<'a, Ref<Self>>
    where
        Self: 'a,
    {
        value.view()
    }
    #[inline]
    fn view_mut<'a, N: Index>(value: &'a mut G::Of<N, P>) -> <Code<G, N> as Functor>::Value<'a, Mut<Self>>
    where
        Self: 'a,
    {
        value.view_mut()
    }
    #[inline]
    fn out<'a, N: Index>(value: G::Of<N, P>) -> <Code<G, N> as Functor>::Value<'a, Own<Self>>
    where
        Self: 'a,
    {
        value.out()
    }
    #[inline]
    fn in_<'a, N: Index>(parts: <Code<G, N> as Functor>::Value<'a, Own<Self>>) -> G::Of<N, P>
    where
        Self: 'a,
    {
        <G::Of<N, P>>::in_(parts)
    }
}

/// An `HList` of field codes: the arguments of a wrapper.
#[doc(hidden)]
pub trait Args {
    type At<N: Index>: Field;
    type Plain: Bit;
    type Portable: Bit;
    const SHARES: bool;

    fn reflect(member: usize, args: &mut Vec<Func>);
    fn outline<Cs: Codes>(args: &mut Vec<Outline>);
}

impl Args for HNil {
    type At<N: Index> = Const<Infallible>;
    type Plain = B1;
    type Portable = B1;
    const SHARES: bool = false;

    fn reflect(_: usize, _: &mut Vec<Func>) {}
    fn outline<Cs: Codes>(_: &mut Vec<Outline>) {}
}

impl<Head: Field, Tail: Args> Args for HCons<Head, Tail> {
    type At<N: Index> = <N::IsZero as Bit>::IfField<Head, Tail::At<N::Pred>>;
    type Plain = <Head::IsPlain as Bit>::And<Tail::Plain>;
    type Portable = <Head::IsPortable as Bit>::And<Tail::Portable>;
    const SHARES: bool = Head::IS_SHARED || Tail::SHARES;

    fn reflect(member: usize, args: &mut Vec<Func>) {
        args.push(Head::reflect(member));
        Tail::reflect(member, args);
    }
    fn outline<Cs: Codes>(args: &mut Vec<Outline>) {
        args.push(Head::outline::<Cs>());
        Tail::outline::<Cs>(args);
    }
}

/// The types of the arguments `A` in scope `E`.
#[derive(Debug)]
pub struct StoredArgs<A, E>(PhantomData<(A, E)>);

impl<A: Args, E: Scope> Env for StoredArgs<A, E> {
    type At<N: Index> = <A::At<N> as Typed>::Stored<E>;

    #[inline]
    fn dispose<N: Index>(value: Self::At<N>, stack: &mut Stack) {
        <A::At<N>>::dispose::<E>(value, stack);
    }
    fn leave<'t, N: Index>(value: Self::At<N>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        <A::At<N>>::leave::<E>(value, leftovers);
    }
    fn measure<'v, 't: 'v, N: Index>(value: &'v Self::At<N>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        <A::At<N>>::measure::<E>(value, gauge);
    }
}

type CodesOf<W> = <<W as Wrapper>::Group as Group>::Codes;
type Members<W, A, E> = Instances<<W as Wrapper>::Group, StoredArgs<A, E>>;

impl<W: Wrapper, Head: Field, Tail: Args> Typed for Comp<W, HCons<Head, Tail>> {
    type Stored<E: Scope> = <W::Group as Group>::Of<W::Index, StoredArgs<HCons<Head, Tail>, E>>;

    fn measure<'v, 't: 'v, E: Scope + 't>(field: &'v Self::Stored<E>, gauge: &mut Gauge<'v, 't>)
    where
        Self: 't,
    {
        Members::<W, HCons<Head, Tail>, E>::measure::<W::Index>(field, gauge);
    }
}

impl<W: Wrapper, Head: Field, Tail: Args> Field for Comp<W, HCons<Head, Tail>> {
    type Lent<'a, L: Loan<'a>>
        = <<CodesOf<W> as Codes>::Plain as Lending>::Whole<
        'a,
        W::Group,
        W::Index,
        LentArgs<'a, HCons<Head, Tail>, L>,
    >
    where
        Self: 'a;
    type IsPlain = <<CodesOf<W> as Codes>::Plain as Bit>::And<<HCons<Head, Tail> as Args>::Plain>;
    type IsPortable = <HCons<Head, Tail> as Args>::Portable;
    const IS_SHARED: bool = CodesOf::<W>::SHARES || <HCons<Head, Tail> as Args>::SHARES;

    #[inline]
    fn dispose<E: Scope>(field: Self::Stored<E>, stack: &mut Stack) {
        Members::<W, HCons<Head, Tail>, E>::dispose::<W::Index>(field, stack);
    }
    fn leave<'t, E: Scope + 't>(field: Self::Stored<E>, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        Members::<W, HCons<Head, Tail>, E>::leave::<W::Index>(field, leftovers);
    }
    fn dispose_lent<'a, L: Loan<'a>>(field: Self::Lent<'a, L>, stack: &mut Stack)
    where
        Self: 'a,
    {
        <CodesOf<W> as Codes>::Plain::dispose::<W::Group, W::Index, LentArgs<'a, HCons<Head, Tail>, L>>(
            field, stack,
        );
    }
    fn reflect(member: usize) -> Func {
        let mut args = Vec::new();
        <HCons<Head, Tail> as Args>::reflect(member, &mut args);
        match W::Group::info::<W::Index>().name() {
            "" => Func::Prod(args),
            name => Func::Comp(name, args),
        }
    }
    fn outline<Cs: Codes>() -> Outline {
        let mut args = Vec::new();
        <HCons<Head, Tail> as Args>::outline::<Cs>(&mut args);
        Outline::Wrapper(Outline::member::<CodesOf<W>, W::Index>().into(), args)
    }
}
