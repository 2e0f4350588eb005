//! The laws of `Repr` itself, and of folds and unfolds. Each takes a strategy for the type.

use std::convert::identity;

use polytypic::code::{Borrowed, BorrowedMut, Functor};
use polytypic::deep::{self, DeepClone};
use polytypic::prelude::*;
use polytypic::toolkit::walk::{Reads, Recurse, Stored, Walker, Writes};
use polytypic::toolkit::{fold_layer, from_layer, into_layer, map_layer};
use polytypic::{Layer, Movable, OwnedLayer, Writable};
use proptest::prelude::*;

use crate::addresses::Addresses;
use crate::run::{failures, law};
use crate::values::Trace;
use crate::ways::{self, BY_CODE, FUSED};
use crate::{Generate, Outcome, Sample, Values, Violation};

/// A type that all laws of this module apply to. For one with `Drop`, call those that accept it.
pub trait Lawful: Sample + Generate + DeepClone + Movable + Writable {}

impl<T: Sample + Generate + DeepClone + Movable + Writable> Lawful for T {}

/// The laws of this module that fail.
#[must_use]
pub fn violations<T: Lawful>(values: &Values<T>) -> Vec<Violation> {
    failures([
        in_inverts_out(values),
        out_inverts_in(values),
        in_inverts_view(values),
        view_mut_agrees_with_view(values),
        fused_agrees_with_code(values),
        cata_reflection(values),
        cata_computation(values),
        ana_reflection(values),
        ana_computation(values),
        hylo_is_cata_after_ana(values),
        fallible_forms_agree(values),
        fallible_forms_stop_at_the_first_error(values),
    ])
}

/// `in(out(x)) = x`.
pub fn in_inverts_out<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("in_inverts_out", values, |value| {
        prop_assert_eq!(T::in_(value.clone().out()), value);
        Ok(())
    })
}

/// A value shows the layers that `in` built it from, maps aside.
pub fn out_inverts_in<T: Generate>(values: &Values<T>) -> Outcome {
    law("out_inverts_in", values.traced(), |traced| {
        prop_assert_eq!(Trace::of(&traced.0.0), traced.0.1);
        Ok(())
    })
}

/// The borrowed view agrees with the owned one: rebuilding a value from it gives the value.
pub fn in_inverts_view<T: Sample + DeepClone>(values: impl Strategy<Value = T>) -> Outcome {
    law("in_inverts_view", values, |value| {
        prop_assert_eq!(deep::clone(&value), value);
        Ok(())
    })
}

/// The map on one layer that the schemes call, which the derive writes out, is the one that the code gives:
/// it meets the same fields in the same order, by either kind of reference, pairs them alike, and builds the same.
pub fn fused_agrees_with_code<T: Sample + DeepClone + Writable>(values: impl Strategy<Value = T>) -> Outcome {
    law("fused_agrees_with_code", (&values, &values), |(mut value, other)| {
        // Writing comes first, since it may copy what is shared.
        let written = [ways::written::<T, FUSED>(&mut value), ways::written::<T, BY_CODE>(&mut value)];
        prop_assert_eq!(&written[0], &written[1]);
        prop_assert_eq!(ways::read::<T, FUSED>(&value), ways::read::<T, BY_CODE>(&value));
        for other in [&value.clone(), &other] {
            prop_assert_eq!(
                ways::paired::<T, FUSED>(&value, other),
                ways::paired::<T, BY_CODE>(&value, other)
            );
        }
        prop_assert_eq!(ways::copied::<T, FUSED>(&value), ways::copied::<T, BY_CODE>(&value));
        Ok(())
    })
}

/// The mutable and the borrowed view show the same fields, by address, in the same order.
pub fn view_mut_agrees_with_view<T: Sample + Writable>(values: impl Strategy<Value = T>) -> Outcome {
    law("view_mut_agrees_with_view", values, |mut value| {
        // Writing comes first, since it may copy what is shared.
        let mut writer = Walker::new(
            Addresses::<BorrowedMut, T::Family, Writes<_>>::new(),
            Recurse::<Stored<T::Family>>::default(),
        );
        let Ok(()) = writer.child::<T::Index>(&mut value);
        let written = writer.pass.0;
        let mut reader = Walker::new(
            Addresses::<Borrowed, T::Family, Reads>::new(),
            Recurse::<Stored<T::Family>>::default(),
        );
        let Ok(()) = reader.child::<T::Index>(&value);
        prop_assert_eq!(written, reader.pass.0);
        Ok(())
    })
}

/// `cata(in) = id`.
pub fn cata_reflection<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("cata_reflection", values, |value| {
        prop_assert_eq!(value.clone().into_cata(|layer| from_layer::<T, T>(layer, identity)), value);
        Ok(())
    })
}

/// An algebra that keeps the whole shape. It sorts, since each layer of a hash map has its own order.
fn shape<'a, T: Repr + 'a>(layer: Layer<'a, T, String>) -> String {
    let mut children = Vec::new();
    fold_layer::<T, String, ()>(layer, (), |(), child| children.push(child));
    children.sort();
    format!("({})", children.concat())
}

/// `cata(alg) = alg ∘ map(cata(alg)) ∘ out`.
pub fn cata_computation<T: Sample + Repr>(values: impl Strategy<Value = T>) -> Outcome {
    law("cata_computation", values, |value| {
        prop_assert_eq!(
            value.cata(shape::<T>),
            shape::<T>(map_layer(&value, |child| child.cata(shape::<T>)))
        );
        Ok(())
    })
}

/// `ana(out) = id`.
pub fn ana_reflection<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("ana_reflection", values, |value| {
        prop_assert_eq!(T::ana(value.clone(), |seed| into_layer(seed, identity)), value);
        Ok(())
    })
}

/// A coalgebra that leaves out the nodes of one constructor, for their largest children.
fn thin<'a, T: Sample + Movable + 'a>(seed: T) -> OwnedLayer<'a, T, T> {
    let is_odd = T::Functor::variant(&seed.view()) % 2 == 1;
    into_layer(
        seed.children()
            .max_by_key(|child| child.descendants().count())
            .filter(|_| is_odd)
            .unwrap_or(&seed)
            .clone(),
        identity,
    )
}

/// `ana(coalg) = in ∘ map(ana(coalg)) ∘ coalg`.
pub fn ana_computation<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("ana_computation", values, |seed| {
        prop_assert_eq!(
            T::ana(seed.clone(), thin),
            from_layer::<T, T>(thin(seed), |seed| T::ana(seed, thin))
        );
        Ok(())
    })
}

/// `hylo(coalg, alg) = cata(alg) ∘ ana(coalg)`.
pub fn hylo_is_cata_after_ana<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("hylo_is_cata_after_ana", values, |seed| {
        let rebuild = |layer| from_layer::<T, T>(layer, identity);
        prop_assert_eq!(T::hylo(seed.clone(), thin, rebuild), T::ana(seed, thin).into_cata(rebuild));
        Ok(())
    })
}

/// With functions that never fail, each `try_` scheme gives what the plain one gives.
pub fn fallible_forms_agree<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("fallible_forms_agree", values, |value| {
        let (grow, rebuild) =
            (|seed| Ok::<_, ()>(thin::<T>(seed)), |layer| Ok(from_layer::<T, T>(layer, identity)));
        prop_assert_eq!(value.try_cata(|layer| Ok::<_, ()>(shape::<T>(layer))), Ok(value.cata(shape::<T>)));
        prop_assert_eq!(value.clone().try_into_cata(rebuild), Ok(value.clone()));
        prop_assert_eq!(T::try_ana(value.clone(), grow), Ok(T::ana(value.clone(), thin)));
        prop_assert_eq!(T::try_hylo(value.clone(), grow, rebuild), Ok(T::ana(value, thin)));
        Ok(())
    })
}

/// Each `try_` scheme gives the first error, and calls nothing after it.
pub fn fallible_forms_stop_at_the_first_error<T: Sample + Movable>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("fallible_forms_stop_at_the_first_error", (values, any::<prop::sample::Index>()), |(value, place)| {
        let failing = place.index(value.descendants().count());
        let calls = std::cell::Cell::new(0);
        let tick = || if calls.replace(calls.get() + 1) < failing { Ok(()) } else { Err(calls.get()) };
        let open = |seed: T| into_layer(seed, identity);
        let runs: [&dyn Fn() -> Option<usize>; 5] = [
            &|| value.try_cata(|_| tick()).err(),
            &|| value.clone().try_into_cata(|_| tick()).err(),
            &|| T::try_ana(value.clone(), |seed| tick().map(|()| open(seed))).err(),
            &|| T::try_hylo(value.clone(), |seed| tick().map(|()| open(seed)), |_| Ok(())).err(),
            &|| T::try_hylo(value.clone(), |seed| Ok(open(seed)), |_| tick()).err(),
        ];
        for run in runs {
            prop_assert_eq!((run(), calls.take()), (Some(failing + 1), failing + 1));
        }
        Ok(())
    })
}
