//! Unification under a theory.
//!
//! It differs from the plain `Merger` in two ways. Each binding is checked at once, so that the user's
//! functions meet no cycle. And structures become twins only after all below them was found equal
//! structurally: a rule need not be transitive, as an error type that equals everything shows.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::theory::{Solver, Task, Theory, Verdict};
use super::{AnyHandle, Table};
use crate::layer::shape::Slot;
use crate::plumbing::guard;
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
    pub refusal: Option<E>,
}

/// The slot that leads to a pair of children, and its position among those pairs.
type Via = Option<(Slot, usize)>;

struct Goal<Data> {
    task: Task<Id, Data>,
    /// The number of frames above it.
    depth: usize,
    via: Via,
}

/// A pair whose goals are not all done.
struct Frame {
    sides: [Id; 2],
    via: Via,
    start: Mark,
    /// The number of frames down to the last one whose layers were matched, which may be this one.
    matched: usize,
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
    woken: VecDeque<[Id; 2]>,
    /// The pairs that were matched or replaced, each with its depth.
    met: HashMap<[Id; 2], usize>,
    checked: HashMap<Id, Vec<R::Data>>,
    /// How often the theory may still add goals.
    allowance: usize,
    refusal: Option<R::Error>,
}

type Step<Out = ()> = Result<Out, UnifyErrorKind>;

impl<'t, T: Unify, R: Theory<T>> Search<'t, T, R> {
    /// A snapshot must be open, for the caller to go back to after a failure.
    pub fn run(table: &'t mut Table<T, R>, tasks: Vec<Task<Id, R::Data>>) -> Result<(), Defeat<R::Error>> {
        let (first_new, allowance) = (table.store.graph.next_id(), R::LIMIT.saturating_add(4 * table.len()));
        let (open, frames, woken, met, checked, refusal) = Default::default();
        let mut search = Self { table, open, frames, woken, met, checked, allowance, refusal };
        for (equation, task) in tasks.into_iter().enumerate() {
            let top = match task {
                Task::Equate(sides) => sides,
                Task::Constrain(term, _) => [term; 2],
            };
            search
                .finish_with_woken(task, top)
                .map_err(|kind| search.defeat(kind, equation, top, first_new))?;
        }
        Ok(())
    }

    fn graph(&self) -> &Graph {
        &self.table.store.graph
    }

    fn finish_with_woken(&mut self, task: Task<Id, R::Data>, top: [Id; 2]) -> Step {
        if let Task::Constrain(..) = task {
            self.enter(top, None);
        }
        self.finish(task)?;
        while let Some(sides) = self.woken.pop_front() {
            // What was met may hold only if this very pair does.
            self.met = HashMap::new();
            self.finish(Task::Equate(sides))?;
        }
        Ok(())
    }

    fn finish(&mut self, task: Task<Id, R::Data>) -> Step {
        self.open.push(Goal { task, depth: self.frames.len(), via: None });
        while let Some(Goal { task, depth, via }) = self.open.pop() {
            self.leave_to(depth)?;
            match task {
                Task::Equate(sides) => self.equate(sides, via)?,
                // The pair that led to it is reported, as it was before its variable was bound.
                Task::Constrain(term, data) => self.constrain(term, data).inspect_err(|_| {
                    self.table.store.graph.undo(self.frames[depth - 1].start);
                })?,
            }
        }
        self.leave_to(0)
    }

    fn enter(&mut self, sides: [Id; 2], via: Via) -> [Id; 2] {
        let sides = sides.map(|side| self.graph().read(side, Reading::Solved));
        let matched = self.frames.last().map_or(0, |above| above.matched);
        self.frames.push(Frame {
            sides,
            via,
            start: self.graph().mark(),
            matched,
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
            let &mut Frame { sides, matched, is_exact, clash, .. } = self.frame();
            clash.map_or(Ok(()), |mismatch| Err(UnifyErrorKind::Clash(mismatch)))?;
            if is_exact && matched == self.frames.len() {
                let graph = &mut self.table.store.graph;
                let [left, right] = sides.map(|side| graph.find_twin(graph.find(side)));
                if left != right {
                    graph.make_twins(left, right);
                }
            }
            self.frames.pop();
            if let Some(above) = self.frames.last_mut() {
                above.is_exact &= is_exact;
            }
        }
        Ok(())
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
        let key = sides.map(|side| self.graph().content(side));
        if let Some(&earlier) = self.met.get(&key) {
            self.frame().is_exact = false;
            let is_above =
                earlier < depth && self.frames[earlier].sides.map(|side| self.graph().content(side)) == key;
            return if is_above && self.frame().matched <= earlier {
                Err(UnifyErrorKind::Endless)
            } else {
                Ok(())
            };
        }
        let [left, right] = sides.map(|side| self.table.handle(side));
        let (verdict, awaited) = self.ask(sides, |solver| R::rule(solver, left, right))?;
        self.frame().is_exact = verdict == Verdict::Structurally;
        match verdict {
            Verdict::Instead => _ = self.met.insert(key, depth),
            Verdict::NotYet => {
                let awaited = if awaited.is_empty() { &sides[..] } else { &awaited };
                self.table.postponed.add(&self.table.store.graph, sides, awaited);
            }
            Verdict::Structurally => return self.structurally(sides),
        }
        Ok(())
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
        if !pairs.is_empty() {
            self.met.insert(sides, depth - 1);
        }
        let frame = self.frame();
        (frame.matched, frame.clash) = (depth, heads.err());
        self.open.extend(pairs.into_iter().enumerate().rev().map(|(child, (slot, sides))| Goal {
            task: Task::Equate(sides),
            depth,
            via: Some((slot, child)),
        }));
        Ok(())
    }

    /// Does nothing if the theory has changed a side meanwhile.
    fn bind(&mut self, variable: Id, value: Id, is_on_the_right: bool) -> Step {
        let state = |graph: &Graph| [variable, value].map(|id| (graph.content(id), graph.data(id)));
        let before @ [(_, own), (other, others)] = state(self.graph());
        let data = match (own.map(|own| self.table.data[own as usize].clone()), others) {
            (None, _) => others,
            (Some(data), _) if !self.graph().is_flexible(other) => {
                self.check(value, data).map(|()| others)?
            }
            (Some(_), None) => own,
            (Some(data), Some(others)) => {
                Some(self.merge([variable, other], others, data, !is_on_the_right)?)
            }
        };
        if state(self.graph()) != before {
            return self.spend();
        }
        let graph = &mut self.table.store.graph;
        let unbound = graph.mark();
        graph.bind(graph.find(variable), graph.read(value, Reading::Solved));
        if let Err(unsound) = graph.settle(self.table.finite) {
            graph.undo(unbound);
            return Err(unsound.kind());
        }
        self.table.postponed.wake(variable, &mut self.woken);
        data.into_iter().for_each(|data| self.give(other, data));
        Ok(())
    }

    fn constrain(&mut self, term: Id, data: R::Data) -> Step {
        let (content, old) = (self.graph().content(term), self.graph().data(term));
        if !self.graph().is_flexible(content) {
            return self.check(term, data);
        }
        let new = match old {
            Some(old) => self.merge([content; 2], old, data.clone(), false)?,
            None => self.table.keep(data.clone()),
        };
        if (self.graph().content(term), self.graph().data(term)) == (content, old) {
            self.give(content, new);
            return Ok(());
        }
        self.open.push(Goal { task: Task::Constrain(term, data), depth: self.frames.len(), via: None });
        self.spend()
    }

    fn give(&mut self, variable: Id, data: u32) {
        if self.graph().data(variable) != Some(data) {
            self.table.store.graph.set_data(variable, data);
            self.table.postponed.wake(variable, &mut self.woken);
        }
    }

    /// Gives the position of the result, which is `old` if that has not changed.
    fn merge(&mut self, variables: [Id; 2], old: u32, new: R::Data, is_new_left: bool) -> Step<u32> {
        let known = self.table.data[old as usize].clone();
        let (left, right) = if is_new_left { (new, known) } else { (known, new) };
        let (merged, _) = self.ask(variables, |solver| R::merge(solver, left, right))?;
        Ok(if merged == self.table.data[old as usize] { old } else { self.table.keep(merged) })
    }

    fn check(&mut self, term: Id, data: R::Data) -> Step {
        let done = self.checked.entry(self.table.store.graph.content(term)).or_default();
        if done.contains(&data) {
            return Ok(());
        }
        done.push(data.clone());
        let handle = self.table.handle(self.graph().read(term, Reading::Solved));
        self.ask([term; 2], |solver| R::check(solver, data, handle)).map(drop)
    }

    /// Calls a function of the theory `about` two terms, and opens the goals that it adds. Also gives
    /// the terms that it waits for.
    fn ask<Out>(
        &mut self,
        about: [Id; 2],
        function: impl FnOnce(&mut Solver<'_, T, R>) -> Result<Out, R::Error>,
    ) -> Step<(Out, Vec<Id>)> {
        let outer = self.table.level;
        self.table.level = outer.max(self.graph().level(about[0])).max(self.graph().level(about[1]));
        let mut solver = Solver { table: &mut *self.table, tasks: Vec::new(), awaited: Vec::new() };
        // The function may call the table's own `unify`, and so come back here.
        let answer = guard(|| function(&mut solver));
        let Solver { table, tasks, awaited } = solver;
        table.level = outer;
        let answer = answer.map_err(|refusal| {
            self.refusal = Some(refusal);
            UnifyErrorKind::Refused
        })?;
        let awaited = awaited.into_iter().map(|term| table.id(term)).collect();
        self.add(tasks).map(|()| (answer, awaited))
    }

    fn add(&mut self, tasks: Vec<Task<AnyHandle, R::Data>>) -> Step {
        if !tasks.is_empty() {
            self.spend()?;
        }
        for task in tasks.into_iter().rev() {
            let task = match task {
                Task::Equate(sides) => Task::Equate(sides.map(|side| self.table.id(side))),
                Task::Constrain(term, data) => Task::Constrain(self.table.id(term), data),
            };
            self.open.push(Goal { task, depth: self.frames.len(), via: None });
        }
        Ok(())
    }

    fn spend(&mut self) -> Step {
        self.allowance = self.allowance.checked_sub(1).ok_or(UnifyErrorKind::Endless)?;
        Ok(())
    }

    #[cold]
    fn defeat(
        &mut self,
        kind: UnifyErrorKind,
        equation: usize,
        top: [Id; 2],
        first_new: Id,
    ) -> Defeat<R::Error> {
        let steps = self.frames.iter().zip(&self.frames[1..]);
        let way = steps
            .filter_map(|(above, frame)| {
                frame.via.map(|(slot, child)| Descent { parent: above.sides[0], slot, child })
            })
            .collect();
        let mut pairs = self.frames.iter().rev().map(|frame| frame.sides);
        let lasting = pairs.find(|sides| sides.iter().all(|&side| side < first_new)).unwrap_or(top);
        Defeat {
            fault: Fault { kind, equation, sides: self.frame().sides, way },
            lasting,
            refusal: self.refusal.take(),
        }
    }
}
