//! Prints interfaces as TypeScript: a module for each major, the shared types, an index, and the support code.

mod checks;
mod code;
mod event;
mod index;
mod module;
mod readers;
mod schemas;
mod types;
mod unions;
mod values;

use evolvent_registry::interface::portable;
use evolvent_registry::parallel;

use self::module::{Module, NewerMembers};
use crate::folder::{Files, Input};
use crate::selected::Selected;

macro_rules! support {
    ($($name:literal)*) => { [$((concat!("support/", $name, ".ts"), include_str!(concat!("support/", $name, ".ts")))),*] };
}

const SUPPORT: [(&str, &str); 17] = support!(
    "attributes" "cloudevents" "document" "event" "fault" "formats" "index" "keywords" "messages" "numbers" "parse"
    "picking" "reader" "stringify" "text" "values" "versions"
);

pub fn files(input: &Input<'_>) -> Files {
    let newer = NewerMembers::of(input);
    let events = parallel::map(&input.versions, &|version| {
        (format!("{}.ts", path(input, version)), Module::of_event(input, version, &newer).print())
    });
    let mut files: Files = SUPPORT.iter().map(|(path, text)| ((*path).to_owned(), (*text).to_owned())).collect();
    files.extend(events);
    if !input.shared.defs.is_empty() {
        files.insert(format!("{}.ts", portable::SHARED_MODULE), Module::of_shared(input, &newer).print());
    }
    files.insert("index.ts".into(), index::print(input));
    files
}

/// The path of a version's module, without its extension.
fn path(input: &Input<'_>, version: &Selected<'_>) -> String {
    let folder = portable::module_name(input.registry.settings(), &version.contract.id);
    format!("{folder}/{}", version.contract.major().module())
}
