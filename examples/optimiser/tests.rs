use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use polytypic::prelude::*;
use polytypic::rewrite::*;
use polytypic_laws::Values;
use polytypic_laws::rewriting::{index_finds_every_rule, normal_form_has_no_redex};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::plan::*;
use crate::rules::rules;
use crate::run::{Row, Tables, rows};
use crate::{query, tables};

const ORDERS: [StepOrder; 3] = [StepOrder::Sweeps, StepOrder::Innermost, StepOrder::Outermost];

#[test]
fn the_query_is_optimised_alike_in_each_order() {
    let expected = "\
project order, total
  filter customer = buyer
    join
      filter 17 < age
        scan customers [customer, age]
      project order, buyer, (price + shipping) as total
        filter 100 < (price + shipping)";
    for order in ORDERS {
        let mut plan = query();
        plan.normalise_with(100, order, &mut rules().unwrap()).unwrap();
        assert!(show(&plan).starts_with(expected), "{order:?}: {}", show(&plan));
        let found = Vec::from_iter(
            rows(&plan, &tables(), &Row::new()).iter().map(|row| (row["order"], row["total"])),
        );
        assert_eq!(found, [(10, 110), (13, 160), (14, 120)]);
    }
}

#[test]
fn a_plan_of_many_paths_is_optimised_in_its_own_size() {
    let doubled = |bottom| {
        (0..50).fold(bottom, |half: Arc<Plan>, _| Arc::new(Plan::Union { left: half.clone(), right: half }))
    };
    let scan = |columns: &[_]| Arc::new(Plan::Scan { table: "t", columns: columns.to_vec() });
    let project = |input| Plan::Project { outputs: vec![("a", Value::Column("a"))], input };
    let mut plan =
        project(doubled(Arc::new(Plan::Filter { test: Test::Is(true), input: scan(&["a", "b"]) })));
    assert_eq!(plan.normalise_with(100, StepOrder::Innermost, &mut rules().unwrap()), Ok(2));
    assert!(polytypic::deep::eq(&plan, &project(doubled(scan(&["a"])))));
}

/// Tables and columns have the same few names, so that names often hide each other.
const NAMES: [Column; 3] = ["a", "b", "c"];

fn plans() -> impl Strategy<Value = Plan> {
    let names = prop::sample::select(&NAMES[..]);
    let lists = prop::sample::subsequence(&NAMES[..], 1..=3);
    let plans = Values::<Plan>::custom().size(40).constant(names).constant(lists).constant(0..3_i64);
    // Most generated plans would have no rows.
    plans.prop_map(|mut plan| {
        plan.transform_up(|node: &mut Plan| match node {
            Plan::Empty { columns } if columns.len() > 1 => {
                *node = Plan::Scan { table: columns[0], columns: columns.clone() }
            }
            Plan::Union { left, right } if left.columns().len() == 2 => *right = left.clone(),
            _ => {}
        });
        plan
    })
}

#[test]
fn optimised_plans_give_the_same_rows() {
    let row = || [0..3_i64, 0..3, 0..3].prop_map(|values| Row::from_iter(NAMES.into_iter().zip(values)));
    let table = || prop::collection::vec(row(), 1..4);
    let tables =
        [table(), table(), table()].prop_map(|tables| Tables::from_iter(NAMES.into_iter().zip(tables)));
    let (rules, fired, with_rows) =
        (RefCell::new(rules().unwrap().traced()), RefCell::new(BTreeSet::new()), RefCell::new(0));
    let mut config =
        ProptestConfig { rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Default::default() };
    config.cases *= 8;
    // With an outer row, every plan is a correlated subquery, and so has a meaning.
    let outcome = TestRunner::new(config.clone()).run(&(plans(), tables, row()), |(plan, tables, outer)| {
        let expected = rows(&plan, &tables, &outer);
        *with_rows.borrow_mut() += u32::from(!expected.is_empty());
        for order in ORDERS {
            let (mut optimised, rules) = (plan.clone(), &mut *rules.borrow_mut());
            optimised.normalise_with(100, order, rules)?;
            fired.borrow_mut().extend(rules.trace().map(|firing| firing.rule));
            prop_assert_eq!(
                &rows(&optimised, &tables, &outer),
                &expected,
                "{:?} gives\n{}",
                order,
                show(&optimised)
            );
            prop_assert_eq!(optimised.columns(), plan.columns());
        }
        Ok(())
    });
    outcome.unwrap();
    assert_eq!(fired.into_inner(), rules.borrow().iter().map(|rule| rule.name().to_owned()).collect());
    assert!(with_rows.into_inner() > config.cases / 2);
}

#[test]
fn the_rules_obey_the_laws() {
    assert_eq!(index_finds_every_rule(plans(), || rules().unwrap()), Ok(()));
    assert_eq!(normal_form_has_no_redex(plans(), 100, || rules().unwrap()), Ok(()));
}
