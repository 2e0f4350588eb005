use polytypic::Repr;

#[derive(Repr)]
enum Zig<A> {
    Nil,
    Zig(A, Box<Zag<A>>),
}

#[derive(Repr)]
struct Zag<A> {
    rest: Zig<A>,
}

fn main() {}
