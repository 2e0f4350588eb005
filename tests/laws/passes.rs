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
