//! The rule `range`: numbers that the type of their shape cannot hold.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Fault, MAX_FAULTS};
use crate::picking::{Branch, Marks, pick};
use crate::shape::{Integer, Kind, Parts, Shape, Variant};
use crate::{Decimal, Form, Instance, Model, NodeId, Reading, Types, excerpt, past_range, pointer};

/// Validates events as a generated program does: with the width of each number's type.
///
/// Reuse it for many events, because it works out each shape only once.
pub struct EventValidator<'m> {
    model: &'m Model,
    shapes: HashMap<Parts, Rc<Shape<'m>>>,
    marks: HashMap<NodeId, Marks>,
    reading: Reading,
    faults: Vec<Fault>,
    /// The steps to the current value.
    path: Vec<Step>,
}

enum Step {
    Item(usize),
    Member(String),
}

impl<'m> EventValidator<'m> {
    /// A validator for the schemas of `model`.
    pub fn new(model: &'m Model) -> Self {
        EventValidator {
            model,
            shapes: HashMap::new(),
            marks: HashMap::new(),
            reading: Reading::Strict,
            faults: Vec::new(),
            path: Vec::new(),
        }
    }

    /// The errors that [`Model::faults`] finds, and then those with the rule `range`.
    pub fn faults(&mut self, schema: NodeId, event: Instance<'_>, reading: Reading) -> Vec<Fault> {
        self.faults = self.model.faults(schema, event, reading);
        self.reading = reading;
        self.part(&Parts::of(schema), event);
        std::mem::take(&mut self.faults)
    }

    fn part(&mut self, parts: &Parts, value: Instance<'_>) {
        if self.faults.len() >= MAX_FAULTS || !has_notable_number(value) {
            return;
        }
        let shape = self.shapes.get(parts).cloned().unwrap_or_else(|| {
            let shape = Rc::new(self.model.shape(parts));
            self.shapes.insert(parts.clone(), shape.clone());
            shape
        });
        let raw = Parts::all(Vec::new());
        match &shape.kind {
            // A reader refuses such a value or drops it.
            Kind::Never => {}
            Kind::Nullable(inner) => self.part(inner, value),
            Kind::Union(variants) => {
                let variant = self.variant(variants, value);
                self.part(variant.map_or(&raw, |variant| &variant.parts), value);
            }
            Kind::Tagged(tagged) => {
                let tag = value.get(&tagged.tag).and_then(Instance::as_str);
                let case = tagged.cases.iter().find(|case| case.values.iter().any(|it| Some(it.as_str()) == tag));
                self.part(case.map_or(&raw, |case| &case.parts), value);
            }
            _ if let Some(number) = value.number() => self.number(&shape, number, value),
            kind => {
                for (index, item) in value.items().enumerate() {
                    self.child(Step::Item(index), item_parts(kind, index).unwrap_or(&raw), item);
                }
                for (name, member) in value.members().filter(|(_, member)| has_notable_number(*member)) {
                    self.child(Step::Member(name.to_owned()), member_parts(kind, name).unwrap_or(&raw), member);
                }
            }
        }
    }

    /// The variant that a reader takes.
    fn variant<'v>(&mut self, variants: &'v [Variant], value: Instance<'_>) -> Option<&'v Variant> {
        let (model, schemas) = (self.model, variants.iter().filter_map(|variant| variant.branch));
        for schema in schemas.clone() {
            self.marks.entry(schema).or_insert_with(|| Marks::of(model, schema));
        }
        let branches: Vec<_> = schemas.map(|schema| Branch { model, schema, marks: &self.marks[&schema] }).collect();
        if branches.is_empty() {
            let class = if value.number().is_some() { Types::NUMBER } else { Types::of(value) };
            return variants.iter().find(|variant| variant.types.intersects(class));
        }
        variants.get(pick(&branches, value, self.reading)?)
    }

    fn child(&mut self, step: Step, parts: &Parts, value: Instance<'_>) {
        self.path.push(step);
        self.part(parts, value);
        self.path.pop();
    }

    fn number(&mut self, shape: &Shape<'_>, number: Decimal, value: Instance<'_>) {
        // A program checks a number's keywords before its range, unless the number is too large to be read at all.
        let (name, is_readable) = match &shape.kind {
            Kind::Integer(integer) if number.is_integer() && !integer.holds(number) => {
                (integer.to_string(), number.to_i128().is_some() || number.to_u128().is_some())
            }
            Kind::Enum(values) if values.iter().any(|listed| crate::equal(listed.value, value)) => return,
            Kind::Number | Kind::Any | Kind::Enum(_) if number.to_f64().is_infinite() => ("f64".to_owned(), false),
            _ => return,
        };
        let pointer = self.path.iter().fold(String::new(), |pointer, step| match step {
            Step::Item(index) => pointer::join(&pointer, &index.to_string()),
            Step::Member(name) => pointer::join(&pointer, name),
        });
        if !is_readable || self.faults.iter().all(|fault| fault.pointer != pointer) {
            let place = shape.nodes.first().map(|&node| self.model[node].place).unwrap_or_default();
            self.faults.push(Fault { pointer, rule: "range", message: past_range(&excerpt(value), &name), place });
        }
    }
}

/// Whether the value has a number that some type cannot hold. Without one, its shape need not be worked out.
fn has_notable_number(value: Instance<'_>) -> bool {
    let fits_all = |number| [true, false].into_iter().all(|signed| Integer { bits: 8, signed }.holds(number));
    match value.form() {
        Form::Number => !value.number().is_some_and(fits_all),
        Form::Array(_) => value.items().any(has_notable_number),
        Form::Object(_) => value.members().any(|(_, member)| has_notable_number(member)),
        Form::Null | Form::Bool(_) | Form::String(_) => false,
    }
}

fn item_parts<'k>(kind: &'k Kind<'_>, index: usize) -> Option<&'k Parts> {
    match kind {
        Kind::List(items) => Some(items),
        Kind::Tuple(tuple) => tuple.items.get(index).or(tuple.rest.as_ref()),
        _ => None,
    }
}

fn member_parts<'k>(kind: &'k Kind<'_>, name: &str) -> Option<&'k Parts> {
    match kind {
        Kind::Map(others) => Some(&others.values),
        Kind::Record(record) => {
            let declared = record.members.iter().find(|member| member.name == name);
            Some(declared.map_or(&record.others.values, |member| &member.parts))
        }
        _ => None,
    }
}
