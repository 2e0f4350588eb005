#[polytypic::module]
struct NotAModule;

#[polytypic::module(famly = Ast)]
mod misspelt {}

#[polytypic::module(family = Ast<S>)]
mod with_arguments {}

#[polytypic::module]
mod faulty_field {
    pub struct Expr(Vec<Stmt>);
    pub struct Stmt(Expr, fn(Expr));
}

fn main() {}
