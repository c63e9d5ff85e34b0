//! Converts an object's properties to OTC fields, and records what OTC cannot express.

use std::collections::{HashMap, HashSet};

use evolvent_schema::{Constraint, Data, Located, Model, NodeId, Place, Property, Types};

use crate::tree::{Tree, empty, flag, list, object, text};

const FORMATS: [&str; 14] = [
    "email",
    "uri",
    "uuid",
    "date",
    "time",
    "date-time",
    "duration",
    "ipv4",
    "ipv6",
    "hostname",
    "phone",
    "credit-card",
    "iban",
    "bic",
];

pub(super) fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

pub(super) struct Field {
    pub name: String,
    pub place: Place,
    schemas: Vec<NodeId>,
}

/// The properties of an object, collected through `$ref` and `allOf`.
pub(super) struct ObjectFields<'m> {
    model: &'m Model,
    pub fields: Vec<Field>,
    required: Vec<&'m str>,
    pub losses: Vec<String>,
}

/// The schemas in `start` and those that they include through `$ref` and `allOf`. A schema for which `stops` is true is
/// listed but not expanded.
fn conjuncts(model: &Model, start: &[NodeId], stops: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
    let (mut all, mut seen, mut next) = (start.to_vec(), HashSet::new(), 0);
    while let Some(&id) = all.get(next) {
        next += 1;
        let joined =
            model[id].constraints().filter(|it| !stops(id) && matches!(it, Constraint::Ref(_) | Constraint::AllOf(_)));
        all.extend(joined.flat_map(Constraint::in_place).filter(|id| seen.insert(*id)));
    }
    all
}

impl<'m> ObjectFields<'m> {
    pub fn of(model: &'m Model, schema: NodeId) -> ObjectFields<'m> {
        let mut record = ObjectFields { model, fields: Vec::new(), required: Vec::new(), losses: Vec::new() };
        for constraint in conjuncts(model, &[schema], |_| false).into_iter().flat_map(|id| model[id].constraints()) {
            match constraint {
                Constraint::Ref(_) | Constraint::AllOf(_) | Constraint::Type(_) => {}
                Constraint::Required(names) => record.required.extend(names.iter().map(|name| name.name.as_str())),
                Constraint::Members(members) => {
                    members.properties.iter().for_each(|property| record.add(property));
                    record.lose_if(members.additional.is_some(), "the object's `additionalProperties`");
                    record.lose_if(!members.patterns.is_empty(), "the object's `patternProperties`");
                }
                other => record.lose_if(true, &format!("the object's `{}`", other.keyword())),
            }
        }
        record.lose_if(model.types(schema) != Types::OBJECT, "that the value may be something other than an object");
        let has_undeclared = record.required.iter().any(|name| record.fields.iter().all(|field| field.name != *name));
        record.lose_if(has_undeclared, "required members that have no schema");
        record
    }

    fn add(&mut self, Property { name, place, schema }: &Property) {
        match self.fields.iter_mut().find(|field| field.name == *name) {
            Some(field) => field.schemas.push(*schema),
            None => self.fields.push(Field { name: name.clone(), place: *place, schemas: vec![*schema] }),
        }
    }

    fn lose_if(&mut self, is_lost: bool, what: &str) {
        if is_lost && !self.losses.iter().any(|known| known == what) {
            self.losses.push(what.to_owned());
        }
    }

    /// Builds the OTC fields. A type in `ids` is referred to by its id instead of being inlined.
    pub fn write(&mut self, ids: &HashMap<NodeId, String>) -> Vec<Located> {
        std::mem::take(&mut self.fields).iter().map(|field| self.field(field, ids)).collect()
    }

    fn field(&mut self, Field { name, schemas, .. }: &Field, ids: &HashMap<NodeId, String>) -> Located {
        let model = self.model;
        let types = schemas.iter().map(|id| model.types(*id)).reduce(|left, right| left & right).unwrap_or(Types::NONE);
        let mut parts = conjuncts(model, schemas, |id| ids.contains_key(&id));
        let optional: Vec<NodeId> =
            parts.iter().flat_map(|id| model[*id].constraints()).filter_map(|it| besides_null(model, it)).collect();
        parts.extend(conjuncts(model, &optional, |id| ids.contains_key(&id)));
        let named = parts.iter().find_map(|id| ids.get(id));
        parts.retain(|id| !ids.contains_key(id));
        let kinds: Vec<&str> = types.names().into_iter().filter(|kind| *kind != "null").collect();
        self.lose_if(kinds.len() > 1 && named.is_none(), &format!("that `{name}` has one of several types"));
        let kind = ["object", "string"]
            .into_iter()
            .find(|kind| kinds.contains(kind))
            .or(kinds.first().copied())
            .unwrap_or("null");
        let is_required = self.required.contains(&name.as_str());
        let mut constraints = empty();
        constraints.set_some("required", is_required.then(|| flag(true)));
        constraints.set_some("nullable", (types.names().contains(&"null") && kind != "null").then(|| flag(true)));
        for constraint in parts.iter().flat_map(|id| model[*id].constraints()) {
            self.constrain(name, constraint, &mut constraints);
        }
        let notes: Vec<_> = parts.iter().map(|id| model[*id].notes()).collect();
        if let Some(format) = notes.iter().find_map(|notes| notes.format.as_deref()) {
            self.set_format(name, format, &mut constraints);
        }
        let mut field =
            object([("name", text(name)), ("type", text(named.map_or(kind.to_owned(), |id| format!("$ref:{id}"))))]);
        field.set("required", flag(is_required));
        field.set_some("description", notes.iter().find_map(|notes| notes.description.as_ref()).map(text));
        field.set_some("constraints", (!constraints.entries().is_empty()).then_some(constraints));
        field.set_some("default", notes.iter().find_map(|notes| notes.default.as_ref()).map(|(value, _)| value.into()));
        let examples = notes.iter().map(|notes| &notes.examples).find(|examples| !examples.is_empty());
        field.set_some("examples", examples.map(|examples| list(examples.iter().map(Located::from))));
        for (key, value) in notes.iter().flat_map(|notes| &notes.other) {
            if let Some(key @ ("meaning" | "hints")) = key.strip_prefix("x-otc-") {
                field.set(key, value.into());
            }
        }
        field
    }

    fn set_format(&mut self, name: &str, format: &str, constraints: &mut Located) {
        self.lose_if(!FORMATS.contains(&format), &format!("the format `{format}` of `{name}`"));
        constraints.set_some("format", FORMATS.contains(&format).then(|| text(format)));
    }

    fn constrain(&mut self, name: &str, constraint: &Constraint, constraints: &mut Located) {
        use Constraint as C;
        let value: Option<Located> = match constraint {
            C::Ref(_) | C::AllOf(_) | C::Type(_) => return,
            _ if besides_null(self.model, constraint).is_some() => return,
            C::Format(format) => return self.set_format(name, format.name(), constraints),
            C::Minimum(bound) | C::Maximum(bound) => Some(Data::Number(bound.limit).into()),
            C::MultipleOf(step) => Some(Data::Number(*step).into()),
            C::MinLength(count) | C::MaxLength(count) | C::MinItems(count) | C::MaxItems(count) => {
                Some(Data::Number(i128::from(*count).into()).into())
            }
            C::Pattern(pattern) => Some(text(pattern.source())),
            C::UniqueItems => Some(flag(true)),
            C::Enum(choices) => match choices.as_slice() {
                [] => None,
                [only] => Some((&only.value).into()),
                _ => Some(list(choices.iter().map(|choice| (&choice.value).into()))),
            },
            C::Members(_) | C::Required(_) => return self.lose_if(true, &format!("the members of `{name}`")),
            _ => None,
        };
        let keyword = constraint.keyword();
        match value.filter(|_| constraints.get(keyword).is_none()) {
            Some(value) => constraints.set(keyword, value),
            None => self.lose_if(true, &format!("the `{keyword}` of `{name}`")),
        }
    }
}

/// For a union of one schema and `null`, that schema.
fn besides_null(model: &Model, constraint: &Constraint) -> Option<NodeId> {
    let (Constraint::AnyOf(branches) | Constraint::OneOf(branches)) = constraint else { return None };
    match branches.as_slice() {
        &[other, null] | &[null, other] if model.types(null) == Types::NULL => Some(other),
        _ => None,
    }
}
