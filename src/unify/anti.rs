//! Anti-unification: the least general term that subsumes two others.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::marker::PhantomData;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::bound::{Nameable, Unifiable, UnifyFamily, name_of};
use super::matching::{Matching, match_tops};
use super::supply::{Source, only};
use super::tagged::Tagged;
use super::{Unify, VarId};
use crate::code::Datatypes;
use crate::code::{Both, Codes, Data, Functor, Mismatch, Own, Par, Ref, Role};
use crate::deep::{clone_by, eq_by};
use crate::doc::example;
use crate::layer::{HasClone, Scan};
use crate::plumbing::{Env, Index};
use crate::repr::{Family, HasVariables, NameOf, Names, Repr, Stored};
use crate::schemes::always;
use crate::stack::Stack;
use crate::walk::{AllHold, Evidence, In, Opens, Out, Pass, Reads, Step, WalkField, Walker};

/// The least general term of which both are instances. `fresh` names each new variable.
///
/// Where the terms differ, the result has a variable: the same one wherever they differ in the same
/// way. A difference inside another member of the family makes the nearest `T` around it a variable.
///
/// Linear, except that differences which vary only in constants are compared pair by pair.
///
/// ```
#[doc = example!(hidden ty)]
/// let mut names = 0..;
/// let general = polytypic::anti_unify(&fun(Int, Int), &fun(Var(7), Var(7)), || names.next().unwrap());
/// assert_eq!(general, fun(Var(0), Var(0)));
/// ```
pub fn anti_unify<T: Unify + HasVariables>(left: &T, right: &T, mut fresh: impl FnMut() -> NameOf<T>) -> T {
    anti_unify_with(left, right, only(|_| T::variable(fresh()))).expect("the supply serves the root")
}

/// [`anti_unify`] with variables for all members that a [`Supply`](crate::Supply) names, numbered from 0.
///
/// It gives `None` if the terms differ outside any such member.
pub fn anti_unify_with<T: Unify, S: Source<T::Family>>(left: &T, right: &T, supply: S) -> Option<T> {
    let step = Generalise { supply, differences: HashMap::new(), count: 0 };
    let mut walker = Walker::new(KeepLeft::<T::Family>(PhantomData), step);
    if !S::serves::<T::Index>() {
        Agree::<S>::check::<T::Family, T::Index>(walker.stack, (left, right)).ok()?;
    }
    walker.child::<T::Index>((left, right)).ok()
}

/// Compares two terms down to the children that can become variables.
struct Agree<S>(PhantomData<S>);

impl<S> Agree<S> {
    fn check<'a, F: UnifyFamily + 'a, N: Index>(
        stack: Stack,
        pair: (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Mismatch>
    where
        S: Source<F>,
    {
        match_tops::<F, N, _>(&mut Walker { pass: Matching::default(), step: Self(PhantomData), stack }, pair)
    }
}

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Step<'a, Matching<F>> for Agree<S> {
    fn child<N: Index>(
        walker: &mut Walker<Matching<F>, Self>,
        pair: (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Mismatch> {
        if S::serves::<N>() { Ok(()) } else { match_tops::<F, N, _>(walker, pair) }
    }
}

/// Builds a layer from two that agree, with the constants of the left.
struct KeepLeft<F>(PhantomData<F>);

impl<'a, F: UnifyFamily + 'a> Pass<'a> for KeepLeft<F> {
    type Source = Both<Ref<Stored<F>>, Ref<Stored<F>>>;
    type Target = Own<Stored<F>>;
    type Access = Reads;
    type Bound = Unifiable;
    type Error = Mismatch;

    fn constant<K: 'a, R: Role>(
        &mut self,
        (left, _): (&'a K, &'a K),
        evidence: Evidence<Unifiable, K>,
    ) -> Result<K, Mismatch> {
        Ok(evidence.clone_of(left))
    }
    fn param<N: Index, R: Role>(
        &mut self,
        (left, _): In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(Unifiable::clone(<F::Params as AllHold<Unifiable>>::proof::<N>(), left))
    }
    fn data<C: WalkField<Unifiable, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
}

/// Two subterms that differ, and the variable that stands for them.
struct Differences<'a, F>(PhantomData<&'a F>);

impl<'a, F: Family> Env for Differences<'a, F> {
    type At<N: Index> = (&'a F::Member<N>, &'a F::Member<N>, F::Member<N>);
}

struct Generalise<'a, F: Family, S> {
    supply: S,
    /// By the fingerprints of both sides.
    differences: HashMap<[u64; 2], Vec<Tagged<F, Differences<'a, F>>>>,
    count: u32,
}

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Step<'a, KeepLeft<F>> for Generalise<'a, F, S> {
    fn child<N: Index>(
        walker: &mut Walker<KeepLeft<F>, Self>,
        (left, right): (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<F::Member<N>, Mismatch> {
        if S::serves::<N>() && Agree::<S>::check::<F, N>(walker.stack, (left, right)).is_err() {
            return walker.step.variable::<N>(left, right).ok_or(Mismatch::Constructors);
        }
        let layer =
            <Both<Ref<Stored<F>>, Ref<Stored<F>>> as Opens<'a, Reads, F::Codes>>::open::<N>((left, right))?;
        walker.layer::<F::Codes, N>(layer).map(Stored::<F>::in_::<N>)
    }
}

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Generalise<'a, F, S> {
    fn variable<N: Index>(
        &mut self,
        left: &'a F::Member<N>,
        right: &'a F::Member<N>,
    ) -> Option<F::Member<N>> {
        let key = [left, right].map(|side| fingerprint::<F, N>(self.differences.hasher(), side));
        let alike = self.differences.entry(key).or_default();
        let is_same = |known: &&(_, _, _)| {
            eq_by::<Unifiable, _>(known.0, left) && eq_by::<Unifiable, _>(known.1, right)
        };
        if let Some((.., variable)) = alike.iter().filter_map(Tagged::get::<N>).find(is_same) {
            return Some(clone_by::<Unifiable, _>(variable));
        }
        let variable = self.supply.variable::<N>(VarId(self.count))?;
        self.count += 1;
        alike.push(Tagged::new::<N>((left, right, clone_by::<Unifiable, _>(&variable))));
        Some(variable)
    }
}

/// A hash of constructors and variables. Constants need not be `Hash`, and maps list their items
/// in any order, so constants are left out and children are summed.
fn fingerprint<F: UnifyFamily, N: Index>(hasher: &DefaultHashBuilder, term: &F::Member<N>) -> u64 {
    type Pass<F> = Scan<Stored<F>, core::convert::Infallible>;
    struct Sum<'h>(&'h DefaultHashBuilder, u64);
    impl<'a, F: UnifyFamily + 'a> Step<'a, Pass<F>> for Sum<'_> {
        fn child<N: Index>(
            walker: &mut Walker<Pass<F>, Self>,
            term: &'a F::Member<N>,
        ) -> Out<'a, Pass<F>, crate::code::Rec<N>> {
            let (layer, siblings) = (term.view(), core::mem::take(&mut walker.step.1));
            let variant = <<F::Codes as Codes>::At<N>>::variant::<Ref<Stored<F>>>(&layer);
            let name = name_of(term).map(|name| <F as Names<Nameable>>::proof::<N>().1(walker.step.0, name));
            walker.layer::<F::Codes, N>(layer)?;
            walker.step.1 = siblings.wrapping_add(walker.step.0.hash_one((variant, name, walker.step.1)));
            Ok(())
        }
    }
    let mut walker = Walker::new(Pass::<F>::default(), Sum(hasher, 0));
    always(walker.child::<N>(term));
    walker.step.1
}
