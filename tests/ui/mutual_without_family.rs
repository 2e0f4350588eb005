use polytypic::Repr;

#[derive(Repr)]
enum Expr {
    Block { body: Vec<Stmt> },
}

#[derive(Repr)]
struct Stmt {
    value: Expr,
}

mod block {
    #[derive(polytypic::Repr)]
    pub struct Node(pub Vec<super::inline::Node>);
}

mod inline {
    #[derive(polytypic::Repr)]
    pub struct Node(pub Vec<super::block::Node>);
}

fn main() {}
