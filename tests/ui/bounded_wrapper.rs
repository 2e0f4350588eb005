use polytypic::Repr;

trait Node {}

#[derive(Repr)]
struct List<T: Node>(Vec<T>);

#[derive(Repr)]
enum Expr {
    Tuple(List<Expr>),
    Array(List<Expr>),
}

impl Node for Expr {}

fn main() {}
