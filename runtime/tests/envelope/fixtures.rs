use evolvent::envelope::{Encoded, Encoding, Format, Message, Metadata, Mode, Producer, RawEvent, Warning};
use evolvent::{Descriptor, Error, ErrorKind, Event, Reading, Status, Timestamp, Version};
use serde_json::{Value, json};

pub const TRACE: &str = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";
pub const ID_V1: &str = "c232ab00-9414-11ec-b3c8-9f6bdeced846";

pub const fn contract(major: u64, minor: u64) -> Descriptor<'static> {
    let mut contract = Descriptor::new("parcel.sent", Version::new(major, minor, 0));
    contract.wire.cloudevents = Some("com.example.parcel.sent");
    contract.wire.oep41 = Some("com.example.post.parcel.sent");
    contract.wire.cdevents = Some("dev.cdeventsx.post-parcel.sent");
    contract.subject = Some("/code");
    contract.partition_key = Some("/grams");
    if major == 9 {
        contract.status = Status::Removed;
    }
    contract
}

pub const PARCEL: Descriptor<'static> = contract(1, 2);

/// At most 1,000 grams, and no other member. It remembers how it was read.
#[derive(Clone, Debug, PartialEq)]
pub struct Parcel<const MAJOR: u64 = 1, const MINOR: u64 = 2> {
    pub code: String,
    pub grams: u64,
    pub reading: Option<Reading>,
}

pub fn parcel<const MAJOR: u64, const MINOR: u64>(grams: u64) -> Parcel<MAJOR, MINOR> {
    Parcel { code: "P-1".into(), grams, reading: None }
}

impl<const MAJOR: u64, const MINOR: u64> Event for Parcel<MAJOR, MINOR> {
    const DESCRIPTOR: &'static Descriptor<'static> = &contract(MAJOR, MINOR);
    const MAX_BYTES: usize = 4096;

    fn read_json(json: &[u8], reading: Reading) -> Result<Self, Error> {
        let invalid = |rule| Error::new(ErrorKind::Invalid, rule, "no parcel").of_event(Self::DESCRIPTOR);
        let value: Value = serde_json::from_slice(json).map_err(|_| invalid("json"))?;
        let (code, grams) = value["code"].as_str().zip(value["grams"].as_u64()).ok_or_else(|| invalid("required"))?;
        if reading == Reading::Strict && value.as_object().is_some_and(|members| members.len() > 2) {
            return Err(invalid("additionalProperties"));
        }
        let parcel = Parcel { code: code.into(), grams, reading: Some(reading) };
        if reading == Reading::Newer { Ok(parcel) } else { parcel.validate().map(|()| parcel) }
    }

    fn write_json(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        self.validate()?;
        out.extend(json!({"code": self.code, "grams": self.grams}).to_string().bytes());
        Ok(())
    }

    fn validate(&self) -> Result<(), Error> {
        let too_heavy = || Error::new(ErrorKind::Invalid, "maximum", "too heavy").within("grams");
        if self.grams > 1000 { Err(too_heavy().of_event(Self::DESCRIPTOR)) } else { Ok(()) }
    }
}

pub fn time() -> Timestamp {
    "2026-03-01T10:30:00.5+01:00".parse().unwrap()
}

pub fn producer(encoding: impl Into<Encoding>) -> Producer {
    Producer::new("/post/depot/web").encoding(encoding).ids(|| ID_V1.into()).clock(time)
}

/// Every neutral field is set.
pub fn full_metadata() -> Metadata {
    let mut metadata = Metadata::new(ID_V1, "/post/depot/web", time());
    metadata.subject = Some("Paket ü 100%".into());
    metadata.correlation_id = Some("flow-1".into());
    metadata.causation_id = Some("cause-1".into());
    metadata.traceparent = Some(TRACE.into());
    metadata.tracestate = Some("vendor=a".into());
    metadata.set_extension("sourcehost", "depot.example");
    metadata
}

pub fn encodings() -> Vec<Encoding> {
    let wrapped = [Mode::Structured, Mode::HttpBinary, Mode::KafkaBinary];
    let mut all: Vec<Encoding> = Format::ALL.iter().map(|&format| format.into()).collect();
    for format in [Format::CloudEvents, Format::Oep41, Format::CdEvents] {
        all.extend(wrapped.map(|mode| format.mode(mode)));
    }
    all.extend([Mode::Bson, Mode::Base64Bson].map(|mode| Format::Mega.mode(mode)));
    all
}

/// Writes a parcel with this metadata.
pub fn write(metadata: Metadata, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
    evolvent::Envelope::new(metadata, parcel::<1, 2>(5)).encode(encoding)
}

pub fn document(message: &Message) -> Value {
    serde_json::from_slice(message.body()).unwrap()
}

/// `base` with the value at each pointer set.
pub fn with(mut base: Value, changes: &[(&str, Value)]) -> Value {
    for (pointer, value) in changes {
        *pointer.split('/').skip(1).fold(&mut base, |place, step| &mut place[step]) = value.clone();
    }
    base
}

pub fn without(mut base: Value, pointer: &str) -> Value {
    let (parent, name) = pointer.rsplit_once('/').unwrap();
    base.pointer_mut(parent).unwrap().as_object_mut().unwrap().remove(name).unwrap();
    base
}

pub fn metadata_of(document: &Value) -> Metadata {
    RawEvent::decode(&document.to_string()).unwrap().metadata
}

/// The rule and the pointer of the refusal.
pub fn refusal(document: &Value) -> (String, String) {
    let error = RawEvent::decode(&document.to_string()).expect_err(&document.to_string());
    (error.rule().into(), error.pointer().into())
}

pub fn rewritten(original: &Value, encoding: impl Into<Encoding>) -> Value {
    document(&RawEvent::decode(&format!("{original:#}")).unwrap().encode(encoding).unwrap())
}

pub fn rules(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(Warning::rule).collect()
}
