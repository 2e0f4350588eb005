//! The walk of every rewrite here. It knows pointers and sharing; a [`Tactic`] says what to do at a node.
//!
//! What the value owns outright is changed in place. Behind an `Rc` or `Arc` the walk first only reads,
//! and so takes no lock and makes no copy. At the first change it comes back with the way to that, goes
//! down again by `&mut`, copying what others own, and goes on from there. No node is left that way
//! twice, so the whole is linear.

/// What reading and writing have in common as passes: they see only children and counted pointers.
macro_rules! only_children {
    ($source:ty) => {
        type Source = $source;
        type Target = Nothing;
        type Access = Keeps<Stored<F>>;
        type Bound = Any;
        type Error = Halt;
        const HEARS_EVENTS: bool = false;
        const ONLY_CHILDREN: bool = true;
        const IN_KEY_ORDER: bool = T::IN_KEY_ORDER;
        const TAKES_POINTERS: bool = true;

        #[inline]
        fn constant<K: 'a, R: Role>(
            &mut self,
            _: In<'a, Self, Const<K, R>>,
            _: Evidence<Any, K>,
        ) -> Result<(), Halt> {
            Ok(())
        }
        #[inline]
        fn param<N: Index, R: Role>(
            &mut self,
            _: In<'a, Self, Par<N, R>>,
            _: &mut Stack,
        ) -> Result<(), Halt> {
            Ok(())
        }
        #[inline]
        fn data<C: WalkField<Any, Self::Access> + 'a>(
            _: &mut Walker<Self, impl Step<'a, Self>>,
            _: In<'a, Self, Data<C>>,
        ) -> Result<(), Halt> {
            Ok(())
        }
    };
}

mod bound;
mod child;
mod memo;
mod read;
mod root;
mod write;

use alloc::vec::Vec;
use core::mem::replace;

pub use bound::Rewritable;
pub(super) use bound::RewritableFamily;
pub(super) use child::{Child, Counted};
use memo::Memo;
pub(super) use root::Root;
pub use root::StopAt;

use crate::layer::kept::Pointers;
use crate::layer::tagged::Tagged;
use crate::plumbing::{Place, Stack};
use crate::repr::{Family, Index, Repr};
use crate::rewrite::stops::Fence;

/// Why a walk comes back early. The tactic keeps the details, so that the walk has one type of error.
#[derive(Clone, Copy, Debug)]
pub enum Halt {
    /// Reading ahead has found a change.
    Found,
    /// The tactic wants no more of the children of this node.
    Enough,
    /// The tactic wants to go back to a node further up, and then the same way down.
    Retry,
    /// The node's [`Holder`] has a successor, which is yet to be walked.
    Again,
    /// The rewrite ends.
    Stop,
}

/// How the walk has come to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    Fresh,
    /// On the way back to a place below it.
    Passing,
    /// At the end of such a way.
    Back,
}

/// The `Rc` or `Arc` that holds the current node and nothing else.
///
/// A rule that gives a part of the node gives that part's pointer if it can, as a clone would end its sharing.
#[allow(missing_debug_implementations)]
pub struct Holder<F: Family> {
    /// Which of the two it is, if there is one.
    pub(super) kind: Option<Place>,
    /// The pointer to take its place. A tactic that sets this leaves the node at once.
    pub(super) successor: Option<Tagged<F, Pointers<F>>>,
}

impl<F: Family> Holder<F> {
    #[inline]
    pub(super) fn none() -> Self {
        Self { kind: None, successor: None }
    }
}

/// What a rewrite does at each node.
pub trait Tactic<F: Family>: Sized {
    /// Whether the items of a `HashMap` come in an order that only their keys decide.
    const IN_KEY_ORDER: bool = false;
    /// `false` if it never `reads_ahead`, which spares the code.
    const MAY_READ_AHEAD: bool = true;
    /// Whether it uses the [`Holder`].
    const GIVES_SUCCESSORS: bool = false;
    /// Whether each place that holds a shared node counts by itself, and `takes_pointer_to` is asked.
    const GOES_BY_PLACES: bool = false;

    /// Whether `enter` and `exit` can stand in for `edit`, up to the first change.
    #[inline]
    fn reads_ahead(&self) -> bool {
        Self::MAY_READ_AHEAD
    }

    /// Reads a node before its children, and says whether to read those. It keeps a change that it
    /// finds for `edit`, which comes [`Arrival::Back`] to the node.
    fn enter<N: Index>(&mut self, _node: &F::Member<N>) -> Result<bool, Halt> {
        Ok(true)
    }

    /// The same, after the children.
    fn exit<N: Index>(&mut self, _node: &F::Member<N>) -> Result<(), Halt> {
        Ok(())
    }

    /// Whether an `Rc` or `Arc` of this member goes to `exchange`, and is not walked.
    fn takes_pointer_to(&self, _member: usize) -> bool {
        false
    }

    /// Gives the `holder`, which is `old`, a successor or none.
    fn exchange(&mut self, _old: &Tagged<F, Pointers<F>>, _holder: &mut Holder<F>) -> Result<(), Halt> {
        Ok(())
    }

    /// Rewrites a node, and calls [`Editor::children`] for what is below.
    fn edit<N: Index>(
        editor: &mut Editor<F, Self>,
        node: &mut F::Member<N>,
        arrival: Arrival,
        stack: &mut Stack,
    ) -> Result<(), Halt>;

    /// Whether to pass over the child at this position of the current node.
    #[inline]
    fn skips(&self, _position: usize) -> Result<bool, Halt> {
        Ok(false)
    }

    /// The pointer at this position of the current node has been exchanged for what another holder made of it.
    #[inline]
    fn recalled(&mut self, _position: usize) -> Result<(), Halt> {
        Ok(())
    }

    /// Whether what has just been walked to its end needs no second visit.
    #[inline]
    fn is_done(&self, _has_changed: bool) -> bool {
        true
    }
}

/// A rewrite in progress.
#[allow(missing_debug_implementations)]
pub struct Editor<F: Family, T> {
    pub(super) tactic: T,
    /// How many nodes and pointers have been replaced.
    pub(super) changes: usize,
    /// The position of the current child among those of its node.
    pub(super) position: usize,
    /// The positions to go down by, last first, if the walk is on its way back to a place.
    pub(super) way: Vec<usize>,
    /// Whether pointers with one owner are remembered too, as the walk may come to them again.
    pub(super) remembers_all: bool,
    /// So many owners of a pointer do not make it shared: its holder, and what that was just copied from.
    expected_owners: usize,
    pub(super) holder: Holder<F>,
    memo: Memo<F>,
    fence: Fence,
}

impl<F: RewritableFamily, T: Tactic<F>> Editor<F, T> {
    #[inline]
    pub(super) fn new<R: Root>(tactic: T) -> Self {
        let fence = Fence::new::<R::Stops, <R::Node as Repr>::Index>();
        let (way, holder, memo) = (Vec::new(), Holder::none(), Memo::new());
        Self {
            tactic,
            changes: 0,
            position: 0,
            way,
            remembers_all: false,
            expected_owners: 1,
            holder,
            memo,
            fence,
        }
    }

    /// Notes that a rule has changed the current node.
    #[inline]
    pub(super) fn changed(&mut self) {
        self.changes += 1;
        // It may have made a pointer, and used that twice.
        self.expected_owners = 1;
    }

    #[inline]
    pub(super) fn has_successor(&self) -> bool {
        T::GIVES_SUCCESSORS && self.holder.successor.is_some()
    }

    /// Adds a position to the `way`, on the way up.
    #[inline]
    fn came_by(&mut self, position: usize) {
        // Most ways then need one allocation.
        self.way.reserve(if self.way.is_empty() { 16 } else { 1 });
        self.way.push(position);
    }

    /// Gives each child of `node` to the tactic.
    #[inline]
    pub(super) fn children<N: Index>(
        &mut self,
        node: &mut F::Member<N>,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        if !self.fence.enter(N::VALUE) {
            return Ok(());
        }
        let position = replace(&mut self.position, 0);
        let kind = if T::GIVES_SUCCESSORS { self.holder.kind.take() } else { None };
        let walked = self.edit_layer::<N>(node, stack);
        self.fence.leave(N::VALUE);
        if T::GIVES_SUCCESSORS {
            self.holder.kind = kind;
        }
        let reached = replace(&mut self.position, position);
        match walked {
            Err(Halt::Enough) => return Ok(()),
            Err(Halt::Retry) => {
                self.came_by(reached);
                // On the way down again, a new pointer has no twin in what the node was copied from.
                self.expected_owners = 1;
            }
            _ => {}
        }
        walked
    }
}
