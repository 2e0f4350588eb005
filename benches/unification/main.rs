//! Unification beside hand-written unifiers. Columns: ours, the baseline, their ratio.

mod baselines;
mod inference;
#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use baselines::Term;
use serde_json::Value;
use support::{Random, compare, is_wanted, report, time};

/// Two terms, and the number of their variables.
type Problem = (Term, Term, usize);
type Solver = fn(&Problem) -> bool;

/// Goals against clause heads, from the folder that `POLYTYPIC_CASES` names.
fn recorded() -> Option<Vec<(Term, Term)>> {
    fn term(json: &Value) -> Option<Term> {
        let Some(parts) = json.as_array() else { return Some(Term::Var(json.as_u64()? as u32)) };
        Some(Term::App(parts[0].as_str()?.to_owned(), parts[1..].iter().map(term).collect::<Option<_>>()?))
    }
    let text = std::fs::read_to_string(
        std::path::Path::new(&std::env::var_os("POLYTYPIC_CASES")?).join("heads.jsonl"),
    )
    .ok()?;
    let pairs =
        text.lines().map(|line| serde_json::from_str(line).ok().map(|case: Value| case["pairs"][0].clone()));
    pairs.map(|pair| pair.and_then(|pair| term(&pair[0]).zip(term(&pair[1])))).collect()
}

fn generated() -> Vec<(Term, Term)> {
    fn term(random: &mut Random, depth: usize) -> Term {
        match random.below(4) {
            0 | 1 if depth < 3 => Term::Var(random.below(12) as u32),
            _ if depth == 0 => Term::App("atom".into(), Vec::new()),
            _ => Term::App(format!("f{depth}"), (0..=depth).map(|_| term(random, depth - 1)).collect()),
        }
    }
    let mut random = Random(4);
    (0..1500).map(|_| (term(&mut random, 3), term(&mut random, 3))).collect()
}

fn small_problems() {
    let (source, pairs) = recorded().map_or_else(|| ("generated", generated()), |pairs| ("heads", pairs));
    let count =
        |term| polytypic::free_variables::<Term>(term).into_iter().max().map_or(0, |&last| last as usize + 1);
    let problems: Vec<Problem> = pairs
        .iter()
        .map(|(left, right)| (left.clone(), right.clone(), count(left).max(count(right))))
        .collect();
    let for_ena: Vec<_> =
        problems.iter().map(|(left, right, count)| (left.into(), right.into(), *count)).collect();

    let solvable = |solve: fn(&Problem) -> bool| {
        let problems = &problems;
        move |()| problems.iter().map(solve).collect::<Vec<_>>()
    };
    let rows: [(_, Solver, _, Solver); 2] = [
        (
            "unify",
            |(left, right, _)| black_box(polytypic::unify(left, right)).is_ok(),
            "Robinson that clones",
            |(left, right, count)| black_box(baselines::cloning_robinson(left, right, *count)).is_some(),
        ),
        (
            "unify_borrowed",
            |(left, right, _)| black_box(polytypic::unify_borrowed(left, right)).is_some(),
            "Robinson",
            |(left, right, count)| baselines::robinson(left, right, &mut vec![None; *count]),
        ),
    ];
    for (name, ours, baseline, robinson) in rows {
        compare(&format!("{name}, {source} / {baseline}"), || (), solvable(ours), solvable(robinson));
        let on_ena = |()| {
            for_ena
                .iter()
                .map(|(left, right, count)| baselines::OnEna::new(*count).unify(left, right))
                .collect()
        };
        compare(&format!("{name}, {source} / ena"), || (), solvable(ours), on_ena);
    }
}

/// `f(X1..Xn) = f(g(X0,X0)..g(Xn-1,Xn-1))`, with the occurs check.
fn exponential_family() {
    let terms = |n: u32| {
        let left = Term::App("f".into(), (1..=n).map(Term::Var).collect());
        let right =
            Term::App("f".into(), (0..n).map(|i| Term::App("g".into(), vec![Term::Var(i); 2])).collect());
        (left, right)
    };
    let one_call = |(left, right): &(Term, Term)| {
        time((), |()| polytypic::unify(left, right).expect("it has a solution")).0
    };
    // As in Prolog, the terms are in the engine's own form before the clock starts.
    let in_table = |(left, right): &(Term, Term)| {
        let mut table = polytypic::Table::<Term>::new();
        let sides = (table.import(left), table.import(right));
        time(sides, |(left, right)| table.unify(left, right).expect("it has a solution")).0
    };
    let [small, large] = [10_000, 100_000].map(terms);
    let least = |run: &dyn Fn() -> Duration| (0..9).map(|_| run()).min().unwrap_or_default();
    let rows = [
        ("unify", least(&|| one_call(&large)), least(&|| one_call(&small))),
        ("table", least(&|| in_table(&large)), least(&|| in_table(&small))),
    ];
    let goal = "numlist(0,100000,Ns), same_length(Ns,Xs), Xs=[_|Later], once(append(Earlier,[_],Xs)), \
                findall(g(V,V),member(_,Earlier),Gs), maplist(arg(1),Gs,Earlier), L=..[f|Later], R=..[f|Gs], \
                aggregate_all(min(T), (between(1,9,_), get_time(A), L=R, acyclic_term(L), get_time(B), T is B-A), Least), print(Least)";
    let output = Command::new("swipl").args(["-g", goal, "-t", "halt"]).output().ok();
    let prolog = output.and_then(|output| String::from_utf8_lossy(&output.stdout).parse().ok());
    for (name, large, small) in rows {
        report(&format!("exponential, {name}, n = 100000 / n = 10000"), [large, small]);
        match prolog.map(Duration::from_secs_f64) {
            Some(prolog) => report(&format!("exponential, {name}, n = 100000 / SWI-Prolog"), [large, prolog]),
            None => println!("SWI-Prolog is not installed"),
        }
    }
}

fn main() {
    small_problems();
    if is_wanted("exponential") {
        exponential_family();
    }
    inference::run();
}
