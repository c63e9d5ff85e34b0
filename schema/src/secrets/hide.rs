//! Takes what is sensitive out of an error.
//!
//! It runs once, where an error leaves, so no check needs to know what is sensitive. It keeps only wordings that it
//! knows to quote no value, so a message that is added elsewhere cannot leak one.

use crate::pointer;

/// What stands in the place of a sensitive value.
pub const REDACTED: &str = "<redacted>";

/// The state of a value that has nothing sensitive in it or around it.
pub(super) const PLAIN: usize = 0;

/// A state, a step of a JSON pointer, and the state that it leads to. The whole value has the state 1, and a step
/// with no row leads to 0, where nothing is sensitive.
pub type Row<S> = (usize, Step<S>, usize);

/// The steps that a [`Row`] is for. A state's `Named` rows come first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<S> {
    /// The member of this name, or the item at this index.
    Named(S),
    /// Any other.
    Other,
    /// Any other, whose name is itself sensitive.
    Hidden,
}

/// The rules whose messages have only counts, and words from the schema.
const QUOTING_NOTHING: [&str; 17] = [
    "required",
    "dependentRequired",
    "not",
    "uniqueItems",
    "contains",
    "maxContains",
    "minItems",
    "maxItems",
    "prefixItems",
    "minProperties",
    "maxProperties",
    "unique-keys",
    "depth",
    "size",
    "limit",
    "schema",
    "utf-8",
];

/// How the messages of other rules start if they quote nothing.
const PLAIN_STARTS: [&str; 4] =
    ["expected exactly one branch ", "matching the pattern ", "JSON must be ", "the JSON is "];

/// How a message starts, and the words after which it may quote the value.
const QUOTING_LAST: [(&str, &str); 5] = [
    ("expected ", ", found "),
    ("not JSON: ", ", found "),
    ("none of the ", " matches "),
    ("`", "` refuses the value: "),
    ("the Rust type ", ": "),
];

/// An error's pointer and message, with nothing sensitive in them. `None` if they have nothing to hide.
pub fn hide<S: AsRef<str>>(rows: &[Row<S>], at: &str, rule: &str, message: &str) -> Option<(String, String)> {
    let (mut state, mut shown) = (usize::from(!rows.is_empty()), String::new());
    let mut is_name_hidden = false;
    for step in pointer::steps(at) {
        let is_for_step = |row: &&Row<S>| !matches!(&row.1, Step::Named(name) if name.as_ref() != step);
        let row = rows.iter().filter(|row| row.0 == state).find(is_for_step);
        is_name_hidden = matches!(row, Some((_, Step::Hidden, _)));
        shown = pointer::join(&shown, if is_name_hidden { REDACTED } else { &step });
        state = row.map_or(PLAIN, |row| row.2);
    }
    let is_about_name = ["additionalProperties", "unevaluatedProperties", "propertyNames"].contains(&rule);
    let worded = match is_about_name {
        true if is_name_hidden => "a member of this name is not allowed here".to_owned(),
        false if state != PLAIN && !QUOTING_NOTHING.contains(&rule) => without_value(rule, message),
        _ => message.to_owned(),
    };
    (shown != at || worded != message).then_some((shown, worded))
}

fn without_value(rule: &str, message: &str) -> String {
    let quoting = QUOTING_LAST.iter().filter(|(start, _)| message.starts_with(start));
    let cut = quoting.filter_map(|(_, words)| Some(message.split_at(message.find(words)? + words.len()))).next();
    match (cut, message.rfind(" is past the range of ")) {
        (Some((_, found)), _) if rule == "json" && found.starts_with("the end of the text") => message.to_owned(),
        (Some((kept, found)), _) => {
            let place = found.rfind(" at line ").filter(|_| rule == "json").map_or("", |at| &found[at..]);
            format!("{kept}{REDACTED}{place}")
        }
        (None, Some(at)) if rule == "range" => format!("{REDACTED}{}", &message[at..]),
        _ if PLAIN_STARTS.iter().any(|start| message.starts_with(start)) => message.to_owned(),
        _ => format!("the value is refused: {REDACTED}"),
    }
}
