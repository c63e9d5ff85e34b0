//! Proves that the readers of both versions take each value of an untagged union for the same variant.

use serde_json::Value;

use super::apart::have_own_members;
use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Position, Walk};
use super::{Bump, rules};
use crate::inclusion::{Condition, PathStep, Verdict};
use crate::picking::{Branch, Expected, Flaw, Mark, Marks, Step, pick};
use crate::shape::{Kind, Openness, Variant};
use crate::{Choice, Constraint, Model, NodeId, Place, Reading, excerpt};

/// How many pairs of branches are compared in one union and direction.
const MAX_RIVALRIES: usize = 100_000;
/// More rivals than this are first tried one by one, because together they can exhaust the solver's budget.
const RIVALS_AT_ONCE: usize = 8;

/// An untagged union in both versions.
pub(super) struct Untagged {
    pub at: Position,
    pub place: Place,
    /// Each variant, old and new, in the older version's sorted order.
    pub variants: Vec<[Variant; 2]>,
}

impl Walk<'_, '_> {
    pub(super) fn compare_picks(&mut self) {
        for union in std::mem::take(&mut self.untagged) {
            let is_within = |path: &str| {
                path.strip_prefix(&union.at.path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            };
            // A branch that breaks in another way loses values to its neighbours too, which is no news.
            if !self.diff.changes.iter().any(|change| change.bump == Bump::Major && is_within(&change.path)) {
                self.compare_union(&union);
            }
        }
    }

    fn compare_union(&mut self, union: &Untagged) {
        let model = self.model;
        let schemas = [0, 1].map(|side| Vec::from_iter(union.variants.iter().filter_map(|both| both[side].branch)));
        let pairs = schemas[0].iter().zip(&schemas[1]);
        let alike: Vec<bool> = pairs.map(|(&old, &new)| self.checker.are_alike(old, new)).collect();
        if !alike.contains(&false) || have_own_members(model, &union.variants) {
            return;
        }
        let marks = schemas.each_ref().map(|side| Vec::from_iter(side.iter().map(|&it| Marks::of(model, it))));
        let branches = [0, 1].map(|side| {
            let both = schemas[side].iter().zip(&marks[side]);
            Vec::from_iter(both.map(|(&schema, marks)| Branch { model, schema, marks }))
        });
        for direction in [Backward, Forward] {
            let (writer, reader) = direction.roles(branches.each_ref());
            let reading = if direction == Backward { Reading::Tolerant } else { Reading::Newer };
            let exchange = Exchange { writer, reader, reading, alike: &alike };
            let verdict = match self.misread(union, direction, &exchange) {
                Verdict::Compatible if self.sides[0].has_inherited_order => {
                    self.misread_in_another_order(union, direction, &exchange)
                }
                verdict => verdict,
            };
            match verdict {
                Verdict::Compatible => {}
                Verdict::Breaking(event) => {
                    let message =
                        format!("the two versions take a value of {} for different variants", union.at.name());
                    let help = "leave the branches as they were";
                    self.report(rules::BRANCH_CHANGED, &union.at, union.place, message, help).misread(direction, event);
                }
                Verdict::Undecided(reason) => {
                    let message = format!("cannot tell whether {} keeps its variants apart: {reason}", union.at.name());
                    let help = "leave the branches as they were, or check them yourself and add a waiver";
                    self.report(rules::UNDECIDED, &union.at, union.place, message, help);
                }
            }
        }
    }

    /// Looks for an event that the reader takes for another variant than the writer's own version does.
    fn misread(&mut self, union: &Untagged, direction: Direction, exchange: &Exchange<'_>) -> Verdict {
        let (writer, reader) = direction.roles(self.sides);
        let (path, mut rivalries, mut verdict) = (union.at.steps(direction), 0, Verdict::Compatible);
        let count = exchange.alike.len();
        let changed: Vec<usize> = (0..count).filter(|&index| !exchange.alike[index]).collect();
        for own in 0..count {
            // A branch that stayed as it was can lose a value only to an earlier one that changed.
            let mut rivals: Vec<usize> = match exchange.alike[own] {
                true => changed.iter().copied().filter(|&rival| rival < own).collect(),
                false => (0..count).filter(|&rival| rival != own).collect(),
            };
            rivalries += rivals.len();
            if rivalries > MAX_RIVALRIES {
                return Verdict::Undecided("too many of its branches changed".into());
            }
            if rivals.len() > RIVALS_AT_ONCE {
                let variants = union.variants.iter().map(|both| direction.roles(both.each_ref()).0);
                let mut is_possible =
                    |both: [Condition; 2]| !self.checker.rules_out(writer.schema, &Condition::All(both.into()));
                let mut ways: Vec<Condition> = variants.map(|variant| settable(self.model, variant)).collect();
                ways.retain(|way| is_possible([way.clone(), fits(&exchange.writer[own])]));
                rivals
                    .retain(|&rival| is_possible([Condition::Any(ways.clone()), exchange.lost_to(own, &[rival], own)]));
            }
            let lost = exchange.lost_to(own, &rivals, own);
            if self.checker.rules_out(writer.schema, &lost) {
                continue;
            }
            let earlier = exchange.writer[..own].iter().map(|branch| !fits(branch));
            let variants = union.variants.iter().map(|both| direction.roles(both.each_ref()).0);
            let is_set = Condition::Any(variants.map(|variant| settable(self.model, variant)).collect());
            let condition = Condition::All(earlier.chain([lost, is_set]).collect());
            match self.checker.event_where([writer.schema, reader.schema], path, &condition, writer.examples) {
                Verdict::Compatible => {}
                Verdict::Breaking(event) if exchange.is_misread(&event, path) => return Verdict::Breaking(event),
                Verdict::Breaking(_) => verdict = Verdict::Undecided("a likely counterexample was read right".into()),
                undecided => verdict = undecided,
            }
        }
        verdict
    }

    /// Branches that require the same members keep the order of the first version that had them, which these two
    /// schemas do not show. So each pair of them must keep its values apart whichever comes first.
    fn misread_in_another_order(&mut self, union: &Untagged, direction: Direction, exchange: &Exchange<'_>) -> Verdict {
        let (writer, reader) = direction.roles(self.sides);
        let required = Vec::from_iter(exchange.writer.iter().map(|branch| self.model.required_members(branch.schema)));
        let variants = union.variants.iter().map(|both| direction.roles(both.each_ref()).0);
        let all_ways = Vec::from_iter(variants.map(|variant| settable(self.model, variant)));
        let indices = Vec::from_iter(0..required.len());
        for tied in indices.chunk_by(|&one, &other| required[one] == required[other]) {
            let changed = Vec::from_iter(tied.iter().copied().filter(|&index| !exchange.alike[index]));
            for &own in tied {
                let (rivals, places) = match exchange.alike[own] {
                    true => (&changed[..], &[usize::MAX][..]),
                    false => (tied, &[usize::MAX, 0][..]),
                };
                let mut own_ways: Option<Condition> = None;
                for &rival in rivals.iter().filter(|&&rival| rival != own) {
                    for &place in places {
                        let lost = exchange.lost_to(own, &[rival], place);
                        if self.checker.rules_out(writer.schema, &lost) {
                            continue;
                        }
                        let is_set = own_ways
                            .get_or_insert_with(|| self.ways_into(writer.schema, &exchange.writer[own], &all_ways));
                        let lost = Condition::All(vec![is_set.clone(), lost]);
                        if self.checker.rules_out(writer.schema, &lost) {
                            continue;
                        }
                        let earlier = exchange.writer[..tied[0]].iter().map(|branch| !fits(branch));
                        let condition = Condition::All(earlier.chain([lost]).collect());
                        let (schemas, path) = ([writer.schema, reader.schema], union.at.steps(direction));
                        match self.checker.event_where(schemas, path, &condition, writer.examples) {
                            Verdict::Compatible => {}
                            Verdict::Breaking(event) => {
                                let cause = "depends on the order of branches that require the same members";
                                return Verdict::Undecided(format!("the variant in {} {cause}", excerpt(&event)));
                            }
                            undecided => return undecided,
                        }
                    }
                }
            }
        }
        Verdict::Compatible
    }

    /// Any of the `ways` to make a value that `branch` can fit. All of them together can exhaust the solver's budget.
    fn ways_into(&mut self, near: NodeId, branch: &Branch<'_>, ways: &[Condition]) -> Condition {
        let mut ways = ways.to_vec();
        ways.retain(|way| !self.checker.rules_out(near, &Condition::All(vec![way.clone(), fits(branch)])));
        Condition::Any(ways)
    }
}

/// One direction between two versions of a union.
struct Exchange<'a> {
    writer: &'a [Branch<'a>],
    reader: &'a [Branch<'a>],
    reading: Reading,
    /// For each branch, whether both versions of it accept the same values.
    alike: &'a [bool],
}

impl Exchange<'_> {
    /// The value fits the writer's branch of `own` and no earlier rival, and the reader prefers one of `rivals`.
    /// The rivals whose index is below `place` come before `own`.
    fn lost_to(&self, own: usize, rivals: &[usize], place: usize) -> Condition {
        let written = &self.writer[own];
        let earlier = rivals.iter().filter(|&&rival| rival < place).map(|&rival| !fits(&self.writer[rival]));
        let accepted = |index: usize| Condition::Accepted(self.reader[index].schema, self.reading);
        // The value has none of the flaws that the writer's own branch would find.
        let own_flaws = self.flaws(own, |mark| written.marks.iter().all(|known| known != mark));
        let preferred = rivals.iter().map(|&rival| {
            if self.alike[own] {
                return fits(&self.reader[rival]);
            }
            let tie = if rival < place { Condition::All(Vec::new()) } else { Condition::Any(Vec::new()) };
            let levels = self.flaws(rival, |_| true).into_iter().zip(own_flaws.clone());
            let is_better = levels.rfold(tie, |tie, (theirs, ours)| {
                let is_no_worse = !Condition::Fewer(ours.clone(), theirs.clone());
                Condition::Any(vec![Condition::Fewer(theirs, ours), Condition::All(vec![is_no_worse, tie])])
            });
            Condition::All(vec![accepted(rival), Condition::Any(vec![!accepted(own), is_better])])
        });
        Condition::All(earlier.chain([fits(written), Condition::Any(preferred.collect())]).collect())
    }

    /// For each kind of flaw, the conditions under which the reader's branch at `index` counts one.
    fn flaws(&self, index: usize, can_be_missed: impl Fn(&Mark) -> bool) -> [Vec<Condition>; Flaw::ALL.len()] {
        let branch = &self.reader[index];
        let marks = branch.marks.iter().filter(|mark| can_be_missed(mark));
        let marks: Vec<_> = marks.map(|mark| (Flaw::of(mark, index, self.reader), mark)).collect();
        Flaw::ALL.map(|flaw| match flaw {
            Flaw::Refused(reading) => vec![!Condition::Accepted(branch.schema, reading)],
            _ => marks.iter().filter(|(other, _)| *other == flaw).map(|(_, mark)| missed(mark)).collect(),
        })
    }

    /// Confirms a counterexample by reading it as both versions do.
    fn is_misread(&self, value: &Value, path: &[PathStep]) -> bool {
        let [step, rest @ ..] = path else {
            let (written, read) =
                (pick(self.writer, value.into(), Reading::Strict), pick(self.reader, value.into(), self.reading));
            return written.zip(read).is_some_and(|(written, read)| written != read);
        };
        let is_misread = |part: &Value| self.is_misread(part, rest);
        match step {
            PathStep::Member(name) => value.get(name).is_some_and(is_misread),
            PathStep::Item(index) => value.get(index).is_some_and(is_misread),
            PathStep::OtherMember => value.as_object().is_some_and(|members| members.values().any(is_misread)),
            PathStep::AnyItem => value.as_array().is_some_and(|items| items.iter().any(is_misread)),
            PathStep::Satisfying(_) => is_misread(value),
        }
    }
}

/// The branch accepts the value strictly, and its type holds it.
fn fits(branch: &Branch<'_>) -> Condition {
    let held = branch.marks.iter().filter(|mark| matches!(mark.expected, Expected::Held(_))).map(|mark| !missed(mark));
    Condition::All(held.chain([Condition::Accepted(branch.schema, Reading::Strict)]).collect())
}

fn missed(mark: &Mark) -> Condition {
    let met = match &mark.expected {
        Expected::Listed(values) => {
            let choices = values.values().map(|value| Choice { value: value.clone(), place: Place::default() });
            Condition::Meets(Constraint::Enum(choices.collect()))
        }
        Expected::Held(integer) => Condition::integer_within(integer.ends()),
        Expected::Absent => Condition::Meets(Constraint::Never),
    };
    let is_missed = Condition::All(vec![Condition::Meets(Constraint::Type(mark.types)), !met]);
    Condition::Somewhere(mark.path.clone(), Box::new(is_missed))
}

/// A program can make the value as this variant: in an ordinary object, it sets only the variant's own members.
fn settable(model: &Model, variant: &Variant) -> Condition {
    let accepted = |branch: NodeId| Condition::Accepted(branch, Reading::Strict);
    let mut parts = Vec::from_iter(variant.branch.map(accepted));
    if let Kind::Record(record) = model.shape(&variant.parts).kind
        && record.others.openness == Openness::Ordinary
    {
        let others = Step::MembersBut(record.members.iter().map(|member| member.name.to_owned()).collect());
        parts.push(!Condition::Somewhere(vec![others], Box::new(Condition::All(Vec::new()))));
    }
    Condition::All(parts)
}
