use polytypic::prelude::*;
use polytypic::typenum::U1;
use polytypic::{ByKey, Container, Term, Via};
use polytypic_laws::lazy_array::{self, Ending};
use polytypic_laws::{Values, check, check_parameters, check_unification, parameters};

use crate::by_hand::Hand;
use crate::shapes::Shape;
use crate::thesis::*;

macro_rules! all_laws {
    ($($name:ident: $type:ty),*) => {$(
        #[test]
        fn $name() {
            check::<$type>();
            check_parameters(&Values::<$type>::new());
            check_unification(&Values::<Term<$type, u8>>::new(), |number| number);
        }
    )*};
}
all_laws!(list: List<u8>, tree: Tree<bool>, rose: Rose<char>, zig: Zig<u8, bool>);

#[test]
fn the_second_parameter() {
    assert_eq!(parameters::map_violations::<U1, _>(&Values::<Zag<u8, char>>::new()), []);
}

#[test]
fn a_hand_written_impl() {
    check::<Hand>();
    check::<Term<Hand>>();
    check_unification(&Values::<Term<Hand, u8>>::new(), |number| number);
}

#[test]
fn every_shape() {
    check::<Shape<u8>>();
    check_parameters(&Values::<Shape<u8>>::new());
    check_unification(&Values::<Shape<bool>>::new(), |number| number);
}

/// Declares a type with children in one container, and checks all laws on it.
macro_rules! container {
    ($(#[$cfg:meta])* $name:ident: $($field:tt)*) => {
        $(#[$cfg])*
        #[test]
        fn $name() {
            #[derive(Repr, Clone, Debug, PartialEq)]
            enum Node<A> {
                #[polytypic(var)]
                Var(u8),
                Leaf(A),
                Inner($($field)*),
            }
            check::<Node<u8>>();
            check_parameters(&Values::<Node<u8>>::new());
            check_unification(&Values::<Node<bool>>::new(), |number| number);
        }
    };
}
container!(#[cfg(feature = "std")] hash_map: std::collections::HashMap<u8, Node<A>>);
container!(#[cfg(feature = "indexmap")] index_map: indexmap::IndexMap<u8, Node<A>, std::hash::RandomState>);
container!(#[cfg(feature = "smallvec")] small_vec: smallvec::SmallVec<[Box<Node<A>>; 2]>);
container!(foreign: #[polytypic(as = Via<Labelled, Node<A>>)] Vec<(bool, Node<A>)>);

enum Labelled {}

impl Container for Labelled {
    type Of<T> = Vec<(bool, T)>;
    type Items = ByKey<bool>;
    const NAME: &'static str = "Labelled";
    const LENGTHS: std::ops::RangeInclusive<usize> = 1..=1;

    fn iter<'a, T: 'a>(items: &'a Self::Of<T>) -> impl Iterator<Item = (&'a bool, &'a T)>
    where
        Self: 'a,
    {
        items.iter().map(|(label, item)| (label, item))
    }
    fn iter_mut<'a, T: 'a>(items: &'a mut Self::Of<T>) -> impl Iterator<Item = &'a mut T> {
        items.iter_mut().map(|(_, item)| item)
    }
    fn into_iter<T>(items: Self::Of<T>) -> impl Iterator<Item = (bool, T)> {
        items.into_iter()
    }
    fn from_items<T>(items: Vec<(bool, T)>) -> Self::Of<T> {
        items
    }
}

#[cfg(feature = "serde_json")]
#[test]
fn json() {
    use proptest::prelude::*;
    let numbers = || any::<i8>().prop_map(serde_json::Number::from);
    polytypic_laws::check_with(&Values::<serde_json::Value>::custom().constant(numbers()));
    check_unification(&Values::<Term<serde_json::Value, u8>>::custom().constant(numbers()), |number| number);
}

#[test]
fn the_lazy_array_solves_the_example_and_loops_where_the_engine_does_not() {
    type T = Term<Tree<char>, char>;
    let (x, y, a) = (T::var('x'), T::var('y'), T::new(TreeF::Leaf('a')));
    let bin = |left: &T, right: &T| T::new(TreeF::Bin(left.clone(), right.clone()));
    let (left, right) = (bin(&x, &a), bin(&bin(&y, &a), &y));
    assert_eq!(lazy_array::unify(&[(&left, &right)], 99), Ending::Solved(vec![(&x, &bin(&y, &a)), (&y, &a)]));
    assert!(matches!(lazy_array::unify(&[(&left, &a)], 99), Ending::Clash(_)));

    let circle = [(&x, &y), (&y, &x), (&x, &a)];
    assert_eq!(lazy_array::unify(&circle, 10_000), Ending::OutOfSteps);
    assert_eq!(polytypic::unify_all(circle).unwrap().apply(&y), a);
}
