//! Writes readable YAML and JSON, keeping the order of keys.

use evolvent_schema::{Data, Entry, Located};

use crate::scalar;
use crate::tree::NAMED_SCHEMAS;

const WIDTH: usize = 100;
/// YAML readers look at most 1024 characters ahead for a key's colon.
const LONGEST_SIMPLE_KEY: usize = 1000;

/// One YAML document that reads back as `value`, under YAML 1.1 and 1.2 alike.
///
/// Members keep their order. Small lists and mappings go on one line, and long text is folded.
///
/// ```
/// use evolvent_authoring::to_yaml;
///
/// let countries = serde_json::json!({"enum": ["SE", "NO", "1.10"]});
/// assert_eq!(to_yaml(&(&countries).into()), "enum: [SE, 'NO', '1.10']\n");
/// ```
pub fn to_yaml(value: &Located) -> String {
    let mut writer = Writer::default();
    match &value.data {
        Data::Object(entries) if !entries.is_empty() => writer.mapping(entries, 0),
        Data::Array(items) if !items.is_empty() => writer.sequence(items, 0),
        _ => writer.out = flow(value, false) + "\n",
    }
    writer.out
}

#[derive(Default)]
struct Writer {
    out: String,
}

impl Writer {
    fn column(&self) -> usize {
        self.out.rsplit('\n').next().map_or(0, |line| line.chars().count())
    }

    /// Pads the current line, which may already hold a `-`.
    fn indent(&mut self, indent: usize) {
        let missing = indent.saturating_sub(self.column());
        self.out.extend(std::iter::repeat_n(' ', missing));
    }

    fn mapping(&mut self, entries: &[Entry], indent: usize) {
        for Entry { key, value, .. } in entries {
            self.indent(indent);
            let spelt = scalar::string(key, false);
            if spelt.len() > LONGEST_SIMPLE_KEY {
                self.out += &format!("? {spelt}\n");
                self.indent(indent);
            } else {
                self.out += &spelt;
            }
            self.out.push(':');
            // These mappings gain members over time, and one line for each keeps diffs small.
            let grows = NAMED_SCHEMAS.contains(&key.as_str())
                || (indent == 0 && ["payload", "produces", "consumes", "lints"].contains(&key.as_str()));
            self.value(value, indent + 2, true, grows);
        }
    }

    fn sequence(&mut self, items: &[Located], indent: usize) {
        for item in items {
            self.indent(indent);
            self.out.push('-');
            self.value(item, indent + 2, false, false);
        }
    }

    /// Writes what follows a `:` or a `-`, to the end of its last line.
    fn value(&mut self, value: &Located, indent: usize, after_key: bool, prefers_block: bool) {
        let line = is_shallow(value).then(|| flow(value, false));
        let fits = line.as_ref().is_some_and(|line| self.column() + 1 + line.chars().count() <= WIDTH);
        let opening = if after_key { "\n" } else { "" };
        match &value.data {
            Data::Object(entries) if !entries.is_empty() && (prefers_block || !fits) => {
                self.out += opening;
                self.mapping(entries, indent);
            }
            Data::Array(items) if !items.is_empty() && !fits => {
                self.out += opening;
                self.sequence(items, indent);
            }
            Data::String(text) if is_literal(text) => {
                let header = if text.ends_with('\n') { "|" } else { "|-" };
                self.block(header, text.lines(), indent);
            }
            Data::String(text) if !fits && is_foldable(text) => {
                self.block(">-", wrap(text, WIDTH.saturating_sub(indent).max(40)).into_iter(), indent);
            }
            _ => self.out += &format!(" {}\n", line.unwrap_or_default()),
        }
    }

    fn block<'t>(&mut self, header: &str, lines: impl Iterator<Item = &'t str>, indent: usize) {
        self.out += &format!(" {header}\n");
        for line in lines {
            if !line.is_empty() {
                self.indent(indent);
            }
            self.out += line;
            self.out.push('\n');
        }
    }
}

/// Whether a value is a scalar, a list of scalars, or a mapping of those.
fn is_shallow(value: &Located) -> bool {
    let is_scalar = |value: &Located| !matches!(value.data, Data::Array(_) | Data::Object(_));
    let is_row = |value: &Located| match &value.data {
        Data::Array(items) => items.iter().all(is_scalar),
        _ => value.entries().is_empty(),
    };
    is_row(value) || (!value.entries().is_empty() && value.entries().iter().all(|entry| is_row(&entry.value)))
}

/// Formats `value` in YAML's flow style, on one line.
pub(super) fn flow(value: &Located, in_flow: bool) -> String {
    let member = |entry: &Entry| format!("{}: {}", scalar::string(&entry.key, true), flow(&entry.value, true));
    match &value.data {
        Data::Null => "null".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Number(number) => scalar::number(*number),
        Data::String(text) => scalar::string(text, in_flow),
        Data::Array(items) => format!("[{}]", items.iter().map(|item| flow(item, true)).collect::<Vec<_>>().join(", ")),
        Data::Object(entries) => format!("{{{}}}", entries.iter().map(member).collect::<Vec<_>>().join(", ")),
    }
}

/// Whether `text` can be a literal block (`|`). Text with trailing spaces cannot, because editors strip them.
fn is_literal(text: &str) -> bool {
    text.trim_end().contains('\n')
        && !text.starts_with(char::is_whitespace)
        && !text.ends_with("\n\n")
        && text.split('\n').all(|line| line.trim_end() == line && line.chars().all(scalar::is_printable))
}

fn is_foldable(text: &str) -> bool {
    text.split(' ').count() > 3
        && text.split(' ').all(|word| !word.is_empty() && word.trim() == word)
        && text.chars().all(scalar::is_printable)
}

fn wrap(text: &str, width: usize) -> Vec<&str> {
    let (mut lines, mut start, mut end) = (Vec::new(), 0, 0);
    for space in text.match_indices(' ').map(|(at, _)| at).chain([text.len()]) {
        if space - start > width && end > start {
            lines.push(&text[start..end]);
            start = end + 1;
        }
        end = space;
    }
    lines.push(&text[start..]);
    lines
}

/// Indented JSON with a trailing newline. Members keep their order, and numbers keep all of their digits.
pub fn to_json(value: &Located) -> String {
    format!("{value:#}\n")
}
