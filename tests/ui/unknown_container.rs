use polytypic::Repr;

struct Foreign<T>(Vec<T>);

#[derive(Repr)]
struct Bounded<T: Clone>(Vec<T>);

#[derive(Repr, Clone)]
struct Leaf;

#[derive(Repr)]
pub enum Expr {
    Call { args: Foreign<Expr> },
}

#[derive(Repr)]
struct Tree(Bounded<std::rc::Rc<Tree>>);

fn main() {}
