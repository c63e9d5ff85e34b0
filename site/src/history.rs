//! An event's history: the changes in each version, and which versions are compatible with each other.

use evolvent_registry::{Change, Comparison, Contract, History as Judge, Rollout, Waiver, rules};
use evolvent_schema::changes::Bump;
use evolvent_schema::inclusion::{Checker, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use crate::catalog::{Catalog, EventEntry, Link};
use crate::error::{Error, Result};
use crate::examples::Order;
use crate::fields::Tree;
use crate::html;
use crate::paths::Root;
use crate::readers::{Readers, Reads};

const ROOT: Root = Root::EVENT;
/// The compatibility matrix shows only this many of the newest versions, because it grows quadratically.
const MATRIX: usize = 12;
/// How many changes a version's own page lists.
const HEADLINES: usize = 5;

#[derive(Serialize)]
pub(crate) struct History {
    /// Newest first.
    pub steps: Vec<HistoryEntry>,
    matrix: Option<Value>,
}

#[derive(Serialize)]
pub(crate) struct HistoryEntry {
    version: String,
    status: &'static str,
    href: String,
    /// The comparison with the previous version. The first version has none.
    comparison: Option<Compared>,
    /// The waivers that belong to none of the listed changes: those for lints, and for comparisons with older versions.
    waivers: Vec<Value>,
}

#[derive(Serialize)]
struct Compared {
    from: String,
    policy: &'static str,
    bump: String,
    required_bump: String,
    advice: &'static str,
    directions: [Value; 2],
    changes: Vec<Changed>,
}

#[derive(Serialize)]
struct Changed {
    rule: &'static str,
    summary: Option<&'static str>,
    bump: String,
    /// As HTML.
    message: String,
    path: String,
    href: Option<String>,
    counterexamples: Vec<Value>,
    waiver: Option<String>,
}

/// One version, with the page and the tree that show it.
struct Side<'a, 'r> {
    contract: &'r Contract,
    tree: &'a Tree,
    order: Order<'a>,
    href: String,
}

impl History {
    /// `trees` are those of the event's versions.
    pub fn new<'r>(
        catalog: &Catalog<'r>,
        entry: &EventEntry<'r>,
        trees: &[Tree],
        judge: &mut Judge<'r>,
    ) -> Result<History> {
        let side = |(contract, tree): (&'r Contract, _)| Side {
            contract,
            tree,
            order: Order::of(tree),
            href: ROOT.to(&entry.paths.version(&contract.version)),
        };
        let sides: Vec<Side<'_, 'r>> = entry.event.versions().iter().zip(trees).map(side).collect();
        let readers = &mut Readers::default();
        let step = |at| HistoryEntry::new(catalog, sides[..at].last(), &sides[at], readers, judge);
        let steps = (0..sides.len()).rev().map(step).collect::<Result<_>>()?;
        Ok(History { steps, matrix: (sides.len() > 1).then(|| matrix(&sides, readers, judge.checker())) })
    }
}

impl HistoryEntry {
    fn new<'r>(
        catalog: &Catalog<'r>,
        old: Option<&Side<'_, 'r>>,
        new: &Side<'_, 'r>,
        readers: &mut Readers,
        judge: &mut Judge<'r>,
    ) -> Result<HistoryEntry> {
        let step = old.map(|old| (old, judge.step(old.contract, new.contract)));
        if let Some(failure) = step.as_ref().and_then(|(_, step)| step.comparison.failure.as_ref()) {
            return Err(Error::new(format!("{}: {}", new.contract.path, failure.message)));
        }
        let changes = || step.iter().flat_map(|(_, step)| &step.comparison.changes);
        let unshown =
            new.contract.waivers.iter().filter(|waiver| changes().all(|it| it.waiver.as_ref() != Some(waiver)));
        let waived = |waiver: &Waiver| {
            json!({
                "rule": waiver.rule,
                "path": waiver.path,
                "against": waiver.against.as_ref().map(ToString::to_string),
                "reason": catalog.markdown(&waiver.reason, ROOT),
            })
        };
        let compared = |(old, step): &(&Side<'_, 'r>, evolvent_registry::Step<'r>)| Compared {
            from: old.contract.version.to_string(),
            policy: step.policy.name(),
            bump: step.declared_bump.to_string(),
            required_bump: step.comparison.required_bump.to_string(),
            advice: advice(old.contract, new.contract, &step.comparison, readers, judge.checker()),
            directions: [
                direction("Backward", &step.comparison.backward, old, new),
                direction("Forward", &step.comparison.forward, new, old),
            ],
            changes: changes().map(|change| Changed::new(catalog, change, old, new)).collect(),
        };
        Ok(HistoryEntry {
            version: new.contract.version.to_string(),
            status: new.contract.status.name(),
            href: new.href.clone(),
            comparison: step.as_ref().map(compared),
            waivers: unshown.map(waived).collect(),
        })
    }

    /// The summary of the changes, for the version's own page.
    pub fn summary(&self) -> Value {
        self.comparison.as_ref().map_or(Value::Null, |Compared { from, bump, advice, changes, .. }| {
            let headline = |it: &Changed| json!({"bump": it.bump, "message": it.message});
            let (shown, more) =
                (Vec::from_iter(changes.iter().take(HEADLINES).map(headline)), changes.len().saturating_sub(HEADLINES));
            json!({"from": from, "bump": bump, "advice": advice, "changes": shown, "more": more})
        })
    }
}

/// Whether upgrading is safe, in a sentence.
fn advice(
    old: &Contract,
    new: &Contract,
    comparison: &Comparison,
    readers: &mut Readers,
    checker: &mut Checker<'_>,
) -> &'static str {
    if old.major() != new.major() {
        return "A new major is a separate event to its readers. Have producers write both until every consumer has moved.";
    }
    let mut reads = |verdict, writer, reader| {
        matches!(readers.reads(writer, reader, Some(verdict), checker), Reads::Strictly | Reads::Tolerantly)
    };
    match (reads(&comparison.backward, old, new), reads(&comparison.forward, new, old)) {
        (true, true) if comparison.required_bump == Bump::Major => {
            "Each version reads the other's payloads, but a major change can still break a program that uses them."
        }
        (true, true) if comparison.rollout() == Some(Rollout::ConsumersFirst) => {
            "Safe to upgrade in any order with generated code. A consumer that validates strictly must upgrade first."
        }
        (true, true) if comparison.backward != Verdict::Compatible => {
            "Generated code reads the events of either version, but a consumer that validates strictly may refuse some."
        }
        (true, true) => "Safe to upgrade in any order.",
        (true, false) => "Upgrade the consumers first: an older one may refuse the new events.",
        (false, true) => "Upgrade the producers first: a newer consumer may refuse the old events.",
        (false, false) => "No order of upgrading is safe: each version may refuse the other's events.",
    }
}

/// The verdict in one direction, with its meaning as HTML.
fn direction(name: &'static str, verdict: &Verdict, writer: &Side<'_, '_>, reader: &Side<'_, '_>) -> Value {
    let (written, read) = (&writer.contract.version, &reader.contract.version);
    let (verdict, meaning, counterexample) = match verdict {
        Verdict::Compatible => ("compatible", format!("Every {written} event is valid under {read}."), None),
        Verdict::Breaking(event) => {
            ("breaking", format!("Some {written} events are not valid under {read}."), Some(writer.show(event)))
        }
        Verdict::Undecided(why) => {
            ("undecided", format!("Whether {read} takes every {written} event is open: {why}"), None)
        }
    };
    json!({"name": name, "verdict": verdict, "meaning": html::sentence(&meaning), "counterexample": counterexample})
}

impl Changed {
    fn new(catalog: &Catalog<'_>, change: &Change, old: &Side<'_, '_>, new: &Side<'_, '_>) -> Changed {
        let shown = [(&change.backward, old, new), (&change.forward, new, old)].into_iter().filter_map(
            |(event, writer, reader)| {
                let verb = if change.is_misread { "misreads" } else { "refuses" };
                let title = format!("A {} event that {} {verb}", writer.contract.version, reader.contract.version);
                Some(json!({"title": title, "code": writer.show(event.as_ref()?)}))
            },
        );
        let field = [new, old].into_iter().find_map(|side| {
            let row = side.tree.fields().find(|row| row.place.pointer == change.path)?;
            Some((row.place.path.clone(), Some(format!("{}#{}", side.href, row.anchor))))
        });
        let (path, href) = field.unwrap_or_else(|| (change.path.clone(), None));
        Changed {
            rule: change.rule,
            summary: rules::find(change.rule).map(|rule| rule.summary),
            bump: change.bump.to_string(),
            message: html::sentence(&change.message),
            path,
            href,
            counterexamples: shown.collect(),
            waiver: change.waiver.as_ref().map(|waiver| catalog.markdown(&waiver.reason, ROOT)),
        }
    }
}

impl Side<'_, '_> {
    fn show(&self, event: &Value) -> String {
        html::json(&self.order.text(event))
    }

    fn link(&self) -> Link {
        Link::new(self.contract.version.to_string(), &self.href)
    }
}

/// Which versions read which. `older` counts the versions that are left out.
fn matrix(sides: &[Side<'_, '_>], readers: &mut Readers, checker: &mut Checker<'_>) -> Value {
    let older = sides.len().saturating_sub(MATRIX);
    let sides = &sides[older..];
    let rows = sides.iter().map(|reader| {
        let cells = sides.iter().map(|writer| cell(writer.contract, reader.contract, readers, checker));
        json!({"version": reader.link(), "cells": Vec::from_iter(cells)})
    });
    json!({"readers": Vec::from_iter(rows), "writers": Vec::from_iter(sides.iter().map(Side::link)), "older": older})
}

/// A cell's class, and its text.
fn cell(writer: &Contract, reader: &Contract, readers: &mut Readers, checker: &mut Checker<'_>) -> [&'static str; 2] {
    if writer.version == reader.version {
        return ["same", "Yes"];
    }
    if writer.major() != reader.major() {
        return ["major", "Other major"];
    }
    match readers.reads(writer, reader, None, checker) {
        Reads::Strictly => ["yes", "Yes"],
        Reads::Tolerantly => ["tolerant", "Tolerantly"],
        Reads::Undecided => ["undecided", "Undecided"],
        Reads::No => ["no", "No"],
    }
}
