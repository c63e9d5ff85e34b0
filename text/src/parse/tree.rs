//! Builds the tree from a parser's tokens.
//!
//! Sizes are added up as tokens arrive, and aliases are expanded only afterwards. So a file that exceeds a limit is
//! rejected before it uses the memory.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::{Data, Decimal, Entry, Located, Place, TextError};

const MAX_NODES: usize = 1_000_000;
const MAX_DEPTH: usize = 128;
/// The node limit is not enough: aliases of one long string add few nodes but a lot of text.
const MAX_EXPANDED_BYTES: usize = 32 << 20;
/// A text that is long in itself, such as the lock of a large registry, may have a node in this many bytes.
const BYTES_PER_NODE: usize = 10;
/// Up to this many keys, a linear scan finds a duplicate faster than a hash set.
const FEW_KEYS: usize = 24;

/// What a scalar's text stands for.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Null,
    Bool(bool),
    Number(Decimal),
    /// `.inf`, `.nan`, or a number whose exponent is too large.
    Unrepresentable,
    String,
    /// A plain `<<`.
    Merge,
}

enum Token<'t> {
    Scalar(Cow<'t, str>, Scalar),
    List,
    Mapping,
    End,
    /// The index of the anchored token.
    Alias(usize),
}

/// The size of a value once its aliases are expanded.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    bytes: usize,
    depth: usize,
}

struct Open {
    token: usize,
    anchor: usize,
    before: Size,
    depth: usize,
}

/// The tokens of all documents in one text. Anchor number 0 means no anchor.
pub(super) struct Tokens<'t> {
    tokens: Vec<(Token<'t>, Place)>,
    open: Vec<Open>,
    anchors: HashMap<usize, (usize, Size)>,
    total: Size,
    /// The length of the text.
    written: usize,
}

impl<'t> Tokens<'t> {
    pub fn for_text(text: &str) -> Self {
        // A schema has about one token in eight bytes.
        let tokens = Vec::with_capacity((text.len() / 8).min(4096));
        Tokens { tokens, open: Vec::new(), anchors: HashMap::new(), total: Size::default(), written: text.len() }
    }

    pub fn is_at_root(&self) -> bool {
        self.open.is_empty()
    }

    pub fn scalar(&mut self, text: Cow<'t, str>, kind: Scalar, anchor: usize, place: Place) -> Result<(), TextError> {
        let size = Size { nodes: 1, bytes: text.len(), depth: 0 };
        if anchor != 0 {
            self.anchors.insert(anchor, (self.tokens.len(), size));
        }
        self.push(Token::Scalar(text, kind), size, place)
    }

    pub fn start(&mut self, is_mapping: bool, anchor: usize, place: Place) -> Result<(), TextError> {
        let open = Open { token: self.tokens.len(), anchor, before: self.total, depth: 0 };
        let token = if is_mapping { Token::Mapping } else { Token::List };
        self.push(token, Size { nodes: 1, bytes: 0, depth: 1 }, place)?;
        self.open.push(open);
        Ok(())
    }

    /// Ends a list or a mapping. `closer` is the position of its closing bracket, and has no width if there is none.
    pub fn end(&mut self, closer: Place) {
        let Some(Open { token, anchor, before, depth }) = self.open.pop() else { return };
        let size =
            Size { nodes: self.total.nodes - before.nodes, bytes: self.total.bytes - before.bytes, depth: depth + 1 };
        if anchor != 0 {
            self.anchors.insert(anchor, (token, size));
        }
        self.deepen(size.depth);
        let start = &mut self.tokens[token].1;
        if closer.width > 0 && closer.line == start.line {
            start.width = (closer.column + 1).saturating_sub(start.column);
        }
        self.tokens.push((Token::End, closer));
    }

    pub fn alias(&mut self, anchor: usize, place: Place) -> Result<(), TextError> {
        let &(token, size) = self.anchors.get(&anchor).ok_or_else(|| {
            TextError::new("syntax", place, "this alias stands inside the value that it names")
                .help("use `$ref` for a schema that contains itself")
        })?;
        self.push(Token::Alias(token), size, place)
    }

    fn push(&mut self, token: Token<'t>, size: Size, place: Place) -> Result<(), TextError> {
        self.total.nodes += size.nodes;
        self.total.bytes += size.bytes;
        let refuse = |message: &str| Err(TextError::new("limit-exceeded", place, message));
        if self.total.nodes > MAX_NODES.max(self.written / BYTES_PER_NODE) {
            return refuse("the file passes the limit of a million nodes, counted with its aliases expanded");
        }
        if self.total.bytes > MAX_EXPANDED_BYTES.max(self.written) {
            return refuse("the file passes the limit of 32 MiB of text, counted with its aliases expanded");
        }
        if self.open.len() + size.depth > MAX_DEPTH {
            return Err(too_deep(place));
        }
        self.deepen(size.depth);
        self.tokens.push((token, place));
        Ok(())
    }

    fn deepen(&mut self, depth: usize) {
        if let Some(parent) = self.open.last_mut() {
            parent.depth = parent.depth.max(depth);
        }
    }

    pub fn build(&self) -> Result<Vec<Located>, TextError> {
        self.items(&mut 0)
    }

    fn has_more(&self, next: &mut usize) -> bool {
        let more = self.tokens.get(*next).is_some_and(|(token, _)| !matches!(token, Token::End));
        *next += usize::from(!more);
        more
    }

    fn items(&self, next: &mut usize) -> Result<Vec<Located>, TextError> {
        let mut items = Vec::new();
        while self.has_more(next) {
            items.push(self.value(next)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    fn value(&self, next: &mut usize) -> Result<Located, TextError> {
        let (token, place) = &self.tokens[*next];
        *next += 1;
        let data = match token {
            Token::Scalar(_, Scalar::Null) | Token::End => Data::Null,
            Token::Scalar(_, Scalar::Bool(flag)) => Data::Bool(*flag),
            Token::Scalar(_, Scalar::Number(number)) => Data::Number(*number),
            Token::Scalar(text, Scalar::String | Scalar::Merge) => Data::String(text.to_string()),
            Token::Scalar(text, Scalar::Unrepresentable) => {
                return Err(TextError::new("syntax", *place, format!("`{text}` is not a number that JSON can hold"))
                    .help("put it in quotes if it is text"));
            }
            Token::List => Data::Array(self.items(next)?),
            Token::Mapping => Data::Object(self.entries(next)?),
            Token::Alias(anchored) => return self.value(&mut { *anchored }),
        };
        Ok(Located { place: *place, data })
    }

    fn entries(&self, next: &mut usize) -> Result<Vec<Entry>, TextError> {
        let mut entries = Vec::new();
        let mut merges = Vec::new();
        while self.has_more(next) {
            let (key, kind, place) = self.key(*next)?;
            *next += 1;
            let value = self.value(next)?;
            match kind {
                Scalar::Merge => merges.push((entries.len(), value)),
                _ => entries.push(Entry { key: key.to_owned(), place, value }),
            }
        }
        refuse_repeats(&entries)?;
        if !merges.is_empty() {
            entries = merge(entries, merges)?;
        }
        entries.shrink_to_fit();
        Ok(entries)
    }

    /// The key at `index`, exactly as written, so `200` and `1.10` are valid keys too.
    fn key(&self, index: usize) -> Result<(&str, Scalar, Place), TextError> {
        match &self.tokens[index] {
            (Token::Scalar(text, kind), place) => Ok((text, *kind, *place)),
            (Token::Alias(anchored), place) => self.key(*anchored).map(|(text, kind, _)| (text, kind, *place)),
            (_, place) => Err(TextError::new("syntax", *place, "a key must be text, not a list or a mapping")
                .help("put it in quotes if the brackets are part of the text")),
        }
    }
}

pub(super) fn too_deep(place: Place) -> TextError {
    TextError::new("limit-exceeded", place, format!("the nesting here passes the limit of {MAX_DEPTH} levels"))
}

fn refuse_repeats(entries: &[Entry]) -> Result<(), TextError> {
    let mut seen = HashSet::new();
    for (index, entry) in entries.iter().enumerate() {
        if entries.len() > FEW_KEYS && seen.insert(&entry.key) {
            continue;
        }
        if let Some(first) = entries[..index].iter().find(|earlier| earlier.key == entry.key) {
            let message = format!("the key `{}` is repeated; it first stands on line {}", entry.key, first.place.line);
            return Err(TextError::new("duplicate-key", entry.place, message).help("keep one of the two"));
        }
    }
    Ok(())
}

/// Expands each `<<` merge key in place. The mapping's own keys take precedence, then those of earlier merges.
fn merge(own: Vec<Entry>, merges: Vec<(usize, Located)>) -> Result<Vec<Entry>, TextError> {
    let mut taken: HashSet<String> = own.iter().map(|entry| entry.key.clone()).collect();
    let mut own = own.into_iter();
    let (mut merged, mut passed) = (Vec::new(), 0);
    for (position, value) in merges {
        merged.extend(own.by_ref().take(position - passed));
        passed = position;
        let sources = match value.data {
            Data::Array(items) => items,
            _ => vec![value],
        };
        for source in sources {
            let Data::Object(entries) = source.data else {
                let message = format!("`<<` merges mappings, but this is {}", source.kind());
                return Err(TextError::new("syntax", source.place, message));
            };
            merged.extend(entries.into_iter().filter(|entry| taken.insert(entry.key.clone())));
        }
    }
    merged.extend(own);
    Ok(merged)
}
