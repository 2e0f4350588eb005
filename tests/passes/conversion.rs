#![deny(warnings)]

use std::cell::Cell;
use std::rc::Rc;

use polytypic::passes::{convert, try_convert};
use polytypic::prelude::*;

#[polytypic::module(convert)]
mod old {
    pub enum Expr<A> {
        Nothing,
        Flag(bool),
        Num(i64, A),
        Add(Box<Expr<A>>, Box<Expr<A>>),
        Sum { r#in: Vec<Expr<A>> },
        Block(Box<[Stmt<A>]>),
    }
    pub enum Stmt<A> {
        Do(Arm<A>),
        Skip,
    }
    pub struct Arm<A>(pub u8, pub Expr<A>, pub u8);
}

#[polytypic::module]
mod new {
    use std::rc::Rc;

    #[derive(Debug, PartialEq)]
    pub enum Stmt<A> {
        Do(Box<Arm<A>>),
    }
    #[derive(Debug, PartialEq)]
    pub struct Arm<A>(pub u8, pub Expr<A>);
    #[derive(Debug, PartialEq)]
    #[polytypic(no_layer)]
    pub enum Expr<A> {
        Block(Vec<Stmt<A>>),
        Add(Rc<Expr<A>>, Rc<Expr<A>>),
        Num(i64, A),
        Nothing,
        Unused,
    }
}

fn upgrade<A: Default>(expr: old::Expr<A>, count: &Cell<u8>) -> Result<new::Expr<A>, &'static str> {
    use new::{Arm, Expr};
    try_convert!(expr,
        old::Expr<_> => new::Expr<_> {
            Flag(true) => Expr::Num(1, A::default()),
            Flag(false) => Expr::Nothing,
            Num(n, _) if n < 0 => return Err("negative"),
            Sum { r#in: all } => all.into_iter().reduce(|a, b| Expr::Add(a.into(), b.into())).ok_or("empty")?,
        },
        old::Stmt<_> => new::Stmt<_> { Skip => new::Stmt::Do(Arm(count.replace(count.get() + 1), Expr::Nothing).into()) },
        old::Arm<_> => new::Arm<_> { Arm(.., body, last) => Arm(last, body) },
    )
}

#[test]
fn arms_guards_structs_other_pointers_and_another_order() {
    use old::{Arm, Expr, Stmt};
    let sum =
        Expr::Sum { r#in: vec![Expr::Flag(true), Expr::Add(Expr::Num(2, 7).into(), Expr::Nothing.into())] };
    let converted =
        upgrade(Expr::Block([Stmt::Skip, Stmt::Do(Arm(8, sum, 9)), Stmt::Skip].into()), &Cell::new(0));
    assert_eq!(
        format!("{converted:?}"),
        "Ok(Block([Do(Arm(0, Nothing)), Do(Arm(9, Add(Num(1, 0), Add(Num(2, 7), Nothing)))), Do(Arm(1, Nothing))]))"
    );
    assert_eq!(upgrade(Expr::Num(-1, ()), &Cell::new(0)), Err("negative"));
    assert_eq!(upgrade(Expr::<()>::Sum { r#in: vec![] }, &Cell::new(0)), Err("empty"));
}

#[test]
fn lone_types_in_a_function_and_a_shared_source() {
    #[derive(Repr, Clone)]
    #[polytypic(convert, layer = Shape)]
    enum Sweet {
        Zero,
        One,
        Next(Rc<Sweet>),
    }
    #[derive(Repr, Debug, PartialEq)]
    enum Plain {
        Zero,
        Next(Box<Plain>),
    }
    let (shared, mut ones) = (Rc::new(Sweet::One), 0);
    let plain = convert!(Sweet::Next(shared.clone()), Sweet => Plain { One => { ones += 1; Plain::Next(Plain::Zero.into()) } });
    assert_eq!((format!("{plain:?}").as_str(), ones), ("Next(Next(Zero))", 1));
    assert!(matches!(*shared, Sweet::One));
    assert_eq!(convert!(Sweet::Zero, Sweet => Plain { Zero | One => Plain::Zero }), Plain::Zero);
}
