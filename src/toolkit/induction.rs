//! Functions that are defined by one case for each kind of code.

use alloc::vec::{Drain, Vec};
use core::convert::Infallible;
use core::marker::PhantomData;

use crate::plumbing::{Stack, TypeInfo, VariantInfo, always};
use crate::repr::code::{Data, Nothing, Par, Ref, Role, Style};
use crate::repr::walk::{
    AllHold, Bound, Event, Evidence, In, Pass, Reads, Recurse, Step, Supports, WalkField, Walker,
};
use crate::repr::{Family, Index, Repr, Stored};

/// Declares a [`Bound`](crate::toolkit::Bound): a trait, and what a function needs of each type that has it.
///
/// Fields marked `#[polytypic(ignore)]` need not meet it.
///
/// ```
/// polytypic::bound! {
///     /// Types that can be shown.
///     pub Shown<K: std::fmt::Display>: fn(&K) -> String = K::to_string
/// }
///
/// use polytypic::toolkit::Holds;
/// assert_eq!(<Shown as Holds<u8>>::PROOF(&7), "7");
/// ```
#[macro_export]
macro_rules! bound {
    ($(#[$attribute:meta])* $vis:vis $name:ident<$leaf:ident: $trait:path>: $proof:ty = $value:expr $(;)?) => {
        $(#[$attribute])*
        #[derive(::core::fmt::Debug)]
        $vis enum $name {}

        impl $crate::toolkit::Bound for $name {
            type Proof<$leaf> = $proof;
            type Ignored = $crate::toolkit::Any;
            type Opaque = $crate::toolkit::Any;
        }

        impl<$leaf: $trait> $crate::toolkit::Holds<$leaf> for $name {
            const PROOF: $proof = $value;
        }
    };
}

/// A type whose constants and parameters, throughout its family, meet the bound `B`.
pub trait Meets<B: Bound>: Repr<Family: Supports<B>> {}

impl<B: Bound, T: Repr<Family: Supports<B>>> Meets<B> for T {}

/// What the bound of the induction `I` provides for a leaf of type `K`.
pub type Proof<I, K> = <<I as Induction>::Bound as Bound>::Proof<K>;

/// A function on all datatypes, by cases on their codes. Run it with [`induct`].
///
/// The cases are called bottom-up and left to right. Pointers leave no trace.
pub trait Induction {
    /// What constants and parameters must implement; see [`bound!`](crate::bound).
    type Bound: Bound;
    /// The result.
    type Output;

    /// `Const`, and the key of a map.
    fn constant<K>(&mut self, value: &K, proof: Proof<Self, K>) -> Self::Output;

    /// `Sum` and `Prod`: one constructor of a member, wrapper or tuple, with the results of its fields.
    fn constructor(
        &mut self,
        of: &'static TypeInfo,
        variant: VariantInfo,
        fields: Drain<'_, Self::Output>,
    ) -> Self::Output;

    /// `Comp` of a container. In a map, the results of keys and values alternate.
    fn container(&mut self, style: Style, items: Drain<'_, Self::Output>) -> Self::Output;

    /// `Par`, with its position. By default it counts as a constant.
    fn parameter<K>(&mut self, _position: usize, value: &K, proof: Proof<Self, K>) -> Self::Output {
        self.constant(value, proof)
    }

    /// A field marked `#[polytypic(ignore)]`. By default it counts as an empty container.
    fn ignored(&mut self) -> Self::Output {
        self.container(Style::Phantom, Vec::new().drain(..))
    }

    /// The key of a [`Dictionary`](crate::code::Dictionary). By default it counts as ignored.
    fn key(&mut self, _key: &str) -> Self::Output {
        self.ignored()
    }
}

/// Runs `induction` on a value, through all members of its family, safely at any depth.
pub fn induct<I: Induction, T: Meets<I::Bound>>(value: &T, induction: &mut I) -> I::Output {
    let pass = Cases::<I, T::Family> {
        induction,
        results: Vec::new(),
        open: Vec::new(),
        ignoring: 0,
        family: PhantomData,
    };
    let mut walker = Walker::new(pass, Recurse::<Stored<T::Family>>::default());
    always(walker.child::<T::Index>(value));
    walker.pass.results.pop().expect("the root leaves one result")
}

enum Open {
    Node(&'static TypeInfo, usize),
    Container(Style),
}

struct Cases<'i, I: Induction, F> {
    induction: &'i mut I,
    results: Vec<I::Output>,
    /// What has begun, and where the results of its parts start.
    open: Vec<(Open, usize)>,
    ignoring: u32,
    family: PhantomData<F>,
}

impl<I: Induction, F> Cases<'_, I, F> {
    fn leaf(&mut self, case: impl FnOnce(&mut I) -> I::Output) {
        if self.ignoring == 0 {
            self.results.push(case(self.induction));
        }
    }

    fn end(&mut self) {
        let result = match self.open.pop() {
            None | Some((Open::Container(Style::Pointer), _)) => return,
            Some((Open::Container(style), start)) => {
                self.induction.container(style, self.results.drain(start..))
            }
            Some((Open::Node(info, variant), start)) => {
                self.induction.constructor(info, info.variant(variant), self.results.drain(start..))
            }
        };
        self.results.push(result);
    }
}

impl<'a, I: Induction, F: Family<Params: AllHold<I::Bound>> + 'a> Pass<'a> for Cases<'_, I, F> {
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = I::Bound;
    type Error = Infallible;

    fn constant<K: 'a, R: Role>(
        &mut self,
        value: &'a K,
        evidence: Evidence<I::Bound, K>,
    ) -> Result<(), Infallible> {
        self.leaf(|induction| match evidence {
            Evidence::Compared(proof) => induction.constant(value, proof),
            Evidence::Ignored(_) => induction.ignored(),
        });
        Ok(())
    }
    fn param<N: Index, R: Role>(
        &mut self,
        value: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Infallible> {
        self.leaf(|induction| induction.parameter(N::VALUE, value, F::Params::proof::<N>()));
        Ok(())
    }
    fn data<C: WalkField<I::Bound, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Infallible> {
        walker.enter_data::<C>(data)
    }
    fn event(&mut self, event: Event<'_>) {
        event.count_ignoring(&mut self.ignoring);
        match event {
            _ if self.ignoring > 0 => {}
            Event::Ignoring(_) => self.leaf(I::ignored),
            Event::Key(key) => self.leaf(|induction| induction.key(key)),
            Event::Node(info, variant) => self.open.push((Open::Node(info, variant), self.results.len())),
            Event::Container(style, _) => self.open.push((Open::Container(style), self.results.len())),
            Event::End => self.end(),
            Event::Field | Event::Item | Event::Value | Event::KeyToCome(_) => {}
        }
    }
}
