//! Serializes the user's type to JSON, and validates it.

use std::sync::atomic::Ordering;

use serde::Serialize;

use super::Prepared;
use super::proving_writer::{Nulls, ProvingWriter};
use crate::{Error, Reading};

/// The most bytes to preallocate, however large the last event was.
const MAX_CAPACITY: usize = 64 << 10;
/// A short name or string is written as a block of up to this size, which is then cut.
const SLACK: usize = 48;

impl Prepared {
    pub(super) fn write<T: Serialize>(&self, event: &T, out: &mut Vec<u8>) -> Result<(), Error> {
        let capacity = self.capacity.load(Ordering::Relaxed);
        let is_reusable = out.is_empty() && out.capacity() >= capacity;
        let buffer = if is_reusable { std::mem::take(out) } else { Vec::with_capacity(capacity) };
        let mut writer = ProvingWriter::new(&self.plan, Nulls::Allowed, buffer);
        writer.whole(event)?;
        let text = if writer.is_proved { writer.out } else { self.settle(event, writer)? };
        let needed = (text.len() + SLACK).min(MAX_CAPACITY).next_power_of_two();
        if needed != capacity {
            self.capacity.store(needed, Ordering::Relaxed);
        }
        if out.is_empty() {
            *out = text;
        } else {
            out.extend_from_slice(&text);
        }
        Ok(())
    }

    /// Validates with the evaluator. Under `if` or an untagged union the plan cannot tell where `null` is allowed,
    /// so a rejected event is written again with more of its `None` members left out.
    fn settle<T: Serialize>(&self, event: &T, first: ProvingWriter<'_>) -> Result<Vec<u8>, Error> {
        let check = |text: Vec<u8>| self.evaluate(&text, Reading::Strict).map(|_| text);
        let again = |nulls| {
            let mut writer = ProvingWriter::new(&self.plan, nulls, Vec::new());
            writer.whole(event).and_then(|()| check(writer.out))
        };
        match check(first.out) {
            Err(_) if first.has_optional_null => {
                again(Nulls::Required).or_else(|error| again(Nulls::Never).map_err(|_| error))
            }
            verdict => verdict,
        }
    }
}
