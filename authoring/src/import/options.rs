//! The arguments of an import, and its progress reports.

/// The format of the imported files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImportKind {
    /// JSON Schemas of any draft.
    JsonSchema,
    /// Snowplow's self-describing schemas.
    Iglu,
    /// The schemas of a CDEvents release.
    CdEvents,
    /// OTC type documents.
    Otc,
    /// AsyncAPI 2 and 3 documents.
    AsyncApi,
}

/// What a JSON Schema file becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A contract.
    Event,
    /// A shared type.
    Type,
}

/// How [`import`](crate::import()) works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// A prefix for each event's id, such as `legacy`.
    pub prefix: Option<String>,
    /// What every JSON Schema file becomes. By default, a file that another refers to becomes a shared type.
    pub role: Option<Role>,
    /// Whether to only report what would happen, without writing.
    pub dry_run: bool,
}

/// How far an import has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// `reading`, `checking` or `writing`.
    pub stage: &'static str,
    /// How many of the stage's files are done.
    pub done: usize,
    /// How many files the stage has.
    pub total: usize,
}

impl ImportKind {
    /// Extra settings for a registry that this import creates.
    pub(super) fn settings(self) -> &'static str {
        match self {
            // The CDEvents vocabulary includes `change.updated`, which users cannot rename.
            ImportKind::CdEvents => "lints:\n  vague-name: 'off'\n",
            // Most Iglu schemas describe the context of an event, and are named with nouns.
            ImportKind::Iglu => "lints:\n  past-tense: 'off'\n",
            _ => "",
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            ImportKind::JsonSchema => "JSON Schema",
            ImportKind::Iglu => "self-describing schema",
            ImportKind::CdEvents => "CDEvents event schema",
            ImportKind::Otc => "OTC type",
            ImportKind::AsyncApi => "AsyncAPI message",
        }
    }
}
