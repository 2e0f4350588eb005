//! A place in a value, which can move.

mod borrowed;
mod owned;
mod seek;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

pub use owned::Editable;
pub(super) use seek::at_mut;

use crate::deep::DeepDebug;
use crate::doc::example;
use crate::path::{Path, Trail};
use crate::repr::Repr;

/// A focus on one node of a value, of any member of its family.
///
/// | | made by | can also |
/// | --- | --- | --- |
/// | `Zipper<&T>` | [`zipper`](super::Passes::zipper) | list the `ancestors` |
/// | `Zipper<Deep<T>>` | [`into_zipper`](super::Passes::into_zipper) | `replace` the focus, and give the value back |
///
/// A node's children are those of [`direct::<AnyNode<_>>`](super::Passes::direct). A `HashMap`'s come in an
/// order that only its keys decide. A move says whether it could be
/// made. One to a sibling takes constant time, and one up or down is linear in that node's fields. Nothing
/// recurses, so a zipper is safe at any depth, also when it is dropped.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::passes::*;
///
/// let mut zipper = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3))).into_zipper();
/// assert!(zipper.down() && zipper.right() && zipper.down() && !zipper.left());
/// assert_eq!(zipper.path().to_string(), "Add.1.Add.0");
/// assert_eq!(zipper.replace(Expr::Num(7)), Ok(Expr::Num(2)));
/// assert_eq!(zipper.into_root(), add(Expr::Num(1), add(Expr::Num(7), Expr::Num(3))));
/// ```
pub struct Zipper<R: Root> {
    /// The root, then the children of each node on the way to the focus.
    nodes: Vec<R::Node>,
    level: Level,
    above: Vec<Level>,
}

/// Where in `nodes` some siblings begin, and which of them the way goes through.
#[derive(Clone, Copy, Debug)]
struct Level {
    start: usize,
    focus: usize,
}

type Wanted<'w> = &'w mut dyn FnMut(&mut Trail, usize) -> bool;

/// How a zipper holds a value: `&T` or `Deep<T>`.
pub trait Root {
    type Value: Repr;
    type Node;

    /// Appends the children of the node at `parent`.
    fn open(nodes: &mut Vec<Self::Node>, parent: usize);
    /// Takes those children, which begin at `start`, away again.
    fn close(nodes: &mut Vec<Self::Node>, parent: usize, start: usize);
    /// [`locate`](crate::path::locate) in an open node.
    fn locate(parent: &Self::Node, trail: &mut Trail, wanted: Wanted<'_>) -> Option<usize>
    where
        Self::Value: DeepDebug;
}

impl<R: Root> Zipper<R> {
    fn new(root: R::Node) -> Self {
        Self { nodes: vec![root], level: Level { start: 0, focus: 0 }, above: Vec::new() }
    }

    /// Moves to the first child.
    pub fn down(&mut self) -> bool {
        let start = self.nodes.len();
        R::open(&mut self.nodes, self.level.focus);
        let has_child = self.nodes.len() > start;
        if has_child {
            self.above.push(core::mem::replace(&mut self.level, Level { start, focus: start }));
        }
        has_child
    }

    /// Moves to the parent.
    pub fn up(&mut self) -> bool {
        let Some(parent) = self.above.pop() else { return false };
        R::close(&mut self.nodes, parent.focus, self.level.start);
        self.level = parent;
        true
    }

    /// Moves to the sibling before.
    pub fn left(&mut self) -> bool {
        let has_one = self.level.focus > self.level.start;
        self.level.focus -= usize::from(has_one);
        has_one
    }

    /// Moves to the sibling after.
    pub fn right(&mut self) -> bool {
        let has_one = self.level.focus + 1 < self.nodes.len();
        self.level.focus += usize::from(has_one);
        has_one
    }

    /// How many nodes are above the focus.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.above.len()
    }

    /// Each node above the focus, with the position of the child that the way goes on to.
    fn way(&self) -> impl Iterator<Item = (&R::Node, usize)> {
        let below = self.above.iter().skip(1).chain([&self.level]);
        self.above
            .iter()
            .zip(below)
            .map(|(parent, child)| (&self.nodes[parent.focus], child.focus - child.start))
    }
}

impl<R: Root<Value: DeepDebug>> Zipper<R> {
    /// The way from the root to the focus. It is linear in the fields of the nodes above, and needs `Debug` to show keys.
    #[must_use]
    pub fn path(&self) -> Path {
        let mut trail = Trail::default();
        for (parent, position) in self.way() {
            R::locate(parent, &mut trail, &mut |_, child| child == position);
        }
        trail.path()
    }

    /// Moves to the last node on `path`, which begins at the root, and says whether the path ends at that node.
    ///
    /// So after a [`diff`](crate::diff) that ends at a constant, the focus is on the node that holds it.
    pub fn follow(&mut self, path: &Path) -> bool {
        while self.up() {}
        let (mut trail, mut done) = (Trail::default(), 0);
        while done < path.segments().len() {
            let parent = self.level.focus;
            if !self.down() {
                return false;
            }
            let mut is_next =
                |trail: &mut Trail, _| trail.leads_along(path.segments()).map(|count| done = count).is_some();
            let Some(position) = R::locate(&self.nodes[parent], &mut trail, &mut is_next) else {
                self.up();
                return false;
            };
            self.level.focus += position;
        }
        true
    }
}

impl<R: Root> fmt::Debug for Zipper<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Zipper").field("depth", &self.depth()).finish_non_exhaustive()
    }
}
