//! Moving a published registry to another edition.

use crate::support::{Files, files};

const USER: &str = "{type: object, required: [login], properties: {login: {type: string}}}";
const PAYLOAD: &str = "{type: object, properties: {\
    by: {$ref: ../../types/user.yaml}, sku: {$ref: ../../types/sku.yaml}, \
    to: {oneOf: [{$ref: ../../types/user.yaml}, {type: object, required: [id, slug], properties: {slug: {}, id: {}}}]}}}";

fn in_edition_1() -> Files {
    let types = files().file("types/user.yaml", USER).file("types/sku.yaml", "{type: string}");
    types.order("1.0.0", PAYLOAD, "").order("1.0.1", PAYLOAD, "").locked()
}

fn moved() -> Files {
    in_edition_1().settings("edition: 2").file("types/sku.yaml", "{type: string, x-newtype: true}")
}

fn messages(files: &Files) -> Vec<String> {
    let report = files.check();
    assert!(!report.has_errors(), "{report}");
    let mut messages: Vec<String> = report.findings.into_iter().map(|finding| finding.message).collect();
    messages.sort();
    messages
}

#[test]
fn each_change_is_a_warning_until_the_lock_records_the_move() {
    let changes = [
        "`OrderPlaced::sku` holds `Sku`, and not a plain value",
        "`To::IdSlug` is called `Slug`",
        "the module of shared types has no `UserUser`",
        "the type `ToIdSlug` is called `ToSlug`",
        "the type `ToUser` is called `User`",
    ];
    assert_eq!(messages(&moved()), changes.map(|change| format!("in edition 2, {change}")));
    assert!(!moved().load().publication().unwrap().is_current());
    let recorded = moved().locked();
    recorded.assert_quiet();
    assert!(recorded.load().publication().unwrap().is_current());
    assert!(messages(&recorded.settings("")).contains(&"in edition 1, `To::Slug` is called `IdSlug`".to_owned()));
}

#[test]
fn rust_that_was_never_published_has_not_changed() {
    let without_rust = moved().without("evolvent.lock").settings("languages: [python]").locked();
    without_rust.settings("edition: 2\nlanguages: [rust, python]").assert_quiet();
}

#[test]
fn a_move_hides_no_edit() {
    let reordered = PAYLOAD.replace("slug: {}, id: {}", "id: {}, slug: {}");
    assert!(moved().order("1.0.0", &reordered, "").found().contains(&"error published-changed".to_owned()));
    let renamed = moved().without("types/user.yaml").file("types/person.yaml", USER);
    let payload = PAYLOAD.replace("user.yaml", "person.yaml");
    assert!(renamed.order("1.0.0", &payload, "").order("1.0.1", &payload, "").check().has_errors());
}

#[test]
fn a_merge_of_locks_from_both_editions_is_mended() {
    let (ours, theirs) = (moved().locked(), in_edition_1().order("1.0.2", PAYLOAD, "").locked());
    let lock =
        format!("<<<<<<< ours\n{}=======\n{}>>>>>>> theirs\n", ours.0["evolvent.lock"], theirs.0["evolvent.lock"]);
    let merged = ours.order("1.0.2", PAYLOAD, "").file("evolvent.lock", &lock);
    let mut found = merged.found();
    found.sort();
    found.dedup();
    assert_eq!(found, ["error lock-unmerged", "warning edition-changed"]);
    merged.locked().assert_quiet();
}

#[test]
fn edition_2_keeps_a_date_or_a_time_whose_format_refuses_nothing() {
    for (format, value) in [("date", "2020-01-0[1-9]"), ("time", "08:00:0[0-9]Z")] {
        let [plain, formatted] = [String::new(), format!(", format: {format}")].map(|more| {
            let items = format!("{{type: string, pattern: '^{value}$'{more}}}");
            format!("{{type: object, properties: {{at: {{type: array, items: {items}}}}}}}")
        });
        for (old, new, change) in [(&plain, &formatted, "is now"), (&formatted, &plain, "is no longer")] {
            let step = |settings| files().settings(settings).order("1.0.0", old, "").order("1.1.0", new, "");
            let finding = step("edition: 2").only_finding();
            let label = format!("`at/*` {change} a {format}, which has a type of its own with `time_crate`");
            assert_eq!((finding.rule, finding.label), ("format-changed", Some(label)));
            step("").assert_quiet();
            step("edition: 2\nlanguages: [python]").assert_quiet();
        }
    }
}
