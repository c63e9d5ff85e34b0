//! Syntax trees for patterns with look-around, which the parser of regular patterns does not read.
//!
//! Each look-around becomes a group whose name says what it was.

use regex_syntax::hir::{Capture, Hir};

use crate::Pattern;

/// The openings, and the names that stand for them.
const LOOKS: [(&str, &str); 4] =
    [("(?=", "ahead_is"), ("(?!", "ahead_not"), ("(?<=", "behind_is"), ("(?<!", "behind_not")];
/// How a translated back-reference starts and ends. Literal text is escaped there, so it cannot look the same.
const REFERENCE: (&str, &str) = ("(?(", "|)");

#[derive(Clone, Copy)]
pub struct LookAround {
    pub is_ahead: bool,
    pub wanted: bool,
}

/// Whether the pattern is regular, look-around or not. Only a back-reference makes it more than that.
pub fn is_exact(pattern: &Pattern) -> bool {
    !pattern.translated().contains(REFERENCE.0)
}

/// The tree of `pattern`. One that is not exact matches more: any text stands for a back-reference,
/// and its look-around is left out.
pub fn tree(pattern: &Pattern) -> Option<Hir> {
    if let Some(hir) = pattern.regular() {
        return Some(hir.clone());
    }
    let (mut source, mut rest) = (String::new(), pattern.translated());
    let ignored = if is_exact(pattern) { "" } else { "ignored_" };
    while let Some(start) = rest.find("(?") {
        source += &rest[..start];
        rest = &rest[start..];
        if let Some((opening, name)) = LOOKS.into_iter().find(|(opening, _)| rest.starts_with(opening)) {
            source += &format!("(?P<{ignored}{name}_{}>", source.len());
            rest = &rest[opening.len()..];
        } else if rest.starts_with(REFERENCE.0) {
            source += "(?s:.*)";
            rest = rest.split_once(REFERENCE.1)?.1;
        } else {
            source += "(?";
            rest = &rest[2..];
        }
    }
    regex_syntax::parse(&(source + rest)).ok()
}

/// What a group in such a tree stands for: `None` if it is a plain one, `Some(None)` if it is to be left out.
pub fn look_around(group: &Capture) -> Option<Option<LookAround>> {
    let name = group.name.as_deref()?;
    Some(
        (!name.starts_with("ignored"))
            .then(|| LookAround { is_ahead: name.starts_with("ahead"), wanted: name.contains("_is") }),
    )
}
