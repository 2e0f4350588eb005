use polytypic::Repr;

polytypic::family! { Ast<S>: Expr<S> }

#[derive(Repr)]
#[polytypic(family = Ast)]
struct Expr<S, T = ()>(S, T);

fn main() {}
