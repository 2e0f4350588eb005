//! The walk, by induction on the code.
//!
//! While one field is walked, its owned neighbours wait in guards. An error or a panic therefore
//! drops each of them once, and without overflow.

use alloc::vec::Vec;

use frunk::{HCons, HNil};

use super::access::MayMeetDrop;
use super::bound::Proves;
use super::inside::walk_wrapper;
use super::items::{WalkCollection, walk_counted, walk_in_key_order, walk_items};
use super::{Access, Bound, Event, In, LayerAt, Out, Pass, Step, Target, Walked, Walker, Within};
use crate::code::{
    Args, Codes, Comp, Const, Data, Dictionary, Either, Field, Form, Functor, Group, Guarded, HasDrop, One,
    Par, Prod, Rec, Role, Style, Sum, Unit, Void, Wrapper,
};
use crate::plumbing::{Bit, Index};

/// A code whose constants meet the bound `B`, and which allows the access `A`.
pub trait Walk<B: Bound, A: Access>: Functor {
    /// Takes each field of `layer` through the walker, left to right.
    fn walk<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: Self::Value<'a, P::Source>,
    ) -> Walked<'a, P, Self>
    where
        Self: 'a;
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
pub trait WalkAll<B: Bound, A: Access>: Codes {
    #[doc(hidden)]
    fn walk_at<'a, N: Index, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: LayerAt<'a, Self, N, P::Source>,
    ) -> Walked<'a, P, Self::At<N>>
    where
        Self: 'a;
}

/// One case of the induction: the impl's parameters, the code, and the body of the walk.
macro_rules! case {
    (Walk [$($generics:tt)*] $code:ty $(where [$($bounds:tt)*])?, |$walker:pat_param, $layer:pat_param| $body:expr) => {
        impl<$($generics)*> Walk<B, A> for $code $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn walk<'a, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
                $walker: &mut Walker<P, S>,
                $layer: Self::Value<'a, P::Source>,
            ) -> Walked<'a, P, Self> where Self: 'a {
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

case!(Walk [B: Bound, A: Access, L: Walk<B, A>, R: Walk<B, A>] Sum<L, R>, |walker, layer| match layer {
    Either::Left(left) => L::walk(walker, left).map(Either::Left),
    Either::Right(right) => R::walk(walker, right).map(Either::Right),
});

case!(Walk [B: Bound, A: Access, L: Walk<B, A>, R: Walk<B, A>] Prod<L, R>, |walker, (left, right)| {
    let right = Guarded::new(right, R::discard_layer::<P::Source>);
    let left = Guarded::new(L::walk(walker, left)?, L::discard_layer::<P::Target>);
    let right = R::walk(walker, right.take())?;
    Ok((left.take(), right))
});

case!(Walk [B: Bound, A: Access + MayMeetDrop, C: Walk<B, A>] HasDrop<C>, |walker, layer| C::walk(walker, layer));

/// A field as a whole layer. One impl for all fields would overlap the others at first sight, and
/// rustc would then blame a sum for a missing trait instead of the constant that lacks it.
macro_rules! field_as_layer {
    ($([$($generics:tt)*] $code:ty),*) => {$(
        case!(Walk [B: Bound, A: Access, $($generics)*] $code where [Self: WalkField<B, A>], |walker, field| {
            walker.pass.event(Event::Field);
            Self::walk_field(walker, field)
        });
    )*};
}
field_as_layer!([N] Rec<N>, [N, R] Par<N, R>, [K, R] Const<K, R>, [C] Data<C>, [K, C] Comp<K, C>);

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

case!(WalkField [B: Bound, A: Access, N: Index] Rec<N>, |walker, child| walker.child::<N>(child));

case!(WalkField [B: Bound, A: Access, N: Index, R: Role] Par<N, R>, |walker, param| {
    if const { !R::IGNORED } {
        return walker.pass.param::<N, R>(param, &mut walker.stack);
    }
    if const { P::SKIPS_IGNORED } {
        return Ok(P::Target::nothing::<Self>().expect("only a pass that builds nothing skips"));
    }
    walker.pass.event(Event::Ignoring(true));
    let walked = walker.pass.param::<N, R>(param, &mut walker.stack);
    walker.pass.event(Event::Ignoring(false));
    walked
});

case!(WalkField [B: Bound, A: Access, K, R: Proves<B, K>] Const<K, R>, |walker, constant| {
    walker.pass.constant::<K, R>(constant, R::EVIDENCE)
});

case!(WalkField [B: Bound, A: Access, C: WalkField<B, A>] Data<C>, |walker, data| P::data::<C>(walker, data));

case!(
    WalkField [B: Bound, A: Access, K: WalkCollection<B, A, C>, C: Field + WalkField<B, A>] Comp<K, C>,
    |walker, items| if const { K::SHARED && P::NOTICES_SHARING } {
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

impl<B: Bound, A: Access, C: Walk<B, A>> WalkAll<B, A> for One<C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_at<'a, N: Index, P: Pass<'a, Bound = B, Access = A>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: C::Value<'a, P::Source>,
    ) -> Walked<'a, P, C>
    where
        Self: 'a,
    {
        C::walk(walker, layer)
    }
}
