//! Named layers, and how a wrapper appears in the layer of a borrowed fold.
//!
//! A borrowed fold clones nothing. A wrapper without constants is rebuilt around the results, so
//! `List<Rose>` arrives as `List<R>`. One with constants arrives as its own named layer, which
//! borrows them: `Spanned<Expr>` as `SpannedF { node: R, span: &Span }`.

use alloc::boxed::Box;
use core::convert::Infallible;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Deref;

use typenum::{B0, B1};

use super::{
    Args, Codes, Const, Datatypes, Field, Form, Functor, Group, Inner, Instances, Lent, Loan, Own, Par, Role,
};
use crate::plumbing::{Stack, room_for};
use crate::repr::walk::{Access, Closes, Opens, SeesData, Within};
use crate::repr::{Env, Index};

/// Converts between the anonymous layer of a code and the one that algebras match on.
pub trait Naming {
    /// The code.
    type Functor: Functor;
    /// The named layer, such as `ExprF`.
    type Layer<'a, F: Form<'a>>
    where
        Self: 'a;

    /// Puts names on a layer.
    fn name<'a, F: Form<'a>>(value: <Self::Functor as Functor>::Value<'a, F>) -> Self::Layer<'a, F>
    where
        Self: 'a;
    /// The inverse of `name`.
    fn unname<'a, F: Form<'a>>(layer: Self::Layer<'a, F>) -> <Self::Functor as Functor>::Value<'a, F>
    where
        Self: 'a;
}

/// The [`Naming`] of a type without a named layer: algebras match on [`Either`](super::Either) and pairs.
#[derive(Debug)]
pub struct Anonymous<C>(PhantomData<C>);

impl<C: Functor> Naming for Anonymous<C> {
    type Functor = C;
    type Layer<'a, F: Form<'a>>
        = C::Value<'a, F>
    where
        Self: 'a;

    #[inline]
    fn name<'a, F: Form<'a>>(value: C::Value<'a, F>) -> C::Value<'a, F>
    where
        Self: 'a,
    {
        value
    }
    #[inline]
    fn unname<'a, F: Form<'a>>(layer: C::Value<'a, F>) -> C::Value<'a, F>
    where
        Self: 'a,
    {
        layer
    }
}

/// A layer inside a layer: what stands for a child that has no result of its own.
///
/// A fold with one closure over a family gets the other members this way, with the results of
/// their children already in place. Read it through `Deref` or [`into_layer`](Self::into_layer).
///
/// It is `Clone`, `PartialEq`, `Eq` and `Hash` if that layer is. The compiler cannot prove so for a
/// member that can hold itself without passing through the type that is folded: it reports an overflow.
/// `Debug` asks nothing, and prints `Nested { .. }`.
pub struct Nested<'a, N: Naming + 'a, F: Form<'a>>(Option<Box<N::Layer<'a, F>>>);

impl<'a, N: Naming + 'a, F: Form<'a>> Nested<'a, N, F> {
    /// Nests a layer, as an unfold with one closure does for the other members.
    pub fn new(layer: N::Layer<'a, F>) -> Self {
        Self(Some(Box::new(layer)))
    }

    /// The layer itself.
    pub fn into_layer(mut self) -> N::Layer<'a, F> {
        *self.0.take().expect("only `into_layer` and `drop` empty it")
    }

    fn dispose(stack: &mut Stack, layer: Box<N::Layer<'a, F>>) {
        let extra = const { room_for(size_of::<N::Layer<'a, F>>()) };
        if stack.is_low(extra) {
            return Stack::grow(stack, Stack::itself, extra, layer, Self::dispose);
        }
        N::Functor::discard_layer::<F>(N::unname(*layer));
    }
}

impl<'a, N: Naming + 'a, F: Form<'a>> Deref for Nested<'a, N, F> {
    type Target = N::Layer<'a, F>;

    fn deref(&self) -> &Self::Target {
        self.0.as_deref().expect("only `into_layer` and `drop` empty it")
    }
}

impl<'a, N: Naming + 'a, F: Form<'a>> Drop for Nested<'a, N, F> {
    fn drop(&mut self) {
        if let Some(layer) = self.0.take() {
            Self::dispose(&mut Stack::new(), layer);
        }
    }
}

impl<'a, N: Naming + 'a, F: Form<'a>> core::fmt::Debug for Nested<'a, N, F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Nested").finish_non_exhaustive()
    }
}

impl<'a, N: Naming<Layer<'a, F>: Clone> + 'a, F: Form<'a>> Clone for Nested<'a, N, F> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'a, N: Naming<Layer<'a, F>: PartialEq> + 'a, F: Form<'a>> PartialEq for Nested<'a, N, F> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<'a, N: Naming<Layer<'a, F>: Eq> + 'a, F: Form<'a>> Eq for Nested<'a, N, F> {}

impl<'a, N: Naming<Layer<'a, F>: Hash> + 'a, F: Form<'a>> Hash for Nested<'a, N, F> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (**self).hash(hasher);
    }
}

/// The types of the arguments `A` under the loan `L`.
#[derive(Debug)]
pub struct LentArgs<'a, A, L>(PhantomData<(&'a (), A, L)>);

impl<'a, A: Args + 'a, L: Loan<'a>> Env for LentArgs<'a, A, L> {
    type At<N: Index> = <A::At<N> as Field>::Lent<'a, L>;

    fn dispose<N: Index>(value: Self::At<N>, stack: &mut Stack) {
        <A::At<N>>::dispose_lent::<L>(value, stack);
    }
}

/// The loan inside a wrapper of group `G` that has constants, with results `P` for its parameters.
#[derive(Debug)]
pub struct InnerLoan<'a, G, P>(PhantomData<(&'a (), G, P)>);

impl<'a, G: Group + 'a, P: Env + 'a> Loan<'a> for InnerLoan<'a, G, P> {
    type Params = P;
    type Recs = Self;
    type Data<C: Field + 'a> = C::Lent<'a, Self>;
}

impl<'a, G: Group + 'a, P: Env + 'a> Env for InnerLoan<'a, G, P> {
    type At<N: Index> = Nested<'a, G::Naming<N>, Lent<Self>>;
}

impl<'a, G: Group + 'a, P: Env + 'a> SeesData<'a> for Lent<InnerLoan<'a, G, P>> {
    fn enter_data<C: Field + 'a>(field: Self::Of<super::Data<C>>) -> Self::Of<C> {
        field
    }
    fn leave_data<C: Field + 'a>(field: Self::Of<C>) -> Self::Of<super::Data<C>> {
        field
    }
}

impl<'a, G: Group + 'a, P: Env + 'a> Closes<'a, G::Codes> for Lent<InnerLoan<'a, G, P>> {
    fn close<N: Index>(layer: Layer<'a, G, N, Self>) -> Nested<'a, G::Naming<N>, Self> {
        Nested::new(<G::Naming<N>>::name(layer))
    }
}

impl<'a, G: Group + 'a, P: Env + 'a, A: Access> Opens<'a, A, G::Codes> for Lent<InnerLoan<'a, G, P>> {
    fn open<N: Index>(child: Nested<'a, G::Naming<N>, Self>) -> Result<Layer<'a, G, N, Self>, Infallible> {
        Ok(<G::Naming<N>>::unname(child.into_layer()))
    }
}

type Opened<'a, B, G, A, L, Acc, C> = <<B as Lending>::Opened<'a, G, A, L, Acc> as Form<'a>>::Of<C>;
type Layer<'a, G, N, F> = <<<G as Group>::Codes as Codes>::At<N> as Functor>::Value<'a, F>;

/// The two ways to lend a wrapper, chosen by whether it is free of constants.
#[doc(hidden)]
pub trait Lending {
    type Whole<'a, G: Group + 'a, N: Index, P: Env + 'a>;
    type Inside<'a, G: Group + 'a, P: Env + 'a>: Closes<'a, G::Codes>;

    fn whole<'a, G: Group + 'a, N: Index, P: Env + 'a>(
        layer: Layer<'a, G, N, Self::Inside<'a, G, P>>,
    ) -> Self::Whole<'a, G, N, P>;
    fn param<'a, G: Group + 'a, N: Index, R: Role, P: Env + 'a>(
        result: P::At<N>,
    ) -> <Self::Inside<'a, G, P> as Form<'a>>::Of<Par<N, R>>;
    fn constant<'a, G: Group + 'a, K: 'a, R: Role, P: Env + 'a>(
        constant: &'a K,
    ) -> <Self::Inside<'a, G, P> as Form<'a>>::Of<Const<K, R>>;
    fn dispose<'a, G: Group + 'a, N: Index, P: Env + 'a>(whole: Self::Whole<'a, G, N, P>, stack: &mut Stack);

    // `Inside` again, as a source, and the inverses of the three conversions above.
    type Opened<'a, G: Group + 'a, A: Args + 'a, L: Loan<'a>, Acc: Access>: Opens<'a, Within<Acc, G, A>, G::Codes, Mismatch = Infallible>;

    fn open<'a, G: Group + 'a, N: Index, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        whole: Self::Whole<'a, G, N, LentArgs<'a, A, L>>,
    ) -> Layer<'a, G, N, Self::Opened<'a, G, A, L, Acc>>;
    fn open_param<'a, G: Group + 'a, N: Index, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        param: Opened<'a, Self, G, A, L, Acc, Par<N, R>>,
    ) -> <A::At<N> as Field>::Lent<'a, L>;
    fn open_constant<'a, G: Group + 'a, K: 'a, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        constant: Opened<'a, Self, G, A, L, Acc, Const<K, R>>,
    ) -> &'a K;
}

impl Lending for B1 {
    type Whole<'a, G: Group + 'a, N: Index, P: Env + 'a> = G::Of<N, P>;
    type Inside<'a, G: Group + 'a, P: Env + 'a> = Own<Inner<G, P>>;

    #[inline]
    fn whole<'a, G: Group + 'a, N: Index, P: Env + 'a>(
        layer: Layer<'a, G, N, Own<Inner<G, P>>>,
    ) -> G::Of<N, P> {
        Inner::<G, P>::in_::<N>(layer)
    }
    #[inline]
    fn param<'a, G: Group + 'a, N: Index, R: Role, P: Env + 'a>(
        result: P::At<N>,
    ) -> <Self::Inside<'a, G, P> as Form<'a>>::Of<Par<N, R>> {
        result
    }
    fn constant<'a, G: Group + 'a, K: 'a, R: Role, P: Env + 'a>(_: &'a K) -> K {
        unreachable!("this wrapper has no constants")
    }
    fn dispose<'a, G: Group + 'a, N: Index, P: Env + 'a>(whole: Self::Whole<'a, G, N, P>, stack: &mut Stack) {
        Instances::<G, P>::dispose::<N>(whole, stack);
    }

    type Opened<'a, G: Group + 'a, A: Args + 'a, L: Loan<'a>, Acc: Access> =
        Self::Inside<'a, G, LentArgs<'a, A, L>>;

    fn open<'a, G: Group + 'a, N: Index, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        whole: Self::Whole<'a, G, N, LentArgs<'a, A, L>>,
    ) -> Layer<'a, G, N, Self::Opened<'a, G, A, L, Acc>> {
        Inner::<G, LentArgs<'a, A, L>>::out::<N>(whole)
    }
    fn open_param<'a, G: Group + 'a, N: Index, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        param: Opened<'a, Self, G, A, L, Acc, Par<N, R>>,
    ) -> <A::At<N> as Field>::Lent<'a, L> {
        param
    }
    fn open_constant<'a, G: Group + 'a, K: 'a, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        _: K,
    ) -> &'a K {
        unreachable!("this wrapper has no constants")
    }
}

impl Lending for B0 {
    type Whole<'a, G: Group + 'a, N: Index, P: Env + 'a> =
        <G::Naming<N> as Naming>::Layer<'a, Self::Inside<'a, G, P>>;
    type Inside<'a, G: Group + 'a, P: Env + 'a> = Lent<InnerLoan<'a, G, P>>;

    #[inline]
    fn whole<'a, G: Group + 'a, N: Index, P: Env + 'a>(
        layer: Layer<'a, G, N, Self::Inside<'a, G, P>>,
    ) -> Self::Whole<'a, G, N, P> {
        <G::Naming<N>>::name(layer)
    }
    #[inline]
    fn param<'a, G: Group + 'a, N: Index, R: Role, P: Env + 'a>(
        result: P::At<N>,
    ) -> <Self::Inside<'a, G, P> as Form<'a>>::Of<Par<N, R>> {
        result
    }
    #[inline]
    fn constant<'a, G: Group + 'a, K: 'a, R: Role, P: Env + 'a>(constant: &'a K) -> &'a K {
        constant
    }
    fn dispose<'a, G: Group + 'a, N: Index, P: Env + 'a>(whole: Self::Whole<'a, G, N, P>, _: &mut Stack) {
        drop(whole);
    }

    type Opened<'a, G: Group + 'a, A: Args + 'a, L: Loan<'a>, Acc: Access> =
        Self::Inside<'a, G, LentArgs<'a, A, L>>;

    fn open<'a, G: Group + 'a, N: Index, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        whole: Self::Whole<'a, G, N, LentArgs<'a, A, L>>,
    ) -> Layer<'a, G, N, Self::Opened<'a, G, A, L, Acc>> {
        <G::Naming<N>>::unname(whole)
    }
    fn open_param<'a, G: Group + 'a, N: Index, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        param: Opened<'a, Self, G, A, L, Acc, Par<N, R>>,
    ) -> <A::At<N> as Field>::Lent<'a, L> {
        param
    }
    fn open_constant<'a, G: Group + 'a, K: 'a, R: Role, A: Args + 'a, L: Loan<'a>, Acc: Access>(
        constant: &'a K,
    ) -> &'a K {
        constant
    }
}
