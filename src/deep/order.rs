//! The order that `#[derive(Ord)]` gives.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::mem::take;

use super::{Deep, DeepEq, Values};
use crate::doc::example;
use crate::layer::{Comparable, Equivalent, Ordered};
use crate::plumbing::{Classes, Stack, gate};
use crate::repr::code::{Collection, Data, Nothing, Nowhere, Owners, Par, Pointer, Role, Scope, Typed};
use crate::repr::walk::{
    Abreast, AllHold, Childless, Decided, Evidence, In, Pass, Reads, Recurse, Step, Supports, Unequal,
    WalkField, Walker,
};
use crate::repr::{CodesOf, Index, Repr};

/// A type whose family has only `Ord` constants and parameters, ignored fields aside.
///
/// It is a [`DeepEq`] too.
pub trait DeepOrd: DeepEq<Family: Supports<Ordered> + Supports<Equivalent>> {}

gate! {
    deep_ord<T: Repr>, "the trait bound `{T}: DeepOrd` is not satisfied",
    where CodesOf<T>: Decided<Ordered, Reads>
}

impl<Eligible, F: Supports<Ordered> + Supports<Equivalent> + Supports<Comparable>> DeepOrd for Eligible
where
    (): deep_ord::Gate<Eligible>,
    deep_ord::Past<Eligible>: Repr<Family = F>,
{
}

/// Orders two values as `#[derive(Ord)]` would, fields marked `#[polytypic(ignore)]` aside.
///
/// It is `Equal` exactly where [`eq`](super::eq) holds, and like that it is linear in the graph. A map without an
/// order of its own compares as the `BTreeMap` of its entries.
///
/// ```
#[doc = example!(hidden expr)]
/// let sum = |last| add(Expr::Num(1), Expr::Num(last));
/// assert!(polytypic::deep::cmp(&sum(2), &sum(3)).is_lt());
/// assert!(polytypic::deep::cmp(&sum(2), &Expr::Num(9)).is_gt());
/// ```
#[must_use]
pub fn cmp<T: DeepOrd>(left: &T, right: &T) -> Ordering {
    order::<T>(left, right)
}

fn order<T: Repr<Family: Supports<Ordered>>>(left: &T, right: &T) -> Ordering {
    let pass = Order::<Values<T>>::default();
    let mut walker = Walker::lean::<T::Family>(pass, Recurse::<Values<T>>::default());
    walker.child::<T::Index>(Ok((left, right))).map_or_else(|Unequal(order)| order, |()| Ordering::Equal)
}

impl<T: DeepOrd> PartialOrd for Deep<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(Ord::cmp(self, other))
    }
}

impl<T: DeepOrd> Ord for Deep<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        cmp::<T>(self, other)
    }
}

/// The pass that orders two layers in scope `E`. It has the shared nodes that were found equal.
pub(crate) struct Order<E>(Classes, PhantomData<E>);

impl<E> Default for Order<E> {
    #[inline]
    fn default() -> Self {
        Self(Classes::default(), PhantomData)
    }
}

impl<'a, E: Scope<Params: AllHold<Ordered>> + 'a> Pass<'a> for Order<E> {
    type Source = Abreast<E>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Ordered;
    type Error = Unequal;
    const HEARS_EVENTS: bool = false;
    const SKIPS_IGNORED: bool = true;
    const NOTICES_SHARING: bool = true;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        pair: Result<(&'a K, &'a K), Unequal>,
        evidence: Evidence<Ordered, K>,
    ) -> Result<(), Unequal> {
        let (left, right) = pair?;
        match evidence {
            Evidence::Compared(cmp) => Unequal::unless(cmp(left, right)),
            Evidence::Ignored(()) => Ok(()),
        }
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        pair: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Unequal> {
        self.constant::<_, R>(pair, Evidence::Compared(E::Params::proof::<N>()))
    }
    fn data<C: WalkField<Ordered, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Unequal> {
        let pass = Order::<E::Data>(take(&mut walker.pass.0), PhantomData);
        let mut inner = walker.beside(pass, Childless);
        let order = C::walk_field(&mut inner, data);
        walker.pass.0 = inner.pass.0;
        order
    }
    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<E>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        owners.unless_agreed(&mut self.0)
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: u64,
        _: Option<&K::Of<C::Stored<E>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        owners.agree(&mut self.0);
    }
}
