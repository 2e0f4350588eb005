//! Why terms do not unify.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt;

use super::Shared;
use crate::doc::example;
use crate::path::Path;
use crate::repr::{Index, Repr};
use crate::unify::base::{PathStep, Unify, UnifyErrorKind};
use crate::unify::graph::Reading;
use crate::unify::store::Unsolvable;

/// Terms have no unifier. It owns what it shows, so it outlives the terms and the table.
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
pub struct UnifyError<T: Repr>(pub(in crate::unify) Box<Unsolvable<T::Family>>);

impl<T: Repr> UnifyError<T> {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> UnifyErrorKind {
        self.0.kind
    }

    /// Which of several equations failed, from 0.
    #[must_use]
    pub fn equation(&self) -> usize {
        self.0.equation
    }

    /// The way from the top of that equation to the two subterms, through any bound variables.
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
        let Unsolvable { store, sides: [left, right], .. } = &*self.0;
        (store.graph.node(*left).sort() == U::Index::VALUE)
            .then(|| (Shared::new(store, *left), Shared::new(store, *right)))
    }
}

impl<T: Unify> Clone for UnifyError<T> {
    fn clone(&self) -> Self {
        let (path, location) = (self.0.path.clone(), self.0.location.clone());
        Self(Box::new(Unsolvable { path, location, store: self.0.store.clone(), ..*self.0 }))
    }
}

impl<T: Unify> PartialEq for UnifyError<T> {
    fn eq(&self, other: &Self) -> bool {
        let (own, other) = (&*self.0, &*other.0);
        (own.kind, own.equation, &own.path) == (other.kind, other.equation, &other.path)
            && own
                .store
                .equal(&other.store, vec![(own.sides[0], other.sides[0]), (own.sides[1], other.sides[1])])
    }
}

impl<T: Unify> fmt::Debug for UnifyError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UnifyError")
            .field("kind", &self.0.kind)
            .field("equation", &self.0.equation)
            .field("path", &self.0.path)
            .field("sides", &self.0.sides.map(|side| self.0.store.show(side, Reading::Solved)))
            .finish()
    }
}

impl<T: Unify> fmt::Display for UnifyError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = self.0.sides.map(|side| self.0.store.show(side, Reading::Solved));
        write!(f, "cannot unify `{left:?}` with `{right:?}`")?;
        if let Some(PathStep { constructor, child }) = self.path().last() {
            write!(f, " in child {child} of a `{constructor}`")?;
        }
        match self.kind() {
            UnifyErrorKind::Clash(mismatch) => write!(f, ": {mismatch}"),
            UnifyErrorKind::Occurs => f.write_str(": the variable occurs in the term"),
        }
    }
}

impl<T: Unify> core::error::Error for UnifyError<T> {}
