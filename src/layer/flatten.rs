//! Takes a borrowed value to numbered nodes, children first, with the way down on the heap.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::holder::as_holder;
use super::tagged::Tagged;
use super::{Refs, Remembering, Revisits};
use crate::plumbing::{Place, Stack, always};
use crate::repr::code::{Codes, Data, Nothing, Par, Ref, Role};
use crate::repr::walk::{Bound, Evidence, In, Pass, Reads, Step, WalkAll, WalkField, Walker};
use crate::repr::{Family, Index, Members, Stored, WithMember};

/// What numbers the nodes.
pub(crate) trait Numbering<'a, F: Family + 'a> {
    /// With these two, the children come in the order of the pass that copies their parent.
    type Bound: Bound;
    const IN_KEY_ORDER: bool;

    /// The number of a node that need not be entered. It has a `place` if it may be met more than once.
    fn known<N: Index>(&mut self, node: &'a F::Member<N>, place: Option<Place>, stack: Stack) -> Option<u32>;
    fn add<N: Index>(&mut self, node: &'a F::Member<N>, children: &[u32], stack: Stack) -> u32;
    fn remember(&mut self, place: Place, number: u32);
}

/// The number of `root`. If values `overlap`, one owner is no proof that a node comes only once.
pub(crate) fn flatten<'a, F, N: Index, V: Numbering<'a, F>>(
    root: &'a F::Member<N>,
    overlap: bool,
    numbering: &mut V,
) -> u32
where
    F: Family<Codes: WalkAll<V::Bound, Reads>> + 'a,
{
    Stack::lean(F::Codes::WIDEST).for_many(|| {
        let pass = Listing::<F, V>::new(Revisits::new(overlap));
        let mut walker = Walker::lean::<F>(pass, Tasks(Vec::new()));
        let mut numbers = Vec::new();
        always(walker.child::<N>(root));
        while let Some(task) = walker.step.0.pop() {
            F::dispatch(
                task.member as usize,
                Turn { task, walker: &mut walker, numbers: &mut numbers, numbering },
            );
        }
        numbers[0]
    })
}

struct Task<'a, F: Family + 'a> {
    node: Tagged<F, Refs<'a, Members<F>>>,
    member: u32,
    may_repeat: bool,
    /// Once it was entered, where its children begin among the numbers.
    start: Option<usize>,
}

/// The next is last.
struct Tasks<'a, F: Family + 'a>(Vec<Task<'a, F>>);

struct Turn<'t, 'a, F: Family + 'a, V> {
    task: Task<'a, F>,
    walker: &'t mut Walker<Listing<F, V>, Tasks<'a, F>>,
    numbers: &'t mut Vec<u32>,
    numbering: &'t mut V,
}

impl<'a, F, V: Numbering<'a, F>> WithMember for Turn<'_, 'a, F, V>
where
    F: Family<Codes: WalkAll<V::Bound, Reads>> + 'a,
{
    type Output = ();

    #[inline]
    fn call<N: Index>(self) {
        let Self { task, walker, numbers, numbering } = self;
        let node = *task.node.expect::<N>();
        let mut place = None;
        if const { F::Codes::SHARES } {
            place = as_holder::<F, N>(node).or(task.may_repeat.then(|| Place::of(node, N::VALUE)));
        }
        let start = task.start.unwrap_or(numbers.len());
        if task.start.is_none() {
            if let Some(number) = numbering.known::<N>(node, place, walker.stack) {
                return numbers.push(number);
            }
            walker.step.0.push(Task { start: Some(start), ..task });
            let first = walker.step.0.len();
            walker.pass.memory.may_repeat = false;
            always(walker.fields::<F, N>(node));
            if walker.step.0.len() > first {
                return walker.step.0[first..].reverse();
            }
            walker.step.0.pop();
        }
        let number = numbering.add::<N>(node, &numbers[start..], walker.stack);
        numbers.truncate(start);
        numbers.push(number);
        if let Some(place) = place {
            numbering.remember(place, number);
        }
    }
}

/// The pass that finds the children of a node.
type Listing<F, V> = Remembering<Children<F, V>, Revisits>;

/// As `Scan`, but with the bound and the order of `V`.
struct Children<F, V>(PhantomData<(F, V)>);

impl<F, V> Default for Children<F, V> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<'a, F: Family + 'a, V: Numbering<'a, F>> Pass<'a> for Children<F, V> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = V::Bound;
    type Error = Infallible;
    const HEARS_EVENTS: bool = false;
    const ONLY_CHILDREN: bool = true;
    const IN_KEY_ORDER: bool = V::IN_KEY_ORDER;

    #[inline]
    fn constant<K: 'a, R: Role>(&mut self, _: &'a K, _: Evidence<V::Bound, K>) -> Result<(), Infallible> {
        Ok(())
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        _: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        Ok(())
    }
    #[inline]
    fn data<C: WalkField<V::Bound, Reads> + 'a>(
        _: &mut Walker<Self, impl Step<'a, Self>>,
        _: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<'a, F: Family + 'a, V: Numbering<'a, F>> Step<'a, Listing<F, V>> for Tasks<'a, F> {
    const RECURSES: bool = false;

    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Listing<F, V>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), Infallible> {
        let (node, member, may_repeat) =
            (Tagged::new::<N>(node), N::VALUE as u32, walker.pass.memory.may_repeat);
        walker.step.0.push(Task { node, member, may_repeat, start: None });
        Ok(())
    }
}
