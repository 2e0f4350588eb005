//! The walk, by induction on the code.
//!
//! While one field is walked, its owned neighbours wait in guards. An error or a panic therefore
//! drops each of them once, and without overflow.

use alloc::vec::Vec;

use frunk::{HCons, HNil};

use super::access::{MayMeetDrop, MayShare};
use super::bound::Proves;
use super::inside::walk_wrapper;
use super::{
    Access, Bound, Event, Evidence, Holds, In, LayerAt, Out, Pass, Raise, Source, Step, Target, Walked,
    Walker, Within,
};
use crate::code::{
    Args, Codes, Collection, Comp, Compared, Const, Counted, Data, Dictionary, Either, Field, Form, Functor,
    Group, Guarded, HasDrop, Keyed, One, Par, Prod, Rec, Role, Style, Sum, Unique, Unit, Unkeyed, Void,
    Wrapper,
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
    if !R::IGNORED {
        return walker.pass.param::<N, R>(param, &mut walker.stack);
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
    |walker, items| P::collection::<K, C>(walker, items)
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

/// Walks each key and item of a pointer or container.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn walk_items<'a, K, C, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    items: In<'a, P, Comp<K, C>>,
) -> Out<'a, P, Comp<K, C>>
where
    K: WalkCollection<P::Bound, P::Access, C> + 'a,
    C: WalkField<P::Bound, P::Access> + 'a,
{
    let (len, entries) = P::Source::items::<K, C>(items, K::PERMIT).map_err(Raise::raise)?;
    let mut rest = Guarded::new(entries, |rest| {
        if core::mem::needs_drop::<In<'a, P, C>>() {
            rest.for_each(|(_, item)| P::Source::discard::<C>(item));
        }
    });
    walker.pass.event(Event::Container(K::STYLE, len));
    let built = P::Target::collect::<K, C, P::Error>(
        len,
        #[cfg_attr(not(debug_assertions), inline(always))]
        || {
            let (key, item) = rest.get_mut().next()?;
            walker.pass.event(Event::Item);
            Some(match (K::KEY_PROOF, key) {
                (Some(proof), Some(key)) => walk_entry::<K::Key, C, P, S>(walker, proof, key, item),
                _ => C::walk_field(walker, item).map(|item| (None, item)),
            })
        },
    );
    if built.is_ok() {
        walker.pass.event(Event::End);
        // Nothing is left, and a source need not be asked again.
        drop(rest.take());
    }
    built
}

type WalkedEntry<'a, T, Key, C> = (Option<<T as Form<'a>>::Of<Const<Key>>>, <T as Form<'a>>::Of<C>);

fn walk_entry<'a, Key: 'a, C: WalkField<P::Bound, P::Access> + 'a, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    proof: <P::Bound as Bound>::Proof<Key>,
    key: In<'a, P, Const<Key>>,
    item: In<'a, P, C>,
) -> Result<WalkedEntry<'a, P::Target, Key, C>, P::Error> {
    let item = Guarded::new(item, P::Source::discard::<C>);
    let key = walker.pass.constant::<Key, Compared>(key, Evidence::Compared(proof))?;
    walker.pass.event(Event::Value);
    Ok((Some(key), C::walk_field(walker, item.take())?))
}

/// A collection of `C` whose keys, if any, meet `B`, and whose sharing, if any, suits `A`.
pub trait WalkCollection<B: Bound, A: Access, C: Field>: Collection {
    const KEY_PROOF: Option<B::Proof<Self::Key>>;
    const PERMIT: Option<A::Permit<C>>;
}

impl<B: Bound, A: Access, C: Field, K: Collection> WalkCollection<B, A, C> for K
where
    K::Keys: KeyProof<B, K::Key>,
    K::Sharing: SharingPermit<A, C>,
{
    const KEY_PROOF: Option<B::Proof<K::Key>> = K::Keys::PROOF;
    const PERMIT: Option<A::Permit<C>> = K::Sharing::PERMIT;
}

pub trait KeyProof<B: Bound, Key> {
    const PROOF: Option<B::Proof<Key>> = None;
}

impl<B: Bound, Key> KeyProof<B, Key> for Unkeyed {}

impl<B: Holds<Key>, Key> KeyProof<B, Key> for Keyed {
    const PROOF: Option<B::Proof<Key>> = Some(B::PROOF);
}

pub trait SharingPermit<A: Access, C: Field> {
    const PERMIT: Option<A::Permit<C>> = None;
}

impl<A: Access, C: Field> SharingPermit<A, C> for Unique {}

impl<A: MayShare<C>, C: Field> SharingPermit<A, C> for Counted {
    const PERMIT: Option<A::Permit<C>> = Some(A::PERMIT);
}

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
