//! The envelope codecs against the standards' examples and schemas, and against other implementations.

mod bson_crate;
mod examples;
mod schemas;
mod sdks;

use std::fs;
use std::path::{Path, PathBuf};

use evolvent::envelope::{Link, Message, Metadata};
use serde_json::Value;

const TRACE: &str = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";

fn corpus(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus").join(path)
}

/// The files of a corpus folder whose names end in `suffix`. There must be `count` of them.
fn files(folder: &str, suffix: &str, count: usize) -> Vec<PathBuf> {
    let paths = fs::read_dir(corpus(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.to_string_lossy().ends_with(suffix)).collect();
    paths.sort();
    assert_eq!(paths.len(), count, "{folder}");
    paths
}

/// The conformance events of one CDEvents release, the custom one included.
fn conformance(release: &str) -> Vec<PathBuf> {
    let mut paths = files(&format!("cdevents/{release}/conformance"), ".json", 45);
    paths.push(corpus(&format!("cdevents/{release}/custom/conformance.json")));
    paths
}

fn read(path: &Path) -> Vec<u8> {
    fs::read(path).unwrap()
}

fn json(path: &Path) -> Value {
    serde_json::from_slice(&read(path)).unwrap()
}

fn document(message: &Message) -> Value {
    serde_json::from_slice(message.body()).unwrap()
}

/// Every neutral field, and an extension of each type.
fn full_metadata() -> Metadata {
    let time = "2026-03-01T10:30:00.123456+01:00".parse().unwrap();
    let mut metadata = Metadata::new("c232ab00-9414-11ec-b3c8-9f6bdeced846", "/post/depot/web", time);
    metadata.subject = Some("parcel-1".into());
    metadata.correlation_id = Some("flow-1".into());
    metadata.causation_id = Some("cause-1".into());
    metadata.traceparent = Some(TRACE.into());
    metadata.tracestate = Some("vendor=a".into());
    metadata.set_extension("sourcehost", "depot.example");
    metadata.set_extension("tries", 3);
    metadata.set_extension("urgent", true);
    metadata.add_link(Link::relation("TRIGGER", "t1").with_tag("by", "cron")).unwrap();
    metadata.add_link(Link::end(Some("e1"))).unwrap();
    metadata
}
