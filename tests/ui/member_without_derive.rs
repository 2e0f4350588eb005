use polytypic::Repr;

polytypic::family! { Ast: Expr, Stmt }

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Expr(Vec<Stmt>);

struct Stmt(Expr);

fn main() {}
