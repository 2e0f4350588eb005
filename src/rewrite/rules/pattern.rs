//! A side of a rule, as a list of layers. Whatever type it was written in, one matcher serves it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use crate::deep::clone_by;
use crate::deep::print::print;
use crate::layer::Copy;
use crate::layer::shape::{Shape, Shapes, Slot, Slots};
use crate::layer::tagged::Tagged;
use crate::plumbing::{Stack, always, from_fn};
use crate::repr::code::{
    Codes, Collection, Data, Either, Functor, Nothing, Nowhere, Owners, Par, Pointer, Ref, Role, Style, Typed,
};
use crate::repr::walk::{Any, Event, Evidence, In, LayerAt, Pass, Reads, Step, WalkField, Walker};
use crate::repr::{Family, Index, Repr, Same, Stored, WithMember};
use crate::unify::{NameMap, OwnedKeys, Terms, Unifiable, UnifyFamily, name_of};

/// A family whose values are patterns for those of `F`: `F` itself, or that of its terms.
#[diagnostic::on_unimplemented(
    message = "these patterns are not for the family `{F}`",
    note = "a pattern is a `Term<U, _>`, or a `U` with a `#[polytypic(var)]` variant, for a member `U` of that family"
)]
pub trait Over<F: Family>: Family<Params = F::Params> {
    /// The top layer of a pattern that is no variable.
    fn open<'a, N: Index>(pattern: &'a Self::Member<N>) -> LayerAt<'a, F::Codes, N, Ref<Stored<Self>>>
    where
        (Self, F): 'a;
}

impl<F: Family> Over<F> for F {
    fn open<'a, N: Index>(pattern: &'a F::Member<N>) -> LayerAt<'a, F::Codes, N, Ref<Stored<F>>>
    where
        (Self, F): 'a,
    {
        pattern.view()
    }
}

impl<F: Family, V> Over<F> for Terms<F, V> {
    fn open<'a, N: Index>(pattern: &'a Self::Member<N>) -> LayerAt<'a, F::Codes, N, Ref<Stored<Self>>>
    where
        (Self, F): 'a,
    {
        let Either::Left(layer) = pattern.view() else { unreachable!("the pattern is no variable") };
        layer
    }
}

/// The variables of a rule, numbered from 0.
pub(crate) type Variables<P> = NameMap<P, OwnedKeys, Same<()>>;

/// Each part comes after those that it holds, and has their positions as its slots.
pub(crate) struct Pattern<F: Family> {
    pub parts: Vec<Part>,
    shapes: Vec<Option<Tagged<F, Shapes<F>>>>,
}

#[derive(Clone)]
pub(crate) enum Part {
    Variable(usize),
    Layer { member: usize, variant: usize, children: Vec<Child> },
}

#[derive(Clone, Copy)]
pub(crate) struct Child {
    pub part: usize,
    /// Whether it has the same position in each value with this layer. In a `HashMap` it has not, nor after one.
    pub is_in_place: bool,
    /// Whether matching looks at it. In an ignored field it does not.
    pub is_compared: bool,
    /// Whether no `Rc` or `Arc` is on the way to it.
    pub is_owned: bool,
}

impl<F: UnifyFamily> Pattern<F> {
    /// New variables join `variables`.
    pub fn new<P: Over<F> + UnifyFamily, N: Index>(
        pattern: &P::Member<N>,
        variables: &mut Variables<P>,
    ) -> Self {
        let step = List { pattern: Self { parts: Vec::new(), shapes: Vec::new() }, variables };
        let mut walker = Walker::lean::<F>(Listing::<P, F>::default(), step);
        always(walker.child::<N>(pattern));
        walker.step.pattern
    }
}

impl<F: Family> Pattern<F> {
    pub fn root(&self) -> usize {
        self.parts.len() - 1
    }

    /// The layer of a part that is no variable.
    #[inline]
    pub fn layer<N: Index>(&self, part: usize) -> LayerAt<'_, F::Codes, N, Ref<Slots<F>>> {
        self.shapes[part].as_ref().expect("a layer has a shape").expect::<N>().layer()
    }
}

/// Each variable that `parts` has on a way of children that all pass `test`, once for each such way.
pub(super) fn reached(parts: &[Part], test: fn(&Child) -> bool) -> Vec<usize> {
    let (mut pending, mut variables) = (Vec::from([parts.len() - 1]), Vec::new());
    while let Some(part) = pending.pop() {
        match &parts[part] {
            Part::Variable(variable) => variables.push(*variable),
            Part::Layer { children, .. } => {
                pending.extend(children.iter().filter(|child| test(child)).map(|child| child.part))
            }
        }
    }
    variables
}

/// The variable with this number, as `Debug` shows it.
pub(crate) fn show<P: UnifyFamily>(variables: &Variables<P>, number: usize) -> String {
    struct Show<'v, P: Family>(&'v Variables<P>, usize);
    impl<P: UnifyFamily> WithMember for Show<'_, P> {
        type Output = String;

        fn call<N: Index>(self) -> String {
            format!("{:?}", from_fn(|f| print::<Unifiable, P::Member<N>>(&self.0.entry::<N>(self.1).0, f)))
        }
    }
    P::dispatch(variables.sort(number), Show(variables, number))
}

type Listing<P, F> = Copy<Stored<P>, Slots<F>, Unifiable, Infallible>;

struct List<'v, P: Family, F: Family> {
    pattern: Pattern<F>,
    variables: &'v mut Variables<P>,
}

impl<'a, P: Over<F> + UnifyFamily + 'a, F: UnifyFamily + 'a> Step<'a, Listing<P, F>> for List<'_, P, F> {
    fn child<N: Index>(
        walker: &mut Walker<Listing<P, F>, Self>,
        node: &'a P::Member<N>,
    ) -> Result<Slot, Infallible> {
        let (part, shape) = if let Some(name) = name_of(node) {
            let variables = &mut *walker.step.variables;
            let number = variables.position::<N>(name).unwrap_or_else(|| {
                variables.insert::<N>(clone_by::<Unifiable, _>(node), ());
                variables.len() - 1
            });
            (Part::Variable(number), None)
        } else {
            let shape = Shape::<F, N>::new(walker.unnamed::<F, N>(P::open::<N>(node))?);
            let variant = <<F::Codes as Codes>::At<N>>::variant::<Ref<Slots<F>>>(&shape.layer());
            let mut surveyor = walker.beside(Survey::<F>::default(), Note);
            always(surveyor.unnamed::<F, N>(shape.layer()));
            (
                Part::Layer { member: N::VALUE, variant, children: surveyor.pass.children },
                Some(Tagged::new::<N>(shape)),
            )
        };
        let Pattern { parts, shapes } = &mut walker.step.pattern;
        parts.push(part);
        shapes.push(shape);
        Ok(Slot::try_from(parts.len() - 1).expect("a pattern has fewer than 2^32 parts"))
    }
}

/// Finds out where the children of a layer are.
struct Survey<F> {
    children: Vec<Child>,
    has_shuffled: bool,
    ignoring: u32,
    pointers: u32,
    family: PhantomData<F>,
}

impl<F> Default for Survey<F> {
    fn default() -> Self {
        Self { children: Vec::new(), has_shuffled: false, ignoring: 0, pointers: 0, family: PhantomData }
    }
}

impl<'a, F: Family + 'a> Pass<'a> for Survey<F> {
    type Source = Ref<Slots<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Any;
    type Error = Infallible;
    const NOTICES_SHARING: bool = true;

    fn constant<K: 'a, R: Role>(&mut self, _: &'a K, _: Evidence<Any, K>) -> Result<(), Infallible> {
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        _: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        Ok(())
    }
    fn data<C: WalkField<Any, Reads> + 'a>(
        _: &mut Walker<Self, impl Step<'a, Self>>,
        _: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        Ok(())
    }
    fn event(&mut self, event: Event<'_>) {
        event.count_ignoring(&mut self.ignoring);
        // What a wrapper ignores may be any number of children.
        self.has_shuffled |= matches!(event, Event::Container(Style::Map, _) | Event::Ignoring(true));
    }
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: Option<&K::Of<C::Stored<Slots<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) -> Option<u64> {
        self.pointers += 1;
        Some(0)
    }
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _: Owners,
        _: u64,
        _: Option<&K::Of<C::Stored<Slots<F>>>>,
        _: &mut Option<Pointer<C::Stored<Nowhere>>>,
    ) {
        self.pointers -= 1;
    }
}

struct Note;

impl<'a, F: Family + 'a> Step<'a, Survey<F>> for Note {
    const RECURSES: bool = false;

    fn child<N: Index>(walker: &mut Walker<Survey<F>, Self>, slot: &'a Slot) -> Result<(), Infallible> {
        let Survey { children, has_shuffled, ignoring, pointers, .. } = &mut walker.pass;
        let (is_in_place, is_compared, is_owned) = (!*has_shuffled, *ignoring == 0, *pointers == 0);
        children.push(Child { part: *slot as usize, is_in_place, is_compared, is_owned });
        Ok(())
    }
}
