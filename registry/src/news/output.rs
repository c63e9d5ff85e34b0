//! The news in words, and as JSON.

use std::fmt;

use evolvent_schema::printable;
use serde_json::{Value, json};

use super::{Difference, Item, Kind, News};
use crate::{Rollout, counted};

/// The most changes or names that one item lists in words. The JSON has them all.
const MAX_LISTED: usize = 20;

impl Item {
    pub(crate) fn headline(&self) -> String {
        let Item { name, version, .. } = self;
        let (noun, lead) = if self.is_type { ("type", "the type ") } else { ("event", "") };
        let status = self.status.filter(|status| *status != "stable").map(|it| format!(" ({it})")).unwrap_or_default();
        match &self.kind {
            Kind::First => format!("`{name}` {version} is a new {noun}{status}"),
            Kind::After(old) => format!("{lead}`{name}` {version} is a new version{status}, after {old}"),
            Kind::Status(was) => format!("`{name}` {version} was {was}, and is {}", self.status.unwrap_or_default()),
            Kind::Edited => format!("{lead}`{name}` {version}{status} was edited"),
            Kind::Deleted => format!("{lead}`{name}` {version}{status} was deleted"),
        }
    }

    /// The lines under the headline.
    pub(crate) fn details(&self) -> Vec<String> {
        let change = |Difference { bump, message, path, .. }: &Difference| match path.as_str() {
            "" => format!("{bump}: {message}"),
            path => format!("{bump}: {message} (at `{path}`)"),
        };
        let mut lines = Vec::from_iter(self.reason.clone());
        lines.extend(self.changes.iter().take(MAX_LISTED).map(change));
        let unlisted = self.changes.len().saturating_sub(MAX_LISTED);
        lines.extend((unlisted > 0).then(|| format!("and {}", counted(unlisted, "more change"))));
        let lists = [("used by", &self.used_by), ("written by", &self.producers), ("read by", &self.consumers)];
        for (lead, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
            let (named, rest) = names.split_at(names.len().min(MAX_LISTED));
            let rest = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            lines.push(format!("{lead}: {}{rest}", named.join(", ")));
        }
        lines.extend(self.rollout.iter().map(|(_, advice)| advice.clone()));
        lines
    }

    fn to_json(&self) -> Value {
        let (kind, detail) = match &self.kind {
            Kind::First => ("new", None),
            Kind::After(old) => ("version", Some(("after", old.to_string()))),
            Kind::Status(was) => ("status", Some(("was", (*was).to_owned()))),
            Kind::Edited => ("edited", None),
            Kind::Deleted => ("deleted", None),
        };
        let change =
            |it: &Difference| json!({"rule": it.rule, "path": it.path, "bump": it.bump, "message": it.message});
        let mut object = json!({
            "kind": kind,
            (if self.is_type { "type" } else { "event" }): self.name,
            "version": self.version.to_string(),
            "file": self.file,
            "changes": self.changes.iter().map(change).collect::<Value>(),
            "producers": self.producers,
            "consumers": self.consumers,
        });
        let optional = [
            ("status", self.status.map(Value::from)),
            ("reason", self.reason.as_deref().map(Value::from)),
            ("used_by", self.is_type.then(|| self.used_by.clone().into())),
            ("deploy_first", self.rollout.as_ref().and_then(|(first, _)| first.map(Rollout::first)).map(Value::from)),
            ("advice", self.rollout.as_ref().map(|(_, advice)| advice.as_str().into())),
        ];
        let optional = optional.into_iter().filter_map(|(key, value)| Some((key, value?)));
        optional.chain(detail.map(|(key, text)| (key, text.into()))).for_each(|(key, value)| object[key] = value);
        object
    }
}

impl News {
    pub(crate) fn heading(&self) -> String {
        format!("{} since `{}`", if self.items.is_empty() { "Nothing is new" } else { "New" }, self.since)
    }

    pub(crate) fn to_json(&self) -> Value {
        self.items.iter().map(Item::to_json).collect()
    }
}

/// The text for a terminal. It is empty if nothing is new.
impl fmt::Display for News {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.items.is_empty() {
            return Ok(());
        }
        writeln!(f, "{}:", printable(&self.heading()))?;
        for item in &self.items {
            writeln!(f, "  {}", printable(&item.headline()))?;
            item.details().iter().try_for_each(|line| writeln!(f, "    - {}", printable(line)))?;
        }
        writeln!(f)
    }
}
