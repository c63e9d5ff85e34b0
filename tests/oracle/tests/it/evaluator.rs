//! The model's evaluator and its bundles.

use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, Reading};

use crate::{Faults, judge, lower, seeds, start};

const VALUES: usize = 24;

#[test]
fn the_evaluator_agrees_with_the_judge_and_bundles_keep_their_meaning() {
    let (mut faults, mut valid, mut total) = (Faults::default(), 0, 0);
    for seed in seeds(600) {
        let (mut generator, schema) = start(seed);
        let mut model = Model::default();
        let id = lower(&mut model, &schema);
        let bundles =
            [model.bundle(id), model.bundle_bare(id).parse().unwrap()].map(|bundle| lower(&mut model, &bundle));
        let mut checker = Checker::new(&model);
        for [narrow, wide] in bundles.into_iter().flat_map(|bundle| [[id, bundle], [bundle, id]]) {
            let verdict = checker.subset(&[narrow], &[wide]);
            faults.check(!matches!(verdict, Verdict::Breaking(_)), || {
                format!("seed {seed}: bundling changes {schema}: {verdict:?}")
            });
        }
        let judge = judge(&schema);
        for _ in 0..VALUES {
            let value = generator.value(&schema);
            let verdicts =
                |id| [Reading::Strict, Reading::Tolerant, Reading::Newer].map(|way| model.accepts(id, &value, way));
            let own = verdicts(id);
            let fault = |what: &str| format!("seed {seed}: {what} on {value} under {schema}: {own:?}");
            faults.check(own[0] == judge.is_valid(&value), || fault("the judge differs"));
            faults.check(own[0] == model.faults(id, &value, Reading::Strict).is_empty(), || fault("the faults differ"));
            faults.check(own.is_sorted(), || fault("a wider reading takes less"));
            // The bundle with prose is for other validators, which have only the strict reading.
            let [portable, bare] = bundles.map(verdicts);
            faults.check(portable[0] == own[0] && bare == own, || fault("a bundle differs"));
            valid += usize::from(own[0]);
            total += 1;
        }
    }
    println!("{total} values, {valid} of them valid");
    faults.assert_none();
    assert!(total < 1000 || (total / 4..total * 3 / 4).contains(&valid), "the values test only one side");
}
