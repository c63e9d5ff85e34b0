//! JSON Schemas of the registry's own files, derived from the types that load them.
//!
//! Editors use them for completion and validation.

use schemars::generate::SchemaSettings;
use serde_json::Value;

use crate::{ChannelDeclaration, Declaration, ServiceDeclaration, Settings};

/// The JSON Schemas of the `channel`, `contract`, `service` and `settings` files, for editors.
pub fn editor_schemas() -> [(&'static str, Value); 4] {
    [
        ("channel", schema_of::<ChannelDeclaration>("Evolvent channel")),
        ("contract", schema_of::<Declaration>("Evolvent contract")),
        ("service", schema_of::<ServiceDeclaration>("Evolvent service")),
        ("settings", settings_schema()),
    ]
}

fn settings_schema() -> Value {
    let mut schema = schema_of::<Settings>("Evolvent settings");
    schema["properties"]["lints"]["propertyNames"] = serde_json::json!({"enum": crate::rules::lint_names()});
    schema
}

/// Uses draft 7, which all YAML editors support.
fn schema_of<T: schemars::JsonSchema>(title: &str) -> Value {
    let mut schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<T>().to_value();
    schema["title"] = title.into();
    schema.sort_all_objects();
    schema
}
