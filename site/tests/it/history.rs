//! The history page says what the checker says.

use serde_json::{Value, json};

use crate::support::{Built, File, assert_has, contract, registry, shop};

const PAGE: &str = "events/a.made/history.html";

fn version(version: &str, states: &[&str], required: &[&str], waivers: Value) -> File {
    let properties = json!({"state": {"enum": states}, "note": {"type": "string"}});
    let payload = json!({"type": "object", "required": required, "properties": properties});
    contract("a.made", version, json!({"payload": payload, "waivers": waivers}))
}

#[test]
fn a_major_shows_its_verdicts_and_its_counterexample() {
    let step = Built::of(&shop()).at("events/order.placed/history.html", "v2.0.0");
    assert_has(&step, "A major step from 1.1.0");
    assert_has(&step, "Backward breaking Some 1.1.0 events are not valid under 2.0.0.");
    assert_has(&step, "Forward compatible Every 2.0.0 event is valid under 1.1.0.");
    assert_has(&step, "required-added at lines A 1.1.0 event that 2.0.0 refuses { \"order_id\":");
}

#[test]
fn waivers_advice_and_the_matrix_follow_the_direction_that_breaks() {
    let waiver = json!([{"rule": "required-added", "path": "/note", "reason": "Every producer sends it."}]);
    let registry = registry([
        version("1.0.0", &["a"], &[], json!([])),
        version("1.1.0", &["a", "b"], &[], json!([])),
        version("1.2.0", &["a", "b"], &["note"], waiver),
    ]);
    assert!(!registry.check().has_errors(), "{}", registry.check());
    let site = Built::of(&registry);
    assert_has(&site.at(PAGE, "v1.1.0"), "A consumer that validates strictly must upgrade first.");
    let waived = site.at(PAGE, "v1.2.0");
    assert_has(&waived, "A minor step from 1.1.0, whose changes need a major");
    assert_has(&waived, "Upgrade the producers first");
    assert_eq!(waived.matches("Waived Every producer sends it.").count(), 1);
    assert_has(&site.at(PAGE, "matrix"), "1.0.0 Yes Tolerantly Tolerantly 1.1.0 Yes Yes Yes 1.2.0 No No Yes");
}

#[test]
fn the_matrix_keeps_to_the_newest_versions() {
    let site = Built::of(&registry((0..14).map(|patch| version(&format!("1.0.{patch}"), &["a"], &[], json!([])))));
    assert_eq!(site.file(PAGE).matches("<td><span class=\"cell").count(), 12 * 12);
    assert_has(&site.text(PAGE), "The matrix leaves out the 2 oldest.");
    assert_has(&site.at(PAGE, "v1.0.1"), "Safe to upgrade in any order.");
}

#[test]
fn a_change_that_only_breaks_programs_is_not_called_safe_under_a_lax_policy() {
    let with = |version, properties: Value| {
        contract("a.made", version, json!({"policy": "none", "payload": {"type": "object", "properties": properties}}))
    };
    let site = Built::of(&registry([with("1.0.0", json!({"a": {}, "b": {}})), with("1.1.0", json!({"a": {}}))]));
    assert_has(&site.at(PAGE, "v1.1.0"), "a major change can still break a program");
}
