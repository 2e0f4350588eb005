use polytypic::Repr;

polytypic::family! { Ast<S>: Expr, Stmt<S>, Stmt<S> }

#[derive(Repr)]
#[polytypic(family = Ast<u8>)]
struct Expr<S>(S, Vec<Stmt<S>>);

#[derive(Repr)]
#[polytypic(family = Ast<S>)]
struct Stmt<S>(Expr<S>, Vec<Expr<()>>);

fn main() {}
