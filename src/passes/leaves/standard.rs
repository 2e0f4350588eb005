//! [`Searchable`] for the standard types.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::rc::{self, Rc};
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::{self, Arc};
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;
use core::num::NonZero;
use core::ops::Range;

use super::walk::{Searched, change_keys};
use super::{LeafSearch, LeafSearchMut, Searchable};
use crate::plumbing::Guarded;
use crate::repr::code::Hole;
use crate::repr::walk::Holds;

macro_rules! without_parts {
    ($($type:ty),*) => {$(impl<Tree> Searchable<Tree> for $type {})*};
}
without_parts!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char, ());
without_parts!(String, &'static str, Box<str>, Rc<str>, Cow<'static, str>, &'static [u8]);
without_parts!(core::convert::Infallible, core::cmp::Ordering, core::time::Duration);
without_parts!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);
without_parts!(NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
#[cfg(target_has_atomic = "ptr")]
without_parts!(Arc<str>);
#[cfg(feature = "std")]
without_parts!(std::path::PathBuf);
#[cfg(feature = "serde_json")]
without_parts!(serde_json::Number);

impl<Tree, T: ?Sized> Searchable<Tree> for PhantomData<T> {}
// A weak pointer does not hold what it points to.
impl<Tree, T: ?Sized> Searchable<Tree> for rc::Weak<T> {}
#[cfg(target_has_atomic = "ptr")]
impl<Tree, T: ?Sized> Searchable<Tree> for sync::Weak<T> {}

/// An impl from the bodies of its two methods, or from one that serves for both.
macro_rules! searchable {
    ([$($generics:tt)*] $type:ty, |$this:ident, $search:ident| $parts:expr) => {
        searchable!([$($generics)*] $type, |$this, $search| $parts, $parts);
    };
    ([$($generics:tt)*] $type:ty, |$this:ident, $search:ident| $parts:expr, $parts_mut:expr) => {
        impl<Tree, $($generics)*> Searchable<Tree> for $type {
            fn parts<'a>(&'a self, $search: &mut LeafSearch<'_, 'a, Tree>) {
                let $this = self;
                $parts
            }
            fn parts_mut(&mut self, $search: &mut LeafSearchMut<'_, Tree>) {
                let $this = self;
                $parts_mut
            }
        }
    };
}

macro_rules! sequences {
    ($($type:ty $(where $length:ident)?),*) => {$(
        searchable!(
            [T: Searchable<Tree> + Any $(, const $length: usize)?] $type,
            |items, search| items.iter().for_each(|item| search.part(item)),
            items.iter_mut().for_each(|item| search.part(item))
        );
    )*};
}
sequences!(Option<T>, Vec<T>, VecDeque<T>, LinkedList<T>, Box<[T]>, [T; N] where N);
#[cfg(feature = "smallvec")]
sequences!(smallvec::SmallVec<[T; N]> where N);

searchable!([T: Searchable<Tree> + Any] Box<T>, |item, search| search.part::<T>(item));
searchable!([T: Searchable<Tree> + Any, E: Searchable<Tree> + Any] Result<T, E>, |result, search| match result {
    Ok(value) => search.part(value),
    Err(error) => search.part(error),
});
searchable!([T: Searchable<Tree> + Any] Range<T>, |range, search| {
    let Range { start, end } = range;
    search.part(start);
    search.part(end);
});

macro_rules! shared {
    ($pointer:ident) => {
        searchable!([T: Searchable<Tree> + Any + Clone] $pointer<T>, |item, search| search.part::<T>(item), {
            if search.would_find(|search| search.part::<T>(item)) {
                search.part($pointer::make_mut(item));
            }
        });
        searchable!([T: Searchable<Tree> + Any + Clone] $pointer<[T]>, |items, search| items.iter().for_each(|item| search.part(item)), {
            if search.would_find(|search| items.parts(search)) {
                $pointer::make_mut(items).iter_mut().for_each(|item| search.part(item));
            }
        });
    };
}
shared!(Rc);
#[cfg(target_has_atomic = "ptr")]
shared!(Arc);

macro_rules! map_and_set {
    ([$($generics:tt)*] $($map:ident)::+, $($set:ident)::+ $(, $hasher:ident)?) => {
        searchable!(
            [V: Searchable<Tree> + Any, $($generics)*] $($map)::+<K, V $(, $hasher)?>,
            |map, search| map.iter().for_each(|(key, value)| {
                search.part(key);
                search.part(value);
            }),
            {
                change_keys::<$($map)::+<K, Hole $(, $hasher)?>, V, Tree>(search, map, <Searched<Tree> as Holds<K>>::PROOF);
                map.values_mut().for_each(|value| search.part(value));
            }
        );
        searchable!([$($generics)*] $($set)::+<K $(, $hasher)?>, |set, search| set.iter().for_each(|key| search.part(key)), {
            if search.would_find(|search| set.parts(search)) {
                let len = set.len();
                let mut keys = Guarded::new(Vec::from_iter(core::mem::take(set)), |keys| set.extend(keys));
                keys.get_mut().parts_mut(search);
                drop(keys);
                assert!(set.len() == len, "changing their leaves has made two items of a set equal");
            }
        });
    };
}
map_and_set!([K: Searchable<Tree> + Any + Ord] BTreeMap, BTreeSet);
#[cfg(feature = "std")]
map_and_set!(
    [K: Searchable<Tree> + Any + Eq + core::hash::Hash, S: core::hash::BuildHasher + Default + 'static]
    std::collections::HashMap, std::collections::HashSet, S
);
#[cfg(feature = "indexmap")]
map_and_set!(
    [K: Searchable<Tree> + Any + Eq + core::hash::Hash, S: core::hash::BuildHasher + Default + 'static]
    indexmap::IndexMap, indexmap::IndexSet, S
);
#[cfg(feature = "serde_json")]
searchable!([] serde_json::Value, |value, search| <() as super::ByCode<Self, Tree>>::parts(value, search), <() as super::ByCode<Self, Tree>>::parts_mut(value, search));

macro_rules! tuples {
    () => {};
    ($first:ident $first_field:ident $($param:ident $field:ident)*) => {
        searchable!([$first: Searchable<Tree> + Any, $($param: Searchable<Tree> + Any),*] ($first, $($param,)*), |tuple, search| {
            let ($first_field, $($field,)*) = tuple;
            search.part($first_field);
            $(search.part($field);)*
        });
        tuples!($($param $field)*);
    };
}
tuples!(A a B b C c D d E e F f G g H h);
