//! The constructors and leaves that a walk meets, as text.

use std::convert::Infallible;
use std::marker::PhantomData;

use polytypic::code::{Data, Par};
use polytypic::toolkit::walk::{
    AllHold, Event, Evidence, In, Nothing, Pass, Reads, Recurse, Ref, Role, Stack, Step, Stored, WalkField,
    Walker,
};
use polytypic::toolkit::{Meets, Style};
use polytypic::{Family, Index};

use super::constants::Given;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    text: String,
    /// How deep the walk is inside a map. A map may reorder and merge what it is built from.
    muted: usize,
}

impl Trace {
    /// What the borrowed views show of a value.
    pub fn of<T: Meets<Given>>(value: &T) -> Self {
        let mut walker = Walker::new(
            Read::<T::Family>(Self::default(), PhantomData),
            Recurse::<Stored<T::Family>>::default(),
        );
        let Ok(()) = walker.child::<T::Index>(value);
        walker.pass.0
    }

    pub fn leaf(&mut self, leaf: String) {
        if self.muted == 0 {
            self.text += &(leaf + " ");
        }
    }

    pub fn event(&mut self, event: Event<'_>) {
        match (event, self.muted) {
            (Event::Container(Style::Map | Style::SortedMap, _), _)
            | (Event::Node(..) | Event::Container(..), 1..) => self.muted += 1,
            (Event::End, 1..) => self.muted -= 1,
            (Event::Node(info, variant), 0) => {
                self.leaf(format!("({}#{variant}", info.variant(variant).name()))
            }
            (Event::Container(..), 0) => self.leaf("(".into()),
            (Event::End, 0) => self.leaf(")".into()),
            _ => {}
        }
    }
}

struct Read<F>(Trace, PhantomData<F>);

impl<'a, F: Family<Params: AllHold<Given>> + 'a> Pass<'a> for Read<F> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Given;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        value: &'a K,
        evidence: Evidence<Given, K>,
    ) -> Result<(), Infallible> {
        let (Evidence::Compared((_, show)) | Evidence::Ignored((_, show))) = evidence;
        self.0.leaf(show(value));
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        value: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.constant::<_, R>(value, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<Given, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
    fn event(&mut self, event: Event<'_>) {
        self.0.event(event);
    }
}
