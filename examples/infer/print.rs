//! Types as OCaml writes them.

use std::collections::HashMap;

use polytypic::table::AnyHandle;
use polytypic::{Handle, deep};

use crate::rules::{Fact, Types, flatten};
use crate::types::{Row, Type, TypeF};

/// How loosely a type may bind without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Looseness {
    Atom,
    Pair,
    Arrow,
}

/// Calls the variables `'a`, `'b` and so on, alike in all the types that it shows.
pub struct Printer<'t> {
    types: &'t Types,
    names: HashMap<AnyHandle, usize>,
    text: String,
}

impl<'t> Printer<'t> {
    pub fn new(types: &'t Types) -> Self {
        Self { types, names: HashMap::new(), text: String::new() }
    }

    pub fn show(&mut self, ty: Handle<Type>) -> String {
        if self.types.shared(ty).tree_size().is_none_or(|size| size > 10_000) {
            return "a type too large to print".to_owned();
        }
        self.ty(ty, Looseness::Arrow);
        std::mem::take(&mut self.text)
    }

    fn ty(&mut self, ty: Handle<Type>, most: Looseness) {
        deep::guard(|| match self.types.inspect(ty) {
            None | Some(TypeF::Var(_)) => self.variable(ty.erase()),
            Some(TypeF::Int) => self.text += "int",
            Some(TypeF::Float) => self.text += "float",
            Some(TypeF::Bool) => self.text += "bool",
            Some(TypeF::List(item)) => self.applied(item, " list"),
            Some(TypeF::Ref(item)) => self.applied(item, " ref"),
            Some(TypeF::Pair(left, right)) => {
                self.infix((left, Looseness::Atom), " * ", (right, Looseness::Atom), most < Looseness::Pair)
            }
            Some(TypeF::Fun(from, to)) => {
                self.infix((from, Looseness::Pair), " -> ", (to, Looseness::Arrow), most < Looseness::Arrow)
            }
            Some(TypeF::Record(row)) => self.record(row),
        });
    }

    fn applied(&mut self, argument: Handle<Type>, constructor: &str) {
        self.ty(argument, Looseness::Atom);
        self.text += constructor;
    }

    fn infix(
        &mut self,
        left: (Handle<Type>, Looseness),
        sign: &str,
        right: (Handle<Type>, Looseness),
        is_enclosed: bool,
    ) {
        self.text += if is_enclosed { "(" } else { "" };
        self.ty(left.0, left.1);
        self.text += sign;
        self.ty(right.0, right.1);
        self.text += if is_enclosed { ")" } else { "" };
    }

    fn record(&mut self, row: Handle<Row>) {
        let (fields, end) = flatten(self.types, row);
        self.text += "{";
        for (position, (label, &ty)) in fields.iter().enumerate() {
            self.text += &format!("{}{label} : ", if position > 0 { ", " } else { "" });
            self.ty(ty, Looseness::Arrow);
        }
        if self.types.inspect(end).is_none() {
            self.text += if fields.is_empty() { "| " } else { " | " };
            self.variable(end.erase());
        }
        self.text += "}";
    }

    fn variable(&mut self, variable: AnyHandle) {
        let next = self.names.len();
        self.text += &match self.types.data(variable) {
            // That is what it would default to.
            Some(Fact::Number) => "int".to_owned(),
            _ if self.types.is_rigid(variable) => {
                self.types.theory().names[&self.types.find(variable)].clone()
            }
            _ => match *self.names.entry(self.types.find(variable)).or_insert(next) {
                number @ ..26 => format!("'{}", char::from(b'a' + number as u8)),
                number => format!("'t{number}"),
            },
        };
    }
}
