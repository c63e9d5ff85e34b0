//! Generates the contracts plainly, pinned to their first versions and with options, and then seeded schemas.

mod random;

use std::path::PathBuf;
use std::{env, fs};

use evolvent_codegen::{Builder, preview};
use evolvent_registry::Registry;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    evolvent_codegen::generate("contracts")?;
    Builder::new("contracts").out_file("first.rs").only("parcel.evolved").pin("parcel.evolved", "1.0.0").generate()?;
    Builder::new("contracts")
        .out_file("custom/options.rs")
        .only("invoice.*")
        .removed(true)
        .replace_format("ipv4", "std::net::Ipv4Addr")
        .replace_type("money", "crate::Cents")
        .max_event_bytes(512)
        .generate()?;
    Builder::new("branches").out_file("branches.rs").generate()?;
    Builder::new("versioned").out_file("versioned.rs").generate()?;
    Builder::new("versioned").out_file("versioned_replaced.rs").replace_type("money", "crate::Price").generate()?;
    Builder::new("edition2").out_file("edition2.rs").generate()?;
    let mut replaced = Builder::new("edition2");
    replaced
        .out_file("edition2_replaced.rs")
        .only("ride.booked")
        .replace_format("ipv4", "std::net::Ipv4Addr")
        .generate()?;
    for name in ["chrono", "jiff", "time"] {
        Builder::new("edition2").out_file(format!("with_{name}.rs")).only("ride.timed").time_crate(name).generate()?;
    }
    Builder::new("served").out_file("billing.rs").service("billing").generate()?;
    Builder::new("served").out_file("rides.rs").service("rides").generate()?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-env-changed=RANDOM_SCHEMAS");
    let (first, end) = env::var("RANDOM_SCHEMAS").ok().and_then(|range| seeds(&range)).unwrap_or((0, 60));
    for (module, edition, seeds) in [("random", 1, first..end), ("random_2", 2, first..first.midpoint(end))] {
        let contracts = seeds.map(|seed| {
            // Names of many lengths make the layout break each kind of line.
            let id = format!("seed{seed}{}.drawn", "x".repeat(seed as usize % 100));
            let payload = if edition == 1 { random::schema(seed) } else { random::schema_for_edition_2(seed) };
            let contract = serde_json::json!({"id": id, "version": "1.0.0", "payload": payload});
            (format!("events/{id}/1.0.0.json"), contract.to_string())
        });
        let settings = ("evolvent.yaml".into(), format!("format: 1\nedition: {edition}"));
        let random = Registry::from_files(contracts.chain([settings]));
        assert!(!random.problems().has_errors(), "{}", random.problems());
        fs::write(out.join(format!("{module}.rs")), Builder::new("").render(&random)?)?;
        fs::write(out.join(format!("{module}_cases.rs")), cases(module, &random)?)?;
    }
    Ok(fs::write(out.join("cases.rs"), cases("events", &Registry::load("contracts")?)?)?)
}

/// Reads `100..400`.
fn seeds(range: &str) -> Option<(u64, u64)> {
    let (first, end) = range.split_once("..")?;
    first.parse().ok().zip(end.parse().ok())
}

/// A list with a `Case` for the latest version of each event.
fn cases(module: &str, registry: &Registry) -> Result<String, evolvent_codegen::Error> {
    let mut list = String::new();
    for contract in registry.events().iter().map(|event| event.latest()) {
        let (names, schema) =
            (preview(registry, contract)?, registry.model().bundle_ordered(contract.payload).to_string());
        list += &format!("Case::of::<{module}::{}::{}>({:?}),\n", names.module_path, names.type_name, schema);
    }
    Ok(format!("&[{list}]"))
}
