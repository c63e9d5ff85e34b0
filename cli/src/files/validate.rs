//! Checks each event of a file against its contract, strictly.

use std::collections::HashMap;
use std::io;

use evolvent::envelope::tooling::{self, Json, agrees, quoted, under, utf8, warning};
use evolvent::envelope::{RawEvent, Warning};
use evolvent::{Error, Format, Metadata, Reading, WireVersion};
use evolvent_registry::{Contract, Status};
use evolvent_schema::secrets::Secrets;
use evolvent_schema::{EventValidator, NodeId, Types, nearest};

use super::event_text::EventText;
use super::provers::Provers;
use super::{Catalog, Count, EventFile, Finding, Sink, Tally};

/// Checks each event of any number of files against its contract, strictly.
pub struct Validator<'c> {
    catalog: &'c Catalog<'c>,
    format: Option<Format>,
    /// The contract of payloads that have no envelope.
    bare: Option<usize>,
    provers: Provers,
    evaluator: EventValidator<'c>,
    secrets: HashMap<NodeId, Secrets>,
    /// The counts so far.
    pub tally: Tally,
}

/// The result of checking one event.
#[derive(Default)]
struct Outcome {
    contract: Option<usize>,
    faults: Vec<Finding>,
    warnings: Vec<Warning>,
}

impl<'c> Validator<'c> {
    /// For events in `format`, or in any.
    pub fn of_envelopes(catalog: &'c Catalog<'c>, format: Option<Format>) -> Validator<'c> {
        let evaluator = EventValidator::new(catalog.registry.model());
        let (provers, secrets, tally) = Default::default();
        Validator { catalog, format, bare: None, provers, evaluator, secrets, tally }
    }

    /// For payloads of `contract` with no envelope.
    pub fn of_payloads(catalog: &'c Catalog<'c>, contract: &Contract) -> Validator<'c> {
        Validator { bare: catalog.position(contract), ..Validator::of_envelopes(catalog, None) }
    }

    /// The counts of each contract that had an event, by id and version.
    pub fn counts(&self) -> impl Iterator<Item = (&'c Contract, Count)> {
        self.tally.by_contract.iter().map(|(&position, &count)| (self.catalog.contract(position), count))
    }

    /// Checks every event of a file. Only an I/O error stops it early.
    pub fn run(&mut self, source: EventFile<'_>, sink: &mut dyn Sink) -> io::Result<()> {
        let model = self.catalog.registry.model();
        let types = self.bare.map(|position| model.types(self.catalog.contract(position).payload));
        let keeps_arrays = types.is_some_and(|types| types.contains(Types::ARRAY) && !types.contains(Types::OBJECT));
        source.each(keeps_arrays, &mut |record| {
            let mut outcome = Outcome::default();
            match self.check(record, &mut outcome) {
                Ok(true) => {}
                Ok(false) => return self.tally.skip(record, sink),
                Err(error) => outcome.faults.push(with_help(record.fault(&error))),
            }
            self.report(record, outcome, sink)
        })
    }

    fn report(&mut self, record: &EventText<'_>, outcome: Outcome, sink: &mut dyn Sink) -> io::Result<()> {
        let is_valid = outcome.faults.is_empty();
        self.tally.total.add(is_valid);
        let contract = outcome.contract.map(|position| {
            self.tally.by_contract.entry(position).or_default().add(is_valid);
            self.catalog.contract(position)
        });
        for fault in outcome.faults {
            sink.finding(&contract.into_iter().fold(fault, Finding::about))?;
        }
        let retired = contract.filter(|it| it.is_yanked() || matches!(it.status, Status::Deprecated | Status::Removed));
        let retired = retired.map(|contract| warning("status", format!("{contract} is {}", contract.standing())));
        outcome.warnings.iter().chain(&retired).try_for_each(|warning| self.tally.warn(record, warning, sink))
    }

    /// Gives `false` for a message that is skipped because it is not MEGA.
    fn check(&mut self, record: &EventText<'_>, outcome: &mut Outcome) -> Result<bool, Error> {
        outcome.contract = self.bare;
        let text = record.text.clone()?;
        if let Some(position) = self.bare {
            let schema = self.catalog.contract(position).payload;
            self.check_json(record, "", utf8(text)?, schema, outcome);
            return Ok(true);
        }
        let Some(event) = record.event(self.format)? else { return Ok(false) };
        outcome.warnings = event.metadata.warnings().to_vec();
        let metadata = &event.metadata;
        let format = metadata.format().unwrap_or(Format::CloudEvents);
        // A CDEvent inside a CloudEvent stands one level down.
        let is_wrapped = format == Format::CdEvents && utf8(text).is_ok_and(is_cloudevent);
        let base = if is_wrapped { "/data" } else { "" };
        if format == Format::CdEvents {
            let faults = tooling::cdevents_faults(metadata).into_iter();
            outcome.faults.extend(faults.map(|fault| record.fault(&under(fault, base))));
            self.check_schema_uri(record, base, &event, outcome)?;
        }
        let Some(position) = self.contract_of(metadata) else {
            outcome.faults.push(self.unknown(record, metadata, format));
            return Ok(true);
        };
        outcome.contract = Some(position);
        let contract = self.catalog.contract(position);
        if format == Format::Oec {
            outcome.warnings.extend(unknown_payload_type(metadata, contract));
        }
        let pointer = if is_wrapped { "/data/subject/content" } else { tooling::data_pointer(format) };
        // The schema that `schemaUri` names may have quoted the payload too.
        if !outcome.faults.is_empty() {
            let secrets = self.catalog.registry.model().secrets(contract.payload);
            outcome.faults.iter_mut().for_each(|finding| finding.hide(&secrets, pointer));
        }
        let payload = event.json().map_err(|error| under(error, pointer))?;
        self.check_json(record, pointer, payload, contract.payload, outcome);
        Ok(true)
    }

    /// The newest contract that agrees with the version, or that differs from it in a patch alone.
    fn contract_of(&self, metadata: &Metadata) -> Option<usize> {
        let wire = metadata.version();
        let but_patch = WireVersion { patch: wire.patch.filter(|_| wire.major == Some(0)), ..wire };
        [wire, but_patch].into_iter().find_map(|wire| self.catalog.newest(metadata, |version| agrees(wire, version)))
    }

    fn check_json(&mut self, record: &EventText<'_>, base: &str, json: &str, schema: NodeId, outcome: &mut Outcome) {
        let model = self.catalog.registry.model();
        if self.provers.prove(model, schema, json) {
            return;
        }
        let mut findings: Vec<Finding> = match tooling::parse_exact(json.as_bytes()) {
            Ok(value) => {
                let faults = self.evaluator.faults(schema, value.root(), Reading::Strict).into_iter();
                faults.map(|it| record.finding(&format!("{base}{}", it.pointer), it.rule, it.message)).collect()
            }
            Err(error) => vec![record.fault(&under(error, base))],
        };
        let secrets = self.secrets.entry(schema).or_insert_with(|| model.secrets(schema));
        findings.iter_mut().for_each(|finding| finding.hide(secrets, base));
        outcome.faults.extend(findings);
    }

    fn check_schema_uri(
        &mut self,
        record: &EventText<'_>,
        base: &str,
        event: &RawEvent<'_>,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let Some(uri) = tooling::member(&event.metadata, Format::CdEvents, "/context/schemaUri").and_then(Json::as_str)
        else {
            return Ok(());
        };
        let Some(schema) = self.catalog.schema(&uri) else {
            let message = format!(
                "the registry has no schema with the `$id` {}, so that `schemaUri` is not checked",
                quoted(&uri)
            );
            outcome.warnings.push(warning("schema-uri", message));
            return Ok(());
        };
        let written = record.text.clone().and_then(utf8).ok().and_then(|text| Json::known(text).pointer(base));
        match written.filter(|document| document.child("context").is_some()) {
            Some(document) => self.check_json(record, base, document.text, schema, outcome),
            // The event came in base64 or in an SNS notification, so its JSON is rebuilt.
            None => self.check_json(record, base, utf8(event.convert(Format::CdEvents)?.body())?, schema, outcome),
        }
        Ok(())
    }

    #[cold]
    fn unknown(&self, record: &EventText<'_>, metadata: &Metadata, format: Format) -> Finding {
        let name = metadata.type_name().unwrap_or_default();
        let known = self.catalog.newest(metadata, |_| true).map(|position| self.catalog.contract(position));
        if let Some(event) = known.and_then(|contract| self.catalog.registry.event(&contract.id)) {
            let versions: Vec<String> = event.versions().iter().map(|contract| contract.version.to_string()).collect();
            let message = format!("the registry has no version {} of {}", metadata.version(), event.id());
            return record.finding("", "unknown-version", message).help(format!("it has {}", versions.join(", ")));
        }
        let message = format!("no contract has the {} type {}", format.title(), quoted(name));
        // Finding the nearest name costs a pass over the registry, so only the first 100 failures get a hint.
        let near = (self.tally.total.invalid < 100).then(|| nearest(name, self.catalog.type_names(format))).flatten();
        Finding {
            help: near.map(|near| format!("did you mean {near}?")),
            ..record.finding("", "unknown-event", message)
        }
    }
}

fn is_cloudevent(text: &str) -> bool {
    let mut names = Json::known(text).children().map(|(name, _)| name);
    names.find(|name| matches!(&**name, "context" | "specversion")).is_some_and(|name| name == "specversion")
}

fn unknown_payload_type(metadata: &Metadata, contract: &Contract) -> Option<Warning> {
    let stated = tooling::member(metadata, Format::Oec, "/payload/type")?.as_str()?;
    // A URL names the type and its version in its last two segments.
    let mut parts = stated.trim_end_matches('/').rsplit(['@', '/']);
    let (version, name) = (parts.next()?, parts.next()?);
    let is_known = contract.payload_type.as_deref().and_then(|declared| declared.split_once('@'))
        == Some((name, version))
        || (Some(name) == metadata.type_name() || name == contract.id);
    let message = || format!("the payload type {} is not known, so the payload is held to {contract}", quoted(&stated));
    (!is_known).then(|| warning("payload-type", message()))
}

fn with_help(finding: Finding) -> Finding {
    match (&*finding.rule, &*finding.pointer) {
        // A payload can have enough members in common with an envelope to be taken for a faulty one.
        ("envelope", _) | ("required", "/specversion" | "/event") => {
            finding.help("for payloads with no envelope, name their contract with --event ID@VERSION")
        }
        _ => finding,
    }
}
