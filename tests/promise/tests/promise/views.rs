//! Compares what two programs made of one event, from the `Debug` text of their values.
//!
//! That text shows the variants and the typed values, and needs no more code to be compiled.

use std::collections::HashSet;

/// The variants of raw JSON.
const RAW: [&str; 6] = ["Null", "Bool", "Number", "String", "Array", "Object"];

/// A value as `Debug` prints it: a scalar, or a name with its fields, entries or items.
#[derive(Debug, Default, PartialEq)]
pub struct View {
    head: String,
    bracket: Option<char>,
    /// An item has an empty key, and an entry's key keeps its quotes.
    parts: Vec<(String, View)>,
}

impl View {
    pub fn parse(mut text: &str) -> View {
        let view = View::take(&mut text);
        assert_eq!(text, "", "after {view:?}");
        view
    }

    fn take(text: &mut &str) -> View {
        let length =
            quoted_length(text).or_else(|| text.find(['(', '[', '{', ')', ']', '}', ','])).unwrap_or(text.len());
        let mut view = View { head: text[..length].trim().to_owned(), ..View::default() };
        *text = &text[length..];
        view.bracket = text.chars().next().filter(|char| "([{".contains(*char));
        while view.bracket.is_some() {
            let is_open = !text.starts_with([')', ']', '}']);
            *text = text[1..].trim_start();
            if !is_open {
                break;
            }
            if text.starts_with([')', ']', '}']) {
                continue;
            }
            let mut key = "";
            if view.bracket == Some('{') {
                (key, *text) = text.split_at(quoted_length(text).or_else(|| text.find(':')).unwrap());
                *text = &text[2..];
            }
            view.parts.push((key.to_owned(), View::take(text)));
        }
        view
    }

    fn part(&self, key: &str) -> Option<&View> {
        self.parts.iter().find(|(known, _)| known == key).map(|(_, part)| part)
    }

    /// Whether some struct has raw members beside its fields, as one has that passes unknown members on.
    pub fn has_raw_extras(&self) -> bool {
        let is_raw = |(_, entry): &(String, View)| RAW.contains(&entry.head.as_str());
        self.part("_extra").is_some_and(|extra| extra.parts.iter().any(is_raw))
            || self.parts.iter().any(|(_, part)| part.has_raw_extras())
    }

    /// The numbers in a value, each with all its digits, whatever its type.
    fn numbers(&self) -> Vec<String> {
        let integer = self.head.parse::<i128>().ok().map(|integer| format!("{integer}.00000000"));
        let own = integer.or_else(|| self.head.parse::<f64>().ok().map(|float| format!("{float:.8}")));
        let mut numbers: Vec<_> = own.into_iter().chain(self.parts.iter().flat_map(|(_, it)| it.numbers())).collect();
        numbers.sort();
        numbers
    }

    /// Where `read` differs from this, the writer's view, by more than a newer minor explains. `tuples` are the names
    /// of tuple structs, which a version may rename.
    pub fn difference(&self, read: &View, tuples: &HashSet<String>) -> Option<String> {
        if read.head == "Unknown" && self.head != "Unknown" {
            return None;
        }
        if self.is_struct() && read.is_struct() {
            return self.struct_difference(read, tuples);
        }
        let is_named_alike = self.head == read.head || [self, read].iter().all(|it| tuples.contains(&it.head));
        if !is_named_alike || self.parts.iter().map(|it| &it.0).ne(read.parts.iter().map(|it| &it.0)) {
            let keys = |view: &View| view.parts.iter().map(|it| it.0.as_str()).collect::<Vec<_>>().join(" ");
            return Some(format!("{} {} became {} {}", self.head, keys(self), read.head, keys(read)));
        }
        self.parts.iter().zip(&read.parts).find_map(|((_, written), (_, read))| written.difference(read, tuples))
    }

    fn is_struct(&self) -> bool {
        self.part("_extra").or(self.part("_closed")).is_some()
    }

    /// A member is a field on both sides, an entry on both, or a field on one side and an entry on the other.
    fn struct_difference(&self, read: &View, tuples: &HashSet<String>) -> Option<String> {
        let entry = |key: &str| read.part("_extra")?.part(key);
        let other_type = |key: &str, written: &View, found: &View| {
            // An enum's variant does not show its number.
            let is_lost = !written.numbers().iter().all(|number| found.numbers().contains(number));
            (is_lost && !found.numbers().is_empty()).then(|| format!("{key} has other numbers"))
        };
        let mut fields = self.parts.iter().filter(|(key, _)| key != "_extra");
        let mut entries = self.part("_extra").into_iter().flat_map(|extra| &extra.parts);
        let in_fields = fields.find_map(|(key, written)| match read.part(key) {
            Some(found) => written.difference(found, tuples),
            None => other_type(key, written, entry(&format!("{key:?}"))?),
        });
        in_fields.or_else(|| {
            entries.find_map(|(key, written)| match (entry(key), read.part(key.trim_matches('"'))) {
                (Some(found), _) => written.difference(found, tuples),
                (None, Some(found)) if found.head != "None" => other_type(key, written, found),
                _ => Some(format!("the entry {key} was dropped")),
            })
        })
    }
}

/// The length of the string literal that `text` starts with.
fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.strip_prefix('"')?.find(|char| {
        let is_end = char == '"' && !is_escaped;
        is_escaped = char == '\\' && !is_escaped;
        is_end
    });
    end.map(|end| end + 2)
}

#[test]
fn another_variant_another_value_and_a_dropped_entry_are_differences() {
    let written = r#"Pay { by: Refund(A { n: Some(-5), s: "a, \"b\" }", _closed: () }), _extra: {"k": [1, 2]} }"#;
    let differs = |read: &str| View::parse(written).difference(&View::parse(read), &HashSet::new()).is_some();
    assert!(!differs(written) && !differs(&written.replace("A {", "B {")));
    let edits = [("Refund", "Charge"), ("-5", "5"), ("a, ", "a"), (r#""k": [1, 2]"#, ""), ("1, 2", "1")];
    for read in edits.map(|(from, to)| written.replace(from, to)) {
        assert!(differs(&read), "{read}");
    }
}
