//! The declarations of types.

use evolvent_registry::interface::{Body, Def, Slot, Ty, Use, portable, typescript};
use evolvent_schema::{Decimal, Types};

use super::code::{self, Lines, block, chain, doc, key, string};
use super::module::{Module, qualified_name};

/// The members that every object inherits.
const INHERITED: [&str; 12] = [
    "__defineGetter__",
    "__defineSetter__",
    "__lookupGetter__",
    "__lookupSetter__",
    "__proto__",
    "constructor",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

impl Module<'_> {
    pub fn declaration(&self, index: usize) -> Lines {
        let def = &self.defs[index];
        let name = portable::type_name(def);
        let alternatives = match &def.body {
            _ if portable::is_shared(def) => vec![format!("shared.{}", self.input.shared.name_of(def))],
            Body::Record { .. } => return [self.type_doc(index), self.record(def)].concat(),
            Body::Tuple => vec![self.tuple(def)],
            Body::Newtype if def.is_named_scalar => {
                let brand = string(&qualified_name(self.input, self.event, def));
                vec![format!("rt.Brand<{}, {brand}>", self.spell(&def.slots[0].value))]
            }
            Body::Newtype | Body::Union => self.variants(def),
            Body::StringEnum => def.slots.iter().map(|slot| string(&slot.key)).chain(any_of(Types::STRING)).collect(),
            Body::ValueEnum => def.slots.iter().filter_map(literal_type).chain(any_of(def.rules.types)).collect(),
            Body::Tagged { tag, .. } => {
                let unknown = unknown_members(def, tag, ": rt.JsonObject").join("; ");
                [self.variants(def), vec![format!("{{ {unknown} }}")]].concat()
            }
        };
        let alternatives = if alternatives.is_empty() { vec!["never".into()] } else { alternatives };
        [self.type_doc(index), chain(&format!("export type {name} ="), alternatives, "|")].concat()
    }

    /// The name that a type had in an earlier minor.
    pub fn alias(&self, index: usize, alias: &str) -> Lines {
        let name = portable::type_name(&self.defs[index]);
        let has_value = self.defs[index].is_named_scalar || (index == 0 && self.event.is_some());
        let value = has_value.then(|| format!("export const {alias} = {name};"));
        [format!("export type {alias} = {name};")].into_iter().chain(value).collect()
    }

    pub fn type_doc(&self, index: usize) -> Lines {
        let def = &self.defs[index];
        if let Some(event) = self.event.filter(|_| index == 0) {
            return self.event_doc(event.contract, def);
        }
        let is_enum = matches!(def.body, Body::StringEnum | Body::ValueEnum);
        let described = def.slots.iter().filter(|_| is_enum).filter_map(|slot| {
            let text = slot.prose.as_deref()?.split_whitespace().collect::<Vec<_>>().join(" ");
            Some(format!("- {}: {}", code::quoted(&slot.key), code::prose(&text).join(" ")))
        });
        doc([def.prose.as_deref().map(code::prose).unwrap_or_default(), described.collect()])
    }

    fn record(&self, def: &Def) -> Lines {
        let Body::Record { tag, is_open, .. } = &def.body else { return Lines::new() };
        let outer = def.outer_tags.iter().map(|(name, value)| (name, string(value)));
        let own =
            tag.iter().map(|(name, values)| (name, Vec::from_iter(values.iter().map(|it| string(it))).join(" | ")));
        let mut members: Lines = outer.chain(own).map(|(name, ty)| format!("{}: {ty};", key(name))).collect();
        for slot in &def.slots {
            let default = slot.default.iter().map(|value| format!("@default {}", code::quoted(&value.to_string())));
            let notes = default.chain(slot.is_deprecated.then(|| "@deprecated".to_owned()));
            members.extend(doc([slot.prose.as_deref().map(code::prose).unwrap_or_default(), notes.collect()]));
            let mark = if slot.is_required { "" } else { "?" };
            members.push(format!("{}{mark}: {};", key(&slot.key), self.member_type(slot)));
        }
        if *is_open && def.rest.is_some() {
            // An index signature must cover the declared members too, so a minor could widen any narrower one.
            members.push("[name: string]: unknown;".into());
        }
        let head = format!("export interface {}", portable::type_name(def));
        if members.is_empty() { vec![head + " {}"] } else { block(&head, members) }
    }

    fn member_type(&self, slot: &Slot) -> String {
        match !slot.is_required && INHERITED.contains(&&*slot.key) {
            true => format!("{} | rt.Inherited<{}>", self.spell(&slot.value), string(&slot.key)),
            false => self.spell(&slot.value),
        }
    }

    fn tuple(&self, def: &Def) -> String {
        let items = def.slots.iter().map(|slot| match slot.is_required {
            true => self.spell(&slot.value),
            false => format!("{}?", self.operand(&slot.value)),
        });
        let rest = def.rest.iter().map(|rest| format!("...{}[]", self.operand(rest)));
        format!("[{}]", items.chain(rest).collect::<Vec<_>>().join(", "))
    }

    fn variants(&self, def: &Def) -> Vec<String> {
        distinct(def.slots.iter().map(|slot| self.spell(&slot.value)))
    }

    pub fn spell(&self, value: &Use) -> String {
        match &value.ty {
            Ty::Never => "never".into(),
            Ty::Any | Ty::Foreign(_) => "rt.Json".into(),
            Ty::Null => "null".into(),
            Ty::Boolean => "boolean".into(),
            Ty::Integer(_) if self.is_bigint(value) => "bigint".into(),
            Ty::Integer(_) | Ty::Float => "number".into(),
            Ty::Text | Ty::Uuid | Ty::Timestamp => "string".into(),
            Ty::Nullable(inner) => format!("{} | null", self.spell(inner)),
            Ty::List(items) => format!("{}[]", self.operand(items)),
            Ty::Map(values) => format!("{{ [name: string]: {} }}", self.spell(values)),
            Ty::Named(index) => portable::type_name(&self.defs[*index]).into(),
        }
    }

    /// A type that `[]` or `?` can follow.
    fn operand(&self, value: &Use) -> String {
        if matches!(value.ty, Ty::Nullable(_)) { format!("({})", self.spell(value)) } else { self.spell(value) }
    }

    pub fn is_bigint(&self, value: &Use) -> bool {
        self.input.options.bigint || typescript::is_bigint(value)
    }
}

/// The members of a tagged union's unknown variant, in a type or in a literal. `raw` follows the name of the last.
pub fn unknown_members(def: &Def, tag: &str, raw: &str) -> Vec<String> {
    let tags = def.outer_tags.iter().cloned().chain([(tag.to_owned(), typescript::unknown_tag(def))]);
    let tags = tags.map(|(name, value)| format!("{}: {}", key(&name), string(&value)));
    tags.chain([format!("{}{raw}", typescript::raw_member(def))]).collect()
}

/// The type of one value of an enum, unless only a wider type can hold it.
fn literal_type(slot: &Slot) -> Option<String> {
    match serde_json::from_str(&slot.key).ok()? {
        serde_json::Value::String(text) => Some(string(&text)),
        serde_json::Value::Number(_) if Decimal::parse(&slot.key).is_some_and(code::is_plain_number) => {
            Some(slot.key.clone())
        }
        _ => None,
    }
}

/// Any raw JSON of these types. `& {}` keeps the literals beside them from being absorbed, so an editor offers them.
fn any_of(types: Types) -> impl Iterator<Item = String> {
    let spellings = [
        (Types::STRING, "(string & {})"),
        (Types::NUMBER, "(number & {})"),
        (Types::NUMBER, "bigint"),
        (Types::BOOLEAN, "boolean"),
        (Types::ARRAY, "rt.Json[]"),
        (Types::OBJECT, "rt.JsonObject"),
        (Types::NULL, "null"),
    ];
    spellings.into_iter().filter(move |(part, _)| types.intersects(*part)).map(|(_, spelling)| spelling.to_owned())
}

fn distinct(types: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    types.filter(|ty| seen.insert(ty.clone())).collect()
}
