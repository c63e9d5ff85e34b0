//! JSON Schemas of the registry's own files, derived from the types that load them.
//!
//! An editor uses them to complete keys and to mark faults as they are typed.

use schemars::generate::SchemaSettings;
use serde_json::Value;

use crate::{Declaration, ServiceDeclaration, Settings};

/// The JSON Schemas of the `contract`, `service` and `settings` files, for editors.
pub fn editor_schemas() -> [(&'static str, Value); 3] {
    [
        ("contract", schema_of::<Declaration>("Evolvent contract")),
        ("service", schema_of::<ServiceDeclaration>("Evolvent service")),
        ("settings", settings_schema()),
    ]
}

fn settings_schema() -> Value {
    let mut schema = schema_of::<Settings>("Evolvent settings");
    let lints: Vec<&str> = crate::rules::all().iter().filter(|rule| rule.is_lint()).map(|rule| rule.name).collect();
    schema["properties"]["lints"]["propertyNames"] = serde_json::json!({"enum": lints});
    schema
}

/// Draft 7 is the one that every YAML editor knows.
fn schema_of<T: schemars::JsonSchema>(title: &str) -> Value {
    let mut schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<T>().to_value();
    schema["title"] = title.into();
    schema.sort_all_objects();
    schema
}
