#![allow(deprecated)]
// It is a warning. It is denied here so that it can be pinned.
#![deny(unused_must_use)]

macro_rules! group {
    ($name:ident) => { pub struct $name(Vec<Shape>); };
}

#[polytypic::module]
mod shapes {
    pub enum Shape { Group(Group) }
    group!(Group);
}

fn main() {}
