//! Every operation at great depth, on a small stack. `POLYTYPIC_DEPTH` sets the depth.
#![cfg(feature = "stack-growth")]

mod arena;
mod drops;
mod failures;
mod guard;
#[cfg(feature = "rayon")]
mod parallel;
mod passes;
mod rewriting;
mod schemes;
mod shapes;
mod unification;
mod wide;

/// Far more than the stack of `small_stack` holds, and quick. CI uses a million.
fn depth() -> usize {
    std::env::var("POLYTYPIC_DEPTH").map_or(20_000, |depth| depth.parse().unwrap())
}

fn small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
