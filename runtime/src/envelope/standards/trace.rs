//! W3C trace context.

use crate::envelope::report::quoted;
use crate::envelope::{Metadata, Warning};

/// The trace id and the span id of a well-formed `traceparent`.
pub fn ids(traceparent: &str) -> Option<(&str, &str)> {
    let (trace, rest) = traceparent.strip_prefix("00-")?.split_once('-')?;
    let (span, flags) = rest.split_once('-')?;
    let is_hex =
        |text: &str, digits| text.len() == digits && text.bytes().all(|b| matches!(b, b'0'..=b'9' | b'a'..=b'f'));
    let is_id = |text: &str, digits| is_hex(text, digits) && text.bytes().any(|digit| digit != b'0');
    (is_id(trace, 32) && is_id(span, 16) && is_hex(flags, 2)).then_some((trace, span))
}

pub fn fits_header(tracestate: &str) -> bool {
    tracestate.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t'))
}

/// The rule that the event's trace breaks, and how.
pub fn fault(metadata: &Metadata) -> Option<(&'static str, String)> {
    fault_of(metadata.traceparent.as_deref(), metadata.tracestate.as_deref())
}

pub fn fault_of(traceparent: Option<&str>, tracestate: Option<&str>) -> Option<(&'static str, String)> {
    match (traceparent, tracestate) {
        (Some(parent), _) if ids(parent).is_none() => Some((
            "traceparent",
            format!("the traceparent {} is not 00-<32 hex>-<16 hex>-<2 hex> with ids other than zero", quoted(parent)),
        )),
        (None, Some(_)) => Some(("tracestate", "there is a tracestate, but no traceparent".into())),
        _ => None,
    }
}

#[inline]
pub fn warn_of_fault(metadata: &mut Metadata) {
    if let Some((rule, message)) = fault(metadata) {
        metadata.warnings.push(Warning::new(rule, message));
    }
}
