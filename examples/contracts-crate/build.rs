//! Generates the types, and tells dependents' build scripts where the registry is.

fn main() -> Result<(), evolvent_codegen::Error> {
    let registry = std::path::absolute("contracts").expect("a build script runs in its package");
    println!("cargo::metadata=registry={}", registry.display());
    evolvent_codegen::generate(registry)
}
