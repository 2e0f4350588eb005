use std::rc::Rc;

use polytypic::prelude::*;
use polytypic::{Table, Unify, deep};

#[derive(Clone, PartialEq)]
struct Operator;

#[polytypic::module]
mod ast {
    pub enum Expr { Apply(super::Operator, Box<Stmt>) }
    pub enum Stmt { Skip, Run(Expr) }
}

#[derive(Repr)]
struct Shared(Vec<Rc<Shared>>);

#[derive(Repr)]
struct List<A>(A, Option<Box<List<A>>>);

fn solve<T: Unify>(_: &T) {}

fn a_function_of_the_user() {
    solve(&ast::Stmt::Skip);
}

fn a_method_of_a_table() {
    Table::<ast::Stmt>::new().import(&ast::Stmt::Skip);
}

fn a_shared_node_without_clone(shared: &mut Shared) {
    shared.transform_up(|_: &mut Shared| ());
}

fn a_parameter_without_clone<A>(list: &List<A>) {
    _ = deep::clone(list);
}

fn no_derive() {
    _ = deep::clone(&Operator);
}

fn main() {}
