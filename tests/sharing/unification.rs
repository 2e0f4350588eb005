//! Each way in and out of the unifier.

use std::rc::Rc;

use polytypic::*;

use crate::graphs::Graph::{Many, Num, Var};
use crate::graphs::*;

/// An indirect link gives each holder a pointer of its own, so there may be twice the nodes.
#[track_caller]
fn assert_like(result: &Graph, expected: &Graph) {
    assert!(deep::eq(result, expected));
    assert!(nodes(result) <= 2 * nodes(expected), "{} nodes for {}", nodes(result), nodes(expected));
}

#[test]
fn matching() {
    on_each_tower(|tower| {
        let (open, ground) = (tower(Var(0)), tower(Num(1)));
        assert!(matches!(match_pattern(&open, &ground).unwrap().get(&0), Some(Num(1))));
        assert!(subsumes(&open, &ground) && !subsumes(&ground, &open) && subsumes(&Var(1), &open));
        assert!(is_variant(&open, &tower(Var(1))));
        assert_eq!(free_variables(&open), [&0]);

        let repeated = Many(vec![Var(0), Var(0)]);
        assert!(match_pattern(&repeated, &Many(vec![tower(Num(1)), tower(Num(1))])).is_some());
        assert!(match_pattern(&repeated, &Many(vec![tower(Num(1)), tower(Num(2))])).is_none());
    });
}

#[test]
fn a_pattern_that_shares_with_its_subject_still_binds() {
    let open = DIRECT[0](DIRECT[0](Var(0)));
    assert!(matches!(match_pattern(&open, &open.clone()).unwrap().get(&0), Some(Var(0))));
    assert!(match_pattern(&Many(vec![open.clone(), Var(0)]), &Many(vec![open, Num(1)])).is_none());
}

#[test]
fn every_apply() {
    on_each_tower(|tower| {
        let (open, ground, variable, one) = (tower(Var(0)), tower(Num(1)), Var(0), Num(1));
        assert_like(&unify(&variable, &one).unwrap().apply(&open), &ground);
        assert_like(&unify_borrowed(&variable, &one).unwrap().apply(&open), &ground);
        assert_like(&match_pattern(&variable, &one).unwrap().apply(&open), &ground);

        assert_like(&unify(&variable, &ground).unwrap().apply(&open), &tower(tower(Num(1))));
        assert_like(&unify_borrowed(&variable, &ground).unwrap().apply(&variable), &ground);
        assert_like(&match_pattern(&variable, &ground).unwrap().apply(&variable), &ground);
        assert_like(&unify(&variable, &ground).unwrap().get(&0).unwrap(), &ground);
    });
}

#[test]
fn a_limit_counts_the_nodes_of_the_tree() {
    let solution = unify(&Var(0), &Many(vec![Num(1)])).unwrap();
    let tower = |levels| (0..levels).fold(Var(0), |below, _| DIRECT[0](below));
    assert!(solution.apply_within(&tower(3), 7 + 8 * 2).is_ok());
    assert_eq!(solution.apply_within(&tower(3), 7 + 8 * 2 - 1).err(), Some(ResolveError::TooLarge));
    assert_eq!(solution.apply_within(&tower(LEVELS), usize::MAX - 1).err(), Some(ResolveError::TooLarge));
}

#[test]
fn small_bindings_that_double_are_applied_in_shared_form() {
    // Each variable is bound before those in its value are, so the problem stays a small one.
    let left = Many((0..100).map(Var).collect());
    let right = Many((0..100).map(|at| Graph::Rc(Var(at + 1).into(), Var(at + 1).into())).collect());
    assert_eq!(nodes(&unify_borrowed(&left, &right).unwrap().apply(&Var(0))), 101);
}

#[test]
fn renaming_and_anti_unification() {
    on_each_tower(|tower| {
        assert_like(&rename_apart(&tower(Var(0)), || 9), &tower(Var(9)));

        let mut names = 5..;
        assert_like(&anti_unify(&tower(Num(1)), &tower(Num(2)), || names.next().unwrap()), &tower(Var(5)));
        let (left, right) = (Many(vec![tower(Num(1)), tower(Num(1))]), Many(vec![Num(0), Num(0)]));
        assert_like(&anti_unify(&left, &right, || names.next().unwrap()), &Many(vec![Var(6), Var(6)]));
    });
}

#[test]
fn the_table_and_errors() {
    on_each_tower(|tower| {
        let (mut table, ground) = (Table::<Graph>::new(), tower(Num(1)));
        let [open, solved, again] =
            [table.import_fresh(&tower(Var(0))), table.import(&ground), table.import(&ground)];
        assert!(table.len() <= 3 * nodes(&ground));
        table.unify(open, solved).unwrap();
        assert!(table.equal(open, again));
        assert_like(&table.clone().resolve(open).unwrap(), &ground);

        let error = unify(&ground, &Num(1)).unwrap_err();
        assert_like(&error.sides().unwrap().0.resolve().unwrap(), &ground);
        assert!(error == error.clone() && error.to_string().len() < 100 * LEVELS);
    });
}

#[test]
fn a_pointer_straight_to_members_stays_one_pointer() {
    for link in DIRECT {
        let tower = |leaf| (0..LEVELS).fold(leaf, |below, _| link(below));
        let (open, mut table) = (tower(Var(0)), Table::<Graph>::new());
        let imported = table.import(&open);
        let results = [
            unify(&Var(0), &Num(1)).unwrap().apply(&open),
            rename_apart(&open, || 9),
            anti_unify(&open, &tower(Num(1)), || 9),
            table.resolve(imported).unwrap(),
        ];
        assert_eq!(results.each_ref().map(nodes), [nodes(&open); 4]);
    }
}

#[test]
fn what_apply_does_not_change_is_not_copied() {
    let ground = Rc::new(DIRECT[0](Num(1)));
    let result = unify(&Var(0), &Num(2)).unwrap().apply(&Graph::Rc(ground.clone(), Var(0).into()));
    assert!(
        matches!(&result, Graph::Rc(left, right) if Rc::ptr_eq(left, &ground) && matches!(**right, Num(2)))
    );
}

#[test]
fn equations_between_the_suffixes_of_one_term_import_it_once() {
    let chain = deep::Deep::new((0..300).fold(Var(0), |below, _| Graph::Rc(below.into(), Num(1).into())));
    let suffixes = Vec::from_iter(Query::descendants(&*chain).filter(|node| matches!(node, Graph::Rc(..))));
    let variables = Vec::from_iter((1..=300).map(Var));
    let solution = unify_all(variables.iter().zip(suffixes)).unwrap();
    assert!((1..=300).all(|name| solution.shared(&name).unwrap().node() <= 3 * 301));
}

#[test]
fn a_wide_slice_is_listed_once_for_each_constructor_around_it() {
    #[derive(polytypic::Repr, Clone, Debug)]
    enum Wide {
        #[polytypic(var)]
        Var(u32),
        Tuple(Rc<[Wide]>),
        Union(Rc<[Wide]>),
    }
    let tower = |leaf| {
        let top = (0..3).fold(Rc::from([leaf]), |below: Rc<[Wide]>, _| {
            (0..10_000).flat_map(|_| [Wide::Tuple(below.clone()), Wide::Union(below.clone())]).collect()
        });
        Wide::Tuple(top)
    };
    let (open, ground, mut table) =
        (tower(Wide::Var(0)), tower(Wide::Tuple([].into())), Table::<Wide>::new());
    let handles = [table.import(&open), table.import(&ground)];
    assert_eq!(table.len(), 2 * 8);
    table.unify(handles[0], handles[1]).unwrap();
    assert!(deep::eq(&table.resolve(handles[0]).unwrap(), &ground));
}

/// A tree of boxes in all but name: only what holds its top can be shared.
fn tree(height: u32) -> Rc<Graph> {
    Rc::new(if height == 0 { Num(0) } else { Graph::Rc(tree(height - 1), tree(height - 1)) })
}

fn holders(count: usize, mut pointer: impl FnMut() -> Rc<Graph>) -> Graph {
    Many((0..count).map(|_| Graph::Wrapper(Interned(pointer()), Interned(pointer()))).collect())
}

#[test]
fn a_tree_behind_a_shared_pointer_is_compared_once() {
    const N: usize = 30_000;
    let trees = [tree(15), tree(15)];
    let mut turns = trees.iter().cycle();
    let subject = deep::Deep::new(holders(N, || turns.next().unwrap().clone()));
    let pattern = holders(N, || Var(0).into());
    assert!(subsumes(&pattern, &*subject));

    let mut names = 0..;
    let general = anti_unify(&*subject, &holders(N, || Num(1).into()), || names.next().unwrap());
    assert!(deep::eq(&general, &pattern));
}

#[test]
fn pointers_to_a_variable_share_its_wide_value() {
    let wide = Many((0..1_000).map(Num).collect());
    let (variable, term) = (Var(0), holders(500, || Var(0).into()));
    let expected = Rc::new(wide.clone());
    let expected = holders(500, || expected.clone());
    for result in [
        unify(&variable, &wide).unwrap().apply(&term),
        unify_borrowed(&variable, &wide).unwrap().apply(&term),
        match_pattern(&variable, &wide).unwrap().apply(&term),
    ] {
        assert!(deep::eq(&result, &expected));
        assert!(nodes(&result) < 25_000, "{} nodes", nodes(&result));
    }
}

#[test]
fn pointers_to_different_variables_keep_their_own_values() {
    let cycle = |leaf: fn(u32) -> Graph| {
        let mut names = (0..5).cycle();
        holders(100, || leaf(names.next().unwrap()).into())
    };
    let (pattern, subject) = (Many((0..4).map(Var).collect()), Many((0..4).map(Num).collect()));
    let expected = cycle(|name| if name < 4 { Num(name.into()) } else { Var(name) });
    assert!(deep::eq(&unify(&pattern, &subject).unwrap().apply(&cycle(Var)), &expected));
    assert!(deep::eq(&match_pattern(&pattern, &subject).unwrap().apply(&cycle(Var)), &expected));
}
