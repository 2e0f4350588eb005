//! The edges of the stack guard.

use std::hint::black_box;

use polytypic::deep::Deep;
use polytypic::prelude::*;

use crate::shapes::*;
use crate::{depth, small_stack};

fn size(value: &Chain<u8>) -> usize {
    value.fold_tree(|sizes| 1 + sizes.sum::<usize>())
}

#[test]
fn an_algebra_may_have_a_frame_of_hundreds_of_kilobytes() {
    #[inline(never)]
    fn large() -> usize {
        black_box(&mut [1_u8; 300 << 10])[7].into()
    }
    small_stack(|| {
        let (value, mut calls) = (Deep::new(mixed(50_000, Chain::End(0))), 0);
        value.cata(|_| calls += large());
        assert_eq!(calls, 50_001);
    });
}

#[test]
fn results_may_be_large() {
    #[derive(Repr)]
    struct Nat(Option<Box<Nat>>);
    small_stack(|| {
        let value = Deep::new((0..300).fold(Nat(None), |below, _| Nat(Some(below.into()))));
        let count = value.cata(|NatF(below): polytypic::Layer<Nat, [u16; 1 << 12]>| {
            [below.map_or(0, |below| below[0] + 1); 1 << 12]
        });
        assert_eq!(count[0], 300);
    });
}

#[test]
fn a_fold_may_start_inside_an_algebra() {
    small_stack(|| {
        let (deep, shallow) = (Deep::new(mixed(depth(), Chain::End(0))), mixed(3, Chain::End(0)));
        let (expected, mut calls) = ([size(&deep), size(&shallow)], 0);
        deep.cata(|_| {
            let inner = usize::from(calls % (depth() / 4) != 0);
            assert_eq!(size([&deep, &shallow][inner]), expected[inner]);
            calls += 1;
        });
    });
}

/// Wherever a segment ends, a wide node is there.
#[test]
fn a_wide_node_may_stand_at_the_edge_of_a_segment() {
    small_stack(|| {
        let comb = (0..depth() / 10).fold(Chain::End(0), |below, _| {
            Chain::Items((0..50).map(|_| Chain::End(0)).chain([below]).collect())
        });
        assert_eq!(size(&Deep::new(comb)), depth() / 10 * 51 + 1);
        assert_eq!(size(&Chain::Items((0..depth()).map(|_| Chain::End(0)).collect())), depth() + 1);
    });
}

/// Whether `work` calls back on the stack of a new thread of this size, and not on a segment.
fn stays_on_a_thread_of(kib: usize, work: fn(&dyn Fn())) -> bool {
    let here = || std::ptr::from_ref(black_box(&0_u8.pow(black_box(1)))).addr();
    let run = move || {
        let (top, stayed) = (here(), std::cell::Cell::new(false));
        work(&|| stayed.set(top.wrapping_sub(here()) < 100 << 10));
        stayed.get()
    };
    std::thread::Builder::new().stack_size(kib << 10).spawn(run).unwrap().join().unwrap()
}

#[test]
fn a_small_value_on_a_small_thread_needs_no_segment() {
    #[derive(Clone)]
    struct Calls<'c>(&'c dyn Fn());
    impl PartialEq for Calls<'_> {
        fn eq(&self, _: &Self) -> bool {
            self.0();
            true
        }
    }
    let compare: fn(&dyn Fn()) =
        |call| assert!(polytypic::deep::eq(&Chain::End(Calls(call)), &Chain::End(Calls(call))));
    let fold: fn(&dyn Fn()) = |call| Chain::End(0).cata(|_| call());
    assert!([256, 512, 1024].iter().all(|&kib| stays_on_a_thread_of(kib, compare)));
    assert!([512, 1024].iter().all(|&kib| stays_on_a_thread_of(kib, fold)));
    assert!(!stays_on_a_thread_of(256, fold), "a closure is owed more than the whole thread");
}
