//! The bounds of `deep`. They are written out, as rustc would quote a macro in each error.

use crate::layer::{Cloneable, Comparable, Debuggable, Hashable};
use crate::plumbing::gate;
use crate::repr::walk::{Decided, Reads, Supports};
use crate::repr::{CodesOf, Repr};

/// A type whose family has only `Clone` constants and parameters.
pub trait DeepClone: Repr<Family: Supports<Cloneable>> {}

gate! {
    deep_clone<T: Repr>, "the trait bound `{T}: DeepClone` is not satisfied",
    where CodesOf<T>: Decided<Cloneable, Reads>
}

impl<Eligible, F: Supports<Cloneable>> DeepClone for Eligible
where
    (): deep_clone::Gate<Eligible>,
    deep_clone::Past<Eligible>: Repr<Family = F>,
{
}

/// A type whose family has only `PartialEq` constants and parameters, ignored fields aside.
pub trait DeepEq: Repr<Family: Supports<Comparable>> {}

gate! {
    deep_eq<T: Repr>, "the trait bound `{T}: DeepEq` is not satisfied",
    where CodesOf<T>: Decided<Comparable, Reads>
}

impl<Eligible, F: Supports<Comparable>> DeepEq for Eligible
where
    (): deep_eq::Gate<Eligible>,
    deep_eq::Past<Eligible>: Repr<Family = F>,
{
}

/// A type whose family has only `Hash` constants and parameters, ignored fields aside.
pub trait DeepHash: Repr<Family: Supports<Hashable>> {}

gate! {
    deep_hash<T: Repr>, "the trait bound `{T}: DeepHash` is not satisfied",
    where CodesOf<T>: Decided<Hashable, Reads>
}

impl<Eligible, F: Supports<Hashable>> DeepHash for Eligible
where
    (): deep_hash::Gate<Eligible>,
    deep_hash::Past<Eligible>: Repr<Family = F>,
{
}

/// A type whose family has only `Debug` constants and parameters.
pub trait DeepDebug: Repr<Family: Supports<Debuggable>> {}

gate! {
    deep_debug<T: Repr>, "the trait bound `{T}: DeepDebug` is not satisfied",
    where CodesOf<T>: Decided<Debuggable, Reads>
}

impl<Eligible, F: Supports<Debuggable>> DeepDebug for Eligible
where
    (): deep_debug::Gate<Eligible>,
    deep_debug::Past<Eligible>: Repr<Family = F>,
{
}
