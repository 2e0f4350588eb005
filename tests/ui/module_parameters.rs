#[polytypic::module]
mod ast {
    pub struct Expr<T>(T, Vec<Stmt>);
    pub struct Stmt(Expr<u8>);
}

#[polytypic::module]
mod bounded {
    pub struct Block<T>(Vec<Line<T>>);
    pub struct Line<T: Clone>(T, Block<T>);
}

fn main() {}
