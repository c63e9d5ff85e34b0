//! JSON Schemas of the registry's own files, derived from the types that load them.
//!
//! Editors use them for completion and validation.

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use crate::{ChannelDeclaration, Declaration, ServiceDeclaration, Settings};

/// The JSON Schemas of the `channel`, `contract`, `service` and `settings` files, for editors.
pub fn editor_schemas() -> [(&'static str, Value); 4] {
    [
        ("channel", schema_of::<ChannelDeclaration>("Evolvent channel")),
        ("contract", contract_schema()),
        ("service", schema_of::<ServiceDeclaration>("Evolvent service")),
        ("settings", settings_schema()),
    ]
}

/// The payload is any JSON Schema, in which an editor offers Evolvent's own keywords at every depth.
fn contract_schema() -> Value {
    let mut schema = schema_of::<Declaration>("Evolvent contract");
    let one = json!({"$ref": "#/definitions/Payload"});
    let (named, listed) = (json!({"additionalProperties": one}), json!({"items": one}));
    let flag = |description: &str| json!({"type": "boolean", "description": description});
    schema["definitions"]["Payload"] = json!({"properties": {
        "x-newtype": flag("Makes this named string, number or boolean a type of its own. Rust needs edition 2."),
        "x-sensitive": flag("Keeps this value out of debug output, errors and reports."),
        "x-rust-name": {"type": "string", "description": "The Rust name of this type, variant or field."},
        "$defs": named, "definitions": named, "properties": named, "patternProperties": named,
        "allOf": listed, "anyOf": listed, "oneOf": listed, "prefixItems": listed,
        "items": one, "additionalProperties": one, "propertyNames": one, "then": one, "else": one,
    }});
    schema["properties"]["payload"]["allOf"] = json!([one]);
    schema.sort_all_objects();
    schema
}

fn settings_schema() -> Value {
    let mut schema = schema_of::<Settings>("Evolvent settings");
    schema["properties"]["lints"]["propertyNames"] = json!({"enum": crate::rules::lint_names()});
    schema
}

/// Uses draft 7, which all YAML editors support.
fn schema_of<T: schemars::JsonSchema>(title: &str) -> Value {
    let mut schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<T>().to_value();
    schema["title"] = title.into();
    schema.sort_all_objects();
    schema
}
