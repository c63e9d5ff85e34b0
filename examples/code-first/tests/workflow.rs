//! The workflow of a contract that is generated from a struct, in a temporary registry.
#![allow(dead_code)]

use std::fs;
use std::path::Path;

use evolvent::code_first::Source;
use evolvent_registry::Registry;
use schemars::JsonSchema;

const FIRST: &str = "events/door.opened/1.0.0.yaml";

/// A door was opened.
#[derive(JsonSchema)]
struct DoorOpened {
    door: String,
    angle: u8,
}

/// A door was opened.
#[derive(JsonSchema)]
struct Described {
    /// The name on its plate.
    door: String,
    angle: u8,
}

#[derive(JsonSchema)]
struct WithOption {
    door: String,
    angle: u8,
    by: Option<String>,
}

#[derive(JsonSchema)]
struct WithRequired {
    door: String,
    angle: u8,
    by: String,
}

fn sync<T: JsonSchema>(root: &Path, version: &str, update: bool) -> Result<(), String> {
    Source::of::<T>("door.opened", version).registry(root).update(update).sync().map_err(|error| error.to_string())
}

fn assert_says(outcome: Result<(), String>, parts: &[&str]) {
    let message = outcome.unwrap_err();
    parts.iter().for_each(|part| assert!(message.contains(part), "{part} is not in:\n{message}"));
}

fn published() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    sync::<DoorOpened>(root.path(), "1.0.0", true).unwrap();
    Registry::load(root.path()).unwrap().publication().unwrap().write().unwrap();
    root
}

#[test]
fn the_contract_is_written_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("contracts");
    assert_says(sync::<DoorOpened>(&root, "1.0.0", false), &["`DoorOpened` has no contract yet", "EVOLVENT_UPDATE=1"]);
    assert!(!root.exists());

    sync::<DoorOpened>(&root, "1.0.0", true).unwrap();
    sync::<DoorOpened>(&root, "1.0.0", false).unwrap();
    let expected = "\
# The payload is written from the Rust type `DoorOpened`, by its test under EVOLVENT_UPDATE=1.
id: door.opened
version: 1.0.0
description: A door was opened.
payload:
  type: object
  required: [door, angle]
  properties:
    door: {type: string}
    angle: {type: integer, format: uint8, maximum: 255, minimum: 0}
";
    assert_eq!(fs::read_to_string(root.join(FIRST)).unwrap(), expected);
    assert!(!Registry::load(&root).unwrap().check().has_errors());
}

#[test]
fn a_breaking_edit_fails_with_a_counterexample_until_it_is_a_major() {
    let folder = published();
    let root = folder.path();
    let before = fs::read_to_string(root.join(FIRST)).unwrap();
    for update in [false, true] {
        let parts =
            ["has drifted", "event would be refused: {", "give the type the version 2.0.0", "nothing was written"];
        assert_says(sync::<WithRequired>(root, "1.0.0", update), &parts);
    }
    assert_says(sync::<WithRequired>(root, "1.1.0", true), &["error[required-added]", "event would be refused: {"]);
    assert_eq!(fs::read_to_string(root.join(FIRST)).unwrap(), before);
    assert_eq!(fs::read_dir(root.join("events/door.opened")).unwrap().count(), 1);

    fs::write(root.join(FIRST), before + "status: deprecated\ndeprecation: {notice: It does not say by whom.}\n")
        .unwrap();
    sync::<WithRequired>(root, "2.0.0", true).unwrap();
    sync::<WithRequired>(root, "2.0.0", false).unwrap();
}

#[test]
fn a_new_option_is_a_minor_and_the_other_keys_carry_on() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    sync::<DoorOpened>(root, "1.0.0", true).unwrap();
    fs::write(root.join(FIRST), fs::read_to_string(root.join(FIRST)).unwrap() + "subject: /door\n").unwrap();
    Registry::load(root).unwrap().publication().unwrap().write().unwrap();
    assert_says(sync::<WithOption>(root, "1.0.0", true), &["give the type the version 1.1.0"]);
    sync::<WithOption>(root, "1.1.0", true).unwrap();
    let registry = Registry::load(root).unwrap();
    assert_eq!(registry.lookup("door.opened@1.1.0").unwrap().subject.as_deref(), Some("/door"));
}

#[test]
fn new_prose_is_written_into_a_published_file_and_its_comments_stay() {
    let folder = published();
    let root = folder.path();
    let edited = fs::read_to_string(root.join(FIRST)).unwrap() + "owner: facilities # since the move\n";
    fs::write(root.join(FIRST), format!("\u{feff}{}", edited.replace('\n', "\r\n"))).unwrap();
    sync::<DoorOpened>(root, "1.0.0", false).unwrap();

    assert_says(sync::<Described>(root, "1.0.0", false), &["the meaning is the same"]);
    sync::<Described>(root, "1.0.0", true).unwrap();
    let text = fs::read_to_string(root.join(FIRST)).unwrap();
    assert!(text.contains("The name on its plate.") && text.contains("owner: facilities # since the move"), "{text}");
}

#[test]
fn nothing_is_written_for_bad_input() {
    let folder = published();
    let root = folder.path();
    assert_says(sync::<DoorOpened>(root, "1.0", true), &["expected a version such as 1.0.0"]);
    let stray = Source::of::<DoorOpened>("../door", "1.0.0").registry(root).update(true).sync();
    assert_says(stray.map_err(|error| error.to_string()), &["expected an id"]);

    fs::write(root.join(FIRST), "id: [").unwrap();
    assert_says(sync::<DoorOpened>(root, "1.0.0", true), &["cannot be read", "1.0.0.yaml:1"]);
    assert_eq!(fs::read_to_string(root.join(FIRST)).unwrap(), "id: [");
}

#[test]
fn a_recursive_type_refers_to_its_own_payload() {
    #[derive(JsonSchema)]
    struct Room {
        doors: Vec<DoorOpened>,
        annex: Option<Box<Room>>,
    }

    let folder = tempfile::tempdir().unwrap();
    sync::<Room>(folder.path(), "1.0.0", true).unwrap();
    sync::<Room>(folder.path(), "1.0.0", false).unwrap();
}
