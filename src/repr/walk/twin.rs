//! Two values of one type, side by side, where the left has its way in all that is ignored.

use core::marker::PhantomData;

use frunk::HCons;

use super::source::{Entered, EntryOf, Items};
use super::{Fits, LayerAt, Opens, SeesData, Source, Split, Within};
use crate::repr::Index;
use crate::repr::code::{
    Args, Codes, Collection, Comp, Const, Data, Datatypes, Field, FieldMap, Form, Functor, Group, Inner,
    Mismatch, Owners, Pair, Par, Rec, Role, Scope, StoredArgs, Wrapper,
};

/// As `Both<Ref<E>, Ref<E>>`, but an ignored parameter of a wrapper is the left one twice. So a
/// walk can build from two values that differ there in shape.
pub(crate) struct Twin<E>(PhantomData<E>);

impl<'a, E: Scope + 'a> Form<'a> for Twin<E> {
    type Of<C: Field + 'a> = (&'a C::Stored<E>, &'a C::Stored<E>);
}

impl<'a, E: Scope + 'a, A: Split<Left: Fits<E>, Right: Fits<E>>> Source<'a, A> for Twin<E> {
    type Mismatch = Mismatch;
    type Scope = E;
    type Inside<G: Group + 'a, Arguments: Args + 'a> = Twin<Inner<G, StoredArgs<Arguments, E>>>;

    fn items<K: Collection + 'a, C: Field + 'a>(
        items: Self::Of<Comp<K, C>>,
        permit: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Mismatch> {
        <Pair<E> as Source<'a, A>>::items::<K, C>(items, permit)
    }
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        wrapper: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail> {
        type Inside<W, Arguments, E> = Twin<Inner<<W as Wrapper>::Group, StoredArgs<Arguments, E>>>;
        <Inside<W, HCons<Head, Tail>, E> as Opens<'a, Within<A, W::Group, HCons<Head, Tail>>, _>>::open::<
            W::Index,
        >(wrapper)
    }
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        (left, right): <Self::Inside<G, Arguments> as Form<'a>>::Of<Par<N, R>>,
    ) -> Self::Of<Arguments::At<N>> {
        (left, if R::IGNORED { left } else { right })
    }
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(
        constant: Self::Of<Const<K, R>>,
    ) -> Self::Of<Const<K, R>> {
        constant
    }
    fn peek<'x, K: Collection + 'a, C: Field + 'a>(
        (left, _): &'x Self::Of<Comp<K, C>>,
    ) -> Option<&'x Items<K, C, E>> {
        Some(left)
    }
    fn owners<K: Collection + 'a, C: Field + 'a>(items: &Self::Of<Comp<K, C>>) -> Option<Owners> {
        <Pair<E> as Source<'a, A>>::owners::<K, C>(items)
    }
}

impl<'a, D: Datatypes + 'a, A: Split<Left: Fits<D>, Right: Fits<D>>> Opens<'a, A, D::Codes> for Twin<D> {
    fn open<N: Index>(pair: Self::Of<Rec<N>>) -> Result<LayerAt<'a, D::Codes, N, Self>, Mismatch> {
        struct Same;
        impl<'a, E: Scope + 'a> FieldMap<'a, Pair<E>, Twin<E>> for Same {
            fn field<C: Field + 'a>(
                &mut self,
                pair: <Pair<E> as Form<'a>>::Of<C>,
            ) -> <Twin<E> as Form<'a>>::Of<C> {
                pair
            }
        }
        let layer = <Pair<D> as Opens<'a, A, D::Codes>>::open::<N>(pair)?;
        Ok(<<D::Codes as Codes>::At<N>>::map::<Pair<D>, Self>(layer, &mut Same))
    }
}

impl<'a, E: Scope<Data = E> + 'a> SeesData<'a> for Twin<E> {
    fn enter_data<C: Field + 'a>(field: Self::Of<Data<C>>) -> Self::Of<C> {
        field
    }
    fn leave_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<Data<C>> {
        field
    }
}
