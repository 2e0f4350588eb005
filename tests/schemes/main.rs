//! The schemes, on the thesis' types and on every shape.

#[path = "../support/by_hand.rs"]
mod by_hand;
mod bounds;
mod deep;
mod rewrites;
#[path = "../support/shapes.rs"]
mod shapes;
mod thesis;
mod toolkit;
#[path = "../support/thesis.rs"]
mod types;
