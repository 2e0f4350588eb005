//! The code of a field, and how codes are spelt.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, Type};

use crate::questions::{Answer, Questions};

pub enum Code {
    Rec(usize),
    Par(usize),
    /// A field that is just a parameter, and is ignored.
    IgnoredPar(usize),
    Const(Type, Role),
    /// A container that is known from its syntax, named by its tag: an array or a `Via`.
    Tagged(Type, Box<Code>),
    /// What is called `Box`, `Option` or `Vec`, round children. The answer says whether it is as simple as those.
    Simple(Type, Box<Code>, Answer),
    Tuple(Vec<Code>),
    Applied(Box<Applied>),
    /// A type with a member's name that may be another type. The answer says whether it is the member.
    Namesake(Type, Role, Answer),
    /// The first code if the answer is yes, and otherwise the second.
    Choice(Answer, Box<[Code; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    Ignored,
    /// As `Plain` and `Ignored`, by the user's choice, for a type that names a type parameter.
    Fixed,
    FixedIgnored,
    /// It names a type parameter in a place that cannot be entered.
    Opaque,
}

/// A path with arguments, which the compiler resolves to a container or to a derived generic type.
pub struct Applied {
    /// The constant that it is if it cannot be entered.
    pub written: Type,
    pub holed: Type,
    pub slots: Vec<Slot>,
    /// The code for each hole.
    pub codes: Vec<Code>,
    /// Whether an argument that is no hole names a type parameter, as the key of a map may.
    pub is_opaque: bool,
    /// Whether `holed` can be entered at all; `None` where that cannot be asked.
    pub test: Option<Answer>,
    /// Whether it is a map whose copies need a new hasher.
    pub reseeds: Option<Answer>,
}

/// An argument other than a lifetime.
pub enum Slot {
    Hole,
    /// This array of holes.
    Backing(TokenStream),
    /// A type that stays as it is.
    Kept,
    /// A constant, or a name that may be one.
    Unsure,
}

impl Code {
    pub fn any(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.parts().iter().any(|part| part.any(wanted))
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Tagged(_, inner) | Self::Simple(_, inner, _) => std::slice::from_ref(inner),
            Self::Tuple(parts) => parts,
            Self::Applied(applied) => &applied.codes,
            Self::Choice(_, codes) => &codes[..],
            Self::Rec(_) | Self::Par(_) | Self::IgnoredPar(_) | Self::Const(..) | Self::Namesake(..) => &[],
        }
    }

    pub fn is_const(&self) -> bool {
        matches!(self, Self::Const(..))
    }

    /// Whether it is a constant, at least if its answer is no.
    pub fn is_const_otherwise(&self) -> bool {
        self.is_const() || matches!(self, Self::Choice(_, codes) if codes[1].is_const())
    }

    /// The code that it is if its answer is yes.
    pub fn if_yes(self) -> Self {
        let Self::Choice(_, codes) = self else { return self };
        let [yes, _] = *codes;
        yes
    }

    pub fn has_rec(&self) -> bool {
        self.any(&|code| matches!(code, Self::Rec(_)))
    }

    pub fn has_opaque(&self) -> bool {
        self.any(&|code| match code {
            Self::Applied(applied) => applied.is_opaque,
            _ => matches!(code, Self::Const(_, Role::Opaque)),
        })
    }

    /// The answers that must be yes for it to be walked without a proof, if it may be.
    pub fn free_if(&self) -> Option<Vec<Answer>> {
        match self {
            Self::Rec(_) | Self::Par(_) | Self::IgnoredPar(_) => Some(Vec::new()),
            Self::Simple(_, inner, answer) => Some([inner.free_if()?, vec![answer.clone()]].concat()),
            _ => None,
        }
    }

    /// For each namesake in it, whether that is a member.
    pub fn namesakes(&self) -> Vec<Answer> {
        match self {
            Self::Namesake(.., answer) => vec![answer.clone()],
            _ => self.parts().iter().flat_map(Self::namesakes).collect(),
        }
    }

    /// Spells the code of a whole field of type `ty`.
    pub fn spell_field(&self, ty: &Type, krate: &Path, questions: &Questions) -> TokenStream {
        if let Self::Choice(answer, codes) = self {
            let [yes, no] = codes.each_ref().map(|code| code.spell_field(ty, krate, questions));
            return quote!(#krate::__private::If<#answer, #yes, #no>);
        }
        let code = self.spell(krate);
        if self.parts().is_empty() || self.has_rec() {
            return code;
        }
        let childless = if self.any(&|code| matches!(code, Self::Par(_))) {
            quote!(#krate::code::Data<#code>)
        } else {
            let is_opaque = self.any(&|code| match code {
                Self::Const(_, role) | Self::Namesake(_, role, _) => *role == Role::Opaque,
                Self::Applied(applied) => applied.is_opaque,
                _ => false,
            });
            Self::Const(ty.clone(), if is_opaque { Role::Opaque } else { Role::Plain }).spell(krate)
        };
        match questions.any(self.namesakes()) {
            Some(answer) => quote!(#krate::__private::If<#answer, #code, #childless>),
            None => childless,
        }
    }

    fn spell(&self, krate: &Path) -> TokenStream {
        let code = quote!(#krate::code);
        match self {
            Self::Rec(index) => {
                let index = number(*index, krate);
                quote!(#code::Rec<#index>)
            }
            Self::Par(index) => {
                let index = number(*index, krate);
                quote!(#code::Par<#index>)
            }
            Self::IgnoredPar(index) => {
                let index = number(*index, krate);
                quote!(#code::Par<#index, #code::Ignored>)
            }
            Self::Const(ty, Role::Plain) => quote!(#code::Const<#ty>),
            Self::Const(ty, role) => {
                let role = role.spell(krate);
                quote!(#code::Const<#ty, #role>)
            }
            Self::Tagged(tag, inner) => {
                let inner = inner.spell(krate);
                quote!(#code::Comp<#tag, #inner>)
            }
            Self::Simple(holed, inner, answer) => {
                let inner = inner.spell(krate);
                quote!(#krate::__private::EnterSimple<#answer, #holed, #inner>)
            }
            Self::Tuple(parts) => {
                let holes = parts.iter().map(|_| hole(krate));
                let parts = list(parts.iter().map(|part| part.spell(krate)), krate);
                quote!(#code::Comp<(#(#holes,)*), #parts>)
            }
            Self::Applied(applied) => applied.spell(krate),
            Self::Namesake(ty, role, answer) => {
                let role = role.spell(krate);
                quote!(#krate::__private::RecIf<#answer, #ty, #role>)
            }
            Self::Choice(answer, codes) => {
                let [yes, no] = codes.each_ref().map(|code| code.spell(krate));
                quote!(#krate::__private::If<#answer, #yes, #no>)
            }
        }
    }
}

impl Role {
    fn spell(self, krate: &Path) -> TokenStream {
        let code = quote!(#krate::code);
        match self {
            Self::Plain => quote!(#code::Compared),
            Self::Ignored => quote!(#code::Ignored),
            Self::Fixed => quote!(#code::Fixed),
            Self::FixedIgnored => quote!(#code::Fixed<#code::Ignored>),
            Self::Opaque => quote!(#code::Opaque),
        }
    }
}

impl Applied {
    fn spell(&self, krate: &Path) -> TokenStream {
        let Self { written, holed, slots, codes, test, reseeds, .. } = self;
        let private = quote!(#krate::__private);
        let holed = match reseeds {
            Some(answer) => quote!(#private::If<#answer, #private::Reseeded<#holed>, #holed>),
            None => quote!(#holed),
        };
        let mut codes = codes.iter().rev().map(|code| code.spell(krate));
        let slots = slots.iter().rev().skip_while(|slot| matches!(slot, Slot::Kept | Slot::Unsure));
        let arguments = slots.fold(quote!(#private::HNil), |rest, slot| match slot {
            Slot::Kept => quote!(#private::Kept<false, #rest>),
            Slot::Unsure => quote!(#private::Kept<true, #rest>),
            Slot::Hole => {
                let code = codes.next();
                quote!(#private::HCons<#code, #rest>)
            }
            Slot::Backing(array) => {
                let code = codes.next();
                quote!(#private::Backing<#array, #code, #rest>)
            }
        });
        let span = Span::call_site().located_at(written.span());
        match test {
            None => quote_spanned!(span=> #private::Enter<#holed, #arguments>),
            // With the span of the question, an objection to `holed` is reported once.
            Some(test) => quote!(#private::EnterIf<#test, #holed, #arguments, #written>),
        }
    }
}

pub fn hole(krate: &Path) -> Type {
    let mut path = krate.clone();
    path.segments
        .extend(["__private", "Hole"].map(|name| syn::PathSegment::from(quote::format_ident!("{name}"))));
    Type::Path(syn::TypePath { qself: None, path })
}

/// A typenum unsigned.
pub fn number(value: usize, krate: &Path) -> TokenStream {
    // So far they have names, which are far fewer tokens.
    if value <= 1024 {
        let name = format_ident!("U{value}", span = Span::call_site());
        return quote!(#krate::__private::typenum::#name);
    }
    let high = number(value / 2, krate);
    let low = if value & 1 == 0 { quote!(B0) } else { quote!(B1) };
    quote!(#krate::__private::UInt<#high, #krate::__private::#low>)
}

/// A frunk `HList` of types.
pub fn list(items: impl DoubleEndedIterator<Item = TokenStream>, krate: &Path) -> TokenStream {
    items.rfold(quote!(#krate::__private::HNil), |tail, head| quote!(#krate::__private::HCons<#head, #tail>))
}

/// Joins `items` in a balanced tree whose left halves are the smaller ones.
pub fn balanced(
    items: &[TokenStream],
    empty: &TokenStream,
    join: &impl Fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    match items {
        [] => empty.clone(),
        [only] => only.clone(),
        _ => {
            let (left, right) = items.split_at(items.len() / 2);
            join(balanced(left, empty, join), balanced(right, empty, join))
        }
    }
}
