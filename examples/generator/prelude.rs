//! The functions that generated code calls. Those with an index are written for each index in use.

use std::collections::BTreeSet;

use polytypic::prelude::*;

use crate::expr::{Def, Expr, Indexed, Prim};

pub const HEADER: &str = "\
module Generated where

import Array (accumArray)
import Prelude hiding (Maybe)
";

pub fn functions(definitions: &[Def]) -> String {
    let mut used = BTreeSet::from([(Indexed::Join, 2), (Indexed::Sum, 2)]);
    for expr in definitions.iter().flat_map(|definition| definition.right.descendants()) {
        if let Expr::Prim(Prim::Indexed(function, index)) = expr {
            used.insert((*function, *index));
        }
    }
    let lines = used.into_iter().flat_map(|(function, index)| clauses(function, index));
    lines.fold(include_str!("prelude.hs").to_owned(), |text, line| text + "\n" + &line) + "\n"
}

fn clauses(function: Indexed, n: usize) -> Vec<String> {
    // In a pattern, `#` is each position in turn, and `@` the injection at that position.
    let each = |pattern: &str| -> Vec<String> {
        let injection = |position| if n == 1 { String::new() } else { format!("In{n}{position} ") };
        (1..=n)
            .map(|position| pattern.replace('#', &position.to_string()).replace("@ ", &injection(position)))
            .collect()
    };
    let (list, words) = (|pattern| each(pattern).join(", "), |pattern| each(pattern).join(" "));
    let name = format!("{function:?}{n}").to_lowercase();
    let (fs, xs) = (words("f#"), list("x#"));
    let otherwise = |needed: bool| needed.then(|| format!("{name} _ = No"));
    let one = |clause: String| vec![format!("{name} {clause}")];
    let cases = |clause: String| each(&format!("{name} {clause}"));
    match function {
        Indexed::Prod => one(format!("{fs} ({xs}) = ({})", list("f# x#"))),
        Indexed::Uncurry => one(format!("f ({xs}) = f {}", words("x#"))),
        Indexed::Cup => one(format!("{fs} x = concat [{}]", list("f# x"))),
        Indexed::And => one(format!("{fs} x = and [{}]", list("f# x"))),
        Indexed::FlProd => one(format!("{fs} ({xs}) = concat [{}]", list("f# x#"))),
        Indexed::ZipProd => one(format!("(({xs}), ({})) = Yes ({})", list("y#"), list("(x#, y#)"))),
        Indexed::PropProd => {
            one(format!("({}) = Yes ({xs})", list("Yes x#"))).into_iter().chain(otherwise(n > 0)).collect()
        }
        Indexed::Join | Indexed::FlSum => cases(format!("{fs} (@ x) = f# x")),
        Indexed::PropSum => cases("(@ x) = mapMaybe (\\y -> @ y) x".to_owned()),
        Indexed::ZipSum => {
            cases("(@ x, @ y) = Yes (@ (x, y))".to_owned()).into_iter().chain(otherwise(n > 1)).collect()
        }
        Indexed::Sum if n == 1 => vec!["type Sum1 a = a".to_owned()],
        Indexed::Sum => {
            let data =
                format!("data Sum{n} {} = {} deriving (Eq, Show)", words("a#"), each("@ a#").join(" | "));
            [data].into_iter().chain(cases(format!("{fs} (@ x) = @ (f# x)"))).collect()
        }
    }
}
