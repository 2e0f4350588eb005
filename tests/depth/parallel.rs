use polytypic::Same;
use polytypic::deep::Deep;
use polytypic::parallel::*;
use polytypic::prelude::*;

use crate::depth;
use crate::shapes::*;

type C = Chain<u8>;

#[test]
fn on_workers_with_small_stacks() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).stack_size(256 << 10).build().unwrap();
    let comb = |links| (0..links).fold(C::End(1), |rest, _| pair(mixed(100, C::End(1)), rest));
    let parts = [
        mixed(depth(), C::End(1)),
        mixed(depth(), C::End(1)),
        comb(depth() / 100),
        long_list(depth(), || C::End(1)),
    ];
    let mut tree = Deep::new(C::Items(parts.into_iter().chain((0..40).map(|_| C::End(1))).collect()));
    let size = || C::algebra::<Same<usize>, _>().otherwise(|sizes| 1 + sizes.sum::<usize>());
    assert_eq!(pool.install(|| tree.par_cata_with::<C, _>(size)), tree.cata_with(size()));
    pool.install(|| {
        tree.par_transform_up(|node: &mut C| {
            if let C::End(value) = node {
                *value += 1
            }
        })
    });
    assert!(tree.flatten().all(|&value| value == 2));
}
