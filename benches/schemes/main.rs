//! The schemes beside hand-written recursion and beside other crates. Columns: ours, the baseline, their ratio.

mod counted;
mod lists;
mod narrow;
mod passes;
#[path = "../support/mod.rs"]
mod support;
mod trees;
mod wide;

/// Forests of 300,000 nodes: the number of trees, and the nodes of each.
const FORESTS: [(usize, usize); 2] = [(3, 100_000), (10_000, 30)];

fn main() {
    for (trees, nodes) in FORESTS {
        narrow::run(trees, nodes);
        wide::run(trees, nodes);
    }
    trees::run();
    lists::run();
    counted::run();
    for (trees, nodes) in FORESTS {
        passes::run(trees, nodes);
    }
}
