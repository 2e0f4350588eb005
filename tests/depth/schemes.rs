use std::convert::identity;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;
use polytypic::toolkit::{self, fold_layer, fold_owned_layer, from_layer, into_layer};

use crate::shapes::*;
use crate::{depth, small_stack};

type C = Chain<u8>;

/// Runs `test` on ways to make values of `depth() + 1` nodes.
fn on_each_shape(test: fn(fn() -> C)) {
    small_stack(move || test(|| mixed(depth(), Chain::End(1))));
    small_stack(move || test(|| long_list(depth(), || Chain::End(1))));
}

#[test]
fn folds() {
    on_each_shape(|make| {
        let value = Deep::new(make());
        assert_eq!(value.cata(|layer| fold_layer::<C, usize, _>(layer, 1, |a, b| a + b)), depth() + 1);
        assert_eq!(value.descendants().count(), depth() + 1);
        assert!(value.fold_tree(|sizes| 1 + sizes.sum::<usize>()) > depth());
        assert_eq!(
            make().into_cata(|layer| fold_owned_layer::<C, usize, _>(layer, 1, |a, b| a + b)),
            depth() + 1
        );
    });
}

#[test]
fn para() {
    small_stack(|| {
        let mut calls = 0;
        Deep::new(mixed(depth(), C::End(1))).para(|_| calls += 1);
        assert_eq!(calls, depth() + 1);
    });
}

#[test]
fn unfolds() {
    on_each_shape(|make| {
        let (value, open) = (Deep::new(make()), |seed: C| into_layer(seed, identity));
        assert_eq!(Deep::new(C::ana(make(), open)), value);
        assert_eq!(Deep::new(C::hylo(make(), open, |layer| from_layer::<C, C>(layer, identity))), value);
    });
}

#[test]
fn parameters() {
    on_each_shape(|make| {
        let value = Deep::new(make());
        assert!(value.flatten().all(|&leaf| leaf == 1));
        assert_eq!(Deep::new(make().fmap(Some).prop().unwrap()), value);
        let (left, right) = make().zip(make()).unwrap().unzip();
        assert_eq!(Deep::new(left), Deep::new(right));
    });
}

#[test]
fn rewrites() {
    on_each_shape(|make| {
        let (mut value, mut calls) = (Deep::new(make()), 0);
        value.transform_up(|_: &mut C| calls += 1);
        value.transform_down(|_: &mut C| calls += 1);
        value.for_each_of(|_: &C| calls += 1);
        assert_eq!(calls, 3 * (depth() + 1));
    });
}

#[test]
fn deep_traits() {
    on_each_shape(|make| {
        let (value, hasher) = (Deep::new(make()), RandomState::new());
        assert_eq!(hasher.hash_one(value.clone()), hasher.hash_one(&value));
        assert!(format!("{value:?}").len() > depth());
    });
}

#[test]
fn a_function_with_its_own_bound_from_outside_the_library() {
    polytypic::bound!(Shown<K: std::fmt::Display>: fn(&K) -> String = K::to_string);
    struct Width;
    impl toolkit::Induction for Width {
        type Bound = Shown;
        type Output = usize;
        fn constant<K>(&mut self, value: &K, show: fn(&K) -> String) -> usize {
            show(value).len()
        }
        fn constructor(
            &mut self,
            _: &polytypic::reflect::TypeInfo,
            _: polytypic::reflect::VariantInfo,
            fields: std::vec::Drain<usize>,
        ) -> usize {
            fields.sum()
        }
        fn container(&mut self, _: toolkit::Style, items: std::vec::Drain<usize>) -> usize {
            items.sum()
        }
    }
    // Each fifth level has the key 0.
    small_stack(|| {
        assert_eq!(toolkit::induct(&*Deep::new(mixed(1_000_000, C::Var(1234))), &mut Width), 200_004)
    });
}

#[test]
fn values_that_cannot_be_taken_apart_are_dropped_too() {
    #[derive(Repr)]
    struct Sliced(Arc<[Sliced]>);
    #[derive(Repr)]
    #[polytypic(has_drop)]
    struct Guard(Option<Box<Guard>>, Arc<()>);
    impl Drop for Guard {
        fn drop(&mut self) {}
    }
    small_stack(|| {
        deep::drop((0..depth()).fold(Sliced([].into()), |below, _| Sliced([below].into())));
        let token = Arc::new(());
        deep::drop(
            (0..depth())
                .fold(Guard(None, token.clone()), |below, _| Guard(Some(below.into()), token.clone())),
        );
        assert_eq!(Arc::strong_count(&token), 1);
    });
}

#[test]
fn a_shared_slice_is_consumed() {
    #[derive(Repr, Clone)]
    struct Sliced(Arc<[Sliced]>);
    small_stack(|| {
        let make = || (0..depth()).fold(Sliced([].into()), |below, _| Sliced([below].into()));
        assert_eq!(
            make().into_cata(|layer| fold_owned_layer::<Sliced, usize, _>(layer, 1, |a, b| a + b)),
            depth() + 1
        );
    });
}
