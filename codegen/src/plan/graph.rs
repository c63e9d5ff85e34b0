//! Derives the Rust types of one version from the shapes of its schemas, without regard to other versions.

use std::collections::{HashMap, VecDeque};

use evolvent_registry::{Contract, Finding, Registry};
use evolvent_schema::shape::{Identity, Kind, Openness, Others, Parts, Shape};
use evolvent_schema::{Constraint, Format, Model, NodeId, Origin, Place};

use super::model::{Body, Def, Hint, Plan, Rules, Slot, Ty, Use};
use super::{boxes, names};
use crate::ident::{Case, singular};
use crate::options::Options;

/// How many structs and enums one event may have. Unions of unions can multiply them.
const MAX_TYPES: usize = 5_000;
/// How deeply lists and maps may nest before one is wrapped in a newtype.
const MAX_UNNAMED: usize = 16;

pub(super) struct Graph<'r> {
    pub registry: &'r Registry,
    pub model: &'r Model,
    options: &'r Options,
    pub defs: Vec<Def<'r>>,
    pub findings: Vec<Finding>,
    known: HashMap<Identity, usize>,
    pending: VecDeque<(usize, Parts, Shape<'r>)>,
}

pub(super) fn build<'r>(registry: &'r Registry, contract: &'r Contract, options: &'r Options) -> Plan<'r> {
    let (defs, findings, known, pending) = Default::default();
    let mut graph = Graph { registry, model: registry.model(), options, defs, findings, known, pending };
    let root = Parts::of(contract.payload);
    graph.declare(&root, graph.model.shape(&root), Hint::default());
    while let Some((index, parts, shape)) = graph.pending.pop_front() {
        if graph.defs.len() > MAX_TYPES {
            let message = format!("{contract} needs more than {MAX_TYPES} Rust types");
            let finding = Finding::error("too-many-types", message).at(registry.locate(contract.place_of("/payload")));
            graph.findings.push(finding.help("split the event, or nest fewer unions"));
            break;
        }
        graph.define(index, &parts, shape);
    }
    let Graph { mut defs, mut findings, .. } = graph;
    for def in &mut defs {
        names::name_slots(registry, def, None, &mut findings);
    }
    boxes::place(&mut defs, &|_, _| true);
    Plan { contract, defs, findings }
}

impl<'r> Graph<'r> {
    /// Adds a struct or enum for a shape, and queues it so that its body is filled in later.
    fn declare(&mut self, parts: &Parts, shape: Shape<'r>, mut hint: Hint<'r>) -> usize {
        let index = self.defs.len();
        let owners = self.owners(parts, &shape);
        hint.own = owners.iter().find_map(|&node| self.own_name(node));
        hint.pin = self.pin(&owners, Case::Pascal);
        self.defs.push(Def {
            identity: shape.identity.clone(),
            body: Body::Newtype,
            slots: Vec::new(),
            rest: None,
            rules: Rules::of_types(shape.types),
            prose: self.prose(&owners),
            hint,
            names: Vec::new(),
            arguments: Vec::new(),
            is_adapted: false,
            is_shared: false,
        });
        self.known.insert(shape.identity.clone(), index);
        self.pending.push_back((index, parts.clone(), shape));
        index
    }

    fn define(&mut self, index: usize, parts: &Parts, shape: Shape<'r>) {
        if is_nominal(&shape.kind) && self.foreign(parts, &shape).is_none() {
            return self.fill(index, shape);
        }
        let role = if matches!(shape.kind, Kind::Nullable(_)) { "Value" } else { "" };
        let hint = Hint { role: role.into(), needs_parent: true, parent: index, ..Hint::default() };
        let value = self.foreign(parts, &shape).unwrap_or_else(|| self.unnamed(shape, hint, 0));
        self.defs[index].slots.push(Slot::new("0", value));
    }

    /// The type of a value. `hint` is used to name it, if it needs a new struct or enum.
    pub fn value(&mut self, parts: &Parts, hint: Hint<'r>) -> Use<'r> {
        self.shaped(parts, self.model.shape(parts), hint, 0)
    }

    pub fn shaped(&mut self, parts: &Parts, shape: Shape<'r>, hint: Hint<'r>, depth: usize) -> Use<'r> {
        if let Some(foreign) = self.foreign(parts, &shape) {
            return foreign;
        }
        if !is_nominal(&shape.kind) && !self.must_be_named(&shape, depth) {
            return self.unnamed(shape, hint, depth);
        }
        let rules = Rules::of_types(shape.types);
        let known = self.known.get(&shape.identity).copied();
        Use { ty: Ty::Named(known.unwrap_or_else(|| self.declare(parts, shape, hint))), rules }
    }

    fn unnamed(&mut self, shape: Shape<'r>, hint: Hint<'r>, depth: usize) -> Use<'r> {
        let rules = self.rules(&shape);
        let mut inner = |parts: &Parts, role: String| {
            Box::new(self.shaped(parts, self.model.shape(parts), Hint { role, ..hint.clone() }, depth + 1))
        };
        let ty = match &shape.kind {
            Kind::Never => Ty::Never,
            Kind::Null => Ty::Null,
            Kind::Boolean => Ty::Boolean,
            Kind::Integer(integer) => Ty::Integer(*integer),
            Kind::Number => Ty::Float,
            Kind::String(Some(Format::Uuid)) => Ty::Uuid,
            Kind::String(Some(Format::DateTime)) => Ty::Timestamp,
            Kind::String(_) => Ty::Text,
            Kind::Nullable(parts) => Ty::Nullable(inner(parts, hint.role.clone())),
            Kind::List(items) => Ty::List(inner(items, singular(&hint.role))),
            Kind::Map(others) => Ty::Map(inner(&others.values, format!("{}Value", hint.role))),
            _ => Ty::Any,
        };
        Use { ty, rules }
    }

    /// Whether a list or map needs a newtype: it contains itself with no struct or enum in between, or is nested
    /// too deeply.
    fn must_be_named(&self, shape: &Shape<'r>, depth: usize) -> bool {
        let inner = |shape: &Shape<'r>| match &shape.kind {
            Kind::Nullable(parts) | Kind::List(parts) | Kind::Map(Others { values: parts, .. }) => {
                Some(self.model.shape(parts))
            }
            _ => None,
        };
        matches!(shape.kind, Kind::List(_) | Kind::Map(_))
            && (depth >= MAX_UNNAMED
                || std::iter::successors(inner(shape), inner).take(MAX_UNNAMED).any(|it| it.identity == shape.identity))
    }

    pub fn rules(&mut self, shape: &Shape<'r>) -> Rules<'r> {
        let others = match &shape.kind {
            Kind::Map(others) => Some(others),
            Kind::Record(record) => Some(&record.others),
            _ => None,
        };
        let closed = others.filter(|others| others.openness == Openness::Closed || !others.names.is_empty());
        let closed = closed.map(|others| (self.closing_keyword(shape), others.names.clone()));
        self.check_embeddable(&shape.evaluated);
        Rules { types: shape.types, keywords: shape.checks.clone(), evaluated: shape.evaluated.clone(), closed }
    }

    fn closing_keyword(&self, shape: &Shape<'r>) -> &'static str {
        let mut constraints = shape.nodes.iter().flat_map(|&node| self.model[node].constraints());
        match constraints.any(|it| matches!(it, Constraint::Members(members) if members.additional.is_some())) {
            true => "additionalProperties",
            false => "unevaluatedProperties",
        }
    }

    /// Reports each schema that generated code would embed as JSON but could not parse at run time.
    pub fn check_embeddable(&mut self, nodes: &[NodeId]) {
        for &node in nodes {
            if let Err(cause) = serde_json::from_str::<serde_json::Value>(&self.model.bundle_bare(node)) {
                let message = format!("this schema cannot be checked by generated code: {cause}");
                self.findings.push(
                    Finding::error("unsupported-schema", message).at(self.registry.locate(self.model[node].place)),
                );
            }
        }
    }

    /// The user's own type for this value, if the options name one.
    fn foreign(&mut self, parts: &Parts, shape: &Shape<'r>) -> Option<Use<'r>> {
        let options = self.options;
        if options.types.is_empty() && options.formats.is_empty() {
            return None;
        }
        let is_scalar = matches!(shape.kind, Kind::String(_) | Kind::Integer(_) | Kind::Number | Kind::Boolean);
        let is_variant = matches!(&shape.kind, Kind::Record(record) if record.tag.is_some());
        let by_type =
            shape.nodes.iter().filter(|&&node| is_scalar || (!is_variant && self.covers(node, shape))).find_map(
                |&node| {
                    let shared =
                        self.registry.type_in(self.model[node].place.file).filter(|shared| shared.schema == node)?;
                    options.types.get(shared.name())
                },
            );
        let by_format = || {
            let annotated = shape.nodes.iter().filter_map(|&node| self.model[node].notes().format.as_deref());
            let asserted = if let Kind::String(format) = shape.kind { format.map(Format::name) } else { None };
            asserted.into_iter().chain(annotated).find_map(|format| options.formats.get(format)).filter(|_| is_scalar)
        };
        let path = by_type.or_else(by_format)?;
        let rules = match is_scalar {
            true => self.rules(shape),
            false => Rules { evaluated: parts.nodes().to_vec(), ..Rules::of_types(shape.types) },
        };
        self.check_embeddable(&rules.evaluated);
        Some(Use { ty: Ty::Foreign(path), rules })
    }

    /// Whether `node`, with the schemas that it includes, determines the whole type of the value.
    fn covers(&self, node: NodeId, shape: &Shape<'r>) -> bool {
        let conjuncts = self.model.conjuncts(node);
        shape.identity.nodes().iter().all(|node| conjuncts.contains(node))
    }

    /// The schemas that may give a type its name and description. The innermost comes first, so that all uses of
    /// the type agree.
    fn owners(&self, parts: &Parts, shape: &Shape<'r>) -> Vec<NodeId> {
        let mut owners: Vec<NodeId> =
            shape.nodes.iter().rev().copied().filter(|&node| self.covers(node, shape)).collect();
        if owners.is_empty()
            && let Some(&last) = parts.nodes().last()
        {
            owners = vec![self.model.resolve(last), last];
        }
        owners
    }

    pub fn own_name(&self, node: NodeId) -> Option<String> {
        let name = match &self.model[node].origin {
            Origin::Definition(key) => key,
            Origin::Document(_) => self.registry.type_in(self.model[node].place.file)?.name().rsplit('/').next()?,
            Origin::Inline => return None,
        };
        Some(Case::Pascal.natural(name))
    }

    /// The first `x-rust-name` in this case. One that starts with a capital names a type or variant, any other a field.
    pub fn pin(&mut self, nodes: &[NodeId], case: Case) -> Option<&'r (String, Place)> {
        let model = self.model;
        let mut pins = nodes.iter().filter_map(|&node| model[node].notes().rust_name.as_ref());
        let pin = pins.find(|(name, _)| name.starts_with(char::is_uppercase) == (case == Case::Pascal))?;
        if !case.is_valid(&pin.0) {
            self.findings.push(names::invalid(self.registry, &pin.0, pin.1));
            return None;
        }
        Some(pin)
    }

    pub fn prose(&self, nodes: &[NodeId]) -> Option<&'r str> {
        let model = self.model;
        let notes = || nodes.iter().map(move |&node| model[node].notes());
        notes()
            .find_map(|notes| notes.description.as_deref())
            .or_else(|| notes().find_map(|notes| notes.title.as_deref()))
    }
}

fn is_nominal(kind: &Kind<'_>) -> bool {
    matches!(kind, Kind::Record(_) | Kind::Enum(_) | Kind::Tuple(_) | Kind::Tagged(_) | Kind::Union(_))
}
