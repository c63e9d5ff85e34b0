//! Lays tokens out as people lay out Rust.
//!
//! It reads only brackets and punctuation. Parsing the tokens for `prettyplease` takes most of the time of a large
//! registry, and `syn` a tenth of a build script's cold build.

mod flat;
mod lines;
mod spacing;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

/// Items as text. Apart from trailing commas, it reads back as the same tokens.
pub fn items(tokens: TokenStream) -> String {
    lines::wrap(&flat::Flat::of(tokens))
}
