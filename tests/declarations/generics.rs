//! Lifetimes, type and const parameters, defaults and bounds.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Display;
use std::marker::PhantomData;

use polytypic::prelude::*;

use crate::size;

#[test]
fn an_enum_may_have_lifetimes_and_parameters() {
    #[derive(Repr, Debug, PartialEq)]
    enum Doc<'a, 'b: 'a, T> {
        Text(&'a str, Cow<'b, str>),
        Mark(T, Vec<Doc<'a, 'b, T>>),
    }
    let text = String::from("abc");
    let doc = Doc::Mark(1, vec![Doc::Text(&text, Cow::Borrowed(&text))]);
    let length: usize = doc.cata(|layer| match layer {
        DocF::Text(first, second) => first.len() + second.len(),
        DocF::Mark(_, parts) => parts.into_iter().sum(),
    });
    assert_eq!(length, 6);
    assert_eq!(doc.fmap(|n| n > 0), Doc::Mark(true, vec![Doc::Text("abc", "abc".into())]));
}

#[test]
fn const_and_type_parameters_may_have_defaults() {
    #[derive(Repr)]
    struct Tree<T = u8, const N: usize = 2>(T, [Option<Box<Tree<T, N>>>; N]);
    let tree: Tree = Tree(1, [Some(Box::new(Tree(2, [None, None]))), None]);
    assert_eq!(tree.fmap(|n| n * 2).flatten().copied().collect::<Vec<_>>(), [2, 4]);
}

#[test]
fn bounds_and_where_clauses_carry_over_to_new_parameters() {
    #[derive(Repr)]
    enum Shown<T: Display + Clone>
    where
        Vec<T>: Default,
        Self: Sized,
    {
        End,
        More(T, Box<Self>),
    }
    let mapped = Shown::More(12, Box::new(Shown::End)).fmap(|n| n.to_string());
    assert_eq!(mapped.flatten().collect::<Vec<_>>(), ["12"]);
}

#[test]
fn a_parameter_needs_no_traits() {
    struct Bare;
    #[derive(Repr)]
    struct Rose<T>(T, Vec<Rose<T>>);
    assert_eq!(size(&Rose(Bare, vec![Rose(Bare, vec![])])), 2);
}

trait Phase {
    type Name;
}

struct Parsed;

impl Phase for Parsed {
    type Name = &'static str;
}

#[test]
fn an_associated_type_of_a_parameter_is_a_constant() {
    struct Scoped<P: Phase>(P::Name);

    #[derive(Repr)]
    enum Expr<P: Phase> {
        Name(P::Name),
        Path(Vec<<P as Phase>::Name>, Scoped<P>),
        Call(Vec<(P::Name, Expr<P>)>),
    }
    let expr = Expr::<Parsed>::Call(vec![("f", Expr::Name("x")), ("g", Expr::Path(vec!["y"], Scoped("z")))]);
    let text: String = expr.cata(|layer| match layer {
        ExprF::Name(name) => name.to_string(),
        ExprF::Path(path, scoped) => path.concat() + scoped.0,
        ExprF::Call(args) => args.into_iter().map(|(name, arg)| format!("{name}={arg};")).collect(),
    });
    assert_eq!(text, "f=x;g=yz;");
}

#[test]
fn a_parameter_that_cannot_be_reached_does_not_stop_a_fold() {
    struct Foreign<T>(T);

    #[derive(Repr)]
    struct Node<'a, T> {
        borrowed: &'a T,
        set: HashSet<T>,
        call: fn(T) -> T,
        foreign: Foreign<T>,
        rest: Vec<Node<'a, T>>,
    }
    let node =
        |rest| Node { borrowed: &1, set: HashSet::from([2]), call: |n| n * 2, foreign: Foreign(3), rest };
    let total: i32 = node(vec![node(vec![])]).cata(|layer| {
        let NodeF { borrowed, set, call, foreign, rest } = layer;
        call(**borrowed + set.iter().sum::<i32>() + foreign.0) + rest.iter().sum::<i32>()
    });
    assert_eq!(total, 24);
}

#[test]
fn a_derived_type_that_hides_its_parameter_is_a_constant_to_others() {
    #[derive(Repr)]
    struct Bag<T>(HashSet<T>);
    #[derive(Repr)]
    struct Node<T>(Bag<T>, Vec<Node<T>>);

    let node = Node(Bag(HashSet::from([1, 2])), vec![Node(Bag(HashSet::from([3])), vec![])]);
    assert_eq!(node.cata::<usize>(|NodeF(bag, rest)| bag.0.len() + rest.iter().sum::<usize>()), 3);
}

#[test]
fn an_unsized_parameter_is_a_constant() {
    #[derive(Repr)]
    struct Node<T: ?Sized, U>(Box<T>, U, Vec<Node<T, U>>);
    let node: Node<str, u8> = Node("a".into(), 1, vec![Node("b".into(), 2, vec![])]);
    assert_eq!(node.cata::<String>(|NodeF(text, _, rest)| format!("{text}{}", rest.concat())), "ab");
}

#[test]
fn a_marker_of_a_parameter_follows_it() {
    #[derive(Repr)]
    struct Tagged<T>(PhantomData<T>, PhantomData<Tagged<u8>>, Vec<Tagged<T>>);
    let tagged: Tagged<u8> = Tagged(PhantomData, PhantomData, vec![]);
    let retagged: Tagged<String> = tagged.fmap(|n| n.to_string());
    assert_eq!(size(&retagged), 1);
}

#[test]
fn the_key_of_a_map_may_be_a_parameter() {
    #[derive(Repr)]
    struct Trie<K>(BTreeMap<K, Trie<K>>, HashMap<K, Trie<K>>);
    let leaf = || Trie(BTreeMap::new(), HashMap::new());
    assert_eq!(size(&Trie(BTreeMap::from([('a', leaf())]), HashMap::from([('b', leaf())]))), 3);
}

#[test]
fn a_parameter_with_standard_bounds_is_followed_into_a_wrapper() {
    #[derive(Repr)]
    struct Pair<T>(T, T);
    #[derive(Repr)]
    struct Node<T: Clone + Ord>(Pair<T>, Vec<Node<T>>);
    assert_eq!(Node(Pair(1, 2), vec![Node(Pair(3, 4), vec![])]).flatten().sum::<i32>(), 10);
}

#[test]
fn parameters_may_have_the_names_that_the_library_uses() {
    #[derive(Repr)]
    struct Node<'a, 'layer, F, P>(&'a u8, &'layer u8, F, P, Vec<Self>);
    assert_eq!(size(&Node(&1, &2, 3, 4, vec![Node(&1, &2, 3, 4, vec![])])), 2);
}
