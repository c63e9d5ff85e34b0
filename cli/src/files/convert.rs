//! Writes each event of a file in another envelope.

use std::io;

use evolvent::envelope::tooling::{self, agrees, quoted};
use evolvent::envelope::{Encoded, Encoding, RawEvent};
use evolvent::{Error, ErrorKind, Format, Producer, Timestamp, Version};

use super::event_text::EventText;
use super::{Catalog, EventFile, Finding, Sink, Tally};

const LACKING: &str = "For events that lack what the target requires";

/// The flags that give values to events that lack them.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Supplied {
    /// Give each event without an id a new UUID
    #[arg(long, help_heading = LACKING)]
    pub new_ids: bool,
    /// The source; it also replaces one that the target refuses
    #[arg(long, help_heading = LACKING)]
    pub source: Option<String>,
    /// OEP-41's sourcehost; it also replaces one that OEP-41 refuses
    #[arg(long, value_name = "HOST", help_heading = LACKING)]
    pub source_host: Option<String>,
    /// The time, in RFC 3339
    #[arg(long, help_heading = LACKING)]
    pub time: Option<Timestamp>,
    /// The subject
    #[arg(long, help_heading = LACKING)]
    pub subject: Option<String>,
    /// The type, without a version, in place of one that the target refuses
    #[arg(long = "type", value_name = "TYPE", help_heading = LACKING)]
    pub type_name: Option<String>,
    /// The version, where the envelope carries only a part of it
    #[arg(long, value_name = "VERSION", help_heading = LACKING)]
    pub event_version: Option<Version>,
    /// OEC's status, for events with no contract
    #[arg(long, value_parser = ["draft", "stable", "deprecated"], help_heading = LACKING)]
    pub status: Option<String>,
}

/// Writes each event of any number of files in another envelope. Payloads pass through unchecked.
pub struct Converter<'c> {
    /// Gives events their type in the target, and the rest of their version.
    pub catalog: Option<&'c Catalog<'c>>,
    /// The format to read, unless it is detected.
    pub from: Option<Format>,
    /// What to write.
    pub to: Encoding,
    /// Values for events that lack them.
    pub supplied: Supplied,
    /// The counts so far.
    pub tally: Tally,
}

impl Converter<'_> {
    /// Converts every event of a file. Only an I/O error stops it early.
    pub fn run(&mut self, source: EventFile<'_>, sink: &mut dyn Sink) -> io::Result<()> {
        source.each(false, &mut |record| match self.convert(record) {
            Ok(None) => self.tally.skip(record, sink),
            Ok(Some(encoded)) => {
                self.tally.total.add(true);
                encoded.warnings.iter().try_for_each(|warning| self.tally.warn(record, warning, sink))?;
                sink.event(encoded.body())
            }
            Err(finding) => {
                self.tally.total.add(false);
                sink.finding(&finding)
            }
        })
    }

    fn convert(&self, record: &EventText<'_>) -> Result<Option<Encoded>, Box<Finding>> {
        let Some(mut event) = record.event(self.from).map_err(|error| record.fault(&error))? else { return Ok(None) };
        if let Some(version) = self.supplied.event_version {
            tooling::complete_version(&mut event.metadata, version);
        }
        let descriptor = self.catalog.and_then(|catalog| {
            let wire = event.metadata.version();
            let exact = catalog.newest(&event.metadata, |version| agrees(wire, version));
            let position =
                exact.or_else(|| catalog.newest(&event.metadata, |version| version.reading_of(wire).is_some()))?;
            Some(catalog.descriptor(position))
        });
        if let Some(contract) = &descriptor {
            event = event.with_contract(contract);
        }
        self.fill(&mut event, descriptor.is_some()).and_then(|()| self.write(event)).map(Some).map_err(|error| {
            let help = flag_for(&error).map(str::to_owned);
            Box::new(Finding { help, ..record.finding("", error.rule(), error.message()) })
        })
    }

    fn write(&self, mut event: RawEvent<'_>) -> Result<Encoded, Error> {
        let supplied = &self.supplied;
        let mut warnings = event.metadata.warnings().to_vec();
        let (mut source, mut type_name, mut renamed) = (supplied.source.as_ref(), supplied.type_name.as_deref(), None);
        let mut source_host = supplied.source_host.as_deref();
        let mut encoded = loop {
            let written = match renamed {
                Some(name) => tooling::convert_as(&event, self.to, name),
                None => event.convert(self.to),
            };
            let error = match written {
                Ok(encoded) => break encoded,
                Err(error) => error,
            };
            let (what, old) = match error.rule() {
                "source" if source.is_some() => {
                    ("source", std::mem::replace(&mut event.metadata.source, source.take().cloned()))
                }
                "sourcehost" if source_host.is_some() => {
                    let old = tooling::extension(&event.metadata, "sourcehost");
                    let old = old.map(|old| old.as_str().unwrap_or(old.text.into()).into_owned());
                    event.metadata.set_extension("sourcehost", source_host.take());
                    ("sourcehost", old)
                }
                "event-type" if type_name.is_some() => {
                    renamed = type_name.take();
                    ("type", Some(tooling::type_and_subject(&event, self.to).0.to_owned()))
                }
                _ => return Err(error),
            };
            let (title, old) = (self.to.format().title(), quoted(&old.unwrap_or_default()));
            warnings.push(tooling::warning(
                "replaced",
                format!("{title} cannot carry the {what} {old}, so it is replaced"),
            ));
        };
        warnings.append(&mut encoded.warnings);
        encoded.warnings = warnings;
        Ok(encoded)
    }

    fn fill(&self, event: &mut RawEvent<'_>, has_contract: bool) -> Result<(), Error> {
        let supplied = &self.supplied;
        let lacks_subject =
            supplied.subject.is_some() && tooling::type_and_subject(event, self.to).1.is_none_or(|own| own.is_empty());
        let metadata = &mut event.metadata;
        if lacks_subject {
            metadata.subject.clone_from(&supplied.subject);
        }
        if supplied.new_ids && metadata.id.as_deref().is_none_or(str::is_empty) {
            metadata.id = Producer::new("").encoding(self.to).metadata().id;
        }
        metadata.source = metadata.source.take().or_else(|| supplied.source.clone());
        metadata.time = metadata.time.or(supplied.time);
        if let Some(host) = &supplied.source_host
            && tooling::extension(metadata, "sourcehost").is_none()
        {
            metadata.set_extension("sourcehost", &**host);
        }
        if let Some(status) = &supplied.status
            && self.to.format() == Format::Oec
            && !has_contract
            && tooling::member(metadata, Format::Oec, "/status").is_none()
        {
            metadata.set_member(Format::Oec, "/status", &**status)?;
        }
        Ok(())
    }
}

fn flag_for(error: &Error) -> Option<&'static str> {
    Some(match error.rule() {
        "id" => "pass --new-ids to give each event without an id a new UUID",
        "source" => "pass --source",
        "sourcehost" => "pass --source-host",
        "time" => "pass --time",
        "subject" => "pass --subject",
        "event-type" => "name the type under `wire` in the event's contract, or pass --type",
        "version" => "pass --event-version, or a --registry that has the event's contract",
        "status" if error.kind() == ErrorKind::Envelope => {
            "pass --status, or a --registry that has the event's contract"
        }
        _ => return None,
    })
}
