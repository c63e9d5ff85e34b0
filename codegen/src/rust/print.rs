//! Turns generated tokens into source text.

use std::fmt::Write;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::error::Error;

/// A function that prints items: [`pretty`] or [`compact`].
pub type Printer = fn(TokenStream) -> Result<String, Error>;

/// Formats items with `prettyplease`, and adds the blank lines between them that it leaves out.
pub fn pretty(items: TokenStream) -> Result<String, Error> {
    let file = syn::parse2(items).map_err(Error::invalid_rust)?;
    let (mut source, mut follows_item) = (String::new(), false);
    for line in prettyplease::unparse(&file).lines() {
        let code = line.trim_start();
        if follows_item && starts_item(code) {
            source.push('\n');
        }
        source.extend([line, "\n"]);
        follows_item = code.ends_with(['}', ';']) && !code.starts_with("///");
    }
    Ok(source)
}

/// Whether a line is the first of an item. Imports do not count, so that they stay together.
fn starts_item(code: &str) -> bool {
    let starts = ["///", "#[", "const ", "fn ", "impl ", "pub enum ", "pub struct ", "static "];
    let is_macro_call = code.split_once('(').is_some_and(|(name, _)| name.ends_with('!') && !name.contains(' '));
    is_macro_call || starts.iter().any(|start| code.starts_with(start))
}

/// Prints each item of a module on one line. It parses nothing, and so is several times as fast as [`pretty`].
pub fn compact(items: TokenStream) -> Result<String, Error> {
    let (mut source, mut is_module) = (String::new(), false);
    for token in items {
        is_module |= matches!(&token, TokenTree::Ident(word) if word == "mod");
        let _ = match &token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace && std::mem::take(&mut is_module) => {
                writeln!(source, "{{\n{}}}", compact(body.stream())?)
            }
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => writeln!(source, "{token}"),
            TokenTree::Punct(punct) if punct.as_char() == ';' => writeln!(source, ";"),
            TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => write!(source, "{token}"),
            _ => write!(source, "{token} "),
        };
    }
    Ok(source)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compact_output_is_the_same_code_with_an_item_on_each_line() {
        let code = "pub mod r#mod { use a::B; #[doc = \"; }\\n\"] struct A { b: u8 } impl<'a> A { fn c() {} } }";
        let source = compact(code.parse().unwrap()).unwrap();
        assert_eq!(source.lines().count(), 5, "{source}");
        assert_eq!(pretty(source.parse().unwrap()).unwrap(), pretty(code.parse().unwrap()).unwrap());
    }
}
