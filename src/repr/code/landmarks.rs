//! The heights of some nodes of the values that this thread is dropping.
//!
//! A `Drop` that hands its children to `deep::drop` would otherwise have each level measure all that
//! is below it again.

use alloc::vec::Vec;

use crate::plumbing::{Place, Seen};

/// Keeps some landmarks set while it lives.
pub(super) struct Landmarks(Vec<(Place, usize)>);

impl Landmarks {
    pub fn set(heights: Vec<(Place, usize)>) -> Self {
        with_heights(|all| heights.iter().for_each(|&(place, height)| all.insert(place, height)));
        Self(heights)
    }

    pub fn height(place: Place) -> Option<usize> {
        with_heights(|all| all.get(place).copied())
    }
}

impl Drop for Landmarks {
    fn drop(&mut self) {
        with_heights(|all| self.0.iter().for_each(|&(place, _)| _ = all.remove(place)));
    }
}

#[cfg(feature = "stack-growth")]
fn with_heights<R>(work: impl FnOnce(&mut Seen<usize>) -> R) -> R {
    use core::cell::RefCell;
    use core::mem::ManuallyDrop;
    std::thread_local! {
        // Without a destructor, it is still there for those of other thread-locals. It is empty by then.
        static HEIGHTS: RefCell<ManuallyDrop<Seen<usize>>> = const { RefCell::new(ManuallyDrop::new(Seen::new())) };
    }
    HEIGHTS.with_borrow_mut(|heights| work(heights))
}

#[cfg(not(feature = "stack-growth"))]
fn with_heights<R>(work: impl FnOnce(&mut Seen<usize>) -> R) -> R {
    work(&mut Seen::new())
}
