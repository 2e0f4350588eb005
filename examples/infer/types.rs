//! The types of the language, and how they are written.

use polytypic::prelude::*;
use polytypic::{Shared, VarId};

#[derive(Repr, Clone, Debug)]
pub enum Type {
    #[polytypic(var)]
    Var(u32),
    Int,
    Bool,
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Fun(Box<Type>, Box<Type>),
}

/// The types of the built-in names.
pub fn builtins() -> [(&'static str, Type); 10] {
    use Type::{Bool, Int};
    let (a, b) = (|| Type::Var(0), || Type::Var(1));
    let fun = |from, to| Type::Fun(Box::new(from), Box::new(to));
    let (list, pair) = (|| Type::List(a().into()), || Type::Pair(a().into(), b().into()));
    [
        ("true", Bool),
        ("false", Bool),
        ("+", fun(Int, fun(Int, Int))),
        ("nil", list()),
        ("cons", fun(a(), fun(list(), list()))),
        ("null", fun(list(), Bool)),
        ("head", fun(list(), a())),
        ("tail", fun(list(), list())),
        ("fst", fun(pair(), a())),
        ("snd", fun(pair(), b())),
    ]
}

/// Calls the variables `'a`, `'b` and so on, alike in all the types that it shows.
#[derive(Default)]
pub struct Printer(Vec<VarId>);

impl Printer {
    pub fn show(&mut self, ty: Shared<'_, Type>) -> String {
        if ty.tree_size().is_none_or(|size| size > 10_000) {
            return "a type too large to print".to_owned();
        }
        let named = ty.resolve_or(|id| {
            if !self.0.contains(&id) {
                self.0.push(id);
            }
            Type::Var(self.0.iter().take_while(|&&earlier| earlier != id).count() as u32)
        });
        // Each text comes with how loosely it binds.
        let within =
            |(text, looseness): (String, u8), most| if looseness > most { format!("({text})") } else { text };
        let (text, _) = named.expect("the type is finite").cata(|layer| match layer {
            TypeF::Var(&number @ ..26) => (format!("'{}", char::from(b'a' + number as u8)), 0),
            TypeF::Var(number) => (format!("'t{number}"), 0),
            TypeF::Int => ("int".to_owned(), 0),
            TypeF::Bool => ("bool".to_owned(), 0),
            TypeF::List(item) => (within(item, 0) + " list", 0),
            TypeF::Pair(left, right) => (format!("{} * {}", within(left, 0), within(right, 0)), 1),
            TypeF::Fun(from, to) => (format!("{} -> {}", within(from, 1), within(to, 2)), 2),
        });
        text
    }
}
