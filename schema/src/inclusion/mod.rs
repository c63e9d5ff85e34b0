#![doc = include_str!("README.md")]

mod annotated;
mod believable;
mod condition;
mod locate;
mod logic;
mod passes;
mod search;
mod shortcuts;
mod solver;
mod text;
mod theory;
mod truth;

use serde_json::Value;

use crate::{Constraint, Model, NodeId, Reading, Types};
pub(crate) use condition::Condition;
pub use locate::PathStep;
use logic::{Logic, Mode, Term, fingerprint};
use passes::{BUDGET, DEEP_STACK, Engine, Task};
use solver::{Gap, Hint, Outcome, Search, Stop};

/// The answer for one direction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved: the reader accepts every value that the writer may write.
    Compatible,
    /// Disproved by this counterexample, which has been validated against both schemas.
    Breaking(Value),
    /// Neither proved nor disproved, for this reason.
    Undecided(String),
}

/// Compares the schemas of one model, and finds values for them.
///
/// Reuse it for many questions, because it translates each schema only once. Each call has its own budget of steps, and
/// no answer depends on earlier calls.
///
/// ```
/// use evolvent_schema::inclusion::{Checker, Verdict};
/// use evolvent_schema::{Model, Reading};
/// use serde_json::json;
///
/// let mut model = Model::default();
/// let old = model.add_json(&json!({"type": "integer", "maximum": 10})).unwrap();
/// let new = model.add_json(&json!({"type": "integer", "maximum": 20})).unwrap();
/// let mut checker = Checker::new(&model);
/// assert_eq!(checker.includes(old, new, Reading::Strict, &[]), Verdict::Compatible);
/// assert_eq!(checker.includes(new, old, Reading::Strict, &[]), Verdict::Breaking(json!(11)));
/// assert_eq!(checker.includes(new, old, Reading::Newer, &[]), Verdict::Compatible);
/// ```
pub struct Checker<'m> {
    model: &'m Model,
    engine: Engine<'m>,
}

impl<'m> Checker<'m> {
    /// A checker for the schemas of `model`.
    pub fn new(model: &'m Model) -> Self {
        Checker {
            model,
            engine: Engine {
                logic: Logic::new(model),
                machines: Default::default(),
                deep_stack: DEEP_STACK,
                failure: None,
            },
        }
    }

    /// Why the solver could not start a thread, if that happened since the last call. The answers in between then say
    /// nothing about the schemas.
    pub fn take_failure(&mut self) -> Option<std::io::Error> {
        self.engine.failure.take()
    }

    /// Whether `reader`, validated with `reading`, accepts every value that a writer of `writer` may write. A
    /// counterexample is made to resemble `examples`.
    pub fn includes(&mut self, writer: NodeId, reader: NodeId, reading: Reading, examples: &[Value]) -> Verdict {
        let (model, logic) = (self.model, &mut self.engine.logic);
        let parts = [logic.writer(writer), !logic.schema(reader, reading.into())];
        let goal = logic.terms.all(parts);
        let result = self.find(goal, writer, examples, |example| !model.accepts(reader, example, reading));
        self.verdict(result, &[writer], &[reader], reading)
    }

    /// A value that `writer` may write, that `reader` rejects, and whose part at `path` exists and violates
    /// `constraint`. With [`Constraint::Never`] the part only has to exist.
    pub fn counterexample_at(
        &mut self,
        writer: NodeId,
        reader: NodeId,
        path: &[PathStep],
        constraint: &Constraint,
        examples: &[Value],
    ) -> Option<Value> {
        let there = locate::breaking_at(&mut self.engine.logic, [writer, reader], path, constraint);
        let logic = &mut self.engine.logic;
        let (written, refused) = (logic.writer(writer), !logic.schema(reader, Mode::Strict));
        // Try first without requiring that the reader rejects the value. It nearly always does anyway, and the
        // counterexample then shows only this one change.
        for also in [Term::TRUE, refused] {
            let goal = self.engine.logic.terms.all([written, there, also]);
            let Ok(Outcome::Found(value)) = self.find(goal, writer, examples, |_| false) else { break };
            if self.separates(&value, &[writer], &[reader], Reading::Strict) {
                return Some(value);
            }
        }
        None
    }

    /// Whether every value that satisfies all of `narrow` satisfies all of `wide`. The writer's rule is not applied.
    pub fn subset(&mut self, narrow: &[NodeId], wide: &[NodeId]) -> Verdict {
        let logic = &mut self.engine.logic;
        let [inside, outside] = [narrow, wide].map(|schemas| {
            let parts: Vec<Term> = schemas.iter().map(|&id| logic.schema(id, Mode::Strict)).collect();
            logic.terms.all(parts)
        });
        let goal = logic.terms.all([inside, !outside]);
        let result = self.run(goal, Hint::default());
        self.verdict(result, narrow, wide, Reading::Strict)
    }

    /// Whether any value satisfies the schema, or `None` if that could not be decided.
    pub fn is_satisfiable(&mut self, id: NodeId) -> Option<bool> {
        let goal = self.engine.logic.schema(id, Mode::Strict);
        match self.run(goal, Hint::default()) {
            Ok(Outcome::Found(value)) => self.model.accepts(id, &value, Reading::Strict).then_some(true),
            Ok(Outcome::Empty(_)) => Some(false),
            _ => None,
        }
    }

    /// A valid, realistic value that a writer may write, with most of its optional members. It is based on member
    /// names, formats and `examples`. The same seed always gives the same value.
    pub fn sample(&mut self, id: NodeId, seed: u64) -> Option<Value> {
        let goal = self.engine.logic.writer(id);
        self.sample_of(goal, id, seed)
    }

    /// Like [`sample`](Self::sample), but only an object.
    pub fn sample_object(&mut self, id: NodeId, seed: u64) -> Option<Value> {
        let logic = &mut self.engine.logic;
        let parts = [logic.writer(id), logic.terms.of_type(Types::OBJECT)];
        let goal = logic.terms.all(parts);
        self.sample_of(goal, id, seed)
    }

    fn sample_of(&mut self, goal: Term, id: NodeId, seed: u64) -> Option<Value> {
        let salt = fingerprint(seed) | 1 << 63;
        let suggestions = believable::suggestions(self.model, id, seed);
        let hint = Hint { salt, event: salt, ..Hint::default() };
        [Some(&suggestions), None].into_iter().find_map(|sampling| {
            match self.engine.run(Task { goal, hint, sampling }) {
                Ok(Outcome::Found(value)) if self.model.accepts(id, &value, Reading::Strict) => {
                    Some(annotated::fitted(self.model, id, value, salt))
                }
                _ => None,
            }
        })
    }

    /// Finds a value for `goal` that resembles an example: the first for which `is_telling` holds, or else the first.
    fn find(&mut self, goal: Term, writer: NodeId, examples: &[Value], is_telling: impl Fn(&Value) -> bool) -> Search {
        let plain = self.run(goal, Hint::default());
        let examples = if examples.is_empty() { &self.model[writer].notes().examples } else { examples };
        // A proof is found without the examples, so that editing an example cannot undo it.
        if examples.is_empty() || matches!(plain, Ok(Outcome::Empty(_))) {
            return plain;
        }
        let telling = examples.iter().find(|example| is_telling(example));
        match self.run(goal, Hint { example: telling.or(examples.first()), ..Hint::default() }) {
            lifelike @ Ok(Outcome::Found(_)) => lifelike,
            _ => plain,
        }
    }

    fn run(&mut self, goal: Term, hint: Hint<'_>) -> Search {
        self.engine.run(Task { goal, hint, sampling: None })
    }

    /// Confirms with the validator, not the solver, that `value` satisfies all of `inside` and fails one of `outside`.
    fn separates(&self, value: &Value, inside: &[NodeId], outside: &[NodeId], reading: Reading) -> bool {
        outside.iter().any(|&id| self.model.verdict(id, value, reading) == Some(false))
            && inside.iter().all(|&id| self.model.accepts(id, value, Reading::Strict))
    }

    fn verdict(&self, result: Search, inside: &[NodeId], outside: &[NodeId], reading: Reading) -> Verdict {
        Verdict::Undecided(match result {
            Ok(Outcome::Empty(_)) => return Verdict::Compatible,
            Ok(Outcome::Found(value)) if self.separates(&value, inside, outside, reading) => {
                return Verdict::Breaking(value);
            }
            Ok(Outcome::Found(_)) => "a likely counterexample could not be confirmed by evaluating it".into(),
            Ok(Outcome::Unknown(gap)) => self.reason(gap),
            Err(Stop::Budget) => format!("the schemas have more cases than the budget of {BUDGET} steps can cover"),
            Err(Stop::Stack) => "the references between the schemas lead too deep to follow".into(),
        })
    }

    fn reason(&self, gap: Gap) -> String {
        let logic = &self.engine.logic;
        match gap {
            Gap::Large => "only a value too large to build could tell the schemas apart".into(),
            Gap::Deep => "only a value nested more than 127 deep could tell the schemas apart".into(),
            Gap::Pattern(source) => {
                let pattern = &logic.patterns[&source];
                let trouble = match text::syntax::is_exact(pattern) {
                    true => "needs too large an automaton, or meets a format at its very edge",
                    false => "has a back-reference, which automata cannot compare",
                };
                format!(
                    "the pattern `{}` {trouble}, and no string that was tried tells the schemas apart",
                    pattern.source()
                )
            }
            Gap::Format(format) => {
                format!("the schemas differ at most at the very edge of the format `{}`", format.name())
            }
            Gap::Backtracking => "a pattern takes too many steps to match".into(),
            Gap::Number => "only a number past 64 bits of precision could tell the schemas apart".into(),
            Gap::Repeats => {
                "`uniqueItems` meets draft 4's integers, for which `1` and `1.0` are equal yet differ in type".into()
            }
            Gap::Unevaluated => {
                "an `unevaluated*` keyword depends on too many branches with `patternProperties` or `contains`".into()
            }
        }
    }
}
