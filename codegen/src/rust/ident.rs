//! Turns the interface's names into Rust tokens.

use proc_macro2::{Ident, Span};

/// Whether `name` is a keyword of any edition that is legal as `r#name`.
#[rustfmt::skip]
fn is_keyword(name: &str) -> bool {
    matches!(
        name,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue" | "do" | "dyn"
            | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for" | "gen" | "if" | "impl" | "in" | "let"
            | "loop" | "macro" | "match" | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return"
            | "static" | "struct" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized" | "use"
            | "virtual" | "where" | "while" | "yield"
    )
}

/// The identifier token for a name from this module. A keyword becomes a raw identifier.
pub fn ident(name: &str) -> Ident {
    if is_keyword(name) { Ident::new_raw(name, Span::call_site()) } else { Ident::new(name, Span::call_site()) }
}

#[cfg(test)]
mod tests {
    use evolvent_registry::interface::Case;

    use super::*;

    #[test]
    fn every_name_is_an_identifier() {
        let pieces = ["", "a", "B", "1", "_", "-", "İ", "ß", "🎉", "\0", "type", "Self", "r#"];
        for text in pieces.iter().flat_map(|a| pieces.iter().flat_map(move |b| pieces.map(|c| format!("{a}{b}{c}")))) {
            for case in [Case::Snake, Case::Pascal] {
                for name in [case.natural(&text), case.spelt_out(&text), case.of_id(&text)] {
                    assert!(syn::parse_str::<Ident>(&ident(&name).to_string()).is_ok(), "{text:?} gives {name}");
                }
            }
        }
    }
}
