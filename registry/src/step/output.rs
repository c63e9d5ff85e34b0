//! A comparison as text, JSON and Markdown.

use std::fmt;

use evolvent_schema::changes::Bump;
use evolvent_schema::inclusion::Verdict;
use evolvent_schema::printable;
use serde_json::{Value, json};

use super::comparison::{Change, Comparison};
use crate::findings::markdown::{code, prose};
use crate::findings::shown_event;
use crate::{Finding, Level, Report};

impl Comparison {
    /// The JSON that `evolvent diff` prints.
    pub fn to_json(&self) -> Value {
        let mut whole = json!({
            "required_bump": self.required_bump.to_string(),
            "backward": verdict_json(&self.backward),
            "forward": verdict_json(&self.forward),
            "changes": self.changes.iter().map(change_json).collect::<Value>(),
        });
        if let Some(rollout) = self.rollout() {
            whole["deploy_first"] = rollout.first().into();
        }
        whole
    }

    /// A table of the changes, and both verdicts, for a pull request.
    pub fn to_markdown(&self) -> String {
        let mut page = format!("## Evolvent: this step needs a {} version\n\n", self.required_bump);
        if !self.changes.is_empty() {
            page += "| Bump | Rule | Path | Change |\n|---|---|---|---|\n";
            for Change { bump, rule, path, message, .. } in &self.changes {
                let path = if path.is_empty() { String::new() } else { code(path) };
                // In a Markdown table, `|` ends the cell even inside a code span.
                let cells = [path, prose(message)].map(|cell| cell.replace("\\|", "|").replace('|', "\\|"));
                page += &format!("| {} | `{rule}` | {} |\n", bump, cells.join(" | "));
            }
            page.push('\n');
        }
        for (direction, verdict) in [("backward", &self.backward), ("forward", &self.forward)] {
            let detail = match verdict {
                Verdict::Compatible => String::new(),
                Verdict::Breaking(event) => format!(": {}", code(&shown_event(event))),
                Verdict::Undecided(why) => format!(": {}", prose(why)),
            };
            page += &format!("- {direction} is **{}**{detail}\n", verdict_name(verdict));
        }
        let note = self.changes.iter().find_map(Change::note).map(str::to_owned);
        page.extend(self.advice().into_iter().chain(note).map(|line| format!("- {line}\n")));
        page
    }

    /// The changes as findings: an error for each major, and a warning for each minor.
    pub fn to_report(&self) -> Report {
        let findings = self.changes.iter().filter(|change| change.bump > Bump::Patch).map(|change| {
            let level = if change.bump == Bump::Major { Level::Error } else { Level::Warning };
            let message = format!("this change needs a {} version", change.bump);
            Finding { level, ..change.to_finding(message, "old", "new") }
        });
        Report::new(findings.collect())
    }
}

fn verdict_name(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Compatible => "compatible",
        Verdict::Breaking(_) => "breaking",
        Verdict::Undecided(_) => "undecided",
    }
}

fn verdict_json(verdict: &Verdict) -> Value {
    let mut object = json!({"verdict": verdict_name(verdict)});
    match verdict {
        Verdict::Compatible => {}
        Verdict::Breaking(event) => object["counterexample"] = event.clone(),
        Verdict::Undecided(why) => object["reason"] = why.as_str().into(),
    }
    object
}

fn change_json(change: &Change) -> Value {
    let mut object =
        json!({"rule": change.rule, "path": change.path, "bump": change.bump.to_string(), "message": change.message});
    let location = change.location.as_ref();
    let optional: [(&str, Option<Value>); 8] = [
        ("note", change.note().map(Value::from)),
        ("help", Some(change.help.as_str()).filter(|help| !help.is_empty()).map(Value::from)),
        ("file", location.map(|location| location.path.as_str().into())),
        ("line", location.map(|location| location.line.into())),
        ("column", location.map(|location| location.column.into())),
        ("backward_counterexample", change.backward.clone()),
        ("forward_counterexample", change.forward.clone()),
        ("waiver", change.waiver.as_ref().map(|waiver| waiver.reason.as_str().into())),
    ];
    for (key, value) in optional.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        object[key] = value;
    }
    object
}

/// The text that `evolvent diff` prints.
impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for change in &self.changes {
            writeln!(f, "{}[{}]: {}", change.bump, change.rule, printable(&change.message))?;
            let place = change.location.iter().map(|location| format!("--> {location}"));
            let path = Some(&change.path).filter(|path| !path.is_empty()).map(|path| format!("  = path: {path}"));
            let fix = Some(&change.help).filter(|help| !help.is_empty() && change.bump == Bump::Major);
            let help = change.note().map(|note| format!("  = {note}")).or(fix.map(|help| format!("  = help: {help}")));
            let waiver = change.waiver.iter().map(|waiver| format!("  = waived: {}", waiver.reason.trim()));
            place.chain(path).chain(help).chain(waiver).try_for_each(|line| writeln!(f, " {}", printable(&line)))?;
            writeln!(f)?;
        }
        let directions = [("backward", &self.backward, "new", "an old"), ("forward", &self.forward, "old", "a new")];
        for (direction, verdict, reader, writer) in directions {
            let detail = match verdict {
                Verdict::Compatible => String::new(),
                Verdict::Breaking(event) => {
                    format!("; the {reader} schema refuses {writer} writer's {}", shown_event(event))
                }
                Verdict::Undecided(why) => format!("; {why}"),
            };
            writeln!(f, "{direction}: {}{}", verdict_name(verdict), printable(&detail))?;
        }
        self.advice().iter().try_for_each(|advice| writeln!(f, "{advice}"))?;
        writeln!(f, "required bump: {}", self.required_bump)
    }
}
