//! The thesis' algorithm (section 6.4), as a reference model for the engine.

use polytypic::deep::{self, DeepEq};
use polytypic::{Mismatch, Unify, Variables, match_layer};

/// How the algorithm ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending<Bindings> {
    /// Each bound variable with its first binding. They may be cyclic.
    Solved(Bindings),
    /// Two layers did not match.
    Clash(Mismatch),
    /// It used up its steps. It loops on `x = y, y = x, x = a`, for one.
    OutOfSteps,
}

/// Unifies `pairs` in at most `steps` steps. The comments give the lines of the thesis' listing.
///
/// As in the thesis, only `T` itself has variables: those of other members count as constants.
pub fn unify<'a, T: Unify + DeepEq>(pairs: &[(&'a T, &'a T)], steps: usize) -> Ending<Vec<(&'a T, &'a T)>> {
    let mut queue: Vec<_> = pairs.iter().rev().copied().collect();
    // The lazy array is only ever asked for the first binding of a variable.
    let mut first: Vec<(&T, &T)> = Vec::new();
    for _ in 0..steps {
        let Some((left, right)) = queue.pop() else { return Ending::Solved(first) }; // 8
        match (T::Variables::name(left), T::Variables::name(right)) {
            (None, None) => match match_layer(left, right) {
                Ok(children) => queue.extend(children.into_iter().rev()), // 9
                Err(mismatch) => return Ending::Clash(mismatch),          // 18
            },
            (Some(_), Some(_)) if deep::eq(left, right) => {} // 10
            (Some(_), _) => match first.iter().find(|(bound, _)| deep::eq(*bound, left)) {
                None => first.push((left, right)),                   // 12-14
                Some(&(_, earlier)) => queue.push((earlier, right)), // 15
            },
            (None, Some(_)) => queue.push((right, left)), // 16
        }
    }
    Ending::OutOfSteps
}
