//! Pointers: collections of exactly one item. And shared slices, which are counted like them.

use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter::once;
use core::ops::RangeInclusive;

use super::unkeyed;
use crate::plumbing::{Place, Stack};
use crate::repr::code::{
    Collection, Copier, Counted, Entry, Hole, Owners, Pointer, Scope, Style, Typed, Unique, alone_at,
    drop_measured,
};

/// No pointer at all: what takes the place of one in a layer of results.
#[derive(Debug)]
pub enum Inline {}

fn copy_shared<T>(item: &T, copy: Copier<T>) -> T {
    // Only a layer that the user built can get here without a copier.
    copy.expect("a layer of seeds holds an `Rc` or `Arc` that its items cannot be moved out of")(item)
}

fn at_once<R>(_: usize, work: impl FnOnce() -> R) -> R {
    work()
}

/// What all pointers have in common.
macro_rules! pointer {
    ($name:literal, new = $new:expr) => {
        unkeyed!(bare = Inline);
        const NAME: &'static str = $name;
        const STYLE: Style = Style::Pointer;
        const LENGTHS: RangeInclusive<usize> = 1..=1;

        #[inline]
        fn len<T>(_: &Self::Of<T>) -> usize {
            1
        }
        #[inline]
        fn iter<'a, T: 'a>(item: &'a Self::Of<T>) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
        where
            Self: 'a,
        {
            let item: &'a T = item;
            once((None, item))
        }
        #[inline]
        fn sole_item<'a, T: 'a>(item: &'a Self::Of<T>) -> Option<&'a T>
        where
            Self: 'a,
        {
            Some(item)
        }
        #[inline]
        fn from_sole_item<T>(item: Option<T>) -> Self::Of<T> {
            let Some(item) = item else { unreachable!("a pointer has one item") };
            $new(item)
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn build<T, E>(
            _: usize,
            mut next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
            _: impl Fn(T),
        ) -> Result<Self::Of<T>, E> {
            match next() {
                Some(entry) => entry.map(|(_, item)| $new(item)),
                None => unreachable!("a pointer has one item"),
            }
        }
    };
}

impl Collection for Inline {
    type Of<T> = T;
    type Sharing = Unique;
    pointer!("", new = core::convert::identity);

    #[inline]
    fn iter_mut<'a, T: 'a>(item: &'a mut T, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
    where
        Self: 'a,
    {
        once(item)
    }
    #[inline]
    fn into_iter<T>(item: T, _: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
        once((None, item))
    }
    #[inline]
    fn sole_item_mut<'a, T: 'a>(item: &'a mut T) -> Option<&'a mut T>
    where
        Self: 'a,
    {
        Some(item)
    }
    #[inline]
    fn into_sole_item<T>(item: T) -> Option<T> {
        Some(item)
    }
}

impl Collection for Box<Hole> {
    type Of<T> = Box<T>;
    type Sharing = Unique;
    pointer!("Box", new = Box::new);

    #[inline]
    fn iter_mut<'a, T: 'a>(item: &'a mut Box<T>, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
    where
        Self: 'a,
    {
        once(&mut **item)
    }
    #[inline]
    fn into_iter<T>(item: Box<T>, _: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
        once((None, *item))
    }
    #[inline]
    fn sole_item_mut<'a, T: 'a>(item: &'a mut Box<T>) -> Option<&'a mut T>
    where
        Self: 'a,
    {
        Some(item)
    }
    #[inline]
    fn into_sole_item<T>(item: Box<T>) -> Option<T> {
        Some(*item)
    }
}

/// What all reference-counted collections have in common.
macro_rules! counted {
    ($pointer:ident as $variant:ident, $kind:expr) => {
        type Sharing = Counted;
        const SHARED: bool = true;
        const KIND: usize = usize::MAX - $kind;

        #[inline]
        fn owners<T>(items: &Self::Of<T>) -> Option<Owners> {
            let place = Place::at($pointer::as_ptr(items).addr(), Self::KIND);
            (Self::len(items) > 0).then(|| Owners { place, strong: $pointer::strong_count(items) })
        }
        #[inline]
        fn share<T>(items: &Self::Of<T>) -> Option<Pointer<T>> {
            Some(Pointer::$variant($pointer::clone(items)))
        }
        #[inline]
        fn restore<T>(pointer: Pointer<T>) -> Option<Self::Of<T>> {
            if let Pointer::$variant(items) = pointer { Some(items) } else { None }
        }
        #[inline]
        fn copies<T>(items: &Self::Of<T>, moving: bool) -> bool {
            $pointer::strong_count(items) > 1
                || if moving { Self::STYLE == Style::Sequence } else { $pointer::weak_count(items) > 0 }
        }
    };
}

macro_rules! shared_pointer_and_slice {
    ($pointer:ident, $slice:ident, $name:literal, kind = $kind:literal, alone_at = $alone_at:expr) => {
        impl Collection for $pointer<Hole> {
            type Of<T> = $pointer<T>;
            pointer!($name, new = $pointer::new);
            counted!($pointer as $pointer, $kind);

            fn iter_mut<'a, T: 'a>(item: &'a mut $pointer<T>, copy: Copier<T>) -> impl Iterator<Item = &'a mut T>
            where
                Self: 'a,
            {
                if $pointer::get_mut(item).is_none() {
                    *item = $pointer::new(copy_shared(&**item, copy));
                }
                $pointer::get_mut(item).into_iter()
            }
            fn into_iter<T>(item: $pointer<T>, copy: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
                once((None, $pointer::try_unwrap(item).unwrap_or_else(|shared| copy_shared(&*shared, copy))))
            }
            fn release<T>(item: $pointer<T>, each: impl FnMut(T)) -> Result<(), $pointer<T>> {
                $pointer::into_inner(item).map(each);
                Ok(())
            }
        }

        impl Collection for $pointer<[Hole]> {
            type Of<T> = $pointer<[T]>;
            unkeyed!(bare = Vec<Hole>, plain = typenum::B0);
            counted!($pointer as $slice, ($kind + 1));
            const NAME: &'static str = "Slice";
            const STYLE: Style = Style::Sequence;

            fn len<T>(items: &Self::Of<T>) -> usize {
                items.len()
            }
            fn iter<'a, T: 'a>(items: &'a Self::Of<T>) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
            where
                Self: 'a,
            {
                items.iter().map(|item| (None, item))
            }
            fn iter_mut<'a, T: 'a>(items: &'a mut Self::Of<T>, copy: Copier<T>) -> impl Iterator<Item = &'a mut T>
            where
                Self: 'a,
            {
                if $pointer::get_mut(items).is_none() {
                    *items = items.iter().map(|item| copy_shared(item, copy)).collect();
                }
                $pointer::get_mut(items).into_iter().flatten()
            }
            // Safe code cannot move items out of a shared slice, even as its only owner.
            fn into_iter<T>(items: Self::Of<T>, copy: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
                let copies: Vec<T> = items.iter().map(|item| copy_shared(item, copy)).collect();
                copies.into_iter().map(|item| (None, item))
            }
            fn build<T, E>(
                len: usize,
                next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
                discard: impl Fn(T),
            ) -> Result<Self::Of<T>, E> {
                Vec::<Hole>::build(len, next, discard).map($pointer::from)
            }
            fn drop_whole<C: Typed, E: Scope>(field: C::Stored<E>, stack: &mut Stack) {
                drop_measured::<C, E>(stack, field);
            }
            fn release<T>(items: Self::Of<T>, _: impl FnMut(T)) -> Result<(), Self::Of<T>> {
                if $pointer::strong_count(&items) == 1 {
                    return Err(items);
                }
                // A slice has no `into_inner`. Two threads must not each leave it to the other.
                $alone_at($pointer::as_ptr(&items).addr(), move || {
                    if $pointer::strong_count(&items) == 1 {
                        return Err(items);
                    }
                    drop(items);
                    Ok(())
                })
            }
        }
    };
}
shared_pointer_and_slice!(Rc, RcSlice, "Rc", kind = 1, alone_at = at_once);
#[cfg(target_has_atomic = "ptr")]
shared_pointer_and_slice!(Arc, ArcSlice, "Arc", kind = 3, alone_at = alone_at);
