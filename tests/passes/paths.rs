use polytypic::passes::*;
use polytypic::prelude::*;
use polytypic::{Table, diff, unify};

use crate::by_hand::Hand;
use crate::*;

const WAY: &str = r#"Block.0.body[2].Let.value.Record.0["b"].Block.0.body[0].Switch.0[1].1"#;

fn around(node: Expr) -> Expr {
    let switch = Stmt::Switch(vec![(1, Expr::Num(1)), (2, node)]);
    let inner = Expr::Block(Box::new(Block { body: vec![switch], result: None }));
    let record = Expr::Record([("a", Expr::Num(0)), ("b", inner)].into());
    block([('x', Expr::Num(0)), ('y', call([Expr::Num(0)])), ('z', record)], Expr::Num(0))
}

fn way<T: Diff>(left: &T, right: &T) -> String {
    diff(left, right).unwrap().to_string()
}

#[test]
fn diff_ends_at_a_constructor_a_constant_or_a_container() {
    assert_eq!(way(&around(Expr::Num(1)), &around(call([]))), WAY);
    assert_eq!(way(&around(Expr::Num(1)), &around(Expr::Num(2))), format!("{WAY}.Num.0"));
    assert_eq!(way(&around(call([])), &around(call([Expr::Num(2)]))), format!("{WAY}.Call.args"));
    assert_eq!(way(&Expr::Num(1), &call([])), "(root)");
    assert_eq!(diff(&around(call([])), &around(call([]))), None);
    assert_eq!(way::<Hand>(&Hand::Many(vec![Hand::Odd(1)]), &Hand::Many(vec![Hand::Odd(3)])), "#3.0[0].#1.0");
}

#[test]
fn diff_sees_a_shared_node_once() {
    let plan = |last| Plan::Union(doubled(60, 1), doubled(60, last));
    assert_eq!(way(&plan(1), &plan(2)), format!("Union.1.{}Scan.0", "Union.0.".repeat(60)));
}

#[test]
fn a_path_leads_to_its_node() {
    let mut expr = around(Expr::Num(1));
    let path = diff(&expr, &around(call([]))).unwrap();
    assert_eq!((expr.at(&path), expr.at::<Stmt>(&path)), (Some(&Expr::Num(1)), None));
    assert_eq!(call([Expr::Num(1)]).at::<Expr>(&path), None);
    *expr.at_mut(&path).unwrap() = Expr::Num(2);
    assert_eq!(expr, around(Expr::Num(2)));

    let to_constant = diff(&expr, &around(Expr::Num(3))).unwrap();
    let mut zipper = expr.zipper();
    assert!(!zipper.follow(&to_constant) && expr.at::<Expr>(&to_constant).is_none());
    assert_eq!(zipper.path(), path);
}

#[test]
fn at_mut_copies_only_the_way_down() {
    let (left, right) = (doubled(3, 1), doubled(1, 2));
    let mut plan = Plan::Union(left.clone(), right.clone());
    let path =
        diff(&plan, &Plan::Union(left.clone(), Plan::Union(doubled(0, 2), doubled(1, 0)).into())).unwrap();
    *plan.at_mut(&path).unwrap() = Plan::Scan(3);
    let Plan::Union(kept, changed) = &plan else { unreachable!() };
    assert!(std::sync::Arc::ptr_eq(kept, &left));
    assert_eq!((&**changed, right), (&Plan::Union(doubled(0, 2), doubled(0, 3)), doubled(1, 2)));
}

#[test]
fn every_solver_gives_the_way_to_a_clash() {
    let (left, right) = (around(Expr::Num(1)), around(call([])));
    assert_eq!(unify(&left, &right).unwrap_err().location().to_string(), WAY);

    let mut table = Table::<Expr>::new();
    let (left, right) = (table.import(&left), table.import(&right));
    assert_eq!(table.unify(left, right).unwrap_err().location().to_string(), WAY);

    let cyclic = unify(&around(Expr::Var('v')), &around(call([Expr::Var('v')]))).unwrap_err();
    assert_eq!(cyclic.location().to_string(), WAY);
}

#[test]
fn zip_gives_the_way_to_a_mismatch() {
    #[derive(Repr, Debug)]
    enum Tree<A> {
        Leaf(A, u8),
        Node { items: Vec<Option<Box<Tree<A>>>> },
        Map(std::collections::BTreeMap<char, Tree<A>>),
    }
    let tree = |last| {
        let map = Tree::Map([('a', Tree::Leaf((), 0)), ('b', Tree::Leaf((), last))].into());
        Tree::Node { items: vec![Some(Tree::Leaf((), 0).into()), None, Some(map.into())] }
    };
    assert_eq!(tree(1).zip(tree(2)).unwrap_err().location().to_string(), "Node.items[2].Map.0[#1].Leaf.1");
}

#[test]
fn keys_that_print_alike_lead_to_their_own_values() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    struct Symbol(u8, char);
    impl std::fmt::Debug for Symbol {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{}", self.1)
        }
    }
    #[derive(polytypic::Repr, Clone, Debug, PartialEq)]
    enum Value {
        #[polytypic(var)]
        Var(u8),
        Num(u8),
        Record(std::collections::BTreeMap<Symbol, Value>),
    }
    let record = |last| {
        let keys = [Symbol(0, 'x'), Symbol(1, 'y'), Symbol(2, 'x')];
        Value::Record(keys.into_iter().zip([Value::Var(0), Value::Num(1), last]).collect())
    };
    let (mut left, right) = (record(Value::Num(2)), record(Value::Record([].into())));
    let path = polytypic::diff(&left, &right).unwrap();
    assert_eq!(path.to_string(), "Record.0[x #1]");
    assert_eq!(polytypic::unify(&left, &right).unwrap_err().location(), &path);
    *left.at_mut(&path).unwrap() = Value::Record([].into());
    assert_eq!(left, right);
}
