//! Writes each event of a file in another envelope.

use std::io;

use super::record::Record;
use super::{Catalog, Finding, Sink, Source, Tally};
use crate::envelope::codec::{Unfit, detect};
use crate::envelope::index::agrees;
use crate::envelope::members::Section;
use crate::envelope::report::quoted;
use crate::envelope::{Encoded, Encoding, Format, Metadata, Producer, RawEvent, Warning};
use crate::{Error, Timestamp, Version};

/// Values for events that lack them. None is ever made up unasked.
#[derive(Clone, Debug, Default)]
pub struct Supplied {
    /// Whether an event with no id gets a new UUID.
    pub new_ids: bool,
    /// Also replaces a source that the target refuses.
    pub source: Option<String>,
    /// OEP-41's `sourcehost`. It also replaces one that OEP-41 refuses.
    pub source_host: Option<String>,
    /// The time.
    pub time: Option<Timestamp>,
    /// The subject.
    pub subject: Option<String>,
    /// Replaces a type that the target refuses.
    pub type_name: Option<String>,
    /// Completes a version whose known parts agree with it.
    pub version: Option<Version>,
    /// OEC's `status`, for an event with no contract.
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
    /// Goes through a file to its end. Only a failure to read it, or of the sink, stops it.
    pub fn run(&mut self, source: Source<'_>, sink: &mut dyn Sink) -> io::Result<()> {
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

    fn convert(&self, record: &Record<'_>) -> Result<Option<Encoded>, Box<Finding>> {
        let read = record.text.clone().and_then(|text| detect::read(text.into(), self.from));
        let Some(mut event) = read.map_err(|error| record.fault(&error))? else { return Ok(None) };
        self.complete_version(&mut event.metadata);
        let descriptor = self.catalog.and_then(|catalog| {
            let wire = event.metadata.version();
            let exact = catalog.newest(&event.metadata, |version| agrees(wire, version));
            let position =
                exact.or_else(|| catalog.newest(&event.metadata, |version| version.reading_of(wire).is_some()))?;
            Some(catalog.descriptor(catalog.contract(position)))
        });
        let event = RawEvent { contract: descriptor.as_ref(), ..event };
        self.write(event).map(Some).map_err(|error| {
            let help = flag_for(&error).map(str::to_owned);
            Box::new(Finding { help, ..record.finding("", error.rule(), error.message()) })
        })
    }

    fn complete_version(&self, metadata: &mut Metadata) {
        if let (Some(version), Some(origin)) = (self.supplied.version, &mut metadata.origin)
            && agrees(origin.version, version)
        {
            origin.version = version.into();
        }
    }

    fn write(&self, mut event: RawEvent<'_>) -> Result<Encoded, Error> {
        let supplied = &self.supplied;
        self.fill(&mut event)?;
        let mut warnings = std::mem::take(&mut event.metadata.warnings);
        let (mut source, mut type_name, mut renamed) = (supplied.source.as_ref(), supplied.type_name.as_deref(), None);
        let mut source_host = supplied.source_host.as_deref();
        let mut encoded = loop {
            let mut draft = event.draft(self.to, Unfit::Drop);
            let old_name = draft.name.to_owned();
            if let Some(name) = renamed {
                (draft.name, draft.kept) = (name, None);
            }
            let error = match draft.write() {
                Ok(encoded) => break encoded,
                Err(error) => error,
            };
            let (what, old) = match error.rule() {
                "source" if source.is_some() => {
                    ("source", std::mem::replace(&mut event.metadata.source, source.take().cloned()))
                }
                "sourcehost" if source_host.is_some() => {
                    let old = event.metadata.members.get(Section::Extensions, "sourcehost");
                    let old = old.map(|old| old.as_str().unwrap_or(old.text.into()).into_owned());
                    event.metadata.set_extension("sourcehost", source_host.take());
                    ("sourcehost", old)
                }
                "event-type" if type_name.is_some() => {
                    renamed = type_name.take();
                    ("type", Some(old_name))
                }
                _ => return Err(error),
            };
            let (title, old) = (self.to.format.title(), quoted(&old.unwrap_or_default()));
            warnings
                .push(Warning::new("replaced", format!("{title} cannot carry the {what} {old}, so it is replaced")));
        };
        warnings.append(&mut encoded.warnings);
        Ok(Encoded { warnings, ..encoded })
    }

    fn fill(&self, event: &mut RawEvent<'_>) -> Result<(), Error> {
        let supplied = &self.supplied;
        let lacks_subject =
            supplied.subject.is_some() && event.draft(self.to, Unfit::Drop).subject().is_none_or(|own| own.is_empty());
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
            && metadata.members.get(Section::Extensions, "sourcehost").is_none()
        {
            metadata.set_extension("sourcehost", &**host);
        }
        if let Some(status) = &supplied.status
            && (self.to.format, event.contract) == (Format::Oec, None)
            && metadata.members.get(Section::Oec, "status").is_none()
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
        "status" if error.kind() == crate::ErrorKind::Envelope => {
            "pass --status, or a --registry that has the event's contract"
        }
        _ => return None,
    })
}
