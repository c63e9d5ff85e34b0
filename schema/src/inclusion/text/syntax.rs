//! Syntax trees for patterns with look-around or back-references, which the parser of regular ones does not read.
//!
//! Each of those becomes a group whose name says what it was.

use regex_syntax::hir::{Capture, Hir};

use crate::Pattern;

/// The openings of look-around, and the names that stand for them.
const LOOKS: [(&str, &str); 4] = [("(?=", "ahead"), ("(?!", "notahead"), ("(?<=", "behind"), ("(?<!", "notbehind")];
/// How a translated back-reference starts and ends. Literal text is escaped there, so it cannot look the same.
const REFERENCE: (&str, &str) = ("(?(", "|)");

#[derive(Clone, Copy)]
pub struct LookAround {
    pub is_ahead: bool,
    pub wanted: bool,
}

/// What a group in a tree stands for.
pub enum Role {
    /// A group, and its number if a back-reference may use it.
    Group(Option<usize>),
    /// A back-reference to this group. In the tree it matches any text.
    Reference(usize),
    Look(LookAround),
    /// A look-around beside a back-reference, where heeding it could lose matches.
    Ignored,
}

/// Whether the pattern is regular, look-around or not. Only a back-reference makes it more than that.
pub fn is_exact(pattern: &Pattern) -> bool {
    !pattern.translated().contains(REFERENCE.0)
}

/// The tree of `pattern`. One that is not exact matches more than the pattern does.
pub fn tree(pattern: &Pattern) -> Option<Hir> {
    if let Some(hir) = pattern.regular() {
        return Some(hir.clone());
    }
    let (is_exact, mut groups) = (is_exact(pattern), 0);
    let (mut source, mut rest) = (String::new(), pattern.translated());
    while let Some(start) = rest.find('(') {
        source += &rest[..start];
        rest = &rest[start..];
        let unique = source.len();
        let (opening, later) = if let Some((opening, name)) = LOOKS.into_iter().find(|look| rest.starts_with(look.0)) {
            (format!("(?P<{}_{unique}>", if is_exact { name } else { "ignored" }), &rest[opening.len()..])
        } else if let Some(reference) = rest.strip_prefix(REFERENCE.0) {
            let (group, _) = reference.split_once(')')?;
            (format!("(?P<reference_{group}_{unique}>(?s:.*))"), reference.split_once(REFERENCE.1)?.1)
        } else if rest.starts_with("(?") {
            ("(".to_owned(), &rest[1..])
        } else {
            groups += 1;
            (format!("(?P<group_{groups}>"), &rest[1..])
        };
        source += &opening;
        rest = later;
    }
    regex_syntax::parse(&(source + rest)).ok()
}

pub fn role(group: &Capture) -> Role {
    let mut words = group.name.as_deref().unwrap_or("group").split('_');
    match (words.next().unwrap_or_default(), words.next().and_then(|number| number.parse().ok())) {
        ("group", number) => Role::Group(number),
        ("reference", Some(group)) => Role::Reference(group),
        ("ignored", _) => Role::Ignored,
        (look, _) => Role::Look(LookAround { is_ahead: look.ends_with("ahead"), wanted: !look.starts_with("not") }),
    }
}
