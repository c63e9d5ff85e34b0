//! `unevaluatedProperties` and `unevaluatedItems`, rewritten as conditions on plain members and items.

use std::collections::BTreeMap;

use super::{Atom, Logic, Map, Mode, Term, order};
use crate::{Constraint, NodeId};

/// The most patterns or `contains` that may apply conditionally. Each one doubles the size of the term.
const MAX_CONDITIONAL: usize = 8;

/// The names or items that satisfy `what` count as evaluated if the whole value satisfies `when`.
#[derive(Clone, Copy)]
struct Cover {
    when: Term,
    what: Term,
}

impl<'m> Logic<'m> {
    pub(super) fn unevaluated_members(&mut self, owner: NodeId, schema: NodeId, mode: Mode) -> Term {
        let value = self.inner(schema, mode);
        if value == Term::TRUE {
            return value;
        }
        let (mut everything, mut covers) = (Vec::new(), Vec::new());
        let mut named: BTreeMap<&str, Vec<Term>> = BTreeMap::new();
        for (id, when, constraint) in self.evaluating(owner, mode) {
            match constraint {
                Constraint::UnevaluatedProperties(_) if id != owner => everything.push(when),
                Constraint::Members(members) if members.additional.is_some() => everything.push(when),
                Constraint::Members(members) => {
                    for property in &members.properties {
                        named.entry(&property.name).or_default().push(when);
                    }
                    covers.extend(
                        members.patterns.iter().map(|(pattern, _)| Cover { when, what: self.pattern(pattern) }),
                    );
                }
                _ => {}
            }
        }
        let symbols: Vec<_> = named.keys().map(|name| self.terms.symbol(name)).collect();
        let unnamed = !self.terms.strings(symbols.clone());
        let rule = self.by_cover(&covers, |logic, covered| {
            let mut parts = Vec::new();
            for (&name, excuses) in symbols.iter().zip(named.values()) {
                let only = logic.terms.strings([name]);
                let member = match logic.terms.all([only, !covered]) {
                    names if names == only => Atom::Member(name, value),
                    names => Atom::Each { names, value },
                };
                let member = logic.terms.atom(member);
                parts.push(logic.terms.any([&[member], &excuses[..]].concat()));
            }
            let names = logic.terms.all([unnamed, !covered]);
            parts.push(logic.terms.atom(Atom::Each { names, value }));
            logic.terms.all(parts)
        });
        everything.push(rule.unwrap_or_else(|| self.opaque(owner, mode)));
        self.terms.any(everything)
    }

    pub(super) fn unevaluated_items(&mut self, owner: NodeId, schema: NodeId, mode: Mode) -> Term {
        let value = self.inner(schema, mode);
        if value == Term::TRUE {
            return value;
        }
        let (mut everything, mut covers, mut prefixes) = (Vec::new(), Vec::new(), vec![(Term::TRUE, 0)]);
        for (id, when, constraint) in self.evaluating(owner, mode) {
            match constraint {
                Constraint::UnevaluatedItems(_) if id != owner => everything.push(when),
                Constraint::Items { rest: Some(_), .. } => everything.push(when),
                Constraint::Items { prefix, .. } => prefixes.push((when, prefix.len() as u64)),
                Constraint::Contains { schema, evaluates: true, .. } => {
                    covers.push(Cover { when, what: self.part(*schema, reading(mode)) });
                }
                _ => {}
            }
        }
        let rule = self.by_cover(&covers, |logic, covered| {
            let item = logic.terms.any([covered, value]);
            let case = |&(when, length): &(Term, u64)| {
                let rest = logic.terms.atom(Atom::Rest(length, item));
                logic.terms.all([when, rest])
            };
            let cases: Vec<Term> = prefixes.iter().map(case).collect();
            logic.terms.any(cases)
        });
        everything.push(rule.unwrap_or_else(|| self.opaque(owner, mode)));
        self.terms.any(everything)
    }

    /// The fallback for a keyword that is too complex. Dropping a guide only lets the writer write more, which is
    /// sound.
    fn opaque(&mut self, owner: NodeId, mode: Mode) -> Term {
        if mode == Mode::Guide { Term::TRUE } else { self.terms.atom(Atom::Opaque(owner, mode)) }
    }

    /// "`rule` holds for some subset of the covers that apply." That is exact, because covering more only weakens
    /// `rule`.
    fn by_cover(&mut self, covers: &[Cover], mut rule: impl FnMut(&mut Self, Term) -> Term) -> Option<Term> {
        let (always, sometimes): (Vec<Cover>, Vec<Cover>) = covers.iter().partition(|cover| cover.when == Term::TRUE);
        if sometimes.len() > MAX_CONDITIONAL {
            return None;
        }
        let mut cases = Vec::new();
        for chosen in 0..1_usize << sometimes.len() {
            let chosen = sometimes.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1);
            let (mut when, what): (Vec<Term>, Vec<Term>) =
                chosen.map(|(_, cover)| cover).chain(&always).map(|cover| (cover.when, cover.what)).unzip();
            let covered = self.terms.any(what);
            when.push(rule(self, covered));
            cases.push(self.terms.all(when));
        }
        Some(self.terms.any(cases))
    }

    /// The keywords that can mark parts of `owner`'s value as evaluated, each with its schema and its condition.
    fn evaluating(&mut self, owner: NodeId, mode: Mode) -> Vec<(NodeId, Term, &'m Constraint)> {
        let (model, mut found) = (self.model, Vec::new());
        let mut ways: Map<NodeId, Vec<Term>> = Map::from_iter([(owner, vec![Term::TRUE])]);
        for id in order::in_place(model, &[owner], |_| true).into_iter().rev() {
            let Some(ways_here) = ways.remove(&id) else { continue };
            let when = self.terms.any(ways_here);
            for constraint in model[id].constraints() {
                found.push((id, when, constraint));
                for (child, condition) in self.applied(constraint, reading(mode)) {
                    ways.entry(child).or_default().push(self.terms.all([when, condition]));
                }
            }
        }
        found
    }

    /// The in-place subschemas whose annotations count, each with the condition under which they do.
    fn applied(&mut self, constraint: &Constraint, mode: Mode) -> Vec<(NodeId, Term)> {
        match constraint {
            Constraint::Ref(_) | Constraint::AllOf(_) => {
                constraint.in_place().into_iter().map(|id| (id, Term::TRUE)).collect()
            }
            Constraint::AnyOf(branches) | Constraint::OneOf(branches) => {
                branches.iter().map(|&id| (id, self.term(id, mode))).collect()
            }
            Constraint::DependentSchema { trigger, schema } => vec![(*schema, self.present(trigger))],
            Constraint::If { condition, then, otherwise } => {
                let holds = self.term(*condition, Mode::Strict);
                let cases = [(Some(*condition), holds), (*then, holds), (*otherwise, !holds)];
                cases.into_iter().filter_map(|(id, when)| Some((id?, when))).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The mode in which to test conditions. A guide uses strict, because writers write only strictly valid values.
fn reading(mode: Mode) -> Mode {
    if mode == Mode::Guide { Mode::Strict } else { mode }
}
