//! The plan's schemas as functions that return their first fault.

use evolvent_schema::{Types, normal_text};

use super::checks::{Printed, SCHEMA, has_type, lacks_type, only_for};
use super::code::{Lines, between, block, chain, choice, function, list, names_in, string, strings, when};
use super::module::Module;
use super::readers::listed_value;
use crate::plan::{Check, Cover, Plan, Schema, SchemaId, Step, Test, Union};

const PARAMETERS: [(&str, &str); 2] = [("value", "unknown"), ("reading", "rt.Reading")];

pub fn schema_name(id: SchemaId) -> String {
    format!("schema{}", id + 1)
}

fn cover_name(id: SchemaId) -> String {
    format!("cover{}", id + 1)
}

fn or_undefined(id: Option<SchemaId>) -> String {
    id.map_or_else(|| "undefined".into(), schema_name)
}

impl Module<'_> {
    pub fn add_schemas(&mut self) {
        let schemas = std::mem::replace(&mut self.plan, Plan::new(self.input.registry.model())).finish();
        for (id, schema) in schemas.iter().enumerate() {
            let mut name = schema_name(id);
            if schema.is_remembered {
                let body = vec![format!("return rt.remember({name}Once, value, reading);")];
                self.add_helper(name.clone(), function(&format!("function {name}"), &PARAMETERS, "rt.Outcome", body));
                name += "Once";
            }
            let body = self.steps(&schema.steps, Types::ANY, &cover_name(id));
            self.add_helper(name.clone(), function(&format!("function {name}"), &PARAMETERS, "rt.Outcome", body));
            if let Some(covers) = &schema.covers {
                let body = covers.iter().flat_map(|cover| self.cover(cover, &schemas)).collect();
                let parameters = [PARAMETERS[0], PARAMETERS[1], ("left", "rt.Unevaluated")];
                self.add_helper(
                    cover_name(id),
                    function(&format!("function {}", cover_name(id)), &parameters, "void", body),
                );
            }
        }
    }

    /// The body of a function of `value`, which has one of the types `known`.
    pub fn steps(&mut self, steps: &[Step], mut known: Types, cover: &str) -> Lines {
        // Steps in a row that are for the same types share one test of the type.
        let mut runs: Vec<(Types, Types, Vec<Printed>)> = Vec::new();
        for step in steps {
            let wanted = if step.applies_to().contains(known) { Types::ANY } else { step.applies_to() };
            if known.intersects(step.applies_to()) {
                let printed = self.step(step, cover);
                match runs.last_mut() {
                    Some((last, _, run)) if *last == wanted => run.push(printed),
                    _ => runs.push((wanted, known, vec![printed])),
                }
            }
            if let Step::Check(Check { test: Test::Types(types), .. }) = step {
                known = known & *types;
            }
        }
        let (count, mut lines) = (runs.len(), Lines::new());
        for (index, (wanted, known, run)) in runs.into_iter().enumerate() {
            lines.extend(only_for(wanted, known, "value", statements(run, index + 1 == count)));
        }
        if names_in(&lines).contains("fault") {
            lines.insert(0, "let fault: rt.Outcome;".into());
        }
        if !lines.last().is_some_and(|last| last.starts_with("return ") || last == ");") {
            lines.push("return undefined;".into());
        }
        lines
    }

    fn step(&mut self, step: &Step, cover: &str) -> Printed {
        let run = |id: SchemaId| format!("{}(value, reading)", schema_name(id));
        let if_present =
            |name: &str, outcome: String| format!("(rt.has(value, {}) ? {outcome} : undefined)", string(name));
        Printed::Outcome(match step {
            Step::Check(check) => return self.check(check, "value", SCHEMA),
            Step::Listed { values, unknown, rule, expected } => {
                let listed = self.listed(values.iter().map(|value| listed_value(&normal_text(value))).collect());
                let is_refused =
                    format!("(reading === \"strict\" || {}) && !{listed}.has(value)", lacks_type(*unknown, "value"));
                let refuse = format!("return rt.expected({}, {}, value);", string(rule), string(expected));
                return Printed::Statements(when(&is_refused, vec![refuse]));
            }
            Step::Union(union) => format!("rt.union({}, value, reading)", self.union(union)),
            Step::Not(schema) => format!("rt.not({}, value)", schema_name(*schema)),
            Step::If { condition, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|branch| branch.map_or_else(|| "undefined".into(), run));
                format!("(rt.accepts({}, value, \"strict\") ? {then} : {otherwise})", schema_name(*condition))
            }
            Step::Dependent { trigger, schema } => if_present(trigger, run(*schema)),
            Step::Required { trigger: None, names } => format!("rt.required(value, {})", strings(names)),
            Step::Required { trigger: Some(trigger), names } => {
                if_present(trigger, format!("rt.required(value, {}, {})", strings(names), string(trigger)))
            }
            Step::Member { name, schema } => {
                format!("rt.member(value, {}, {}, reading)", string(name), schema_name(*schema))
            }
            Step::OtherMembers { declared, patterns, rest, is_closed } => {
                let apply = |outcome: String| vec![format!("fault ??= {outcome};")];
                let member = |id: SchemaId| apply(format!("rt.member(value, key, {}, reading)", schema_name(id)));
                let (mut body, mut is_other) = (Lines::new(), Vec::new());
                if !declared.is_empty() {
                    is_other
                        .push(format!("!{}.has(key)", self.listed(declared.iter().map(|name| string(name)).collect())));
                }
                for (pattern, schema) in patterns {
                    let matches = format!("{}.test(key)", self.pattern(pattern));
                    body.extend(when(&matches, member(*schema)));
                    is_other.push(format!("!{matches}"));
                }
                let forbid = is_closed.then(|| apply("rt.forbidden(\"additionalProperties\", key, reading)".into()));
                let other = forbid.or(rest.map(member)).unwrap_or_default();
                body.extend(if is_other.is_empty() { other } else { when(&is_other.join(" && "), other) });
                body.push("if (fault) return fault;".into());
                return Printed::Statements(block("for (const key in value)", body));
            }
            Step::PropertyNames(schema) => format!("rt.propertyNames(value, {}, reading)", schema_name(*schema)),
            Step::Items { prefix, rest } => {
                let prefix: Vec<String> = prefix.iter().copied().map(schema_name).collect();
                format!("rt.items(value, [{}], {}, reading)", prefix.join(", "), or_undefined(*rest))
            }
            Step::Contains { schema, min, max } => {
                let max = max.map_or_else(|| "Infinity".into(), |max| max.to_string());
                format!("rt.contains(value, {}, {min}, {max}, reading)", schema_name(*schema))
            }
            Step::UnevaluatedItems(schema) => {
                format!("rt.unevaluated(value, {cover}, {}, reading)", schema_name(*schema))
            }
            Step::UnevaluatedMembers(schema) => {
                format!("rt.unevaluated(value, {cover}, {}, reading)", or_undefined(*schema))
            }
        })
    }

    fn union(&mut self, union: &Union) -> String {
        let branches = union.branches.iter().enumerate().map(|(index, (schema, types))| {
            let test =
                if *types == Types::ANY { "() => true".into() } else { format!("(it) => {}", has_type(*types, "it")) };
            let tags = union.tag.as_ref().map(|(_, values)| format!(", {}", strings(&values[index])));
            format!("[{}, {test}{}]", schema_name(*schema), tags.unwrap_or_default())
        });
        let mut members = vec![format!("rule: \"{}\",", if union.is_exclusive { "oneOf" } else { "anyOf" })];
        members.extend(union.tag.iter().map(|(tag, _)| format!("tag: {},", string(tag))));
        members.extend(list("branches: [", branches.collect(), "],"));
        self.helper("union", |name| between(&format!("const {name}: rt.Union = {{"), members.clone(), "};"))
    }

    /// Takes what is evaluated out of `left`.
    fn cover(&mut self, cover: &Cover, schemas: &[Schema]) -> Lines {
        let clear = |test: &str| vec![format!("if ({test}(value)) left.clear();")];
        let all = |id: SchemaId| {
            let (members, items) = schemas[id].covers_all();
            let whole = members.then(|| clear("rt.isObject")).into_iter().chain(items.then(|| clear("Array.isArray")));
            whole.flatten().chain([format!("{}(value, reading, left);", cover_name(id))]).collect::<Lines>()
        };
        let members = |test: String| vec![format!("rt.coverMembers(left, (key) => {test});")];
        let items =
            |parameters: &str, test: String| vec![format!("rt.coverItems(value, left, ({parameters}) => {test});")];
        match cover {
            Cover::EveryMember => clear("rt.isObject"),
            Cover::EveryItem => clear("Array.isArray"),
            Cover::Members(names) => vec![format!("for (const key of {}) left.delete(key);", strings(names))],
            Cover::MembersMatching(pattern) => members(format!("{}.test(key)", self.pattern(pattern))),
            Cover::FirstItems(count) => items("_item, index", format!("index < {count}")),
            Cover::ItemsMatching(id) => items("item", format!("rt.accepts({}, item, reading)", schema_name(*id))),
            Cover::All(id) => all(*id),
            Cover::Branch(id) => when(&format!("rt.accepts({}, value, reading)", schema_name(*id)), all(*id)),
            Cover::Dependent { trigger, schema } => {
                when(&format!("rt.isObject(value) && rt.has(value, {})", string(trigger)), all(*schema))
            }
            Cover::If { condition, then, otherwise } => {
                let met = [*condition].into_iter().chain(*then).flat_map(all).collect();
                let test = format!("rt.accepts({}, value, \"strict\")", schema_name(*condition));
                choice(vec![(test, met)], otherwise.map(all).unwrap_or_default())
            }
        }
    }
}

/// Joins the outcomes that follow each other. At the end of a function, the last of them are returned as they are.
fn statements(run: Vec<Printed>, ends_function: bool) -> Lines {
    let (mut lines, mut outcomes) = (Lines::new(), Vec::new());
    let settle = |outcomes: Vec<String>| match outcomes.is_empty() {
        true => Lines::new(),
        false => [chain("fault =", outcomes, "??"), vec!["if (fault) return fault;".into()]].concat(),
    };
    for printed in run {
        match printed {
            Printed::Outcome(outcome) => outcomes.push(outcome),
            Printed::Statements(more) => lines.extend([settle(std::mem::take(&mut outcomes)), more].concat()),
        }
    }
    lines.extend(if ends_function && !outcomes.is_empty() {
        chain("return", outcomes, "??")
    } else {
        settle(outcomes)
    });
    lines
}
