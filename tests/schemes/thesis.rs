//! The codes and worked examples of the thesis' chapters 2 and 3.

use polytypic::code::{Boxed, Comp, Hole, Par, Prod, Rec, Sum, Unit};
use polytypic::frunk::{HList, hlist};
use polytypic::prelude::*;
use polytypic::reflect::{describe, describe_family};
use polytypic::typenum::{U0, U1};
use polytypic::{Mismatch, deep};
use static_assertions::assert_type_eq_all;

use crate::types::Tree::Leaf;
use crate::types::*;

type Code<T> = <T as Repr>::Functor;
assert_type_eq_all!(Code<List<u8>>, Sum<Unit, Prod<Par<U0>, Boxed<Rec<U0>>>>);
assert_type_eq_all!(Code<Tree<u8>>, Sum<Par<U0>, Prod<Boxed<Rec<U0>>, Boxed<Rec<U0>>>>);
assert_type_eq_all!(Code<Rose<u8>>, Prod<Par<U0>, Boxed<Comp<List<Hole>, HList![Rec<U0>]>>>);
assert_type_eq_all!(Code<Zig<u8, i8>>, Sum<Unit, Prod<Par<U0>, Boxed<Rec<U1>>>>);
assert_type_eq_all!(Code<Zag<u8, i8>>, Sum<Unit, Prod<Par<U1>, Boxed<Rec<U0>>>>);

#[test]
fn functors_print_as_in_section_2_3() {
    assert_eq!(describe::<List<u8>>().func.to_string(), "Sum [Prod [], Prod [Par 1 1, Rec 1]]");
    assert_eq!(describe::<Tree<u8>>().func.to_string(), "Sum [Prod [Par 1 1], Prod [Rec 1, Rec 1]]");
    assert_eq!(describe::<Rose<u8>>().func.to_string(), r#"Sum [Prod [Par 1 1, Comp "List" [Rec 1]]]"#);
    let family: Vec<_> =
        describe_family::<Zag<u8, u8>>().iter().map(|member| member.func.to_string()).collect();
    assert_eq!(family, ["Sum [Prod [], Prod [Par 1 1, Rec 2]]", "Sum [Prod [], Prod [Par 2 2, Rec 1]]"]);
}

#[test]
fn map_keeps_the_shape() {
    assert_eq!(list([1, 2, 3]).fmap(|n| n * 10), list([10, 20, 30]));
    assert_eq!(tree(["a", "bb", ""]).fmap(str::len), tree([1, 2, 0]));
    assert_eq!(rose([1, 2, 3, 4]).fmap(|n| n % 2 == 0), rose([false, true, false, true]));
    assert_eq!(zig(1, 'b', 3).fmap_all(hlist![|n: i32| -n, u32::from]), zig(-1, 98, -3));
    assert_eq!(zig(1, 'b', 3).fmap_at::<U1, _>(String::from), zig(1, "b".to_owned(), 3));
}

#[test]
fn list_catamorphisms_sum_and_all() {
    let sum = |list: &List<i32>| -> i32 {
        list.cata(|layer| match layer {
            ListF::Nil => 0,
            ListF::Cons(x, sum) => x + sum,
        })
    };
    let all_even = |list: &List<i32>| {
        list.cata(|layer| match layer {
            ListF::Nil => true,
            ListF::Cons(x, rest) => x % 2 == 0 && rest,
        })
    };
    assert_eq!(sum(&list([1, 2, 3])), 6);
    assert!(all_even(&list([2, 4])));
    assert!(!all_even(&list([2, 3])));
}

/// The thesis' `cata_T f op`.
fn cata_t<A, B>(tree: Tree<A>, f: impl Fn(A) -> B, op: impl Fn(B, B) -> B) -> B {
    tree.into_cata(|layer| match layer {
        TreeF::Leaf(x) => f(x),
        TreeF::Bin(l, r) => op(l, r),
    })
}

#[test]
fn tree_catamorphisms_of_section_2_2() {
    let t = || tree([1, 2, 3]);
    assert_eq!(cata_t(t(), |x| Leaf(x + 1), bin), tree([2, 3, 4]), "map");
    assert_eq!(cata_t(t(), |x| vec![x], |l, r| [l, r].concat()), [1, 2, 3], "flatten");
    assert_eq!(cata_t(t(), |_| 1, |l, r| 1 + l + r), 5, "size");
    assert_eq!(cata_t(t(), |_| 0, |l, r| 1 + l.max(r)), 2, "depth");
    assert_eq!(cata_t(t(), |x| x, |l, _| l), 1, "leftmost");
    assert_eq!(cata_t(t(), Leaf, |l, r| bin(r, l)), bin(bin(Leaf(3), Leaf(2)), Leaf(1)), "mirror");

    let pairs = || tree([(1, 'a'), (2, 'b'), (3, 'c')]);
    let unzipped = cata_t(pairs(), |(a, b)| (Leaf(a), Leaf(b)), |l, r| (bin(l.0, r.0), bin(l.1, r.1)));
    assert_eq!(unzipped, (t(), tree(['a', 'b', 'c'])));
    assert_eq!(pairs().unzip(), unzipped);
}

#[test]
fn ana_builds_the_perfect_tree_of_section_3_7() {
    let perfect =
        Tree::ana(
            (2, 'a'),
            |(n, x)| if n == 0 { TreeF::Leaf(x) } else { TreeF::Bin((n - 1, x), (n - 1, x)) },
        );
    assert_eq!(perfect, bin(bin(Leaf('a'), Leaf('a')), bin(Leaf('a'), Leaf('a'))));
}

#[test]
fn hylo_computes_a_factorial() {
    let factorial: u64 = List::<u64>::hylo(
        5,
        |n| if n == 0 { ListF::Nil } else { ListF::Cons(n, n - 1) },
        |layer| match layer {
            ListF::Nil => 1,
            ListF::Cons(n, rest) => n * rest,
        },
    );
    assert_eq!(factorial, 120);
}

#[test]
fn rose_gets_its_results_in_a_list() {
    let text: String =
        rose([1, 2, 3, 4]).cata(|RoseF::Fork(label, children): polytypic::Layer<'_, Rose<i32>, String>| {
            format!("{label}({})", children.flatten().cloned().collect::<String>())
        });
    assert_eq!(text, "1(2(3())4())");
    let grown = Rose::ana(2, |n: u8| RoseF::Fork(n, list(0..n)));
    assert!(grown.flatten().eq(&[2, 0, 1, 0]));
}

#[test]
fn flatten_goes_left_to_right() {
    assert!(rose([1, 2, 3, 4]).flatten().eq(&[1, 2, 3, 4]));
    assert!(zig(1, 'b', 3).flatten_at::<U0>().eq(&[1, 3]));
    assert!(zig(1, 'b', 3).flatten_at::<U1>().eq(&['b']));
    let value = zig(1, 'b', 3);
    let all = value.flatten_all().map(|item| item.fold(hlist![i32::to_string, char::to_string]));
    assert_eq!(all.collect::<String>(), "1b3");
}

#[test]
fn prop_gives_the_first_failure() {
    assert_eq!(rose([1, 2, 3, 4]).fmap(Some).prop(), Some(rose([1, 2, 3, 4])));
    assert_eq!(rose([Some(1), Some(2), None, Some(4)]).prop(), None);
    assert_eq!(tree([Ok(1), Err("second"), Err("third")]).prop(), Err("second"));
    assert_eq!(zig(Some(1), Some('b'), Some(3)).prop_all(), Some(zig(1, 'b', 3)));
    assert_eq!(zig(Some(1), None::<u8>, Some(3)).prop_all(), None);
    assert_eq!(zig(Some(1), None::<u8>, Some(3)).prop_at::<U0>(), Some(zig(1, None, 3)));
}

#[test]
fn zip_pairs_equal_shapes() {
    let zipped = rose([1, 2, 3, 4]).zip(rose(['a', 'b', 'c', 'd'])).unwrap();
    assert_eq!(zipped, rose([(1, 'a'), (2, 'b'), (3, 'c'), (4, 'd')]));
    assert_eq!(zipped.unzip(), (rose([1, 2, 3, 4]), rose(['a', 'b', 'c', 'd'])));
    assert_eq!(zig(1, 2, 3).zip(zig('a', "b", 'c')), Ok(zig((1, 'a'), (2, "b"), (3, 'c'))));
}

#[test]
fn zip_reports_the_first_mismatch() {
    let error = list([1, 2, 3]).zip(list([1, 2])).unwrap_err();
    assert_eq!((error.mismatch(), error.path()), (Mismatch::Constructors, &["Cons", "Cons"][..]));
    let error: Box<dyn std::error::Error> = Leaf(1).zip(tree([1, 2, 3])).unwrap_err().into();
    assert_eq!(error.to_string(), "cannot zip: the constructors differ at the root");
}

#[test]
fn a_family_has_one_function_and_one_type_per_member() {
    type Z = Zig<u8, char>;
    let count = || {
        Z::coalgebra::<HList![u8, char], _>()
            .on::<Z>(|n| if n == 0 { ZigF::Blib } else { ZigF::Ping(n, char::from(b'a' + n)) })
            .on::<Zag<_, _>>(|c| if c == 'b' { ZagF::Blob } else { ZagF::Pong(c, c as u8 - b'a' - 1) })
    };
    assert_eq!(Z::ana_with(2, count()), zig(2, 'c', 1));

    let mut measure = Z::owned_algebra::<HList![usize, String], _>()
        .on::<Z>(|layer| match layer {
            ZigF::Blib => 0,
            ZigF::Ping(n, text) => usize::from(n) + text.len(),
        })
        .on::<Zag<_, _>>(|layer| match layer {
            ZagF::Blob => "end".to_owned(),
            ZagF::Pong(c, n) => c.to_string().repeat(n),
        });
    assert_eq!(zig(2, 'c', 1).into_cata_with(&mut measure), 6);
    assert_eq!(Z::hylo_with(2, count(), &mut measure), 6);
    assert_eq!(Zag::Pong('z', Box::new(zig(0, 'c', 0))).into_cata_with(measure), "zzz");
}

#[test]
fn deep_functions_agree_with_the_derived_ones() {
    let value = rose([1, 2, 3, 4]);
    assert_eq!(deep::clone(&value), value);
    assert!(deep::eq(&value, &rose([1, 2, 3, 4])));
    assert!(!deep::eq(&value, &rose([1, 2, 0, 4])));
    assert_eq!(format!("{:?}", deep::debug(&value)), format!("{value:?}"));
    assert_eq!(format!("{:#?}", deep::debug(&value)), format!("{value:#?}"));
}
