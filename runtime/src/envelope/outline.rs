//! Finds the members of an envelope in one pass, which checks the payload's syntax but does not parse it.

use std::borrow::Cow;

use super::report::{quoted, refuse};
use crate::Error;
use crate::json::{Broken, Cause, Json, MAX_MEMBERS, Scanner};

/// A document's members as a flat list, in pre-order. Only the objects that some standard reads are expanded.
pub struct Outline<'a>(Vec<Entry<'a>>);

struct Entry<'a> {
    name: Cow<'a, str>,
    value: Json<'a>,
    /// How many of the entries that follow are inside this one.
    inside: usize,
}

/// A member of an [`Outline`].
#[derive(Clone, Copy)]
pub struct Node<'o, 'a> {
    pub name: &'o str,
    pub value: Json<'a>,
    inside: &'o [Entry<'a>],
}

/// Whether some standard reads the entries of the object or array that has this name and depth.
#[inline]
fn is_opened(depth: usize, name: &str, first: u8) -> bool {
    match (depth, first) {
        (1, b'{') => matches!(
            name,
            "context" | "subject" | "customData" | "source" | "causality" | "payload" | "metadata" | "event" | "extra"
        ),
        (2, b'[') => name == "links",
        (3, b'{') => true,
        (4, b'{') => name == "from",
        _ => false,
    }
}

impl<'a> Outline<'a> {
    pub fn scan(text: &'a str) -> Result<Outline<'a>, Broken> {
        let mut scanner = Scanner::new(text);
        let mut outline = Outline(Vec::with_capacity(if text.len() < 600 { 16 } else { 48 }));
        let is_object = scanner.peek() == b'{';
        outline.add(&mut scanner, Cow::Borrowed(""), is_object, 0)?;
        scanner.end().map(|()| outline)
    }

    #[inline]
    fn add(&mut self, scanner: &mut Scanner<'a>, name: Cow<'a, str>, open: bool, depth: usize) -> Result<(), Broken> {
        if self.0.len() > MAX_MEMBERS {
            return Err(scanner.broken(Cause::TooManyMembers));
        }
        if open {
            return self.open(scanner, name, depth);
        }
        let value = scanner.value()?;
        self.0.push(Entry { name, value, inside: 0 });
        Ok(())
    }

    fn open(&mut self, scanner: &mut Scanner<'a>, name: Cow<'a, str>, depth: usize) -> Result<(), Broken> {
        let close = if scanner.peek() == b'{' { b'}' } else { b']' };
        let (start, index) = (scanner.at, self.0.len());
        self.0.push(Entry { name, value: Json::known(""), inside: 0 });
        let mut more = scanner.enter(close);
        while more {
            let name = if close == b'}' { scanner.name()? } else { Cow::Borrowed("") };
            let open = is_opened(depth + 1, &name, scanner.peek());
            self.add(scanner, name, open, depth + 1)?;
            more = scanner.has_next(close)?;
        }
        self.0[index].inside = self.0.len() - index - 1;
        self.0[index].value = Json::known(&scanner.text[start..scanner.at]);
        Ok(())
    }

    pub fn root(&self) -> Node<'_, 'a> {
        Node { name: "", value: self.0[0].value, inside: &self.0[1..] }
    }
}

impl<'o, 'a> Node<'o, 'a> {
    /// The members or items, if the outline has them.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Node<'o, 'a>> {
        let mut rest = self.inside;
        std::iter::from_fn(move || {
            let (entry, after) = rest.split_first()?;
            let (inside, after) = after.split_at(entry.inside);
            rest = after;
            Some(Node { name: &entry.name, value: entry.value, inside })
        })
    }

    #[inline]
    pub fn get(self, name: &str) -> Option<Node<'o, 'a>> {
        self.children().find(|child| child.name == name)
    }

    /// Calls `read` with each member of an object, and puts the member's name into its errors.
    ///
    /// A repeated name is an error: two readers could disagree on which one counts.
    #[inline]
    pub fn each(self, mut read: impl FnMut(Node<'o, 'a>) -> Result<(), Error>) -> Result<(), Error> {
        if !self.value.is_object() {
            return Err(refuse("type", "", format!("expected an object, found {}", self.value.kind())));
        }
        let (mut seen, mut may_repeat) = ([0u64; 4], false);
        for child in self.children() {
            let bit = fingerprint(child.name);
            let (word, mask) = (&mut seen[usize::from(bit / 64)], 1 << (bit % 64));
            may_repeat |= *word & mask != 0;
            *word |= mask;
            read(child).map_err(|error| error.within(child.name))?;
        }
        if may_repeat { self.refuse_repeats() } else { Ok(()) }
    }

    #[cold]
    fn refuse_repeats(self) -> Result<(), Error> {
        let mut names: Vec<&str> = self.children().map(|child| child.name).collect();
        names.sort_unstable();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(refuse("repeated", "", format!("{} occurs twice", quoted(pair[0]))).within(pair[0])),
            None => Ok(()),
        }
    }
}

/// A cheap hash with no collision among the member names of any one standard object.
#[inline]
fn fingerprint(name: &str) -> u8 {
    let bytes = name.as_bytes();
    let [first, second] = [bytes.first(), bytes.get(1)].map(|byte| usize::from(byte.copied().unwrap_or(0)));
    (first * 29 + second * 7 + bytes.len() * 53) as u8
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn no_standard_object_takes_the_slow_check_for_repeats() {
        let objects = [
            "specversion id source type time subject dataversion minorversion datacontenttype dataschema data \
             correlationid causationid traceparent tracestate partitionkey sourcehost",
            "event id name version status source timestamp causality classification payload metadata",
            "specversion version id source type timestamp chainId links schemaUri content",
            "name timestamp version domain subject publisher attributes",
        ];
        for names in objects {
            let prints: HashSet<u8> = names.split(' ').map(super::fingerprint).collect();
            assert_eq!(prints.len(), names.split(' ').count(), "{names}");
        }
    }
}
