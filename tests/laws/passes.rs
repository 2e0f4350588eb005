use std::collections::BTreeMap;
use std::rc::Rc;

use polytypic::prelude::*;
use polytypic_laws::{Values, check_passes, passes};
use proptest::prelude::*;

use crate::by_hand::*;
use crate::shapes::Shape;

#[test]
fn they_hold_for_every_shape() {
    let values = Values::<Shape<u8>>::new();
    check_passes(&values);
    assert_eq!(passes::fmap_ref_identity(&values), Ok(()));
    assert_eq!(passes::annotate_agrees_with_fmap_ref(&values), Ok(()));
    assert_eq!(passes::leaves_agree::<u8, _>(&values), Ok(()));
}

#[test]
fn they_hold_for_a_hand_written_impl() {
    check_passes(&Values::<Hand>::new());
}

#[test]
#[cfg(feature = "std")]
fn they_hold_for_a_hash_map() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Node(bool, std::collections::HashMap<u8, Node>);
    check_passes(&Values::<Node>::new());
}

#[test]
fn the_order_is_the_derived_one() {
    #[derive(Repr, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Node<A> {
        Leaf(A, Vec<A>),
        Choice(Option<Box<Node<A>>>, Result<Rc<Node<A>>, bool>),
        List(Vec<(bool, Node<A>)>, bool),
        Shared(Rc<[Node<A>]>),
        Map(BTreeMap<bool, Node<A>>),
    }
    assert_eq!(passes::cmp_agrees_with_ord(Values::<Node<bool>>::new()), Ok(()));
}

fn caught<const FAULT: u8>() -> Vec<&'static str> {
    passes::violations(&Values::<Hand<FAULT>>::new()).into_iter().map(|violation| violation.law).collect()
}

#[test]
fn a_wrong_impl_is_caught() {
    assert_eq!(
        caught::<VIEW_MUT_SWAPS_FIELDS>(),
        ["direct_mut_agrees_with_direct", "paths_lead_to_their_nodes"]
    );
    assert_eq!(caught::<OUT_SWAPS_FIELDS>(), ["zipper_puts_all_back", "histo_and_apo_extend_cata_and_ana"]);
}

#[test]
fn a_wrong_order_or_clone_is_caught() {
    #[derive(Repr, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Spanned(#[polytypic(ignore)] u8, u8);
    assert!(passes::cmp_agrees_with_ord(Values::<Spanned>::new()).is_err());

    #[derive(Repr, Debug, PartialEq)]
    struct Drifting(u8);
    impl Clone for Drifting {
        fn clone(&self) -> Self {
            Self(self.0.wrapping_add(1))
        }
    }
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Holder<A>(Drifting, A);
    let values = any::<u8>().prop_map(|n| Holder(Drifting(n), n));
    assert!(passes::fmap_ref_identity(&values).is_err() && passes::leaves_agree::<u8, _>(&values).is_err());
}

#[test]
fn an_annotation_whose_copies_differ_is_caught() {
    #[derive(Repr, Debug, PartialEq)]
    struct Ticket(std::cell::Cell<u8>);
    impl Clone for Ticket {
        fn clone(&self) -> Self {
            Self(self.0.replace(self.0.get().wrapping_add(1)).into())
        }
    }
    #[derive(Repr, Clone, Debug, PartialEq)]
    struct Holder<A>(Ticket, A);
    let values = any::<u8>().prop_map(|n| Holder(Ticket(n.into()), n));
    assert!(passes::annotate_agrees_with_fmap_ref(&values).is_err());
}

#[test]
fn a_conversion_without_arms_changes_only_the_pointers() {
    use polytypic::passes::convert;

    #[derive(Repr, Clone, Debug, PartialEq)]
    #[polytypic(convert)]
    enum Boxed {
        Leaf(u8),
        Pair { left: Box<Boxed>, right: Option<Box<Boxed>> },
        Many(Vec<(bool, Boxed)>, BTreeMap<u8, Boxed>),
    }
    #[derive(Repr, Clone, Debug)]
    #[polytypic(convert)]
    enum Counted {
        Many(Vec<(bool, Counted)>, BTreeMap<u8, Rc<Counted>>),
        Pair { left: Rc<Counted>, right: Option<Rc<Counted>> },
        Leaf(u8),
    }
    let config = ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    proptest!(config, |(value in Values::<Boxed>::new())| {
        let counted = convert!(value.clone(), Boxed => Counted);
        prop_assert_eq!(format!("{counted:?}"), format!("{value:?}"));
        prop_assert_eq!(convert!(counted, Counted => Boxed), value);
    });
}
