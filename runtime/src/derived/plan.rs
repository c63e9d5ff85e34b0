//! Compiles a schema to a table of nodes, with which one pass over a value can prove it strictly valid.

use std::collections::{HashMap, HashSet};

use evolvent_schema::shape::{self, Kind, Openness, Parts, Shape};
use evolvent_schema::{Constraint, Model, NodeId, Types};

use super::objects::{Members, ObjectRule};
use super::rules::{ANY, Count, NumberRule, TextRule, UNKNOWN};
use crate::json::has_distinct_scalars;

/// Past this many nodes, the rest of a schema is left to the evaluator.
const MAX_NODES: usize = 10_000;

pub struct Plan {
    pub nodes: Vec<Node>,
    pub root: usize,
    /// The names in any `properties` of the schema.
    pub declared: HashSet<String>,
    /// The names in any `required`.
    pub required: HashSet<String>,
}

/// The constraints on one value, by JSON type.
pub struct Node {
    /// The allowed JSON types for which the rules below cover the whole schema.
    pub proves: Types,
    /// Whether `null` may be valid.
    pub is_nullable: bool,
    pub number: NumberRule,
    pub text: TextRule,
    pub array: Array,
    pub object: Object,
}

#[derive(Default)]
pub struct Array {
    pub prefix: Vec<usize>,
    pub rest: usize,
    pub count: Count,
    pub is_unique: bool,
}

pub enum Object {
    Record(ObjectRule),
    /// The tag's name, and the node for each of its values.
    Tagged(String, Vec<(String, usize)>),
}

impl Array {
    pub fn item(&self, index: usize) -> usize {
        self.prefix.get(index).copied().unwrap_or(self.rest)
    }

    /// Checks the array as a whole. `json` is its text, whose items have been proved valid.
    #[inline]
    pub fn proves(&self, json: &[u8], count: usize) -> bool {
        self.count.allows(count) && (!self.is_unique || count < 2 || has_distinct_scalars(json, count))
    }
}

/// The node of the case that has this tag.
pub fn case(cases: &[(String, usize)], tag: &str) -> usize {
    cases.iter().find(|(value, _)| value == tag).map_or(UNKNOWN, |(_, node)| *node)
}

impl Node {
    fn new(proves: Types, parts: usize) -> Node {
        Node {
            proves,
            is_nullable: true,
            number: NumberRule::default(),
            text: TextRule::default(),
            array: Array { rest: parts, ..Array::default() },
            object: Object::Record(ObjectRule { others: parts, ..ObjectRule::default() }),
        }
    }

    #[inline]
    pub fn proves_integer(&self, value: i128) -> bool {
        self.proves.intersects(Types::PLAIN_INTEGER) && self.number.allows_integer(value)
    }

    pub fn proves_float(&self, value: f64) -> bool {
        (self.proves.contains(Types::NUMBER) || (self.proves.intersects(Types::WHOLE_FLOAT) && value.fract() == 0.0))
            && self.number.allows_float(value)
    }

    /// Whether every number that rounds to `value` is valid.
    pub fn proves_any_near(&self, value: f64) -> bool {
        self.proves.contains(Types::NUMBER) && self.number.allows_any_near(value)
    }

    #[inline]
    pub fn proves_text(&self, text: &str) -> bool {
        self.proves.intersects(Types::STRING) && self.text.allows(text)
    }

    /// Adds a constraint. Returns `false` if the plan cannot check it.
    fn restrict(&mut self, constraint: &Constraint) -> bool {
        match (constraint, &mut self.object) {
            (Constraint::MinItems(count), _) => self.array.count.at_least(*count),
            (Constraint::MaxItems(count), _) => self.array.count.at_most(*count),
            (Constraint::UniqueItems, _) => self.array.is_unique = true,
            // A name that is written twice would count twice.
            (Constraint::MinProperties(count @ 0..=1), Object::Record(record)) => record.count.at_least(*count),
            (Constraint::MaxProperties(count), Object::Record(record)) => record.count.at_most(*count),
            _ => return self.number.restrict(constraint) || self.text.restrict(constraint),
        }
        true
    }
}

impl Plan {
    pub fn new(model: &Model, root: NodeId) -> Plan {
        let mut planner = Planner { model, numbers: HashMap::new(), queue: Vec::new() };
        let mut nodes = vec![Node::new(Types::ANY, ANY), Node::new(Types::NONE, UNKNOWN)];
        let first = planner.number(&Parts::of(root));
        while let Some(parts) = planner.queue.get(nodes.len() - 2).cloned() {
            let mut node = Node::new(Types::NONE, UNKNOWN);
            node.is_nullable = planner.fill(&mut node, &parts).intersects(Types::NULL);
            nodes.push(node);
        }
        let (mut declared, mut required) = (HashSet::new(), HashSet::new());
        for constraint in model.reachable(root).into_iter().flat_map(|id| model[id].constraints()) {
            match constraint {
                Constraint::Members(members) => declared.extend(members.properties.iter().map(|it| it.name.clone())),
                Constraint::Required(names) | Constraint::DependentRequired { names, .. } => {
                    required.extend(names.iter().map(|it| it.name.clone()));
                }
                _ => {}
            }
        }
        Plan { nodes, root: first, declared, required }
    }
}

struct Planner<'m> {
    model: &'m Model,
    numbers: HashMap<Parts, usize>,
    /// The schemas for each node after `ANY` and `UNKNOWN`, in the order of the nodes.
    queue: Vec<Parts>,
}

impl Planner<'_> {
    fn number(&mut self, parts: &Parts) -> usize {
        match self.numbers.get(parts) {
            Some(number) => *number,
            None if parts.nodes().is_empty() => ANY,
            None if self.queue.len() == MAX_NODES => UNKNOWN,
            None => {
                self.queue.push(parts.clone());
                self.numbers.insert(parts.clone(), self.queue.len() + 1);
                self.queue.len() + 1
            }
        }
    }

    /// Gives `node` the rules for the types that `parts` allows, and returns those types.
    fn fill(&mut self, node: &mut Node, parts: &Parts) -> Types {
        // The case of a tagged union must be a record here. A union inside it is left to the evaluator.
        let shape = self.model.shape_with(shape::Branches::Copied, parts);
        let before = node.proves;
        let proved = match &shape.kind {
            Kind::Nullable(inner) => {
                self.fill(node, inner);
                Types::NULL
            }
            Kind::Union(variants) => {
                for variant in variants.iter().filter(|variant| variant.branch.is_none()) {
                    self.fill(node, &variant.parts);
                }
                if let Some(record) = self.merged(variants) {
                    node.object = Object::Record(record);
                }
                Types::NONE
            }
            _ => shape.types & self.lay_out(node, &shape),
        };
        let checks_are_known = shape.checks.iter().all(|keyword| node.restrict(&keyword.constraint));
        node.proves = if checks_are_known && shape.evaluated.is_empty() { node.proves | proved } else { before };
        shape.types
    }

    /// Adds the shape's structure to `node`, and returns the JSON types that this fully describes.
    fn lay_out(&mut self, node: &mut Node, shape: &Shape<'_>) -> Types {
        let types = shape.types;
        match &shape.kind {
            Kind::Never | Kind::Nullable(_) | Kind::Union(_) => return Types::NONE,
            Kind::Null | Kind::Boolean | Kind::Number => {}
            Kind::Integer(integer) => node.number.fit(*integer),
            Kind::String(format) => node.text.formats.extend(format),
            Kind::Any => {
                if types.intersects(Types::ARRAY) {
                    node.array.rest = ANY;
                }
                if types.intersects(Types::OBJECT) {
                    node.object = Object::Record(ObjectRule::default());
                }
            }
            Kind::Enum(values) => {
                let values = || values.iter().map(|listed| listed.value);
                node.text.list(values().filter_map(|value| value.as_str()));
                node.number.list(values().filter_map(|value| value.as_i64()));
                return Types::STRING | Types::PLAIN_INTEGER;
            }
            Kind::List(item) => node.array.rest = self.number(item),
            Kind::Tuple(tuple) => {
                node.array.prefix = tuple.items.iter().map(|item| self.number(item)).collect();
                node.array.rest = tuple.rest.as_ref().map_or(UNKNOWN, |rest| self.number(rest));
                node.array.count.at_least(tuple.required as u64);
            }
            Kind::Map(others) => node.object = Object::Record(self.others(others)),
            Kind::Record(record) if record.members.len() >= Members::CAPACITY => return Types::NONE,
            Kind::Record(record) => {
                node.object =
                    Object::Record(ObjectRule { declares_all: shape.evaluated.is_empty(), ..self.record(record) });
            }
            Kind::Tagged(tagged) => {
                let cases = tagged.cases.iter().flat_map(|case| case.values.iter().map(move |value| (value, case)));
                let cases = cases.map(|(value, case)| (value.clone(), self.number(&case.parts))).collect();
                node.object = Object::Tagged(tagged.tag.clone(), cases);
            }
        }
        Types::ANY
    }

    /// Merges the members of all branches of a union of objects. That cannot validate, but it tells where `null`
    /// is allowed and which members are unknown.
    fn merged(&mut self, variants: &[shape::Variant]) -> Option<ObjectRule> {
        let mut merged = ObjectRule { others: UNKNOWN, openness: Some(Openness::Ordinary), ..ObjectRule::default() };
        for variant in variants {
            let Kind::Record(record) = self.model.shape(variant.branch.map(|_| &variant.parts)?).kind else {
                return None;
            };
            let is_room = merged.members.len() + record.members.len() < Members::CAPACITY;
            (is_room && record.others.openness != Openness::Open).then_some(())?;
            for member in &record.members {
                match merged.members.iter_mut().find(|earlier| earlier.name == member.name) {
                    Some(earlier) => earlier.node = UNKNOWN,
                    None => merged.declare(member.name, self.number(&member.parts), false),
                }
            }
        }
        Some(merged)
    }

    fn others(&mut self, others: &shape::Others<'_>) -> ObjectRule {
        let is_closed = others.openness == Openness::Closed;
        ObjectRule {
            others: if is_closed { UNKNOWN } else { self.number(&others.values) },
            other_names: others.names.iter().map(|&pattern| pattern.clone()).collect(),
            openness: Some(others.openness),
            ..ObjectRule::default()
        }
    }

    fn record(&mut self, shape: &shape::RecordShape<'_>) -> ObjectRule {
        let mut record = self.others(&shape.others);
        // The tag's value has been looked up by the time its case is reached.
        shape.tag.iter().for_each(|tag| record.declare(tag, ANY, true));
        for member in &shape.members {
            record.declare(member.name, self.number(&member.parts), member.required.is_some());
        }
        shape.dependencies.iter().for_each(|(trigger, needed)| record.demand(trigger, needed));
        record
    }
}
