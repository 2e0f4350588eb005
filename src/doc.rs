//! The types that the examples in the documentation share.

/// `example!(expr)` is the declaration as text, and `example!(hidden expr)` the same on a hidden line.
macro_rules! example {
    (hidden $name:ident) => {
        concat!("# use polytypic::prelude::*; ", crate::doc::example!($name, " "))
    };
    ($name:ident) => {
        concat!("use polytypic::prelude::*;\n\n", crate::doc::example!($name, "\n"))
    };
    (expr, $break:literal) => {
        concat!(
            "#[derive(Repr, Debug, PartialEq)]",
            $break,
            "enum Expr { Num(i64), Add(Box<Expr>, Box<Expr>) }",
            $break,
            "fn add(a: Expr, b: Expr) -> Expr { Expr::Add(Box::new(a), Box::new(b)) }",
        )
    };
    (arena, $break:literal) => {
        concat!(
            "use polytypic::arena::*;",
            $break,
            crate::doc::example!(expr, $break),
            $break,
            "let mut arena = Arena::<Expr>::new();",
        )
    };
    (tree, $break:literal) => {
        concat!(
            "#[derive(Repr, Debug, PartialEq)]",
            $break,
            "enum Tree<A> { Leaf(A), Bin(Box<Tree<A>>, Box<Tree<A>>) }",
            $break,
            "fn pair<A>(a: A, b: A) -> Tree<A> { Tree::Bin(Box::new(Tree::Leaf(a)), Box::new(Tree::Leaf(b))) }",
        )
    };
    (lambda, $break:literal) => {
        concat!(
            "#[derive(Repr, Debug, PartialEq)]",
            $break,
            "enum Lang { Var(char), Pair(Box<Lang>, Box<Lang>), Let(char, Box<Lang>, Box<Lang>) }",
            $break,
            "use Lang::Var;",
            $break,
            "fn bind(name: char, value: Lang, body: Lang) -> Lang { Lang::Let(name, Box::new(value), Box::new(body)) }",
        )
    };
    (plan, $break:literal) => {
        concat!(
            "use polytypic::rewrite::*;",
            $break,
            "use std::sync::Arc;",
            $break,
            "#[derive(Repr, Clone, Debug, PartialEq)]",
            $break,
            "enum Plan { Scan(&'static str), Sort(Arc<Plan>), Union(Arc<Plan>, Arc<Plan>) }",
            $break,
            "fn scan(table: &'static str) -> Arc<Plan> { Arc::new(Plan::Scan(table)) }",
            $break,
            "fn sort(input: Arc<Plan>) -> Arc<Plan> { Arc::new(Plan::Sort(input)) }",
        )
    };
    (subquery, $break:literal) => {
        concat!(
            "use polytypic::rewrite::*;",
            $break,
            "use std::sync::Arc;",
            $break,
            "#[polytypic::module] mod ast {",
            $break,
            "    #[derive(Clone, Debug, PartialEq)] pub enum Plan { Scan(&'static str), Filter(Filter) }",
            $break,
            "    #[derive(Clone, Debug, PartialEq)] pub struct Filter { pub test: Expr, pub input: std::sync::Arc<Plan> }",
            $break,
            "    #[derive(Clone, Debug, PartialEq)] pub enum Expr { Exists(std::sync::Arc<Plan>) }",
            $break,
            "}",
            $break,
            "use ast::*;",
            $break,
            "fn main() {",
            $break,
            "let (people, orders) = (Arc::new(Plan::Scan(\"people\")), Arc::new(Plan::Scan(\"orders\")));",
            $break,
            "let test = Expr::Exists(orders.clone());",
            $break,
            "let filter = Plan::Filter(Filter { test: test.clone(), input: people.clone() });",
        )
    };
    (ty, $break:literal) => {
        concat!(
            "#[derive(Repr, Clone, Debug, PartialEq)]",
            $break,
            "enum Type { #[polytypic(var)] Var(u32), Int, Fun(Box<Type>, Box<Type>) }",
            $break,
            "use Type::{Int, Var};",
            $break,
            "fn fun(a: Type, b: Type) -> Type { Type::Fun(Box::new(a), Box::new(b)) }",
        )
    };
}
pub(crate) use example;
