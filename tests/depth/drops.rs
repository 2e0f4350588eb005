//! Drops and copies that cannot be taken apart step by step.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, Barrier};

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;

use crate::{depth, small_stack};

#[derive(Repr, Clone)]
enum Mixed<A> {
    End(A),
    Boxed(Box<Mixed<A>>),
    Counted(Rc<Mixed<A>>),
    Slice(Rc<[Mixed<A>]>),
}

fn boxes() -> Mixed<u8> {
    (0..depth()).fold(Mixed::End(1), |below, _| Mixed::Boxed(below.into()))
}

fn increment(node: &mut Mixed<u8>) {
    if let Mixed::End(leaf) = node {
        *leaf += 1;
    }
}

#[test]
fn a_deep_value_behind_a_shared_pointer_is_copied_on_write() {
    small_stack(|| {
        for original in [Mixed::Counted(boxes().into()), Mixed::Slice([boxes()].into())].map(Deep::new) {
            let mut copy = original.clone();
            copy.transform_up(increment);
            let mapped = Deep::new(deep::clone(&*original).fmap(|leaf| leaf + 1));
            assert!(copy == mapped && copy.flatten().eq(&[2]) && original.flatten().eq(&[1]));
        }
    });
}

#[test]
fn an_original_that_its_copy_leaves_without_an_owner_is_freed() {
    small_stack(|| {
        let pointer = Rc::new(boxes());
        let (weak, mut value) = (Rc::downgrade(&pointer), Deep::new(Mixed::Counted(pointer)));
        value.transform_up(increment);
        assert!(weak.upgrade().is_none() && value.flatten().eq(&[2]));

        assert!(Deep::new(Mixed::Slice([boxes()].into()).fmap(|leaf| leaf + 1)).flatten().eq(&[2]));
    });
}

#[test]
fn threads_may_drop_a_shared_tail_at_once() {
    #[derive(Repr, Clone)]
    struct List(Arc<[List]>);

    let wrap = |items: &[List]| List(items.into());
    for round in 0..10 {
        let tail = (0..depth().min(50_000)).fold(wrap(&[]), |below, _| wrap(&[below]));
        let (alive, barrier) = (Arc::downgrade(&tail.0), Arc::new(Barrier::new(2)));
        // In odd rounds each thread is busy for a while between looking at the tail and letting go of it.
        let owners = [tail.clone(), tail].map(|tail| match round % 2 {
            0 => tail,
            _ => List([tail].into_iter().chain((0..20_000).map(|_| wrap(&[]))).collect()),
        });
        let threads = owners.map(|owner| {
            let barrier = barrier.clone();
            std::thread::spawn(move || {
                small_stack(move || {
                    barrier.wait();
                    deep::drop(owner);
                })
            })
        });
        threads.into_iter().for_each(|thread| thread.join().unwrap());
        assert!(alive.upgrade().is_none());
    }
}

#[test]
fn a_drop_that_calls_deep_drop_looks_at_each_node_a_few_times() {
    thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });
    struct Watched<T>(Option<Box<T>>);
    impl polytypic::Container for Watched<polytypic::code::Hole> {
        type Of<T> = Watched<T>;
        type Items = polytypic::ByPosition;
        const NAME: &'static str = "Watched";

        fn iter<'a, T: 'a>(items: &'a Watched<T>) -> impl Iterator<Item = &'a T> {
            LOOKS.set(LOOKS.get() + 1);
            items.0.as_deref().into_iter()
        }
        fn iter_mut<'a, T: 'a>(items: &'a mut Watched<T>) -> impl Iterator<Item = &'a mut T> {
            items.0.as_deref_mut().into_iter()
        }
        fn into_iter<T>(items: Watched<T>) -> impl Iterator<Item = T> {
            items.0.into_iter().map(|item| *item)
        }
        fn from_items<T>(mut items: Vec<T>) -> Watched<T> {
            Watched(items.pop().map(Box::new))
        }
    }

    #[derive(Repr)]
    #[polytypic(has_drop)]
    struct Node(Watched<Node>);
    impl Drop for Node {
        fn drop(&mut self) {
            if let Some(next) = self.0.0.take() {
                deep::drop(*next);
            }
        }
    }
    small_stack(|| {
        drop((0..depth()).fold(Node(Watched(None)), |below, _| Node(Watched(Some(below.into())))));
        assert!((depth()..10 * depth()).contains(&LOOKS.get()), "{} looks", LOOKS.get());
    });
}

#[test]
fn a_drop_is_given_room_for_a_shared_node_where_its_last_owner_is() {
    #[derive(Repr)]
    #[polytypic(has_drop)]
    struct Node(Vec<Rc<Node>>);
    impl Drop for Node {
        fn drop(&mut self) {}
    }
    small_stack(|| {
        // Each node is an early child of the root, and a late one of the node above it.
        let mut nodes = vec![Rc::new(Node(vec![]))];
        for below in 0..depth() {
            nodes.push(Rc::new(Node(vec![nodes[below].clone()])));
        }
        let alive = Rc::downgrade(&nodes[0]);
        deep::drop(Node(nodes));
        assert!(alive.upgrade().is_none());
    });
}

#[test]
fn a_drop_that_calls_deep_drop_is_linear_in_a_graph() {
    #[derive(Repr)]
    #[polytypic(has_drop)]
    struct Node(Vec<Rc<Node>>);
    impl Drop for Node {
        fn drop(&mut self) {
            self.0.drain(..).filter_map(Rc::into_inner).for_each(deep::drop);
        }
    }
    small_stack(|| {
        let bottom = Rc::new(Node(vec![]));
        let alive = Rc::downgrade(&bottom);
        drop(
            (0..depth())
                .fold(Node(vec![bottom]), |below, _| Node(std::iter::repeat_n(Rc::new(below), 2).collect())),
        );
        assert!(alive.upgrade().is_none());
    });
}

#[test]
fn a_drop_is_given_room_to_move_a_large_node() {
    #[derive(Repr)]
    #[polytypic(has_drop)]
    struct Node([u8; 2048], Option<Box<Node>>, #[polytypic(constant)] Rc<()>);
    impl Drop for Node {
        fn drop(&mut self) {
            if let Some(next) = self.1.take() {
                let next = *next;
                drop(std::hint::black_box(next));
            }
        }
    }
    small_stack(|| {
        let alive = Rc::new(());
        let node = |below| Some(Box::new(Node([0; 2048], below, alive.clone())));
        deep::drop(*(0..depth().min(20_000)).fold(None, |below, _| node(below)).unwrap());
        assert_eq!(Rc::strong_count(&alive), 1);
    });
}
