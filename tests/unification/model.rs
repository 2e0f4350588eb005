//! Random runs of a table, beside a naive model that copies its state for each snapshot.

use std::collections::BTreeMap;

use polytypic::{Table, free_variables};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::prolog::*;

const VARIABLES: u32 = 40;

/// What each variable stands for, fully applied, and the level of each unbound one.
#[derive(Clone, Default)]
struct Model(BTreeMap<u32, P>, BTreeMap<u32, u32>);

impl Model {
    fn apply(&self, term: &P) -> P {
        match term {
            P::V(name) => self.0.get(name).map_or_else(|| term.clone(), |value| self.apply(value)),
            P::F(name, args) => P::F(name.clone(), args.iter().map(|arg| self.apply(arg)).collect()),
        }
    }

    fn unify(&mut self, left: &P, right: &P) -> bool {
        match (self.apply(left), self.apply(right)) {
            (left, right) if left == right => true,
            (P::V(name), value) | (value, P::V(name)) => {
                let (inside, level) = (free_variables(&value), self.1[&name]);
                inside.iter().for_each(|other| _ = self.1.insert(**other, level.min(self.1[other])));
                !inside.contains(&&name) && self.0.insert(name, value.clone()).is_none()
            }
            (P::F(f, lefts), P::F(g, rights)) => {
                (f, lefts.len()) == (g, rights.len())
                    && lefts.iter().zip(&rights).all(|(l, r)| self.unify(l, r))
            }
        }
    }
}

#[derive(Clone, Debug)]
enum Action {
    Unify(P, P),
    Snapshot,
    Rollback,
    Commit,
}

fn action() -> impl Strategy<Value = Action> {
    let variable = || (0..VARIABLES).prop_map(P::V);
    let term = || {
        prop_oneof![12 => variable(), 1 => Just(p("a"))].prop_recursive(2, 4, 2, |term| {
            prop::collection::vec(term, 1..3).prop_map(|args| P::F("f".into(), args))
        })
    };
    prop_oneof![
        6 => (variable(), term()).prop_map(|(left, right)| Action::Unify(left, right)),
        3 => (term(), term()).prop_map(|(left, right)| Action::Unify(left, right)),
        1 => Just(Action::Snapshot),
        1 => prop_oneof![Just(Action::Rollback), Just(Action::Commit)],
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_table_agrees_with_the_model(actions in prop::collection::vec(action(), 0..80)) {
        let (mut table, mut model, mut open) = (Table::<P>::new(), Model::default(), Vec::new());
        for name in 0..VARIABLES {
            if name == VARIABLES / 4 {
                table.enter_level();
            }
            table.import(&P::V(name));
            model.1.insert(name, table.level());
        }
        let all = P::F("all".into(), (0..VARIABLES).map(P::V).collect());
        let everything = table.import(&all);
        table.leave_level();

        for action in actions {
            match action {
                Action::Unify(left, right) => {
                    let mut next = model.clone();
                    let solvable = next.unify(&left, &right);
                    let (left, right) = (table.import(&left), table.import(&right));
                    prop_assert_eq!(table.unify(left, right).is_ok(), solvable);
                    if solvable {
                        model = next;
                    }
                }
                Action::Snapshot => open.push((table.snapshot(), model.clone())),
                Action::Commit => open.pop().into_iter().for_each(|(snapshot, _)| table.commit(snapshot)),
                Action::Rollback => open.pop().into_iter().for_each(|(snapshot, earlier)| {
                    table.rollback_to(snapshot);
                    model = earlier;
                }),
            }
            if table.shared(everything).tree_size().unwrap() > 2000 {
                break;
            }
            let expected = model.apply(&all);
            let local = free_variables(&expected).into_iter().filter(|name| model.1[name] > 0).count();
            let scheme = table.generalise(everything);
            prop_assert_eq!(table.generalised::<P>(&scheme).len(), local);
            prop_assert_eq!(canonical(table.resolve(everything).unwrap()), canonical(expected));
        }
    }
}
