//! Why a call on the outbox failed.

/// Why a call on the outbox failed.
///
/// If the cause is an error from `sqlx`, `rdkafka` or `evolvent`, the message includes it and
/// [`source`](std::error::Error::source) returns it.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The event violates its contract or its envelope format, or could not be stored or sent unchanged.
    /// Nothing reached the database.
    Invalid,
    /// An event with the same id is in the store.
    Duplicate,
    /// A setting or an argument is invalid.
    Config,
    /// The table is missing, or its migrations are not those of this release.
    Schema,
    /// The pool was closed.
    Closed,
    /// The database failed or could not be reached. Trying again may help.
    Database,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, message: message.into(), source: None }
    }

    pub(crate) fn caused(kind: ErrorKind, what: &str, cause: impl std::error::Error + Send + Sync + 'static) -> Error {
        Error { kind, message: format!("{what}: {cause}"), source: Some(Box::new(cause)) }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Error {
        let (kind, what) = match &error {
            sqlx::Error::PoolClosed => (ErrorKind::Closed, "the outbox has no database"),
            sqlx::Error::Database(cause) if cause.is_unique_violation() => {
                (ErrorKind::Duplicate, "the outbox already holds an event with this id")
            }
            sqlx::Error::Database(cause) if lacks_table_or_column(cause.as_ref()) => {
                (ErrorKind::Schema, "the outbox table is not as `Store::migrate` makes it")
            }
            _ => (ErrorKind::Database, "the outbox's database failed"),
        };
        Error::caused(kind, what, error)
    }
}

impl From<evolvent::Error> for Error {
    fn from(error: evolvent::Error) -> Error {
        Error::caused(ErrorKind::Invalid, "the event cannot be enqueued", error)
    }
}

/// PostgreSQL has error codes for these cases. With SQLite, only the message identifies them.
fn lacks_table_or_column(error: &dyn sqlx::error::DatabaseError) -> bool {
    matches!(error.code().as_deref(), Some("42P01" | "42703"))
        || ["no such table", "no such column", "has no column named"].iter().any(|text| error.message().contains(text))
}
