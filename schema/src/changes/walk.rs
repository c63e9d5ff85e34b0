//! Walks the old and the new shape side by side.

use std::collections::{HashSet, VecDeque};

use serde_json::Value;

use super::variants::Untagged;
use super::{Bump, Change, Diff, Rule, Side, rules};
use crate::inclusion::{Checker, PathStep, Verdict};
use crate::shape::{Branches, Identity, Kind, Parts, Shape, Tuple};
use crate::{Constraint, Model, NodeId, Place, pointer};

/// How many positions are compared regardless of the schemas' size.
const FREE_POSITIONS: usize = 1000;
/// How many more are compared for each subschema. A limit is needed because `allOf` can combine a few schemas in
/// exponentially many ways.
const POSITIONS_PER_SCHEMA: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    /// An old writer and a new reader.
    Backward,
    /// A new writer and an old reader.
    Forward,
}

impl Direction {
    /// Turns `[old, new]` into `(writer, reader)`.
    pub fn roles<T>(self, [old, new]: [T; 2]) -> (T, T) {
        if self == Direction::Backward { (old, new) } else { (new, old) }
    }
}

/// A location in an event, in both versions.
#[derive(Clone, Default)]
pub(super) struct Position {
    pub path: String,
    /// The path in the old and in the new schema. They differ only in the union branches that they take.
    steps: [Vec<PathStep>; 2],
    /// Whether it is inside a `oneOf` that has no discriminator.
    pub is_in_untagged_one_of: bool,
    /// Whether it is inside a branch of such a `oneOf` that a tolerant reader could take for another.
    pub is_in_ambiguous_branch: bool,
}

impl Position {
    pub fn member(&self, name: &str) -> Position {
        self.step(name, PathStep::Member(name.to_owned()))
    }

    pub fn step(&self, name: &str, step: PathStep) -> Position {
        let mut next = Position { path: pointer::join(&self.path, name), ..self.clone() };
        next.steps.iter_mut().for_each(|steps| steps.push(step.clone()));
        next
    }

    /// The same location, inside these branches of the old and the new schema.
    pub fn taking(&self, branches: [Option<NodeId>; 2]) -> Position {
        let mut next = self.clone();
        next.steps.iter_mut().zip(branches).for_each(|(steps, branch)| steps.extend(branch.map(PathStep::Satisfying)));
        next
    }

    /// The path in the writer's schema.
    pub fn steps(&self, direction: Direction) -> &[PathStep] {
        direction.roles(self.steps.each_ref()).0
    }

    /// How a message refers to this location.
    pub fn name(&self) -> String {
        match self.path.strip_prefix('/') {
            Some(path) => format!("`{path}`"),
            None => "the payload".into(),
        }
    }
}

/// The old and the new shape at a position.
pub(super) struct Pair<'m> {
    pub at: Position,
    pub old: Shape<'m>,
    pub new: Shape<'m>,
    pub parts: [Parts; 2],
    /// The default position in the new schema's file for changes found here.
    pub place: Place,
}

pub(super) struct Walk<'w, 'm> {
    pub model: &'m Model,
    branches: Branches,
    pub checker: &'w mut Checker<'m>,
    pub sides: [Side<'w>; 2],
    pub diff: Diff,
    /// A changed keyword for which no counterexample was found. An `undecided` finding points to it.
    pub suspect: Option<(Position, Place)>,
    /// The untagged unions, whose variants are compared once the walk has named the other changes.
    pub untagged: Vec<Untagged>,
    pending: VecDeque<(Position, [Parts; 2], Place)>,
    seen: HashSet<(Identity, Identity, bool)>,
}

impl<'w, 'm> Walk<'w, 'm> {
    pub fn new(
        model: &'m Model,
        branches: Branches,
        checker: &'w mut Checker<'m>,
        sides: [Side<'w>; 2],
        diff: Diff,
    ) -> Self {
        let (pending, seen) = Default::default();
        Walk { model, branches, checker, sides, diff, suspect: None, untagged: Vec::new(), pending, seen }
    }

    /// The walk is breadth first, so a change to a shared type is reported at its shallowest use.
    pub fn run(mut self) -> Diff {
        let [old, new] = self.sides.map(|side| side.schema);
        self.visit(Position::default(), [&Parts::of(old), &Parts::of(new)], self.model[new].place);
        self.compare_pending(FREE_POSITIONS);
        if !self.pending.is_empty() {
            self.compare_pending(
                POSITIONS_PER_SCHEMA * (self.model.reachable(old).len() + self.model.reachable(new).len()),
            );
        }
        if !self.pending.is_empty() && self.model.canonical(old) != self.model.canonical(new) {
            self.undecided("code written for the old types still compiles", "the schemas combine in too many ways");
        }
        self.account_for_verdicts();
        self.compare_picks();
        self.diff
    }

    fn compare_pending(&mut self, budget: usize) {
        for _ in 0..budget {
            let Some((at, parts, outer)) = self.pending.pop_front() else { return };
            let (old, new) = (self.shape(&parts[0]), self.shape(&parts[1]));
            let place = self.place_of(&new).unwrap_or(outer);
            self.compare(&Pair { at, old, new, parts, place });
        }
    }

    pub fn shape(&self, parts: &Parts) -> Shape<'m> {
        self.model.shape_with(self.branches, parts)
    }

    pub fn visit(&mut self, at: Position, parts: [&Parts; 2], outer: Place) {
        self.pending.push_back((at, parts.map(Parts::clone), outer));
    }

    fn compare(&mut self, pair: &Pair<'m>) {
        self.compare_annotations(pair);
        let key = || (pair.old.identity.clone(), pair.new.identity.clone(), pair.at.is_in_ambiguous_branch);
        let is_container = pair.old.kind.is_named() || matches!(pair.old.kind, Kind::List(_) | Kind::Map(_));
        if is_container && !self.seen.insert(key()) {
            return;
        }
        if self.compare_kinds(pair) {
            self.compare_keywords(pair);
        }
    }

    /// Queues the children, and returns whether the two kinds are similar enough to compare their keywords.
    fn compare_kinds(&mut self, pair: &Pair<'m>) -> bool {
        let Pair { at, place, .. } = pair;
        match (&pair.old.kind, &pair.new.kind) {
            (Kind::Nullable(old), Kind::Nullable(new)) => {
                self.visit(at.clone(), [old, new], *place);
                return false;
            }
            (Kind::Record(old), Kind::Record(new)) => self.compare_records(pair, old, new),
            (Kind::Map(old), Kind::Map(new)) => self.compare_others(pair, old, new),
            (Kind::List(old), Kind::List(new)) => self.visit(at.step("*", PathStep::AnyItem), [old, new], *place),
            (Kind::Tuple(old), Kind::Tuple(new)) => return self.compare_tuples(pair, old, new),
            (Kind::Enum(old), Kind::Enum(new)) => return self.compare_enums(pair, old, new),
            (Kind::Tagged(old), Kind::Tagged(new)) if old.tag == new.tag => self.compare_cases(pair, old, new),
            (Kind::Union(old), Kind::Union(new)) => return self.compare_variants(pair, old, new),
            _ => return self.compare_plain_kinds(pair),
        }
        true
    }

    fn compare_tuples(&mut self, pair: &Pair<'m>, old: &Tuple, new: &Tuple) -> bool {
        let layout = |tuple: &Tuple| (tuple.items.len(), tuple.required, tuple.rest.is_some());
        if layout(old) != layout(new) {
            self.retyped(pair);
            return false;
        }
        for (index, (old, new)) in old.items.iter().chain(&old.rest).zip(new.items.iter().chain(&new.rest)).enumerate()
        {
            self.visit(pair.at.step(&index.to_string(), PathStep::Item(index)), [old, new], pair.place);
        }
        true
    }

    /// The position of the first keyword other than `$ref` and `allOf`. For a reference, that is in its target.
    fn place_of(&self, shape: &Shape<'m>) -> Option<Place> {
        let mut keywords = shape.nodes.iter().flat_map(|&node| &self.model[node].keywords);
        let telling = keywords.find(|keyword| !matches!(keyword.constraint, Constraint::Ref(_) | Constraint::AllOf(_)));
        telling.map(|keyword| keyword.place).or(shape.nodes.first().map(|&node| self.model[node].place))
    }

    /// Whether the direction is proved compatible, so that there is no counterexample to look for.
    pub fn holds(&self, direction: Direction) -> bool {
        *direction.roles([&self.diff.backward, &self.diff.forward]).0 == Verdict::Compatible
    }

    /// A counterexample: an event that the writer may write, the reader rejects, and that violates `constraint` at
    /// `at`.
    pub fn witness(&mut self, direction: Direction, at: &Position, constraint: &Constraint) -> Option<Value> {
        if self.holds(direction) {
            return None;
        }
        let ((writer, reader), (steps, _)) = (direction.roles(self.sides), direction.roles(at.steps.each_ref()));
        self.checker.counterexample_at(writer.schema, reader.schema, steps, constraint, writer.examples)
    }

    /// A counterexample whose value at `at` is rejected by the reader's `parts`.
    pub fn refused_by(&mut self, direction: Direction, at: &Position, parts: &Parts) -> Option<Value> {
        self.witness(direction, at, &Constraint::AllOf(parts.nodes().to_vec()))
    }

    pub fn are_equivalent(&mut self, one: &[NodeId], other: &[NodeId]) -> bool {
        self.checker.subset(one, other) == Verdict::Compatible && self.checker.subset(other, one) == Verdict::Compatible
    }

    /// Records a change, unless it is already recorded. The caller may add counterexamples to the result.
    pub fn report(
        &mut self,
        rule: &'static Rule,
        at: &Position,
        place: Place,
        message: String,
        help: impl Into<String>,
    ) -> &mut Change {
        let (rule, message, help) = match rule.bump {
            Bump::Minor if at.is_in_ambiguous_branch => (
                rules::BRANCH_CHANGED,
                format!("{message}, in a `oneOf` that has no tag"),
                "leave the branch as it was".into(),
            ),
            _ => (rule, message, help.into()),
        };
        let changes = &mut self.diff.changes;
        let is_same = |change: &Change| {
            change.place == place
                && change.rule.name == rule.name
                && change.path == at.path
                && change.message == message
        };
        let index = changes.iter().position(is_same).unwrap_or_else(|| {
            let (path, bump) = (at.path.clone(), rule.bump);
            let (backward, forward, retypes_number, is_misread, formerly) = Default::default();
            changes.push(Change {
                rule,
                path,
                place,
                bump,
                message,
                help,
                backward,
                forward,
                retypes_number,
                formerly,
                is_misread,
            });
            changes.len() - 1
        });
        if rule.bump == Bump::Minor && at.is_in_untagged_one_of {
            changes[index].formerly = Some((rules::BRANCH_CHANGED, at.path.clone()));
        }
        &mut changes[index]
    }
}

impl Change {
    pub(super) fn misread(&mut self, direction: Direction, event: Value) {
        self.shown_by(direction, Some(event)).is_misread = true;
    }

    pub(super) fn shown_by(&mut self, direction: Direction, witness: Option<Value>) -> &mut Change {
        let (slot, _) = direction.roles([&mut self.backward, &mut self.forward]);
        *slot = slot.take().or(witness);
        self
    }
}
