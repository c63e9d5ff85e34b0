//! The automata against the matching engines, on random patterns and all short strings.

use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{Model, Pattern};
use fastrand::Rng;
use serde_json::json;

use crate::{Faults, lower, seeds};

const LETTERS: [char; 3] = ['a', 'b', '-'];
const LONGEST: usize = 4;

fn pattern(rng: &mut Rng, depth: u32, is_behind: bool) -> String {
    let term = |rng: &mut Rng| {
        let (atom, can_repeat) = match rng.u32(..if depth == 0 { 8 } else { 14 }) {
            0..6 => (["a", "b", "-", "[ab]", "[^a]", "."][rng.usize(..6)].to_owned(), true),
            6 | 7 => (["^", "$", "^", "$", r"\b", r"\B"][rng.usize(..if is_behind { 4 } else { 6 })].to_owned(), false),
            8..11 => {
                (format!("(?:{}|{})", pattern(rng, depth - 1, is_behind), pattern(rng, depth - 1, is_behind)), true)
            }
            11 | 12 => (format!("(?{}{})", ["=", "!"][rng.usize(..2)], pattern(rng, depth - 1, is_behind)), false),
            _ => (format!("(?<{}{})", ["=", "!"][rng.usize(..2)], pattern(rng, depth - 1, true)), false),
        };
        atom + if can_repeat && rng.u32(..3) == 0 { ["*", "+", "?", "{2}", "{0,2}"][rng.usize(..5)] } else { "" }
    };
    (0..rng.u32(1..4)).map(|_| term(rng)).collect()
}

#[test]
fn automata_agree_with_the_engines() {
    let mut texts = vec![String::new()];
    for index in 0..(0..LONGEST as u32).map(|length| LETTERS.len().pow(length)).sum() {
        texts.extend(LETTERS.map(|letter| format!("{}{letter}", texts[index])));
    }
    let (mut faults, mut tested) = (Faults::default(), 0);
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let source = pattern(&mut rng, 2, false);
        // The backtracking engine refuses some look-behinds of varying length.
        let Ok(engine) = Pattern::new(&source) else { continue };
        let (matched, others): (Vec<&String>, Vec<&String>) =
            texts.iter().partition(|text| engine.matches(text) == Some(true));
        // Only automata can prove that no short string is left once the engine's are taken away, on either side.
        let short = json!({"type": "string", "pattern": "^[ab-]*$", "maxLength": LONGEST});
        for (side, listed) in [(json!({"pattern": source}), matched), (json!({"not": {"pattern": source}}), others)] {
            let mut model = Model::default();
            let listed = if listed.is_empty() { json!(false) } else { json!({"enum": listed}) };
            let [short, side, listed] = [&short, &side, &listed].map(|schema| lower(&mut model, schema));
            let verdict = Checker::new(&model).subset(&[short, side], &[listed]);
            faults.check(verdict == Verdict::Compatible, || format!("seed {seed}: /{source}/: {verdict:?}"));
        }
        tested += 1;
    }
    println!("{tested} patterns");
    faults.assert_none();
    assert!(tested > 0);
}
