//! Comparing two files, in a registry or outside one.

use evolvent_registry::{Comparison, Report};

use crate::support::{Files, OPTIONAL, REQUIRED, files};

fn compare(files: &Files, old: &str, new: &str) -> Result<Comparison, Report> {
    let folder = files.on_disk();
    Comparison::of_files(&folder.path().join(old), &folder.path().join(new)).map(|(comparison, _)| comparison)
}

fn rules(files: &Files, old: &str, new: &str) -> Vec<&'static str> {
    compare(files, old, new)
        .unwrap_or_else(|report| panic!("{report}"))
        .changes
        .iter()
        .map(|change| change.rule)
        .collect()
}

fn bare() -> Files {
    files().without("evolvent.yaml")
}

#[test]
fn references_to_neighbours_are_followed_outside_a_registry() {
    let files = bare().file("v1/order.json", r#"{"$ref": "../common/a.yaml"}"#).file("common/a.yaml", OPTIONAL);
    let files = files.file("v2/order.json", r#"{"$ref": "parts/b.yaml"}"#).file("v2/parts/b.yaml", REQUIRED);
    let comparison = compare(&files, "v2/../v1/order.json", "v2/order.json").unwrap();
    assert!(comparison.changes[0].location.as_ref().unwrap().path.ends_with("b.yaml"));
    assert_eq!(comparison.changes[0].rule, "required-added");
}

#[test]
fn each_side_resolves_an_id_among_its_own_neighbours() {
    let root = "{$id: 'https://example.com/order', $ref: parts/total}";
    let part = |payload: &str| payload.replacen('{', "{$id: 'https://example.com/parts/total', ", 1);
    let files =
        bare().file("v1/order.yaml", root).file("v1/parts/sum.yaml", &part(OPTIONAL)).file("v1/broken.yaml", "[");
    let files = files.file("v2/order.yaml", root).file("v2/parts/sum.yaml", &part(REQUIRED));
    assert_eq!(rules(&files, "v1/order.yaml", "v2/order.yaml"), ["required-added"]);
}

#[test]
fn contracts_need_not_lie_at_their_paths() {
    let contract =
        |version: &str, more: &str| format!("id: order.placed\nversion: {version}\npayload: {OPTIONAL}\n{more}");
    let files = bare()
        .file("old.yaml", &contract("1.0.0", ""))
        .file("new.yaml", &contract("1.1.0", "meaning_changed: With tax."));
    assert_eq!(rules(&files, "old.yaml", "new.yaml"), ["meaning-changed"]);
    assert_eq!(rules(&files.file("schema", REQUIRED), "old.yaml", "schema"), ["required-added"]);
}

#[test]
fn the_enclosing_registry_gives_its_settings_and_ids_but_not_its_faults() {
    let open = |members: &str| {
        format!("{{additionalProperties: true, properties: {{a: {{$ref: 'urn:shop:text'}}, {members}}}}}")
    };
    let files = files().order("1.0.0", &open(""), "").order("1.1.0", &open("b: {type: string}"), "");
    let files = files.file("types/text.yaml", "{$id: 'urn:shop:text', type: string}").file("types/broken.yaml", "[");
    let [old, new] = ["events/order.placed/1.0.0.yaml", "events/order.placed/1.1.0.yaml"];
    assert_eq!(rules(&files, old, new), ["open-object-member-added"]);
    assert_eq!(rules(&files.settings("open_objects: ordinary"), old, new), ["member-added"]);
}

#[test]
fn the_faults_of_both_files_are_given() {
    let faults = |old: &str, new: &str| {
        let report = compare(&bare().file("a.yaml", old).file("b.yaml", new), "a.yaml", "b.yaml").unwrap_err();
        report.findings.iter().map(|finding| finding.rule).collect::<Vec<_>>()
    };
    assert_eq!(faults("[", "{$ref: gone.yaml}"), ["syntax", "dangling-ref"]);
    assert_eq!(faults("", "{id: a.b, version: 1.0.0, paylaod: {}}"), ["invalid-schema", "missing-key"]);
    assert_eq!(compare(&bare(), "gone.json", ".").unwrap_err().findings.len(), 2);
}

#[test]
fn files_in_a_registry_tell_newtypes_apart_as_the_check_does() {
    let names = ["rider", "rider@1.1.0", "rider@2.0.0", "driver"];
    let mut files = files().settings("edition: 2");
    for (minor, name) in names.iter().enumerate() {
        let payload = format!("{{type: object, properties: {{by: {{$ref: ../../types/{name}.yaml}}}}}}");
        files = files.file(&format!("types/{name}.yaml"), "{type: string, x-newtype: true}");
        files = files.order(&format!("1.{minor}.0"), &payload, "");
    }
    let is_changed = |version| {
        let new = format!("events/order.placed/{version}.yaml");
        rules(&files, "events/order.placed/1.0.0.yaml", &new).contains(&"newtype-changed")
    };
    assert_eq!(["1.1.0", "1.2.0", "1.3.0"].map(is_changed), [false, true, true]);
}
