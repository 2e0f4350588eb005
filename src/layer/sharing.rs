//! Passes that do the work behind a shared pointer once.
//!
//! The walk tells a pass of each `Rc` and `Arc`, inside wrappers too, with its address and the number
//! of its owners. A pointer with one owner cannot be met again, so only the others are noted, in a
//! `Seen`. A family without such pointers compiles none of this.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::{Compare, Copy, HasClone};
use crate::plumbing::{Classes, Stack};
use crate::repr::Index;
use crate::repr::code::{Collection, Const, Data, Owners, Par, Pointer, Role, Scope, Typed};
use crate::repr::walk::{
    AllHold, Built, Childless, Evidence, In, Out, Pass, Read, Reads, Step, WalkField, Walker,
};

/// The pass `P`, which has no state, with a memory of shared pointers.
pub(crate) struct Remembering<P, M> {
    base: P,
    pub memory: M,
}

impl<P: Default, M> Remembering<P, M> {
    #[inline]
    pub fn new(memory: M) -> Self {
        Self { base: P::default(), memory }
    }
}

/// The hidden part of [`Pass`], for a [`Remembering`] around `P`.
pub(crate) trait Memory<'a, P: Pass<'a> + Default> {
    const IN_KEY_ORDER: bool = true;
    const NOTICES_SHARING: bool = true;
    const ONLY_CHILDREN: bool = false;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _items: Option<&K::Of<Read<'a, P, C>>>,
        _known: &mut Option<Pointer<Built<'a, P, C>>>,
    ) -> Option<u64> {
        Some(0)
    }

    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _note: u64,
        _items: Option<&K::Of<Read<'a, P, C>>>,
        built: &mut Option<Pointer<Built<'a, P, C>>>,
    ) {
        *built = None;
    }

    #[inline]
    fn data<C: WalkField<P::Bound, P::Access> + 'a>(
        stack: Stack,
        data: In<'a, P, Data<C>>,
    ) -> Out<'a, P, Data<C>> {
        P::data::<C>(&mut Walker { pass: P::default(), step: Childless, stack }, data)
    }
}

impl<'a, P: Pass<'a> + Default, M: Memory<'a, P>> Pass<'a> for Remembering<P, M> {
    type Source = P::Source;
    type Target = P::Target;
    type Access = P::Access;
    type Bound = P::Bound;
    type Error = P::Error;
    const HEARS_EVENTS: bool = false;
    const SKIPS_IGNORED: bool = P::SKIPS_IGNORED;
    const IN_KEY_ORDER: bool = M::IN_KEY_ORDER;
    const NOTICES_SHARING: bool = M::NOTICES_SHARING;
    const ONLY_CHILDREN: bool = M::ONLY_CHILDREN;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: In<'a, P, Const<K, R>>,
        evidence: Evidence<P::Bound, K>,
    ) -> Out<'a, P, Const<K, R>> {
        self.base.constant::<K, R>(constant, evidence)
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, P, Par<N, R>>,
        stack: &mut Stack,
    ) -> Out<'a, P, Par<N, R>> {
        self.base.param::<N, R>(param, stack)
    }
    #[inline]
    fn data<C: WalkField<P::Bound, P::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, P, Data<C>>,
    ) -> Out<'a, P, Data<C>> {
        M::data::<C>(walker.stack, data)
    }
    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<Read<'a, P, C>>>,
        known: &mut Option<Pointer<Built<'a, P, C>>>,
    ) -> Option<u64> {
        self.memory.arrive::<K, C>(owners, items, known)
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        note: u64,
        items: Option<&K::Of<Read<'a, P, C>>>,
        built: &mut Option<Pointer<Built<'a, P, C>>>,
    ) {
        self.memory.depart::<K, C>(owners, note, items, built);
    }
}

/// No memory: the pass only takes maps in the order of their keys.
pub(crate) struct Forgetful;

impl<'a, P: Pass<'a> + Default> Memory<'a, P> for Forgetful {
    const NOTICES_SHARING: bool = false;
}

/// Tells which members the walk may meet again, and is otherwise like the memory `M`.
///
/// It skips no pointer, so that a node still lists all its children. A step that keeps what it has made of a
/// member clears `may_repeat` while it is in there.
pub(crate) struct Revisits<M = ()> {
    /// Whether the next member may, as it is behind a shared pointer.
    pub may_repeat: bool,
    /// Whether the values may lie within each other, so that one owner is no proof.
    pub overlap: bool,
    like: PhantomData<M>,
}

impl<M> Revisits<M> {
    #[inline]
    pub fn new(overlap: bool) -> Self {
        Self { may_repeat: overlap, overlap, like: PhantomData }
    }
}

impl<'a, P: Pass<'a> + Default> Memory<'a, P> for () {
    const IN_KEY_ORDER: bool = P::IN_KEY_ORDER;
}

impl<'a, P: Pass<'a> + Default, M: Memory<'a, P>> Memory<'a, P> for Revisits<M> {
    const IN_KEY_ORDER: bool = M::IN_KEY_ORDER;
    const ONLY_CHILDREN: bool = P::ONLY_CHILDREN;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<Read<'a, P, C>>>,
        _: &mut Option<Pointer<Built<'a, P, C>>>,
    ) -> Option<u64> {
        let outer = self.may_repeat;
        self.may_repeat |= self.overlap || owners.are_several();
        Some(outer.into())
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        outer: u64,
        _: Option<&K::Of<Read<'a, P, C>>>,
        built: &mut Option<Pointer<Built<'a, P, C>>>,
    ) {
        (self.may_repeat, *built) = (outer != 0, None);
    }
    #[inline]
    fn data<C: WalkField<P::Bound, P::Access> + 'a>(
        stack: Stack,
        data: In<'a, P, Data<C>>,
    ) -> Out<'a, P, Data<C>> {
        M::data::<C>(stack, data)
    }
}

/// The memory of a comparison, which takes maps in the order of their keys if `ORDERED`.
pub(crate) struct Agreed<'c, const ORDERED: bool>(pub &'c mut Classes);

impl<'a, L, R, B, E, const ORDERED: bool> Memory<'a, Compare<L, R, B, E>> for Agreed<'_, ORDERED>
where
    Compare<L, R, B, E>: Pass<'a>,
{
    const IN_KEY_ORDER: bool = ORDERED;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<Read<'a, Compare<L, R, B, E>, C>>>,
        _: &mut Option<Pointer<Built<'a, Compare<L, R, B, E>, C>>>,
    ) -> Option<u64> {
        owners.unless_agreed(self.0)
    }
    #[inline]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: u64,
        _: Option<&K::Of<Read<'a, Compare<L, R, B, E>, C>>>,
        _: &mut Option<Pointer<Built<'a, Compare<L, R, B, E>, C>>>,
    ) {
        owners.agree(self.0);
    }
}

/// A copy holds the very pointers of the original, as one from `#[derive(Clone)]` does.
pub(crate) struct SamePointers;

impl<'a, E: Scope<Params: AllHold<B>> + 'a, B: HasClone<Ignored: HasClone>>
    Memory<'a, Copy<E, E, B, Infallible>> for SamePointers
{
    const IN_KEY_ORDER: bool = false;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        items: Option<&K::Of<C::Stored<E>>>,
        known: &mut Option<Pointer<C::Stored<E>>>,
    ) -> Option<u64> {
        *known = items.and_then(K::share);
        known.is_none().then_some(0)
    }
    #[inline]
    fn data<C: WalkField<B, Reads> + 'a>(
        stack: Stack,
        data: &'a C::Stored<E::Data>,
    ) -> Result<C::Stored<E::Data>, Infallible> {
        Ok(duplicate::<E::Data, B, C>(stack, data))
    }
}

/// Clones a field that has no children.
#[inline]
pub(crate) fn duplicate<
    E: Scope<Params: AllHold<B>>,
    B: HasClone<Ignored: HasClone>,
    C: WalkField<B, Reads>,
>(
    stack: Stack,
    field: &C::Stored<E>,
) -> C::Stored<E> {
    let pass = Remembering::<Copy<E, E, B, Infallible>, _>::new(SamePointers);
    let Ok(copy) = C::walk_field(&mut Walker { pass, step: Childless, stack }, field);
    copy
}
