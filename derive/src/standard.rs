//! What some names customarily mean. The compiler has the last word on each.

use syn::Path;

use crate::types;

/// Containers that take any item, so that `Hole` may stand for a parameter whatever its bounds.
const UNBOUNDED: &[&str] =
    &["Arc", "BTreeMap", "Box", "HashMap", "Option", "PhantomData", "Rc", "Result", "Vec", "VecDeque"];
/// Types that let no one in, and so make one constant with the containers round them.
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
/// Containers whose argument must be an array, so that `Hole` alone may not stand for it.
const ARRAY_BACKED: &[&str] = &["ArrayVec", "SmallVec", "TinyVec"];

pub fn is_unbounded(path: &Path) -> bool {
    is_among(UNBOUNDED, path)
}

/// Whether its full path shows it to be of the standard library, whatever the members are called.
pub fn is_standard(path: &Path) -> bool {
    path.segments.len() > 2 && (path.segments[0].ident == "std" || is_unbounded(path))
}

/// How many type arguments a standard container of this name needs.
pub fn standard_arity(path: &Path) -> Option<usize> {
    is_unbounded(path).then(|| if is_among(&["BTreeMap", "HashMap", "Result"], path) { 2 } else { 1 })
}

/// Whether it is a standard container with all its arguments. `Result<T>` is an alias, which may hide one.
pub fn has_standard_arguments(path: &Path) -> bool {
    standard_arity(path).is_some_and(|least| types::type_arguments(path).len() >= least)
}

pub fn is_array_backed(path: &Path) -> bool {
    ARRAY_BACKED.contains(&types::last_name(path).as_str())
}

/// Whether a path can name one of these items of the standard library.
fn is_among(names: &[&str], path: &Path) -> bool {
    let root = path.segments.first().map(|root| &root.ident);
    let is_std = root.is_some_and(|root| root == "std" || root == "alloc" || root == "core");
    (is_std || path.segments.len() == 1) && names.contains(&types::last_name(path).as_str())
}

/// Whether the name is that of a standard container without keys or sharing.
pub fn is_simple(path: &Path) -> bool {
    is_unbounded(path) && ["Box", "Option", "Vec", "VecDeque"].contains(&types::last_name(path).as_str())
}

pub fn is_sealed(path: &Path) -> bool {
    is_among(SEALED, path)
}
