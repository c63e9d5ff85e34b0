//! `x-sensitive` in the reports of `validate`.

use serde_json::json;

use super::{Project, changed, event};

const PARCEL: &str = "\
id: parcel.sent
version: 1.0.0
wire: {oec: parcel.sent, mega: parcel.sent}
payload:
  type: object
  properties:
    code: {type: string, pattern: '^P', x-sensitive: true}
    grams: {type: integer, maximum: 9}
    seals: {type: object, x-sensitive: true, additionalProperties: {type: integer, format: int32}}
";

fn project() -> Project {
    let project = Project::empty();
    project.write("contracts/evolvent.yaml", "format: 1");
    project.write("contracts/events/parcel.sent/1.0.0.yaml", PARCEL);
    project
}

#[test]
fn no_format_quotes_a_sensitive_value() {
    let project = project();
    let payloads = [
        r#"{"code": "4711", "grams": 10}"#,
        r#"{"seals": {"4711": 4711000000000}}"#,
        r#"{"seals": {"4711": 1, "4711": 2}}"#,
        r#"[[{"code": "P4711"}]]"#,
        r#""{\"code\": \"P4711\"}""#,
    ];
    for format in ["text", "json", "github"] {
        for payload in payloads {
            let enveloped = changed(event(1), "data", "DATA").to_string().replace("\"DATA\"", payload);
            let runs = [
                project.run(&format!("validate --format {format} --event parcel.sent -"), payload),
                project.run(&format!("validate --format {format} -"), enveloped),
            ];
            for run in runs {
                let report = run.stdout + &run.stderr;
                assert!(run.code == 1 && report.contains("<redacted>") && !report.contains("4711"), "{report}");
            }
        }
    }
}

#[test]
fn a_finding_keeps_its_position_and_other_values() {
    let run = project().run("validate --format json --event parcel.sent -", r#"{"grams": 10, "seals": {"a": "b"}}"#);
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let findings = report["findings"].as_array().unwrap().iter();
    let shown: Vec<_> = findings.map(|it| json!([it["column"], it["pointer"], it["message"]])).collect();
    let expected = [
        json!([11, "/grams", "expected at most 9, found 10"]),
        json!([30, "/seals/<redacted>", "expected integer, found <redacted>"]),
    ];
    assert_eq!(shown, expected);
}

#[test]
fn the_mark_can_be_added_to_a_published_version() {
    let project = project();
    project.write("contracts/events/parcel.sent/1.0.0.yaml", PARCEL.replace(" x-sensitive: true,", ""));
    assert_eq!(project.run("lock", "").code, 0);
    project.write("contracts/events/parcel.sent/1.0.0.yaml", PARCEL);
    assert_eq!(project.run("check", "").code, 0);
    project.write("contracts/events/parcel.sent/1.0.0.yaml", PARCEL.replace("true", "yes"));
    let run = project.run("check", "");
    assert!((run.stdout + &run.stderr).contains("`true` or `false`"));
}

#[test]
fn an_envelope_that_cannot_carry_a_payload_does_not_quote_it() {
    let cases = [
        ("oec", r#""{\"code\": \"P4711\"}""#, "requires a JSON object as data, but it is a string"),
        ("mega", "4711", "requires a JSON object as data, but it is a number"),
        ("mega --mode base64-bson", r#"{"seals": {"a": 47110000000000000000}}"#, "needs more than 64 bits"),
    ];
    for (target, payload, expected) in cases {
        let enveloped = changed(event(1), "data", "DATA").to_string().replace("\"DATA\"", payload);
        let run = project().run(&format!("convert --to {target} -"), enveloped);
        assert!(run.stderr.contains(expected) && !run.stderr.contains("4711"), "{}", run.stderr);
    }
}

#[test]
fn a_payload_that_is_encoded_twice_is_not_quoted() {
    let project = project();
    let converted = project.run("convert --to oec -", changed(event(1), "data", json!({"code": "P1"})).to_string());
    let twice = converted.stdout.replace(r#"{"code":"P1"}"#, r#""{\"code\": \"P4711\"}""#);
    let run = project.run("validate -", twice);
    let report = run.stdout + &run.stderr;
    assert!(report.contains("expected an object, found a string") && !report.contains("4711"), "{report}");
}
