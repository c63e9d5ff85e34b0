//! Every rule that a finding can name. `evolvent explain` and the manual's page of rules come from here.

mod commands;
mod contracts;
mod files;
mod lints;
mod output;

use std::sync::LazyLock;

use evolvent_schema::changes;
pub use output::{list, manual};

use crate::Error;

/// A kind of finding. `Display` gives what `evolvent explain` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The stable name, which waivers and settings use.
    pub name: &'static str,
    /// What the rule looks at.
    pub group: Group,
    /// The bump that such a change needs, or else the default level of its findings.
    pub weight: &'static str,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that matters, and what to do.
    pub explanation: &'static str,
    /// A case of it.
    pub example: Example,
}

/// What a rule looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// A change between two versions, which a waiver can accept.
    Change,
    /// A fault in a file.
    File,
    /// The lock, the lifecycle and the services.
    Lifecycle,
    /// Something legal that is likely a mistake. The settings choose its level, and a waiver can accept it.
    Lint,
    /// Something that only generating, importing or exporting finds.
    Command,
}

/// A case of a rule. A test runs each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Example {
    /// A schema before and after the change, as JSON.
    Schemas(&'static str, &'static str),
    /// The files of a registry, each after a line `# path`, or `# path (as published)` for its earlier content.
    Files(&'static str),
    /// None that a few lines of text can give.
    None,
}

impl Rule {
    /// Whether `evolvent.yaml` may set its level.
    pub fn is_lint(&self) -> bool {
        self.group == Group::Lint
    }
}

/// Declares the rules of one group: for each its name, weight, summary, explanation and example.
macro_rules! rules {
    ($table:ident $group:ident: $($name:literal $weight:literal $summary:literal $explanation:literal $($files:literal)?;)*) => {
        pub(super) const $table: &[super::Rule] = &[$(super::Rule {
            name: $name,
            group: super::Group::$group,
            weight: $weight,
            summary: $summary,
            explanation: $explanation,
            example: [$(super::Example::Files($files),)? super::Example::None][0],
        }),*];
    };
}
use rules;

/// Every rule, by group.
pub fn all() -> &'static [Rule] {
    static ALL: LazyLock<Vec<Rule>> = LazyLock::new(|| {
        let of_schemas = changes::RULES.iter().map(|rule| Rule {
            name: rule.name,
            group: Group::Change,
            weight: match rule.bump {
                changes::Bump::Patch => "patch",
                changes::Bump::Minor => "minor",
                changes::Bump::Major => "major",
            },
            summary: rule.summary,
            explanation: rule.explanation,
            example: Example::Schemas(rule.old, rule.new),
        });
        of_schemas
            .chain([contracts::CHANGES, files::FILES, contracts::LIFECYCLE, lints::LINTS, commands::COMMANDS].concat())
            .collect()
    });
    &ALL
}

/// The rule with this name.
pub fn find(name: &str) -> Option<&'static Rule> {
    all().iter().find(|rule| rule.name == name)
}

/// The rule with this name, which may be pasted with its level and brackets. The error suggests the nearest.
pub fn lookup(name: &str) -> Result<&'static Rule, Error> {
    let bare = name.split_once('[').map_or(name, |(_, rest)| rest.trim_end_matches([']', ':']));
    find(bare).ok_or_else(|| {
        let near = evolvent_schema::nearest(bare, all().iter().map(|rule| rule.name));
        let help = near.map_or("`evolvent explain` lists them".to_owned(), |near| format!("did you mean `{near}`?"));
        Error::new(format!("there is no rule `{bare}`; {help}"))
    })
}
