//! The module that a program imports for what concerns all events: errors, envelopes and dispatch.

use evolvent_registry::interface::portable;

use super::code::{Lines, between};
use crate::folder::Input;
use crate::selected::Selected;

const EXPORTS: &str = r#"export { encode } from "./support/cloudevents.js";
export type { DecodeOptions, EncodeOptions, Received, UnknownEvent } from "./support/cloudevents.js";
export type { Attributes } from "./support/attributes.js";
export type { Contract, EventType } from "./support/event.js";
export { EventError } from "./support/fault.js";
export type { Message, OutgoingMessage } from "./support/messages.js";
export type { Json, JsonObject } from "./support/values.js";"#;

pub fn print(input: &Input<'_>) -> String {
    let all: Vec<&Selected<'_>> = input.versions.iter().collect();
    let mut imports: Lines = all
        .iter()
        .map(|version| {
            let (name, path) = (portable::type_name(&version.interface.defs[0]), super::path(input, version));
            format!("import {{ {name} as {} }} from \"./{path}.js\";", local_name(input, version))
        })
        .collect();
    imports.push("import * as cloudevents from \"./support/cloudevents.js\";".into());
    imports.push("import type { Message } from \"./support/messages.js\";".into());
    let mut parts = vec![imports.join("\n"), EXPORTS.to_owned()];
    parts.extend(event_set(input, &all, ["events", "AnyEvent", "decode"], input.options.scope()));
    if let Some(consumed) = input.options.incoming(input.registry, &input.versions) {
        parts.extend(event_set(
            input,
            &consumed,
            ["incoming", "Incoming", "decodeIncoming"],
            "that the service consumes",
        ));
    }
    parts.iter().map(|part| format!("\n{part}\n")).collect()
}

/// A small first letter keeps it apart from the names that this module exports.
fn local_name(input: &Input<'_>, version: &Selected<'_>) -> String {
    let name = portable::variant_name(input.registry.settings(), version.contract);
    name[..1].to_ascii_lowercase() + &name[1..]
}

fn event_set(
    input: &Input<'_>,
    versions: &[&Selected<'_>],
    [table, union, decode]: [&str; 3],
    which: &str,
) -> [String; 3] {
    let rows = versions.iter().map(|version| {
        format!(
            "{}: {},",
            portable::variant_name(input.registry.settings(), version.contract),
            local_name(input, version)
        )
    });
    let rows = between(&format!("export const {table} = {{"), rows.collect(), "};").join("\n");
    [
        format!("/** The type of each event {which}. */\n{rows}"),
        format!(
            "/** Any event {which}, or an unknown one. `kind` tells them apart. */\n\
             export type {union} = cloudevents.Decoded<typeof {table}>;"
        ),
        format!(
            "/** Reads a CloudEvent in any mode, at the version that it states. */\n\
             export function {decode}(message: Message, options?: cloudevents.DecodeOptions): {union} {{\n  \
             return cloudevents.decode({table}, message, options);\n}}"
        ),
    ]
}
