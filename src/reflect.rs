//! Names and structure as run-time values.
//!
//! ```
//! use polytypic::prelude::*;
//! use polytypic::reflect::describe;
//!
//! #[derive(Repr)]
//! enum List<A> { Nil, Cons(A, Box<List<A>>) }
//! #[derive(Repr)]
//! enum Rose<A> { Fork(A, Box<List<Rose<A>>>) }
//!
//! let rose = describe::<Rose<u8>>();
//! assert_eq!(rose.info.variants()[0].name(), "Fork");
//! assert_eq!(rose.func.to_string(), r#"Sum [Prod [Par 1 1, Comp "List" [Rec 1]]]"#);
//! ```

use alloc::vec::Vec;
use core::marker::PhantomData;

pub use crate::plumbing::{Func, TypeInfo, VariantInfo};
use crate::repr::code::Functor;
use crate::repr::{Family, Index, Repr, WithMember};

/// A type's names and structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Description {
    /// The names.
    pub info: &'static TypeInfo,
    /// The structure: a `Sum` with one `Prod` per constructor.
    pub func: Func,
}

/// Describes `T`.
#[must_use]
pub fn describe<T: Repr>() -> Description {
    let mut variants = Vec::new();
    T::Functor::reflect_variants(T::Index::VALUE, &mut variants);
    Description { info: T::INFO, func: Func::Sum(variants.into_iter().map(Func::Prod).collect()) }
}

/// Describes each member of `T`'s family, in the order in which [`Func::Rec`] counts them.
#[must_use]
pub fn describe_family<T: Repr>() -> Vec<Description> {
    struct Describe<F>(PhantomData<F>);
    impl<F: Family> WithMember for Describe<F> {
        type Output = Description;
        fn call<N: Index>(self) -> Description {
            describe::<F::Member<N>>()
        }
    }
    (0..T::Family::SIZE).map(|index| T::Family::dispatch(index, Describe::<T::Family>(PhantomData))).collect()
}
