//! Errors and warnings about a schema.

use crate::{Data, Located, Place, excerpt, nearest};

/// An error or a warning about a schema.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// True for an error, which leaves the schema's meaning unclear. False for a warning.
    pub is_error: bool,
    /// `invalid-schema`, `invalid-pattern`, `dangling-ref`, `ref-cycle`, `unknown-keyword`, `ignored-keyword` or
    /// `pattern-dialect`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// How to fix it.
    pub help: Option<String>,
}

impl Problem {
    pub(super) fn error(code: &'static str, place: Place, message: String) -> Problem {
        Problem { place, is_error: true, code, message, help: None }
    }

    pub(super) fn warning(code: &'static str, place: Place, message: String) -> Problem {
        Problem { is_error: false, ..Problem::error(code, place, message) }
    }

    pub(super) fn invalid(value: &Located, keyword: &str, expected: &str) -> Problem {
        let found = match value.data {
            Data::Array(_) | Data::Object(_) => value.kind().to_owned(),
            _ => excerpt(&value.to_value()),
        };
        Problem::error("invalid-schema", value.place, format!("`{keyword}` must be {expected}, found {found}"))
    }

    pub(super) fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub(super) fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Problem {
        match nearest(name, known) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}
