//! What a published version may and may not do.

use crate::support::{Files, OPTIONAL, REQUIRED, files, place};

const MONEY: &str = "{$ref: ../../types/money.yaml}";

fn published() -> Files {
    files().order("1.0.0", REQUIRED, "").locked()
}

#[test]
fn prose_status_layout_and_line_ends_may_change() {
    let reworded =
        "{title: Order, properties: {total: {description: With tax., type: integer}}, required: [total], type: object}";
    published().order("1.0.0", reworded, "description: New words.\nexamples: [{total: 1}]").assert_quiet();
    published().order("1.0.0", REQUIRED, "status: deprecated\ndeprecation: {notice: Orders end.}").assert_quiet();
    published().order("1.0.0", MONEY, "").file("types/money.yaml", REQUIRED).assert_quiet();
    let json = r#"{"id": "order.placed", "version": "1.0.0", "payload":
        {"type": "object", "required": ["total"], "properties": {"total": {"type": "integer"}}}}"#;
    published().without("events/order.placed/1.0.0.yaml").file("events/order.placed/1.0.0.json", json).assert_quiet();
    let on_windows = Files(
        published()
            .0
            .into_iter()
            .map(|(path, text)| (path, format!("\u{feff}{}", text.replace('\n', "\r\n"))))
            .collect(),
    );
    on_windows.assert_quiet();
    assert_eq!(on_windows.locked().0["evolvent.lock"], published().0["evolvent.lock"]);
}

#[test]
fn an_edit_fails_and_cannot_be_locked_over() {
    let edited = published().order("1.0.0", OPTIONAL, "");
    let finding = edited.only_finding();
    assert_eq!((finding.rule, place(&finding).as_str()), ("published-changed", "events/order.placed/1.0.0.yaml:3:38"));
    assert_eq!(finding.label.unwrap(), "`total` was `i64`, and is now `optional i64`");
    assert!(edited.load().publication().is_err());
    assert_eq!(
        edited.order("1.0.0", OPTIONAL, "status: draft").found(),
        ["error published-changed", "error status-regressed"]
    );
}

#[test]
fn a_draft_is_not_published() {
    let draft = files().order("1.0.0", REQUIRED, "status: draft").locked();
    draft.clone().order("1.0.0", OPTIONAL, "").assert_quiet();
    draft.without("events/order.placed/1.0.0.yaml").assert_quiet();
}

#[test]
fn a_deletion_points_into_the_lock_but_a_broken_file_is_no_deletion() {
    assert_eq!(place(&published().without("events/order.placed/1.0.0.yaml").only_finding()), "evolvent.lock:4:3");
    assert_eq!(published().file("events/order.placed/1.0.0.yaml", "{").found(), ["error syntax"]);
}

#[test]
fn an_edit_to_a_shared_type_is_one_finding_that_names_all_it_reaches() {
    let registry = files().file("types/money.yaml", "{$ref: amount.yaml}").file("types/amount.yaml", "type: integer");
    let registry =
        registry.order("1.0.0", MONEY, "").order("1.1.0", MONEY, "").contract("refund.issued", "1.0.0", MONEY, "");
    let registry = registry.file("services/billing.yaml", "consumes: [refund.issued]").locked();
    registry.clone().file("types/amount.yaml", "type: integer\ndescription: In cents.").assert_quiet();
    let finding = registry.file("types/amount.yaml", "type: number").only_finding();
    assert_eq!(place(&finding), "types/amount.yaml:1:1");
    assert_eq!(
        finding.notes,
        ["it changes: order.placed 1.0.0, 1.1.0; refund.issued 1.0.0", "read or written by: billing"]
    );
}

#[test]
fn a_status_is_recorded_as_it_moves_on() {
    let deprecated = published().order("1.0.0", REQUIRED, "status: deprecated\ndeprecation: {notice: Orders end.}");
    assert_eq!(deprecated.load().publication().unwrap().updated.len(), 1);
    assert_eq!(deprecated.clone().locked().order("1.0.0", REQUIRED, "").found(), ["error status-regressed"]);
    deprecated.locked().order("1.0.0", REQUIRED, "status: removed").assert_quiet();
}

#[test]
fn a_name_may_be_added_in_an_unlisted_standard_and_then_stays() {
    let named = published().order("1.0.0", REQUIRED, "wire: {mega: order.created}");
    assert_eq!(named.found(), ["warning published-renamed"]);
    named.clone().locked().assert_quiet();
    assert_eq!(named.locked().order("1.0.0", REQUIRED, "").found(), ["error published-renamed"]);
}

#[test]
fn an_implied_name_may_be_spelt_out_but_not_changed() {
    published().order("1.0.0", REQUIRED, "wire: {mega: order.placed}\nrust_name: OrderPlaced").assert_quiet();
    for renaming in ["wire: {cloudevents: com.shop.order.created}", "rust_name: Checkout"] {
        assert_eq!(published().order("1.0.0", REQUIRED, renaming).found(), ["error published-renamed"]);
    }
    let listed = files().settings("standards: [mega]").order("1.0.0", REQUIRED, "").locked();
    assert!(
        listed
            .order("1.0.0", REQUIRED, "wire: {mega: order.created}")
            .found()
            .contains(&"error published-renamed".into())
    );
}

#[test]
fn the_namespace_may_change_only_if_the_wire_names_stay() {
    let moved =
        files().settings("namespace: com.shop").order("1.0.0", "{}", "").locked().settings("namespace: com.store");
    assert_eq!(place(&moved.only_finding()), "evolvent.yaml:2:12");
    moved.clone().order("1.0.0", "{}", "wire: {cloudevents: com.shop.order.placed}").assert_quiet();
    assert_eq!(moved.settings("namespace: com.store\npolicy: [").found(), ["error syntax"]);
}

#[test]
fn the_lock_is_plain_yaml_with_a_line_per_version() {
    let lock = &published().order("1.10.0", REQUIRED, "").order("1.2.0", REQUIRED, "").locked().0["evolvent.lock"];
    let parsed: serde_yaml::Value = serde_yaml::from_str(lock).unwrap();
    let versions: Vec<&str> = parsed["versions"].as_mapping().unwrap().keys().filter_map(|key| key.as_str()).collect();
    assert_eq!(versions, ["order.placed@1.0.0", "order.placed@1.2.0", "order.placed@1.10.0"]);
    // The three versions have the same type, which stands once.
    assert_eq!(parsed["definitions"].as_mapping().unwrap().len(), 1);
    assert_eq!(lock.lines().count(), 8);
}

#[test]
fn a_damaged_lock_fails_and_is_not_replaced() {
    let lock = published().0["evolvent.lock"].clone();
    let damaged = [
        (String::new(), "invalid-value"),
        (lock[..lock.len() - 20].to_owned(), "syntax"),
        (lock.replace("format: 2", "format: 3\nsigned: true"), "unknown-format"),
        (lock[..lock.find("definitions:").unwrap()].to_owned(), "invalid-value"),
        (lock.replace("sha256:", "md5:"), "invalid-value"),
        (lock.replace("@1.0.0", ""), "invalid-value"),
        (lock.replace("versions:\n", "versions:\n<<<<<<< HEAD\n=======\n"), "syntax"),
    ];
    for (text, rule) in damaged {
        let registry = published().file("evolvent.lock", &text);
        assert_eq!(registry.only_finding().rule, rule, "{text}");
        assert!(registry.load().publication().is_err());
    }
}
