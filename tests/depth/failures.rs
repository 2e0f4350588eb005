//! After an error or a panic, each value is dropped once and nothing overflows.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use polytypic::deep::Deep;
use polytypic::prelude::*;
use polytypic::toolkit::{from_layer, into_layer};

use crate::shapes::*;
use crate::{depth, small_stack};

/// Its leaves count their drops, through the one `Rc` that they all hold.
type C = Chain<(bool, Rc<()>)>;

/// Runs `test` on values with a marked leaf at the bottom, after a deep part and before another.
/// It says whether it failed.
fn fails(test: impl Fn(&dyn Fn(C) -> C, C) -> bool + Send + 'static) {
    small_stack(move || {
        let token = Rc::new(());
        let leaf = |marked| Chain::End((marked, token.clone()));
        let around = |middle| {
            let after = pair(mixed(depth(), leaf(false)), long_list(depth(), || leaf(false)));
            pair(mixed(depth(), leaf(false)), Chain::Items(vec![mixed(depth(), middle), after]))
        };
        assert!(test(&around, leaf(true)));
        assert_eq!(Rc::strong_count(&token), 1);
    });
}

fn panics(test: fn(&dyn Fn(C) -> C, C)) {
    fails(move |around, marked| {
        catch_unwind(AssertUnwindSafe(|| test(around, marked))).is_err_and(|panic| panic.is::<Marked>())
    });
}

struct Marked;

fn refuse(node: C) -> Result<C, Marked> {
    if matches!(node, Chain::End((true, _))) { Err(Marked) } else { Ok(node) }
}

fn or_panic<T>(result: Result<T, Marked>) -> T {
    result.unwrap_or_else(|marked| resume_unwind(Box::new(marked)))
}

fn rebuild(layer: polytypic::OwnedLayer<C, Deep<C>>) -> Result<Deep<C>, Marked> {
    refuse(from_layer::<C, _>(layer, Deep::into_inner)).map(Deep::new)
}

#[test]
fn a_consuming_fold() {
    fails(|around, marked| around(marked).try_into_cata(rebuild).is_err());
    panics(|around, marked| drop(around(marked).into_cata(|layer| or_panic(rebuild(layer)))));
}

#[test]
fn an_unfold() {
    fails(|around, marked| C::try_ana(Deep::new(around(marked)), grow).is_err());
    panics(|around, marked| drop(C::ana(Deep::new(around(marked)), |seed| or_panic(grow(seed)))));
    fails(|around, marked| C::try_hylo(Deep::new(around(marked)), grow, rebuild).is_err());
}

fn grow<'a>(seed: Deep<C>) -> Result<polytypic::OwnedLayer<'a, C, Deep<C>>, Marked> {
    refuse(seed.into_inner()).map(|node| into_layer(node, Deep::new))
}

#[test]
fn a_map() {
    fails(|around, marked| around(marked).try_fmap(|leaf| if leaf.0 { Err(()) } else { Ok(leaf) }).is_err());
    fails(|around, marked| around(marked).fmap(|leaf| (!leaf.0).then_some(leaf)).prop().is_none());
    panics(|around, marked| {
        drop(around(marked).fmap(|leaf| or_panic(if leaf.0 { Err(Marked) } else { Ok(leaf) })))
    });
}

#[test]
fn a_zip() {
    fails(|around, marked| {
        around(marked).zip(around(Chain::Var(0))).is_err_and(|error| error.path().len() > depth())
    });
    fails(|around, marked| around(marked).zip(Chain::Items(vec![around(Chain::Var(0))])).is_err());
    fails(|around, marked| Chain::Items(vec![around(marked)]).zip(C::Items(vec![])).is_err());
}
