//! Reads a CloudEvent's attributes, from JSON or from headers.

use std::borrow::Cow;

use evolvent_standards::cloudevents::split_major;

use super::{BAD_TEXT, SAFE_SIZE, extension_fault, is_attribute_text, oep41, oversized};
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::outline::Node;
use crate::envelope::report::{quoted, refuse};
use crate::envelope::standards::refusals::{absent, expected, require};
use crate::envelope::standards::{trace, values};
use crate::envelope::{Data, Format, Metadata, RawEvent, Warning, media};
use crate::json::Json;
use crate::{Error, Version, WireVersion};

/// Reads the JSON format.
pub fn read<'a>(root: Node<'_, 'a>, named: Option<Format>, size: usize) -> Result<RawEvent<'a>, Error> {
    let mut attributes = Attributes::default();
    let (mut data, mut base64) = (None, None);
    root.each(|member| {
        match member.name {
            "data" => data = Some(member.value),
            _ if member.value.is_null() => {}
            "data_base64" => base64 = Some(media::from_base64(&*values::string(member.value)?)?),
            name => attributes.read(name, member.value)?,
        }
        Ok(())
    })?;
    let metadata = attributes.finish(named, size)?;
    let data = match (data, base64) {
        (Some(_), Some(_)) => {
            return Err(refuse("data", "/data_base64", "`data` and `data_base64` exclude each other"));
        }
        (None, None) => Data::Absent,
        (None, Some(bytes)) => Data::Binary(bytes.into()),
        (Some(data), None) if data.is_string() && metadata.content_type().is_some_and(|kind| !media::is_json(kind)) => {
            Data::Text(values::string(data)?)
        }
        (Some(data), None) => Data::Json(data.text.into()),
    };
    Ok(RawEvent::received(metadata, data))
}

/// The attributes so far.
#[derive(Default)]
pub struct Attributes {
    metadata: Metadata,
    has_specversion: bool,
    wire_type: Option<String>,
    data_version: Option<Version>,
    minor_version: Option<u64>,
}

impl Attributes {
    #[inline]
    pub fn read(&mut self, name: &str, value: Json<'_>) -> Result<(), Error> {
        let metadata = &mut self.metadata;
        match name {
            "specversion" if value.as_str().is_some_and(|version| version == "1.0") => self.has_specversion = true,
            "specversion" => return Err(expected("specversion", "the specversion \"1.0\"", value)),
            "id" => metadata.id = Some(text(value)?.into_owned()),
            "source" => metadata.source = Some(values::uri_reference(value)?.into_owned()),
            "type" => self.wire_type = Some(text(value)?.into_owned()),
            "time" => metadata.time = Some(values::timestamp(value)?),
            "subject" => metadata.subject = Some(text(value)?.into_owned()),
            "datacontenttype" if value.text == "\"application/json\"" => {
                metadata.content_type = Some(media::JSON.into())
            }
            "datacontenttype" => metadata.content_type = Some(text(value)?.into_owned().into()),
            "dataschema" => {
                values::uri(value)?;
                metadata.members.push(Section::CloudEvent, name, value);
            }
            "dataversion" => {
                self.data_version = value.as_str().and_then(|text| values::version(&text));
                if self.data_version.is_none() {
                    self.keep_ill_formed(name, value, "it is not a version such as 1.2.0");
                }
            }
            "minorversion" => {
                let minor = value.as_scalar().and_then(|text| values::number(&text));
                self.minor_version = minor.filter(|&minor| i32::try_from(minor).is_ok());
                if self.minor_version.is_none() {
                    self.keep_ill_formed(name, value, "it is not a whole number from 0");
                }
            }
            _ => self.read_extension(name, value),
        }
        Ok(())
    }

    fn read_extension(&mut self, name: &str, value: Json<'_>) {
        let metadata = &mut self.metadata;
        let slot = match name {
            "correlationid" => Some(&mut metadata.correlation_id),
            "causationid" => Some(&mut metadata.causation_id),
            "traceparent" => Some(&mut metadata.traceparent),
            "tracestate" => Some(&mut metadata.tracestate),
            _ => None,
        };
        match (slot, extension_fault(name, value)) {
            (Some(slot), None) => *slot = value.as_str().map(Cow::into_owned),
            (Some(_), Some(why)) => self.keep_ill_formed(name, value, why),
            (None, fault) => {
                metadata.warnings.extend(fault.map(|why| ill_formed(name, why)));
                metadata.members.push(Section::Extensions, name, value);
            }
        }
    }

    #[cold]
    fn keep_ill_formed(&mut self, name: &str, value: Json<'_>, why: &str) {
        self.metadata.warnings.push(ill_formed(name, why));
        self.metadata.members.push(Section::CloudEvent, name, value);
    }

    #[inline]
    pub fn finish(mut self, named: Option<Format>, size: usize) -> Result<Metadata, Error> {
        let Metadata { id, source, .. } = &self.metadata;
        require(
            Format::CloudEvents,
            [(self.has_specversion, "/specversion"), (id.is_some(), "/id"), (source.is_some(), "/source")],
        )?;
        let wire_type = self.wire_type.take().ok_or_else(|| absent(Format::CloudEvents, "/type"))?;
        let is_oep41 = match named {
            Some(format) => format == Format::Oep41,
            None => self.minor_version.is_some() || (self.data_version.is_none() && oep41::is_open_edx(&wire_type)),
        };
        let (name_len, major) = split_major(&wire_type);
        let format = if is_oep41 { Format::Oep41 } else { Format::CloudEvents };
        let mut origin = Origin::new(format, wire_type, name_len, self.version(major, is_oep41));
        if is_oep41 {
            oep41::read(&mut origin, &mut self.metadata);
        }
        self.metadata.origin = Some(origin);
        if size > SAFE_SIZE {
            self.metadata.warnings.push(oversized(size));
        }
        trace::warn_of_fault(&mut self.metadata);
        Ok(self.metadata)
    }

    /// The version that the attributes give. An attribute that a writer would not reproduce is stored as a member.
    #[inline]
    fn version(&mut self, major: Option<u64>, is_oep41: bool) -> WireVersion {
        let partial = WireVersion { major, minor: self.minor_version, patch: None };
        let Some(stated) = self.data_version else { return partial };
        let agrees = crate::envelope::index::agrees(partial, stated);
        if !agrees {
            let message =
                format!("`dataversion` is {stated}, but the type and `minorversion` say {partial}, which counts");
            self.metadata.warnings.push(Warning::new("dataversion", message));
        }
        if is_oep41 || !agrees {
            self.metadata.members.push(Section::CloudEvent, "dataversion", Json::known(&format!("\"{stated}\"")));
        } else if let Some(minor) = self.minor_version {
            self.metadata.members.push(Section::CloudEvent, "minorversion", Json::known(&minor.to_string()));
        }
        if agrees { stated.into() } else { partial }
    }
}

#[inline]
fn text(value: Json<'_>) -> Result<Cow<'_, str>, Error> {
    let text = values::non_empty(value)?;
    if is_attribute_text(&text) {
        Ok(text)
    } else {
        Err(refuse("string", "", format!("{BAD_TEXT}: {}", value.summary())))
    }
}

#[cold]
fn ill_formed(name: &str, why: &str) -> Warning {
    Warning::new("extension", format!("the extension {} is ill-formed: {why}", quoted(name)))
}
