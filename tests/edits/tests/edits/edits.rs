//! Random edits to a registry's files.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::registries::{Files, add_contract, refer};
use crate::tree::Tree;

/// An edit. It may change nothing, where the files have no place for it.
type Edit = fn(&mut Files, &mut Rng);

pub const EDITS: [(&str, Edit); 13] = [
    ("set a file's key", set_file_key),
    ("set a keyword", set_keyword),
    ("change a value", change_value),
    ("remove an entry", remove_entry),
    ("rename a key", rename_key),
    ("swap two keys", |files, rng| swap(files, rng, true)),
    ("swap two items", |files, rng| swap(files, rng, false)),
    ("rename a definition", rename_definition),
    ("respell a schema", respell),
    ("move a file", move_file),
    ("remove a file", remove_file),
    ("add a version", add_version),
    ("add an event", add_event),
];

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// One of the keys, with one of the values that are listed for it.
fn entry(rng: &mut Rng, choices: Value) -> (String, Value) {
    let (key, values) = rng.choice(choices.as_object().unwrap()).unwrap();
    (key.clone(), pick(rng, values.as_array().unwrap()))
}

/// The path of a file that starts with `prefix`, or an empty one.
fn path(files: &Files, rng: &mut Rng, prefix: &str) -> String {
    let paths: Vec<&String> = files.keys().filter(|path| path.starts_with(prefix)).collect();
    rng.choice(paths).cloned().unwrap_or_default()
}

/// Changes one of the values that fit, in any file.
fn somewhere(files: &mut Files, rng: &mut Rng, fits: fn(&mut Tree) -> bool, change: &dyn Fn(&mut Tree, &mut Rng)) {
    let mut count = 0_usize;
    files.values_mut().for_each(|file| file.each(&mut |value| count += usize::from(fits(value))));
    let mut left = rng.usize(..count.max(1)) + 1;
    for file in files.values_mut() {
        file.each(&mut |value| {
            if left > 0 && fits(value) {
                left -= 1;
                if left == 0 {
                    change(value, rng);
                }
            }
        });
    }
}

fn is_schema(value: &mut Tree) -> bool {
    ["type", "enum", "$ref", "oneOf", "anyOf"].iter().any(|key| value.get(key).is_some())
}

fn set_file_key(files: &mut Files, rng: &mut Rng) {
    let (prefix, choices) = match rng.u8(..8) {
        0 => ("services/", json!({"name": ["Till"], "consumes": [{"order.placed": "^1.1"}], "produces": [{}]})),
        1 | 2 => (
            "evolvent.yaml",
            json!({
                "namespace": ["order", "com.example", "org.example.shop", "com.example.shop"], "name": ["Shop"],
                "standards": [[], ["oec"], ["cdevents", "mega"]], "open_objects": ["ordinary", "literal"],
                "policy": ["none", "backward"], "transitive": [false], "languages": [["rust", "python"]],
                "lints": [{"published-changed": "off"}, {"published-renamed": "warning"}],
            }),
        ),
        _ => (
            "events/",
            json!({
                "name": ["Sold"], "description": ["Sold."], "owner": ["sales"], "examples": [[]],
                "status": ["draft", "deprecated", "removed"], "deprecation": [{"notice": "Soon."}],
                "classification": [{"severity": "warn"}], "policy": ["none"], "meaning_changed": ["Net."],
                "subject": ["/key", "/shop"], "partition_key": ["/key", "/shop"], "ordering_key": ["/key", "/shop"],
                "payload_type": ["shop.order@1.0.0", "shop.sale@1.0.0"], "rust_name": ["OrderPlaced", "Sale"],
                "wire": [{}, {"cloudevents": "com.example.shop.order.placed"}, {"oec": "order.sold"},
                    {"mega": "order.sold"}, {"oep41": "com.example.shop.order.sold"},
                    {"cdevents": "dev.cdeventsx.shop-order.sold"}],
                "waivers": [[{"rule": "published-changed", "reason": "It is harmless."}]],
            }),
        ),
    };
    let (key, value) = entry(rng, choices);
    files.get_mut(&path(files, rng, prefix)).into_iter().for_each(|file| file.set(&key, value.clone()));
}

fn set_keyword(files: &mut Files, rng: &mut Rng) {
    let choices = json!({
        "description": ["Words."], "title": ["Title"], "$comment": ["Words."], "examples": [[]], "deprecated": [true],
        "x-newtype": [true, false],
        "x-rust-name": ["Kind", "Address", "kind", "key"], "default": [1, "a", null, {}], "readOnly": [true],
        "format": ["int32", "uint8", "uuid", "date-time", "email", "money"], "additionalProperties": [true, false, {}],
        "unevaluatedProperties": [true, false], "minLength": [0, 1], "minimum": [0, 1], "maxItems": [2],
        "minItems": [0, 1], "required": [[], ["kind"]], "properties": [{}], "items": [true, {}], "nullable": [true],
        "uniqueItems": [true, false], "not": [false], "allOf": [[{}]], "type": ["object", "string", ["string", "null"]],
        "$schema": ["http://json-schema.org/draft-04/schema#", "http://json-schema.org/draft-07/schema#"],
    });
    let (key, value) = entry(rng, choices);
    somewhere(files, rng, is_schema, &|schema, _| schema.set(&key, value.clone()));
}

fn change_value(files: &mut Files, rng: &mut Rng) {
    somewhere(files, rng, |value| matches!(value, Tree::Atom(_)), &|value, rng| {
        let Tree::Atom(atom) = value else { return };
        *atom = match &*atom {
            Value::Bool(truth) => (!truth).into(),
            Value::Number(number) => (number.as_f64().unwrap() + pick(rng, &[0.0, 0.5, 1.0, -1.0])).into(),
            Value::String(text) if rng.bool() => format!("{text}s").into(),
            _ => pick(rng, &["string", "integer", "number", "key", "/shop", "1.2.0", "a: \"b\"\n"]).into(),
        };
    });
}

fn remove_entry(files: &mut Files, rng: &mut Rng) {
    somewhere(files, rng, |value| !value.children().is_empty(), &|value, rng| match value {
        Tree::Map(entries) => drop(entries.remove(rng.usize(..entries.len()))),
        Tree::List(items) => drop(items.remove(rng.usize(..items.len()))),
        Tree::Atom(_) => {}
    });
}

fn rename_key(files: &mut Files, rng: &mut Rng) {
    somewhere(files, rng, |value| matches!(value, Tree::Map(entries) if !entries.is_empty()), &|value, rng| {
        let Tree::Map(entries) = value else { return };
        let key = &mut rng.choice(entries).unwrap().0;
        *key = match key.as_str() {
            "oneOf" => "anyOf".into(),
            "anyOf" => "oneOf".into(),
            "additionalProperties" => "unevaluatedProperties".into(),
            "subject" => "partition_key".into(),
            "partition_key" => "ordering_key".into(),
            _ => pick(rng, &[key.to_uppercase(), format!("x-{key}"), format!("{key}_")]),
        };
    });
}

fn swap(files: &mut Files, rng: &mut Rng, of_keys: bool) {
    let fits: fn(&mut Tree) -> bool = match of_keys {
        true => |value| matches!(value, Tree::Map(entries) if entries.len() > 1),
        false => |value| matches!(value, Tree::List(items) if items.len() > 1),
    };
    somewhere(files, rng, fits, &|value, rng| {
        let count = value.children().len();
        let first = rng.usize(..count);
        let second = (first + rng.usize(1..count)) % count;
        match value {
            Tree::Map(entries) => entries.swap(first, second),
            Tree::List(items) => items.swap(first, second),
            Tree::Atom(_) => {}
        }
    });
}

fn rename_definition(files: &mut Files, rng: &mut Rng) {
    let path = path(files, rng, "");
    let Some(file) = files.get_mut(&path) else { return };
    let mut renamed = None;
    file.each(&mut |value| {
        for keyword in ["$defs", "definitions"] {
            if let Some(Tree::Map(entries)) = value.get(keyword)
                && let Some((key, _)) = rng.choice(entries)
            {
                let new = pick(rng, &[key.to_uppercase(), format!("{key}_"), "address".into(), "kind".into()]);
                renamed = Some([&*key, &new].map(|name| format!("#/{keyword}/{name}")));
                *key = new;
            }
        }
    });
    let Some([old, new]) = renamed else { return };
    file.redirect(&old, &new);
    files.values_mut().for_each(|file| file.redirect(&format!("{path}{old}"), &format!("{path}{new}")));
}

/// Moves a schema into an `allOf` or a new shared file, or puts a shared file's schema in place of a reference.
fn respell(files: &mut Files, rng: &mut Rng) {
    let (before, moved) = (files.clone(), std::cell::Cell::new(None));
    let name = format!("types/{}.json", pick(rng, &["kind", "address", "status", "part"]));
    somewhere(files, rng, is_schema, &|schema, rng| {
        if let Some(Tree::Atom(Value::String(target))) = schema.get("$ref")
            && let Some(shared) = before.get(target.trim_start_matches("../../"))
        {
            *schema = shared.clone();
        } else if rng.bool() {
            *schema = Tree::Map(vec![("allOf".into(), Tree::List(vec![schema.clone()]))]);
        } else {
            moved.set(Some(std::mem::replace(schema, json!({"$ref": format!("../../{name}")}).into())));
        }
    });
    files.extend(moved.take().map(|schema| (name, schema)));
}

/// A folder without `evolvent.yaml` is no registry at all, so that file stays.
fn remove_file(files: &mut Files, rng: &mut Rng) {
    let folder = pick(rng, &["events/", "types/", "services/"]);
    files.remove(&path(files, rng, folder));
}

fn move_file(files: &mut Files, rng: &mut Rng) {
    let prefix = pick(rng, &["types/", "types/", ""]);
    let old = path(files, rng, prefix);
    let Some((folder, name)) = old.rsplit_once('/') else { return };
    let new = match rng.u8(..4) {
        0 => old.replace(".json", ".yaml"),
        1 => format!("{folder}/common/{name}"),
        2 => format!("types/{name}"),
        _ => old.replace(".json", pick(rng, &["_.json", "s.json"])),
    };
    let file = files.remove(&old).unwrap();
    files.insert(new.clone(), file);
    files.values_mut().for_each(|file| file.redirect(&old, &new));
}

/// Adds a copy of a version before, between or after the others, at times with an edit of its own.
fn add_version(files: &mut Files, rng: &mut Rng) {
    let old = path(files, rng, "events/");
    let Some((mut contract, (folder, _))) = files.get(&old).cloned().zip(old.rsplit_once('/')) else { return };
    let version = pick(rng, &["0.9.0", "1.0.0", "1.1.1", "1.2.0", "1.4.0", "2.0.0"]);
    contract.set("version", json!(version));
    if rng.u8(..4) == 0 {
        contract.set("status", json!("draft"));
    }
    let mut added = Files::from([(format!("{folder}/{version}.json"), contract)]);
    match rng.u8(..5) {
        0 => swap(&mut added, rng, true),
        1 => rename_definition(&mut added, rng),
        2 => remove_entry(&mut added, rng),
        3 => respell(&mut added, rng),
        _ => {}
    }
    files.extend(added);
}

/// Adds an event that uses a shared type, which may be new and want the name of another.
fn add_event(files: &mut Files, rng: &mut Rng) {
    let mut reference = refer(files, rng);
    if rng.bool() {
        let name = pick(rng, &["address", "shipping_address", "money_currency", "parts_kind", "a/money", "tube"]);
        files.entry(format!("types/{name}.json")).or_insert(json!({"enum": ["new"]}).into());
        reference = json!({"$ref": format!("../../types/{name}.json")});
    }
    let id = pick(rng, &["basket.filled", "stock.counted", "order_placed"]);
    let payload = json!({"type": "object", "properties": {"what": reference}});
    add_contract(files, json!({"id": id, "version": "1.0.0", "payload": payload}));
}
