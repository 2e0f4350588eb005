//! One short error for generic code that lacks a named bound.
//!
//! rustc reports the innermost conditions of a blanket impl that fail. For a concrete type that is the
//! constant at fault, but for a `T` it is several private traits. A gate stops only the latter.

use core::marker::PhantomData;

/// Has no impls.
pub trait Never {}

/// Marks an impl that is never used. If two impls both fail, rustc reports their trait, not their conditions.
#[derive(Debug)]
pub struct Decoy<T>(PhantomData<T>);

/// Declares the module `$gate`, for the blanket impl of a named bound on `T`.
///
/// That impl asks for `(): $gate::Gate<T>`, and reaches its real conditions only from `$gate::Past<T>`.
/// This is `T` if `$test` holds. If not, it has no type, so rustc passes over those conditions, and
/// `$message` is the only error. `$test` must follow from them, and hold for every concrete type.
///
/// Call the impl's parameter `Eligible`, not `T`: rustc adds that the bound "is implemented for" it.
macro_rules! gate {
    ($gate:ident<T: $base:ident $(, $param:ident)*>, $message:tt, where $($test:tt)+) => {
        mod $gate {
            use super::*;
            use $crate::plumbing::{Decoy, Never};

            pub type Past<T $(, $param)*> = <() as Test<T $(, $param)*>>::Past;

            // A call may need it twice. Without a `_` in it, rustc sees that both are the same.
            #[diagnostic::on_unimplemented(message = $message)]
            pub trait Gate<T $(, $param)*>: Test<T $(, $param)*, Past = T> {}

            impl<T $(, $param)*> Gate<T $(, $param)*> for () where
                (): Stated<T $(, $param)*, Past<T $(, $param)*>, Past = T>
            {
            }

            pub trait Test<T $(, $param)*> {
                type Past;
            }

            impl<T: $base $(, $param)*> Test<T $(, $param)*> for () where $($test)+ {
                type Past = T;
            }

            // With `$base`, other crates' overlap checks still see that a type without it lacks the bound.
            impl<T: $base $(, $param)*> Test<T $(, $param)*> for () where Decoy<T>: Never {
                type Past = T;
            }

            // Its error hides that of its supertrait. `Past` is then `_`, so rustc does not suggest it as a bound.
            #[diagnostic::on_unimplemented(
                message = $message,
                label = "generic code must state this bound",
                note = "if `{T}` is a type of your own, give it `#[derive(Repr)]` instead"
            )]
            pub trait Stated<T $(, $param)*, Past>: Test<T $(, $param)*> {}

            #[diagnostic::do_not_recommend]
            impl<T $(, $param)*> Stated<T $(, $param)*, T> for () where (): Test<T $(, $param)*> {}

            #[diagnostic::do_not_recommend]
            impl<T $(, $param)*> Stated<T $(, $param)*, Decoy<T>> for () where (): Test<T $(, $param)*> {}
        }
    };
}
pub(crate) use gate;
