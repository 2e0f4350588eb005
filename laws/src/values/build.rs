//! From a plan to a value, by the library's own walk.

use std::convert::Infallible;
use std::marker::PhantomData;

use polytypic::__private::{Access, LayerAt, Nowhere, Opens, SeesData, Source};
use polytypic::code::{Args, Codes, Collection, Data, Field, FieldMap, Functor, Group, Par, Wrapper};
use polytypic::toolkit::Meets;
use polytypic::toolkit::walk::{
    AllHold, Event, Evidence, Form, Nothing, Out, Own, Pass, Reads, Recurse, Role, Stack, Step, Stored,
    WalkField, Walker,
};
use polytypic::{Family, Index};

use super::constants::{Constants, Draws};
use super::plan::Plan;
use super::trace::Trace;

/// The value of a plan, and what went into it.
pub fn build<T: Meets<B>, B: Draws>(plan: &Plan, constants: &Constants) -> (T, Trace) {
    let pass = Build::<T::Family, B> { constants, trace: Trace::default(), types: PhantomData };
    let mut walker = Walker::new(pass, Recurse::<Stored<T::Family>>::default());
    let Ok(value) = walker.child::<T::Index>(plan);
    (value, walker.pass.trace)
}

/// The form with a plan for each field.
enum Planned {}

impl<'a> Form<'a> for Planned {
    type Of<C: Field + 'a> = &'a Plan;
}

fn open<'a, C: Functor + 'a>(plan: &'a Plan) -> C::Value<'a, Planned> {
    struct Deal<'a>(std::slice::Iter<'a, Plan>);
    impl<'a> FieldMap<'a, Nothing, Planned> for Deal<'a> {
        fn field<C: Field + 'a>(&mut self, (): ()) -> &'a Plan {
            self.0.next().expect("a plan has a part for each field")
        }
    }
    let parts = if plan.is_dictionary { &plan.parts[0].parts } else { &plan.parts };
    let keys = ["a", "b", "c", "d"];
    C::map::<Nothing, Planned>(
        C::blank(plan.variant, &keys[..parts.len().min(keys.len())]),
        &mut Deal(parts.iter()),
    )
}

impl<'a, A: Access> Source<'a, A> for Planned {
    type Mismatch = Infallible;
    type Scope = Nowhere;
    type Inside<G: Group + 'a, Arguments: Args + 'a> = Self;

    fn items<K: Collection + 'a, C: Field + 'a>(
        plan: &'a Plan,
        _: Option<A::Permit<C>>,
    ) -> Result<(usize, impl Iterator<Item = (Option<&'a Plan>, &'a Plan)>), Infallible> {
        Ok((plan.parts.len(), plan.parts.iter().map(|item| (Some(item), item))))
    }
    fn enter<W: Wrapper + 'a, Head: Field + 'a, Tail: Args + 'a>(
        plan: &'a Plan,
    ) -> Result<LayerAt<'a, <W::Group as Group>::Codes, W::Index, Self>, Infallible> {
        Ok(open::<<<W::Group as Group>::Codes as Codes>::At<W::Index>>(plan))
    }
    fn argument<G: Group + 'a, Arguments: Args + 'a, N: Index, R: Role>(plan: &'a Plan) -> &'a Plan {
        plan
    }
    fn inner_constant<G: Group + 'a, Arguments: Args + 'a, K: 'a, R: Role>(plan: &'a Plan) -> &'a Plan {
        plan
    }
}

impl<'a, A: Access, Cs: Codes + 'a> Opens<'a, A, Cs> for Planned {
    fn open<N: Index>(plan: &'a Plan) -> Result<LayerAt<'a, Cs, N, Self>, Infallible> {
        Ok(open::<Cs::At<N>>(plan))
    }
}

impl<'a> SeesData<'a> for Planned {
    fn enter_data<C: Field + 'a>(plan: &'a Plan) -> &'a Plan {
        plan
    }
    fn leave_data<C: Field + 'a>(plan: &'a Plan) -> &'a Plan {
        plan
    }
}

struct Build<'c, F, B> {
    constants: &'c Constants,
    trace: Trace,
    types: PhantomData<(F, B)>,
}

impl<'a, F: Family<Params: AllHold<B>> + 'a, B: Draws> Pass<'a> for Build<'_, F, B> {
    type Source = Planned;
    type Target = Own<Stored<F>>;
    type Access = Reads;
    type Bound = B;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        plan: &'a Plan,
        evidence: Evidence<B, K>,
    ) -> Result<K, Infallible> {
        let (Evidence::Compared(proof) | Evidence::Ignored(proof)) = evidence;
        let (draw, show) = B::drawing(proof);
        let value = draw(self.constants, plan.seed);
        self.trace.leaf(show(&value));
        Ok(value)
    }
    fn param<N: Index, R: Role>(&mut self, plan: &'a Plan, _: &mut Stack) -> Out<'a, Self, Par<N, R>> {
        self.constant::<_, R>(plan, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<B, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        plan: &'a Plan,
    ) -> Out<'a, Self, Data<C>> {
        walker.enter_data::<C>(plan)
    }
    fn event(&mut self, event: Event<'_>) {
        self.trace.event(event);
    }
}
