//! The methods of `passes`. Each only hands its work to the file that has it.

use alloc::vec::Drain;
use core::any::Any;
use core::ops::ControlFlow;

use typenum::U0;

use super::annotate::{annotate, relabel};
use super::context::{Merge, visit, visit_mut};
use super::direct::{Direct, Parent, direct_mut};
use super::folds::{KindLayer, apo, cata_by};
use super::node::{Covers, constructor_name};
use super::{Editable, FmapRef, HasLeaves, History, InScope, Nodes, Zipper, leaves, zipper};
use crate::deep::{Deep, DeepDebug};
use crate::doc::example;
use crate::layer::tagged::as_member;
use crate::layer::{Layer, OwnedLayer};
use crate::path::Path;
use crate::plumbing::{always, erase};
use crate::repr::{Index, MemberOf, Repr};
use crate::schemes::{
    Flow, Fold, Query, StepLimitReached, Transform, Writable, fallible_visit, try_fold_tree, try_rewrite,
};

/// The passes, for every [`Repr`] type. All are safe at any depth.
///
/// `U` says which nodes a pass is about: a member of the family, or [`AnyNode`](super::AnyNode) for all. A node
/// behind a shared pointer is met once for each way to it, and what changes it in place copies it first.
///
/// The examples use these types:
///
/// ```
#[doc = example!(expr)]
/// ```
/// ```
#[doc = example!(lambda)]
/// ```
pub trait Passes: Repr {
    /// The values of `U` that this node holds itself, in its fields and their containers, left to right.
    ///
    /// It crosses no other member, where [`children_of`](crate::Query::children_of) does. It allocates nothing,
    /// except once if `next` is asked for more than 64.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// fn total(expr: &Expr) -> i64 {
    ///     polytypic::deep::guard(|| match expr {
    ///         Expr::Num(n) => *n,
    ///         _ => expr.direct().map(total).sum(),
    ///     })
    /// }
    /// assert_eq!(total(&add(Expr::Num(1), Expr::Num(2))), 3);
    /// ```
    #[inline]
    fn direct<'a, U: Nodes<Self::Family> + ?Sized + 'a>(&'a self) -> impl Iterator<Item = &'a U> + Clone {
        Direct::<Self::Family, Self, U>::new(self)
    }

    /// Calls `action` on each of [`direct`](Self::direct), up to the first error. It never allocates.
    #[inline]
    fn try_for_each_direct<'a, U: Nodes<Self::Family> + ?Sized + 'a, E>(
        &'a self,
        action: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E> {
        Parent::<Self::Family>::each(self, action)
    }

    /// [`direct`](Self::direct), by mutable references. `next` allocates if there are more than 16.
    #[inline]
    fn direct_mut<'a, U: Nodes<Self::Family> + ?Sized + 'a>(&'a mut self) -> impl Iterator<Item = &'a mut U>
    where
        Self: Writable,
    {
        direct_mut::<Self::Family, Self, U, false>(self)
    }

    /// Calls `change` on each of [`direct_mut`](Self::direct_mut), up to the first error.
    #[inline]
    fn try_for_each_direct_mut<'a, U: Nodes<Self::Family> + ?Sized + 'a, E>(
        &'a mut self,
        change: impl FnMut(&'a mut U) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: Writable,
    {
        Parent::<Self::Family>::each_mut::<U, E, false>(self, change)
    }

    /// [`children`](crate::Query::children), by mutable references: the nearest values of `Self` below this one,
    /// through other members. It is the default arm of a rewrite that is about one member of a family.
    #[inline]
    fn children_mut(&mut self) -> impl Iterator<Item = &mut Self>
    where
        Self: Writable,
    {
        direct_mut::<Self::Family, Self, Self, true>(self)
    }

    /// Calls `enter` on every `U`, parents first, with what the nodes above it have bound.
    ///
    /// It allocates only the list of bindings.
    ///
    /// ```
    #[doc = example!(hidden lambda)]
    /// # use polytypic::passes::*;
    /// let mut free = Vec::new();
    /// bind('x', Var('x'), bind('y', Var('x'), Var('z'))).visit_in(|node: &Lang, scope| match node {
    ///     Var(name) if !scope.contains(name) => free.push(*name),
    ///     Lang::Let(name, ..) => scope.bind_for(1.., *name),
    ///     _ => {}
    /// });
    /// assert_eq!(free, ['x', 'z']);
    /// ```
    #[inline]
    fn visit_in<'a, U: Nodes<Self::Family> + ?Sized + 'a, B>(
        &'a self,
        mut enter: impl FnMut(&'a U, &mut InScope<'_, B>),
    ) {
        always(self.try_visit_in(move |node, scope| {
            enter(node, scope);
            Ok(())
        }));
    }

    /// [`visit_in`](Self::visit_in) that stops at the first error, or with an answer.
    #[inline]
    fn try_visit_in<'a, U: Nodes<Self::Family> + ?Sized + 'a, B, E>(
        &'a self,
        enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
    ) -> Result<(), E> {
        visit(self, enter, ())
    }

    /// [`visit_in`](Self::visit_in) that may change the nodes. It goes on into what `enter` leaves.
    ///
    /// ```
    #[doc = example!(hidden lambda)]
    /// # use polytypic::passes::*;
    /// let mut program = bind('x', Var('x'), Var('x'));
    /// program.visit_mut_in(|node: &mut Lang, scope| match node {
    ///     Var(name) if scope.contains(name) => name.make_ascii_uppercase(),
    ///     Lang::Let(name, ..) => {
    ///         scope.bind_for(1.., *name);
    ///         name.make_ascii_uppercase();
    ///     }
    ///     _ => {}
    /// });
    /// assert_eq!(program, bind('X', Var('x'), Var('X')));
    /// ```
    #[inline]
    fn visit_mut_in<U: Nodes<Self::Family> + ?Sized, B>(
        &mut self,
        mut enter: impl FnMut(&mut U, &mut InScope<'_, B>),
    ) where
        Self: Writable,
    {
        always(self.try_visit_mut_in(move |node, scope| {
            enter(node, scope);
            Ok(())
        }));
    }

    /// [`visit_mut_in`](Self::visit_mut_in) that stops at the first error. The changes so far remain.
    #[inline]
    fn try_visit_mut_in<U: Nodes<Self::Family> + ?Sized, B, E>(
        &mut self,
        enter: impl FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: Writable,
    {
        visit_mut(self, enter, ())
    }

    /// [`visit_in`](Self::visit_in) with results: `exit` gets a node after its children, with their results and
    /// the scope that the node itself is in. `U` must be `Self` or `AnyNode`.
    ///
    /// ```
    #[doc = example!(hidden lambda)]
    /// # use polytypic::passes::*;
    /// // How many variables would be left if every `let` were written out?
    /// let twice = |name| Lang::Pair(Box::new(Var(name)), Box::new(Var(name)));
    /// let size = bind('x', twice('a'), twice('x')).fold_in(
    ///     |node: &Lang, scope| if let Lang::Let(name, ..) = node { scope.bind_for(1.., (*name, 0)) },
    ///     |node, scope, sizes| {
    ///         let size = match node {
    ///             Var(name) => scope.iter().rfind(|bound| bound.0 == *name).map_or(1, |bound| bound.1),
    ///             Lang::Let(..) => sizes.as_slice()[1],
    ///             _ => sizes.sum(),
    ///         };
    ///         scope.upcoming().for_each(|bound| bound.1 = size);
    ///         size
    ///     },
    /// );
    /// assert_eq!(size, 4);
    /// ```
    #[inline]
    fn fold_in<'a, U: Covers<Self> + ?Sized + 'a, B, R>(
        &'a self,
        mut enter: impl FnMut(&'a U, &mut InScope<'_, B>),
        mut exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> R,
    ) -> R {
        always(self.try_fold_in(
            move |node, scope| {
                enter(node, scope);
                Ok(())
            },
            move |node, scope, results| Ok(exit(node, scope, results)),
        ))
    }

    /// [`fold_in`](Self::fold_in) that stops at the first error.
    #[inline]
    fn try_fold_in<'a, U: Covers<Self> + ?Sized + 'a, B, R, E>(
        &'a self,
        enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
        mut exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        erase!(&mut exit as dyn FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>);
        Ok(visit(self, enter, Merge::new(exit))?.into_result())
    }

    /// [`fold_in`](Self::fold_in) that may change each node, on the way down and on the way up.
    #[inline]
    fn fold_mut_in<U: Covers<Self> + ?Sized, B, R>(
        &mut self,
        mut enter: impl FnMut(&mut U, &mut InScope<'_, B>),
        mut exit: impl FnMut(&mut U, &mut InScope<'_, B>, Drain<'_, R>) -> R,
    ) -> R
    where
        Self: Writable,
    {
        always(self.try_fold_mut_in(
            move |node, scope| {
                enter(node, scope);
                Ok(())
            },
            move |node, scope, results| Ok(exit(node, scope, results)),
        ))
    }

    /// [`fold_mut_in`](Self::fold_mut_in) that stops at the first error. The changes so far remain.
    #[inline]
    fn try_fold_mut_in<U: Covers<Self> + ?Sized, B, R, E>(
        &mut self,
        enter: impl FnMut(&mut U, &mut InScope<'_, B>) -> Result<(), E>,
        mut exit: impl FnMut(&mut U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>,
    ) -> Result<R, E>
    where
        Self: Writable,
    {
        erase!(&mut exit as dyn FnMut(&mut U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>);
        Ok(visit_mut(self, enter, Merge::new(exit))?.into_result())
    }

    /// [`fold_in`](Self::fold_in) that keeps each result: it gives a copy in which they are the first type parameter.
    ///
    /// Each value of the parameter becomes the result of the nearest node round it that the closures were called
    /// for. The copy shares nothing with the original but what its constants do.
    ///
    /// ```
    /// use polytypic::passes::*;
    ///
    /// #[polytypic::module]
    /// mod ast {
    ///     pub struct Expr<A> { pub kind: Kind<A>, pub note: A }
    ///     pub enum Kind<A> { Num(i64), List(Vec<Expr<A>>) }
    /// }
    /// use ast::*;
    ///
    /// # fn main() {
    /// let node = |kind| Expr { kind, note: () };
    /// let list = node(Kind::List(vec![node(Kind::Num(1)), node(Kind::Num(2))]));
    /// let sized: Expr<usize> = list.annotate(|_: &Expr<()>, _: &mut InScope<()>| {}, |_, _, sizes| 1 + sizes.sum::<usize>());
    /// assert_eq!(sized.note, 3);
    /// # }
    /// ```
    #[inline]
    fn annotate<'a, U: Covers<Self> + ?Sized + 'a, B, R: Clone + 'a>(
        &'a self,
        enter: impl FnMut(&'a U, &mut InScope<'_, B>),
        exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> R,
    ) -> <Self as FmapRef<R>>::Output
    where
        Self: FmapRef<R>,
    {
        self.annotate_at::<U0, U, B, R>(enter, exit)
    }

    /// [`annotate`](Self::annotate) that stops at the first error.
    #[inline]
    fn try_annotate<'a, U: Covers<Self> + ?Sized + 'a, B, R: Clone + 'a, E>(
        &'a self,
        enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
        exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>,
    ) -> Result<<Self as FmapRef<R>>::Output, E>
    where
        Self: FmapRef<R>,
    {
        annotate::<Self, U0, U, B, R, E>(self, enter, exit)
    }

    /// [`annotate`](Self::annotate) for the parameter at position `N`. The others are cloned.
    #[inline]
    fn annotate_at<'a, N: Index, U: Covers<Self> + ?Sized + 'a, B, R: Clone + 'a>(
        &'a self,
        mut enter: impl FnMut(&'a U, &mut InScope<'_, B>),
        mut exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> R,
    ) -> <Self as FmapRef<R, N>>::Output
    where
        Self: FmapRef<R, N>,
    {
        always(annotate::<Self, N, U, B, R, _>(
            self,
            move |node, scope| {
                enter(node, scope);
                Ok(())
            },
            move |node, scope, results| Ok(exit(node, scope, results)),
        ))
    }

    /// [`try_annotate`](Self::try_annotate) for the parameter at position `N`.
    #[inline]
    fn try_annotate_at<'a, N: Index, U: Covers<Self> + ?Sized + 'a, B, R: Clone + 'a, E>(
        &'a self,
        enter: impl FnMut(&'a U, &mut InScope<'_, B>) -> Result<(), E>,
        exit: impl FnMut(&'a U, &mut InScope<'_, B>, Drain<'_, R>) -> Result<R, E>,
    ) -> Result<<Self as FmapRef<R, N>>::Output, E>
    where
        Self: FmapRef<R, N>,
    {
        annotate::<Self, N, U, B, R, E>(self, enter, exit)
    }

    /// [`fmap`](crate::MapParams::fmap) on the first parameter that borrows the value, and clones the rest.
    ///
    /// ```
    #[doc = example!(hidden tree)]
    /// # use polytypic::passes::*;
    /// let words = pair(String::from("a"), String::from("bc"));
    /// assert_eq!(words.fmap_ref(String::as_str), pair("a", "bc"));
    /// ```
    #[inline]
    fn fmap_ref<'a, B: 'a>(
        &'a self,
        function: impl FnMut(&'a <Self as FmapRef<B>>::Param) -> B,
    ) -> <Self as FmapRef<B>>::Output
    where
        Self: FmapRef<B>,
    {
        self.fmap_ref_at::<U0, B>(function)
    }

    /// [`fmap_ref`](Self::fmap_ref) that stops at the first error.
    #[inline]
    fn try_fmap_ref<'a, B: 'a, E>(
        &'a self,
        function: impl FnMut(&'a <Self as FmapRef<B>>::Param) -> Result<B, E>,
    ) -> Result<<Self as FmapRef<B>>::Output, E>
    where
        Self: FmapRef<B>,
    {
        self.try_fmap_ref_at::<U0, B, E>(function)
    }

    /// [`fmap_ref`](Self::fmap_ref) on the parameter at position `N`. The others are cloned.
    #[inline]
    fn fmap_ref_at<'a, N: Index, B: 'a>(
        &'a self,
        mut function: impl FnMut(&'a <Self as FmapRef<B, N>>::Param) -> B,
    ) -> <Self as FmapRef<B, N>>::Output
    where
        Self: FmapRef<B, N>,
    {
        always(self.try_fmap_ref_at::<N, B, _>(move |param| Ok(function(param))))
    }

    /// [`try_fmap_ref`](Self::try_fmap_ref) on the parameter at position `N`.
    #[inline]
    fn try_fmap_ref_at<'a, N: Index, B: 'a, E>(
        &'a self,
        function: impl FnMut(&'a <Self as FmapRef<B, N>>::Param) -> Result<B, E>,
    ) -> Result<<Self as FmapRef<B, N>>::Output, E>
    where
        Self: FmapRef<B, N>,
    {
        erase!(function as dyn FnMut(&'a <Self as FmapRef<B, N>>::Param) -> Result<B, E>);
        relabel::<Self, B, N, _>(self, function)
    }

    /// Calls `action` on every `Leaf` in the value, in pre-order: in constants, ignored fields, parameters and the
    /// keys of maps, and in all that those hold. A member of the family counts too. A container of children
    /// or parameters, such as `Vec<Expr>`, is not met.
    ///
    /// # Panics
    ///
    /// If `Leaf` is a generic wrapper round children or parameters, such as `Spanned<Expr>`, and the value has one.
    ///
    /// ```
    #[doc = example!(hidden lambda)]
    /// # use polytypic::passes::*;
    /// let mut names = String::new();
    /// bind('x', Var('y'), Var('z')).for_each_leaf(|name: &char| names.push(*name));
    /// assert_eq!(names, "xyz");
    /// ```
    #[inline]
    fn for_each_leaf<'a, Leaf: Any>(&'a self, mut action: impl FnMut(&'a Leaf))
    where
        Self: HasLeaves,
    {
        always(self.try_for_each_leaf(move |leaf| {
            action(leaf);
            Ok(())
        }));
    }

    /// [`for_each_leaf`](Self::for_each_leaf) that stops at the first error, or with an answer.
    #[inline]
    fn try_for_each_leaf<'a, Leaf: Any, E>(
        &'a self,
        action: impl FnMut(&'a Leaf) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: HasLeaves,
    {
        leaves::search(self, action)
    }

    /// [`for_each_leaf`](Self::for_each_leaf) that may change the leaves. It copies each shared node.
    ///
    /// A map or set with a leaf in its keys is built again, with its hasher's `Default`. Its keys come before its values.
    ///
    /// # Panics
    ///
    /// As `for_each_leaf`; if the change makes two keys equal, of which one is then lost; or if such a map is a [`Container`](crate::Container) of your own.
    #[inline]
    fn for_each_leaf_mut<Leaf: Any>(&mut self, mut change: impl FnMut(&mut Leaf))
    where
        Self: HasLeaves,
    {
        always(self.try_for_each_leaf_mut(move |leaf| {
            change(leaf);
            Ok(())
        }));
    }

    /// [`for_each_leaf_mut`](Self::for_each_leaf_mut) that stops at the first error. The changes so far remain,
    /// so it panics too if it stops where a changed key equals one that was yet to change.
    #[inline]
    fn try_for_each_leaf_mut<Leaf: Any, E>(
        &mut self,
        change: impl FnMut(&mut Leaf) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: HasLeaves,
    {
        leaves::search_mut(self, change)
    }

    /// A [`Zipper`] at the root, which reads.
    #[must_use]
    fn zipper(&self) -> Zipper<&Self> {
        Zipper::borrowing(self)
    }

    /// A [`Zipper`] at the root, which owns the value and can edit it.
    ///
    /// It moves nodes, and clones none that is its own. A child that another owner shares is copied when its parent
    /// is opened, and the shared one goes back unless something in it has changed. A shared slice or container in
    /// an opened node stays a copy.
    #[must_use]
    fn into_zipper(self) -> Zipper<Deep<Self>>
    where
        Self: Editable,
    {
        Zipper::owning(self)
    }

    /// The node at the end of `path`, if there is one and it is a `U`.
    ///
    /// For a path that ends at a constant, [`Zipper::follow`] finds the node round it.
    fn at<'a, U: Nodes<Self::Family> + ?Sized + 'a>(&'a self, path: &Path) -> Option<&'a U>
    where
        Self: DeepDebug,
    {
        let mut zipper = self.zipper();
        zipper.follow(path).then(|| zipper.focus().select()).flatten()
    }

    /// [`at`](Self::at), by a mutable reference. Of what other owners share, it copies only the way down.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// let mut sum = add(Expr::Num(1), Expr::Num(2));
    /// let path = polytypic::diff(&sum, &add(Expr::Num(1), add(Expr::Num(1), Expr::Num(1)))).unwrap();
    /// *sum.at_mut(&path).unwrap() = Expr::Num(5);
    /// assert_eq!(sum, add(Expr::Num(1), Expr::Num(5)));
    /// ```
    fn at_mut<'a, U: Nodes<Self::Family> + ?Sized + 'a>(&'a mut self, path: &Path) -> Option<&'a mut U>
    where
        Self: Writable + DeepDebug,
    {
        zipper::at_mut(self, path)
    }

    /// The name of this value's variant, or of its struct; `_` if a hand-written impl gives no names.
    fn constructor_name(&self) -> &'static str {
        constructor_name(self)
    }

    /// [`cata`](Fold::cata) for a `struct Expr { kind, span }`: `algebra` gets each node with the layer of its `kind`.
    ///
    /// Only what is below the kind is folded. Unlike `cata` on such a pair, it allocates nothing.
    ///
    /// ```
    /// use polytypic::passes::*;
    ///
    /// #[polytypic::module]
    /// mod ast {
    ///     pub struct Expr { pub kind: Kind, pub line: u32 }
    ///     pub enum Kind { Num(i64), Div(Box<Expr>, Box<Expr>) }
    /// }
    /// use ast::*;
    ///
    /// # fn main() {
    /// let num = |n| Box::new(Expr { kind: Kind::Num(n), line: 1 });
    /// let value = Expr { kind: Kind::Div(num(1), num(0)), line: 7 }.try_cata_by(|expr| &expr.kind, |expr, kind| match kind {
    ///     KindF::Num(n) => Ok(*n),
    ///     KindF::Div(a, b) => i64::checked_div(a, b).ok_or(expr.line),
    /// });
    /// assert_eq!(value, Err(7));
    /// # }
    /// ```
    #[inline]
    fn cata_by<'a, Kind: Repr<Family = Self::Family> + 'a, R: 'a>(
        &'a self,
        kind: impl FnMut(&'a Self) -> &'a Kind,
        mut algebra: impl FnMut(&'a Self, KindLayer<'a, Self, Kind, R>) -> R,
    ) -> R {
        always(self.try_cata_by(kind, move |node, layer| Ok(algebra(node, layer))))
    }

    /// [`cata_by`](Self::cata_by) that stops at the first error.
    #[inline]
    fn try_cata_by<'a, Kind: Repr<Family = Self::Family> + 'a, R: 'a, E>(
        &'a self,
        mut kind: impl FnMut(&'a Self) -> &'a Kind,
        algebra: impl FnMut(&'a Self, KindLayer<'a, Self, Kind, R>) -> Result<R, E>,
    ) -> Result<R, E> {
        let kind = move |node| as_member(kind(node));
        erase!(kind as dyn FnMut(&'a Self) -> _);
        erase!(algebra as dyn FnMut(&'a Self, KindLayer<'a, Self, Kind, R>) -> Result<R, E>);
        cata_by::<Self, Kind::Index, R, E>(self, kind, algebra)
    }

    /// [`cata`](Fold::cata) whose algebra can see the results of all nodes below, not just of the children.
    ///
    /// It keeps every [`History`] to the end, with one allocation for each node.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// // This machine does two additions at once.
    /// let cost = add(add(Expr::Num(1), Expr::Num(2)), Expr::Num(3)).histo::<u32>(|layer| match layer {
    ///     ExprF::Num(_) => 0,
    ///     ExprF::Add(left, right) => match &*left.layer {
    ///         ExprF::Add(a, b) => 1 + a.result + b.result + right.result,
    ///         ExprF::Num(_) => 1 + right.result,
    ///     },
    /// });
    /// assert_eq!(cost, 1);
    /// ```
    #[inline]
    fn histo<'a, R: 'a>(&'a self, mut algebra: impl FnMut(&Layer<'a, Self, History<'a, Self, R>>) -> R) -> R {
        always(self.try_histo(move |layer| Ok(algebra(layer))))
    }

    /// [`histo`](Self::histo) that stops at the first error.
    #[inline]
    fn try_histo<'a, R: 'a, E>(
        &'a self,
        mut algebra: impl FnMut(&Layer<'a, Self, History<'a, Self, R>>) -> Result<R, E>,
    ) -> Result<R, E> {
        Ok(self.try_cata(|layer| Ok(History::<Self, R>::new(algebra(&layer)?, layer)))?.result)
    }

    /// [`ana`](crate::Unfold::ana) whose coalgebra gives, for each child, a seed to `Continue` with or a finished
    /// value to `Break` with. That value is put in as it is.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// // Sets the last number, and does not look into what is left of it.
    /// let sum = Expr::apo(add(Expr::Num(1), Expr::Num(2)), |seed| match seed {
    ///     Expr::Num(_) => ExprF::Num(0),
    ///     Expr::Add(left, right) => ExprF::Add(Break(*left), Continue(*right)),
    /// });
    /// assert_eq!(sum, add(Expr::Num(1), Expr::Num(0)));
    /// ```
    #[inline]
    fn apo<'a, Seed: 'a>(
        seed: Seed,
        mut coalgebra: impl FnMut(Seed) -> OwnedLayer<'a, Self, ControlFlow<Self, Seed>>,
    ) -> Self
    where
        Self: 'a,
    {
        always(apo(seed, move |seed| Ok(coalgebra(seed))))
    }

    /// [`apo`](Self::apo) that stops at the first error.
    #[inline]
    fn try_apo<'a, Seed: 'a, E>(
        seed: Seed,
        coalgebra: impl FnMut(Seed) -> Result<OwnedLayer<'a, Self, ControlFlow<Self, Seed>>, E>,
    ) -> Result<Self, E>
    where
        Self: 'a,
    {
        apo(seed, coalgebra)
    }

    /// [`fold_tree`](Fold::fold_tree) that stops at the first error. It is here because the prelude gains no methods.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// let sum = add(Expr::Num(1), add(Expr::Num(2), Expr::Num(3)));
    /// let height = sum.try_fold_tree(|heights| match heights.max().unwrap_or(0) {
    ///     2.. => Err("nested too deeply"),
    ///     below => Ok(below + 1),
    /// });
    /// assert_eq!(height, Err("nested too deeply"));
    /// ```
    fn try_fold_tree<R, E>(&self, merge: impl FnMut(Drain<'_, R>) -> Result<R, E>) -> Result<R, E> {
        try_fold_tree(self, merge)
    }

    /// [`for_each_of`](Query::for_each_of) that stops at the first error.
    #[inline]
    fn try_for_each_of<'a, U: MemberOf<Self::Family> + 'a, E>(
        &'a self,
        mut action: impl FnMut(&'a U) -> Result<(), E>,
    ) -> Result<(), E> {
        let enter = |node| action(node).map_or_else(Flow::Break, |()| Flow::Continue);
        self.visit(enter).break_value().map_or(Ok(()), Err)
    }

    /// [`visit`](Query::visit) that stops at the first error.
    #[inline]
    fn try_visit<'a, U: MemberOf<Self::Family> + 'a, B, E>(
        &'a self,
        mut enter: impl FnMut(&'a U) -> Result<Flow<B>, E>,
    ) -> Result<ControlFlow<B>, E> {
        fallible_visit(self.visit(|node| Flow::carrying(enter(node))))
    }

    /// [`visit_mut`](Transform::visit_mut) that stops at the first error. The changes so far remain.
    #[inline]
    fn try_visit_mut<U: MemberOf<Self::Family>, B, E>(
        &mut self,
        mut enter: impl FnMut(&mut U) -> Result<Flow<B>, E>,
    ) -> Result<ControlFlow<B>, E>
    where
        Self: Writable,
    {
        fallible_visit(self.visit_mut(|node| Flow::carrying(enter(node))))
    }

    /// [`rewrite`](Transform::rewrite) that stops at the first error. That is the outer one, as in
    /// [`try_normalise`](crate::rewrite::Rewrite::try_normalise), so `??` passes on both. The changes so far remain.
    ///
    /// ```
    #[doc = example!(hidden expr)]
    /// # use polytypic::passes::*;
    /// let fold = |node: &mut Expr| {
    ///     let Expr::Add(a, b) = node else { return Ok(false) };
    ///     let (Expr::Num(a), Expr::Num(b)) = (&**a, &**b) else { return Ok(false) };
    ///     *node = Expr::Num(a.checked_add(*b).ok_or("overflow")?);
    ///     Ok(true)
    /// };
    /// assert_eq!(add(Expr::Num(1), Expr::Num(2)).try_rewrite(10, fold), Ok(Ok(1)));
    /// assert_eq!(add(Expr::Num(1), Expr::Num(i64::MAX)).try_rewrite(10, fold), Err("overflow"));
    /// ```
    fn try_rewrite<U: MemberOf<Self::Family>, E>(
        &mut self,
        limit: usize,
        rule: impl FnMut(&mut U) -> Result<bool, E>,
    ) -> Result<Result<usize, StepLimitReached>, E>
    where
        Self: Writable,
    {
        try_rewrite(self, limit, rule)
    }
}

impl<T: Repr> Passes for T {}
