//! Whether a consumer on one version of an event can read the events of another version. Answers are cached.

use std::collections::HashMap;

use evolvent_registry::Contract;
use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{NodeId, Reading};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    /// Every event is valid under the reader's schema.
    Strictly,
    /// Code generated from the reader's version accepts every event, because it reads tolerantly.
    Tolerantly,
    Undecided,
    No,
}

/// The answers so far, by the writer's schema and the reader's.
#[derive(Default)]
pub(crate) struct Readers(HashMap<[NodeId; 2], Reads>);

impl Readers {
    /// Compares two versions of one major. `strict` is the strict verdict for them, if it is already known.
    pub fn reads(
        &mut self,
        writer: &Contract,
        reader: &Contract,
        strict: Option<&Verdict>,
        checker: &mut Checker<'_>,
    ) -> Reads {
        *self.0.entry([writer.payload, reader.payload]).or_insert_with(|| {
            let is_included = match strict {
                Some(verdict) => *verdict == Verdict::Compatible,
                // Examples only make a counterexample more realistic, and this one is not shown.
                None => checker.includes(writer.payload, reader.payload, Reading::Strict, &[]) == Verdict::Compatible,
            };
            if is_included {
                return Reads::Strictly;
            }
            match tolerated(writer, reader, checker) {
                Some(Verdict::Compatible) => Reads::Tolerantly,
                Some(Verdict::Undecided(_)) => Reads::Undecided,
                _ => Reads::No,
            }
        })
    }
}

/// Whether code generated from `reader` accepts all of `writer`'s events. `None` if their majors differ.
fn tolerated(writer: &Contract, reader: &Contract, checker: &mut Checker<'_>) -> Option<Verdict> {
    let [written, own] =
        [writer, reader].map(|it| evolvent::Version::new(it.version.major, it.version.minor, it.version.patch));
    Some(checker.includes(writer.payload, reader.payload, own.reading_of(written.into())?, &writer.examples))
}
