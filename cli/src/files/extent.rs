//! Finds where one JSON value ends in a stream, even if it is broken, so that the next can be read.

use evolvent::envelope::tooling::MAX_DEPTH;

/// Tracks brackets and strings. It takes its input in chunks, and stores none of it.
pub struct Extent {
    /// The brackets that are open.
    open: Vec<u8>,
    state: State,
    /// The indentation of the line on which the value starts.
    margin: usize,
    /// The indentation so far of a continuation line, until its first token is seen.
    indent: Option<usize>,
    last: u8,
    in_array: bool,
    /// How many bytes were fed.
    pub length: usize,
    /// Where the next value may have started. If this value turns out to be malformed, it ends there.
    pub suspect: Option<usize>,
    /// Whether the value is known to be broken.
    pub is_broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Between,
    Text,
    Escape,
}

impl Extent {
    pub fn new(margin: usize, in_array: bool) -> Extent {
        let (open, state) = (Vec::new(), State::Between);
        Extent { open, state, margin, indent: None, last: 0, in_array, length: 0, suspect: None, is_broken: false }
    }

    /// The value's length, if it ends in these bytes or before them.
    pub fn feed(&mut self, bytes: &[u8]) -> Option<usize> {
        for &byte in bytes {
            if let Some(length) = self.step(byte) {
                return Some(length);
            }
            self.length += 1;
        }
        None
    }

    /// The value's length at the end of the input.
    pub fn finish(&mut self) -> usize {
        self.is_broken |= !self.open.is_empty();
        self.suspect.unwrap_or(self.length)
    }

    #[inline]
    fn step(&mut self, byte: u8) -> Option<usize> {
        if let Some(indent) = &mut self.indent {
            match byte {
                b' ' | b'\t' => *indent += 1,
                b'\n' => *indent = 0,
                _ => return self.start_line(byte).or_else(|| self.step(byte)),
            }
            return None;
        }
        match (self.state, byte) {
            (_, b'\n') => return self.end_line(),
            _ if self.is_broken => {}
            (State::Text, b'"') => self.state = State::Between,
            (State::Text, b'\\') => self.state = State::Escape,
            (State::Text | State::Escape, _) => self.state = State::Text,
            (State::Between, b' ' | b'\t') => {}
            (State::Between, _) => return self.token(byte),
        }
        None
    }

    fn token(&mut self, byte: u8) -> Option<usize> {
        let is_first = std::mem::replace(&mut self.last, byte) == 0 && self.length == 0;
        match (byte, self.open.last()) {
            (b'"', _) => self.state = State::Text,
            (b',' | b']', None) if self.in_array && !is_first => return Some(self.length),
            (b'{' | b'[', None) if is_first => self.open.push(byte),
            // Anything but an object or an array takes the rest of its line.
            (_, None) => {}
            (b'{' | b'[', _) if self.open.len() > MAX_DEPTH * 2 => return self.break_off(),
            (b'{' | b'[', _) => self.open.push(byte),
            (b'}' | b']', Some(open)) if byte != open + 2 => return self.break_off(),
            (b'}' | b']', _) => {
                self.open.pop();
                return self.open.is_empty().then_some(self.length + 1);
            }
            _ => {}
        }
        None
    }

    fn end_line(&mut self) -> Option<usize> {
        if self.open.is_empty() {
            return Some(self.length);
        }
        self.indent = Some(0);
        if self.state == State::Between { None } else { self.break_off() }
    }

    /// Decides whether the line that starts with `byte` still belongs to the value.
    fn start_line(&mut self, byte: u8) -> Option<usize> {
        let indent = self.indent.take()?;
        if indent > self.margin {
            return None;
        }
        if self.is_broken {
            return (indent < self.margin || byte != b'}').then_some(self.length);
        }
        let fits = match (byte, self.last) {
            (b'}' | b']' | b',' | b':', _) | (b'"', b'{' | b',') => return None,
            (_, b':' | b'[') => true,
            (_, b',') => self.open.last() == Some(&b'['),
            _ => false,
        };
        self.suspect.get_or_insert(self.length);
        if fits { None } else { self.break_off() }
    }

    /// Marks the value as malformed. From here on, only indentation tells where the next value starts.
    fn break_off(&mut self) -> Option<usize> {
        self.is_broken = true;
        self.suspect
    }
}
