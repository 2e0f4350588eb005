//! The bounds that a family needs beyond those that are written on one member.

use syn::{TraitBoundModifier, TypeParamBound, WherePredicate, parse_quote};

use super::catalog::Declaration;
use crate::generics::Generics;
use crate::types::{self, show};

/// The plain trait bounds that other members have and `member` lacks.
///
/// In a valid program they hold anyway. In another, the compiler then objects once, to the declaration,
/// and not to each impl.
pub fn missing(member: &Declaration, members: &[&Declaration]) -> Vec<WherePredicate> {
    let own = Generics::new(&member.generics);
    let mut missing = Vec::new();
    let mut known: Vec<Vec<_>> =
        own.types().map(|param| own.direct_bounds(param).map(show).collect()).collect();
    let has_bounds = |other: &Declaration| {
        other.generics.where_clause.is_some()
            || other.generics.type_params().any(|param| !param.bounds.is_empty())
    };
    for other in
        members.iter().filter(|other| other.is_sure && other.home == member.home && has_bounds(other))
    {
        let theirs = Generics::new(&other.generics);
        for ((param, known), their_param) in own.types().zip(&mut known).zip(theirs.types()) {
            for bound in theirs.direct_bounds(their_param).filter(|bound| is_plain(bound)) {
                if !known.contains(&show(bound)) {
                    known.push(show(bound));
                    missing.push(parse_quote!(#param: #bound));
                }
            }
        }
    }
    missing
}

/// Whether it means the same on another member, whose parameters may have other names.
fn is_plain(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound)
        if matches!(bound.modifier, TraitBoundModifier::None)
            && bound.path.segments.iter().all(|segment| segment.arguments.is_none()))
}

/// The bounds `T: 'a` that the compiler infers for the members, but would not for their family.
pub fn outlives(family: &Generics, members: &[&Declaration]) -> Vec<WherePredicate> {
    let mut bounds = Vec::new();
    for member in members {
        let own = Generics::new(&member.generics);
        for (lifetime, referent) in member.holds.iter().flat_map(types::borrows) {
            let lifetime =
                own.lifetimes().zip(family.lifetimes()).find(|(own, _)| own.ident == lifetime.ident);
            let params = own.types().zip(family.types()).filter(|(own, _)| types::mentions(referent, own));
            bounds.extend(
                params
                    .filter_map(|(_, param)| lifetime.map(|(_, lifetime)| parse_quote!(#param: #lifetime)))
                    .collect::<Vec<WherePredicate>>(),
            );
        }
    }
    bounds
}
