//! One pass with a rule that gives replacements.

use core::mem::replace;

use super::edit::{Arrival, Editor, Halt, RewritableFamily, Root, Tactic};
use crate::deep::Deep;
use crate::plumbing::Stack;
use crate::repr::code::dispose_member;
use crate::repr::{Index, MemberOf, Repr, Stored};
use crate::schemes::{Flow, Query, Transform};

/// When [`replace_down_up`](super::Rewrite::replace_down_up) calls its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// Before the node's children.
    Down,
    /// After them.
    Up,
}

/// What a rule says of a node.
type Verdict<U, E> = Result<(Option<U>, Flow), E>;

/// The rule is called in the phases that are `true`.
#[inline]
pub(super) fn run<R, U, E, Rule, const DOWN: bool, const UP: bool>(
    root: &mut R,
    rule: &mut Rule,
) -> Result<bool, E>
where
    R: Root<Node: Repr<Family: RewritableFamily>>,
    U: MemberOf<<R::Node as Repr>::Family>,
    Rule: ?Sized + FnMut(&U, Phase) -> Verdict<U, E>,
{
    let mut editor = Editor::new::<R>(Replace::<U, E, Rule, DOWN, UP> { rule, found: None, error: None });
    _ = R::__edit(root, &mut editor);
    editor.tactic.error.map_or(Ok(editor.changes > 0), Err)
}

struct Replace<'r, U: Repr, E, Rule: ?Sized, const DOWN: bool, const UP: bool> {
    rule: &'r mut Rule,
    found: Option<(Deep<U>, Flow, Phase)>,
    error: Option<E>,
}

/// Whether to go on to the children.
#[inline]
fn follow(flow: Flow) -> Result<bool, Halt> {
    match flow {
        Flow::Continue => Ok(true),
        Flow::Prune => Ok(false),
        Flow::Break(()) => Err(Halt::Stop),
    }
}

impl<U: Repr, E, Rule, const DOWN: bool, const UP: bool> Replace<'_, U, E, Rule, DOWN, UP>
where
    Rule: ?Sized + FnMut(&U, Phase) -> Verdict<U, E>,
{
    #[inline(always)]
    fn ask(&mut self, node: &U, phase: Phase) -> Result<bool, Halt> {
        match (*self.rule)(node, phase) {
            Ok((None, flow)) => follow(flow),
            Ok((Some(new), flow)) => {
                self.found = Some((Deep::new(new), flow, phase));
                Err(Halt::Found)
            }
            Err(error) => self.fail(error),
        }
    }

    /// [`ask`](Self::ask) at a node that can be changed at once.
    #[inline(always)]
    fn apply<F: RewritableFamily, N: Index>(
        editor: &mut Editor<F, Self>,
        node: &mut F::Member<N>,
        phase: Phase,
        stack: &mut Stack,
    ) -> Result<bool, Halt>
    where
        U: MemberOf<F>,
    {
        let Some(member) = node.as_member() else { return Ok(true) };
        match (*editor.tactic.rule)(member, phase) {
            Ok((None, flow)) => follow(flow),
            Ok((Some(new), flow)) => {
                Self::put::<F, N>(editor, node, new, stack);
                follow(flow)
            }
            Err(error) => editor.tactic.fail(error),
        }
    }

    #[inline(always)]
    fn put<F: RewritableFamily, N: Index>(
        editor: &mut Editor<F, Self>,
        node: &mut F::Member<N>,
        new: U,
        stack: &mut Stack,
    ) where
        U: MemberOf<F>,
    {
        let Some(member) = node.as_member_mut() else {
            unreachable!("a replacement goes where it was found")
        };
        editor.changed();
        dispose_member::<Stored<U::Family>, U::Index>(stack, replace(member, new));
    }

    fn fail(&mut self, error: E) -> Result<bool, Halt> {
        self.error = Some(error);
        Err(Halt::Stop)
    }
}

impl<F: RewritableFamily, U: MemberOf<F>, E, Rule, const DOWN: bool, const UP: bool> Tactic<F>
    for Replace<'_, U, E, Rule, DOWN, UP>
where
    Rule: ?Sized + FnMut(&U, Phase) -> Verdict<U, E>,
{
    #[inline(always)]
    fn enter<N: Index>(&mut self, node: &F::Member<N>) -> Result<bool, Halt> {
        if const { DOWN && N::VALUE == U::Index::VALUE }
            && let Some(node) = node.as_member()
        {
            return self.ask(node, Phase::Down);
        }
        Ok(true)
    }

    #[inline(always)]
    fn exit<N: Index>(&mut self, node: &F::Member<N>) -> Result<(), Halt> {
        if const { UP && N::VALUE == U::Index::VALUE }
            && let Some(node) = node.as_member()
            && let Err(halt) = self.ask(node, Phase::Up)
        {
            return Err(halt);
        }
        Ok(())
    }

    #[inline]
    fn edit<N: Index>(
        editor: &mut Editor<F, Self>,
        node: &mut F::Member<N>,
        arrival: Arrival,
        stack: &mut Stack,
    ) -> Result<(), Halt> {
        if const { N::VALUE != U::Index::VALUE } {
            return editor.children::<N>(node, stack);
        }
        let (mut descends, mut is_done) = (true, false);
        match arrival {
            Arrival::Fresh if DOWN => descends = Self::apply::<F, N>(editor, node, Phase::Down, stack)?,
            Arrival::Fresh | Arrival::Passing => {}
            Arrival::Back => {
                let Some((new, flow, phase)) = editor.tactic.found.take() else {
                    unreachable!("reading has found it")
                };
                Self::put::<F, N>(editor, node, new.into_inner(), stack);
                (descends, is_done) = (follow(flow)?, phase == Phase::Up);
            }
        }
        if descends && !is_done {
            editor.children::<N>(node, stack)?;
        }
        if UP && !is_done {
            Self::apply::<F, N>(editor, node, Phase::Up, stack)?;
        }
        Ok(())
    }
}
