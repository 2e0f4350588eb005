//! One-way matching.

use alloc::vec::Vec;
use core::fmt;

use super::variables::{Each, each_variable};
use crate::deep::print::print;
use crate::deep::{clone_by, eq_by};
use crate::doc::example;
use crate::layer::tagged::{as_member, from_member, from_member_ref, member_name};
use crate::layer::{Agreed, Compare, Refs, Remembering};
use crate::plumbing::from_fn;
use crate::plumbing::{Classes, Place};
use crate::repr::code::{Codes, Mismatch};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Members, NameOf, Repr, Stored, WithMember};
use crate::unify::base::Unify;
use crate::unify::base::bound::{Unifiable, UnifyFamily, name_of};
use crate::unify::base::names::{Bound, NameMap};
use crate::unify::base::replace::{Replace, replace_variables};

pub(in crate::unify) type Matching<F, E = Mismatch> = Compare<Stored<F>, Stored<F>, Unifiable, E>;
/// `Matching` that passes over the shared pointers which have matched before.
pub(in crate::unify) type MatchingOnce<'c, F> = Remembering<Matching<F>, Agreed<'c, true>>;

/// Whether two parts are one node, or equal. The comparison cannot see the pointers that lead to them,
/// so the caller says whether they `may_recur`.
#[inline]
pub(in crate::unify) fn are_same<F: UnifyFamily, N: Index>(
    left: &F::Member<N>,
    right: &F::Member<N>,
    equal: &mut Classes,
    may_recur: bool,
) -> bool {
    let pair = may_recur.then(|| Place::of(left, N::VALUE).beside(Place::of(right, N::VALUE)));
    if core::ptr::eq(left, right) || pair.is_some_and(|pair| equal.agree(pair)) {
        return true;
    }
    let are_equal = eq_by::<Unifiable, _>(left, right, equal);
    if let Some(pair) = pair.filter(|_| are_equal) {
        equal.merge(pair);
    }
    are_equal
}

/// Compares the top layers of two values, and pairs their children: the thesis' `match`.
///
/// Variables get no special treatment. Other members of the family count as part of the layer.
/// Children inside an ignored field of a wrapper are left out.
///
/// # Errors
///
/// If the layers differ in anything but their children.
///
/// ```
#[doc = example!(hidden ty)]
/// let (left, right) = (fun(Var(0), Int), fun(Int, Var(1)));
/// assert_eq!(polytypic::match_layer(&left, &right), Ok(vec![(&Var(0), &Int), (&Int, &Var(1))]));
/// assert!(polytypic::match_layer(&left, &Int).is_err());
/// ```
pub fn match_layer<'a, T: Unify>(left: &'a T, right: &'a T) -> Result<Vec<(&'a T, &'a T)>, Mismatch> {
    struct Collect<'a, T>(Vec<(&'a T, &'a T)>);
    impl<'a, T: Unify> Step<'a, Matching<T::Family>> for Collect<'a, T> {
        fn child<N: Index>(
            walker: &mut Walker<Matching<T::Family>, Self>,
            pair: (&'a <T::Family as Family>::Member<N>, &'a <T::Family as Family>::Member<N>),
        ) -> Result<(), Mismatch> {
            let [Ok(left), Ok(right)] =
                [pair.0, pair.1].map(N::cast::<T::Index, Refs<'a, Members<T::Family>>>)
            else {
                return walker.pairs::<T::Family, N>(pair);
            };
            walker.step.0.push((left, right));
            Ok(())
        }
    }
    let mut walker = Walker::lean::<T::Family>(Matching::<T::Family>::default(), Collect(Vec::new()));
    walker.pairs::<T::Family, T::Index>((left, right)).map(|()| walker.step.0)
}

/// Binds the variables of `pattern` so that it equals `subject`, if that is possible.
///
/// The subject's variables count as constants, unrelated to the pattern's. Linear in the
/// graph, and it copies nothing.
///
/// ```
#[doc = example!(hidden ty)]
/// let (pattern, subject) = (fun(Var(0), Var(1)), fun(Int, Var(0)));
/// let bindings = polytypic::match_pattern(&pattern, &subject).unwrap();
/// assert_eq!(bindings.get(&0), Some(&Int));
/// assert_eq!(bindings.apply(&fun(Var(1), Var(0))), fun(Var(0), Int));
/// ```
#[must_use]
pub fn match_pattern<'a, T: Unify>(pattern: &'a T, subject: &'a T) -> Option<Bindings<'a, T>> {
    let (mut matched, bind) =
        (Classes::apart(), Bind { bound: NameMap::default(), equal: Classes::default() });
    let pass = MatchingOnce::<T::Family>::new(Agreed(&mut matched));
    let mut walker = Walker::lean::<T::Family>(pass, bind);
    walker.child::<T::Index>((pattern, subject)).ok().map(|()| Bindings(walker.step.bound))
}

/// Whether `specific` is an instance of `general`, by a substitution that leaves `specific` as it is.
///
/// As in Prolog's `subsumes_term`, a name means the same variable on both sides.
///
/// ```
#[doc = example!(hidden ty)]
/// assert!(polytypic::subsumes(&fun(Var(0), Var(1)), &fun(Int, Var(1))));
/// assert!(!polytypic::subsumes(&Var(0), &fun(Int, Var(0))));
/// ```
#[must_use]
pub fn subsumes<T: Unify>(general: &T, specific: &T) -> bool {
    struct Untouched<'b, 'a, F: Family>(&'b Bound<'a, F>, bool);
    impl<'a, F: UnifyFamily> Each<'a, F> for Untouched<'_, 'a, F> {
        fn variable<N: Index>(&mut self, variable: &'a F::Member<N>) -> usize {
            let value = name_of(variable).and_then(|name| self.0.get::<N>(name));
            self.1 &=
                value.is_none_or(|&value| eq_by::<Unifiable, _>(variable, value, &mut Classes::default()));
            1
        }
    }
    match_pattern(general, specific).is_some_and(|bindings| {
        let mut untouched = Untouched(&bindings.0, true);
        each_variable::<T::Family, T::Index>(specific, &mut untouched);
        untouched.1
    })
}

/// Whether two terms are equal up to a renaming of their variables.
///
/// ```
#[doc = example!(hidden ty)]
/// assert!(polytypic::is_variant(&fun(Var(0), Var(1)), &fun(Var(1), Var(0))));
/// assert!(!polytypic::is_variant(&fun(Var(0), Var(1)), &fun(Var(2), Var(2))));
/// ```
#[must_use]
pub fn is_variant<T: Unify>(left: &T, right: &T) -> bool {
    match_pattern(left, right).is_some() && match_pattern(right, left).is_some()
}

struct Bind<'a, F: Family + 'a> {
    bound: Bound<'a, F>,
    /// Parts of the subject, which a repeated variable has compared.
    equal: Classes,
}

impl<'a, 'c, F: UnifyFamily + 'a> Step<'a, MatchingOnce<'c, F>> for Bind<'a, F> {
    fn child<N: Index>(
        walker: &mut Walker<MatchingOnce<'c, F>, Self>,
        (pattern, subject): (&'a F::Member<N>, &'a F::Member<N>),
    ) -> Result<(), Mismatch> {
        let Some(name) = name_of(pattern) else { return walker.pairs::<F, N>((pattern, subject)) };
        let may_recur = F::Codes::SHARES && walker.pass.memory.0.was_asked();
        let Self { bound, equal } = &mut walker.step;
        match bound.get::<N>(name) {
            None => bound.insert::<N>(pattern, subject),
            Some(&earlier) if are_same::<F, N>(earlier, subject, equal, may_recur) => {}
            Some(_) => return Err(Mismatch::Constants),
        }
        Ok(())
    }
}

/// What [`match_pattern`] found: a part of the subject for each variable of the pattern.
pub struct Bindings<'a, T: Repr + 'a>(Bound<'a, T::Family>);

impl<'a, T: Unify> Bindings<'a, T> {
    /// The part of the subject that a variable matched.
    #[must_use]
    pub fn get(&self, name: &NameOf<T>) -> Option<&'a T> {
        self.get_of::<T>(name)
    }

    /// [`get`](Self::get) for a variable of the member `U`.
    #[must_use]
    pub fn get_of<U: Repr<Family = T::Family>>(&self, name: &NameOf<U>) -> Option<&'a U> {
        self.0.get::<U::Index>(member_name::<U>(name)).map(|&part| from_member_ref::<U>(part))
    }

    /// The variables of `T` with their parts, in the order of the pattern.
    pub fn iter(&self) -> impl Iterator<Item = (&'a NameOf<T>, &'a T)> {
        self.0.iter::<T::Index>().filter_map(|&(variable, part)| Some((name_of::<T>(variable)?, part)))
    }

    /// `template` with the pattern's variables replaced, all at once.
    #[must_use]
    pub fn apply<U: Repr<Family = T::Family>>(&self, template: &U) -> U {
        from_member::<U>(replace_variables::<T::Family, U::Index>(as_member(template), &self.0))
    }
}

impl<'t, F: UnifyFamily> Replace<'t, F> for &Bound<'_, F> {
    fn variable<N: Index>(&mut self, variable: &'t F::Member<N>) -> Option<F::Member<N>> {
        self.get::<N>(name_of(variable)?).map(|&part| clone_by::<Unifiable, _>(part))
    }
    fn identity<N: Index>(&self, name: &NameOf<F::Member<N>>) -> Option<usize> {
        self.get::<N>(name).map(|entry| core::ptr::from_ref(entry).addr())
    }
}

impl<T: Unify> fmt::Debug for Bindings<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Entry<'m, 'a, 'f, 'o, F: Family>(&'m Bound<'a, F>, usize, &'m mut fmt::DebugMap<'f, 'o>);
        impl<F: UnifyFamily> WithMember for Entry<'_, '_, '_, '_, F> {
            type Output = ();
            fn call<N: Index>(self) {
                let show = |term| from_fn(move |f| print::<Unifiable, F::Member<N>>(term, f));
                let &(variable, part) = self.0.entry::<N>(self.1);
                self.2.entry(&show(variable), &show(part));
            }
        }
        let mut map = f.debug_map();
        (0..self.0.len()).for_each(|at| T::Family::dispatch(self.0.sort(at), Entry(&self.0, at, &mut map)));
        map.finish()
    }
}
