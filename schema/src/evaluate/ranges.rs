//! Values that a schema accepts, and that the type of their shape cannot hold.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Fault, MAX_FAULTS};
use crate::picking::{Branch, Marks, pick};
use crate::shape::{Integer, Kind, Openness, Others, Parts, Shape, Variant};
use crate::{Constraint, Decimal, Form, Instance, Model, NodeId, Reading, Types, excerpt, past_range, pointer};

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

    /// The errors that [`Model::faults`] finds, and then each number that is past the `range` of its type.
    ///
    /// A tolerant reading also lets through two things that no type holds: a tuple that is too short, and a value
    /// where the keywords together allow none.
    pub fn faults(&mut self, schema: NodeId, event: Instance<'_>, reading: Reading) -> Vec<Fault> {
        self.faults = self.model.faults(schema, event, reading);
        self.reading = reading;
        self.part(&Parts::of(schema), event);
        std::mem::take(&mut self.faults)
    }

    fn part(&mut self, parts: &Parts, value: Instance<'_>) {
        if self.faults.len() >= MAX_FAULTS || self.surely_fits(value) {
            return;
        }
        let shape = self.shapes.get(parts).cloned().unwrap_or_else(|| {
            let shape = Rc::new(self.model.shape(parts));
            self.shapes.insert(parts.clone(), shape.clone());
            shape
        });
        let raw = Parts::all(Vec::new());
        match &shape.kind {
            Kind::Never if self.reading == Reading::Strict => {}
            Kind::Never => self.report(&shape, "false", format!("expected no value, found {}", excerpt(value))),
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
                if let (Kind::Tuple(tuple), Form::Array(count)) = (kind, value.form())
                    && count < tuple.required
                    && self.reading == Reading::Newer
                {
                    let least = Constraint::MinItems(tuple.required as u64);
                    self.report(&shape, least.keyword(), least.refusal(value.into(), ""));
                }
                for (index, item) in value.items().enumerate() {
                    self.child(Step::Item(index), item_parts(kind, index).unwrap_or(&raw), item);
                }
                for (name, member) in value.members() {
                    if !self.surely_fits(member)
                        && let Some(parts) = member_parts(kind, name, &raw)
                    {
                        self.child(Step::Member(name.to_owned()), parts, member);
                    }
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

    fn surely_fits(&self, value: Instance<'_>) -> bool {
        self.reading == Reading::Strict && !has_notable_number(value)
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
        let pointer = self.pointer();
        let is_bound =
            |rule| ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"].contains(&rule);
        self.faults.retain(|fault| is_readable || fault.pointer != pointer || !is_bound(fault.rule));
        if !is_readable || self.faults.iter().all(|fault| fault.pointer != pointer) {
            self.report(shape, "range", past_range(&excerpt(value), &name));
        }
    }

    fn pointer(&self) -> String {
        self.path.iter().fold(String::new(), |pointer, step| match step {
            Step::Item(index) => pointer::join(&pointer, &index.to_string()),
            Step::Member(name) => pointer::join(&pointer, name),
        })
    }

    fn report(&mut self, shape: &Shape<'_>, rule: &'static str, message: String) {
        let place = shape.nodes.first().map(|&node| self.model[node].place).unwrap_or_default();
        self.faults.push(Fault { pointer: self.pointer(), rule, message, place });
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

/// `None` for a member that a reader refuses or drops.
fn member_parts<'k>(kind: &'k Kind<'_>, name: &str, raw: &'k Parts) -> Option<&'k Parts> {
    let undeclared = |others: &'k Others<'_>| {
        let is_named = others.names.is_empty() || others.names.iter().any(|it| it.matches(name) == Some(true));
        (others.openness != Openness::Closed && is_named).then_some(&others.values)
    };
    match kind {
        Kind::Map(others) => undeclared(others),
        Kind::Record(record) if record.tag.as_deref() == Some(name) => Some(raw),
        Kind::Record(record) if record.outer_tags.iter().any(|(tag, _)| tag == name) => Some(raw),
        Kind::Record(record) => {
            let declared = record.members.iter().find(|member| member.name == name);
            declared.map(|member| &member.parts).or_else(|| undeclared(&record.others))
        }
        _ => Some(raw),
    }
}
