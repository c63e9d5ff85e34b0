//! What generating costs: `cargo run --profile bench -p bench-generate [generate] [cold] [compile] [released]`.
//!
//! `cargo run -p bench-generate script` times what a build script does, unoptimised as Cargo builds one.
//!
//! Builds are measured in CPU time. That needs Linux, with `taskset`.

mod released;
mod scratch;

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use bench_harness::cpu_seconds;
use evolvent_codegen::Builder;
use evolvent_registry::Registry;
use scratch::Crate;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const ROUNDS: usize = 3;
const OUR_BUILD: &str = r#"fn main() { evolvent_codegen::generate("contracts").unwrap() }"#;
const TYPIFY: &str = r#"typify = { version = "0.8", default-features = false }"#;
const TYPIFY_BUILD: &str = r#"
fn main() {
    let mut code = String::new();
    for (number, schema) in include_str!("schemas.jsonl").lines().enumerate() {
        let mut types = typify::TypeSpace::default();
        types.add_root_schema(serde_json::from_str(schema).unwrap()).unwrap();
        code += &format!("pub mod event{number} {{ {} }}\n", types.to_stream());
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/events.rs", code).unwrap();
    println!("cargo::rerun-if-changed=schemas.jsonl");
}"#;
const TYPIFY_RUNTIME: &str = r#"
chrono = { version = "0.4", default-features = false, features = ["alloc", "serde"] }
regress = "0.12"
serde = { version = "1", features = ["derive"] }
serde_json = "1"
uuid = { version = "1", features = ["serde"] }"#;

fn main() -> Result {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    match wanted.as_slice() {
        [part] if part == "script" => return script(),
        [flag, registry] if flag == "--as-build-script" => return Ok(evolvent_codegen::generate(registry)?),
        _ => {}
    }
    let wants = |part: &str| wanted.is_empty() || wanted.iter().any(|name| name == part);
    let folder = tempfile::tempdir()?;
    if wants("generate") {
        generate(&folder.path().join("thousand"))?;
    }
    if wants("cold") || wants("compile") {
        let (ours, theirs) = (Crate::new(folder.path(), "ours")?, Crate::new(folder.path(), "theirs")?);
        cold(&ours, &theirs)?;
        if wants("compile") {
            compile(&ours, &theirs)?;
        }
    }
    if wants("released") {
        released::compare(folder.path())?;
    }
    Ok(())
}

fn generate(folder: &Path) -> Result {
    bench_check::write_registry(folder, 1000)?;
    let (mut wall, mut cpu, mut bytes) = (f64::INFINITY, f64::INFINITY, 0);
    for _ in 0..ROUNDS {
        let (started, before) = (Instant::now(), cpu_seconds()?);
        bytes = Builder::new(folder).to_source()?.len();
        (wall, cpu) = (wall.min(started.elapsed().as_secs_f64()), cpu.min(cpu_seconds()? - before));
    }
    println!("load, check and generate 1,000 events of three versions, best of 3");
    println!("  {wall:.2} s, {cpu:.2} CPU s, {:.1} MB of Rust", bytes as f64 / 1e6);
    Ok(())
}

/// Runs this program again in the role of a build script, which needs `OUT_DIR` in its environment.
fn script() -> Result {
    for events in [100, 1000] {
        let (registry, out_dir) = (tempfile::tempdir()?, tempfile::tempdir()?);
        bench_check::write_registry(registry.path(), events)?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--as-build-script").arg(registry.path()).env("OUT_DIR", out_dir.path());
        let (started, before) = (Instant::now(), cpu_seconds()?);
        let output = command.output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        println!("{events:>5} events: {:.2} s, {:.2} CPU s", started.elapsed().as_secs_f64(), cpu_seconds()? - before);
    }
    Ok(())
}

fn print(title: &str, ours: f64, theirs: f64) {
    println!("{title}\n  evolvent {ours:>6.1} CPU s {:>6.2}x\n  typify   {theirs:>6.1} CPU s", ours / theirs);
}

fn cold(ours: &Crate, theirs: &Crate) -> Result {
    ours.depend_on("", &scratch::by_path("evolvent-codegen", "codegen"))?;
    theirs.depend_on("", TYPIFY)?;
    for round in 1..=ROUNDS {
        ours.cargo(&["clean"])?;
        theirs.cargo(&["clean"])?;
        let [our_time, their_time] = scratch::build_together([ours, theirs])?;
        print(&format!("cold build as a build dependency, round {round}"), our_time, their_time);
    }
    Ok(())
}

fn compile(ours: &Crate, theirs: &Crate) -> Result {
    let contracts = ours.folder.join("contracts");
    bench_check::write_registry(&contracts, 100)?;
    let registry = Registry::load(&contracts)?;
    let schemas = registry.events().iter().map(|event| {
        let mut schema = registry.model().bundle(event.latest().payload);
        schema["title"] = "Root".into();
        format!("{schema}\n")
    });
    theirs.write("schemas.jsonl", &schemas.collect::<String>())?;
    theirs.write("build.rs", TYPIFY_BUILD)?;
    theirs.depend_on(TYPIFY_RUNTIME, &format!("{TYPIFY}\nserde_json = \"1\""))?;
    ours.write("build.rs", OUR_BUILD)?;
    ours.depend_on(&scratch::by_path("evolvent", "runtime"), &scratch::by_path("evolvent-codegen", "codegen"))?;

    // Each event is read and written, so that its generic code is compiled too.
    let their_uses = (0..registry.events().len()).map(|number| {
        format!("pub fn f{number}(json: &[u8]) -> Vec<u8> {{ serde_json::to_vec(&serde_json::from_slice::<event{number}::Root>(json).unwrap()).unwrap() }}\n")
    });
    let their_code =
        format!("include!(concat!(env!(\"OUT_DIR\"), \"/events.rs\"));\n{}", their_uses.collect::<String>());
    let [our_time, their_time] = [(ours, program(&registry)?), (theirs, their_code)].map(|(side, code)| {
        side.cargo(&["build"])?;
        side.write("src/lib.rs", &code)?;
        side.cargo(&["build"])
    });
    print("compile 100 generated events of 22 members, debug profile", our_time?, their_time?);
    Ok(())
}

/// A library that reads and writes each of the generated events.
fn program(registry: &Registry) -> Result<String> {
    let mut code = "evolvent::include_events!();\nuse evolvent::Event;\n".to_owned();
    for (number, event) in registry.events().iter().enumerate() {
        let names = evolvent_codegen::preview(registry, event.latest())?;
        let path = format!("{}::{}", names.module_path, names.type_name);
        code += &format!(
            "pub fn f{number}(json: &[u8]) -> Vec<u8> {{ {path}::from_json(json).unwrap().to_json().unwrap() }}\n"
        );
    }
    Ok(code)
}
