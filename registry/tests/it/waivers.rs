//! A waiver accepts one finding, and no other.

use crate::support::{Files, OPTIONAL, REQUIRED, files};

const WAIVER: &str = "waivers: [{rule: required-added, path: /total, reason: Every producer sends it.}]";

fn breaking(more: &str) -> Files {
    files().order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, more)
}

#[test]
fn a_waived_finding_shows_with_its_reason_and_fails_nothing() {
    let report = breaking(WAIVER).check();
    assert_eq!(report.summary(), "1 waived finding");
    assert!(report.to_string().starts_with("waived[required-added]: "), "{report}");
    assert!(report.to_string().contains("= waived: Every producer sends it."), "{report}");
}

#[test]
fn a_waiver_leaves_the_same_rule_elsewhere_standing() {
    let both = "{type: object, required: [total, tax], properties: {total: {type: integer}, tax: {type: integer}}}";
    assert_eq!(breaking("").order("1.1.0", both, WAIVER).found(), ["waived required-added", "error required-added"]);
}

#[test]
fn a_waiver_covers_the_steps_that_span_it_but_no_later_change() {
    assert_eq!(breaking(WAIVER).order("1.2.0", REQUIRED, "").found(), ["waived required-added"]);
    let bounded = |maximum: u32| format!("{{type: integer, maximum: {maximum}}}");
    let waived = files().order("1.0.0", &bounded(100), "").order(
        "1.1.0",
        &bounded(50),
        "waivers: [{rule: bound-tightened, reason: Unused.}]",
    );
    assert_eq!(waived.order("1.2.0", &bounded(10), "").found(), ["waived bound-tightened", "error bound-tightened"]);
}

#[test]
fn against_limits_a_waiver_to_one_version() {
    let waiver = WAIVER.replace("path:", "against: 1.0.1, path:");
    let finding = breaking(&waiver).order("1.0.1", OPTIONAL, "").only_finding();
    assert_eq!((finding.level.name(), finding.against.unwrap().to_string()), ("error", "1.0.0".to_owned()));
}

#[test]
fn a_waiver_that_misses_is_a_finding_that_says_how() {
    let help =
        |files: Files| files.check().findings.pop().map(|it| format!("{}: {}", it.rule, it.help.unwrap())).unwrap();
    assert_eq!(help(breaking("").order("1.1.0", OPTIONAL, WAIVER)), "unused-waiver: remove it");
    assert_eq!(
        help(breaking(&WAIVER.replace("path: /total, ", ""))),
        "unused-waiver: the finding of that rule has `path: /total`"
    );
    assert_eq!(help(breaking(&WAIVER.replace("-added", "-aded"))), "unknown-rule: did you mean `required-added`?");
    assert_eq!(
        help(breaking(&WAIVER.replace("Every producer sends it.", "' '"))),
        "invalid-value: say why the finding does no harm"
    );
    assert!(
        breaking(&WAIVER.replace(", reason: Every producer sends it.", ""))
            .found()
            .contains(&"error missing-key".to_owned())
    );
}

#[test]
fn lints_can_be_waived_and_the_lock_cannot() {
    let lint = files().contract("user.create", "1.0.0", "{}", "waivers: [{rule: past-tense, reason: Named long ago.}]");
    assert_eq!(lint.found(), ["waived past-tense"]);
    lint.settings("lints: {past-tense: off}").assert_quiet();
    let unknown =
        files().order("1.0.0", "{colour: red}", "waivers: [{rule: unknown-keyword, reason: Another tool reads it.}]");
    assert_eq!(unknown.found(), ["waived unknown-keyword"]);
    let edited = files().order("1.0.0", OPTIONAL, "").locked().order(
        "1.0.0",
        REQUIRED,
        "waivers: [{rule: published-changed, reason: Please.}]",
    );
    assert_eq!(edited.found(), ["error published-changed", "error unused-waiver"]);
}

#[test]
fn the_new_major_may_waive_the_missing_deprecation() {
    let registry = files().order("1.0.0", "{}", "").order(
        "2.0.0",
        "{}",
        "waivers: [{rule: missing-deprecation, reason: Both stay.}]",
    );
    assert_eq!(registry.found(), ["waived missing-deprecation"]);
}

#[test]
fn a_waiver_covers_what_its_finding_has_become() {
    let with = |name: &str| format!("{{type: object, required: [{name}], properties: {{{name}: {{type: string}}}}}}");
    let replaced = |more: &str| files().order("1.0.0", &with("phone"), "").order("1.1.0", &with("colour"), more);
    assert_eq!(replaced("").found(), ["error member-removed", "error required-added"]);
    assert_eq!(
        replaced("waivers: [{rule: member-renamed, path: /phone, reason: Unused.}]").found(),
        ["waived member-removed", "waived required-added"]
    );
    let union = |most: u32| {
        let inbox =
            format!("{{type: object, required: [inbox], properties: {{inbox: {{maxLength: {most}, type: string}}}}}}");
        format!("{{oneOf: [{inbox}, {}]}}", with("pager"))
    };
    let waiver = "waivers: [{rule: branch-changed, path: /inbox, reason: Harmless.}]";
    let patched = files().order("1.0.0", &union(8), "").order("1.0.1", &union(16), waiver);
    assert_eq!(patched.found(), ["waived length-relaxed"]);
    let minor = files().order("1.0.0", &union(8), "").order("1.1.0", &union(16), waiver);
    assert_eq!(minor.found(), ["warning unused-waiver"]);
}

#[test]
fn a_waiver_of_a_rust_name_with_no_finding_is_a_warning() {
    for rule in ["rust-name-changed", "type-split"] {
        let waiver = format!("waivers: [{{rule: {rule}, path: /total, reason: Unused.}}]");
        let registry = files().order("1.0.0", OPTIONAL, "").order("1.1.0", OPTIONAL, &waiver);
        assert_eq!(registry.found(), ["warning unused-waiver"], "{rule}");
    }
}
