//! Findings as JSON.

use serde_json::{Map, Value, json};

use super::finding::{Finding, Level};
use super::report::Report;

impl Finding {
    /// The finding as a JSON object. Absent parts are omitted.
    pub fn to_json(&self) -> Value {
        let location = self.location.as_ref();
        let in_file = location.filter(|location| location.line > 0);
        let listed = |items: &[String]| (!items.is_empty()).then(|| items.into());
        let parts: [(&str, Option<Value>); 16] = [
            ("level", Some(self.level.name().into())),
            ("rule", Some(self.rule.into())),
            ("message", Some(self.message.as_str().into())),
            ("file", location.map(|location| location.path.as_str().into())),
            ("line", in_file.map(|location| location.line.into())),
            ("column", in_file.map(|location| location.column.into())),
            ("label", self.label.as_deref().map(Value::from)),
            ("event", self.contract.as_ref().map(|(id, _)| id.as_str().into())),
            ("version", self.contract.as_ref().map(|(_, version)| version.to_string().into())),
            ("against", self.against.as_ref().map(|version| version.to_string().into())),
            ("path", self.pointer.as_deref().map(Value::from)),
            ("counterexample", self.counterexample.clone()),
            ("services", listed(&self.services)),
            ("channels", listed(&self.channels)),
            ("notes", listed(&self.notes)),
            ("help", self.help.as_deref().map(Value::from)),
        ];
        let present = parts.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?)));
        Value::Object(present.collect::<Map<_, _>>())
    }
}

impl Report {
    /// The counts, the findings and the news as a JSON object.
    pub fn to_json(&self) -> Value {
        let mut object = json!({
            "errors": self.count(Level::Error),
            "warnings": self.count(Level::Warning),
            "waived": self.count(Level::Waived),
            "findings": self.findings.iter().map(Finding::to_json).collect::<Value>(),
        });
        if let Some(news) = &self.news {
            object["news"] = news.to_json();
        }
        object
    }
}
