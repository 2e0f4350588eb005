//! The one traversal: a walk over a layer that takes each field from a source form to a target form.
//!
//! A scheme chooses a [`Pass`] (the two forms, and what happens to constants and parameters) and a
//! [`Step`] (what happens to children). Failure, panics and the stack are handled here, once.

/// Tells the pass of some events. Unoptimised, even an event that nobody hears takes time to make.
macro_rules! announce {
    ($walker:ident $(in $collection:ty)?, $($event:expr),+) => {
        if const {
            P::HEARS_EVENTS $(&& (P::HEARS_POINTERS || !matches!(<$collection>::STYLE, Style::Pointer | Style::Optional)))?
        } {
            $($walker.pass.event($event);)+
        }
    };
}

mod abreast;
mod access;
mod bound;
mod induction;
mod inside;
mod items;
mod pointee;
mod simple;
mod source;
mod target;
mod twin;

use core::convert::Infallible;
use core::marker::PhantomData;

pub(crate) use abreast::{Abreast, Unequal};
pub use access::{Access, Fits, Moves, Reads, Split, Within, Writes};
pub(crate) use access::{MayMeetDrop, MayShare, Wrapped};
pub use bound::{AllHold, Any, Bound, Evidence, Hidden, Holds, Reachable, Show, Supports};
pub use induction::{Decided, Walk, WalkAll, WalkField};
pub use pointee::{Pointee, Reached};
pub(crate) use simple::{walk_sequence, walk_single};
pub use source::{Opens, SeesData, Source};
pub use target::{Closes, Target};
pub(crate) use twin::Twin;

use crate::plumbing::{Stack, TypeInfo};
use crate::repr::code::{
    Codes, Collection, Const, Data, Datatypes, Field, Form, Functor, Mismatch, Mut, Naming, Nothing, Owners,
    Pair, Par, Pointer, Rec, Ref, Role, Style, Typed,
};
use crate::repr::{Family, Index, Named, Repr, Stored};

/// A field with code `C` as pass `P` receives it.
pub type In<'a, P, C> = <<P as Pass<'a>>::Source as Form<'a>>::Of<C>;
/// A field with code `C` as pass `P` produces it.
pub type Out<'a, P, C> = Result<<<P as Pass<'a>>::Target as Form<'a>>::Of<C>, <P as Pass<'a>>::Error>;
/// A layer with code `C` as pass `P` produces it.
pub type Walked<'a, P, C> =
    Result<<C as Functor>::Value<'a, <P as Pass<'a>>::Target>, <P as Pass<'a>>::Error>;

/// The named layer of `T` as pass `P` produces it.
type WalkedNamed<'a, P, T> = Result<Named<'a, T, <P as Pass<'a>>::Target>, <P as Pass<'a>>::Error>;

/// A `C` as it is stored in the value that pass `P` reads.
pub(crate) type Read<'a, P, C> =
    <C as Typed>::Stored<<<P as Pass<'a>>::Source as Source<'a, <P as Pass<'a>>::Access>>::Scope>;
/// A `C` as it is stored in the value that pass `P` builds.
pub(crate) type Built<'a, P, C> = <C as Typed>::Stored<<<P as Pass<'a>>::Target as Target<'a>>::Scope>;

/// The forms of a walk, and its cases for all leaves but children.
pub trait Pass<'a>: Sized {
    /// The form that is taken apart.
    type Source: Source<'a, Self::Access, Mismatch: Raise<Self::Error>>;
    /// The form that is built.
    type Target: Target<'a>;
    /// Whether the source is read, written or moved.
    type Access: Access;
    /// What each constant must implement.
    type Bound: Bound;
    /// What stops the walk.
    type Error;

    /// The case for a constant, or for the key of a map.
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: In<'a, Self, Const<K, R>>,
        evidence: Evidence<Self::Bound, K>,
    ) -> Out<'a, Self, Const<K, R>>;

    /// The case for parameter `N`.
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        stack: &mut Stack,
    ) -> Out<'a, Self, Par<N, R>>;

    /// The case for a field that holds parameters but no child; most often [`Walker::enter_data`].
    fn data<C: WalkField<Self::Bound, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Out<'a, Self, Data<C>>;

    /// Hears of the structure around the leaves.
    #[inline]
    fn event(&mut self, _event: Event<'_>) {}

    /// `false` if `event` does nothing, and need not be called.
    #[doc(hidden)]
    const HEARS_EVENTS: bool = true;
    /// `false` if it is to hear no event of a pointer or an `Option`.
    #[doc(hidden)]
    const HEARS_POINTERS: bool = true;
    /// Whether the pass does nothing at all, so that the walk passes over each field without a child.
    /// The target must be `Nothing`.
    #[doc(hidden)]
    const ONLY_CHILDREN: bool = false;
    /// Whether the walk passes over ignored parameters and all that is in them. The target must be `Nothing`.
    #[doc(hidden)]
    const SKIPS_IGNORED: bool = false;
    /// Whether the items of a `HashMap` come in an order that only their keys decide.
    #[doc(hidden)]
    const IN_KEY_ORDER: bool = false;
    /// Whether `arrive` and `depart` are called around each `Rc` and `Arc`.
    #[doc(hidden)]
    const NOTICES_SHARING: bool = false;
    /// Whether `keys` and `wrapper` are called.
    #[doc(hidden)]
    const SEEKS_LEAVES: bool = false;

    /// Gets a map before a walk by mutable references goes through its items, and past its keys.
    #[doc(hidden)]
    fn keys<K: Collection, T>(&mut self, _map: &mut K::Of<T>, _proof: <Self::Bound as Bound>::Proof<K::Key>) {
    }

    /// Hears the name of the type of each wrapper, before its first event.
    #[doc(hidden)]
    fn wrapper(&mut self, _type_name: &'static str) {}

    /// Hears what a `PhantomData` marks, after its last event.
    #[doc(hidden)]
    fn phantom(&mut self, _type_name: &'static str) {}

    /// Gives a note for `depart`, or `None` to skip the `items`. A pass that builds then sets `known`.
    #[doc(hidden)]
    fn arrive<K: Collection, C: Typed>(
        &mut self,
        _owners: Owners,
        _items: Option<&K::Of<Read<'a, Self, C>>>,
        _known: &mut Option<Pointer<Built<'a, Self, C>>>,
    ) -> Option<u64> {
        Some(0)
    }

    /// Hears that the `items` were walked without an error. It takes `built`, or leaves a better one.
    #[doc(hidden)]
    fn depart<K: Collection, C: Typed>(
        &mut self,
        _owners: Owners,
        _note: u64,
        _items: Option<&K::Of<Read<'a, Self, C>>>,
        built: &mut Option<Pointer<Built<'a, Self, C>>>,
    ) {
        *built = None;
    }

    /// Whether `takes` is asked about each `Rc` and `Arc`. The target must be `Nothing`.
    #[doc(hidden)]
    const TAKES_POINTERS: bool = false;

    /// Whether `pointer` is to be called, in place of a walk through the items.
    #[doc(hidden)]
    fn takes(&self, _owners: Owners) -> bool {
        false
    }

    #[doc(hidden)]
    fn pointer<K: Collection + 'a, C: Pointee<Self::Bound, Self::Access> + 'a>(
        &mut self,
        _items: Reached<'_, K::Of<Read<'a, Self, C>>>,
        _permit: <Self::Access as Access>::Permit<C>,
        _stack: &mut Stack,
    ) -> Result<(), Self::Error> {
        unreachable!("this pass takes no pointer")
    }
}

/// The case of a walk for children.
pub trait Step<'a, P: Pass<'a>>: Sized {
    /// Set it to `false` if `child` takes little stack and never walks on, to spare it the guard.
    const RECURSES: bool = true;
    /// Whether nothing is left to do after a node's last child, so that the compiler can make a loop of it.
    #[doc(hidden)]
    const ENDS_WITH_CHILD: bool = false;

    /// Handles a child that is member `N` of the family. The stack is guarded before each call.
    fn child<N: Index>(walker: &mut Walker<P, Self>, child: In<'a, P, Rec<N>>) -> Out<'a, P, Rec<N>>;
}

/// The structure that a walk meets between the leaves, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'k> {
    /// A member, a tuple or a generic wrapper begins; its constructor is given by position.
    Node(&'static TypeInfo, usize),
    /// The next field of the node begins.
    Field,
    /// A pointer or container with so many items begins.
    Container(Style, usize),
    /// The next item begins. In a map, its key comes first.
    Item,
    /// The key of an item of a [`Dictionary`](crate::code::Dictionary).
    Key(&'k str),
    /// The key has ended and the value begins.
    Value,
    /// The innermost open node or container ends.
    End,
    /// An ignored parameter begins (`true`) or ends.
    Ignoring(bool),
    /// The hash of a key of the map that is about to begin, last key first. Only for passes that ask.
    #[doc(hidden)]
    KeyToCome(u64),
}

impl Event<'_> {
    /// Keeps count of how many ignored parameters the walk is inside.
    #[inline]
    pub(crate) fn count_ignoring(self, depth: &mut u32) {
        match self {
            Self::Ignoring(true) => *depth += 1,
            Self::Ignoring(false) => *depth -= 1,
            _ => {}
        }
    }
}

/// Turns a source's failure to open a value into the error of a pass.
pub trait Raise<E> {
    fn raise(self) -> E;
}

impl<E> Raise<E> for Infallible {
    fn raise(self) -> E {
        match self {}
    }
}

impl<E: From<Mismatch>> Raise<E> for Mismatch {
    #[inline]
    fn raise(self) -> E {
        self.into()
    }
}

/// A traversal in progress.
#[derive(Debug)]
pub struct Walker<P, S> {
    /// The cases for constants and parameters, with their state.
    pub pass: P,
    /// The case for children, with its state.
    pub step: S,
    pub(crate) stack: Stack,
}

impl<'a, P: Pass<'a>, S: Step<'a, P>> Walker<P, S> {
    /// Starts a traversal in the caller's frame.
    #[inline]
    pub fn new(pass: P, step: S) -> Self {
        Self { pass, step, stack: Stack::new() }
    }

    /// Starts work of this crate's own on the family `F`. It asks less of a small thread.
    #[inline]
    pub(crate) fn lean<F: Family>(pass: P, step: S) -> Self {
        Self { pass, step, stack: Stack::lean(F::Codes::WIDEST) }
    }

    /// A walker for other work within the current step. It shares this one's guard.
    #[inline]
    pub fn beside<P2, S2>(&self, pass: P2, step: S2) -> Walker<P2, S2> {
        Walker { pass, step, stack: self.stack }
    }

    /// Runs the step on member `N`, under the stack guard.
    #[inline]
    pub fn child<N: Index>(&mut self, child: In<'a, P, Rec<N>>) -> Out<'a, P, Rec<N>> {
        <Rec<N>>::walk_freely(self, child)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn param<N: Index, R: Role>(&mut self, param: In<'a, P, Par<N, R>>) -> Out<'a, P, Par<N, R>> {
        if const { !R::IGNORED } {
            return self.pass.param::<N, R>(param, &mut self.stack);
        }
        if const { P::SKIPS_IGNORED } {
            return Ok(P::Target::nothing::<Par<N, R>>().expect("only a pass that builds nothing skips"));
        }
        self.pass.event(Event::Ignoring(true));
        let walked = self.pass.param::<N, R>(param, &mut self.stack);
        self.pass.event(Event::Ignoring(false));
        walked
    }

    /// For `Stack::grow`. A closure would be compiled again for each member.
    pub(crate) fn guard(&mut self) -> &mut Stack {
        &mut self.stack
    }

    /// Walks one layer of member `N` of a family with the codes `Cs`: the map on a layer.
    ///
    /// It goes by induction on the code. [`named_layer`](Self::named_layer) and [`top_layer`](Self::top_layer) are cheaper to compile.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn layer<Cs: WalkAll<P::Bound, P::Access> + 'a, N: Index>(
        &mut self,
        layer: <Cs::At<N> as Functor>::Value<'a, P::Source>,
    ) -> Walked<'a, P, Cs::At<N>> {
        <Cs::Proof<N>>::walk(self, layer)
    }

    /// [`layer`](Self::layer) on the named layer of member `N` of the family `F`.
    ///
    /// For a derived type it is far less code to compile, and faster unoptimised.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn named_layer<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        layer: Named<'a, F::Member<N>, P::Source>,
    ) -> WalkedNamed<'a, P, F::Member<N>> {
        <F::Member<N>>::__walk::<N, P, S>(self, layer)
    }

    /// [`named_layer`](Self::named_layer), for a layer without names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unnamed<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        layer: LayerAt<'a, F::Codes, N, P::Source>,
    ) -> Walked<'a, P, <F::Codes as Codes>::At<N>> {
        let walked = self.named_layer::<F, N>(<F::Member<N> as Repr>::Naming::name(layer))?;
        Ok(<F::Member<N> as Repr>::Naming::unname(walked))
    }

    /// Walks the top layer of `value`.
    #[inline]
    pub fn top_layer<T: Repr>(&mut self, value: &'a T) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Ref<Stored<T::Family>>, Target = Nothing>,
        <T::Family as Family>::Codes: WalkAll<P::Bound, P::Access>,
    {
        self.fields::<T::Family, T::Index>(value)
    }

    /// Walks the top layer of member `N`, and builds nothing.
    #[inline(always)]
    pub(crate) fn fields<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        value: &'a F::Member<N>,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Ref<Stored<F>>, Target = Nothing>,
    {
        <F::Member<N>>::__visit::<N, P, S>(self, value)
    }

    /// [`fields`](Self::fields), by mutable references.
    #[inline(always)]
    pub(crate) fn fields_mut<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        value: &'a mut F::Member<N>,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Mut<Stored<F>>, Target = Nothing>,
    {
        <F::Member<N>>::__visit_mut::<N, P, S>(self, value)
    }

    /// Walks the top layers of two values of member `N` side by side, and builds nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pairs<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        pair: (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Pair<Stored<F>>, Target = Nothing, Error: From<Mismatch>>,
    {
        <F::Member<N>>::__visit_pair::<N, P, S>(self, pair)
    }

    /// [`named_layer`](Self::named_layer), between the events that begin and end its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn named_node<F: Family<Codes: WalkAll<P::Bound, P::Access>> + 'a, N: Index>(
        &mut self,
        layer: Named<'a, F::Member<N>, P::Source>,
    ) -> WalkedNamed<'a, P, F::Member<N>> {
        if const { !P::HEARS_EVENTS } {
            return self.named_layer::<F, N>(layer);
        }
        let (variant, layer) = <F::Member<N>>::__numbered::<P::Source>(layer);
        self.pass.event(Event::Node(<F::Member<N>>::INFO, variant));
        let walked = self.named_layer::<F, N>(layer)?;
        self.pass.event(Event::End);
        Ok(walked)
    }

    /// Walks one layer between the events that begin and end its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn node<Cs: WalkAll<P::Bound, P::Access> + 'a, N: Index>(
        &mut self,
        info: &'static TypeInfo,
        layer: <Cs::At<N> as Functor>::Value<'a, P::Source>,
    ) -> Walked<'a, P, Cs::At<N>> {
        self.pass.event(Event::Node(info, <Cs::At<N>>::variant::<P::Source>(&layer)));
        let walked = <Cs::Proof<N>>::walk(self, layer);
        if walked.is_ok() {
            self.pass.event(Event::End);
        }
        walked
    }

    /// Walks the inside of a [`Data`] field.
    #[inline]
    pub fn enter_data<C: WalkField<P::Bound, P::Access> + 'a>(
        &mut self,
        data: In<'a, P, Data<C>>,
    ) -> Out<'a, P, Data<C>>
    where
        P::Source: SeesData<'a>,
        P::Target: SeesData<'a>,
    {
        C::walk_field(self, P::Source::enter_data::<C>(data)).map(P::Target::leave_data::<C>)
    }
}

/// The step `in ∘ walk ∘ out`, which takes a pass through a whole value of the datatypes `D`.
#[derive(Debug)]
pub struct Recurse<D>(PhantomData<D>);

impl<D> Default for Recurse<D> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<'a, D: Datatypes + 'a, P: Pass<'a>> Step<'a, P> for Recurse<D>
where
    D::Codes: WalkAll<P::Bound, P::Access>,
    P::Source: Opens<'a, P::Access, D::Codes>,
    P::Target: Closes<'a, D::Codes>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child<N: Index>(walker: &mut Walker<P, Self>, child: In<'a, P, Rec<N>>) -> Out<'a, P, Rec<N>> {
        P::Source::walk_node::<N, P, Self>(walker, D::info::<N>(), child)
    }
}

/// The step for a walk that meets no child.
#[derive(Debug)]
pub(crate) struct Childless;

impl<'a, P: Pass<'a>> Step<'a, P> for Childless {
    fn child<N: Index>(_: &mut Walker<P, Self>, _: In<'a, P, Rec<N>>) -> Out<'a, P, Rec<N>> {
        panic!("a `Data` field must hold no `Rec`")
    }
}

/// The code of member `N` among the codes `Cs`, in form `F`.
pub type LayerAt<'a, Cs, N, F> = <<Cs as Codes>::At<N> as Functor>::Value<'a, F>;
