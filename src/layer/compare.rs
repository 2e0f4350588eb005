//! The pass that matches two layers: the core of equality, matching and unification.

use core::marker::PhantomData;

use super::{Agreed, HasEq, Remembering};
use crate::plumbing::{Classes, Stack};
use crate::repr::Index;
use crate::repr::code::{Both, Data, Mismatch, Nothing, Par, Ref, Role, Scope};
use crate::repr::walk::{AllHold, Childless, Evidence, In, Pass, Reads, Step, WalkField, Walker};

/// Walks a layer in scope `Left` beside one in scope `Right`, and fails with an `E` where constants
/// or parameters differ. Ignored fields play no part.
#[derive(Debug)]
pub struct Compare<Left, Right, B, E = Mismatch>(PhantomData<fn(Left, Right, B) -> E>);

impl<Left, Right, B, E> Default for Compare<Left, Right, B, E> {
    #[inline]
    fn default() -> Self {
        Self(PhantomData)
    }
}

#[inline]
fn require<E: From<Mismatch>>(equal: bool) -> Result<(), E> {
    if equal { Ok(()) } else { Err(Mismatch::Constants.into()) }
}

impl<'a, Left, Right, B: HasEq, E: From<Mismatch>> Pass<'a> for Compare<Left, Right, B, E>
where
    Left: Scope<Params: AllHold<B>> + 'a,
    Right: Scope<Params = Left::Params> + 'a,
{
    type Source = Both<Ref<Left>, Ref<Right>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = B;
    type Error = E;
    const HEARS_EVENTS: bool = false;
    const SKIPS_IGNORED: bool = true;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        (left, right): (&'a K, &'a K),
        evidence: Evidence<B, K>,
    ) -> Result<(), E> {
        match evidence {
            Evidence::Compared(proof) => require(B::eq(proof, left, right)),
            Evidence::Ignored(_) => Ok(()),
        }
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        (left, right): In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), E> {
        require(R::IGNORED || B::eq(Left::Params::proof::<N>(), left, right))
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), E> {
        let mut equal = Classes::default();
        let pass = Remembering::<Compare<Left::Data, Right::Data, B, E>, _>::new(Agreed::<false>(&mut equal));
        C::walk_field(&mut walker.beside(pass, Childless), data)
    }
}
