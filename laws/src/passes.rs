//! The laws of `polytypic::passes`, of paths, and of `deep::cmp`. Each takes a strategy for the type.

use std::ops::ControlFlow;

use polytypic::deep::{self, DeepDebug, DeepEq, DeepOrd};
use polytypic::passes::*;
use polytypic::prelude::*;
use polytypic::toolkit::into_layer;
use polytypic::typenum::U0;
use polytypic::{Family, Flow, Movable, Visitor, Writable, diff};
use proptest::prelude::*;

use crate::run::{failures, law};
use crate::{Outcome, Sample, Violation};

/// A type that all laws of [`violations`] apply to.
pub trait Navigable: Sample + Writable + Editable + DeepDebug + DeepEq + Diff {}

impl<T: Sample + Writable + Editable + DeepDebug + DeepEq + Diff> Navigable for T {}

/// The laws of this module that fail, but for the last four, which ask more of the type.
#[must_use]
pub fn violations<T: Navigable>(values: &impl Strategy<Value = T>) -> Vec<Violation> {
    failures([
        direct_reaches_every_node(values),
        direct_mut_agrees_with_direct(values),
        context_is_the_way_down(values),
        zipper_puts_all_back(values),
        paths_lead_to_their_nodes(values),
        diff_agrees_with_eq(values),
        histo_and_apo_extend_cata_and_ana(values),
        fallible_forms_stop_at_the_first_error(values),
    ])
}

type Node<'a, T> = AnyNode<'a, <T as Repr>::Family>;

/// A node and its first field may have one address, but then not one constructor.
type Identity = (usize, &'static str);

fn identify<F: Family>(node: &AnyNode<'_, F>) -> Identity {
    (std::ptr::from_ref(node).addr(), node.constructor_name())
}

/// Each node in pre-order with those above it, and its position among its siblings, by a plain visitor.
fn ways_down<T: Repr>(value: &T) -> Vec<Vec<(Identity, usize)>> {
    #[derive(Default)]
    struct Ways {
        all: Vec<Vec<(Identity, usize)>>,
        open: Vec<(Identity, usize)>,
        position: usize,
    }
    impl<'a, F: Family> Visitor<'a, F> for Ways {
        type Break = ();

        fn enter<T: Repr<Family = F>>(&mut self, node: &'a T) -> Flow {
            self.open.push((identify::<F>(node), std::mem::take(&mut self.position)));
            self.all.push(self.open.clone());
            Flow::Continue
        }
        fn exit<T: Repr<Family = F>>(&mut self, _: &'a T) -> ControlFlow<()> {
            self.position = self.open.pop().map_or(0, |(_, position)| position + 1);
            ControlFlow::Continue(())
        }
    }
    let mut ways = Ways::default();
    _ = value.visit_with(&mut ways);
    ways.all
}

/// Recursion by `direct` meets the nodes that a visitor does, in the same order.
pub fn direct_reaches_every_node<T: Sample + Repr>(values: impl Strategy<Value = T>) -> Outcome {
    fn list<F: Family>(node: &AnyNode<'_, F>, all: &mut Vec<Identity>) {
        all.push(identify(node));
        for child in node.direct::<AnyNode<'_, F>>() {
            list(child, all);
        }
    }
    law("direct_reaches_every_node", values, |value| {
        let mut all = Vec::new();
        list::<T::Family>(&value, &mut all);
        prop_assert_eq!(all, Vec::from_iter(ways_down(&value).iter().filter_map(|way| Some(way.last()?.0))));
        Ok(())
    })
}

/// `direct_mut` gives the nodes that `direct` does.
pub fn direct_mut_agrees_with_direct<T: Sample + Writable>(values: impl Strategy<Value = T>) -> Outcome {
    law("direct_mut_agrees_with_direct", values, |mut value| {
        // Writing comes first, since it may copy what is shared.
        let written = Vec::from_iter(value.direct_mut::<Node<'_, T>>().map(|node| identify(node)));
        prop_assert_eq!(written, Vec::from_iter(value.direct::<Node<'_, T>>().map(identify)));
        Ok(())
    })
}

/// If each node binds itself and the position of each child, a node's scope is the way down to it. Results
/// come up as in `fold_tree`.
pub fn context_is_the_way_down<T: Sample + Repr>(values: impl Strategy<Value = T>) -> Outcome {
    law("context_is_the_way_down", values, |value| {
        let mut ways = Vec::new();
        let shape = value.fold_in(
            |node: &Node<'_, T>, scope| {
                let positions = std::iter::once(0).chain(scope.iter().map(|&(_, position)| position));
                let nodes = scope.iter().map(|&(parent, _)| parent).chain([identify(node)]);
                ways.push(Vec::from_iter(nodes.zip(positions)));
                (0..node.direct::<Node<'_, T>>().count())
                    .for_each(|at| scope.bind_for(at..=at, (identify(node), at)));
            },
            |_, _, shapes| format!("({})", String::from_iter(shapes)),
        );
        prop_assert_eq!(ways, ways_down(&value));
        prop_assert_eq!(shape, value.fold_tree(|shapes| format!("({})", String::from_iter(shapes))));
        Ok(())
    })
}

/// Moves a zipper to the next node in pre-order, and says whether there is one.
macro_rules! advance {
    ($zipper:ident) => {
        $zipper.down()
            || loop {
                if $zipper.right() {
                    break true;
                } else if !$zipper.up() {
                    break false;
                }
            }
    };
}

/// A zipper that has opened every node, by the same paths as one that reads, gives the value back.
pub fn zipper_puts_all_back<T: Sample + Editable + DeepDebug>(values: impl Strategy<Value = T>) -> Outcome {
    law("zipper_puts_all_back", values, |value| {
        let (mut reader, mut owner, mut count) = (value.zipper(), value.clone().into_zipper(), 1);
        while advance!(reader) {
            prop_assert!(advance!(owner));
            prop_assert_eq!(reader.path(), owner.path());
            count += 1;
        }
        prop_assert_eq!(count, ways_down(&value).len());
        prop_assert_eq!(&owner.into_root(), &value);
        Ok(())
    })
}

/// `at(path)` is the node that the path was taken at, and `at_mut(path)` is the same.
pub fn paths_lead_to_their_nodes<T: Sample + Writable + DeepDebug>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("paths_lead_to_their_nodes", values, |value| {
        let (mut zipper, mut copy) = (value.zipper(), value.clone());
        while advance!(zipper) {
            let path = zipper.path();
            prop_assert_eq!(value.at::<Node<'_, T>>(&path).map(identify), Some(identify(zipper.focus())));
            let written = copy.at_mut::<Node<'_, T>>(&path).map(|node| identify(node));
            prop_assert_eq!(written, copy.at::<Node<'_, T>>(&path).map(identify));
        }
        Ok(())
    })
}

/// `diff` finds nothing exactly where `deep::eq` holds. It is symmetric, and both values have the nodes on its path,
/// but for a last one in an `Option`.
pub fn diff_agrees_with_eq<T: Sample + DeepEq + DeepDebug + Diff>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("diff_agrees_with_eq", (&values, &values), |(value, other)| {
        for other in [&value.clone(), &other] {
            let path = diff(&value, other);
            prop_assert_eq!((path.is_none(), &path), (deep::eq(&value, other), &diff(other, &value)));
            let (mut left, mut right, path) = (value.zipper(), other.zipper(), path.unwrap_or_default());
            _ = (left.follow(&path), right.follow(&path));
            prop_assert!(left.depth().abs_diff(right.depth()) <= 1);
        }
        Ok(())
    })
}

/// `histo` calls its algebra as often as `cata` does, and gives the last result; `apo(out)` is the identity, whether it goes on or not.
pub fn histo_and_apo_extend_cata_and_ana<T: Sample + Movable>(values: impl Strategy<Value = T>) -> Outcome {
    law("histo_and_apo_extend_cata_and_ana", values, |value| {
        let (mut calls, mut expected) = (0, 0);
        let last = value.histo(|_| {
            calls += 1;
            calls
        });
        value.cata(|_| expected += 1);
        prop_assert_eq!(last, expected);
        for next in [ControlFlow::Break, ControlFlow::Continue] {
            prop_assert_eq!(&T::apo(value.clone(), |seed| into_layer(seed, next)), &value);
        }
        Ok(())
    })
}

/// `try_fold_tree` and `try_rewrite` make the calls of `fold_tree` and `rewrite`, up to the one that fails.
pub fn fallible_forms_stop_at_the_first_error<T: Sample + Writable>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("fallible_forms_stop_at_the_first_error", (values, 0..12_usize), |(mut value, failing)| {
        let (mut merged, mut tried) = (Vec::new(), Vec::new());
        value.fold_tree(|parts| merged.push(parts.len()));
        _ = value.rewrite(0, |node: &mut T| {
            tried.push(node.direct::<Node<'_, T>>().count());
            false
        });
        let mut calls = Vec::new();
        let folded = value.try_fold_tree(|parts| {
            calls.push(parts.len());
            if calls.len() > failing { Err(calls.clone()) } else { Ok(()) }
        });
        prop_assert_eq!(folded.err(), merged.get(..=failing).map(Vec::from));
        let mut calls = Vec::new();
        let rewritten = value.try_rewrite(0, |node: &mut T| {
            calls.push(node.direct::<Node<'_, T>>().count());
            if calls.len() > failing { Err(calls.clone()) } else { Ok(false) }
        });
        prop_assert_eq!(rewritten, tried.get(..=failing).map_or(Ok(Ok(0)), |calls| Err(calls.to_vec())));
        Ok(())
    })
}

/// `deep::cmp` is the type's own `cmp`. That holds if `Ord` is derived, and no field is ignored.
pub fn cmp_agrees_with_ord<T: Sample + DeepOrd + Ord>(values: impl Strategy<Value = T>) -> Outcome {
    law("cmp_agrees_with_ord", (&values, &values), |(value, other)| {
        let all = Vec::from_iter(value.descendants().chain(other.descendants()));
        for (left, right) in all.iter().flat_map(|&left| all.iter().map(move |&right| (left, right))) {
            prop_assert_eq!(deep::cmp(left, right), left.cmp(right));
        }
        Ok(())
    })
}

/// `fmap_ref(clone) = clone`, for the first parameter.
pub fn fmap_ref_identity<A: Clone, T>(values: impl Strategy<Value = T>) -> Outcome
where
    T: Sample + FmapRef<A, Param = A, Output = T>,
{
    law("fmap_ref_identity", values, |value| {
        prop_assert_eq!(&value.fmap_ref_at::<U0, A>(A::clone), &value);
        Ok(())
    })
}

/// Annotating each node with a constant is `fmap_ref` of that constant, for the first parameter. Annotating it with its
/// size gives each subterm what it gets alone.
pub fn annotate_agrees_with_fmap_ref<T: Sample + FmapRef<usize, Output: Sample>>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("annotate_agrees_with_fmap_ref", values, |value| {
        let annotated = value.annotate_at::<U0, Node<'_, T>, (), usize>(|_, _| {}, |_, _, _| 7);
        prop_assert_eq!(annotated, value.fmap_ref_at::<U0, usize>(|_| 7));
        let sized = |term: &T| {
            term.annotate_at::<U0, Node<'_, T>, (), usize>(|_, _| {}, |_, _, sizes| 1 + sizes.sum::<usize>())
        };
        let whole = sized(&value);
        for alone in value.descendants().map(sized) {
            prop_assert!(whole.descendants().any(|part| *part == alone), "{alone:?} is not in {whole:?}");
        }
        Ok(())
    })
}

/// `for_each_leaf_mut` meets as many of a `Leaf` as `for_each_leaf`, and to change none leaves the value as it was.
pub fn leaves_agree<Leaf: 'static, T: Sample + HasLeaves>(values: impl Strategy<Value = T>) -> Outcome {
    law("leaves_agree", values, |value| {
        let (mut copy, mut read, mut written) = (value.clone(), 0, 0);
        value.for_each_leaf(|_: &Leaf| read += 1);
        copy.for_each_leaf_mut(|_: &mut Leaf| written += 1);
        prop_assert_eq!((read, value), (written, copy));
        Ok(())
    })
}
