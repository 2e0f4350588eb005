//! Anti-unification: the least general term that subsumes two others.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::hash::Hasher;
use core::marker::PhantomData;
use core::mem::{replace, take};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::pattern::{MatchingOnce, are_same};
use crate::deep::clone_by;
use crate::deep::hash::Feed;
use crate::doc::example;
use crate::layer::tagged::Tagged;
use crate::layer::{Agreed, Memory, Remembering};
use crate::plumbing::{Classes, Digest, Place, Seen, Stack, always};
use crate::repr::code::{Codes, Collection, Datatypes, Mismatch, Owners, Typed};
use crate::repr::walk::{Opens, Reads, Step, Twin, Walker};
use crate::repr::{Env, Family, HasVariables, Index, NameOf, Names, Repr, Stored};
use crate::unify::base::bound::{Nameable, Unifiable, UnifyFamily, name_of};
use crate::unify::base::merge::Merge;
use crate::unify::base::shelf::{Shelf, Slot};
use crate::unify::base::supply::{Source, only};
use crate::unify::base::{Unify, VarId};

/// The least general term of which both are instances. `fresh` names each new variable.
///
/// Where the terms differ, the result has a variable: the same one wherever they differ in the same
/// way. A difference inside another member of the family makes the nearest `T` around it a variable.
///
/// Ignored fields come from the left. Linear in the graphs and in the result, which shares as they do,
/// except that differences which vary only in constants are compared pair by pair.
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
    let (differences, agreed, equal, digests, hasher) = Default::default();
    let step = Generalise { supply, differences, count: 0, agreed, equal, digests, hasher };
    let pass = Pass::<T::Family>::new(Results { shelf: Shelf::default(), keeps_members: false });
    let mut walker = Walker::lean::<T::Family>(pass, step);
    if !S::serves::<T::Index>() && !walker.step.agree::<T::Index>(walker.stack, (left, right)) {
        return None;
    }
    walker.child::<T::Index>((left, right)).ok()
}

type Pair<'a, F, N> = (&'a <F as Family>::Member<N>, &'a <F as Family>::Member<N>);

/// Compares two terms down to the children that can become variables.
struct Agree<S>(PhantomData<S>);

impl<'a, 'c, F: UnifyFamily + 'a, S: Source<F>> Step<'a, MatchingOnce<'c, F>> for Agree<S> {
    fn child<N: Index>(
        walker: &mut Walker<MatchingOnce<'c, F>, Self>,
        pair: Pair<'a, F, N>,
    ) -> Result<(), Mismatch> {
        if S::serves::<N>() { Ok(()) } else { walker.pairs::<F, N>(pair) }
    }
}

type Pass<F> = Remembering<Merge<F, false>, Results<F>>;

/// What was built for pairs of pointers, of which one at least is shared.
struct Results<F: Family> {
    shelf: Shelf<F>,
    /// Whether the walk is just behind such a pair that the shelf cannot keep.
    keeps_members: bool,
}

impl<'a, F: UnifyFamily + 'a> Memory<'a, Merge<F, false>> for Results<F> {
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        known: &mut Slot<C, F>,
    ) -> Option<u64> {
        let outer = self.keeps_members;
        let inner = if owners.are_several() { !self.shelf.exchange::<C>(owners.place, known) } else { outer };
        known.is_none().then(|| replace(&mut self.keeps_members, inner).into())
    }

    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        outer: u64,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        built: &mut Slot<C, F>,
    ) {
        let mut built = built.take();
        if owners.are_several() {
            self.shelf.exchange::<C>(owners.place, &mut built);
        }
        self.keeps_members = outer != 0;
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
    // What is known of the shared pointers so far.
    agreed: Classes,
    equal: Classes,
    digests: Seen<u64>,
    /// For the names of variables.
    hasher: DefaultHashBuilder,
}

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Step<'a, Pass<F>> for Generalise<'a, F, S> {
    fn child<N: Index>(
        walker: &mut Walker<Pass<F>, Self>,
        pair: Pair<'a, F, N>,
    ) -> Result<F::Member<N>, Mismatch> {
        if const { F::Codes::SHARES } && replace(&mut walker.pass.memory.keeps_members, false) {
            let place = Place::of(pair.0, N::VALUE).beside(Place::of(pair.1, N::VALUE));
            let value = match walker.pass.memory.shelf.member::<N>(place) {
                Some(known) => Ok(known),
                None => Self::child::<N>(walker, pair)
                    .inspect(|value| walker.pass.memory.shelf.keep_member::<N>(place, value)),
            };
            walker.pass.memory.keeps_members = true;
            return value;
        }
        if S::serves::<N>() && !walker.step.agree::<N>(walker.stack, pair) {
            return walker.step.variable::<N>(walker.stack, pair).ok_or(Mismatch::Constructors);
        }
        let layer = <Twin<Stored<F>> as Opens<'a, Reads, F::Codes>>::open::<N>(pair)?;
        walker.unnamed::<F, N>(layer).map(Stored::<F>::in_::<N>)
    }
}

impl<'a, F: UnifyFamily + 'a, S: Source<F>> Generalise<'a, F, S> {
    fn agree<N: Index>(&mut self, stack: Stack, pair: Pair<'a, F, N>) -> bool {
        let pass = MatchingOnce::<F>::new(Agreed(&mut self.agreed));
        Walker { pass, step: Agree::<S>(PhantomData), stack }.pairs::<F, N>(pair).is_ok()
    }

    fn variable<N: Index>(&mut self, stack: Stack, (left, right): Pair<'a, F, N>) -> Option<F::Member<N>> {
        // Each pointer on the way here has been through `agree`.
        let may_recur = F::Codes::SHARES && self.agreed.was_asked();
        let key = [left, right].map(|side| self.fingerprint::<N>(stack, side, may_recur));
        let alike = self.differences.entry(key).or_default();
        let mut same = |known, side| are_same::<F, N>(known, side, &mut self.equal, may_recur);
        let known = alike
            .iter()
            .filter_map(Tagged::get::<N>)
            .find(|known| same(known.0, left) && same(known.1, right));
        if let Some((.., variable)) = known {
            return Some(clone_by::<Unifiable, _>(variable));
        }
        let variable = self.supply.variable::<N>(VarId(self.count))?;
        self.count += 1;
        alike.push(Tagged::new::<N>((left, right, clone_by::<Unifiable, _>(&variable))));
        Some(variable)
    }

    /// A hash of constructors, variables and hashed keys. Other constants need not be `Hash`.
    fn fingerprint<N: Index>(&mut self, stack: Stack, term: &'a F::Member<N>, may_recur: bool) -> u64 {
        let place = may_recur.then(|| Place::of(term, N::VALUE));
        if let Some(&known) = place.and_then(|place| self.digests.get(place)) {
            return known;
        }
        let mut digest = Digest::default();
        let pass = Feed::<Stored<F>, Unifiable>::new(&mut digest, take(&mut self.digests));
        let mut walker = Walker { pass, step: WithNames(&self.hasher), stack };
        always(walker.child::<N>(term));
        self.digests = walker.pass.0.digests;
        let digest = digest.finish();
        if let Some(place) = place {
            self.digests.insert(place, digest);
        }
        digest
    }
}

struct WithNames<'h>(&'h DefaultHashBuilder);

impl<'a, 'h, F: UnifyFamily + 'a> Step<'a, Feed<'h, Stored<F>, Unifiable>> for WithNames<'_> {
    fn child<N: Index>(
        walker: &mut Walker<Feed<'h, Stored<F>, Unifiable>, Self>,
        term: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        if let Some(name) = name_of(term) {
            walker.pass.0.hasher().write_u64(<F as Names<Nameable>>::proof::<N>().1(walker.step.0, name));
        }
        walker.named_node::<F, N>(Repr::__layer(term)).map(drop)
    }
}
