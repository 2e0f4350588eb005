//! Turns the type of a field into its code, and notes what only the compiler can check.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Path, Type, WherePredicate, parse_quote};

use crate::code::{self, Applied, Code, Role};
use crate::refusal::Refusal;
use crate::scope::{Mention, Scope};
use crate::types;

const WIDEST_TUPLE: usize = 12;
/// Containers that need no test before they are entered.
const STANDARD: &[&str] =
    &["Arc", "BTreeMap", "Box", "HashMap", "Option", "PhantomData", "Rc", "Result", "Vec", "VecDeque"];
/// Types that are known to let no one in.
const SEALED: &[&str] = &[
    "BTreeSet",
    "BinaryHeap",
    "Cell",
    "Cow",
    "HashSet",
    "Mutex",
    "NonNull",
    "OnceCell",
    "OnceLock",
    "RefCell",
    "RwLock",
    "UnsafeCell",
    "Weak",
];
/// Containers whose argument is an array of their elements.
const ARRAY_BACKED: &[&str] = &["ArrayVec", "SmallVec", "TinyVec"];
const PRIMITIVES: &[&str] = &[
    "String", "bool", "char", "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "str", "u128", "u16",
    "u32", "u64", "u8", "usize",
];

/// What a field's code rests on, beyond its syntax.
#[derive(Default)]
pub struct Assumptions {
    /// Types that must not hide a member.
    pub constants: Vec<Type>,
    /// Constant expressions that must hold, each with the error to give if it does not.
    pub claims: Vec<(TokenStream, Refusal)>,
    /// Bounds that the containers put on their keys.
    pub bounds: Vec<WherePredicate>,
}

pub struct Classifier<'a> {
    scope: &'a Scope,
    assumed: Assumptions,
}

impl<'a> Classifier<'a> {
    pub fn classify(scope: &'a Scope, ty: &Type) -> Result<(Code, Assumptions), Box<Refusal>> {
        let mut classifier = Self { scope, assumed: Assumptions::default() };
        let code = classifier.code(ty)?;
        Ok((code, classifier.assumed))
    }

    fn code(&mut self, ty: &Type) -> Result<Code, Box<Refusal>> {
        match types::bare(ty) {
            Type::Path(path) if path.qself.is_none() => self.path(ty, &path.path),
            Type::Array(array) => {
                let (hole, length) = (self.hole(), &array.len);
                self.tagged(ty, parse_quote!([#hole; #length]), &array.elem)
            }
            Type::Tuple(tuple) if tuple.elems.len() <= WIDEST_TUPLE => {
                let parts = tuple.elems.iter().map(|part| self.code(part)).collect::<Result<Vec<_>, _>>()?;
                Ok(if parts.iter().all(Code::is_const) { self.constant(ty) } else { Code::Tuple(parts) })
            }
            _ => self.closed(ty),
        }
    }

    fn path(&mut self, ty: &Type, path: &Path) -> Result<Code, Box<Refusal>> {
        if let Some(index) = self.scope.parameter(ty) {
            return Ok(Code::Par(index));
        }
        match self.scope.mention(path) {
            Some(Mention::Member(index)) => return Ok(Code::Rec(index)),
            Some(Mention::Namesake) => {
                return Ok(Code::Namesake(ty.clone(), self.role(ty), self.scope.member_test(ty)));
            }
            Some(Mention::Irregular) => return Err(Refusal::irregular(path, self.scope)),
            None => {}
        }
        let name = types::last_name(path);
        let is_std = is_std(path);
        match (name.as_str(), &types::type_arguments(path)[..]) {
            ("Via", [tag, element]) => self.tagged(ty, (*tag).clone(), element),
            ("PhantomData", [marked]) if self.scope.parameter(marked).is_none() => Ok(self.constant(ty)),
            (name, []) if is_std && PRIMITIVES.contains(&name) => Ok(self.constant(ty)),
            (_, []) => self.closed(ty),
            (name, _) if is_std && SEALED.contains(&name) => self.closed(ty),
            (name, _) => self.applied(ty, path, is_std && STANDARD.contains(&name)),
        }
    }

    fn tagged(&mut self, ty: &Type, tag: Type, element: &Type) -> Result<Code, Box<Refusal>> {
        let inner = self.code(element)?;
        // The code mentions the `Via`, so that its import counts as used.
        let krate = &self.scope.krate;
        let tag = syn::parse_quote!(<#tag as #krate::__private::Keep<#ty>>::This);
        Ok(if inner.is_const() { self.constant(ty) } else { Code::Tagged(tag, Box::new(inner)) })
    }

    fn applied(&mut self, ty: &Type, path: &Path, standard: bool) -> Result<Code, Box<Refusal>> {
        let name = types::last_name(path);
        let mut holed = path.clone();
        let slots = types::type_arguments_mut(&mut holed);
        let is_map = name.ends_with("Map") && slots.len() >= 2;
        let mut arguments = Vec::new();
        for (position, slot) in slots.into_iter().enumerate() {
            if self.scope.generics.consts().any(|param| types::mentions(slot, param) && is_one_name(slot)) {
                continue;
            }
            arguments.push(
                if !standard
                    && is_shouted(slot)
                    && self.scope.parameter(slot).is_none()
                    && self.scope.member_in(slot).is_none()
                {
                    self.constant(slot)
                } else if is_map && position != 1 {
                    self.key(ty, slot)?
                } else {
                    self.argument(&name, slot)?
                },
            );
        }
        let Some(last) = arguments.iter().rposition(|argument| !argument.is_const()) else {
            return if standard { Ok(self.constant(ty)) } else { self.closed(ty) };
        };
        // The container knows its remaining arguments, and one of them may be a named constant.
        arguments.truncate(
            arguments.iter().rposition(|later| !later.is_const() || later.has_opaque()).unwrap_or(last) + 1,
        );
        if is_map {
            self.bound_key(&name, &types::type_arguments(path));
        }
        let (written, holed): (Type, Type) = (ty.clone(), parse_quote!(#holed));
        let holds_member = arguments.iter().any(Code::has_rec);
        let mut test = None;
        if !standard {
            // `Hole` may not meet the bounds that the parameters meet here and that this type may need.
            if !holds_member
                && !self.admits_holes(ty)
                && arguments.iter().all(|a| a.namesake_test().is_none())
            {
                return self.closed(ty);
            }
            test = self.scope.constructor_test(&holed);
            self.assumed.constants.push(holed.clone());
        }
        let code = Code::Applied(Box::new(Applied { written, holed, arguments, last, test: test.clone() }));
        let needed = if holds_member { Some(quote!(true)) } else { code.namesake_test() };
        if let (Some(test), Some(needed)) = (test, needed) {
            self.assumed.claims.push((quote!(#test || !(#needed)), *Refusal::unknown_container(ty, path)));
        }
        Ok(code)
    }

    /// Classifies one argument of the container `name`, and leaves a hole in its place if it varies.
    fn argument(&mut self, name: &str, slot: &mut Type) -> Result<Code, Box<Refusal>> {
        let hole = self.hole();
        let (element, holed) = match types::bare(slot) {
            Type::Slice(slice) => (&*slice.elem, parse_quote!([#hole])),
            Type::Array(syn::TypeArray { elem, len, .. }) if ARRAY_BACKED.contains(&name) => {
                (&**elem, parse_quote!([#hole; #len]))
            }
            _ => (&*slot, hole),
        };
        let code = self.code(element)?;
        if !code.is_const() || code.has_opaque() {
            *slot = holed;
        }
        Ok(code)
    }

    fn key(&mut self, map: &Type, key: &Type) -> Result<Code, Box<Refusal>> {
        match self.scope.member_in(key) {
            Some(member) => Err(Refusal::key(map, member)),
            None => self.closed(key),
        }
    }

    /// A map is rebuilt from its keys, so a key or hasher that is a parameter needs its bounds.
    fn bound_key(&mut self, name: &str, arguments: &[&Type]) {
        let generic = |position: usize| {
            arguments.get(position).copied().filter(|ty| self.scope.generics.is_mentioned_by(ty))
        };
        self.assumed.bounds.extend(generic(0).map(|key| match name {
            "BTreeMap" => parse_quote!(#key: ::core::cmp::Ord),
            _ => parse_quote!(#key: ::core::hash::Hash + ::core::cmp::Eq),
        }));
        self.assumed.bounds.extend(generic(2).map(|hasher| -> WherePredicate {
            parse_quote!(#hasher: ::core::hash::BuildHasher + ::core::default::Default)
        }));
    }

    /// A type that is not entered, and so must not hold a member.
    fn closed(&mut self, ty: &Type) -> Result<Code, Box<Refusal>> {
        if let Some(member) = self.scope.member_in(ty) {
            return Err(Refusal::closed(ty, member));
        }
        if !is_plainly_childless(ty) {
            self.assumed.constants.push(ty.clone());
        }
        Ok(self.constant(ty))
    }

    fn constant(&self, ty: &Type) -> Code {
        Code::Const(ty.clone(), self.role(ty))
    }

    fn role(&self, ty: &Type) -> Role {
        if self.scope.generics.is_mentioned_by(ty) { Role::Opaque } else { Role::Plain }
    }

    fn admits_holes(&self, ty: &Type) -> bool {
        let generics = &self.scope.generics;
        generics.types().all(|param| generics.admits_hole(param) || !types::mentions(ty, param))
    }

    fn hole(&self) -> Type {
        code::hole(&self.scope.krate)
    }
}

/// The code of a field that the user has marked `constant` or `ignore`.
pub fn unentered(scope: &Scope, ty: &Type, ignored: bool) -> Code {
    let role = match (ignored, scope.parameter(ty), scope.generics.is_mentioned_by(ty)) {
        (true, Some(index), _) => return Code::IgnoredPar(index),
        (true, _, true) => Role::FixedIgnored,
        (true, _, false) => Role::Ignored,
        (false, _, true) => Role::Fixed,
        (false, _, false) => Role::Plain,
    };
    Code::Const(ty.clone(), role)
}

/// Whether a path can name an item of the standard library.
fn is_std(path: &Path) -> bool {
    let root = path.segments.first().map(|root| &root.ident);
    path.segments.len() == 1 || root.is_some_and(|root| root == "std" || root == "alloc" || root == "core")
}

fn is_one_name(ty: &Type) -> bool {
    types::as_path(ty).is_some_and(|path| path.get_ident().is_some())
}

/// Whether an argument looks like a named constant, `WIDTH`, which syntax does not tell from a type.
fn is_shouted(ty: &Type) -> bool {
    types::as_path(ty).is_some_and(|path| {
        types::arguments(path).is_empty() && !types::last_name(path).contains(char::is_lowercase)
    })
}

fn is_plainly_childless(ty: &Type) -> bool {
    match types::bare(ty) {
        Type::Reference(reference) => is_plainly_childless(&reference.elem),
        Type::Slice(slice) => is_plainly_childless(&slice.elem),
        Type::Path(path) => PRIMITIVES.iter().any(|name| path.path.is_ident(name)),
        Type::BareFn(_) | Type::TraitObject(_) | Type::Never(_) => true,
        _ => false,
    }
}
