use polytypic::prelude::*;

#[derive(Clone, Debug)]
struct Operator;

#[derive(Repr)]
enum Expr {
    #[polytypic(var)]
    Var(u8),
    Apply(Operator, Box<Expr>),
}

#[derive(Repr)]
#[polytypic(has_drop)]
struct Guard(Vec<Guard>);

impl Drop for Guard {
    fn drop(&mut self) {}
}

#[polytypic::module]
mod types {
    pub enum Type { Int, Record(Box<Row>) }
    pub enum Row { Empty, Field(Type, Box<Row>) }
}
use types::{Row, Type};

fn a_constant_without_equality() {
    _ = polytypic::unify(&Expr::Var(0), &Expr::Var(1));
}

fn consuming_a_type_with_drop() {
    Guard(Vec::new()).into_cata(|_| ());
}

fn a_stranger_to_the_family() {
    _ = Type::Int.descendants_of::<Guard>();
}

fn a_forgotten_member() {
    Type::Int.cata_with(Type::algebra::<polytypic::Same<()>, _>().on::<Type>(|_| ()));
}

fn mixed_sorts(table: &mut polytypic::Table<Type>) {
    let (ty, row) = (table.fresh(), table.fresh_of::<Row>());
    _ = table.unify(ty, row);
}

fn main() {}
