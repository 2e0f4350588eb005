//! The functions of `deep` beside the derived impls, and the iterators.

use polytypic::prelude::*;
use polytypic::typenum::U0;
use polytypic::{Descendants, Flatten, deep};
use static_assertions::{assert_impl_all, assert_not_impl_any};

#[derive(Repr, Debug)]
enum Shown<A> {
    Leaves { byte: u8, float: f64, lines: Vec<(i32, Option<char>)>, param: A },
    Items(Vec<Shown<A>>),
}

assert_impl_all!(Descendants<'static, Shown<u8>>: Send, Sync);
assert_impl_all!(Flatten<'static, &'static u8, U0>: Send, Sync);
assert_not_impl_any!(Descendants<'static, Shown<std::cell::Cell<u8>>>: Send, Sync);

#[test]
fn debug_honours_every_flag() {
    let leaves =
        Shown::Leaves { byte: 171, float: 1.25, lines: vec![(-26, Some('\u{10fffd}'))], param: (true, 12) };
    let value = Shown::Items(vec![Shown::Items(vec![]), leaves]);
    macro_rules! agree {
        ($($format:literal)*) => {$(assert_eq!(format!($format, deep::debug(&value)), format!($format, value), $format, 0);)*};
    }
    agree!("{:?}" "{:x?}" "{:+07.1?}" "{:*^9?}" "{:#?}" "{:#x?}" "{:#X?}" "{:+#?}" "{:#.1?}" "{:#8?}" "{:#08x?}");
    agree!("{:<#8?}" "{:é^#9.3?}" "{:*>+#8X?}" "{:_<#08?}" "{:_^+#08.0?}" "{:_>#08?}");
}

#[test]
fn debug_names_what_a_phantom_marks() {
    #[derive(Repr, Debug)]
    struct Id<T>(std::marker::PhantomData<T>);
    #[derive(Repr, Debug)]
    struct Node<A>(Id<A>, Id<Node<A>>);
    let node = Node::<u8>(Id(std::marker::PhantomData), Id(std::marker::PhantomData));
    assert_eq!(format!("{:#?}", deep::debug(&node)), format!("{node:#?}"));
}

#[cfg(feature = "std")]
mod maps {
    use std::collections::{HashMap, HashSet};
    use std::hash::{BuildHasher, DefaultHasher, Hasher, RandomState};

    use polytypic::deep::{self, Deep};
    use polytypic::prelude::*;
    use polytypic::{Table, Term};

    #[derive(Clone, Debug, Default, PartialEq)]
    struct Salted(u8);

    impl BuildHasher for Salted {
        type Hasher = DefaultHasher;

        fn build_hasher(&self) -> DefaultHasher {
            let mut hasher = DefaultHasher::new();
            hasher.write_u8(self.0);
            hasher
        }
    }

    #[derive(Repr, Clone, Debug)]
    enum Value<A> {
        #[polytypic(var)]
        Var(u8),
        Leaf(A),
        Map(HashMap<u8, Value<A>, Salted>),
    }

    fn map<A>(salt: u8, values: impl IntoIterator<Item = Value<A>>) -> Value<A> {
        let mut map = HashMap::with_hasher(Salted(salt));
        map.extend((0..).zip(values));
        Value::Map(map)
    }

    #[test]
    fn every_copy_of_a_map_has_its_hasher() {
        let value = map(7, [Value::Var(0), Value::Leaf((1, 2))]);
        let mut table = Table::<Value<_>>::new();
        let imported = table.import(&value);
        let copies = [
            deep::clone(&value),
            polytypic::unify(&Value::Var(1), &value).unwrap().apply(&Value::Var(1)),
            polytypic::rename_apart(&value, || 1),
            polytypic::anti_unify(&value, &value, || 1),
            table.clone().resolve(imported).unwrap(),
            Term::<_, u8>::from_value(&value).to_value().unwrap(),
        ];
        assert!(copies.iter().all(|copy| matches!(copy, Value::Map(map) if map.hasher().0 == 7)));
        assert!(
            <[_; 2]>::from(value.unzip())
                .iter()
                .all(|half| matches!(half, Value::Map(map) if map.hasher().0 == 7))
        );
    }

    #[test]
    fn a_hasher_that_is_not_clone_is_made_anew() {
        #[derive(Default)]
        struct Once;
        impl BuildHasher for Once {
            type Hasher = DefaultHasher;

            fn build_hasher(&self) -> DefaultHasher {
                DefaultHasher::new()
            }
        }
        #[derive(Repr)]
        struct Trie<A>(A, HashMap<u8, Trie<A>, Once>);

        let trie = |leaf| Trie(0, [(1, Trie(leaf, HashMap::default()))].into_iter().collect());
        assert!(deep::eq(&trie(1).fmap(|leaf| 2 * leaf), &trie(2)));
        assert!(deep::eq(&deep::clone(&trie(1)), &trie(1)));
        let (left, right) = trie(1).fmap(|leaf| (leaf, 2 * leaf)).unzip();
        assert!(deep::eq(&left, &trie(1)) && deep::eq(&right, &trie(2)));

        type Scope<V> = HashMap<String, V, Once>;
        #[derive(Repr)]
        struct Module<K: Default + Eq + std::hash::Hash>(Scope<Module<K>>, HashMap<K, Module<K>, Once>);
        let empty = || Module::<u8>(Scope::default(), HashMap::default());
        let module =
            Module([("a".into(), empty())].into_iter().collect(), [(1, empty())].into_iter().collect());
        assert!(deep::eq(&deep::clone(&module), &module));

        #[derive(Repr)]
        enum Row {
            #[polytypic(var)]
            Var(u8),
            Fields(HashMap<u8, Row, Once>),
        }
        let row = Row::Fields([(1, Row::Var(1))].into_iter().collect());
        assert!(deep::eq(&polytypic::unify(&Row::Var(0), &row).unwrap().apply(&Row::Var(0)), &row));
    }

    #[test]
    fn a_bound_of_the_users_asks_nothing_of_a_hasher() {
        use polytypic::toolkit::{Any, Bound, Holds, Meets};
        enum Bytes {}
        impl Bound for Bytes {
            type Proof<K> = ();
            type Ignored = Any;
            type Opaque = Self;
        }
        impl Holds<u8> for Bytes {
            const PROOF: () = ();
        }
        static_assertions::assert_impl_all!(Value<u8>: Meets<Bytes>);
        static_assertions::assert_not_impl_any!(Value<u16>: Meets<Bytes>);
    }

    #[test]
    fn keys_that_hash_alike_give_one_error_under_any_hasher() {
        #[derive(Clone, Debug, PartialEq, Eq)]
        struct Key(u8);
        impl std::hash::Hash for Key {
            fn hash<H: Hasher>(&self, hasher: &mut H) {
                hasher.write_u8(self.0 % 2);
            }
        }
        #[derive(Repr, Debug)]
        enum Record {
            Num(u8),
            Fields(HashMap<Key, Record>),
        }
        let errors = (0..20).map(|turn| {
            let keys = || (0..8).map(|at| (at + turn) % 8);
            let [left, right] = [0, 100]
                .map(|by| Record::Fields(keys().map(|key| (Key(key), Record::Num(key + by))).collect()));
            polytypic::unify(&left, &right).unwrap_err().to_string()
        });
        assert_eq!(errors.collect::<HashSet<_>>().len(), 1);
    }

    #[test]
    fn a_map_hashes_by_its_entries_in_any_order() {
        let (state, mut hashes) = (RandomState::new(), HashSet::new());
        for bits in 0..=u8::MAX {
            let nested =
                |salt| Deep::new(map(salt, (0..8).map(|at| map(salt, [Value::Leaf(bits >> at & 1)]))));
            assert_eq!(state.hash_one(nested(1)), state.hash_one(nested(2)));
            hashes.insert(state.hash_one(nested(1)));
        }
        assert_eq!(hashes.len(), 256);
    }

    #[cfg(feature = "serde_json")]
    #[test]
    fn a_json_object_hashes_by_its_keys_and_values() {
        use serde_json::json;
        let objects = [
            json!({"a": 1, "b": 2}),
            json!({"a": 2, "b": 1}),
            json!({"a": 1, "c": 2}),
            json!({"a": 1, "b": 3}),
        ];
        let state = RandomState::new();
        assert_eq!(HashSet::from(objects.map(|object| state.hash_one(Deep::new(object)))).len(), 4);
    }
}
