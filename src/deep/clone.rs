//! Cloning, with shared pointers shared.

use core::convert::Infallible;
use core::marker::PhantomData;

use crate::code::{Collection, Comp, Data, Own, Par, Ref, Role};
use crate::layer::HasClone;
use crate::plumbing::Index;
use crate::repr::{Family, Repr, Stored};
use crate::schemes::always;
use crate::stack::Stack;
use crate::walk::{
    AllHold, Evidence, In, Out, Pass, Reads, Recurse, Step, Supports, WalkCollection, WalkField, Walker,
    walk_items,
};

#[inline]
pub(crate) fn clone_by<B: HasClone<Ignored: HasClone>, T: Repr<Family: Supports<B>>>(value: &T) -> T {
    let mut walker = Walker::new(Share::<T::Family, B>(PhantomData), Recurse::<Stored<T::Family>>::default());
    always(walker.child::<T::Index>(value))
}

struct Share<F, B>(PhantomData<(F, B)>);

impl<'a, F: Family<Params: AllHold<B>> + 'a, B: HasClone<Ignored: HasClone>> Pass<'a> for Share<F, B> {
    type Source = Ref<Stored<F>>;
    type Target = Own<Stored<F>>;
    type Access = Reads;
    type Bound = B;
    type Error = Infallible;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a K,
        evidence: Evidence<B, K>,
    ) -> Result<K, Infallible> {
        Ok(evidence.clone_of(constant))
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(B::clone(F::Params::proof::<N>(), param))
    }
    #[inline]
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collection<K, C>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        items: In<'a, Self, Comp<K, C>>,
    ) -> Out<'a, Self, Comp<K, C>>
    where
        K: Collection + WalkCollection<B, Reads, C> + 'a,
        C: WalkField<B, Reads> + 'a,
    {
        match <F::Storage<K>>::share(items) {
            Some(shared) => Ok(shared),
            None => walk_items::<K, C, Self, _>(walker, items),
        }
    }
}
