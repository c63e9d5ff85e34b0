//! Yanked versions and sunsets.

use crate::support::{Files, OPTIONAL, REQUIRED, files, place};

const YANKED: &str = "yanked: A mistake.";
const TYPO: &str = "{type: object, properties: {total: {type: integer}, vehicel: {type: string}}}";
const FIXED: &str = "{type: object, properties: {total: {type: integer}, vehicle: {type: string}}}";

fn with_typo() -> Files {
    files().order("1.0.0", OPTIONAL, "").order("1.1.0", TYPO, "").locked()
}

fn line_of(files: &Files, version: &str) -> String {
    files.0["evolvent.lock"].lines().find(|line| line.contains(&format!("@{version}"))).unwrap().to_owned()
}

#[test]
fn a_yanked_version_binds_nobody_and_stays_published() {
    assert!(with_typo().order("1.2.0", FIXED, "").check().has_errors());
    let yanked = with_typo().order("1.1.0", TYPO, YANKED);
    assert_eq!(yanked.load().lookup("order.placed").unwrap().version.to_string(), "1.0.0");
    let fixed = yanked.order("1.2.0", FIXED, "").locked();
    fixed.assert_quiet();
    assert_eq!(line_of(&fixed, "1.1.0"), line_of(&with_typo(), "1.1.0"));
    assert_eq!(fixed.clone().order("1.1.0", FIXED, YANKED).found(), ["error published-changed"]);
    assert_eq!(fixed.clone().without("events/order.placed/1.1.0.yaml").found(), ["error published-deleted"]);
    // Taking the yank back makes the step count again.
    assert!(fixed.order("1.1.0", TYPO, "").check().has_errors());
}

#[test]
fn the_versions_before_a_yanked_one_still_bind() {
    for settings in ["", "policy: backward\ntransitive: false"] {
        let base = files().settings(settings).order("1.0.0", OPTIONAL, "");
        let finding =
            base.order("1.1.0", REQUIRED, "policy: none\nyanked: A mistake.").order("1.2.0", REQUIRED, "").check();
        let errors = finding.findings.iter().filter(|it| it.level.name() == "error");
        let against: Vec<String> = errors.map(|it| it.against.as_ref().unwrap().to_string()).collect();
        assert_eq!(against, ["1.0.0"], "{finding}");
    }
}

#[test]
fn a_version_published_before_the_yank_keeps_what_it_inherited() {
    let same_but_for_order = "{type: object, required: [b, a], properties: {b: {type: string}, a: {type: string}}}";
    let sorted = "{type: object, required: [a, b], properties: {a: {type: string}, b: {type: string}}}";
    let before = files().order("1.0.0", sorted, "").order("1.1.0", same_but_for_order, "").locked();
    let after = before.clone().order("1.0.0", sorted, YANKED);
    after.assert_quiet();
    assert_eq!(line_of(&after.clone().locked(), "1.1.0"), line_of(&before, "1.1.0"));
    // Published after the yank, the same version has another constructor.
    let fresh = after.clone().without("evolvent.lock").locked();
    fresh.assert_quiet();
    let interface = |files: &Files, version| line_of(files, version).split("interface").last().unwrap().to_owned();
    assert_ne!(interface(&fresh, "1.1.0"), interface(&before, "1.1.0"));
    // A later version takes over what its predecessor inherited.
    let later = after.order("1.2.0", same_but_for_order, "").locked();
    later.assert_quiet();
    assert_eq!(interface(&later, "1.2.0"), interface(&before, "1.1.0"));
}

#[test]
fn a_waiver_in_a_yanked_version_still_covers_what_was_published_on_it() {
    let waiver = "waivers: [{rule: RULE, path: /total, reason: All have it.}]";
    let refused = files().order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, "").only_finding();
    let waiver = waiver.replace("RULE", refused.rule);
    let base =
        files().order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, &waiver).order("1.2.0", REQUIRED, "").locked();
    let yanked = base.clone().order("1.1.0", REQUIRED, &format!("{waiver}\n{YANKED}"));
    assert_eq!(yanked.found(), [format!("waived {}", refused.rule)]);
    base.order("1.0.0", OPTIONAL, YANKED).assert_quiet();
}

#[test]
fn a_shared_type_may_leave_with_the_yanked_version() {
    let priced = "{type: object, properties: {total: {type: integer}, price: {$ref: ../../types/money.yaml}}}";
    let base =
        files().file("types/money.yaml", REQUIRED).order("1.0.0", OPTIONAL, "").order("1.1.0", priced, "").locked();
    let yanked = base.order("1.1.0", priced, YANKED).order("1.2.0", FIXED, "");
    yanked.assert_quiet();
    yanked.locked().assert_quiet();
}

#[test]
fn only_a_service_with_no_other_version_is_warned() {
    let yanked = with_typo().order("1.1.0", TYPO, YANKED);
    yanked.clone().file("services/billing.yaml", "consumes: {order.placed: ^1.0}").assert_quiet();
    for side in ["consumes", "produces"] {
        let stuck = yanked.clone().file("services/billing.yaml", &format!("{side}: {{order.placed: ^1.1}}"));
        let finding = stuck.only_finding();
        assert_eq!(
            (finding.rule, finding.level.name(), &finding.notes[0][..]),
            ("yanked-in-use", "warning", "A mistake.")
        );
        stuck.order("1.2.0", FIXED, "").assert_quiet();
    }
}

#[test]
fn a_yanked_major_deprecates_nothing_and_a_yank_needs_a_reason() {
    files().order("1.0.0", OPTIONAL, "").order("2.0.0", REQUIRED, YANKED).assert_quiet();
    for value in ["true", "false", "' '"] {
        assert_eq!(files().order("1.0.0", OPTIONAL, &format!("yanked: {value}")).found(), ["error invalid-value"]);
    }
}

#[test]
fn a_sunset_is_a_date_and_is_shown_whether_or_not_it_has_passed() {
    let until = |day: &str| {
        let deprecated = format!("status: deprecated\ndeprecation: {{notice: Orders end., sunset: {day}}}");
        files().order("1.0.0", OPTIONAL, &deprecated).file("services/billing.yaml", "consumes: [order.placed]")
    };
    for day in ["2001-01-31", "2999-12-31"] {
        let finding = until(day).only_finding();
        assert_eq!((finding.level.name(), &finding.notes[0]), ("warning", &format!("Orders end. (sunset: {day})")));
    }
    for day in ["2031-02-30", "soon", "2031", "2031-6-1"] {
        let finding = until(day).only_finding();
        assert_eq!((finding.rule, &place(&finding)[..]), ("invalid-value", "events/order.placed/1.0.0.yaml:5:44"));
    }
}
