//! A contract as envelopes see it. The pages and the command's `sample`, `validate` and `convert` share this.

use evolvent::envelope::{Encoded, Format, Metadata, RawEvent};
use evolvent::{Descriptor, Error, Status, Timestamp, Version};
use evolvent_registry::{Contract, Registry, WireNames};

/// A contract with its type in each envelope, the registry's defaults applied.
pub struct WireContract<'r> {
    /// The contract.
    pub contract: &'r Contract,
    names: WireNames,
}

impl<'r> WireContract<'r> {
    /// Looks up the wire names of one of the registry's contracts.
    pub fn new(registry: &Registry, contract: &'r Contract) -> WireContract<'r> {
        WireContract { contract, names: registry.settings().wire_names(contract) }
    }

    /// What generated code would know of the contract.
    pub fn descriptor(&self) -> Descriptor<'_> {
        let (contract, names) = (self.contract, &self.names);
        let (version, class) = (&contract.version, &contract.classification);
        let mut it = Descriptor::new(&contract.id, Version::new(version.major, version.minor, version.patch));
        it.name = contract.name.as_deref();
        it.status = match contract.status {
            evolvent_registry::Status::Draft => Status::Draft,
            evolvent_registry::Status::Stable => Status::Stable,
            evolvent_registry::Status::Deprecated => Status::Deprecated,
            evolvent_registry::Status::Removed => Status::Removed,
        };
        it.wire.cloudevents = names.cloudevents.as_deref();
        it.wire.oep41 = names.oep41.as_deref();
        it.wire.oec = names.oec.as_deref();
        it.wire.cdevents = names.cdevents.as_deref();
        it.wire.mega = names.mega.as_deref();
        it.classification.domain = class.domain.as_deref();
        it.classification.lifecycle = class.lifecycle.as_deref();
        it.classification.category = class.category.as_deref();
        it.classification.severity = class.severity.as_deref();
        it.classification.scope = class.scope.as_deref();
        it.payload_type = contract.payload_type.as_deref();
        it.subject = contract.subject.as_deref();
        it.partition_key = contract.partition_key.as_deref();
        it.ordering_key = contract.ordering_key.as_deref();
        it
    }

    /// Wraps a payload, to show what such an event looks like. The source is a placeholder, and so is a host or a
    /// subject that the format requires. It is an error if the contract cannot be written in that format.
    pub fn example(&self, json: &[u8], format: Format, id: &str, time: Timestamp) -> Result<Encoded, Error> {
        let mut metadata = Metadata::new(id, "/example/service", time);
        if format == Format::Oep41 {
            metadata.source = Some("/example/service/web".into());
            metadata.set_extension("sourcehost", "service.example");
        }
        let mut contract = self.descriptor();
        if contract.status == Status::Removed {
            // A removed version cannot be written, but its page still shows an example.
            contract.status = Status::Deprecated;
        }
        let mut event = RawEvent::new(&contract, metadata, json)?;
        match event.encode(format) {
            Err(error) if error.rule() == "subject" => {
                event.metadata.subject = Some("example-subject".into());
                event.encode(format)
            }
            encoded => encoded,
        }
    }
}
