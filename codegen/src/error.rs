//! Why no code was generated.

use std::fmt;

use evolvent_registry::Report;

/// Why no code was generated: findings in the contracts, a bad option, or a file that cannot be used.
///
/// `Debug` reads like `Display`, because that is how a `main` that returns an error prints it.
pub struct Error(Cause);

enum Cause {
    Findings(Report),
    Other(String),
}

impl Error {
    pub(crate) fn other(message: impl Into<String>) -> Error {
        Error(Cause::Other(message.into()))
    }

    /// For tokens that do not parse, which is a bug in the generator.
    pub(crate) fn invalid_rust(cause: impl fmt::Display) -> Error {
        Error::other(format!("Evolvent generated invalid Rust: {cause}"))
    }

    /// Passes on a report that has only warnings.
    pub(crate) fn unless_clean(report: Report) -> Result<Report, Error> {
        if report.has_errors() { Err(Error(Cause::Findings(report))) } else { Ok(report) }
    }

    /// The findings, if they are the cause.
    #[doc(hidden)]
    pub fn into_report(self) -> Result<Report, Error> {
        match self.0 {
            Cause::Findings(report) => Ok(report),
            Cause::Other(_) => Err(self),
        }
    }
}

impl From<evolvent_registry::Error> for Error {
    fn from(error: evolvent_registry::Error) -> Error {
        Error::other(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Findings(report) => {
                write!(out, "the event contracts have {}\n\n{}", report.summary(), report.render(false).trim_end())
            }
            Cause::Other(message) => out.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
