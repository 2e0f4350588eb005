//! Times two functions in alternation, so that a noisy machine slows both alike. Benchmark
//! libraries time one after the other, which leaves the noise in the ratio.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const ENOUGH: Duration = Duration::from_secs(2);

/// Whether the command line asks for this row: `cargo bench -- cata`.
pub fn is_wanted(name: &str) -> bool {
    std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .is_none_or(|part| name.contains(&part))
}

/// Making the input and dropping the output are not timed.
pub fn time<In, Out>(input: In, work: impl FnOnce(In) -> Out) -> (Duration, Out) {
    let start = Instant::now();
    let output = black_box(work(black_box(input)));
    (start.elapsed(), output)
}

/// Prints the least time of `ours` over the least time of `baseline`. They must give equal results.
pub fn compare<In, Out: PartialEq>(
    name: &str,
    input: impl Fn() -> In,
    mut ours: impl FnMut(In) -> Out,
    mut baseline: impl FnMut(In) -> Out,
) {
    if !is_wanted(name) {
        return;
    }
    assert!(ours(input()) == baseline(input()), "{name}: the results differ");
    let (start, mut least) = (Instant::now(), [Duration::MAX; 2]);
    for _ in (0..ROUNDS).take_while(|&round| round < 2 || start.elapsed() < ENOUGH) {
        least[0] = least[0].min(time(input(), &mut ours).0);
        least[1] = least[1].min(time(input(), &mut baseline).0);
    }
    report(name, least);
}

pub fn report(name: &str, [ours, baseline]: [Duration; 2]) {
    println!(
        "{name:<52} {ours:>10.2?} {baseline:>10.2?} {:>8.3} x",
        ours.as_secs_f64() / baseline.as_secs_f64()
    );
}

/// A seeded xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }
}
