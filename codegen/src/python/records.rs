//! The class of an object with declared members.

use evolvent_registry::interface::portable::type_name;
use evolvent_registry::interface::python::{default_tag, field_name};
use evolvent_registry::interface::{Body, Def};
use evolvent_schema::{Types, one_of};

use super::classes::{Class, Field};
use super::code::Code;
use super::literal::{self, string, strings};
use super::module::{Module, reader_name};
use super::readers::{Place, require_type};

const TAG: &str = "union_tag";
const REST: &str = "unknown_members";
const NO_MEMBERS: &str = "rt.NO_MEMBERS";

impl<'m> Module<'m> {
    pub fn record(&mut self, index: usize) -> Code {
        let def = &self.defs[index];
        let Body::Record { tag, is_open, .. } = &def.body else { return Code::default() };
        let mut class = Class::new(type_name(def), "rt.Record");
        let mut names = Vec::new();
        if let Some((name, values)) = tag {
            let annotation = format!("{}[{}]", self.import("Literal"), literal::list(strings(values)));
            let doc = format!("The member `{name}`, which selects this variant.");
            let default = default_tag(def).map(string);
            class.fields.push(Field { name: TAG.into(), annotation, default, doc, is_hidden: def.secrecy.is_whole });
            names.push((string(name), string(TAG)));
        }
        for slot in &def.slots {
            class.fields.push(self.field(def, slot, field_name(slot)));
            names.push((string(&slot.key), string(&field_name(slot))));
        }
        if let Some(rest) = &def.rest {
            let (container, doc) = match is_open {
                true => ("dict", "The members that have no field."),
                false => (self.import("Mapping"), "The members that have no field. Pass them on, but add none."),
            };
            let annotation = format!("{container}[str, {}]", self.annotation(rest, false, Some(def)));
            class.fields.push(self.rest_field(def, REST, annotation, "dict", doc));
        }
        class.constants.line(format!("_FIELDS: {} = {}", self.import("ClassVar"), literal::dict(names)));
        if !def.outer_tags.is_empty() {
            let tags = def.outer_tags.iter().map(|(name, value)| (string(name), string(value)));
            class.constants.line(format!("_OUTER_TAGS: ClassVar = {}", literal::dict(tags)));
        }
        class.read = self.read_record(def);
        self.class(index, class)
    }

    fn read_record(&mut self, def: &'m Def) -> Code {
        let Body::Record { tag, dependencies, .. } = &def.body else { return Code::default() };
        let hint = reader_name(type_name(def));
        let outer_tags = def.outer_tags.iter().map(|(name, value)| (name, std::slice::from_ref(value), false));
        let tags: Vec<_> = outer_tags.chain(tag.iter().map(|(name, values)| (name, &values[..], true))).collect();
        let mut members = Code::default();
        for slot in &def.slots {
            let field = field_name(slot);
            let read = self.read(&slot.value, &Place::field(&hint, &field));
            members.append(if slot.is_required {
                required(&slot.key, read)
            } else {
                self.optional(&slot.key, &field, read)
            });
        }
        tags.iter().for_each(|&(name, values, is_own)| members.append(required(name, read_tag(values, is_own))));

        let has_required = !tags.is_empty() || def.slots.iter().any(|slot| slot.is_required);
        let has_optional = def.slots.iter().any(|slot| !slot.is_required);
        let mut code = Code::default();
        code.when("type(data) is not dict or depth >= rt.MAX_DEPTH", "raise rt.unopened(\"object\", data)");
        code.line("self = rt.new(cls)");
        if has_required {
            code.line("missing: tuple[str, ...] = ()");
        }
        if has_optional {
            code.line("absent = 0");
        }
        if !members.is_empty() {
            code.line("value: Any");
            code.block("try", members);
            let earliest = "raise rt.earliest(error, at, cls._read, data, reading, depth) from None";
            code.block("except rt.EventError as error", Code::of(earliest));
        }
        let (missing, absent) =
            (if has_required { "missing or " } else { "" }, if has_optional { " + absent" } else { "" });
        let has_others = format!("{missing}len(data){absent} > {}", def.slots.len() + tags.len());
        code.append(self.read_others(def, &has_others, &hint));
        if has_required {
            code.when("missing", "raise rt.missing(missing[0])");
        }
        for (trigger, needed) in dependencies {
            let message = string(&format!("`{needed}` is missing, which `{trigger}` requires"));
            let condition = format!("{} in data and {} not in data", string(trigger), string(needed));
            code.when(condition, format!("raise rt.EventError(\"dependentRequired\", {message})"));
        }
        let checks = self.plan.own_checks(def);
        code.append(self.checks(&checks, "data", Types::OBJECT));
        code.line("return self");
        code
    }

    fn optional(&mut self, name: &str, field: &str, read: Code) -> Code {
        let mut if_present = Code::of(format!("value = data[at := {}]", string(name)));
        if_present.append(read);
        let mut if_absent = Code::of(format!("self.{field} = {}", self.import("ABSENT")));
        if_absent.line("absent += 1");
        let mut code = Code::default();
        code.block(format!("if {} in data", string(name)), if_present);
        code.block("else", if_absent);
        code
    }

    /// Keeps, drops or refuses the members that have no field.
    fn read_others(&mut self, def: &Def, has_others: &str, hint: &str) -> Code {
        let reader = def.rest.as_ref().map_or("None".into(), |rest| self.reader(rest, &format!("{hint}_entry")));
        let declared = if def.outer_tags.is_empty() { "cls._FIELDS" } else { "[*cls._FIELDS, *cls._OUTER_TAGS]" };
        let call = format!("rt.members(data, {reader}, reading, depth, {declared}{})", self.closed(&def.rules));
        let mut code = Code::default();
        if def.rest.is_some() {
            code.when(has_others, format!("self.{REST} = {call}"));
            let none = if matches!(def.body, Body::Record { is_open: true, .. }) { "{}" } else { NO_MEMBERS };
            code.block("else", Code::of(format!("self.{REST} = {none}")));
        } else {
            code.when(has_others, call);
        }
        code
    }
}

/// A missing member is only noted, since a fault in any other comes first.
fn required(name: &str, read: Code) -> Code {
    let mut code = Code::default();
    code.block("try", Code::of(format!("value = data[at := {}]", string(name))));
    code.block("except KeyError", Code::of("missing += (at,)"));
    code.block("else", read);
    code
}

/// A union has looked at the tag already, but a variant can also be read on its own.
fn read_tag(values: &[String], is_kept: bool) -> Code {
    let words = string(&one_of(values.iter().map(|value| format!("{value:?}"))));
    let mut code = Code::default();
    let mut refusal = require_type("value", Types::STRING);
    refusal.line(format!("raise rt.expected(\"enum\", {words}, value)"));
    code.block(format!("if value not in {}", literal::tuple(strings(values))), refusal);
    if is_kept {
        code.line(format!("self.{TAG} = value"));
    }
    code
}
