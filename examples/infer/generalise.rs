//! Which variables of a `let` become polymorphic.

use std::collections::HashSet;

use polytypic::{Handle, Scheme};

use crate::rules::{Fact, Types, flatten};
use crate::types::{Type, TypeF};

/// More numbers than this in one type stay monomorphic for good, or each `let` around would visit them again.
const MANY: usize = 32;

/// The scheme of a `let` whose level was just left. Two kinds of variables stay monomorphic:
///
/// - If the value `may_allocate`, those through which something could get into a cell. That is OCaml's
///   relaxed value restriction.
/// - Numbers that no argument decides. Each `let y = (x, x)` would otherwise double the variables.
pub fn generalise(types: &mut Types, ty: Handle<Type>, may_allocate: bool) -> Scheme<Type> {
    let (mut parameters, mut result) = (Vec::new(), ty);
    while let Some(TypeF::Fun(from, to)) = types.inspect(result).filter(|_| is_local(types, result)) {
        parameters.push(from);
        result = to;
    }
    let decided: HashSet<_> =
        local_parts(types, parameters).into_iter().map(|part| types.find(part)).collect();
    let mut numbers = Vec::new();
    for part in local_parts(types, vec![ty]) {
        match types.inspect(part) {
            Some(TypeF::Fun(input, _) | TypeF::Ref(input)) if may_allocate => _ = types.restrict(input),
            None if types.data(part) == Some(&Fact::Number) && !decided.contains(&types.find(part)) => {
                numbers.push(part)
            }
            _ => {}
        }
    }
    let level = if numbers.len() > MANY { 0 } else { types.level() };
    for number in numbers {
        types.restrict_to(number, level);
    }
    types.generalise(ty)
}

/// Whether it may hold a variable that only the `let` can see.
fn is_local(types: &Types, ty: Handle<Type>) -> bool {
    types.level_of(ty) > types.level()
}

/// The local types in those `pending`, each once.
fn local_parts(types: &Types, mut pending: Vec<Handle<Type>>) -> Vec<Handle<Type>> {
    let (mut met, mut parts) = (HashSet::new(), Vec::new());
    while let Some(ty) = pending.pop() {
        if is_local(types, ty) && met.insert(types.shared(ty).node()) {
            parts.push(ty);
            match types.inspect(ty) {
                Some(TypeF::List(item) | TypeF::Ref(item)) => pending.push(item),
                Some(TypeF::Pair(left, right) | TypeF::Fun(left, right)) => pending.extend([left, right]),
                Some(TypeF::Record(row)) => pending.extend(flatten(types, row).0.into_values()),
                Some(TypeF::Var(_) | TypeF::Int | TypeF::Float | TypeF::Bool) | None => {}
            }
        }
    }
    parts
}
