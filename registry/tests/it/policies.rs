//! What each policy lets a step do.

use evolvent_registry::Rollout;
use evolvent_schema::Reading;
use evolvent_schema::changes::Bump;

use crate::support::{Files, OPTIONAL, REQUIRED, files};

const POLICIES: [&str; 6] = ["semver", "cdevents", "backward", "forward", "full", "none"];
const WITH_COUPON: &str = "{type: object, properties: {total: {type: integer}, coupon: {type: string}}}";

fn step(old: &str, new: &str) -> Files {
    files().order("1.0.0", old, "").order("1.1.0", new, "")
}

#[test]
fn each_policy_refuses_what_it_should() {
    let cases: [(&str, &str, &[&str]); 9] = [
        (OPTIONAL, WITH_COUPON, &[]),
        (WITH_COUPON, OPTIONAL, &["semver", "cdevents"]),
        (OPTIONAL, REQUIRED, &["semver", "cdevents", "backward", "full"]),
        (REQUIRED, OPTIONAL, &["semver", "cdevents", "forward", "full"]),
        ("{enum: [a, b]}", "{enum: [a, b, c]}", &["cdevents", "forward", "full"]),
        ("{type: string, maxLength: 4}", "{type: string, maxLength: 8}", &["cdevents", "forward", "full"]),
        ("{type: string}", "{type: integer}", &POLICIES[..5]),
        // The wire takes it both ways, but the Rust type no longer holds the old values.
        ("{type: integer}", "{type: integer, format: int32}", &POLICIES[..5]),
        (r"{type: string, pattern: '^(a+)-\1$'}", r"{type: string, pattern: '^(aa*)-\1$'}", &POLICIES[..5]),
    ];
    for (old, new, refusing) in cases {
        let refuses = |policy: &&str| step(old, new).settings(&format!("policy: {policy}")).check().has_errors();
        assert_eq!(POLICIES.into_iter().filter(refuses).collect::<Vec<_>>(), refusing, "{old} to {new}");
    }
}

#[test]
fn the_counterexample_is_of_the_direction_that_the_policy_guards() {
    for (policy, writer, reader) in [("backward", "1.0.0", "1.1.0"), ("forward", "1.1.0", "1.0.0")] {
        let files = step("{type: string}", "{type: integer}").settings(&format!("policy: {policy}"));
        let (registry, finding) = (files.load(), files.only_finding());
        assert_eq!(finding.message, format!("order.placed 1.1.0 breaks the `{policy}` policy"));
        let event = finding.counterexample.unwrap();
        let accepts = |it| {
            registry.model().accepts(
                registry.lookup(&format!("order.placed@{it}")).unwrap().payload,
                &event,
                Reading::Strict,
            )
        };
        assert!(accepts(writer) && !accepts(reader));
    }
}

#[test]
fn a_patch_may_not_add_and_the_help_names_a_free_version() {
    let finding = step(OPTIONAL, WITH_COUPON).order("1.0.1", WITH_COUPON, "").only_finding();
    assert_eq!(finding.message, "order.placed 1.0.1 is a patch version, but this change needs a minor one");
    assert_eq!(finding.help.as_deref(), Some("publish this as 1.2.0"));
    files()
        .order("1.0.0", OPTIONAL, "")
        .order("1.0.1", "{$ref: ../../types/a.yaml}", "")
        .file("types/a.yaml", OPTIONAL)
        .assert_quiet();
}

#[test]
fn below_one_the_second_number_is_the_major() {
    let first = files().order("0.1.0", OPTIONAL, "status: deprecated");
    first.clone().order("0.1.1", WITH_COUPON, "").assert_quiet();
    first.clone().order("0.2.0", REQUIRED, "").assert_quiet();
    assert!(first.order("0.1.1", REQUIRED, "").only_finding().help.unwrap().ends_with("publish this as 0.2.0"));
}

#[test]
fn a_version_is_compared_with_every_earlier_one_unless_that_is_turned_off() {
    // Each step alone is compatible both ways, but the first and the last disagree on `total`.
    let history =
        step(OPTIONAL, "{type: object, properties: {}}").order("1.2.0", &OPTIONAL.replace("integer", "string"), "");
    assert_eq!(history.clone().settings("policy: full").only_finding().against.unwrap().to_string(), "1.0.0");
    history.clone().settings("policy: full\ntransitive: false").assert_quiet();
    assert_eq!(history.settings("transitive: false").found(), ["error member-removed", "error type-changed"]);
}

#[test]
fn one_change_is_reported_once_against_the_nearest_version() {
    let finding = step(OPTIONAL, OPTIONAL).order("1.2.0", REQUIRED, "").only_finding();
    assert_eq!(finding.against.unwrap().to_string(), "1.1.0");
}

#[test]
fn an_events_policy_overrides_the_registrys_and_carries_on() {
    let first = files().order("1.0.0", REQUIRED, "policy: backward");
    assert_eq!(first.clone().order("1.1.0", OPTIONAL, "").found(), ["waived policy-loosened"]);
    assert_eq!(
        first.order("1.1.0", OPTIONAL, "policy: semver").found(),
        ["waived policy-loosened", "error required-removed"]
    );
}

#[test]
fn drafts_give_warnings_and_hide_nothing() {
    let first = files().order("1.0.0", OPTIONAL, "");
    assert_eq!(first.clone().order("1.1.0", REQUIRED, "status: draft").found(), ["warning required-added"]);
    assert_eq!(
        files().order("1.0.0", OPTIONAL, "status: draft").order("1.1.0", REQUIRED, "").found(),
        ["warning required-added"]
    );
    for settings in ["", "policy: backward\ntransitive: false"] {
        let past_a_draft = first.clone().order("1.1.0", OPTIONAL, "status: draft").order("1.2.0", REQUIRED, "");
        assert_eq!(past_a_draft.settings(settings).found(), ["error required-added"]);
    }
}

#[test]
fn a_change_of_meaning_needs_a_major_once() {
    const DECLARED: &str = "meaning_changed: The total now includes tax.";
    let first = files().order("1.0.0", OPTIONAL, "status: deprecated");
    for policy in &POLICIES[..5] {
        assert_eq!(
            first.clone().order("1.1.0", OPTIONAL, DECLARED).settings(&format!("policy: {policy}")).found(),
            ["error meaning-changed"]
        );
    }
    first
        .order("2.0.0", OPTIONAL, DECLARED)
        .order("2.1.0", OPTIONAL, DECLARED)
        .order("2.2.0", OPTIONAL, "")
        .assert_quiet();
}

#[test]
fn a_first_key_may_be_added_but_not_moved() {
    let keyed =
        |old: &str, new: &str| files().order("1.0.0", WITH_COUPON, old).order("1.1.0", WITH_COUPON, new).found();
    assert!(keyed("", "subject: /total").is_empty());
    assert!(keyed("subject: /total", "subject: /total\npartition_key: /total").is_empty());
    assert_eq!(keyed("subject: /total", "subject: /total\npartition_key: /coupon"), ["error key-changed"]);
}

#[test]
fn the_setting_makes_open_objects_ordinary() {
    let open = |payload: &str| payload.replace("type: object", "type: object, additionalProperties: true");
    let registry = step(&open(OPTIONAL), &open(WITH_COUPON));
    let finding = registry.only_finding();
    assert_eq!(finding.rule, "open-object-member-added");
    assert!(finding.help.unwrap().contains("open_objects: ordinary"));
    registry.settings("open_objects: ordinary").assert_quiet();
}

#[test]
fn history_has_each_step_with_its_bumps() {
    let registry = step(OPTIONAL, WITH_COUPON).order("1.1.1", WITH_COUPON, "").order("2.0.0", REQUIRED, "").load();
    let event = registry.event("order.placed").unwrap();
    let steps = registry.history().steps(event);
    let told: Vec<String> = steps
        .iter()
        .map(|it| format!("{} {} {} {}", it.old.version, it.new.version, it.declared_bump, it.comparison.required_bump))
        .collect();
    assert_eq!(told, ["1.0.0 1.1.0 minor minor", "1.1.0 1.1.1 patch patch", "1.0.0 1.1.1 minor minor"]);
    let across = registry.history().step(&event.versions()[0], event.latest());
    assert_eq!((across.declared_bump, across.comparison.rollout()), (Bump::Major, Some(Rollout::ProducersFirst)));
    assert!(across.comparison.changes.iter().all(|change| change.is_allowed));
}

#[test]
fn a_change_in_a_shared_type_is_shown_there_with_all_that_it_reaches() {
    let registry = step("{$ref: ../../types/a.yaml}", "{$ref: ../../types/b.yaml}").file("types/a.yaml", OPTIONAL);
    let finding = registry
        .file("types/b.yaml", REQUIRED)
        .contract("cart.saved", "1.0.0", "{$ref: ../../types/b.yaml}", "")
        .only_finding();
    assert_eq!(crate::support::place(&finding), "types/b.yaml:1:27");
    assert!(
        finding.notes.contains(&"types/b.yaml reaches: cart.saved 1.0.0; order.placed 1.1.0".to_owned()),
        "{finding}"
    );
}

#[test]
fn check_sees_a_type_split_through_a_shared_file_that_leads_back() {
    let payload = |more: &str| format!("{{type: object, properties: {{a: {{$ref: ../../types/t.yaml}}{more}}}}}");
    let registry = files()
        .file("types/t.yaml", "{type: object, properties: {parent: {$ref: ../events/order.placed/1.0.0.yaml}}}")
        .order("1.0.0", &payload(""), "")
        .order("1.1.0", &payload(", b: {type: string}"), "");
    assert_eq!(registry.found(), ["error type-split"]);
}
