//! What is known of a type at run time: its names, and its code as a value.

use alloc::vec::Vec;
use core::fmt;

/// The names in a type's declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeInfo {
    name: &'static str,
    params: &'static [&'static str],
    variants: &'static [VariantInfo],
    /// Empty unless the declaration gives some.
    discriminants: &'static [i128],
}

impl TypeInfo {
    /// Stands for a hand-written impl that gives no names.
    pub(crate) const UNNAMED: Self = Self::new("_", &[], &[]);

    /// Describes a type. A struct has one variant, under the struct's name.
    #[must_use]
    pub const fn new(
        name: &'static str,
        params: &'static [&'static str],
        variants: &'static [VariantInfo],
    ) -> Self {
        Self { name, params, variants, discriminants: &[] }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn with_discriminants(self, discriminants: &'static [i128]) -> Self {
        Self { discriminants, ..self }
    }

    /// What `#[derive(Ord)]` orders the constructor at `index` by. One that has none comes last.
    #[inline]
    pub(crate) fn rank(&self, index: usize) -> (usize, i128) {
        self.discriminants.get(index).map_or((index, 0), |&discriminant| (0, discriminant))
    }

    /// The type's name, without a path or arguments.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The names of the type parameters.
    #[must_use]
    pub const fn params(&self) -> &'static [&'static str] {
        self.params
    }

    /// The constructors, in declaration order. Empty for a hand-written impl that gives no names.
    #[must_use]
    pub const fn variants(&self) -> &'static [VariantInfo] {
        self.variants
    }

    /// The constructor at `index`, or one called `_` if the type gives no names.
    #[must_use]
    pub fn variant(&self, index: usize) -> VariantInfo {
        self.variants.get(index).copied().unwrap_or(VariantInfo::unit("_"))
    }
}

/// The names in one constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariantInfo {
    name: &'static str,
    arity: usize,
    fields: &'static [&'static str],
}

impl VariantInfo {
    /// A constructor without fields.
    #[must_use]
    pub const fn unit(name: &'static str) -> Self {
        Self::tuple(name, 0)
    }

    /// A constructor with `arity` unnamed fields.
    #[must_use]
    pub const fn tuple(name: &'static str, arity: usize) -> Self {
        Self { name, arity, fields: &[] }
    }

    /// A constructor with named fields.
    #[must_use]
    pub const fn named(name: &'static str, fields: &'static [&'static str]) -> Self {
        Self { name, arity: fields.len(), fields }
    }

    /// The constructor's name; empty for a tuple.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The number of fields.
    #[must_use]
    pub const fn arity(&self) -> usize {
        self.arity
    }

    /// The names of the fields; empty if they have none.
    #[must_use]
    pub const fn field_names(&self) -> &'static [&'static str] {
        self.fields
    }
}

/// A code as a value: the thesis' `Func`. It prints in the thesis' notation and counts from 1.
///
/// Sums and products are flat here, and pointers leave no trace.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Func {
    /// A choice of constructors.
    Sum(Vec<Func>),
    /// The fields of a constructor, or a tuple.
    Prod(Vec<Func>),
    /// Another type constructor, by name, applied to arguments.
    Comp(&'static str, Vec<Func>),
    /// A type parameter: the position of the member in its family, then that of the parameter.
    Par(usize, usize),
    /// A member of the family.
    Rec(usize),
    /// Any other type, as [`core::any::type_name`] spells it.
    Const(&'static str),
}

impl fmt::Display for Func {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = match self {
            Self::Par(member, param) => return write!(f, "Par {member} {param}"),
            Self::Rec(member) => return write!(f, "Rec {member}"),
            Self::Const(name) => return write!(f, "Const {name:?}"),
            Self::Sum(parts) => f.write_str("Sum [").map(|()| parts),
            Self::Prod(parts) => f.write_str("Prod [").map(|()| parts),
            Self::Comp(name, parts) => write!(f, "Comp {name:?} [").map(|()| parts),
        }?;
        for (position, part) in parts.iter().enumerate() {
            write!(f, "{}{part}", if position == 0 { "" } else { ", " })?;
        }
        f.write_str("]")
    }
}
