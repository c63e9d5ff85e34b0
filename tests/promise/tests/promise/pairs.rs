//! Pairs of versions that the checker passes as a minor step.

use evolvent_registry::{Edition, Registry};
use evolvent_schema::Reading;
use evolvent_schema::changes::{Bump, Differ, Side};
use fastrand::Rng;
use oracle_tests::{Draft, Generator};
use serde_json::Value;

use crate::variations::vary;

const SAMPLES: u64 = 8;
const VARIATIONS: usize = 120;
const SHARED: &str = "#/$defs/Shared";

pub struct Pair {
    pub name: String,
    edition: Edition,
    /// Each version's payload as YAML, and the shared type that it may call `SHARED_FILE`.
    versions: [(String, Option<String>); 2],
    /// What each version's writer may write.
    pub events: [Vec<String>; 2],
    /// More events that are valid in each version. They may have members that its writers do not set.
    pub variations: [Vec<String>; 2],
}

impl Pair {
    /// The pair, or why it is not a clean minor or patch.
    pub fn checked(
        name: String,
        edition: Edition,
        versions: [(String, Option<String>); 2],
    ) -> Result<(Pair, Bump), String> {
        let mut pair = Pair { name, edition, versions, events: Default::default(), variations: Default::default() };
        let registry = Registry::from_files(pair.files(2));
        let report = registry.check();
        if report.has_errors() {
            return Err(report.to_string());
        }
        let [old, new] = ["1.0.0", "1.1.0"].map(|version| {
            let contract = registry.lookup(&format!("{}.stepped@{version}", pair.name)).unwrap();
            Side::of(contract.payload)
        });
        let mut differ = Differ::new(registry.model());
        let diff = differ.diff(old, new);
        let mut events = [old, new]
            .map(|side| Vec::from_iter((0..SAMPLES).filter_map(|seed| differ.checker().sample(side.schema, seed))));
        // These are the events that go past what the old version knows.
        events[1].extend(diff.changes.iter().filter_map(|change| change.forward.clone()));
        pair.events = events.each_ref().map(|events| events.iter().map(Value::to_string).collect());
        // Each side also tries the other's samples, in which a map's entry may have the name of a new member.
        let (mut rng, mut pool) = (Rng::with_seed(0), events.concat());
        for _ in 0..VARIATIONS {
            let Some(mut event) = rng.choice(&pool).cloned() else { break };
            vary(&mut event, &mut rng);
            let are_valid = [old, new].map(|side| registry.model().accepts(side.schema, &event, Reading::Strict));
            if are_valid.contains(&true) && !pool.contains(&event) {
                let writers = pair.variations.iter_mut().zip(are_valid).filter(|(_, is_valid)| *is_valid);
                writers.for_each(|(variations, _)| variations.push(event.to_string()));
                pool.push(event);
            }
        }
        match pair.events.iter().any(Vec::is_empty) {
            true => Err("nothing can be written".into()),
            false => Ok((pair, diff.required_bump())),
        }
    }

    /// A registry with the first one or two versions.
    pub fn files(&self, versions: usize) -> Vec<(String, String)> {
        let settings = format!("format: 1\nedition: {}\n", self.edition);
        let (name, mut files) = (&self.name, vec![("evolvent.yaml".to_owned(), settings)]);
        for (minor, (payload, shared)) in self.versions.iter().enumerate().take(versions) {
            // A published shared type evolves as a new file.
            let is_changed = *shared != self.versions[0].1;
            let shared_path = format!("types/{name}_{}.yaml", if is_changed { "later" } else { "part" });
            let payload = payload.replace("SHARED_FILE", &format!("../../{shared_path}"));
            let contract =
                format!("id: {name}.stepped\nversion: 1.{minor}.0\nrust_name: Stepped\npayload: {payload}\n");
            files.push((format!("events/{name}.stepped/1.{minor}.0.yaml"), contract));
            files.extend(shared.clone().filter(|_| minor == 0 || is_changed).map(|shared| (shared_path, shared)));
        }
        files
    }
}

/// The pair of this seed, if the checker calls it a minor.
pub fn seeded(seed: u64, edition: Edition) -> Option<Pair> {
    let mut generator = Generator::new(seed, Draft::Draft2020);
    let versions = if generator.chance(60) {
        overlapping(&mut generator, edition)
    } else {
        relaxed(&mut generator, seed, edition)
    };
    let versions = versions.map(|schema| as_files(&schema, seed.is_multiple_of(2)));
    let (pair, bump) = Pair::checked(format!("seed{seed}"), edition, versions).ok()?;
    (bump == Bump::Minor).then_some(pair)
}

fn overlapping(generator: &mut Generator, edition: Edition) -> [Value; 2] {
    let mut old = generator.overlapping_event();
    if generator.chance(30) {
        old = generator.retouch(&old);
    }
    if edition == Edition::Two {
        generator.enrich(&mut old);
    }
    let mut new = generator.retouch(&old);
    while generator.chance(50) {
        new = if generator.chance(70) { generator.retouch(&new) } else { generator.relax(&new) };
    }
    [old, new]
}

fn relaxed(generator: &mut Generator, seed: u64, edition: Edition) -> [Value; 2] {
    let mut old = if seed % 4 == 3 { generator.tangle() } else { generator.event() };
    if edition == Edition::Two {
        generator.enrich(&mut old);
    }
    let new = (0..=seed % 3).fold(old.clone(), |schema, _| generator.relax(&schema));
    let new = match seed % 5 {
        0 | 1 => generator.respell(&new),
        2 => generator.edit(&new),
        3 => generator.retouch(&new),
        _ => new,
    };
    [old, new]
}

fn as_files(schema: &Value, moves_shared_out: bool) -> (String, Option<String>) {
    let shared = schema
        .pointer(&SHARED[1..])
        .map(Value::to_string)
        .filter(|shared| moves_shared_out && !shared.contains("$ref"));
    match shared {
        Some(_) => (schema.to_string().replace(SHARED, "SHARED_FILE"), shared),
        None => (schema.to_string(), None),
    }
}
