//! Hands a draft to its standard's writer, and adds what a transport routes by.

use std::borrow::Cow;

use super::draft::{Draft, Written};
use super::{cdevents, cloudevents, mega, oec, trace};
use crate::envelope::members::Section;
use crate::envelope::report::{refuse, too_large};
use crate::envelope::{Encoded, Format, MessageRef, Mode, media};
use crate::json::Json;
use crate::{Descriptor, Error};

impl Draft<'_> {
    pub fn write(mut self) -> Result<Encoded, Error> {
        let written = self.write_message().map_err(|error| match self.contract {
            Some(contract) => error.of_event(contract),
            None => error,
        });
        let Written { mut message, wire_type } = written?;
        let subject = self.subject();
        let ordering_key = self.member_at(|contract| contract.ordering_key).or(subject.clone());
        let partition_key = (self.metadata.members.get(Section::Extensions, "partitionkey").and_then(Json::as_scalar))
            .or_else(|| self.member_at(|contract| contract.partition_key))
            .or(subject)
            .map(Cow::into_owned);
        if self.encoding.keyed {
            message.key = partition_key.clone().map(String::into_bytes);
        }
        let trace = Some(self.metadata).filter(|metadata| trace::fault(metadata).is_none());
        Ok(Encoded {
            message,
            id: self.metadata.id.clone(),
            name: self.contract.map_or(self.name, |contract| contract.id).to_owned(),
            wire_type,
            partition_key,
            ordering_key: ordering_key.map(Cow::into_owned),
            traceparent: trace.and_then(|metadata| metadata.traceparent.clone()),
            tracestate: trace
                .and_then(|metadata| metadata.tracestate.clone())
                .filter(|state| trace::fits_header(state)),
            warnings: self.warnings,
        })
    }

    fn write_message(&mut self) -> Result<Written, Error> {
        self.contract.map_or(Ok(()), Descriptor::check_writable)?;
        let (format, mode) = (self.format(), self.encoding.mode);
        let written = match (format, mode) {
            (Format::Mega, Mode::Json | Mode::Bson | Mode::Base64Bson) => mega::write(self),
            (Format::Oec, Mode::Json) => oec::write(self),
            (Format::Mega | Format::Oec, _) | (_, Mode::Bson | Mode::Base64Bson) => {
                Err(refuse("mode", "", format!("{} has no mode {mode:?}", format.title())))
            }
            (Format::CloudEvents | Format::Oep41, _) => cloudevents::write(self),
            (Format::CdEvents, _) => cdevents::write(self),
        }?;
        let size = MessageRef::from(&written.message).size();
        if size > self.encoding.limit {
            return Err(too_large(size, self.encoding.limit));
        }
        self.report_foreign_members();
        Ok(written)
    }

    fn report_foreign_members(&mut self) {
        let family = self.format().family();
        let is_wrapped = family == Format::CdEvents && self.encoding.mode != Mode::Json;
        let metadata = self.metadata;
        for (section, name, value) in metadata.members.all() {
            let Some((format, pointer)) = section.place() else { continue };
            let is_carried = format == family || (is_wrapped && format == Format::CloudEvents);
            if !is_carried && !is_layout(section, name, value) {
                let pointer = evolvent_schema::pointer::join(pointer, name);
                self.dropped(&format!("the {} member {}", format.title(), pointer.escape_debug()));
            }
        }
        let is_plain = |content_type: &&str| media::essence(content_type) == media::JSON;
        if family != Format::CloudEvents && metadata.content_type().is_some_and(|found| !is_plain(&found)) {
            self.dropped("the CloudEvents member /datacontenttype");
        }
    }
}

/// Whether a member says only how the document was laid out, and nothing about the event.
fn is_layout(section: Section, name: &str, value: Json<'_>) -> bool {
    match (section, name) {
        (Section::CdContext, "specversion" | "version") | (Section::CdSubject, "type") => true,
        (Section::Oec, "causality" | "metadata") | (Section::CdEvent, "customData") | (Section::Mega, "extra") => {
            value.is_empty_object()
        }
        (Section::CdEvent, "customDataContentType") => value.as_str().is_some_and(|found| found == media::JSON),
        _ => false,
    }
}
