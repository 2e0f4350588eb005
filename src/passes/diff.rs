//! The way to the first difference.

use core::fmt::Debug;
use core::marker::PhantomData;

use crate::doc::example;
use crate::path::{Path, Trail};
use crate::plumbing::{Classes, Stack, gate};
use crate::repr::code::{
    Collection, Data, Mismatch, Nothing, Nowhere, Owners, Pair, Par, Pointer, Role, Typed,
};
use crate::repr::walk::{
    AllHold, Any, Bound, Decided, Event, Evidence, Holds, In, Pass, Reads, Recurse, Show, Step, Supports,
    WalkField, Walker,
};
use crate::repr::{CodesOf, Family, Index, Repr, Stored};

/// A type whose family has only `PartialEq` and `Debug` constants and parameters, ignored fields aside.
pub trait Diff: Repr<Family: Supports<Contrasted>> {}

gate! {
    diffable<T: Repr>, "the trait bound `{T}: Diff` is not satisfied",
    where CodesOf<T>: Decided<Contrasted, Reads>
}

impl<Eligible, F: Supports<Contrasted>> Diff for Eligible
where
    (): diffable::Gate<Eligible>,
    diffable::Past<Eligible>: Repr<Family = F>,
{
}

/// The way to the first place, in pre-order, where two values differ; `None` if [`deep::eq`](crate::deep::eq) holds.
///
/// It ends at a constant that differs, at a node with another constructor, or at a container with another length
/// or other keys. Linear in the graph, and safe at any depth.
///
/// ```
#[doc = example!(hidden expr)]
/// let sum = |last| add(Expr::Num(1), add(Expr::Num(2), last));
/// assert_eq!(polytypic::diff(&sum(Expr::Num(3)), &sum(Expr::Num(3))), None);
/// assert_eq!(polytypic::diff(&sum(Expr::Num(3)), &sum(Expr::Num(4))).unwrap().to_string(), "Add.1.Add.1.Num.0");
/// ```
#[must_use]
pub fn diff<T: Diff>(left: &T, right: &T) -> Option<Path> {
    let pass =
        Contrast::<T::Family> { trail: Trail::default(), equal: Classes::default(), family: PhantomData };
    let mut walker = Walker::lean::<T::Family>(pass, Recurse::<Stored<T::Family>>::default());
    walker.child::<T::Index>((left, right)).err().map(|_| walker.pass.trail.path())
}

/// `PartialEq`, and `Debug` for the keys of maps.
#[derive(Debug)]
pub enum Contrasted {}

impl Bound for Contrasted {
    type Proof<K> = (fn(&K, &K) -> bool, Show<K>);
    type Ignored = Any;
    type Opaque = Any;

    fn try_show<K>((_, show): Self::Proof<K>) -> Option<Show<K>> {
        Some(show)
    }
}

impl<K: PartialEq + Debug> Holds<K> for Contrasted {
    const PROOF: Self::Proof<K> = (K::eq, K::fmt);
}

struct Contrast<F> {
    trail: Trail,
    equal: Classes,
    family: PhantomData<F>,
}

impl<'a, F: Family<Params: AllHold<Contrasted>> + 'a> Pass<'a> for Contrast<F> {
    type Source = Pair<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Contrasted;
    type Error = Mismatch;
    const HEARS_POINTERS: bool = false;
    const SKIPS_IGNORED: bool = true;
    const IN_KEY_ORDER: bool = true;
    const NOTICES_SHARING: bool = true;

    fn constant<K: 'a, R: Role>(
        &mut self,
        (left, right): (&'a K, &'a K),
        evidence: Evidence<Contrasted, K>,
    ) -> Result<(), Mismatch> {
        self.trail.constant(left, &evidence);
        match evidence {
            Evidence::Compared((eq, _)) if !eq(left, right) => Err(Mismatch::Constants),
            _ => Ok(()),
        }
    }
    fn param<N: Index, R: Role>(
        &mut self,
        pair: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Mismatch> {
        self.constant::<_, R>(pair, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<Contrasted, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Mismatch> {
        walker.enter_data::<C>(data)
    }
    fn event(&mut self, event: Event<'_>) {
        self.trail.hear(event);
    }
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        owners.unless_agreed(&mut self.equal)
    }
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: u64,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        owners.agree(&mut self.equal);
    }
}
