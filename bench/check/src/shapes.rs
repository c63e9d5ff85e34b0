//! Registries of one event that is large in one way. Checking and generating each must take under two seconds.

use std::fs;
use std::path::Path;
use std::time::Instant;

use evolvent_codegen::Builder;
use evolvent_registry::Registry;

use crate::{ROUNDS, Result};

const TARGET_SECONDS: f64 = 2.0;

/// Times each shape, and fails if one misses the target.
pub fn table() -> Result<()> {
    let shapes = [
        ("200 versions with a local $ref", (0..200).map(with_members).collect()),
        ("3,000 variants, one appended", vec![union(0..3_000), union(0..3_001)]),
        ("3,000 variants, one put first", vec![union(1..3_001), union(0..3_001)]),
        ("40,000 enum values, one put first", vec![enumeration(1..40_001), enumeration(0..40_001)]),
    ];
    println!("{:<36} {:>8} {:>11}", "one event of", "check s", "generate s");
    let mut slowest = 0.0_f64;
    for (name, payloads) in shapes {
        let folder = tempfile::tempdir()?;
        write(folder.path(), &payloads)?;
        let check = best_time(|| match Registry::load(folder.path())?.check().findings.first() {
            Some(finding) => Err(format!("the generated registry is not clean:\n{finding}").into()),
            None => Ok(()),
        })?;
        let generate = best_time(|| Ok(Builder::new(folder.path()).to_source().map(drop)?))?;
        println!("{name:<36} {check:>8.2} {generate:>11.2}");
        slowest = slowest.max(check).max(generate);
    }
    if slowest >= TARGET_SECONDS {
        return Err(format!("missed: each must take under {TARGET_SECONDS} s").into());
    }
    Ok(())
}

fn best_time(work: impl Fn() -> Result<()>) -> Result<f64> {
    (0..ROUNDS).try_fold(f64::MAX, |best, _| {
        let started = Instant::now();
        work()?;
        Ok(best.min(started.elapsed().as_secs_f64()))
    })
}

/// Writes each payload as the next minor version.
fn write(folder: &Path, payloads: &[String]) -> Result<()> {
    let event = folder.join("events/parcel.shipped");
    fs::create_dir_all(&event)?;
    fs::write(folder.join("evolvent.yaml"), "format: 1\n")?;
    for (minor, payload) in payloads.iter().enumerate() {
        let contract = format!("id: parcel.shipped\nversion: 1.{minor}.0\npayload:\n{payload}");
        fs::write(event.join(format!("1.{minor}.0.yaml")), contract)?;
    }
    Ok(())
}

fn with_members(count: usize) -> String {
    let members: String = (0..count).map(|index| format!("    note_{index}: {{type: string}}\n")).collect();
    let definitions = "  $defs:\n    stop: {type: object, properties: {city: {type: string}}}\n";
    format!("{definitions}  type: object\n  properties:\n    to: {{$ref: '#/$defs/stop'}}\n{members}")
}

fn union(tags: impl Iterator<Item = usize>) -> String {
    let variant = |tag| {
        let members = format!("kind: {{const: kind_{tag}}}, note_{tag}: {{type: string}}");
        format!("    - {{type: object, required: [kind], properties: {{{members}}}}}\n")
    };
    format!("  oneOf:\n{}", tags.map(variant).collect::<String>())
}

fn enumeration(values: impl Iterator<Item = usize>) -> String {
    let values: String = values.map(|value| format!("        - depot_{value}\n")).collect();
    format!("  type: object\n  properties:\n    depot:\n      type: string\n      enum:\n{values}")
}
