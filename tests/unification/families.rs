//! Several sorts, each with variables of its own.

use polytypic::*;
use types::*;

#[polytypic::module]
mod types {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Type {
        #[polytypic(var)]
        Var(u32, #[polytypic(ignore)] Span),
        Int(#[polytypic(ignore)] Span),
        Record(Box<Row>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Row {
        #[polytypic(var)]
        Rest(u32),
        Empty,
        Field(char, Type, Box<Row>),
    }

    pub type Span = usize;
}

fn record(label: char, field: Type, rest: Row) -> Type {
    Type::Record(Box::new(Row::Field(label, field, Box::new(rest))))
}

#[test]
fn equal_names_of_different_sorts_are_different_variables() {
    let open = record('x', Type::Var(0, 1), Row::Rest(0));
    let solution = unify(&open, &record('x', Type::Int(2), Row::Empty)).unwrap();
    assert_eq!((solution.get(&0), solution.get_of::<Row>(&0)), (Some(Type::Int(2)), Some(Row::Empty)));
    assert_eq!(solution.apply(&Row::Rest(0)), Row::Empty);
    assert_eq!((free_variables(&open), free_variables_of::<Row, _>(&open)), (vec![&0], vec![&0]));
}

#[test]
fn ignored_fields_play_no_part() {
    assert!(unify(&Type::Int(1), &Type::Int(2)).unwrap().is_empty());
    assert!(unify(&Type::Var(0, 1), &Type::Var(0, 2)).unwrap().is_empty());
    assert!(unify(&Type::Var(0, 1), &record('x', Type::Var(0, 2), Row::Empty)).is_err());
    assert!(subsumes(&Type::Var(0, 1), &Type::Var(0, 2)));
}

#[test]
fn a_cycle_through_two_sorts_is_found() {
    let row = Row::Field('x', Type::Record(Box::new(Row::Rest(0))), Box::new(Row::Empty));
    assert_eq!(unify(&Row::Rest(0), &row).unwrap_err().kind(), UnifyErrorKind::Occurs);
    assert!(!unify_rational(&Row::Rest(0), &row).unwrap().is_finite());
}

#[test]
fn an_error_in_another_sort_gives_subterms_of_that_sort() {
    let error =
        unify(&record('x', Type::Int(0), Row::Empty), &Type::Record(Box::new(Row::Empty))).unwrap_err();
    assert!(error.sides().is_none());
    assert_eq!(error.sides_of::<Row>().unwrap().1.resolve(), Ok(Row::Empty));
}

#[test]
fn a_table_has_variables_of_each_sort() {
    let mut table = Table::<Type>::new();
    let (field, rest) = (table.fresh(), table.fresh_of::<Row>());
    let row = table.build_of::<Row>(RowF::Field('x', field, rest));
    let open = table.build(TypeF::Record(row));
    assert_eq!((table.free_variables(open), table.free_variables(open)), (vec![field], vec![rest]));
    assert!(matches!(table.resolve(open), Err(ResolveError::Unbound(_))));

    let supply = Supply::new().on(|_| Type::Int(0)).on(|_| Row::Empty);
    assert_eq!(table.shared(open).resolve_with(supply), Ok(record('x', Type::Int(0), Row::Empty)));
    assert_eq!(
        format!("{:?}", table.shared(open).resolve_term().unwrap()),
        "Record(Field('x', _(?0), _(?1)))"
    );

    let closed = table.import(&record('x', Type::Int(7), Row::Empty));
    table.unify(open, closed).unwrap();
    assert_eq!((table.resolve(field), table.resolve(rest)), (Ok(Type::Int(7)), Ok(Row::Empty)));
}

#[test]
fn terms_add_variables_to_each_sort() {
    let row = Term::<Row, char>::new(RowF::Field('x', Term::var('a'), Term::var('a')));
    let ground = Row::Field('x', Type::Int(0), Box::new(Row::Empty));
    let solution = unify(&row, &Term::from_value(&ground)).unwrap();
    assert_eq!(solution.apply(&row).to_value(), Some(ground));
    assert_eq!(solution.get_of::<Term<Type, char>>(&'a').unwrap().to_value(), Some(Type::Int(0)));
}

#[test]
fn generalising_uses_the_nearest_sort_that_has_a_supply() {
    let left = record('x', Type::Int(0), Row::Empty);
    let right = record('x', Type::Int(1), Row::Field('y', Type::Int(2), Box::new(Row::Empty)));
    assert_eq!(anti_unify(&left, &right, || 5), Type::Var(5, 0));
    let rows = || Supply::new().on(|id| Row::Rest(id.index()));
    assert_eq!(anti_unify_with(&left, &right, rows()), Some(record('x', Type::Int(0), Row::Rest(0))));
    assert_eq!(anti_unify_with(&left, &Type::Int(0), rows()), None);
}
