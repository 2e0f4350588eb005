//! Binding a variable under a theory, and what becomes of its data.

use super::lookalikes::REMEMBERED;
use super::{Search, Step, Via};
use crate::unify::base::Unify;
use crate::unify::graph::{Graph, Id, Reading};
use crate::unify::table::theory::{Task, Theory};

impl<T: Unify, R: Theory<T>> Search<'_, T, R> {
    /// Does nothing if the theory has changed a side meanwhile.
    pub(super) fn bind(&mut self, variable: Id, value: Id, is_on_the_right: bool) -> Step {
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
            return self.lengthen_chain();
        }
        let graph = &mut self.table.store.graph;
        let unbound = graph.mark();
        graph.bind(graph.find(variable), graph.read(value, Reading::Solved));
        if let Err(unsound) = graph.settle(self.table.finite) {
            graph.undo(unbound);
            return Err(unsound.kind());
        }
        self.wake(variable);
        data.into_iter().for_each(|data| self.give(other, data));
        Ok(())
    }

    pub(super) fn constrain(&mut self, term: Id, data: R::Data) -> Step {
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
        self.lengthen_chain()?;
        self.open(Task::Constrain(term, data), Via::Rule);
        Ok(())
    }

    fn give(&mut self, variable: Id, data: u32) {
        if self.graph().data(variable) != Some(data) {
            self.table.store.graph.set_data(variable, data);
            self.wake(variable);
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
        let done = self.checked.entry(self.lookalikes.find(&self.table.store, term)).or_default();
        if done.iter().rev().take(REMEMBERED).any(|earlier| *earlier == data) {
            return Ok(());
        }
        done.push(data.clone());
        let handle = self.table.handle(self.graph().read(term, Reading::Solved));
        self.ask([term; 2], |solver| R::check(solver, data, handle)).map(drop)
    }

    fn wake(&mut self, variable: Id) {
        self.woken.extend(
            self.table.postponed.wake(variable).into_iter().map(|sides| (sides, self.progress.chain)),
        );
    }
}
