//! Syntax trees for patterns with look-around or back-references, which `regex-syntax` cannot parse.
//!
//! Each such construct is rewritten as a named group, whose name records what it was.

use regex_syntax::hir::{Capture, Hir};

use crate::Pattern;

/// The opening of each kind of look-around, and the group name that replaces it.
const LOOKS: [(&str, &str); 4] = [("(?=", "ahead"), ("(?!", "notahead"), ("(?<=", "behind"), ("(?<!", "notbehind")];
/// The start and end of a translated back-reference. Literal text is escaped, so it cannot be mistaken for one.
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
    /// A look-around in a pattern with back-references. It is ignored, because applying it could exclude real matches.
    Ignored,
}

/// Whether an automaton can represent the pattern exactly, which is so unless it has a back-reference.
pub fn is_exact(pattern: &Pattern) -> bool {
    !pattern.translated().contains(REFERENCE.0)
}

/// The syntax tree of `pattern`. If the pattern is not exact, the tree matches a superset of its strings.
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
