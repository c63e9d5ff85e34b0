//! The readers of tagged and untagged unions.

use evolvent_registry::interface::Def;
use evolvent_schema::picking::{Expected, Flaw, Mark, Step};
use evolvent_schema::{NodeId, Types};

use super::checks::has_type;
use super::code::{Lines, between, choice, list, string, strings, switch, when};
use super::module::Module;
use super::readers::listed_value;
use super::schemas::schema_name;
use super::types::unknown_members;
use super::values::Place;
use crate::plan::{Branch, listed_words};

impl Module<'_> {
    pub fn read_tagged(&mut self, def: &Def, tag: &str, common: &[NodeId]) -> Lines {
        let cases = def.slots.iter().filter_map(|slot| {
            let variant = self.reader_name(&self.defs[slot.value.named()?]);
            Some((string(&slot.key), vec![format!("return {variant}(value, at);")]))
        });
        let mut lines = vec![format!("const tag = at.tag(value, {});", string(tag))];
        lines.extend(switch("tag", cases.collect(), Lines::new()));
        let refuse =
            format!("throw rt.expected(\"oneOf\", {}, tag).within({});", string(&listed_words(def)), string(tag));
        lines.extend(when("at.reading === \"strict\"", vec![refuse]));
        lines.push("const json = at.json(value) as rt.JsonObject;".into());
        for &node in common {
            lines.push(format!("rt.raise({}(value, at.reading));", schema_name(self.plan.schema(node))));
        }
        let members = unknown_members(def, tag, ": json").join(", ");
        lines.push(format!("return rt.unknownVariant({{ {members} }} as const, json);"));
        lines
    }

    pub fn read_union(&mut self, def: &Def) -> Lines {
        let branches = self.plan.branches(def);
        let variants: Vec<Lines> = def.slots.iter().map(|slot| self.read(&slot.value, &Place::parameter())).collect();
        if branches.is_empty() {
            let types = || def.slots.iter().map(|slot| slot.value.rules.types);
            // Any number selects the variant of integers, which then words the refusal.
            let class = |types: Types| if types.intersects(Types::NUMBER) { types | Types::NUMBER } else { types };
            let all = types().fold(Types::NONE, |all, types| all | types);
            let refuse = format!("throw rt.expected(\"type\", {}, value);", string(&all.to_string()));
            return choice(types().map(|types| has_type(class(types), "value")).zip(variants).collect(), vec![refuse]);
        }
        let rows: Lines = branches.iter().flat_map(|branch| self.branch(branch)).collect();
        let table =
            self.helper("branches", |name| between(&format!("const {name}: rt.Branch[] = ["), rows.clone(), "];"));
        let checks = self.plan.own_checks(def);
        let whole: Vec<_> = checks.into_iter().filter(|check| check.applies_to() == Types::ANY).collect();
        let cases = variants.into_iter().enumerate().map(|(index, body)| (index.to_string(), body)).collect();
        let pick = switch(&format!("rt.pick({table}, value, at.reading)"), cases, Lines::new());
        [self.reader_checks(&whole, "value", Types::ANY), pick].concat()
    }

    fn branch(&mut self, branch: &Branch) -> Lines {
        let marks = branch.marks.iter().map(|(mark, flaw)| self.mark(mark, *flaw)).collect();
        list(&format!("{{ schema: {}, marks: [", schema_name(branch.schema)), marks, "] },")
    }

    fn mark(&mut self, mark: &Mark, flaw: Flaw) -> String {
        let steps = mark.path.iter().map(|step| match step {
            Step::Member(name) => format!("{{ member: {} }}", string(name)),
            Step::MembersBut(names) => format!("{{ membersBut: {} }}", strings(names)),
            Step::Item(index) => format!("{{ item: {index} }}"),
            Step::ItemsFrom(index) => format!("{{ itemsFrom: {index} }}"),
            Step::Tagged(tag, values) => format!("{{ tag: {}, values: {} }}", string(tag), strings(values)),
        });
        let is_flawed = match &mark.expected {
            Expected::Absent => "() => true".to_owned(),
            Expected::Held(integer) => format!("(it) => rt.isInteger(it) && !rt.holds(\"{integer}\", it)"),
            Expected::Listed(values) => {
                let listed = self.listed(values.keys().map(|json| listed_value(json)).collect());
                let test = has_type(mark.types, "it");
                let test = if test.contains("||") { format!("({test})") } else { test };
                format!("(it) => {test} && !{listed}.has(it)")
            }
        };
        format!("[\"{}\", [{}], {is_flawed}]", format!("{flaw:?}").to_lowercase(), steps.collect::<Vec<_>>().join(", "))
    }
}
