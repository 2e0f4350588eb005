//! The parallel schemes do what the sequential ones do, and do share the work out.
#![cfg(feature = "rayon")]

use std::collections::HashSet;
use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;
use std::time::Duration;

use polytypic::parallel::*;
use polytypic::prelude::*;
use polytypic::{Layer, Same};

#[polytypic::module]
mod ast {
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Num(u64),
        Add(Box<Expr>, Arc<Expr>),
        Block(Vec<Stmt>),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Stmt(pub u64, pub Expr);
}
use ast::*;

fn bushy(first: u64, count: u64) -> Expr {
    Expr::ana((first, count), |(first, count)| match count {
        1 => ExprF::Num(first),
        _ => ExprF::Add((first, count / 2), (first + count / 2, count - count / 2)),
    })
}

fn wide(count: u64) -> Expr {
    Expr::Block((0..count).map(|n| Stmt(n, Expr::Num(n))).collect())
}

/// The leaves of each are numbered from 0 to 999, left to right.
fn trees() -> [Expr; 3] {
    [bushy(0, 1_000), wide(1_000), Expr::Block((0..4).map(|part| Stmt(0, bushy(part * 250, 250))).collect())]
}

fn leaves(layer: Layer<'_, Expr, Vec<u64>>) -> Vec<u64> {
    match layer {
        ExprF::Num(n) => vec![*n],
        ExprF::Add(a, b) => [a, b].concat(),
        ExprF::Block(lines) => lines.into_iter().flat_map(|line| line.into_layer().1).collect(),
    }
}

/// Makes a node worth a task, and lets other threads run.
fn pause() {
    std::thread::sleep(Duration::from_micros(20));
}

fn in_and_outside_a_pool(test: impl Fn() + Sync) {
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(&test);
    if rayon::current_num_threads() > 1 {
        test();
    }
}

/// Given the thread of each call.
#[track_caller]
fn assert_shared_out(threads: &[ThreadId], calls: usize) {
    assert_eq!(threads.len(), calls);
    let share = |thread| threads.iter().filter(|&other| other == thread).count() * 10 / calls;
    assert!(HashSet::<_>::from_iter(threads).into_iter().all(|thread| share(thread) < 9));
}

#[test]
fn each_node_is_folded_once_and_most_by_tasks() {
    in_and_outside_a_pool(|| {
        for tree in trees() {
            let threads = Mutex::new(Vec::new());
            let all = tree.par_cata(|layer| {
                pause();
                threads.lock().unwrap().push(std::thread::current().id());
                leaves(layer)
            });
            assert_eq!(all, Vec::from_iter(0..1_000));
            assert_shared_out(&threads.into_inner().unwrap(), tree.descendants().count());
        }
    });
}

mod nested {
    use polytypic::Repr;

    #[derive(Repr)]
    #[polytypic(family = Nested)]
    pub struct Leaf(pub u64, pub Option<Box<Block>>);
    #[derive(Repr)]
    #[polytypic(family = Nested)]
    pub enum Block {
        Leaf(Leaf),
        Lines(Vec<Block>),
    }
    polytypic::family! { pub Nested: Leaf, Block }
}

#[test]
fn work_is_shared_out_where_only_another_member_branches() {
    use nested::*;
    fn block(first: u64, count: u64, width: u64) -> Block {
        let part = count / width;
        match count {
            1 => Block::Leaf(Leaf(first, None)),
            _ => Block::Lines((0..width).map(|n| block(first + n * part, part, width)).collect()),
        }
    }
    in_and_outside_a_pool(|| {
        for (count, width) in [(1_024, 2), (1_000, 10), (961, 31)] {
            let (mut tree, threads) = (block(0, count, width), Mutex::new(Vec::new()));
            let work = |n: u64, first_error| {
                pause();
                threads.lock().unwrap().push(std::thread::current().id());
                if n < first_error { Ok(vec![n]) } else { Err(n) }
            };
            let fold = |tree: &Block, first_error| {
                tree.try_par_cata_with::<Leaf, _>(|| {
                    Block::algebra::<Same<Vec<u64>>, _>()
                        .try_on::<Leaf>(|LeafF(&n, _)| work(n, first_error))
                        .otherwise(|below| below.flatten().collect())
                })
            };
            assert_eq!(fold(&tree, count), Ok(Vec::from_iter(0..count)));
            assert_shared_out(&threads.lock().unwrap().split_off(0), count as usize);
            tree.par_transform_up(|Leaf(n, _): &mut Leaf| *n = 1 + work(*n, count).unwrap()[0]);
            assert_shared_out(&threads.lock().unwrap().split_off(0), count as usize);
            assert_eq!(fold(&tree, count + 1), Ok(Vec::from_iter(1..=count)));
            assert_eq!(fold(&tree, 700), Err(700));
            assert_eq!(tree.try_par_transform_up(|Leaf(n, _): &mut Leaf| work(*n, 700).map(drop)), Err(700));
        }
    });
}

#[test]
fn the_leftmost_error_wins_over_later_errors_and_panics() {
    in_and_outside_a_pool(|| {
        for (tree, first) in
            trees().into_iter().flat_map(|tree| [3, 333, 499, 700].map(|first| (tree.clone(), first)))
        {
            let check = |n: u64| {
                pause();
                if n >= 750 {
                    std::panic::resume_unwind(Box::new(n));
                }
                if n >= first { Err(n) } else { Ok(()) }
            };
            assert_eq!(
                tree.try_par_cata(|layer| if let ExprF::Num(&n) = layer { check(n) } else { Ok(()) }),
                Err(first)
            );
            let mut copy = tree.clone();
            let change = |node: &mut Expr| {
                if let Expr::Num(n) = node { check(*n).map(|()| *n += 1_000) } else { Ok(()) }
            };
            assert_eq!(copy.try_par_transform_up(change), Err(first));
            assert_eq!(
                copy.cata(leaves)[..=first as usize],
                Vec::from_iter((1_000..1_000 + first).chain([first]))
            );
        }
    });
}

#[test]
fn the_leftmost_panic_is_raised() {
    in_and_outside_a_pool(|| {
        for tree in trees() {
            let fold = || {
                tree.par_cata(|layer| match layer {
                    ExprF::Num(&n @ 400..) => std::panic::resume_unwind(Box::new(n)),
                    _ => pause(),
                });
            };
            assert_eq!(catch_unwind(AssertUnwindSafe(fold)).unwrap_err().downcast_ref(), Some(&400_u64));
        }
    });
}

#[test]
fn an_error_of_another_member_keeps_its_place() {
    in_and_outside_a_pool(|| {
        for (of_stmt, of_expr, expected) in [(500, 600, "stmt"), (600, 500, "expr"), (500, 500, "expr")] {
            let algebra = || {
                Expr::algebra::<Same<()>, _>()
                    .try_on::<Expr>(|layer| {
                        if matches!(layer, ExprF::Num(&n) if n == of_expr) {
                            Err("expr")
                        } else {
                            pause();
                            Ok(())
                        }
                    })
                    .try_on::<Stmt>(|StmtF(&n, ())| if n == of_stmt { Err("stmt") } else { Ok(()) })
            };
            let tree = wide(1_000);
            assert_eq!(
                [tree.try_par_cata_with::<Expr, _>(algebra), tree.try_par_cata_with::<Stmt, _>(algebra)],
                [Err(expected); 2]
            );
        }
    });
}

#[test]
fn an_error_calls_off_the_work_to_its_right() {
    let calls = AtomicUsize::new(0);
    let result = wide(100_000).try_par_cata(|layer| {
        pause();
        calls.fetch_add(1, Relaxed);
        if matches!(layer, ExprF::Num(300)) { Err(()) } else { Ok(()) }
    });
    assert!(result.is_err() && calls.into_inner() < 50_000);
}

#[test]
fn another_owner_sees_no_change() {
    let shared = Arc::new(bushy(0, 500));
    let mut tree =
        Expr::Block((0..40).map(|n| Stmt(n, Expr::Add(Expr::Num(n).into(), shared.clone()))).collect());
    let mut expected = tree.clone();
    let bump = |node: &mut Expr| {
        if let Expr::Num(n) = node {
            *n += 1
        }
    };
    tree.par_transform_up(bump);
    expected.transform_up(bump);
    assert!(tree == expected && *shared == bushy(0, 500));
}

#[test]
fn generic_code_needs_only_sync() {
    fn count<T: Repr + Sync>(value: &T) -> usize {
        let calls = AtomicUsize::new(0);
        let Ok(_) = value.try_par_cata(|_| Ok::<_, Infallible>(calls.fetch_add(1, Relaxed)));
        calls.into_inner()
    }
    assert_eq!(count(&bushy(0, 50_000)), 99_999);
}

#[test]
fn wide_nodes_without_the_member_that_is_shared_out_are_searched_once() {
    static LISTINGS: AtomicUsize = AtomicUsize::new(0);
    struct Counted<T>(Vec<T>);
    impl polytypic::Container for Counted<polytypic::code::Hole> {
        type Of<T> = Counted<T>;
        type Items = polytypic::ByPosition;
        const NAME: &'static str = "Counted";

        fn iter<'a, T: 'a>(items: &'a Counted<T>) -> impl Iterator<Item = &'a T> {
            LISTINGS.fetch_add(1, Relaxed);
            items.0.iter()
        }
        fn iter_mut<'a, T: 'a>(items: &'a mut Counted<T>) -> impl Iterator<Item = &'a mut T> {
            items.0.iter_mut()
        }
        fn into_iter<T>(items: Counted<T>) -> impl Iterator<Item = T> {
            items.0.into_iter()
        }
        fn from_items<T>(items: Vec<T>) -> Counted<T> {
            Counted(items)
        }
    }
    #[derive(Repr)]
    #[polytypic(family = Nest)]
    struct Top(Block);
    #[derive(Repr)]
    #[polytypic(family = Nest)]
    enum Block {
        Top(Box<Top>),
        Empty,
        Lines(Counted<Block>),
    }
    polytypic::family! { Nest: Top, Block }

    let lines = |last| Block::Lines(Counted((0..40).map(|_| Block::Empty).chain([last]).collect()));
    Top((0..200).fold(Block::Empty, |inner, _| lines(inner))).par_cata(|_| ());
    assert!(LISTINGS.load(Relaxed) <= 10 * 200);
}
