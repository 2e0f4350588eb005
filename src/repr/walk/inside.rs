//! The walk through a generic wrapper: a second walker, over the wrapper's own code, that hands
//! every leaf back to the first.

use core::marker::PhantomData;
use core::mem;

use frunk::{HCons, HNil};

use super::access::Wrapped;
use super::induction::WalkArgs;
use super::{
    Access, Bound, Built, Event, Evidence, Fits, In, Out, Pass, Pointee, Raise, Reached, Read, Recurse,
    Source, Step, Target, WalkAll, WalkField, Walker, Within,
};
use crate::plumbing::Stack;
use crate::repr::Index;
use crate::repr::code::{
    Collection, Comp, Const, Data, Group, Held, Inner, Mode, Nothing, Owners, Par, Pointer, Role, Scope,
    StoredArgs, Typed, Wrapper,
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn walk_wrapper<'a, W, Head, Tail, P: Pass<'a>, S: Step<'a, P>>(
    outer: &mut Walker<P, S>,
    wrapper: In<'a, P, Comp<W, HCons<Head, Tail>>>,
) -> Out<'a, P, Comp<W, HCons<Head, Tail>>>
where
    W: Wrapper + 'a,
    <W::Group as Group>::Codes: WalkAll<P::Bound, Within<P::Access, W::Group, HCons<Head, Tail>>>,
    Head: WalkField<P::Bound, P::Access> + 'a,
    Tail: WalkArgs<P::Bound, P::Access> + 'a,
{
    if const { P::SEEKS_LEAVES } {
        outer.pass.wrapper(core::any::type_name::<Read<'a, P, Comp<W, HCons<Head, Tail>>>>());
    }
    let layer = P::Source::enter::<W, Head, Tail>(wrapper).map_err(Raise::raise)?;
    let mut inner = Walker {
        stack: outer.stack,
        step: Recurse::<Inner<W::Group, HNil>>::default(),
        pass: Inside::<P, S, W::Group, HCons<Head, Tail>> { outer, wrapper: PhantomData },
    };
    let walked = inner.node::<<W::Group as Group>::Codes, W::Index>(W::Group::info::<W::Index>(), layer);
    inner.pass.outer.stack = inner.stack;
    walked.map(P::Target::leave::<W, Head, Tail>)
}

struct Inside<'w, P, S, G, A> {
    outer: &'w mut Walker<P, S>,
    wrapper: PhantomData<(G, A)>,
}

impl<'a, P: Pass<'a>, S: Step<'a, P>, G: Group + 'a, A: WalkArgs<P::Bound, P::Access> + 'a> Pass<'a>
    for Inside<'_, P, S, G, A>
where
    G::Codes: WalkAll<P::Bound, Within<P::Access, G, A>>,
{
    type Source = <P::Source as Source<'a, P::Access>>::Inside<G, A>;
    type Target = <P::Target as Target<'a>>::Inside<G, A>;
    type Access = Within<P::Access, G, A>;
    type Bound = P::Bound;
    type Error = P::Error;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: In<'a, Self, Const<K, R>>,
        evidence: Evidence<P::Bound, K>,
    ) -> Out<'a, Self, Const<K, R>> {
        let constant = P::Source::inner_constant::<G, A, K, R>(constant);
        self.outer.pass.constant::<K, R>(constant, evidence).map(P::Target::inner_constant::<G, A, K, R>)
    }

    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        stack: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>> {
        // The inner walker may have moved to another segment; the guard goes along with the work.
        mem::swap(&mut self.outer.stack, stack);
        let walked = A::walk_arg::<N, P, S>(self.outer, P::Source::argument::<G, A, N, R>(param));
        mem::swap(&mut self.outer.stack, stack);
        walked.map(P::Target::argument::<G, A, N, R>)
    }

    #[inline]
    fn data<C: WalkField<Self::Bound, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(data)
    }

    #[inline]
    fn event(&mut self, event: Event<'_>) {
        self.outer.pass.event(event);
    }
    fn wrapper(&mut self, type_name: &'static str) {
        self.outer.pass.wrapper(type_name);
    }
    fn phantom(&mut self, type_name: &'static str) {
        self.outer.pass.phantom(type_name);
    }

    const HEARS_POINTERS: bool = P::HEARS_POINTERS;
    const SKIPS_IGNORED: bool = P::SKIPS_IGNORED;
    const IN_KEY_ORDER: bool = P::IN_KEY_ORDER;
    const NOTICES_SHARING: bool = P::NOTICES_SHARING;
    const SEEKS_LEAVES: bool = P::SEEKS_LEAVES;

    fn keys<K: Collection, T>(&mut self, map: &mut K::Of<T>, proof: <P::Bound as Bound>::Proof<K::Key>) {
        self.outer.pass.keys::<K, T>(map, proof);
    }

    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        items: Option<&K::Of<Read<'a, Self, C>>>,
        known: &mut Option<Pointer<Built<'a, Self, C>>>,
    ) -> Option<u64> {
        let (items, known) =
            (items.and_then(P::Source::outward::<G, A, K, C>), P::Target::outward::<G, A, C>(known));
        self.outer.pass.arrive::<K, Wrapped<C, G, A>>(owners, items, known.unwrap_or(&mut None))
    }

    fn depart<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        note: u64,
        items: Option<&K::Of<Read<'a, Self, C>>>,
        built: &mut Option<Pointer<Built<'a, Self, C>>>,
    ) {
        let (items, built) =
            (items.and_then(P::Source::outward::<G, A, K, C>), P::Target::outward::<G, A, C>(built));
        self.outer.pass.depart::<K, Wrapped<C, G, A>>(owners, note, items, built.unwrap_or(&mut None));
    }

    const TAKES_POINTERS: bool = P::TAKES_POINTERS;

    fn takes(&self, owners: Owners) -> bool {
        self.outer.pass.takes(owners)
    }

    fn pointer<K: Collection + 'a, C: Pointee<P::Bound, Self::Access> + 'a>(
        &mut self,
        items: Reached<'_, K::Of<Read<'a, Self, C>>>,
        permit: <Self::Access as Access>::Permit<C>,
        stack: &mut Stack,
    ) -> Result<(), P::Error> {
        self.outer.pass.pointer::<K, Wrapped<C, G, A>>(
            P::Source::reach_outward::<G, A, K, C>(items),
            permit,
            stack,
        )
    }
}

impl<B: Bound, A: Access, C: Pointee<B, Within<A, G, Arguments>>, G: Group, Arguments: WalkArgs<B, A>>
    Pointee<B, A> for Wrapped<C, G, Arguments>
where
    G::Codes: WalkAll<B, Within<A, G, Arguments>>,
{
    fn walk_item<'x, M: Mode<'x>, E: Scope + 'x, P, S: Step<'x, P>>(
        outer: &mut Walker<P, S>,
        item: M::Of<Self::Stored<E>>,
    ) -> Result<(), P::Error>
    where
        Self: 'x,
        A: Fits<E>,
        P: Pass<'x, Source = Held<M, E>, Target = Nothing, Bound = B, Access = A>,
    {
        let mut inner = Walker {
            stack: outer.stack,
            step: Recurse::<Inner<G, HNil>>::default(),
            pass: Inside::<P, S, G, Arguments> { outer, wrapper: PhantomData },
        };
        let walked = C::walk_item::<M, Inner<G, StoredArgs<Arguments, E>>, _, _>(&mut inner, item);
        inner.pass.outer.stack = inner.stack;
        walked
    }
    fn dispose_item<E: Scope>(item: Self::Stored<E>, stack: &mut Stack) {
        C::dispose_item::<Inner<G, StoredArgs<Arguments, E>>>(item, stack);
    }
}
