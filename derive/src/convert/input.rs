//! What `convert!` reads: the user's arms, and what the macro of each type says of it.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Arm, Error, Expr, LitBool, LitStr, Member, Path, Token, braced, bracketed, parenthesized};

use crate::types;

const USAGE: &str = "a conversion is written `convert!(value, from::Expr => to::Expr { Variant(a) => .., })`";

pub struct Input {
    pub value: Expr,
    pub pairs: Vec<Pair>,
}

/// `from::Expr => to::Expr { arms }`.
pub struct Pair {
    pub from: Path,
    pub to: Path,
    pub arms: Vec<Arm>,
}

impl Pair {
    /// The target, or its items' type if the member becomes a `Vec`.
    pub fn item(&self) -> &Path {
        let names = Vec::from_iter(self.to.segments.iter().map(|segment| segment.ident.to_string()));
        let is_list = matches!(&*names.join("::"), "Vec" | "std::vec::Vec" | "alloc::vec::Vec");
        match *types::type_arguments(&self.to) {
            [item] if is_list => types::as_path(item).unwrap_or(&self.to),
            _ => &self.to,
        }
    }
}

/// What the macro of a type says of it.
pub struct Declaration {
    pub members: Vec<String>,
    pub is_enum: bool,
    pub non_exhaustive: bool,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Ident,
    pub is_unit: bool,
    /// Whether any code that sees the type can build it.
    pub is_public: bool,
    pub fields: Vec<Member>,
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
        let (is_enum, non_exhaustive, mut variants) = (flag(input)?, flag(input)?, Vec::new());
        let list;
        bracketed!(list in input);
        while !list.is_empty() {
            let (name, is_unit, is_public) = (list.parse()?, flag(&list)?, flag(&list)?);
            let fields;
            parenthesized!(fields in list);
            let fields = Vec::from_iter(Punctuated::<Member, Token![,]>::parse_terminated(&fields)?);
            variants.push(Variant { name, is_unit, is_public, fields });
        }
        Ok(Self { members, is_enum, non_exhaustive, variants })
    }
}

fn flag(input: ParseStream) -> syn::Result<bool> {
    Ok(input.parse::<LitBool>()?.value)
}

fn usage(error: Error) -> Error {
    Error::new(error.span(), format!("{error}; {USAGE}"))
}
