//! The versions of shared types.

use crate::support::{Files, files, place};

fn types(paths: &[&str]) -> Files {
    paths.iter().fold(files(), |files, path| files.file(&format!("types/{path}"), "{\"type\": \"string\"}"))
}

fn versions(files: &Files, name: &str) -> Vec<String> {
    files.load().type_versions(name).iter().map(|shared| shared.version.to_string()).collect()
}

#[test]
fn versions_come_from_the_file_names_oldest_first() {
    let files = types(&["a/code@1.10.0.yaml", "a/code@1.2.0.json", "a/code.yaml", "a/code-2.yaml", "user@host.yaml"]);
    files.assert_quiet();
    assert_eq!(versions(&files, "a/code"), ["1.0.0", "1.2.0", "1.10.0"]);
    assert_eq!(versions(&files, "a/code-2"), ["1.0.0"]);
    assert_eq!(versions(&files, "user@host"), ["1.0.0"]);
}

#[test]
fn an_ill_formed_or_repeated_version_is_refused() {
    let ill_formed = ["code@1.1.yaml", "code@v2.yaml", "code@1.1.0-rc.yaml", "code@next.yaml", "code@.yaml"];
    let cases = ill_formed.map(|path| (path, "invalid-version"));
    for (path, rule) in cases.into_iter().chain([("code@1.0.0.yaml", "duplicate-version")]) {
        let finding = types(&["code.yaml", path]).only_finding();
        assert_eq!((finding.rule, place(&finding)), (rule, format!("types/{path}:1:1")));
    }
    types(&["code.yaml", "code.json"]).assert_quiet();
}

#[test]
fn a_name_that_the_first_release_published_with_an_at_sign_stays_whole() {
    let lock = "format: 1\ntypes: {types/code@2.0.0.yaml: a, types/icon@2x.yaml: b}";
    let released = types(&["code.yaml", "code@2.0.0.yaml", "icon@2x.yaml"]).file("evolvent.lock", lock);
    for files in [released.clone(), released.clone().locked(), released.locked().locked()] {
        files.assert_quiet();
        assert_eq!(versions(&files, "code"), ["1.0.0"]);
        assert_eq!(versions(&files, "code@2.0.0"), ["1.0.0"]);
    }
}

const MONEY: &str = "{type: object, required: [cents], properties: {cents: {type: integer}, currency: {enum: [EUR]}}}";
const PRICED: &str = "{type: object, properties: {price: {$ref: ../../types/money.yaml}}}";

fn priced() -> Files {
    files().file("types/money.yaml", MONEY).order("1.0.0", PRICED, "")
}

fn on(version: &str) -> String {
    PRICED.replace("money", &format!("money@{version}"))
}

#[test]
fn a_breaking_step_is_refused_with_a_counterexample_and_the_events_that_it_reaches() {
    let stricter = MONEY.replace("[cents]", "[cents, currency]");
    let report = priced().file("types/money@1.1.0.yaml", &stricter).check();
    let finding = report.findings.iter().find(|finding| finding.rule == "required-added").expect("a finding");
    assert_eq!(finding.message, "the type money 1.1.0 is a minor version, but this change needs a major one");
    assert!(report.has_errors() && finding.counterexample.is_some(), "{report}");
    assert_eq!(finding.notes.last().unwrap(), "types/money.yaml reaches: order.placed 1.0.0");
    assert!(finding.help.as_ref().unwrap().ends_with("make this money@2.0.0"), "{report}");
    priced().file("types/money@2.0.0.yaml", &stricter).assert_quiet();
    assert!(!priced().file("types/money@1.1.0.yaml", &stricter).settings("policy: none").check().has_errors());
}

#[test]
fn a_patch_may_not_add_and_definitions_are_compared_too() {
    assert!(priced().file("types/money@1.0.1.yaml", &MONEY.replace("EUR", "EUR, CHF")).check().has_errors());
    priced().file("types/money@1.0.1.yaml", MONEY).assert_quiet();
    let sizes = |values: &str| format!("$defs: {{size: {{enum: [{values}]}}}}");
    let first = files().file("types/common.yaml", &sizes("a, b"));
    first.clone().file("types/common@1.1.0.yaml", &sizes("a, b, c")).assert_quiet();
    assert!(first.file("types/common@1.1.0.yaml", &sizes("a")).check().has_errors());
}

#[test]
fn a_new_minor_leaves_the_lock_valid_and_warns_until_the_event_follows() {
    let published = priced().locked();
    let wider = MONEY.replace("[EUR]}", "[EUR, CHF]}, note: {enum: [a]}");
    let behind = published.clone().file("types/money@1.1.0.yaml", &wider);
    assert_eq!(behind.found(), ["warning older-type"]);
    let (before, after) = (&published.0["evolvent.lock"], &behind.clone().locked().0["evolvent.lock"]);
    assert!(before.lines().all(|line| after.lines().any(|kept| kept == line)), "{before}\n{after}");

    let moved = behind.order("1.1.0", &on("1.1.0"), "");
    moved.assert_quiet();
    let third = moved.locked().file("types/money@1.2.0.yaml", &wider.replace("CHF", "CHF, GBP"));
    third.order("1.2.0", &on("1.2.0"), "").locked().assert_quiet();
}

#[test]
fn a_name_that_an_event_gives_to_a_type_survives_its_minors() {
    let named = |payload: &str| payload.replace(".yaml}", ".yaml, x-rust-name: Price}");
    let published = priced().order("1.0.0", &named(PRICED), "").locked();
    let behind = published.file("types/money@1.1.0.yaml", &MONEY.replace("EUR", "EUR, CHF"));
    assert_eq!(behind.found(), ["warning older-type"]);
    let registry = behind.load();
    let generated = registry.generated_interface(registry.lookup("order.placed").unwrap(), &Default::default());
    assert_eq!((generated.defs[1].rust.name(), generated.defs[2].slots.len()), ("Price", 2));
    behind.order("1.1.0", &named(&on("1.1.0")), "").assert_quiet();
}

#[test]
fn another_rust_name_for_the_type_itself_needs_a_major() {
    let named = |name: &str| MONEY.replacen('{', &format!("{{x-rust-name: {name}, "), 1);
    let first = files().file("types/money.yaml", MONEY);
    first.clone().file("types/money@1.0.1.yaml", &named("Money")).assert_quiet();
    assert_eq!(first.file("types/money@1.1.0.yaml", &named("Cash")).found(), ["error rust-name-changed"]);
}
