//! A declaration as the expansions see it: options read, `Self` resolved, fields classified.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Data, DeriveInput, Fields, Member, Meta, Path, Type, Visibility};

use crate::classify::{self, Assumptions, Classifier};
use crate::code::{Code, Role};
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::{Options, Place};
use crate::questions::Questions;
use crate::scope::Scope;
use crate::types::{self, Substitution};

pub struct Datatype {
    pub scope: Scope,
    pub vis: Visibility,
    pub is_enum: bool,
    pub non_exhaustive: bool,
    pub has_drop: bool,
    pub layer: Option<Ident>,
    /// A struct has one variant, under its own name.
    pub variants: Vec<Variant>,
    /// The user's `allow` attributes, which must cover our copies of their types as well.
    pub allows: TokenStream,
}

pub struct Variant {
    pub name: Ident,
    pub style: Style,
    pub non_exhaustive: bool,
    /// The `var` option, if it is given.
    pub var: Option<Ident>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Unit,
    Tuple,
    Named,
}

pub struct Field {
    pub member: Member,
    pub vis: Visibility,
    pub ty: Type,
    pub code: Code,
    pub assumed: Assumptions,
    /// The types in it that a macro declares, and that may hold children. `module` names them.
    pub unseen: Vec<Path>,
    /// The field as messages name it.
    pub label: String,
}

impl Field {
    pub fn is_ignored(&self) -> bool {
        matches!(self.code, Code::IgnoredPar(_) | Code::Const(_, Role::Ignored | Role::FixedIgnored))
    }
}

impl Datatype {
    /// Reads a declaration. A faulty part is reported and replaced, so that the rest still expands.
    pub fn new(
        input: &DeriveInput,
        options: &Options,
        members: Vec<String>,
        stamp: Span,
        errors: &mut Errors,
    ) -> Self {
        let mut scope = Scope {
            krate: options.krate(),
            name: input.ident.clone(),
            generics: Generics::new(&input.generics),
            declared: options.family.clone(),
            members,
            questions: Questions::new(&options.krate(), &input.ident),
            stamp,
        };
        let mut resolve_self = Substitution::of_self(scope.this());
        scope.generics.predicates.iter_mut().for_each(|bound| resolve_self.visit_where_predicate_mut(bound));

        let mut reader = Reader {
            scope: &scope,
            resolve_self,
            errors,
            allows: TokenStream::new(),
            is_stub: is_faulty(&input.attrs, "fields"),
            is_deprecated: input.attrs.iter().any(|attr| attr.path().is_ident("deprecated")),
        };
        reader.keep_allows(&input.attrs);
        let variants: Vec<_> = match &input.data {
            Data::Enum(data) => data.variants.iter().map(|variant| reader.variant(variant)).collect(),
            Data::Struct(data) => vec![reader.constructor(&input.ident, None, &data.fields)],
            Data::Union(_) => Vec::new(),
        };
        let allows = reader.allows;
        let fields = variants.iter().flat_map(|variant| &variant.fields);
        scope.generics.predicates.extend(fields.flat_map(|field| field.assumed.bounds.clone()));

        let layer = options.layer.clone().unwrap_or_else(|| format_ident!("{}F", input.ident));
        let layer =
            if is_faulty(&input.attrs, "layer") { format_ident!("__{}Layer", input.ident) } else { layer };
        Self {
            scope,
            vis: input.vis.clone(),
            is_enum: !matches!(input.data, Data::Struct(_)),
            non_exhaustive: is_non_exhaustive(&input.attrs),
            has_drop: options.flag("has_drop").is_some(),
            layer: options.flag("no_layer").is_none().then_some(layer),
            variants,
            allows,
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

struct Reader<'a> {
    scope: &'a Scope,
    resolve_self: Substitution,
    errors: &'a mut Errors,
    allows: TokenStream,
    is_stub: bool,
    is_deprecated: bool,
}

impl Reader<'_> {
    fn variant(&mut self, variant: &syn::Variant) -> Variant {
        self.keep_allows(&variant.attrs);
        let options = Options::read(&variant.attrs, Place::Variant, self.errors);
        Variant {
            non_exhaustive: is_non_exhaustive(&variant.attrs),
            var: options.flag("var").cloned(),
            ..self.constructor(&variant.ident, Some(&self.scope.name), &variant.fields)
        }
    }

    fn constructor(&mut self, name: &Ident, parent: Option<&Ident>, fields: &Fields) -> Variant {
        let owner = parent.map_or_else(|| name.to_string(), |parent| format!("{parent}::{name}"));
        let style = match fields {
            Fields::Unit => Style::Unit,
            Fields::Unnamed(_) => Style::Tuple,
            Fields::Named(_) => Style::Named,
        };
        let fields =
            fields.iter().zip(fields.members()).map(|(field, member)| self.field(field, member, &owner));
        Variant { name: name.clone(), style, non_exhaustive: false, var: None, fields: fields.collect() }
    }

    fn field(&mut self, field: &syn::Field, member: Member, owner: &str) -> Field {
        self.keep_allows(&field.attrs);
        let options = Options::read(&field.attrs, Place::Field, self.errors);
        let label = match &member {
            Member::Named(name) => format!("field `{}` of `{owner}`", name.unraw()),
            Member::Unnamed(position) => format!("field {} of `{owner}`", position.index),
        };
        let mut ty = self.resolve_self.apply(options.stands_for.as_ref().unwrap_or(&field.ty));
        if self.is_deprecated {
            RestampOwnName(self.scope).visit_type_mut(&mut ty);
        }
        let constant = |ignored| (classify::unentered(self.scope, &ty, ignored), Assumptions::default());
        let (code, assumed) = if options.flag("ignore").is_some() {
            constant(true)
        } else if options.flag("constant").is_some() || options.faulty || self.is_stub {
            constant(false)
        } else {
            Classifier::classify(self.scope, &label, &ty).unwrap_or_else(|refusal| {
                self.errors.at(&refusal.place, refusal.message(&label));
                self.errors.forbids_stub |= refusal.grows;
                constant(false)
            })
        };
        let unseen = field.attrs.iter().filter(|attr| attr.path().is_ident("polytypic_unseen"));
        let unseen = unseen.filter_map(|attr| attr.parse_args().ok()).collect();
        Field { member, vis: field.vis.clone(), ty, code, assumed, unseen, label }
    }

    fn keep_allows(&mut self, attrs: &[Attribute]) {
        for attr in attrs {
            if let Meta::List(list) = &attr.meta
                && (list.path.is_ident("allow") || list.path.is_ident("expect"))
            {
                let lints = &list.tokens;
                self.allows.extend(quote!(#[allow(#lints)]));
            }
        }
    }
}

/// A deprecated type may name itself in its fields, but our copies of them are outside it.
struct RestampOwnName<'a>(&'a Scope);

impl VisitMut for RestampOwnName<'_> {
    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        if types::is_local(path) && path.segments.last().is_some_and(|last| last.ident == self.0.name) {
            types::restamp_path(path, self.0.stamp);
        }
    }
}

/// Whether `module` has reported an error about this part, which therefore needs a stand-in.
fn is_faulty(attrs: &[Attribute], part: &str) -> bool {
    let marks = attrs.iter().filter(|attr| attr.path().is_ident("polytypic_faulty"));
    marks.flat_map(Attribute::parse_args::<Ident>).any(|marked| marked == part)
}

fn is_non_exhaustive(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive"))
}
