use std::collections::BTreeMap;

use polytypic::prelude::*;
use polytypic_laws::{Values, check, check_parameters, check_unification, check_with};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Label(u8);

#[derive(Clone, Debug, PartialEq)]
struct Weight(u8);

#[derive(Repr, Clone, Debug, PartialEq)]
enum Constants {
    Leaf(Weight),
    Node(Label, Box<Constants>),
}

#[derive(Repr, Clone, Debug, PartialEq)]
struct Keys(BTreeMap<Label, Keys>);

#[derive(Repr, Clone, Debug, PartialEq)]
struct Rose<A>(A, Vec<Rose<A>>);

#[derive(Repr, Clone, Debug, PartialEq)]
enum Names {
    #[polytypic(var)]
    Var(Label),
    Node(Vec<Names>),
}

fn main() {
    check::<Constants>();
    check_with(&Values::<Keys>::new());
    check_parameters(&Values::<Rose<Label>>::new());
    check_unification(&Values::<Names>::new(), Label);
    check_with(&Values::<Rose<Weight>>::default());
}
