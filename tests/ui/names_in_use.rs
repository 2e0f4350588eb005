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

mod real {
    pub struct PointF(f32);
}

mod by_import {
    #[allow(unused_imports)]
    use crate::real::PointF;

    #[derive(polytypic::Repr)]
    struct Point(u32);
}

mod by_glob {
    pub use crate::real::*;

    #[derive(polytypic::Repr)]
    struct Point(u32, PointF);
}

mod by_trait {
    trait PointF {}

    #[derive(polytypic::Repr)]
    struct Point(u32);
}

macro_rules! real {
    ($name:ident) => { pub struct $name(f32); };
}

#[polytypic::module]
mod by_macro {
    pub struct Point(u32);
    real!(PointF);
}

fn main() {}
