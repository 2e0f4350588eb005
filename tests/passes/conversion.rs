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

#[test]
fn types_without_fields_are_members_like_any_other() {
    #[polytypic::module(convert, family = Ast)]
    mod one {
        pub enum Expr {
            Leaf(Mark),
            Apply(Op, Vec<Expr>),
        }
        pub enum Op {
            Add,
            Negate,
        }
        pub struct Mark;
    }
    #[polytypic::module]
    mod two {
        #[derive(Debug)]
        pub enum Expr {
            Leaf(Mark),
            Apply(Op, Vec<Expr>),
        }
        #[derive(Debug)]
        pub enum Op {
            Subtract,
            Add,
        }
        #[derive(Debug)]
        pub struct Mark;
    }
    let inner = one::Expr::Apply(one::Op::Negate, vec![one::Expr::Leaf(one::Mark)]);
    let converted = convert!(one::Expr::Apply(one::Op::Add, vec![inner]), one::Op => two::Op { Negate => two::Op::Subtract });
    assert_eq!(format!("{converted:?}"), "Apply(Add, [Apply(Subtract, [Leaf(Mark)])])");
}

#[derive(Debug, PartialEq, Clone, Copy)]
enum Op {
    Add,
    And,
    Or,
}

struct Range {
    from: u8,
}

#[derive(Repr)]
#[polytypic(convert)]
enum Rich {
    Num(u8),
    Binary(Op, Box<Rich>, Box<Rich>),
    Maybe {
        quiet: bool,
        inner: Option<Box<Rich>>,
    },
    Give(Option<Box<Rich>>),
    Counted(u8),
    #[cfg(any())]
    Pattern(String),
}

#[derive(Repr, Debug, PartialEq)]
enum Poor {
    Num(u8),
    Binary(Op, Box<Poor>, Box<Poor>),
    Give(Option<Box<Poor>>),
}

fn lower(rich: Rich) -> String {
    let poor = convert!(rich, Rich => Poor {
        Binary(Op::And, kept, _) | Binary(Op::Or, _, kept) => kept,
        Maybe { quiet: _quiet @ true, inner: Option::Some(_) } => Poor::Num(1),
        Maybe { quiet: false, inner: Some(inner) } => inner,
        Maybe { inner: None, .. } | Give(None) => Poor::Num(0),
        #[cfg(test)]
        Counted(n) => Poor::Num(n + 1),
        #[cfg(any())]
        Num(_) | Pattern(_) => Poor::Num(9),
    });
    format!("{poor:?}")
}

#[test]
fn what_the_arms_leave_of_a_variant_becomes_its_namesake() {
    let binary = |op| lower(Rich::Binary(op, Rich::Num(3).into(), Rich::Counted(3).into()));
    assert_eq!([Op::And, Op::Or, Op::Add].map(binary), ["Num(3)", "Num(4)", "Binary(Add, Num(3), Num(4))"]);
    assert_eq!(lower(Rich::Give(Some(Rich::Give(None).into()))), "Give(Some(Num(0)))");
}

#[test]
fn arms_that_take_a_whole_variant_need_no_namesake() {
    let maybe = |quiet| lower(Rich::Maybe { quiet, inner: Some(Rich::Num(5).into()) });
    assert_eq!([true, false].map(maybe), ["Num(1)", "Num(5)"]);

    #[derive(Repr)]
    #[polytypic(convert)]
    struct Slice(Range, (u8, u8));
    #[derive(Repr, Debug, PartialEq)]
    struct Start(u8);
    let slice = Slice(Range { from: 2 }, (3, 4));
    assert_eq!(
        convert!(slice, Slice => Start { Slice(Range { from }, (by, _)) => Start(from + by) }),
        Start(5)
    );
}

#[test]
fn a_static_in_an_arm_is_one_for_all_its_alternatives() {
    macro_rules! fresh {
        () => {{
            thread_local!(static NEXT: Cell<u8> = const { Cell::new(0) });
            NEXT.replace(NEXT.get() + 1)
        }};
    }
    let both = Rich::Binary(Op::Add, Rich::Num(0).into(), Rich::Counted(0).into());
    let numbered = convert!(both, Rich => Poor { Num(_) | Counted(_) | Maybe { .. } => Poor::Num(fresh!()) });
    assert_eq!(numbered, Poor::Binary(Op::Add, Poor::Num(0).into(), Poor::Num(1).into()));
}

#[test]
fn an_enum_of_the_user_is_not_taken_for_a_result() {
    #[derive(Debug, PartialEq)]
    enum Status {
        Ok(u8),
        Err(u8),
        Pending,
    }
    use Status::{Err, Ok};
    #[derive(Repr)]
    #[polytypic(convert)]
    #[non_exhaustive]
    enum Open {
        Job(Status),
    }
    #[derive(Repr, Debug, PartialEq)]
    #[polytypic(convert)]
    enum Closed {
        Job(Status),
        Done(u8),
    }
    let close = |status| {
        let closed = convert!(Open::Job(status), Open => Closed { Job(Ok(n)) | Job(Err(n)) => Closed::Job(Ok(n + 1)) });
        convert!(closed, Closed => Closed { Job(Status::Ok(n) | Status::Err(n)) => Closed::Done(n) })
    };
    assert_eq!([Err(1), Status::Pending].map(close), [Closed::Done(2), Closed::Job(Status::Pending)]);
}

#[test]
fn an_arm_may_borrow_mutably_and_all_may_return() {
    #[derive(Repr)]
    #[polytypic(convert)]
    struct Row(Vec<u8>);
    #[derive(Repr, Debug, PartialEq)]
    struct Last(Option<u8>);
    assert_eq!(convert!(Row(vec![1, 2]), Row => Last { Row(ref mut all) => Last(all.pop()) }), Last(Some(2)));
    assert_eq!(try_convert!(Row(vec![]), Row => Last { Row(_) => return Err("no") }), Err("no"));
}

#[test]
fn a_member_may_become_a_list() {
    #[polytypic::module(convert)]
    mod ast {
        #[derive(Debug, PartialEq)]
        pub enum Value {
            Num(u8),
            Block(Vec<Line>),
        }
        #[derive(Debug, PartialEq)]
        pub enum Line {
            Skip,
            Print { value: Value },
            Both(Value, Value),
        }
    }
    use ast::{Line, Value};
    let print = |value| Line::Print { value };
    let inner = Value::Block(vec![Line::Skip, Line::Both(Value::Num(1), Value::Num(2))]);
    let lines = convert!(
        print(inner),
        ast::Line => Vec<ast::Line> { Skip => vec![], Both(a, b) => vec![print(a), print(b)] },
        ast::Value => ast::Value { Block(lines) => Value::Block(lines.into_iter().flatten().collect()) },
    );
    assert_eq!(lines, [print(Value::Block(vec![print(Value::Num(1)), print(Value::Num(2))]))]);
}
