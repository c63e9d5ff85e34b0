//! Whatever the policy calls a patch or a minor keeps the promise, as far as values show.

use std::collections::BTreeMap;

use evolvent_schema::changes::{Bump, Differ, Side};
use evolvent_schema::inclusion::Verdict;
use evolvent_schema::{Model, Reading};
use serde_json::Value;

use crate::writer::{has_hidden_parts, keeps_to_the_rule};
use crate::{Faults, edited, judge, lower, seeds, start};

const VALUES: usize = 24;

#[test]
fn a_patch_or_a_minor_is_read_both_ways() {
    let (mut faults, mut counts) = (Faults::default(), BTreeMap::<Bump, u64>::new());
    for seed in seeds(300) {
        let (mut generator, old) = start(seed);
        let new = if seed % 5 < 3 { generator.relax(&old) } else { edited(&mut generator, &old) };
        let mut model = Model::default();
        let schemas = [&old, &new];
        let (ids, judges) = (schemas.map(|schema| lower(&mut model, schema)), schemas.map(judge));
        let [old_side, new_side] = ids.map(Side::of);
        let mut differ = Differ::new(&model);
        let diff = differ.diff(old_side, new_side);
        let bump = diff.required_bump();
        *counts.entry(bump).or_default() += 1;
        let fault = |what: &str, value: &Value| format!("{what}: seed {seed}: {value} from {old} to {new}");

        for change in &diff.changes {
            for (shown, writer) in [(&change.backward, 0), (&change.forward, 1)] {
                let is_false = |value: &&Value| {
                    !judges[writer].is_valid(value) || (!change.is_misread && judges[1 - writer].is_valid(value))
                };
                faults.0.extend(
                    shown.iter().find(is_false).map(|value| fault("a change has a false counterexample", value)),
                );
            }
        }
        if bump == Bump::Major {
            continue;
        }
        let proofs = [&diff.backward, &differ.checker().includes(ids[1], ids[0], Reading::Newer, &[])];
        faults.check(proofs == [&Verdict::Compatible; 2], || {
            fault("no major, and no proof", &format!("{proofs:?}").into())
        });
        for writer in [0, 1].into_iter().filter(|&writer| !has_hidden_parts(&model, ids[writer])) {
            let is_written =
                |value: &Value| judges[writer].is_valid(value) && keeps_to_the_rule(&model, vec![ids[writer]], value);
            let is_read = |value: &Value| match (writer, bump) {
                (1, Bump::Minor) => model.accepts(ids[0], value, Reading::Newer),
                _ => judges[1 - writer].is_valid(value),
            };
            let refused = (0..VALUES)
                .map(|_| generator.value(schemas[writer]))
                .find(|value| is_written(value) && !is_read(value));
            faults.0.extend(refused.map(|value| fault("no major, and yet refused", &value)));
        }
    }
    println!("{counts:?}");
    faults.assert_none();
    assert!(counts.values().sum::<u64>() < 100 || counts.len() == 3, "some bump never came up: {counts:?}");
}
