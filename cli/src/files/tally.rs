//! The counts of a run, and where its output goes.

use std::collections::{BTreeMap, HashMap};
use std::io;

use evolvent::envelope::{Warning, tooling};

use super::event_text::EventText;
use super::finding::Finding;

/// Past this many different warnings, further kinds are only counted.
const MAX_WARNING_KINDS: usize = 1000;

/// Receives the output of a run as it is produced.
pub trait Sink {
    /// An error, or the first warning of its kind.
    fn finding(&mut self, finding: &Finding) -> io::Result<()>;

    /// A converted event, on one line and without its line end.
    fn event(&mut self, line: &[u8]) -> io::Result<()>;
}

/// How many events passed and failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// Those with no fault.
    pub valid: u64,
    /// Those with at least one.
    pub invalid: u64,
}

impl Count {
    pub(super) fn add(&mut self, is_valid: bool) {
        *(if is_valid { &mut self.valid } else { &mut self.invalid }) += 1;
    }
}

/// The counts of a run.
#[derive(Debug, Default)]
pub struct Tally {
    /// All events, with a contract or not.
    pub total: Count,
    /// Messages that were skipped, because MEGA was named and they are something else.
    pub skipped: u64,
    /// All warnings, repeats included.
    pub warnings: u64,
    /// By the contract's position in the catalog.
    pub(super) by_contract: BTreeMap<usize, Count>,
    kinds: HashMap<Warning, u64>,
}

impl Tally {
    /// The warnings that came more than once, each with its count.
    pub fn repeated_warnings(&self) -> Vec<(&Warning, u64)> {
        let mut repeated: Vec<_> =
            self.kinds.iter().map(|(kind, &count)| (kind, count)).filter(|it| it.1 > 1).collect();
        repeated.sort();
        repeated
    }

    /// Counts a warning, and reports it if it is the first of its kind.
    pub(super) fn warn(&mut self, record: &EventText<'_>, warning: &Warning, sink: &mut dyn Sink) -> io::Result<()> {
        self.warnings += 1;
        if let Some(count) = self.kinds.get_mut(warning) {
            *count += 1;
        } else if self.kinds.len() < MAX_WARNING_KINDS {
            self.kinds.insert(warning.clone(), 1);
            sink.finding(&Finding { is_error: false, ..record.finding("", warning.rule(), warning.message()) })?;
        }
        Ok(())
    }

    pub(super) fn skip(&mut self, record: &EventText<'_>, sink: &mut dyn Sink) -> io::Result<()> {
        self.skipped += 1;
        self.warn(record, &tooling::warning("not-mega", "the message is not a MEGA event, and is passed over"), sink)
    }
}
