//! A code as a run-time value that, unlike a `Func`, leads into wrappers and other members.
//! The laws crate generates values from it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::{Codes, Field, FieldMap, Functor, Nothing};
use crate::repr::Index;

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Outline {
    Constant,
    Param(usize),
    /// A member of the same family or group, and its constructors.
    Rec(usize, fn() -> Vec<Alternative>),
    Items(RangeInclusive<usize>, Box<Outline>),
    /// A member of another group, and the arguments for its parameters.
    Wrapper(Box<Outline>, Vec<Outline>),
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Alternative {
    Fields(Vec<Outline>),
    Dictionary(Outline),
}

impl Outline {
    /// Member `N` among the codes `Cs`.
    pub fn member<Cs: Codes, N: Index>() -> Self {
        Self::Rec(N::VALUE, || (0..<Cs::At<N>>::VARIANTS).map(constructor::<Cs, Cs::At<N>>).collect())
    }
}

fn constructor<Cs: Codes, C: Functor>(variant: usize) -> Alternative {
    struct Collect<Cs>(Vec<Outline>, PhantomData<Cs>);
    impl<'a, Cs: Codes> FieldMap<'a, Nothing, Nothing> for Collect<Cs> {
        fn field<C: Field + 'a>(&mut self, (): ()) {
            self.0.push(C::outline::<Cs>());
        }
    }
    let [fields, mut with_key] = [&[][..], &[""]].map(|keys| {
        let mut fields = Collect::<Cs>(Vec::new(), PhantomData);
        C::map::<Nothing, Nothing>(C::blank(variant, keys), &mut fields);
        fields.0
    });
    match with_key.pop() {
        Some(item) if fields.is_empty() => Alternative::Dictionary(item),
        _ => Alternative::Fields(fields),
    }
}
