//! Time and stack for each level of a list, at two depths.

mod support;

use polytypic::deep::{self, Deep};
use polytypic::prelude::*;
use support::time;

#[derive(Repr)]
enum List<A> {
    Nil,
    Cons(A, Box<List<A>>),
}

fn list(length: u64) -> List<u64> {
    (0..length).fold(List::Nil, |rest, item| List::Cons(item, Box::new(rest)))
}

/// The peak of resident memory in bytes, which it resets. Linux only.
fn take_peak() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    Some(kilobytes << 10)
}

fn measure<Out>(name: &str, depth: u64, work: impl FnOnce() -> Out) {
    let before = take_peak().and_then(|_| take_peak());
    let (elapsed, _output) = time((), |()| work());
    let bytes = take_peak()
        .zip(before)
        .map_or("?".to_owned(), |(peak, before)| (peak.saturating_sub(before) / depth).to_string());
    println!(
        "{name:<14} depth {depth:>9} {:>5} ns {bytes:>5} bytes a level",
        elapsed.as_nanos() / u128::from(depth)
    );
}

fn main() {
    for depth in [1_000_000, 10_000_000] {
        let mut value = Deep::new(list(depth));
        measure("cata", depth, || {
            value.cata(|layer| if let ListF::Cons(item, sum) = layer { item ^ (sum + 1) } else { 0_u64 })
        });
        measure("transform_up", depth, || {
            value.transform_up(|node: &mut List<u64>| {
                if let List::Cons(item, _) = node {
                    *item += 1;
                }
            });
        });
        measure("deep::eq", depth, || deep::eq(&*value, std::hint::black_box(&*value)));
        let mut mapped = None;
        measure("fmap", depth, || mapped = Some(Deep::new(value.into_inner().fmap(|item| item + 1))));
        measure("deep::drop", depth, || drop(mapped));
    }
}
