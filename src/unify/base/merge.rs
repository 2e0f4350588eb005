//! Building one layer from two that agree.

use core::marker::PhantomData;

use super::bound::{Unifiable, UnifyFamily, name_of};
use crate::deep::clone_by;
use crate::layer::{HasClone, duplicate};
use crate::plumbing::Stack;
use crate::repr::code::{Data, Datatypes, Mismatch, Own, Par, Rec, Role};
use crate::repr::walk::{AllHold, Evidence, In, Opens, Out, Pass, Reads, Step, Twin, WalkField, Walker};
use crate::repr::{Index, Stored};

/// Takes the ignored fields from the left, and the other constants and parameters from the right if `RIGHT`.
pub(in crate::unify) struct Merge<F, const RIGHT: bool>(PhantomData<F>);

impl<F, const RIGHT: bool> Default for Merge<F, RIGHT> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<'a, F: UnifyFamily + 'a, const RIGHT: bool> Pass<'a> for Merge<F, RIGHT> {
    type Source = Twin<Stored<F>>;
    type Target = Own<Stored<F>>;
    type Access = Reads;
    type Bound = Unifiable;
    type Error = Mismatch;

    fn constant<K: 'a, R: Role>(
        &mut self,
        (left, right): (&'a K, &'a K),
        evidence: Evidence<Unifiable, K>,
    ) -> Result<K, Mismatch> {
        Ok(evidence.clone_of(if RIGHT && !R::IGNORED { right } else { left }))
    }
    fn param<N: Index, R: Role>(
        &mut self,
        (left, right): In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        let proof = <F::Params as AllHold<Unifiable>>::proof::<N>();
        Ok(Unifiable::clone(proof, if RIGHT && !R::IGNORED { right } else { left }))
    }
    fn data<C: WalkField<Unifiable, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        (left, right): In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        // Two names may differ in shape, as two paths do.
        let merged = if RIGHT { walker.enter_data::<C>((left, right)).ok() } else { None };
        Ok(merged.unwrap_or_else(|| {
            duplicate::<Stored<F>, Unifiable, C>(walker.stack, if RIGHT { right } else { left })
        }))
    }
}

/// The variable `new` with the ignored fields of `old`; just `new` if a supply gave something else.
pub(in crate::unify) fn renamed<F: UnifyFamily, N: Index>(
    old: &F::Member<N>,
    new: &F::Member<N>,
) -> F::Member<N> {
    struct Refuse;
    impl<'a, F: UnifyFamily + 'a> Step<'a, Merge<F, true>> for Refuse {
        const RECURSES: bool = false;

        fn child<N: Index>(
            _: &mut Walker<Merge<F, true>, Self>,
            _: In<'a, Merge<F, true>, Rec<N>>,
        ) -> Result<F::Member<N>, Mismatch> {
            Err(Mismatch::Constructors)
        }
    }
    let layer = name_of(new)
        .and_then(|_| <Twin<Stored<F>> as Opens<'_, Reads, F::Codes>>::open::<N>((old, new)).ok());
    let mut walker = Walker::lean::<F>(Merge::<F, true>::default(), Refuse);
    match layer.and_then(|layer| walker.unnamed::<F, N>(layer).ok()) {
        Some(layer) => Stored::<F>::in_::<N>(layer),
        None => clone_by::<Unifiable, _>(new),
    }
}
