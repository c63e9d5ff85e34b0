//! A member that one version declares, and that the other keeps among the entries of a map.
//!
//! The two sides then hold one value in different types. Each type must hold all that the other side can write.

use std::collections::{BTreeSet, HashSet, VecDeque};

use super::rules;
use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Position, Walk};
use crate::inclusion::{Condition, PathStep, Verdict};
use crate::shape::{Kind, Member, Openness, Others, Parts, Shape};
use crate::{Constraint, Format, NodeId, Pattern, Place, Types};

/// How many pairs of types are compared for one member.
const MAX_PAIRS: usize = 2000;
/// An `f64` represents every integer up to this exactly.
pub(super) const EXACT_IN_F64: i128 = 1 << 53;
/// The integers that raw JSON holds exactly.
const EXACT_IN_RAW_JSON: (i128, i128) = (i64::MIN as i128, u64::MAX as i128);

/// A position, with the schemas of its old and its new type.
type Held = (Position, [Parts; 2]);

impl<'m> Walk<'_, 'm> {
    /// Reports each value of a new member that its own type or the old map's type cannot hold.
    pub(super) fn compare_with_entries(&mut self, at: &Position, map: &Others<'m>, member: &Member<'m>) {
        let Some(entry) = entry_named(map, member.name) else { return };
        let (mut pending, mut seen) = (VecDeque::from([(at.clone(), [entry, member.parts.clone()])]), HashSet::new());
        for _ in 0..MAX_PAIRS {
            let Some((at, parts)) = pending.pop_front() else { return };
            let shapes = parts.each_ref().map(|parts| self.shape(parts));
            if !shapes[0].types.intersects(shapes[1].types) {
                continue;
            }
            let inner = inner_pairs(&at, &parts, &shapes);
            if inner.is_empty() {
                for direction in [Backward, Forward] {
                    self.compare_holders(&at, member.place, direction, &shapes);
                }
            } else if seen.insert(shapes.map(|shape| shape.identity)) {
                pending.extend(inner);
            }
        }
        self.undecided("a new member and the map around it hold the same values", "their types have too many parts");
    }

    fn compare_holders(&mut self, at: &Position, place: Place, direction: Direction, shapes: &[Shape<'m>; 2]) {
        let (written, read) = direction.roles(shapes.each_ref());
        let Some(lost) = lost_between(&written.kind, &read.kind) else { return };
        let (writer, reader) = direction.roles(self.sides);
        match self.checker.event_where([writer.schema, reader.schema], at.steps(direction), &lost, writer.examples) {
            Verdict::Compatible => {}
            Verdict::Undecided(reason) => self.undecided("a new member and its map hold the same values", &reason),
            Verdict::Breaking(event) => {
                let [was, is] = shapes.each_ref().map(|shape| self.describe(shape));
                let message = format!("{} is {is}, but the older version holds it in a map, as {was}", at.name());
                let change = self.report(rules::MAP_KEY_DECLARED, at, place, message, "give it the map's type");
                change.retypes_number |= direction == Backward && !matches!(read.kind, Kind::String(_));
                change.misread(direction, event);
            }
        }
    }
}

/// The values that a writer's type holds and a reader's does not, if there can be any.
fn lost_between(written: &Kind<'_>, read: &Kind<'_>) -> Option<Condition> {
    let matching = |pattern| {
        let constraints = [Constraint::Type(Types::STRING), Constraint::Pattern(Pattern::new(pattern).ok()?)];
        Some(Condition::All(constraints.map(Condition::Meets).into()))
    };
    match (written, read) {
        (Kind::String(written), Kind::String(read)) if written == read => None,
        // A UUID is read into lower case, and a timestamp has at most 18 fraction digits.
        (_, Kind::String(Some(Format::Uuid))) => matching("[A-F]"),
        (_, Kind::String(Some(Format::DateTime))) => matching(r"\.[0-9]{19}"),
        (Kind::Number, Kind::Number | Kind::Any | Kind::Enum(_)) => None,
        _ => {
            let written = if let Kind::Number = written { (i128::MIN, i128::MAX) } else { exact_integers(written)? };
            let read = exact_integers(read)?;
            (written.0 < read.0 || written.1 > read.1)
                .then(|| Condition::All(vec![Condition::integer_within(written), !Condition::integer_within(read)]))
        }
    }
}

fn exact_integers(kind: &Kind<'_>) -> Option<(i128, i128)> {
    match kind {
        Kind::Integer(integer) => Some(integer.ends()),
        Kind::Number => Some((-EXACT_IN_F64, EXACT_IN_F64)),
        Kind::Any | Kind::Enum(_) => Some(EXACT_IN_RAW_JSON),
        _ => None,
    }
}

/// The pairs of types that hold the same part of the value, one level down.
fn inner_pairs(at: &Position, parts: &[Parts; 2], [old, new]: &[Shape<'_>; 2]) -> Vec<Held> {
    let both = |step: PathStep, name: &str, [old, new]: [Option<Parts>; 2]| Some((at.step(name, step), [old?, new?]));
    let kinds = [&old.kind, &new.kind];
    let [before, now] = [(&old.kind, &parts[0]), (&new.kind, &parts[1])].map(|(kind, parts)| choices(kind, parts));
    if before.len() * now.len() > 1 || kinds.iter().any(|kind| matches!(kind, Kind::Nullable(_))) {
        let are_alike = before.len() == now.len() && before.iter().zip(&now).all(|(old, new)| old.key == new.key);
        let pairs = before.iter().flat_map(|old| now.iter().map(move |new| (old, new)));
        return (pairs.filter(|(old, new)| !are_alike || old.key == new.key))
            .filter(|(old, new)| old.tags.is_empty() || new.tags.is_empty() || old.shares_a_tag(new))
            .map(|(old, new)| (at.taking([old.branch, new.branch]), [old.parts.clone(), new.parts.clone()]))
            .collect();
    }
    if let [Kind::Any, Kind::Any] = kinds {
        return Vec::new();
    }
    let names: BTreeSet<&str> = kinds.into_iter().flat_map(declared).map(|member| member.name).collect();
    let members = names.into_iter().filter_map(|name| {
        both(PathStep::Member(name.to_owned()), name, kinds.map(|kind| member_named(kind, Some(name))))
    });
    let lengths = kinds.map(|kind| if let Kind::Tuple(tuple) = kind { tuple.items.len() } else { 0 });
    let length = lengths[0].max(lengths[1]);
    let items = (0..=length).filter_map(|index| {
        let (step, name) =
            if length == 0 { (PathStep::AnyItem, "*".into()) } else { (PathStep::Item(index), index.to_string()) };
        both(step, &name, kinds.map(|kind| item_at(kind, index)))
    });
    members.chain(both(PathStep::OtherMember, "*", kinds.map(|kind| member_named(kind, None)))).chain(items).collect()
}

/// One of the types that a union or a nullable may hold its value in.
struct Alternative<'a> {
    parts: &'a Parts,
    branch: Option<NodeId>,
    key: &'a str,
    tags: &'a [String],
}

impl Alternative<'_> {
    fn shares_a_tag(&self, other: &Alternative<'_>) -> bool {
        self.tags.iter().any(|tag| other.tags.contains(tag))
    }
}

fn choices<'a>(kind: &'a Kind<'_>, whole: &'a Parts) -> Vec<Alternative<'a>> {
    let plain = |parts| Alternative { parts, branch: None, key: "", tags: &[] };
    match kind {
        Kind::Nullable(inner) => vec![plain(inner)],
        Kind::Union(variants) => {
            variants.iter().map(|it| Alternative { branch: it.branch, key: &it.key, ..plain(&it.parts) }).collect()
        }
        Kind::Tagged(union) => (union.cases.iter())
            .map(|it| Alternative { branch: it.parts.nodes().last().copied(), tags: &it.values, ..plain(&it.parts) })
            .collect(),
        _ => vec![plain(whole)],
    }
}

fn declared<'a, 'm>(kind: &'a Kind<'m>) -> &'a [Member<'m>] {
    if let Kind::Record(record) = kind { &record.members } else { &[] }
}

/// The type of a member that a program may set, or with no name of any undeclared one.
fn member_named(kind: &Kind<'_>, name: Option<&str>) -> Option<Parts> {
    let others = match kind {
        Kind::Any => return Some(Parts::all(Vec::new())),
        Kind::Record(record) => &record.others,
        Kind::Map(others) => others,
        _ => return None,
    };
    let Some(name) = name else { return (others.openness == Openness::Open).then(|| others.values.clone()) };
    let member = declared(kind).iter().find(|member| member.name == name);
    member.map(|member| member.parts.clone()).or_else(|| entry_named(others, name))
}

fn entry_named(map: &Others<'_>, name: &str) -> Option<Parts> {
    let is_allowed = map.names.is_empty() || map.names.iter().any(|pattern| pattern.matches(name) != Some(false));
    (map.openness == Openness::Open && is_allowed).then(|| map.values.clone())
}

fn item_at(kind: &Kind<'_>, index: usize) -> Option<Parts> {
    match kind {
        Kind::Any => Some(Parts::all(Vec::new())),
        Kind::List(items) => Some(items.clone()),
        Kind::Tuple(tuple) => tuple.items.get(index).or(tuple.rest.as_ref()).cloned(),
        _ => None,
    }
}
