//! A type is judged by what it is, whatever it is called.

use polytypic::code::{Const, Opaque, Prod};
use polytypic::prelude::*;
use static_assertions::assert_type_eq_all;

use crate::size;

/// For each name, a wrapper that carries a child, a parameter, and a child through another wrapper.
macro_rules! own_wrappers {
    ($($test:ident: $name:ident,)*) => {$(
        #[test]
        fn $test() {
            #[derive(Repr)]
            struct $name<T>(T);
            #[derive(Repr)]
            struct Column<T>(std::vec::Vec<$name<T>>);
            #[derive(Repr)]
            struct Sheet(std::vec::Vec<$name<Sheet>>, Column<Sheet>);

            let empty = || $name(Sheet(vec![], Column(vec![])));
            assert_eq!(size(&Sheet(vec![empty()], Column(vec![empty(), empty()]))), 4);
            assert_eq!(Column(vec![$name(2), $name(3)]).fmap(|n| n * n).flatten().sum::<i32>(), 13);
        }
    )*};
}

own_wrappers! {
    an_own_box_is_entered: Box,
    an_own_cell_is_entered: Cell,
    an_own_cow_is_entered: Cow,
    an_own_hash_set_is_entered: HashSet,
    an_own_mutex_is_entered: Mutex,
    an_own_phantom_data_is_entered: PhantomData,
    an_own_result_is_entered: Result,
    an_own_vec_is_entered: Vec,
    an_own_weak_is_entered: Weak,
}

#[test]
fn a_parameter_in_a_real_cell_makes_the_whole_field_a_constant() {
    use std::cell::RefCell;
    use std::collections::BTreeMap;
    use std::rc::Rc;

    #[derive(Repr)]
    struct Cached<K, V>(Option<Rc<RefCell<V>>>, RefCell<BTreeMap<K, V>>);
    assert_type_eq_all!(
        <Cached<f32, u8> as Repr>::Functor,
        Prod<Const<Option<Rc<RefCell<u8>>>, Opaque>, Const<RefCell<BTreeMap<f32, u8>>, Opaque>>
    );
}

#[test]
fn generic_types_may_be_linked_by_a_real_weak() {
    use std::rc::Weak;

    #[derive(Repr)]
    struct Folder<T>(Vec<File<T>>);
    #[derive(Repr)]
    struct File<T>(T, Weak<Folder<T>>);
    assert_eq!(size(&Folder(vec![File(1, Weak::new())])), 1);
}

#[test]
fn a_real_phantom_data_holds_no_child() {
    use std::marker::PhantomData;

    #[derive(Repr)]
    struct Node(PhantomData<Node>, PhantomData<fn(Node)>, PhantomData<[Node]>, Vec<Node>);
    let node = |rest| Node(PhantomData, PhantomData, PhantomData, rest);
    assert_eq!(size(&node(vec![node(vec![])])), 2);
}

#[test]
fn an_own_map_has_no_keys() {
    #[derive(Repr)]
    struct SourceMap<From, To>(Vec<(From, To)>);
    #[derive(Repr)]
    enum Code<T> {
        Leaf,
        Children(SourceMap<Code<T>, Code<T>>),
        Labelled(SourceMap<T, Code<T>>),
    }
    let labelled = Code::Labelled(SourceMap(vec![(0.5, Code::Leaf)]));
    let code = Code::Children(SourceMap(vec![(Code::Leaf, labelled)]));
    assert_eq!((size(&code), code.flatten().sum::<f64>()), (4, 0.5));
}

#[test]
fn an_own_map_has_no_hasher() {
    #[derive(Repr)]
    struct TileMap<Size, Tile, Scale>(Size, Vec<Tile>, Scale);
    #[derive(Repr)]
    struct World<T>(TileMap<u8, World<T>, T>);
    let world = World(TileMap(1, vec![World(TileMap(0, vec![], 0.5))], 2.0));
    assert_eq!((size(&world), world.flatten().sum::<f64>()), (2, 2.5));
}

#[test]
fn a_bound_may_be_an_own_trait_called_hash() {
    use std::cell::RefCell;
    use std::collections::BTreeMap;

    trait Hash {
        type Output: Ord;
    }
    impl Hash for u8 {
        type Output = u8;
    }
    struct Digest<H: Hash>(H::Output);
    #[derive(Repr)]
    struct Merkle<H: Hash>(RefCell<Digest<H>>, BTreeMap<H::Output, Merkle<H>>);
    let node = |below| Merkle::<u8>(RefCell::new(Digest(7)), below);
    let root = node([(1, node(BTreeMap::new()))].into());
    assert_eq!((size(&root), root.0.borrow().0), (2, 7));
}

#[test]
fn a_renamed_map_keeps_its_generic_key() {
    use std::collections::BTreeMap as Sorted;

    #[derive(Repr)]
    struct Trie<K: Ord>(Sorted<K, Trie<K>>);
    assert_eq!(size(&Trie(Sorted::from([('a', Trie(Sorted::new()))]))), 2);
}

#[test]
fn a_map_may_have_a_generic_hasher() {
    use std::collections::HashMap;

    #[derive(Repr)]
    struct Trie<S>(HashMap<u8, Trie<S>, S>);
    assert_eq!(size(&Trie(HashMap::from([(1, Trie(HashMap::new()))]))), 2);
}

#[test]
fn an_own_via_is_a_wrapper() {
    #[derive(Repr)]
    struct Via<Stop, Rest>(Stop, Rest);
    #[derive(Repr)]
    struct Route(Vec<Via<String, Route>>, Vec<Via<Route, Route>>);
    let end = || Route(vec![], vec![]);
    assert_eq!(size(&Route(vec![Via("Ulm".into(), end())], vec![Via(end(), end())])), 4);
}

#[test]
fn an_own_small_vec_takes_an_array_as_any_wrapper_does() {
    #[derive(Repr)]
    struct SmallVec<A>(Vec<A>);
    #[derive(Repr)]
    struct Node(SmallVec<[Node; 2]>);
    let leaf = || Node(SmallVec(vec![]));
    assert_eq!(size(&Node(SmallVec(vec![[leaf(), leaf()]]))), 3);
}

#[test]
#[allow(non_upper_case_globals, clippy::upper_case_acronyms)]
fn a_named_argument_may_be_a_type_or_a_constant_in_any_place() {
    const WIDTH: usize = 1;
    const depth: usize = 2;
    struct URL;

    #[derive(Repr)]
    struct Row<const N: usize, Tag, const M: usize, T>(Tag, [[T; N]; M]);
    #[derive(Repr)]
    enum Grid {
        Leaf,
        Named(Box<Row<WIDTH, URL, depth, Grid>>),
        Literal(Box<Row<1, URL, { WIDTH }, Grid>>),
        Childless(Row<depth, u8, WIDTH, u8>),
    }
    let inner = Grid::Literal(Box::new(Row(URL, [[Grid::Childless(Row(0, [[1, 2]]))]])));
    assert_eq!(size(&Grid::Named(Box::new(Row(URL, [[Grid::Leaf], [inner]])))), 4);
}

#[test]
#[allow(non_camel_case_types)]
fn an_argument_may_hide_an_outer_name() {
    mod half {
        pub struct f16;
    }
    mod ids {
        pub struct P;
    }
    struct P;
    let P = P;
    {
        use half::*;
        use ids::*;
        #[derive(Repr)]
        struct Tensor(std::collections::LinkedList<f16>, Option<P>, Vec<Tensor>);
        assert_eq!(size(&Tensor([f16].into(), Some(P), vec![Tensor([].into(), None, vec![])])), 2);
    }
}

polytypic::family! { Markup: tags::P, tags::DIV }

#[allow(clippy::upper_case_acronyms)]
mod tags {
    #[derive(polytypic::Repr)]
    pub struct Cell<A, B>(pub A, pub B);

    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Markup)]
    pub struct P(pub Vec<Cell<super::tags::DIV, super::tags::P>>);

    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Markup)]
    pub struct DIV(pub P);
}

#[test]
fn a_member_in_capitals_is_entered_by_its_path() {
    use tags::{Cell, DIV, P};
    assert_eq!(size(&P(vec![Cell(DIV(P(vec![])), P(vec![]))])), 3);
}

polytypic::family! { Form: Select, html::Option }

#[derive(Repr)]
#[polytypic(family = Form)]
struct Select(Option<html::Option>);

mod html {
    #[derive(polytypic::Repr)]
    #[polytypic(family = super::Form)]
    pub(super) struct Option(pub Box<super::Select>);
}

#[test]
fn a_member_may_have_the_name_of_a_container_that_another_uses() {
    assert_eq!(size(&Select(Some(html::Option(Box::new(Select(None)))))), 2);
}

#[test]
fn namesakes_are_told_apart_under_a_const_parameter() {
    mod flat {
        pub struct Tree<const N: usize>;
    }
    #[derive(Repr)]
    struct Tree<const N: usize>(flat::Tree<N>, Vec<Tree<N>>);
    assert_eq!(size(&Tree::<3>(flat::Tree, vec![Tree(flat::Tree, vec![])])), 2);
}

mod lowered {
    #[derive(polytypic::Repr)]
    pub struct Term(pub Option<Box<super::surface::Term>>, pub Vec<Term>);
}

mod surface {
    pub struct Id<T>(pub std::marker::PhantomData<T>);

    #[derive(polytypic::Repr)]
    pub struct Term(pub Id<super::lowered::Term>, pub std::rc::Weak<super::lowered::Term>);
}

#[test]
fn namesakes_may_link_to_each_other() {
    let source = surface::Term(surface::Id(std::marker::PhantomData), std::rc::Weak::new());
    assert_eq!(size(&lowered::Term(Some(Box::new(source)), vec![lowered::Term(None, vec![])])), 2);
}

#[test]
fn a_type_may_hold_its_namesake_from_the_standard_library() {
    #[derive(Repr)]
    struct Path(Box<std::path::Path>, Vec<Path>);
    let path = |below| Path(std::path::Path::new("a").into(), below);
    assert_eq!(size(&path(vec![path(vec![])])), 2);
}

#[test]
fn a_type_called_query_hides_no_method() {
    #[derive(Repr)]
    struct Query(Vec<Query>);
    assert_eq!(Query(vec![Query(vec![])]).children().count(), 1);
}

#[polytypic::module]
mod own_traits {
    pub trait Repr {
        fn repr(&self) -> char;
    }

    pub struct List(pub Vec<Item>);
    pub struct Item(pub List);

    impl Repr for Item {
        fn repr(&self) -> char {
            '*'
        }
    }
}

#[test]
fn an_own_trait_called_repr_keeps_no_type_out_of_its_family() {
    use own_traits::{Item, List, Repr as _};
    let list = List(vec![Item(List(vec![]))]);
    assert_eq!((size(&list), list.0[0].repr()), (2, '*'));
}

pub struct FontFamily;

#[polytypic::module]
mod text {
    use super::*;

    pub struct Font(pub FontFamily, pub Vec<glyphs::Run>, pub Run);
    pub struct Run;

    pub mod glyphs {
        pub struct Run(pub super::Font);
    }
}

#[test]
fn a_module_takes_no_other_type_for_its_family_or_a_member() {
    use text::{Font, Run, glyphs};
    let font = |runs| Font(FontFamily, runs, Run);
    assert_eq!(size(&font(vec![glyphs::Run(font(vec![]))])), 2);
}

#[test]
fn the_name_of_a_layer_may_be_in_use_elsewhere() {
    #[derive(Repr)]
    struct Size(u8);
    // struct SizeF;
    #[cfg(false)]
    struct SizeF;
    {
        struct SizeF;
        let SizeF = SizeF;
    }
    assert_eq!(Size(3).cata(|SizeF(n)| *n), 3);
}

#[test]
fn fields_that_are_spelt_alike_may_have_different_types() {
    macro_rules! row {
        () => {
            [u8; line!() as usize % 2]
        };
    }
    #[derive(Repr)]
    struct Rows {
        first: row!(),
        second: row!(),
        below: Vec<Rows>,
    }
    let rows = |below| Rows { first: Default::default(), second: Default::default(), below };
    let copy = polytypic::deep::clone(&rows(vec![rows(vec![])]));
    assert_eq!((size(&copy), copy.first.len() + copy.second.len()), (2, 1));
}
