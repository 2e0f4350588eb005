//! The walk over a derived layer, made of the derive's plain map.
//!
//! That map knows nothing of failure. After an error it is handed the remaining fields all the same, and
//! passes over them. After a panic it would drop them the ordinary way, and overflow; so results, and
//! fields that own something, go through it in guards.

use core::marker::PhantomData;
use core::mem::needs_drop;

use typenum::{B0, B1};

use super::guards::{Guard, Guards, Hold, Release};
use super::{Answer, Derived, Route};
use crate::plumbing::{Stack, room_for_arms};
use crate::repr::code::{Dispose, Field, FieldMap, Form, Functor, Leftovers, Mut, Nothing, Own, Scope};
use crate::repr::walk::{Access, Any, Bound, Event, Pass, Reads, Step, Walk, WalkAll, Walker};
use crate::repr::{CodesOf, Index, Proof, Stored};

/// What [`Derived::map`] does with each field. Those that need no proof go to [`FieldMap::field`].
pub trait FieldWalk<'a, F: Form<'a>, G: Form<'a>, B: Bound = Any, A: Access = Reads>:
    FieldMap<'a, F, G>
{
    #[inline]
    fn proven<C: Field + 'a, X: Walk<B, A, C>>(&mut self, field: F::Of<C>) -> G::Of<C> {
        self.field::<C>(field)
    }
}

/// Walks a layer whose map took some container for a simple one, and was wrong.
///
/// It is a trait so that, where the answer is yes, the walk by the code is not even looked at.
pub trait Fallback {
    const IS_NEEDED: bool;

    fn walk<'a, T: Derived + 'a, N: Index, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: T::Layer<'a, P::Source>,
    ) -> Walked<'a, T, P>
    where
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>;
    fn visit_mut<'a, T: Derived, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a mut T,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Mut<Stored<T::Family>>>,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>;
}

impl Fallback for Answer<true> {
    const IS_NEEDED: bool = false;

    fn walk<'a, T: Derived + 'a, N, P: Pass<'a>, S>(
        _: &mut Walker<P, S>,
        _: T::Layer<'a, P::Source>,
    ) -> Walked<'a, T, P> {
        unreachable!("the map serves")
    }
    fn visit_mut<'a, T, N, P: Pass<'a>, S>(_: &mut Walker<P, S>, _: &'a mut T) -> Result<(), P::Error> {
        unreachable!("the map serves")
    }
}

impl Fallback for Answer<false> {
    const IS_NEEDED: bool = true;

    #[inline]
    fn walk<'a, T: Derived + 'a, N: Index, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: T::Layer<'a, P::Source>,
    ) -> Walked<'a, T, P>
    where
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        Ok(T::name(
            Proof::<T, N, P::Bound, P::Access>::walk(walker, T::unname(layer, PhantomData))?,
            PhantomData,
        ))
    }
    #[inline]
    fn visit_mut<'a, T: Derived, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a mut T,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Mut<Stored<T::Family>>>,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        Self::walk::<T, N, P, S>(walker, layer_mut(this)).map(drop)
    }
}

type Walked<'a, T, P> = Result<<T as Derived>::Layer<'a, <P as Pass<'a>>::Target>, <P as Pass<'a>>::Error>;
/// What the map of `T` needs of the proof `X` for its whole code.
type Needed<T, B, A, X> = <<T as Derived>::Routes as Route>::Proof<B, A, <T as Derived>::Functor, X>;
type AnyProof<T> = Needed<T, Any, Reads, <T as Derived>::Functor>;
pub(super) type MapProof<T, N, B, A> = Needed<T, B, A, Proof<T, N, B, A>>;

/// [`Walk::walk`] on a borrowed `$layer` of `T`, which is member `N`, for a pass that builds nothing.
///
/// Unoptimised, a function would copy the layer twice, and take a quarter of the time of a visit.
macro_rules! visit {
    ($walker:ident, $layer:expr) => {
        if const { T::AreSimple::IS_NEEDED } {
            T::AreSimple::walk::<T, N, P, S>($walker, $layer).map(drop)
        } else {
            let mut visiting = fused::Visiting { walker: $walker, status: Ok(()) };
            T::map::<_, _, _, _, _, fused::MapProof<T, N, P::Bound, P::Access>>(
                $layer,
                &mut visiting,
                PhantomData,
            );
            visiting.status
        }
    };
}
pub(super) use visit;

pub(super) struct Visiting<'w, P, S, E> {
    pub walker: &'w mut Walker<P, S>,
    pub status: Result<(), E>,
}

impl<'a, P: Pass<'a, Target = Nothing>, S: Step<'a, P>> FieldMap<'a, P::Source, Nothing>
    for Visiting<'_, P, S, P::Error>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<C: Field + 'a>(&mut self, field: <P::Source as Form<'a>>::Of<C>) {
        if const { C::LEADS_TO_CHILD || !P::ONLY_CHILDREN }
            && let Ok(()) = self.status
        {
            if const { P::HEARS_EVENTS } {
                self.walker.pass.event(Event::Field);
            }
            self.status = C::walk_freely(self.walker, field);
        }
    }
}

impl<'a, P: Pass<'a, Target = Nothing>, S: Step<'a, P>> FieldWalk<'a, P::Source, Nothing, P::Bound, P::Access>
    for Visiting<'_, P, S, P::Error>
{
    // Most of these are leaves, for which a call would be all that there is to do.
    #[inline(always)]
    fn proven<C: Field + 'a, X: Walk<P::Bound, P::Access, C>>(
        &mut self,
        field: <P::Source as Form<'a>>::Of<C>,
    ) {
        if const { C::LEADS_TO_CHILD || !P::ONLY_CHILDREN } {
            self.visit::<C, X>(field);
        } else {
            // Moved on both ways, it needs no flag.
            let _passed_over = field;
        }
    }
}

impl<'a, P: Pass<'a, Target = Nothing>, S: Step<'a, P>> Visiting<'_, P, S, P::Error> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<C: Field + 'a, X: Walk<P::Bound, P::Access, C>>(
        &mut self,
        field: <P::Source as Form<'a>>::Of<C>,
    ) {
        if let Ok(()) = self.status {
            self.status = X::walk(self.walker, field);
        }
    }
}

/// [`Walk::walk`] on any layer of `T`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn walk<'a, T: Derived + 'a, N: Index, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    layer: T::Layer<'a, P::Source>,
) -> Walked<'a, T, P>
where
    CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
{
    if const { T::AreSimple::IS_NEEDED } {
        return T::AreSimple::walk::<T, N, P, S>(walker, layer);
    }
    if const { room::<T, P>() > 0 } && walker.stack.is_low(room::<T, P>()) {
        return Stack::grow(walker, Walker::guard, room::<T, P>(), layer, walk::<T, N, P, S>);
    }
    let mut error = None;
    let results = if const { needs_drop::<T::Layer<'a, P::Source>>() } {
        let layer = T::map::<P::Source, _, _, _, _, AnyProof<T>>(layer, &mut Hold, PhantomData);
        let mut building = Building::<P, S, _, B1>(walker, &mut error, PhantomData);
        T::map::<Guards<P::Source>, _, _, _, _, MapProof<T, N, P::Bound, P::Access>>(
            layer,
            &mut building,
            PhantomData,
        )
    } else {
        let mut building = Building::<P, S, _, B0>(walker, &mut error, PhantomData);
        T::map::<P::Source, _, _, _, _, MapProof<T, N, P::Bound, P::Access>>(
            layer,
            &mut building,
            PhantomData,
        )
    };
    match error {
        None => Ok(T::map::<Guards<P::Target>, _, _, _, _, AnyProof<T>>(results, &mut Release, PhantomData)),
        Some(error) => Err(error),
    }
}

/// The stack for a conversion that moves a `T`, where its one frame may be more than the red zone.
pub(super) const fn room_to_move<T: Derived>() -> usize {
    if size_of::<T>() > 256 { room_for_arms(T::Functor::VARIANTS, size_of::<T>()) } else { 0 }
}

const fn room<'a, T: Derived + 'a, P: Pass<'a>>() -> usize {
    room_for_arms(
        T::Functor::VARIANTS,
        size_of::<T::Layer<'a, P::Source>>() + size_of::<T::Layer<'a, P::Target>>(),
    )
}

/// The fields come in guards if `IsGuarded` is `B1`.
struct Building<'w, P, S, E, IsGuarded>(&'w mut Walker<P, S>, &'w mut Option<E>, PhantomData<IsGuarded>);

macro_rules! building {
    ($is_guarded:ty, $from:ty, |$field:ident| $bare:expr) => {
        impl<'a, P: Pass<'a>, S: Step<'a, P>> FieldMap<'a, $from, Guards<P::Target>>
            for Building<'_, P, S, P::Error, $is_guarded>
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn field<C: Field + 'a>(
                &mut self,
                $field: <$from as Form<'a>>::Of<C>,
            ) -> Guard<'a, P::Target, C> {
                if let None = self.1 {
                    if const { P::HEARS_EVENTS } {
                        self.0.pass.event(Event::Field);
                    }
                    match C::walk_freely(self.0, $bare) {
                        Ok(result) => return Guard(Some(result)),
                        Err(error) => *self.1 = Some(error),
                    }
                }
                Guard(None)
            }
        }

        impl<'a, P: Pass<'a>, S: Step<'a, P>> FieldWalk<'a, $from, Guards<P::Target>, P::Bound, P::Access>
            for Building<'_, P, S, P::Error, $is_guarded>
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn proven<C: Field + 'a, X: Walk<P::Bound, P::Access, C>>(
                &mut self,
                $field: <$from as Form<'a>>::Of<C>,
            ) -> Guard<'a, P::Target, C> {
                if let None = self.1 {
                    match X::walk(self.0, $bare) {
                        Ok(result) => return Guard(Some(result)),
                        Err(error) => *self.1 = Some(error),
                    }
                }
                Guard(None)
            }
        }
    };
}

building!(B0, P::Source, |field| field);
building!(B1, Guards<P::Source>, |guard| Release.field::<C>(guard));

/// The top layer of `value`, by mutable references.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn layer_mut<T: Derived>(value: &mut T) -> T::Layer<'_, Mut<Stored<T::Family>>> {
    T::map_mut::<_, _, _, _, AnyProof<T>>(value, &mut Unchanged)
}

struct Unchanged;

impl<'a, F: Form<'a>> FieldMap<'a, F, F> for Unchanged {
    #[inline(always)]
    fn field<C: Field + 'a>(&mut self, field: F::Of<C>) -> F::Of<C> {
        field
    }
}

impl<'a, F: Form<'a>> FieldWalk<'a, F, F> for Unchanged {}

/// Drops each field of `value` without overflow.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn dispose<T: Derived>(stack: &mut Stack, value: T) {
    if const { room_to_move::<T>() > 0 } && stack.is_low(room_to_move::<T>()) {
        return Stack::grow(stack, Stack::itself, room_to_move::<T>(), value, dispose::<T>);
    }
    T::map::<_, Nothing, _, _, _, AnyProof<T>>(
        T::into_layer(value, PhantomData),
        &mut Dispose(stack),
        PhantomData,
    );
}

impl<'a, E: Scope + 'a> FieldWalk<'a, Own<E>, Nothing> for Dispose<'_> {}

/// [`dispose`] without recursion.
pub(super) fn leave<'t, T: Derived + 't>(leftovers: &mut Leftovers<'t>, value: T) {
    T::map::<_, Nothing, _, _, _, AnyProof<T>>(T::into_layer(value, PhantomData), leftovers, PhantomData);
}

impl<'t, E: Scope + 't> FieldWalk<'t, Own<E>, Nothing> for Leftovers<'t> {}
