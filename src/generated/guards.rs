//! The form in which owned fields pass through a derived map, so that a panic drops them without overflow.

use core::marker::PhantomData;
use core::mem::needs_drop;

use super::FieldWalk;
use crate::repr::code::{Field, FieldMap, Form};

/// The form `F`, with each field in a guard that discards it.
pub struct Guards<F>(PhantomData<F>);

/// It is empty if the field was passed over after an error.
pub struct Guard<'a, F: Form<'a>, C: Field + 'a>(pub Option<F::Of<C>>);

impl<'a, F: Form<'a>> Form<'a> for Guards<F> {
    type Of<C: Field + 'a> = Guard<'a, F, C>;
}

impl<'a, F: Form<'a>, C: Field + 'a> Drop for Guard<'a, F, C> {
    #[inline]
    fn drop(&mut self) {
        if const { needs_drop::<F::Of<C>>() }
            && let Some(field) = self.0.take()
        {
            F::discard::<C>(field);
        }
    }
}

pub(super) struct Hold;

impl<'a, F: Form<'a>> FieldMap<'a, F, Guards<F>> for Hold {
    #[inline]
    fn field<C: Field + 'a>(&mut self, field: F::Of<C>) -> Guard<'a, F, C> {
        Guard(Some(field))
    }
}

impl<'a, F: Form<'a>> FieldWalk<'a, F, Guards<F>> for Hold {}

pub(super) struct Release;

impl<'a, F: Form<'a>> FieldMap<'a, Guards<F>, F> for Release {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<C: Field + 'a>(&mut self, mut guard: Guard<'a, F, C>) -> F::Of<C> {
        let Some(field) = guard.0.take() else { emptied() };
        // The optimiser would call its drop, and so keep the field in memory.
        #[cfg(not(debug_assertions))]
        core::mem::forget(guard);
        field
    }
}

#[cold]
fn emptied() -> ! {
    unreachable!("without an error, each guard holds its field")
}

impl<'a, F: Form<'a>> FieldWalk<'a, Guards<F>, F> for Release {}
