//! The promise between languages: after a minor step, each language on one side reads what each language on the other
//! writes, as the same variants and values, and old TypeScript and Python still type-check.

use std::collections::{BTreeSet, HashSet};

use evolvent_registry::interface::Body;
use evolvent_registry::{Edition, Language, Registry};

use crate::answers::Answer;
use crate::pairs::{self, Pair};
use crate::programs::{LANGUAGES, Programs, Request, Side};
use crate::views::View;
use crate::{SETTINGS, assert_no_faults, setting, sources, traps};

const VERSIONS: [&str; 2] = ["1.0.0", "1.1.0"];

fn registry<'p>(pairs: impl IntoIterator<Item = &'p Pair>, versions: usize) -> Registry {
    let files = pairs.into_iter().flat_map(|pair| pair.files(versions));
    Registry::from_files(files.chain([("evolvent.yaml".into(), SETTINGS.into())]))
}

/// The pairs that are a minor step in all three languages.
fn minor_steps() -> Vec<Pair> {
    let is_minor = |pair: &Pair| !registry([pair], 2).check().has_errors();
    let traps = traps::pairs(Edition::Two);
    assert!(traps.iter().all(is_minor));
    let seeded = (setting("EVOLVENT_SEED", 0)..).filter_map(|seed| pairs::seeded(seed, Edition::Two));
    traps.into_iter().chain(seeded.filter(is_minor).take(setting("EVOLVENT_CASES", 40) as usize)).collect()
}

/// An event of one side, as each language holds and writes it.
struct Sent<'a> {
    pair: &'a Pair,
    side: usize,
    json: &'a str,
    /// Whether it may have members that no program sets.
    is_variation: bool,
}

/// The names of Rust's tuple structs, which a version may rename.
fn tuple_structs(sides: &[Side<'_>]) -> HashSet<String> {
    let defs = sides.iter().flat_map(|side| side.contracts().flat_map(|it| &side.registry.interface(it).defs));
    defs.filter(|def| matches!(def.body, Body::Tuple | Body::Newtype)).map(|def| def.rust.name().to_owned()).collect()
}

#[test]
#[ignore = "needs Node and Python"]
fn minor_steps_keep_the_promise_between_languages() {
    let pairs = minor_steps();
    // The old side is generated from a registry that has never heard of the new version.
    let [old, new] = [1, 2].map(|versions| registry(&pairs, versions));
    let sides = [Side::new("old", &old), Side::new("new", &new)];
    let programs = Programs::new("exchange", &sides);
    for side in &sides {
        programs.write(Language::TypeScript, &format!("uses_{}.ts", side.name), &sources::typescript(&old, side.name));
        programs.write(Language::Python, &format!("uses_{}.py", side.name), &sources::python(&old, side.name));
    }
    programs.build(&sides);
    programs.check_python(&["uses_old.py", "uses_new.py"]);
    programs.run(Language::Python, &mut programs.command(Language::Python, "uses_new"));

    let path = |pair: &Pair, side: usize| {
        sides[side].path(sides[side].registry.lookup(&format!("{}.stepped", pair.name)).unwrap())
    };
    let (mut sent, mut requests) = (Vec::new(), Vec::new());
    for (pair, side) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
        let path = path(pair, side);
        for (events, is_variation) in [(&pair.events[side], false), (&pair.variations[side], true)] {
            sent.extend(events.iter().map(|json| Sent { pair, side, json, is_variation }));
            requests.extend(events.iter().map(|json| Request {
                path: path.clone(),
                reading: "strict",
                json: json.clone(),
            }));
        }
    }
    let writers = programs.ask(&requests);

    let (mut origins, mut requests) = (Vec::new(), Vec::new());
    for (event, writers) in sent.iter().zip(&writers) {
        let (path, reading) = (path(event.pair, 1 - event.side), VERSIONS[event.side]);
        // Where two languages write the same text, one reading of it stands for both.
        for json in BTreeSet::from_iter(writers.iter().filter_map(Answer::written)) {
            origins.push((event, writers));
            requests.push(Request { path: path.clone(), reading, json: json.to_owned() });
        }
    }
    let readers = programs.ask(&requests);

    let (tuples, mut faults, mut compared) = (tuple_structs(&sides), Vec::new(), 0);
    let mut report = |event: &Sent<'_>, language: Language, fault: String| {
        faults.push((format!("{language} {}", event.pair.name), format!("from {}: {fault}", VERSIONS[event.side])));
    };
    for (event, writers) in sent.iter().zip(&writers) {
        for (language, writer) in LANGUAGES.into_iter().zip(writers) {
            let is_excused = language == Language::TypeScript && writer.is_past_a_number(event.json);
            if !writers[0].agrees_with(writer) && !is_excused {
                report(event, language, format!("{}\n    rust {}\n    {language} {writer}", event.json, writers[0]));
            }
        }
    }
    for (((event, writers), Request { json, .. }), readers) in origins.iter().zip(&requests).zip(&readers) {
        // The promise does not cover unknown members that a program only passes on.
        let is_covered = writers[0].view().is_some_and(|view| !View::parse(view).has_raw_extras());
        for ((language, reader), writer) in LANGUAGES.into_iter().zip(readers).zip(*writers) {
            // What one TypeScript program holds, the other must hold too.
            let is_held = is_covered && writer.view().is_some();
            if language == Language::TypeScript && !is_held && reader.is_past_a_number(json) {
                continue;
            }
            let fault = match (writer.view(), reader.view()) {
                (_, None) if is_covered || !event.is_variation => Some(reader.to_string()),
                _ if !readers[0].agrees_with(reader) => Some(format!("{reader}, and rust {}", readers[0])),
                (Some(written), Some(read)) if is_covered => {
                    compared += 1;
                    let difference = View::parse(written).difference(&View::parse(read), &tuples);
                    difference.map(|difference| format!("{difference}\n    {written}\n    {read}"))
                }
                _ => None,
            };
            fault.into_iter().for_each(|fault| report(event, language, format!("{json}: {fault}")));
        }
    }
    assert_no_faults(faults, &programs.folder);
    let readings = requests.len() * LANGUAGES.len();
    println!(
        "{} pairs type-checked, {readings} readings across a minor, {compared} compared value by value",
        pairs.len()
    );
    assert!(compared * 2 > readings, "too few events were compared");
}
