//! Prints interfaces as a Python package.
//!
//! Each class reads itself from what the `json` module parsed, with the checks of the [plan](crate::plan) in line.
//! Writing has no generated code: the package `support` writes any class, and reads the text again to check it.

mod annotations;
mod checks;
mod classes;
mod code;
mod contract;
mod dispatch;
mod enums;
mod literal;
mod module;
mod pattern;
mod readers;
mod records;
mod schemas;
mod unions;

use evolvent_registry::interface::portable::{self, SHARED_MODULE};
use evolvent_registry::parallel;

use self::module::Module;
use crate::folder::{Files, Input};

macro_rules! support {
    ($($name:literal)*) => { [$((concat!("support/", $name, ".py"), include_str!(concat!("support/", $name, ".py")))),*] };
}

/// The files that are the same in every package.
const SUPPORT: &[(&str, &str)] = &support!(
    "__init__" "attributes" "automata" "bindings" "containers" "contracts" "enums" "envelopes" "errors" "events"
    "formats" "models" "numbers" "parsing" "patterns" "picking" "scalars" "schemas" "syntax" "timestamps" "values" "writing"
);

const ROOT: &str = r#""""Typed events, with a package for each event and in it a module for each major version."""

from .support import ABSENT, Absent, Contract, Event, EventError, UnknownVariant

__all__ = ["ABSENT", "Absent", "Contract", "Event", "EventError", "UnknownVariant"]
"#;

pub fn files(input: &Input<'_>) -> Files {
    let fixed = SUPPORT.iter().chain(&[("__init__.py", ROOT), ("py.typed", "")]);
    let mut files: Files = fixed.map(|(path, text)| (path.to_string(), text.to_string())).collect();
    let modules = parallel::map(&input.versions, &|version| Module::of_event(input, version).print());
    for (version, text) in input.versions.iter().zip(modules) {
        let folder = portable::module_name(input.registry.settings(), &version.contract.id);
        let summary = format!("The major versions of the event `{}`.", version.contract.id);
        files.insert(format!("{folder}/__init__.py"), code::Code::docstring(&summary).print());
        files.insert(format!("{folder}/{}.py", version.contract.major().module()), text);
    }
    if !input.shared.defs.is_empty() {
        files.insert(format!("{SHARED_MODULE}.py"), Module::of_shared_types(input).print());
    }
    files.insert("cloudevents.py".into(), dispatch::any_event(input));
    files.extend(dispatch::incoming(input).map(|text| ("incoming.py".into(), text)));
    files
}
