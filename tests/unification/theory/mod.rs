//! A theory with a little of everything.

mod data;
mod postponed;
mod rules;

use std::collections::BTreeSet;

use polytypic::table::*;
use polytypic::*;

use crate::prolog::*;

/// A variable's data are the symbols that must not occur in it. Some symbols have a meaning:
/// `error` equals everything, `id(T)` is `T`, `first(f(T, ..))` is `T`, and `stream` is `c(stream)`.
#[derive(Clone, Default)]
pub struct Terms {
    asked: usize,
}

type Banned = BTreeSet<&'static str>;
type Ruled = Table<P, Terms>;

fn top<R: Theory<P>>(table: &Table<P, R>, term: AnyHandle) -> Option<(String, Vec<Handle<P>>)> {
    match table.inspect(table.cast::<P>(term).unwrap())? {
        PF::F(name, args) => Some((name.clone(), args)),
        PF::V(_) => unreachable!("a table has variables of its own"),
    }
}

impl Theory<P> for Terms {
    type Data = Banned;
    type Error = String;
    const LIMIT: usize = 1000;

    fn merge(_: &mut Solver<P, Self>, left: Banned, right: Banned) -> Result<Banned, String> {
        Ok(&left | &right)
    }

    fn check(solver: &mut Solver<P, Self>, banned: Banned, term: AnyHandle) -> Result<(), String> {
        solver.theory_mut().asked += 1;
        let (name, args) = top(solver, term).ok_or("rigid")?;
        let args = if name == "new" { vec![solver.import(&p("c(new,new)"))] } else { args };
        args.into_iter().for_each(|arg| solver.constrain(arg, banned.clone()));
        if banned.contains(name.as_str()) { Err(name) } else { Ok(()) }
    }

    fn rule(solver: &mut Solver<P, Self>, left: AnyHandle, right: AnyHandle) -> Result<Verdict, String> {
        solver.theory_mut().asked += 1;
        for (side, other) in [(left, right), (right, left)] {
            let (Some((name, args)), side) = (top(solver, side), solver.cast::<P>(side).unwrap()) else {
                continue;
            };
            let meaning = match name.as_str() {
                "error" => return Ok(Verdict::Instead),
                "id" => args[0],
                "itself" => side,
                "stream" => solver.build(PF::F("c".into(), vec![side])),
                "grow" => solver.build(PF::F("grow".into(), vec![side])),
                "new" => solver.import(&p("c(c(new))")),
                "twice" if !args.is_empty() => {
                    let below = top(solver, args[0].erase()).unwrap().1;
                    let halves = [(); 2].map(|()| solver.build(PF::F("twice".into(), below.clone())));
                    solver.build(PF::F("f".into(), halves.into()))
                }
                "retry" if top(solver, args[0].erase()).is_none() => {
                    let atom = solver.import(&p("a"));
                    solver.equate(args[0], atom);
                    side
                }
                "ring" => {
                    let number: usize = top(solver, args[0].erase()).unwrap().0.parse().unwrap();
                    solver.import(&f("c", [f("ring", [f(&((number + 1) % 100).to_string(), [])])]))
                }
                "either" => {
                    return Ok(if solver.unifies(side.erase(), other) {
                        Verdict::Instead
                    } else {
                        Verdict::NotYet
                    });
                }
                "given" => {
                    let outside = solver.import(&p("G"));
                    solver.wait_for(outside);
                    return Ok(Verdict::NotYet);
                }
                "text" => solver.import(&p("list(char)")),
                "panic" => panic!("in a rule, with {:?} open", solver.snapshot()),
                "first" => match top(solver, args[0].erase()) {
                    Some((_, args)) => *args.first().ok_or("empty")?,
                    None => {
                        solver.wait_for(args[0]);
                        return Ok(Verdict::NotYet);
                    }
                },
                "later" if top(solver, other).is_none() => return Ok(Verdict::NotYet),
                _ => continue,
            };
            solver.equate(meaning.erase(), other);
            return Ok(Verdict::Instead);
        }
        Ok(Verdict::Structurally)
    }
}

fn ruled<const N: usize>(terms: [&str; N]) -> (Ruled, [Handle<P>; N]) {
    let mut table = Table::new().with_theory(Terms::default());
    table.enter_level();
    let handles = terms.map(|term| table.import(&p(term)));
    table.leave_level();
    (table, handles)
}

/// The error of each form of failure, none of which leaves a trace.
#[track_caller]
fn refused(table: &mut Ruled, left: Handle<P>, right: Handle<P>) -> UnifyError<P, String> {
    let before = table.clone();
    let (error, conflict) = (table.unify(left, right).unwrap_err(), table.equate(left, right).unwrap_err());
    assert_eq!((conflict.kind, conflict.refusal.as_ref()), (error.kind(), error.refusal()));
    assert!(table.contains(conflict.sides.0) && table.contains(conflict.sides.1));
    assert!(!table.unifies(left, right) && *table == before);
    error
}
