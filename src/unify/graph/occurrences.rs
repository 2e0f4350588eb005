//! Later occurrences of a named variable, which have ignored fields of their own.
//!
//! A variable that is bound to one reads as that very occurrence. The union-find does not keep the
//! direction of bindings, so a graph that has occurrences notes it here.

use alloc::vec::Vec;

use super::{Graph, Id, Kind, Name, Reading};

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    /// The occurrence that the class was last bound to while this was its root.
    to: Id,
    /// When that was, or 0.
    linked: u64,
    /// When it got a parent, or 0.
    joined: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    /// Whether there has ever been an occurrence.
    are_needed: bool,
    clock: u64,
    /// By id, as far as needed.
    all: Vec<Link>,
    trail: Vec<(Id, Link)>,
}

impl Links {
    /// The root `from` was bound to the variable `value`, and one of the two roots became a `child`.
    #[inline]
    pub fn note(&mut self, from: Id, value: Id, child: Id) {
        if self.are_needed {
            self.clock += 1;
            let now = self.clock;
            self.change(child).joined = now;
            let link = self.change(from);
            (link.to, link.linked) = (value, now);
        }
    }

    fn change(&mut self, id: Id) -> &mut Link {
        self.all.resize(self.all.len().max(id as usize + 1), Link::default());
        let link = &mut self.all[id as usize];
        self.trail.push((id, *link));
        link
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (id, link) in self.trail.drain(mark..).rev() {
            self.all[id as usize] = link;
        }
    }

    #[inline]
    pub fn forget_trail(&mut self) {
        self.trail.clear();
    }
}

impl Graph {
    /// Adds a later occurrence of `variable`, which need not exist yet.
    pub fn add_occurrence(&mut self, sort: usize, number: u32, position: u32, variable: Id) -> Id {
        let id = self.add_variable(sort, number, Name::Again(position), 0);
        self.cells[id as usize].parent = variable;
        self.links.are_needed = true;
        id
    }

    /// The variable that `id` is a later occurrence of, or else `id`.
    #[inline]
    pub fn first_occurrence(&self, id: Id) -> Id {
        if self.links.are_needed && self.cell(id).kind == Kind::Occurrence {
            self.cell(id).parent
        } else {
            id
        }
    }

    /// As `content`, but of an unbound variable the occurrence that the bindings lead to, one by one.
    #[inline]
    pub fn read(&self, id: Id, reading: Reading) -> Id {
        match reading {
            Reading::AsWritten => id,
            Reading::Solved if self.links.are_needed => self.follow_links(id),
            Reading::Solved => self.content(id),
        }
    }

    fn follow_links(&self, id: Id) -> Id {
        let (mut at, mut joined, mut occurrence) = (id, 0, id);
        loop {
            let link = self.links.all.get(at as usize).copied().unwrap_or_default();
            if link.linked > joined {
                occurrence = link.to;
            }
            if self.cell(at).parent == at {
                // Bindings from before the first occurrence have no link.
                let content = self.content(at);
                return if self.first_occurrence(occurrence) == content { occurrence } else { content };
            }
            (at, joined) = (self.cell(at).parent, link.joined);
        }
    }
}
