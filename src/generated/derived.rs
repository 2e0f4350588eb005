//! What the derive implements, and the `Repr` and `Naming` that follow from it.
//!
//! Each function that names a type's whole code costs `cargo check` as much as that code is large. The
//! derive writes two such, `name` and `unname`; the others are on the named layer, which is flat.

use core::marker::PhantomData;

use super::fused::{self, Fallback, FieldWalk};
use super::{Proofs, Route};
use crate::plumbing::{Stack, TypeInfo};
use crate::repr::code::{
    Anonymous, Form, Functor, Leftovers, Mismatch, Mut, Naming, Nothing, Own, Pair, Ref,
};
use crate::repr::walk::{Access, Any, Bound, Pass, Reads, Step, Walk, WalkAll, Walker};
use crate::repr::{CodesOf, Env, Family, Index, Named, Parts, Repr, Stored, Variables, View, ViewMut};

/// A type with a layer of its own shape. Its associated types are those of [`Repr`].
pub trait Derived: Sized {
    type Functor: Functor + Walk<Any, Reads>;
    type Params: Env;
    type Family: Family<Params = Self::Params, Member<Self::Index> = Self>;
    type Index: Index;
    type Naming: Shows<Self, Functor = Self::Functor>;
    type Variables: Variables<Self>;
    /// The product of the distinct fields that cannot be walked without a proof, and the way to each.
    type Proven: Functor;
    type Routes: Route<End<Self::Functor> = Self::Proven>;
    /// Whether all that is called `Box`, `Option` or `Vec` is as simple as the map takes it to be.
    type AreSimple: Fallback;
    /// The named layer. With `no_layer` there is one too, which users cannot name.
    type Layer<'a, F: Form<'a>>
    where
        Self: 'a;

    const INFO: &'static TypeInfo;

    fn layer(this: &Self) -> Self::Layer<'_, Ref<Stored<Self::Family>>>;
    // A marker stands for `Self: 'a`. Under a where-clause with a lifetime, rustc caches far less.
    fn into_layer<'a>(this: Self, _: PhantomData<&'a Self>) -> Self::Layer<'a, Own<Stored<Self::Family>>>;
    fn from_layer<'a>(layer: Self::Layer<'a, Own<Stored<Self::Family>>>, _: PhantomData<&'a Self>) -> Self;
    /// The top layers side by side, if they have the same constructor.
    fn pair<'a>(left: &'a Self, right: &'a Self) -> Option<Self::Layer<'a, Pair<Stored<Self::Family>>>>;
    #[inline]
    fn variant<'a, F: Form<'a>>(_: &Self::Layer<'a, F>, _: PhantomData<&'a Self>) -> usize {
        0
    }

    fn name<'a, F: Form<'a>>(value: Anonymously<'a, Self, F>, _: PhantomData<&'a Self>)
    -> Self::Layer<'a, F>;
    fn unname<'a, F: Form<'a>>(
        layer: Self::Layer<'a, F>,
        _: PhantomData<&'a Self>,
    ) -> Anonymously<'a, Self, F>;

    /// Hands each field to `with`, left to right: the map on a layer, with the induction done.
    fn map<
        'a,
        F: Form<'a>,
        G: Form<'a>,
        W: FieldWalk<'a, F, G, B, A>,
        B: Bound,
        A: Access,
        X: Proofs<B, A, Self::Proven>,
    >(
        layer: Self::Layer<'a, F>,
        with: &mut W,
        _: PhantomData<&'a Self>,
    ) -> Self::Layer<'a, G>;
    /// `map` on mutable references to the fields. Unoptimised, a rewrite would spend a quarter of its time
    /// on a layer of them.
    fn map_mut<
        'a,
        G: Form<'a>,
        W: FieldWalk<'a, Mut<Stored<Self::Family>>, G, B, A>,
        B: Bound,
        A: Access,
        X: Proofs<B, A, Self::Proven>,
    >(
        this: &'a mut Self,
        with: &mut W,
    ) -> Self::Layer<'a, G>;
}

// The derive cannot write `Self::Layer`, which may be a variant.
pub type LayerOf<'a, T, F> = <T as Derived>::Layer<'a, F>;
pub type Paired<F> = Pair<Stored<F>>;
pub type Anonymously<'a, T, F> = <<T as Derived>::Functor as Functor>::Value<'a, F>;

/// The [`Naming`] of the derived type `T`, which shows its layer to algebras as it is or without names.
pub trait Shows<T: Derived>: Naming + Sized {
    fn show<'a, F: Form<'a>>(layer: T::Layer<'a, F>) -> Self::Layer<'a, F>
    where
        (Self, T): 'a;
    fn unshow<'a, F: Form<'a>>(layer: Self::Layer<'a, F>) -> T::Layer<'a, F>
    where
        (Self, T): 'a;
}

macro_rules! shows {
    ([$($generics:tt)*] $naming:ty, |$layer:ident| $show:expr, $unshow:expr) => {
        impl<$($generics)*> Shows<T> for $naming {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn show<'a, F: Form<'a>>($layer: <T as Derived>::Layer<'a, F>) -> <Self as Naming>::Layer<'a, F>
            where
                (Self, T): 'a,
            {
                $show
            }
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unshow<'a, F: Form<'a>>($layer: <Self as Naming>::Layer<'a, F>) -> <T as Derived>::Layer<'a, F>
            where
                (Self, T): 'a,
            {
                $unshow
            }
        }
    };
}

shows!([T: Derived<Naming = T>] T, |layer| layer, layer);
shows!([T: Derived<Functor = C>, C: Functor] Anonymous<C>, |layer| T::unname(layer, PhantomData), T::name(layer, PhantomData));

#[diagnostic::do_not_recommend]
impl<T: Derived<Naming = T>> Naming for T {
    type Functor = <T as Derived>::Functor;
    type Layer<'a, F: Form<'a>>
        = <T as Derived>::Layer<'a, F>
    where
        Self: 'a;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn name<'a, F: Form<'a>>(value: Anonymously<'a, T, F>) -> <T as Derived>::Layer<'a, F>
    where
        Self: 'a,
    {
        <T as Derived>::name(value, PhantomData)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unname<'a, F: Form<'a>>(layer: <T as Derived>::Layer<'a, F>) -> Anonymously<'a, T, F>
    where
        Self: 'a,
    {
        <T as Derived>::unname(layer, PhantomData)
    }
}

/// What `#[derive(Repr)]` gives.
#[diagnostic::do_not_recommend]
impl<T: Derived> Repr for T {
    type Functor = T::Functor;
    type Params = T::Params;
    type Family = T::Family;
    type Index = T::Index;
    type Naming = T::Naming;
    type Variables = T::Variables;
    const INFO: &'static TypeInfo = <T as Derived>::INFO;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view(&self) -> View<'_, Self> {
        <T as Derived>::unname(T::layer(self), PhantomData)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view_mut(&mut self) -> ViewMut<'_, Self> {
        <T as Derived>::unname(fused::layer_mut(self), PhantomData)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn out<'a>(self) -> Parts<'a, Self>
    where
        Self: 'a,
    {
        <T as Derived>::unname(T::into_layer(self, PhantomData), PhantomData)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a,
    {
        T::from_layer(<T as Derived>::name(parts, PhantomData), PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __layer(this: &Self) -> Named<'_, Self, Ref<Stored<T::Family>>> {
        T::Naming::show(T::layer(this))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __layer_mut(this: &mut Self) -> Named<'_, Self, Mut<Stored<T::Family>>> {
        T::Naming::show(fused::layer_mut(this))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __into_layer<'a>(this: Self) -> Named<'a, Self, Own<Stored<T::Family>>>
    where
        Self: 'a,
    {
        if const { fused::room_to_move::<T>() > 0 } {
            return Stack::new()
                .with_room(fused::room_to_move::<T>(), || T::Naming::show(T::into_layer(this, PhantomData)));
        }
        T::Naming::show(T::into_layer(this, PhantomData))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __from_layer<'a>(layer: Named<'a, Self, Own<Stored<T::Family>>>) -> Self
    where
        Self: 'a,
    {
        if const { fused::room_to_move::<T>() > 0 } {
            return Stack::new().with_room(fused::room_to_move::<T>(), || {
                T::from_layer(T::Naming::unshow(layer), PhantomData)
            });
        }
        T::from_layer(T::Naming::unshow(layer), PhantomData)
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __numbered<'a, F: Form<'a>>(layer: Named<'a, Self, F>) -> (usize, Named<'a, Self, F>)
    where
        Self: 'a,
    {
        let layer = T::Naming::unshow(layer);
        (<T as Derived>::variant(&layer, PhantomData), T::Naming::show(layer))
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __dispose(this: Self, stack: &mut Stack) {
        fused::dispose(stack, this);
    }
    fn __leave<'t>(this: Self, leftovers: &mut Leftovers<'t>)
    where
        Self: 't,
    {
        fused::leave(leftovers, this);
    }
    #[inline(always)]
    fn __visit<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a Self,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Ref<Stored<T::Family>>, Target = Nothing>,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        fused::visit!(walker, T::layer(this))
    }
    #[inline(always)]
    fn __visit_mut<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a mut Self,
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Mut<Stored<T::Family>>, Target = Nothing>,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        if const { T::AreSimple::IS_NEEDED } {
            return T::AreSimple::visit_mut::<T, N, P, S>(walker, this);
        }
        let mut visiting = fused::Visiting { walker, status: Ok(()) };
        T::map_mut::<_, _, _, _, fused::MapProof<T, N, P::Bound, P::Access>>(this, &mut visiting);
        visiting.status
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __visit_pair<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        (left, right): (&'a Self, &'a Self),
    ) -> Result<(), P::Error>
    where
        P: Pass<'a, Source = Pair<Stored<T::Family>>, Target = Nothing, Error: From<Mismatch>>,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        match T::pair(left, right) {
            Some(layer) => fused::visit!(walker, layer),
            None => Err(Mismatch::Constructors.into()),
        }
    }
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __walk<'a, N: Index, P: Pass<'a>, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        layer: Named<'a, Self, P::Source>,
    ) -> Result<Named<'a, Self, P::Target>, P::Error>
    where
        Self: 'a,
        CodesOf<T>: WalkAll<P::Bound, P::Access, At<N> = T::Functor>,
    {
        match fused::walk::<T, N, P, S>(walker, T::Naming::unshow(layer)) {
            Ok(layer) => Ok(T::Naming::show(layer)),
            Err(error) => Err(error),
        }
    }
}
