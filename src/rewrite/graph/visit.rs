//! A visit passes over each shared pointer that it has met before.

use core::mem::replace;

use crate::layer::{Memory, Remembering, Scan};
use crate::plumbing::Seen;
use crate::repr::code::{Collection, Nowhere, Owners, Pointer, Typed};
use crate::repr::{Family, Stored};

#[inline]
pub(super) fn each_once<F: Family, B>() -> Remembering<Scan<Stored<F>, B>, Met> {
    Remembering::new(Met(Seen::new()))
}

pub(super) struct Met(Seen<bool>);

impl<'a, F: Family + 'a, B> Memory<'a, Scan<Stored<F>, B>> for Met {
    const IN_KEY_ORDER: bool = false;
    const ONLY_CHILDREN: bool = true;

    #[inline]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        owners: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        if owners.are_several() && self.again(owners) { None } else { Some(0) }
    }
}

impl Met {
    fn again(&mut self, owners: Owners) -> bool {
        replace(self.0.get_or_insert(owners.place, || false), true)
    }
}
