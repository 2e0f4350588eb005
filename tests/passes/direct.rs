use std::sync::Arc;

use polytypic::passes::*;

use crate::by_hand::Hand;
use crate::*;

#[test]
fn it_crosses_no_other_member_but_children_mut_does() {
    let mut expr = call([Expr::Num(1), block([('x', Expr::Num(2))], Expr::Num(3))]);
    let inner = expr.direct_mut::<Expr>().nth(1).unwrap();
    assert_eq!((inner.direct::<Expr>().count(), inner.direct::<Block>().count()), (0, 1));
    assert!(inner.children_mut().eq([&mut Expr::Num(2), &mut Expr::Num(3)]));
    let all = inner.direct::<Block>().next().unwrap().direct::<AnyNode<_>>();
    assert!(all.map(AnyNode::constructor_name).eq(["Let", "Num"]));
}

#[test]
fn two_steps_reach_the_input_of_an_operator_that_is_a_struct() {
    #[polytypic::module]
    mod query {
        pub enum Plan {
            Scan(u8),
            Filter(Filter),
        }
        pub struct Filter(pub Exists, pub Box<Plan>);
        pub struct Exists(pub Box<Plan>);
    }
    use query::*;
    let plan = Plan::Filter(Filter(Exists(Plan::Scan(1).into()), Plan::Scan(2).into()));
    let inputs = Vec::from_iter(plan.direct::<AnyNode<_>>().flat_map(AnyNode::direct::<Plan>));
    assert!(matches!(inputs[..], [Plan::Scan(2)]));
    let inputs =
        Vec::from_iter(plan.direct::<Plan>().chain(plan.direct::<Filter>().flat_map(Filter::direct)));
    assert!(matches!(inputs[..], [Plan::Scan(2)]));
}

#[test]
fn next_and_fold_agree_at_any_width_and_from_any_point() {
    for width in [0, 1, 3, 4, 5, 8, 16, 17, 63, 64, 65, 70, 200] {
        let all: Vec<_> = (0..width).map(Expr::Num).collect();
        let mut expr = call(all.clone());
        for taken in 0..all.len() + 3 {
            let mut children = expr.direct::<Expr>();
            let mut seen: Vec<_> = (0..taken).filter_map(|_| children.next().cloned()).collect();
            children.clone().for_each(|child| seen.push(child.clone()));
            assert_eq!(seen, all);
            drop(children);

            let mut children = expr.direct_mut::<Expr>();
            let mut seen: Vec<_> = (0..taken).filter_map(|_| children.next().cloned()).collect();
            children.for_each(|child| seen.push(child.clone()));
            assert_eq!(seen, all);
        }
    }
}

#[test]
fn the_fallible_forms_stop_at_the_first_error() {
    let mut expr = call([Expr::Num(1), Expr::Var('x'), Expr::Num(2), Expr::Var('y')]);
    let failed = expr.try_for_each_direct_mut(|child| match child {
        Expr::Var(name) => Err(*name),
        _ => {
            *child = Expr::Num(0);
            Ok(())
        }
    });
    assert_eq!(
        (failed, &expr),
        (Err('x'), &call([Expr::Num(0), Expr::Var('x'), Expr::Num(2), Expr::Var('y')]))
    );
    assert_eq!(expr.try_for_each_direct(|child: &Expr| Err(child.constructor_name())), Err("Num"));
}

#[test]
fn writing_copies_no_shared_member_that_is_not_asked_for() {
    #[polytypic::module]
    mod query {
        #[derive(Clone)]
        pub enum Plan {
            Scan,
            Filter(std::sync::Arc<Plan>, std::sync::Arc<Test>),
        }
        #[derive(Clone)]
        pub struct Test(pub u8, pub Option<Plan>);
    }
    let (input, test) = (Arc::new(query::Plan::Scan), Arc::new(query::Test(1, None)));
    let mut plan = query::Plan::Filter(input.clone(), test.clone());
    plan.direct_mut().for_each(|test: &mut query::Test| test.0 += 1);
    assert!(
        matches!(&plan, query::Plan::Filter(kept, new) if Arc::ptr_eq(kept, &input) && (test.0, new.0) == (1, 2))
    );
}

#[test]
fn any_node_goes_on_by_itself() {
    fn bump(node: &mut AnyNode<ExprFamily>) {
        match node.get_mut() {
            Some(Expr::Num(n)) => *n += 1,
            _ => node.direct_mut().for_each(bump),
        }
    }
    let mut expr = block([('x', Expr::Num(1))], Expr::Num(2));
    bump(&mut expr);
    assert_eq!(expr, block([('x', Expr::Num(2))], Expr::Num(3)));
}

#[test]
fn a_hand_written_impl_has_children_but_no_names() {
    let many: Hand = Hand::Many(vec![Hand::Even(2), Hand::Odd(1)]);
    assert!(many.direct::<Hand>().eq(&[Hand::Even(2), Hand::Odd(1)]));
    assert_eq!(many.constructor_name(), "_");
}

#[test]
fn a_recursive_future_can_go_to_another_thread() {
    fn visit(expr: &mut Expr) -> impl Future<Output = usize> + Send {
        Box::pin(async move {
            let mut size = 1;
            for child in expr.direct_mut() {
                size += polytypic::deep::guard_future(visit(child)).await;
            }
            size
        }) as std::pin::Pin<Box<dyn Future<Output = usize> + Send>>
    }
    let context = &mut std::task::Context::from_waker(std::task::Waker::noop());
    assert_eq!(std::pin::pin!(visit(&mut call([Expr::Num(1)]))).poll(context), 2.into());
}

#[test]
fn generic_code_writes_through_any_node() {
    fn width<T: polytypic::Writable>(value: &mut T) -> usize {
        (value as &mut AnyNode<T::Family>).direct_mut::<T>().count()
    }
    assert_eq!(width(&mut call([Expr::Num(1), Expr::Num(2)])), 2);
}
