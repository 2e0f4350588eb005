#[polytypic::module]
mod ast {
    pub struct Expr<T>(T, Vec<Stmt>);
    pub struct Stmt(Expr<u8>);
}

fn main() {}
