//! Builds strings. It tries likely candidates first, and uses automata only if none fits.

use fastrand::Rng;
use regex_syntax::hir::Hir;
use serde_json::Value;

use crate::Format;
use crate::inclusion::believable;
use crate::inclusion::logic::{Atom, Sizes, Symbol, Term};
use crate::inclusion::solver::{Gap, Hint, Outcome, Search, Solver};
use crate::inclusion::text::grammars::{Fit, is_disputed};
use crate::inclusion::text::sketch::{READABLE, sketch};
use crate::inclusion::text::{Answer, Language, Question, syntax};

/// Longer than any real event.
const TOO_LONG: u64 = (1 << 24) + 2;
/// The `stretch` and `wild` arguments for the random strings that are tried before the automata.
const QUICK_DRAWS: [(u32, bool); 4] = [(4, false), (1, false), (4, true), (12, false)];
/// How many more random strings are tried if the automata give no answer.
const LAST_DRAWS: u32 = 400;
/// Strings that match no format and few patterns.
const ODD_TEXTS: [&str; 2] = ["not valid!", "?"];

struct Demands {
    sizes: Sizes,
    patterns: Vec<(Symbol, bool)>,
    formats: Vec<(Format, bool)>,
    excluded: Vec<Symbol>,
}

impl Solver<'_, '_> {
    pub(super) fn build_string(&mut self, facts: &[Term], sizes: Sizes, hint: Hint<'_>) -> Search {
        let demands = self.string_demands(facts, sizes);
        self.spend(demands.excluded.len() / 4)?;
        let too_long = self.limits.size.min(TOO_LONG);
        if demands.formats.contains(&(Format::Uri, true)) && demands.formats.contains(&(Format::UriReference, false)) {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        if sizes.min < too_long
            && let Some(text) = self.likely_string(&demands, hint)?
        {
            return Ok(Outcome::Found(text.into()));
        }
        let proposed = match self.ask(&demands, false, too_long)? {
            Answer::Empty => return Ok(Outcome::Empty(Term::FALSE)),
            Answer::TooLong => return Ok(self.too_large()),
            Answer::GaveUp if sizes.min >= too_long => return Ok(self.too_large()),
            Answer::GaveUp => None,
            Answer::Found(text) if self.is_plain_fit(&demands, &text)? => return Ok(Outcome::Found(text.into())),
            Answer::Found(text) => Some(text),
        };
        if proposed.is_some()
            && let Answer::Found(text) = self.ask(&demands, true, too_long)?
            && self.fits(&demands, &text)?
        {
            return Ok(Outcome::Found(text.into()));
        }
        if let Some(text) = self.drawn_string(&demands, proposed.as_deref(), hint)? {
            return Ok(Outcome::Found(text.into()));
        }
        Ok(match proposed {
            Some(text) if self.fits(&demands, &text)? => Outcome::Found(text.into()),
            _ => Outcome::Unknown(self.string_gap(&demands)),
        })
    }

    fn string_demands(&self, facts: &[Term], sizes: Sizes) -> Demands {
        let (mut patterns, mut formats, mut excluded) = (Vec::new(), Vec::new(), Vec::new());
        for &fact in facts {
            match &self.logic.terms[fact] {
                Atom::Pattern(source) => patterns.push((*source, fact.is_positive())),
                Atom::Format(format) => formats.push((*format, fact.is_positive())),
                Atom::Strings(set) => excluded.extend_from_slice(set),
                _ => {}
            }
        }
        patterns.sort();
        formats.sort();
        excluded.sort();
        Demands { sizes, patterns, formats, excluded }
    }

    fn string_gap(&self, demands: &Demands) -> Gap {
        let sources = demands.patterns.iter().map(|&(source, _)| source);
        let culprit = sources.min_by_key(|source| syntax::is_exact(&self.logic.patterns[source]));
        let format = demands.formats.first().map(|&(format, _)| Gap::Format(format));
        culprit.map(Gap::Pattern).or(format).unwrap_or(Gap::Large)
    }

    fn fits(&mut self, demands: &Demands, text: &str) -> Search<bool> {
        self.spend(2 + text.len() / 256)?;
        let is_excluded = |symbol| demands.excluded.binary_search(&symbol).is_ok();
        if !(demands.sizes.min..=demands.sizes.max).contains(&(text.chars().count() as u64))
            || demands.formats.iter().any(|(format, wanted)| format.accepts(text) != *wanted)
            || (!demands.excluded.is_empty() && self.logic.terms.known_symbol(text).is_some_and(is_excluded))
        {
            return Ok(false);
        }
        for &(pattern, wanted) in &demands.patterns {
            if self.matches(pattern, text)? != Some(wanted) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_plain_fit(&mut self, demands: &Demands, text: &str) -> Search<bool> {
        Ok(self.fits(demands, text)? && !demands.formats.iter().any(|&(format, _)| is_disputed(format, text)))
    }

    /// The first of `texts` that fits after it is truncated or padded to an allowed length.
    fn first_fit(&mut self, demands: &Demands, texts: impl IntoIterator<Item = String>) -> Search<Option<String>> {
        for text in texts {
            let text = resize(text, demands.sizes);
            if self.is_plain_fit(demands, &text)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    fn likely_string(&mut self, demands: &Demands, hint: Hint<'_>) -> Search<Option<String>> {
        let format = demands.formats.iter().find_map(|&(format, wanted)| wanted.then_some(format));
        let example = hint.example.and_then(Value::as_str).map(str::to_owned);
        let other_salt = hint.salt.wrapping_add(1 + demands.excluded.len() as u64);
        let variants = [(hint.name, hint.salt, hint.event), (hint.name, other_salt, hint.event), ("", hint.salt, 0)];
        let believable = variants.into_iter().map(|(name, salt, event)| believable::text(name, format, salt, event));
        if let Some(text) = self.first_fit(demands, example.into_iter().chain(believable))? {
            return Ok(Some(text));
        }
        let wanted = demands.patterns.iter().filter(|(_, wanted)| *wanted);
        let trees: Vec<Hir> = wanted.filter_map(|(source, _)| syntax::tree(&self.logic.patterns[source])).collect();
        let mut rng = Rng::with_seed(hint.salt);
        let draws = QUICK_DRAWS.into_iter().flat_map(|draw| trees.iter().map(move |tree| (tree, draw)));
        let sketches = draws.map(|(tree, (stretch, wild))| sketch(tree, stretch, wild, &mut rng));
        self.first_fit(demands, sketches.chain(ODD_TEXTS.map(str::to_owned)))
    }

    /// Searches a superset of the valid strings, so that `Empty` is a proof. With `plain`, searches only among strings
    /// on which all validators agree.
    fn ask(&mut self, demands: &Demands, plain: bool, too_long: u64) -> Search<Answer> {
        let is_usable =
            |&&(source, wanted): &&(Symbol, bool)| wanted || plain || syntax::is_exact(&self.logic.patterns[&source]);
        let patterns =
            demands.patterns.iter().filter(is_usable).map(|&(source, wanted)| (Language::Pattern(source), wanted));
        let formats = demands.formats.iter().map(|&(format, wanted)| {
            let fit = match (plain, wanted) {
                (true, true) => Fit::Plain,
                (true, false) => Fit::Loose,
                (false, true) => Fit::Outer,
                (false, false) => Fit::Inner,
            };
            (Language::Format(format, fit), wanted)
        });
        let (languages, excluded) = (patterns.chain(formats).collect(), demands.excluded.clone());
        let (answer, steps) =
            self.machines.ask(self.logic, Question { languages, excluded, sizes: demands.sizes, too_long });
        self.spend(steps)?;
        Ok(answer)
    }

    /// The fallback when the automata give no answer: random strings for each pattern and format, and mutations of
    /// them.
    fn drawn_string(&mut self, demands: &Demands, proposed: Option<&str>, hint: Hint<'_>) -> Search<Option<String>> {
        let patterns = demands.patterns.iter().map(|(source, _)| &self.logic.patterns[source]);
        let sources: Vec<Hir> = patterns.filter_map(syntax::tree).collect();
        let formats =
            demands.formats.iter().map(|&(format, _)| believable::text(hint.name, Some(format), hint.salt, 0));
        let seeds: Vec<String> =
            formats.chain(proposed.map(str::to_owned)).chain([believable::text(hint.name, None, 0, 0)]).collect();
        let mut rng = Rng::with_seed(hint.salt);
        for draw in 0..LAST_DRAWS {
            let index = rng.u32(..(4 * sources.len() + seeds.len()) as u32) as usize;
            let mut text = match sources.get(index / 4) {
                Some(hir) => sketch(hir, [0, 1, 2, 4, 16][rng.u32(..5) as usize], rng.bool(), &mut rng),
                None => seeds[index % seeds.len()].clone(),
            };
            if draw % 2 == 1 {
                text = slip(&text, &mut rng);
            }
            self.spend(20 + text.len())?;
            if let Some(text) = self.first_fit(demands, [text])? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }
}

/// Truncates `text` to the maximum length, or pads it to the minimum by repeating its last character.
fn resize(mut text: String, sizes: Sizes) -> String {
    if let Some((end, _)) = text.char_indices().nth(usize::try_from(sizes.max).unwrap_or(usize::MAX)) {
        text.truncate(end);
    }
    let missing = (sizes.min as usize).saturating_sub(text.chars().count());
    if missing > 0 {
        let last = text.chars().next_back().filter(char::is_ascii_alphanumeric).unwrap_or('x');
        text += &last.to_string().repeat(missing);
    }
    text
}

/// A random mutation of `text`: a character is added, dropped or doubled, or the whole text is doubled.
fn slip(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    let at = rng.u32(..=chars.len() as u32) as usize;
    match (rng.u32(..4), chars.get(at).copied()) {
        (0, Some(_)) => drop(chars.remove(at)),
        (1, Some(char)) => chars.insert(at, char),
        (2, _) => chars.extend_from_within(..),
        _ => chars.insert(at, READABLE.as_bytes()[rng.u32(..READABLE.len() as u32) as usize].into()),
    }
    chars.into_iter().collect()
}
