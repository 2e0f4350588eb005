//! The named bounds follow from their spelt-out conditions, and from nothing less.

use std::rc::Rc;

use polytypic::deep::{self, DeepClone, DeepEq};
use polytypic::prelude::*;
use polytypic::toolkit::walk::{Stored, Supports, WalkAll, Writes};
use polytypic::toolkit::{Any, Cloneable};
use polytypic::{Family, Index, Movable, Term, Transparent, Unify, Unzip, Writable, Zip};
use static_assertions::{assert_impl_all, assert_not_impl_any};

#[derive(Repr, Debug, PartialEq)]
struct Rose(u8, Vec<Rose>);

struct Bare;

#[derive(Repr)]
struct Shared(Bare, Vec<Rc<Shared>>);

assert_impl_all!(Rose: Writable, Movable, Transparent, Unify, DeepClone, Zip);
assert_not_impl_any!(Shared: Writable, Movable, Unify, DeepClone, DeepEq, Zip, Unzip);
assert_not_impl_any!(Bare: Writable, Movable, Transparent, Unify, DeepClone, Zip, Unzip);

#[test]
fn a_bound_on_the_family_gives_the_named_bound() {
    fn copy<F: Supports<Cloneable>, N: Index>(node: &F::Member<N>) -> F::Member<N> {
        deep::clone(node)
    }
    fn count<T: Repr<Family: Family<Codes: WalkAll<Any, Writes<Stored<T::Family>>>>>>(root: &mut T) -> usize {
        let mut count = 0;
        root.transform_up(|_: &mut T| count += 1);
        count
    }
    let mut rose = Rose(1, vec![Rose(2, vec![])]);
    assert_eq!(copy::<<Rose as Repr>::Family, <Rose as Repr>::Index>(&rose), rose);
    assert_eq!(count(&mut rose), 2);
}

#[test]
fn a_bound_on_a_type_holds_for_its_terms_and_its_family() {
    fn unifies<T: Unify, U: Repr<Family = T::Family>>(value: &U) -> bool {
        let variable = Term::<T>::var(0);
        polytypic::unify(&variable, &variable).is_ok() && polytypic::unify(value, value).is_ok()
    }
    assert!(unifies::<Rose, _>(&Rose(1, vec![])));
}

#[test]
fn an_impl_for_a_named_bound_leaves_room_for_other_types() {
    trait Kind {
        const UNIFIES: bool;
    }
    impl<T: Unify> Kind for T {
        const UNIFIES: bool = true;
    }
    impl Kind for Bare {
        const UNIFIES: bool = false;
    }
    assert_eq!((Rose::UNIFIES, Bare::UNIFIES), (true, false));
}
