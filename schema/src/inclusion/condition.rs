//! Questions about generated readers, which no one schema can ask: finds an event with a part that meets a condition.

use serde_json::Value;

use super::logic::{Atom, Logic, Mode, Term};
use super::solver::{Hint, Outcome};
use super::{Checker, PathStep, Verdict, locate};
use crate::picking::Step;
use crate::{Bound, Constraint, NodeId, Reading, Types};

/// A statement about one value.
#[derive(Clone)]
pub(crate) enum Condition {
    Accepted(NodeId, Reading),
    /// It satisfies this constraint, which has no subschema.
    Meets(Constraint),
    /// Some part of it at this path meets the condition.
    Somewhere(Vec<Step>, Box<Condition>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// Fewer of the first conditions hold than of the second.
    Fewer(Vec<Condition>, Vec<Condition>),
}

impl Condition {
    /// An integer from `least` to `greatest`.
    pub fn integer_within((least, greatest): (i128, i128)) -> Condition {
        let bound = |limit: i128| Bound { limit: limit.into(), exclusive: false };
        let ends = [Constraint::Minimum(bound(least)), Constraint::Maximum(bound(greatest))];
        Condition::All([Constraint::Type(Types::INTEGER)].into_iter().chain(ends).map(Condition::Meets).collect())
    }
}

impl std::ops::Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        Condition::Not(Box::new(self))
    }
}

impl Checker<'_> {
    /// Whether two schemas are the same formula. It may say no for equivalent ones.
    pub(crate) fn are_alike(&mut self, one: NodeId, other: NodeId) -> bool {
        self.engine.logic.schema(one, Mode::Strict) == self.engine.logic.schema(other, Mode::Strict)
    }

    /// Whether it is proved that no value meets `condition`. `near` is any schema of the model.
    pub(crate) fn rules_out(&mut self, near: NodeId, condition: &Condition) -> bool {
        let goal = term(&mut self.engine.logic, near, condition);
        matches!(self.run(goal, Hint::default()), Ok(Outcome::Empty(_)))
    }

    /// Looks for an event that `writer` may write, whose part at `path` meets `condition`.
    pub(crate) fn event_where(
        &mut self,
        [writer, reader]: [NodeId; 2],
        path: &[PathStep],
        condition: &Condition,
        examples: &[Value],
    ) -> Verdict {
        let logic = &mut self.engine.logic;
        let (written, part) = (logic.writer(writer), term(logic, writer, condition));
        let there = locate::holding_at(logic, [writer, reader], path, part);
        let goal = logic.terms.all([written, there]);
        match self.find(goal, writer, examples, |_| false) {
            Ok(Outcome::Found(event)) if self.model.accepts(writer, &event, Reading::Strict) => {
                Verdict::Breaking(event)
            }
            result => self.verdict(result, &[writer], &[], Reading::Strict),
        }
    }
}

fn term(logic: &mut Logic<'_>, near: NodeId, condition: &Condition) -> Term {
    let mut each = |conditions: &[Condition]| conditions.iter().map(|it| term(logic, near, it)).collect::<Vec<_>>();
    match condition {
        Condition::All(parts) => {
            let parts = each(parts);
            logic.terms.all(parts)
        }
        Condition::Any(parts) => {
            let parts = each(parts);
            logic.terms.any(parts)
        }
        Condition::Fewer(few, many) => {
            let (few, many) = (each(few), each(many));
            fewer(logic, few, many)
        }
        Condition::Accepted(schema, reading) => logic.schema(*schema, (*reading).into()),
        Condition::Meets(constraint) => logic.keyword(near, constraint),
        Condition::Not(inner) => !term(logic, near, inner),
        Condition::Somewhere(path, inner) => {
            let inner = term(logic, near, inner);
            path.iter().rfold(inner, |inner, step| somewhere(logic, step, inner))
        }
    }
}

fn somewhere(Logic { terms, .. }: &mut Logic<'_>, step: &Step, inner: Term) -> Term {
    let mut among = |texts: &[String]| {
        let symbols: Vec<_> = texts.iter().map(|text| terms.symbol(text)).collect();
        terms.strings(symbols)
    };
    let nowhere = match step {
        Step::MembersBut(names) => Atom::Each { names: !among(names), value: !inner },
        Step::Tagged(tag, values) => {
            let values = among(values);
            let untagged = Atom::Member(terms.symbol(tag), !values);
            let tagged = !terms.atom(untagged);
            return terms.all([tagged, inner]);
        }
        Step::Member(name) => Atom::Member(terms.symbol(name), !inner),
        Step::Item(index) => Atom::Item(*index as u64, !inner),
        Step::ItemsFrom(index) => Atom::Rest(*index as u64, !inner),
    };
    !terms.atom(nowhere)
}

fn fewer(logic: &mut Logic<'_>, mut few: Vec<Term>, mut many: Vec<Term>) -> Term {
    // A term on both sides counts for neither.
    few.retain(|term| many.iter().position(|other| other == term).map(|index| many.swap_remove(index)).is_none());
    let most = many.len().min(few.len() + 1);
    let [few, many] = [few, many].map(|parts| at_least(logic, &parts, most));
    let cases: Vec<Term> = (1..=most).map(|count| logic.terms.all([many[count], !few[count]])).collect();
    logic.terms.any(cases)
}

/// For each count up to `most`, the term for "at least so many of `parts` hold".
fn at_least(Logic { terms, .. }: &mut Logic<'_>, parts: &[Term], most: usize) -> Vec<Term> {
    let mut counts = vec![Term::FALSE; most + 1];
    counts[0] = Term::TRUE;
    for &part in parts {
        for count in (1..=most).rev() {
            let with_this = terms.all([counts[count - 1], part]);
            counts[count] = terms.any([counts[count], with_this]);
        }
    }
    counts
}
