//! The statements that read a value at one place of use.

use evolvent_registry::interface::{Body, Rules, Ty, Use};
use evolvent_schema::Types;
use evolvent_schema::shape::Integer;

use super::code::{Lines, MAX_SAFE, block, choice, function, names_in, string, when};
use super::module::Module;
use super::schemas::schema_name;
use crate::plan::{Check, Step, Test};

/// A value that is being read.
#[derive(Clone)]
pub struct Place {
    /// The variable that has it.
    pub value: String,
    /// What to assign to, if reading gives another value.
    pub store: String,
    /// How many loops are around it in this function.
    level: usize,
}

impl Place {
    /// The parameter of a reader.
    pub fn parameter() -> Place {
        Place { value: "value".into(), store: "result".into(), level: 0 }
    }

    /// A name for a variable of this place that hides none of those around it.
    pub fn local(&self, name: &str) -> String {
        if self.level == 0 { name.to_owned() } else { format!("{name}{}", self.level + 1) }
    }

    pub fn member(&self) -> Place {
        self.part("member", "object", "key")
    }

    pub fn item(&self) -> Place {
        self.part("item", "items", "index")
    }

    fn part(&self, value: &str, container: &str, step: &str) -> Place {
        let store = format!("{}[{}]", self.local(container), self.local(step));
        Place { value: self.local(value), store, level: self.level + 1 }
    }
}

/// The parts of the code that reads an object or an array.
#[derive(Default)]
pub struct Walk {
    pub before: Lines,
    /// Reads one member or item.
    pub each: Lines,
    pub after: Lines,
}

impl Module<'_> {
    pub fn read(&mut self, value: &Use, place: &Place) -> Lines {
        let Place { value: name, store, .. } = place;
        let checks = self.plan.checks(value);
        let expect = |what: &str| format!("at.expect{what}({name});");
        let (first, types, last) = match &value.ty {
            Ty::Never => return vec![expect("Nothing")],
            Ty::Null => return vec![expect("Null")],
            Ty::Nullable(inner) => return when(&format!("{name} !== null"), self.read(inner, place)),
            Ty::Named(index) if self.defs[*index].is_named_scalar => {
                // The place of use has all the checks, and the type says whether it is a `bigint`.
                let mut scalar = self.defs[*index].slots[0].value.clone();
                scalar.rules = value.rules.clone();
                return self.read(&scalar, place);
            }
            Ty::Named(index) => {
                let def = &self.defs[*index];
                let is_in_place = matches!(def.body, Body::Record { .. } | Body::Tuple | Body::StringEnum);
                let call = format!("{}({name}, at);", self.reader_name(def));
                return vec![if is_in_place { call } else { format!("{store} = {call}") }];
            }
            Ty::List(items) => {
                let each = self.read(items, &place.item());
                return self.array(place, &checks, Walk { each, ..Walk::default() });
            }
            Ty::Map(values) => {
                let each = self.undeclared(&value.rules, Some(values), place);
                return self.object(place, &checks, Walk { each, ..Walk::default() });
            }
            Ty::Any | Ty::Foreign(_) if checks.is_empty() => return vec![format!("{store} = at.json({name});")],
            Ty::Any | Ty::Foreign(_) => (format!("{store} = at.json({name});"), Types::ANY, None),
            Ty::Boolean => (expect("Boolean"), Types::BOOLEAN, None),
            Ty::Text | Ty::Uuid => (expect("String"), Types::STRING, None),
            Ty::Timestamp => (expect("String"), Types::STRING, Some(expect("Timestamp"))),
            Ty::Float => {
                let round = format!("if (typeof {name} !== \"number\") {store} = rt.toFloat({name});");
                (expect("Number"), Types::NUMBER, Some(round))
            }
            Ty::Integer(integer) => {
                let range = if self.is_bigint(value) { to_bigint(*integer, place) } else { in_range(*integer, name) };
                (format!("at.expectInteger({name}, \"{integer}\");"), Types::INTEGER, Some(range))
            }
        };
        [first].into_iter().chain(self.reader_checks(&checks, name, types)).chain(last).collect()
    }

    /// Reads the member that a loop over the object at `place` is at, where it has no slot.
    pub fn undeclared(&mut self, rules: &Rules, rest: Option<&Use>, place: &Place) -> Lines {
        let (object, key, member) = (place.local("object"), place.local("key"), place.member());
        let Some((rule, patterns)) = &rules.closed else { return self.read_rest(rest, &member) };
        let refuse = |entry: &str| vec![format!("at.undeclared({}, {object}, {key}{entry});", string(rule))];
        if patterns.is_empty() {
            return refuse("");
        }
        let body = self.read_rest(rest, &Place::parameter());
        let entry = self.helper("entry", |name| reader(&format!("function {name}"), "unknown", body.clone()));
        let tests: Vec<String> = patterns.iter().map(|it| format!("{}.test({key})", self.pattern(it))).collect();
        let read = vec![format!("{} = {entry}({}, at);", member.store, member.value)];
        choice(vec![(tests.join(" || "), read)], refuse(&format!(", {entry}")))
    }

    pub fn read_rest(&mut self, rest: Option<&Use>, place: &Place) -> Lines {
        rest.map_or_else(|| vec![format!("at.expectNothing({});", place.value)], |rest| self.read(rest, place))
    }

    pub fn object(&mut self, place: &Place, checks: &[Check], walk: Walk) -> Lines {
        let (object, key) = (place.local("object"), place.local("key"));
        let open = format!("const {object} = at.openObject({});", place.value);
        let (early, late) = self.container_checks(checks, &object, Types::OBJECT, place);
        let each = block(&format!("for (const {key} in {object})"), entering(&key, &place.member(), walk.each));
        [vec![open], early, walk.before, each, vec!["at.close();".into()], walk.after, late].concat()
    }

    pub fn array(&mut self, place: &Place, checks: &[Check], walk: Walk) -> Lines {
        let (items, index) = (place.local("items"), place.local("index"));
        let open = format!("const {items} = at.openArray({});", place.value);
        let (early, late) = self.container_checks(checks, &items, Types::ARRAY, place);
        let head = format!("for (let {index} = 0; {index} < {items}.length; {index}++)");
        let each = block(&head, entering(&index, &place.item(), walk.each));
        [vec![open], early, walk.before, each, vec!["at.close();".into()], walk.after, late].concat()
    }

    /// The statements before and after the loop. A check that looks at what the loop may change runs before it, though
    /// its fault counts only after those of the parts.
    fn container_checks(&mut self, checks: &[Check], name: &str, types: Types, place: &Place) -> (Lines, Lines) {
        let function = match checks {
            _ if checks.iter().all(|check| matches!(check.test, Test::MinItems(_) | Test::MaxItems(_))) => {
                return (Lines::new(), self.reader_checks(checks, name, types));
            }
            [Check { test: Test::Schema(id), .. }] => schema_name(*id),
            _ => {
                let steps: Vec<Step> = checks.iter().cloned().map(Step::Check).collect();
                let body = self.steps(&steps, types, "");
                let parameters = [
                    ("value", if types == Types::ARRAY { "unknown[]" } else { "rt.Members" }),
                    ("reading", "rt.Reading"),
                ];
                self.helper("checks", |name| {
                    function(&format!("function {name}"), &parameters, "rt.Outcome", body.clone())
                })
            }
        };
        let fault = place.local("fault");
        (vec![format!("const {fault} = {function}({name}, at.reading);")], vec![format!("rt.raise({fault});")])
    }
}

/// A function that reads its parameter with `body`, and returns what that leaves.
pub fn reader(head: &str, returns: &str, body: Lines) -> Lines {
    let has_result = names_in(&body).contains("result");
    let value = if has_result { "result" } else { "value" };
    let end = if returns == "unknown" { format!("return {value};") } else { format!("return rt.checked({value});") };
    let body = has_result.then(|| "let result = value;".to_owned()).into_iter().chain(body).chain([end]);
    function(head, &[("value", "unknown"), ("at", "rt.Reader")], returns, body.collect())
}

fn entering(step: &str, part: &Place, body: Lines) -> Lines {
    let enter = format!("at.enter({step}, {});", part.store);
    let is_used = names_in(&body).contains(&*part.value);
    [vec![if is_used { format!("const {} = {enter}", part.value) } else { enter }], body].concat()
}

fn to_bigint(integer: Integer, Place { value, store, .. }: &Place) -> String {
    format!("{store} = rt.toWide({value}, \"{integer}\");")
}

fn in_range(integer: Integer, value: &str) -> String {
    let end = |end: i128| match end {
        _ if end > MAX_SAFE => "rt.MAX_SAFE".to_owned(),
        _ if end < -MAX_SAFE => "-rt.MAX_SAFE".to_owned(),
        _ => end.to_string(),
    };
    let (least, greatest) = integer.ends();
    format!("rt.expectRange({value}, {}, {}, \"{integer}\");", end(least), end(greatest))
}
