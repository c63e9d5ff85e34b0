//! All that is written passes the standard's own JSON Schema.

use std::collections::HashMap;

use evolvent::Descriptor;
use evolvent::envelope::{CdEventsSpec, Encoding, Format, Mode, RawEvent};
use jsonschema::Validator;

use crate::*;

fn compile(schema: &Value) -> Validator {
    jsonschema::options().should_validate_formats(true).build(schema).unwrap()
}

fn assert_passes(validator: &Validator, message: &Message) {
    let written = document(message);
    validator.validate(&written).unwrap_or_else(|error| panic!("{error} at {}: {written}", error.instance_path()));
}

/// A release's schemas by the type that each is for, and the custom one under the empty name.
fn cdevents_schemas(release: &str) -> HashMap<String, Validator> {
    let links = files(&format!("cdevents/{release}/schemas/links"), ".json", 8);
    let links: Value = links.iter().map(|path| (path.file_stem().unwrap().to_string_lossy(), json(path))).collect();
    let mut paths = files(&format!("cdevents/{release}/schemas"), ".json", 45);
    paths.push(corpus(&format!("cdevents/{release}/custom/schema.json")));
    let entry = |path: &PathBuf| {
        let mut schema = json(path);
        // Embedded with their `$id`s, the link schemas resolve without a fetch.
        schema["$defs"] = links.clone();
        let wire_type = schema.pointer("/properties/context/properties/type/enum/0").and_then(Value::as_str);
        (wire_type.unwrap_or_default().to_owned(), compile(&schema))
    };
    paths.iter().map(entry).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_cdevents_type_is_written_afresh_to_its_schema() {
    for (release, spec) in [("0.4.1", CdEventsSpec::V0_4_1), ("0.5.1", CdEventsSpec::V0_5_1)] {
        let schemas = cdevents_schemas(release);
        for path in conformance(release) {
            let body = read(&path);
            let example = RawEvent::decode(&body).unwrap();
            let (name, version) = (example.metadata.type_name().unwrap(), example.metadata.version());
            let contract = Descriptor::new(name, version.to_string().parse().unwrap());
            let schema = schemas.get(example.metadata.wire_type().unwrap()).unwrap_or(&schemas[""]);
            let mut with_bytes = full_metadata();
            with_bytes.set_custom_data("text/xml", b"<a/>").unwrap();
            for metadata in [full_metadata(), with_bytes] {
                let fresh = RawEvent::new(&contract, metadata, example.json().unwrap().as_bytes()).unwrap();
                assert_passes(schema, &fresh.encode(Encoding::new(Format::CdEvents).cdevents_spec(spec)).unwrap());
            }
            assert_passes(schema, &example.encode(Format::CdEvents).unwrap());
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_example_converts_to_each_standards_schema() {
    let cloudevents = compile(&json(&corpus("cloudevents/cloudevents.json")));
    let oec = compile(&json(&files("okham/schemas/oec/0.1.0", ".json", 1)[0]));
    let custom = cdevents_schemas("0.5.1").remove("").unwrap();
    let targets = [
        (Format::CloudEvents.into(), &cloudevents),
        (Format::Oep41.into(), &cloudevents),
        (Format::CdEvents.mode(Mode::Structured), &cloudevents),
        (Format::Oec.into(), &oec),
        (Format::CdEvents.into(), &custom),
    ];
    let mut contract = Descriptor::new("com.example.post.parcel.sent", "1.2.0".parse().unwrap());
    contract.wire.cdevents = Some("dev.cdeventsx.post-parcel.sent");
    let examples = [
        conformance("0.5.1"),
        files("cdevents/0.3.0/examples", ".json", 39),
        files("okham/examples/oec/0.1.0", ".yaml", 9),
        files("mega/examples", ".json", 3),
        vec![corpus("openedx/oep41-message.json"), corpus("cloudevents/examples/json-object-data.json")],
    ];
    for path in examples.concat() {
        let body = read(&path);
        let mut event = RawEvent::decode(&body).unwrap().with_contract(&contract);
        let Metadata { id, source, subject, .. } = full_metadata();
        (event.metadata.id, event.metadata.source, event.metadata.subject) = (id, source, subject);
        event.metadata.set_extension("sourcehost", "depot.example");
        for (encoding, schema) in targets {
            let converted = event.convert(encoding).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            assert_passes(schema, &converted);
        }
    }
    for (encoding, schema) in targets {
        assert_passes(schema, &RawEvent::new(&contract, full_metadata(), b"{}").unwrap().encode(encoding).unwrap());
    }
    for path in files("cloudevents/examples", ".json", 6).iter().filter(|path| !path.ends_with("batch-empty.json")) {
        assert_passes(&cloudevents, &RawEvent::decode(&read(path)).unwrap().encode(Format::CloudEvents).unwrap());
    }
}
