use polytypic::Repr;

#[derive(Repr)]
enum Zigzag<A, B> {
    Nil,
    Cons(A, Box<Zigzag<B, A>>),
}

#[derive(Repr)]
enum Strange<A> {
    Nil,
    Cons(A, Box<Strange<Vec<A>>>),
}

fn main() {}
