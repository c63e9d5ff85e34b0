//! Adds the deprecations and waivers that imported versions need to pass `evolvent check`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use evolvent_registry::{Finding, Level, Location, Major, Registry, Status, counted};
use semver::Version;

use super::batch::{Batch, Fate, Head};
use super::verify::staged;
use crate::tree::{Tree, object, text};

const REASON: &str = "This version was imported as it had been published.";
/// The most changes listed in the finding about one version.
const SHOWN: usize = 3;
/// Adding a waiver can reveal the same change in a later version, so waiving repeats, at most this many times.
const ROUNDS: usize = 16;

/// A version's findings, by path, rule, and number among the changes that share those two.
type Changes<'f> = BTreeMap<(&'f str, &'f str, usize), &'f Finding>;

/// Deprecates superseded majors, and waives changes that are too large for their version number. Returns hints about
/// both.
pub(super) fn reconcile(batch: &mut Batch, present: &Registry) -> Vec<String> {
    if batch.new_pieces().next().is_none() {
        return Vec::new();
    }
    let deprecated = deprecate_old_majors(batch, present);
    let mut report = staged(batch, present).check();
    if drop_stale_notes(batch, &report.findings) {
        report = staged(batch, present).check();
    }
    let mut waived = 0;
    for _ in 0..ROUNDS {
        match waive(batch, &report.findings) {
            0 => break,
            count => waived += count,
        }
        report = staged(batch, present).check();
    }
    let before = present.check();
    let warnings = report.count(Level::Warning).saturating_sub(before.count(Level::Warning));
    let errors = report.findings.into_iter().filter(|it| it.level == Level::Error && !before.findings.contains(it));
    batch.findings.extend(errors.map(|error| error.note("this is in the registry now, and fails `evolvent check`")));
    let hints = [
        (deprecated, format!("{} marked as deprecated, because a later major exists", counted(deprecated, "version"))),
        (waived, format!("{} written where the history breaks its own version numbers", counted(waived, "waiver"))),
        (warnings, format!("`evolvent check` shows {} about the new files", counted(warnings, "warning"))),
    ];
    hints.into_iter().filter(|(count, _)| *count > 0).map(|(_, hint)| hint).collect()
}

fn deprecate_old_majors(batch: &mut Batch, present: &Registry) -> usize {
    let mut published: HashMap<String, BTreeSet<Version>> = HashMap::new();
    for head in batch.new_pieces().filter_map(|piece| piece.head.as_ref()) {
        let old = present.event(&head.id).into_iter().flat_map(|event| event.versions());
        let versions = published.entry(head.id.clone()).or_default();
        versions.extend(old.filter(|it| it.status != Status::Draft).map(|it| it.version.clone()));
        versions.extend((head.keys.text_of("status") != Some("draft")).then(|| head.version.clone()));
    }
    let mut count = 0;
    for head in batch.new_heads_mut() {
        let major = Major::of(&head.version);
        let Some(next) = published[&head.id].range(major.next()..).next() else { continue };
        if matches!(head.keys.text_of("status"), None | Some("stable")) && head.keys.get("deprecation").is_none() {
            let notice = text(format!("{major} is superseded by {next}."));
            head.keys.set("status", text("deprecated"));
            head.keys.set("deprecation", object([("notice", notice), ("successor", text(next.to_string()))]));
            count += 1;
        }
    }
    count
}

/// Drops waivers and successors that refer to versions outside a partial export. Returns whether any was dropped.
fn drop_stale_notes(batch: &mut Batch, findings: &[Finding]) -> bool {
    let before = batch.findings.len();
    for finding in findings.iter().filter(|finding| ["unused-waiver", "unknown-successor"].contains(&finding.rule)) {
        let is_named = |head: &&mut Head| finding.contract == Some((head.id.clone(), head.version.clone()));
        let Some(head) = batch.new_heads_mut().find(is_named) else { continue };
        let (what, dropped) = match finding.rule {
            "unused-waiver" => ("waivers", head.keys.remove("waivers")),
            _ => ("successor", head.keys.get_mut("deprecation").and_then(|notice| notice.remove("successor"))),
        };
        if let Some(dropped) = dropped {
            let message =
                format!("`{what}` of {} {} speaks of what this registry lacks, and was dropped", head.id, head.version);
            batch.not_carried(dropped.place, message);
        }
    }
    batch.findings.len() > before
}

/// Adds a waiver for each change, and reports each version that needed any. Returns the number of waivers.
fn waive(batch: &mut Batch, findings: &[Finding]) -> usize {
    let mut by_contract: BTreeMap<(String, Version), Changes<'_>> = BTreeMap::new();
    let mut counts = HashMap::new();
    for finding in findings.iter().filter(|finding| finding.level == Level::Error && finding.is_waivable()) {
        let Some((id, version)) = finding.contract.clone() else { continue };
        // An import does not edit existing files, so the waiver goes into the new major instead of the old one.
        let heads = batch.new_pieces().filter_map(|piece| piece.head.as_ref());
        let later = (finding.rule == "missing-deprecation").then(|| {
            heads.filter(|head| head.id == id && head.version > version).map(|head| head.version.clone()).max()
        });
        let changes = by_contract.entry((id, later.flatten().unwrap_or(version))).or_default();
        let (path, rule) = (finding.pointer.as_deref().unwrap_or(""), finding.rule);
        // One waiver accepts all the findings of a lint, but only one change of a step.
        let count = counts.entry((&finding.contract, &finding.against, path, rule)).or_insert(0);
        changes.insert((path, rule, *count), finding);
        *count += usize::from(finding.against.is_some());
    }
    keep_earliest(&mut by_contract);
    let (mut count, mut notices) = (0, Vec::new());
    for piece in batch.pieces.iter_mut().filter(|piece| piece.fate == Fate::New) {
        let Some(head) = &mut piece.head else { continue };
        let Some(changes) = by_contract.get(&(head.id.clone(), head.version.clone())).filter(|it| !it.is_empty())
        else {
            continue;
        };
        for (path, rule, _) in changes.keys() {
            let mut waiver = object([("rule", text(*rule))]);
            waiver.set_some("path", (!path.is_empty()).then(|| text(*path)));
            waiver.set("reason", text(REASON));
            head.keys.push("waivers", waiver);
        }
        count += changes.len();
        notices.push(notice(&piece.name(), &piece.path, changes));
    }
    batch.findings.extend(notices);
    count
}

/// Keeps each change only in the version that made it, because a waiver there also covers later comparisons across it.
fn keep_earliest(by_contract: &mut BTreeMap<(String, Version), Changes<'_>>) {
    let mut made_in: HashMap<(&str, (&str, &str, usize)), &Version> = HashMap::new();
    for ((id, version), changes) in by_contract {
        changes.retain(|change, finding| {
            let spans = |made: &&Version| finding.against.as_ref().is_some_and(|against| against < *made);
            let is_covered = made_in.get(&(id.as_str(), *change)).is_some_and(spans);
            if !is_covered {
                made_in.insert((id, *change), version);
            }
            !is_covered
        });
    }
}

fn notice(name: &str, path: &str, changes: &Changes<'_>) -> Finding {
    let waivers = counted(changes.len(), "waiver");
    let is_change = changes.values().any(|finding| finding.against.is_some());
    let cause = if is_change { "changes more than its number allows" } else { "breaks a rule of this registry" };
    let mut notice = Finding::warning("history-waived", format!("{name} {cause}, so it has {waivers}"));
    notice = notice.at(Some(Location::new(path, 0, 0)));
    for ((path, rule, _), finding) in changes.iter().take(SHOWN) {
        let against = finding.against.as_ref().map(|version| format!(", since {version}")).unwrap_or_default();
        notice = notice.note(format!("{rule} at {}{against}", if path.is_empty() { "the root" } else { path }));
    }
    notice.notes.extend((changes.len() > SHOWN).then(|| format!("and {} more", changes.len() - SHOWN)));
    notice
}
