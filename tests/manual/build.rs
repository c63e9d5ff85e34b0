//! Turns the Rust blocks of each page into a module with a test.

mod pages;

use std::path::PathBuf;

use evolvent_codegen::{Builder, Error};
use evolvent_registry::text::write_if_changed;

use pages::{Page, SHOP, pages, registry_of, root};

fn main() -> Result<(), Error> {
    for watched in ["README.md", "docs"] {
        println!("cargo::rerun-if-changed={}", root().join(watched).display());
    }
    evolvent_codegen::generate(root().join(SHOP))?;
    write("pages.rs", &pages().iter().map(module).collect::<Result<String, Error>>()?)
}

fn write(name: &str, text: &str) -> Result<(), Error> {
    write_if_changed(&PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join(name), text.as_bytes())
        .map_err(evolvent_registry::Error::from)?;
    Ok(())
}

fn module(page: &Page) -> Result<String, Error> {
    let name = page.path.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
    let (programs, steps): (Vec<String>, Vec<String>) = page.written("rust").partition(|text| text.contains("fn main"));
    let mut programs: String =
        programs.iter().enumerate().map(|(index, text)| format!("mod program_{index} {{\n{text}}}\n")).collect();
    if programs.contains("include_events!()") && page.files().iter().any(|(path, _)| path.starts_with("events/")) {
        write(&format!("{name}_events.rs"), &Builder::new("").render(&registry_of(page.files()))?)?;
        programs = programs.replace("include_events!()", &format!("include_events!(\"{name}_events.rs\")"));
    }
    let test = match steps.concat() {
        steps if steps.is_empty() => steps,
        steps => format!("#[test]\nfn runs() -> Result<(), Box<dyn std::error::Error>> {{\n{steps}\nOk(())\n}}\n"),
    };
    Ok(format!("mod {name} {{\nuse crate::events;\n{programs}{test}}}\n"))
}
