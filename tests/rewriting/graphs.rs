//! Random graphs with every kind of pointer, against the rewrites of trees.

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use polytypic::passes::AnyNode;
use polytypic::prelude::*;
use polytypic::rewrite::*;
use proptest::prelude::*;

use crate::{ORDERS, in_place, nodes, seeded};
use kinds::*;

#[polytypic::module]
mod kinds {
    use std::collections::BTreeMap;
    use std::rc::Rc;
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub struct Spanned<T>(pub u8, pub T);

    #[derive(Clone, Debug, PartialEq)]
    pub struct Handle<T>(pub Rc<T>, pub Rc<Vec<T>>);

    #[derive(Clone, Debug, PartialEq)]
    pub enum Node {
        Leaf(u8),
        Pair(Arc<Node>, Arc<Node>),
        Mixed(Box<Node>, Rc<Node>, Option<Box<Node>>),
        Slices(Rc<[Node]>, Rc<[Node]>),
        Wrapped(Rc<Spanned<Node>>, Rc<Spanned<Node>>),
        Nested(Rc<Vec<Arc<Node>>>, Arc<Node>),
        Handled(Handle<Node>, Rc<Node>),
        Keyed(BTreeMap<u8, Arc<Node>>),
        Other(Rc<Side>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Side(pub Arc<Node>, pub Vec<Node>);
}

/// A recipe, as a graph cannot be cloned without sharing all with the clone.
type Recipe = Vec<(u8, [u8; 3])>;

fn recipes() -> impl Strategy<Value = Recipe> {
    prop::collection::vec((0..9_u8, [0..4_u8, 0..4_u8, 0..4_u8]), 1..7)
}

/// Each node holds some of the last ones, by pointers that later nodes may hold too.
fn build(recipe: &Recipe) -> Node {
    struct Made(
        Arc<Node>,
        Rc<Node>,
        Rc<[Node]>,
        Rc<Spanned<Node>>,
        Rc<Vec<Node>>,
        Rc<Vec<Arc<Node>>>,
        Rc<Side>,
    );
    let made = |node: Node| {
        let arc = Arc::from(node.clone());
        let (slice, spanned) = ([Node::Leaf(0), node.clone()].into(), Spanned(0, node.clone()).into());
        let (list, side) =
            (vec![arc.clone(), arc.clone()].into(), Side(arc.clone(), vec![Node::Leaf(1)]).into());
        Made(arc, node.clone().into(), slice, spanned, vec![node].into(), list, side)
    };
    let mut all = Vec::from_iter((0..3).map(|number| made(Node::Leaf(number))));
    for &(kind, picks) in recipe {
        let [a, b, c] = picks.map(|back| &all[all.len().saturating_sub(1 + usize::from(back))]);
        all.push(made(match kind {
            0 => Node::Leaf(picks[0]),
            1 => Node::Pair(a.0.clone(), b.0.clone()),
            2 => {
                Node::Mixed((*a.0).clone().into(), b.1.clone(), (picks[2] > 1).then(|| (*c.0).clone().into()))
            }
            3 => Node::Slices(a.2.clone(), if picks[2] == 0 { [].into() } else { b.2.clone() }),
            4 => Node::Wrapped(a.3.clone(), b.3.clone()),
            5 => Node::Nested(a.5.clone(), b.0.clone()),
            6 => Node::Handled(Handle(a.1.clone(), b.4.clone()), c.1.clone()),
            7 => Node::Keyed([(0, a.0.clone()), (1, b.0.clone())].into()),
            _ => Node::Other(a.6.clone()),
        }));
    }
    (*all.pop().unwrap().0).clone()
}

fn renumber(from: u8) -> impl Fn(&Node) -> Option<Node> + Copy {
    move |node| (*node == Node::Leaf(from)).then_some(Node::Leaf(9))
}

/// It ends, and in one normal form.
fn simplify(node: &Node) -> Option<Node> {
    match node {
        Node::Leaf(number @ 2..) => Some(Node::Leaf(number - 1)),
        Node::Pair(left, right) if **left == Node::Leaf(1) => Some((**right).clone()),
        Node::Wrapped(left, right) if left.1 == Node::Leaf(1) => {
            Some(Node::Other(Side(right.1.clone().into(), vec![]).into()))
        }
        _ => None,
    }
}

fn addresses(root: &Node) -> HashSet<*const Node> {
    let mut all = HashSet::new();
    root.for_each_of(|node: &Node| _ = all.insert(std::ptr::from_ref(node)));
    all
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_pass_sees_each_node_once_and_keeps_the_graph(recipe in recipes(), from in 0..5_u8, is_held: bool, down: bool) {
        let (mut graph, mut tree) = (build(&recipe), build(&recipe));
        let (holder, before) = (is_held.then(|| graph.clone()), addresses(&graph));
        let mut has_fired = false;
        tree.transform_up(|node: &mut Node| has_fired |= in_place(renumber(from))(node));

        let mut calls = 0;
        let rule = |node: &Node| {
            calls += 1;
            renumber(from)(node)
        };
        prop_assert_eq!(if down { graph.replace_down(rule) } else { graph.replace_up(rule) }, has_fired);
        prop_assert_eq!(&graph, &tree);
        prop_assert_eq!((calls, addresses(&graph).len()), (before.len(), before.len()));
        prop_assert!(has_fired || addresses(&graph) == before);
        prop_assert!(holder.is_none_or(|holder| holder == build(&recipe)));
    }

    #[test]
    fn a_pass_that_restructures_equals_that_of_the_tree(recipe in recipes(), is_held: bool) {
        let [mut up, mut down, mut tree_up, mut tree_down] = [(); 4].map(|()| build(&recipe));
        let _holders = is_held.then(|| (up.clone(), down.clone()));
        up.replace_up(simplify);
        down.replace_down(simplify);
        tree_up.transform_up(|node: &mut Node| _ = in_place(simplify)(node));
        tree_down.transform_down(|node: &mut Node| _ = in_place(simplify)(node));
        prop_assert_eq!((up, down), (tree_up, tree_down));
    }

    #[test]
    fn a_stop_leaves_what_the_tree_would_have(recipe in recipes(), from in 0..3_u8, at in 0..4_u8) {
        let (mut graph, mut tree) = (build(&recipe), build(&recipe));
        let rule = |node: &Node| if *node == Node::Leaf(at) { Err(()) } else { Ok(renumber(from)(node)) };
        let expected = tree.try_transform_up(|node: &mut Node| rule(node).map(|new| _ = new.map(|new| *node = new)));
        prop_assert_eq!(graph.try_replace_up(rule).map(drop), expected);
        prop_assert_eq!(graph, tree);
    }

    #[test]
    fn every_order_reaches_the_normal_form(recipe in recipes(), is_held: bool) {
        let mut tree = build(&recipe);
        tree.rewrite(usize::MAX, in_place(simplify)).unwrap();

        let mut graph = build(&recipe);
        let holder = is_held.then(|| graph.clone());
        graph.normalise(100, in_place(simplify)).unwrap();
        prop_assert_eq!(&graph, &tree);
        prop_assert!(holder.is_none_or(|holder| holder == build(&recipe)));
        for order in ORDERS {
            for rule in [Rule::from_fn("simplify", simplify), Rule::in_place("simplify", in_place(simplify))] {
                let mut graph = build(&recipe);
                let _holder = is_held.then(|| graph.clone());
                graph.normalise_with(100, order, &mut Rules::<Node>::from_iter([rule])).unwrap();
                prop_assert_eq!(&graph, &tree, "{:?}", order);
            }
        }
    }

    #[test]
    fn a_fixed_point_keeps_the_graph_and_counts_a_shared_step_once(recipe in recipes(), is_held: bool) {
        let count_down = |node: &Node| if let Node::Leaf(number @ 2..) = node { Some(Node::Leaf(number - 1)) } else { None };
        let original = build(&recipe);
        let mut steps = 0;
        original.as_graph().for_each_of(|node: &Node| steps += if let Node::Leaf(number @ 2..) = node { usize::from(number - 1) } else { 0 });
        for order in ORDERS {
            for rule in [Rule::from_fn("count", count_down), Rule::in_place("count", in_place(count_down))] {
                let mut graph = build(&recipe);
                let (_holder, before) = (is_held.then(|| graph.clone()), addresses(&graph));
                prop_assert_eq!(graph.normalise_with(100, order, &mut Rules::<Node>::from_iter([rule])), Ok(steps));
                prop_assert_eq!(nodes(&graph), nodes(&original), "{:?}", order);
                prop_assert!(steps > 0 || addresses(&graph) == before);
            }
        }
    }

    #[test]
    fn a_trace_leads_to_the_nodes_that_changed(recipe in recipes()) {
        use polytypic::passes::Passes;
        for order in ORDERS {
            let (mut graph, original) = (build(&recipe), build(&recipe));
            let mut rules = Rules::<Node>::from_iter([Rule::from_fn("renumber", renumber(1))]).traced();
            let steps = graph.normalise_with(100, order, &mut rules);
            prop_assert_eq!(steps, Ok(HashSet::<_>::from_iter(rules.trace()).len()));
            for firing in rules.trace() {
                prop_assert_eq!((original.at(&firing.path), graph.at(&firing.path)), (Some(&Node::Leaf(1)), Some(&Node::Leaf(9))));
            }
        }
    }

    #[test]
    fn folds_and_visits_see_each_node_once(recipe in recipes()) {
        let graph = build(&recipe);
        let (mut visited, mut merged) = (0, 0);
        graph.as_graph().for_each_of(|_: &Node| visited += 1);
        let size = graph.as_graph().fold_tree(|sizes| {
            merged += 1;
            1 + sizes.sum::<usize>()
        });
        let mut all = HashSet::new();
        polytypic::passes::Passes::visit_in(&graph, |node: &AnyNode<_>, _: &mut polytypic::passes::InScope<()>| {
            all.insert((std::ptr::from_ref(node).addr(), node.constructor_name()));
        });
        prop_assert_eq!((visited, merged), (addresses(&graph).len(), all.len()));
        prop_assert_eq!(size, graph.fold_tree(|sizes| 1 + sizes.sum::<usize>()));
    }
}
