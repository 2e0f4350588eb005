//! Prolog's terms, and a reader for their compact spelling.

use std::collections::HashMap;

use polytypic::prelude::*;

#[derive(Repr, Clone, Debug, PartialEq)]
pub enum P {
    #[polytypic(var)]
    V(u32),
    F(String, Vec<P>),
}

pub fn f<const N: usize>(name: &str, args: [P; N]) -> P {
    P::F(name.to_owned(), args.into())
}

/// Reads `f(X,a)`. A capital is the variable with its code.
pub fn p(text: &str) -> P {
    fn term(chars: &mut std::iter::Peekable<std::str::Chars>) -> P {
        let name = chars.next().unwrap();
        if name.is_uppercase() {
            return P::V(name.into());
        }
        let rest = std::iter::from_fn(|| chars.next_if(char::is_ascii_lowercase));
        let (name, mut args) = (String::from_iter([name].into_iter().chain(rest)), Vec::new());
        let mut more = chars.next_if_eq(&'(').is_some();
        while more {
            args.push(term(chars));
            more = chars.next() == Some(',');
        }
        P::F(name, args)
    }
    term(&mut text.chars().peekable())
}

/// Numbers the variables by first occurrence.
pub fn canonical(mut term: P) -> P {
    let mut numbers = HashMap::new();
    term.transform_down(|node: &mut P| {
        if let P::V(name) = node {
            let next = numbers.len() as u32;
            *name = *numbers.entry(*name).or_insert(next);
        }
    });
    term
}
