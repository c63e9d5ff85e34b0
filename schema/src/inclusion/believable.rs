//! Values that a reader would believe in a member of some name. A salt of zero gives the plainest.

use super::logic::fingerprint;
use crate::{Decimal, Format};

/// The name under which a new member's own name is sought.
pub const FRESH_NAME: &str = "\0name";
/// Salts below this count items that must differ. Larger ones come from a seed.
const COUNTING: u64 = 1 << 20;

/// The last words of names, and the values that suit them.
const TEXTS: [(&[&str], &[&str]); 17] = [
    (&["currency"], &["EUR", "USD", "GBP", "SEK"]),
    (&["country"], &["DE", "US", "GB", "SE"]),
    (&["language", "lang", "locale"], &["en", "de", "fr", "sv"]),
    (&["city", "town"], &["Lisbon", "Leeds", "Malmo", "Denver"]),
    (&["street", "address", "line1"], &["12 Harbour Road", "7 Mill Lane", "301 Oak Street"]),
    (&["postcode", "zip", "zipcode"], &["10115", "94107", "21119"]),
    (&["phone", "mobile", "tel"], &["+1-202-555-0143", "+1-202-555-0178"]),
    (&["timezone", "tz"], &["Europe/Lisbon", "America/Denver", "UTC"]),
    (&["region", "zone"], &["eu-west", "us-east", "ap-south"]),
    (&["version", "revision"], &["1.4.2", "2.0.0", "0.9.1"]),
    (&["status", "state", "stage"], &["active", "pending", "closed"]),
    (&["type", "kind", "category", "tier"], &["standard", "premium", "basic"]),
    (&["name", "title", "label"], &["Blue mug", "Desk lamp", "Field notes"]),
    (
        &["description", "message", "comment", "note", "reason", "text", "summary"],
        &["Left at the front desk", "Arrived a day late"],
    ),
    (&["sku", "code", "coupon"], &["AB-1042", "CD-2210", "EF-3377"]),
    (&["tag", "keyword"], &["new", "sale", "gift"]),
    (&["path", "file", "filename"], &["reports/march.csv", "images/logo.png"]),
];

/// The last words of names, and the formats that they suggest where the schema names none.
const FORMATS: [(&[&str], Format); 7] = [
    (&["at", "time", "timestamp", "tstamp"], Format::DateTime),
    (&["date", "day", "on"], Format::Date),
    (&["uuid", "guid"], Format::Uuid),
    (&["url", "uri", "link", "href", "referrer"], Format::Uri),
    (&["email", "mail"], Format::Email),
    (&["host", "hostname", "domain"], Format::Hostname),
    (&["ip"], Format::Ipv4),
];

/// The last words of names, the plainest number, and how far a seed may move it.
const NUMBERS: [(&[&str], (u64, u64)); 7] = [
    (&["amount", "price", "total", "cents", "cost", "fee"], (1999, 8000)),
    (&["year"], (2025, 3)),
    (&["port"], (8080, 10)),
    (&["id", "number"], (1042, 8000)),
    (&["percent", "score", "age"], (25, 50)),
    (&["ms", "millis", "duration", "size", "bytes", "width", "height"], (240, 900)),
    (&["timestamp", "time", "at"], (1_741_944_413, 9_000_000)),
];

pub fn text(name: &str, format: Option<Format>, salt: u64) -> String {
    let words = words(name);
    if let Some(format) = format.or_else(|| look_up(&FORMATS, &words)) {
        return formatted(format, name, salt);
    }
    let stem = match (look_up(&TEXTS, &words), words.as_slice()) {
        _ if name == FRESH_NAME => "extra".to_owned(),
        (_, [.., owner, last]) if last == "id" => return format!("{owner}-{}", 1042 + spread(salt, 8000)),
        (_, [only]) if only == "id" => return format!("a{}", 1042 + spread(salt, 8000)),
        (Some(texts), _) if salt >= COUNTING => texts[(salt % texts.len() as u64) as usize].to_owned(),
        (Some(texts), _) => texts[0].to_owned(),
        (None, []) => "text".to_owned(),
        (None, _) => return format!("{}-{}", words.join("-"), 1 + spread(salt, 99)),
    };
    if (1..COUNTING).contains(&salt) { format!("{stem}{}", salt + 1) } else { stem }
}

pub fn number(name: &str, fractional: bool, salt: u64) -> Decimal {
    let (plainest, range) = look_up(&NUMBERS, &words(name)).unwrap_or((1, 9));
    let whole = i128::from(plainest + spread(salt, range));
    match (fractional, plainest) {
        (false, _) => whole.into(),
        (true, 1999) => Decimal::new(whole | 1, -2),
        (true, _) => Decimal::new(whole * 10 + 5, -1),
    }
}

/// A counting salt itself, and any other brought below `range`.
fn spread(salt: u64, range: u64) -> u64 {
    if salt < COUNTING { salt } else { salt % range }
}

fn formatted(format: Format, name: &str, salt: u64) -> String {
    let step = spread(salt, 1 << 16);
    let date = || format!("{}-{:02}-{:02}", 2025 + step / 336 % 2, (2 + step / 28) % 12 + 1, (13 + step) % 28 + 1);
    let time = || format!("{:02}:{:02}:{:02}Z", (9 + step / 7) % 24, (26 + step / 60) % 60, (53 + step) % 60);
    let number = if salt == 0 { String::new() } else { (1 + spread(salt, 99)).to_string() };
    match format {
        Format::DateTime => format!("{}T{}", date(), time()),
        Format::Date => date(),
        Format::Time => time(),
        Format::Uuid => {
            let hex = format!("{:016x}{:016x}", fingerprint((name, salt)), fingerprint((salt, name)));
            format!("{}-{}-4{}-9{}-{}", &hex[..8], &hex[8..12], &hex[13..16], &hex[17..20], &hex[20..])
        }
        Format::Uri => format!("https://example.com/items/{}", 1 + spread(salt, 999)),
        Format::UriReference => format!("/items/{}", 1 + spread(salt, 999)),
        Format::Email => format!("user{number}@example.com"),
        Format::Hostname => format!("app{number}.example.com"),
        Format::Ipv4 => format!("192.0.2.{}", 1 + step % 254),
        Format::Ipv6 => format!("2001:db8::{:x}", 1 + step % 0xffff),
    }
}

/// The entry for the last word that has one, in the singular or the plural.
fn look_up<T: Copy>(table: &[(&[&str], T)], words: &[String]) -> Option<T> {
    let last = words.last()?;
    // In `country_code` it is the country that matters.
    let before = words.iter().rev().nth(1).filter(|_| last == "code");
    let forms = before.map(String::as_str).into_iter().chain([last.as_str(), last.trim_end_matches('s')]);
    forms.into_iter().find_map(|word| table.iter().find(|(names, _)| names.contains(&word))).map(|(_, entry)| *entry)
}

/// The ASCII words of a name in any case style, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for char in name.chars().take(40) {
        if char.is_ascii_alphanumeric() {
            let goes_on =
                previous.is_ascii_alphanumeric() && !(previous.is_ascii_lowercase() && char.is_ascii_uppercase());
            match words.last_mut() {
                Some(word) if goes_on => word.push(char.to_ascii_lowercase()),
                _ => words.push(char.to_ascii_lowercase().into()),
            }
        }
        previous = char;
    }
    words
}
