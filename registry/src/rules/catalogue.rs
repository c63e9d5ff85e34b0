//! The list of all rules, and looking one up by name.

use std::sync::LazyLock;

use evolvent_schema::changes;

use super::rule::{Example, Group, Rule};
use super::{commands, contracts, files, interfaces, lints};
use crate::Error;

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
            .chain(
                [
                    contracts::CHANGES,
                    files::FILES,
                    interfaces::INTERFACES,
                    contracts::LIFECYCLE,
                    lints::LINTS,
                    commands::COMMANDS,
                ]
                .concat(),
            )
            .collect()
    });
    &ALL
}

/// The rule with this name.
pub fn find(name: &str) -> Option<&'static Rule> {
    all().iter().find(|rule| rule.name == name)
}

/// Looks up a rule by its name, bare or as in `error[name]`. The error suggests the nearest name.
pub fn lookup(name: &str) -> Result<&'static Rule, Error> {
    let bare = name.split_once('[').map_or(name, |(_, rest)| rest.trim_end_matches([']', ':']));
    find(bare).ok_or_else(|| {
        let near = evolvent_schema::nearest(bare, all().iter().map(|rule| rule.name));
        let help = near.map_or("`evolvent explain` lists them".to_owned(), |near| format!("did you mean `{near}`?"));
        Error::new(format!("there is no rule `{bare}`; {help}"))
    })
}

pub(crate) fn is_lint(name: &str) -> bool {
    find(name).is_some_and(Rule::is_lint)
}

pub(crate) fn is_about_interface(name: &str) -> bool {
    interfaces::INTERFACES.iter().any(|rule| rule.name == name)
}

pub(crate) fn lint_names() -> Vec<&'static str> {
    all().iter().filter(|rule| rule.is_lint()).map(|rule| rule.name).collect()
}
