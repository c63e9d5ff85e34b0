//! Prints the enums that messages are decoded into: `AnyEvent`, and a service's `Incoming`.
//!
//! The runtime's `any_event!` implements them, as it does for derived events. They are text and not tokens, because
//! `prettyplease` does not format the body of a macro call.

use evolvent_registry::interface::rust::{module_name, variant_name};
use evolvent_registry::{Registry, Status};

use super::ident::ident;
use super::{ATTRIBUTES, docs};
use crate::options::Options;
use crate::selected::Selected;

pub fn source(registry: &Registry, options: &Options, versions: &[Selected<'_>]) -> String {
    let all = options.scope();
    let any_event = EventSet {
        name: "AnyEvent",
        doc: &format!("Any event {all}. `AnyEvent::decode` reads one from a message in any envelope."),
        is_exhaustive: false,
        is_serialize: registry.settings().edition.serializes_any_event(),
        versions: versions.iter().collect(),
    };
    let incoming = options.incoming(registry, versions).map(|versions| EventSet {
        name: "Incoming",
        doc: "An event that the service consumes. A `match` with no `_` arm shows each one that lacks a handler.",
        is_exhaustive: true,
        is_serialize: true,
        versions,
    });
    let sets = || [&any_event].into_iter().chain(&incoming);
    let items: Vec<String> = sets().map(|set| set.items(registry)).collect();
    let export = |name| format!("\n#[allow(unused_imports, unreachable_pub)]\npub use self::__any_event::{name};\n");
    let exports: String = sets().map(|set| export(set.name)).collect();
    // Lints cannot be allowed on a macro call, only on a module around it.
    format!("{ATTRIBUTES}\nmod __any_event {{\n{}}}\n{exports}", items.join("\n"))
}

struct EventSet<'a> {
    name: &'a str,
    doc: &'a str,
    is_exhaustive: bool,
    is_serialize: bool,
    versions: Vec<&'a Selected<'a>>,
}

impl EventSet<'_> {
    fn items(&self, registry: &Registry) -> String {
        let EventSet { name, doc, .. } = self;
        let variants: String = self.versions.iter().map(|version| variant(registry, version)).collect();
        let open = if self.is_exhaustive { "" } else { "        #[non_exhaustive]\n" };
        let serialize = if self.is_serialize {
            format!("    super::__evolvent::rt::serialize_events!({name});\n")
        } else {
            String::new()
        };
        format!(
            "    ::evolvent::any_event! {{
        /// {doc}
        #[derive(Clone, Debug, PartialEq)]
{open}        pub enum {name} {{
{variants}        }}
    }}
{serialize}"
        )
    }
}

fn variant(registry: &Registry, version: &Selected<'_>) -> String {
    let contract = version.contract;
    let variant = variant_name(registry.settings(), contract);
    let [event, module, name] =
        [&module_name(registry.settings(), &contract.id), &contract.major().module(), version.interface.rust_name()]
            .map(ident);
    let note = if contract.status == Status::Removed { ", which can only be read" } else { "" };
    let doc = format!("{} {}{note}.", docs::code(&contract.id), contract.major());
    format!("            /// {doc}\n            {variant}(super::{event}::{module}::{name}),\n")
}
