//! Deprecation, removal and the services.

use crate::support::{Files, OPTIONAL, REQUIRED, files, place};

const NOTICE: &str = "status: deprecated\ndeprecation: {notice: It lacks the total., successor: 2.0.0}";

fn two_majors(old: &str) -> Files {
    files().order("1.0.0", OPTIONAL, "").order("1.1.0", OPTIONAL, old).order("2.0.0", REQUIRED, "")
}

#[test]
fn a_new_major_needs_the_old_ones_newest_version_deprecated() {
    let finding = two_majors("").only_finding();
    assert_eq!(
        (finding.rule, place(&finding).as_str()),
        ("missing-deprecation", "events/order.placed/1.1.0.yaml:2:10")
    );
    two_majors(NOTICE).assert_quiet();
    two_majors("status: deprecated").assert_quiet();
    two_majors("").order("2.0.0", REQUIRED, "status: draft").assert_quiet();
    assert_eq!(two_majors("status: removed").found(), ["error missing-deprecation"]);
    assert_eq!(files().order("0.1.0", "{}", "").order("0.2.0", "{}", "").found(), ["warning missing-deprecation"]);
}

#[test]
fn a_successor_is_a_later_version_or_another_event() {
    let with = |successor: &str| {
        two_majors(&NOTICE.replace("2.0.0", successor)).contract("order.confirmed", "1.0.0", "{}", "").found()
    };
    for sound in ["2.0", "order.placed@2", "order.confirmed", "order.confirmed@1.0.0"] {
        assert!(with(sound).is_empty(), "{sound}");
    }
    for faulty in ["3.0.0", "1.0.0", "order.confirm", "order.confirmed@2"] {
        assert_eq!(with(faulty), ["error unknown-successor"], "{faulty}");
    }
}

#[test]
fn a_service_is_judged_by_the_best_version_in_its_range() {
    let registry = two_majors(NOTICE).order("1.0.0", OPTIONAL, "status: removed").order("3.0.0", "{}", "status: draft");
    let with = |side: &str, range: &str| {
        registry.clone().file("services/billing.yaml", &format!("{side}: {{order.placed: '{range}'}}")).found()
    };
    assert_eq!(with("consumes", "=1.0.0"), ["error removed-in-use"]);
    assert_eq!(with("produces", "=1.0.0"), ["error removed-in-use"]);
    assert_eq!(with("consumes", "^1.0"), ["warning deprecated-in-use"]);
    assert_eq!(with("consumes", "^2.1"), ["error unmatched-range"]);
    for (side, range) in [("produces", "^1.0"), ("consumes", ">=1, <3"), ("consumes", "^3")] {
        assert!(with(side, range).is_empty(), "{side} {range}");
    }
}

#[test]
fn a_consumer_of_a_deprecated_version_gets_the_notice_and_the_successor() {
    let registry = two_majors(NOTICE).file("services/billing.yaml", "consumes:\n  order.placed: ^1.0");
    let finding = registry.only_finding();
    assert_eq!(place(&finding), "services/billing.yaml:2:3");
    assert_eq!(finding.notes, ["It lacks the total."]);
    assert_eq!(finding.help.as_deref(), Some("move to order.placed 2.0.0"));
}

#[test]
fn a_misspelt_event_gets_a_suggestion() {
    let finding =
        files().order("1.0.0", "{}", "").file("services/billing.yaml", "consumes: [order.plcaed]").only_finding();
    assert_eq!(finding.help.as_deref(), Some("did you mean `order.placed`?"));
}
