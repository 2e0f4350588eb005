//! The walk through a collection that has no keys and that nobody shares: `Box`, `Option`, `Vec`.
//!
//! Most fields are such. So this is written to be few functions, both to compile and to call: plain
//! `match`es and loops, where adaptors and `?` would each be a function for every type of item.

use core::marker::PhantomData;

use super::{Event, In, Out, Pass, Raise, Source, Step, Target, Walker};
use crate::repr::code::{Collection, Comp, Field, Form, Style};

type WalkItem<'a, P, S, C> = fn(&mut Walker<P, S>, In<'a, P, C>) -> Out<'a, P, C>;

/// Takes the item of a pointer or an `Option` through `walk`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn walk_single<'a, K: Collection + 'a, C: Field + 'a, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    items: In<'a, P, Comp<K, C>>,
    walk: WalkItem<'a, P, S, C>,
) -> Out<'a, P, Comp<K, C>> {
    let walked = match P::Source::item::<K, C>(items) {
        Ok(Some(item)) => {
            announce!(walker in K, Event::Container(K::STYLE, 1), Event::Item);
            match walk(walker, item) {
                Ok(walked) => Some(walked),
                Err(error) => return Err(error),
            }
        }
        Ok(None) => {
            announce!(walker in K, Event::Container(K::STYLE, 0));
            None
        }
        Err(mismatch) => return Err(mismatch.raise()),
    };
    announce!(walker in K, Event::End);
    Ok(P::Target::wrap::<K, C>(walked))
}

/// Takes each item of a sequence through `walk`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn walk_sequence<'a, K: Collection + 'a, C: Field + 'a, P: Pass<'a>, S: Step<'a, P>>(
    walker: &mut Walker<P, S>,
    items: In<'a, P, Comp<K, C>>,
    walk: WalkItem<'a, P, S, C>,
) -> Out<'a, P, Comp<K, C>> {
    let (len, mut rest) = match P::Source::values::<K, C>(items) {
        Ok((len, values)) => (len, Rest::<P::Source, C, _>(values, PhantomData)),
        Err(mismatch) => return Err(mismatch.raise()),
    };
    announce!(walker, Event::Container(K::STYLE, len));
    let built = if const { P::Target::IS_NOTHING } {
        #[expect(clippy::while_let_on_iterator, reason = "unoptimised, `&mut` costs a call for each item")]
        while let Some(item) = rest.0.next() {
            announce!(walker, Event::Item);
            #[expect(clippy::question_mark, reason = "so does `?`")]
            if let Err(error) = walk(walker, item) {
                return Err(error);
            }
        }
        P::Target::wrap::<K, C>(None)
    } else {
        P::Target::collect_each::<K, C, _, P::Error>(
            len,
            &mut rest.0,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |item| {
                announce!(walker, Event::Item);
                walk(walker, item)
            },
        )?
    };
    announce!(walker, Event::End);
    Ok(built)
}

/// The items that a walk has not reached. If it never does, they are discarded.
struct Rest<'a, F: Form<'a>, C: Field + 'a, Items: Iterator<Item = F::Of<C>>>(Items, PhantomData<(&'a F, C)>);

impl<'a, F: Form<'a>, C: Field + 'a, Items: Iterator<Item = F::Of<C>>> Drop for Rest<'a, F, C, Items> {
    #[inline]
    fn drop(&mut self) {
        if const { core::mem::needs_drop::<F::Of<C>>() } {
            for item in &mut self.0 {
                F::discard::<C>(item);
            }
        }
    }
}
