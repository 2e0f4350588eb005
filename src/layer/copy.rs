//! The pass that copies a layer.

use core::marker::PhantomData;

use super::HasClone;
use crate::plumbing::Stack;
use crate::repr::Index;
use crate::repr::code::{Data, Own, Par, Ref, Role, Scope};
use crate::repr::walk::{AllHold, Childless, Evidence, In, Out, Pass, Reads, Step, WalkField, Walker};

/// Builds a layer in scope `To` from a borrowed one in scope `From`, cloning constants and parameters.
#[derive(Debug)]
pub struct Copy<From, To, B, E>(PhantomData<fn(From, To, B) -> E>);

impl<From, To, B, E> Default for Copy<From, To, B, E> {
    #[inline]
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<B: HasClone<Ignored: HasClone>, K> Evidence<B, K> {
    #[inline]
    pub(crate) fn clone_of(self, constant: &K) -> K {
        match self {
            Self::Compared(proof) => B::clone(proof, constant),
            Self::Ignored(proof) => B::Ignored::clone(proof, constant),
        }
    }
}

impl<'a, From, To, B: HasClone<Ignored: HasClone>, E> Pass<'a> for Copy<From, To, B, E>
where
    From: Scope<Params: AllHold<B>> + 'a,
    To: Scope<Params = From::Params> + 'a,
{
    type Source = Ref<From>;
    type Target = Own<To>;
    type Access = Reads;
    type Bound = B;
    type Error = E;
    const HEARS_EVENTS: bool = false;

    #[inline]
    fn constant<K: 'a, R: Role>(&mut self, constant: &'a K, evidence: Evidence<B, K>) -> Result<K, E> {
        Ok(evidence.clone_of(constant))
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(B::clone(From::Params::proof::<N>(), param))
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        C::walk_field(&mut walker.beside(Copy::<From::Data, To::Data, B, E>::default(), Childless), data)
    }
}
