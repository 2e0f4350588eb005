//! Printing nodes without looping, and without unfolding what is shared too often.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashMap;

use super::{Code, Slot, Slots, Store};
use crate::deep::print::{Print, Printer, print};
use crate::path::{Path, Segment, Trail, locate};
use crate::plumbing::{digest, from_fn};
use crate::repr::code::{Functor, Naming, Ref};
use crate::repr::walk::{Step, Walker};
use crate::repr::{Family, Index, Repr, WithMember};
use crate::unify::base::VarId;
use crate::unify::base::bound::{Unifiable, UnifyFamily};
use crate::unify::graph::{Id, Node, Reading, Survey};

/// Up to this many nodes, a tree reads better than labels.
const SMALL: usize = 200;

type Pass<'p, 'f, 'o, F> = Print<'p, 'f, 'o, Slots<F>, Unifiable, true>;

struct Labelling<'s, F: Family> {
    store: &'s Store<F>,
    reading: Reading,
    survey: Survey,
    labels: HashMap<Id, usize>,
    /// How many more nodes it prints.
    nodes: usize,
    /// The children of the current node.
    children: &'s [Id],
}

impl<'s, 'p, 'f, 'o, F: UnifyFamily> Step<'s, Pass<'p, 'f, 'o, F>> for Labelling<'s, F> {
    fn child<N: Index>(walker: &mut Walker<Pass<'p, 'f, 'o, F>, Self>, slot: &'s Slot) -> fmt::Result {
        let (Self { store, reading, survey, labels, nodes, children }, printer) =
            (&mut walker.step, &mut *walker.pass.printer);
        let Some(fewer) = nodes.checked_sub(1) else { return printer.leaf(&(), false) };
        *nodes = fewer;
        let (store, id) = (*store, store.graph.read(children[*slot as usize], *reading));
        let shape = match (store.graph.node(id), store.variable::<N>(id)) {
            (Node::Structure { shape, .. }, _) => shape,
            (_, Some(variable)) => {
                return printer.leaf(&from_fn(|f| print::<Unifiable, _>(variable, f)), true);
            }
            (Node::Variable { number, is_rigid: true, .. }, None) => {
                return printer.leaf(&format_args!("!{number}"), true);
            }
            (Node::Variable { number, .. }, None) => return printer.leaf(&VarId(number), true),
        };
        if let Some(label) = labels.get(&id) {
            return printer.leaf(&format_args!("#{label}"), true);
        }
        if survey.size.is_none_or(|size| size > SMALL) && survey.is_shared(id) {
            labels.insert(id, labels.len() + 1);
            printer.leaf(&format_args!("#{}=", labels.len()), true)?;
        }
        let outer = core::mem::replace(children, store.graph.children(id));
        walker.named_node::<F, N>(<F::Member<N> as Repr>::Naming::name(store.shape::<N>(shape)))?;
        walker.step.children = outer;
        Ok(())
    }
}

struct Show<'s, 'f, 'o, F: Family>(&'s Store<F>, Id, Reading, &'f mut fmt::Formatter<'o>, Extent);

#[derive(Clone, Copy)]
enum Extent {
    Whole,
    TopLayer,
}

impl<F: UnifyFamily> WithMember for Show<'_, '_, '_, F> {
    type Output = fmt::Result;

    fn call<N: Index>(self) -> fmt::Result {
        let (store, roots, reading, mut printer) = (self.0, [self.1], self.2, Printer::new(self.3));
        let (surveyed, nodes) = match self.4 {
            Extent::Whole => (&roots[..], usize::MAX),
            Extent::TopLayer => (&[][..], 1),
        };
        let survey = Survey::new(&store.graph, surveyed, reading);
        let step = Labelling { store, reading, survey, labels: HashMap::new(), nodes, children: &roots };
        Walker::lean::<F>(Pass::<F>::new(&mut printer), step).child::<N>(&0)?;
        printer.status
    }
}

struct Constructor<'s, F: Family>(&'s Store<F>, u32);

impl<F: Family> WithMember for Constructor<'_, F> {
    type Output = &'static str;

    fn call<N: Index>(self) -> &'static str {
        let variant = <Code<F, N>>::variant::<Ref<Slots<F>>>(&self.0.shape::<N>(self.1));
        <F::Member<N>>::INFO.variant(variant).name()
    }
}

/// Extends a trail to the first slot of a shape that is wanted.
struct ToSlot<'s, F: Family>(&'s Store<F>, u32, &'s mut dyn FnMut(&mut Trail, usize) -> bool, &'s mut Trail);

impl<F: UnifyFamily> WithMember for ToSlot<'_, F> {
    type Output = ();

    fn call<N: Index>(self) {
        let Self(store, shape, wanted, trail) = self;
        let layer = <F::Member<N> as Repr>::Naming::name(store.shape::<N>(shape));
        locate::<F, N, Slots<F>, Unifiable, false>(trail, layer, wanted);
    }
}

impl<F: UnifyFamily> Store<F> {
    pub fn show(&self, id: Id, reading: Reading) -> impl fmt::Debug {
        self.show_part(id, reading, Extent::Whole)
    }

    fn show_part(&self, id: Id, reading: Reading, extent: Extent) -> impl fmt::Debug {
        from_fn(move |f| F::dispatch(self.graph.node(id).sort(), Show(self, id, reading, f, extent)))
    }

    /// A hash of the top layer, by its text: constants need not have `Hash`.
    pub fn digest(&self, id: Id) -> u64 {
        digest(&format!("{:?}", self.show_part(id, Reading::Solved, Extent::TopLayer)))
    }

    /// The name of the constructor of the structure that `id` stands for.
    pub fn constructor(&self, id: Id) -> &'static str {
        let (sort, shape) = self.structure(id);
        F::dispatch(sort, Constructor(self, shape))
    }

    /// The way down through a slot of each of these structures.
    pub fn location(&self, way: impl Iterator<Item = (Id, Slot)>) -> Path {
        let mut trail = Trail::default();
        for (id, slot) in way {
            let (sort, shape) = self.structure(id);
            F::dispatch(sort, ToSlot(self, shape, &mut |_, met| met == slot as usize, &mut trail));
        }
        trail.path()
    }

    /// The last key on the way to each child of a structure, with the steps before it, up to `most` in all.
    pub fn keys(&self, id: Id, most: usize) -> Vec<Vec<Segment>> {
        let ((sort, shape), mut ways) = (self.structure(id), Vec::new());
        let mut note = |trail: &mut Trail, _| {
            let back = trail.segments().rev().take(most);
            let mut way: Vec<_> = back.skip_while(|step| !matches!(step, Segment::Key { .. })).collect();
            way.reverse();
            ways.extend(Some(way).filter(|way| !way.is_empty()));
            false
        };
        F::dispatch(sort, ToSlot(self, shape, &mut note, &mut Trail::default()));
        ways
    }

    fn structure(&self, id: Id) -> (usize, u32) {
        match self.graph.node(self.graph.content(id)) {
            node @ Node::Structure { shape, .. } => (node.sort(), shape),
            Node::Variable { .. } => unreachable!("only a structure has children"),
        }
    }
}
