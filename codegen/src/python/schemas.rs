//! Prints each schema of the plan as a function that raises the first fault.

use evolvent_schema::Types;

use super::checks::{is_not_of, is_of};
use super::code::Code;
use super::literal::{self, string, strings};
use super::module::Module;
use crate::plan::{Cover, Plan, Schema, SchemaId, Step, Test, Union};

pub fn name(id: SchemaId) -> String {
    format!("_check_{}", id + 1)
}

fn optional(id: Option<SchemaId>) -> String {
    id.map_or("None".into(), name)
}

fn call(id: SchemaId) -> String {
    format!("{}(value, reading)", name(id))
}

fn accepts(id: SchemaId, reading: &str) -> String {
    format!("rt.accepts({}, value, {reading})", name(id))
}

/// The names of the members, or the indices of the items, that a schema evaluates.
fn evaluated(id: SchemaId) -> String {
    format!("_evaluated_{}(value, reading)", id + 1)
}

/// The types that a test around a step must let through. A check tests the type itself.
fn guarded_for(step: &Step) -> Types {
    if matches!(step, Step::Check(_)) { Types::ANY } else { step.applies_to() }
}

impl Module<'_> {
    /// Defines the schemas that the module's checks call.
    pub fn add_schemas(&mut self) {
        let schemas = std::mem::replace(&mut self.plan, Plan::new(self.input.registry.model())).finish();
        for (id, schema) in schemas.iter().enumerate() {
            let any = self.import("Any");
            let mut function = if schema.is_remembered { Code::of("@rt.remembered") } else { Code::default() };
            function.block(format!("def {}(value: {any}, reading: int) -> None", name(id)), self.steps(id, schema));
            self.functions.paragraph(2, function);
            if let Some(covers) = &schema.covers {
                let (mut function, mut body) = (Code::default(), Code::of("steps: set[str | int] = set()"));
                covers.iter().for_each(|cover| self.cover(cover, &schemas, &mut body));
                body.line("return steps");
                function.block(format!("def _evaluated_{}(value: Any, reading: int) -> set[str | int]", id + 1), body);
                self.functions.paragraph(2, function);
            }
        }
    }

    fn steps(&mut self, id: SchemaId, schema: &Schema) -> Code {
        let (mut code, mut known) = (Code::default(), Types::ANY);
        for steps in schema.steps.chunk_by(|one, next| guarded_for(one) == guarded_for(next)) {
            let (types, mut part) = (guarded_for(&steps[0]), Code::default());
            if !types.intersects(known) {
                continue;
            }
            steps.iter().for_each(|step| self.step(id, step, &mut known, &mut part));
            if types.contains(known) { code.append(part) } else { code.guard(&is_of("value", types), part) }
        }
        code
    }

    /// Appends one step. `known` has the types that the steps so far have let through.
    fn step(&mut self, id: SchemaId, step: &Step, known: &mut Types, code: &mut Code) {
        let others = |declared: String, rest: &str| format!("rt.check_other_members(value, reading, {declared}{rest})");
        match step {
            Step::Check(check) => {
                code.append(self.checks(std::slice::from_ref(check), "value", *known));
                if let Test::Types(types) = check.test {
                    *known = *known & types;
                }
            }
            Step::Listed { values, unknown, rule, expected } => {
                let table = self.claim(&format!("_VALUES_{}", id + 1));
                self.tables.line(format!("{table} = rt.keys({})", literal::list(values.iter().map(literal::json))));
                let is_refused = match *unknown {
                    Types::NONE => String::new(),
                    types if types.contains(*known) => " and reading == rt.STRICT".into(),
                    types => format!(" and (reading == rt.STRICT or {})", is_not_of("value", types)),
                };
                let refusal = format!("raise rt.expected({}, {}, value)", string(rule), string(expected));
                code.when(format!("rt.key(value) not in {table}{is_refused}"), refusal);
            }
            Step::Union(union) => code.line(check_union(union)),
            Step::Not(schema) => code.when(
                accepts(*schema, "rt.STRICT"),
                "raise rt.EventError(\"not\", \"the value is one that the schema rules out\")",
            ),
            Step::If { condition, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|it| it.map(|it| Code::of(call(it))).unwrap_or_default());
                branch(code, *condition, then, otherwise);
            }
            Step::Dependent { trigger, schema } => code.when(format!("{} in value", string(trigger)), call(*schema)),
            Step::Required { trigger, names } => {
                let trigger = trigger.as_ref().map(|it| format!(", trigger={}", string(it))).unwrap_or_default();
                code.line(format!("rt.check_required(value, {}{trigger})", literal::tuple(strings(names))));
            }
            Step::Member { name: member, schema } => {
                let member = string(member);
                code.when(
                    format!("{member} in value"),
                    format!("rt.check_part({}, value, {member}, reading)", name(*schema)),
                );
            }
            Step::OtherMembers { declared, patterns, rest, is_closed } => {
                let pairs = patterns.iter().map(|(pattern, it)| format!("({}, {})", self.pattern(pattern), name(*it)));
                let arguments = [
                    (!patterns.is_empty()).then(|| format!(", patterns={}", literal::tuple(pairs))),
                    rest.map(|rest| format!(", rest={}", name(rest))),
                    is_closed.then(|| ", closed=\"additionalProperties\"".into()),
                ];
                code.line(others(
                    literal::tuple(strings(declared)),
                    &String::from_iter(arguments.into_iter().flatten()),
                ));
            }
            Step::PropertyNames(schema) => code.line(format!("rt.check_names(value, reading, {})", name(*schema))),
            Step::Items { prefix, rest } => {
                let prefix = literal::tuple(prefix.iter().copied().map(name));
                code.line(format!("rt.check_items(value, reading, {prefix}, {})", optional(*rest)));
            }
            Step::Contains { schema, min, max } => {
                let max = max.map_or("None".into(), |max| max.to_string());
                code.line(format!("rt.check_contains(value, reading, {}, least={min}, most={max})", name(*schema)));
            }
            Step::UnevaluatedItems(schema) => {
                code.line(format!("rt.check_items(value, reading, (), {}, but={})", name(*schema), evaluated(id)));
            }
            Step::UnevaluatedMembers(Some(rest)) => {
                code.line(others(evaluated(id), &format!(", rest={}", name(*rest))))
            }
            Step::UnevaluatedMembers(None) => code.line(others(evaluated(id), ", closed=\"unevaluatedProperties\"")),
        }
    }

    /// Appends what adds to the set `steps`.
    fn cover(&mut self, cover: &Cover, schemas: &[Schema], code: &mut Code) {
        let (is_object, is_array) = (is_of("value", Types::OBJECT), is_of("value", Types::ARRAY));
        let (every_member, every_item) = ("steps.update(value)", "steps.update(range(len(value)))");
        let all_of = |ids: &[Option<SchemaId>]| {
            let mut code = Code::default();
            for &id in ids.iter().flatten() {
                code.line(format!("steps |= {}", evaluated(id)));
                let (has_members, has_items) = schemas[id].covers_all();
                let wholes = [(has_members, &is_object, every_member), (has_items, &is_array, every_item)];
                wholes.into_iter().filter(|whole| whole.0).for_each(|(_, test, all)| code.when(test, all));
            }
            code
        };
        match cover {
            Cover::EveryMember => code.when(&is_object, every_member),
            Cover::Members(names) => code.line(format!("steps.update({})", literal::tuple(strings(names)))),
            Cover::MembersMatching(pattern) => {
                code.when(
                    &is_object,
                    format!("steps.update(name for name in value if {}(name))", self.pattern(pattern)),
                );
            }
            Cover::EveryItem => code.when(&is_array, every_item),
            Cover::FirstItems(count) => code.line(format!("steps.update(range({count}))")),
            Cover::ItemsMatching(schema) => {
                let matching =
                    format!("at for at, item in enumerate(value) if rt.accepts({}, item, reading)", name(*schema));
                code.when(&is_array, format!("steps.update({matching})"));
            }
            Cover::All(schema) => code.append(all_of(&[Some(*schema)])),
            Cover::Branch(schema) => {
                code.block(format!("if {}", accepts(*schema, "reading")), all_of(&[Some(*schema)]))
            }
            Cover::Dependent { trigger, schema } => {
                code.block(format!("if {is_object} and {} in value", string(trigger)), all_of(&[Some(*schema)]));
            }
            Cover::If { condition, then, otherwise } => {
                branch(code, *condition, all_of(&[Some(*condition), *then]), all_of(&[*otherwise]));
            }
        }
    }
}

fn branch(code: &mut Code, condition: SchemaId, then: Code, otherwise: Code) {
    let holds = accepts(condition, "rt.STRICT");
    if then.is_empty() {
        return code.block(format!("if not {holds}"), otherwise);
    }
    code.block(format!("if {holds}"), then);
    if !otherwise.is_empty() {
        code.block("else", otherwise);
    }
}

fn check_union(union: &Union) -> String {
    let branches = union
        .branches
        .iter()
        .map(|(id, types)| format!("({}, {})", name(*id), literal::tuple(literal::type_names(*types))));
    let tag = union.tag.as_ref().map(|(member, values)| {
        let indexed = values.iter().enumerate().flat_map(|(index, values)| values.iter().map(move |it| (it, index)));
        let indices = literal::dict(indexed.map(|(value, index)| (string(value), index.to_string())));
        format!(", tag=({}, {indices}, {})", string(member), string(&format!("one of {:?}", values.concat())))
    });
    let rule = if union.is_exclusive { "oneOf" } else { "anyOf" };
    format!("rt.check_union(value, reading, \"{rule}\", {}{})", literal::tuple(branches), tag.unwrap_or_default())
}
