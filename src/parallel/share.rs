//! What the parallel schemes do at a node that they were told to ask about.

use core::marker::PhantomData;

use super::fork::{Moot, Outcome, Watch};
use super::pace::{Pace, Work};
use crate::layer::Scan;
use crate::plumbing::Stack;
use crate::repr::code::Ref;
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, Stored};

/// A node with so many children is not walked before they are listed. An alarm would not tell that they are siblings.
const WIDE: usize = 32;

/// One thread's part of a scheme.
pub(super) trait Worker<Node>: Sized {
    type Result;
    type Halt;

    fn pace(&mut self) -> &mut Pace;
    /// Walks `node` as the sequential scheme does.
    fn walk(&mut self, node: &mut Node) -> Result<Self::Result, Self::Halt>;
    /// Lists the children of `node`, and takes them by [`all`](Self::all).
    fn open(&mut self, node: &mut Node, guess: u64) -> Result<Self::Result, Self::Halt>;
    /// Has tasks take the `nodes` by [`each`](Self::each).
    fn fork(&mut self, nodes: &mut [Node], guess: u64) -> Outcome<Self::Result, Self::Halt>;

    /// Takes a node by itself. `guess` is how many nodes it may have.
    fn one(&mut self, node: &mut Node, guess: u64) -> Result<Self::Result, Self::Halt> {
        let asked = self.pace().ask(guess);
        let result = if asked.opens { self.open(node, guess) } else { self.walk(node) };
        self.pace().settle(asked);
        result
    }

    /// Takes the `nodes` in turn, until they seem work enough, and the rest side by side. `guess` is for all of them.
    fn all(&mut self, mut nodes: &mut [Node], guess: u64) -> Outcome<Self::Result, Self::Halt> {
        let (start, mut forked) = (self.pace().nodes, None);
        let outcome = Outcome::of(nodes.len(), |results| {
            while !nodes.is_empty() {
                let guess = guess.max(self.pace().nodes - start);
                if nodes.len() > 1 && self.pace().is_due(guess) {
                    forked = Some(self.fork(nodes, guess / nodes.len() as u64));
                    break;
                }
                let node = nodes.split_off_first_mut().expect("it is not empty");
                results.push(if nodes.is_empty() { self.one(node, guess) } else { self.plainly(node) }?);
            }
            Ok(())
        });
        forked.into_iter().fold(outcome, Outcome::then)
    }

    /// Takes the nodes of a task. `guess` is for each.
    fn each(
        &mut self,
        nodes: &mut [Node],
        guess: u64,
        watch: &Watch<'_>,
    ) -> (Outcome<Self::Result, Self::Halt>, Work)
    where
        Self::Halt: Moot,
    {
        let outcome = Outcome::of(nodes.len(), |results| {
            for node in nodes {
                watch.check()?;
                results.push(if self.pace().is_due(guess) {
                    self.one(node, guess)
                } else {
                    self.plainly(node)
                }?);
            }
            Ok(())
        });
        (outcome, self.pace().work())
    }

    fn plainly(&mut self, node: &mut Node) -> Result<Self::Result, Self::Halt> {
        let outer = self.pace().enter();
        let result = self.walk(node);
        self.pace().leave(outer);
        result
    }
}

/// Whether `node` has many children. It also reads them, so that they come from memory at once, and not each in its turn.
#[inline(always)]
pub(super) fn is_wide<F: Family, N: Index>(node: &F::Member<N>, pace: &mut Pace) -> bool {
    struct IsWide;
    struct Count<F> {
        children: usize,
        variants: usize,
        family: PhantomData<F>,
    }
    impl<'a, F: Family + 'a> Step<'a, Scan<Stored<F>, IsWide>> for Count<F> {
        const RECURSES: bool = false;

        #[inline(always)]
        fn child<N: Index>(
            walker: &mut Walker<Scan<Stored<F>, IsWide>, Self>,
            child: &'a F::Member<N>,
        ) -> Result<(), IsWide> {
            walker.step.children += 1;
            if cfg!(not(debug_assertions)) {
                walker.step.variants ^= <F::Member<N>>::__numbered::<Ref<Stored<F>>>(Repr::__layer(child)).0;
            }
            if walker.step.children < WIDE { Ok(()) } else { Err(IsWide) }
        }
    }
    let step = Count::<F> { children: 0, variants: 0, family: PhantomData };
    let mut walker = Walker { pass: Scan::default(), step, stack: Stack::LAZY };
    let counted = walker.fields::<F, N>(node);
    if walker.step.children > 1 {
        pace.read = walker.step.variants;
    }
    counted.is_err()
}
