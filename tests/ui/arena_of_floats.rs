use polytypic::arena::*;
use polytypic::prelude::*;

#[derive(Repr)]
enum Expr {
    Num(f64),
    Add(Box<Expr>, Box<Expr>),
}

fn generic<T: Repr>() -> Arena<T> {
    Arena::new()
}

fn main() {
    let _ = Arena::<Expr>::new();
}
