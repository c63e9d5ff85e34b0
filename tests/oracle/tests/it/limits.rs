//! Schemas that are built to exhaust the checker. Test threads have 2 MiB of stack, as a user's may.

use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, Reading};
use oracle_tests::hard;
use serde_json::json;

use crate::{Faults, lower};

#[test]
fn each_hard_pair_gets_its_verdicts() {
    let mut faults = Faults::default();
    for pair in hard::pairs() {
        let mut model = Model::default();
        let [old, new] = [&pair.old, &pair.new].map(|schema| lower(&mut model, schema));
        let mut checker = Checker::new(&model);
        for ([writer, reader], expected) in [[old, new], [new, old]].into_iter().zip(pair.compatible) {
            let verdict = checker.includes(writer, reader, Reading::Strict, &[]);
            let found = match &verdict {
                Verdict::Compatible => Some(true),
                Verdict::Breaking(_) => Some(false),
                Verdict::Undecided(_) => None,
            };
            faults.check(found == expected, || format!("{}: expected {expected:?}, found {verdict:?}", pair.name));
        }
    }
    faults.assert_none();
}

#[test]
fn a_chain_past_the_limit_of_the_stack_is_undecided() {
    let mut model = Model::default();
    let chain = |limit: u32| hard::chain(6000, json!({"maximum": limit}), |next| json!({"items": next}));
    let [old, new] = [1, 2].map(|limit| lower(&mut model, &chain(limit)));
    let verdict = Checker::new(&model).includes(old, new, Reading::Strict, &[]);
    assert!(matches!(&verdict, Verdict::Undecided(reason) if reason.contains("too deep")), "{verdict:?}");
}
