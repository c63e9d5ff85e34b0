//! An edit to a published registry fails the check, or leaves the generated code and the messages as they were.
//!
//! `EVOLVENT_CASES` sets how many edits are made, and `EVOLVENT_SEED` the seed of the first registry.

mod code;
mod edits;
mod registries;
mod tree;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use evolvent::envelope::{Format, Metadata, Mode, Producer, RawEvent};
use evolvent_codegen::Builder;
use evolvent_registry::{Contract, LOCK_FILE, Registry, Standard, Status};
use evolvent_schema::inclusion::Checker;
use fastrand::Rng;

use edits::EDITS;
use registries::Files;

/// The default number of edits, which is enough for each kind to occur.
const QUICK: u64 = 400;
const EDITS_OF_A_REGISTRY: u64 = 20;

#[test]
fn an_edit_fails_the_check_or_changes_no_program_and_no_message() {
    let setting = |name| std::env::var(name).ok().map(|text: String| text.parse::<u64>().expect(name));
    let (first, count) = (setting("EVOLVENT_SEED").unwrap_or(0), setting("EVOLVENT_CASES").unwrap_or(QUICK));
    let (mut tally, mut faults) = (BTreeMap::<&str, [u64; 2]>::new(), Vec::new());
    let published = (first..).filter_map(|seed| Some((seed, Published::new(seed)?)));
    for (seed, published) in published.take(count.div_ceil(EDITS_OF_A_REGISTRY) as usize) {
        let rng = &mut Rng::with_seed(!seed);
        for _ in 0..EDITS_OF_A_REGISTRY {
            let (kind, files) = published.edited(rng);
            let registry = load(&files, Some(&published.lock));
            let is_refused = registry.check().has_errors();
            tally.entry(kind).or_default()[usize::from(is_refused)] += 1;
            if !is_refused && let Some(change) = published.change_in(&registry) {
                let [before, after] = [(&published.files, &files), (&files, &published.files)].map(only_in);
                faults.push(format!("seed {seed}, {kind}: {change}\nbefore:{before}\nafter:{after}"));
            }
        }
    }
    let [passed, refused] = [0, 1].map(|side| tally.values().map(|counts| counts[side]).sum::<u64>());
    println!("{passed} edits passed the check and {refused} failed it: {tally:?}");
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(8)].join("\n\n");
    assert!(faults.is_empty(), "{} faults, of which the shortest:\n{shortest}", faults.len());
    if count >= QUICK {
        assert_eq!(tally.len(), EDITS.len());
        assert!(passed.min(refused) * 5 > count, "{passed} edits passed the check and {refused} failed it");
    }
}

#[test]
fn without_the_lock_the_comparison_sees_changed_code_and_changed_messages() {
    let mut seen = BTreeSet::new();
    for (seed, published) in (0..200).filter_map(|seed| Some((seed, Published::new(seed)?))) {
        let rng = &mut Rng::with_seed(seed);
        let edited = (0..EDITS_OF_A_REGISTRY).map(|_| load(&published.edited(rng).1, None));
        let changes = edited.filter(|it| !it.check().has_errors()).filter_map(|it| published.change_in(&it));
        seen.extend(changes.map(|change| change.split(':').next().unwrap().to_owned()));
        if seen.contains("the code lost") && seen.contains("a message changed") {
            return;
        }
    }
    panic!("only these changes were seen: {seen:?}");
}

fn load(files: &Files, lock: Option<&str>) -> Registry {
    let texts = files.iter().map(|(path, tree)| (path.as_str(), tree.to_string()));
    Registry::from_files(texts.chain(lock.map(|lock| (LOCK_FILE, lock.to_owned()))))
}

fn only_in((files, others): (&Files, &Files)) -> String {
    let own = files.iter().filter(|(path, tree)| others.get(*path) != Some(tree));
    own.map(|(path, tree)| format!("\n  {path}: {tree}")).collect()
}

/// A locked registry, with all that was made from it.
struct Published {
    files: Files,
    lock: String,
    builds: Vec<Build>,
    samples: Vec<Sample>,
}

/// The code for one version of each event.
struct Build {
    builder: Builder,
    source: String,
    items: LazyCell<BTreeSet<String>, Box<dyn FnOnce() -> BTreeSet<String>>>,
}

/// An event, and what it is in each standard that is in use.
struct Sample {
    version: String,
    payload: String,
    metadata: Metadata,
    messages: Vec<(Standard, String)>,
}

impl Published {
    /// `None` if the seed's registry does not pass the check.
    fn new(seed: u64) -> Option<Published> {
        let files = registries::files(&mut Rng::with_seed(seed));
        let lock = load(&files, None).publication().ok()?.text();
        let registry = load(&files, Some(&lock));
        assert!(!registry.check().has_errors(), "seed {seed}: the registry fails against its own lock");
        let most = registry.events().iter().map(|event| event.versions().len()).max()?;
        let builds = (0..most).map(|index| Build::new(&registry, index)).collect();
        let samples = registry.contracts().map(|contract| Sample::new(&registry, contract, seed)).collect();
        Some(Published { files, lock, builds, samples })
    }

    /// The files after an edit that changes them, and its kind. Some have a second edit.
    fn edited(&self, rng: &mut Rng) -> (&'static str, Files) {
        loop {
            let ((kind, edit), mut files) = (EDITS[rng.usize(..EDITS.len())], self.files.clone());
            edit(&mut files, rng);
            if files != self.files && rng.u8(..8) == 0 {
                EDITS[rng.usize(..EDITS.len())].1(&mut files, rng);
            }
            if files != self.files {
                return (kind, files);
            }
        }
    }

    fn change_in(&self, edited: &Registry) -> Option<String> {
        let in_code = || self.builds.iter().find_map(|build| build.change_in(edited));
        self.samples.iter().find_map(|sample| sample.change_in(edited)).or_else(in_code)
    }
}

impl Build {
    fn new(registry: &Registry, index: usize) -> Build {
        let mut builder = Builder::new("");
        for versions in registry.events().iter().map(|event| event.versions()) {
            let contract = &versions[index.min(versions.len() - 1)];
            builder.pin(&contract.id, &contract.version.to_string());
        }
        let source = builder.render_unformatted(registry).unwrap();
        Build { builder, source: source.clone(), items: LazyCell::new(Box::new(move || code::items(&source))) }
    }

    fn change_in(&self, edited: &Registry) -> Option<String> {
        let items = match self.builder.render_unformatted(edited) {
            Ok(source) if source == self.source => return None,
            Ok(source) => code::items(&source),
            Err(error) => return Some(format!("no code is generated: {error}")),
        };
        let lost = self.items.difference(&items).min_by_key(|item| item.len())?;
        let likeness = |item: &&String| item.bytes().zip(lost.bytes()).take_while(|(one, other)| one == other).count();
        let likest = items.difference(&self.items).max_by_key(likeness).map_or("nothing", String::as_str);
        Some(format!("the code lost: {lost}\nand gained: {likest}"))
    }
}

impl Sample {
    fn new(registry: &Registry, contract: &Contract, seed: u64) -> Sample {
        let mut payload = Checker::new(registry.model()).sample(contract.payload, seed).unwrap_or_default();
        // A key that moves to another member shows only if their values differ.
        for (name, value) in payload.as_object_mut().into_iter().flatten() {
            if ["key", "shop"].contains(&name.as_str()) {
                *value = name.as_str().into();
            }
        }
        let mut sample = Sample {
            version: format!("{}@{}", contract.id, contract.version),
            payload: payload.to_string(),
            metadata: Producer::new("/shop/till/web").source_host("till.example").metadata(),
            messages: Vec::new(),
        };
        // The check only warns of a first name in another standard, in which nothing should have been sent.
        let is_in_use = |it: &Standard| *it == Standard::CloudEvents || registry.settings().standards.contains(it);
        let standards = Standard::ALL.into_iter().filter(is_in_use);
        sample.messages = standards.map(|it| (it, sample.encode(registry, contract, it))).collect();
        sample
    }

    fn encode(&self, registry: &Registry, contract: &Contract, standard: Standard) -> String {
        let names = registry.settings().wire_names(contract);
        let mut descriptor = contract.descriptor(&names);
        (descriptor.name, descriptor.status, descriptor.classification) = (None, Status::Stable, Default::default());
        let encoding = standard.name().parse::<Format>().unwrap().mode(Mode::Json);
        let event = RawEvent::new(&descriptor, self.metadata.clone(), self.payload.as_bytes()).unwrap();
        let (subject, keys) = (descriptor.subject, [descriptor.partition_key, descriptor.ordering_key]);
        match event.encode(encoding) {
            Ok(message) => format!("{:?} {}", keys.map(|key| key.or(subject)), String::from_utf8_lossy(message.body())),
            Err(error) => error.rule().to_owned(),
        }
    }

    fn change_in(&self, edited: &Registry) -> Option<String> {
        let Ok(contract) = edited.lookup(&self.version) else { return Some(format!("{} is gone", self.version)) };
        self.messages.iter().find_map(|(standard, before)| {
            let now = self.encode(edited, contract, *standard);
            (now != *before).then(|| format!("a message changed: {before}\nto: {now}"))
        })
    }
}
