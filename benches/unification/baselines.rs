//! Unifiers as they are written by hand, with an eager occurs check.

use std::rc::Rc;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};

#[derive(polytypic::Repr, Clone, Debug)]
pub enum Term {
    #[polytypic(var)]
    Var(u32),
    App(String, Vec<Term>),
}

pub fn robinson<'a>(left: &'a Term, right: &'a Term, bound: &mut [Option<&'a Term>]) -> bool {
    fn follow<'a>(mut term: &'a Term, bound: &[Option<&'a Term>]) -> &'a Term {
        while let Term::Var(name) = term
            && let Some(value) = bound[*name as usize]
        {
            term = value;
        }
        term
    }
    fn occurs(name: u32, term: &Term, bound: &[Option<&Term>]) -> bool {
        match follow(term, bound) {
            Term::Var(other) => *other == name,
            Term::App(_, arguments) => arguments.iter().any(|argument| occurs(name, argument, bound)),
        }
    }
    match (follow(left, bound), follow(right, bound)) {
        (Term::Var(left), Term::Var(right)) if left == right => true,
        (&Term::Var(name), value) | (value, &Term::Var(name)) => {
            !occurs(name, value, bound) && bound[name as usize].replace(value).is_none()
        }
        (Term::App(f, lefts), Term::App(g, rights)) => {
            f == g
                && lefts.len() == rights.len()
                && lefts.iter().zip(rights).all(|(left, right)| robinson(left, right, bound))
        }
    }
}

/// [`robinson`] with an answer that outlives its input. It clones only once it has succeeded.
pub fn cloning_robinson(left: &Term, right: &Term, variables: usize) -> Option<Vec<Option<Term>>> {
    let mut bound = vec![None; variables];
    robinson(left, right, &mut bound).then(|| bound.iter().map(|value| value.cloned()).collect())
}

/// Declares ena's key and value for the variables of a term type.
macro_rules! ena_key {
    ($key:ident, $value:ident, $term:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $key(u32);

        #[derive(Clone, Debug)]
        pub struct $value(pub Option<$term>);

        impl UnifyKey for $key {
            type Value = $value;
            fn index(&self) -> u32 {
                self.0
            }
            fn from_index(index: u32) -> Self {
                Self(index)
            }
            fn tag() -> &'static str {
                stringify!($key)
            }
        }

        impl UnifyValue for $value {
            type Error = NoError;
            fn unify_values(left: &Self, right: &Self) -> Result<Self, NoError> {
                Ok(Self(left.0.clone().or_else(|| right.0.clone())))
            }
        }
    };
}
ena_key!(Key, Binding, Shared);
ena_key!(TypeKey, TypeBinding, crate::inference::ByHand);

#[derive(Clone, Debug)]
pub enum Shared {
    Var(Key),
    App(Rc<(String, Vec<Shared>)>),
}

impl From<&Term> for Shared {
    fn from(term: &Term) -> Self {
        match term {
            Term::Var(name) => Self::Var(Key(*name)),
            Term::App(name, arguments) => {
                Self::App(Rc::new((name.clone(), arguments.iter().map(Self::from).collect())))
            }
        }
    }
}

pub struct OnEna(InPlaceUnificationTable<Key>);

impl OnEna {
    pub fn new(variables: usize) -> Self {
        let mut table = InPlaceUnificationTable::new();
        table.reserve(variables);
        (0..variables).for_each(|_| _ = table.new_key(Binding(None)));
        Self(table)
    }

    fn follow(&mut self, term: &Shared) -> Shared {
        match term {
            Shared::Var(key) => self.0.probe_value(*key).0.unwrap_or_else(|| Shared::Var(self.0.find(*key))),
            Shared::App(_) => term.clone(),
        }
    }

    fn occurs(&mut self, key: Key, term: &Shared) -> bool {
        match self.follow(term) {
            Shared::Var(other) => other == key,
            Shared::App(node) => node.1.iter().any(|argument| self.occurs(key, argument)),
        }
    }

    pub fn unify(&mut self, left: &Shared, right: &Shared) -> bool {
        match (self.follow(left), self.follow(right)) {
            (Shared::Var(left), Shared::Var(right)) => self.0.unify_var_var(left, right).is_ok(),
            (Shared::Var(key), value) | (value, Shared::Var(key)) => {
                !self.occurs(key, &value) && self.0.unify_var_value(key, Binding(Some(value))).is_ok()
            }
            (Shared::App(left), Shared::App(right)) => {
                left.0 == right.0
                    && left.1.len() == right.1.len()
                    && left.1.iter().zip(&right.1).all(|(left, right)| self.unify(left, right))
            }
        }
    }
}
