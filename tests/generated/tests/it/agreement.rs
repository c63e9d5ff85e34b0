//! Generated code against `validate`, on the text of seeded valid events and of damaged ones.

use evolvent::envelope::tooling::{Plan, parse_exact, proves};
use evolvent::{Error, Reading};
use evolvent_schema::inclusion::Checker;
use evolvent_schema::shape::Branches;
use evolvent_schema::{EventValidator, Form, Instance, Model, NodeId, equal};
use fastrand::Rng;
use generated_tests::{CASES, Case, RANDOM_CASES, RANDOM_CASES_2};
use serde_json::{Value, json};

use crate::damage::{NUMBERS, damage, text};

/// Whether an event came back as it was, but for the case of a UUID and the rounding of a float.
fn is_kept(read: Instance<'_>, written: Instance<'_>) -> bool {
    match (read.form(), written.form()) {
        (Form::String(read), Form::String(written)) => read.eq_ignore_ascii_case(written),
        (Form::Number, Form::Number) => read.number().map(|it| it.to_f64()) == written.number().map(|it| it.to_f64()),
        (Form::Array(count), Form::Array(other)) => {
            count == other && read.items().zip(written.items()).all(|(read, written)| is_kept(read, written))
        }
        (Form::Object(count), Form::Object(other)) => {
            count == other && read.members().all(|(name, read)| written.get(name).is_some_and(|it| is_kept(read, it)))
        }
        _ => equal(read, written),
    }
}

/// Whether a program's error is the fault that `validate` names by this pointer and rule.
///
/// Both must be equal, but for the keywords that offer a choice: see "Errors in `validate`" in docs/generated-code.md.
fn is_same_fault(error: &Error, pointer: &str, rule: &str) -> bool {
    let is_within = |inner: &str, outer: &str| format!("{inner}/").starts_with(&format!("{outer}/"));
    match (error.rule(), rule) {
        (_, "anyOf" | "oneOf") if is_within(error.pointer(), pointer) => true,
        ("anyOf" | "false", _) => is_within(pointer, error.pointer()),
        ("type" | "enum" | "oneOf", "enum" | "const") => error.pointer() == pointer,
        _ => (error.pointer(), error.rule()) == (pointer, rule),
    }
}

struct Judge<'m> {
    case: &'m Case,
    model: &'m Model,
    root: NodeId,
    validator: EventValidator<'m>,
    plan: Plan,
}

impl Judge<'_> {
    /// The pointer and the rule of each error that `validate` would give for this reading.
    fn faults(&mut self, json: &[u8], reading: Reading) -> Vec<(String, String)> {
        match parse_exact(json) {
            Ok(event) => {
                let faults = self.validator.faults(self.root, event.root(), reading).into_iter();
                faults.map(|fault| (fault.pointer, fault.rule.to_owned())).collect()
            }
            Err(error) => vec![(error.pointer().to_owned(), error.rule().to_owned())],
        }
    }

    /// What is wrong with the generated code's treatment of one event, if anything.
    fn disagreement(&mut self, json: &str, reading: Reading) -> Option<String> {
        let faults = self.faults(json.as_bytes(), reading);
        let is_valid = self.faults(json.as_bytes(), Reading::Strict).is_empty();
        if !is_valid && proves(&self.plan, json) {
            return Some("was proved valid by the fast path".into());
        }
        match (self.case.read_and_write)(json.as_bytes(), reading) {
            Err(error) => {
                let is_listed = faults.iter().any(|(pointer, rule)| is_same_fault(&error, pointer, rule));
                (!is_listed).then(|| format!("was refused: {error}; expected {faults:?}"))
            }
            Ok(_) if !faults.is_empty() => Some(format!("was read; expected {faults:?}")),
            Ok(Err(error)) => {
                // The program holds the nearest floats, so those are what it validates when it writes.
                let held = serde_json::from_str::<Value>(json);
                let is_held_valid = held.is_ok_and(|held| self.model.accepts(self.root, &held, Reading::Strict));
                (is_valid && is_held_valid).then(|| format!("was not written: {error}"))
            }
            Ok(Ok(written)) => {
                let [read, back] = [json.as_bytes(), &written].map(|json| parse_exact(json).unwrap());
                let is_right = self.faults(&written, Reading::Strict).is_empty()
                    && (!is_valid || is_kept(read.root(), back.root()));
                (!is_right).then(|| format!("came back as {}", back.root()))
            }
        }
    }
}

fn with_judge<R>(case: &Case, work: impl FnOnce(Judge<'_>) -> R) -> R {
    let mut model = Model::default();
    if RANDOM_CASES_2.iter().any(|other| other.schema == case.schema) {
        model.branches = Branches::Kept;
    }
    let root = model.add_located(parse_exact(case.schema.as_bytes()).unwrap().root().to_located()).unwrap();
    work(Judge { case, model: &model, root, validator: EventValidator::new(&model), plan: Plan::new(&model, root) })
}

const READINGS: [Reading; 3] = [Reading::Strict, Reading::Tolerant, Reading::Newer];

fn agree(cases: &[Case], values_each: u64) {
    let (mut wrong, mut tally) = (Vec::new(), [0; 2]);
    for case in cases {
        wrong.extend(with_judge(case, |mut judge| {
            let (mut checker, mut random) = (Checker::new(judge.model), Rng::with_seed(7));
            let mut seeds: Vec<Value> =
                (0..6).filter_map(|seed| checker.sample(judge.root, seed)).chain([json!({}), json!([])]).collect();
            (0..values_each).find_map(|_| {
                let mut value = random.choice(&seeds).unwrap().clone();
                (0..random.u8(..3)).for_each(|_| damage(&mut value, &mut random));
                let json = text(&value);
                let is_valid = judge.faults(json.as_bytes(), Reading::Strict).is_empty();
                tally[usize::from(is_valid)] += 1;
                seeds.extend(is_valid.then_some(value));
                READINGS.into_iter().find_map(|reading| {
                    let what = judge.disagreement(&json, reading)?;
                    Some(format!("{}: {reading:?} {json} {what}\n  {}", case.id, case.schema))
                })
            })
        }));
    }
    assert!(wrong.is_empty(), "{} of {} disagree:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    assert!(
        tally.iter().all(|&count| count * 5 > values_each * cases.len() as u64),
        "too few of one verdict: {tally:?}"
    );
}

#[test]
fn on_the_contracts() {
    agree(CASES, 600);
}

#[test]
fn on_seeded_schemas() {
    agree(RANDOM_CASES, 200);
}

#[test]
fn on_seeded_schemas_in_edition_2() {
    agree(RANDOM_CASES_2, 400);
}

fn meter() -> &'static Case {
    CASES.iter().find(|case| case.id == "meter.counted").unwrap()
}

#[test]
fn on_every_awkward_number_in_every_type() {
    with_judge(meter(), |mut judge| {
        for member in ["small", "unsigned", "count", "wide", "widest", "share", "price", "code", "other", "ids", "x"] {
            for number in NUMBERS.split_whitespace().chain(["-1"]) {
                let value = if member == "ids" { format!("[18446744073709551617,{number}]") } else { number.into() };
                let json = format!(r#"{{"{member}":{value}}}"#);
                READINGS.into_iter().for_each(|reading| assert_eq!(judge.disagreement(&json, reading), None, "{json}"));
            }
        }
    });
}

#[test]
fn on_the_depth_of_nesting() {
    with_judge(meter(), |mut judge| {
        for (depth, is_valid) in [(127, true), (128, true), (129, false)] {
            let json = format!(r#"{{"x":{}{}}}"#, "[".repeat(depth - 1), "]".repeat(depth - 1));
            assert_eq!(proves(&judge.plan, &json), is_valid);
            assert_eq!(judge.disagreement(&json, Reading::Strict), None);
        }
    });
}

#[test]
fn long_numbers_are_exact() {
    let round_trip = |json: &str| match (meter().read_and_write)(json.as_bytes(), Reading::Strict) {
        Ok(written) => String::from_utf8(written.unwrap()).unwrap(),
        Err(error) => error.rule().to_owned(),
    };
    for json in [
        r#"{"code":18446744073709551617}"#,
        r#"{"code":18446744073709551618}"#,
        r#"{"other":18446744073709551618}"#,
        r#"{"widest":340282366920938463463374607431768211455}"#,
        r#"{"ids":[18446744073709551617,18446744073709551618]}"#,
    ] {
        assert_eq!(round_trip(json), json);
    }
    for (json, rule) in [
        (r#"{"code":18446744073709551616}"#, "enum"),
        (r#"{"other":18446744073709551617}"#, "not"),
        (r#"{"wide":100000000000000000001}"#, "maximum"),
        (r#"{"widest":340282366920938463463374607431768211453}"#, "minimum"),
        (r#"{"share":0.10000000000000000001}"#, "maximum"),
        (r#"{"ids":[18446744073709551617,18446744073709551617.0]}"#, "uniqueItems"),
        (r#"{"small":3e9}"#, "range"),
    ] {
        assert_eq!(round_trip(json), rule, "{json}");
    }
    let empty = generated_tests::events::meter_counted::v1::MeterCounted::new();
    assert_eq!(empty.wide_or_default(), 18446744073709551617);
}
