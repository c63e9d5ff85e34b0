//! Pairs of schemas that are built to exhaust a checker's time or stack.

use serde_json::{Value, json};

use crate::Object;

const DEPTH: usize = 40;

/// Two schemas, and what is true of them.
#[derive(Debug)]
pub struct Pair {
    /// What makes it hard.
    pub name: &'static str,
    /// The earlier schema.
    pub old: Value,
    /// The later schema.
    pub new: Value,
    /// Whether it is compatible backward and forward. `None` where the checker is not expected to find out.
    pub compatible: [Option<bool>; 2],
}

const WIDENED: [Option<bool>; 2] = [Some(true), Some(false)];
const SAME: [Option<bool>; 2] = [Some(true); 2];
const CHANGED: [Option<bool>; 2] = [Some(false); 2];

/// Every hard pair.
pub fn pairs() -> Vec<Pair> {
    let limited = |name, make: fn(Value) -> Value, compatible| {
        let [old, new] = [4, 8].map(|length| make(json!({"type": "string", "maxLength": length})));
        Pair { name, old, new, compatible }
    };
    let patterns = |name, old: &str, new: &str, compatible| {
        let [old, new] = [old, new].map(|pattern| json!({"type": "string", "pattern": pattern}));
        Pair { name, old, new, compatible }
    };
    let exploding = "^[ab]*a[ab]{40}$";
    let beside = |limit: u32| json!({"properties": {"code": {"pattern": exploding}, "count": {"maximum": limit}}, "required": ["code"]});
    vec![
        limited("40 nested oneOfs of constants", |leaf| nested(leaf, |level| json!({"const": level})), WIDENED),
        limited("40 nested oneOfs of tagged objects", |leaf| nested(leaf, variant), WIDENED),
        limited("40 nested oneOfs of overlapping objects", |leaf| nested(record("leaf", leaf), open_variant), CHANGED),
        limited(
            "40 nested oneOfs of overlapping lengths",
            |leaf| nested(leaf, |level| json!({"minLength": level})),
            CHANGED,
        ),
        limited("40 nested oneOfs through members", nested_through_members, WIDENED),
        Pair { name: "40 nested oneOfs of ranges, reordered", old: ranges(false), new: ranges(true), compatible: SAME },
        Pair {
            name: "40 nested oneOfs of members, reordered",
            old: parity(false),
            new: parity(true),
            compatible: [None; 2],
        },
        limited(
            "a diamond of members 40 deep",
            |leaf| diamond(leaf, |next| json!({"properties": {"left": next, "right": next}})),
            WIDENED,
        ),
        limited("a diamond of required members 40 deep", |leaf| diamond(leaf, both_required), [Some(true), None]),
        limited(
            "a diamond of allOfs 40 deep",
            |leaf| diamond(leaf, |next| json!({"allOf": [next, {"allOf": [next], "minLength": 1}]})),
            WIDENED,
        ),
        limited("a diamond of anyOfs 40 deep", |leaf| diamond(leaf, either_way), WIDENED),
        limited("a diamond of oneOfs 40 deep", |leaf| diamond(record("leaf", leaf), one_way), WIDENED),
        Pair { name: "an exploding pattern beside a change", old: beside(1), new: beside(2), compatible: WIDENED },
        patterns("an exploding pattern, changed", exploding, "^[ab]*a[ab]{41}$", CHANGED),
        patterns("an exploding pattern, widened", exploding, "^[abc]*a[abc]{40}$", [None, Some(false)]),
        patterns("a pattern that backtracks", r"^(?:(a)\1?|a)*(?!a)b", r"^(?:(a)\1?|a)*(?!a)c", CHANGED),
        limited("300 variants that share a changed type", wide_union, WIDENED),
        limited("100 conditions that share a changed type", conditions, WIDENED),
        limited("30 untagged branches that share a changed type", untagged, WIDENED),
        limited("a record of 2,000 members", |leaf| json!({"properties": numbered(2000, |_| leaf.clone())}), WIDENED),
        limited("200 types that all lead to each other", web, WIDENED),
        limited(
            "arrays nested 120 deep",
            |leaf| (0..120).fold(leaf, |items, _| json!({"type": "array", "items": items})),
            WIDENED,
        ),
        limited(
            "a chain of 2,000 members",
            |leaf| chain(2000, leaf, |next| json!({"properties": {"next": next}})),
            [Some(true), None],
        ),
    ]
}

fn record(name: &str, member: Value) -> Value {
    json!({"type": "object", "properties": {name: member}, "required": [name]})
}

fn variant(level: usize) -> Value {
    record("kind", json!({"const": format!("v{level}")}))
}

fn open_variant(level: usize) -> Value {
    json!({"required": [format!("m{level}")]})
}

fn numbered(count: usize, mut make: impl FnMut(usize) -> Value) -> Object {
    (0..count).map(|index| (format!("m{index}"), make(index))).collect()
}

fn nested(leaf: Value, branch: impl Fn(usize) -> Value) -> Value {
    (0..DEPTH).fold(leaf, |inner, level| json!({"oneOf": [branch(level), inner]}))
}

fn nested_through_members(leaf: Value) -> Value {
    chain(DEPTH, leaf, |next| json!({"oneOf": [record("left", next.clone()), {"type": "array", "items": next}]}))
}

fn ranges(reversed: bool) -> Value {
    nested(json!(false), |level| json!({"type": "number", "minimum": if reversed { DEPTH - 1 - level } else { level }}))
}

/// An odd number of forty members: no search through cases proves two orders of them equal.
fn parity(reversed: bool) -> Value {
    nested(json!(false), |level| open_variant(if reversed { DEPTH - 1 - level } else { level }))
}

fn both_required(next: Value) -> Value {
    json!({"type": "object", "properties": {"left": next, "right": next}, "required": ["left", "right"]})
}

fn either_way(next: Value) -> Value {
    json!({"anyOf": [{"allOf": [next], "minLength": 1}, {"allOf": [next], "pattern": "^a"}]})
}

fn one_way(next: Value) -> Value {
    json!({"oneOf": [{"allOf": [next], "required": ["flag"]}, {"allOf": [next], "not": {"required": ["flag"]}}]})
}

fn reference(index: usize) -> Value {
    json!({"$ref": format!("#/$defs/m{index}")})
}

fn diamond(leaf: Value, link: impl Fn(Value) -> Value) -> Value {
    chain(DEPTH, leaf, link)
}

/// `length` definitions, each of which refers to the next, and `leaf` as the last.
pub fn chain(length: usize, leaf: Value, link: impl Fn(Value) -> Value) -> Value {
    let definitions =
        numbered(length + 1, |index| if index == length { leaf.clone() } else { link(reference(index + 1)) });
    json!({"$ref": "#/$defs/m0", "$defs": definitions})
}

fn wide_union(leaf: Value) -> Value {
    let variants = (0..300).map(|index| json!({"allOf": [variant(index), record("note", leaf.clone())]}));
    json!({"oneOf": Value::from_iter(variants)})
}

fn conditions(leaf: Value) -> Value {
    let condition = |index| json!({"if": open_variant(index), "then": {"properties": {format!("n{index}"): leaf}}});
    json!({"type": "object", "properties": numbered(100, |_| json!(true)), "allOf": Value::from_iter((0..100).map(condition))})
}

fn untagged(leaf: Value) -> Value {
    json!({"anyOf": Value::from_iter((0..30).map(|index| record(&format!("m{index}"), leaf.clone())))})
}

fn web(leaf: Value) -> Value {
    let definitions = numbered(200, |index| {
        let mut members = numbered(3, |link| reference((index * (link + 1) + 1 + link * 17) % 200));
        members.extend((index == 150).then(|| ("leaf".to_owned(), leaf.clone())));
        json!({"type": "object", "properties": members})
    });
    json!({"$ref": "#/$defs/m0", "$defs": definitions})
}
