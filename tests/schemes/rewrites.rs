//! Queries and rewrites across a family, through every shape.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use polytypic::prelude::*;
use polytypic::{Flow, Visitor};

use crate::shapes::*;

type S = Shape<char>;

/// The variables 0 to 15, in order, each in another shape.
#[allow(clippy::arc_with_non_send_sync, reason = "the type has both `Rc` and `Arc`")]
fn sample() -> S {
    let var = S::Var;
    let boxed = |name| Box::new(var(name));
    let wrapped = S::Wrapped(
        vec![Spanned { node: vec![var(13)], span: 0 }],
        Box::new(Separated::More(var(14), true, Box::new(Separated::End))),
    );
    let parts = vec![
        S::Pointers(boxed(0), Rc::new(var(1)), Arc::new(var(2))),
        S::Choices(Some(boxed(3)), Ok(boxed(4))),
        S::Lists(vec![var(5)], [var(6)].into(), [var(7)].into()),
        S::Slices([var(8)].into(), [(0, Arc::new(var(9)))].into(), [boxed(10), boxed(11)]),
        S::Sorted([(0, var(12))].into()),
        wrapped,
    ];
    S::Lists(parts, [S::Other(Box::new(Other(None, vec![Other(Some(var(15)), vec![])])))].into(), [].into())
}

fn names(value: &S) -> Vec<u8> {
    value.descendants().filter_map(|node| if let S::Var(name) = node { Some(*name) } else { None }).collect()
}

#[test]
fn no_shape_hides_a_child() {
    assert!(names(&sample()).into_iter().eq(0..16));
    assert_eq!((sample().children().count(), sample().descendants_of::<Other<_>>().count()), (7, 2));
}

#[test]
fn a_rewrite_reaches_each_child_once_and_leaves_other_owners_alone() {
    let original = sample();
    let mut copy = original.clone();
    copy.transform_up(|node: &mut S| {
        if let S::Var(name) = node {
            *name += 100;
        }
    });
    assert!(names(&copy).into_iter().eq(100..116));
    assert_eq!(original, sample());
}

#[test]
fn reading_through_a_shared_pointer_needs_no_clone() {
    #[derive(Repr)]
    struct Unique(Vec<Rc<Unique>>);
    assert_eq!(Unique(vec![Rc::new(Unique(vec![]))]).fold_tree(|sizes| 1 + sizes.sum::<u8>()), 2);
}

#[test]
fn a_fallible_rewrite_keeps_the_changes_so_far() {
    let mut value = sample();
    let outcome = value.try_transform_down(|node: &mut S| match node {
        S::Var(2) => Err("two"),
        S::Var(name) => {
            *name = 9;
            Ok(())
        }
        _ => Ok(()),
    });
    assert_eq!((outcome, &names(&value)[..4]), (Err("two"), &[9, 9, 2, 3][..]));
}

#[test]
fn a_visitor_prunes_and_exits_early() {
    struct Log(String);
    impl Visitor<'_, ShapeFamily<char>> for Log {
        type Break = u8;
        fn enter<T: Repr<Family = ShapeFamily<char>>>(&mut self, node: &T) -> Flow<u8> {
            self.0.push('(');
            match node.as_member() {
                Some(S::Pointers(..)) => Flow::Prune,
                Some(S::Var(4)) => Flow::Break(4),
                _ => Flow::Continue,
            }
        }
        fn exit<T: Repr<Family = ShapeFamily<char>>>(&mut self, _: &T) -> ControlFlow<u8> {
            self.0.push(')');
            ControlFlow::Continue(())
        }
    }
    let mut log = Log(String::new());
    assert_eq!((sample().visit_with(&mut log), log.0.as_str()), (ControlFlow::Break(4), "(()(()("));
}

#[test]
fn an_algebra_names_only_the_members_that_it_cares_about() {
    let others = S::algebra::<polytypic::Same<usize>, _>()
        .on::<Other<char>>(|OtherF(shape, more)| 1 + shape.unwrap_or(0) + more.into_iter().sum::<usize>())
        .otherwise(|counts| counts.sum());
    assert_eq!(sample().cata_with(others), 2);
}

#[cfg(feature = "std")]
#[test]
fn zip_pairs_hash_maps_by_key() {
    #[derive(Repr, Debug, PartialEq)]
    struct Trie<A>(A, std::collections::HashMap<u8, Trie<A>>);
    let trie = |keys: std::ops::Range<u8>| Trie(0, keys.map(|key| (key, Trie(key, [].into()))).collect());
    assert!(trie(0..40).zip(trie(0..40)).unwrap().flatten().all(|(left, right)| left == right));
    assert_eq!(trie(0..40).zip(trie(1..41)).unwrap_err().mismatch(), polytypic::Mismatch::Keys);
}
