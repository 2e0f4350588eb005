//! One level: a rule for each of the nearest nodes below the root.

use core::marker::PhantomData;
use core::mem::replace;

use super::edit::{Arrival, Child, Editor, Halt, Holder, RewritableFamily, Root, Tactic};
use crate::deep;
use crate::layer::kept::{Pointers, keep};
use crate::layer::tagged::{Itself, Tagged};
use crate::plumbing::{Place, Stack};
use crate::repr::code::Pointer;
use crate::repr::{Index, Repr};
use crate::schemes::Transform;

#[inline]
pub(super) fn run<R, C, E, Rule>(root: &mut R, rule: &mut Rule) -> Result<bool, E>
where
    R: Root<Node: Repr<Family: RewritableFamily>>,
    C: Child<Node: Repr<Family = <R::Node as Repr>::Family>>,
    Rule: ?Sized + FnMut(&C) -> Result<Option<C>, E>,
{
    let mut editor =
        Editor::new::<R>(Children { rule, is_past_root: false, error: None, child: PhantomData });
    _ = R::__edit(root, &mut editor);
    editor.tactic.error.map_or(Ok(editor.changes > 0), Err)
}

struct Children<'r, C, E, Rule: ?Sized> {
    rule: &'r mut Rule,
    is_past_root: bool,
    error: Option<E>,
    child: PhantomData<fn(&C)>,
}

impl<C: Child, E, Rule: ?Sized + FnMut(&C) -> Result<Option<C>, E>> Children<'_, C, E, Rule> {
    fn ask(&mut self, node: &C::Node, pointer: Option<&Pointer<C::Node>>) -> Result<Option<C>, Halt> {
        C::lend(node, pointer, &mut *self.rule).map_err(|error| {
            self.error = Some(error);
            Halt::Stop
        })
    }

    fn successor(
        &mut self,
        old: &Pointer<Itself<C::Node>>,
        kind: Option<Place>,
    ) -> Result<Option<Pointer<Itself<C::Node>>>, Halt> {
        let new = self.ask(&old.items()[0], Some(old))?;
        Ok(new.map(|new| new.into_pointer(kind).unwrap_or_else(|new| old.like(new.into_node()))))
    }
}

impl<F: RewritableFamily, C: Child<Node: Repr<Family = F>>, E, Rule> Tactic<F> for Children<'_, C, E, Rule>
where
    Rule: ?Sized + FnMut(&C) -> Result<Option<C>, E>,
{
    const MAY_READ_AHEAD: bool = false;
    const GOES_BY_PLACES: bool = true;

    fn takes_pointer_to(&self, member: usize) -> bool {
        self.is_past_root && member == <C::Node as Repr>::Index::VALUE
    }

    fn exchange(&mut self, old: &Tagged<F, Pointers<F>>, holder: &mut Holder<F>) -> Result<(), Halt> {
        let new = self.successor(old.expect::<<C::Node as Repr>::Index>().get(), holder.kind)?;
        holder.successor = new.map(keep::<F, <C::Node as Repr>::Index>);
        Ok(())
    }

    fn edit<N: Index>(
        editor: &mut Editor<F, Self>,
        node: &mut F::Member<N>,
        _: Arrival,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        let is_child = replace(&mut editor.tactic.is_past_root, true);
        let Some(child) = node.as_member_mut::<C::Node>().filter(|_| is_child) else {
            return editor.children::<N>(node, stack);
        };
        if let Some(new) = editor.tactic.ask(child, None)? {
            editor.changed();
            deep::drop(replace(child, new.into_node()));
        }
        Ok(())
    }
}
