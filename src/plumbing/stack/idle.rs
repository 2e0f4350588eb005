//! The guard without `stack-growth`.

/// The state of the guard for one traversal.
#[derive(Clone, Copy, Debug)]
pub struct Stack {
    /// How deep a drop has gone.
    pub(crate) levels: u16,
}

impl Stack {
    pub(crate) const GROWS: bool = false;
    pub(crate) const LAZY: Self = Self { levels: 0 };

    /// A guard for a traversal that starts in the caller's frame.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self::LAZY
    }

    #[inline]
    pub(crate) fn lean(_: usize) -> Self {
        Self::LAZY
    }

    #[inline]
    pub(crate) fn is_low(&self, _: usize) -> bool {
        false
    }

    #[inline]
    #[expect(clippy::extra_unused_type_parameters, reason = "the real guard has it")]
    pub(crate) fn is_low_below<Caller>(&self, _: usize) -> bool {
        false
    }

    pub(crate) fn grow<State, In, Out>(
        state: &mut State,
        _: fn(&mut State) -> &mut Self,
        _: usize,
        input: In,
        step: fn(&mut State, In) -> Out,
    ) -> Out {
        step(state, input)
    }

    pub(crate) fn with_room<R>(&self, _: usize, run: impl FnOnce() -> R) -> R {
        run()
    }
}

#[inline]
pub(crate) fn guard<R>(work: impl FnOnce() -> R) -> R {
    work()
}
