//! The names that generated types avoid, and how two names are joined.

use std::collections::HashSet;

use crate::Edition;
use crate::interface::portable;

/// The prelude names that generated code uses, with the full paths to use where a generated type shadows them.
pub const PRELUDE: [(&str, &str); 9] = [
    ("Box", "::std::boxed::Box"),
    ("Err", "::core::result::Result::Err"),
    ("Into", "::core::convert::Into"),
    ("None", "::core::option::Option::None"),
    ("Ok", "::core::result::Result::Ok"),
    ("Option", "::core::option::Option"),
    ("Some", "::core::option::Option::Some"),
    ("String", "::std::string::String"),
    ("Vec", "::std::vec::Vec"),
];

/// Names that would shadow the prelude after a glob import. A type gets one only if its contract asks for it.
///
/// In the portable interface they are the names that TypeScript or Python reserves.
pub(super) fn avoided(edition: Edition) -> HashSet<String> {
    if !edition.is_for_rust() {
        return portable::reserved_types().map(str::to_owned).collect();
    }
    let others = ["Result", "Default", "Clone", "Copy", "From", "Iterator", "Send", "Sync", "Drop", "Self_"];
    PRELUDE.iter().map(|(name, _)| *name).chain(others).map(str::to_owned).collect()
}

/// Joins two names. Only the end of a very long first name is kept.
pub(super) fn compound(first: &str, second: &str) -> String {
    const KEPT: usize = 48;
    let start = (first.len().saturating_sub(KEPT)..first.len()).find(|&at| first.as_bytes()[at].is_ascii_uppercase());
    format!("{}{}", first[start.unwrap_or(0)..].trim_end_matches('_'), second.trim_end_matches('_'))
}

/// A type's name with the suffix of its shared type's major, which may be empty.
pub(in crate::interface) fn suffixed(name: String, suffix: &str) -> String {
    if suffix.is_empty() { name } else { format!("{}{suffix}", name.trim_end_matches('_')) }
}
