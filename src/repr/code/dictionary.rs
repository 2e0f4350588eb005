//! A constructor whose fields are named at run time.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use typenum::B0;

use super::columns::Column;
use super::functor::conversions;
use super::{
    Both, Dictionary, Field, FieldMap, Form, Functor, Gauge, Held, Hole, Leftovers, Mismatch, Mode, Nothing,
    Own, Ref, Scope, Unit,
};
use crate::plumbing::Func;
use crate::repr::code::{align_by_hash, reorder};

impl<C: Field> Functor for Dictionary<C> {
    type Value<'a, F: Form<'a>>
        = Vec<(Cow<'a, str>, F::Of<C>)>
    where
        Self: 'a;
    type LeftCode = Unit;
    type RightCode = Unit;
    type Kept<E: Scope> = Vec<(String, C::Stored<E>)>;
    type Columns<E: Scope> = Column<Self, E>;
    type Plain = B0;
    type Portable = C::IsPortable;
    type Movable = typenum::B1;
    const SHARES: bool = C::IS_SHARED;

    conversions! {
        blank(_, keys) => keys.iter().map(|&key| (Cow::Borrowed(key), ())).collect();
        map(entries, with) => entries.into_iter().map(|(key, field)| (key, with.field::<C>(field))).collect();
        zip(left, right) => {
            let order = if left.len() == right.len() {
                align_by_hash(left.iter().map(|entry| &entry.0), right.iter().map(|entry| &entry.0))
            } else {
                Err(Mismatch::Keys)
            };
            match order {
                Ok(order) => {
                    let pairs = left.into_iter().zip(reorder(right.into_iter(), order));
                    Ok(pairs.map(|((key, left), (_, right))| (key, (left, right))).collect())
                }
                Err(mismatch) => {
                    Self::discard_layer::<F>(left);
                    Self::discard_layer::<G>(right);
                    Err(mismatch)
                }
            }
        };
        unzip(entries) => entries.into_iter().map(|(key, (left, right))| ((key.clone(), left), (key, right))).unzip();
        keep(entries) => entries.into_iter().map(|(key, field)| (key.into_owned(), field)).collect();
        spread(kept) => {
            let entries = M::items::<Vec<Hole>, _>(kept, None).map(|(_, entry)| M::pair(entry));
            entries.map(|(key, field)| (M::text(key), field)).collect()
        };
        measure(entries, gauge) => gauge.container(size_of::<C::Stored<E>>(), false, |gauge| {
            entries.into_iter().for_each(|(_, field)| C::measure::<E>(field, gauge));
        });
        leave(entries, leftovers) => entries.into_iter().for_each(|(_, field)| C::leave::<E>(field, leftovers));
    }
    fn order_keys<'a, F: Form<'a>>(left: &mut Self::Value<'a, F>, right: &mut Self::Value<'a, F>) -> Ordering
    where
        Self: 'a,
    {
        for entries in [&mut *left, &mut *right] {
            entries.sort_by(|first, second| first.0.cmp(&second.0));
        }
        left.iter().map(|entry| &entry.0).cmp(right.iter().map(|entry| &entry.0))
    }
    fn reflect_variants(member: usize, variants: &mut Vec<Vec<Func>>) {
        variants.push(vec![Func::Comp("Dictionary", vec![C::reflect(member)])]);
    }
}
