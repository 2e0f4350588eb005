//! Why a declaration cannot be represented, and what to write instead.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Path, Type};

use crate::scope::Scope;
use crate::types::{self, show};

const LEAVE_OUT: &str = "mark the field `#[polytypic(constant)]`, and it will not be entered";

pub fn layer_in_use(name: &Ident, layer: &Ident) -> String {
    let name = name.unraw();
    format!(
        "the layer of `{name}` would be called `{layer}`, but that name is in use\n\
         help: give `{name}` the option `#[polytypic(layer = {name}Layer)]`, or `#[polytypic(no_layer)]`"
    )
}

pub struct Refusal {
    pub place: TokenStream,
    /// Whether the type grows at each level, so that rustc would refuse even a stub that takes one by value.
    pub grows: bool,
    reason: String,
    remedy: String,
}

impl Refusal {
    fn new(place: impl ToTokens, reason: String, remedy: String) -> Box<Self> {
        Box::new(Self { place: place.into_token_stream(), grows: false, reason, remedy })
    }

    pub fn message(&self, field: &str) -> String {
        format!("{field} {}\nhelp: {}\nhelp: or {LEAVE_OUT}", self.reason, self.remedy)
    }

    /// A member at other arguments than its parameters: a nested datatype.
    pub fn irregular(path: &Path, scope: &Scope) -> Box<Self> {
        let regular = show(scope.generics.apply(&types::without_arguments(path)));
        let mut refusal = Self::new(
            path,
            format!(
                "recurs at `{}`, but every level of a recursive type must have the same generic arguments",
                show(path)
            ),
            format!(
                "write `{regular}` here; levels that alternate can be two types in one `#[polytypic::module]`"
            ),
        );
        let wraps_parameter = |argument: &&Type| {
            scope.generics.is_mentioned_by(argument) && scope.parameter(argument).is_none()
        };
        refusal.grows = types::type_arguments(path).iter().any(wraps_parameter);
        refusal
    }

    /// A member under a shape that is never entered.
    pub fn closed(ty: &Type, member: &Path) -> Box<Self> {
        let member = show(member);
        let own = format!("own the child, as in `Box<{member}>` or `Rc<{member}>`");
        let data = format!("store data in place of behaviour, such as a name and a `Box<{member}>`");
        let (place, remedy) = match types::bare(ty) {
            Type::BareFn(_) => ("under a function type, whose values cannot be listed".into(), data),
            Type::TraitObject(_) => ("under a `dyn` type, whose contents cannot be listed".into(), data),
            Type::Reference(_) | Type::Ptr(_) => ("behind a reference, which cannot be rebuilt".into(), own),
            Type::Tuple(_) => ("in a tuple of more than 12 elements".into(), "nest smaller tuples".into()),
            _ => (
                format!("inside `{}`, which cannot be entered", show(ty)),
                format!("say what the type stands for, as in `#[polytypic(as = Box<{member}>)]`, or {own}"),
            ),
        };
        Self::new(ty, format!("has `{member}` {place}"), remedy)
    }
}
