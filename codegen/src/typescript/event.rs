//! The values that share a type's name: an event's reader and writer, and the constructor of a branded scalar.

use evolvent_registry::interface::{Def, portable};
use evolvent_registry::{Contract, Status};
use evolvent_schema::secrets::Step;

use super::code::{self, Lines, between, doc, function, list, string, strings};
use super::module::{Module, newer_in};
use super::schemas::schema_name;
use crate::selected::Selected;

impl Module<'_> {
    /// The value of a type's name, if it has one.
    pub fn companion(&mut self, index: usize) -> Lines {
        let def = &self.defs[index];
        let name = portable::type_name(def);
        match self.event {
            Some(event) if index == 0 => [self.type_doc(0), self.definition(event, def)].concat(),
            _ if !def.is_named_scalar => Lines::new(),
            _ if portable::is_shared(def) => {
                vec![format!("export const {name} = shared.{};", self.input.shared.name_of(def))]
            }
            _ => {
                let arguments = ["value".to_owned(), self.reader_name(def)].into_iter();
                let secrets = secrets(def).map(|rows| format!("[{}]", rows.join(", ")));
                let body = list("return rt.brand(", arguments.chain(secrets).collect(), ");");
                let parameter = self.spell(&def.slots[0].value);
                let checks = vec![format!("Checks a value, and gives it the type `{name}`.")];
                [doc([checks]), function(&format!("export function {name}"), &[("value", &parameter)], name, body)]
                    .concat()
            }
        }
    }

    fn definition(&mut self, event: &Selected<'_>, def: &Def) -> Lines {
        let mut members = list("contract: {", self.contract(event.contract), "},");
        members.push(format!("read: {},", self.reader_name(def)));
        members.extend(self.input.options.max_event_bytes.map(|limit| format!("maxBytes: {limit},")));
        members.extend(secrets(def).into_iter().flat_map(|rows| list("secrets: [", rows, "],")));
        if let Some(node) = event.interface.narrower_schema {
            let schema = format!("schema: {}", schema_name(self.plan.schema(node)));
            let newer = format!("newerMembers: {}", strings(newer_in(self.input, event)));
            members.extend(list("narrower: {", vec![schema, newer], "},"));
        }
        let name = portable::type_name(def);
        between(&format!("export const {name}: rt.EventType<{name}> = rt.defineEvent({{"), members, "});")
    }

    fn contract(&self, contract: &Contract) -> Vec<String> {
        let registry = self.input.registry;
        let plain =
            |version: &evolvent_registry::Version| format!("{}.{}.{}", version.major, version.minor, version.patch);
        let required = [
            ("id", contract.id.clone()),
            ("version", plain(&contract.version)),
            ("status", contract.status.to_string()),
        ];
        let texts: Vec<_> = required.into_iter().chain(registry.settings().descriptor_fields(contract)).collect();
        let member =
            |name: &str, text: &str| format!("{}: {}", name.replace("_t", "T").replace("_k", "K"), string(text));
        let group = |path: &str| path.split_once('.').map(|(group, _)| group.to_owned());
        let mut members = Vec::new();
        for run in texts.chunk_by(|left, right| group(left.0) == group(right.0)) {
            let inner = run.iter().map(|(path, text)| member(path.rsplit('.').next().unwrap_or(path), text));
            match group(run[0].0) {
                Some(group) => members.push(format!("{group}: {{ {} }}", inner.collect::<Vec<_>>().join(", "))),
                None => members.extend(inner),
            }
        }
        let yanked: Vec<String> = registry.yanked_before(contract).into_iter().map(plain).collect();
        members.extend(
            (!contract.channels.is_empty()).then(|| format!("channels: {}", strings(contract.channels.iter()))),
        );
        members.extend((!yanked.is_empty()).then(|| format!("yanked: {}", strings(yanked))));
        members
    }

    pub fn event_doc(&self, contract: &Contract, def: &Def) -> Lines {
        let prose = contract.description.as_deref().or(def.prose.as_deref()).or(contract.name.as_deref());
        let fact = format!("The event {} {}.", code::quoted(&contract.id), contract.version);
        let deprecated = (contract.status == Status::Deprecated).then(|| {
            let notice = contract.deprecation.iter().map(|deprecation| deprecation.text());
            let successor = self.input.registry.successor(contract).map(|next| format!("(successor: {next})"));
            let note = code::prose(&notice.chain(successor).collect::<Vec<_>>().join(" ")).join(" ");
            format!("@deprecated {note}")
        });
        doc([prose.map(code::prose).unwrap_or_default(), vec![fact], Vec::from_iter(deprecated)])
    }
}

/// The rows of the type's table of secrets. `None` if it has nothing sensitive.
fn secrets(def: &Def) -> Option<Vec<String>> {
    let rows = def.secrecy.secrets.rows().iter().map(|(from, step, to)| match step {
        Step::Named(name) => format!("[{from}, {}, {to}]", string(name)),
        other => format!("[{from}, {}, {to}]", *other == Step::Hidden),
    });
    Some(rows.collect::<Vec<_>>()).filter(|rows| !rows.is_empty())
}
