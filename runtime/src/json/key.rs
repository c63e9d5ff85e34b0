//! A member's name as compact JSON has it, ready to be compared and copied whole.

use super::scanner::Scanner;
use super::string::needs_escape;
use super::words::{write_string, write_within};

/// The size of the block for `,"name":`. A longer name is read and written as an ordinary string.
const SIZE: usize = 32;

pub struct Key {
    /// `,"name":`, padded.
    bytes: [u8; SIZE + 1],
    /// Without the comma. 0 if the name does not fit or needs escapes.
    length: usize,
}

impl Key {
    pub const fn new(name: &str) -> Key {
        let (name, mut bytes, mut at) = (name.as_bytes(), [b'"'; SIZE + 1], 0);
        let length = name.len();
        while at < length && at < SIZE - 4 && !needs_escape(name[at]) {
            bytes[at + 2] = name[at];
            at += 1;
        }
        (bytes[0], bytes[at + 3]) = (b',', b':');
        Key { bytes, length: if at == length { at + 3 } else { 0 } }
    }

    /// Moves past the name and its colon, if they come next with no escapes or whitespace.
    #[inline(always)]
    pub fn eat(&self, scanner: &mut Scanner<'_>) -> bool {
        let (rest, length) = (scanner.rest(), self.length);
        let is_next = match (rest.first_chunk::<16>(), self.bytes[1..].first_chunk::<16>()) {
            _ if length == 0 => false,
            (Some(next), Some(key)) if length <= 16 => {
                (u128::from_le_bytes(*next) ^ u128::from_le_bytes(*key)).trailing_zeros() as usize >= 8 * length
            }
            _ => rest.starts_with(&self.bytes[1..=length]),
        };
        if is_next {
            scanner.at += length;
        }
        is_next
    }

    /// Appends the key, which was made of `name`, after a comma or not.
    #[inline(always)]
    pub fn write(&self, out: &mut Vec<u8>, name: &str, has_comma: bool) {
        if self.length == 0 {
            out.extend(has_comma.then_some(b','));
            return write_key(out, name);
        }
        let ([with @ .., _], [_, without @ ..]) = (&self.bytes, &self.bytes);
        write_within(out, if has_comma { with } else { without }, |_| self.length + usize::from(has_comma));
    }
}

/// Appends any name and its colon.
pub fn write_key(out: &mut Vec<u8>, name: &str) {
    write_string(out, name);
    out.push(b':');
}
