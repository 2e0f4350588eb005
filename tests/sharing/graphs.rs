//! A type that shares through each kind of pointer.

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use polytypic::Flow;
use polytypic::prelude::*;

#[derive(Repr, Clone, Debug)]
pub struct Interned<T>(pub Rc<T>);

#[derive(Repr, Clone, Debug)]
pub struct Spanned<T>(pub T, #[polytypic(ignore)] pub u32);

#[derive(Repr, Clone, Debug)]
pub enum Graph {
    #[polytypic(var)]
    Var(u32),
    Num(i64),
    Rc(Rc<Graph>, Rc<Graph>),
    Arc(Arc<Graph>, Arc<Graph>),
    RcSlice(Rc<[Graph]>, Rc<[Graph]>),
    ArcSlice(Arc<[Graph]>, Arc<[Graph]>),
    Wrapper(Interned<Graph>, Interned<Graph>),
    Spanned(Rc<Spanned<Graph>>, Rc<Spanned<Graph>>),
    Listed(Arc<Vec<Graph>>, Arc<Vec<Graph>>),
    Many(Vec<Graph>),
}

pub const LEVELS: usize = 100;

pub type Link = fn(Graph) -> Graph;

fn twice<P: Clone>(node: fn(P, P) -> Graph, pointer: P) -> Graph {
    node(pointer.clone(), pointer)
}

/// Pointers straight to members.
pub const DIRECT: [Link; 5] = [
    |below| twice(Graph::Rc, below.into()),
    |below| twice(Graph::Arc, below.into()),
    |below| twice(Graph::RcSlice, [below, Graph::Num(0)].into()),
    |below| twice(Graph::ArcSlice, [Graph::Num(0), below].into()),
    |below| twice(Graph::Wrapper, Interned(below.into())),
];

pub const INDIRECT: [Link; 2] = [
    |below| twice(Graph::Spanned, Spanned(below, 7).into()),
    |below| twice(Graph::Listed, vec![below].into()),
];

/// Runs `test` on ways to put `LEVELS` doublings above a leaf: by each link alone, and by all in turn.
pub fn on_each_tower(test: impl Fn(&dyn Fn(Graph) -> Graph)) {
    let links = [&DIRECT[..], &INDIRECT].concat();
    for link in &links {
        test(&|leaf| (0..LEVELS).fold(leaf, |below, _| link(below)));
    }
    test(&|leaf| links.iter().cycle().take(LEVELS).fold(leaf, |below, link| link(below)));
}

/// The number of nodes in memory.
pub fn nodes(graph: &Graph) -> usize {
    let mut seen = HashSet::new();
    _ = graph.visit(|node: &Graph| -> Flow {
        if seen.insert(std::ptr::from_ref(node)) { Flow::Continue } else { Flow::Prune }
    });
    seen.len()
}
