//! `family!`: a marker type that lists the members, and a macro that tells each derive their names.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Path, Token, Type, Visibility, parse_quote};

use crate::edition::generated;
use crate::errors::Errors;
use crate::generics::Generics;
use crate::probe::{Question, probe};
use crate::questions::{Answer, Questions};
use crate::{code, edition, options, types};

pub struct Family {
    krate: Path,
    attrs: Vec<Attribute>,
    vis: Visibility,
    name: Ident,
    generics: Generics,
    members: Vec<Member>,
}

struct Member {
    cfgs: Vec<Attribute>,
    path: Path,
}

impl Parse for Family {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut krate = options::default_crate();
        if input.peek(Token![crate]) && input.peek2(Token![=]) {
            input.parse::<Token![crate]>()?;
            input.parse::<Token![=]>()?;
            krate = input.parse()?;
            input.parse::<Token![;]>()?;
        }
        let usage = |error: syn::Error| {
            syn::Error::new(
                error.span(),
                format!("{error}; a family is written `family! {{ pub Ast: Expr, Stmt }}`"),
            )
        };
        let attrs = input.call(Attribute::parse_outer)?;
        let vis = input.parse()?;
        let name = input.parse().map_err(usage)?;
        let mut generics: syn::Generics = input.parse()?;
        input.parse::<Token![:]>().map_err(usage)?;
        let mut members = vec![input.parse().map_err(usage)?];
        let at_end = || input.is_empty() || input.peek(Token![where]) || input.peek(Token![;]);
        while !at_end() {
            input.parse::<Token![,]>().map_err(usage)?;
            if !at_end() {
                members.push(input.parse().map_err(usage)?);
            }
        }
        generics.where_clause = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { krate, attrs, vis, name, generics: Generics::new(&generics), members })
    }
}

impl Parse for Member {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut cfgs = input.call(Attribute::parse_outer)?;
        cfgs.retain(|attr| !attr.path().is_ident("doc"));
        if let Some(other) = cfgs.iter().find(|attr| !attr.path().is_ident("cfg")) {
            return Err(syn::Error::new_spanned(other, "a member takes no attribute but `#[cfg(..)]`"));
        }
        let ty = input.parse()?;
        let path =
            types::as_path(&ty).ok_or_else(|| syn::Error::new_spanned(&ty, "expected a struct or enum"))?;
        Ok(Self { cfgs, path: path.clone() })
    }
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let family: Family = edition::parse(input.clone())?;
    // Only a derive sees its input with `cfg` applied, and may name deprecated types without a warning.
    // So the members go round as an enum's variants.
    let Family { krate, name, members, .. } = &family;
    let ballot = format_ident!("__{}Members", name, span = Span::call_site());
    let variants = members.iter().enumerate().map(|(position, Member { cfgs, .. })| {
        let variant = format_ident!("M{position}");
        quote!(#(#cfgs)* #variant)
    });
    Ok(quote! {
        #[derive(#krate::__private::ConfiguredFamily)]
        #[polytypic(#input)]
        enum #ballot { #(#variants,)* }
    })
}

/// Declares a family with those members whose variants have survived `cfg`.
pub fn expand_configured(ballot: &DeriveInput) -> syn::Result<TokenStream> {
    let (Some(declaration), Data::Enum(data)) = (ballot.attrs.first(), &ballot.data) else {
        return Err(syn::Error::new_spanned(ballot, "use `polytypic::family!`"));
    };
    let mut family: Family = edition::parse(declaration.meta.require_list()?.tokens.clone())?;
    let mut survivors = data.variants.iter().peekable();
    let mut positions = 0..;
    family.members.retain(|_| {
        let name = format!("M{}", positions.next().unwrap_or(0));
        survivors.next_if(|variant| variant.ident == name).is_some()
    });
    Ok(family.declare())
}

impl Family {
    fn declare(mut self) -> TokenStream {
        let mut errors = Errors::default();
        self.validate(&mut errors);
        self.members.iter_mut().for_each(|member| types::restamp_path(&mut member.path, Span::call_site()));
        let (marker, members, relay) = (self.marker(), self.members(), self.relay());
        let errors = errors.into_tokens();
        quote!(#errors #marker #members #relay)
    }

    /// Reports and repairs a member that is repeated or has the wrong arguments.
    fn validate(&mut self, errors: &mut Errors) {
        let mut seen = std::collections::HashSet::new();
        self.members.retain_mut(|Member { path, .. }| {
            let expected = self.generics.apply(&types::without_arguments(path));
            let shown = types::show(&expected);
            if types::show(&*path) != shown {
                errors.at(
                    &*path,
                    format!("every member takes exactly the family's parameters; write `{shown}`"),
                );
                *path = parse_quote!(#expected);
            }
            let is_new = seen.insert(shown);
            if !is_new {
                errors.at(&*path, "this member is listed twice; remove one");
            }
            is_new
        });
    }

    fn marker(&self) -> TokenStream {
        let Self { attrs, vis, name, generics, .. } = self;
        let (params, this, bounds) = (generics.declaration(), generics.apply(name), generics.where_clause());
        let (lifetimes, types) = (generics.lifetimes(), generics.types());
        let shape = if generics.params.is_empty() {
            quote!(;)
        } else {
            quote!(<#params>(::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>) #bounds;)
        };
        let undocumented = !attrs.iter().any(|attr| attr.path().is_ident("doc"));
        let doc = undocumented.then(|| quote!(#[doc = "A family of types that are traversed together."]));
        let label = name.unraw().to_string();
        quote! {
            #doc
            #(#attrs)*
            #vis struct #name #shape

            #[automatically_derived]
            impl<#params> ::core::fmt::Debug for #this #bounds {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.write_str(#label)
                }
            }
        }
    }

    fn members(&self) -> TokenStream {
        let Self { krate, name, generics, .. } = self;
        let private = quote!(#krate::__private);
        let (params, this, bounds) = (generics.declaration(), generics.apply(name), generics.where_clause());
        let paths: Vec<_> = self.members.iter().map(|member| &member.path).collect();
        if paths.is_empty() {
            return TokenStream::new();
        }
        let mut subtries = TokenStream::new();
        let questions = Questions::new(krate, name);
        let checked = self.check(&questions);
        let guarded = paths
            .iter()
            .map(|path| checked.as_ref().map_or(parse_quote!(#path), |checked| checked.guard(path, krate)));
        let trie = self.trie(&guarded.collect::<Vec<_>>(), 0, 1, &mut subtries);
        let answers = questions.declare(&TokenStream::new());
        let sized = code::list(generics.sized().into_iter().map(|param| quote!(#param)), krate);
        let size = paths.len();
        let names_codes = if generics.sized().is_empty() { quote!(B1) } else { quote!(B0) };

        let names = self.names();
        let shared = |index: usize| names.iter().filter(|name| **name == names[index]).count() > 1;
        let positions =
            paths.iter().enumerate().filter(|(index, _)| shared(*index)).map(|(index, member)| {
                let index = code::number(index, krate);
                quote!(impl<#params> #private::Lists<#member> for #this #bounds { type Index = #index; })
            });
        quote! {
            const _: () = {
                #answers

                #[automatically_derived]
                impl<#params __Members> #private::Described<#private::TheMembers> for #this
                #bounds #trie: #private::Identity<This = __Members>
                {
                    type As = __Members;
                }

                #[automatically_derived]
                impl<#params> #private::Declared for #this #bounds {
                    type Params = #sized;
                    type Members = <Self as #private::Described<#private::TheMembers>>::As;
                    type NamesCodes = #private::#names_codes;
                    const SIZE: ::core::primitive::usize = #size;
                }

                #subtries
                #(#positions)*
            };
        }
    }

    /// Asks whether each member has joined. One that has not would otherwise fail every bound on the trie.
    fn check(&self, questions: &Questions) -> Option<Answer> {
        let Self { krate, name, generics, members, .. } = self;
        let family = generics.apply(name);
        let family = parse_quote!(#family);
        let exists = probe(krate, generics, &family, Question::Exists)?;
        let checks = members.iter().map(|Member { path, .. }| {
            let is_member = probe(krate, generics, &parse_quote!(#path), Question::MemberOf(&family))?;
            let (shown, label) = (types::last_name(path), name.to_string());
            Some(quote_spanned! {generated(path.span())=>
                if !#is_member { #krate::__private::refuse_stranger(#shown, #label); }
            })
        });
        let checks = checks.collect::<Option<TokenStream>>()?;
        Some(questions.ask_once(String::new(), || quote!(if #exists { #checks } true)))
    }

    /// The macro that shares the family's name. The names travel as one token, however many they are.
    fn relay(&self) -> TokenStream {
        let Self { krate, name, .. } = self;
        let relay = format_ident!("__polytypic_family_{}", name, span = Span::call_site());
        let (names, arity) = (self.names().join(" "), self.generics.params.len());
        quote! {
            macro_rules! #relay {
                ($($item:tt)*) => { #krate::__private::member! { #names #arity $($item)* } };
            }
            #[doc(hidden)]
            pub(crate) use #relay as #name;
        }
    }

    fn names(&self) -> Vec<String> {
        self.members.iter().map(|member| types::last_name(&member.path)).collect()
    }

    /// The subtrie of the indices that are `low` modulo `stride`. Its name is declared in `named`.
    ///
    /// An index has no leading zeros, so it ends after an odd step: that is where its member goes.
    fn trie(&self, members: &[Type], low: usize, stride: usize, named: &mut TokenStream) -> TokenStream {
        let Self { krate, name, generics, .. } = self;
        let ends_here = low >= stride / 2;
        // Where no index ends, any member may stand. A near one keeps a large code from being repeated.
        let here = &members[if low < members.len() { low } else { low - stride / 2 }];
        if low + if ends_here { 0 } else { stride } >= members.len() {
            return quote!(#krate::__private::End<#here>);
        }
        let (even, odd) =
            (self.trie(members, low, stride * 2, named), self.trie(members, low + stride, stride * 2, named));
        let (params, this, bounds) = (generics.declaration(), generics.apply(name), generics.where_clause());
        let subtrie = format_ident!("__Subtrie{}", stride + low);
        named.extend(quote! {
            enum #subtrie {}
            #[automatically_derived]
            impl<#params> #krate::__private::NamesSubtrie<#this> for #subtrie #bounds {
                type Here = #here;
                type Even = #even;
                type Odd = #odd;
            }
        });
        quote!(#krate::__private::Subtrie<#this, #subtrie>)
    }
}
