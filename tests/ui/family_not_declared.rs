use polytypic::Repr;

#[derive(Repr)]
#[polytypic(family = crate::Ast)]
struct Expr(Vec<Expr>);

fn main() {}
