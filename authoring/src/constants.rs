//! Keys, rule names and URIs that the importers and exporters share.

/// The key under which an exported schema or message stores the rest of its contract.
pub(crate) const CONTRACT_KEY: &str = "x-evolvent";
/// The rule for a whole file, message or type that was not imported or exported.
pub(crate) const LEFT_OUT: &str = "left-out";
/// The rule for a part that was dropped in an import or an export.
pub(crate) const NOT_CARRIED: &str = "not-carried";

pub(crate) const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
pub(crate) const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
pub(crate) const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

/// The message key that holds the exact 2020-12 payload schema when draft 7 cannot express it. The value is a string,
/// because AsyncAPI tools would otherwise resolve the references in it.
pub(crate) const EXACT_PAYLOAD_KEY: &str = "x-evolvent-payload";
