use polytypic::Repr;

#[derive(Repr)]
struct Rect(u32, u32);

#[derive(Repr)]
struct RectF(f32, f32);

#[polytypic::module(family = Size)]
mod units {
    pub struct Size(u32);
    pub struct SizeF(f32);
}

fn main() {}
