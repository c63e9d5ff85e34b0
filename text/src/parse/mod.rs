//! Parses text into a tree with positions.

mod json;
mod tree;
mod yaml;

use crate::{Data, FileId, Located, Place, TextError};

/// How a file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// YAML 1.2 with the core schema, so `NO`, `on` and `2026-01-01` are strings. Merge keys work.
    Yaml,
    /// JSON.
    Json,
}

impl Syntax {
    /// The syntax that a path's extension names: `.yaml`, `.yml` or `.json`, in any case.
    pub fn of_path(path: &str) -> Option<Syntax> {
        match path.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "yaml" | "yml" => Some(Syntax::Yaml),
            "json" => Some(Syntax::Json),
            _ => None,
        }
    }

    /// The syntax for the path's extension. With no known extension, JSON if the text is valid JSON, and else YAML.
    pub fn detect(path: &str, text: &str) -> Syntax {
        Syntax::of_path(path).unwrap_or_else(|| if json::validate(text).is_ok() { Syntax::Json } else { Syntax::Yaml })
    }
}

/// Parses one document, with positions in `file`. An empty YAML file is `null`.
///
/// A repeated key is an error, and so are more than a million nodes and more than 128 levels of nesting.
pub fn parse(text: &str, syntax: Syntax, file: FileId) -> Result<Located, TextError> {
    let mut documents = parse_all(text, syntax, file)?.into_iter();
    match (documents.next(), documents.next()) {
        (_, Some(second)) => Err(TextError::new("syntax", second.place, "a second YAML document starts here")
            .help("give each document a file of its own")),
        (Some(only), None) => Ok(only),
        (None, None) => Ok(Located { place: Place { file, line: 1, column: 1, width: 0 }, data: Data::Null }),
    }
}

/// As [`parse`], for a text that may hold several YAML documents. Empty ones are left out.
pub fn parse_all(text: &str, syntax: Syntax, file: FileId) -> Result<Vec<Located>, TextError> {
    match syntax {
        Syntax::Yaml => yaml::tokens(text, file),
        Syntax::Json => json::tokens(text, file),
    }?
    .build()
}
