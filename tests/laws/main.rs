//! The laws hold for right impls, and catch wrong ones.

mod arena;
#[path = "../support/by_hand.rs"]
mod by_hand;
mod fused;
mod hold;
mod passes;
mod rewriting;
#[path = "../support/shapes.rs"]
mod shapes;
mod strategy;
mod table;
#[allow(dead_code)]
#[path = "../support/thesis.rs"]
mod thesis;
mod wrong;
