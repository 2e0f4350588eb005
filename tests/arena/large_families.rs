//! rustc limits how deep the instances of one function nest. The ways for a fixed stack must not add to that.

use polytypic::prelude::*;
use polytypic::{Term, deep};

/// Declares a family in which each member holds the next, three sums deep.
macro_rules! ring {
    ($family:ident: $($member:ident)*; $($next:ident)*) => {
        polytypic::family! { $family: $($member),* }
        $(
            #[derive(Repr, Debug, PartialEq)]
            #[polytypic(family = $family)]
            enum $member { V0, V1, V2, V3, V4, V5, V6, Next(Box<$next>) }
        )*
    };
}

ring! { Short:
    A B C D E F G H I J K L M N O P Q R S T U V W X Y Z;
    B C D E F G H I J K L M N O P Q R S T U V W X Y Z A
}

ring! { Long:
    Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az
    Ba Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz;
    Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az Ba
    Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz Aa
}

#[test]
fn a_ring_of_52_and_a_term_over_a_ring_of_26_are_dropped_whole() {
    let used = allocation_counter::measure(|| {
        deep::drop(Bz::Next(Box::new(Aa::Next(Box::new(Ab::V0)))));
        deep::drop(Term::<Z>::new(ZF::Next(Term::var(0))));
    });
    assert!(used.count_total >= 3 && used.count_current == 0, "{used:?}");
}
