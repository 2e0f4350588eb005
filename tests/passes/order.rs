use std::collections::BTreeMap;

use polytypic::code::{Dictionary, Rec};
use polytypic::deep::{self, Deep};
use polytypic::frunk::HNil;
use polytypic::prelude::*;
use polytypic::{Anonymous, NoVariables, Parts, Single, View, ViewMut};

use crate::*;

fn agree<T: deep::DeepOrd + Ord + std::fmt::Debug>(values: &[T]) {
    for (left, right) in values.iter().flat_map(|left| values.iter().map(move |right| (left, right))) {
        assert_eq!(deep::cmp(left, right), left.cmp(right), "{left:?} against {right:?}");
    }
}

#[test]
fn discriminants_decide_as_they_do_for_the_derive() {
    const BASE: i8 = -3;
    #[derive(Repr, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(i8)]
    enum Signed<T> {
        A(T) = 5,
        B,
        C(Box<Signed<T>>) = BASE * 2,
        D,
    }
    agree(&[Signed::A(1), Signed::B, Signed::C(Signed::B.into()), Signed::C(Signed::D.into()), Signed::D]);

    #[derive(Repr, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Plain {
        A = 1 << 4,
        B = 0,
        C,
    }
    agree(&[Plain::A, Plain::B, Plain::C]);
}

#[test]
fn a_longer_sequence_can_come_first() {
    #[derive(Repr, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Rose(Vec<Rose>, u8);
    let rose = |leaves: &[u8]| Rose(leaves.iter().map(|&leaf| Rose(vec![], leaf)).collect(), 9);
    agree(&[rose(&[]), rose(&[2]), rose(&[1, 5]), rose(&[1]), rose(&[2, 0, 0])]);
}

#[test]
fn ignored_fields_play_no_part() {
    #[derive(Repr)]
    struct Named(#[polytypic(ignore)] f32, u8);
    let mut all = [Named(0.0, 2), Named(1.0, 1), Named(0.5, 1)].map(Deep::new);
    all.sort();
    assert_eq!(all.map(|named| named.0), [1.0, 0.5, 0.0]);
}

#[test]
fn a_shared_node_is_compared_once() {
    let plan = |last| Plan::Union(doubled(60, 1), doubled(60, last));
    assert_eq!([0, 1, 2].map(|last| deep::cmp(&plan(1), &plan(last)) as i8), [1, 0, -1]);
}

#[test]
#[cfg(feature = "std")]
fn a_hash_map_compares_as_a_sorted_one() {
    #[derive(Repr)]
    struct Node(std::collections::HashMap<u8, Node>, u8);
    let maps =
        [0..0, 0..20, 0..21, 1..3].map(|keys| keys.map(|key| (key, key % 3)).collect::<BTreeMap<u8, u8>>());
    let node = |map: &BTreeMap<u8, u8>| {
        Node(map.iter().map(|(&key, &value)| (key, Node([].into(), value))).collect(), 0)
    };
    for (left, right) in maps.iter().flat_map(|left| maps.iter().map(move |right| (left, right))) {
        assert_eq!(deep::cmp(&node(left), &node(right)), left.cmp(right));
    }
}

#[test]
fn a_dictionary_is_ordered_whatever_the_order_of_its_entries() {
    struct Object(Vec<(String, Object)>);
    impl Repr for Object {
        type Functor = Dictionary<Rec>;
        type Params = HNil;
        type Family = Single<Self>;
        type Index = polytypic::typenum::U0;
        type Naming = Anonymous<Self::Functor>;
        type Variables = NoVariables;

        fn view(&self) -> View<'_, Self> {
            self.0.iter().map(|(key, value)| (key.into(), value)).collect()
        }
        fn view_mut(&mut self) -> ViewMut<'_, Self> {
            self.0.iter_mut().map(|(key, value)| (key.as_str().into(), value)).collect()
        }
        fn out<'a>(self) -> Parts<'a, Self> {
            self.0.into_iter().map(|(key, value)| (key.into(), value)).collect()
        }
        fn in_<'a>(parts: Parts<'a, Self>) -> Self
        where
            Self: 'a,
        {
            Self(parts.into_iter().map(|(key, value)| (key.into(), value)).collect())
        }
    }
    let leaf = |key: &str| Object(vec![(key.into(), Object(vec![]))]);
    let object =
        |entries: [(&str, &str); 2]| Object(entries.map(|(key, value)| (key.into(), leaf(value))).into());
    let (low, high) = (object([("b", "z"), ("a", "x")]), object([("a", "y"), ("b", "y")]));
    assert!(deep::cmp(&low, &high).is_lt() && deep::cmp(&high, &low).is_gt());
    assert!(deep::cmp(&low, &object([("a", "x"), ("b", "z")])).is_eq());
    assert_eq!(polytypic::diff(&low, &object([("a", "x"), ("b", "y")])).unwrap().to_string(), r#"#0.0["b"]"#);
}
