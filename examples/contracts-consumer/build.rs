//! Generates one event at an older minor, from the registry inside the contracts crate.

fn main() -> Result<(), evolvent_codegen::Error> {
    let registry = std::env::var_os("DEP_FLEET_CONTRACTS_REGISTRY").expect("fleet-contracts names its registry");
    evolvent_codegen::Builder::new(registry).only("trip.ended").pin("trip.ended", "1.0.0").generate()
}
