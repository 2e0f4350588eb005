//! Strategies for constants and parameters, by type.

use std::any::{Any, TypeId, type_name};
use std::collections::HashMap;
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use polytypic::toolkit::{self, Bound, Holds};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

#[derive(Clone, Default)]
pub struct Constants(HashMap<TypeId, Rc<dyn Any>>);

impl Constants {
    /// Strategies for numbers, text, and options and lists of those.
    pub fn common() -> Self {
        let mut constants = Self::default();
        macro_rules! add {
            ($($leaf:ty),*) => { $(constants.insert_with_containers(any::<$leaf>());)* };
        }
        add!((), bool, char, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
        // proptest's own strings compile a regular expression for each value.
        let text = || prop::collection::vec(any::<char>(), 0..5).prop_map(String::from_iter);
        constants.insert_with_containers(text());
        constants.insert_with_containers(text().prop_map(Box::<str>::from));
        constants.insert_with_containers(text().prop_map(Rc::<str>::from));
        constants.insert_with_containers(text().prop_map(Arc::<str>::from));
        constants.insert_with_containers(prop::sample::select(&["", "a", "b", "c"][..]));
        constants
    }

    fn insert_with_containers<S: Strategy<Value: 'static> + 'static>(&mut self, strategy: S) {
        let strategy = strategy.boxed();
        self.insert(prop::option::of(strategy.clone()));
        self.insert(prop::collection::vec(strategy.clone(), 0..4));
        self.insert(strategy);
    }

    pub fn insert<S: Strategy<Value: 'static> + 'static>(&mut self, strategy: S) {
        self.0.insert(TypeId::of::<S::Value>(), Rc::new(strategy.boxed()));
    }

    fn draw<K: Debug + 'static>(&self, seed: Option<u64>, default: Option<fn() -> BoxedStrategy<K>>) -> K {
        let own =
            self.0.get(&TypeId::of::<K>()).and_then(|strategy| strategy.downcast_ref::<BoxedStrategy<K>>());
        let Some(strategy) = own.cloned().or_else(|| default.map(|default| default())) else {
            panic!("there is no strategy for `{}`; give one with `Values::constant`", type_name::<K>())
        };
        let mut bytes = [0; 32];
        bytes[..8].copy_from_slice(&seed.unwrap_or(0).to_le_bytes());
        let mut runner =
            TestRunner::new_with_rng(Config::default(), TestRng::from_seed(RngAlgorithm::ChaCha, &bytes));
        let mut tree = strategy
            .new_tree(&mut runner)
            .unwrap_or_else(|why| panic!("no `{}` was generated: {why}", type_name::<K>()));
        while seed.is_none() && tree.simplify() {}
        tree.current()
    }
}

/// How to draw a `K`, and how to show one.
pub type Drawing<K> = (fn(&Constants, Option<u64>) -> K, fn(&K) -> String);

/// A bound whose proofs, for ignored fields too, are `Drawing`s.
pub trait Draws: Bound<Ignored = Self> + 'static {
    fn drawing<K>(proof: Self::Proof<K>) -> Drawing<K>;
}

macro_rules! draws {
    ($(#[$doc:meta])* $name:ident: $trait:path, $default:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $name {}

        impl Bound for $name {
            type Proof<K> = Drawing<K>;
            type Ignored = Self;
            type Opaque = toolkit::Any;
        }

        impl<K: $trait + 'static> Holds<K> for $name {
            const PROOF: Drawing<K> = (|constants, seed| constants.draw(seed, $default), |value| format!("{value:?}"));
        }

        impl Draws for $name {
            fn drawing<K>(proof: Drawing<K>) -> Drawing<K> {
                proof
            }
        }
    };
}

draws! {
    /// Types whose strategy must have been given.
    Given: Debug, None
}
draws! {
    /// Types that have a strategy of their own.
    HasStrategy: Arbitrary, Some(|| any::<K>().boxed())
}
