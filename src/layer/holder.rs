//! Nodes that are one constructor around one shared pointer, and nothing else.

use super::shape::Code;
use crate::plumbing::Place;
use crate::repr::code::{Field, FieldMap, Functor, Nothing, Owners, Ref};
use crate::repr::{Family, Index, Repr, Stored};

#[derive(Default)]
struct Fields {
    count: usize,
    last: Option<Owners>,
}

impl<'a, F: Family + 'a> FieldMap<'a, Ref<Stored<F>>, Nothing> for Fields {
    #[inline]
    fn field<C: Field + 'a>(&mut self, field: &'a C::Stored<Stored<F>>) {
        *self = Self { count: self.count + 1, last: C::owners::<Stored<F>>(field) };
    }
}

impl<'a> FieldMap<'a, Nothing, Nothing> for Fields {
    fn field<C: Field + 'a>(&mut self, (): ()) {
        self.count += 1;
    }
}

/// One place for all such nodes around the same pointer. Each would otherwise list a slice's items again.
#[inline]
pub(crate) fn as_holder<F: Family, N: Index>(value: &F::Member<N>) -> Option<Place> {
    if const { !<Code<F, N>>::SHARES } {
        return None;
    }
    let (layer, mut fields) = (value.view(), Fields::default());
    let variant = <Code<F, N>>::variant::<Ref<Stored<F>>>(&layer);
    <Code<F, N>>::map::<Ref<Stored<F>>, Nothing>(layer, &mut fields);
    let owners = fields.last.filter(|owners| fields.count == 1 && owners.are_several())?;
    // The one field of a `Dictionary` has a key too, and is not there without it.
    let mut declared = Fields::default();
    <Code<F, N>>::map::<Nothing, Nothing>(<Code<F, N>>::blank(variant, &[]), &mut declared);
    (declared.count == 1).then(|| owners.place.beside(Place::at(variant * F::SIZE + N::VALUE, 0)))
}
