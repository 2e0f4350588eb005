//! Questions whose answer is a constant. An inherent constant that applies wins over the trait's.

use core::marker::PhantomData;

use super::{Enterable, Obstacle, Obstructed};
use crate::repr::Repr;
use crate::repr::code::{Collection, Hashed};

/// The answers where no inherent constant applies.
pub trait Otherwise {
    const EXISTS: bool = false;
    const IS_ENTERABLE: bool = false;
    const IS_COLLECTION: bool = false;
    const IS_SIMPLE: bool = false;
    const IS_REPR: bool = false;
    const IS_MEMBER: bool = false;
    const IS_PHANTOM: bool = false;
    const NEEDS_DROP: bool = true;
    const HAS_HASHER: bool = false;
    const CLONES_HASHER: bool = false;
    const OBSTACLE: Obstacle = Obstacle::Unknown;

    fn give_up<Fields>() {}
}

impl<T> Otherwise for T {}

/// Questions about `T`, and about its place in the family `F`.
pub struct Probe<T: ?Sized, F = ()>(PhantomData<F>, PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    pub const EXISTS: bool = true;
    pub const NEEDS_DROP: bool = core::mem::needs_drop::<T>();
}

impl<T: Enterable> Probe<T> {
    pub const IS_ENTERABLE: bool = true;
}

impl<T: Collection> Probe<T> {
    pub const IS_COLLECTION: bool = true;
    pub const IS_SIMPLE: bool = T::IS_WALKED_FREELY;
}

impl<T: Repr> Probe<T> {
    pub const IS_REPR: bool = true;
}

impl<F, T: Repr<Family = F>> Probe<T, F> {
    pub const IS_MEMBER: bool = true;
}

impl<T: ?Sized> Probe<PhantomData<T>> {
    pub const IS_PHANTOM: bool = true;
}

// A question puts these in a where-clause, where a bound on an associated type would be an error.
pub trait HasHasher {}
impl<T: Collection<Keys = Hashed>> HasHasher for T {}

impl<T: HasHasher> Probe<T> {
    pub const HAS_HASHER: bool = true;
}

pub trait ClonesHasher {}
impl<T: Collection<Seed: Clone>> ClonesHasher for T {}

impl<T: ClonesHasher> Probe<T> {
    pub const CLONES_HASHER: bool = true;
}

#[expect(drop_bounds, reason = "the question is about the impl, not about drop glue")]
impl<T: Drop> Probe<T> {
    /// Naming it is an error unless `T` can give up `Fields`.
    pub fn give_up<Fields: MovesOutOf<T>>() {}
}

#[diagnostic::on_unimplemented(
    message = "`{T}` implements `Drop`, so its fields cannot be moved out",
    label = "give it the option `#[polytypic(has_drop)]`"
)]
pub trait MovesOutOf<T> {}

#[diagnostic::do_not_recommend]
impl<Fields: Copy, T> MovesOutOf<T> for Fields {}

impl<T: Obstructed> Probe<T> {
    pub const OBSTACLE: Obstacle = T::OBSTACLE;
}

/// A value to put for a const parameter, since a question cannot be generic.
pub trait Sample {
    const VALUE: Self;
}

macro_rules! samples {
    ($value:literal: $($ty:ty)*) => {$(
        impl Sample for $ty {
            const VALUE: Self = $value;
        }
    )*};
}

samples!(1: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
samples!(true: bool);
samples!('a': char);

/// Meets the bounds on a map's hasher, where it turns out that there is no map.
pub type AnyHasher = hashbrown::DefaultHashBuilder;
