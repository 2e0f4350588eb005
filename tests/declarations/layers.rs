//! `layer_derive`: the standard traits on the named layer.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

use polytypic::prelude::*;
use polytypic::{Layer, OwnedLayer, Table};
use static_assertions::{assert_impl_all, assert_not_impl_any};

/// Declares types whose layers have every trait.
macro_rules! with_all {
    ($($item:item)*) => {$(
        #[derive(Repr)]
        #[polytypic(layer_derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash))]
        $item
    )*};
}

with_all! {
    #[derive(Debug, PartialEq)]
    enum Expr {
        Num(i64),
        Add(Box<Expr>, Box<Expr>),
        Let { name: String, body: Vec<Expr> },
        Nil,
    }
}

fn sum() -> Expr {
    Expr::Add(Box::new(Expr::Num(1)), Box::new(Expr::Num(1)))
}

/// The text of a fold that prints each layer, once it has used all the other traits.
macro_rules! shown {
    ($value:expr) => {
        $value.cata::<String>(|layer| checked(&layer).replace(['"', '\\'], ""))
    };
}

fn checked<L: Debug + Clone + Ord + Hash>(layer: &L) -> String {
    let (copy, hasher) = (layer.clone(), RandomState::new());
    assert!(*layer == copy && *layer <= copy && layer.cmp(&copy).is_eq());
    assert_eq!(hasher.hash_one(layer), hasher.hash_one(&copy));
    format!("{layer:?}")
}

#[test]
fn the_layers_of_all_schemes_have_the_traits() {
    assert_eq!(Expr::Num(4).cata::<String>(|layer| format!("{layer:?}")), "Num(4)");
    assert_eq!(shown!(sum()), "Add(Num(1), Num(1))");

    let mut distinct = HashSet::new();
    sum().into_cata::<usize>(|layer| {
        distinct.insert(layer);
        distinct.len()
    });
    assert_eq!(distinct, HashSet::from([ExprF::Num(1), ExprF::Add(1, 1)]));

    let unfolded = Expr::ana(true, |is_root| {
        let layer = if is_root { ExprF::Add(false, false) } else { ExprF::Num(1) };
        checked(&layer);
        layer
    });
    assert_eq!(unfolded, sum());

    let mut table = Table::<Expr>::new();
    let variable = table.fresh();
    let twice = table.build(ExprF::Add(variable, variable));
    assert_eq!(table.inspect(twice), Some(ExprF::Add(variable, variable)));
}

#[test]
fn the_traits_behave_as_the_standard_derives() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    enum Plain {
        Num(i64),
        Add(u8, u8),
        Let { name: String, body: Vec<u8> },
        Nil,
    }
    macro_rules! samples {
        ($owner:ident) => {
            [
                $owner::Nil,
                $owner::Add(1, 20),
                $owner::Add(2, 10),
                $owner::Add(1, 10),
                $owner::Num(-3),
                $owner::Let { name: "x".into(), body: vec![1] },
                $owner::Let { name: "x".into(), body: vec![] },
            ]
        };
    }
    let layers: [OwnedLayer<'_, Expr, u8>; 7] = samples!(ExprF);
    let (plains, hasher) = (samples!(Plain), RandomState::new());
    for (layer, plain) in layers.iter().zip(&plains) {
        assert_eq!(format!("{layer:?} {layer:#04x?}"), format!("{plain:?} {plain:#04x?}"));
        assert_eq!(hasher.hash_one(layer), hasher.hash_one(plain));
        for (other, other_plain) in layers.iter().zip(&plains) {
            assert_eq!(layer == other, plain == other_plain);
            assert_eq!(layer.partial_cmp(other), plain.partial_cmp(other_plain));
            assert_eq!(layer.cmp(other), plain.cmp(other_plain));
        }
    }
}

#[test]
fn a_layer_has_a_trait_only_where_its_fields_do() {
    with_all! { struct Weighted(f64, Option<Box<Weighted>>); }
    assert_impl_all!(Layer<'static, Weighted, u8>: Debug, Copy, PartialOrd);
    assert_not_impl_any!(Layer<'static, Weighted, u8>: Eq, Ord, Hash);
    assert_not_impl_any!(Layer<'static, Weighted, String>: Copy);

    let nan: OwnedLayer<'_, Weighted, u8> = WeightedF(f64::NAN, None);
    let copy = nan;
    assert!(nan != copy && nan.partial_cmp(&copy).is_none());
}

#[test]
fn generic_parameters_of_every_kind_are_allowed() {
    with_all! {
        struct Mixed<'a, 'b, T: Clone, U: ?Sized, const N: usize>(T, &'a str, &'b str, &'static str, &'a U, [u8; N])
        where
            T: Default;
    }
    assert_eq!(shown!(Mixed('t', "a", "b", "c", "u", [1])), "MixedF('t', a, b, c, u, [1])");
}

#[test]
fn a_layer_needs_no_fields() {
    with_all! {
        enum Never {}
        struct Unit;
        struct Counted<const N: usize>();
        enum Flag { On, Off {} }
    }
    assert_impl_all!(NeverF: Debug, Copy, Ord, Hash);
    assert_eq!(None::<Never>.map(|never| never.descendants().count()), None);
    assert_eq!([shown!(Unit), shown!(Counted::<1>()), shown!(Flag::Off {})], ["UnitF", "CountedF", "Off"]);
    assert!(FlagF::On < FlagF::Off {});
}

#[test]
fn raw_deprecated_and_private_names_are_allowed() {
    mod inner {
        use polytypic::Repr;

        #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
        struct Secret;

        with_all! {
            #[derive(Default)]
            #[polytypic(layer = Step)]
            pub struct Public { r#type: Secret }

            #[allow(non_camel_case_types)]
            pub enum Old { r#fn { r#in: u8 }, #[deprecated] Gone(u8) }
        }
    }
    assert_eq!(shown!(inner::Public::default()), "Step { type: Secret }");
    assert_eq!(shown!(inner::Old::r#fn { r#in: 1 }), "fn { in: 1 }");
}

#[test]
fn traits_may_be_named_by_their_paths() {
    #[derive(Repr)]
    #[polytypic(layer_derive(std::fmt::Debug, ::core::clone::Clone, cmp::PartialEq,))]
    struct Leaf(u8);
    assert_impl_all!(Layer<'static, Leaf, ()>: Debug, Clone, PartialEq);
    assert_not_impl_any!(Layer<'static, Leaf, ()>: Copy, Eq);
    assert_eq!(Leaf(1).cata::<String>(|layer| format!("{layer:?}")), "LeafF(1)");
}

#[test]
fn a_wrapper_with_constants_needs_the_option_too() {
    with_all! {
        struct Spanned<T>(T, #[polytypic(ignore)] u8);
        struct Tree(Vec<Spanned<Tree>>);
    }
    assert_eq!(shown!(Tree(vec![Spanned(Tree(vec![]), 7)])), "TreeF([SpannedF(TreeF([]), 7)])");
}

#[polytypic::module]
mod ast {
    #[polytypic(layer_derive(Debug, Clone, PartialEq, Eq, Hash))]
    pub enum Value {
        Num(u8),
        Block(Vec<Stmt>),
    }

    #[polytypic(layer_derive(Debug, Clone, PartialEq, Eq, Hash))]
    pub enum Stmt {
        Print(Value),
        Skip,
    }
}

#[test]
fn other_members_are_compared_through_nested() {
    use ast::{Stmt, Value};
    let block = |n| Stmt::Print(Value::Block(vec![Stmt::Print(Value::Num(n)), Stmt::Skip]));
    let value = Value::Block(vec![block(1), block(2), block(1)]);
    let mut distinct = Vec::new();
    value.cata::<usize>(|layer| {
        distinct.iter().position(|known| *known == layer).unwrap_or_else(|| {
            distinct.push(layer.clone());
            distinct.len() - 1
        })
    });
    assert_eq!(distinct.iter().collect::<HashSet<_>>().len(), 5);
    assert_eq!(format!("{:?}", distinct[1]), "Block([Nested { .. }, Nested { .. }])");
}

polytypic::family! { Loop<T>: Call<T>, Seq<T> }

with_all! {
    #[polytypic(family = Loop<T>)]
    struct Call<T>(T, Vec<Seq<T>>);

    #[polytypic(family = Loop<T>)]
    struct Seq<T>(Vec<Call<T>>, Vec<Seq<T>>);
}

#[test]
fn a_member_that_holds_itself_has_the_traits_with_a_closure_for_each() {
    let call = Call('f', vec![Seq(vec![], vec![Seq(vec![], vec![])])]);
    let algebra = Call::algebra::<polytypic::Same<String>, _>()
        .on::<Call<char>>(|layer| checked(&layer))
        .on::<Seq<char>>(|layer| checked(&layer));
    assert_eq!(call.cata_with(algebra).replace(['"', '\\'], ""), "CallF('f', [SeqF([], [SeqF([], [])])])");
    assert_eq!(call.cata::<String>(|layer| format!("{layer:?}")), "CallF('f', [Nested { .. }])");
}
