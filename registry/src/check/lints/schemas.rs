//! Lints on schemas. A schema that several contracts share is checked once.

use std::collections::HashSet;

use evolvent_schema::inclusion::Checker;
use evolvent_schema::{Choice, Constraint, Instance, Model, Node, NodeId, Place, Reading, Types, are_among};
use serde_json::Value;

use super::keys::{applied_with, is_descriptive};
use super::types;
use crate::check::impact::Reach;
use crate::text::Syntax;
use crate::{Contract, Finding, Registry};

/// Above this many pairs of required and declared names, "did you mean" suggestions are skipped as too slow.
const MAX_SUGGESTION_PAIRS: usize = 100_000;

pub(crate) struct SchemaLints<'a, 'r> {
    registry: &'r Registry,
    model: &'r Model,
    checker: Checker<'r>,
    reach: &'a Reach<'r>,
    seen: HashSet<NodeId>,
    /// The schemas that were checked as the complete description of a value, not as one part of it.
    seen_whole: HashSet<NodeId>,
    /// The unsatisfiable schemas.
    empty: HashSet<NodeId>,
    /// The schemas that were reported for having no `type`.
    untyped: HashSet<Place>,
    found: Vec<(Place, Finding)>,
}

impl<'a, 'r> SchemaLints<'a, 'r> {
    pub fn new(registry: &'r Registry, reach: &'a Reach<'r>) -> Self {
        let model = registry.model();
        let (seen, seen_whole, empty, untyped, found) = Default::default();
        SchemaLints { registry, model, checker: Checker::new(model), reach, seen, seen_whole, empty, untyped, found }
    }

    pub fn contract(&mut self, contract: &Contract, findings: &mut Vec<Finding>) {
        self.undeclared_required(contract.payload);
        self.walk(contract.payload);
        if self.model[self.model.resolve(contract.payload)].is_never() {
            self.found.push((contract.place_of("/payload"), unsatisfiable()));
        }
        for edition in self.registry.settings().editions().filter(|edition| edition.lints_missing_types()) {
            let wrappers = self.registry.interface_in(edition, contract).defs.iter().filter_map(types::missing_type);
            self.found.extend(wrappers.filter(|(place, _)| self.untyped.insert(*place)));
        }
        self.flush(Some(contract), findings);
    }

    /// A shared type may describe only part of an object, so its `required` names are checked where it is used.
    pub fn shared_type(&mut self, schema: NodeId, findings: &mut Vec<Finding>) {
        self.walk(schema);
        self.flush(None, findings);
    }

    fn flush(&mut self, contract: Option<&Contract>, findings: &mut Vec<Finding>) {
        findings.extend(crate::step::solver_failure(&mut self.checker));
        for (place, finding) in self.found.drain(..) {
            let mut finding = finding.at(self.registry.locate(place));
            finding.notes.extend(self.reach.note(place.file));
            findings.push(match contract.filter(|contract| contract.file() == place.file) {
                Some(contract) => finding.about(contract),
                None => finding,
            });
        }
    }

    fn walk(&mut self, root: NodeId) {
        let mut fresh = Vec::from_iter(self.seen.insert(root).then_some(root));
        let mut next = 0;
        while let Some(&id) = fresh.get(next) {
            next += 1;
            fresh
                .extend(self.model[id].constraints().flat_map(Constraint::children).filter(|it| self.seen.insert(*it)));
        }
        // Inner schemas go first, so that only the innermost unsatisfiable schema is reported, not its parents too.
        for id in fresh.into_iter().rev() {
            let node = &self.model[id];
            for constraint in node.constraints() {
                match constraint {
                    Constraint::Enum(choices) => self.unquoted(id, choices),
                    Constraint::Members(members) => members.properties.iter().for_each(|it| self.whole(it.schema)),
                    Constraint::Items { .. } => constraint.children().into_iter().for_each(|it| self.whole(it)),
                    _ => {}
                }
            }
            self.default(id);
            self.found.extend(types::newtype(self.registry, id));
            self.satisfiable(id, node);
        }
    }

    fn whole(&mut self, id: NodeId) {
        let id = self.model.resolve(id);
        let may_require = |it: &Constraint| matches!(it, Constraint::Required(_)) || !it.in_place().is_empty();
        // Only a schema with `type`, `oneOf` or `allOf` is taken as complete. Others refine a member declared
        // elsewhere.
        let stands_alone =
            |it: &Constraint| matches!(it, Constraint::Type(_) | Constraint::OneOf(_) | Constraint::AllOf(_));
        if self.model[id].constraints().any(may_require)
            && self.model[id].constraints().any(stands_alone)
            && self.seen_whole.insert(id)
        {
            self.undeclared_required(id);
        }
    }

    fn undeclared_required(&mut self, id: NodeId) {
        let applied = applied_with(self.model, id);
        let constraints = || applied.iter().flat_map(|schema| self.model[*schema].constraints());
        let mut declared = Vec::new();
        let mut patterns = Vec::new();
        for constraint in constraints() {
            if let Constraint::Members(members) = constraint {
                if members.additional.is_some_and(|it| is_descriptive(self.model, it)) {
                    return;
                }
                declared.extend(members.properties.iter().map(|property| property.name.as_str()));
                patterns.extend(members.patterns.iter().map(|(pattern, _)| pattern));
            }
        }
        declared.sort();
        for constraint in constraints() {
            let (Constraint::Required(names) | Constraint::DependentRequired { names, .. }) = constraint else {
                continue;
            };
            let candidates = if names.len() * declared.len() <= MAX_SUGGESTION_PAIRS { &declared[..] } else { &[] };
            for name in names.iter().filter(|name| declared.binary_search(&name.name.as_str()).is_err()) {
                if !patterns.iter().any(|pattern| pattern.matches(&name.name) == Some(true)) {
                    let finding = Finding::warning(
                        "undeclared-required",
                        format!("`{}` is required, but not declared", name.name),
                    );
                    self.found
                        .push((name.place, finding.suggest(&name.name, candidates, "declare it under `properties`")));
                }
            }
        }
    }

    fn default(&mut self, id: NodeId) {
        if let Some((value, place)) = &self.model[id].notes().default
            && let Err(fault) = self.model.check(id, value, Reading::Strict)
        {
            let finding = Finding::warning("invalid-default", "this `default` is refused by its own schema");
            self.found.push((*place, finding.label(fault.message).help("correct it, or remove it")));
        }
    }

    fn satisfiable(&mut self, id: NodeId, node: &Node) {
        let has_empty_part = !self.empty.is_empty()
            && node.constraints().flat_map(Constraint::children).any(|child| self.empty.contains(&child));
        if has_empty_part || self.empty.contains(&id) {
            self.empty.insert(id);
        } else if !node.is_never()
            && !self.is_trivially_satisfiable(id, node)
            && self.checker.is_satisfiable(id) == Some(false)
        {
            self.empty.insert(id);
            self.found.push((node.place, unsatisfiable()));
        }
    }

    /// A cheap test that saves calling the solver for common schemas. Subschemas are checked separately.
    fn is_trivially_satisfiable(&self, id: NodeId, node: &Node) -> bool {
        let accepts = |value: Instance<'_>| self.model.accepts(id, value, Reading::Strict);
        let mut restrictions = node.constraints().filter(|constraint| !matches!(constraint, Constraint::Type(_)));
        match (restrictions.next(), restrictions.next(), restrictions.next()) {
            (Some(Constraint::Enum(choices)), ..) => choices.iter().any(|choice| accepts((&choice.value).into())),
            (Some(Constraint::Ref(_)), None, _) => node.keywords.len() == 1,
            // Draft 4 writes the schema `false` as `not: {}`.
            (Some(Constraint::Not(inner)), None, _) => self.model[*inner].keywords.is_empty(),
            (Some(only), None, _) => only.in_place().is_empty(),
            (None, ..) => true,
            (Some(Constraint::Required(names)), Some(Constraint::Members(members)), None)
            | (Some(Constraint::Members(members)), Some(Constraint::Required(names)), None) => {
                let possible = members.properties.iter().filter(|it| !self.model[it.schema].is_never());
                members.patterns.is_empty() && are_among(names, possible)
            }
            _ => node.constraints().filter_map(least_value).any(|value| accepts((&value).into())),
        }
    }

    /// YAML reads `1.10` as the number 1.1 and `true` as a boolean, even among strings.
    fn unquoted(&mut self, id: NodeId, choices: &[Choice]) {
        let declared = self.model[id].constraints().find_map(|constraint| match constraint {
            Constraint::Type(types) => Some(*types),
            _ => None,
        });
        let sources = &self.registry.sources;
        for Choice { value, place } in choices.iter().filter(|it| it.value.is_number() || it.value.is_boolean()) {
            let (typed, spelt) = (sources.typed(*place), value.to_string());
            let is_meant_as_text = match declared {
                Some(types) => types.contains(Types::STRING) && !types.intersects(Types::of(value)),
                None => typed != spelt && choices.iter().any(|it| it.value.is_string()),
            };
            if is_meant_as_text && Syntax::of_path(sources.path(place.file)) == Some(Syntax::Yaml) {
                let kind = if value.is_number() { "number" } else { "boolean" };
                let finding = Finding::error(
                    "unquoted-value",
                    format!("YAML reads `{typed}` as the {kind} {value}, not as text"),
                );
                self.found.push((*place, finding.help(format!("quote it: `'{typed}'`"))));
                self.empty.insert(id);
            }
        }
    }
}

/// A boundary value that satisfies this constraint, and often its siblings too.
fn least_value(constraint: &Constraint) -> Option<Value> {
    match constraint {
        Constraint::Minimum(bound) | Constraint::Maximum(bound) => Some(bound.limit.to_value()),
        Constraint::MinLength(1) | Constraint::MaxLength(_) => Some("a".into()),
        Constraint::Items { .. } => Some(Value::Array(Vec::new())),
        _ => None,
    }
}

fn unsatisfiable() -> Finding {
    Finding::warning("unsatisfiable-schema", "no value satisfies this schema")
        .help("look for keywords that contradict each other")
}
