//! A contract as envelopes see it. The pages and the command's `sample`, `validate` and `convert` share this.

use evolvent::envelope::{Encoded, Format, Metadata, RawEvent};
use evolvent::{Descriptor, Error, Status, Timestamp};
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
        self.contract.descriptor(&self.names)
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
