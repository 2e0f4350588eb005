//! Every kind of declaration that the derive accepts, each traversed to show that its children are found.

#![deny(warnings)]

mod bounds;
mod conditions;
mod containers;
mod families;
mod generics;
mod layers;
mod macros;
mod modules;
mod names;
mod options;
mod rings;
mod spellings;
mod syntax;

use polytypic::Repr;
use polytypic::prelude::*;

/// How many values of its own type `value` holds, itself included.
fn size<T: Repr>(value: &T) -> usize {
    value.descendants().count()
}
