//! Patterns and formats as automata, and the search for a string that some of them match and others do not.

mod dfa;
pub mod grammars;
mod nfa;
mod product;
pub mod sketch;
pub mod syntax;

use std::sync::Arc;

use regex_syntax::hir::{Hir, Look};

use super::logic::{Logic, Map, Sizes, Symbol};
use crate::Format;
use grammars::Fit;
use nfa::Nfa;
pub use product::Answer;

/// The steps that one question may take.
const MAX_STEPS: usize = 500_000;

/// A regular set of strings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Language {
    /// The strings that the pattern matches. If it has back-references, a superset of them.
    Pattern(Symbol),
    Format(Format, Fit),
}

/// The constraints on a string to search for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question {
    /// Each language, and whether the string must be in it or must not.
    pub languages: Vec<(Language, bool)>,
    pub excluded: Vec<Symbol>,
    pub sizes: Sizes,
    /// A string of this length is not worth building.
    pub too_long: u64,
}

/// A cache of automata and answers.
#[derive(Default)]
pub struct Machines {
    automata: Map<Language, Option<Arc<Nfa>>>,
    answers: Map<Question, (Answer, usize)>,
}

impl Machines {
    /// The answer and its cost in steps. A cached answer costs the same, so that caching cannot change a verdict.
    pub fn ask(&mut self, logic: &Logic<'_>, question: Question) -> (Answer, usize) {
        if let Some(known) = self.answers.get(&question) {
            return known.clone();
        }
        let mut parts = Vec::new();
        for &(language, wanted) in &question.languages {
            let nfa = self.automata.entry(language).or_insert_with(|| compile(logic, language).map(Arc::new));
            parts.push(nfa.clone().map(|nfa| (nfa, wanted)));
        }
        if !question.excluded.is_empty() {
            let texts = question.excluded.iter().map(|&symbol| Hir::literal(logic.terms.text(symbol).as_bytes()));
            let exactly = vec![Hir::look(Look::Start), Hir::alternation(texts.collect()), Hir::look(Look::End)];
            parts.push(Nfa::new(&Hir::concat(exactly)).map(|nfa| (Arc::new(nfa), false)));
        }
        // Omitting an automaton that is too large only adds candidates, and the caller checks each string anyway.
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        let answer = product::search(&parts, question.sizes, question.too_long, MAX_STEPS);
        self.answers.insert(question, answer.clone());
        answer
    }
}

fn compile(logic: &Logic<'_>, language: Language) -> Option<Nfa> {
    match language {
        Language::Pattern(source) => Nfa::new(&syntax::tree(&logic.patterns[&source])?),
        Language::Format(format, fit) => Nfa::new(&regex_syntax::parse(&grammars::grammar(format, fit)).ok()?),
    }
}
