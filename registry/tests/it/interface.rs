//! The interface: what a lock of format 2 holds a published version to, and what a step must keep of it.

use crate::support::{Files, REQUIRED, files};

const PAIR: &str = "{type: object, required: [a, b], properties: {a: {type: string}, b: {type: string}}}";

/// The label of the one finding after `before` is published and edited.
fn edited(before: &str, after: &str) -> String {
    let finding = files().order("1.0.0", before, "").locked().order("1.0.0", after, "").only_finding();
    assert_eq!(finding.rule, "published-changed");
    finding.label.unwrap()
}

fn object(members: &str) -> String {
    format!("{{type: object, properties: {{{members}}}}}")
}

#[test]
fn an_edit_is_shown_from_the_lock_alone() {
    for (before, after, shown) in [
        ("a: {}, b: {}", "b: {}, a: {}", "`b` came after `a`, and now comes before it"),
        ("a: {}", "a: {}, 'b: *': {}", "`b: *` is new"),
        ("a: {}, '*': {}", "a: {}", "`*` was removed"),
        ("a: {enum: [x]}", "a: {enum: [x, \"y\\u2028\"]}", "the value `y\u{2028}` of `a` is new"),
        (
            "a: {type: integer}",
            "a: {type: integer, format: int32}",
            "`a` was `optional i64`, and is now `optional i32`",
        ),
        ("a: {default: 1}", "a: {default: 2}", "the default of `a` was `1`, and is now `2`"),
        ("a: {type: string}", "a: {type: string, maxLength: 3}", "the check of `a` was none, and is now `maxLength 3`"),
        (
            "a: {not: {const: 1}}",
            "a: {not: {const: 2}}",
            r#"the check of `a` was `not {"const":1}`, and is now `not {"const":2}`"#,
        ),
        ("a: {}", "a: {x-rust-name: b}", "in Rust, `a` of the payload was `a`, and is now `b`"),
    ] {
        assert_eq!(edited(&object(before), &object(after)), shown);
    }
}

#[test]
fn a_definition_keeps_its_name_unless_that_is_pinned() {
    let payload = |key: &str, more: &str| {
        format!(
            "{{type: object, properties: {{at: {{$ref: '#/$defs/{key}'}}}}, $defs: {{{key}: {{enum: [a]{more}}}}}}}"
        )
    };
    assert_eq!(
        edited(&payload("spot", ""), &payload("place", "")),
        "in Rust, the name of `at` changed from `Spot` to `Place`"
    );
    let published = files().order("1.0.0", &payload("spot", ""), "").locked();
    published.order("1.0.0", &payload("place", ", x-rust-name: Spot"), "").assert_quiet();
}

#[test]
fn members_reordered_in_a_shared_type_are_found_in_that_file() {
    let registry = files().file("types/geo.yaml", PAIR).order("1.0.0", &object("at: {$ref: ../../types/geo.yaml}"), "");
    let swapped = PAIR.replace("a: {type: string}, b:", "b: {type: string}, a:");
    assert_eq!(
        registry.locked().file("types/geo.yaml", &swapped).only_finding().location.unwrap().path,
        "types/geo.yaml"
    );
}

#[test]
fn a_version_added_below_may_not_reorder_a_constructor() {
    let swapped = PAIR.replace("a: {type: string}, b:", "b: {type: string}, a:");
    let published = files().order("1.1.0", PAIR, "").locked();
    published.clone().order("1.0.0", PAIR, "").assert_quiet();
    let finding = published.order("1.0.0", &swapped, "").only_finding();
    assert_eq!(finding.label.unwrap(), "in Rust, the arguments of the payload changed from `a b` to `b a`");
    assert!(finding.help.unwrap().contains("order.placed 1.0.0, which is new"));
}

#[test]
fn keys_are_locked_as_messages_show_them() {
    let published = files().order("1.0.0", PAIR, "subject: /a").locked();
    published.clone().order("1.0.0", PAIR, "subject: /a\nordering_key: /a").assert_quiet();
    // This adds the attribute `partitionkey` to each CloudEvent.
    let finding = published.clone().order("1.0.0", PAIR, "subject: /a\npartition_key: /a").only_finding();
    assert_eq!(finding.label.unwrap(), "it was none, and is now `/a`");
    let finding = published.order("1.0.0", PAIR, "subject: /a\nordering_key: /b").only_finding();
    assert_eq!(finding.label.unwrap(), "it was `/a`, and is now `/b`");
}

#[test]
fn another_language_or_a_later_fact_invalidates_no_lock() {
    let without_rust = files().settings("languages: []").order("1.0.0", PAIR, "").locked();
    assert!(!without_rust.0["evolvent.lock"].contains("rust"));
    without_rust.settings("languages: [rust, python]").assert_quiet();
    let published = files().order("1.0.0", PAIR, "").locked();
    let lock = &published.0["evolvent.lock"];
    assert!(lock.contains("\"arguments: a b\", "));
    published.clone().file("evolvent.lock", &lock.replace("\"arguments: a b\", ", "")).assert_quiet();
    published.clone().file("evolvent.lock", &lock.replace("rust: [", "go: [\"name: X\"], rust: [")).assert_quiet();
}

#[test]
fn a_new_file_takes_no_name_from_a_published_shared_type() {
    let user = |path: &str| object(&format!("at: {{$ref: ../../types/{path}.yaml}}"));
    let first =
        files().file("types/shipping/address.yaml", PAIR).order("1.0.0", &user("shipping/address"), "").locked();
    let both = first.file("types/tax/address.yaml", REQUIRED).contract("bill.sent", "1.0.0", &user("tax/address"), "");
    let lock = &both.locked().locked().0["evolvent.lock"];
    assert!(lock.contains("\"Address\": \"types/shipping/address.yaml #"), "{lock}");
    assert!(lock.contains("\"TaxAddress\": \"types/tax/address.yaml #"), "{lock}");
}

#[test]
fn a_shared_file_may_move_only_if_its_types_keep_their_names() {
    let published_then_moved = |before: &str, after: &str| {
        let at = |path: &str, schema: &str| {
            files().file(path, schema).order("1.0.0", &object(&format!("at: {{$ref: ../../{path}}}")), "")
        };
        let lock = at("types/money.yaml", before).locked().0["evolvent.lock"].clone();
        at("types/common/money.yaml", after).file("evolvent.lock", &lock)
    };
    published_then_moved(PAIR, PAIR).assert_quiet();
    let money = object("currency: {enum: [EUR]}");
    let finding = published_then_moved(&money, &money).only_finding();
    assert_eq!(finding.rule, "published-renamed");
    assert!(finding.message.contains("`MoneyCurrency`"), "{}", finding.message);
}

#[test]
fn dropping_rust_from_the_languages_is_shown() {
    let finding = files().order("1.0.0", PAIR, "").locked().settings("languages: []").only_finding();
    assert_eq!(finding.rule, "settings-loosened");
}

#[test]
fn a_lock_that_lacks_one_type_of_a_version_fails_the_check() {
    let published = files().order("1.0.0", &object("a: {enum: [x]}"), "").locked();
    let lock = &published.0["evolvent.lock"];
    let ids = lock.split("interface: \"").nth(1).unwrap().split('"').next().unwrap();
    let damaged = lock.replace(ids, ids.split(' ').next().unwrap());
    let finding = published.clone().file("evolvent.lock", &damaged).only_finding();
    assert_eq!(finding.label.unwrap(), "the lock is damaged: it lacks the type of `a`");
}

fn step(old: &str, new: &str) -> Files {
    files().order("1.0.0", old, "").order("1.1.0", new, "")
}

const SPLIT: [&str; 2] = [
    "{type: object, properties: {a: {$ref: '#/$defs/s'}, b: {$ref: '#/$defs/s'}}, $defs: {s: {type: object, required: [c], properties: {c: {}}}}}",
    "{type: object, properties: {a: {$ref: '#/$defs/s'}, b: {$ref: '#/$defs/s', required: [c]}}, $defs: {s: {type: object, required: [c], properties: {c: {}}}}}",
];

#[test]
fn a_step_that_breaks_only_source_code_is_refused() {
    assert_eq!(step(SPLIT[0], SPLIT[1]).found(), ["error type-split"]);
    let tree = "{type: object, additionalProperties: {$ref: '#/$defs/tree'}}";
    let with = |member: &str| format!("{{type: object, properties: {{t: {member}}}, $defs: {{tree: {tree}}}}}");
    assert_eq!(step(&with("{$ref: '#/$defs/tree'}"), &with(tree)).found(), ["error type-changed"]);
    let with = |more: &str| object(&format!("o: {{type: object, default: {{n: '3'}}, properties: {{a: {{}}{more}}}}}"));
    assert!(step(&with(""), &with(", n: {type: integer}")).found().contains(&"error default-changed".into()));
}

#[test]
fn a_step_that_keeps_every_name_and_type_is_a_patch() {
    let part = "{type: object, properties: {x: {}}}";
    let nullable = |inner: &str| {
        format!(
            "{{type: object, properties: {{a: {{$ref: '#/$defs/p'}}, b: {{anyOf: [{inner}, {{type: 'null'}}]}}}}, $defs: {{p: {part}}}}}"
        )
    };
    for (old, new) in
        [(object("a: {}"), object("a: {x-rust-name: a}")), (nullable("{$ref: '#/$defs/p'}"), nullable(part))]
    {
        files().order("1.0.0", &old, "").order("1.0.1", &new, "").assert_quiet();
    }
}

#[test]
fn a_name_that_cannot_be_generated_fails_the_check() {
    assert_eq!(files().order("1.0.0", &object("a: {x-rust-name: my-field}"), "").found(), ["error invalid-rust-name"]);
    assert_eq!(step(&object("a: {}"), &object("a: {}, b: {x-rust-name: a}")).found(), ["error rust-name-clash"]);
    let twins = files().order("1.0.0", "{}", "").contract("order_placed", "1.0.0", "{}", "");
    assert!(twins.found().contains(&"error rust-name-clash".into()));
    files().settings("languages: []").order("1.0.0", &object("a: {x-rust-name: my-field}"), "").assert_quiet();
}

/// What the first release's `lock` wrote for the two versions of [`SPLIT`], which its check passed.
const FORMAT_1: &str = r#"# The published versions, written by `evolvent lock`. Commit this file.
format: 1
versions:
  "order.placed@1.0.0": {status: stable, digest: "sha256:82800984acde01c82b3ae573eb0ade976a4e7de31362b29cb0935c63bf154186"}
  "order.placed@1.1.0": {status: stable, digest: "sha256:82800984acde01c82b3ae573eb0ade976a4e7de31362b29cb0935c63bf154186"}
"#;

#[test]
fn a_new_error_between_versions_that_format_1_published_is_a_warning() {
    let stored = step(SPLIT[0], SPLIT[1]).file("evolvent.lock", FORMAT_1);
    assert!(stored.load().publication().unwrap().is_current());
    let migrated = stored.clone().locked();
    assert_eq!(migrated.0["evolvent.lock"].matches("from_format_1: true").count(), 2);
    for registry in [stored, migrated.clone(), migrated.locked()] {
        assert_eq!(registry.found(), ["warning type-split"]);
        assert!(registry.clone().order("1.1.0", "{}", "").found().contains(&"error published-changed".into()));
        let later = registry.order("1.2.0", &SPLIT[1].replace("{c: {}}", "{c: {type: string}}"), "");
        assert!(later.check().has_errors());
    }
}

/// Each variant of the newest version's payload: its Rust name, its type's name and that type's first member.
fn variants(files: &Files) -> Vec<String> {
    let registry = files.load();
    let defs = &registry.interface(registry.contracts().last().unwrap()).defs;
    let held = defs[0].slots.iter().map(|slot| (&slot.rust.name, &defs[slot.value.named().unwrap()]));
    held.map(|(name, def)| format!("{name}({}) {}", def.rust.name(), def.slots[0].key)).collect()
}

#[test]
fn a_variant_keeps_its_name_and_its_place_when_its_branch_sorts_elsewhere() {
    let union = |more: &str| {
        let branch = |ok: bool, members: &str| {
            format!("{{type: object, required: [ok], properties: {{{members}, ok: {{const: {ok}}}}}}}")
        };
        format!("{{oneOf: [{}, {}]}}", branch(true, "email: {}"), branch(false, &format!("phone: {{}}{more}")))
    };
    let (old, new) = (union(""), union(", country: {type: string}"));
    let first = files().order("1.0.0", &old, "");
    let crossed = variants(&files().order("1.0.0", &new, ""));
    assert_ne!(crossed, variants(&first));
    let second = first.clone().order("1.1.0", &new, "");
    let third = second.clone().order("1.2.0", &union(", country: {type: string}, zone: {}"), "");
    for later in [second, third] {
        later.assert_quiet();
        assert_eq!(variants(&later), variants(&first));
    }
    // Version 0.1.0 passed these steps, and generated the sorted order.
    for more in ["policy: none", "waivers: [{rule: member-renamed, path: /email, reason: It was not.}]"] {
        assert_eq!(variants(&first.clone().order("1.1.0", &new, more)), crossed);
    }
}
