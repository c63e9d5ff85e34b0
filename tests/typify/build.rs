//! Generates two registries with typify, and records what is said of one that typify fails on.

#[cfg(feature = "backend")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use evolvent_codegen::Builder;

    Builder::new("../../examples/shop/contracts").typify(true).out_file("shop.rs").generate()?;
    Builder::new("../derive/contracts").typify(true).only("order.*").only("tree.*").out_file("ours.rs").generate()?;

    println!("cargo::rerun-if-changed=beyond");
    let refusal = Builder::new("beyond").typify(true).to_source().err().ok_or("typify took every schema")?;
    let out_dir = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    Ok(std::fs::write(out_dir.join("refusal.txt"), refusal.to_string())?)
}

#[cfg(not(feature = "backend"))]
fn main() {}
