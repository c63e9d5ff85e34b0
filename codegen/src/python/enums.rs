//! Enums, and the functions that read them.

use evolvent_registry::interface::Body;
use evolvent_registry::interface::portable::type_name;
use evolvent_registry::interface::python::member_name;
use evolvent_schema::Types;
use evolvent_schema::secrets::REDACTED;

use super::classes::INNER;
use super::code::Code;
use super::literal::{json_text, string};
use super::module::{Module, private_name, reader_name};
use super::readers::require_type;
use crate::plan::listed_words;

impl Module<'_> {
    /// The class, and the name of the function that reads it.
    pub fn enumeration(&mut self, index: usize) -> (Code, String) {
        let (def, path) = (&self.defs[index], self.path(index));
        let (name, is_strings) = (type_name(def), matches!(def.body, Body::StringEnum));
        let (mut body, mut members) = (Code::docstring(def.prose.as_deref().unwrap_or_default()), Code::default());
        for slot in &def.slots {
            let (member, value) =
                (member_name(slot), if is_strings { string(&slot.key) } else { json_text(&slot.key) });
            // Linters take these for digits.
            let note = if matches!(&*member, "I" | "O") && value.len() < 80 { "  # noqa: E741, RUF100" } else { "" };
            members.line(format!("{member} = {value}{note}"));
            members.append(Code::docstring(slot.prose.as_deref().unwrap_or_default()));
        }
        body.paragraph(1, members);
        if def.secrecy.is_whole {
            let mut method = Code::default();
            method.block("def __repr__(self) -> str", Code::of(format!("return \"{path}({REDACTED})\"")));
            body.paragraph(1, method);
        }
        let (mut class, base) = (Code::default(), if is_strings { "rt.StringEnum" } else { "rt.ValueEnum" });
        class.block(format!("class {}({base})", if self.is_event(index) { INNER } else { name }), body);

        let table = self.claim(&format!("{}_MEMBERS", private_name(name).to_uppercase()));
        self.tables.line(format!("{table} = rt.by_key({path})"));
        let (mut read, known, key) = match is_strings {
            true => (require_type("data", Types::STRING), Types::STRING, "data"),
            false => (Code::of("rt.check_depth(data, depth)"), Types::ANY, "rt.key(data)"),
        };
        let checks = self.plan.own_checks(def);
        read.append(self.checks(&checks, "data", known));
        read.when(format!("{key} in {table}"), format!("return {table}[{key}]"));
        if !is_strings {
            // A number that no float holds is refused as such, in every reading.
            read.line("value = rt.raw(data, reading, depth)");
        }
        read.when("reading == rt.STRICT", format!("raise rt.expected(\"enum\", {}, data)", string(&listed_words(def))));
        read.line(format!("return {path}({})", if is_strings { "data" } else { "value" }));
        self.add_reader(&reader_name(name), &path, read);
        (class, reader_name(name))
    }
}
