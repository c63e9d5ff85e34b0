//! `evolvent bump`: creates the next versions of events and shared types.
//!
//! Without a name, [`restore`] finds the published files that were edited, [`types`] and [`events`] give the edits
//! their numbers, and both move what refers to a new version of a type. Files are written only after all of that.

mod contract;
mod events;
mod files;
mod number;
mod references;
mod restore;
mod types;

use std::path::Path;

use evolvent_registry::{Error, Finding, Level, Registry, Report};
use semver::Version;

use crate::journal::Run;
use crate::plan::Summary;
use files::{Files, Outcome};

pub use number::NextVersion;

const EDIT_REMAINS: &str = "a published file is still edited, and `evolvent check` names it: if the new version is a \
    copy of that file, undo the edit in the old one; otherwise run `evolvent bump` with no name";

/// How [`bump`] writes the new versions.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BumpOptions {
    /// Whether the new versions of events are drafts. A draft does not deprecate the old major.
    pub draft: bool,
    /// The deprecation notice for an old major. The default only names the new version.
    pub notice: Option<String>,
    /// Whether to write nothing.
    pub dry_run: bool,
}

/// A version that [`bump`] made, or edited where it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bumped {
    /// `event` or `type`.
    pub kind: &'static str,
    /// The event's id, or the type's name.
    pub name: String,
    /// The version that it was made from.
    pub from: Version,
    /// Its number. That is `from` for a version that is not yet published.
    pub to: Version,
    /// Why.
    pub reason: String,
}

/// Makes new versions in the registry at `root`, with the comments and the layout of the old ones.
///
/// With a `request`, it copies the newest version of that event or type, or the one that `name@version` names. Without
/// one, it turns each edit to a published file into a version, and puts that file back as git has it. Either way, what
/// refers to a type follows it to its new version.
///
/// If the summary has errors, the registry does not load and nothing was written.
pub fn bump(root: &Path, request: Option<(&str, &NextVersion)>, options: &BumpOptions) -> Result<Summary, Error> {
    let command = request.map_or("bump".to_owned(), |(name, step)| format!("bump {name} {step:?}"));
    let mut run = Run::start(root, options.dry_run)?;
    if let Some(summary) = run.finished(&command) {
        return Ok(summary);
    }
    let registry = Registry::load(root)?;
    let problems = registry.problems();
    // An edit to a type may leave the examples of published versions behind, until the type is put back.
    if problems.findings.iter().any(|it| stops_loading(it) || (request.is_some() && it.level == Level::Error)) {
        return Ok(Summary { report: problems, ..Summary::default() });
    }
    let outcome = match request {
        None => {
            let published = restore::published_files(&registry)?;
            spread(&registry, &published, None, options)?
        }
        Some((name, step)) => match types::lookup(&registry, name)? {
            Some(shared) => spread(&registry, &Files::new(), Some((shared, step)), options)?,
            None => events::copy(&registry, name, step, options)?,
        },
    };
    let Outcome { files, versions, mut hints, warnings } = outcome;
    match (request, versions.first()) {
        (_, None) => hints.push("no published file is edited, so there is nothing to do".to_owned()),
        (None, _) => hints.push("run `evolvent lock` to publish".to_owned()),
        (Some(_), Some(Bumped { kind: "event", name, from, to, .. })) => {
            hints.push(format!("make your changes, then run `evolvent diff {name}@{from} {name}@{to}`"));
        }
        (Some(_), Some(Bumped { name, to, .. })) => {
            hints.push(format!("make your changes in {name} {to}, then run `evolvent check`"));
        }
    }
    if request.is_some() && !registry.first_edits(&registry, &Vec::from_iter(registry.events())).is_empty() {
        hints.push(EDIT_REMAINS.to_owned());
    }
    let mut summary = run.apply(files::plan(&registry, files)?, &command)?;
    summary.hints.extend(hints);
    Ok(Summary { report: Report::new(warnings), versions: Some(versions), ..summary })
}

/// Gives the edits and the requested type their versions, and moves all that refers to those.
fn spread(
    registry: &Registry,
    published: &Files,
    request: Option<types::Request<'_>>,
    options: &BumpOptions,
) -> Result<Outcome, Error> {
    let mut outcome = Outcome { files: published.clone(), ..Outcome::default() };
    let links = references::Links::new(registry);
    let moves = types::advance(registry, &links, published, request, &mut outcome)?;
    let of_events = events::advance(registry, &links, published, &moves, &outcome.files, options)?;
    outcome.join(of_events);
    Ok(outcome)
}

fn stops_loading(finding: &Finding) -> bool {
    finding.level == Level::Error && finding.rule != "invalid-example"
}
