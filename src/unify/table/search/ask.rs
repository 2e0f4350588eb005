//! Calling a function of the theory.

use alloc::vec::Vec;
use core::mem::replace;

use hashbrown::HashSet;

use super::{Progress, Search, Step, Via};
use crate::plumbing::guard;
use crate::unify::base::{Unify, UnifyErrorKind};
use crate::unify::graph::Id;
use crate::unify::table::theory::{Layer, Solver, Task};
use crate::unify::table::{AnyHandle, Theory};

impl<T: Unify, R: Theory<T>> Search<'_, T, R> {
    /// Calls a function of the theory `about` two terms, and opens the goals that it adds. Also gives
    /// the terms that it waits for.
    pub(super) fn ask<Out>(
        &mut self,
        about: [Id; 2],
        function: impl FnOnce(&mut Solver<'_, T, R>) -> Result<Out, R::Error>,
    ) -> Step<(Out, Vec<Id>)> {
        let outer = self.table.level;
        self.table.level = outer.max(self.graph().level(about[0])).max(self.graph().level(about[1]));
        let inner = Progress { chain: self.progress.chain + 1, ..self.progress };
        let caller = self.table.caller.replace(inner);
        let (tasks, awaited, layers) = Default::default();
        let mut solver = Solver { table: &mut *self.table, tasks, awaited, layers };
        // The function may call the table's own `unify`, and so come back here.
        let answer = (inner.chain <= inner.limit).then(|| guard(|| function(&mut solver)));
        let Solver { table, tasks, awaited, layers } = solver;
        table.level = outer;
        // Nor can it take an endless search for a refusal.
        let has_ended = replace(&mut table.caller, caller).is_some_and(|after| after.limit > 0);
        let answer = answer.filter(|_| has_ended).ok_or(UnifyErrorKind::Endless)?.map_err(|refusal| {
            self.refusal = Some(refusal);
            UnifyErrorKind::Refused
        })?;
        let awaited = awaited.into_iter().map(|term| table.id(term)).collect();
        self.add(tasks, &layers.into_inner()).map(|()| (answer, awaited))
    }

    fn add(&mut self, tasks: Vec<Task<AnyHandle, R::Data>>, layers: &[Layer]) -> Step {
        if tasks.is_empty() {
            return Ok(());
        }
        self.lengthen_chain()?;
        let children = whole_layers(&tasks, layers);
        for task in tasks.into_iter().rev() {
            match task {
                Task::Equate(sides) => {
                    let via = if children.contains(&unordered(sides)) { Via::Layer } else { Via::Rule };
                    self.open(Task::Equate(sides.map(|side| self.table.id(side))), via);
                }
                Task::Constrain(term, data) => {
                    self.open(Task::Constrain(self.table.id(term), data), Via::Rule)
                }
            }
        }
        Ok(())
    }

    pub(super) fn lengthen_chain(&mut self) -> Step {
        self.progress.chain += 1;
        if self.progress.chain > self.progress.limit { Err(UnifyErrorKind::Endless) } else { Ok(()) }
    }
}

fn unordered([left, right]: [AnyHandle; 2]) -> [AnyHandle; 2] {
    [left.min(right), left.max(right)]
}

/// The pairs of those `layers` that are wholly among the `tasks`.
fn whole_layers<Data>(tasks: &[Task<AnyHandle, Data>], layers: &[Layer]) -> HashSet<[AnyHandle; 2]> {
    if layers.is_empty() {
        return HashSet::new();
    }
    let sides =
        |task: &Task<_, _>| if let &Task::Equate(sides) = task { Some(unordered(sides)) } else { None };
    let equated: HashSet<_> = tasks.iter().filter_map(sides).collect();
    let layers = layers.iter().map(|layer| layer.iter().map(|&pair| unordered(pair.into())));
    layers.filter(|pairs| pairs.clone().all(|pair| equated.contains(&pair))).flatten().collect()
}
