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

fn main() {}
