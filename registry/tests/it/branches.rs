//! The types and names of unions' branches in edition 2, and the steps between them.

use evolvent_registry::interface::Def;

use crate::support::{Files, files, place};

fn edition_2() -> Files {
    files().settings("edition: 2")
}

/// An object that requires all of these members. One with no schema is a string.
fn object(members: &str) -> String {
    let members = members.split("; ").map(|it| it.split_once(": ").unwrap_or((it, "{type: string}")));
    let (names, schemas): (Vec<_>, Vec<_>) = members.map(|(name, schema)| (name, format!("{name}: {schema}"))).unzip();
    format!("{{type: object, required: [{}], properties: {{{}}}}}", names.join(", "), schemas.join(", "))
}

fn one_of(branches: &[String]) -> String {
    format!("{{oneOf: [{}]}}", branches.join(", "))
}

fn types(files: &Files) -> Vec<Def> {
    let registry = files.load();
    registry.interface(registry.lookup("order.placed").unwrap()).defs.clone()
}

/// The names of the payload's variants, sorted.
fn variants(files: &Files) -> String {
    let mut names: Vec<String> = types(files)[0].slots.iter().map(|slot| slot.rust.name.clone()).collect();
    names.sort();
    names.join(" ")
}

#[test]
fn an_inline_branch_is_named_by_what_tells_it_apart_in_any_order() {
    for (branches, names) in [
        (&["action; number; reviewer", "action; number; team"][..], "Reviewer Team"),
        (&["v: {const: 1}; a", "v: {const: 2}; b"], "V1 V2"),
        (&["is: {const: open}", "is: {const: shut}; by", "is: {const: shut}; at"], "At By Open"),
        (&["a; b", "a; c", "b; c"], "AB AC BC"),
        (&["id", "id; name"], "Id Name"),
        (&["value", "value: {type: integer}"], "ValueInteger ValueString"),
    ] {
        let mut branches: Vec<String> = branches.iter().map(|members| object(members)).collect();
        for _ in 0..2 {
            assert_eq!(variants(&edition_2().order("1.0.0", &one_of(&branches), "")), names);
            branches.reverse();
        }
    }
    let lists = "{anyOf: [{type: array, items: {type: string}}, {type: array, items: {type: boolean}}]}";
    assert_eq!(variants(&edition_2().order("1.0.0", lists, "")), "BooleanList StringList");
}

#[test]
fn a_branch_keeps_its_name_when_a_minor_changes_what_tells_it_apart() {
    let payload = |first: &str| one_of(&[object(&format!("is: {first}; a")), object("is: {const: 3}; b")]);
    let (old, new) = (payload("{const: 1}"), payload("{enum: [1, 2]}"));
    assert_eq!(variants(&edition_2().order("1.1.0", &new, "")), "A B");
    let both = edition_2().order("1.0.0", &old, "").order("1.1.0", &new, "");
    both.assert_quiet();
    assert_eq!(variants(&both), "Is1 Is3");
}

#[test]
fn a_shared_branch_is_one_type_unless_the_union_adds_to_it() {
    let count = |settings: &str, around: &str| {
        let user = "{$ref: ../../types/user.yaml}";
        let union = format!("{{anyOf: [{user}, {}]{around}}}", object("slug"));
        let payload = object(&format!("a: {user}; b: {union}; c: {{anyOf: [{union}, {}]}}", object("bot")));
        let files = files().settings(settings).file("types/user.yaml", &object("login")).order("1.0.0", &payload, "");
        types(&files).iter().filter(|def| def.slot("login").is_some_and(|it| it.branch.is_none())).count()
    };
    assert_eq!([count("", ""), count("edition: 2", ""), count("edition: 2", ", required: [id]")], [3, 1, 3]);
}

fn nested(inner: &[&str]) -> String {
    let inner: Vec<String> = inner.iter().map(|members| object(members)).collect();
    let paid = format!("{{allOf: [{}, {}]}}", object("type: {const: paid}"), one_of(&inner));
    one_of(&[paid, object("type: {const: refused}")])
}

#[test]
fn a_step_inside_a_nested_union_is_judged_by_its_types() {
    let (card, bank) = ("kind: {const: card}; n: {type: integer, format: int32}", "kind: {const: bank}");
    let step = |settings: &str, new: &str| {
        files().settings(settings).order("1.0.0", &nested(&[card, bank]), "").order("1.1.0", new, "").found()
    };
    let with_note = nested(&[card, bank]).replace("kind: {const: bank}", "kind: {const: bank}, note: {type: string}");
    for settings in ["edition: 2", "languages: [rust, typescript]"] {
        assert_eq!(step(settings, &with_note), [""; 0]);
        assert_eq!(step(settings, &nested(&[&card.replace("32", "64"), bank])), ["error number-type-changed"]);
    }
    let with_cash = nested(&[card, bank, "kind: {const: cash}; till"]);
    assert_eq!(step("edition: 2", &with_cash), [""; 0]);
    assert_eq!(step("", &with_cash), ["error branch-changed"]);
    assert_eq!(step("", &nested(&[&card.replace("32", "64"), bank])), [""; 0]);
}

#[test]
fn a_missing_type_is_reported_once_with_what_to_add() {
    for (schema, help) in
        [("{properties: {a: {}}}", "add `type: object`"), ("{items: {type: string}}", "add `type: array`")]
    {
        let payload = object("a: {$ref: ../../types/part.yaml}");
        let files =
            edition_2().file("types/part.yaml", schema).order("1.0.0", &payload, "").order("1.0.1", &payload, "");
        let finding = files.only_finding();
        assert_eq!((finding.rule, place(&finding).as_str()), ("missing-type", "types/part.yaml:1:1"));
        assert!(finding.help.unwrap().starts_with(help));
        files.settings("").assert_quiet();
    }
    let typed_around = format!("{{type: object, anyOf: [{}, {}]}}", "{properties: {a: {}}}", "{properties: {b: {}}}");
    edition_2().order("1.0.0", &typed_around, "").assert_quiet();
}
