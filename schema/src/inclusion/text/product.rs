//! Searches the product of several automata for a string that some match and others do not.

use std::collections::VecDeque;

use std::sync::Arc;

use super::dfa::{DEAD, Dfa, MATCHED, Numbered, Position, Steps, is_word};
use super::nfa::{Nfa, contains};
use super::sketch::READABLE;
use crate::inclusion::logic::{Map, Set, Sizes};

#[derive(Clone)]
pub enum Answer {
    /// The shortest such string.
    Found(String),
    Empty,
    TooLong,
    GaveUp,
}

/// The shortest string of an allowed length that each automaton matches, or not, as its flag says. Also returns the
/// steps used.
pub fn search(parts: &[(Arc<Nfa>, bool)], sizes: Sizes, too_long: u64, limit: usize) -> (Answer, usize) {
    let answer = Product::new(parts, Steps(limit)).and_then(|mut product| {
        let answer = product.shortest(sizes, too_long)?;
        Some((answer, limit - product.steps.0))
    });
    answer.unwrap_or((Answer::GaveUp, limit))
}

/// How a state was reached: from which one, and by which letter.
type Link = (u32, char);

struct Product<'a> {
    /// Each automaton, and whether it has to match.
    parts: Vec<(Dfa<'a>, bool)>,
    letters: Vec<char>,
    states: Numbered<Vec<Position>>,
    /// For each state: its distinct successors, each with the most readable letter for it, and whether it accepts.
    rows: Map<u32, (Vec<(u32, char)>, bool)>,
    steps: Steps,
}

/// The states that are reachable after each number of letters. The sequence is periodic, so any length can be looked
/// up.
struct Layers {
    links: Vec<Map<u32, Link>>,
    /// The earlier length whose states equal those of the last layer, once the sequence has repeated.
    repeats_from: Option<usize>,
}

impl Layers {
    fn at(&self, length: u64) -> &Map<u32, Link> {
        match self.repeats_from {
            Some(from) if length > from as u64 => {
                let period = (self.links.len() - 1 - from) as u64;
                &self.links[from + 1 + ((length - from as u64 - 1) % period) as usize]
            }
            _ => &self.links[length as usize],
        }
    }
}

impl<'a> Product<'a> {
    fn new(parts: &'a [(Arc<Nfa>, bool)], mut steps: Steps) -> Option<Self> {
        let letters = alphabet(parts, &mut steps)?;
        let states = Numbered::starting_with([vec![Dfa::START; parts.len()]]);
        let parts = parts.iter().map(|(nfa, wanted)| (Dfa::new(nfa), *wanted)).collect();
        Some(Product { parts, letters, states, rows: Map::default(), steps })
    }

    fn row(&mut self, state: u32) -> Option<&(Vec<(u32, char)>, bool)> {
        if !self.rows.contains_key(&state) {
            let own = self.states.items[state as usize].clone();
            let mut rows = Vec::with_capacity(own.len());
            for ((dfa, wanted), &position) in self.parts.iter_mut().zip(&own) {
                rows.push((dfa.row(position, &self.letters, &mut self.steps)?, *wanted));
            }
            self.steps.spend(self.letters.len() * own.len().div_ceil(2))?;
            let mut edges: Vec<(u32, char)> = Vec::new();
            for (index, &letter) in self.letters.iter().enumerate() {
                if rows.iter().all(|(row, wanted)| row.targets[index].0 != if *wanted { DEAD } else { MATCHED }) {
                    let target = self.states.number(rows.iter().map(|(row, _)| row.targets[index]).collect());
                    edges.extend(edges.iter().all(|&(other, _)| other != target).then_some((target, letter)));
                }
            }
            self.rows.insert(state, (edges, rows.iter().all(|(row, wanted)| row.matches == *wanted)));
        }
        let row = &self.rows[&state];
        self.steps.spend(1 + row.0.len() / 2)?;
        Some(row)
    }

    fn layers(&mut self, length: u64) -> Option<Layers> {
        let mut layers = Layers { links: vec![Map::from_iter([(0, (0, ' '))])], repeats_from: None };
        let mut sets = Numbered::starting_with([vec![0]]);
        while layers.repeats_from.is_none() && layers.links.len() as u64 <= length {
            let mut links = Map::default();
            for &state in sets.items.last()? {
                for &(target, letter) in &self.row(state)?.0 {
                    links.entry(target).or_insert((state, letter));
                }
            }
            let number = sets.number(states_of(&links)) as usize;
            layers.repeats_from = (number < layers.links.len()).then_some(number);
            layers.links.push(links);
        }
        Some(layers)
    }

    /// Finds the states at the minimum length from the layers, then searches breadth first from there.
    fn shortest(&mut self, sizes: Sizes, too_long: u64) -> Option<Answer> {
        let layers = self.layers(sizes.min)?;
        let first = states_of(layers.at(sizes.min));
        let mut links: Map<u32, Option<Link>> = first.iter().map(|&state| (state, None)).collect();
        let mut queue: VecDeque<(u32, u64)> = first.into_iter().map(|state| (state, sizes.min)).collect();
        while let Some((state, length)) = queue.pop_front() {
            let (edges, accepts) = self.row(state)?;
            if *accepts {
                return Some(if length >= too_long {
                    Answer::TooLong
                } else {
                    Answer::Found(spell(state, length, &links, &layers))
                });
            }
            for &(target, letter) in edges.iter().filter(|_| length < sizes.max) {
                links.entry(target).or_insert_with(|| {
                    queue.push_back((target, length + 1));
                    Some((state, letter))
                });
            }
        }
        Some(Answer::Empty)
    }
}

fn states_of(links: &Map<u32, Link>) -> Vec<u32> {
    let mut states: Vec<u32> = links.keys().copied().collect();
    states.sort();
    states
}

/// Reconstructs the string that leads to `state` by following the links backwards.
fn spell(mut state: u32, length: u64, links: &Map<u32, Option<Link>>, layers: &Layers) -> String {
    let mut letters = Vec::new();
    while let Some((parent, letter)) = links[&state] {
        letters.push(letter);
        state = parent;
    }
    for length in (1..=length - letters.len() as u64).rev() {
        let (parent, letter) = layers.at(length)[&state];
        letters.push(letter);
        state = parent;
    }
    letters.iter().rev().collect()
}

/// One representative for each class of characters that the automata treat alike, the most readable first.
fn alphabet(parts: &[(Arc<Nfa>, bool)], steps: &mut Steps) -> Option<Vec<char>> {
    let classes: Vec<_> = parts.iter().flat_map(|(nfa, _)| &nfa.classes).collect();
    let sees_words = parts.iter().any(|(nfa, _)| nfa.sees_words);
    let ends = classes.iter().copied().flatten().flat_map(|&(start, end)| [Some(start), (end..=char::MAX).nth(1)]);
    let mut starts: Vec<char> = ends.flatten().chain(['\0']).filter(|char| !(' '..='~').contains(char)).collect();
    starts.sort_by_key(|char| (char.is_control(), *char));
    starts.dedup();
    steps.spend((READABLE.len() + starts.len()) * (1 + classes.len()) / 8)?;
    let mut seen = Set::default();
    let is_new = |&char: &char| {
        let word = sees_words && is_word(char);
        seen.insert(classes.iter().map(|class| contains(class, char)).chain([word]).collect::<Vec<bool>>())
    };
    Some(READABLE.chars().chain(['é']).chain(starts).chain(['\x7f']).filter(is_new).collect())
}
