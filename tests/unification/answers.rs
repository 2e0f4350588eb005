//! An answer depends only on the question: not on its size, the way it is solved, or a hasher.

use std::collections::{BTreeMap, HashMap};
use std::convert::Infallible;
use std::rc::Rc;

use polytypic::prelude::*;
use polytypic::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Repr, Clone, Debug)]
struct Noted<T, Note>(T, #[polytypic(ignore)] Note);

#[derive(Repr, Clone, Debug)]
enum Ty {
    #[polytypic(var)]
    Var(u8, #[polytypic(ignore)] u16),
    Float(f64, #[polytypic(ignore)] u16),
    /// A constant to the right of a child.
    Tagged(Box<Ty>, bool, #[polytypic(ignore)] u16),
    Pair(Rc<Ty>, Rc<Ty>),
    List(Vec<Ty>, #[polytypic(ignore)] u16),
    Record(HashMap<u8, Ty>),
    Sorted(BTreeMap<u8, Ty>),
    Noted(Box<Noted<Ty, Option<Ty>>>),
}

fn ty() -> impl Strategy<Value = Ty> {
    let float =
        prop_oneof![8 => Just(1.0), 1 => Just(2.0), 1 => Just(0.0), 1 => Just(-0.0), 2 => Just(f64::NAN)];
    let leaf = prop_oneof![
        3 => (0..6_u8, any::<u16>()).prop_map(|(name, span)| Ty::Var(name, span)),
        1 => (float, any::<u16>()).prop_map(|(value, span)| Ty::Float(value, span)),
    ];
    leaf.prop_recursive(3, 12, 3, |ty| {
        let items = || prop::collection::vec(ty.clone(), 2..4);
        prop_oneof![
            (ty.clone(), prop::bool::weighted(0.8), any::<u16>()).prop_map(|(ty, tag, span)| Ty::Tagged(
                ty.into(),
                tag,
                span
            )),
            (ty.clone(), ty.clone()).prop_map(|(left, right)| Ty::Pair(left.into(), right.into())),
            ty.clone().prop_map(Rc::new).prop_map(|half| Ty::Pair(half.clone(), half)),
            (items(), any::<u16>()).prop_map(|(items, span)| Ty::List(items, span)),
            items().prop_map(|items| Ty::Record((0..).zip(items).collect())),
            items().prop_map(|items| Ty::Sorted((0..).zip(items).collect())),
            (ty.clone(), prop::option::of(ty.clone()))
                .prop_map(|(ty, note)| Ty::Noted(Noted(ty, note).into())),
        ]
    })
}

/// Two terms that mostly agree, as unrelated ones clash at the root.
fn equation() -> impl Strategy<Value = [Ty; 2]> {
    let changes = || prop::collection::vec((0..12_usize, ty()), 0..3);
    (ty(), changes(), changes()).prop_map(|(base, left, right)| {
        [left, right].map(|changes| {
            let (mut side, mut at) = (base.clone(), 0);
            if !changes.is_empty() {
                side.transform_up(|node: &mut Ty| {
                    match (changes.iter().find(|change| change.0 == at), node) {
                        (Some((_, other)), node) => *node = other.clone(),
                        (_, Ty::Var(_, span) | Ty::Float(_, span) | Ty::List(_, span)) => {
                            *span ^= changes[0].0 as u16
                        }
                        _ => {}
                    }
                    at += 1;
                });
            }
            side
        })
    })
}

/// All of a term, ignored fields too, with maps in one order.
fn text(ty: &Ty) -> String {
    let sorted = |mut fields: Vec<(&u8, String)>| {
        fields.sort();
        format!("{fields:?}").replace(['"', '\\'], "")
    };
    ty.cata(|layer| -> String {
        match layer {
            TyF::Var(name, span) => format!("V{name}@{span}"),
            TyF::Float(value, span) => format!("{value:?}@{span}"),
            TyF::Tagged(ty, tag, span) => format!("({ty} {tag})@{span}"),
            TyF::Pair(left, right) => format!("({left}, {right})"),
            TyF::List(items, span) => format!("[{}]@{span}", items.join(", ")),
            TyF::Record(fields) => format!("record {}", sorted(fields.into_iter().collect())),
            TyF::Sorted(fields) => format!("sorted {}", sorted(fields.into_iter().collect())),
            TyF::Noted(Noted(ty, note)) => format!("{ty} /* {} */", note.unwrap_or_default()),
        }
    })
}

#[derive(Debug, PartialEq)]
enum Answer {
    /// Each side, with the bindings applied.
    Solved(Vec<String>),
    Failed {
        kind: UnifyErrorKind,
        equation: usize,
        path: Vec<PathStep>,
        sides: [String; 2],
        message: String,
    },
}

fn failed(error: &UnifyError<Ty>, padding: usize) -> Answer {
    let (left, right) = error.sides().unwrap();
    let sides = [left, right].map(|side| text(&side.resolve().unwrap()));
    let (kind, path, message) = (error.kind(), error.path().to_vec(), error.to_string());
    Answer::Failed { kind, equation: error.equation() - padding, path, sides, message }
}

/// With the bindings as they were made. A large first equation keeps the problem from the quick path.
fn in_one_call(equations: &[[Ty; 2]], padding: Option<&Ty>) -> (Answer, Vec<(u8, String)>) {
    let sides = equations.iter().map(|[left, right]| (left, right));
    match unify_all(padding.map(|large| (large, large)).into_iter().chain(sides)) {
        Ok(solution) => (
            Answer::Solved(equations.as_flattened().iter().map(|side| text(&solution.apply(side))).collect()),
            solution.variables().map(|name| (*name, text(&solution.get(name).unwrap()))).collect(),
        ),
        Err(error) => (failed(&error, padding.iter().len()), vec![]),
    }
}

/// It adds nothing, but has the solver of a theory.
struct Silent;

impl table::Theory<Ty> for Silent {
    type Data = ();
    type Error = Infallible;
}

fn in_a_table<R: table::Theory<Ty, Error = Infallible>>(equations: &[[Ty; 2]], theory: R) -> Answer {
    let mut table = Table::<Ty>::new().with_theory(theory);
    let sides = Vec::from_iter(equations.as_flattened().iter().map(|side| table.import(side)));
    match table.unify_all(sides.chunks(2).map(|sides| (sides[0], sides[1]))) {
        Ok(()) => Answer::Solved(sides.iter().map(|&side| text(&table.resolve(side).unwrap())).collect()),
        Err(error) => failed(&error, 0),
    }
}

/// The same term, sharing as before, with a new hasher in each map that no pointer holds.
fn rehashed(ty: &Ty) -> Ty {
    let mut copy = ty.clone();
    _ = copy.visit_mut(|node: &mut Ty| -> Flow {
        match node {
            Ty::Record(fields) => *fields = HashMap::from_iter(std::mem::take(fields)),
            Ty::Pair(..) => return Flow::Prune,
            _ => {}
        }
        Flow::Continue
    });
    copy
}

#[test]
fn the_quick_path_the_graph_and_the_table_agree() {
    let config = ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..Default::default()
    };
    let large = Ty::List(vec![Ty::Var(u8::MAX, 0); 501], 0);
    let outcomes = std::cell::RefCell::new(HashMap::<_, u32>::new());
    proptest!(config, |(equations in prop::collection::vec(equation(), 1..4))| {
        let quick = in_one_call(&equations, None);
        prop_assert_eq!(&in_one_call(&equations, Some(&large)), &quick);
        prop_assert_eq!(&in_a_table(&equations, ()), &quick.0);
        prop_assert_eq!(&in_a_table(&equations, Silent), &quick.0);

        let again = Vec::from_iter(equations.iter().map(|sides| sides.each_ref().map(rehashed)));
        prop_assert_eq!(&in_one_call(&again, None), &quick);

        let [left, right] = &equations[0];
        let borrowed = unify_borrowed(left, right).map(|solution| text(&solution.apply(left)));
        prop_assert_eq!(borrowed, unify(left, right).ok().map(|solution| text(&solution.apply(left))));

        let outcome = if let Answer::Failed { kind, .. } = quick.0 { Some(kind) } else { None };
        *outcomes.borrow_mut().entry(outcome).or_default() += 1;
    });
    let outcomes = outcomes.into_inner();
    let clashes = [Mismatch::Constructors, Mismatch::Constants].map(UnifyErrorKind::Clash).map(Some);
    for outcome in [None, Some(UnifyErrorKind::Occurs)].iter().chain(&clashes) {
        assert!(outcomes[outcome] > 50, "too few cases of one kind: {outcomes:?}");
    }
}

#[test]
fn a_nan_unifies_with_its_own_occurrence_and_no_other() {
    let (x, nan) = (|| Ty::Var(0, 0), || Ty::Float(f64::NAN, 0));
    for padding in [0, 2000] {
        let list =
            |last: [Ty; 2]| Ty::List(vec![Ty::Float(0.0, 0); padding].into_iter().chain(last).collect(), 0);
        assert!(unify(&list([x(), x()]), &list([nan(), x()])).is_ok());
        assert!(unify(&list([x(), x()]), &list([nan(), nan()])).is_err());
        let shared = list([x(), Ty::Pair(nan().into(), x().into())]);
        assert!(unify(&shared, &shared).is_err() && unify(&shared, &shared.clone()).is_err());
    }
}
