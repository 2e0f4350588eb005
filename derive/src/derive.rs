//! `#[derive(Repr)]`: finds out who the members are, then reads and expands the declaration.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Data, DeriveInput, LitInt, LitStr, Token, Type, parse_quote};

use crate::errors::Errors;
use crate::expand;
use crate::generics::Generics;
use crate::model::Datatype;
use crate::options::{Options, Place};
use crate::types::{self, show};

/// A declaration that has been through its family's macro.
pub struct Relayed {
    /// The context of the derive, which a token has carried along.
    stamp: Span,
    members: Vec<String>,
    /// How many generic parameters the family has.
    arity: usize,
    item: DeriveInput,
}

impl Parse for Relayed {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let members = input.parse::<LitStr>()?.value().split(' ').map(String::from).collect();
        let arity = input.parse::<LitInt>()?.base10_parse()?;
        Ok(Self { members, arity, stamp: input.parse::<Token![@]>()?.span, item: input.parse()? })
    }
}

pub fn start(item: &DeriveInput) -> TokenStream {
    if crate::module::is_derived(&item.attrs) {
        return TokenStream::new();
    }
    let mut errors = Errors::default();
    let options = Options::read(&item.attrs, Place::Type, &mut errors);
    match &options.family {
        // The options are read, and their errors reported, when the item comes back.
        Some(family) => {
            let relay = types::without_arguments(family);
            quote!(#relay! { @ #item })
        }
        None => alone(item, options, Span::call_site(), errors),
    }
}

pub fn resume(Relayed { stamp, members, arity, item }: Relayed) -> TokenStream {
    let mut errors = Errors::default();
    let mut options = Options::read(&item.attrs, Place::Type, &mut errors);
    let Some(written) = options.family.take() else { return alone(&item, options, stamp, errors) };
    let (name, family) = (&item.ident, types::without_arguments(&written));
    let generics = Generics::new(&item.generics);
    let label = types::last_name(&family);
    if !members.contains(&name.unraw().to_string()) {
        let this = show(generics.apply(name));
        errors.at(
            &written,
            format!("`{name}` is not a member of `{label}`; add `{this}` to the list in its `family!`"),
        );
        return alone(&item, options, stamp, errors);
    }
    if arity != generics.params.len() {
        let message = format!(
            "every member takes exactly its family's generic parameters, but `{label}` has {arity} and `{name}` \
             has {}; give them the same ones, in the same order",
            generics.params.len()
        );
        errors.at(name, message);
        return alone(&item, options, stamp, errors);
    }
    let family = generics.apply(&family);
    if !types::arguments(&written).is_empty() && show(&written) != show(&family) {
        errors.at(
            &written,
            format!("a member passes on its own parameters; write `family = {}`", show(&family)),
        );
    }
    options.family = Some(parse_quote!(#family));
    finish(&item, &options, members, stamp, errors)
}

/// Derives for a type that is its own family.
fn alone(item: &DeriveInput, options: Options, stamp: Span, errors: Errors) -> TokenStream {
    finish(item, &options, vec![item.ident.unraw().to_string()], stamp, errors)
}

fn finish(
    item: &DeriveInput,
    options: &Options,
    members: Vec<String>,
    stamp: Span,
    mut errors: Errors,
) -> TokenStream {
    if let Data::Union(data) = &item.data {
        let message =
            "a union cannot be represented, as nothing says which of its fields is in use; use an enum";
        errors.at(data.union_token, message);
    }
    let packed = item.attrs.iter().find(|attr| attr.path().is_ident("repr") && show(attr).contains("packed"));
    if let Some(attr) = packed {
        errors.at(
            attr,
            "the fields of a packed struct cannot be borrowed; remove `packed`, or do not derive `Repr`",
        );
    }
    if let Some(ty) = unsized_tail(item) {
        errors.at(
            ty,
            format!("a layer holds its fields by value, so each needs a size; write `Box<{}>`", show(ty)),
        );
        return errors.into_tokens();
    }
    let datatype = Datatype::new(item, options, members, stamp, &mut errors);
    let is_sound = packed.is_none() && !matches!(item.data, Data::Union(_));
    let expansion = expand::datatype(&datatype, is_sound, &mut errors);
    let expansion = (!errors.forbids_stub).then_some(expansion);
    let errors = errors.into_tokens();
    quote!(#errors #expansion)
}

/// The last field of a struct, if it is a slice, `str`, a trait object or a `?Sized` parameter.
fn unsized_tail(item: &DeriveInput) -> Option<&Type> {
    let Data::Struct(data) = &item.data else { return None };
    let (ty, generics) = (&data.fields.iter().last()?.ty, Generics::new(&item.generics));
    let is_relaxed = |param| !generics.sized().contains(&param);
    let is_unsized = match types::as_path(ty) {
        Some(path) => {
            path.is_ident("str") || generics.types().any(|param| path.is_ident(param) && is_relaxed(param))
        }
        None => matches!(types::bare(ty), Type::Slice(_) | Type::TraitObject(_)),
    };
    is_unsized.then_some(ty)
}
