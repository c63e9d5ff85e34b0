//! An enum's fallback variant is for reading, and is no part of the contract.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use evolvent::code_first::Source;
use evolvent::{Event, Uuid, Value};
use evolvent_registry::Registry;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Declares an event that is one version of `door.opened`, and the enums in it.
macro_rules! version {
    ($module:ident $version:literal { $($field:tt)* } $($enum:item)*) => {
        mod $module {
            use super::*;

            #[derive(Debug, Serialize, Deserialize, JsonSchema, Event)]
            #[event(id = "door.opened", version = $version, code_first)]
            pub struct Door { $($field)* }

            $(
                #[derive(Debug, Serialize, Deserialize, JsonSchema)]
                #[serde(rename_all = "snake_case")]
                $enum
            )*
        }
    };
}

version!(kept "1.0.0" { pub side: Side } pub enum Side { Left, Right, #[serde(untagged)] Other(String) });
version!(kept_renamed "1.1.0" { side: Side } pub enum Side { Left, Starboard, #[serde(untagged)] Other(String) });
version!(dropped "1.0.0" { pub side: Side } pub enum Side { Left, Right, #[serde(other)] Other });
version!(dropped_grown "1.1.0" { side: Side } pub enum Side { Left, Right, Both, #[serde(other)] Other });
version!(plain "1.0.0" { side: Side } pub enum Side { Left, Right });
version!(listed "1.0.0" { side: Side } pub enum Side { Left, Right, Other });
version!(
    nested "1.0.0" { id: Uuid, keys: Vec<Key>, rooms: Option<BTreeMap<String, (u8, Lock)>>, #[serde(flatten)] by: Opener }
    #[serde(tag = "kind")]
    pub enum Key { Card { id: Uuid, colour: Colour }, Ring { keys: Vec<Key> }, #[serde(other)] Stray }
    pub enum Colour { Red, /** Any other. */ #[serde(other)] Stray }
    pub enum Lock { Code(u32), #[serde(other)] Stray }
    #[serde(tag = "by", content = "who")]
    pub enum Opener { Person(Role), Wind, #[serde(other)] Stray }
    pub enum Role { Guest, Other, #[serde(other)] Stray }
);
version!(
    raw "1.0.0" { key: Key }
    #[serde(tag = "kind")]
    pub enum Key { Card { id: u8 }, Bolt, #[serde(untagged)] Other(Value) }
);

fn write<E: Event + JsonSchema>(root: &Path) -> Result<String, String> {
    Source::of_event::<E>().registry(root).update(true).sync().map_err(|error| error.to_string())?;
    Ok(fs::read_to_string(root.join(format!("events/door.opened/{}.yaml", E::DESCRIPTOR.version))).unwrap())
}

fn contract<E: Event + JsonSchema>() -> String {
    write::<E>(tempfile::tempdir().unwrap().path()).unwrap()
}

fn published<E: Event + JsonSchema>() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    write::<E>(root.path()).unwrap();
    Registry::load(root.path()).unwrap().publication().unwrap().write().unwrap();
    root
}

#[test]
fn the_contract_is_that_of_the_enum_without_its_fallback() {
    assert_eq!(contract::<kept::Door>(), contract::<plain::Door>());
    assert_eq!(contract::<dropped::Door>(), contract::<plain::Door>());
    assert!(contract::<listed::Door>().contains("other"));
}

#[test]
fn fallbacks_are_found_at_any_depth_and_with_any_tagging() {
    let text = contract::<nested::Door>();
    assert!(!text.contains("stray"), "{text}");
    for value in ["card", "ring", "red", "code", "person", "wind", "guest", "other"] {
        assert!(text.contains(value), "{value} is not in:\n{text}");
    }
    let text = contract::<raw::Door>();
    assert!(text.contains("oneOf") && !text.contains("anyOf"), "{text}");
}

#[test]
fn a_renamed_value_is_a_major_and_an_added_one_a_minor() {
    let refusal = write::<kept_renamed::Door>(published::<kept::Door>().path()).unwrap_err();
    assert!(refusal.contains("right") && refusal.contains("2.0.0"), "{refusal}");
    assert!(write::<dropped_grown::Door>(published::<dropped::Door>().path()).unwrap().contains("both"));
}

#[test]
fn a_fallback_takes_an_unknown_value_and_is_not_written() {
    let json = br#"{"side": "both"}"#;
    let (kept, dropped) = (kept::Door::from_json(json).unwrap(), dropped::Door::from_json(json).unwrap());
    assert!(matches!((&kept.side, &dropped.side), (kept::Side::Other(_), dropped::Side::Other)));
    assert_eq!(kept.to_json().unwrap_err().rule(), "enum");
    assert_eq!(dropped.to_json().unwrap_err().rule(), "enum");
}

#[test]
fn a_major_that_has_published_its_fallback_keeps_it() {
    let root = published::<listed::Door>();
    Source::of_event::<dropped::Door>().registry(root.path()).update(false).sync().unwrap();
    assert!(write::<dropped_grown::Door>(root.path()).unwrap().contains("other"));
}
