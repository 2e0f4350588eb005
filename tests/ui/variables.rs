use polytypic::Repr;

#[derive(Repr)]
enum Two {
    #[polytypic(var)]
    Named(String),
    #[polytypic(var)]
    Numbered(u32),
}

#[derive(Repr)]
enum Nameless {
    #[polytypic(var)]
    Var,
}

#[derive(Repr)]
enum Spanned {
    #[polytypic(var)]
    Var(String, (u32, u32)),
}

#[derive(Repr)]
enum Parent {
    #[polytypic(var)]
    Var(Vec<Parent>),
}

fn main() {}
