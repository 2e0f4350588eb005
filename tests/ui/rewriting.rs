use polytypic::Term;
use polytypic::prelude::*;
use polytypic::rewrite::*;
use std::rc::Rc;

#[derive(Repr, Clone, Debug, PartialEq)]
enum Plan {
    Scan,
    Sort(Rc<Plan>),
}

#[derive(Repr)]
enum Unique {
    End,
    Next(Rc<Unique>),
}

#[derive(Repr, Clone, Debug, PartialEq)]
struct Stranger(u8);

fn lacks_the_bound<T: Repr>(value: &mut T) {
    value.replace_up(|_: &T| None);
}

fn lacks_clone(value: &mut Unique) {
    value.replace_up(|_: &Unique| None);
}

fn is_for_a_stranger(plan: &mut Plan) {
    plan.replace_down(|_: &Stranger| None);
    _ = Rule::<Plan>::new("rule", Term::<Stranger>::var(0), Term::var(0));
}

fn names_a_pointer_or_all_members(plan: &mut Plan) {
    plan.replace_up(|_: &Rc<Plan>| None);
    plan.transform_up(|_: &mut polytypic::passes::AnyNode<_>| ());
    plan.replace_children(|_: &Box<Plan>| None);
}

fn shows_without_the_bound<T: Repr>(value: &T) -> String {
    format!("{:?}", polytypic::deep::debug(value))
}

#[polytypic::module]
mod wrapped {
    pub enum Query {
        Scan,
        Filter(Filter),
    }
    pub struct Filter(pub std::sync::Arc<Query>);
}

fn lacks_clone_in_a_family(query: &mut wrapped::Query) {
    query.replace_up(|_: &wrapped::Query| None);
}

fn main() {}
