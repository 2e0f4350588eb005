//! The walk, by induction on the code.
//!
//! While one field is walked, its owned neighbours wait in guards. An error or a panic therefore
//! drops each of them once, and without overflow.

use alloc::vec::Vec;

use frunk::{HCons, HNil};

use super::access::MayMeetDrop;
use super::bound::Proves;
use super::inside::walk_wrapper;
use super::items::{KeyProof, SharingPermit, offer_counted, walk_counted, walk_in_key_order, walk_items};
use super::simple::{walk_sequence, walk_single};
use super::{Access, Bound, Event, In, Out, Pass, Step, Walked, Walker, Within};
use crate::plumbing::Guarded;
use crate::repr::code::{
    Args, Codes, Collection, Comp, Const, Data, Dictionary, Either, Field, Form, Functor, Group, HasDrop,
    One, Par, Prod, Rec, Role, Style, Sum, Unit, Void, Wrapper,
};
use crate::repr::{Bit, Index};
use core::mem::needs_drop;

/// The constants of the code `C` meet the bound `B`, and it allows the access `A`.
///
/// `Self` is the proof, and is `C` again. Generic code gets one for a part of a code by a lookup, and
/// cannot see that the two are equal.
pub trait Walk<B: Bound, A: Access, C: Functor = Self> {
    /// The proof for the left half of a sum or product.
    type Left: Walk<B, A, C::LeftCode>;
    /// The proof for the right half.
    type Right: Walk<B, A, C::RightCode>;

    /// Takes each field of `layer` through the walker, left to right.
    fn walk<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: C::Value<'a, P::Source>,
    ) -> Walked<'a, P, C>
    where
        C: 'a;
}

/// The code of a field whose constants meet the bound `B`, and which allows the access `A`.
#[diagnostic::on_unimplemented(
    message = "this operation cannot go through a field with the code `{Self}`",
    note = "a constant in that field lacks a trait that the operation needs, or what an `Rc` or `Arc` holds lacks `Clone`"
)]
pub trait WalkField<B: Bound, A: Access>: Field {
    /// Takes `field` through the walker.
    fn walk_field<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        field: In<'a, P, Self>,
    ) -> Out<'a, P, Self>
    where
        Self: 'a;
}

/// The codes of a family whose constants meet the bound `B`, and which allows the access `A`.
pub trait WalkAll<B: Bound, A: Access>: Codes + Decided<B, A> {
    #[doc(hidden)]
    type Proof<N: Index>: Walk<B, A, Self::At<N>>;
}

/// Codes of which it is known whether they are [`WalkAll`]: concrete ones, and those that a bound covers.
/// It is the test of a `gate!`.
pub trait Decided<B, A> {}

/// One case of the induction: the impl's parameters, the code, and the body of the walk.
macro_rules! case {
    (Walk [$($generics:tt)*] $code:ty $(where [$($bounds:tt)*])?, |$walker:pat_param, $layer:pat_param| $body:expr) => {
        case!(Walk [$($generics)*] $code $(where [$($bounds)*])? => $code = Unit, Unit, |$walker, $layer| $body);
    };
    (
        Walk [$($generics:tt)*] $proof:ty $(where [$($bounds:tt)*])? => $code:ty = $left:ty, $right:ty,
        |$walker:pat_param, $layer:pat_param| $body:expr
    ) => {
        impl<$($generics)*> Walk<B, A, $code> for $proof $(where $($bounds)*)? {
            type Left = $left;
            type Right = $right;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn walk<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
                $walker: &mut Walker<P, S>,
                $layer: <$code as Functor>::Value<'a, P::Source>,
            ) -> Walked<'a, P, $code> where $code: 'a {
                $body
            }
        }
    };
    (WalkField [$($generics:tt)*] $code:ty, |$walker:pat_param, $field:pat_param| $body:expr) => {
        impl<$($generics)*> WalkField<B, A> for $code {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn walk_field<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
                $walker: &mut Walker<P, S>,
                $field: In<'a, P, Self>,
            ) -> Out<'a, P, Self> where Self: 'a {
                $body
            }
        }
    };
}

case!(Walk [B: Bound, A: Access] Void, |_, never| Ok(never));

case!(Walk [B: Bound, A: Access] Unit, |_, ()| Ok(()));

case!(
    Walk [B: Bound, A: Access, L: Functor, R: Functor, X: Walk<B, A, L>, Y: Walk<B, A, R>] Sum<X, Y> => Sum<L, R> = X, Y,
    |walker, layer| match layer {
        Either::Left(left) => match X::walk(walker, left) {
            Ok(left) => Ok(Either::Left(left)),
            Err(error) => Err(error),
        },
        Either::Right(right) => match Y::walk(walker, right) {
            Ok(right) => Ok(Either::Right(right)),
            Err(error) => Err(error),
        },
    }
);

case!(
    Walk [B: Bound, A: Access, L: Functor, R: Functor, X: Walk<B, A, L>, Y: Walk<B, A, R>] Prod<X, Y> => Prod<L, R> = X, Y,
    |walker, (left, right)| {
        if const { !needs_drop::<R::Value<'a, P::Source>>() && !needs_drop::<L::Value<'a, P::Target>>() } {
            return Ok((X::walk(walker, left)?, Y::walk(walker, right)?));
        }
        let right = Guarded::new(right, R::discard_layer::<P::Source>);
        let left = Guarded::new(X::walk(walker, left)?, L::discard_layer::<P::Target>);
        let right = Y::walk(walker, right.take())?;
        Ok((left.take(), right))
    }
);

case!(
    Walk [B: Bound, A: Access + MayMeetDrop, C: Functor + Walk<B, A>] HasDrop<C> => HasDrop<C> = C, Unit,
    |walker, layer| C::walk(walker, layer)
);

/// A field as a whole layer. One impl for all fields would overlap the others at first sight, and
/// rustc would then blame a sum for a missing trait instead of the constant that lacks it.
///
/// Each trait on the way to that constant is a line of the error, so the conditions skip those that they can.
macro_rules! field_as_layer {
    ($([$($generics:tt)*] $code:ty $(where Self: $bound:path)?),*) => {$(
        case!(Walk [B: Bound, A: Access, $($generics)*] $code $(where [Self: $bound])?, |walker, field| {
            announce!(walker, Event::Field);
            Self::walk_field(walker, field)
        });
    )*};
}
field_as_layer!(
    [N: Index] Rec<N>,
    [N: Index, R: Role] Par<N, R>,
    [K, R: Proves<B, K>] Const<K, R>,
    [C: WalkField<B, A>] Data<C>,
    [K, C] Comp<K, C> where Self: WalkField<B, A>
);

case!(Walk [B: Bound, A: Access, C: WalkField<B, A>] Dictionary<C>, |walker, entries| {
    walker.pass.event(Event::Field);
    walker.pass.event(Event::Container(Style::Map, entries.len()));
    let mut done = Guarded::new(Vec::with_capacity(entries.len()), Self::discard_layer::<P::Target>);
    let mut rest = Guarded::new(entries.into_iter(), |rest| rest.for_each(|entry| P::Source::discard::<C>(entry.1)));
    for (key, field) in rest.get_mut() {
        for event in [Event::Item, Event::Key(&key), Event::Value] {
            walker.pass.event(event);
        }
        let field = C::walk_field(walker, field)?;
        done.get_mut().push((key, field));
    }
    walker.pass.event(Event::End);
    Ok(done.take())
});

case!(WalkField [B: Bound, A: Access, N: Index] Rec<N>, |walker, child| Self::walk_freely(walker, child));

case!(WalkField [B: Bound, A: Access, N: Index, R: Role] Par<N, R>, |walker, param| walker.param::<N, R>(param));

case!(WalkField [B: Bound, A: Access, K, R: Proves<B, K>] Const<K, R>, |walker, constant| {
    walker.pass.constant::<K, R>(constant, R::EVIDENCE)
});

case!(WalkField [B: Bound, A: Access, C: WalkField<B, A>] Data<C>, |walker, data| P::data::<C>(walker, data));

case!(
    WalkField [
        B: Bound,
        A: Access,
        K: Collection<Keys: KeyProof<B, K::Key, K::Seed>, Sharing: SharingPermit<A, C>>,
        C: Field + WalkField<B, A>
    ] Comp<K, C>,
    |walker, items| if const { K::IS_WALKED_FREELY && matches!(K::STYLE, Style::Sequence) } {
        walk_sequence::<K, C, P, S>(walker, items, C::walk_field)
    } else if const { K::IS_WALKED_FREELY } {
        walk_single::<K, C, P, S>(walker, items, C::walk_field)
    } else if const { K::SHARED && P::TAKES_POINTERS } {
        offer_counted::<K, C, P, S>(walker, items)
    } else if const { K::SHARED && P::NOTICES_SHARING } {
        walk_counted::<K, C, P, S>(walker, items)
    } else if const { matches!(K::STYLE, Style::Map) && P::IN_KEY_ORDER } {
        walk_in_key_order::<K, C, P, S>(walker, items)
    } else {
        walk_items::<K, C, P, S>(walker, items)
    }
);

case!(
    WalkField [
        B: Bound,
        A: Access,
        W: Wrapper<Group = G>,
        G: Group<Codes: WalkAll<B, Within<A, G, HCons<Head, Tail>>>>,
        Head: WalkField<B, A>,
        Tail: WalkArgs<B, A>
    ] Comp<W, HCons<Head, Tail>>,
    |walker, wrapper| walk_wrapper::<W, Head, Tail, P, S>(walker, wrapper)
);

/// [`WalkField`] for each argument of a wrapper.
pub trait WalkArgs<B: Bound, A: Access>: Args {
    fn walk_arg<'a, N: Index, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        arg: In<'a, P, Self::At<N>>,
    ) -> Out<'a, P, Self::At<N>>
    where
        Self: 'a;
}

impl<B: Bound, A: Access> WalkArgs<B, A> for HNil {
    fn walk_arg<'a, N: Index, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        _: &mut Walker<P, S>,
        _: In<'a, P, Self::At<N>>,
    ) -> Out<'a, P, Self::At<N>>
    where
        Self: 'a,
    {
        panic!("a `Comp` has fewer arguments than its wrapper has parameters")
    }
}

impl<B: Bound, A: Access, Head: WalkField<B, A>, Tail: WalkArgs<B, A>> WalkArgs<B, A> for HCons<Head, Tail> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_arg<'a, N: Index, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        arg: In<'a, P, Self::At<N>>,
    ) -> Out<'a, P, Self::At<N>>
    where
        Self: 'a,
    {
        let walked = match N::IsZero::split_field::<P::Source, Head, Tail::At<N::Pred>>(arg) {
            Ok(head) => Ok(Head::walk_field(walker, head)?),
            Err(later) => Err(Tail::walk_arg::<N::Pred, P, S>(walker, later)?),
        };
        Ok(N::IsZero::join_field::<P::Target, Head, Tail::At<N::Pred>>(walked))
    }
}

impl<B, A, C> Decided<B, A> for One<C> {}

impl<B: Bound, A: Access, C: Functor + Walk<B, A>> WalkAll<B, A> for One<C> {
    type Proof<N: Index> = C;
}
