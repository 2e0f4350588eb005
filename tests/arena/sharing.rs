use std::rc::Rc;
use std::sync::Arc;

use polytypic::arena::*;
use polytypic::deep;
use polytypic::prelude::*;

#[derive(Repr, Clone, Debug)]
struct Spanned<T>(T, u8);

#[derive(Repr, Clone, Debug)]
enum Graph {
    Leaf,
    Pair(Rc<Graph>, Rc<Graph>),
    Mixed(Arc<Graph>, Box<Graph>),
    Slices(Arc<[Graph]>, Arc<[Graph]>),
    Wrapped(Rc<Spanned<Graph>>, Rc<Spanned<Graph>>),
    Slice(Rc<[Graph]>),
}

fn twice<P: Clone>(pointer: P, node: fn(P, P) -> Graph) -> Graph {
    node(pointer.clone(), pointer)
}

#[test]
fn a_graph_goes_in_and_comes_out_in_its_own_size() {
    let levels: [fn(Graph) -> Graph; 4] = [
        |below| twice(Rc::new(below), Graph::Pair),
        |below| twice(Arc::from(below), |a, b| Graph::Mixed(a, Graph::Mixed(b, Graph::Leaf.into()).into())),
        |below| twice(Arc::from([below]), Graph::Slices),
        |below| twice(Rc::new(Spanned(below, 0)), Graph::Wrapped),
    ];
    for (level, mut arena) in levels
        .into_iter()
        .flat_map(|level| [(level, Arena::<Graph>::new()), (level, Arena::without_interning())])
    {
        let graph = (0..100).fold(Graph::Leaf, |below, _| level(below));
        let root = arena.insert(&graph);
        let (nodes, back) = (arena.len(), arena.extract(root));
        assert!(nodes <= 301, "{nodes}");
        if !matches!(back, Graph::Wrapped(..)) {
            assert!(deep::eq(&back, &graph));
        }
        let again = arena.insert(&back);
        assert!(arena.uses(again).count() <= 401);
    }
}

#[test]
fn equal_subterms_come_out_behind_one_pointer() {
    let mut arena = Arena::<Graph>::new();
    let slices = || Graph::Slices([Graph::Leaf, Graph::Leaf].into(), [Graph::Leaf, Graph::Leaf].into());
    let root = arena.insert(&Graph::Pair(slices().into(), slices().into()));
    let Graph::Pair(left, right) = arena.extract(root) else { panic!() };
    assert!(Rc::ptr_eq(&left, &right) && Rc::strong_count(&left) == 2);
    assert!(matches!(&*left, Graph::Slices(a, b) if Arc::ptr_eq(a, b)));
}

#[test]
fn the_holders_of_one_slice_are_one_node() {
    let slice: Rc<[Graph]> = (0..1_000).map(|_| Graph::Leaf).collect();
    let mut arena = Arena::<Graph>::without_interning();
    arena.insert(&Graph::Slice((0..1_000).map(|_| Graph::Slice(slice.clone())).collect()));
    assert_eq!(arena.len(), 1_002);
}
