use polytypic::Repr;

#[derive(Repr)]
union Bits {
    int: u32,
    float: f32,
}

#[derive(Repr)]
#[repr(C, packed)]
struct Packed(u8, u32);

#[derive(Repr)]
struct Unsized(u8, [u32]);

fn main() {}
