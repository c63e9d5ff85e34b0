//! What a branch's type expects at each place in a value: listed values, integer ranges and closed objects.

use std::collections::{BTreeMap, VecDeque};

use crate::shape::{Branches, Integer, Kind, Openness, Others, Parts};
use crate::{Instance, Literal, Model, NodeId, Types, normal_text};

/// The longest path that is followed. A recursive schema has no longest one of its own.
const MAX_STEPS: usize = 6;
/// How many places are looked at in one branch, the shallowest first.
const MAX_PLACES: usize = 500;

/// Values, by their normal text.
type Listed = BTreeMap<String, Literal>;

/// One step from a value to some of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The member of this name.
    Member(String),
    /// Each member but these, which are sorted.
    MembersBut(Vec<String>),
    /// The item at this index.
    Item(usize),
    /// Each item from this index on.
    ItemsFrom(usize),
    /// The object itself, if this member has one of these values.
    Tagged(String, Vec<String>),
}

/// What a branch expects of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    /// It is one of these.
    Listed(Listed),
    /// This type holds it.
    Held(Integer),
    /// It is not there.
    Absent,
}

/// What is expected of the values of `types` at `path`.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// The way from the branch's value.
    pub path: Vec<Step>,
    /// Values of other types miss nothing.
    pub types: Types,
    /// What the others must meet.
    pub expected: Expected,
}

/// The places at which a value can be told from a branch that tolerates it. A nested untagged union is not entered.
#[derive(Debug, PartialEq)]
pub struct Marks(Vec<Mark>);

impl Marks {
    /// The marks of one branch.
    pub fn of(model: &Model, branch: NodeId) -> Marks {
        let mut search = Search { marks: Vec::new(), pending: VecDeque::from([(Vec::new(), Parts::of(branch))]) };
        for _ in 0..MAX_PLACES {
            let Some((path, parts)) = search.pending.pop_front() else { break };
            // Every edition and language must pick the same branch.
            let shape = model.shape_with(Branches::Copied, &parts);
            search.visit(&path, shape.kind, shape.types);
        }
        Marks(search.marks)
    }

    /// Each mark, the shallowest first.
    pub fn iter(&self) -> impl Iterator<Item = &Mark> {
        self.0.iter()
    }

    pub(super) fn lists_at(&self, path: &[Step]) -> impl Iterator<Item = &Listed> {
        self.iter().filter_map(move |mark| match &mark.expected {
            Expected::Listed(values) if mark.path == path => Some(values),
            _ => None,
        })
    }
}

/// Members and cases are visited in sorted order, so that the marks do not depend on the order of a file.
struct Search {
    marks: Vec<Mark>,
    pending: VecDeque<(Vec<Step>, Parts)>,
}

impl Search {
    fn visit(&mut self, path: &[Step], kind: Kind<'_>, types: Types) {
        let listed = |value: Literal| (normal_text(&value), value);
        match kind {
            Kind::Integer(integer) => self.mark(path.to_vec(), Types::INTEGER, Expected::Held(integer)),
            Kind::Enum(values) => {
                let values = values.iter().map(|known| listed(known.value.clone()));
                self.mark(path.to_vec(), types, Expected::Listed(values.collect()));
            }
            Kind::Nullable(inner) => self.pending.push_back((path.to_vec(), inner)),
            Kind::Union(variants) => {
                let by_type = variants.into_iter().filter(|variant| variant.branch.is_none());
                self.pending.extend(by_type.map(|variant| (path.to_vec(), variant.parts)));
            }
            Kind::List(items) => self.enter(path, Step::ItemsFrom(0), items),
            Kind::Tuple(tuple) => {
                let rest = tuple.rest.map(|rest| (Step::ItemsFrom(tuple.items.len()), rest));
                let items = tuple.items.into_iter().enumerate().map(|(index, item)| (Step::Item(index), item));
                items.chain(rest).for_each(|(step, item)| self.enter(path, step, item));
            }
            Kind::Map(others) => self.others(path, Vec::new(), others),
            Kind::Record(mut record) => {
                record.members.sort_by_key(|member| member.name);
                let declared = record.members.iter().map(|member| member.name.to_owned()).chain(record.tag).collect();
                for member in record.members {
                    self.enter(path, Step::Member(member.name.to_owned()), member.parts);
                }
                self.others(path, declared, record.others);
            }
            Kind::Tagged(mut union) => {
                let tags = union.cases.iter().flat_map(|case| &case.values).map(|tag| listed(tag.as_str().into()));
                let tag = [path, &[Step::Member(union.tag.clone())]].concat();
                self.mark(tag, Types::STRING, Expected::Listed(tags.collect()));
                union.cases.sort_by(|one, other| one.values.cmp(&other.values));
                for case in union.cases {
                    self.enter(path, Step::Tagged(union.tag.clone(), case.values), case.parts);
                }
            }
            _ => {}
        }
    }

    fn others(&mut self, path: &[Step], mut declared: Vec<String>, others: Others<'_>) {
        declared.sort();
        let step = Step::MembersBut(declared);
        match others.openness {
            Openness::Closed => self.mark([path, &[step]].concat(), Types::ANY, Expected::Absent),
            Openness::Open => self.enter(path, step, others.values),
            Openness::Ordinary => {}
        }
    }

    fn enter(&mut self, path: &[Step], step: Step, parts: Parts) {
        if path.len() < MAX_STEPS {
            self.pending.push_back(([path, &[step]].concat(), parts));
        }
    }

    fn mark(&mut self, path: Vec<Step>, types: Types, expected: Expected) {
        self.marks.push(Mark { path, types, expected });
    }
}

impl Mark {
    pub(super) fn is_missed_by(&self, value: Instance<'_>) -> bool {
        self.is_missed_at(&self.path, value)
    }

    fn is_missed_at(&self, path: &[Step], value: Instance<'_>) -> bool {
        let [step, rest @ ..] = path else { return self.types.contains(Types::of(value)) && !self.is_met_by(value) };
        let is_missed = |part| self.is_missed_at(rest, part);
        match step {
            Step::Member(name) => value.get(name).is_some_and(is_missed),
            Step::MembersBut(names) => value
                .members()
                .any(|(name, member)| names.binary_search_by_key(&name, String::as_str).is_err() && is_missed(member)),
            Step::Item(index) => value.items().nth(*index).is_some_and(is_missed),
            Step::ItemsFrom(index) => value.items().skip(*index).any(is_missed),
            Step::Tagged(tag, values) => {
                let found = value.get(tag).and_then(Instance::as_str);
                values.iter().any(|known| Some(known.as_str()) == found) && is_missed(value)
            }
        }
    }

    fn is_met_by(&self, value: Instance<'_>) -> bool {
        match &self.expected {
            Expected::Listed(values) => values.contains_key(&normal_text(value)),
            Expected::Held(integer) => value.number().is_some_and(|number| integer.holds(number)),
            Expected::Absent => false,
        }
    }
}
