//! Ignored fields play no part in an answer, and each term keeps its own.

use polytypic::prelude::*;
use polytypic::*;

#[derive(Repr, Clone, Debug, PartialEq)]
struct Noted<T, Note>(T, #[polytypic(ignore)] Note);

#[derive(Repr, Clone, Debug, PartialEq)]
enum Ty {
    #[polytypic(var)]
    Var(char, #[polytypic(ignore)] u32),
    Int(#[polytypic(ignore)] u32),
    Tuple(Vec<Ty>, #[polytypic(ignore)] u32),
    Noted(Box<Noted<Ty, Vec<Ty>>>),
}
use Ty::{Int, Tuple, Var};

fn noted(ty: Ty, notes: &[Ty]) -> Ty {
    Ty::Noted(Noted(ty, notes.to_vec()).into())
}

#[test]
fn unified_terms_read_back_as_they_were_written() {
    let written =
        [10, 20].map(|line| Tuple(vec![Int(line + 1), Var('a', line + 2), Var('a', line + 3)], line));
    let mut table = Table::<Ty>::new();
    let handles = written.each_ref().map(|ty| table.import(ty));
    table.unify(handles[0], handles[1]).unwrap();
    assert_eq!(table.find(handles[0]), table.find(handles[1]));
    assert_eq!(handles.map(|handle| table.clone().resolve(handle).unwrap()), written);

    let int = table.import(&Int(30));
    for (handle, written) in handles.into_iter().zip(written) {
        let error = table.unify(handle, int).unwrap_err();
        assert_eq!(error.sides().unwrap().0.resolve(), Ok(written));
    }
}

#[test]
fn occurrences_of_a_variable_are_one_handle_with_their_own_spans() {
    let mut table = Table::<Ty>::new();
    let (first, second) = (table.import(&Var('a', 1)), table.import(&Var('a', 2)));
    let undone = table.probe(|table| table.import(&Var('a', 3)));
    assert_eq!([second, undone], [first; 2]);
    assert_eq!(table.shared(first).node(), table.shared(second).node());

    let both = table.build(TyF::Tuple(vec![second, undone], 0));
    assert_eq!(table.resolve(both), Ok(Tuple(vec![Var('a', 2), Var('a', 1)], 0)));
    let Some(TyF::Tuple(children, _)) = table.inspect(both) else { panic!() };
    assert_eq!((children[0], table.resolve(children[0])), (first, Ok(Var('a', 2))));
    assert_eq!(table.free_variables::<Ty>(both), [first]);
}

#[test]
fn unified_leaves_have_one_handle() {
    let mut table = Table::<Ty>::new();
    let [first, second, apart] = [1, 2, 3].map(|line| table.build(TyF::Int(line)));
    table.unify(first, second).unwrap();
    assert_eq!(table.find(first), table.find(second));
    assert_ne!(table.find(first), table.find(apart));
}

#[test]
fn renaming_keeps_the_span_of_each_occurrence() {
    let ty = |a, b| Tuple(vec![Var(a, 1), Var(b, 2), noted(Var(a, 3), &[Var(b, 4)])], 5);
    let mut names = 'x'..;
    assert_eq!(rename_apart(&ty('a', 'b'), || names.next().unwrap()), ty('x', 'y'));
    assert_eq!(rename_apart_with(&Var('a', 1), Supply::new().on(|_| Int(9))), Int(9));
}

#[test]
fn an_ignored_field_of_a_wrapper_may_differ_in_shape() {
    let (left, right) = (noted(Var('a', 1), &[Var('a', 2), Int(3)]), noted(Int(4), &[]));
    assert_eq!(unify(&left, &right).unwrap().apply(&left), noted(Int(4), &[Int(4), Int(3)]));
    assert_eq!(match_pattern(&left, &right).unwrap().get(&'a'), Some(&Int(4)));
    assert_eq!(match_layer(&left, &right), Ok(vec![(&Var('a', 1), &Int(4))]));
    assert_eq!(anti_unify(&left, &right, || 'z'), noted(Var('z', 0), &[Var('a', 2), Int(3)]));
    assert!(deep::eq(&right, &noted(Int(5), &[Int(6)])));

    let Ok(TyF::Noted(Noted(node, notes))) = toolkit::zip_layer(&left, &right) else { panic!() };
    assert_eq!((node.1, notes[1]), (&Int(4), (&Int(3), &Int(3))));
}

#[test]
fn a_variable_in_an_ignored_field_is_not_bound() {
    assert!(unify(&noted(Int(1), &[Var('a', 2)]), &noted(Int(3), &[Int(4)])).unwrap().is_empty());
}
