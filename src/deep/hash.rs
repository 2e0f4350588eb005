//! Hashing that agrees with `deep::eq`.

use core::convert::Infallible;
use core::hash::Hasher;
use core::marker::PhantomData;

use super::DeepHash;
use crate::code::{Data, Nothing, Par, Ref, Role, Style};
use crate::layer::Hashable;
use crate::plumbing::Index;
use crate::repr::{Family, Stored};
use crate::schemes::always;
use crate::stack::Stack;
use crate::walk::{AllHold, Event, Evidence, In, Pass, Reads, Recurse, Step, WalkField, Walker};

pub(super) fn hash<T: DeepHash>(value: &T, hasher: &mut dyn Hasher) {
    let pass = Feed::<T::Family> { hasher, muted: 0, family: PhantomData };
    always(Walker::new(pass, Recurse::<Stored<T::Family>>::default()).child::<T::Index>(value));
}

struct Feed<'h, F> {
    hasher: &'h mut dyn Hasher,
    /// How deep the walk is inside something that must not count.
    muted: usize,
    family: PhantomData<F>,
}

impl<'a, F: Family<Params: AllHold<Hashable>> + 'a> Pass<'a> for Feed<'_, F> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Hashable;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a K,
        evidence: Evidence<Hashable, K>,
    ) -> Result<(), Infallible> {
        if let (Evidence::Compared(hash), 0) = (evidence, self.muted) {
            hash(constant, self.hasher);
        }
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.constant::<_, R>(param, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<Hashable, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
    #[inline]
    fn event(&mut self, event: Event<'_>) {
        match (event, self.muted) {
            (Event::Ignoring(true), _) | (Event::Node(..) | Event::Container(..), 1..) => self.muted += 1,
            (Event::Ignoring(false) | Event::End, 1..) => self.muted -= 1,
            (Event::Container(Style::Pointer, _), 0) => {}
            (Event::Node(_, number) | Event::Container(_, number), 0) => {
                self.hasher.write_usize(number);
                self.muted = usize::from(matches!(event, Event::Container(Style::Map, _)));
            }
            _ => {}
        }
    }
}
