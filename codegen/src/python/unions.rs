//! The statements that choose a union's variant and read it.

use evolvent_registry::interface::Def;
use evolvent_registry::interface::portable::type_name;
use evolvent_schema::picking::{Expected, Flaw, Mark, Step};
use evolvent_schema::{NodeId, Types};

use super::checks::is_of;
use super::code::Code;
use super::literal::{self, string, strings};
use super::module::{Module, private_name};
use super::readers::Place;
use super::schemas;
use crate::plan::listed_words;

impl Module<'_> {
    pub fn read_tagged(&mut self, def: &Def, tag: &str, common: &[NodeId]) -> Code {
        let mut code = Code::of(format!("tag = rt.tag_of(data, {}, depth)", string(tag)));
        for slots in def.slots.chunk_by(|one, next| one.value.named() == next.value.named()) {
            let condition = match slots {
                [only] => format!("if tag == {}", string(&only.key)),
                _ => format!("if tag in {}", literal::tuple(strings(slots.iter().map(|slot| &slot.key)))),
            };
            let hint = format!("_read{}", private_name(type_name(def)));
            code.block(condition, self.read(&slots[0].value, &Place::result(hint)));
        }
        let refusal =
            format!("raise rt.expected(\"oneOf\", {}, tag).within({})", string(&listed_words(def)), string(tag));
        code.when("reading == rt.STRICT", refusal);
        code.line("members = rt.raw(data, reading, depth)");
        for &node in common {
            code.line(format!("{}(data, reading)", schemas::name(self.plan.schema(node))));
        }
        code.line("return rt.UnknownVariant(union_tag=tag, members=members)");
        code
    }

    pub fn read_untagged(&mut self, def: &Def, place: &Place) -> Code {
        let (branches, checks, mut code) = (self.plan.branches(def), self.plan.own_checks(def), Code::default());
        if !branches.is_empty() || !checks.is_empty() {
            code.line("rt.check_depth(data, depth)");
        }
        code.append(self.checks(&checks, "data", Types::ANY));
        if branches.is_empty() {
            let mut all = Types::NONE;
            for slot in &def.slots {
                let types = slot.value.rules.types;
                all = all | types;
                // An integer's reader words the refusal of any other number.
                let selected = if types.intersects(Types::NUMBER) { types | Types::NUMBER } else { types };
                code.block(format!("if {}", is_of("data", selected)), self.read(&slot.value, place));
            }
            code.line(format!("raise rt.mismatch(\"{all}\", data)"));
            return code;
        }
        let table = self.claim(&format!("{}_BRANCHES", private_name(type_name(def)).to_uppercase()));
        let rows = branches
            .iter()
            .map(|it| format!("({}, {})", schemas::name(it.schema), literal::tuple(it.marks.iter().map(mark))));
        self.tables.line(format!("{table} = {}", literal::tuple(rows)));
        code.line(format!("{}rt.pick(data, reading, {table})", if def.slots.len() > 1 { "branch = " } else { "" }));
        for (index, slot) in def.slots.iter().enumerate() {
            let read = self.read(&slot.value, place);
            if index + 1 < def.slots.len() {
                code.block(format!("if branch == {index}"), read)
            } else {
                code.append(read)
            }
        }
        code
    }
}

/// An expression of the type `rt.Mark`.
fn mark((mark, flaw): &(Mark, Flaw)) -> String {
    let path = mark.path.iter().map(|step| match step {
        Step::Member(name) => string(name),
        Step::MembersBut(names) => format!("rt.members_but({})", literal::list(strings(names))),
        Step::Item(index) => index.to_string(),
        Step::ItemsFrom(index) => format!("rt.items_from({index})"),
        Step::Tagged(tag, values) => format!("rt.tagged({})", literal::list(strings([tag].into_iter().chain(values)))),
    });
    let test = match &mark.expected {
        Expected::Listed(values) => {
            let types = literal::tuple(literal::type_names(mark.types));
            format!("rt.unlisted({})", literal::list([types].into_iter().chain(values.values().map(literal::json))))
        }
        Expected::Held(integer) => format!("rt.outside({}, {})", integer.least(), integer.greatest()),
        Expected::Absent => "rt.present".into(),
    };
    format!("rt.Mark({}, {}, {test})", string(&format!("{flaw:?}").to_lowercase()), literal::tuple(path))
}
