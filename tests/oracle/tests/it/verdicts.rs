//! The checker's verdicts on random schemas and random edits of them.

use std::collections::BTreeMap;

use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, NodeId, Reading};
use jsonschema::Validator;
use oracle_tests::Generator;
use serde_json::Value;

use crate::writer::{has_hidden_parts, is_exact, keeps_to_the_rule};
use crate::{Faults, edited, judge, lower, seeds, start};

/// Values drawn for each schema of a pair. Each is held against both.
const VALUES: usize = 24;
const BATCH: usize = 200;

struct Side {
    schema: Value,
    id: NodeId,
    judge: Validator,
}

#[derive(Default)]
struct Run {
    faults: Faults,
    counts: BTreeMap<String, u64>,
}

impl Run {
    fn count(&mut self, what: &str, more: usize) {
        *self.counts.entry(what.to_owned()).or_default() += more as u64;
    }

    /// The pairs share one checker, as those of a registry do.
    fn batch(&mut self, seeds: &[u64]) {
        let mut model = Model::default();
        let pair = |&seed: &u64| {
            let (mut generator, old) = start(seed);
            let new = edited(&mut generator, &old);
            let sides = [old, new].map(|schema| Side { id: lower(&mut model, &schema), judge: judge(&schema), schema });
            (seed, generator, sides)
        };
        let pairs: Vec<_> = seeds.iter().map(pair).collect();
        let mut checker = Checker::new(&model);
        for (seed, generator, sides) in pairs {
            self.pair(seed, generator, &model, &mut checker, sides);
        }
    }

    fn pair(
        &mut self,
        seed: u64,
        mut generator: Generator,
        model: &Model,
        checker: &mut Checker,
        [old, new]: [Side; 2],
    ) {
        let mut values: Vec<Value> =
            (0..2 * VALUES).map(|index| generator.value(&[&old, &new][index % 2].schema)).collect();
        let sample = checker.sample(old.id, seed);
        let is_satisfied = values.iter().any(|value| old.judge.is_valid(value));
        let fault = |what: &str| format!("seed {seed}: {what}: {sample:?} for {}", old.schema);
        self.faults
            .check(sample.as_ref().is_none_or(|sample| old.judge.is_valid(sample)), || fault("an invalid sample"));
        self.faults
            .check(!is_satisfied || checker.is_satisfiable(old.id) != Some(false), || fault("called unsatisfiable"));
        self.count("schemas with a valid value and no sample", usize::from(is_satisfied && sample.is_none()));
        values.extend(sample);
        for (writer, reader) in [(&old, &new), (&new, &old)] {
            self.direction(seed, model, checker, [writer, reader], &values);
        }
    }

    fn direction(
        &mut self,
        seed: u64,
        model: &Model,
        checker: &mut Checker,
        [writer, reader]: [&Side; 2],
        values: &[Value],
    ) {
        let fault = |what: &str, value: &Value| {
            format!("seed {seed}: {what}: {value} from {} to {}", writer.schema, reader.schema)
        };
        let valid: Vec<&Value> = values.iter().filter(|value| writer.judge.is_valid(value)).collect();
        let is_written = |value: &&Value| keeps_to_the_rule(model, vec![writer.id], value);
        let is_walkable = !has_hidden_parts(model, writer.id);
        let written: Vec<&Value> = valid.iter().copied().filter(|value| is_walkable && is_written(value)).collect();
        let examples: Vec<Value> = valid.iter().copied().take((seed % 2) as usize).cloned().collect();
        // The judge knows only the strict reading. For the others the evaluator is the reference.
        let wide = if seed % 5 < 2 { Reading::Tolerant } else { Reading::Newer };
        let questions = [
            ("strict", Reading::Strict, &written, checker.includes(writer.id, reader.id, Reading::Strict, &examples)),
            ("tolerant", wide, &written, checker.includes(writer.id, reader.id, wide, &[])),
            ("subset", Reading::Strict, &valid, checker.subset(&[writer.id], &[reader.id])),
        ];
        for (question, reading, values, verdict) in questions {
            let is_read = |value: &Value| match reading {
                Reading::Strict => reader.judge.is_valid(value),
                _ => model.accepts(reader.id, value, reading),
            };
            match verdict {
                Verdict::Compatible => {
                    self.count(&format!("{question}: compatible"), 1);
                    self.count(&format!("{question}: values held against those"), values.len());
                    let refused = values.iter().find(|value| !is_read(value));
                    self.faults
                        .0
                        .extend(refused.map(|value| fault(&format!("{question}: compatible, despite"), value)));
                }
                Verdict::Breaking(value) => {
                    self.count(&format!("{question}: breaking"), 1);
                    let is_true = writer.judge.is_valid(&value) && !is_read(&value);
                    self.faults.check(is_true, || fault(&format!("{question}: a false counterexample"), &value));
                    let may_be_written = question == "subset" || !is_exact(model, writer.id) || is_written(&&value);
                    self.faults.check(may_be_written, || fault(&format!("{question}: no writer writes"), &value));
                }
                Verdict::Undecided(reason) => {
                    self.count(&format!("{question}: undecided"), 1);
                    println!("{}", fault(&format!("{question}: undecided"), &reason.into()));
                }
            }
        }
    }
}

#[test]
fn no_value_contradicts_a_compatible_and_no_counterexample_is_false() {
    let mut run = Run::default();
    let seeds = Vec::from_iter(seeds(400));
    seeds.chunks(BATCH).for_each(|seeds| run.batch(seeds));
    let pairs = seeds.len() as u64;
    println!("{pairs} pairs");
    run.counts.iter().for_each(|(what, count)| println!("{count:>10} {what}"));
    run.faults.assert_none();
    let count = |what: &str| run.counts.get(what).copied().unwrap_or(0);
    if pairs >= 100 {
        assert!(count("strict: undecided") <= pairs / 100, "too many directions are undecided");
        assert!(
            count("strict: compatible").min(count("strict: breaking")) > pairs / 4,
            "the edits test only one verdict"
        );
    }
}

#[test]
fn no_verdict_depends_on_earlier_questions() {
    let mut model = Model::default();
    let pair = |seed| {
        let (mut generator, old) = start(seed);
        [lower(&mut model, &edited(&mut generator, &old)), lower(&mut model, &old)]
    };
    let pairs: Vec<[NodeId; 2]> = seeds(150).take(20_000).map(pair).collect();
    let mut shared = Checker::new(&model);
    for (seed, &[writer, reader]) in pairs.iter().enumerate().rev() {
        let ask =
            |checker: &mut Checker| (checker.includes(writer, reader, Reading::Strict, &[]), checker.sample(writer, 1));
        assert_eq!(ask(&mut shared), ask(&mut Checker::new(&model)), "pair {seed}");
    }
}
