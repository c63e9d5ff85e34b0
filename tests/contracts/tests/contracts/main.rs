//! Whatever passes the check can be generated, and sent and received in each standard that it names.
//!
//! `EVOLVENT_CASES` sets how many seeds are run, and `EVOLVENT_SEED` the first of them.

mod registries;

use std::collections::BTreeSet;
use std::error::Error;

use evolvent::envelope::tooling::Index;
use evolvent::envelope::{Format, Mode, Producer, RawEvent};
use evolvent::{Descriptor, Version};
use evolvent_codegen::Builder;
use evolvent_registry::{Contract, Registry, Standard};
use evolvent_schema::inclusion::Checker;

type Outcome = Result<(), Box<dyn Error>>;

/// The default number of seeds, which is enough to reach every standard.
const QUICK: u64 = 400;

#[test]
fn whatever_passes_the_check_is_generated_sent_and_received() {
    let setting = |name| std::env::var(name).ok().map(|text: String| text.parse::<u64>().expect(name));
    let (first, count) = (setting("EVOLVENT_SEED").unwrap_or(0), setting("EVOLVENT_CASES").unwrap_or(QUICK));
    let (mut passed, mut sent, mut faults) = (0, BTreeSet::new(), Vec::new());
    for seed in first..first + count {
        let files = registries::files(seed);
        let registry = Registry::from_files(files.clone());
        if registry.check().has_errors() {
            continue;
        }
        passed += 1;
        let outcomes = [generate(&registry), exchange_all(&registry, seed, &mut sent)];
        faults.extend(outcomes.into_iter().filter_map(Result::err).map(|it| format!("seed {seed}: {it}\n{files:?}")));
    }
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(8)].join("\n\n");
    assert!(faults.is_empty(), "{} faults in {passed} registries, of which the shortest:\n{shortest}", faults.len());
    println!("{passed} of {count} registries passed the check");
    if count >= QUICK {
        assert!(passed * 8 > count, "only {passed} of {count} registries passed the check");
        assert_eq!(sent, BTreeSet::from(Standard::ALL));
    }
}

fn generate(registry: &Registry) -> Outcome {
    let source = Builder::new("").render(registry)?;
    syn::parse_file(&source)?;
    Ok(())
}

fn exchange_all(registry: &Registry, seed: u64, sent: &mut BTreeSet<Standard>) -> Outcome {
    let settings = registry.settings();
    let contracts: Vec<&Contract> = registry.contracts().collect();
    let names: Vec<_> = contracts.iter().map(|contract| settings.wire_names(contract)).collect();
    let descriptors: Vec<_> = contracts.iter().zip(&names).map(|(it, names)| it.descriptor(names)).collect();
    let mut checker = Checker::new(registry.model());
    for (contract, descriptor) in contracts.iter().zip(&descriptors) {
        let is_named = |it: &Standard| settings.standards.contains(it) || contract.wire.get(*it).is_some();
        for standard in Standard::ALL.into_iter().filter(is_named) {
            if standard == Standard::CdEvents && is_of_cdevents_0_3(registry, contract) {
                continue;
            }
            let sample = if standard.needs_object() { Checker::sample_object } else { Checker::sample };
            let Some(payload) = sample(&mut checker, contract.payload, seed) else { continue };
            for &mode in modes(standard) {
                exchange(&descriptors, descriptor, standard, mode, &payload)
                    .map_err(|error| format!("{contract} as {standard} {mode:?} with {payload}: {error}"))?;
            }
            sent.insert(standard);
        }
    }
    Ok(())
}

/// Such a contract is for a consumer, and the check warns that it cannot be written.
fn is_of_cdevents_0_3(registry: &Registry, contract: &Contract) -> bool {
    let about = Some((contract.id.clone(), contract.version.clone()));
    registry.check().findings.iter().any(|it| it.contract == about && it.message.contains("read, but not written"))
}

fn modes(standard: Standard) -> &'static [Mode] {
    match standard {
        Standard::Oec => &[Mode::Json],
        Standard::Mega => &[Mode::Json, Mode::Bson, Mode::Base64Bson],
        _ => &[Mode::Json, Mode::Structured, Mode::HttpBinary, Mode::KafkaBinary],
    }
}

/// Sends an event as a program does, and finds its contract among `all` as a consumer does.
fn exchange(
    all: &[Descriptor<'_>],
    contract: &Descriptor<'_>,
    standard: Standard,
    mode: Mode,
    payload: &serde_json::Value,
) -> Outcome {
    let format: Format = standard.name().parse()?;
    let mut producer = Producer::new("/shop/till/web").source_host("till.example").encoding(format);
    let subject = contract.subject.and_then(|pointer| payload.pointer(pointer));
    let has_subject = subject.is_some_and(|it| it.is_number() || it.is_boolean() || it.as_str() > Some(""));
    if standard == Standard::CdEvents && !has_subject {
        producer = producer.about("order-7");
    }
    let json = payload.to_string();
    let message = match RawEvent::new(contract, producer.metadata(), json.as_bytes())?.encode(format.mode(mode)) {
        // This limit is on one event's values, not on its contract.
        Err(error) if error.rule() == "bson" && error.pointer().starts_with("/event/attributes/") => return Ok(()),
        encoded => encoded?,
    };

    let received = RawEvent::decode(&message)?;
    let (metadata, version) = (&received.metadata, received.metadata.version());
    if metadata.format() != Some(format) || version != standard.carried(contract.version) {
        return Err(format!("it came back as {:?} at {version}", metadata.format()).into());
    }
    if !evolvent_schema::equal(&serde_json::from_str::<serde_json::Value>(received.json()?)?, payload) {
        return Err(format!("it came back with {}", received.json()?).into());
    }
    // A consumer may be built from any one of the contracts, and only this event's major may take the message.
    for other in all {
        let reads = |ours: Version| ours.reading_of(version).is_some();
        let takes_it = Index::new([*other]).newest(metadata, reads).is_some();
        let is_same_major = other.id == contract.id && other.version.reading_of(contract.version.into()).is_some();
        if (other == contract && !takes_it) || (takes_it && !is_same_major) {
            return Err(format!("{} {} takes it: {takes_it}", other.id, other.version).into());
        }
    }
    Ok(())
}
