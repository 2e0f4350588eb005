use polytypic::Repr;

#[derive(Repr)]
struct Node {
    name: String,
    children: Vec<Node>,
}

impl Drop for Node {
    fn drop(&mut self) {}
}

#[derive(Repr)]
enum Bounded<T: Clone> {
    One(T),
    Many(Vec<Self>),
}

impl<T: Clone> Drop for Bounded<T> {
    fn drop(&mut self) {}
}

#[derive(Repr)]
enum Stack<T: Default> {
    Name(&'static str),
    Bytes(&'static [u8]),
    Digit(Option<u8>),
    One(T),
    Many(Vec<Stack<T>>),
}

impl<T: Default> Drop for Stack<T> {
    fn drop(&mut self) {}
}

fn main() {}
