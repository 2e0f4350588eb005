//! `convert!`: spells out the arms that the user has left out.
//!
//! Only a type's own macro knows its variants, so there are three stages. `start` asks the first source for the
//! members of its family; `family` asks each member for its variants; `member` writes that member's `match`.

use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{
    Arm, Error, Expr, LitBool, LitStr, Member, Pat, Path, Token, braced, bracketed, parenthesized,
    parse_quote,
};

use crate::{code, edition, types};

const USAGE: &str = "a conversion is written `convert!(value, from::Expr => to::Expr { Variant(a) => .., })`";

struct Input {
    value: Expr,
    pairs: Vec<Pair>,
}

/// `from::Expr => to::Expr { arms }`.
struct Pair {
    from: Path,
    to: Path,
    arms: Vec<Arm>,
}

/// What the macro of a type says of it.
struct Declaration {
    members: Vec<String>,
    is_enum: bool,
    variants: Vec<Variant>,
}

struct Variant {
    name: Ident,
    is_unit: bool,
    fields: Vec<Member>,
}

impl Parse for Input {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let value = input.parse().map_err(usage)?;
        input.parse::<Token![,]>().map_err(usage)?;
        let mut pairs = vec![input.parse()?];
        while input.parse::<Option<Token![,]>>().is_ok() && !input.is_empty() {
            pairs.push(input.parse()?);
        }
        Ok(Self { value, pairs })
    }
}

impl Parse for Pair {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let from = input.parse().map_err(usage)?;
        input.parse::<Token![=>]>().map_err(usage)?;
        let (to, mut arms) = (input.parse().map_err(usage)?, Vec::new());
        if input.peek(syn::token::Brace) {
            let inside;
            braced!(inside in input);
            while !inside.is_empty() {
                arms.push(inside.parse()?);
            }
        }
        Ok(Self { from, to, arms })
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let members = input.parse::<LitStr>()?.value().split(' ').map(String::from).collect();
        let (is_enum, mut variants) = (input.parse::<LitBool>()?.value, Vec::new());
        let list;
        bracketed!(list in input);
        while !list.is_empty() {
            let (name, is_unit) = (list.parse()?, list.parse::<LitBool>()?.value);
            let fields;
            parenthesized!(fields in list);
            let fields = Vec::from_iter(Punctuated::<Member, Token![,]>::parse_terminated(&fields)?);
            variants.push(Variant { name, is_unit, fields });
        }
        Ok(Self { members, is_enum, variants })
    }
}

fn usage(error: Error) -> Error {
    Error::new(error.span(), format!("{error}; {USAGE}"))
}

pub fn expand(input: TokenStream) -> TokenStream {
    let stages = |input: ParseStream| {
        let (krate, stage) = (input.parse::<Group>()?, input.parse::<Ident>()?);
        if stage == "start" {
            let written: TokenStream = input.fork().parse()?;
            let first = types::without_arguments(&input.parse::<Input>()?.pairs[0].from);
            Ok(quote!(#first! { #krate family #written }))
        } else if stage == "family" {
            family(&krate, &input.parse()?, input.parse()?)
        } else {
            member(&krate.stream(), &input.parse()?, &input.parse()?, input.parse()?)
        }
    };
    stages.parse2(input).unwrap_or_else(|error| {
        let error = error.into_compile_error();
        quote!({ #error })
    })
}

fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

fn family(krate: &Group, first: &Declaration, Input { value, pairs }: Input) -> syn::Result<TokenStream> {
    let pairs = by_member(pairs, &first.members)?;
    let private = krate.stream().into_iter().chain(quote!(::__private)).collect::<TokenStream>();
    let (root, conversion) = (local("__root"), local("__conversion"));
    let names: Vec<_> = (0..pairs.len()).map(|number| local(&format!("__member{number}"))).collect();
    let path: Path = syn::parse2(krate.stream())?;
    let targets = pairs.iter().enumerate().map(|(index, Pair { from, to, .. })| {
        let index = code::number(index, &path);
        quote!(#private::Becomes::<#from, #to>::at::<#index>())
    });
    let arms = pairs.iter().zip(&names).map(|(Pair { from, to, arms }, name)| {
        let relay = types::without_arguments(from);
        quote!(#conversion.arms(#name, #relay! { #krate member #name #from => #to { #(#arms)* } }))
    });
    let all_targets = trie(names.iter().map(Ident::to_token_stream).collect(), &private);
    let all_arms = trie(arms.collect(), &private);
    Ok(quote!({
        let #root = #value;
        #(let #names = #targets;)*
        let #conversion = #private::Conversion::of(&#root, #all_targets);
        #conversion.run(#root, #all_arms)
    }))
}

fn trie(mut entries: Vec<TokenStream>, private: &TokenStream) -> TokenStream {
    if entries.len() == 1 {
        return entries.remove(0);
    }
    let [even, odd] =
        [0, 1].map(|first| trie(entries.iter().skip(first).step_by(2).cloned().collect(), private));
    quote!(#private::Halves(#even, #odd))
}

/// A pair for each member, in the family's order. Those that are not listed come from beside the first.
fn by_member(listed: Vec<Pair>, members: &[String]) -> syn::Result<Vec<Pair>> {
    let (from, to) = (listed[0].from.clone(), listed[0].to.clone());
    let mut pairs: Vec<_> = members.iter().map(|member| (member, None)).collect();
    for pair in listed {
        let name = types::last_name(&pair.from);
        match pairs.iter_mut().find(|(member, pair)| **member == name && pair.is_none()) {
            Some((_, place)) => *place = Some(pair),
            None if members.contains(&name) => {
                return Err(Error::new_spanned(
                    pair.from,
                    "this member is listed twice; join the two lists of arms",
                ));
            }
            None => {
                let message = format!(
                    "no member of the family is declared as `{name}`; they are {}",
                    members.join(", ")
                );
                return Err(Error::new_spanned(pair.from, message));
            }
        }
    }
    let complete = |(name, pair): (&String, Option<Pair>)| {
        let is_ambiguous = members.iter().filter(|member| *member == name).count() > 1;
        if pair.is_none() && (is_ambiguous || from.segments.len() == 1 || to.segments.len() == 1) {
            let message = format!(
                "what does the member `{name}` become? Add `path::{name} => Target`, or name the first two types \
                 through their modules, where the other members are then looked for"
            );
            return Err(Error::new_spanned(&from, message));
        }
        Ok(pair.unwrap_or_else(|| Pair {
            from: beside(&from, name),
            to: beside(&to, name),
            arms: Vec::new(),
        }))
    };
    pairs.into_iter().map(complete).collect()
}

fn beside(path: &Path, name: &str) -> Path {
    let mut path = path.clone();
    if let Some(last) = path.segments.last_mut() {
        let span = last.ident.span();
        last.ident = syn::parse_str(name)
            .map_or_else(|_| Ident::new_raw(name, span), |name| edition::respan(&name, span));
    }
    path
}

/// The closure for one member. `becomes` names the variable that knows its target.
fn member(
    krate: &TokenStream,
    source: &Declaration,
    becomes: &Ident,
    pair: Pair,
) -> syn::Result<TokenStream> {
    let Pair { from, to, mut arms } = pair;
    let layer = local("__layer");
    let constructor = |ty: &Path, variant: &Ident| -> Path {
        let span = edition::generated(variant.span());
        let variant = source.is_enum.then(|| quote!(::#variant));
        let krate = krate.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(span));
            token
        });
        let path = quote_spanned!(span=> #(#krate)*::__private::LayerOf::<'_, #ty, _> #variant);
        parse_quote!(#path)
    };
    let mut covered = Vec::new();
    for arm in &mut arms {
        let named = qualify(&mut arm.pat, source, &|variant| constructor(&from, variant))?;
        covered.extend(named.into_iter().filter(|_| arm.guard.is_none()));
        arm.comma.get_or_insert_default();
    }
    let rest = source.variants.iter().filter(|variant| !covered.contains(&variant.name.unraw()));
    let same = rest.map(|Variant { name, is_unit, fields }| {
        // A fault is shown at the variant's declaration, as not every message would name it.
        let span = edition::generated(name.span());
        let name = edition::respan(name, span);
        let binding = |at| format_ident!("__field{at}", span = Span::mixed_site().located_at(span));
        let bindings: Vec<_> = (0..fields.len()).map(binding).collect();
        let members = fields.iter().map(|field| match field {
            Member::Named(name) => Member::Named(edition::respan(name, span)),
            Member::Unnamed(position) => Member::Unnamed(syn::Index { index: position.index, span }),
        });
        let braced = quote_spanned!(span=> { #(#members: #bindings),* });
        let (old, new) = (constructor(&from, &name), constructor(&to, &name));
        // Before braces, rustc calls a variant that the layer lacks an ambiguous type. Of the target, it names it.
        let built = match fields.first() {
            _ if !source.is_enum => quote!(#new #braced),
            None if *is_unit => quote!(#new),
            Some(Member::Unnamed(_)) => quote_spanned!(span=> #new(#(#bindings),*)),
            _ => {
                let target = types::without_arguments(&to);
                quote_spanned!(span=> {
                    let _ = |target: &#to| ::core::matches!(target, #target::#name { .. });
                    #new #braced
                })
            }
        };
        quote_spanned!(span=> #old #braced => #becomes.close(#built),)
    });
    Ok(quote!(|#layer| ::core::result::Result::Ok::<#to, _>(match #layer { #(#arms)* #(#same)* })))
}

/// Makes the user's pattern one for the layer, and gives the variants that it names.
fn qualify(
    pattern: &mut Pat,
    source: &Declaration,
    constructor: &dyn Fn(&Ident) -> Path,
) -> syn::Result<Vec<Ident>> {
    let written = match pattern {
        Pat::Or(choice) => {
            let named: syn::Result<Vec<_>> =
                choice.cases.iter_mut().map(|case| qualify(case, source, constructor)).collect();
            return Ok(named?.concat());
        }
        Pat::Paren(inner) => return qualify(&mut inner.pat, source, constructor),
        Pat::Ident(syn::PatIdent { ident, subpat: None, .. }) => Some(ident.clone()),
        Pat::Path(syn::PatPath { path, .. })
        | Pat::Struct(syn::PatStruct { path, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => {
            path.segments.last().map(|last| last.ident.clone())
        }
        _ => None,
    };
    let known = written
        .as_ref()
        .and_then(|written| source.variants.iter().find(|variant| variant.name.unraw() == written.unraw()));
    let (Some(name), Some(Variant { fields, .. })) = (&written, known) else {
        let message = match written {
            Some(name) => format!("the source has no variant `{name}`; an arm begins with the name of one"),
            None => "an arm begins with the name of a variant; the others need no arm".to_owned(),
        };
        return Err(Error::new_spanned(pattern, message));
    };
    let path = constructor(name);
    match pattern {
        Pat::Struct(pattern) => pattern.path = path,
        Pat::TupleStruct(pattern) if source.is_enum => pattern.path = path,
        // An alias of a tuple struct is no constructor.
        Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
            let rest = elems.iter().position(|elem| matches!(elem, Pat::Rest(_)));
            let parts = elems.iter().enumerate().filter(|(at, _)| Some(*at) != rest).map(|(at, elem)| {
                let is_late = rest.is_some_and(|rest| at > rest);
                let at = syn::Index::from(if is_late {
                    (at + fields.len()).saturating_sub(elems.len())
                } else {
                    at
                });
                quote!(#at: #elem,)
            });
            let rest = rest.map(|_| quote!(..));
            *pattern = Pat::Verbatim(quote!(#path { #(#parts)* #rest }));
        }
        _ => *pattern = Pat::Verbatim(quote!(#path {})),
    }
    Ok(vec![name.unraw()])
}
