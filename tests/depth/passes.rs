use std::ops::ControlFlow::{Break, Continue};
use std::task::{Context, Poll, Waker};

use polytypic::deep::{self, Deep};
use polytypic::passes::*;
use polytypic::prelude::*;
use polytypic::toolkit::into_layer;

use crate::shapes::*;
use crate::{depth, small_stack};

type C = Chain<u8>;

/// Its frames are small, so it keeps the suite quick where the kind of link plays no part.
#[derive(Repr)]
#[polytypic(convert)]
enum Nat {
    Zero,
    Next(Box<Nat>),
    Both(Box<Nat>, Box<Nat>),
}

fn nat() -> Nat {
    (0..depth()).fold(Nat::Zero, |below, _| Nat::Next(below.into()))
}

#[test]
fn own_recursion() {
    fn size(node: &AnyNode<'_, <C as Repr>::Family>) -> usize {
        deep::guard(|| usize::from(node.get::<C>().is_some()) + node.direct().map(size).sum::<usize>())
    }
    small_stack(|| {
        assert_eq!(size(&*Deep::new(mixed(depth(), C::End(1)))), depth() + 1);
        assert_eq!(Deep::new(long_list(depth(), || C::End(1))).direct_mut::<C>().count(), depth());
    });
}

#[test]
fn a_future_is_polled_and_dropped() {
    async fn descend(nat: &mut Nat, waits: bool) -> usize {
        match nat.direct_mut().next() {
            Some(below) => 1 + deep::guard_future(descend(below, waits)).await,
            None if waits => std::future::pending().await,
            None => 0,
        }
    }
    small_stack(|| {
        let (mut nat, context) = (Deep::new(nat()), &mut Context::from_waker(Waker::noop()));
        assert_eq!(std::pin::pin!(descend(&mut nat, false)).poll(context), Poll::Ready(depth()));
        assert_eq!(std::pin::pin!(descend(&mut nat, true)).poll(context), Poll::Pending);
    });
}

#[test]
fn context_annotation_and_leaves() {
    small_stack(|| {
        let value = Deep::new(mixed(depth(), C::End(1)));
        let mut depths =
            Deep::new(value.annotate(|_: &C, above| above.bind_for(0..1, ()), |_, above, _| above.len()));
        depths.for_each_leaf_mut(|depth: &mut usize| *depth += 1);
        assert!(depths.flatten().eq([&(depth() + 1)]));
    });
}

#[test]
fn order_and_paths() {
    small_stack(|| {
        let [mut low, high] = [Nat::Zero, Nat::Next(Nat::Zero.into())]
            .map(|bottom| Deep::new((0..depth()).fold(bottom, |below, _| Nat::Next(below.into()))));
        assert!(low < high);
        let path = polytypic::diff(&*low, &*high).unwrap();
        *low.at_mut(&path).unwrap() = Nat::Next(Nat::Zero.into());
        assert!(low == high);
    });
}

#[test]
fn a_zipper_goes_down_and_is_dropped_there() {
    small_stack(|| {
        let mut zipper = Nat::Both(nat().into(), nat().into()).into_zipper();
        while zipper.down() {}
        assert_eq!(zipper.depth(), depth() + 1);
        drop(zipper);

        let mut zipper = long_list(depth() / 10, || C::End(1)).into_zipper();
        assert!(zipper.down());
        while zipper.right() {}
        let path = zipper.path();
        assert!(zipper.replace(C::End(2)).is_ok());
        assert!(matches!(Deep::new(zipper.into_root()).at(&path), Some(C::End(2))));
    });
}

#[test]
fn conversion_that_fails_beside_a_deep_result() {
    #[derive(Repr)]
    enum Small {
        Zero,
        Next(Box<Small>),
        Both(Box<Small>, Box<Small>),
    }
    small_stack(|| {
        let mut zeros = 0..1;
        let both = Nat::Both(nat().into(), Nat::Zero.into());
        assert!(
            try_convert!(both, Nat => Small { Zero => zeros.next().map(|_| Small::Zero).ok_or(())? })
                .is_err_and(|()| true)
        );
    });
}

#[test]
fn histo_and_apo() {
    small_stack(|| {
        let nat = Deep::new(Nat::apo(nat(), |seed| into_layer(seed, Continue)));
        assert_eq!(
            nat.histo::<usize>(|layer| if let NatF::Next(below) = layer { below.result + 1 } else { 0 }),
            depth()
        );
    });
}

#[test]
fn a_conversion_drops_the_children_that_an_arm_does_not_bind() {
    #[derive(Repr)]
    enum Line {
        Zero,
        Next(Box<Line>),
    }
    small_stack(|| {
        let both = || Nat::Both(Nat::Zero.into(), nat().into());
        assert!(matches!(convert!(both(), Nat => Line { Both(first, ..) => first }), Line::Zero));
        assert!(try_convert!(both(), Nat => Line { Both(_, _) => return Err(()) }).is_err_and(|()| true));
        assert!(matches!(convert!(both(), Nat => Line { Zero | Both(..) => Line::Zero }), Line::Zero));
    });
}

#[test]
fn a_conversion_to_lists_drops_them_after_an_error() {
    small_stack(|| {
        let (both, mut zeros) = (Nat::Both(nat().into(), Nat::Zero.into()), 0..1);
        let lists: Result<_, ()> = try_convert!(both, Nat => Vec<Nat> {
            Zero => vec![zeros.next().map(|_| Nat::Zero).ok_or(())?],
            Next(below) => Vec::from_iter(below.into_iter().map(|below| Nat::Next(below.into()))),
            Both(left, _) => left,
        });
        assert!(lists.is_err());
    });
}

#[test]
fn apo_that_fails_before_a_deep_finished_value() {
    small_stack(|| {
        let grow = |is_root| if is_root { Ok(NatF::Both(Continue(false), Break(nat()))) } else { Err(()) };
        assert!(Nat::try_apo(true, grow).is_err());
    });
}
