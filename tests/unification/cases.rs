//! Agreement with SWI-Prolog, on the cases in the folder that `POLYTYPIC_CASES` names.

use polytypic::{Table, anti_unify, subsumes, unify_all, unify_all_rational, unify_borrowed};
use serde_json::Value;

use crate::prolog::{P, canonical};

fn term(json: &Value) -> P {
    match json.as_array() {
        Some(parts) => P::F(parts[0].as_str().unwrap().to_owned(), parts[1..].iter().map(term).collect()),
        None => P::V(json.as_u64().unwrap() as u32),
    }
}

fn check(case: &Value) {
    let side = |side: usize| {
        case["pairs"].as_array().unwrap().iter().map(|pair| term(&pair[side])).collect::<Vec<_>>()
    };
    let (lefts, rights) = (side(0), side(1));
    let equations = || lefts.iter().zip(&rights);
    let [left, right] = [&lefts, &rights].map(|terms| P::F("pairs".into(), terms.clone()));
    let mgu = (!case["mgu"].is_null()).then(|| term(&case["mgu"]));
    let count = case["mgu"].as_array().map_or(0, |parts| parts.len() as u32 - 1);
    let variables = P::F("vars".into(), (0..count).map(P::V).collect());

    let solution = unify_all(equations());
    assert_eq!(case["finite"], solution.is_ok(), "{case}");
    assert_eq!(
        unify_borrowed(&left, &right).map(|solution| canonical(solution.apply(&variables))),
        mgu,
        "{case}"
    );
    assert_eq!(solution.as_ref().ok().map(|solution| canonical(solution.apply(&variables))), mgu, "{case}");
    let rational = unify_all_rational(equations());
    assert_eq!(case["rational"], rational.is_ok(), "{case}");
    assert_eq!(case["finite"], rational.is_ok_and(|solution| solution.is_finite()), "{case}");

    for (mode, mut table) in [("finite", Table::<P>::new()), ("rational", Table::rational())] {
        let handles: Vec<_> =
            equations().map(|(left, right)| (table.import(left), table.import(right))).collect();
        if mode == "finite" {
            assert_eq!(table.clone().unify_all(handles.clone()).err(), solution.clone().err(), "{case}");
        }
        assert_eq!(
            case[mode],
            handles.iter().all(|&(left, right)| table.unify(left, right).is_ok()),
            "{case}"
        );
        if let Some(mgu) = &mgu {
            let variables = table.import(&variables);
            assert_eq!(&canonical(table.resolve(variables).unwrap()), mgu, "{case}");
        }
    }

    assert_eq!(case["subsumes"], subsumes(&left, &right), "{case}");
    let mut names = 1_000_000..;
    assert_eq!(canonical(anti_unify(&left, &right, || names.next().unwrap())), term(&case["lgg"]), "{case}");
}

#[test]
#[ignore = "needs POLYTYPIC_CASES, a folder of cases; see docs/unification.md"]
fn all_cases_agree_with_swi_prolog() {
    let folder = std::path::PathBuf::from(std::env::var("POLYTYPIC_CASES").expect("set POLYTYPIC_CASES"));
    let mut checked = 0;
    for file in ["iso.jsonl", "heads.jsonl", "random.jsonl"] {
        for line in std::fs::read_to_string(folder.join(file)).unwrap().lines() {
            check(&serde_json::from_str(line).unwrap());
            checked += 1;
        }
    }
    assert_eq!(checked, 3564);
}
