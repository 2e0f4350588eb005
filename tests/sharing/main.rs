//! Graphs that share through `Rc` and `Arc`. Each has 2^100 paths or more, so a test that walks it as a tree never ends.

mod deep;
mod graphs;
mod unification;
