//! Files as people save them: decoding, parsing with places, and safe writing.

mod decode;
mod json;
mod tree;
mod write;
mod yaml;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use decode::decode;
use evolvent_schema::{FileId, Located, Place};
pub use write::write_if_changed;

/// The size of the largest contract or schema file.
pub const MAX_FILE_BYTES: u64 = 8 << 20;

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

    /// The syntax that the extension names or, without one, that the text has.
    pub fn detect(path: &str, text: &str) -> Syntax {
        Syntax::of_path(path).unwrap_or_else(|| if json::validate(text).is_ok() { Syntax::Json } else { Syntax::Yaml })
    }
}

/// Why a file's content could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextError {
    /// The rule that a finding about this carries.
    pub rule: &'static str,
    /// Where it is. Line 0 stands for the file as a whole.
    pub place: Place,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl TextError {
    pub(crate) fn new(rule: &'static str, place: Place, message: impl Into<String>) -> TextError {
        TextError { rule, place, message: message.into(), help: None }
    }

    fn help(self, help: impl Into<String>) -> TextError {
        TextError { help: Some(help.into()), ..self }
    }

    pub(crate) fn too_large(limit: u64) -> TextError {
        let message = format!("the file is larger than the limit of {} MiB", limit >> 20);
        TextError::new("limit-exceeded", Place::default(), message).help("split it into files that `$ref` joins")
    }

    pub(crate) fn unreadable(cause: impl fmt::Display) -> TextError {
        TextError::new("unreadable-file", Place::default(), format!("the file cannot be read: {cause}"))
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.place.line > 0 {
            write!(f, "line {}, column {}: ", self.place.line, self.place.column)?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for TextError {}

/// Reads and [decodes](decode) a file of at most [`MAX_FILE_BYTES`].
pub fn read(path: &Path) -> Result<String, TextError> {
    read_up_to(path, MAX_FILE_BYTES)
}

pub(crate) fn read_up_to(path: &Path, limit: u64) -> Result<String, TextError> {
    let file = File::open(path).map_err(TextError::unreadable)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > limit {
        return Err(TextError::too_large(limit));
    }
    // A pipe does not tell its size beforehand.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(TextError::unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(TextError::too_large(limit));
    }
    decode(bytes)
}

/// Parses one document, whose places will name `file`. An empty YAML file is `null`.
///
/// A repeated key is an error, and so is more than a million nodes or nesting past 128.
pub fn parse(text: &str, syntax: Syntax, file: FileId) -> Result<Located, TextError> {
    let mut documents = parse_all(text, syntax, file)?.into_iter();
    match (documents.next(), documents.next()) {
        (_, Some(second)) => Err(TextError::new("syntax", second.place, "a second YAML document starts here")
            .help("give each document a file of its own")),
        (Some(only), None) => Ok(only),
        (None, None) => {
            Ok(Located { place: Place { file, line: 1, column: 1, width: 0 }, data: evolvent_schema::Data::Null })
        }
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
