//! Collections whose items have positions.

use alloc::boxed::Box;
use alloc::collections::{LinkedList, VecDeque};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::unkeyed;
use crate::plumbing::Guarded;
use crate::repr::code::{Collection, Copier, Entry, Gathered, Hole, Style, Unique};

/// A collection that the standard iterators take apart, followed by its way to be built.
macro_rules! sequence {
    ([$($generics:tt)*] $tag:ty => $of:ty, $name:literal, $style:ident, bare = $bare:ty; $($rest:tt)*) => {
        impl<$($generics)*> Collection for $tag {
            type Of<T> = $of;
            type Sharing = Unique;
            unkeyed!(bare = $bare);
            const NAME: &'static str = $name;
            const STYLE: Style = Style::$style;

            #[inline]
            fn len<T>(items: &$of) -> usize {
                items.iter().len()
            }
            #[inline]
            fn iter<'a, T: 'a>(items: &'a $of) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
            where
                Self: 'a,
            {
                items.iter().map(|item| (None, item))
            }
            #[inline]
            fn keyless<'a, T: 'a>(items: &'a $of) -> impl Iterator<Item = &'a T>
            where
                Self: 'a,
            {
                items.iter()
            }
            #[inline]
            fn release<T>(items: $of, mut each: impl FnMut(T)) -> Result<(), $of> {
                for item in IntoIterator::into_iter(items) {
                    each(item);
                }
                Ok(())
            }
            #[inline]
            fn iter_mut<'a, T: 'a>(items: &'a mut $of, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
            where
                Self: 'a,
            {
                items.iter_mut()
            }
            #[inline]
            fn into_iter<T>(items: $of, _: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
                IntoIterator::into_iter(items).map(|item| (None, item))
            }
            $($rest)*
        }
    };
    ([$($generics:tt)*] $tag:ty => $of:ty, $name:literal, bare = $bare:ty, from_vec = $from_vec:expr) => {
        sequence! { [$($generics)*] $tag => $of, $name, Sequence, bare = $bare;
            #[inline]
            fn build<T, E>(
                len: usize,
                next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
                discard: impl Fn(T),
            ) -> Result<$of, E> {
                Self::gather(len, next, |(_, item)| item, discard).map($from_vec)
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn build_each<Source, T, E>(
                len: usize,
                sources: &mut impl Iterator<Item = Source>,
                mut item: impl FnMut(Source) -> Result<T, E>,
                discard: impl Fn(T),
            ) -> Result<$of, E> {
                let mut done = Gathered(Vec::with_capacity(len), discard);
                while let Some(source) = sources.next() {
                    match item(source) {
                        Ok(item) => done.0.push(item),
                        Err(error) => return Err(error),
                    }
                }
                let items = core::mem::take(&mut done.0);
                core::mem::forget(done);
                Ok($from_vec(items))
            }
        }
    };
}

sequence!([] Vec<Hole> => Vec<T>, "Vec", bare = Self, from_vec = core::convert::identity);
sequence!([] VecDeque<Hole> => VecDeque<T>, "VecDeque", bare = Self, from_vec = VecDeque::from);
sequence!([] LinkedList<Hole> => LinkedList<T>, "LinkedList", bare = Self, from_vec = LinkedList::from_iter);
sequence!([] Box<[Hole]> => Box<[T]>, "Slice", bare = Vec<Hole>, from_vec = Box::from);

#[cfg(feature = "smallvec")]
sequence! { [const N: usize] smallvec::SmallVec<[Hole; N]> => smallvec::SmallVec<[T; N]>, "SmallVec", Sequence, bare = Self;
    fn build<T, E>(
        len: usize,
        mut next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        discard: impl Fn(T),
    ) -> Result<Self::Of<T>, E> {
        let mut done = Guarded::new(<Self::Of<T>>::with_capacity(len), |done| done.into_iter().for_each(discard));
        while let Some(entry) = next() {
            done.get_mut().push(entry?.1);
        }
        Ok(done.take())
    }
}

sequence! { [] Option<Hole> => Option<T>, "Option", Optional, bare = Self;
    const LENGTHS: RangeInclusive<usize> = 0..=1;

    #[inline]
    fn sole_item<'a, T: 'a>(item: &'a Option<T>) -> Option<&'a T> where Self: 'a {
        item.as_ref()
    }
    #[inline]
    fn sole_item_mut<'a, T: 'a>(item: &'a mut Option<T>) -> Option<&'a mut T> where Self: 'a {
        item.as_mut()
    }
    #[inline]
    fn into_sole_item<T>(item: Option<T>) -> Option<T> {
        item
    }
    #[inline]
    fn from_sole_item<T>(item: Option<T>) -> Option<T> {
        item
    }
    #[inline]
    fn build<T, E>(
        _: usize,
        mut next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        _: impl Fn(T),
    ) -> Result<Option<T>, E> {
        Ok(next().transpose()?.map(|(_, item)| item))
    }
}

sequence! { [const N: usize] [Hole; N] => [T; N], "Array", Sequence, bare = Self;
    const LENGTHS: RangeInclusive<usize> = N..=N;

    #[inline]
    fn build<T, E>(
        _: usize,
        mut next: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        discard: impl Fn(T),
    ) -> Result<[T; N], E> {
        let mut done = Guarded::new([const { None }; N], |done| done.into_iter().flatten().for_each(discard));
        for slot in done.get_mut() {
            *slot = next().transpose()?.map(|(_, item)| item);
        }
        Ok(done.take().map(|slot| slot.expect("an array is built from as many items as it holds")))
    }
}

impl Collection for PhantomData<Hole> {
    type Of<T> = PhantomData<T>;
    type Sharing = Unique;
    unkeyed!(bare = Self);
    const NAME: &'static str = "PhantomData";
    const STYLE: Style = Style::Phantom;
    const LENGTHS: RangeInclusive<usize> = 0..=0;

    fn len<T>(_: &PhantomData<T>) -> usize {
        0
    }
    fn iter<'a, T: 'a>(_: &'a PhantomData<T>) -> impl Iterator<Item = Entry<&'a Self::Key, &'a T>>
    where
        Self: 'a,
    {
        core::iter::empty()
    }
    fn iter_mut<'a, T: 'a>(_: &'a mut PhantomData<T>, _: Copier<T>) -> impl Iterator<Item = &'a mut T>
    where
        Self: 'a,
    {
        core::iter::empty()
    }
    fn into_iter<T>(_: PhantomData<T>, _: Copier<T>) -> impl Iterator<Item = Entry<Self::Key, T>> {
        core::iter::empty()
    }
    fn build<T, E>(
        _: usize,
        _: impl FnMut() -> Option<Result<Entry<Self::Key, T>, E>>,
        _: impl Fn(T),
    ) -> Result<PhantomData<T>, E> {
        Ok(PhantomData)
    }
}
