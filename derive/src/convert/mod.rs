//! `convert!`: spells out the arms that the user has left out.
//!
//! Only a type's own macro knows its variants, so there are three stages. `start` asks the first source for the
//! members of its family; `family` asks each member for its variants; `member` writes that member's `match`.

mod input;
mod coverage;
mod arms;

use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Path};

use crate::{code, edition, types};
use arms::Member;
use input::{Declaration, Input, Pair};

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
            let (source, conversion, becomes) = (input.parse()?, input.parse()?, input.parse()?);
            Member { krate: krate.stream(), source, conversion, becomes, pair: input.parse()? }.closure()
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
        quote!(#conversion.arms(#name, #relay! { #krate member #conversion #name #from => #to { #(#arms)* } }))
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
    let (from, to) = (listed[0].from.clone(), listed[0].item().clone());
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
                    "no member of the family is declared as `{name}`; they are {}. A type outside their cycle joins \
                     them with `#[polytypic::module(convert, family = Ast)]`",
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
