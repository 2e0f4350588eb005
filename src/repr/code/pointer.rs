//! The counted pointers, under one type.

use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;

use crate::plumbing::{Classes, Place};

/// An owner of one `T`, or of a slice of them, that others may share.
#[derive(Debug)]
#[doc(hidden)]
pub enum Pointer<T> {
    Rc(Rc<T>),
    RcSlice(Rc<[T]>),
    #[cfg(target_has_atomic = "ptr")]
    Arc(Arc<T>),
    #[cfg(target_has_atomic = "ptr")]
    ArcSlice(Arc<[T]>),
}

impl<T> Pointer<T> {
    pub(crate) fn items(&self) -> &[T] {
        match self {
            Self::Rc(item) => core::slice::from_ref(item),
            Self::RcSlice(items) => items,
            #[cfg(target_has_atomic = "ptr")]
            Self::Arc(item) => core::slice::from_ref(item),
            #[cfg(target_has_atomic = "ptr")]
            Self::ArcSlice(items) => items,
        }
    }

    /// A pointer of the same kind, to `item`.
    pub(crate) fn like(&self, item: T) -> Self {
        match self {
            Self::Rc(_) => Self::Rc(Rc::new(item)),
            Self::RcSlice(_) => Self::RcSlice(Rc::new([item])),
            #[cfg(target_has_atomic = "ptr")]
            Self::Arc(_) => Self::Arc(Arc::new(item)),
            #[cfg(target_has_atomic = "ptr")]
            Self::ArcSlice(_) => Self::ArcSlice(Arc::new([item])),
        }
    }
}

impl<T> Clone for Pointer<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Rc(item) => Self::Rc(item.clone()),
            Self::RcSlice(items) => Self::RcSlice(items.clone()),
            #[cfg(target_has_atomic = "ptr")]
            Self::Arc(item) => Self::Arc(item.clone()),
            #[cfg(target_has_atomic = "ptr")]
            Self::ArcSlice(items) => Self::ArcSlice(items.clone()),
        }
    }
}

/// What a counted pointer points to, and how many do.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Owners {
    pub(crate) place: Place,
    pub(crate) strong: usize,
}

impl Owners {
    /// For a field that has no pointer where its type has one, as in a `Term`.
    #[inline]
    pub(crate) fn none(kind: usize) -> Self {
        Self { place: Place::at(0, kind), strong: 0 }
    }

    /// Whether a traversal may come here again by another way.
    #[inline]
    pub(crate) fn are_several(self) -> bool {
        self.strong > 1
    }

    /// What a comparison notes on arriving at this pair, unless it has found it `equal` before.
    #[inline]
    pub(crate) fn unless_agreed(self, equal: &mut Classes) -> Option<u64> {
        (!(self.are_several() && equal.agree(self.place))).then_some(0)
    }

    /// Notes that this pair is `equal`, if it may come again.
    #[inline]
    pub(crate) fn agree(self, equal: &mut Classes) {
        if self.are_several() {
            equal.merge(self.place);
        }
    }

    /// The owners of a pair of pointers, which are several if those of either are.
    #[inline]
    pub(crate) fn beside(self, right: Self) -> Self {
        Self { place: self.place.beside(right.place), strong: self.strong.max(right.strong) }
    }
}

/// Runs `work` while no other thread runs work for the same address.
#[cfg(feature = "stack-growth")]
pub(crate) fn alone_at<R>(address: usize, work: impl FnOnce() -> R) -> R {
    use alloc::vec::Vec;
    use std::sync::{Mutex, MutexGuard, PoisonError};

    // Not a lock held over `work`: should that free something, the user's `Drop` may come back here.
    struct Claim(usize);
    fn claimed(address: usize) -> MutexGuard<'static, Vec<usize>> {
        static SHARDS: [Mutex<Vec<usize>>; 61] = [const { Mutex::new(Vec::new()) }; 61];
        SHARDS[address % SHARDS.len()].lock().unwrap_or_else(PoisonError::into_inner)
    }
    impl Drop for Claim {
        fn drop(&mut self) {
            claimed(self.0).retain(|&other| other != self.0);
        }
    }
    let _claim = loop {
        let mut claims = claimed(address);
        if !claims.contains(&address) {
            claims.push(address);
            break Claim(address);
        }
        drop(claims);
        std::thread::yield_now();
    };
    work()
}

#[cfg(not(feature = "stack-growth"))]
pub(crate) fn alone_at<R>(_: usize, work: impl FnOnce() -> R) -> R {
    work()
}
