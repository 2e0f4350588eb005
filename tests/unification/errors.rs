//! What an error tells. Each is checked through the one-call form and the table.

use std::collections::HashMap;

use polytypic::prelude::*;
use polytypic::*;

use crate::prolog::*;

fn error<T: Unify>(left: &T, right: &T) -> UnifyError<T> {
    let mut table = Table::<T>::new();
    let handles = (table.import(left), table.import(right));
    let error = table.unify(handles.0, handles.1).unwrap_err();
    assert_eq!(unify(left, right).unwrap_err(), error.clone());
    error
}

fn sides(error: &UnifyError<P>) -> [P; 2] {
    <[_; 2]>::from(error.sides().unwrap()).map(|side| side.resolve().unwrap())
}

fn path<T: Repr>(error: &UnifyError<T>) -> Vec<usize> {
    error.path().iter().map(|step| step.child).collect()
}

#[test]
fn a_clash_shows_what_the_variables_are_bound_to() {
    let error = error(&p("f(Y,X,g(a,X))"), &p("f(b,h(Y),g(a,k(Y)))"));
    assert_eq!(error.kind(), UnifyErrorKind::Clash(Mismatch::Constants));
    assert_eq!(sides(&error), [p("h(b)"), p("k(b)")]);
    assert_eq!(path(&error), [2, 1]);
}

#[test]
fn an_occurs_error_shows_the_variable_and_the_term() {
    let error = error(&p("f(Y,Z,X,a)"), &p("f(g(X),c,h(Y,Z),b)"));
    assert_eq!((error.kind(), path(&error)), (UnifyErrorKind::Occurs, vec![2]));
    assert_eq!(sides(&error), [p("X"), p("h(g(X),c)")]);
    assert!(error.to_string().ends_with("in child 2 of a `F`: the variable occurs in the term"), "{error}");
}

#[test]
fn an_error_names_its_equation() {
    let terms = ["X", "a", "Y", "X", "Y", "b"].map(p);
    let error = unify_all(terms.chunks(2).map(|pair| (&pair[0], &pair[1]))).unwrap_err();
    assert_eq!((error.equation(), sides(&error)), (2, [p("a"), p("b")]));
}

#[derive(Repr, Clone, Debug, PartialEq)]
enum Ty {
    #[polytypic(var)]
    Var(u8),
    Int(u8),
    Tuple(Vec<Ty>),
    Record(HashMap<u8, Ty>),
}

#[test]
fn each_kind_of_clash_is_told_apart() {
    let record = |key| Ty::Record([(key, Ty::Int(0))].into());
    for (left, right, mismatch) in [
        (Ty::Int(8), Ty::Tuple(vec![]), Mismatch::Constructors),
        (Ty::Int(8), Ty::Int(16), Mismatch::Constants),
        (Ty::Tuple(vec![Ty::Var(0)]), Ty::Tuple(vec![]), Mismatch::Lengths),
        (record(0), record(1), Mismatch::Keys),
    ] {
        assert_eq!(error(&left, &right).kind(), UnifyErrorKind::Clash(mismatch));
    }
    assert_eq!(
        error(&Ty::Int(8), &Ty::Int(9)).to_string(),
        "cannot unify `Int(8)` with `Int(9)`: the constants differ"
    );
}

#[test]
fn maps_are_paired_by_key() {
    for size in [20, 250] {
        let record = |field: fn(u8) -> Ty| Ty::Record((0..size).map(|key| (key, field(key))).collect());
        assert_eq!(
            unify(&record(Ty::Var), &record(Ty::Int)).unwrap().apply(&record(Ty::Var)),
            record(Ty::Int)
        );
        let mut table = Table::<Ty>::new();
        let (left, right) = (table.import(&record(Ty::Var)), table.import(&record(Ty::Int)));
        table.unify(left, right).unwrap();
        assert_eq!(table.resolve(table.find(left)), Ok(record(Ty::Int)));
        let seven = table.import(&Ty::Var(7));
        assert_eq!(table.resolve(seven), Ok(Ty::Int(7)));
    }
}

#[test]
fn a_message_is_short_and_the_sides_are_whole() {
    let large = Ty::Tuple(vec![Ty::Int(1); 5000]);
    let deep = |leaf| (0..200).fold(leaf, |inner, _| Ty::Tuple(vec![inner]));
    let error = error(&deep(large.clone()), &deep(Ty::Int(1)));
    assert!(error.to_string().contains("Int(1), I...` with `Int(1)` in child 0 of a `Tuple`"), "{error}");
    assert!(error.to_string().len() < 400 && format!("{error:?}").len() < 1000);
    assert_eq!((error.sides().unwrap().0.resolve(), error.path().len()), (Ok(large), 200));
}

#[test]
fn a_message_names_the_field_or_key() {
    #[derive(Repr, Clone, Debug)]
    enum Signature {
        Unit(u8),
        Fun { result: Box<Signature> },
    }
    let fun = |unit| Signature::Fun { result: Signature::Unit(unit).into() };
    assert!(error(&fun(0), &fun(1)).to_string().ends_with(", at `Fun.result`: the constants differ"));

    let record = |keys: [u8; 2], field: Ty| Ty::Record(keys.map(|key| (key, field.clone())).into());
    let nested =
        |depth, leaf| record([7, 8], (0..depth).fold(Ty::Int(leaf), |inner, _| Ty::Tuple(vec![inner])));
    assert!(error(&nested(1, 0), &nested(1, 1)).to_string().contains("].Tuple.0[0]`"));
    assert!(error(&nested(50, 0), &nested(50, 1)).to_string().contains(", within `Record.0["));
    let message = error(&record([1, 2], Ty::Int(0)), &record([1, 3], Ty::Int(0))).to_string();
    assert!(message.ends_with("the keys differ; only the left has a term at `Record.0[2]`"), "{message}");
}

#[test]
fn a_printer_of_the_users_is_stopped_on_an_infinite_term() {
    fn print(term: Shared<P>, out: &mut dyn std::fmt::Write) -> std::fmt::Result {
        let Some(PF::F(name, args)) = term.layer() else { return Ok(()) };
        out.write_str(name)?;
        args.into_iter().try_for_each(|arg| print(arg, out))
    }
    let error = unify_rational(&p("f(X,X)"), &p("f(g(X),a)")).unwrap_err();
    assert!(error.message(print).starts_with(&format!("cannot unify `{}...` with `a`", "g".repeat(200))));
}

#[test]
fn a_conflict_has_the_handles_that_clash() {
    let mut table = Table::<P>::new();
    let [x, a, b] = ["X", "a", "b"].map(|term| table.import(&p(term)));
    let [left, right, fitting] =
        [[x, x], [a, b], [a, a]].map(|args| table.build(PF::F("f".into(), args.into())));
    let (before, conflict) = (table.clone(), table.equate(left, right).unwrap_err());
    assert_eq!(
        (conflict.sides, conflict.to_string()),
        ((a.erase(), b.erase()), "the constants differ".into())
    );
    assert!(table.unifies(left, fitting) && table == before);
}
