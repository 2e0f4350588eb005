//! What each kind of rule does at a node.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::replace;

use super::equation::Equation;
use super::matching::Matched;
use super::pattern::Variables;
use crate::deep::{self, Deep};
use crate::layer::kept::keep;
use crate::passes::AnyNode;
use crate::repr::{Family, MemberOf, Repr};
use crate::rewrite::edit::{Child, Holder};
use crate::schemes::WritableFamily;
use crate::unify::UnifyFamily;

/// A rule without its name. Each node is of the rule's member.
pub(super) trait Action<F: Family, E> {
    /// `false` if it does not apply.
    fn find(&mut self, node: &AnyNode<'_, F>) -> Result<bool, E>;
    /// Follows a `find` on the same node that gave `true`. Only a rule that works in place can still decline.
    fn apply(&mut self, node: &mut AnyNode<'_, F>, holder: &mut Holder<F>) -> Result<bool, E>;
}

pub(super) type Guard<'r, T, P> = Box<dyn FnMut(&Matched<'_, T, P>) -> bool + 'r>;

pub(super) struct Patterns<'r, T: Repr, P: Repr> {
    pub equation: Equation<T::Family>,
    pub variables: Variables<P::Family>,
    pub guard: Option<Guard<'r, T, P>>,
}

impl<F: UnifyFamily + WritableFamily, T: Repr<Family = F>, P: Repr, E> Action<F, E> for Patterns<'_, T, P> {
    fn find(&mut self, node: &AnyNode<'_, F>) -> Result<bool, E> {
        Ok(self.equation.left.bind::<P::Index>(node.expect::<P::Index>(), false).is_some_and(|bound| {
            self.guard
                .as_mut()
                .is_none_or(|guard| guard(&Matched { variables: &self.variables, bound: &bound }))
        }))
    }
    fn apply(&mut self, node: &mut AnyNode<'_, F>, holder: &mut Holder<F>) -> Result<bool, E> {
        self.equation.apply::<P::Index>(node.expect_mut::<P::Index>(), holder);
        Ok(true)
    }
}

pub(super) struct Replacing<Function, U: Repr> {
    pub rule: Function,
    pub found: Option<Deep<U>>,
}

impl<F: Family, U: MemberOf<F>, E, Function: FnMut(&U) -> Result<Option<U>, E>> Action<F, E>
    for Replacing<Function, U>
{
    fn find(&mut self, node: &AnyNode<'_, F>) -> Result<bool, E> {
        self.found = (self.rule)(U::from_ref(node.expect::<U::Index>()))?.map(Deep::new);
        Ok(self.found.is_some())
    }
    fn apply(&mut self, node: &mut AnyNode<'_, F>, _: &mut Holder<F>) -> Result<bool, E> {
        let new = self.found.take().expect("`find` has kept the replacement").into_inner();
        deep::drop(replace(U::from_mut(node.expect_mut::<U::Index>()), new));
        Ok(true)
    }
}

pub(super) struct Pointing<Function, P> {
    pub rule: Function,
    pub found: Option<P>,
}

impl<P: Child, E, Function> Action<<P::Node as Repr>::Family, E> for Pointing<Function, P>
where
    Function: FnMut(&P::Node) -> Result<Option<P>, E>,
{
    fn find(&mut self, node: &AnyNode<'_, <P::Node as Repr>::Family>) -> Result<bool, E> {
        self.found = (self.rule)(node.expect::<<P::Node as Repr>::Index>())?;
        Ok(self.found.is_some())
    }
    fn apply(
        &mut self,
        node: &mut AnyNode<'_, <P::Node as Repr>::Family>,
        holder: &mut Holder<<P::Node as Repr>::Family>,
    ) -> Result<bool, E> {
        match self.found.take().expect("`find` has kept the replacement").into_pointer(holder.kind) {
            Ok(pointer) => holder.successor = Some(keep::<_, <P::Node as Repr>::Index>(pointer)),
            Err(new) => deep::drop(replace(node.expect_mut::<<P::Node as Repr>::Index>(), new.into_node())),
        }
        Ok(true)
    }
}

pub(super) struct Changing<Function, U>(pub Function, pub PhantomData<fn(&U)>);

impl<F: Family, U: MemberOf<F>, E, Function: FnMut(&mut U) -> Result<bool, E>> Action<F, E>
    for Changing<Function, U>
{
    fn find(&mut self, _: &AnyNode<'_, F>) -> Result<bool, E> {
        Ok(true)
    }
    fn apply(&mut self, node: &mut AnyNode<'_, F>, _: &mut Holder<F>) -> Result<bool, E> {
        self.0(U::from_mut(node.expect_mut::<U::Index>()))
    }
}
