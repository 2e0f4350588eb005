use polytypic::passes::*;
use polytypic::prelude::*;

struct Span;

#[derive(Repr)]
enum Expr { Num(Span), Neg(Box<Expr>) }

fn a_constant_may_hide_leaves(expr: &Expr) {
    expr.for_each_leaf(|_: &u8| ());
}

fn a_constant_is_no_node(expr: &Expr) {
    _ = expr.direct::<Span>();
}

fn too_weak_to_diff<T: Repr>(value: &T) {
    _ = polytypic::diff(value, value);
}

fn too_weak_to_order<T: Repr>(value: &T) {
    _ = polytypic::deep::cmp(value, value);
}

fn too_weak_to_edit<T: Repr>(value: T) {
    _ = value.into_zipper();
}

fn too_weak_to_search<T: Repr + 'static>(value: &T) {
    value.for_each_leaf(|_: &u8| ());
}

fn too_weak_to_annotate<T: Repr>(value: &T) {
    _ = value.fmap_ref(|_| 1_u8);
}

fn too_weak_to_write<T: Repr>(value: &mut T) {
    let node: &mut AnyNode<T::Family> = value;
    _ = node.direct_mut::<T>();
}

fn main() {}
