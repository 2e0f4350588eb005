//! The results of a plan's visits, until their last use.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::layer::tagged::Tagged;
use crate::repr::{Env, Family, Index};

pub(super) struct Waiting<F: Family, Results: Env> {
    /// For each visit so far, where its result is.
    places: Vec<u32>,
    /// Each with the number of uses that are still to come.
    results: Vec<(Tagged<F, Options<Results>>, u32)>,
    free: Vec<u32>,
}

pub(super) struct Options<E>(PhantomData<E>);

impl<E: Env> Env for Options<E> {
    type At<N: Index> = Option<E::At<N>>;
}

impl<F: Family, Results: Env> Waiting<F, Results> {
    #[inline]
    pub fn new() -> Self {
        Self { places: Vec::new(), results: Vec::new(), free: Vec::new() }
    }

    /// Keeps the result of the next visit.
    #[inline]
    pub fn put<N: Index>(&mut self, result: Results::At<N>, uses: u32) {
        let entry = (Tagged::new::<N>(Some(result)), uses.max(1));
        match self.free.pop() {
            Some(place) => {
                self.results[place as usize] = entry;
                self.places.push(place);
            }
            None => {
                self.places.push(self.results.len() as u32);
                self.results.push(entry);
            }
        }
    }

    /// The result of `visit` itself at its last use, and before that what `copy` makes of it.
    #[inline]
    pub fn take<N: Index>(
        &mut self,
        visit: u32,
        copy: impl FnOnce(&Results::At<N>) -> Results::At<N>,
    ) -> Results::At<N> {
        let (result, is_last) = self.count_use(visit);
        let result = result
            .get_mut::<N>()
            .and_then(|result| if is_last { result.take() } else { result.as_ref().map(copy) });
        result.expect("a container must give the same items each time")
    }

    /// The result itself, though other uses are to come. Those must [pass over](Self::pass_over) it.
    pub fn take_early<N: Index>(&mut self, visit: u32) -> Results::At<N> {
        self.count_use(visit).0.get_mut::<N>().and_then(Option::take).expect("a result is taken once")
    }

    /// A use that needs no result.
    pub fn pass_over(&mut self, visit: u32) {
        self.count_use(visit);
    }

    #[inline]
    fn count_use(&mut self, visit: u32) -> (&mut Tagged<F, Options<Results>>, bool) {
        let place = self.places[visit as usize];
        let (result, uses) = &mut self.results[place as usize];
        *uses -= 1;
        if *uses == 0 {
            self.free.push(place);
        }
        (result, *uses == 0)
    }
}
