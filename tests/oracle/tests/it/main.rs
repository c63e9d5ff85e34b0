//! Seeded property tests, with the jsonschema crate as the judge.
//!
//! `EVOLVENT_CASES` sets how many seeds each test runs, and `EVOLVENT_SEED` the first of them.

mod bumps;
mod evaluator;
mod limits;
mod patterns;
mod verdicts;
mod writer;

use std::ops::Range;

use evolvent_schema::{Model, NodeId};
use jsonschema::{PatternCache, Validator};
use oracle_tests::{Draft, Generator};
use serde_json::Value;

fn seeds(default_count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text: String| text.parse::<u64>().expect(name));
    let first = setting("EVOLVENT_SEED").unwrap_or(0);
    first..first + setting("EVOLVENT_CASES").unwrap_or(default_count)
}

/// The generator for a seed, and its first schema: in turn of each draft, and one in three like a real event.
fn start(seed: u64) -> (Generator, Value) {
    let mut generator = Generator::new(seed, Draft::ALL[(seed % 4) as usize]);
    let schema = if seed.is_multiple_of(3) { generator.event() } else { generator.tangle() };
    (generator, schema)
}

/// `schema` after one edit, or now and then a few.
fn edited(generator: &mut Generator, schema: &Value) -> Value {
    let mut edited = generator.edit(schema);
    while generator.chance(30) {
        edited = generator.edit(&edited);
    }
    edited
}

fn lower(model: &mut Model, schema: &Value) -> NodeId {
    model.add_json(schema).unwrap_or_else(|problem| panic!("{}: {schema}", problem.message))
}

fn judge(schema: &Value) -> Validator {
    thread_local!(static PATTERNS: PatternCache = PatternCache::default());
    // Older drafts do not name this format, so the crate would ignore it there.
    let is_uuid = |text: &str| {
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
            && text.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit())
    };
    let options = jsonschema::options().should_validate_formats(true).with_format("uuid", is_uuid);
    options
        .with_pattern_cache(PATTERNS.with(Clone::clone))
        .build(schema)
        .unwrap_or_else(|error| panic!("{error}: {schema}"))
}

/// Collects faults, so that a long run reports its shortest ones rather than its first.
#[derive(Default)]
struct Faults(Vec<String>);

impl Faults {
    fn check(&mut self, is_fine: bool, describe: impl FnOnce() -> String) {
        if !is_fine {
            self.0.push(describe());
        }
    }

    fn assert_none(mut self) {
        self.0.sort_by_key(String::len);
        let count = self.0.len();
        assert!(count == 0, "{count} faults, of which the shortest:\n{}", self.0[..count.min(8)].join("\n"));
    }
}
