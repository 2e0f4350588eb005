//! Where the next step is looked for.

use core::mem::replace;

use super::{Known, Reduce, Run, children, step};
use crate::plumbing::Stack;
use crate::repr::Index;
use crate::rewrite::edit::{Arrival, Halt, RewritableFamily};

/// The order of the steps, in [`normalise_with`](crate::rewrite::Rewrite::normalise_with). Each ends where no
/// rule applies. They differ in which such value they reach, if there are several, and in whether they end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepOrder {
    /// That of [`normalise`](crate::rewrite::Rewrite::normalise): at each node before its children and after,
    /// and a little way down again from there. It needs few tries with any kind of rule, but promises no order.
    #[default]
    Sweeps,
    /// The leftmost node at which a rule applies, and below which none does: call by value.
    ///
    /// After a closure has fired, all that the node holds outside an `Rc` or `Arc` is tried again. So a closure that
    /// loops above a large owned part takes long to reach the limit.
    Innermost,
    /// The leftmost node at which a rule applies, and above which none does: call by name. So what a rule
    /// throws away is not rewritten first.
    ///
    /// After a step it goes back up one level more than the deepest pattern has, and at least three, but not from
    /// a 33rd or later child. A guard, closure or repeated variable that looks further is tried again only
    /// when the children of its node are done. What a node holds outside an `Rc` or `Arc` is tried again when it fires.
    /// A shared node is rewritten for its first holder, and the others see only the result.
    Outermost,
}

#[inline]
pub(super) fn sweep<F: RewritableFamily, R: Reduce<F>, N: Index>(
    editor: &mut Run<F, R>,
    node: &mut F::Member<N>,
    arrival: Arrival,
    stack: &mut Stack,
) -> Result<(), Halt> {
    let outer = editor.tactic.probe.width;
    if outer.is_some() {
        editor.tactic.probe.pay(editor.tactic.steps.rough_size());
    }
    let (mut width, mut is_swept) = (outer.map(|width| width / 2), false);
    loop {
        let (mut steps, mut may_fire) = (0, is_swept || arrival != Arrival::Passing);
        while may_fire && step::<F, R, N>(editor, node)?.is_some() {
            if editor.has_successor() {
                return if is_swept { Ok(()) } else { Err(Halt::Again) };
            }
            steps += 1;
            may_fire = is_swept || editor.tactic.steps.allow_early(steps);
        }
        let was_cut_short = steps > 0 && !may_fire;
        if steps > 0 && (is_swept || width.is_some()) {
            width = Some(editor.tactic.probe.first_width);
        } else if is_swept {
            return Ok(());
        }
        let changes = editor.changes;
        editor.tactic.probe.width = width;
        children::<F, R, N>(editor, node, stack)?;
        (editor.tactic.probe.width, is_swept) = (outer, true);
        if editor.changes == changes && !was_cut_short {
            return Ok(());
        }
    }
}

pub(super) fn innermost<F: RewritableFamily, R: Reduce<F>, N: Index>(
    editor: &mut Run<F, R>,
    node: &mut F::Member<N>,
    arrival: Arrival,
    stack: &mut Stack,
) -> Result<(), Halt> {
    let outer = (editor.tactic.known, editor.remembers_all);
    let parent = if replace(&mut editor.tactic.is_renewed, false) { Known::Nothing } else { outer.0 };
    let mut known = editor.tactic.rules.known_below(parent, editor.position);
    let mut are_children_done = arrival == Arrival::Back;
    while known != Known::Old {
        if !replace(&mut are_children_done, false) {
            editor.tactic.known = known;
            children::<F, R, N>(editor, node, stack)?;
        }
        let Some(rule) = step::<F, R, N>(editor, node)? else { break };
        known = editor.tactic.rules.known_after(rule);
        editor.remembers_all |= known == Known::Nothing;
        if known == Known::Nothing && editor.has_successor() {
            // The successor is yet to be walked, and what is done in it must be remembered.
            (editor.tactic.known, editor.tactic.is_renewed) = (outer.0, true);
            return Err(Halt::Again);
        }
    }
    (editor.tactic.known, editor.remembers_all) = outer;
    Ok(())
}

/// To come back to a child costs a look at each one before it. So only so many send the walk up.
const NEAR: usize = 32;

/// The way up from an outermost step, and down again.
#[derive(Default)]
pub(super) struct Climb {
    /// How many levels a step at one of the current children goes up.
    height: usize,
    /// How many of those are left, on the way up.
    left: usize,
    /// Whether the nodes on the way down are tried again. After reading ahead they need not be.
    pub is_retrying: bool,
}

impl Climb {
    fn height_at(&self, position: usize) -> usize {
        if position < NEAR { self.height } else { 0 }
    }

    /// Sends the walk up from the child at `position`, which has changed.
    pub fn start(&mut self, position: usize) -> Result<(), Halt> {
        self.left = self.height_at(position);
        self.is_retrying = self.left > 0;
        if self.is_retrying { Err(Halt::Retry) } else { Ok(()) }
    }
}

pub(super) fn outermost<F: RewritableFamily, R: Reduce<F>, N: Index>(
    editor: &mut Run<F, R>,
    node: &mut F::Member<N>,
    arrival: Arrival,
    stack: &mut Stack,
) -> Result<(), Halt> {
    let outer = editor.tactic.climb.height;
    let height = editor.tactic.climb.height_at(editor.position);
    let (mut was_below, mut are_children_done) = (arrival == Arrival::Passing, false);
    let mut tries = !was_below || editor.tactic.climb.is_retrying;
    editor.tactic.climb.is_retrying &= was_below;
    loop {
        if replace(&mut tries, true) && step::<F, R, N>(editor, node)?.is_some() {
            editor.way.clear();
            editor.remembers_all |= was_below;
            editor.tactic.climb.start(editor.position)?;
            if editor.has_successor() {
                return Err(Halt::Again);
            }
            are_children_done = false;
            continue;
        } else if are_children_done {
            return Ok(());
        }
        let changes = editor.changes;
        editor.tactic.climb.height = editor.tactic.rules.reach().min(height + 1);
        let walked = children::<F, R, N>(editor, node, stack);
        (editor.tactic.climb.height, was_below) = (outer, true);
        match walked {
            Ok(()) if editor.changes != changes => are_children_done = true,
            Err(Halt::Retry) if editor.tactic.climb.left == 1 => {}
            Err(Halt::Retry) => {
                editor.tactic.climb.left -= 1;
                return walked;
            }
            _ => return walked,
        }
    }
}
