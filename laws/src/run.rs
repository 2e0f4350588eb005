//! Running one law, and reporting its failure.

use std::fmt::{self, Debug};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

/// A type that laws can copy, compare and show by its own impls, which a wrong `Repr` cannot fool.
pub trait Sample: Clone + PartialEq + Debug {}

impl<T: Clone + PartialEq + Debug> Sample for T {}

/// What checking a law gives.
pub type Outcome = Result<(), Violation>;

/// A law does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The name of the law's function.
    pub law: &'static str,
    /// The smallest failing input that shrinking found, as `Debug` shows it.
    pub value: String,
    /// What was unequal, or the message of a panic.
    pub reason: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the law `{}` fails on {}\n{}", self.law, self.value, self.reason)
    }
}

impl std::error::Error for Violation {}

/// Runs `holds` on generated inputs. The seed is fixed, unless `PROPTEST_RNG_SEED` gives one.
pub(crate) fn law<S: Strategy>(
    law: &'static str,
    inputs: S,
    holds: impl Fn(S::Value) -> TestCaseResult,
) -> Outcome {
    // Behind `dyn`, the laws on one kind of input share the code of proptest's runner.
    run(law, &inputs, &holds)
}

fn run<S: Strategy>(law: &'static str, inputs: &S, holds: &dyn Fn(S::Value) -> TestCaseResult) -> Outcome {
    let mut config = Config { failure_persistence: None, max_shrink_iters: 100_000, ..Config::default() };
    if matches!(config.rng_seed, RngSeed::Random) {
        config.rng_seed = RngSeed::Fixed(1995);
    }
    TestRunner::new(config).run(inputs, holds).map_err(|error| match error {
        TestError::Fail(reason, value) => {
            Violation { law, value: format!("{value:?}"), reason: reason.to_string() }
        }
        TestError::Abort(reason) => Violation { law, value: "no input".into(), reason: reason.to_string() },
    })
}

pub(crate) fn failures<const N: usize>(outcomes: [Outcome; N]) -> Vec<Violation> {
    outcomes.into_iter().filter_map(Result::err).collect()
}

#[track_caller]
pub(crate) fn report(violations: &[Violation]) {
    let messages: Vec<_> = violations.iter().map(Violation::to_string).collect();
    assert!(violations.is_empty(), "{}", messages.join("\n\n"));
}
