//! What the lock stores of a version's portable interface, for TypeScript and Python.

use evolvent_schema::Model;

use super::definition::{CHECKS, Definition, MEMBERS};
use super::record::{home, neutral_definitions};
use crate::interface::{Body, Def, Interface, Use, portable, python, typescript};
use crate::{Contract, Language, Settings};

/// One definition for each of the interface's types, in the same order.
pub(crate) fn portable_definitions(
    model: &Model,
    settings: &Settings,
    contract: &Contract,
    interface: &Interface,
) -> Vec<Definition> {
    let mut definitions = neutral_definitions(model, interface);
    for (index, (definition, def)) in definitions.iter_mut().zip(&interface.defs).enumerate() {
        // These only explain an edit, and the version's other list has them.
        definition.sections.remove(CHECKS);
        let module = if index == 0 { portable::module_name(settings, &contract.id) } else { String::new() };
        let names = [portable::type_name(def)].into_iter().chain(portable::aliases(def).iter().map(String::as_str));
        let common = [("module", module), ("name", names.collect::<Vec<_>>().join(" "))];
        for (language, own) in [(Language::TypeScript, typescript_facts(def)), (Language::Python, python_facts(def))] {
            let facts = common.iter().cloned().chain(own).filter(|(_, value)| !value.is_empty());
            if settings.lists(language) {
                definition.add(language.name(), facts.map(|(key, value)| (key.to_owned(), value)));
            }
        }
    }
    definitions
}

fn typescript_facts(def: &Def) -> Vec<(&'static str, String)> {
    let integer = |value: &Use| typescript::integer_type(value.innermost());
    let members: Vec<_> = def.slots.iter().map(|slot| integer(&slot.value)).collect();
    let mut facts = Vec::new();
    if members.iter().any(Option::is_some) {
        facts.push((MEMBERS, members.iter().map(|it| it.unwrap_or("-")).collect::<Vec<_>>().join(" ")));
    }
    facts.extend(def.rest.as_ref().and_then(integer).map(|it| ("type of the rest", it.to_owned())));
    facts
}

/// A class has an identity, so it matters in which module it is defined.
fn python_facts(def: &Def) -> Vec<(&'static str, String)> {
    let members: Vec<String> = match def.body {
        Body::Record { .. } => def.slots.iter().map(python::field_name).collect(),
        Body::StringEnum | Body::ValueEnum => def.slots.iter().map(python::member_name).collect(),
        _ => Vec::new(),
    };
    let tag = python::default_tag(def).map(|tag| format!("{tag:?}")).unwrap_or_default();
    vec![(MEMBERS, members.join(" ")), ("default tag", tag), home(portable::is_shared(def))]
}
