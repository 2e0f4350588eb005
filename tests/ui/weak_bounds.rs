use polytypic::frunk::HList;
use polytypic::prelude::*;
use polytypic::{Table, Term, Writable, deep};

fn writable<T: Repr>(value: &mut T) {
    value.transform_up(|_: &mut T| ());
}

fn movable<T: Writable>(value: T) {
    value.into_cata(|_| ());
}

fn transparent<T: Repr<Params = HList![u8]>>(value: &T) {
    _ = value.flatten();
}

fn fmap<T: Repr<Params = HList![u8]>>(value: T) {
    _ = value.fmap(u32::from);
}

fn prop<T: Repr<Params = HList![Option<u8>]>>(value: T) {
    _ = value.prop();
}

fn zip<T: Repr>(left: T, right: T) {
    _ = left.zip(right);
}

fn unzip<T: Repr>(value: T) {
    _ = value.unzip();
}

fn unify<T: Repr>(term: &T) {
    _ = polytypic::unify(term, term);
}

fn unify_terms<T: Repr>(term: &Term<T>) {
    _ = polytypic::unify(term, term);
}

fn table<T: Repr>(table: &mut Table<T>, term: &T) {
    table.import(term);
}

fn deep_functions<T: Repr>(value: &T) {
    _ = deep::clone(value);
    _ = deep::eq(value, value);
    deep::hash(value, &mut std::hash::DefaultHasher::new());
    _ = deep::debug(value);
}

fn a_function_of_the_user<T: Repr>(value: T) {
    movable(value);
}

fn no_bound_to_clone<T>(value: &T) {
    _ = deep::clone(value);
}

fn no_bound_to_unify<T>(term: &T) {
    _ = polytypic::unify(term, term);
}

fn unknown_parameters<T: polytypic::Transparent>(value: &T) {
    _ = value.flatten();
}

fn main() {}
