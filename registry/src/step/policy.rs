//! Decides which changes each compatibility policy allows.

use evolvent_schema::Place;
use evolvent_schema::changes::Bump;
use evolvent_schema::inclusion::Verdict;
use serde_json::Value;

use super::comparison::{Change, Comparison};
use super::declared;
use crate::{Contract, Policy, Settings, Sources};

const UNDECIDED: &str = "undecided";

impl Comparison {
    /// Adds the changes outside the payload, raises bumps as the policy requires, and locates each change.
    pub(super) fn complete(
        &mut self,
        contracts: Option<(&Contract, &Contract)>,
        settings: &Settings,
        policy: Policy,
        sources: &Sources,
    ) {
        if let Some((old, new)) = contracts.filter(|(old, new)| old.id == new.id) {
            self.changes.extend(declared::changes(settings, old, new));
        }
        for change in &mut self.changes {
            raise(policy, change);
            change.location = sources.locate(change.place);
            self.required_bump = self.required_bump.max(change.bump);
        }
    }
}

/// The `cdevents` policy allows a new member or a first key in a minor. Any other widening needs a major.
fn raise(policy: Policy, change: &mut Change) {
    if policy == Policy::Cdevents && change.bump == Bump::Minor && !["member-added", "key-added"].contains(&change.rule)
    {
        change.bump = Bump::Major;
        change.help =
            "the `cdevents` policy counts accepting more values as breaking: keep them as they were".to_owned();
    }
}

/// Marks the changes that the policy rejects, given the `declared` bump between the version numbers.
pub(super) fn judge(policy: Policy, declared: Bump, comparison: &mut Comparison, whole: Place) {
    if policy == Policy::None || declared == Bump::Major {
        return;
    }
    let Comparison { backward, forward, changes, .. } = comparison;
    let is_by_bump = matches!(policy, Policy::Semver | Policy::Cdevents);
    for change in changes.iter_mut() {
        change.is_allowed = !(change.breaks_programs || (is_by_bump && change.bump > declared));
    }
    match policy {
        Policy::Backward => Direction::Backward.refuse(backward, changes, whole),
        Policy::Forward => Direction::Forward.refuse(forward, changes, whole),
        Policy::Full => {
            Direction::Backward.refuse(backward, changes, whole);
            Direction::Forward.refuse(forward, changes, whole);
        }
        _ if changes.iter().all(|change| change.bump < Bump::Major) => {
            Direction::Backward.refuse(backward, changes, whole)
        }
        _ => {}
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Backward,
    Forward,
}

impl Direction {
    fn counterexample(self, change: &mut Change) -> &mut Option<Value> {
        match self {
            Direction::Backward => &mut change.backward,
            Direction::Forward => &mut change.forward,
        }
    }

    /// Rejects the changes that break this direction. If the verdict is not compatible and no listed change explains
    /// it, adds a change for the verdict itself.
    fn refuse(self, verdict: &Verdict, changes: &mut Vec<Change>, whole: Place) {
        let mut unexplained = match verdict {
            Verdict::Compatible => return,
            Verdict::Undecided(why) => Change::new(UNDECIDED, whole, why.clone(), "spell that part more simply"),
            Verdict::Breaking(event) => {
                let message = "one version refuses an event that the other may write".to_owned();
                let mut change = Change::new("incompatible", whole, message, "");
                *self.counterexample(&mut change) = Some(event.clone());
                change
            }
        };
        let mut is_explained = false;
        for change in changes.iter_mut() {
            if self.counterexample(change).is_some() || (change.rule == UNDECIDED && unexplained.rule == UNDECIDED) {
                change.is_allowed = false;
                is_explained = true;
            }
        }
        if !is_explained {
            unexplained.is_allowed = false;
            changes.push(unexplained);
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_verdict_that_no_change_accounts_for_is_still_refused() {
        let verdicts = [(Verdict::Breaking(json!(7)), "incompatible"), (Verdict::Undecided("why".into()), UNDECIDED)];
        for (backward, rule) in verdicts {
            for policy in [Policy::Semver, Policy::Backward, Policy::Full] {
                let (backward, forward) = (backward.clone(), Verdict::Compatible);
                let mut comparison =
                    Comparison { required_bump: Bump::Patch, backward, forward, changes: Vec::new(), failure: None };
                judge(policy, Bump::Minor, &mut comparison, Place::default());
                let refused: Vec<_> = comparison.changes.iter().filter(|it| !it.is_allowed).map(|it| it.rule).collect();
                assert_eq!(refused, [rule]);
            }
        }
    }
}
