//! The promise, tested by compiling: after a minor step each side reads what the other writes, as the same
//! variants and values, and a program that uses all of the old types compiles against the new.
//!
//! `EVOLVENT_CASES` sets the number of seeded pairs in edition 1, and `EVOLVENT_SEED` the first seed. Edition 2 gets
//! half as many.

mod pairs;
mod program;
mod traps;
mod variations;
mod views;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use evolvent_registry::Edition;
use evolvent_registry::text::write_if_changed;
use quote::{format_ident, quote};

use pairs::Pair;
use views::View;

/// Small crates build side by side, and need less memory.
const PAIRS_PER_BINARY: usize = 40;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn write(path: PathBuf, text: &str) {
    write_if_changed(&path, text.as_bytes()).unwrap();
}

/// The old side is generated from a registry that has never heard of the new version.
fn generate(folder: &Path, pairs: &[Pair], versions: usize) -> String {
    let _ = fs::remove_dir_all(folder);
    for (path, text) in pairs.iter().flat_map(|pair| pair.files(versions)) {
        write(folder.join(path), &text);
    }
    evolvent_codegen::Builder::new(folder).to_source().unwrap_or_else(|error| panic!("{error}"))
}

/// One event, and who writes it.
struct Exchange<'a> {
    pair: &'a Pair,
    /// The index of the program's function that writes and reads it.
    route: usize,
    json: &'a str,
    is_variation: bool,
}

fn exchanges(pairs: &[Pair]) -> Vec<Exchange<'_>> {
    let mut exchanges = Vec::new();
    for (route, (pair, side)) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]).enumerate() {
        for (events, is_variation) in [(&pair.events[side], false), (&pair.variations[side], true)] {
            exchanges.extend(events.iter().map(|json| Exchange { pair, route, json, is_variation }));
        }
    }
    exchanges
}

/// Writes a program that prints one line for each exchange, and returns the names of its tuple structs.
fn write_binary(folder: &Path, pairs: &[Pair]) -> HashSet<String> {
    let [old, new] = [("old", 1), ("new", 2)].map(|(name, versions)| generate(&folder.join(name), pairs, versions));
    write(folder.join("program.rs"), &program::using_all_of(&old));
    write(folder.join("old.rs"), &old);
    write(folder.join("new.rs"), &new);
    let events = exchanges(pairs).into_iter().map(|exchange| format!("{} {}\n", exchange.route, exchange.json));
    write(folder.join("events.txt"), &events.collect::<String>());
    let routes = pairs.iter().map(|pair| {
        let module = format_ident!("{}_stepped", pair.name);
        let (old, new) = (quote!(old::#module::v1::Stepped), quote!(new::#module::v1::Stepped));
        quote!(send::<#old, #new>, send::<#new, #old>,)
    });
    let main = quote! {
        #![allow(unused, deprecated)]
        mod old { include!("old.rs"); }
        mod new { include!("new.rs"); include!("program.rs"); }

        use std::fmt::Debug;
        use evolvent::{Error, Event};

        fn send<Writer: Event + Debug, Reader: Event + Debug>(json: &[u8]) -> Result<(), Error> {
            let written = Writer::from_json_strict(json)?;
            let json = written.to_json()?;
            print!("{written:?}\t");
            println!("{:?}", Reader::from_json_at(&json, Writer::DESCRIPTOR.version)?);
            Ok(())
        }

        fn main() {
            let routes: &[fn(&[u8]) -> Result<(), Error>] = &[#(#routes)*];
            for (route, json) in include_str!("events.txt").lines().filter_map(|line| line.split_once(' ')) {
                if let Err(error) = routes[route.parse::<usize>().unwrap()](json.as_bytes()) {
                    println!("!{error}");
                }
            }
        }
    };
    write(folder.join("main.rs"), &prettyplease::unparse(&syn::parse2(main).unwrap()));
    let structs = [&old, &new].into_iter().flat_map(|source| source.split("pub struct ").skip(1));
    let names = structs.filter_map(|rest| rest.split_once('(')).map(|(name, _)| name);
    names.filter(|name| !name.contains(' ')).map(str::to_owned).collect()
}

/// Whether both sides' values could be compared, or how the promise was broken.
fn judge(exchange: &Exchange<'_>, answer: &str, tuples: &HashSet<String>) -> Result<bool, String> {
    let Some((written, read)) = answer.split_once('\t') else {
        // No program can write a number that its own type does not hold.
        return if answer.ends_with("(range)") { Ok(false) } else { Err("it was not written".into()) };
    };
    let written = View::parse(written);
    // The promise does not cover unknown members that a program only passes on.
    let is_covered = !written.has_raw_extras();
    match read.strip_prefix('!') {
        Some(_) if exchange.is_variation && !is_covered => Ok(false),
        Some(_) => Err("it was refused".into()),
        None if is_covered => written.difference(&View::parse(read), tuples).map_or(Ok(true), Err),
        None => Ok(false),
    }
}

fn cargo(scratch: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    let output = command.current_dir(scratch).args(arguments).args(["--quiet", "--offline"]).output().unwrap();
    assert!(output.status.success(), "in {}:\n{}", scratch.display(), String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "compiles some 700 events"]
fn minor_steps_keep_the_promise() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("promise");
    let cases = setting("EVOLVENT_CASES", 200) as usize;
    let editions = [(Edition::One, cases), (Edition::Two, cases / 2)].map(|(edition, cases)| {
        let seeded = (setting("EVOLVENT_SEED", 0)..).filter_map(|seed| pairs::seeded(seed, edition));
        Vec::from_iter(traps::pairs(edition).into_iter().chain(seeded.take(cases)))
    });

    let runtime = serde_json::json!(root.join("runtime"));
    let mut manifest = format!(
        "[workspace]\n[package]\nname = \"promise\"\nedition = \"2024\"\n[dependencies]\nevolvent.path = {runtime}\n\
         [profile.dev]\ndebug = false\nincremental = false\n"
    );
    let mut binaries = Vec::new();
    for (index, pairs) in editions.iter().flat_map(|pairs| pairs.chunks(PAIRS_PER_BINARY)).enumerate() {
        let name = format!("part{index}");
        let tuples = write_binary(&scratch.join(&name), pairs);
        manifest += &format!("[[bin]]\nname = \"{name}\"\npath = \"{name}/main.rs\"\n");
        binaries.push((name, pairs, tuples));
    }
    write(scratch.join("Cargo.toml"), &manifest);
    fs::copy(root.join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();

    cargo(&scratch, &["build", "--keep-going"]);
    let (mut faults, mut sent, mut compared) = (Vec::new(), 0, 0);
    for (name, pairs, tuples) in &binaries {
        let (answers, exchanges) = (cargo(&scratch, &["run", "--bin", name]), exchanges(pairs));
        assert_eq!(answers.lines().count(), exchanges.len(), "{name}");
        sent += exchanges.len();
        for (exchange, answer) in exchanges.iter().zip(answers.lines()) {
            let Exchange { pair, route, json, .. } = exchange;
            match judge(exchange, answer, tuples) {
                Ok(is_compared) => compared += usize::from(is_compared),
                Err(fault) => faults.push((
                    &pair.name,
                    format!("{name}, {} 1.{}.0: {json}: {fault}\n  {answer}\n", pair.name, route % 2),
                )),
            }
        }
    }
    faults.dedup_by_key(|(pair, _)| *pair);
    assert!(faults.is_empty(), "in {}:\n{}", scratch.display(), String::from_iter(faults.into_iter().map(|it| it.1)));
    let pairs: usize = editions.iter().map(Vec::len).sum();
    println!("{pairs} pairs compiled, {sent} events exchanged, {compared} compared value by value");
    assert!(compared * 2 > sent, "too few events were compared");
}
