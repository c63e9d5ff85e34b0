//! Reads a UUID in the one form that the format allows, eight digits at a time.
//!
//! The `uuid` crate's parser takes three other forms too, and a seventh of the time for a small event.

use uuid::Uuid;

const ONES: u64 = u64::MAX / 255;
const TOPS: u64 = ONES << 7;

/// The value of eight hexadecimal digits, with the first in the highest byte.
#[inline(always)]
fn hexadecimal(word: u64) -> Option<u32> {
    // For ASCII, each sum sets a byte's top bit if the byte is past a limit, and carries nothing to its neighbour.
    let within = |word: u64, first: u8, last: u8| {
        word.wrapping_add(ONES * u64::from(0x80 - first)) & !word.wrapping_add(ONES * u64::from(0x7f - last)) & TOPS
    };
    let (digits, letters) = (within(word, b'0', b'9'), within(word | (ONES * 0x20), b'a', b'f'));
    let nibbles = (word & (ONES * 0xf)) + (letters >> 7) * 9;
    let bytes = (nibbles | nibbles >> 4) & 0x00ff_00ff_00ff_00ff;
    let pairs = (bytes | bytes >> 8) & 0x0000_ffff_0000_ffff;
    (word & TOPS == 0 && digits | letters == TOPS).then_some((pairs | pairs >> 16) as u32)
}

/// Parses 32 digits in either case, with their four hyphens.
#[inline(always)]
pub fn parse_uuid(text: &str) -> Option<Uuid> {
    let text: &[u8; 36] = text.as_bytes().try_into().ok()?;
    let four = |at: usize| u64::from(u32::from_be_bytes([text[at], text[at + 1], text[at + 2], text[at + 3]]));
    let eight = |first: usize, second: usize| hexadecimal(four(first) << 32 | four(second)).map(u64::from);
    let (high, low) = (eight(0, 4)? << 32 | eight(9, 14)?, eight(19, 24)? << 32 | eight(28, 32)?);
    ([text[8], text[13], text[18], text[23]] == *b"----").then(|| Uuid::from_u64_pair(high, low))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_uuid_crate_on_every_character_at_every_place() {
        for at in 0..35 {
            for other in '\0'..='\u{17f}' {
                let mut text = "0b1E7c2f-6c0a-4d5B-9f3e-2F6a1c9D8e71".to_owned();
                text.replace_range(at + 2 - other.len_utf8()..at + 2, other.encode_utf8(&mut [0; 4]));
                assert_eq!(parse_uuid(&text), Uuid::try_parse(&text).ok(), "{text}");
            }
        }
        for text in ["gb1e7c2f-6c0a-4d5b-9f3e-2f6a1c9d8e71", "0b1e7c2f6c0a4d5b9f3e2f6a1c9d8e71", ""] {
            assert_eq!(parse_uuid(text), None);
        }
    }
}
