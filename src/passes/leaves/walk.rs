//! The search through a type that has a code.

use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use super::{First, HasLeaves, LeafSearch, LeafSearchMut, Searchable, Sought};
use crate::plumbing::{Guarded, Stack, always};
use crate::repr::code::{Collection, Data, Entry, Mut, Nothing, Par, Ref, Role};
use crate::repr::walk::{
    self, AllHold, Bound, Evidence, Holds, In, Pass, Reads, Step, Supports, WalkAll, WalkField, Walker,
    Writes,
};
use crate::repr::{Family, Index, Repr, Stored};

/// [`Searchable`], of ignored fields too.
#[derive(Debug)]
pub struct Searched<Tree>(PhantomData<Tree>);

type Proof<Tree, K> =
    (for<'a> fn(&mut LeafSearch<'_, 'a, Tree>, &'a K), fn(&mut LeafSearchMut<'_, Tree>, &mut K));

impl<Tree> Bound for Searched<Tree> {
    type Proof<K> = Proof<Tree, K>;
    type Ignored = Self;
    type Opaque = walk::Any;
}

/// [`Searchable`], for errors: of that trait itself, rustc would list ten lines of impls.
#[diagnostic::on_unimplemented(
    message = "polytypic cannot tell whether `{Self}` holds the leaves that are sought",
    note = "derive `Repr` for it and for the types inside it; to one that holds none, you can give `impl polytypic::passes::Searchable<{Tree}> for .. {{}}` instead"
)]
pub trait Open<Tree>: Searchable<Tree> {}

#[diagnostic::do_not_recommend]
impl<Tree, K: Searchable<Tree>> Open<Tree> for K {}

impl<Tree, K: Open<Tree> + Any> Holds<K> for Searched<Tree> {
    const PROOF: Proof<Tree, K> = (|search, part| search.part(part), |search, part| search.part(part));
}

/// A family whose leaves can be changed as well.
pub trait WritesLeaves<Tree>: Family<Codes: WalkAll<Searched<Tree>, Writes<Stored<Self>>>> {}

impl<Tree, F: Family<Codes: WalkAll<Searched<Tree>, Writes<Stored<F>>>>> WritesLeaves<Tree> for F {}

/// The [`Searchable`] of `T` that the derive refers to. A blanket impl would keep users from writing theirs.
#[doc(hidden)]
pub trait ByCode<T, Tree> {
    fn parts<'a>(this: &'a T, search: &mut LeafSearch<'_, 'a, Tree>);
    fn parts_mut(this: &mut T, search: &mut LeafSearchMut<'_, Tree>);
}

impl<Tree, T: Repr<Family: Supports<Searched<Tree>> + WritesLeaves<Tree>> + 'static> ByCode<T, Tree> for () {
    fn parts<'a>(this: &'a T, search: &mut LeafSearch<'_, 'a, Tree>) {
        let pass = Look::<T::Family, _>(search, PhantomData);
        _ = Walker { pass, step: Descend, stack: Stack::LAZY }.fields::<T::Family, T::Index>(this);
    }
    fn parts_mut(this: &mut T, search: &mut LeafSearchMut<'_, Tree>) {
        let pass = Look::<T::Family, _>(search, PhantomData);
        _ = Walker { pass, step: Descend, stack: Stack::LAZY }.fields_mut::<T::Family, T::Index>(this);
    }
}

pub(in crate::passes) fn search<'a, T: Repr<Family: Supports<Searched<First<T>>>> + 'static, Leaf: Any, E>(
    root: &'a T,
    mut action: impl FnMut(&'a Leaf) -> Result<(), E>,
) -> Result<(), E> {
    let mut outcome = Ok(());
    let mut found = |leaf: &'a dyn Any| {
        outcome = leaf.downcast_ref().map_or(Ok(()), &mut action);
        outcome.is_ok()
    };
    let mut search = LeafSearch::<First<T>>::new(Sought::of::<Leaf>(), &mut found);
    _ = Walker::new(Look::<T::Family, _>(&mut search, PhantomData), Descend).child::<T::Index>(root);
    outcome
}

pub(in crate::passes) fn search_mut<T: HasLeaves, Leaf: Any, E>(
    root: &mut T,
    mut action: impl FnMut(&mut Leaf) -> Result<(), E>,
) -> Result<(), E> {
    let mut outcome = Ok(());
    let found = &mut |leaf: &mut dyn Any| {
        outcome = leaf.downcast_mut().map_or(Ok(()), &mut action);
        outcome.is_ok()
    };
    let mut search = LeafSearchMut::<First<T>> {
        sought: Sought::of::<Leaf>(),
        found,
        has_ended: false,
        tree: PhantomData,
    };
    _ = Walker::new(Look::<T::Family, _>(&mut search, PhantomData), Descend).child::<T::Index>(root);
    outcome
}

struct Look<'l, F, Search>(&'l mut Search, PhantomData<F>);

/// The search has ended.
struct Ended;

fn go_on(has_ended: bool) -> Result<(), Ended> {
    if has_ended { Err(Ended) } else { Ok(()) }
}

fn proof<Tree, K>(evidence: Evidence<Searched<Tree>, K>) -> Proof<Tree, K> {
    let (Evidence::Compared(proof) | Evidence::Ignored(proof)) = evidence;
    proof
}

impl<'a, F: Family<Params: AllHold<Searched<Tree>>> + 'a, Tree> Pass<'a>
    for Look<'_, F, LeafSearch<'_, 'a, Tree>>
{
    type Source = Ref<Stored<F>>;
    type Target = Nothing;
    type Access = Reads;
    type Bound = Searched<Tree>;
    type Error = Ended;
    const HEARS_EVENTS: bool = false;
    const SEEKS_LEAVES: bool = true;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a K,
        evidence: Evidence<Self::Bound, K>,
    ) -> Result<(), Ended> {
        proof(evidence).0(self.0, constant);
        go_on(self.0.has_ended)
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Ended> {
        self.constant::<_, R>(param, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<Self::Bound, Reads> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Ended> {
        walker.enter_data::<C>(data)
    }
    fn wrapper(&mut self, type_name: &'static str) {
        self.0.sought.refuse(type_name);
    }
}

impl<'a, F: Family<Params: AllHold<Searched<Tree>>> + 'a, Tree> Pass<'a>
    for Look<'_, F, LeafSearchMut<'_, Tree>>
{
    type Source = Mut<Stored<F>>;
    type Target = Nothing;
    type Access = Writes<Stored<F>>;
    type Bound = Searched<Tree>;
    type Error = Ended;
    const HEARS_EVENTS: bool = false;
    const SEEKS_LEAVES: bool = true;

    #[inline]
    fn constant<K: 'a, R: Role>(
        &mut self,
        constant: &'a mut K,
        evidence: Evidence<Self::Bound, K>,
    ) -> Result<(), Ended> {
        proof(evidence).1(self.0, constant);
        go_on(self.0.has_ended)
    }
    #[inline]
    fn param<N: Index, R: Role>(
        &mut self,
        param: In<'a, Self, Par<N, R>>,
        _: &mut Stack,
    ) -> Result<(), Ended> {
        self.constant::<_, R>(param, Evidence::Compared(F::Params::proof::<N>()))
    }
    fn data<C: WalkField<Self::Bound, Self::Access> + 'a>(
        walker: &mut Walker<Self, impl Step<'a, Self>>,
        data: In<'a, Self, Data<C>>,
    ) -> Result<(), Ended> {
        walker.enter_data::<C>(data)
    }
    fn wrapper(&mut self, type_name: &'static str) {
        self.0.sought.refuse(type_name);
    }
    fn keys<K: Collection, T>(&mut self, map: &mut K::Of<T>, proof: Proof<Tree, K::Key>) {
        change_keys::<K, T, Tree>(self.0, map, proof);
    }
}

/// Builds `map` again with the keys that `search` leaves, if they hold a leaf.
pub(super) fn change_keys<K: Collection, T, Tree>(
    search: &mut LeafSearchMut<'_, Tree>,
    map: &mut K::Of<T>,
    (look, change): Proof<Tree, K::Key>,
) {
    if !search.would_find(|search| K::iter(map).filter_map(|(key, _)| key).for_each(|key| look(search, key)))
    {
        return;
    }
    let (len, name) = (K::len(map), K::NAME);
    let Some(old) = K::take(map) else {
        panic!("a leaf is in a key of a `{name}`, where polytypic cannot change it")
    };
    let mut entries =
        Guarded::new(Vec::from_iter(K::into_iter(old, None)), |entries: Vec<Entry<K::Key, T>>| {
            let mut entries = entries.into_iter();
            *map = always(K::build(len, || entries.next().map(Ok), drop));
        });
    entries.get_mut().iter_mut().filter_map(|(key, _)| key.as_mut()).for_each(|key| change(search, key));
    drop(entries);
    assert!(K::len(map) == len, "changing their leaves has made two keys of a `{name}` equal");
}

struct Descend;

impl<'a, 'l, 's, F: Supports<Searched<Tree>> + 'static, Tree> Step<'a, Look<'l, F, LeafSearch<'s, 'a, Tree>>>
    for Descend
{
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Look<'l, F, LeafSearch<'s, 'a, Tree>>, Self>,
        node: &'a F::Member<N>,
    ) -> Result<(), Ended> {
        go_on(!walker.pass.0.goes_on_after(node))?;
        walker.fields::<F, N>(node)
    }
}

impl<'a, 'l, 's, F: WritesLeaves<Tree, Params: AllHold<Searched<Tree>>> + 'static, Tree>
    Step<'a, Look<'l, F, LeafSearchMut<'s, Tree>>> for Descend
{
    #[inline]
    fn child<N: Index>(
        walker: &mut Walker<Look<'l, F, LeafSearchMut<'s, Tree>>, Self>,
        node: &'a mut F::Member<N>,
    ) -> Result<(), Ended> {
        go_on(!walker.pass.0.goes_on_after(node))?;
        walker.fields_mut::<F, N>(node)
    }
}
