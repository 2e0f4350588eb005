//! A Haskell program that states this library's answers on sample values, for the generated module to meet.

use std::vec::Drain;

use polytypic::deep::DeepDebug;
use polytypic::frunk::hlist;
use polytypic::prelude::*;
use polytypic::reflect::{TypeInfo, VariantInfo};
use polytypic::toolkit::{Debuggable, Induction, Meets, Proof, Style, induct};
use polytypic::typenum::{U0, U1};
use polytypic::{Term, Unify};
use polytypic_laws::{GenerateAny, Values};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::types::{List, Rose, Zig};

const SAMPLES: usize = 40;

pub fn program() -> String {
    let mut checks = Vec::new();
    macro_rules! one_parameter {
        ($($type:ident),*) => {$(
            let name = stringify!($type);
            for (a, b) in pairs::<$type<u8>>() {
                checks.push((format!("map{name} (+ 1) {}", input(&a)), value(&a.clone().fmap(|n| n + 1))));
                checks.push((format!("fl{name}1 {}", input(&a)), format!("{:?}", Vec::from_iter(a.flatten()))));
                checks.push((format!("zip{name} ({}, {})", input(&a), input(&b)), maybe(a.zip(b).ok())));
            }
            checks.extend(pairs::<Term<$type<u8>, u8>>().iter().filter_map(|(a, b)| unification(a, b)));
        )*};
    }
    one_parameter!(List, Rose);
    for (a, b) in pairs::<Zig<u8, u8>>() {
        let mapped = a.clone().fmap_all(hlist![|n| n + 1, |n| n * 2]);
        checks.push((format!("mapZig (+ 1) (* 2) {}", input(&a)), value(&mapped)));
        checks.push((format!("flZig1 {}", input(&a)), format!("{:?}", Vec::from_iter(a.flatten_at::<U0>()))));
        checks.push((format!("flZig2 {}", input(&a)), format!("{:?}", Vec::from_iter(a.flatten_at::<U1>()))));
        checks.push((format!("zipZig ({}, {})", input(&a), input(&b)), maybe(a.zip(b).ok())));
    }
    let names = (0..checks.len()).map(|number| format!("check{number}")).collect::<Vec<_>>().join(", ");
    let definitions = checks
        .iter()
        .enumerate()
        .map(|(number, (call, ours))| format!("check{number} = ({call:?}, {call} == {ours})\n"));
    format!(
        "import Array (elems)\nimport Generated\nimport Prelude hiding (Maybe)\n\n{}\nchecks = [{names}]\n\n\
         main = putStr (unlines ([\"differs: \" ++ call | (call, False) <- checks] ++ [summary]))\n\
         summary = count id ++ \" passed, \" ++ count not ++ \" failed\"\n\
         count test = show (length (filter (test . snd) checks))\n",
        definitions.collect::<String>()
    )
}

/// Pairs of small values. Every fourth has one value twice.
fn pairs<T: GenerateAny + Clone>() -> Vec<(T, T)> {
    let (values, mut runner) = (Values::<T>::new().size(9).constant(0..3_u8), TestRunner::deterministic());
    let mut next = || values.new_tree(&mut runner).expect("the types have finite values").current();
    let pair = |number| match next() {
        first if number % 4 == 0 => (first.clone(), first),
        first => (first, next()),
    };
    (0..SAMPLES).map(pair).collect()
}

/// `None` where the occurs check fails, since the generated algorithm has none.
fn unification<T: Repr>(left: &Term<T, u8>, right: &Term<T, u8>) -> Option<(String, String)>
where
    Term<T, u8>: Unify<Variables: polytypic::Variables<Term<T, u8>, Name = u8>> + DeepDebug,
{
    let name = T::INFO.name();
    let term = |term: &Term<T, u8>| induct(term, &mut Haskell { term_of: Some(name) });
    let equations = format!("[({} :: V{name} Integer Integer, {})]", term(left), term(right));
    match polytypic::unify(left, right) {
        Ok(solution) => {
            let bindings: Vec<_> = (0..3)
                .map(|variable| solution.get(&variable).as_ref().map_or_else(String::new, term))
                .collect();
            Some((
                format!("elems (unify{name} (0, 2) {equations})"),
                format!("[[{}]]", bindings.join("], [")),
            ))
        }
        Err(error) if error.kind() == polytypic::UnifyErrorKind::Occurs => None,
        Err(_) => Some((format!("solve match{name} outV{name} {equations}"), "No".to_owned())),
    }
}

fn value(value: &impl Meets<Debuggable>) -> String {
    induct(value, &mut Haskell { term_of: None })
}

/// With its type, which Haskell cannot infer for an empty list.
fn input<T: Meets<Debuggable>>(input: &T) -> String {
    format!("({} :: {}{})", value(input), T::INFO.name(), " Integer".repeat(T::INFO.params().len()))
}

fn maybe(result: Option<impl Meets<Debuggable>>) -> String {
    result.map_or_else(|| "No".to_owned(), |result| format!("Yes {}", value(&result)))
}

/// Writes a value in Haskell.
struct Haskell {
    /// The type whose nodes are to be written as terms with variables.
    term_of: Option<&'static str>,
}

impl Induction for Haskell {
    type Bound = Debuggable;
    type Output = String;

    fn constant<K>(&mut self, value: &K, show: Proof<Self, K>) -> String {
        struct Shown<'k, K>(&'k K, Proof<Haskell, K>);
        impl<K> std::fmt::Display for Shown<'_, K> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.1(self.0, f)
            }
        }
        Shown(value, show).to_string()
    }
    fn constructor(&mut self, of: &TypeInfo, variant: VariantInfo, fields: Drain<'_, String>) -> String {
        let (name, fields, count) = (of.name(), fields.as_slice(), of.variants().len());
        match of.variants().iter().position(|own| *own == variant) {
            _ if self.term_of != Some(name) => format!("({} {})", variant.name(), fields.join(" ")),
            None => format!("(V{name}Var {})", fields.join(" ")),
            Some(_) if count == 1 => format!("(V{name}Exp ({}))", fields.join(", ")),
            Some(position) => format!("(V{name}Exp (In{count}{} ({})))", position + 1, fields.join(", ")),
        }
    }
    fn container(&mut self, _: Style, items: Drain<'_, String>) -> String {
        format!("[{}]", items.as_slice().join(", "))
    }
}
