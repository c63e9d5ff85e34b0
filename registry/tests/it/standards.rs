//! What the five standards refuse in a contract, and the events that look the same on the wire.

use crate::support::{Files, files, place};

const OBJECT: &str = "{type: object}";

fn wired(version: &str, wire: &str) -> Files {
    files().order(version, OBJECT, &format!("wire: {{{wire}}}"))
}

#[test]
fn a_cdevents_type_has_only_the_versions_that_a_specification_gives_it() {
    let at = |version, name: &str| wired(version, &format!("cdevents: dev.cdevents.{name}"));
    for (version, name) in [("0.2.0", "build.started"), ("0.4.0", "change.created"), ("0.1.0", "ticket.closed")] {
        at(version, name).assert_quiet();
    }
    for (version, name) in [("0.3.1", "build.started"), ("0.2.0", "change.created"), ("0.1.1", "ticket.closed")] {
        assert_eq!(at(version, name).found(), ["error cdevents-naming"], "{name} {version}");
    }
    assert_eq!(at("0.1.1", "build.started").found(), ["warning cdevents-naming"]);
    let finding = at("1.0.0", "build.started").only_finding();
    assert_eq!(finding.message, "CDEvents does not define `dev.cdevents.build.started` at 1.0.0");
    assert_eq!(place(&finding), "events/order.placed/1.0.0.yaml:2:10");
    assert!(finding.spares_format_1);
}

#[test]
fn a_version_must_fit_the_envelopes_integers() {
    wired("1.2147483647.0", "oep41: a.b.c.d.e").assert_quiet();
    assert_eq!(wired("1.2147483648.0", "oep41: a.b.c.d.e").found(), ["error oep41-naming"]);
    wired("9223372036854775807.0.0", "mega: a.b").assert_quiet();
    assert_eq!(wired("9223372036854775808.0.0", "mega: a.b").found(), ["error mega-naming"]);
}

#[test]
fn a_cloudevents_type_has_no_noncharacter() {
    assert_eq!(wired("1.0.0", r#"cloudevents: "a.b.\uFDD0""#).found(), ["error cloudevents-naming"]);
}

#[test]
fn oec_judges_the_name_and_the_payload_type_that_are_written() {
    let oec = || files().settings("standards: [oec]");
    let long = "very.".repeat(20) + "placed";
    assert_eq!(oec().contract(&long, "1.0.0", OBJECT, "").found(), ["error oec-naming"]);
    oec().contract(&long, "1.0.0", OBJECT, "name: Order Placed").assert_quiet();
    let typed = |reference: &str| oec().order("1.0.0", OBJECT, &format!("payload_type: '{reference}'"));
    for refused in ["shop.order@1.0.0-beta", "shop.order@1.0.0+7", "@1.0.0"] {
        assert_eq!(typed(refused).found(), ["error oec-naming"], "{refused}");
    }
    typed("https://example.com/types/order/1.0.0/").assert_quiet();
}

#[test]
fn every_payload_must_be_an_object_where_only_objects_are_carried() {
    for standard in ["oec", "cdevents", "mega"] {
        let settings = files().settings(&format!("namespace: com.shop\nstandards: [{standard}]"));
        let found = |payload| settings.clone().order("1.0.0", payload, "").found();
        for mixed in ["{type: [object, 'null']}", "{anyOf: [{type: object}, {type: string}]}"] {
            assert_eq!(found(mixed), [format!("error {standard}-naming")], "{mixed}");
        }
        for untyped in ["{}", "{properties: {a: {type: string}}}"] {
            assert_eq!(found(untyped), [format!("warning {standard}-naming")], "{untyped}");
        }
        assert!(found("{oneOf: [{type: object, required: [a], properties: {a: {}}}, {const: {}}]}").is_empty());
    }
}

#[test]
fn a_cdevents_subject_that_may_be_absent_is_a_warning() {
    let found = |required: &str, types: &str| {
        let payload = format!("{{type: object, required: [{required}], properties: {{a: {{type: [{types}]}}}}}}");
        files().order("1.0.0", &payload, "subject: /a\nwire: {cdevents: dev.cdeventsx.shop-order.placed}").found()
    };
    assert!(found("a", "string").is_empty());
    assert_eq!(found("", "string"), ["warning cdevents-naming"]);
    assert_eq!(found("a", "string, 'null'"), ["warning cdevents-naming"]);
}

#[test]
fn mega_cannot_tell_majors_below_one_apart() {
    let two = |settings, older: &str, newer| {
        files().settings(settings).order("0.1.0", OBJECT, &format!("status: {older}")).order("0.2.0", OBJECT, newer)
    };
    let mega = "standards: [mega]";
    assert_eq!(two(mega, "deprecated", "").found(), ["error wire-name-clash"]);
    assert_eq!(two(mega, "stable", "status: draft").found(), ["warning wire-name-clash"]);
    two(mega, "deprecated", "wire: {mega: order.placed2}").assert_quiet();
    two(mega, "removed", "").assert_quiet();
    two("standards: [oec]", "deprecated", "").assert_quiet();
    let other_event = wired("0.1.0", "mega: order.paid").contract("order.paid", "0.2.0", OBJECT, "");
    assert_eq!(other_event.found(), ["error wire-name-clash"]);
}

#[test]
fn a_cloudevents_type_clashes_with_an_oep41_type() {
    let placed = wired("1.0.0", "cloudevents: a.b.c.d.e");
    let finding = placed.clone().contract("order.paid", "1.0.0", OBJECT, "wire: {oep41: a.b.c.d.e}").only_finding();
    let message = "the OEP-41 type of order.paid 1.0.0 is the CloudEvents type of order.placed 1.0.0, `a.b.c.d.e`";
    assert_eq!(finding.message, message);
    placed.contract("order.paid", "2.0.0", OBJECT, "wire: {oep41: a.b.c.d.e}").assert_quiet();
}

#[test]
fn the_name_of_an_older_minor_clashes_too() {
    let renamed = wired("1.0.0", "mega: order.paid").order("1.1.0", OBJECT, "wire: {mega: order.made}");
    let found = renamed.contract("order.paid", "1.0.0", OBJECT, "").found();
    assert!(found.contains(&"error wire-name-clash".to_owned()), "{found:?}");
}
