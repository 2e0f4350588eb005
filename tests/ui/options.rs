use polytypic::Repr;

#[derive(Repr)]
#[polytypic(has_dorp)]
struct Misspelt(#[polytypic(ignored)] u8, #[polytypic(skip)] u8);

#[derive(Repr)]
#[polytypic(constant)]
enum Misplaced {
    #[polytypic(ignore)]
    Variant(#[polytypic(var)] u8),
}

#[derive(Repr)]
#[polytypic(layer = "Name", has_drop = true)]
struct Malformed(#[polytypic] u8, #[polytypic(as)] u8);

#[derive(Repr)]
#[polytypic(layer = Step, no_layer)]
struct Contradictory(#[polytypic(ignore, ignore)] u8);

fn main() {}
