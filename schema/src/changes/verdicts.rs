//! Reports each incompatibility that the solver found and the walk did not name.

use serde_json::Value;

use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Position, Walk};
use super::{Bump, Rule, rules};
use crate::inclusion::Verdict;
use crate::{Reading, pointer};

impl Walk<'_, '_> {
    pub(super) fn account_for_verdicts(&mut self) {
        let [old, new] = self.sides;
        match self.diff.backward.clone() {
            Verdict::Breaking(witness) if self.diff.changes.iter().all(|change| change.backward.is_none()) => {
                self.refusal(rules::CONSTRAINT_TIGHTENED, Backward, witness, Reading::Strict);
            }
            Verdict::Undecided(reason) => self.undecided("newer readers accept every older event", &reason),
            _ => {}
        }
        if !self.holds(Forward) {
            self.account_for_older_readers();
        }
        let is_only_prose = self.diff.changes.iter().all(|change| change.rule == rules::PROSE_CHANGED);
        if is_only_prose && self.model.canonical(old.schema) != self.model.canonical(new.schema) {
            let message = "the schema is spelled differently and means the same".into();
            let place = self.model[new.schema].place;
            self.report(rules::REWRITTEN, &Position::default(), place, message, "restore the old spelling");
        }
    }

    /// If the new schema allows more, the change is a minor only if older readers tolerate all of the new values.
    fn account_for_older_readers(&mut self) {
        let [old, new] = self.sides;
        if self.diff.changes.iter().any(|change| change.bump == Bump::Major && change.forward.is_some()) {
            return;
        }
        match (self.checker.includes(new.schema, old.schema, Reading::Newer, new.examples), self.diff.forward.clone()) {
            (Verdict::Breaking(witness), _) => {
                self.refusal(rules::CONSTRAINT_REMOVED, Forward, witness, Reading::Newer)
            }
            (Verdict::Undecided(reason), _) => self.undecided("older readers accept every newer event", &reason),
            (_, Verdict::Breaking(witness)) if self.diff.changes.iter().all(|change| change.forward.is_none()) => {
                self.refusal(rules::CONSTRAINT_RELAXED, Forward, witness, Reading::Strict);
            }
            (_, Verdict::Undecided(reason)) if self.diff.required_bump() == Bump::Patch => {
                let (at, place) = self.suspect();
                let message = format!("{} may allow more than it did: {reason}", at.name());
                self.report(rules::CONSTRAINT_RELAXED, &at, place, message, "restore the old spelling");
            }
            _ => {}
        }
    }

    /// Reports a change for which there is only a counterexample. Its validation error gives the location.
    fn refusal(&mut self, rule: &'static Rule, direction: Direction, witness: Value, reading: Reading) {
        let fault = self.model.check(direction.roles(self.sides).1.schema, &witness, reading).err();
        let (pointer, cause) =
            fault.as_ref().map(|fault| (fault.pointer.as_str(), fault.message.as_str())).unwrap_or_default();
        let at = pointer::steps(pointer).fold(Position::default(), |at, step| at.member(&step));
        let root = self.model[self.sides[1].schema].place;
        let (place, message) = match direction {
            Backward => (
                fault.as_ref().map_or(root, |fault| fault.place),
                format!("{} refuses more than it did: {cause}", at.name()),
            ),
            Forward => (root, format!("{} allows what it refused before: {cause}", at.name())),
        };
        self.report(rule, &at, place, message, "keep the constraint as it was").shown_by(direction, Some(witness));
    }

    pub(super) fn undecided(&mut self, question: &str, reason: &str) {
        let (at, place) = self.suspect();
        let message = format!("cannot tell whether {question}: {reason}");
        let help = "spell that part as before, or check it yourself and add a waiver";
        self.report(rules::UNDECIDED, &at, place, message, help);
    }

    fn suspect(&self) -> (Position, crate::Place) {
        self.suspect.clone().unwrap_or((Position::default(), self.model[self.sides[1].schema].place))
    }
}
