//! The description of one rule, and the macro that declares a table of them.

/// A kind of finding. `Display` prints the text of `evolvent explain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The stable name, which waivers and settings use.
    pub name: &'static str,
    /// The rule's category.
    pub group: Group,
    /// For a change, the bump that it needs. For other rules, the default level.
    pub weight: &'static str,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that matters, and what to do.
    pub explanation: &'static str,
    /// An example that triggers the rule.
    pub example: Example,
}

/// A category of rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// A change between two versions, which a waiver can accept.
    Change,
    /// An error in a file.
    File,
    /// A name or a type that cannot be generated as the contract asks.
    Interface,
    /// The lock, the lifecycle and the services.
    Lifecycle,
    /// Legal but probably a mistake. The settings can change its level, and a waiver can accept it.
    Lint,
    /// Reported only when generating, importing or exporting.
    Command,
}

/// An example that triggers a rule. A test runs every example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Example {
    /// A schema before and after the change, as JSON.
    Schemas(&'static str, &'static str),
    /// The files of a registry, each after a line `# path`, or `# path (as published)` for its earlier content.
    Files(&'static str),
    /// The rule has no short example.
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
        pub(super) const $table: &[super::rule::Rule] = &[$(super::rule::Rule {
            name: $name,
            group: super::rule::Group::$group,
            weight: $weight,
            summary: $summary,
            explanation: $explanation,
            example: [$(super::rule::Example::Files($files),)? super::rule::Example::None][0],
        }),*];
    };
}
pub(super) use rules;
