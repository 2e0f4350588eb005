#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod addresses;
pub mod arena;
#[cfg(feature = "egg")]
pub mod egraph;
pub mod lazy_array;
#[cfg(feature = "rayon")]
pub mod parallel;
pub mod parameters;
pub mod passes;
pub mod rewriting;
mod run;
pub mod structure;
pub mod table;
pub mod unification;
mod values;
mod ways;

pub use proptest;
pub use run::{Outcome, Sample, Violation};
pub use values::{Generate, GenerateAny, Values};

use parameters::{Mappable, Zippable};
use polytypic::NameOf;
use polytypic::typenum::U0;
use structure::Lawful;
use unification::Unifiable;

/// Checks the [`structure`] laws on generated values of `T`.
///
/// # Panics
///
/// If any fails, with the name and a shrunk value for each that does.
#[track_caller]
pub fn check<T: Lawful + GenerateAny>() {
    check_with(&Values::<T>::new());
}

/// [`check`] with your own size or strategies for constants.
///
/// # Panics
///
/// As `check`.
#[track_caller]
pub fn check_with<T: Lawful>(values: &Values<T>) {
    run::report(&structure::violations(values));
}

/// Checks the [`parameters`] laws: those of zip, and those of map for the first parameter.
///
/// # Panics
///
/// As [`check`].
#[track_caller]
pub fn check_parameters<T: Mappable<U0> + Zippable>(values: &Values<T>) {
    run::report(&[parameters::map_violations::<U0, T>(values), parameters::zip_violations(values)].concat());
}

/// Checks the [`passes`] laws that need no further trait.
///
/// # Panics
///
/// As [`check`].
#[track_caller]
pub fn check_passes<T: passes::Navigable + Generate>(values: &Values<T>) {
    run::report(&passes::violations(values));
}

/// Checks the [`unification`] laws. `name` gives a different name for each number below 256.
///
/// # Panics
///
/// As [`check`].
#[track_caller]
pub fn check_unification<T: Unifiable>(values: &Values<T>, name: fn(u8) -> NameOf<T>) {
    run::report(&unification::violations(values, name));
}
