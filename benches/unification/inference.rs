//! The constraints of a large, well-typed program, solved by the table and by hand on ena.

use std::rc::Rc;

use ena::unify::InPlaceUnificationTable;
use polytypic::{Handle, Table};

use crate::baselines::{TypeBinding, TypeKey};
use crate::support::{Random, compare};

#[derive(polytypic::Repr)]
#[allow(dead_code, reason = "only its layers are built")]
enum Type {
    Int,
    List(Box<Type>),
    Fun(Box<Type>, Box<Type>),
}

/// What a type checker asks of its engine. A failed `unify` must leave no trace.
trait Engine: Default {
    type Type: Clone;

    fn fresh(&mut self) -> Self::Type;
    fn int(&mut self) -> Self::Type;
    fn list(&mut self, item: Self::Type) -> Self::Type;
    fn fun(&mut self, from: Self::Type, to: Self::Type) -> Self::Type;
    fn unify(&mut self, left: &Self::Type, right: &Self::Type) -> bool;
}

/// Types 100,000 calls of polymorphic functions on earlier values, and counts the equations that hold.
fn check<E: Engine>((): ()) -> usize {
    let (mut engine, mut random, mut solved) = (E::default(), Random(5), 0);
    // Each value with its depth, which is kept as low as in programs.
    let mut values = vec![(engine.int(), 0)];
    for _ in 0..100_000 {
        let (argument, depth) = values[values.len() - 1 - random.below(values.len().min(200))].clone();
        let (a, b, result) = (engine.fresh(), engine.fresh(), engine.fresh());
        let (from, to, depth) = match if depth > 5 { 3 } else { random.below(4) } {
            0 => (a.clone(), engine.list(a), depth + 1),
            1 => (a.clone(), engine.fun(b, a), depth + 1),
            2 => (a.clone(), a, depth),
            _ => (a, engine.int(), 0),
        };
        let (function, call) = (engine.fun(from, to), engine.fun(argument, result.clone()));
        solved += usize::from(engine.unify(&function, &call));
        values.push((result, depth));
    }
    solved
}

impl Engine for Table<Type> {
    type Type = Handle<Type>;

    fn fresh(&mut self) -> Handle<Type> {
        Table::fresh(self)
    }
    fn int(&mut self) -> Handle<Type> {
        self.build(TypeF::Int)
    }
    fn list(&mut self, item: Handle<Type>) -> Handle<Type> {
        self.build(TypeF::List(item))
    }
    fn fun(&mut self, from: Handle<Type>, to: Handle<Type>) -> Handle<Type> {
        self.build(TypeF::Fun(from, to))
    }
    fn unify(&mut self, left: &Handle<Type>, right: &Handle<Type>) -> bool {
        Table::unify(self, *left, *right).is_ok()
    }
}

#[derive(Clone, Debug)]
pub enum ByHand {
    Var(TypeKey),
    Int,
    List(Rc<ByHand>),
    Fun(Rc<(ByHand, ByHand)>),
}

#[derive(Default)]
struct OnEna(InPlaceUnificationTable<TypeKey>);

impl OnEna {
    fn follow(&mut self, ty: &ByHand) -> ByHand {
        match ty {
            ByHand::Var(key) => self.0.probe_value(*key).0.unwrap_or_else(|| ByHand::Var(self.0.find(*key))),
            _ => ty.clone(),
        }
    }

    fn occurs(&mut self, key: TypeKey, ty: &ByHand) -> bool {
        match self.follow(ty) {
            ByHand::Var(other) => other == key,
            ByHand::Int => false,
            ByHand::List(item) => self.occurs(key, &item),
            ByHand::Fun(sides) => self.occurs(key, &sides.0) || self.occurs(key, &sides.1),
        }
    }

    fn equate(&mut self, left: &ByHand, right: &ByHand) -> bool {
        match (self.follow(left), self.follow(right)) {
            (ByHand::Var(left), ByHand::Var(right)) => self.0.unify_var_var(left, right).is_ok(),
            (ByHand::Var(key), ty) | (ty, ByHand::Var(key)) => {
                !self.occurs(key, &ty) && self.0.unify_var_value(key, TypeBinding(Some(ty))).is_ok()
            }
            (ByHand::Int, ByHand::Int) => true,
            (ByHand::List(left), ByHand::List(right)) => self.equate(&left, &right),
            (ByHand::Fun(left), ByHand::Fun(right)) => {
                self.equate(&left.0, &right.0) && self.equate(&left.1, &right.1)
            }
            _ => false,
        }
    }
}

impl Engine for OnEna {
    type Type = ByHand;

    fn fresh(&mut self) -> ByHand {
        ByHand::Var(self.0.new_key(TypeBinding(None)))
    }
    fn int(&mut self) -> ByHand {
        ByHand::Int
    }
    fn list(&mut self, item: ByHand) -> ByHand {
        ByHand::List(Rc::new(item))
    }
    fn fun(&mut self, from: ByHand, to: ByHand) -> ByHand {
        ByHand::Fun(Rc::new((from, to)))
    }
    fn unify(&mut self, left: &ByHand, right: &ByHand) -> bool {
        let snapshot = self.0.snapshot();
        let solved = self.equate(left, right);
        if solved {
            self.0.commit(snapshot)
        } else {
            self.0.rollback_to(snapshot)
        }
        solved
    }
}

pub fn run() {
    compare("table, inference / ena", || (), check::<Table<Type>>, check::<OnEna>);
}
