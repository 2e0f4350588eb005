//! The laws of `polytypic::egraph`. Each takes a strategy for the type.

use polytypic::deep;
use polytypic::egraph::egg::{AstSize, EGraph, Extractor};
use polytypic::egraph::{Node, Saturable};
use polytypic::prelude::*;
use proptest::prelude::*;

use crate::run::law;
use crate::{Outcome, Sample};

/// `to_value(to_expr(x)) = x`, ignored fields too.
pub fn to_value_inverts_to_expr<T: Sample + Saturable>(values: impl Strategy<Value = T>) -> Outcome {
    law("to_value_inverts_to_expr", values, |value| {
        prop_assert_eq!(Node::<T>::to_value(&Node::<T>::to_expr(&value)), Ok(value));
        Ok(())
    })
}

/// Before any rewrite, two subterms are in one e-class exactly if `deep::eq` holds, and each class gives its subterm back.
pub fn classes_are_equal_where_values_are<T: Sample + Saturable>(
    values: impl Strategy<Value = T>,
) -> Outcome {
    law("classes_are_equal_where_values_are", (&values, &values), |(first, second)| {
        let mut graph = EGraph::<Node<T>, ()>::default();
        let terms = first.descendants().chain(second.descendants());
        let terms = Vec::from_iter(terms.map(|term| (term, graph.add_expr(&Node::<T>::to_expr(term)))));
        graph.rebuild();
        let extractor = Extractor::new(&graph, AstSize);
        for (position, &(term, class)) in terms.iter().enumerate() {
            let back = Node::<T>::to_value::<T>(&extractor.find_best(class).1);
            prop_assert!(
                back.as_ref().is_ok_and(|back| deep::eq(back, term)),
                "{:?} comes back as {:?}",
                term,
                back
            );
            for &(earlier, other) in &terms[..position] {
                prop_assert_eq!(class == other, deep::eq(term, earlier), "{:?} and {:?}", term, earlier);
            }
        }
        Ok(())
    })
}
