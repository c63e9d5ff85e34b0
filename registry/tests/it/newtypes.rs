//! `x-newtype` in the interface, the check and the lock.

use evolvent_registry::Edition;
use evolvent_registry::interface::{Replacements, Ty};

use crate::support::{Files, files, place};

const PLAIN: &str = "{type: string}";
const MARKED: &str = "{type: string, x-newtype: true}";

fn ride(members: &str) -> String {
    format!("{{type: object, properties: {{{}}}}}", members.replace('<', "{$ref: ../../types/").replace('>', ".yaml}"))
}

fn ids(settings: &str) -> Files {
    files().settings(settings).file("types/rider.yaml", MARKED).file("types/driver.yaml", MARKED)
}

/// The Rust name of each member's named type.
fn member_types(files: &Files, edition: Edition) -> Vec<String> {
    let registry = files.load();
    let interface = registry.interface_in(edition, registry.lookup("order.placed").unwrap());
    let types = interface.defs[0].slots.iter().map(|slot| slot.value.named());
    types.map(|index| index.map_or("-", |index| interface.defs[index].rust.name()).to_owned()).collect()
}

#[test]
fn each_named_scalar_is_one_type_wherever_it_stands() {
    let members = "a: <rider>, b: <driver>, c: {type: array, items: <rider>}, d: {anyOf: [<driver>, {type: 'null'}]}, \
                   e: {allOf: [<rider>], maxLength: 3}, f: {type: string}";
    let files = ids("edition: 2").order("1.0.0", &ride(members), "");
    files.assert_quiet();
    assert_eq!(member_types(&files, Edition::Two), ["Rider", "Driver", "Rider", "Driver", "Rider", "-"]);
    assert_eq!(member_types(&files, Edition::One), ["-"; 6]);
    let registry = files.load();
    let interface = registry.interface(registry.lookup("order.placed").unwrap());
    assert!(interface.defs[1..].iter().all(|def| def.is_named_scalar && def.rust.is_shared));
    let refined = interface.scalar_of(&interface.defs[0].slot("e").unwrap().value).unwrap();
    assert!(matches!((refined.ty, refined.rules.keywords.len()), (Ty::Text, 1)));
}

#[test]
fn a_value_that_may_be_either_of_two_is_neither() {
    let members = "a: {anyOf: [<rider>, <driver>]}, b: {anyOf: [{anyOf: [<rider>, {type: 'null'}]}, {const: x}]}, \
                   c: {allOf: [<driver>], anyOf: [{type: string}, {maxLength: 1}]}";
    assert_eq!(member_types(&ids("edition: 2").order("1.0.0", &ride(members), ""), Edition::Two), ["-", "-", "Driver"]);
}

#[test]
fn two_of_one_name_are_two_types() {
    let own = "{type: object, properties: {a: {$ref: '#/$defs/id'}}, $defs: {id: {type: string, x-newtype: true}}}";
    let [rider, driver] = ["a: <rider/id>", "a: <driver/id>"].map(ride);
    for settings in ["edition: 2", "languages: [python]"] {
        let ids = files().settings(settings).file("types/rider/id.yaml", MARKED).file("types/driver/id.yaml", MARKED);
        let step = |old: &str, new: &str| ids.clone().order("1.0.0", old, "").order("1.1.0", new, "").found();
        assert_eq!(step(&rider, &driver), ["error newtype-changed"]);
        assert_eq!(step(&rider, own), ["error newtype-changed"]);
        assert!(step(own, &rider).is_empty());
        let [same, both] = ["a: <rider/id>, b: <rider/id>", "a: <rider/id>, b: <driver/id>"].map(ride);
        assert_eq!(step(&same, &both), ["error newtype-changed"]);
        let swapped = ride("a: <driver/id>, b: <rider/id>");
        let edited = ids.clone().order("1.0.0", &both, "").locked().order("1.0.0", &swapped, "");
        assert_eq!(edited.found(), ["error published-changed"]);
    }
}

#[test]
fn its_file_may_move_on_one_side_of_a_merge() {
    let before = ids("edition: 2").order("1.0.0", &ride("a: <rider>"), "").locked();
    let moved = before.clone().without("types/rider.yaml").file("types/ids/rider.yaml", MARKED);
    let moved = moved.order("1.0.0", &ride("a: <ids/rider>"), "");
    moved.assert_quiet();
    let [ours, theirs] = [&moved.clone().locked(), &before].map(|side| side.0["evolvent.lock"].clone());
    let merged = moved.file("evolvent.lock", &format!("<<<<<<< ours\n{ours}=======\n{theirs}>>>>>>> theirs\n"));
    merged.locked().assert_quiet();
}

#[test]
fn a_replaced_format_goes_inside_and_a_replaced_type_takes_its_place() {
    let day = "{type: string, format: date, x-newtype: true}";
    let registry =
        ids("edition: 2").file("types/day.yaml", day).order("1.0.0", &ride("a: <day>, b: <rider>"), "").load();
    let replacements = Replacements {
        formats: [("date".into(), "Date".into())].into(),
        types: [("rider".into(), "Id".into())].into(),
    };
    let interface = registry.generated_interface(registry.lookup("order.placed").unwrap(), &replacements);
    let slots = &interface.defs[0].slots;
    assert!(matches!(interface.scalar_of(&slots[0].value).unwrap().ty, Ty::Foreign(path) if path == "Date"));
    assert!(matches!(&slots[1].value.ty, Ty::Foreign(path) if path == "Id"));
}

#[test]
fn gaining_losing_or_changing_one_needs_a_major() {
    for (old, new, label) in [
        (PLAIN, "<rider>", "`b` is now the newtype `Rider`"),
        ("<rider>", PLAIN, "`b` is no longer the newtype `Rider`"),
        ("<rider>", "<driver>", "`b` was the newtype `Rider` and is now the newtype `Driver`"),
    ] {
        let [old, new] = [old, new].map(|it| ride(&format!("a: <rider>, b: {it}")));
        let step = |settings| ids(settings).order("1.0.0", &old, "").order("1.1.0", &new, "");
        for settings in ["edition: 2", "languages: [python]"] {
            let finding = step(settings).only_finding();
            assert_eq!((finding.rule, finding.label.as_deref()), ("newtype-changed", Some(label)));
        }
        assert!(!step("").check().has_errors());
    }
}

#[test]
fn a_shared_type_cannot_gain_it_in_a_minor_and_stays_one_type_when_it_grows() {
    let sku = |old, new| files().settings("edition: 2").file("types/sku.yaml", old).file("types/sku@1.1.0.yaml", new);
    assert_eq!(sku(PLAIN, MARKED).found(), ["error newtype-changed"]);
    let grown = sku("{type: string, maxLength: 4, x-newtype: true}", "{type: string, maxLength: 8, x-newtype: true}")
        .order("1.0.0", &ride("a: <sku>"), "")
        .order("1.1.0", &ride("a: <sku@1.1.0>"), "");
    grown.assert_quiet();
    let registry = grown.load();
    let [old, new] = ["1.0.0", "1.1.0"].map(|version| {
        let contract = registry.lookup(&format!("order.placed@{version}")).unwrap();
        registry.generated_interface(contract, &Replacements::default()).defs[1].identity.clone()
    });
    assert_eq!(old, new);
}

#[test]
fn the_lock_holds_it_in_edition_2_and_ignores_it_in_edition_1() {
    let edited = |settings, old, new| {
        let published = files().settings(settings).file("types/sku.yaml", old).order("1.0.0", &ride("a: <sku>"), "");
        published.locked().file("types/sku.yaml", new).found()
    };
    assert_eq!(edited("edition: 2", PLAIN, MARKED), ["error published-changed"]);
    assert_eq!(edited("edition: 2", MARKED, PLAIN), ["error published-changed"]);
    assert_eq!(edited("", PLAIN, MARKED), ["warning newtype-needs-edition"]);
    assert!(edited("", MARKED, PLAIN).is_empty());
}

#[test]
fn one_that_has_no_effect_is_reported() {
    for (schema, words) in [
        ("{type: string, x-newtype: true}", "has no name"),
        ("{enum: [a, b], x-newtype: true}", "only on a string"),
        ("{type: array, x-newtype: true}", "only on a string"),
        ("{type: string, x-newtype: Sku}", "is \"Sku\""),
    ] {
        let finding = files().settings("edition: 2").order("1.0.0", &ride(&format!("a: {schema}")), "").only_finding();
        assert_eq!(finding.rule, "misplaced-newtype");
        assert!(finding.message.contains(words) && place(&finding).contains("1.0.0.yaml:3:"), "{}", finding.message);
    }
}
