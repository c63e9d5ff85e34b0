//! The plan's checks for scalars and counts. `true` means valid; `false` means that the evaluator must decide.

use evolvent_schema::shape::Integer;
use evolvent_schema::{Bound, Constraint, Decimal, Format, Pattern};

use crate::codec::Run;
use crate::json::{is_same, parse_uuid};

/// The index of the plan node that accepts every value.
pub const ANY: usize = 0;
/// The index of the plan node that leaves every value to the evaluator.
pub const UNKNOWN: usize = 1;
/// Up to this many strings, a linear search is faster than a binary one.
const FEW: usize = 12;

/// How many characters, items or members there may be.
pub struct Count {
    least: u64,
    most: u64,
}

impl Default for Count {
    fn default() -> Count {
        Count { least: 0, most: u64::MAX }
    }
}

impl Count {
    pub fn at_least(&mut self, count: u64) {
        self.least = self.least.max(count);
    }

    pub fn at_most(&mut self, count: u64) {
        self.most = self.most.min(count);
    }

    #[inline]
    pub fn allows(&self, count: usize) -> bool {
        (self.least..=self.most).contains(&(count as u64))
    }
}

pub struct NumberRule {
    /// Both ranges include their ends.
    integers: (i128, i128),
    floats: (f64, f64),
    steps: Vec<Decimal>,
    listed: Option<Vec<i64>>,
}

impl Default for NumberRule {
    fn default() -> NumberRule {
        // The ends are left out, because a bound that lies past them is clamped to them.
        let integers = (i128::MIN + 2, i128::MAX - 2);
        NumberRule { integers, floats: (f64::MIN, f64::MAX), steps: Vec::new(), listed: None }
    }
}

impl NumberRule {
    /// Adds a constraint. Returns `false` if it does not apply to numbers.
    pub fn restrict(&mut self, constraint: &Constraint) -> bool {
        let end = |bound: &Bound, inwards: fn(f64) -> f64| {
            let nearest = bound.limit.to_f64();
            if bound.exclusive || Decimal::from_f64(nearest) != Some(bound.limit) { inwards(nearest) } else { nearest }
        };
        match constraint {
            Constraint::Minimum(bound) => self.floats.0 = self.floats.0.max(end(bound, f64::next_up)),
            Constraint::Maximum(bound) => self.floats.1 = self.floats.1.min(end(bound, f64::next_down)),
            Constraint::MultipleOf(step) => self.steps.push(*step),
            _ => return false,
        }
        let (least, greatest) = Integer::range([constraint]);
        self.integers.0 = self.integers.0.max(least.unwrap_or(i128::MIN));
        self.integers.1 = self.integers.1.min(greatest.unwrap_or(i128::MAX));
        true
    }

    /// Proves only what `integer` holds, so that `evolvent validate` can report the rest with the rule `range`.
    pub fn fit(&mut self, integer: Integer) {
        let (least, greatest) = (integer.least(), integer.greatest().try_into().unwrap_or(i128::MAX));
        self.integers = (self.integers.0.max(least), self.integers.1.min(greatest));
        self.floats = (self.floats.0.max(least as f64), self.floats.1.min((greatest as f64).next_down()));
    }

    pub fn allows_any_near(&self, value: f64) -> bool {
        self.floats.0 < value && value < self.floats.1 && self.steps.is_empty()
    }

    pub fn list(&mut self, values: impl Iterator<Item = i64>) {
        self.listed = Some(values.collect());
    }

    #[inline]
    pub fn allows_integer(&self, value: i128) -> bool {
        (self.integers.0..=self.integers.1).contains(&value)
            && ((self.listed.is_none() && self.steps.is_empty()) || self.singles_out(value))
    }

    #[inline(never)]
    fn singles_out(&self, value: i128) -> bool {
        self.listed.as_ref().is_none_or(|listed| listed.iter().any(|&other| value == other.into()))
            && self.steps.iter().all(|&step| Decimal::from(value).is_multiple_of(step))
    }

    #[inline]
    pub fn allows_float(&self, value: f64) -> bool {
        (self.floats.0..=self.floats.1).contains(&value) && (self.steps.is_empty() || self.is_on_steps(value))
    }

    #[inline(never)]
    fn is_on_steps(&self, value: f64) -> bool {
        Decimal::from_f64(value).is_some_and(|value| self.steps.iter().all(|&step| value.is_multiple_of(step)))
    }
}

#[derive(Default)]
pub struct TextRule {
    length: Count,
    simple_patterns: Vec<Vec<Run>>,
    patterns: Vec<Pattern>,
    pub formats: Vec<Format>,
    /// Sorted.
    listed: Option<Vec<String>>,
}

impl TextRule {
    /// Adds a constraint. Returns `false` if it does not apply to strings.
    pub fn restrict(&mut self, constraint: &Constraint) -> bool {
        match constraint {
            Constraint::MinLength(count) => self.length.at_least(*count),
            Constraint::MaxLength(count) => self.length.at_most(*count),
            Constraint::Pattern(pattern) => match pattern.runs() {
                Some(runs) => self.simple_patterns.push(runs.iter().map(compiled).collect()),
                None => self.patterns.push(pattern.clone()),
            },
            Constraint::Format(format) if self.formats.contains(format) => {}
            Constraint::Format(format) => self.formats.push(*format),
            _ => return false,
        }
        true
    }

    pub fn list<'a>(&mut self, values: impl Iterator<Item = &'a str>) {
        self.listed.insert(values.map(str::to_owned).collect()).sort_unstable();
    }

    #[inline]
    pub fn allows(&self, text: &str) -> bool {
        let is_listed = |listed: &Vec<String>| match listed.len() {
            ..=FEW => listed.iter().any(|other| is_same(other.as_bytes(), text.as_bytes())),
            _ => listed.binary_search_by(|other| other.as_str().cmp(text)).is_ok(),
        };
        // A character takes one to four bytes, so most strings need no counting.
        let fits_uncounted = self.length.allows(text.len()) && self.length.allows(text.len().div_ceil(4));
        (fits_uncounted || self.length.allows(text.chars().count()))
            && self.listed.as_ref().is_none_or(is_listed)
            && self.formats.iter().all(|&format| has_format(format, text))
            && self.simple_patterns.iter().all(|runs| Run::cover(runs, text))
            && self.patterns.iter().all(|pattern| pattern.matches(text) == Some(true))
    }
}

fn compiled(run: &evolvent_schema::Run) -> Run {
    let ranges: Vec<u8> = run.ranges.iter().flat_map(|&(first, last)| [first, last]).collect();
    Run::new(&ranges, run.min as usize, run.max.map_or(usize::MAX, |max| max as usize))
}

#[inline]
fn has_format(format: Format, text: &str) -> bool {
    match format {
        Format::Uuid => parse_uuid(text).is_some(),
        _ => format.accepts(text),
    }
}
