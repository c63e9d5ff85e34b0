//! Rules as text, JSON and Markdown.

use std::fmt;

use serde_json::{Value, json};

use super::catalogue::all;
use super::rule::{Example, Group, Rule};

const WIDTH: usize = 100;

impl Group {
    fn name(self) -> &'static str {
        match self {
            Group::Change => "change",
            Group::File => "file",
            Group::Interface => "interface",
            Group::Lifecycle => "lifecycle",
            Group::Lint => "lint",
            Group::Command => "command",
        }
    }

    /// The heading, the title of the weight's column, and the introduction.
    fn prose(self) -> [&'static str; 3] {
        match self {
            Group::Change => [
                "Changes",
                "Bump",
                "A difference between two versions. The policy decides whether it is a finding, and a waiver can accept it.",
            ],
            Group::File => ["Files", "Level", "An error that keeps a file from being used."],
            Group::Interface => {
                ["Generated types", "Level", "A name or a type that cannot be generated as the contract asks."]
            }
            Group::Lifecycle => {
                ["Lifecycle", "Level", "A conflict with a published version, or with what a service needs."]
            }
            Group::Command => {
                ["Generating, importing and exporting", "Level", "Something that `check` does not look for."]
            }
            Group::Lint => [
                "Lints",
                "Default",
                "Something legal that is likely a mistake. `lints` in `evolvent.yaml` sets each to `off`, `warning` or `error`.",
            ],
        }
    }
}

fn groups() -> impl Iterator<Item = &'static [Rule]> {
    all().chunk_by(|left, right| left.group == right.group)
}

/// Every rule on a line of its own.
pub fn list() -> String {
    let sections = groups().map(|rules| {
        let lines = rules.iter().map(|rule| format!("  {:<26}{:<9}{}\n", rule.name, rule.weight, rule.summary));
        format!("{}:\n{}", rules[0].group.prose()[0], lines.collect::<String>())
    });
    sections.collect::<Vec<_>>().join("\n")
}

/// The manual's page of rules, in Markdown.
pub fn manual() -> String {
    let mut page = "# Rules\n\n<!-- Written by `evolvent explain --format markdown`. -->\n\n\
                    Every finding names its rule in brackets, and `evolvent explain RULE` prints the rule's section of this page.\n\
                    [Checking](checking.md) covers policies, waivers and levels.\n"
        .to_owned();
    for rules in groups() {
        let [heading, weight, introduction] = rules[0].group.prose();
        page += &format!("\n## {heading}\n\n{introduction}\n\n| Rule | {weight} | Finds |\n|---|---|---|\n");
        page.extend(rules.iter().map(|it| format!("| [`{0}`](#{0}) | {1} | {2} |\n", it.name, it.weight, it.summary)));
        page.extend(rules.iter().map(|rule| format!("\n{}", rule.to_markdown())));
    }
    page
}

impl Rule {
    /// The rule as a JSON object.
    pub fn to_json(&self) -> Value {
        let mut rule = json!({"name": self.name, "group": self.group.name(), "summary": self.summary, "explanation": self.explanation});
        rule[if self.group == Group::Change { "bump" } else { "level" }] = self.weight.into();
        rule
    }

    /// The rule's section in the manual.
    pub fn to_markdown(&self) -> String {
        let example = self.example_text().map(|text| format!("\n```text\n{text}\n```\n")).unwrap_or_default();
        format!("### {}\n\n{}\n{example}", self.name, wrapped(&format!("{} {}", self.summary, self.explanation)))
    }

    fn example_text(&self) -> Option<String> {
        match self.example {
            Example::Schemas(old, new) => Some(format!("old: {old}\nnew: {new}")),
            Example::Files(files) => Some(
                files.lines().map(|line| line.strip_prefix("     ").unwrap_or(line)).collect::<Vec<_>>().join("\n"),
            ),
            Example::None => None,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} ({}, {})\n\n{}\n\n{}",
            self.name,
            self.group.name(),
            self.weight,
            self.summary,
            wrapped(self.explanation)
        )?;
        if let Some(example) = self.example_text() {
            writeln!(f, "\nExample:\n")?;
            example.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
