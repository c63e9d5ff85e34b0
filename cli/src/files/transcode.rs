//! Turns UTF-8, UTF-16 or UTF-32 with any line ends into a stream of UTF-8 with `\n` line ends.

use std::io::{self, Read};

use evolvent::envelope::tooling::is_likely_bson;
use evolvent_text::Charset;

const CHUNK: usize = 64 << 10;

pub struct Transcoder<'a> {
    input: &'a mut dyn Read,
    charset: Charset,
    /// The input is BSON, which is passed on as it is.
    pub is_binary: bool,
    chunk: Box<[u8]>,
    /// How much of `chunk` is read and not yet passed on.
    held: usize,
    after_return: bool,
    is_finished: bool,
}

impl<'a> Transcoder<'a> {
    pub fn new(input: &'a mut dyn Read) -> io::Result<Transcoder<'a>> {
        let chunk = vec![0; CHUNK].into();
        let mut this = Transcoder {
            input,
            charset: Charset::Utf8,
            is_binary: false,
            chunk,
            held: 0,
            after_return: false,
            is_finished: false,
        };
        while this.held < 6 && !this.is_finished {
            this.read()?;
        }
        let start = &this.chunk[..this.held];
        if let Some(kind) = archive_kind(start) {
            return Err(io::Error::other(format!("it is compressed with {kind}: unpack it, or pipe it in as `-`")));
        }
        this.is_binary = matches!(start, [_, _, _, 0, _, 1..=0xFF, ..]) && is_likely_bson(start);
        this.charset = if this.is_binary { Charset::Utf8 } else { Charset::of(start) };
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
            if !self.is_binary {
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
        let used = self.charset.transcode(held, out);
        if self.is_finished && used < held.len() {
            out.push(Charset::INVALID);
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
