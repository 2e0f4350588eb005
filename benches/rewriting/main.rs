//! `polytypic::rewrite`. `scripts/datafusion.sh bench` has the same passes against DataFusion's.

mod by_hand;
mod growth;
mod plans;
mod rule_sets;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    plans::passes("by hand", by_hand::pass);
    rule_sets::run();
    growth::run();
}
