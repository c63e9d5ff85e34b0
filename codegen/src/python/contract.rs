//! What only the event's own class has.

use evolvent_registry::Status;
use evolvent_registry::interface::portable::type_name;

use super::code::Code;
use super::literal::{self, string, strings};
use super::module::Module;
use super::schemas;
use crate::selected::Selected;

impl Module<'_> {
    pub fn event_doc(&self, Selected { contract, interface }: &Selected<'_>) -> String {
        let prose = contract.description.clone().or_else(|| interface.defs[0].prose.clone());
        let summary = prose.unwrap_or_else(|| format!("The event `{}`.", contract.id));
        match (contract.status, &contract.deprecation) {
            (Status::Deprecated, Some(notice)) => format!("{summary}\n\nDeprecated: {}", notice.text()),
            (Status::Deprecated, None) => format!("{summary}\n\nDeprecated."),
            _ => summary,
        }
    }

    /// An expression of the type `rt.Contract`.
    pub fn contract(&self, Selected { contract, .. }: &Selected<'_>) -> String {
        let registry = self.input.registry;
        let fields = registry.settings().descriptor_fields(contract);
        let field = |path: &str| fields.iter().find(|(known, _)| *known == path).map(|(_, text)| text);
        let [wire_type, oep41_type] = ["wire.cloudevents", "wire.oep41"].map(|it| field(it).unwrap_or(&contract.id));
        let yanked: Vec<String> = registry.yanked_before(contract).iter().map(ToString::to_string).collect();
        let listed = |texts: &[String]| (!texts.is_empty()).then(|| literal::tuple(strings(texts)));
        let status = format!("{:?}", contract.status).to_lowercase();
        let version = &contract.version;
        let arguments = [
            ("id", Some(string(&contract.id))),
            ("version", Some(format!("\"{}.{}.{}\"", version.major, version.minor, version.patch))),
            ("cloudevents_type", Some(string(wire_type))),
            ("oep41_type", (oep41_type != wire_type).then(|| string(oep41_type))),
            ("status", (contract.status != Status::Stable).then(|| string(&status))),
            ("yanked", listed(&yanked)),
            ("subject", field("subject").map(|pointer| string(pointer))),
            ("partition_key", field("partition_key").map(|pointer| string(pointer))),
            ("channels", listed(&contract.channels)),
            ("max_bytes", self.input.options.max_event_bytes.map(|bytes| bytes.to_string())),
            ("schema", Some(string(&registry.model().bundle_bare(contract.payload)))),
        ];
        let given = arguments.into_iter().filter_map(|(name, value)| Some(format!("{name}={}", value?)));
        format!("rt.Contract({})", literal::list(given))
    }

    /// For an event whose shared types stand for a newer minor than it refers to: the method that holds it to its own.
    pub fn narrower(&mut self, event: &Selected<'_>) -> Code {
        let Some(schema) = event.interface.narrower_schema else { return Code::default() };
        let mut body = Code::docstring("Some shared types are of a newer minor than this event refers to.");
        body.line("self = cls._read(data, reading, 0)");
        body.when("reading != rt.NEWER", format!("{}(data, reading)", schemas::name(self.plan.schema(schema))));
        let newer = self.defs.iter().filter(|def| def.slots.iter().any(|slot| slot.is_newer)).map(|def| {
            let names = def.slots.iter().filter(|slot| slot.is_newer).map(|slot| &slot.key);
            (type_name(def).to_owned(), literal::tuple(strings(names)))
        });
        let newer: Vec<_> = newer.collect();
        if !newer.is_empty() {
            body.when("reading == rt.STRICT", format!("rt.refuse_newer(self, {})", literal::dict(newer)));
        }
        body.line("return self");
        let mut code = Code::of("@classmethod");
        code.block(format!("def _read_whole(cls, data: Any, reading: int) -> {}", type_name(&self.defs[0])), body);
        code
    }
}
