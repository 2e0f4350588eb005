//! `Repr` for `serde_json::Value`, by hand.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use frunk::HNil;
use serde_json::{Number, Value};
use typenum::U0;

use crate::plumbing::{TypeInfo, VariantInfo};
use crate::repr::code::Either::{Left, Right};
use crate::repr::code::{Comp, Const, Dictionary, Form, Functor, Hole, Naming, Rec, Sum, Unit};
use crate::repr::{NoVariables, Parts, Repr, Single, View, ViewMut};

type Scalars = Sum<Unit, Sum<Const<bool>, Const<Number>>>;
type Code = Sum<Scalars, Sum<Const<String>, Sum<Comp<Vec<Hole>, Rec>, Dictionary<Rec>>>>;

/// The named layer of `serde_json::Value`.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic::JsonF;
///
/// let json = serde_json::json!({ "a": [1, 2], "b": { "c": 4 } });
/// let total: i64 = json.cata(|layer| match layer {
///     JsonF::Number(number) => number.as_i64().unwrap_or(0),
///     JsonF::Array(totals) => totals.into_iter().sum(),
///     JsonF::Object(totals) => totals.into_iter().map(|(_key, total)| total).sum(),
///     JsonF::Null | JsonF::Bool(_) | JsonF::String(_) => 0,
/// });
/// assert_eq!(total, 7);
/// ```
#[allow(missing_debug_implementations)]
pub enum JsonF<'a, F: Form<'a>> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(F::Of<Const<bool>>),
    /// A number.
    Number(F::Of<Const<Number>>),
    /// A string.
    String(F::Of<Const<String>>),
    /// An array.
    Array(F::Of<Comp<Vec<Hole>, Rec>>),
    /// An object, as its keys and values.
    Object(Vec<(Cow<'a, str>, F::Of<Rec>)>),
}

/// The anonymous layer of a `Value` or a `JsonF`, by value or through a reference.
macro_rules! open {
    ($enum:ident, $value:expr, |$object:ident| $entries:expr) => {
        match $value {
            $enum::Null => Left(Left(())),
            $enum::Bool(bool) => Left(Right(Left(bool))),
            $enum::Number(number) => Left(Right(Right(number))),
            $enum::String(string) => Right(Left(string)),
            $enum::Array(array) => Right(Right(Left(array))),
            $enum::Object($object) => Right(Right(Right($entries))),
        }
    };
}

/// The inverse of `open`.
macro_rules! close {
    ($enum:ident, $layer:expr, |$entries:ident| $object:expr) => {
        match $layer {
            Left(Left(())) => $enum::Null,
            Left(Right(Left(bool))) => $enum::Bool(bool),
            Left(Right(Right(number))) => $enum::Number(number),
            Right(Left(string)) => $enum::String(string),
            Right(Right(Left(array))) => $enum::Array(array),
            Right(Right(Right($entries))) => $enum::Object($object),
        }
    };
}

fn entries<'a, K: Into<Cow<'a, str>>, V>(object: impl IntoIterator<Item = (K, V)>) -> Vec<(Cow<'a, str>, V)> {
    object.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

impl Repr for Value {
    type Functor = Code;
    type Params = HNil;
    type Family = Single<Self>;
    type Index = U0;
    type Naming = Self;
    type Variables = NoVariables;

    const INFO: &'static TypeInfo = &TypeInfo::new(
        "Value",
        &[],
        &[
            VariantInfo::unit("Null"),
            VariantInfo::tuple("Bool", 1),
            VariantInfo::tuple("Number", 1),
            VariantInfo::tuple("String", 1),
            VariantInfo::tuple("Array", 1),
            VariantInfo::tuple("Object", 1),
        ],
    );

    fn view(&self) -> View<'_, Self> {
        open!(Value, self, |object| entries(object))
    }
    fn view_mut(&mut self) -> ViewMut<'_, Self> {
        open!(Value, self, |object| entries(object))
    }
    fn out<'a>(self) -> Parts<'a, Self>
    where
        Self: 'a,
    {
        open!(Value, self, |object| entries(object))
    }
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a,
    {
        close!(Value, parts, |entries| entries
            .into_iter()
            .map(|(key, value)| (key.into_owned(), value))
            .collect())
    }
}

impl Naming for Value {
    type Functor = Code;
    type Layer<'a, F: Form<'a>> = JsonF<'a, F>;

    fn name<'a, F: Form<'a>>(value: <Code as Functor>::Value<'a, F>) -> JsonF<'a, F>
    where
        Self: 'a,
    {
        close!(JsonF, value, |entries| entries)
    }
    fn unname<'a, F: Form<'a>>(layer: JsonF<'a, F>) -> <Code as Functor>::Value<'a, F>
    where
        Self: 'a,
    {
        open!(JsonF, layer, |entries| entries)
    }
}
