//! Whether a consumer's events are sent, and whether it can read them.

use serde_json::json;

use crate::support::{Files, files, place};

fn service(files: &Files, id: &str, text: &str) -> Files {
    files.clone().file(&format!("services/{id}.yaml"), text)
}

#[test]
fn a_consumer_needs_a_producer_of_one_of_its_majors() {
    let majors = files().settings("lints: {missing-deprecation: off}").order("1.0.0", "{}", "");
    let majors = majors.order("1.1.0", "{}", "").order("2.0.0", "{}", "");
    let consuming = |range: &str| service(&majors, "billing", &format!("consumes: {{order.placed: '{range}'}}"));
    let produced = |range| service(&consuming(range), "till", "produces: {order.placed: '=1.0.0'}");
    consuming("^2").assert_quiet();
    ["^1.1", "*"].into_iter().for_each(|range| produced(range).assert_quiet());
    let finding = produced("^2").only_finding();
    assert_eq!(finding.message, "billing consumes order.placed 2.x, which no service produces");
    assert_eq!(place(&finding), "services/billing.yaml:1:12");
    assert_eq!(finding.notes, ["till produces only 1.x"]);
}

#[test]
fn each_minor_that_a_strict_reader_refuses_names_it() {
    let versions = [("1.0.0", "a"), ("1.1.0", "a, b"), ("1.1.1", "a, b"), ("1.2.0", "a, b, c")];
    let minors = versions
        .iter()
        .fold(files(), |all, (version, values)| all.order(version, &format!("{{enum: [{values}]}}"), ""));
    let reading = |reads: &str, range: &str| {
        service(&minors, "legacy", &format!("reads: {reads}\nconsumes: {{order.placed: '{range}'}}"))
    };
    for range in ["^1.0", "=1.0.0"] {
        let messages: Vec<String> =
            reading("strict", range).check().findings.into_iter().map(|it| it.message).collect();
        assert_eq!(messages, ["1.1.0", "1.2.0"].map(|it| format!("legacy would refuse events of order.placed {it}")));
    }
    let finding = reading("strict", "^1.1").only_finding();
    assert_eq!((finding.counterexample, finding.services), (Some(json!("c")), vec!["legacy".to_owned()]));
    reading("strict", "^1.2").assert_quiet();
    reading("tolerant", "^1.0").assert_quiet();
}

#[test]
fn a_new_member_troubles_a_strict_reader_only_in_a_closed_object() {
    let found = |rest: &str, more: &str| {
        let object = |members| format!("{{type: object, properties: {{{members}}}{rest}}}");
        let minors = files().order("1.0.0", &object("a: {}"), "").order("1.1.0", &object("a: {}, b: {}"), more);
        service(&minors, "legacy", "reads: strict\nconsumes: [order.placed]").found()
    };
    let closed = ", additionalProperties: false";
    assert!(found("", "").is_empty());
    assert_eq!(found(closed, ""), ["warning strict-reader"]);
    assert_eq!(found(closed, "waivers: [{rule: strict-reader, reason: Never set.}]"), ["waived strict-reader"]);
}
