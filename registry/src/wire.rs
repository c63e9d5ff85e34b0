//! An event's names in Rust and on the wire.

use evolvent_standards::{Descriptor, Version, cdevents};

use crate::{Contract, Settings, Standard, WireNames};

impl Settings {
    /// The id without the namespace. Rust names are derived from it.
    pub fn local_id<'i>(&self, id: &'i str) -> &'i str {
        local_id(self.namespace.as_deref(), id)
    }

    /// The event's type in one standard, without a version.
    ///
    /// The contract's `wire` name has priority. Otherwise OEC and MEGA use the id, and CloudEvents and OEP-41 the id
    /// prefixed with the namespace. For CDEvents, `order.placed` in the namespace `com.shop` becomes the custom type
    /// `dev.cdeventsx.shop-order.placed`; if that would not be a legal type, the id is used.
    pub fn wire_name(&self, contract: &Contract, standard: Standard) -> String {
        let implied = || implied_name(self.namespace.as_deref(), &contract.id, standard);
        contract.wire.get(standard).map_or_else(implied, str::to_owned)
    }

    /// The [`wire_name`](Self::wire_name) for each standard in which it differs from the id, as a `Descriptor` stores
    /// them.
    pub fn wire_names(&self, contract: &Contract) -> WireNames {
        let name = |standard| Some(self.wire_name(contract, standard)).filter(|name| *name != contract.id);
        WireNames {
            cloudevents: name(Standard::CloudEvents),
            oep41: name(Standard::Oep41),
            oec: name(Standard::Oec),
            cdevents: name(Standard::CdEvents),
            mega: name(Standard::Mega),
        }
    }

    /// The optional strings of the runtime's `Descriptor` that the contract sets, each with the path of its field.
    pub fn descriptor_fields(&self, contract: &Contract) -> Vec<(&'static str, String)> {
        let (wire, class) = (self.wire_names(contract), &contract.classification);
        let fields = [
            ("name", &contract.name),
            ("wire.cloudevents", &wire.cloudevents),
            ("wire.oep41", &wire.oep41),
            ("wire.oec", &wire.oec),
            ("wire.cdevents", &wire.cdevents),
            ("wire.mega", &wire.mega),
            ("payload_type", &contract.payload_type),
            ("classification.domain", &class.domain),
            ("classification.lifecycle", &class.lifecycle),
            ("classification.category", &class.category),
            ("classification.severity", &class.severity),
            ("classification.scope", &class.scope),
            ("subject", &contract.subject),
            ("partition_key", &contract.partition_key),
            ("ordering_key", &contract.ordering_key),
        ];
        fields.into_iter().filter_map(|(path, text)| Some((path, text.clone()?))).collect()
    }
}

impl Contract {
    /// The version as envelopes carry it.
    pub(crate) fn plain_version(&self) -> Version {
        Version::new(self.version.major, self.version.minor, self.version.patch)
    }

    /// What an envelope needs of the contract, which is all but its channels. `names` are its [`Settings::wire_names`].
    pub fn descriptor<'a>(&'a self, names: &'a WireNames) -> Descriptor<'a> {
        let class = &self.classification;
        let mut it = Descriptor::new(&self.id, self.plain_version());
        it.name = self.name.as_deref();
        it.status = self.status;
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
        it.payload_type = self.payload_type.as_deref();
        it.subject = self.subject.as_deref();
        it.partition_key = self.partition_key.as_deref();
        it.ordering_key = self.ordering_key.as_deref();
        it
    }
}

impl WireNames {
    /// The name in one standard.
    pub fn get(&self, standard: Standard) -> Option<&str> {
        match standard {
            Standard::CloudEvents => self.cloudevents.as_deref(),
            Standard::Oep41 => self.oep41.as_deref(),
            Standard::Oec => self.oec.as_deref(),
            Standard::CdEvents => self.cdevents.as_deref(),
            Standard::Mega => self.mega.as_deref(),
        }
    }
}

fn local_id<'i>(namespace: Option<&str>, id: &'i str) -> &'i str {
    namespace.and_then(|namespace| id.strip_prefix(namespace)?.strip_prefix('.')).unwrap_or(id)
}

/// The default wire type, for a contract that has no `wire` name for this standard.
pub(crate) fn implied_name(namespace: Option<&str>, id: &str, standard: Standard) -> String {
    let local = local_id(namespace, id);
    match (standard, namespace) {
        (Standard::Oec | Standard::Mega, _) | (_, None) => id.to_owned(),
        (Standard::CloudEvents | Standard::Oep41, Some(namespace)) => format!("{namespace}.{local}"),
        (Standard::CdEvents, Some(namespace)) => cdevents_type(namespace, local).unwrap_or_else(|| id.to_owned()),
    }
}

fn cdevents_type(namespace: &str, local: &str) -> Option<String> {
    if namespace == "dev.cdevents" || namespace == "dev.cdeventsx" {
        return Some(format!("{namespace}.{local}"));
    }
    let custom = format!("dev.cdeventsx.{}-{local}", namespace.rsplit('.').next()?);
    cdevents::custom_subject(&custom).is_some().then_some(custom)
}
