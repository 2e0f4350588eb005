//! The union-find: which variables are bound to what, and which structures were found equal.
//!
//! A structure is never replaced by an equal one, whose ignored fields may differ. It is the root of
//! the variables that are bound to it, and equal structures are twins in a forest of their own.

use super::{Graph, Id, Name, Node, Reading};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Class {
    /// For a structure, itself.
    pub parent: Id,
    /// At a root, the number of variables or twins. Below one, that number just after it got there.
    pub size: u32,
    /// At a root, the variable or twin that stands for them all.
    pub leader: Id,
    /// For a structure, its parent among its twins. For a variable, the occurrence that its class was
    /// last bound to while it was the root.
    pub link: Id,
    /// The size of the class just after that binding, or 0. Sizes only grow, so they tell the time.
    pub linked: u32,
    /// At a root: no class below has a higher level.
    pub level: u32,
    /// At a root: no class below has a higher age; see `occurs`.
    pub age: i64,
}

impl Class {
    #[inline]
    pub fn alone(id: Id, level: u32, age: i64) -> Self {
        Self { parent: id, size: 1, leader: id, link: id, linked: 0, level, age }
    }
}

impl Graph {
    /// The root of the class of `id`.
    #[inline]
    pub fn find(&self, mut id: Id) -> Id {
        while self.class(id).parent != id {
            id = self.class(id).parent;
        }
        id
    }

    /// The structure or the unbound variable that `id` stands for.
    #[inline]
    pub fn content(&self, id: Id) -> Id {
        let root = self.find(id);
        if self.node(root).is_variable() { self.class(root).leader } else { root }
    }

    /// As `content`, but of an unbound variable the occurrence that the bindings lead to, one by one.
    #[inline]
    pub fn read(&self, id: Id, reading: Reading) -> Id {
        if matches!(reading, Reading::AsWritten) {
            return id;
        }
        let (mut at, mut joined, mut occurrence) = (id, 0, id);
        loop {
            let class = self.class(at);
            if class.linked > joined {
                occurrence = class.link;
            }
            if class.parent == at {
                return if self.node(at).is_variable() { occurrence } else { at };
            }
            (at, joined) = (class.parent, class.size);
        }
    }

    /// The variable that `id` is a later occurrence of, or else `id`.
    #[inline]
    pub fn first_occurrence(&self, id: Id) -> Id {
        if matches!(self.node(id), Node::Variable { name: Name::Again(_), .. }) {
            self.class(id).parent
        } else {
            id
        }
    }

    /// Binds the class of variables with the root `from` to `value`. Call `settle` afterwards.
    #[inline]
    pub fn bind(&mut self, from: Id, value: Id) {
        let into = self.find(value);
        let (old, new) = (*self.class(from), *self.class(into));
        let (level, age) = (old.level.min(new.level), old.age.min(new.age));
        if !self.node(into).is_variable() {
            self.unsettled.push((from, old.age));
            self.may_be_cyclic |= new.age >= old.age;
            self.may_escape |= new.level > old.level;
            self.change(from).parent = into;
            if (level, age) != (new.level, new.age) {
                *self.change(into) = Class { level, age, ..new };
            }
            return;
        }
        let (parent, size) = (if old.size > new.size { from } else { into }, old.size + new.size);
        *self.change(into) = Class { parent, size, level, age, ..new };
        *self.change(from) =
            Class { parent, size, leader: new.leader, link: value, linked: size, level, age };
    }

    /// `bind` for a graph that will only be read, and whose chains of bindings are short.
    #[inline]
    pub fn bind_for_good(&mut self, variable: Id, value: Id) {
        let class = &mut self.nodes[variable as usize].1;
        (class.parent, class.link, class.linked) = (value, value, u32::MAX);
    }

    /// The root among the twins of a structure.
    #[inline]
    pub fn find_twin(&self, mut structure: Id) -> Id {
        while self.class(structure).link != structure {
            structure = self.class(structure).link;
        }
        structure
    }

    /// Takes two roots among twins.
    #[inline]
    pub fn make_twins(&mut self, from: Id, into: Id) {
        let (old, new) = (*self.class(from), *self.class(into));
        let (child, root) = if old.size > new.size { (into, from) } else { (from, into) };
        self.change(child).link = root;
        let root = self.change(root);
        (root.size, root.leader) = (old.size + new.size, new.leader);
    }

    pub(super) fn has_twin(&self, structure: Id) -> bool {
        self.class(self.find_twin(structure)).size > 1
    }

    /// One node for all that were unified with `id`.
    pub fn leader(&self, id: Id) -> Id {
        let root = self.find(id);
        self.class(if self.node(root).is_variable() { root } else { self.find_twin(root) }).leader
    }
}
