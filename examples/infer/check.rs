//! The typing rules. Unification, the occurs check, levels and instantiation are the table's.

use polytypic::{Handle, Scheme, Table, UnifyErrorKind};

use crate::parse::{Error, Expr, Kind};
use crate::types::{Printer, Type, TypeF, builtins};

pub fn type_of(expr: &Expr<'_>) -> Result<String, Error> {
    let mut checker = Checker { table: Table::new(), scope: Vec::new() };
    for (name, signature) in builtins() {
        checker.define(name, |checker| Ok(checker.table.import_fresh(&signature)))?;
    }
    let ty = checker.infer(expr)?;
    Ok(Printer::default().show(checker.table.shared(ty)))
}

struct Checker<'p> {
    table: Table<Type>,
    /// The innermost name is last.
    scope: Vec<(&'p str, Scheme<Type>)>,
}

type Inferred = Result<Handle<Type>, Error>;

impl<'p> Checker<'p> {
    fn infer(&mut self, expr: &Expr<'p>) -> Inferred {
        let layer = match &*expr.kind {
            Kind::Int => TypeF::Int,
            Kind::Pair(left, right) => TypeF::Pair(self.infer(left)?, self.infer(right)?),
            Kind::Fun(parameter, body) => {
                let from = self.table.fresh();
                TypeF::Fun(from, self.assuming(parameter, from, body)?)
            }
            Kind::Name(name) => {
                let found = self.scope.iter().rfind(|(defined, _)| defined == name);
                let (_, scheme) =
                    found.ok_or_else(|| (expr.span.clone(), format!("`{name}` is not defined")))?;
                return Ok(self.table.instantiate(scheme));
            }
            Kind::Apply(function, argument) => {
                let (from, to) = (self.table.fresh(), self.table.fresh());
                let arrow = self.table.build(TypeF::Fun(from, to));
                self.check(function, arrow)?;
                return self.check(argument, from).map(|_| to);
            }
            Kind::If(condition, then, otherwise) => {
                let bool = self.table.build(TypeF::Bool);
                self.check(condition, bool)?;
                let ty = self.infer(then)?;
                return self.check(otherwise, ty);
            }
            Kind::Let { name, is_recursive, value, body } => {
                self.define(name, |checker| {
                    if *is_recursive { checker.recursive(name, value) } else { checker.infer(value) }
                })?;
                let ty = self.infer(body);
                self.scope.pop();
                return ty;
            }
        };
        Ok(self.table.build(layer))
    }

    /// Brings `name` into scope, with the generalisation of the type that `infer` gives.
    fn define(&mut self, name: &'p str, infer: impl FnOnce(&mut Self) -> Inferred) -> Result<(), Error> {
        self.table.enter_level();
        let ty = infer(self);
        self.table.leave_level();
        self.scope.push((name, self.table.generalise(ty?)));
        Ok(())
    }

    fn recursive(&mut self, name: &'p str, value: &Expr<'p>) -> Inferred {
        let assumed = self.table.fresh();
        let found = self.assuming(name, assumed, value)?;
        self.require(value, assumed, found)
    }

    fn assuming(&mut self, name: &'p str, ty: Handle<Type>, body: &Expr<'p>) -> Inferred {
        self.scope.push((name, Scheme::monomorphic(ty)));
        let ty = self.infer(body);
        self.scope.pop();
        ty
    }

    fn check(&mut self, expr: &Expr<'p>, expected: Handle<Type>) -> Inferred {
        let found = self.infer(expr)?;
        self.require(expr, expected, found)
    }

    fn require(&mut self, expr: &Expr<'p>, expected: Handle<Type>, found: Handle<Type>) -> Inferred {
        let Err(error) = self.table.unify(expected, found) else { return Ok(expected) };
        let mut printer = Printer::default();
        let [expected, found] = [expected, found].map(|ty| printer.show(self.table.shared(ty)));
        let detail = match error.sides() {
            _ if error.kind() == UnifyErrorKind::Occurs => ", and a type cannot contain itself".to_owned(),
            Some((left, right)) if !error.path().is_empty() => {
                format!(": {} is not {}", printer.show(left), printer.show(right))
            }
            _ => String::new(),
        };
        Err((expr.span.clone(), format!("expected {expected}, found {found}{detail}")))
    }
}
