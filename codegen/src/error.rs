//! The crate's error type.

use std::fmt;

use evolvent_registry::Report;

/// The reason why no code was generated: errors in the contracts, an invalid option, or a failed read or write.
///
/// The message is meant for people. For a contract, it names the file, the line and the rule. `Debug` prints the same
/// text as `Display`, so a build script can return this error from `main`.
///
/// # Examples
///
/// ```
/// # use evolvent_codegen::Builder;
/// # std::env::set_current_dir("../examples/shop")?;
/// let error = Builder::new("contracts").only("order.plaecd").to_source().unwrap_err();
/// assert_eq!(error.to_string(), "the registry has no event `order.plaecd`; did you mean `order.placed`?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

    /// Fails if the report has an error, and otherwise returns it with its warnings.
    pub(crate) fn if_errors(report: Report) -> Result<Report, Error> {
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
