//! The lints: their levels, and the near misses that must stay quiet.

use crate::support::{files, place};

fn of_id(id: &str, settings: &str) -> Vec<String> {
    files().settings(settings).contract(id, "1.0.0", "{type: object}", "").found()
}

fn of_payload(payload: &str) -> Vec<String> {
    files().order("1.0.0", payload, "").found()
}

#[test]
fn sensible_ids_are_quiet() {
    let ids = "order.placed email.sent password.reset user.signed_up service.rolledback stock.alert page.view \
               cart.item-added payment.capture_failed order.updated com.acme.billing.invoice.paid";
    for id in ids.split_whitespace() {
        assert!(of_id(id, "").is_empty(), "{id}: {:?}", of_id(id, ""));
    }
    assert_eq!(of_id("user.send_email", ""), ["warning past-tense"]);
    assert_eq!(of_id("stock.alert", "standards: [oec]"), ["warning past-tense"]);
}

#[test]
fn the_settings_choose_a_lints_level_but_a_draft_only_warns() {
    assert_eq!(of_id("user.create", "lints: {past-tense: error}"), ["error past-tense"]);
    assert!(of_id("user.create", "lints: {past-tense: off}").is_empty());
    let strict = files().settings("lints: {past-tense: error, unknown-keyword: error}");
    assert_eq!(strict.clone().contract("user.create", "1.0.0", "{}", "status: draft").found(), ["warning past-tense"]);
    assert_eq!(strict.clone().order("1.0.0", "{colour: red}", "").found(), ["error unknown-keyword"]);
    assert_eq!(strict.order("1.0.0", "{colour: red}", "status: draft").found(), ["warning unknown-keyword"]);
    assert_eq!(of_id("user.created", "lints: {required-added: off}"), ["error unknown-rule"]);
}

#[test]
fn a_name_is_faulted_once_at_its_newest_version() {
    let registry = files().contract("user.create", "1.0.0", "{}", "").contract("user.create", "1.1.0", "{}", "");
    assert_eq!(place(&registry.only_finding()), "events/user.create/1.1.0.yaml:1:5");
}

#[test]
fn a_standard_is_held_to_only_where_it_is_followed() {
    let all = "standards: [cloudevents, oep41, oec, cdevents, mega]";
    assert!(of_id("course.created", &format!("{all}\nnamespace: org.openedx.catalog")).is_empty());
    assert_eq!(
        of_id("course.created", all),
        ["error cdevents-naming", "warning cloudevents-naming", "error oep41-naming"]
    );
    let cdevents = files().settings("standards: [cdevents]");
    cdevents.contract("dev.cdevents.build.finished", "0.3.0", "{type: object}", "").assert_quiet();
    assert_eq!(of_id("dev.cdevents.build.exploded", "standards: [cdevents]"), ["error cdevents-naming"]);
    assert_eq!(of_id("order.policy.denied", "standards: [oec]"), ["error policy-denied"]);
    assert_eq!(
        files().settings("standards: [mega]").order("1.0.0", "{type: string}", "").found(),
        ["error mega-naming"]
    );
    let titled = |name: &str| {
        files().settings("standards: [oec]").order("1.0.0", "{type: object}", &format!("name: {name}")).found()
    };
    assert!(titled("Order Placed in Store").is_empty());
    assert_eq!(titled("Order placed"), ["warning oec-naming"]);
}

#[test]
fn a_payload_type_is_judged_without_its_version() {
    let typed = |reference: &str| files().order("1.0.0", "{}", &format!("payload_type: {reference}")).found();
    for faulty in ["shop.order-request@1.0.0", "https://example.com/types/order_request/1.0.0", "shop.data@1.0.0"] {
        assert_eq!(typed(faulty), ["warning payload-name"], "{faulty}");
    }
    assert!(typed("shop.request-log@1.0.0").is_empty());
}

#[test]
fn only_the_cause_of_an_empty_schema_is_reported() {
    let nested = "{type: object, required: [a], properties: {a: {type: integer, minimum: 5, maximum: 1}}}";
    assert_eq!(place(&files().order("1.0.0", nested, "").only_finding()), "events/order.placed/1.0.0.yaml:3:56");
    for empty in ["false", "{allOf: [{type: string}, {type: integer}]}", "{type: integer, enum: [a]}"] {
        assert_eq!(of_payload(empty), ["warning unsatisfiable-schema"], "{empty}");
    }
    for sound in ["{properties: {gone: false, never: {not: {}}}}", "{minimum: 5, maximum: 1}"] {
        assert!(of_payload(sound).is_empty(), "{sound}");
    }
}

#[test]
fn a_required_name_may_be_declared_anywhere_that_applies() {
    let declared = [
        "{allOf: [{properties: {a: {}}}, {required: [a]}]}",
        "{properties: {a: {}, b: {}}, oneOf: [{required: [a]}, {required: [b]}]}",
        "{required: [x-a], patternProperties: {'^x-': {}}}",
        "{required: [en], additionalProperties: {type: string}}",
        "{properties: {}, not: {required: [legacy]}}",
    ];
    for payload in declared {
        assert!(of_payload(payload).is_empty(), "{payload}");
    }
    let finding =
        files().order("1.0.0", "{items: {type: object, required: [totl], properties: {total: {}}}}", "").only_finding();
    assert_eq!(finding.help.as_deref(), Some("did you mean `total`?"));
}

#[test]
fn a_number_among_strings_must_be_quoted() {
    for payload in ["{type: string, enum: [1.10, beta]}", "{enum: [1.10, beta]}", "{type: string, const: 1.10}"] {
        assert_eq!(
            files().order("1.0.0", payload, "").only_finding().help.as_deref(),
            Some("quote it: `'1.10'`"),
            "{payload}"
        );
    }
    for payload in ["{type: string, enum: ['1.10']}", "{enum: [1, auto]}", "{type: number, enum: [1.10]}"] {
        assert!(of_payload(payload).is_empty(), "{payload}");
    }
}

#[test]
fn key_pointers_follow_references_unions_and_items() {
    let payload =
        "{properties: {to: {$ref: ../../types/party.yaml}, lines: {items: {properties: {sku: {type: string}}}}}}";
    let party = "{type: object, oneOf: [{required: [id], properties: {id: {type: string}}}, {maxProperties: 0}]}";
    let help = |pointer: &str| {
        let mut report =
            files().order("1.0.0", payload, &format!("subject: {pointer}")).file("types/party.yaml", party).check();
        report.findings.pop().and_then(|finding| finding.help)
    };
    assert_eq!((help("/to/id"), help("/lines/0/sku")), (None, None));
    assert_eq!(help("to.id").unwrap(), "did you mean `/to/id`?");
    assert_eq!(help("/line").unwrap(), "did you mean `lines`?");
    assert_eq!(help("/to").unwrap(), "name a member inside it");
}

#[test]
fn a_key_is_reported_if_it_or_a_value_around_it_is_sensitive() {
    let payload = "{type: object, properties: {id: {type: string}, iban: {$ref: ../../types/iban.yaml}, \
                   card: {type: object, x-sensitive: true, properties: {number: {type: string}}}}}";
    let found = |key: &str| {
        files().order("1.0.0", payload, key).file("types/iban.yaml", "{type: string, x-sensitive: true}").found()
    };
    for key in ["subject: /iban", "partition_key: /card/number", "ordering_key: /iban"] {
        assert_eq!(found(key), ["warning sensitive-key"], "{key}");
    }
    assert!(found("subject: /id").is_empty());
}
