//! Unification under a theory.
//!
//! It differs from the plain `Merger` in two ways. Each binding is checked at once, so that the user's
//! functions meet no cycle. And structures become twins only after all below them was found equal
//! structurally: a rule need not be transitive, as an error type that equals everything shows.

mod ask;
mod lookalikes;
mod variables;

use alloc::vec::Vec;

use hashbrown::HashMap;
use lookalikes::Lookalikes;

use super::Table;
use super::theory::{Task, Theory, Verdict};
use crate::layer::shape::Slot;
use crate::repr::Repr;
use crate::repr::code::Mismatch;
use crate::unify::base::{Unify, UnifyErrorKind};
use crate::unify::graph::{Graph, Id, Mark, Reading};
use crate::unify::store::{Descent, Fault};

/// A failure, while the table is still as it was then.
pub(super) struct Defeat<E> {
    pub fault: Fault,
    /// The sides, or the nearest pair above them whose nodes are older than the call.
    pub lasting: [Id; 2],
    /// The woken pair that has failed, if it is older than the call.
    pub postponed: Option<[Id; 2]>,
    pub refusal: Option<E>,
}

/// How a goal came from the pair above it.
#[derive(Clone, Copy)]
enum Via {
    /// By a slot, and as the pair of children at this position.
    Child(Slot, usize),
    /// As one of all the pairs that the rule got from `match_layer`.
    Layer,
    Rule,
}

/// What a search hands to one that a function of the theory starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Progress {
    /// How often the theory has added goals on the way to the current one. Any endless search has an endless chain.
    chain: usize,
    /// 0 once such a search has passed it.
    limit: usize,
}

struct Goal<Data> {
    task: Task<Id, Data>,
    /// The number of frames above it.
    depth: usize,
    via: Via,
    chain: usize,
}

/// A pair whose goals are not all done.
struct Frame {
    sides: [Id; 2],
    /// Their lookalikes.
    key: [Id; 2],
    via: Via,
    start: Mark,
    /// How many steps on the way to it were no `Via::Rule`.
    descents: usize,
    /// Whether the solver has matched its layers.
    is_matched: bool,
    /// Whether all below it has been equal structurally.
    is_exact: bool,
    /// It counts once the children to its left have passed.
    clash: Option<Mismatch>,
}

pub(super) struct Search<'t, T: Repr, R: Theory<T>> {
    table: &'t mut Table<T, R>,
    /// The next is last.
    open: Vec<Goal<R::Data>>,
    frames: Vec<Frame>,
    /// Each with the `chain` that woke it. The next is last.
    woken: Vec<([Id; 2], usize)>,
    /// The woken pair that is being solved.
    resumed: Option<[Id; 2]>,
    /// The pairs that were matched or replaced, by their lookalikes, each with its depth.
    met: HashMap<[Id; 2], usize>,
    lookalikes: Lookalikes,
    checked: HashMap<Id, Vec<R::Data>>,
    /// The pairs on a cycle, which are equal if all others are; `None` once a rule has had its say.
    assumed: Option<Vec<[Id; 2]>>,
    progress: Progress,
    refusal: Option<R::Error>,
}

type Step<Out = ()> = Result<Out, UnifyErrorKind>;

impl<'t, T: Unify, R: Theory<T>> Search<'t, T, R> {
    /// A snapshot must be open, for the caller to go back to after a failure.
    pub fn run(table: &'t mut Table<T, R>, tasks: Vec<Task<Id, R::Data>>) -> Result<(), Defeat<R::Error>> {
        let (lookalikes, assumed) = (Lookalikes::new(table.store.graph.next_id()), Some(Vec::new()));
        let start =
            table.caller.unwrap_or(Progress { chain: 0, limit: R::LIMIT.saturating_add(4 * table.len()) });
        let (open, frames, woken, resumed, met, checked, refusal) = Default::default();
        let mut search = Self {
            table,
            open,
            frames,
            woken,
            resumed,
            met,
            lookalikes,
            checked,
            assumed,
            progress: start,
            refusal,
        };
        for (equation, task) in tasks.into_iter().enumerate() {
            let top = match task {
                Task::Equate(sides) => sides,
                Task::Constrain(term, _) => search.enter([term; 2], Via::Rule),
            };
            (search.progress, search.resumed) = (start, None);
            search.finish_with_woken(task).map_err(|kind| search.defeat(kind, equation, top))?;
        }
        search.assumed.take().into_iter().flatten().for_each(|sides| search.make_twins(sides));
        Ok(())
    }

    fn graph(&self) -> &Graph {
        &self.table.store.graph
    }

    fn finish_with_woken(&mut self, task: Task<Id, R::Data>) -> Step {
        self.finish(task)?;
        while let Some((sides, chain)) = self.woken.pop() {
            // What was met may hold only if this very pair does.
            (self.progress.chain, self.resumed, self.met) = (chain, Some(sides), HashMap::new());
            self.finish(Task::Equate(sides))?;
        }
        Ok(())
    }

    fn finish(&mut self, task: Task<Id, R::Data>) -> Step {
        let woken_before = self.woken.len();
        self.open(task, Via::Rule);
        while let Some(Goal { task, depth, via, chain }) = self.open.pop() {
            self.leave_to(depth)?;
            self.progress.chain = chain;
            match task {
                Task::Equate(sides) => self.equate(sides, via)?,
                // The pair that led to it is reported, as it was before its variable was bound.
                Task::Constrain(term, data) => self.constrain(term, data).inspect_err(|_| {
                    self.table.store.graph.unbind(self.frames[depth - 1].start);
                })?,
            }
        }
        self.woken[woken_before..].reverse();
        self.leave_to(0)
    }

    fn open(&mut self, task: Task<Id, R::Data>, via: Via) {
        self.open.push(Goal { task, depth: self.frames.len(), via, chain: self.progress.chain });
    }

    fn enter(&mut self, sides: [Id; 2], via: Via) -> [Id; 2] {
        let sides = sides.map(|side| self.graph().read(side, Reading::Solved));
        let descents =
            self.frames.last().map_or(0, |above| above.descents) + usize::from(!matches!(via, Via::Rule));
        self.frames.push(Frame {
            sides,
            key: sides,
            via,
            start: self.graph().mark(),
            descents,
            is_matched: false,
            is_exact: true,
            clash: None,
        });
        sides
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("each goal has a frame")
    }

    fn leave_to(&mut self, depth: usize) -> Step {
        while self.frames.len() > depth {
            let &mut Frame { sides, is_matched, is_exact, clash, .. } = self.frame();
            clash.map_or(Ok(()), |mismatch| Err(UnifyErrorKind::Clash(mismatch)))?;
            match (is_matched, &mut self.assumed) {
                (true, _) if is_exact => self.make_twins(sides),
                (true, Some(assumed)) => assumed.push(sides),
                _ => {}
            }
            self.frames.pop();
            if let Some(above) = self.frames.last_mut() {
                above.is_exact &= is_exact;
            }
        }
        Ok(())
    }

    fn make_twins(&mut self, sides: [Id; 2]) {
        let graph = &mut self.table.store.graph;
        let [left, right] = sides.map(|side| graph.find_twin(graph.find(side)));
        if left != right {
            graph.make_twins(left, right);
        }
    }

    fn are_one(&self, [left, right]: [Id; 2]) -> bool {
        self.graph().leader(left) == self.graph().leader(right)
    }

    fn equate(&mut self, sides: [Id; 2], via: Via) -> Step {
        if self.are_one(sides) {
            return Ok(());
        }
        let depth = self.frames.len();
        let sides = self.enter(sides, via);
        let mut key = sides.map(|side| self.graph().content(side));
        if !key.iter().any(|&side| self.graph().is_flexible(side)) {
            key = key.map(|side| self.lookalikes.find(&self.table.store, side));
        }
        self.frame().key = key;
        if self.met.get(&key).is_some_and(|&earlier| self.holds_by(earlier)) {
            self.frame().is_exact = false;
            return Ok(());
        }
        let [left, right] = sides.map(|side| self.table.handle(side));
        let (verdict, awaited) = self.ask(sides, |solver| R::rule(solver, left, right))?;
        match verdict {
            Verdict::Structurally => return self.structurally(sides),
            Verdict::Instead => _ = self.met.insert(key, depth),
            Verdict::NotYet => self.table.postponed.add(&self.table.store.graph, sides, awaited),
        }
        (self.frame().is_exact, self.assumed) = (false, None);
        Ok(())
    }

    /// Whether the current pair holds because it was met at this depth before: it is done with, or
    /// the way from there has gone down into both sides. A pair that merely comes back proves nothing.
    fn holds_by(&self, earlier: usize) -> bool {
        let Some([first, .., current]) = self.frames.get(earlier..) else { return true };
        let graph = self.graph();
        let is_child = |parent, child| {
            graph.children(graph.find(parent)).iter().any(|&other| graph.find(other) == graph.find(child))
        };
        let goes_down = |step: &[Frame]| {
            let ([left, right], [one, other]) = (step[0].sides, step[1].sides);
            // A term that is its own child may just as well have stayed.
            !step[0].key.iter().any(|side| step[1].key.contains(side))
                && (is_child(left, one) && is_child(right, other)
                    || is_child(left, other) && is_child(right, one))
        };
        first.key != current.key
            || current.descents > first.descents
            || self.frames[earlier..].windows(2).any(goes_down)
    }

    fn structurally(&mut self, sides: [Id; 2]) -> Step {
        // Each of the user's functions may itself have bound a side.
        while !self.are_one(sides) {
            let [left, right] = sides.map(|side| self.graph().content(side));
            if self.graph().is_flexible(left) {
                self.bind(left, sides[1], false)?;
            } else if self.graph().is_flexible(right) {
                self.bind(right, sides[0], true)?;
            } else {
                return self.descend([left, right]);
            }
        }
        Ok(())
    }

    fn descend(&mut self, sides: [Id; 2]) -> Step {
        if sides.iter().any(|&side| self.graph().node(side).is_rigid()) {
            return Err(UnifyErrorKind::Rigid);
        }
        let ((pairs, heads), depth) = (self.table.store.pair_children(sides), self.frames.len());
        let frame = self.frame();
        (frame.is_matched, frame.clash) = (true, heads.err());
        if !pairs.is_empty() {
            self.met.insert(self.frames[depth - 1].key, depth - 1);
        }
        for (child, (slot, sides)) in pairs.into_iter().enumerate().rev() {
            self.open(Task::Equate(sides), Via::Child(slot, child));
        }
        Ok(())
    }

    #[cold]
    fn defeat(&mut self, kind: UnifyErrorKind, equation: usize, top: [Id; 2]) -> Defeat<R::Error> {
        if let Some(caller) = self.table.caller.as_mut().filter(|_| kind == UnifyErrorKind::Endless) {
            caller.limit = 0;
        }
        let steps = self.frames.iter().zip(&self.frames[1..]);
        let way = steps
            .filter_map(|(above, frame)| match frame.via {
                Via::Child(slot, child) => Some(Descent { parent: above.sides[0], slot, child }),
                Via::Layer | Via::Rule => None,
            })
            .collect();
        let lasts = |sides: &[Id; 2]| sides.iter().all(|&side| side < self.lookalikes.first_new);
        let lasting = self.frames.iter().rev().map(|frame| frame.sides).find(lasts).unwrap_or(top);
        let postponed = self.resumed.filter(lasts);
        let fault =
            Fault { kind, equation, sides: self.frame().sides, way, was_postponed: self.resumed.is_some() };
        Defeat { fault, lasting, postponed, refusal: self.refusal.take() }
    }
}
