//! Small questions about, and edits of, the syntax of types.

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, GenericArgument, Lifetime, Path, PathArguments, Type, TypePath, WherePredicate, parse_quote,
};

use crate::edition;

/// Looks through parentheses, and through the invisible ones round a `macro_rules!` fragment.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The path of a type that is just a path.
pub fn as_path(ty: &Type) -> Option<&Path> {
    match bare(ty) {
        Type::Path(TypePath { qself: None, path }) => Some(path),
        _ => None,
    }
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default()
}

/// Whether a path is one name, perhaps with arguments, or one name after `self::`.
pub fn is_local(path: &Path) -> bool {
    let qualifiers = path.segments.iter().rev().skip(1);
    path.leading_colon.is_none() && qualifiers.into_iter().all(|segment| segment.ident == "self")
}

/// The generic arguments of a path's last segment.
pub fn arguments(path: &Path) -> Vec<&GenericArgument> {
    match path.segments.last().map(|segment| &segment.arguments) {
        Some(PathArguments::AngleBracketed(list)) => list.args.iter().collect(),
        _ => Vec::new(),
    }
}

pub fn type_arguments(path: &Path) -> Vec<&Type> {
    let types = arguments(path).into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

pub fn arguments_mut(path: &mut Path) -> Vec<&mut GenericArgument> {
    match path.segments.last_mut().map(|segment| &mut segment.arguments) {
        Some(PathArguments::AngleBracketed(list)) => list.args.iter_mut().collect(),
        _ => Vec::new(),
    }
}

pub fn type_arguments_mut(path: &mut Path) -> Vec<&mut Type> {
    let types = arguments_mut(path).into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

pub fn is_primitive(path: &Path) -> bool {
    const PRIMITIVES: &[&str] = &[
        "bool", "char", "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "str", "u128", "u16",
        "u32", "u64", "u8", "usize",
    ];
    PRIMITIVES.iter().any(|name| path.is_ident(name))
}

/// Whether an argument is handled in the slower way that is right for both a type and a named constant.
///
/// That way imports the name, and an import can be ambiguous where a type is not. So it is spared the
/// names that only types have by convention, and those that the compiler reserves for floats.
pub fn may_be_const(argument: &Type) -> bool {
    as_path(argument).filter(|path| !is_primitive(path)).and_then(Path::get_ident).is_some_and(|name| {
        let name = name.unraw().to_string();
        !is_camel_case(&name) && name != "f16" && name != "f128"
    })
}

pub fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

pub fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    for segment in &mut path.segments {
        segment.arguments = PathArguments::None;
    }
    path
}

/// Moves `path` into the context of `stamp`, unless its meaning depends on the one that it has.
pub fn restamp_path(path: &mut Path, stamp: Span) {
    if path.leading_colon.is_some() || path.segments.iter().any(|segment| segment.ident == "$crate") {
        return;
    }
    for segment in &mut path.segments {
        segment.ident = edition::respan(&segment.ident, stamp.located_at(segment.ident.span()));
    }
    restamp_arguments(path, stamp);
}

/// Marks the end of `path` as generated, which leaves the meaning of its names as it is.
pub fn restamp_arguments(path: &mut Path, stamp: Span) {
    if let Some(PathArguments::AngleBracketed(list)) =
        path.segments.last_mut().map(|last| &mut last.arguments)
    {
        list.gt_token.spans[0] = stamp.located_at(list.gt_token.spans[0]);
    }
}

struct Paths<'ast>(Vec<&'ast Path>);

impl<'ast> Visit<'ast> for Paths<'ast> {
    fn visit_path(&mut self, path: &'ast Path) {
        self.0.push(path);
        visit::visit_path(self, path);
    }
}

/// Every path in `ty`, outermost first.
pub fn paths(ty: &Type) -> Vec<&Path> {
    let mut found = Paths(Vec::new());
    found.visit_type(ty);
    found.0
}

/// Every path in `ty` that stands in the place of a type, unlike that of a trait or an array's length.
pub fn type_paths(ty: &Type) -> Vec<&Path> {
    struct TypePaths<'ast>(Vec<&'ast Path>);
    impl<'ast> Visit<'ast> for TypePaths<'ast> {
        fn visit_type_path(&mut self, ty: &'ast TypePath) {
            self.0.extend(ty.qself.is_none().then_some(&ty.path));
            visit::visit_type_path(self, ty);
        }
    }
    let mut found = TypePaths(Vec::new());
    found.visit_type(ty);
    found.0
}

/// Whether `ty` names the type or const parameter `param`, as in `T`, `Vec<T>` or `T::Name`.
pub fn mentions(ty: &Type, param: &Ident) -> bool {
    paths(ty).iter().any(|path| starts_with(path, param))
}

/// Whether `ty` names an associated type of `param`, as `T::Name` does.
pub fn projects(ty: &Type, param: &Ident) -> bool {
    paths(ty).iter().any(|path| starts_with(path, param) && path.segments.len() > 1)
}

pub fn predicate_mentions(predicate: &WherePredicate, param: &Ident) -> bool {
    let mut found = Paths(Vec::new());
    found.visit_where_predicate(predicate);
    found.0.iter().any(|path| starts_with(path, param))
}

fn starts_with(path: &Path, name: &Ident) -> bool {
    path.leading_colon.is_none() && path.segments.first().is_some_and(|first| first.ident == *name)
}

/// Whether `ty` names a lifetime other than `'static`.
pub fn mentions_lifetime(ty: &Type) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_lifetime(&mut self, lifetime: &Lifetime) {
            self.0 |= lifetime.ident != "static";
        }
    }
    let mut finder = Finder(false);
    finder.visit_type(ty);
    finder.0
}

/// Whether `ty` calls a macro, whose arguments no substitution reaches.
pub fn has_macro(ty: &Type) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_macro(&mut self, _: &syn::Macro) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_type(ty);
    finder.0
}

/// The lifetime and the referent of each reference and `Cow` in `ty`.
pub fn borrows(ty: &Type) -> Vec<(&Lifetime, &Type)> {
    struct Borrows<'ast>(Vec<(&'ast Lifetime, &'ast Type)>);
    impl<'ast> Visit<'ast> for Borrows<'ast> {
        fn visit_type(&mut self, ty: &'ast Type) {
            if let Type::Reference(reference) = ty {
                self.0.extend(reference.lifetime.as_ref().map(|lifetime| (lifetime, &*reference.elem)));
            } else if let Some(path) = as_path(ty).filter(|path| last_name(path) == "Cow")
                && let [GenericArgument::Lifetime(lifetime), GenericArgument::Type(referent)] =
                    arguments(path)[..]
            {
                self.0.push((lifetime, referent));
            }
            visit::visit_type(self, ty);
        }
    }
    let mut found = Borrows(Vec::new());
    found.visit_type(ty);
    found.0
}

/// Replaces parameters, or `Self`, wherever they are named.
#[derive(Default)]
pub struct Substitution {
    pub types: Vec<(Ident, Type)>,
    pub lifetimes: Vec<(Lifetime, Lifetime)>,
    pub consts: Vec<(Ident, Expr)>,
}

impl Substitution {
    pub fn of_self(this: Type) -> Self {
        Self { types: vec![(Ident::new("Self", Span::call_site()), this)], ..Self::default() }
    }

    pub fn apply(&mut self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.visit_type_mut(&mut ty);
        ty
    }

    pub fn apply_to_predicate(&mut self, predicate: &WherePredicate) -> WherePredicate {
        let mut predicate = predicate.clone();
        self.visit_where_predicate_mut(&mut predicate);
        predicate
    }

    fn lookup(&self, path: &Path) -> Option<&Type> {
        self.types.iter().find(|(name, _)| starts_with(path, name)).map(|(_, ty)| ty)
    }

    fn value(&self, path: &Path) -> Option<Expr> {
        self.consts.iter().find(|(name, _)| path.is_ident(name)).map(|(_, value)| value.clone())
    }

    /// Turns `T::Name` into `New::Name`. Unlike `<New>::Name`, that is allowed for a parameter.
    fn replace_head(&self, path: &mut Path) {
        let Some(mut head) = self.lookup(path).and_then(as_path).cloned() else { return };
        for segment in &mut head.segments {
            if let PathArguments::AngleBracketed(list) = &mut segment.arguments {
                list.colon2_token = Some(parse_quote!(::));
            }
        }
        head.segments.extend(path.segments.iter().skip(1).cloned());
        *path = head;
    }
}

impl VisitMut for Substitution {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let whole = as_path(ty).filter(|path| path.segments.len() == 1).and_then(|path| {
            let mut new = self.lookup(path)?.clone();
            // Errors about the replacement should point at what the user wrote.
            if let (Type::Path(new), Some(old)) = (&mut new, path.segments.first()) {
                for segment in new.path.segments.iter_mut().take(1) {
                    segment.ident.set_span(segment.ident.span().located_at(old.ident.span()));
                }
            }
            Some(new)
        });
        match whole {
            Some(new) => *ty = new,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
        if let GenericArgument::Type(ty) = argument
            && let Some(value) = as_path(ty).and_then(|path| self.value(path))
        {
            *argument = GenericArgument::Const(value);
        } else {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::Path(name) = expr
            && let Some(value) = self.value(&name.path)
        {
            *expr = value;
        } else {
            visit_mut::visit_expr_mut(self, expr);
        }
    }

    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        self.replace_head(path);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some((_, new)) = self.lifetimes.iter().find(|(old, _)| old.ident == lifetime.ident) {
            *lifetime = new.clone();
        }
    }
}

/// Prints a type as a person would write it, for messages.
pub fn show(tokens: impl ToTokens) -> String {
    const TIGHT: &[(&str, &str)] = &[
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ::", "::"),
        (":: ", "::"),
        (" ,", ","),
        (" ;", ";"),
        ("& ", "&"),
        ("* ", "*"),
        ("fn (", "fn("),
        ("Fn (", "Fn("),
        ("\n", " "),
    ];
    TIGHT.iter().fold(tokens.to_token_stream().to_string(), |text, (wide, tight)| text.replace(wide, tight))
}
