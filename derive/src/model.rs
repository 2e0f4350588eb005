//! A declaration as the expansions see it: options read, `Self` resolved, fields classified.

use std::cell::OnceCell;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Data, DeriveInput, Expr, Fields, LitStr, Member, Meta, Path, Token, Type, Visibility};

use crate::classify::{self, Assumptions, Classifier};
use crate::code::{Code, Role};
use crate::errors::Errors;
use crate::generics::Generics;
use crate::options::{Options, Place};
use crate::questions::Questions;
use crate::scope::Scope;
use crate::types::{self, Substitution};
use crate::{module, refusal};

pub struct Datatype {
    pub scope: Scope,
    pub vis: Visibility,
    pub is_enum: bool,
    pub non_exhaustive: bool,
    pub has_drop: bool,
    pub converts: bool,
    pub layer: Option<Ident>,
    /// The traits that the layer is to have, as written.
    pub layer_derive: Vec<Path>,
    /// A struct has one variant, under its own name.
    pub variants: Vec<Variant>,
    /// The integer type of the discriminants.
    pub discriminant_type: Ident,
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
    pub discriminant: Option<Expr>,
    /// The fields with their bindings, in braces. A dozen arms repeat them.
    pub bound: OnceCell<TokenStream>,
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
    /// The code as a type.
    pub spelt: TokenStream,
    pub assumed: Assumptions,
    pub unseen: Vec<Unseen>,
    /// The field as messages name it.
    pub label: String,
}

/// A type that a macro declares and that may hold children, and how a field spells it. `module` finds it.
pub struct Unseen {
    pub name: String,
    pub ty: Type,
}

impl Parse for Unseen {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let name = input.parse::<LitStr>()?.value();
        input.parse::<Token![,]>()?;
        Ok(Self { name, ty: input.parse()? })
    }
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
            namesakes: marks(&input.attrs, "polytypic_namesake").collect(),
            questions: Questions::new(&options.krate(), &input.ident),
            stamp,
        };
        scope.generics.predicates.extend(marks::<syn::WherePredicate>(&input.attrs, "polytypic_bound"));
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

        let layer = options.flag("no_layer").is_none().then(|| layer_name(input, options, errors));
        Self {
            scope,
            vis: input.vis.clone(),
            is_enum: !matches!(input.data, Data::Struct(_)),
            non_exhaustive: is_non_exhaustive(&input.attrs),
            has_drop: options.flag("has_drop").is_some(),
            converts: options.flag("convert").is_some(),
            layer,
            layer_derive: options.layer_derive.clone(),
            variants,
            discriminant_type: discriminant_type(&input.attrs),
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
            discriminant: variant.discriminant.clone().map(|(_, value)| value),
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
        Variant {
            name: name.clone(),
            style,
            non_exhaustive: false,
            var: None,
            discriminant: None,
            fields: fields.collect(),
            bound: OnceCell::new(),
        }
    }

    fn field(&mut self, field: &syn::Field, member: Member, owner: &str) -> Field {
        self.keep_allows(&field.attrs);
        let options = Options::read(&field.attrs, Place::Field, self.errors);
        let label = match &member {
            Member::Named(name) => format!("field `{}` of `{owner}`", name.unraw()),
            Member::Unnamed(position) => format!("field {} of `{owner}`", position.index),
        };
        let mut ty = self.resolve_self.apply(options.stands_for.as_ref().unwrap_or(&field.ty));
        if self.is_deprecated || options.stands_for.is_some() {
            Restamp(self.scope.stamp).visit_type_mut(&mut ty);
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
        let unseen = marks(&field.attrs, "polytypic_unseen").collect();
        let spelt = code.spell_field(&ty, &self.scope.krate, &self.scope.questions);
        Field { member, vis: field.vis.clone(), ty, code, spelt, assumed, unseen, label }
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

/// Lets a type name what is deprecated, as a deprecated type's own field or an alias's target may.
struct Restamp(Span);

impl VisitMut for Restamp {
    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        types::restamp_path(path, self.0);
    }
}

/// The name of the layer, or a stand-in if that is in use.
fn layer_name(input: &DeriveInput, options: &Options, errors: &mut Errors) -> Ident {
    let (name, stand_in) = (&input.ident, format_ident!("__{}Layer", input.ident));
    if is_faulty(&input.attrs, "layer") {
        return stand_in;
    }
    let layer = options.layer_of(name);
    if module::is_in_use_beside(input, &layer) {
        errors.at(&layer, refusal::layer_in_use(name, &layer));
        return stand_in;
    }
    layer
}

/// Whether `module` has reported an error about this part, which therefore needs a stand-in.
fn is_faulty(attrs: &[Attribute], part: &str) -> bool {
    marks::<Ident>(attrs, "polytypic_faulty").any(|marked| marked == part)
}

/// What `module` has written in the attributes called `name`.
fn marks<T: Parse>(attrs: &[Attribute], name: &str) -> impl Iterator<Item = T> {
    attrs.iter().filter(move |attr| attr.path().is_ident(name)).flat_map(Attribute::parse_args)
}

fn is_non_exhaustive(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive"))
}

fn discriminant_type(attrs: &[Attribute]) -> Ident {
    let lists =
        attrs.iter().filter(|attr| attr.path().is_ident("repr")).flat_map(|attr| attr.meta.require_list());
    let mut words =
        lists.flat_map(|list| list.tokens.clone()).flat_map(|token| syn::parse2::<Ident>(token.into()));
    words.find(|word| word.to_string().starts_with(['i', 'u'])).unwrap_or_else(|| format_ident!("isize"))
}
