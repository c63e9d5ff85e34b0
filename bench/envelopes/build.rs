//! Generates the events, and declares the two enums that dispatch is timed on.

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    evolvent_codegen::generate("contracts")?;
    let names: Vec<String> =
        (0..1000).map(|index| format!("com.example.domain{:02}.thing{index:03}.changed", index % 40)).collect();
    let declare = |name: &str, count: usize| {
        let variants: String = (0..count).map(|index| format!("V{index}(Numbered<{index}>),")).collect();
        format!("evolvent::any_event! {{ enum {name} {{ {variants} }} }}\n")
    };
    let code = format!("const NAMES: [&str; 1000] = {names:?};\n{}{}", declare("Ten", 10), declare("Thousand", 1000));
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("sets.rs"), code)?)
}
