//! Rewriting until no rule applies.

mod closure;
mod limit;
mod orders;
mod probe;

use core::ops::ControlFlow;

pub(super) use closure::InPlace;
pub use limit::NoFixedPoint;
pub(crate) use limit::Steps;
use orders::Climb;
pub use orders::StepOrder;
use probe::Probe;

use super::edit::{Arrival, Editor, Halt, Holder, RewritableFamily, Root, Tactic};
use super::graph::Graph;
use crate::passes::constructor_name;
use crate::plumbing::Stack;
use crate::repr::{Family, Index, Repr};
use crate::schemes::{Flow, Visitor};

/// What is known of a node that a step has just made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    /// It is a part of the node that was there.
    Old,
    /// It is this part of the right side of this rule.
    New {
        rule: usize,
        part: usize,
    },
}

/// The rules of a run. The defaults suit a single closure.
pub(super) trait Reduce<F: Family> {
    type Error;
    /// Whether they are a set, which has a choice of orders, and a trace.
    const ARE_A_SET: bool = false;

    /// Applies the first rule that applies to `node`, or the one that `find` has found. Gives its number.
    fn step<N: Index>(
        &mut self,
        node: &mut F::Member<N>,
        holder: &mut Holder<F>,
    ) -> Result<Option<usize>, Self::Error>;

    /// Whether a rule applies, if they all [`only_read`](Self::only_read).
    fn find<N: Index>(&mut self, _node: &F::Member<N>) -> Result<bool, Self::Error> {
        unreachable!("a rule that works in place is not read ahead")
    }
    fn only_read(&self) -> bool {
        false
    }
    fn name(&self, _rule: usize) -> Option<&str> {
        None
    }
    /// How many levels below a node a step may matter to it, as far as can be told.
    fn reach(&self) -> usize {
        0
    }
    fn known_after(&self, _rule: usize) -> Known {
        Known::Nothing
    }
    fn known_below(&self, _parent: Known, _position: usize) -> Known {
        Known::Nothing
    }

    /// It grows with each step that is traced.
    fn trace_mark(&self) -> usize {
        0
    }
    /// The steps since `mark` were in the child at `position` of some node.
    fn traced_in_child(&mut self, _mark: usize, _position: usize) {}
    /// That node is `parent`.
    fn traced_below<N: Index>(&mut self, _mark: usize, _parent: &F::Member<N>) {}
}

pub(super) fn normalise<F: RewritableFamily, V: Root<Node: Repr<Family = F>>, R: Reduce<F>>(
    value: &mut V,
    limit: usize,
    order: StepOrder,
    rules: R,
) -> Result<Result<usize, NoFixedPoint>, R::Error> {
    let (steps, climb) = (Steps::new(limit, count_nodes(value)), Climb::default());
    let (probe, known) = (Probe::new(), Known::Nothing);
    let mut editor = Editor::new::<V>(Fixpoint {
        rules,
        order,
        steps,
        error: None,
        probe,
        known,
        is_renewed: false,
        climb,
    });
    loop {
        let changes = editor.changes;
        if V::__edit(value, &mut editor).is_err() || order != StepOrder::Sweeps || editor.changes == changes {
            return editor.tactic.error.map_or(Ok(editor.tactic.steps.into_result()), Err);
        }
        editor.tactic.probe.widen();
    }
}

fn count_nodes<V: Root>(root: &V) -> usize {
    struct Count(usize);
    impl<'a, F: Family> Visitor<'a, F> for Count {
        type Break = core::convert::Infallible;

        fn enter<T: Repr<Family = F>>(&mut self, _: &'a T) -> Flow<Self::Break> {
            self.0 += 1;
            Flow::Continue
        }
    }
    let mut count = Count(0);
    let ControlFlow::Continue(()) = Graph::<_, V::Stops>::new(V::__node(root)).visit_with(&mut count);
    count.0
}

struct Fixpoint<R, E> {
    rules: R,
    order: StepOrder,
    steps: Steps,
    error: Option<E>,
    probe: Probe,
    /// Of the node whose children are being walked, innermost first.
    known: Known,
    /// Whether the next node is a successor, of which its parent's rule knows nothing.
    is_renewed: bool,
    climb: Climb,
}

type Run<F, R> = Editor<F, Fixpoint<R, <R as Reduce<F>>::Error>>;

impl<R, E> Fixpoint<R, E> {
    fn fail(&mut self, error: E) -> Halt {
        self.error = Some(error);
        Halt::Stop
    }

    #[inline]
    fn look<F: Family, N: Index>(&mut self, node: &F::Member<N>) -> Result<(), Halt>
    where
        R: Reduce<F, Error = E>,
    {
        match self.rules.find::<N>(node) {
            Ok(false) => Ok(()),
            Ok(true) => {
                // The rule that was found is for this node, not for one on the way to it.
                self.climb.is_retrying = false;
                Err(Halt::Found)
            }
            Err(error) => Err(self.fail(error)),
        }
    }
}

impl<F: RewritableFamily, R: Reduce<F, Error = E>, E> Tactic<F> for Fixpoint<R, E> {
    // So that a trace is the same in each run.
    const IN_KEY_ORDER: bool = R::ARE_A_SET;
    const MAY_READ_AHEAD: bool = R::ARE_A_SET;
    const GIVES_SUCCESSORS: bool = R::ARE_A_SET;

    #[inline]
    fn reads_ahead(&self) -> bool {
        self.rules.only_read() && !self.probe.is_on() && self.known == Known::Nothing
    }

    #[inline]
    fn enter<N: Index>(&mut self, node: &F::Member<N>) -> Result<bool, Halt> {
        if self.order == StepOrder::Innermost { Ok(true) } else { self.look::<F, N>(node).map(|()| true) }
    }

    #[inline]
    fn exit<N: Index>(&mut self, node: &F::Member<N>) -> Result<(), Halt> {
        if self.order == StepOrder::Innermost { self.look::<F, N>(node) } else { Ok(()) }
    }

    #[inline]
    fn edit<N: Index>(
        editor: &mut Run<F, R>,
        node: &mut F::Member<N>,
        arrival: Arrival,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        if const { !R::ARE_A_SET } {
            return orders::sweep::<F, R, N>(editor, node, arrival, stack);
        }
        let mark = editor.tactic.rules.trace_mark();
        let edited = match editor.tactic.order {
            StepOrder::Sweeps => orders::sweep::<F, R, N>(editor, node, arrival, stack),
            StepOrder::Innermost => orders::innermost::<F, R, N>(editor, node, arrival, stack),
            StepOrder::Outermost => orders::outermost::<F, R, N>(editor, node, arrival, stack),
        };
        if editor.tactic.rules.trace_mark() > mark {
            editor.tactic.rules.traced_in_child(mark, editor.position);
        }
        edited
    }

    #[inline]
    fn skips(&self, position: usize) -> Result<bool, Halt> {
        if self.probe.ends_before(position) {
            return Err(Halt::Enough);
        }
        Ok(self.rules.known_below(self.known, position) == Known::Old)
    }

    #[inline]
    fn recalled(&mut self, position: usize) -> Result<(), Halt> {
        if self.order == StepOrder::Outermost { self.climb.start(position) } else { Ok(()) }
    }

    #[inline]
    fn is_done(&self, has_changed: bool) -> bool {
        self.order != StepOrder::Sweeps || !(has_changed || self.probe.is_on())
    }
}

/// Tries the rules at `node` once, and gives the one that fired.
#[inline]
fn step<F: RewritableFamily, R: Reduce<F>, N: Index>(
    editor: &mut Run<F, R>,
    node: &mut F::Member<N>,
) -> Result<Option<usize>, Halt> {
    let run = &mut editor.tactic;
    let constructor = if run.steps.are_running_out() { Some(constructor_name(node)) } else { None };
    let rule = match run.rules.step::<N>(node, &mut editor.holder) {
        Ok(Some(rule)) => rule,
        Ok(None) => return Ok(None),
        Err(error) => return Err(run.fail(error)),
    };
    if let Some(constructor) = constructor {
        run.steps.note(run.rules.name(rule), constructor);
    }
    run.steps.taken += 1;
    editor.changed();
    if editor.tactic.steps.are_too_many() { Err(Halt::Stop) } else { Ok(Some(rule)) }
}

/// [`Editor::children`], with a trace.
#[inline]
fn children<F: RewritableFamily, R: Reduce<F>, N: Index>(
    editor: &mut Run<F, R>,
    node: &mut F::Member<N>,
    stack: &mut Stack,
) -> Result<(), Halt> {
    let mark = editor.tactic.rules.trace_mark();
    let walked = editor.children::<N>(node, stack);
    if editor.tactic.rules.trace_mark() > mark {
        editor.tactic.rules.traced_below::<N>(mark, node);
    }
    walked
}
