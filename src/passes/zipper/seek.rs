//! A mutable reference to the end of a path.

use alloc::vec::{self, Vec};

use super::Zipper;
use crate::deep::DeepDebug;
use crate::layer::{Memory, Remembering};
use crate::passes::direct::member_at;
use crate::passes::node::Nodes;
use crate::path::Path;
use crate::repr::code::{Collection, Nowhere, Owners, Pointer, Style, Typed};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Stored};
use crate::schemes::{Writable, WritableFamily, Writing};

pub(in crate::passes) fn at_mut<'a, T: Writable + DeepDebug, U: Nodes<T::Family> + ?Sized + 'a>(
    root: &'a mut T,
    path: &Path,
) -> Option<&'a mut U> {
    // Writing copies what is shared, so the way is first found by reading.
    let mut zipper = Zipper::borrowing(&*root);
    if !zipper.follow(path) || U::ONLY.is_some_and(|index| index != zipper.focus().index()) {
        return None;
    }
    let way = Vec::from_iter(zipper.way().map(|(_, position)| position)).into_iter();
    let pass = Seeking::<T::Family, U>::new(Way { way, before: 0 });
    Walker::lean::<T::Family>(pass, Seek).child::<T::Index>(root).err().flatten()
}

/// The node, once it is found, ends the walk as an error would.
type Seeking<'a, F, U> = Remembering<Writing<F, Option<&'a mut U>>, Way>;

struct Way {
    /// The position of the child to take at each level to come.
    way: vec::IntoIter<usize>,
    /// How many children of this level are yet to be passed.
    before: usize,
}

impl Way {
    fn passes_one(&mut self) -> bool {
        self.before.checked_sub(1).map(|fewer| self.before = fewer).is_some()
    }
}

impl<'a, F: Family + 'a, E> Memory<'a, Writing<F, E>> for Way {
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: Option<&K::Of<C::Stored<Stored<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        let is_one_child = K::STYLE == Style::Pointer && member_at::<F, C>().is_some();
        (!(is_one_child && self.passes_one())).then_some(0)
    }
}

struct Seek;

impl<'a, F: WritableFamily + 'a, U: Nodes<F> + ?Sized + 'a> Step<'a, Seeking<'a, F, U>> for Seek {
    fn child<N: Index>(
        walker: &mut Walker<Seeking<'a, F, U>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), Option<&'a mut U>> {
        let memory = &mut walker.pass.memory;
        if memory.passes_one() {
            return Ok(());
        }
        let Some(position) = memory.way.next() else { return Err(U::select_mut::<N>(node)) };
        memory.before = position;
        walker.fields_mut::<F, N>(node)?;
        Err(None)
    }
}
