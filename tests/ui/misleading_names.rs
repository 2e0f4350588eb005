use polytypic::Repr;

// Not the standard one, and not a container. Two fields of it make one error.
struct Box<'arena, T>(&'arena mut T);

#[derive(Repr)]
enum Tree<'arena> {
    Leaf,
    Fork(Box<'arena, Tree<'arena>>, Box<'arena, Tree<'arena>>),
}

type Result<T> = std::result::Result<T, Vec<Parse>>;

#[derive(Repr)]
struct Parse(Result<u8>);

type ROWS = Vec<Table>;
struct Lazy<T>(T);

#[derive(Repr)]
struct Table(Lazy<ROWS>);

fn main() {}
