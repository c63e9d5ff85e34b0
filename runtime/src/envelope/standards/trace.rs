//! W3C trace context, and how an event inherits it from its cause.

use crate::envelope::members::Section;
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

impl Metadata {
    /// Names `parent` as this event's cause, and inherits its correlation id and its trace.
    ///
    /// If the parent has no correlation id, its own id is used as one.
    pub fn follow(&mut self, parent: &Metadata) {
        // A CDEvent may have come with its trace on the CloudEvent around it.
        let wrapped = |name| Some(parent.members.get(Section::CloudEvent, name)?.as_str()?.into_owned());
        self.correlation_id = parent.correlation_id.clone().or_else(|| parent.id.clone());
        self.causation_id = parent.id.clone();
        // A malformed trace is the parent's fault, and must not stop this event from being sent.
        self.traceparent =
            (parent.traceparent.clone().or_else(|| wrapped("traceparent"))).filter(|trace| ids(trace).is_some());
        self.tracestate =
            parent.tracestate.clone().or_else(|| wrapped("tracestate")).filter(|_| self.traceparent.is_some());
        self.members.remove(Section::OecCausality, "trace_id");
        if let Some(trace) = parent.members.get(Section::OecCausality, "trace_id") {
            self.members.push(Section::OecCausality, "trace_id", trace);
        }
    }
}
