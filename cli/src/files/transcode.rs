//! Turns UTF-8, UTF-16 or UTF-32 with any line ends into a stream of UTF-8 with `\n` line ends.

use std::io::{self, Read};

use evolvent::envelope::tooling::is_likely_bson;

const CHUNK: usize = 64 << 10;
/// Replaces an invalid code unit. It is not valid UTF-8, so only the event that holds it is refused.
const BROKEN: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    /// Not text: passed on as it is.
    Binary,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

impl Charset {
    /// Without a byte-order mark, the zeros of a first ASCII character give the encoding away.
    fn of(start: &[u8]) -> Charset {
        match start {
            [_, _, _, 0, _, 1..=0xFF, ..] if is_likely_bson(start) => Charset::Binary,
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Charset::Utf32 { big_endian: true },
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Charset::Utf32 { big_endian: false },
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Charset::Utf16 { big_endian: true },
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Charset::Utf16 { big_endian: false },
            _ => Charset::Utf8,
        }
    }
}

pub struct Transcoder<'a> {
    input: &'a mut dyn Read,
    pub charset: Charset,
    chunk: Box<[u8]>,
    /// How much of `chunk` is read and not yet passed on.
    held: usize,
    after_return: bool,
    is_finished: bool,
}

impl<'a> Transcoder<'a> {
    pub fn new(input: &'a mut dyn Read) -> io::Result<Transcoder<'a>> {
        let chunk = vec![0; CHUNK].into();
        let mut this =
            Transcoder { input, charset: Charset::Utf8, chunk, held: 0, after_return: false, is_finished: false };
        while this.held < 6 && !this.is_finished {
            this.read()?;
        }
        let start = &this.chunk[..this.held];
        if let Some(kind) = archive_kind(start) {
            return Err(io::Error::other(format!("it is compressed with {kind}: unpack it, or pipe it in as `-`")));
        }
        this.charset = Charset::of(start);
        Ok(this)
    }

    fn read(&mut self) -> io::Result<()> {
        let count = loop {
            match self.input.read(&mut self.chunk[self.held..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => break count?,
            }
        };
        self.held += count;
        self.is_finished = count == 0;
        Ok(())
    }

    /// Appends more text to `out`, and says whether there was any.
    pub fn fill(&mut self, out: &mut Vec<u8>) -> io::Result<bool> {
        let start = out.len();
        loop {
            let used = self.convert(out);
            self.chunk.copy_within(used..self.held, 0);
            self.held -= used;
            if self.charset != Charset::Binary {
                self.unify_line_ends(out, start);
            }
            if out.len() > start || self.is_finished {
                return Ok(out.len() > start);
            }
            self.read()?;
        }
    }

    /// Appends the whole characters that are held, and gives how many bytes they took.
    fn convert(&self, out: &mut Vec<u8>) -> usize {
        let held = &self.chunk[..self.held];
        let mut push = |character: Option<char>| match character {
            Some(character) => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => out.push(BROKEN),
        };
        let used = match self.charset {
            Charset::Binary | Charset::Utf8 => {
                out.extend_from_slice(held);
                return held.len();
            }
            Charset::Utf16 { big_endian } => {
                let unit =
                    |pair: &[u8; 2]| if big_endian { u16::from_be_bytes(*pair) } else { u16::from_le_bytes(*pair) };
                let pairs = match held.as_chunks().0 {
                    [whole @ .., last] if (0xD800..0xDC00).contains(&unit(last)) => whole,
                    whole => whole,
                };
                char::decode_utf16(pairs.iter().map(unit)).for_each(|character| push(character.ok()));
                pairs.len() * 2
            }
            Charset::Utf32 { big_endian } => {
                let unit =
                    |four: &[u8; 4]| if big_endian { u32::from_be_bytes(*four) } else { u32::from_le_bytes(*four) };
                held.as_chunks().0.iter().for_each(|four| push(char::from_u32(unit(four))));
                held.len() / 4 * 4
            }
        };
        if self.is_finished && used < held.len() {
            push(None);
            return held.len();
        }
        used
    }

    fn unify_line_ends(&mut self, out: &mut Vec<u8>, start: usize) {
        if !self.after_return && memchr::memchr(b'\r', &out[start..]).is_none() {
            return;
        }
        let mut kept = start;
        for index in start..out.len() {
            let byte = out[index];
            out[kept] = if byte == b'\r' { b'\n' } else { byte };
            kept += usize::from(byte != b'\n' || !self.after_return);
            self.after_return = byte == b'\r';
        }
        out.truncate(kept);
    }
}

fn archive_kind(start: &[u8]) -> Option<&'static str> {
    match start {
        [0x1F, 0x8B, 8, ..] => Some("gzip"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("zstd"),
        [b'P', b'K', 3, 4, ..] => Some("zip"),
        _ => None,
    }
}
