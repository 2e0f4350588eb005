use polytypic::Repr;

polytypic::family! { Ast: Expr, Stmt }

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Expr(Vec<Stmt>, Vec<Pattern>);

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Stmt(Expr);

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Pattern(Expr);

fn main() {}
