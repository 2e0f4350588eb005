//! `zip` and `unzip`.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::pointwise::{Pairs, Unpairs};
use crate::doc::example;
use crate::layer::{Cloneable, Comparable};
use crate::path::{Path, Segment, Trail};
use crate::plumbing::{Stack, always, gate};
use crate::repr::code::{Both, Codes, Data, Datatypes, Functor, Mismatch, Own, Par, Role};
use crate::repr::walk::{
    Decided, Event, Evidence, In, Moves, Opens, Out, Pass, Recurse, Step, WalkAll, WalkField, Walker,
};
use crate::repr::{CodesOf, Env, Family, Index, Rebind, Repr, Stored};

/// A type that can be zipped with `Other`, the same type with other parameters.
///
/// It must be [`Movable`](crate::Movable), and its constants `PartialEq`.
pub trait Zip<Other = Self>: Repr {
    /// The type with a pair for each parameter.
    type Output: Repr;

    #[doc(hidden)]
    fn zip_with(self, other: Other) -> Result<Self::Output, ZipError>;
}

/// A type with a pair for each parameter. It must be [`Movable`](crate::Movable), and its constants `Clone`.
pub trait Unzip: Repr {
    /// The type with the first halves.
    type Left: Repr;
    /// The type with the second halves.
    type Right: Repr;

    #[doc(hidden)]
    fn halves(self) -> (Self::Left, Self::Right);
}

/// `zip` and `unzip`, for all parameters at once. Both are linear, and safe at any depth.
pub trait Zipping: Repr {
    /// Pairs the parameters of two values of the same shape.
    ///
    /// Constants must be equal, and maps must have the same keys. Of an ignored constant, the left is kept.
    ///
    /// # Errors
    ///
    /// At the first place, in pre-order, where the shapes differ. Both values are dropped.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert_eq!(pair(1, 2).zip(pair('a', 'b')), Ok(pair((1, 'a'), (2, 'b'))));
    /// assert!(pair(1, 2).zip(Tree::Leaf('a')).is_err());
    /// ```
    #[inline]
    fn zip<Other>(self, other: Other) -> Result<<Self as Zip<Other>>::Output, ZipError>
    where
        Self: Zip<Other>,
    {
        self.zip_with(other)
    }

    /// The inverse of [`zip`](Self::zip). Constants are cloned.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// assert_eq!(pair((1, 'a'), (2, 'b')).unzip(), (pair(1, 2), pair('a', 'b')));
    /// ```
    #[inline]
    fn unzip(self) -> (Self::Left, Self::Right)
    where
        Self: Unzip,
    {
        self.halves()
    }
}

impl<T: Repr> Zipping for T {}

/// Two values have different shapes.
#[derive(Clone, Debug, Eq)]
pub struct ZipError {
    mismatch: Mismatch,
    path: Vec<&'static str>,
    location: Path,
}

impl ZipError {
    /// How the shapes differ.
    #[must_use]
    pub fn mismatch(&self) -> Mismatch {
        self.mismatch
    }

    /// The constructors that both values have above the difference, outermost first.
    #[must_use]
    pub fn path(&self) -> &[&'static str] {
        &self.path
    }

    /// The way to the node or field that differs. The entries of a map go by position, as `zip` cannot show keys.
    ///
    /// It plays no part in comparing errors.
    #[must_use]
    pub fn location(&self) -> &Path {
        &self.location
    }
}

impl PartialEq for ZipError {
    fn eq(&self, other: &Self) -> bool {
        (self.mismatch, &self.path) == (other.mismatch, &other.path)
    }
}

impl Hash for ZipError {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.mismatch, &self.path).hash(hasher);
    }
}

impl fmt::Display for ZipError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.last() {
            None => write!(f, "cannot zip: {} at the root", self.mismatch),
            Some(parent) => {
                write!(f, "cannot zip: {} in a `{parent}` at depth {}", self.mismatch, self.path.len() - 1)
            }
        }
    }
}

impl core::error::Error for ZipError {}

type MovesBoth<F, G> = (Moves<Stored<F>>, Moves<Stored<G>>);

gate! {
    zip<T: Repr, Other>, "the trait bound `{T}: Zip<{Other}>` is not satisfied",
    where CodesOf<T>: Decided<Comparable, MovesBoth<T::Family, Other::Family>>, Other: Repr
}

impl<Eligible, Other, Params, N: Index, Paired, Output, F, G, H> Zip<Other> for Eligible
where
    (): zip::Gate<Eligible, Other>,
    zip::Past<Eligible, Other>:
        Repr<Family = F, Params = Params, Index = N> + Rebind<Paired, Output = Output>,
    Params: Env + Pairs<Other::Params, Paired = Paired>,
    Other: Repr<Family = G, Index = N>,
    Output: Repr<Family = H, Index = N>,
    F: Family<Params = Params, Member<N> = Eligible, Codes: WalkAll<Comparable, MovesBoth<F, G>>>,
    G: Family<Params = Other::Params, Member<N> = Other, Codes = F::Codes>,
    H: Family<Params = Paired, Member<N> = Output, Codes = F::Codes>,
{
    type Output = Output;

    #[inline]
    fn zip_with(self, other: Other) -> Result<Output, ZipError> {
        let pass = Pair::<F, G, H> { ignoring: 0, trail: Trail::default(), families: PhantomData };
        let mut walker = Walker::new(pass, Trace::default());
        walker.child::<N>((self, other)).map_err(|mismatch| {
            let Trace { constructors: mut path, segments } = walker.step;
            path.reverse();
            ZipError { mismatch, path, location: segments.into_iter().rev().collect() }
        })
    }
}

/// Pairs the layers of families `F` and `G` into one of `H`.
struct Pair<F, G, H> {
    /// How many ignored parameters of wrappers the walk is inside.
    ignoring: u32,
    trail: Trail,
    families: PhantomData<fn(F, G) -> H>,
}

impl<'a, F, G: Family + 'a, H: Family + 'a> Pass<'a> for Pair<F, G, H>
where
    F: Family<Params: Pairs<G::Params, Paired = H::Params>> + 'a,
{
    type Source = Both<Own<Stored<F>>, Own<Stored<G>>>;
    type Target = Own<Stored<H>>;
    type Access = MovesBoth<F, G>;
    type Bound = Comparable;
    type Error = Mismatch;
    const HEARS_POINTERS: bool = false;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        (left, right): (K, K),
        evidence: Evidence<Comparable, K>,
    ) -> Result<K, Mismatch> {
        match evidence {
            Evidence::Compared(eq) if !eq(&left, &right) && self.ignoring == 0 => Err(Mismatch::Constants),
            _ => Ok(left),
        }
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        (left, right): In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(F::Params::pair::<N>(left, right))
    }
    #[inline]
    fn data<C: WalkField<Comparable, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>) {
        event.count_ignoring(&mut self.ignoring);
        self.trail.hear(event);
    }
}

/// Recurses, and notes what a mismatch passes on its way up.
#[derive(Default)]
struct Trace {
    constructors: Vec<&'static str>,
    segments: Vec<Segment>,
}

impl<'a, F, G, H> Step<'a, Pair<F, G, H>> for Trace
where
    F: Family<Params: Pairs<G::Params, Paired = H::Params>, Codes: WalkAll<Comparable, MovesBoth<F, G>>> + 'a,
    G: Family<Codes = F::Codes> + 'a,
    H: Family<Codes = F::Codes> + 'a,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(
        walker: &mut Walker<Pair<F, G, H>, Self>,
        nodes: (F::Member<N>, G::Member<N>),
    ) -> Result<H::Member<N>, Mismatch> {
        type Source<F, G> = Both<Own<Stored<F>>, Own<Stored<G>>>;
        let layer = <Source<F, G> as Opens<'a, MovesBoth<F, G>, F::Codes>>::open::<N>(nodes)?;
        let variant = <<F::Codes as Codes>::At<N>>::variant::<Source<F, G>>(&layer);
        let node = walker.pass.trail.begin_aside();
        let zipped = walker.unnamed::<F, N>(layer).map(Stored::<H>::in_::<N>);
        if zipped.is_ok() {
            walker.pass.trail.end_aside(node);
        } else {
            let info = <F::Member<N>>::INFO;
            walker.step.constructors.push(info.variant(variant).name());
            walker.pass.trail.unwind(node, info, variant, &mut walker.step.segments);
        }
        zipped
    }
}

gate! {
    unzip<T: Repr>, "the trait bound `{T}: Unzip` is not satisfied",
    where CodesOf<T>: Decided<Cloneable, Moves<Stored<T::Family>>>
}

impl<Eligible, Params, N: Index, Left, Right, F, G, H> Unzip for Eligible
where
    (): unzip::Gate<Eligible>,
    unzip::Past<Eligible>: Repr<Family = F, Params = Params, Index = N>
        + Rebind<Params::Left, Output = Left>
        + Rebind<Params::Right, Output = Right>,
    Params: Unpairs,
    Left: Repr<Family = G>,
    Right: Repr<Family = H>,
    F: Family<Params = Params, Member<N> = Eligible, Codes: WalkAll<Cloneable, Moves<Stored<F>>>>,
    G: Family<Params = Params::Left, Member<N> = Left, Codes = F::Codes>,
    H: Family<Params = Params::Right, Member<N> = Right, Codes = F::Codes>,
{
    type Left = Left;
    type Right = Right;

    fn halves(self) -> (Left, Right) {
        let mut walker = Walker::new(Unpair::<F, G, H>(PhantomData), Recurse::<Stored<F>>::default());
        always(walker.child::<N>(self))
    }
}

/// Splits a layer of family `F` into one of `G` and one of `H`.
struct Unpair<F, G, H>(PhantomData<fn(F) -> (G, H)>);

impl<'a, F, G: Family + 'a, H: Family + 'a> Pass<'a> for Unpair<F, G, H>
where
    F: Family<Params: Unpairs<Left = G::Params, Right = H::Params>> + 'a,
{
    type Source = Own<Stored<F>>;
    type Target = Both<Own<Stored<G>>, Own<Stored<H>>>;
    type Access = Moves<Stored<F>>;
    type Bound = Cloneable;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: K,
        evidence: Evidence<Cloneable, K>,
    ) -> Result<(K, K), Infallible> {
        Ok((evidence.clone_of(&constant), constant))
    }
    fn param<N: Index, R: Role>(
        &mut self,
        pair: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        Ok(F::Params::unpair::<N>(pair))
    }
    fn data<C: WalkField<Cloneable, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }
}
