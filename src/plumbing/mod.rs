//! The ground floor: what the other rooms stand on. Nothing here knows of codes or of `Repr`.

mod counter;
mod digest;
mod gate;
mod guarded;
mod names;
mod seen;
mod stack;

use core::fmt;

pub(crate) use counter::Counter;
pub use digest::{Digest, digest};
pub(crate) use gate::{Decoy, Never, gate};
pub(crate) use guarded::Guarded;
pub use names::{Func, TypeInfo, VariantInfo};
pub use seen::{Classes, Place, Seen};
pub use stack::Stack;
#[cfg(feature = "stack-growth")]
pub use stack::set_red_zone;
pub(crate) use stack::{IsFixed, guard, room_for, room_for_arms};

/// The value of a result that cannot fail.
#[inline]
pub(crate) fn always<T>(result: Result<T, core::convert::Infallible>) -> T {
    let Ok(value) = result;
    value
}

/// Shows what `show` writes. `fmt::from_fn` is newer than the oldest Rust that this crate builds with.
pub(crate) fn from_fn(show: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Debug {
    struct FromFn<Show>(Show);
    impl<Show: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Debug for FromFn<Show> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }
    FromFn(show)
}

/// With debug assertions, puts the closure `$function` behind `&mut dyn`. All uses of a scheme with one
/// type of closure then share their code, which is most of what an unoptimised build pays for.
macro_rules! erase {
    (&mut $function:ident as $type:ty) => {
        let $function = &mut $function;
        #[cfg(debug_assertions)]
        let $function: &mut $type = $function;
    };
    (&$function:ident as $type:ty) => {
        let $function = &$function;
        #[cfg(debug_assertions)]
        let $function: &$type = $function;
    };
    ($function:ident as $type:ty) => {
        #[cfg(debug_assertions)]
        let $function: &mut $type = &mut { $function };
    };
}
pub(crate) use erase;
