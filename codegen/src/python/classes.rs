//! What all dataclasses have, and those for tuples and for payloads that are no record.

use std::collections::HashSet;

use evolvent_registry::interface::portable::type_name;
use evolvent_registry::interface::python::field_name;
use evolvent_registry::interface::{Body, Def, Slot, Ty, Use};
use evolvent_schema::secrets::Step;
use evolvent_schema::{Constraint, Types};

use super::code::Code;
use super::literal::{self, string, strings};
use super::module::{Module, reader_name};
use super::readers::Place;

/// The class inside an event's, for a payload that is an enum or a tuple.
pub const INNER: &str = "Value";

#[derive(Default)]
pub struct Class {
    /// Its name as seen from the module.
    path: String,
    base: &'static str,
    inner: Code,
    pub fields: Vec<Field>,
    pub constants: Code,
    /// The body of `_read`.
    pub read: Code,
}

pub struct Field {
    pub name: String,
    pub annotation: String,
    pub default: Option<String>,
    pub doc: String,
    pub is_hidden: bool,
}

impl Class {
    pub fn new(path: &str, base: &'static str) -> Class {
        Class { path: path.into(), base, ..Class::default() }
    }
}

pub fn has_field(def: &Def, name: &str) -> bool {
    matches!(def.body, Body::Record { .. }) && def.slots.iter().any(|slot| field_name(slot) == name)
}

impl<'m> Module<'m> {
    /// The name of an enum's or a tuple's class, as seen from the module.
    pub fn path(&self, index: usize) -> String {
        let name = type_name(&self.defs[index]);
        if self.is_event(index) { format!("{name}.{INNER}") } else { name.into() }
    }

    pub fn field(&mut self, def: &Def, slot: &Slot, name: String) -> Field {
        let default = slot.default.as_ref().map(|value| format!("Where it is absent, it stands for `{value}`."));
        let notes = [slot.prose.clone(), default, slot.is_deprecated.then(|| "Deprecated.".into())];
        Field {
            name,
            annotation: self.annotation(&slot.value, !slot.is_required, Some(def)),
            default: (!slot.is_required).then(|| self.import("ABSENT").into()),
            doc: Vec::from_iter(notes.into_iter().flatten()).join("\n\n"),
            is_hidden: def.secrecy.is_whole || def.secrecy.hides(slot) || self.cannot_hide(&slot.value),
        }
    }

    /// The field for undeclared members or further items.
    pub fn rest_field(&mut self, def: &Def, name: &str, annotation: String, factory: &str, doc: &str) -> Field {
        let is_hidden =
            def.secrecy.is_whole || def.secrecy.hides_rest || def.rest.iter().any(|rest| self.cannot_hide(rest));
        let default = Some(format!("dataclasses.field(default_factory={factory})"));
        Field { name: name.into(), annotation, default, doc: doc.into(), is_hidden }
    }

    /// The types with no class that a value may have, and the values inside them.
    fn through_aliases<'u>(&self, value: &'u Use) -> (Vec<&'u Def>, Vec<&'u Use>)
    where
        'm: 'u,
    {
        let (mut aliases, mut values, mut seen, mut next) = (Vec::new(), vec![value], HashSet::new(), 0);
        while let Some(&value) = values.get(next) {
            next += 1;
            match &value.ty {
                Ty::Nullable(inner) | Ty::List(inner) | Ty::Map(inner) => values.push(inner),
                &Ty::Named(index) if !self.is_model(index) && seen.insert(index) => {
                    let def: &'u Def = &self.defs[index];
                    if !matches!(def.body, Body::StringEnum | Body::ValueEnum) {
                        aliases.push(def);
                        values.extend(def.uses());
                    }
                }
                _ => {}
            }
        }
        (aliases, values)
    }

    /// Whether the value's type has something to hide, but no `repr` of its own to hide it in.
    fn cannot_hide(&self, value: &Use) -> bool {
        self.through_aliases(value).0.into_iter().any(hides_a_value)
    }

    /// The patterns on each member's UUIDs, by which a writer chooses their case.
    fn uuid_patterns(&mut self, def: &'m Def, is_whole: bool) -> Vec<(String, String)> {
        let steps = def.slots.iter().map(|slot| string(&slot.key)).chain(["None".into()]);
        let mut entries: Vec<(String, Vec<String>)> = Vec::new();
        for (step, value) in steps.zip(def.uses()) {
            let is_uuid = |value: &&Use| match self.defs.get(value.named().unwrap_or(usize::MAX)) {
                Some(def) => def.is_named_scalar && def.uses().any(|inner| matches!(inner.ty, Ty::Uuid)),
                None => matches!(value.ty, Ty::Uuid),
            };
            let uuids: Vec<&Use> = self.through_aliases(value).1.into_iter().filter(is_uuid).collect();
            for keyword in uuids.into_iter().flat_map(|value| &value.rules.keywords) {
                let Constraint::Pattern(pattern) = &keyword.constraint else { continue };
                let step = if is_whole { "None" } else { &step };
                match entries.last_mut() {
                    Some((last, patterns)) if last == step => patterns.push(self.pattern(pattern)),
                    _ => entries.push((step.into(), vec![self.pattern(pattern)])),
                }
            }
        }
        entries.into_iter().map(|(step, patterns)| (step, literal::tuple(patterns))).collect()
    }

    pub fn class(&mut self, index: usize, mut class: Class) -> Code {
        let (def, is_inner) = (&self.defs[index], class.path.contains('.'));
        let event = self.event.filter(|_| index == 0 && !is_inner);
        let mut body = Code::docstring(&match event {
            Some(event) => self.event_doc(event),
            None => def.prose.clone().unwrap_or_default(),
        });
        body.paragraph(1, class.inner);
        let mut fields = Code::default();
        for Field { name, annotation, default, doc, .. } in &class.fields {
            let default = default.as_ref().map(|default| format!(" = {default}")).unwrap_or_default();
            fields.line(format!("{name}: {annotation}{default}"));
            fields.append(Code::docstring(doc));
        }
        body.paragraph(1, fields);
        let mut constant = |module: &mut Self, name: &str, of: &str, value: String| {
            class.constants.line(format!("{name}: {}{of} = {value}", module.import("ClassVar")));
        };
        let hidden: Vec<&str> = class.fields.iter().filter(|it| it.is_hidden).map(|it| it.name.as_str()).collect();
        if !hidden.is_empty() {
            constant(self, "_HIDDEN", "", literal::tuple(strings(hidden)));
        }
        if !def.secrecy.secrets.rows().is_empty() {
            constant(self, "_SECRETS", "[rt.Secrets]", secrets(def));
        }
        let patterns = self.uuid_patterns(def, class.base == "rt.Wrapper");
        if !patterns.is_empty() {
            constant(self, "_UUID_PATTERNS", "[rt.UuidPatterns]", literal::dict(patterns));
        }
        if let Some(event) = event {
            let contract = self.contract(event);
            constant(self, "CONTRACT", "", contract);
        }
        body.paragraph(1, class.constants);
        let (any, mut read) = (self.import("Any"), Code::of("@classmethod"));
        read.block(format!("def _read(cls, data: {any}, reading: int, depth: int) -> {}", class.path), class.read);
        body.paragraph(1, read);
        body.paragraph(1, event.map(|event| self.narrower(event)).unwrap_or_default());

        let (name, base) = (if is_inner { INNER } else { &class.path }, class.base);
        let mut code =
            Code::of(format!("@{}.dataclass(kw_only=True, slots=True, repr=False)", self.import("dataclasses")));
        code.block(format!("class {name}({base}{})", if event.is_some() { ", rt.Event" } else { "" }), body);
        code
    }

    pub fn tuple(&mut self, index: usize) -> Code {
        let def = &self.defs[index];
        let (mut class, hint) = (Class::new(&self.path(index), "rt.Items"), reader_name(type_name(def)));
        let (mut code, mut items) = (Code::default(), Code::default());
        code.when("type(data) is not list or depth >= rt.MAX_DEPTH", "raise rt.unopened(\"array\", data)");
        code.line("self = rt.new(cls)");
        for (position, slot) in def.slots.iter().enumerate() {
            let name = format!("item_{position}");
            let mut item = Code::of(format!("value = data[at := {position}]"));
            item.append(self.read(&slot.value, &Place::field(&hint, &name)));
            items.block(format!("if len(data) > {position}"), item);
            if !slot.is_required {
                items.block("else", Code::of(format!("self.{name} = ABSENT")));
            }
            class.fields.push(self.field(def, slot, name));
        }
        if !items.is_empty() {
            code.line("value: Any");
            code.block("try", items);
            code.block("except rt.EventError as error", Code::of("raise error.within(at) from None"));
        }
        let reader = def.rest.as_ref().map_or("rt.no_value".into(), |rest| self.reader(rest, &format!("{hint}_item")));
        let further = format!("rt.items(data, {reader}, reading, depth, start={})", def.slots.len());
        code.line(if def.rest.is_some() { format!("self.more_items = {further}") } else { further });
        if let Some(rest) = &def.rest {
            let annotation = format!("list[{}]", self.annotation(rest, false, None));
            class.fields.push(self.rest_field(def, "more_items", annotation, "list", "The items that have no field."));
        }
        if let required @ 1.. = def.slots.iter().filter(|slot| slot.is_required).count() {
            let refusal = format!("raise rt.miscount(\"minItems\", \"at least {required} items\", len(data))");
            code.when(format!("len(data) < {required}"), refusal);
        }
        let checks = self.plan.own_checks(def);
        code.append(self.checks(&checks, "data", Types::ARRAY));
        code.line("return self");
        class.read = code;
        self.class(index, class)
    }

    /// The event's class, where its payload is no record.
    pub fn wrapper(&mut self) -> Code {
        let def = &self.defs[0];
        let (mut class, hint) = (Class::new(type_name(def), "rt.Wrapper"), reader_name(type_name(def)));
        let call = |reader: &str| Code::of(format!("self.value = {reader}(data, reading, depth)"));
        let (annotation, read) = match def.body {
            Body::Tuple => {
                class.inner = self.tuple(0);
                (INNER.into(), call(&format!("cls.{INNER}._read")))
            }
            Body::StringEnum | Body::ValueEnum => {
                let reader;
                (class.inner, reader) = self.enumeration(0);
                (INNER.into(), call(&reader))
            }
            Body::Newtype => (self.expansion(def), self.alias_reader(def, &Place::wrapped(hint))),
            _ => {
                let body = self.alias_reader(def, &Place::result(hint.clone()));
                self.add_reader(&hint, "Any", body);
                (self.expansion(def), call(&hint))
            }
        };
        let is_hidden = hides_a_value(def) || def.uses().any(|value| self.cannot_hide(value));
        class.fields.push(Field { name: "value".into(), annotation, default: None, doc: String::new(), is_hidden });
        class.read = Code::of("self = rt.new(cls)");
        class.read.append(read);
        class.read.line("return self");
        self.class(0, class)
    }
}

/// An unknown variant does not count, since it never shows its members.
fn hides_a_value(def: &Def) -> bool {
    def.secrecy.is_whole || def.slots.iter().any(|slot| def.secrecy.hides(slot))
}

/// The table for `EventError.hide`.
fn secrets(def: &Def) -> String {
    literal::dict(def.secrecy.secrets.rows().iter().map(|(from, step, to)| match step {
        Step::Named(name) => (format!("({from}, {})", string(name)), format!("({to}, False)")),
        Step::Other => (format!("({from}, None)"), format!("({to}, False)")),
        Step::Hidden => (format!("({from}, None)"), format!("({to}, True)")),
    }))
}
