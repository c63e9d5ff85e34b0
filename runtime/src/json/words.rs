//! Compares and writes short text a word at a time. For a few bytes, calling `memcmp` or `memcpy` is most of the cost.

use super::write::push_string;

/// The first and the last `N` bytes, which cover any text of `N` to `2 * N` bytes.
#[inline(always)]
fn ends<const N: usize>(bytes: &[u8]) -> Option<(&[u8; N], &[u8; N])> {
    bytes.first_chunk().zip(bytes.last_chunk())
}

/// `a == b`.
#[inline]
pub fn is_same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            8..=16 => ends::<8>(a) == ends(b),
            4..8 => ends::<4>(a) == ends(b),
            2..4 => ends::<2>(a) == ends(b),
            _ => a == b,
        }
}

/// Whether no byte needs an escape. It has no branch, so it compiles to vector instructions.
#[inline(always)]
fn is_plain<const N: usize>(bytes: &[u8; N]) -> bool {
    !bytes.iter().fold(false, |any, &byte| any | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

/// Appends what `fill` writes into `N` bytes, which start as `template`. It returns how many of them it used.
#[inline(always)]
pub fn write_within<const N: usize>(out: &mut Vec<u8>, template: &[u8; N], fill: impl FnOnce(&mut [u8; N]) -> usize) {
    let start = out.len();
    out.extend_from_slice(template);
    let length = out.last_chunk_mut().map_or(0, fill);
    out.truncate(start + length);
}

/// Writes a string of `N` to `2 * N` bytes, unless it needs an escape.
#[inline(always)]
fn write_short<const N: usize, const ROOM: usize>(out: &mut Vec<u8>, bytes: &[u8]) -> bool {
    let Some((first, last)) = ends::<N>(bytes).filter(|(first, last)| is_plain(first) & is_plain(last)) else {
        return false;
    };
    write_within(out, &[b'"'; ROOM], |room| {
        room[1..=N].copy_from_slice(first);
        room[1 + bytes.len() - N..=bytes.len()].copy_from_slice(last);
        bytes.len() + 2
    });
    true
}

/// Appends `text` as a JSON string.
pub fn write_string(out: &mut Vec<u8>, text: &str) {
    let bytes = text.as_bytes();
    let is_written = match bytes.len() {
        2..4 => write_short::<2, 8>(out, bytes),
        4..8 => write_short::<4, 16>(out, bytes),
        8..16 => write_short::<8, 32>(out, bytes),
        16..32 => write_short::<16, 48>(out, bytes),
        _ => false,
    };
    if !is_written {
        write_long(out, text);
    }
}

#[inline(never)]
fn write_long(out: &mut Vec<u8>, text: &str) {
    let bytes = text.as_bytes();
    if !(bytes.last_chunk::<16>().is_some_and(is_plain) && bytes.as_chunks::<16>().0.iter().all(is_plain)) {
        return push_string(out, text);
    }
    out.reserve(bytes.len() + 2);
    out.push(b'"');
    out.extend_from_slice(bytes);
    out.push(b'"');
}

/// Appends an integer.
#[inline(always)]
pub fn write_integer(out: &mut Vec<u8>, value: impl itoa::Integer + TryInto<u32>) {
    let Ok(mut rest @ ..100_000_000) = value.try_into() else {
        return out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    };
    let (mut word, mut length) = (0_u64, 0);
    while length == 0 || rest > 0 {
        (word, rest, length) = (word << 8 | u64::from(b'0' + (rest % 10) as u8), rest / 10, length + 1);
    }
    write_within(out, &word.to_le_bytes(), |_| length);
}

/// Appends a finite float in its shortest form, which has a point or an exponent.
#[inline]
pub fn write_float(out: &mut Vec<u8>, value: f64) {
    // Most floats in events are prices and measures. No two numbers of so few digits have the same nearest float.
    let thousandths = (value * 1000.0 + 0.5) as u32;
    if thousandths == 0 || f64::from(thousandths) / 1000.0 != value {
        return out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    }
    write_integer(out, thousandths / 1000);
    let [a, b, c] = [100, 10, 1].map(|unit| b'0' + (thousandths / unit % 10) as u8);
    write_within(out, &[b'.', a, b, c], |_| 2 + usize::from(b != b'0' || c != b'0') + usize::from(c != b'0'));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_counts_at_every_place_of_every_length() {
        for length in 1..70 {
            let plain: String = ('a'..='z').cycle().take(length).collect();
            assert!(is_same(plain.as_bytes(), plain.clone().as_bytes()));
            assert!(!is_same(plain.as_bytes(), &plain.as_bytes()[1..]));
            for (at, other) in (0..length).flat_map(|at| ["\"", "\\", "\x1f", " ", "é"].map(|other| (at, other))) {
                let (mut text, mut out) = (plain.clone(), b"[".to_vec());
                text.replace_range(at..=at, other);
                assert!(!is_same(plain.as_bytes(), text.as_bytes()), "{text}");
                write_string(&mut out, &text);
                assert_eq!(out, format!("[{}", serde_json::json!(text)).as_bytes());
            }
        }
    }

    #[test]
    fn floats_are_written_as_serde_json_writes_them() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..20_000 {
            let short = (random.u64(..1 << 34) >> random.u32(..35)) as f64 / 10_f64.powi(random.i32(0..6));
            for value in [short, -short, short.next_up()] {
                let mut out = Vec::new();
                write_float(&mut out, value);
                assert_eq!(String::from_utf8(out).unwrap(), serde_json::to_string(&value).unwrap());
            }
        }
    }

    #[test]
    fn integers_of_every_length_are_written() {
        for value in (0..38).flat_map(|digits| [-1, 0, 1].map(|step| 10_i128.pow(digits) + step)) {
            for value in [value, -value] {
                let mut out = b"[".to_vec();
                write_integer(&mut out, value);
                assert_eq!(out, format!("[{value}").as_bytes());
            }
        }
    }
}
