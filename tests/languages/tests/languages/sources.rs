//! Writes programs that use every type, member and value of a registry's events, as their interfaces have them.
//!
//! The types are spelt here and not taken from the printers, so a program also holds each printer to the interface.

use evolvent_registry::Registry;
use evolvent_registry::interface::{Body, Def, Slot, Ty, Use, portable, python, typescript};
use serde_json::json;

/// One event's types, and the name under which a program imports their module.
struct Module<'i> {
    alias: String,
    defs: &'i [Def],
}

/// Joins `head` and what `print` gives for each event, which it gets with the path of its module.
fn program(registry: &Registry, head: String, print: impl Fn(&Module<'_>, [String; 2]) -> Vec<String>) -> String {
    let events = registry.events().iter().map(|event| event.latest()).flat_map(|contract| {
        let (alias, interface) =
            (portable::module_name(registry.settings(), &contract.id), registry.portable_interface(contract));
        let path = [alias.clone(), contract.major().module()];
        print(&Module { alias, defs: &interface.defs }, path)
    });
    Vec::from_iter([head].into_iter().chain(events)).join("\n") + "\n"
}

/// A program for the events of `registry`, which imports them from the folder `side`.
pub fn typescript(registry: &Registry, side: &str) -> String {
    program(registry, format!("import type {{ Json }} from \"./{side}/index.js\";"), |module, path| {
        let import = format!("import type * as {} from \"./{side}/{}.js\";", module.alias, path.join("/"));
        let uses = module.defs.iter().flat_map(|def| module.typescript_uses(def));
        [import].into_iter().chain(uses.map(|function| format!("void ({function});"))).collect()
    })
}

/// As [`typescript()`]. Running it checks the values that the types do not show.
pub fn python(registry: &Registry, side: &str) -> String {
    let head = format!(
        "from __future__ import annotations\nfrom datetime import datetime\nfrom typing import Any, NoReturn\n\
         from uuid import UUID\nfrom {side} import Absent"
    );
    program(registry, head, |module, path| {
        let uses = module.defs.iter().enumerate().flat_map(|(index, def)| module.python_uses(def, index == 0));
        // No program can take out a value where the schema allows none.
        let uses = uses.filter(|it| !it.contains("-> NoReturn:"));
        let named = uses.enumerate().map(|(index, it)| it.replace("def _(", &format!("def {}_{index}(", module.alias)));
        [format!("import {side}.{} as {}", path.join("."), module.alias)].into_iter().chain(named).collect()
    })
}

/// The required slots, and then all of them.
fn ways_to_make(def: &Def) -> [Vec<&Slot>; 2] {
    [def.slots.iter().filter(|slot| slot.is_required).collect(), def.slots.iter().collect()]
}

fn joined(slots: &[&Slot], each: impl Fn(usize, &Slot) -> String) -> String {
    slots.iter().enumerate().map(|(index, slot)| each(index, slot) + ", ").collect()
}

impl Module<'_> {
    fn name(&self, def: &Def) -> String {
        format!("{}.{}", self.alias, portable::type_name(def))
    }

    fn typescript_type(&self, value: &Use) -> String {
        match &value.ty {
            Ty::Never => "never".into(),
            Ty::Any | Ty::Foreign(_) => "Json".into(),
            Ty::Null => "null".into(),
            Ty::Boolean => "boolean".into(),
            Ty::Integer(_) if typescript::is_bigint(value) => "bigint".into(),
            Ty::Integer(_) | Ty::Float => "number".into(),
            Ty::Text | Ty::Uuid | Ty::Timestamp => "string".into(),
            Ty::Nullable(inner) => format!("{} | null", self.typescript_type(inner)),
            Ty::List(inner) => format!("Array<{}>", self.typescript_type(inner)),
            Ty::Map(inner) => format!("Record<string, {}>", self.typescript_type(inner)),
            Ty::Named(index) => self.name(&self.defs[*index]),
        }
    }

    /// Functions that make the type, and that take it apart.
    fn typescript_uses(&self, def: &Def) -> Vec<String> {
        let (name, ty) = (self.name(def), |slot: &Slot| self.typescript_type(&slot.value));
        let parameters = |slots: &[&Slot]| joined(slots, |index, slot| format!("p{index}: {}", ty(slot)));
        let read = |slot: &Slot| {
            let absent = if slot.is_required { "" } else { " | undefined" };
            format!("(it: {name}): {}{absent} => it[{}]", ty(slot), json!(slot.key))
        };
        let wrap = |slot: &Slot| format!("(it: {}): {name} => it", ty(slot));
        let unwrap = || format!("(it: {name}): {} => it", Vec::from_iter(def.slots.iter().map(ty)).join(" | "));
        match &def.body {
            Body::Record { tag, .. } => {
                let tags = def
                    .outer_tags
                    .iter()
                    .map(|(tag, value)| (tag, value))
                    .chain(tag.iter().map(|it| (&it.0, &it.1[0])));
                let tags: String = tags.map(|(tag, value)| format!("{}: {}, ", json!(tag), json!(value))).collect();
                let make = ways_to_make(def).map(|slots| {
                    let members = joined(&slots, |index, slot| format!("{}: p{index}", json!(slot.key)));
                    format!("({}): {name} => ({{ {tags}{members} }})", parameters(&slots))
                });
                def.slots.iter().map(read).chain(make).collect()
            }
            Body::Tuple => {
                let make = ways_to_make(def).map(|slots| {
                    format!("({}): {name} => [{}]", parameters(&slots), joined(&slots, |index, _| format!("p{index}")))
                });
                def.slots.iter().map(read).chain(make).collect()
            }
            Body::Newtype if def.is_named_scalar => vec![unwrap()],
            Body::Newtype | Body::Union => def.slots.iter().map(wrap).chain([unwrap()]).collect(),
            Body::StringEnum => def.slots.iter().map(|slot| format!("(): {name} => {}", json!(slot.key))).collect(),
            Body::ValueEnum => def.slots.iter().map(|slot| format!("(): {name} => ({})", slot.key)).collect(),
            Body::Tagged { tag, .. } => {
                let narrow = |slot: &Slot| {
                    format!(
                        "(it: {name}): {} | null => it[{}] === {} ? it : null",
                        ty(slot),
                        json!(tag),
                        json!(slot.key)
                    )
                };
                def.slots.iter().flat_map(|slot| [wrap(slot), narrow(slot)]).collect()
            }
        }
    }

    fn python_type(&self, value: &Use) -> String {
        match &value.ty {
            Ty::Never => "NoReturn".into(),
            Ty::Any | Ty::Foreign(_) => "Any".into(),
            Ty::Null => "None".into(),
            Ty::Boolean => "bool".into(),
            Ty::Integer(_) => "int".into(),
            Ty::Float => "float".into(),
            Ty::Text => "str".into(),
            Ty::Uuid => "UUID".into(),
            Ty::Timestamp => "datetime".into(),
            Ty::Nullable(inner) => format!("{} | None", self.python_type(inner)),
            Ty::List(inner) => format!("list[{}]", self.python_type(inner)),
            Ty::Map(inner) => format!("dict[str, {}]", self.python_type(inner)),
            Ty::Named(index) => self.name(&self.defs[*index]),
        }
    }

    /// Functions named `_`, and assertions. An event that is no record has its payload under `value`.
    fn python_uses(&self, def: &Def, is_event: bool) -> Vec<String> {
        let (outer, ty) = (self.name(def), |slot: &Slot| self.python_type(&slot.value));
        let is_class = matches!(def.body, Body::Tuple | Body::StringEnum | Body::ValueEnum);
        let name = if is_event && is_class { format!("{outer}.Value") } else { outer };
        let field = |slot: &Slot| match def.body {
            Body::Tuple => format!("item_{}", slot.key),
            _ => python::field_name(slot),
        };
        let wrapped = if is_event { format!("{name}(value=it)") } else { "it".into() };
        let wrap = |slot: &Slot| format!("def _(it: {}) -> {name}: return {wrapped}", ty(slot));
        match &def.body {
            Body::Record { .. } | Body::Tuple => {
                let read = def.slots.iter().map(|slot| {
                    let absent = if slot.is_required { "" } else { " | Absent" };
                    format!("def _(it: {name}) -> {}{absent}: return it.{}", ty(slot), field(slot))
                });
                let make = ways_to_make(def).map(|slots| {
                    let parameters = joined(&slots, |index, slot| format!("p{index}: {}", ty(slot)));
                    let arguments = joined(&slots, |index, slot| format!("{}=p{index}", field(slot)));
                    format!("def _({parameters}) -> {name}: return {name}({arguments})")
                });
                let tag = python::default_tag(def)
                    .map(|it| format!("assert {name}.__dataclass_fields__['union_tag'].default == {}", json!(it)));
                read.chain(make).chain(tag).collect()
            }
            Body::Newtype if def.is_named_scalar && !is_event => {
                vec![format!("def _(it: {0}) -> {0}: return {name}(it)", ty(&def.slots[0]))]
            }
            Body::Newtype | Body::Union => {
                let (all, value) =
                    (Vec::from_iter(def.slots.iter().map(ty)).join(" | "), if is_event { ".value" } else { "" });
                def.slots.iter().map(wrap).chain([format!("def _(it: {name}) -> {all}: return it{value}")]).collect()
            }
            Body::Tagged { .. } => def.slots.iter().map(wrap).collect(),
            Body::StringEnum | Body::ValueEnum => {
                let value = |slot: &Slot| match def.body {
                    Body::StringEnum => json!(slot.key).to_string(),
                    _ => format!("__import__('json').loads({})", json!(slot.key)),
                };
                let member =
                    |slot: &Slot| format!("assert {name}.{}.value == {}", python::member_name(slot), value(slot));
                def.slots.iter().map(member).collect()
            }
        }
    }
}
