//! The interpreter. It chooses which children to evaluate, so it recurses itself, under a guard.

use std::fmt;
use std::rc::Rc;

use polytypic::deep;

use crate::ast::surface::{Expr, Kind};
use crate::ast::{Fault, Name, Op, Type};

#[derive(Clone)]
pub enum Value<'a> {
    Int(i64),
    Bool(bool),
    Closure(&'a Name, &'a Expr<Type>, Env<'a>),
}

#[derive(Clone, Default)]
pub struct Env<'a>(Option<Rc<(&'a Name, Value<'a>, Env<'a>)>>);

impl<'a> Env<'a> {
    fn with(&self, name: &'a Name, value: Value<'a>) -> Self {
        Self(Some(Rc::new((name, value, self.clone()))))
    }

    fn get(&self, name: &Name) -> Option<Value<'a>> {
        let mut entries = std::iter::successors(self.0.as_deref(), |(.., outer)| outer.0.as_deref());
        entries.find(|(bound, ..)| *bound == name).map(|(_, value, _)| value.clone())
    }
}

impl Drop for Env<'_> {
    fn drop(&mut self) {
        deep::guard(|| self.0 = None);
    }
}

pub fn eval<'a>(expr: &'a Expr<Type>, env: &Env<'a>) -> Result<Value<'a>, Fault> {
    let fault = |message: &str| Fault(message.to_owned(), expr.span.clone());
    let holds = |test| Ok(matches!(eval(test, env)?, Value::Bool(true)));
    deep::guard(|| match &expr.kind {
        Kind::Num(n) => Ok(Value::Int(*n)),
        Kind::Bool(truth) => Ok(Value::Bool(*truth)),
        Kind::Var(name) => env.get(name).ok_or_else(|| fault("this name is not bound")),
        Kind::Binary(op, left, right) => match (eval(left, env)?, eval(right, env)?) {
            (Value::Int(left), Value::Int(right)) => apply(*op, left, right).map_err(fault),
            _ => Err(fault("this needs two integers")),
        },
        Kind::If { test, then, otherwise } => eval(if holds(test)? { then } else { otherwise }, env),
        Kind::Fun { name, body, .. } => Ok(Value::Closure(name, body, env.clone())),
        Kind::Call(function, argument) => match eval(function, env)? {
            Value::Closure(name, body, captured) => eval(body, &captured.with(name, eval(argument, env)?)),
            _ => Err(fault("this needs a function")),
        },
        Kind::Let { name, value, body } => eval(body, &env.with(name, eval(value, env)?)),
        Kind::And(left, right) => Ok(Value::Bool(holds(left)? && holds(right)?)),
        Kind::Not(test) => Ok(Value::Bool(!holds(test)?)),
    })
}

fn apply<'a>(op: Op, left: i64, right: i64) -> Result<Value<'a>, &'static str> {
    let result = match op {
        Op::Less => return Ok(Value::Bool(left < right)),
        Op::Divide if right == 0 => return Err("this divides by zero"),
        Op::Divide => left.checked_div(right),
        Op::Add => left.checked_add(right),
        Op::Subtract => left.checked_sub(right),
        Op::Multiply => left.checked_mul(right),
    };
    result.map(Value::Int).ok_or("this overflows")
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::Closure(..) => f.write_str("a function"),
        }
    }
}
