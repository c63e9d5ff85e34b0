//! Generates the events, and for the peers each one's JSON Schema and typify's types.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    evolvent_codegen::generate("contracts")?;
    #[cfg(feature = "peers")]
    for contract in evolvent_registry::Registry::load("contracts").iter().flat_map(|registry| {
        registry.contracts().map(|contract| (contract.id.clone(), registry.model().bundle(contract.payload)))
    }) {
        write_for_peers(contract)?;
    }
    Ok(())
}

#[cfg(feature = "peers")]
fn write_for_peers((id, mut schema): (String, serde_json::Value)) -> Result<(), Box<dyn std::error::Error>> {
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    schema["title"] = "Root".into();
    std::fs::write(out.join(format!("{id}.json")), schema.to_string())?;
    let mut types = typify::TypeSpace::default();
    types.add_root_schema(serde_json::from_value(schema)?)?;
    Ok(std::fs::write(out.join(format!("{id}.rs")), types.to_stream().to_string())?)
}
