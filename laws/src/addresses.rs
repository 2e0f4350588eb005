//! A pass that tells which fields a walk meets, and in which order.

use std::convert::Infallible;
use std::marker::PhantomData;

use polytypic::__private::Fits;
use polytypic::code::{Const, Data, Held, Mode, Par};
use polytypic::toolkit::Any;
use polytypic::toolkit::walk::{
    Event, Evidence, In, Nothing, Pass, Role, Stack, Step, Stored, WalkField, Walker,
};
use polytypic::{Family, Index};

/// Notes the address of each leaf, and the number of each constructor and of each container's items.
pub struct Addresses<M, F, A>(pub Vec<usize>, PhantomData<(M, F, A)>);

impl<M, F, A> Addresses<M, F, A> {
    pub fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<'a, M: Mode<'a>, F: Family + 'a, A: Fits<Stored<F>>> Pass<'a> for Addresses<M, F, A> {
    type Source = Held<M, Stored<F>>;
    type Target = Nothing;
    type Access = A;
    type Bound = Any;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        leaf: In<'a, Self, Const<K, R>>,
        _: Evidence<Any, K>,
    ) -> Result<(), Infallible> {
        self.0.push(std::ptr::from_ref(M::peek(&leaf)).addr());
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        leaf: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.0.push(std::ptr::from_ref(M::peek(&leaf)).addr());
        Ok(())
    }
    fn data<C: WalkField<Any, A> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Node(_, number) | Event::Container(_, number) => self.0.push(number),
            Event::Key(key) => self.0.push(key.len()),
            // A mutable walk is shown no keys.
            Event::Value => _ = self.0.pop(),
            _ => {}
        }
    }
}
