//! Agreement with SWI-Prolog, on the goals in the folder that `POLYTYPIC_GOALS` names.

use serde_json::Value;

use super::run;

#[test]
#[ignore = "needs POLYTYPIC_GOALS, a folder with goals.jsonl; see docs/prolog.md"]
fn all_goals_agree_with_swi_prolog() {
    let folder = std::path::PathBuf::from(std::env::var("POLYTYPIC_GOALS").expect("set POLYTYPIC_GOALS"));
    let cases = std::fs::read_to_string(folder.join("goals.jsonl")).unwrap();
    assert!(!cases.is_empty());
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (goal, is_solvable) = (case["goal"].as_str().unwrap(), case["solvable"].as_bool().unwrap());
        let (answer, status) = run(&[goal], "");
        assert_eq!(status, u8::from(!is_solvable), "{goal}\n{answer}");
        if is_solvable {
            assert_eq!(run(&[goal, "-"], &answer).1, 0, "{goal}\n{answer}");
        }
    }
}
