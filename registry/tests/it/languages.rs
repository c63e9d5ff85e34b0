//! TypeScript and Python in the interface, the check and the lock.

use evolvent_registry::interface::{Def, Interface, portable, python, typescript};

use crate::support::{Files, files};

const ALL: &str = "languages: [rust, typescript, python]";
const SMALL: &str = "total: {type: integer, maximum: 1000}";
const HUGE: &str = "total: {type: integer, maximum: 1e18}";

fn object(members: &str) -> String {
    format!("{{type: object, properties: {{{members}}}}}")
}

fn versions(settings: &str, members: &[&str]) -> Files {
    let numbered = members.iter().enumerate();
    numbered
        .fold(files().settings(settings), |files, (minor, it)| files.order(&format!("1.{minor}.0"), &object(it), ""))
}

fn newest(files: &Files) -> Interface {
    let registry = files.load();
    registry.portable_interface(registry.contracts().last().unwrap()).into_owned()
}

fn type_names(interface: &Interface) -> Vec<&str> {
    interface.defs.iter().map(portable::type_name).collect()
}

fn fields(def: &Def) -> Vec<String> {
    def.slots.iter().map(python::field_name).collect()
}

#[test]
fn python_fields_avoid_keywords_and_methods() {
    let members =
        "orderID: {}, from: {}, type: {}, list: {}, to_json: {}, self: {}, crate: {}, from_: {}, __class__: {}";
    assert_eq!(
        fields(&newest(&versions("", &[members])).defs[0]),
        ["order_id", "from_", "type", "list_", "to_json_", "self_", "crate", "from_2", "class_"]
    );
}

#[test]
fn python_enum_members_differ() {
    let interface =
        newest(&versions("", &["a: {enum: [in-transit, UNKNOWN, unknown_value, '3.5', a_b, ab, AB, self, '']}"]));
    let names: Vec<_> = interface.defs[1].slots.iter().map(python::member_name).collect();
    assert_eq!(names, ["IN_TRANSIT", "UNKNOWN_VALUE2", "UNKNOWN_VALUE", "V3_5", "A_B", "AB2", "AB", "SELF", "EMPTY"]);
    let plain = newest(&versions("", &["a: {enum: [known, unknown]}"]));
    assert_eq!(python::member_name(&plain.defs[1].slots[1]), "UNKNOWN");
}

#[test]
fn types_avoid_the_globals_of_both_languages_and_ignore_rust_names() {
    let members = "error: {enum: [a]}, none: {enum: [b]}, result: {enum: [c]}, kind: {enum: [d], x-rust-name: Sort}";
    let interface = newest(&files().order("1.0.0", &object(members), "rust_name: Placed"));
    assert_eq!(type_names(&interface), ["OrderPlaced", "OrderPlacedError", "OrderPlacedNone", "Result", "Kind"]);
    assert_eq!(type_names(&newest(&files().contract("type.error", "1.0.0", &object(""), ""))), ["TypeError_"]);
    let registry = files().load();
    let modules = ["order.placed", "import", "types"].map(|id| portable::module_name(registry.settings(), id));
    assert_eq!(modules, ["order_placed", "import_", "types_"]);
}

#[test]
fn a_minor_keeps_every_name() {
    let (old, new) = ("shipTo: {enum: [a]}", "ship_to: {enum: [b]}, shipTo: {enum: [a]}");
    let interface = newest(&versions(ALL, &[old, new]));
    let slot = interface.defs[0].slot("shipTo").unwrap();
    assert_eq!(python::field_name(slot), "ship_to");
    assert_eq!(portable::type_name(interface.def_of(&slot.value).unwrap()), "ShipTo");
}

#[test]
fn an_integer_is_a_bigint_by_its_format_or_its_bounds() {
    for (keywords, is_bigint) in [
        ("", false),
        ("minimum: 0", false),
        ("format: uint32", false),
        ("maximum: 9007199254740992", false),
        ("maximum: 9007199254740993", true),
        ("minimum: -1e30", true),
        ("format: int64, maximum: 5", true),
        ("format: uint128", true),
    ] {
        let interface = newest(&versions("", &[&format!("a: {{type: integer, {keywords}}}")]));
        assert_eq!(typescript::is_bigint(&interface.defs[0].slots[0].value), is_bigint, "{keywords}");
    }
}

#[test]
fn a_change_between_number_and_bigint_needs_a_major_only_with_typescript() {
    let nested = |bound| format!("total: {{type: array, items: {{type: [integer, 'null'], maximum: {bound}}}}}");
    let (plain, wide) = ("total: {type: integer}", "total: {type: integer, format: int64}");
    for (old, new) in [(SMALL, HUGE), (HUGE, plain), (plain, wide), (wide, plain), (&nested("9"), &nested("1e18"))] {
        assert_eq!(versions(ALL, &[old, new]).found(), ["error bigint-changed"], "{old} to {new}");
        versions("languages: [rust, python]", &[old, new]).assert_quiet();
    }
    versions(ALL, &[SMALL, plain]).assert_quiet();
    let finding = versions(ALL, &[SMALL, HUGE]).only_finding();
    assert_eq!(finding.label.unwrap(), "in TypeScript, `total` was a `number`, and is now a `bigint`");
}

#[test]
fn a_shared_types_minor_is_held_to_it_too() {
    let money = |settings| {
        files()
            .settings(settings)
            .file("types/money.yaml", &object(SMALL))
            .file("types/money@1.1.0.yaml", &object(HUGE))
    };
    assert_eq!(money(ALL).found(), ["error bigint-changed"]);
    let user = money("").order("1.0.0", &object("price: {$ref: ../../types/money@1.1.0.yaml}"), "");
    user.locked().settings(ALL).locked().assert_quiet();
}

#[test]
fn a_new_variant_may_not_take_the_unknown_tag() {
    let union = |tags: &[&str]| {
        let branches: Vec<_> = tags.iter().map(|tag| format!("{{properties: {{kind: {{const: {tag}}}}}}}")).collect();
        format!("by: {{type: object, required: [kind], oneOf: [{}]}}", branches.join(", "))
    };
    let (old, new) = (union(&["a", "b"]), union(&["a", "b", "$unknown"]));
    assert_eq!(versions(ALL, &[&old, &new]).found(), ["error unknown-tag-taken"]);
    versions("", &[&old, &new]).assert_quiet();
    assert_eq!(typescript::unknown_tag(&newest(&versions(ALL, &[&new])).defs[1]), "$$unknown");
}

#[test]
fn a_variant_that_gains_a_tag_keeps_its_default_one() {
    let union = |tags: &str| {
        let branches = [tags, "[b]"].map(|tags| format!("{{properties: {{kind: {{enum: {tags}}}}}}}"));
        format!("by: {{type: object, required: [kind], oneOf: [{}]}}", branches.join(", "))
    };
    let files = versions(ALL, &[&union("[c]"), &union("[a, c]"), &union("[a, d, c]")]);
    files.assert_quiet();
    let interface = newest(&files);
    let variant = interface.def_of(&interface.defs[1].slot("a").unwrap().value).unwrap();
    assert_eq!(python::default_tag(variant), Some("c"));
}

#[test]
fn a_language_that_is_added_late_binds_only_later_steps() {
    let added = versions("", &[SMALL, HUGE]).locked().settings(ALL);
    added.assert_quiet();
    assert_eq!(added.load().publication().unwrap().new_languages().len(), 2);
    let recorded = added.locked();
    assert_eq!(recorded.clone().locked().0, recorded.0);
    recorded.clone().order("1.2.0", &object(&format!("{HUGE}, note: {{type: string}}")), "").assert_quiet();
    assert_eq!(recorded.order("1.2.0", &object("total: {type: integer}"), "").found(), ["error bigint-changed"]);
}

#[test]
fn a_yanked_version_that_predates_a_language_excuses_no_step() {
    let yanked = versions("", &[SMALL]).order("1.1.0", &object(SMALL), "yanked: A mistake.").locked();
    let next = yanked.settings(ALL).locked().order("1.2.0", &object(HUGE), "");
    assert_eq!(next.found(), ["error bigint-changed"]);
}

#[test]
fn the_lock_holds_the_names_of_each_listed_language() {
    let payload = |name: &str| {
        format!(
            "{{type: object, properties: {{at: {{$ref: '#/$defs/{name}'}}}}, $defs: {{{name}: {{enum: [a], x-rust-name: Place}}}}}}"
        )
    };
    let renamed = |settings| {
        files().settings(settings).order("1.0.0", &payload("spot"), "").locked().order("1.0.0", &payload("site"), "")
    };
    renamed("").assert_quiet();
    for (settings, title) in [(ALL, "TypeScript"), ("languages: [python]", "Python")] {
        let finding = renamed(settings).only_finding();
        assert_eq!(finding.rule, "published-changed");
        assert_eq!(finding.label.unwrap(), format!("in {title}, the name of `at` changed from `Spot` to `Site`"));
    }
}

#[test]
fn a_rust_name_is_free_where_rust_is_not_listed() {
    let published = versions("languages: [typescript, python]", &["a: {enum: [x]}"]).locked();
    published.order("1.0.0", &object("a: {enum: [x], x-rust-name: Other}"), "rust_name: Placed").assert_quiet();
}

#[test]
fn a_shared_type_keeps_its_portable_name() {
    let user = |path: &str| object(&format!("at: {{$ref: ../../types/{path}.yaml}}"));
    let with = |path: &str| {
        let shared =
            files().settings("languages: [python]").file(&format!("types/{path}.yaml"), &object("unit: {enum: [m]}"));
        shared.order("1.0.0", &user(path), "")
    };
    let lock = with("size").locked().0["evolvent.lock"].clone();
    assert!(lock.contains("\"types.Size\": \"types/size.yaml #"), "{lock}");
    with("size").file("evolvent.lock", &lock).assert_quiet();
    let finding = with("common/size").file("evolvent.lock", &lock).only_finding();
    assert!(finding.message.starts_with("the shared Python type `SizeUnit`"), "{}", finding.message);
}

#[test]
fn dropping_a_language_is_shown() {
    let finding = versions("languages: [rust, python]", &[SMALL]).locked().settings("").only_finding();
    assert_eq!(finding.rule, "settings-loosened");
    assert!(finding.message.starts_with("Python names"), "{}", finding.message);
}

#[test]
fn a_merge_in_which_one_side_added_a_language_is_mended() {
    let base = versions("", &["at: {$ref: ../../types/size.yaml}"]).file("types/size.yaml", &object(SMALL)).locked();
    let ours = base.clone().settings(ALL).locked();
    let [old, new] = [&base, &ours].map(|files| files.0["evolvent.lock"].clone());
    let merged = ours.file("evolvent.lock", &format!("<<<<<<< ours\n{old}=======\n{new}>>>>>>> theirs\n"));
    assert_eq!(merged.locked().0["evolvent.lock"], new);
}
