//! Simple patterns, such as `^[A-Z]{3}-\d+$`, which a plain loop can match.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// A repeated character class.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// The first and the last byte of each range in the class.
    pub ranges: Vec<(u8, u8)>,
    /// The fewest bytes.
    pub min: u32,
    /// The most bytes, if there is a limit.
    pub max: Option<u32>,
}

pub(super) fn runs(pattern: &Hir) -> Option<Vec<Run>> {
    let mut parts = Vec::new();
    flatten(pattern, &mut parts);
    let is = |hir: &Hir, look| *hir.kind() == HirKind::Look(look);
    let (body, is_whole) = match parts.as_slice() {
        [start, body @ .., end] if is(start, Look::Start) && is(end, Look::End) => (body, true),
        [start, body @ ..] if is(start, Look::Start) => (body, false),
        _ => return None,
    };
    let mut runs = Vec::new();
    for part in body {
        match part.kind() {
            HirKind::Literal(literal) => {
                runs.extend(literal.0.iter().map(|&byte| Run { ranges: vec![(byte, byte)], min: 1, max: Some(1) }));
            }
            HirKind::Repetition(repeat) => {
                runs.push(Run { ranges: ascii(&repeat.sub)?, min: repeat.min, max: repeat.max })
            }
            _ => runs.push(Run { ranges: ascii(part)?, min: 1, max: Some(1) }),
        }
    }
    let is_greedy_safe =
        (0..runs.len()).all(|at| runs[at].max == Some(runs[at].min) || !overlaps_next(&runs[at], &runs[at + 1..]));
    if !is_whole {
        runs.push(Run { ranges: vec![(0, u8::MAX)], min: 0, max: None });
    }
    is_greedy_safe.then_some(runs)
}

fn flatten<'h>(hir: &'h Hir, parts: &mut Vec<&'h Hir>) {
    match hir.kind() {
        HirKind::Concat(inner) => inner.iter().for_each(|hir| flatten(hir, parts)),
        HirKind::Capture(capture) => flatten(&capture.sub, parts),
        _ => parts.push(hir),
    }
}

/// The ranges of a pattern that matches one ASCII character.
fn ascii(hir: &Hir) -> Option<Vec<(u8, u8)>> {
    match hir.kind() {
        HirKind::Literal(literal) if literal.0.len() == 1 => Some(vec![(literal.0[0], literal.0[0])]),
        HirKind::Class(Class::Unicode(class)) if class.is_ascii() => {
            Some(class.ranges().iter().map(|range| (range.start() as u8, range.end() as u8)).collect())
        }
        _ => None,
    }
}

/// Whether `run` matches a byte that the runs after it can start with, so that greedy matching could take too much.
fn overlaps_next(run: &Run, after: &[Run]) -> bool {
    let reach = after.iter().position(|next| next.min > 0).map_or(after.len(), |at| at + 1);
    let mut firsts = after[..reach].iter().flat_map(|next| &next.ranges);
    firsts.any(|theirs| run.ranges.iter().any(|ours| ours.0 <= theirs.1 && theirs.0 <= ours.1))
}

#[cfg(test)]
mod tests {
    use crate::Pattern;

    #[test]
    fn only_patterns_without_backtracking_are_simple() {
        let length = |source: &str| Pattern::new(source).unwrap().runs().map(|runs| runs.len());
        assert_eq!(length(r"^[A-Z]{3}-\d+$"), Some(3));
        assert_eq!(length(r"^(v)\d+\.?"), Some(4));
        for source in [r"^\w+a$", r"^a?b?a$", "[a-z]+", "^(ab)+$", "^a|b$", "^.$", "^(?!a)b$"] {
            assert_eq!(length(source), None, "{source}");
        }
    }
}
