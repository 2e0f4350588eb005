use polytypic::prelude::*;

#[derive(Repr)]
#[polytypic(layer_derive(Debug, Default, serde::Clone))]
struct Unknown(u8);

#[derive(Repr)]
#[polytypic(layer_derive(Debug, std::fmt::Debug))]
struct Twice(u8);

#[derive(Repr)]
#[polytypic(no_layer, layer_derive(Debug))]
struct Hidden(u8);

#[derive(Repr)]
#[polytypic(layer_derive = Debug)]
struct Assigned(u8);

#[derive(Repr)]
#[polytypic(layer_derive(Debug Clone))]
struct Unseparated(u8);

#[derive(Repr)]
#[polytypic(layer_derive(Eq))]
struct NoSupertrait(u8);

struct Operator;

#[derive(Repr)]
#[polytypic(layer_derive(Debug))]
struct Apply(Operator, Vec<Apply>);

fn a_field_without_the_trait(apply: &Apply) {
    apply.cata::<String>(|layer| format!("{layer:?}"));
}

fn main() {}
