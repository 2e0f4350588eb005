//! Arenas and parallel folds against boxes. `cargo bench --bench arena -- par_cata` runs the rows with that in their name.

#[path = "../support/mod.rs"]
mod support;

mod expr;
mod family;
mod folds;
mod interning;
mod parallel;
mod wide;

fn main() {
    folds::run();
    wide::run();
    interning::run();
    parallel::run();
    family::run();
}
