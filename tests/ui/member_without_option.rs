use polytypic::Repr;

polytypic::family! { Ast: Expr, Stmt }

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Expr(Vec<Stmt>);

#[derive(Repr)]
struct Stmt(Expr);

fn main() {}
