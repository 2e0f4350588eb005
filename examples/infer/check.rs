//! The typing rules. Unification, the occurs check, levels, escapes and instantiation are the table's.

use std::collections::HashMap;
use std::ops::Range;

use polytypic::{Handle, Scheme, Table, UnifyErrorKind, deep};

use crate::ast::{Annotation, Error, Expr, Kind};
use crate::generalise::generalise;
use crate::parse;
use crate::print::Printer;
use crate::rules::{Fact, Fields, Refusal, Rules, Types, extend};
use crate::types::{BUILTINS, Row, RowF, Type, TypeF};

type Inferred = Result<Handle<Type>, Error>;

pub fn type_of(expr: &Expr<'_>) -> Result<String, Error> {
    // Only cells need the value restriction, so a program is checked without it until it can make one.
    let mut checker = Checker::new(false);
    let mut ty = checker.infer(expr);
    if checker.must_restart {
        checker = Checker::new(true);
        ty = checker.infer(expr);
    }
    let (ty, mut types) = (ty?, checker.types);
    let int = types.build(TypeF::Int);
    for variable in types.unbound() {
        if types.data(variable) == Some(&Fact::Number) {
            assert!(types.equate(variable, int.erase()).is_ok(), "`int` is a number");
        }
    }
    Ok(Printer::new(&types).show(ty))
}

struct Checker<'p> {
    types: Types,
    /// For each name, the innermost is last.
    values: HashMap<&'p str, Vec<Scheme<Type>>>,
    type_names: HashMap<String, Vec<Handle<Type>>>,
    restricts_values: bool,
    must_restart: bool,
}

impl<'p> Checker<'p> {
    fn new(restricts_values: bool) -> Self {
        let mut types = Table::new().with_theory(Rules::default());
        let values = BUILTINS
            .into_iter()
            .map(|(name, signature)| (name, vec![builtin(&mut types, signature)]))
            .collect();
        Self { types, values, type_names: HashMap::new(), restricts_values, must_restart: false }
    }

    fn infer(&mut self, expr: &Expr<'p>) -> Inferred {
        deep::guard(|| match &*expr.kind {
            Kind::Int => {
                let number = self.types.fresh();
                self.types.set_data(number, Fact::Number);
                Ok(number)
            }
            Kind::Float => Ok(self.types.build(TypeF::Float)),
            Kind::Name(name) => {
                let defined = self.values.get(name).map_or(&[][..], Vec::as_slice);
                if *name == "ref" && defined.len() == 1 && !self.restricts_values {
                    self.must_restart = true;
                    return Err((expr.span.clone(), "`ref` needs the value restriction".to_owned()));
                }
                let scheme =
                    defined.last().ok_or_else(|| (expr.span.clone(), format!("`{name}` is not defined")))?;
                Ok(self.types.instantiate(scheme))
            }
            Kind::Pair(left, right) => {
                let pair = TypeF::Pair(self.infer(left)?, self.infer(right)?);
                Ok(self.types.build(pair))
            }
            Kind::Fun(parameter, annotation, body) => {
                let from = match annotation {
                    Some(annotation) => self.annotated(annotation)?,
                    None => self.types.fresh(),
                };
                let to = self.assuming(parameter, Scheme::monomorphic(from), body)?;
                Ok(self.types.build(TypeF::Fun(from, to)))
            }
            Kind::Abstract(name, body) => self.for_any_type(name, body),
            Kind::Annotated(inner, annotation) => {
                self.annotated(annotation).and_then(|ty| self.check(inner, ty))
            }
            Kind::Apply(function, argument) => {
                let (from, to) = (self.types.fresh(), self.types.fresh());
                let arrow = self.types.build(TypeF::Fun(from, to));
                self.check(function, arrow)?;
                self.check(argument, from).map(|_| to)
            }
            Kind::If(condition, then, otherwise) => {
                let bool = self.types.build(TypeF::Bool);
                self.check(condition, bool)?;
                self.infer(then).and_then(|ty| self.check(otherwise, ty))
            }
            Kind::Let { name, is_recursive, value, body } => {
                self.types.enter_level();
                let ty = if *is_recursive { self.recursive(name, value) } else { self.infer(value) }?;
                self.types.leave_level();
                let scheme = generalise(&mut self.types, ty, self.restricts_values && !value.is_value);
                self.assuming(name, scheme, body)
            }
            Kind::Record(fields, base) => self.record(fields, base.as_ref()),
            Kind::Select(record, label) => {
                let (field, rest) = (self.types.fresh(), self.row_without([*label]));
                let wanted = self.record_type([(label.to_string(), field)].into(), rest);
                self.check(record, wanted).map(|_| field)
            }
        })
    }

    fn assuming(&mut self, name: &'p str, scheme: Scheme<Type>, body: &Expr<'p>) -> Inferred {
        self.values.entry(name).or_default().push(scheme);
        let ty = self.infer(body);
        self.values.entry(name).or_default().pop();
        ty
    }

    fn recursive(&mut self, name: &'p str, value: &Expr<'p>) -> Inferred {
        let assumed = self.types.fresh();
        let found = self.assuming(name, Scheme::monomorphic(assumed), value)?;
        self.require(&value.span, assumed, found)
    }

    /// `name` is rigid inside `body`, and any type outside.
    fn for_any_type(&mut self, name: &'p str, body: &Expr<'p>) -> Inferred {
        self.types.enter_level();
        let rigid = self.types.fresh_rigid();
        let meanings = self.type_names.entry(name.to_owned()).or_default();
        meanings.push(rigid);
        let shown = if meanings.len() == 1 { name.to_owned() } else { format!("{name}/{}", meanings.len()) };
        self.types.theory_mut().names.insert(rigid.erase(), shown);
        let ty = self.infer(body)?;
        self.type_names.get_mut(name).and_then(Vec::pop);
        self.types.leave_level();
        let scheme = self.types.generalise(ty);
        Ok(self.types.instantiate(&scheme))
    }

    fn annotated(&mut self, Annotation { ty, span }: &Annotation) -> Inferred {
        self.types.try_import_with::<Type, _>(ty, |types, name| {
            if name.starts_with('\'') && !self.type_names.contains_key(name) {
                // As in OCaml, it is one type throughout the program.
                let variable = types.fresh();
                types.restrict_to(variable, 0);
                self.type_names.insert(name.clone(), vec![variable]);
            }
            let meant = self.type_names.get(name.as_str()).and_then(|meanings| meanings.last());
            meant.copied().ok_or_else(|| (span.clone(), format!("the type `{name}` is not defined")))
        })
    }

    fn record(&mut self, fields: &[(&'p str, Expr<'p>)], base: Option<&Expr<'p>>) -> Inferred {
        let typed = fields.iter().map(|(label, field)| Ok((label.to_string(), self.infer(field)?)));
        let typed = typed.collect::<Result<Fields, Error>>()?;
        let Some(base) = base else {
            let empty = self.types.build_of::<Row>(RowF::Empty);
            return Ok(self.record_type(typed, empty));
        };
        let rest = self.row_without(fields.iter().map(|&(label, _)| label));
        let wanted = self.record_type(Fields::new(), rest);
        self.check(base, wanted)?;
        Ok(self.record_type(typed, rest))
    }

    fn row_without(&mut self, labels: impl IntoIterator<Item = &'p str>) -> Handle<Row> {
        let row = self.types.fresh_of();
        self.types.set_data(row, Fact::Lacks(labels.into_iter().map(str::to_owned).collect()));
        row
    }

    fn record_type(&mut self, fields: Fields, end: Handle<Row>) -> Handle<Type> {
        let row = extend(&mut self.types, fields, end);
        self.types.build(TypeF::Record(row))
    }

    fn check(&mut self, expr: &Expr<'p>, expected: Handle<Type>) -> Inferred {
        let found = self.infer(expr)?;
        self.require(&expr.span, expected, found)
    }

    fn require(&mut self, span: &Range<usize>, expected: Handle<Type>, found: Handle<Type>) -> Inferred {
        let Err(conflict) = self.types.equate(expected, found) else { return Ok(expected) };
        let (types, mut printer) = (&self.types, Printer::new(&self.types));
        let message = format!("expected {}, found {}", printer.show(expected), printer.show(found));
        let inner = types.cast::<Type>(conflict.sides.0).zip(types.cast::<Type>(conflict.sides.1));
        let inner =
            inner.filter(|&(left, right)| !(types.equal(left, expected) && types.equal(right, found)));
        let detail = match (conflict.kind, conflict.refusal, inner) {
            (UnifyErrorKind::Occurs, ..) => ", and a type cannot contain itself".to_owned(),
            (UnifyErrorKind::Escape(escaping), ..) => {
                let name =
                    &types.theory().names[&types.variable(escaping).expect("it is older than the call")];
                format!(", and the type {name} would escape its scope")
            }
            (_, Some(Refusal::Missing(label)), _) => format!(": only one has the field `{label}`"),
            (_, Some(Refusal::Present(label)), _) => format!(": the field `{label}` must be absent"),
            (.., Some((left, right))) => format!(": {} is not {}", printer.show(left), printer.show(right)),
            (.., None) => String::new(),
        };
        Err((span.clone(), message + &detail))
    }
}

fn builtin(types: &mut Types, signature: &str) -> Scheme<Type> {
    types.enter_level();
    let ty =
        types.import_fresh::<Type>(&parse::signature(signature).expect("the signatures are well formed"));
    if signature.starts_with("'n") {
        types.set_data(types.free_variables::<Type>(ty)[0], Fact::Number);
    }
    types.leave_level();
    types.generalise(ty)
}
