//! `Term<T>`, the thesis' `VD`: any datatype, with variables added.

mod family;

use alloc::boxed::Box;
use core::convert::Infallible;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;

pub use family::Terms;

use crate::deep::{self, DeepClone, DeepDebug, DeepEq, DeepHash};
use crate::layer::{Cloneable, Copy, Equivalent};
use crate::plumbing::{Stack, TypeInfo, always};
use crate::repr::code::{
    Borrowed, BorrowedMut, Codes, Const, Datatypes, Either, Form, Functor, Moved, Naming, Own, Ref, Sum,
    dispose_layer,
};
use crate::repr::walk::{LayerAt, Step, Supports, Walker};
use crate::repr::{Family, HasVariables, Index, Named, Parts, Repr, Stored, Variables, View, ViewMut};
use crate::unify::base::VarId;
use crate::unify::store::Output;

/// A `T` in which any child, of any member of the family, may be a variable named by a `V`.
///
/// It is a [`Repr`] type itself, so all schemes and all of unification work on it. Its `Drop`,
/// `Clone`, `Eq`, `Hash` and `Debug` are safe at any depth. A variable prints as `_(name)`.
///
/// ```
/// use polytypic::prelude::*;
/// use polytypic::Term;
///
/// #[derive(Repr, Debug, PartialEq)]
/// enum Tree { Leaf(u8), Bin(Box<Tree>, Box<Tree>) }
///
/// let twins = Term::<Tree, char>::new(TreeF::Bin(Term::var('x'), Term::var('x')));
/// let tree = Tree::Bin(Box::new(Tree::Leaf(1)), Box::new(Tree::Leaf(1)));
///
/// let solution = polytypic::unify(&twins, &Term::from_value(&tree)).unwrap();
/// assert_eq!(solution.apply(&Term::<Tree, char>::var('x')).to_value(), Some(Tree::Leaf(1)));
/// ```
// `drop` empties it. If the compiler looked inside for what else to drop, it would give up on a large family.
pub struct Term<T: Repr, V = u32>(ManuallyDrop<Option<Box<Kept<T, V>>>>);

type Kept<T, V> = <Code<T, V> as Functor>::Kept<Scope<T, V>>;
type Code<T, V> = Sum<<T as Repr>::Functor, Const<V>>;
type Scope<T, V> = Stored<Terms<<T as Repr>::Family, V>>;

/// The named layer of a [`Term`].
#[allow(missing_debug_implementations)]
pub enum TermF<'a, T: Repr + 'a, V: 'a, F: Form<'a>> {
    /// The named layer of `T`.
    Node(Named<'a, T, F>),
    /// A variable.
    Var(F::Of<Const<V>>),
}

impl<T: Repr, V> Term<T, V> {
    const EMPTY: &'static str = "only `out` and `drop` empty a term";

    /// The variable called `name`.
    pub fn var(name: V) -> Self {
        Self(ManuallyDrop::new(Some(Box::new(Err(name)))))
    }

    /// The term with this named layer of `T`, whose children are terms.
    pub fn new<'a>(layer: Named<'a, T, Own<Scope<T, V>>>) -> Self
    where
        Self: 'a,
    {
        Self::in_(Either::Left(T::Naming::unname(layer)))
    }

    /// The name, if this is a variable.
    pub fn as_var(&self) -> Option<&V> {
        self.0.as_deref().expect(Self::EMPTY).as_ref().err()
    }

    /// The top layer, with references to its fields.
    pub fn layer(&self) -> TermF<'_, T, V, Ref<Scope<T, V>>> {
        <Self as Naming>::name(self.view())
    }
}

impl<T: DeepClone, V> Term<T, V> {
    /// The term without variables that equals `value`.
    pub fn from_value(value: &T) -> Self {
        type Pass<F, V> = Copy<Stored<F>, Stored<Terms<F, V>>, Cloneable, Infallible>;
        struct Lift;
        impl<'a, F: Supports<Cloneable> + 'a, V: 'a> Step<'a, Pass<F, V>> for Lift {
            fn child<N: Index>(
                walker: &mut Walker<Pass<F, V>, Self>,
                value: &'a F::Member<N>,
            ) -> Result<Term<F::Member<N>, V>, Infallible> {
                walker.unnamed::<F, N>(value.view()).map(|layer| Term::in_(Either::Left(layer)))
            }
        }
        always(Walker::lean::<T::Family>(Pass::<T::Family, V>::default(), Lift).child::<T::Index>(value))
    }

    /// The term as a `T`, if it has no variables.
    pub fn to_value(&self) -> Option<T> {
        type Pass<F, V> = Copy<Stored<Terms<F, V>>, Stored<F>, Cloneable, ()>;
        struct Lower;
        impl<'a, F: Supports<Cloneable> + 'a, V: 'a> Step<'a, Pass<F, V>> for Lower {
            fn child<N: Index>(
                walker: &mut Walker<Pass<F, V>, Self>,
                term: &'a Term<F::Member<N>, V>,
            ) -> Result<F::Member<N>, ()> {
                let Either::Left(layer) = term.view() else { return Err(()) };
                walker.unnamed::<F, N>(layer).map(Stored::<F>::in_::<N>)
            }
        }
        Walker::lean::<T::Family>(Pass::<T::Family, V>::default(), Lower).child::<T::Index>(self).ok()
    }
}

impl<T: Repr, V> Repr for Term<T, V> {
    type Functor = Code<T, V>;
    type Params = T::Params;
    type Family = Terms<T::Family, V>;
    type Index = T::Index;
    type Naming = Self;
    type Variables = Self;
    const INFO: &'static TypeInfo = T::INFO;

    #[inline]
    fn view(&self) -> View<'_, Self> {
        <Code<T, V>>::spread::<Borrowed, Scope<T, V>>(self.0.as_deref().expect(Self::EMPTY))
    }
    #[inline]
    fn view_mut(&mut self) -> ViewMut<'_, Self> {
        <Code<T, V>>::spread::<BorrowedMut, Scope<T, V>>(self.0.as_deref_mut().expect(Self::EMPTY))
    }
    #[inline]
    fn out<'a>(mut self) -> Parts<'a, Self>
    where
        Self: 'a,
    {
        <Code<T, V>>::spread::<Moved, Scope<T, V>>(*self.0.take().expect(Self::EMPTY))
    }
    #[inline]
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a,
    {
        Self(ManuallyDrop::new(Some(Box::new(<Code<T, V>>::keep::<Scope<T, V>>(parts)))))
    }
}

impl<T: Repr, V> Naming for Term<T, V> {
    type Functor = Code<T, V>;
    type Layer<'a, F: Form<'a>>
        = TermF<'a, T, V, F>
    where
        Self: 'a;

    fn name<'a, F: Form<'a>>(value: <Code<T, V> as Functor>::Value<'a, F>) -> TermF<'a, T, V, F>
    where
        Self: 'a,
    {
        match value {
            Either::Left(layer) => TermF::Node(T::Naming::name(layer)),
            Either::Right(name) => TermF::Var(name),
        }
    }
    fn unname<'a, F: Form<'a>>(layer: TermF<'a, T, V, F>) -> <Code<T, V> as Functor>::Value<'a, F>
    where
        Self: 'a,
    {
        match layer {
            TermF::Node(layer) => Either::Left(T::Naming::unname(layer)),
            TermF::Var(name) => Either::Right(name),
        }
    }
}

impl<T: Repr, V> Variables<Self> for Term<T, V> {
    type Name = V;

    #[inline]
    fn name(term: &Self) -> Option<&V> {
        term.as_var()
    }
}

impl<T: Repr, V> HasVariables for Term<T, V> {
    fn variable(name: V) -> Self {
        Self::var(name)
    }
}

impl<T: Repr, V> Drop for Term<T, V> {
    fn drop(&mut self) {
        if let Some(kept) = self.0.take() {
            let layer = <Code<T, V>>::spread::<Moved, Scope<T, V>>(*kept);
            dispose_layer::<Code<T, V>, Scope<T, V>>(
                layer,
                &mut Stack::lean(<T::Family as Family>::Codes::WIDEST),
            );
        }
    }
}

impl<T: DeepClone, V: Clone> Clone for Term<T, V> {
    fn clone(&self) -> Self {
        deep::clone(self)
    }
}

impl<T: DeepEq, V: PartialEq> PartialEq for Term<T, V> {
    fn eq(&self, other: &Self) -> bool {
        deep::eq(self, other)
    }
}

impl<T: DeepEq<Family: Supports<Equivalent>>, V: Eq> Eq for Term<T, V> {}

impl<T: DeepHash, V: Hash> Hash for Term<T, V> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        deep::hash(self, hasher);
    }
}

impl<T: DeepDebug, V: fmt::Debug> fmt::Debug for Term<T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep::debug(self).fmt(f)
    }
}

/// Exports nodes as terms.
pub(in crate::unify) struct AsTerms;

impl<F: Family> Output<F> for AsTerms {
    type Scope = Stored<Terms<F, VarId>>;

    fn variable<N: Index>(
        &mut self,
        id: VarId,
        _: Option<&F::Member<N>>,
    ) -> Option<Term<F::Member<N>, VarId>> {
        Some(Term::var(id))
    }
    fn structure<'a, N: Index>(layer: LayerAt<'a, F::Codes, N, Own<Self::Scope>>) -> Term<F::Member<N>, VarId>
    where
        F: 'a,
    {
        Term::in_(Either::Left(layer))
    }
}
