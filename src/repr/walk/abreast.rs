//! Two values of one type, side by side for as long as both last: the form in which they are ordered.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;

use frunk::HCons;

use super::source::{Entered, EntryOf};
use super::{Access, LayerAt, Opens, Raise, SeesData, Source, Within};
use crate::repr::Index;
use crate::repr::code::{
    Args, Codes, Collection, Comp, Const, Data, Datatypes, Field, FieldMap, Form, Functor, Group, Inner,
    Owners, Pair, Par, Rec, Ref, Role, Scope, StoredArgs, Wrapper,
};

/// The order of two values that are not equal.
#[derive(Clone, Copy, Debug)]
pub struct Unequal(pub Ordering);

impl Unequal {
    #[inline]
    pub fn unless(order: Ordering) -> Result<(), Self> {
        if order.is_eq() { Ok(()) } else { Err(Self(order)) }
    }
}

impl Raise<Self> for Unequal {
    #[inline]
    fn raise(self) -> Self {
        self
    }
}

/// A pair of references. Where one collection ends before the other, an error stands for the next pair.
pub(crate) struct Abreast<E>(PhantomData<E>);

impl<'a, E: Scope + 'a> Form<'a> for Abreast<E> {
    type Of<C: Field + 'a> = Result<(&'a C::Stored<E>, &'a C::Stored<E>), Unequal>;
}

type Entry<'a, Key, T> = (Option<&'a Key>, &'a T);

#[expect(clippy::type_complexity, reason = "it is an entry of the form")]
fn in_step<'a, Key: 'a, T: 'a>(
    mut left: impl Iterator<Item = Entry<'a, Key, T>>,
    mut right: impl Iterator<Item = Entry<'a, Key, T>>,
) -> impl Iterator<Item = (Option<Result<(&'a Key, &'a Key), Unequal>>, Result<(&'a T, &'a T), Unequal>)> {
    core::iter::from_fn(move || match (left.next(), right.next()) {
        (Some((left_key, left)), Some((right_key, right))) => {
            Some((left_key.zip(right_key).map(Ok), Ok((left, right))))
        }
        (None, None) => None,
        (left, right) => Some((None, Err(Unequal(left.is_some().cmp(&right.is_some()))))),
    })
}

impl<'a, E: Scope + 'a, A: Access> Source<'a, A> for Abreast<E> {
    type Mismatch = Unequal;
    type Scope = E;
    type Inside<G: Group + 'a, Arguments: Args + 'a> = Abreast<Inner<G, StoredArgs<Arguments, E>>>;
    const SORTS: bool = true;

    #[inline]
    fn items<K: Collection + 'a, C: Field + 'a>(
        pair: Self::Of<Comp<K, C>>,
        _: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = EntryOf<'a, Self, K, C>>), Unequal> {
        let (left, right) = pair?;
        let [left, right] = [left, right].map(<E::Storage<K>>::iter::<C::Stored<E>>);
        Ok((0, in_step(left, right)))
    }
    fn sorted<K: Collection + 'a, C: Field + 'a>(
        pair: Self::Of<Comp<K, C>>,
        order: &dyn Fn(&K::Key, &K::Key) -> Ordering,
    ) -> Result<Vec<EntryOf<'a, Self, K, C>>, Unequal> {
        let [left, right] = <[_; 2]>::from(pair?).map(|map| {
            let mut entries = Vec::from_iter(<E::Storage<K>>::iter::<C::Stored<E>>(map));
            entries.sort_by(|a, b| a.0.zip(b.0).map_or(Ordering::Equal, |(a, b)| order(a, b)));
            entries.into_iter()
        });
        Ok(in_step(left, right).collect())
    }
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        pair: Self::Of<Comp<W, HCons<Head, Tail>>>,
    ) -> Entered<'a, Self, A, W, Head, Tail> {
        type Inside<W, Arguments, E> = Abreast<Inner<<W as Wrapper>::Group, StoredArgs<Arguments, E>>>;
        <Inside<W, HCons<Head, Tail>, E> as Opens<'a, Within<A, W::Group, HCons<Head, Tail>>, _>>::open::<
            W::Index,
        >(pair)
    }
    #[inline]
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(
        pair: <Self::Inside<G, Arguments> as Form<'a>>::Of<Par<N, R>>,
    ) -> Self::Of<Arguments::At<N>> {
        pair
    }
    #[inline]
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(
        pair: Self::Of<Const<K, R>>,
    ) -> Self::Of<Const<K, R>> {
        pair
    }
    #[inline]
    fn owners<K: Collection + 'a, C: Field + 'a>(pair: &Self::Of<Comp<K, C>>) -> Option<Owners> {
        let [left, right] = <[_; 2]>::from((*pair).ok()?).map(<E::Storage<K>>::owners::<C::Stored<E>>);
        Some(left?.beside(right?))
    }
}

impl<E: Scope> Abreast<E> {
    /// Two layers with the same constructor, side by side.
    #[inline]
    pub(crate) fn layers<'a, C: Functor + 'a>(
        mut left: C::Value<'a, Ref<E>>,
        mut right: C::Value<'a, Ref<E>>,
    ) -> Result<C::Value<'a, Self>, Unequal>
    where
        E: 'a,
    {
        struct Present;
        impl<'a, E: Scope + 'a> FieldMap<'a, Pair<E>, Abreast<E>> for Present {
            #[inline]
            fn field<C: Field + 'a>(
                &mut self,
                pair: <Pair<E> as Form<'a>>::Of<C>,
            ) -> <Abreast<E> as Form<'a>>::Of<C> {
                Ok(pair)
            }
        }
        Unequal::unless(C::order_keys::<Ref<E>>(&mut left, &mut right))?;
        let Ok(pairs) = C::zip::<Ref<E>, Ref<E>>(left, right) else {
            unreachable!("the constructors and their keys are the same")
        };
        Ok(C::map::<Pair<E>, Self>(pairs, &mut Present))
    }
}

impl<'a, D: Datatypes + 'a, A: Access> Opens<'a, A, D::Codes> for Abreast<D> {
    #[inline]
    fn open<N: Index>(pair: Self::Of<Rec<N>>) -> Result<LayerAt<'a, D::Codes, N, Self>, Unequal> {
        type Code<D, N> = <<D as Datatypes>::Codes as Codes>::At<N>;
        let (left, right) = pair?;
        let (left, right) = (D::view::<N>(left), D::view::<N>(right));
        let [left_rank, right_rank] =
            [&left, &right].map(|layer| D::info::<N>().rank(<Code<D, N>>::variant::<Ref<D>>(layer)));
        Unequal::unless(left_rank.cmp(&right_rank))?;
        Self::layers::<Code<D, N>>(left, right)
    }
}

impl<'a, E: Scope<Data = E> + 'a> SeesData<'a> for Abreast<E> {
    fn enter_data<C: Field + 'a>(field: Self::Of<Data<C>>) -> Self::Of<C> {
        field
    }
    fn leave_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<Data<C>> {
        field
    }
}
