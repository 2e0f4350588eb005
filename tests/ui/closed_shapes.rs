use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::rc::{Rc, Weak};

use polytypic::Repr;

#[derive(Repr)]
enum Expr {
    Function(fn(u8) -> Expr),
    Closure(Box<dyn Fn(Expr) -> u8>),
    Borrowed(&'static Expr),
    Shared { link: Rc<RefCell<Expr>> },
    Parent(Weak<Self>),
    Set(HashSet<Expr>),
    Keys(BTreeMap<Expr, u8>),
    Wide((u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, Box<Expr>)),
    Item(Box<<Vec<Expr> as IntoIterator>::Item>),
}

// The impl is still there, so a use of it adds no error.
fn uses(expr: &Expr) -> impl Sized {
    expr.view()
}

fn main() {}
