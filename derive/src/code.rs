//! The code of a field, and how codes are spelt.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, Type};

pub enum Code {
    Rec(usize),
    Par(usize),
    /// A field that is just a parameter, and is ignored.
    IgnoredPar(usize),
    Const(Type, Role),
    /// A container that is known from its syntax, named by its tag: an array or a `Via`.
    Tagged(Type, Box<Code>),
    Tuple(Vec<Code>),
    Applied(Box<Applied>),
    /// A type with a member's name that may be another type. The compiler decides by the test.
    Namesake(Type, Role, TokenStream),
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
    pub written: Type,
    pub holed: Type,
    pub arguments: Vec<Code>,
    /// The last argument that is entered.
    pub last: usize,
    /// Whether `holed` can be entered at all; `None` where that is taken for granted.
    pub test: Option<TokenStream>,
}

impl Code {
    pub fn any(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.parts().iter().any(|part| part.any(wanted))
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Tagged(_, inner) => std::slice::from_ref(inner),
            Self::Tuple(parts) => parts,
            Self::Applied(applied) => &applied.arguments,
            Self::Rec(_) | Self::Par(_) | Self::IgnoredPar(_) | Self::Const(..) | Self::Namesake(..) => &[],
        }
    }

    pub fn is_const(&self) -> bool {
        matches!(self, Self::Const(..))
    }

    pub fn has_rec(&self) -> bool {
        self.any(&|code| matches!(code, Self::Rec(_)))
    }

    pub fn has_opaque(&self) -> bool {
        self.any(&|code| matches!(code, Self::Const(_, Role::Opaque)))
    }

    /// A constant expression for "one of the namesakes is a member", if there are any.
    pub fn namesake_test(&self) -> Option<TokenStream> {
        match self {
            Self::Namesake(.., test) => Some(test.clone()),
            _ => {
                self.parts().iter().filter_map(Self::namesake_test).reduce(|all, next| quote!(#all || #next))
            }
        }
    }

    /// Spells the code of a whole field of type `ty`.
    pub fn spell_field(&self, ty: &Type, krate: &Path) -> TokenStream {
        let code = self.spell(krate);
        if self.parts().is_empty() || self.has_rec() {
            return code;
        }
        let childless = if self.any(&|code| matches!(code, Self::Par(_))) {
            quote!(#krate::code::Data<#code>)
        } else {
            let is_opaque = self.any(&|code| {
                matches!(code, Self::Const(_, Role::Opaque) | Self::Namesake(_, Role::Opaque, _))
            });
            Self::Const(ty.clone(), if is_opaque { Role::Opaque } else { Role::Plain }).spell(krate)
        };
        match self.namesake_test() {
            Some(test) => quote!(#krate::__private::If<{ #test }, #code, #childless>),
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
            Self::Tuple(parts) => {
                let holes = parts.iter().map(|_| hole(krate));
                let parts = list(parts.iter().map(|part| part.spell(krate)), krate);
                quote!(#code::Comp<(#(#holes,)*), #parts>)
            }
            Self::Applied(applied) => applied.spell(krate),
            Self::Namesake(ty, role, test) => {
                let role = role.spell(krate);
                quote!(#krate::__private::RecIf<{ #test }, #ty, #role>)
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
        let Self { written, holed, arguments, last, test } = self;
        // Naming the last argument by position keeps the tokens linear in the depth of nesting.
        let last = number(*last, krate);
        let arguments = list(arguments.iter().map(|argument| argument.spell(krate)), krate);
        let span = Span::call_site().located_at(written.span());
        match test {
            None => quote_spanned!(span=> #krate::__private::Enter<#holed, #arguments, #last>),
            Some(test) => {
                quote_spanned!(span=> #krate::__private::EnterIf<{ #test }, #holed, #arguments, #last, #written>)
            }
        }
    }
}

pub fn hole(krate: &Path) -> Type {
    syn::parse_quote!(#krate::__private::Hole)
}

/// A typenum unsigned.
pub fn number(value: usize, krate: &Path) -> TokenStream {
    if value == 0 {
        return quote!(#krate::__private::UTerm);
    }
    let high = number(value / 2, krate);
    let low = if value.is_multiple_of(2) { quote!(B0) } else { quote!(B1) };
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
