//! The layers that algebras see, and the passes that most schemes share.

mod bounds;
mod carry;
mod compare;
mod copy;
pub(crate) mod flatten;
pub(crate) mod holder;
pub(crate) mod kept;
pub(crate) mod shape;
mod sharing;
pub(crate) mod slotted;
pub(crate) mod stock;
pub(crate) mod tagged;

use core::marker::PhantomData;

pub use bounds::{Cloneable, Comparable, Debuggable, Equivalent, HasClone, HasEq, Hashable, Ordered};
pub use carry::{Carry, Scan};
pub use compare::Compare;
pub use copy::Copy;
pub(crate) use sharing::{Agreed, Forgetful, Memory, Remembering, Revisits, SamePointers, duplicate};

use crate::repr::code::{Collection, Field, Form, Lent, Loan, Nested, Own, Scope};
use crate::repr::walk::{Reads, Source, Target};
use crate::repr::{Bit, Env, Family, Index, Named, Repr, Stored};

/// The named layer of `T` with the results `Results` for the members of its family, held as `H` says.
pub type LayerWith<'a, T, H, Results> = Named<'a, T, <H as Holding>::Form<'a, <T as Repr>::Family, Results>>;

/// What the algebra of [`cata`](crate::Fold::cata) receives: `R` for each child, references for the rest.
///
/// For a derived `Expr` this is an `ExprF`.
pub type Layer<'a, T, R> = LayerWith<'a, T, Borrowing, Only<'a, T, R, Borrowing>>;

/// A layer that owns its constants: what a consuming fold receives and an unfold returns.
///
/// It borrows nothing; `'a` is any lifetime that `T` and `R` outlive.
pub type OwnedLayer<'a, T, R> = LayerWith<'a, T, Owning, Only<'a, T, R, Owning>>;

/// What the algebra of [`para`](crate::Fold::para) receives: `(&T, R)` for each child.
pub type ParaLayer<'a, T, R> = LayerWith<'a, T, WithSubterms, Only<'a, T, R, WithSubterms>>;

/// How a layer of results holds its fields: [`Borrowing`], [`Owning`] or [`WithSubterms`]. Sealed.
pub trait Holding: 'static {
    /// The form of a layer of family `F`.
    type Form<'a, F: Family + 'a, Results: Env + 'a>: Target<'a>
        + Source<'a, Reads, Mismatch = core::convert::Infallible>;

    #[doc(hidden)]
    fn result<'a, F: Family + 'a, Results: Env + 'a, N: Index>(
        child: <Self::Form<'a, F, Results> as Form<'a>>::Of<crate::repr::code::Rec<N>>,
    ) -> Results::At<N>;
}

/// Constants and parameters are references.
#[derive(Debug)]
pub enum Borrowing {}

/// Constants and parameters are owned.
#[derive(Debug)]
pub enum Owning {}

/// As [`Borrowing`], and each result is paired with the child that it came from.
#[derive(Debug)]
pub enum WithSubterms {}

impl Holding for Borrowing {
    type Form<'a, F: Family + 'a, Results: Env + 'a> = Lent<Loaned<Stored<F>, Results>>;

    fn result<'a, F: Family + 'a, Results: Env + 'a, N: Index>(
        child: <Self::Form<'a, F, Results> as Form<'a>>::Of<crate::repr::code::Rec<N>>,
    ) -> Results::At<N> {
        child
    }
}

impl Holding for Owning {
    type Form<'a, F: Family + 'a, Results: Env + 'a> = Own<Holes<F, Results>>;

    fn result<'a, F: Family + 'a, Results: Env + 'a, N: Index>(
        child: <Self::Form<'a, F, Results> as Form<'a>>::Of<crate::repr::code::Rec<N>>,
    ) -> Results::At<N> {
        child
    }
}

impl Holding for WithSubterms {
    type Form<'a, F: Family + 'a, Results: Env + 'a> = Lent<Loaned<Stored<F>, Subterms<'a, F, Results>>>;

    fn result<'a, F: Family + 'a, Results: Env + 'a, N: Index>(
        (_, result): <Self::Form<'a, F, Results> as Form<'a>>::Of<crate::repr::code::Rec<N>>,
    ) -> Results::At<N> {
        result
    }
}

/// The scope of an owned layer of family `F`: `Results` for children, and no pointers around them.
#[derive(Debug)]
pub struct Holes<F, Results>(PhantomData<(F, Results)>);

impl<F: Family, Results: Env> Scope for Holes<F, Results> {
    type Params = F::Params;
    type Recs = Results;
    type Storage<K: Collection> = K::Bare;
    type Data = Stored<F>;
}

/// The loan of a borrowed layer: `Results` for children, and references into scope `E` for the rest.
#[derive(Debug)]
pub struct Loaned<E, Results>(PhantomData<(E, Results)>);

impl<'a, E: Scope + 'a, Results: Env + 'a> Loan<'a> for Loaned<E, Results> {
    type Params = Refs<'a, E::Params>;
    type Recs = Results;
    type Data<C: Field + 'a> = &'a C::Stored<E>;
}

/// A reference to each type of `E`.
#[derive(Debug)]
pub struct Refs<'a, E>(PhantomData<&'a E>);

impl<'a, E: Env + 'a> Env for Refs<'a, E> {
    type At<N: Index> = &'a E::At<N>;
}

/// A mutable reference to each type of `E`.
#[derive(Debug)]
pub struct Muts<'a, E>(PhantomData<&'a E>);

impl<'a, E: Env + 'a> Env for Muts<'a, E> {
    type At<N: Index> = &'a mut E::At<N>;
}

/// Each member of `F` by reference, with its result.
#[derive(Debug)]
pub struct Subterms<'a, F, Results>(PhantomData<(&'a F, Results)>);

impl<'a, F: Family + 'a, Results: Env> Env for Subterms<'a, F, Results> {
    type At<N: Index> = (&'a F::Member<N>, Results::At<N>);
}

/// The named layer of each member of `F`, in form `Fo`.
#[derive(Debug)]
pub struct Layers<'a, F, Fo>(PhantomData<(&'a F, Fo)>);

impl<'a, F: Family + 'a, Fo: Form<'a>> Env for Layers<'a, F, Fo> {
    type At<N: Index> = Named<'a, F::Member<N>, Fo>;
}

/// The results of a scheme with one closure: `R` for `T`, and a [`Nested`] layer for any other member.
#[derive(Debug)]
pub struct Only<'a, T, R, H>(PhantomData<(&'a T, R, H)>);

impl<'a, T: Repr + 'a, R: 'a, H: Holding> Env for Only<'a, T, R, H> {
    type At<N: Index> = <N::Is<T::Index> as Bit>::If<
        R,
        Nested<'a, <<T::Family as Family>::Member<N> as Repr>::Naming, H::Form<'a, T::Family, Self>>,
    >;
}
