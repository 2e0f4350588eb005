use polytypic::Repr;

#[derive(Repr)]
struct Node {
    name: String,
    children: Vec<Node>,
}

impl Drop for Node {
    fn drop(&mut self) {}
}

fn main() {}
