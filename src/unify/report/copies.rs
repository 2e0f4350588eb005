//! A small answer as plain copies of terms. Most are never read in a way that needs a store.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use crate::deep::{Deep, Deeps, clone_within};
use crate::layer::tagged::Tagged;
use crate::plumbing::Stack;
use crate::repr::{Family, Index, Repr, WithMember};
use crate::unify::base::bound::{Unifiable, UnifyFamily};
use crate::unify::base::names::{Bound, NameMap, OwnedKeys};
use crate::unify::graph::{Id, to_id};
use crate::unify::store::Import;

/// A `Built`, or what it is built from when it is first needed.
pub(in crate::unify) enum Lazy<Plain, Built> {
    /// The function is a value, so that readers need no bound on the terms.
    Plain(Plain, fn(&Plain) -> Built, OnceBox<Built>),
    Built(Box<Built>),
}

impl<Plain, Built> Lazy<Plain, Built> {
    #[inline]
    pub fn new(plain: Plain, build: fn(&Plain) -> Built) -> Self {
        Self::Plain(plain, build, OnceBox::new())
    }

    #[inline]
    pub fn plain(&self) -> Option<&Plain> {
        if let Self::Plain(plain, ..) = self { Some(plain) } else { None }
    }

    pub fn built(&self) -> &Built {
        match self {
            Self::Plain(plain, build, built) => built.get_or_init(|| Box::new(build(plain))),
            Self::Built(built) => built,
        }
    }
}

/// Variables with their values, in the order in which they were bound.
pub(in crate::unify) type Copies<F> = NameMap<F, OwnedKeys, Deeps<F>>;
/// Two terms, and the position of their member.
pub(in crate::unify) type Sides<F> = (usize, [Tagged<F, Deeps<F>>; 2]);

#[inline]
pub(in crate::unify) fn copy<T: Repr<Family: UnifyFamily>>(term: &T, stack: Stack) -> Deep<T> {
    Deep::new(clone_within::<Unifiable, T>(term, stack))
}

/// A binding in a store.
#[derive(Clone, Copy)]
pub(in crate::unify) struct Binding {
    pub variable: Id,
    pub value: Id,
    /// How many were made before it.
    pub rank: u32,
}

impl<F: UnifyFamily> Copies<F> {
    /// Copies the bindings at these positions.
    #[inline]
    pub(in crate::unify) fn of(
        bound: &Bound<'_, F>,
        positions: impl ExactSizeIterator<Item = usize>,
        stack: Stack,
    ) -> Self {
        struct CopyBinding<'b, 'a, F: Family>(&'b Bound<'a, F>, usize, &'b mut Copies<F>, Stack);
        impl<F: UnifyFamily> WithMember for CopyBinding<'_, '_, F> {
            type Output = ();

            #[inline]
            fn call<N: Index>(self) {
                let &(variable, value) = self.0.entry::<N>(self.1);
                self.2.insert::<N>(clone_within::<Unifiable, _>(variable, self.3), copy(value, self.3));
            }
        }
        let mut copies = Self::with_capacity(positions.len());
        for position in positions {
            F::dispatch(bound.sort(position), CopyBinding(bound, position, &mut copies, stack));
        }
        copies
    }

    /// Makes the same bindings in a store.
    pub(in crate::unify) fn bind<'a>(&'a self, import: &mut Import<'_, 'a, F>) -> Vec<Binding> {
        struct Add<'i, 's, 'a, F: Family>(&'a Copies<F>, usize, &'i mut Import<'s, 'a, F>);
        impl<F: UnifyFamily> WithMember for Add<'_, '_, '_, F> {
            type Output = Binding;

            fn call<N: Index>(self) -> Binding {
                let Self(copies, position, import) = self;
                let (variable, value) = copies.entry::<N>(position);
                let variable = import.value::<N>(variable);
                let variable = import.store().graph.first_occurrence(variable);
                Binding { variable, value: import.value::<N>(value), rank: to_id(position) }
            }
        }
        let add = |position| F::dispatch(self.sort(position), Add(self, position, import));
        let bindings: Vec<_> = (0..self.len()).map(add).collect();
        let graph = &mut import.store().graph;
        bindings.iter().for_each(|binding| graph.bind(graph.find(binding.variable), binding.value));
        bindings
    }
}
