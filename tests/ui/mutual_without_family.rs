use polytypic::Repr;

#[derive(Repr)]
enum Expr {
    Block { body: Vec<Stmt> },
}

#[derive(Repr)]
struct Stmt {
    value: Expr,
}

fn main() {}
