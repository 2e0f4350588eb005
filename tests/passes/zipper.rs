use std::sync::Arc;

use polytypic::passes::*;
use polytypic::prelude::*;

use crate::*;

#[test]
fn it_moves_through_all_members_and_stops_at_the_edges() {
    let expr = block([('x', Expr::Num(1)), ('y', Expr::Num(2))], Expr::Num(3));
    let mut zipper = expr.zipper();
    assert!(!zipper.up() && !zipper.left() && !zipper.right());
    assert!(zipper.down() && zipper.down() && zipper.right() && zipper.down() && !zipper.down());
    assert_eq!((zipper.focus().get(), zipper.depth()), (Some(&Expr::Num(2)), 3));
    assert_eq!(zipper.path().to_string(), "Block.0.body[1].Let.value");
    assert!(zipper.ancestors().map(AnyNode::constructor_name).eq(["Let", "Block", "Block"]));
    assert!(zipper.up() && zipper.right() && !zipper.right());
    assert_eq!(zipper.path().to_string(), "Block.0.result");
}

#[test]
fn replace_gives_back_a_node_of_another_member() {
    let mut zipper = block([('x', Expr::Num(1))], Expr::Num(3)).into_zipper();
    assert!(zipper.down() && zipper.down());
    assert_eq!(zipper.replace(Expr::Num(0)), Err(Expr::Num(0)));
    assert!(zipper.replace(Stmt::Let { name: 'y', value: call([Expr::Num(1)]) }).is_ok());
    assert!(zipper.down() && zipper.down() && zipper.replace(Expr::Num(2)).is_ok());
    assert_eq!(zipper.path().to_string(), "Block.0.body[0].Let.value.Call.args[0]");
    assert_eq!(zipper.into_root(), block([('y', call([Expr::Num(2)]))], Expr::Num(3)));
}

#[test]
fn it_needs_no_trait_of_the_type() {
    struct Unique(u8);
    #[derive(Repr)]
    struct Node(Unique, Vec<Node>);
    let mut zipper = Node(Unique(1), vec![Node(Unique(2), vec![])]).into_zipper();
    assert!(zipper.down());
    zipper.focus_mut().get_mut::<Node>().unwrap().0.0 += 1;
    assert!(zipper.into_root().descendants().map(|node| node.0.0).eq([1, 3]));
}

#[test]
fn what_was_shared_stays_shared_but_for_the_way_to_a_change() {
    let (left, right) = (doubled(50, 1), doubled(1, 2));
    let mut zipper = Plan::Union(left.clone(), right.clone()).into_zipper();
    while zipper.down() {}
    while zipper.depth() > 1 {
        zipper.up();
    }
    assert!(zipper.right() && zipper.down() && zipper.replace(Plan::Scan(3)).is_ok());
    let Plan::Union(kept, changed) = zipper.into_root() else { unreachable!() };
    assert!(Arc::ptr_eq(&kept, &left) && right == doubled(1, 2));
    let (Plan::Union(new, sibling), Plan::Union(_, old)) = (&*changed, &*right) else { unreachable!() };
    assert!(**new == Plan::Scan(3) && Arc::ptr_eq(sibling, old));
}

#[test]
fn it_closes_a_wrapper_that_holds_a_shared_slice() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct List<T>(Arc<[T]>);
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Node(u8, List<Node>);
    let node = |leaf| Node(0, List([Node(leaf, List([].into()))].into()));
    let mut zipper = node(1).into_zipper();
    assert!(zipper.down());
    zipper.focus_mut().get_mut::<Node>().unwrap().0 = 2;
    assert_eq!(zipper.into_root(), node(2));
}
