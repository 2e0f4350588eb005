//! The laws of `polytypic::parallel`. Each takes a strategy for the type, and a closure of yours that may fail.
//!
//! The first hundred nodes are always walked by one thread, so give values of some hundred. The closure is slowed down
//! at first, so that the rest is cut into tasks of a few nodes.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use polytypic::parallel::*;
use polytypic::prelude::*;
use polytypic::{Layer, Writable};
use proptest::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::run::law;
use crate::{Outcome, Sample};

fn pool() -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(4).build().expect("the system gives four threads")
}

fn slow_at_first<In>(calls: &AtomicUsize, input: In) -> In {
    let start = Instant::now();
    if calls.fetch_add(1, Ordering::Relaxed) < 100 {
        while start.elapsed() < Duration::from_micros(10) {}
    }
    input
}

/// `try_par_cata` gives the result or the error of `try_cata`.
pub fn par_cata_agrees_with_cata<
    T: Sample + Repr + Sync + 'static,
    R: Sample + Send + 'static,
    E: Sample + Send,
>(
    values: impl Strategy<Value = T>,
    algebra: impl Fn(Layer<'_, T, R>) -> Result<R, E> + Sync,
) -> Outcome {
    let pool = pool();
    law("par_cata_agrees_with_cata", values, |value| {
        let calls = AtomicUsize::new(0);
        let result = pool.install(|| value.try_par_cata(|layer| algebra(slow_at_first(&calls, layer))));
        prop_assert_eq!(result, value.try_cata(&algebra));
        Ok(())
    })
}

/// `try_par_transform_up` gives the value or the error of `try_transform_up`.
pub fn par_transform_up_agrees_with_transform_up<T: Sample + Writable + Send, E: Sample + Send>(
    values: impl Strategy<Value = T>,
    change: impl Fn(&mut T) -> Result<(), E> + Sync,
) -> Outcome {
    let pool = pool();
    law("par_transform_up_agrees_with_transform_up", values, |mut value| {
        let (mut copy, calls) = (value.clone(), AtomicUsize::new(0));
        let done =
            pool.install(|| copy.try_par_transform_up(|node: &mut T| change(slow_at_first(&calls, node))));
        prop_assert_eq!(done.map(|()| copy), value.try_transform_up(&change).map(|()| value));
        Ok(())
    })
}
