use polytypic::Same;
use polytypic::arena::*;
use polytypic::deep::Deep;
use polytypic::prelude::*;
use polytypic::rewrite::Flow;

use crate::shapes::*;
use crate::{depth, small_stack};

type C = Chain<u8>;

#[test]
fn in_and_out_and_all_between() {
    for above in [|bottom| mixed(depth(), bottom), |bottom: C| long_list(depth(), || bottom.clone())] {
        small_stack(move || {
            let (mut arena, value) = (Arena::<C>::new(), Deep::new(above(C::End(1))));
            let root = arena.insert(&*value);
            let size = || C::algebra::<Same<usize>, _>().otherwise(|sizes| 1 + sizes.sum::<usize>());
            assert_eq!(arena.cata_with(root, size()), value.cata_with(size()));
            let height = |heights: std::vec::Drain<'_, usize>| 1 + heights.max().unwrap_or(0);
            assert_eq!(arena.fold_tree(root, height), value.fold_tree(height));
            assert_eq!(arena.descendants(root).len(), arena.uses(root).len());
            let (one, two) = (arena.insert(&C::End(1)), arena.insert(&C::End(2)));
            let mut edited = arena.replace_up(root, |_, node, _| (node == one).then_some(two));
            let swap = |_: &mut _, node, _| {
                if node == one { (Some(two), Flow::Prune) } else { (None, Flow::Continue) }
            };
            assert_eq!(arena.replace_down_up(root, swap), edited);
            assert_eq!(arena.normalise(root, 1, |_, node| (node == one).then_some(two)), Ok(edited));
            arena.retain([&mut edited]);
            assert!(Deep::new(arena.extract(edited)) == Deep::new(above(C::End(2))));
        });
    }
}
