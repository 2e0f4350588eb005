//! A declaration as the expansions see it: options read, `Self` resolved, fields classified.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Data, DeriveInput, Fields, Member, Meta, Type, Visibility};

use crate::classify::{self, Assumptions, Classifier};
use crate::code::{Code, Role};
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::{Options, Place};
use crate::scope::Scope;
use crate::types::Substitution;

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
    pub fn new(input: &DeriveInput, options: &Options, members: Vec<String>, errors: &mut Errors) -> Self {
        let mut scope = Scope {
            krate: options.krate(),
            name: input.ident.clone(),
            generics: Generics::new(&input.generics),
            declared: options.family.clone(),
            members,
        };
        let mut resolve_self = Substitution::of_self(scope.this());
        scope.generics.predicates.iter_mut().for_each(|bound| resolve_self.visit_where_predicate_mut(bound));

        let mut reader = Reader { scope: &scope, resolve_self, errors, allows: TokenStream::new() };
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
        let ty = self.resolve_self.apply(options.stands_for.as_ref().unwrap_or(&field.ty));
        let constant = |ignored| (classify::unentered(self.scope, &ty, ignored), Assumptions::default());
        let (code, assumed) = if options.flag("ignore").is_some() {
            constant(true)
        } else if options.flag("constant").is_some() || options.faulty {
            constant(false)
        } else {
            Classifier::classify(self.scope, &ty).unwrap_or_else(|refusal| {
                self.errors.at(&refusal.place, refusal.message(&label));
                self.errors.forbids_stub |= refusal.grows;
                constant(false)
            })
        };
        Field { member, vis: field.vis.clone(), ty, code, assumed, label }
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

fn is_non_exhaustive(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive"))
}
