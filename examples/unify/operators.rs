//! The operators that SWI-Prolog 9 starts with, but for the `.` of its dicts.

/// A greater priority binds more loosely.
pub type Priority = u16;

pub const EQUATION: Priority = 700;
/// The loosest term that needs no parentheses between commas.
pub const ARGUMENT: Priority = 999;
pub const CLAUSE: Priority = 1200;

#[derive(Clone, Copy)]
pub struct Operator {
    pub name: &'static str,
    pub priority: Priority,
    /// The loosest operand on each side.
    pub left: Priority,
    pub right: Priority,
}

/// The side whose operand may have the operator's own priority: Prolog's `y`.
#[derive(Clone, Copy, PartialEq)]
enum Nests {
    Left,
    Right,
    Never,
}

type Row = (Priority, Nests, &'static [&'static str]);

pub const INFIX: Table = Table(&[
    (1200, Nests::Never, &[":-", "-->", "=>"]),
    (1105, Nests::Right, &["|"]),
    (1100, Nests::Right, &[";"]),
    (1050, Nests::Right, &["->", "*->"]),
    (1000, Nests::Right, &[","]),
    (800, Nests::Never, &[":="]),
    (700, Nests::Never, &["=", "\\=", "==", "\\==", "=@=", "\\=@=", "=..", "is", "as", ">:<", ":<"]),
    (700, Nests::Never, &["<", ">", "=<", ">=", "=:=", "=\\=", "@<", "@>", "@=<", "@>="]),
    (600, Nests::Right, &[":"]),
    (500, Nests::Left, &["+", "-", "/\\", "\\/"]),
    (400, Nests::Left, &["*", "/", "//", "<<", ">>", "div", "mod", "rdiv", "rem", "xor"]),
    (200, Nests::Never, &["**"]),
    (200, Nests::Right, &["^"]),
]);

pub const PREFIX: Table = Table(&[
    (1200, Nests::Never, &[":-", "?-"]),
    (1150, Nests::Never, &["discontiguous", "dynamic", "initialization", "meta_predicate", "multifile"]),
    (1150, Nests::Never, &["module_transparent", "public", "table", "thread_initialization"]),
    (1150, Nests::Never, &["thread_local", "volatile"]),
    (900, Nests::Right, &["\\+"]),
    (200, Nests::Right, &["-", "+", "\\"]),
    (1, Nests::Never, &["$"]),
]);

pub struct Table(&'static [Row]);

impl Table {
    pub fn get(&self, name: &str) -> Option<Operator> {
        self.0.iter().find_map(|&(priority, nests, names)| {
            let name = names.iter().find(|known| **known == name)?;
            let operand = |side| if nests == side { priority } else { priority - 1 };
            Some(Operator { name, priority, left: operand(Nests::Left), right: operand(Nests::Right) })
        })
    }

    #[cfg(test)]
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().flat_map(|(_, _, names)| names.iter().copied())
    }
}

pub fn is_operator(name: &str) -> bool {
    INFIX.get(name).is_some() || PREFIX.get(name).is_some()
}
