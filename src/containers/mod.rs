//! The containers that traversals pass through, and the trait that adds one more.

mod foreign;
#[cfg(feature = "serde_json")]
mod json;
mod maps;
mod pointers;
mod sequences;
mod tuples;

pub use foreign::{ByKey, ByPosition, Container, Items, Via};
#[cfg(feature = "serde_json")]
pub use json::JsonF;
pub use maps::Reseeded;

/// The part of a `Collection` impl that says that there are no keys.
macro_rules! unkeyed {
    (bare = $bare:ty) => {
        unkeyed!(bare = $bare, plain = typenum::B1);
    };
    (bare = $bare:ty, plain = $plain:ty) => {
        type Key = core::convert::Infallible;
        type Keys = crate::repr::code::Unkeyed;
        type Seed = core::convert::Infallible;
        type Plain = $plain;
        type Bare = $bare;
        type Lent<'a>
            = $bare
        where
            Self: 'a;

        fn lend_key<'a>(key: &'a Self::Key) -> Self::Key
        where
            Self: 'a,
        {
            *key
        }
    };
}
use unkeyed;
