//! The types of the language.

pub use family::*;

#[polytypic::module]
mod family {
    #[derive(Debug)]
    pub enum Type {
        /// Only in an annotation: `'a`, or the `a` of `fun (type a)`.
        #[polytypic(var)]
        Var(String),
        Int,
        Float,
        Bool,
        List(Box<Type>),
        Ref(Box<Type>),
        Pair(Box<Type>, Box<Type>),
        Fun(Box<Type>, Box<Type>),
        Record(Box<Row>),
    }

    /// The fields of a record. Their order does not count, and no label comes twice.
    #[derive(Debug)]
    pub enum Row {
        Empty,
        Field(String, Box<Type>, Box<Row>),
    }
}

/// The built-in names. In their types, `'n` is a number.
pub const BUILTINS: [(&str, &str); 13] = [
    ("true", "bool"),
    ("false", "bool"),
    ("+", "'n -> 'n -> 'n"),
    ("nil", "'a list"),
    ("cons", "'a -> 'a list -> 'a list"),
    ("null", "'a list -> bool"),
    ("head", "'a list -> 'a"),
    ("tail", "'a list -> 'a list"),
    ("fst", "'a * 'b -> 'a"),
    ("snd", "'a * 'b -> 'b"),
    ("ref", "'a -> 'a ref"),
    ("get", "'a ref -> 'a"),
    ("set", "'a ref -> 'a -> int"),
];
