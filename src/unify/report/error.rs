//! Why terms do not unify.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use super::{Copies, Lazy, Shared, Sides};
use crate::deep::Deeps;
use crate::doc::example;
use crate::layer::tagged::Tagged;
use crate::path::Path;
use crate::repr::{Family, Index, Repr, WithMember};
use crate::unify::base::bound::UnifyFamily;
use crate::unify::base::{PathStep, Unify, UnifyErrorKind};
use crate::unify::graph::Id;
use crate::unify::store::{Descent, Fault, Import, Store};

/// Terms have no unifier. It owns what it shows, so it outlives the terms and the table.
///
/// `E` is the error of a table's [`Theory`](crate::table::Theory). `Display` and `Debug` cut each
/// subterm to 200 characters; [`sides`](Self::sides) has them whole.
///
/// ```
#[doc = example!(hidden ty)]
/// use polytypic::{Mismatch, UnifyErrorKind};
///
/// let error = polytypic::unify(&fun(Var(0), Var(0)), &fun(Int, fun(Int, Var(0)))).unwrap_err();
/// assert_eq!(error.kind(), UnifyErrorKind::Clash(Mismatch::Constructors));
/// assert_eq!((error.path()[0].constructor, error.path()[0].child), ("Fun", 1));
/// assert_eq!(error.location().to_string(), "Fun.1");
///
/// let (left, right) = error.sides().unwrap();
/// assert_eq!((left.resolve(), right.resolve()), (Ok(Int), Ok(fun(Int, Int))));
/// ```
pub struct UnifyError<T: Repr, E = Infallible>(pub(super) Box<Failure<T::Family>>, Option<E>);

pub(in crate::unify) struct Failure<F: Family> {
    pub kind: UnifyErrorKind,
    pub equation: usize,
    pub path: Vec<PathStep>,
    pub location: Path,
    pub was_postponed: bool,
    /// As copies, they come with the bindings that they reach.
    pub subterms: Lazy<(Sides<F>, Copies<F>), Subterms<F>>,
}

/// The two sides, in a store of their own.
pub(in crate::unify) struct Subterms<F: Family> {
    pub store: Store<F>,
    pub sides: [Id; 2],
}

impl<F: UnifyFamily> Failure<F> {
    /// Copies what the `fault` points to.
    #[cold]
    pub fn of(store: &Store<F>, Fault { kind, equation, sides, way, was_postponed }: Fault) -> Box<Self> {
        let step =
            |step: &Descent| PathStep { constructor: store.constructor(step.parent), child: step.child };
        let path = way.iter().map(step).collect();
        let location = store.location(way.iter().map(|step| (step.parent, step.slot)));
        let (store, sides) = store.extract(sides);
        Box::new(Self {
            kind,
            equation,
            path,
            location,
            was_postponed,
            subterms: Lazy::Built(Box::new(Subterms { store, sides })),
        })
    }
}

impl<F: UnifyFamily> Subterms<F> {
    pub fn import(((sort, sides), bindings): &(Sides<F>, Copies<F>)) -> Self {
        struct Add<'i, 's, 'a, F: Family>(&'a [Tagged<F, Deeps<F>>; 2], &'i mut Import<'s, 'a, F>);
        impl<F: UnifyFamily> WithMember for Add<'_, '_, '_, F> {
            type Output = [Id; 2];

            fn call<N: Index>(self) -> [Id; 2] {
                self.0.each_ref().map(|side| self.1.value::<N>(side.expect::<N>()))
            }
        }
        let mut store = Store::default();
        let mut import = Import::new(&mut store, 0);
        let sides = F::dispatch(*sort, Add(sides, &mut import));
        bindings.bind(&mut import);
        drop(import);
        Self { store, sides }
    }
}

impl<T: Repr, E> UnifyError<T, E> {
    #[inline]
    pub(in crate::unify) fn new(failure: Box<Failure<T::Family>>, refusal: Option<E>) -> Self {
        Self(failure, refusal)
    }

    pub(super) fn subterms(&self) -> &Subterms<T::Family> {
        self.0.subterms.built()
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> UnifyErrorKind {
        self.0.kind
    }

    /// The theory's own error, if the kind is [`Refused`](UnifyErrorKind::Refused).
    #[must_use]
    pub fn refusal(&self) -> Option<&E> {
        self.1.as_ref()
    }

    /// Which of several equations failed, from 0.
    #[must_use]
    pub fn equation(&self) -> usize {
        self.0.equation
    }

    /// The way from the top of that equation to the two subterms, through any bound variables.
    ///
    /// Where a rule has replaced a pair, it goes on in the new one. If a postponed pair has failed, it begins there.
    #[must_use]
    pub fn path(&self) -> &[PathStep] {
        &self.0.path
    }

    /// The same way by the names of variants and fields, and by positions and keys.
    #[must_use]
    pub fn location(&self) -> &Path {
        &self.0.location
    }

    /// The two subterms, with the bindings up to the failure applied; `None` if they belong to
    /// another member of the family.
    #[must_use]
    pub fn sides(&self) -> Option<(Shared<'_, T>, Shared<'_, T>)> {
        self.sides_of()
    }

    /// [`sides`](Self::sides), if the subterms belong to the member `U`.
    #[must_use]
    pub fn sides_of<U: Repr<Family = T::Family>>(&self) -> Option<(Shared<'_, U>, Shared<'_, U>)> {
        let Subterms { store, sides: [left, right] } = self.subterms();
        (store.graph.node(*left).sort() == U::Index::VALUE)
            .then(|| (Shared::new(store, *left), Shared::new(store, *right)))
    }
}

impl<T: Unify, E: Clone> Clone for UnifyError<T, E> {
    fn clone(&self) -> Self {
        let (path, location, Subterms { store, sides }) =
            (self.0.path.clone(), self.0.location.clone(), self.subterms());
        let subterms = Lazy::Built(Box::new(Subterms { store: store.clone(), sides: *sides }));
        Self::new(Box::new(Failure { path, location, subterms, ..*self.0 }), self.1.clone())
    }
}

impl<T: Unify, E: PartialEq> PartialEq for UnifyError<T, E> {
    fn eq(&self, other: &Self) -> bool {
        let (own, others) = (self.subterms(), other.subterms());
        (self.kind(), self.equation(), self.path(), &self.1)
            == (other.kind(), other.equation(), other.path(), &other.1)
            && own.store.equal(&others.store, own.sides.into_iter().zip(others.sides).collect())
    }
}

impl<T: Unify, E: fmt::Debug + fmt::Display> core::error::Error for UnifyError<T, E> {}
