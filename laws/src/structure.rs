//! The laws of `Repr` itself, and of folds and unfolds. Each takes a strategy for the type.

use std::convert::{Infallible, identity};
use std::marker::PhantomData;

use polytypic::__private::Fits;
use polytypic::code::{Borrowed, BorrowedMut, Const, Data, Functor, Held, Mode, Par};
use polytypic::deep::{self, DeepClone};
use polytypic::prelude::*;
use polytypic::toolkit::walk::{
    Event, Evidence, In, Nothing, Pass, Reads, Recurse, Role, Stack, Step, Stored, WalkField, Walker, Writes,
};
use polytypic::toolkit::{Any, fold_layer, from_layer, into_layer, map_layer};
use polytypic::{Family, Index, Layer, Movable, OwnedLayer, Writable};
use proptest::prelude::*;

use crate::run::{failures, law};
use crate::values::Trace;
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

/// Notes the address of each leaf, and the number of each constructor and of each container's items.
struct Addresses<M, F, A>(Vec<usize>, PhantomData<(M, F, A)>);

impl<M, F, A> Addresses<M, F, A> {
    fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<'a, M: Mode<'a>, F: Family + 'a, A: Fits<Stored<F>>> Pass<'a> for Addresses<M, F, A> {
    type Source = Held<M, Stored<F>>;
    type Target = Nothing;
    type Access = A;
    type Bound = Any;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        leaf: In<'a, Self, Const<K, R>>,
        _: Evidence<Any, K>,
    ) -> Result<(), Infallible> {
        self.0.push(std::ptr::from_ref(M::peek(&leaf)).addr());
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        leaf: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.0.push(std::ptr::from_ref(M::peek(&leaf)).addr());
        Ok(())
    }
    fn data<C: WalkField<Any, A> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Node(_, number) | Event::Container(_, number) => self.0.push(number),
            Event::Key(key) => self.0.push(key.len()),
            // A mutable walk is shown no keys.
            Event::Value => _ = self.0.pop(),
            _ => {}
        }
    }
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
