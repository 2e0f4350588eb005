use std::ops::ControlFlow::{Break, Continue};

use polytypic::passes::*;
use polytypic::prelude::*;

use crate::*;

#[derive(Repr)]
enum Nat {
    Zero,
    Next(Box<Nat>),
}

#[test]
fn histo_sees_two_levels_down() {
    let twenty = (0..20).fold(Nat::Zero, |n, _| Nat::Next(n.into()));
    let fibonacci = twenty.histo::<u32>(|layer| match layer {
        NatF::Zero => 0,
        NatF::Next(last) => match &*last.layer {
            NatF::Zero => 1,
            NatF::Next(before) => last.result + before.result,
        },
    });
    assert_eq!(fibonacci, 6765);
}

#[test]
fn apo_puts_a_finished_value_in_without_opening_it() {
    let (finished, mut calls) = (doubled(50, 1), 0);
    let plan = Plan::apo(2, |height| {
        calls += 1;
        match height {
            0 => PlanF::Scan(0),
            _ => PlanF::Union(Continue(height - 1), Break(Plan::clone(&finished))),
        }
    });
    assert_eq!(calls, 3);
    assert!(matches!(&plan, Plan::Union(_, right) if polytypic::deep::eq(&**right, &*finished)));
    assert_eq!(Plan::try_apo((), |()| Err('!')), Err('!'));
}

#[test]
fn cata_by_gives_other_members_as_layers() {
    #[polytypic::module]
    mod ast {
        pub struct Expr(pub Kind, pub u8);
        pub enum Kind {
            Here,
            Block(Vec<Stmt>),
        }
        pub struct Stmt(pub Expr);
    }
    use ast::*;
    let expr = Expr(Kind::Block(vec![Stmt(Expr(Kind::Here, 2)), Stmt(Expr(Kind::Here, 3))]), 1);
    let total = expr.cata_by(
        |expr| &expr.0,
        |expr, kind| -> u8 {
            match kind {
                KindF::Here => expr.1,
                KindF::Block(lines) => lines.iter().map(|line| line.0).sum(),
            }
        },
    );
    assert_eq!(total, 5);
}

#[test]
fn each_visit_has_a_form_that_stops_at_the_first_error() {
    use polytypic::rewrite::Rewrite;
    let mut value = call([call([Expr::Num(1)]), Expr::Num(2), Expr::Num(3)]);
    let refuse = |node: &Expr| if let Expr::Num(n) = node { Err(*n) } else { Ok(()) };
    assert_eq!((value.try_for_each_of(refuse), value.as_graph().try_for_each_of(refuse)), (Err(1), Err(1)));

    let find = |wanted| {
        move |node: &Expr| match node {
            Expr::Call { args, .. } if args.len() == 1 => Ok(Flow::Prune),
            Expr::Num(n) if *n == wanted => Ok(Flow::Break(*n)),
            _ => refuse(node).map(|()| Flow::Continue),
        }
    };
    for (wanted, end) in [(2, Ok(Break(2))), (3, Err(2))] {
        assert_eq!(value.try_visit(find(wanted)), end);
        assert_eq!(value.as_graph().try_visit(find(wanted)), end);
        assert_eq!(value.try_visit_mut(|node: &mut Expr| find(wanted)(node)), end);
    }
    assert_eq!(
        value.as_graph().try_fold_tree(|parts| if parts.len() == 1 { Err(()) } else { Ok(()) }),
        Err(())
    );
    assert!(
        matches!(value.try_rewrite(5, |_: &mut Expr| Ok::<_, ()>(true)), Ok(Err(error)) if error.limit == 5)
    );
}
