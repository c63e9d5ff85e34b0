//! What a generated event knows of its contract, beyond the descriptor.

use crate::{Error, Event};

/// An event that carries its contract's schema and examples. Generated events have it from `edition: 2` on.
///
/// **Do not implement this trait by hand.** It has hidden items that may change in any release.
pub trait Contract: Event {
    /// The payload's JSON Schema as JSON text, with all that it refers to under `$defs`.
    const SCHEMA: &'static str;

    /// The examples as JSON text.
    #[doc(hidden)]
    const EXAMPLES: &'static [&'static str];

    /// Returns the contract's `examples`, in order.
    ///
    /// # Errors
    ///
    /// If an example is invalid, which the check allows only in a draft, or if a type of your own refuses it.
    fn examples() -> Result<Vec<Self>, Error> {
        Self::EXAMPLES.iter().map(|json| Self::from_json_strict(json.as_bytes())).collect()
    }

    /// Makes up a valid event for a test, with most of its optional members. It needs the crate feature `samples`.
    ///
    /// A seed gives the same event on every machine, until the contract or this crate changes.
    ///
    /// # Errors
    ///
    /// If no valid event is found, as may happen with a pattern that has a back-reference. Give such a member
    /// `examples` in its schema.
    #[cfg(feature = "samples")]
    fn sample(seed: u64) -> Result<Self, Error> {
        use crate::ErrorKind;

        /// The schema alone does not say what a user's own type refuses, so one draw may not be enough.
        const ATTEMPTS: u64 = 16;
        /// Far enough apart that the attempts of one seed are not the next seeds.
        const STRIDE: u64 = u64::MAX / ATTEMPTS;

        let failure = |cause: String| Error::new(ErrorKind::Limit, "schema", cause).of_event(Self::DESCRIPTOR);
        let schema = crate::codec::Evaluator::new(Self::SCHEMA).map_err(failure)?;
        let mut checker = evolvent_schema::inclusion::Checker::new(&schema.model);
        let mut outcome = Err(failure("found no value that fits the payload; give its members `examples`".into()));
        for seed in (0..ATTEMPTS).map(|attempt| seed.wrapping_add(attempt * STRIDE)) {
            let Some(value) = checker.sample(schema.root, seed) else { continue };
            outcome = Self::from_json_strict(value.to_string().as_bytes());
            outcome = outcome.and_then(|event| event.validate().map(|()| event));
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }
}
