//! Nothing switches the check off unseen.

use evolvent_registry::{Comparison, Registry};

use crate::support::{Files, OPTIONAL, REQUIRED, files};

const KEYS: &str = "{type: object, properties: {a: {type: string}, b: {type: string}, c: {type: string}}}";

fn waivers(rules: &[&str]) -> String {
    let waivers: Vec<String> = rules.iter().map(|rule| format!("{{rule: {rule}, reason: Harmless.}}")).collect();
    format!("waivers: [{}]", waivers.join(", "))
}

fn between(minimum: u32, maximum: u32) -> String {
    format!("{{type: number, minimum: {minimum}, maximum: {maximum}}}")
}

/// Each error as `version rule`.
fn errors(files: &Files) -> Vec<String> {
    let errors = files.check().findings.into_iter().filter(|finding| finding.level.name() == "error");
    errors.map(|finding| format!("{} {}", finding.contract.unwrap().1, finding.rule)).collect()
}

#[test]
fn a_drafts_policy_binds_only_drafts() {
    let first = files().order("1.0.0", OPTIONAL, "").order("1.1.0", OPTIONAL, "status: draft\npolicy: none");
    assert_eq!(errors(&first.clone().order("1.2.0", REQUIRED, "")), ["1.2.0 required-added"]);
    assert_eq!(first.order("1.2.0", REQUIRED, "status: draft").found(), ["waived policy-loosened"]);
}

#[test]
fn a_drafts_transitivity_binds_no_stable_version() {
    let history = (files().settings("policy: full").order("1.0.0", OPTIONAL, ""))
        .order("1.1.0", "{type: object, properties: {}}", "")
        .order("1.2.0", "{type: object, properties: {}}", "status: draft\ntransitive: false")
        .order("1.3.0", &OPTIONAL.replace("integer", "string"), "");
    assert_eq!(errors(&history), ["1.3.0 type-changed"]);
}

#[test]
fn a_drafts_waiver_binds_no_stable_version() {
    let draft = |rule| format!("status: draft\n{}", waivers(&[rule]));
    let first = files().order("1.0.0", &between(0, 100), "");
    let tightened = first.clone().order("1.1.0", &between(0, 90), &draft("bound-tightened"));
    assert_eq!(errors(&tightened.order("1.2.0", &between(0, 90), "")), ["1.2.0 bound-tightened"]);
    let meant = "meaning_changed: With tax.";
    let redefined = first.clone().order("1.1.0", &between(0, 100), &format!("{meant}\n{}", draft("meaning-changed")));
    assert_eq!(errors(&redefined.order("1.2.0", &between(0, 100), meant)), ["1.2.0 meaning-changed"]);
    let superseded = first.order("2.0.0", "{}", "").order("2.1.0", "{}", &draft("missing-deprecation"));
    assert_eq!(errors(&superseded), ["1.0.0 missing-deprecation"]);
}

#[test]
fn two_changes_with_one_rule_and_path_need_two_waivers() {
    let cases = [
        ("bound-tightened", [(between(0, 100), ""), (between(5, 90), "")]),
        ("wire-name-changed", [(KEYS.into(), ""), (KEYS.into(), "wire: {mega: a.made, cloudevents: com.a.made}")]),
        ("key-changed, path: /a", [(KEYS.into(), "subject: /a"), (KEYS.into(), "subject: /b\npartition_key: /c")]),
    ];
    for (rule, [old, new]) in cases {
        let with = |rules: &[&str]| {
            let more = format!("{}\n{}", new.1, waivers(rules));
            errors(&files().order("1.0.0", &old.0, old.1).order("1.1.0", &new.0, &more).order("1.2.0", &new.0, new.1))
        };
        assert!(with(&[rule])[0].starts_with(&format!("1.1.0 {}", &rule[..9])), "{rule}");
        assert_eq!(with(&[rule, rule]), [""; 0], "{rule}");
    }
}

#[test]
fn a_waiver_stays_with_the_change_of_its_own_version() {
    let waiver = waivers(&["bound-tightened"]);
    let first = files().order("1.0.0", &between(0, 100), "").order("1.1.0", &between(0, 50), &waiver);
    assert_eq!(first.clone().order("1.2.0", &between(0, 70), "").found(), ["waived bound-tightened"]);
    assert_eq!(first.clone().order("1.2.0", &between(5, 50), &waiver).found(), ["waived bound-tightened"; 2]);
    assert_eq!(errors(&first.order("1.2.0", &between(5, 50), "")), ["1.2.0 bound-tightened"]);
}

#[test]
fn a_waiver_cannot_wait_for_a_later_change() {
    let history = (files().settings("policy: backward").order("1.0.0", OPTIONAL, ""))
        .order("1.1.0", "{type: object, properties: {}}", &waivers(&["type-changed, path: /total"]))
        .order("1.2.0", &OPTIONAL.replace("integer", "string"), "");
    assert_eq!(errors(&history), ["1.2.0 type-changed"]);
}

#[test]
fn only_a_looser_policy_is_shown_and_only_where_it_starts() {
    let cases = [
        ("semver", "policy: none", true),
        ("semver", "policy: full", true),
        ("full", "transitive: false", true),
        ("backward", "policy: full\ntransitive: false", true),
        ("semver", "policy: cdevents", false),
        ("semver", "transitive: false", false),
        ("backward", "policy: semver", false),
        ("none", "policy: forward\ntransitive: false", false),
    ];
    for (usual, own, is_looser) in cases {
        let first = files().settings(&format!("policy: {usual}")).order("1.0.0", OPTIONAL, "");
        let found = first.order("1.1.0", OPTIONAL, own).order("1.2.0", OPTIONAL, own).found();
        assert_eq!(found, vec!["waived policy-loosened"; usize::from(is_looser)], "{own} under {usual}");
    }
}

#[test]
fn keys_and_the_payload_type_are_part_of_the_interface() {
    let typed = "payload_type: shop.order@1.0.0";
    let cases = [
        ("", "subject: /a", "1.0.1", Some("key-added")),
        ("", "ordering_key: /a", "1.0.1", Some("key-added")),
        ("", typed, "1.0.1", Some("key-added")),
        ("", typed, "1.1.0", None),
        (typed, "payload_type: shop.order@1.1.0", "1.1.0", None),
        (typed, "payload_type: shop.order@2.0.0", "1.1.0", Some("payload-type-changed")),
        (typed, "", "1.1.0", Some("payload-type-changed")),
        ("subject: /a", "subject: /b", "1.1.0", Some("key-changed")),
    ];
    for (old, new, version, rule) in cases {
        let expected = Vec::from_iter(rule.map(|rule| format!("{version} {rule}")));
        assert_eq!(errors(&files().order("1.0.0", KEYS, old).order(version, KEYS, new)), expected, "{old} to {new}");
    }
}

#[test]
fn a_lock_that_cannot_be_read_is_an_error() {
    type Spoil = fn(&std::path::Path) -> std::io::Result<()>;
    let cases: &[(Spoil, &str)] = &[
        (|lock| std::fs::create_dir(lock), "unreadable-file"),
        (|lock| std::fs::write(lock, b"format: 1 # \xe9"), "encoding"),
        #[cfg(unix)]
        (|lock| std::os::unix::fs::symlink("gone", lock), "unreadable-file"),
    ];
    for (spoil, rule) in cases {
        let folder = files().on_disk();
        spoil(&folder.path().join("evolvent.lock")).unwrap();
        let report = Registry::load(folder.path()).unwrap().check();
        assert!(report.has_errors() && report.findings[0].rule == *rule, "{report}");
    }
}

#[test]
fn diff_names_a_document_that_is_no_schema_and_warns_about_one_that_is() {
    let compare = |text: &str| {
        let folder = files().without("evolvent.yaml").file("old.yaml", "{}").file("new.yaml", text).on_disk();
        Comparison::of_files(&folder.path().join("old.yaml"), &folder.path().join("new.yaml"))
    };
    let cases = [
        ("{asyncapi: 3.0.0, channels: {}}", "an AsyncAPI document"),
        ("{swagger: '2.0', definitions: {}}", "an OpenAPI document"),
        ("{type: record, name: Order, fields: []}", "an Avro schema"),
        ("{specversion: '1.0', id: a, type: order.placed}", "an event"),
        ("{order_id: 7, type: pickup, items: [a]}", "an event"),
        ("consumes: {order.placed: ^1.0}", "a service file"),
        ("[{type: string}]", "a list"),
    ];
    for (text, kind) in cases {
        let report = compare(text).unwrap_err();
        assert!(report.findings[0].message.starts_with(&format!("this is {kind}")), "{report}");
    }
    for (text, summary) in [("{maxLength: 3, colour: red}", "1 warning"), ("{title: Any, x-a: 1}", "no findings")] {
        assert_eq!(compare(text).unwrap().1.summary(), summary);
    }
}

#[test]
fn a_pattern_of_another_dialect_gets_a_warning() {
    let found = |pattern: &str| files().file("types/a.yaml", &format!("pattern: '{pattern}'")).found();
    let foreign =
        [r"\Aa", r"a\z", r"\pL", "[[:alpha:]]", "[_[:^digit:]]", r"[\h]", r"\Q.\E", r"\x{41}", "a{,3}", "[^]]"];
    for pattern in foreign {
        assert_eq!(found(pattern), ["warning pattern-dialect"], "{pattern}");
    }
    for pattern in [r"\\A", r"\p{L}\d\b\x41\cJ", r"[\w\-\_:]\/", "[^][a]", r"\[:a:\]", r"(?<a>x)\k<a>", "[&&]"] {
        assert_eq!(found(pattern), [""; 0], "{pattern}");
    }
    assert_eq!(found("(?i)a"), ["error invalid-pattern"]);
}
