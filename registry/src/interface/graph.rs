//! Derives the types of one version from the shapes of its schemas, without regard to other versions.

use std::collections::{HashMap, HashSet, VecDeque};

use evolvent_schema::shape::{Identity, Kind, Openness, Others, Parts, Shape};
use evolvent_schema::{Constraint, Format, Model, NodeId, Origin};

use super::case::Case;
use super::model::{Body, Def, Hint, Interface, Pin, Rules, RustType, Slot, Ty, Use};
use super::plural::singular;
use super::scope::{Replacements, Scope};
use super::{rust, typescript};
use crate::{Finding, SharedType};

/// How many named types one event may have. Unions of unions can multiply them.
const MAX_TYPES: usize = 5_000;
/// How deeply lists and maps may nest before one is wrapped in a newtype.
const MAX_UNNAMED: usize = 16;

pub(super) struct Graph<'r> {
    pub scope: Scope<'r>,
    pub model: &'r Model,
    replacements: &'r Replacements,
    pub defs: Vec<Def>,
    findings: Vec<Finding>,
    obstacles: Vec<Finding>,
    known: HashMap<Identity, usize>,
    embedded: HashSet<NodeId>,
    pending: VecDeque<(usize, Parts, Shape<'r>)>,
}

pub(super) fn build(scope: Scope<'_>, payload: NodeId, replacements: &Replacements) -> Interface {
    let (model, root) = (scope.model, Parts::of(payload));
    let (defs, findings, obstacles, known, embedded, pending) = Default::default();
    let mut graph = Graph { scope, model, replacements, defs, findings, obstacles, known, embedded, pending };
    let mut shape = graph.shape(&root);
    let whole = graph.used(&root, &shape, Ty::Named(0), Rules::of_types(shape.types));
    match graph.newtype_of(&shape) {
        Some((_, own)) => {
            shape.identity = own.identity;
            graph.declare_scalar(&root, shape, Hint::default())
        }
        None => graph.declare(&root, shape, Hint::default()),
    };
    while let Some((index, parts, shape)) = graph.pending.pop_front() {
        if graph.defs.len() > MAX_TYPES {
            let message = format!("this payload needs more than {MAX_TYPES} types");
            let finding = scope.error("too-many-types", model[payload].place, message);
            graph.obstacles.push(finding.help("split the event, or nest fewer unions"));
            break;
        }
        graph.define(index, &parts, shape);
    }
    super::secrecy::mark(model, &mut graph.defs);
    Interface {
        edition: scope.edition,
        payload: whole,
        defs: graph.defs,
        findings: graph.findings,
        obstacles: graph.obstacles,
        narrower_schema: None,
        has_inherited_order: false,
    }
}

impl<'r> Graph<'r> {
    pub fn shape(&self, parts: &Parts) -> Shape<'r> {
        self.model.shape_with(self.scope.edition.branches(), parts)
    }

    /// Adds a named type for a shape, and queues it so that its body is filled in later.
    fn declare(&mut self, parts: &Parts, shape: Shape<'r>, mut hint: Hint) -> usize {
        let index = self.defs.len();
        let owners = self.owners(parts, &shape);
        let suffix = |node| self.scope.type_of(node).map(SharedType::suffix).unwrap_or_default();
        hint.own = owners.iter().find_map(|&node| Some(rust::suffixed(self.own_name(node)?, &suffix(node))));
        let pin = self.pin(&owners, Case::Pascal);
        let start = owners.first().or(parts.nodes().last());
        self.defs.push(Def {
            identity: shape.identity.clone(),
            body: Body::Newtype,
            is_named_scalar: false,
            scalar_file: None,
            outer_tags: Vec::new(),
            slots: Vec::new(),
            rest: None,
            rules: Rules::of_types(shape.types),
            prose: self.prose(&owners),
            place: start.map(|&node| self.model[node].place).unwrap_or_default(),
            secrecy: Default::default(),
            hint,
            rust: RustType { pin, ..RustType::default() },
            parts: parts.clone(),
            continues: None,
        });
        self.known.insert(shape.identity.clone(), index);
        self.pending.push_back((index, parts.clone(), shape));
        index
    }

    fn declare_scalar(&mut self, parts: &Parts, shape: Shape<'r>, hint: Hint) -> usize {
        let file = shape.identity.nodes().first().and_then(|&node| self.scope.type_of(node));
        let index = self.declare(parts, shape, hint);
        (self.defs[index].is_named_scalar, self.defs[index].scalar_file) = (true, file.map(SharedType::major_name));
        index
    }

    fn newtype_of(&self, shape: &Shape<'r>) -> Option<(Parts, Shape<'r>)> {
        self.model.newtype_of(shape).filter(|_| self.scope.edition.has_newtypes())
    }

    /// The use of a named scalar, if the value is one. The user's type for a format goes inside it.
    fn named_scalar(&mut self, parts: &Parts, shape: &Shape<'r>, hint: &Hint) -> Option<Use> {
        let own = self.newtype_of(shape).filter(|_| self.replaced_type(shape).is_none())?;
        let newest = self.newest(&own.0, &own.1).and_then(|newest| self.newtype_of(&self.shape(&newest)));
        let (own_parts, own) = newest.unwrap_or(own);
        let known = self.known.get(&own.identity).copied();
        let index = known.unwrap_or_else(|| self.declare_scalar(&own_parts, own, hint.clone()));
        let rules = self.rules(shape);
        Some(self.used(parts, shape, Ty::Named(index), rules))
    }

    fn define(&mut self, index: usize, parts: &Parts, shape: Shape<'r>) {
        if shape.kind.is_named() && self.foreign(parts, &shape).is_none() {
            return self.fill(index, shape);
        }
        let role = if matches!(shape.kind, Kind::Nullable(_)) { "Value" } else { "" };
        let hint = Hint { role: role.into(), needs_parent: true, parent: index, ..Hint::default() };
        let value = self.foreign(parts, &shape).unwrap_or_else(|| self.unnamed(parts, shape, hint, 0));
        let def = &mut self.defs[index];
        def.slots.push(Slot::new("0", value, def.place));
    }

    /// The type of a value. `hint` is used to name it, if it needs a new named type.
    pub fn value(&mut self, parts: &Parts, hint: Hint) -> Use {
        self.shaped(parts, self.shape(parts), hint, 0)
    }

    pub fn shaped(&mut self, parts: &Parts, shape: Shape<'r>, hint: Hint, depth: usize) -> Use {
        if let Some(value) = self.named_scalar(parts, &shape, &hint).or_else(|| self.foreign(parts, &shape)) {
            return value;
        }
        if !shape.kind.is_named() && !self.must_be_named(&shape, depth) {
            return self.unnamed(parts, shape, hint, depth);
        }
        let newest = self.newest(parts, &shape);
        // The place of use may name the type.
        let pin = newest.as_ref().and_then(|_| self.pin(&self.owners(parts, &shape), Case::Pascal));
        let (parts, shape) = newest.as_ref().map_or((parts, shape), |newest| (newest, self.shape(newest)));
        let known = self.known.get(&shape.identity).copied();
        let value = self.used(parts, &shape, Ty::Named(known.unwrap_or(self.defs.len())), Rules::of_types(shape.types));
        if known.is_none() {
            let index = self.declare(parts, shape, hint);
            let rust = &mut self.defs[index].rust;
            rust.pin = pin.or(rust.pin.take());
        }
        value
    }

    /// The schemas of the newest minor's type, if that is to stand in for this one.
    fn newest(&self, parts: &Parts, shape: &Shape<'r>) -> Option<Parts> {
        if !self.scope.takes_newest || self.known.get(&shape.identity) == Some(&0) {
            return None;
        }
        Some(self.scope.lineage.successors(&shape.identity, shape.types).last()?.parts.in_place_of(parts))
    }

    fn used(&self, parts: &Parts, shape: &Shape<'r>, ty: Ty, rules: Rules) -> Use {
        let place = parts.nodes().last().map(|&node| self.model[self.model.resolve(node)].place);
        let is_wide = matches!(shape.kind, Kind::Integer(_)) && typescript::is_wide(self.model, &shape.nodes);
        Use { ty, rules, is_wide, schemas: shape.nodes.clone(), place: place.unwrap_or_default() }
    }

    fn unnamed(&mut self, parts: &Parts, shape: Shape<'r>, hint: Hint, depth: usize) -> Use {
        let (rules, edition) = (self.rules(&shape), self.scope.edition);
        let mut inner = |parts: &Parts, role: String| {
            Box::new(self.shaped(parts, self.shape(parts), Hint { role, ..hint.clone() }, depth + 1))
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
            Kind::List(items) => Ty::List(inner(items, singular(edition, &hint.role))),
            Kind::Map(others) => Ty::Map(inner(&others.values, format!("{}Value", hint.role))),
            _ => Ty::Any,
        };
        self.used(parts, &shape, ty, rules)
    }

    /// Whether a list or map needs a newtype: it contains itself with no struct or enum in between, or is nested
    /// too deeply.
    fn must_be_named(&self, shape: &Shape<'r>, depth: usize) -> bool {
        let inner = |shape: &Shape<'r>| match &shape.kind {
            Kind::Nullable(parts) | Kind::List(parts) | Kind::Map(Others { values: parts, .. }) => {
                Some(self.shape(parts))
            }
            _ => None,
        };
        matches!(shape.kind, Kind::List(_) | Kind::Map(_))
            && (depth >= MAX_UNNAMED
                || std::iter::successors(inner(shape), inner).take(MAX_UNNAMED).any(|it| it.identity == shape.identity))
    }

    pub fn rules(&mut self, shape: &Shape<'r>) -> Rules {
        let others = match &shape.kind {
            Kind::Map(others) => Some(others),
            Kind::Record(record) => Some(&record.others),
            _ => None,
        };
        let closed = others.filter(|others| others.openness == Openness::Closed || !others.names.is_empty());
        let closed =
            closed.map(|others| (self.closing_keyword(shape), others.names.iter().copied().cloned().collect()));
        self.check_embeddable(&shape.evaluated);
        let keywords = shape.checks.iter().copied().cloned().collect();
        Rules { types: shape.types, keywords, evaluated: shape.evaluated.clone(), closed }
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
        for &node in nodes.iter().filter(|&&node| self.embedded.insert(node)) {
            if let Err(cause) = serde_json::from_str::<serde_json::Value>(&self.model.bundle_bare(node)) {
                let message = format!("this schema cannot be checked by generated code: {cause}");
                self.obstacles.push(self.scope.error("unsupported-schema", self.model[node].place, message));
            }
        }
    }

    /// The user's own type for this value, if the replacements name one.
    fn foreign(&mut self, parts: &Parts, shape: &Shape<'r>) -> Option<Use> {
        let replacements = self.replacements;
        if replacements.is_empty() {
            return None;
        }
        let is_scalar = shape.kind.is_scalar();
        let by_format = || {
            let annotated = shape.nodes.iter().filter_map(|&node| self.model[node].notes().format.as_deref());
            let asserted = if let Kind::String(format) = shape.kind { format.map(Format::name) } else { None };
            asserted
                .into_iter()
                .chain(annotated)
                .find_map(|format| replacements.formats.get(format))
                .filter(|_| is_scalar)
        };
        let path = self.replaced_type(shape).or_else(by_format)?;
        let rules = match is_scalar {
            true => self.rules(shape),
            false => Rules { evaluated: parts.nodes().to_vec(), ..Rules::of_types(shape.types) },
        };
        self.check_embeddable(&rules.evaluated);
        Some(self.used(parts, shape, Ty::Foreign(path.clone()), rules))
    }

    /// The user's own type for a shared type that the value has.
    fn replaced_type(&self, shape: &Shape<'r>) -> Option<&'r String> {
        let is_variant = shape.identity.tag().is_some();
        let is_whole = |&&node: &&NodeId| shape.kind.is_scalar() || (!is_variant && self.covers(node, shape));
        shape.nodes.iter().filter(is_whole).find_map(|&node| {
            let shared = self.scope.type_of(node).filter(|shared| shared.schema == node)?;
            self.replacements.types.get(&shared.major_name())
        })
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
            Origin::Document(_) => self.scope.type_of(node)?.name().rsplit('/').next()?,
            Origin::Inline => return None,
        };
        Some(Case::Pascal.natural(name))
    }

    pub fn pin(&mut self, nodes: &[NodeId], case: Case) -> Option<Pin> {
        rust::pin(self.scope, nodes, case, &mut self.findings)
    }

    pub fn prose(&self, nodes: &[NodeId]) -> Option<String> {
        let model = self.model;
        let notes = || nodes.iter().map(move |&node| model[node].notes());
        notes().find_map(|notes| notes.description.clone()).or_else(|| notes().find_map(|notes| notes.title.clone()))
    }
}
