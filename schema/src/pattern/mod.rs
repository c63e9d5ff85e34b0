//! Regular expressions with ECMA-262's meaning.

mod dialect;
mod runs;
mod translate;

use std::fmt;
use std::sync::{Arc, OnceLock};

use regex_automata::meta;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_syntax::hir::{Class, Hir, HirKind};

use dialect::Foreign;
pub use runs::Run;
use translate::{Engine, translate};

/// The most backtracking steps for one match.
const BACKTRACK_LIMIT: usize = 1_000_000;
/// The most automaton states, roughly, that a pattern may have once its repetitions are expanded.
const MAX_SIZE: u64 = 2_000_000;

/// A regular expression with ECMA-262's meaning, matched anywhere in a string, by code point.
#[derive(Clone)]
pub struct Pattern(Arc<Compiled>);

struct Compiled {
    source: String,
    translated: String,
    matcher: Matcher,
    foreign: Option<Foreign>,
}

enum Matcher {
    /// The regex is compiled on first use, because many patterns are loaded and never run.
    Regular(Hir, OnceLock<Option<meta::Regex>>),
    Backtracking(fancy_regex::Regex),
}

impl Pattern {
    /// Parses a pattern. The error says what is wrong with it.
    pub fn new(source: &str) -> Result<Pattern, String> {
        let translated = translate(source, Engine::Backtracking)?.text;
        let plain = translate(source, Engine::Automaton)?;
        let matcher = if plain.is_regular {
            let hir = regex_syntax::parse(&plain.text).map_err(|error| match error {
                regex_syntax::Error::Parse(error) => error.kind().to_string(),
                regex_syntax::Error::Translate(error) => error.kind().to_string(),
                other => other.to_string(),
            })?;
            if size(&hir) > MAX_SIZE {
                return Err("its repetitions unroll to too large an automaton; state a length with `maxLength`".into());
            }
            Matcher::Regular(hir, OnceLock::new())
        } else {
            let built = fancy_regex::RegexBuilder::new(&translated).backtrack_limit(BACKTRACK_LIMIT).build();
            Matcher::Backtracking(built.map_err(|error| error.to_string())?)
        };
        Ok(Pattern(Arc::new(Compiled { source: source.to_owned(), translated, matcher, foreign: plain.foreign })))
    }

    /// The pattern as it was written.
    pub fn source(&self) -> &str {
        &self.0.source
    }

    /// The first part that seems to be written for another dialect.
    pub(crate) fn foreign(&self) -> Option<&Foreign> {
        self.0.foreign.as_ref()
    }

    /// The same pattern in the syntax of `fancy-regex`.
    pub fn translated(&self) -> &str {
        &self.0.translated
    }

    /// The pattern's syntax tree, unless it has look-around or back-references.
    pub fn regular(&self) -> Option<&Hir> {
        match &self.0.matcher {
            Matcher::Regular(hir, _) => Some(hir),
            Matcher::Backtracking(_) => None,
        }
    }

    /// Splits the pattern into runs that cover the whole string. `None` if greedy matching could need backtracking.
    pub fn runs(&self) -> Option<Vec<Run>> {
        runs::runs(self.regular()?)
    }

    /// Whether the pattern is found in `text`; `None` if finding out takes too many steps.
    pub fn matches(&self, text: &str) -> Option<bool> {
        match &self.0.matcher {
            Matcher::Regular(hir, regex) => {
                let build = || {
                    let config = meta::Config::new().nfa_size_limit(None).which_captures(WhichCaptures::Implicit);
                    meta::Builder::new().configure(config).build_from_hir(hir).ok()
                };
                Some(regex.get_or_init(build).as_ref()?.is_match(text))
            }
            Matcher::Backtracking(regex) => regex.is_match(text).ok(),
        }
    }
}

fn size(hir: &Hir) -> u64 {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => 1,
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) if class.is_ascii() => 1,
        HirKind::Class(Class::Unicode(class)) => 8 + class.ranges().len() as u64 / 2,
        HirKind::Repetition(repeat) => {
            size(&repeat.sub).saturating_mul(u64::from(repeat.max.unwrap_or(repeat.min)) + 1)
        }
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => parts.iter().map(size).fold(0, u64::saturating_add),
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.source() == other.source()
    }
}

impl Eq for Pattern {}

impl fmt::Debug for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "/{}/", self.source())
    }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn patterns_mean_what_they_do_in_ecma_262() {
        let cases = [
            (r"^\d$", "7", "٧"),
            (r"^\w+$", "a_1", "é"),
            (r"^\s$", "\u{feff}", "\u{85}"),
            (r"^a$", "a", "a\n"),
            (r"^.$", "🎉", "\u{2028}"),
            (r"^\cJ\x41\u0042\u{43}\0$", "\nABC\0", "cJ"),
            (r"^\uD83C\uDF89$", "🎉", "a"),
            (r"^[^\uD800-\uDFFF]$", "a", "ab"),
            (r"^[\w-.]+$", "a-.", ","),
            (r"^[a&&b[~~]+$", "&[~", "c"),
            (r"^[^\D]$", "1", "a"),
            (r"^[\b]$", "\u{8}", "b"),
            (r"^[^]$|[]", "\n", ""),
            (r"^a{,2}}]$", "a{,2}}]", "aa"),
            (r"^\/\-\_\<$", "/-_<", "/"),
            (r"\bé", "aé", " é"),
            (r"^(?=\w)a\b", "aé", "ab"),
            (r"^\p{Letter}\P{L}$", "é1", "11"),
            (r"^(?=\p{Script=Greek})\p{gc=Ll}\p{Emoji}$", "λ🎉", "l🎉"),
            (r"^(?!sys-)[a-z-]+$", "system", "sys-root"),
            (r"(?<!a+)b", "cb", "aab"),
            (r"^(?<quote>['x])\k<quote>\1$", "xxx", "x''"),
            (r"^(?:(a)|b)\1$", "b", "a"),
            (r"^(?i:a)b+?$", "Abb", "AB"),
        ];
        for (source, matching, other) in cases {
            let pattern = Pattern::new(source).unwrap_or_else(|error| panic!("{source}: {error}"));
            assert_eq!((pattern.matches(matching), pattern.matches(other)), (Some(true), Some(false)), "{source}");
        }
    }

    #[test]
    fn a_broken_pattern_says_why() {
        let cases = [
            ("(a", "unclosed"),
            ("a)", "unopened"),
            ("[a", "never closed"),
            ("a++", "nothing to repeat"),
            ("[z-a]", "out of order"),
            ("(?i)a", "not a group"),
            ("a\\", "backslash"),
            (r"\p{Nope}", "not found"),
            (r"\p{Age=6.0}", "`Age` is not a Unicode property"),
            ("(a{1000}){100000}", "too large"),
        ];
        for (source, cause) in cases {
            let error = Pattern::new(source).unwrap_err();
            assert!(error.contains(cause), "{source}: {error}");
        }
    }

    #[test]
    fn runaway_backtracking_gives_no_answer() {
        let pattern = Pattern::new(r"^(?:(a)\1?|a)*(?!a)b").unwrap();
        assert_eq!(pattern.matches(&format!("{}cb", "a".repeat(200))), None);
    }
}
