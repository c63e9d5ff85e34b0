//! Realistic values for counterexamples and samples, chosen by the member's name.
//!
//! A *salt* varies the value. Zero gives the default.

use serde_json::Value;

use super::logic::{Map, fingerprint};
use crate::{Constraint, Decimal, Format, Model, NodeId};

/// The hint name that is used when the value to invent is itself a member's name.
pub const FRESH_NAME: &str = "\0name";
/// A salt below this is a counter, used to make items distinct. Larger salts are hashes of a sample's seed.
const COUNTING: u64 = 1 << 20;

/// Values that depend on the region, by the last word of the name. One event uses the same column throughout.
const REGIONAL: [(&[&str], [&str; 4]); 9] = [
    (&["currency"], ["EUR", "USD", "GBP", "SEK"]),
    (&["country"], ["DE", "US", "GB", "SE"]),
    (&["language", "lang", "locale"], ["de", "en", "en", "sv"]),
    (&["city", "town"], ["Berlin", "Denver", "Leeds", "Malmo"]),
    (&["street", "line1"], ["Gartenweg 12", "301 Oak Street", "7 Mill Lane", "Hamngatan 4"]),
    (&["postcode", "postal", "zip", "zipcode"], ["10115", "80202", "LS1 4AP", "21119"]),
    (&["phone", "mobile", "tel"], ["+493023125042", "+13035550143", "+441134960178", "+46406280412"]),
    (&["timezone", "tz"], ["Europe/Berlin", "America/Denver", "Europe/London", "Europe/Stockholm"]),
    (&["region", "zone"], ["eu-central", "us-west", "eu-west", "eu-north"]),
];

/// Values by the last words of the name. A two-word entry must come before the entry for its last word.
const TEXTS: [(&[&str], &[&str]); 18] = [
    (&["product name", "item name", "product", "title"], &["Blue mug", "Desk lamp", "Field notes"]),
    (&["first name", "given name"], &["Alex", "Sam", "Robin"]),
    (&["last name", "family name", "surname"], &["Doe", "Roe", "Poe"]),
    (&["customer name", "full name", "display name", "recipient"], &["Alex Doe", "Sam Roe", "Robin Poe"]),
    (&["user name", "username", "user", "creator", "author", "owner", "assignee", "by"], &["adoe", "sroe", "rpoe"]),
    (&["user agent", "useragent"], &["Mozilla/5.0 (X11; Linux x86_64)"]),
    (&["os type", "os name", "os", "platform"], &["linux", "android", "ios"]),
    (&["version", "revision"], &["1.4.2", "2.0.0", "0.9.1"]),
    (&["status", "state", "stage"], &["active", "pending", "closed"]),
    (&["type", "kind", "category"], &["standard", "custom", "other"]),
    (&["tier", "plan"], &["basic", "premium", "trial"]),
    (
        &["description", "message", "comment", "note", "reason", "text", "summary"],
        &["Checked and confirmed", "See the earlier report"],
    ),
    (&["sku", "code", "coupon"], &["AB-1042", "CD-2210", "EF-3377"]),
    (&["tag", "keyword", "label"], &["new", "urgent", "internal"]),
    (&["path", "file", "filename"], &["reports/march.csv", "images/logo.png"]),
    (&["branch"], &["main", "release-2", "fix-login"]),
    (&["sha", "commit", "hash", "digest"], &["9fceb02d0ae5", "4b1e77c3a906"]),
    (&["environment", "env"], &["production", "staging"]),
];

/// Hours for timestamps whose names have these words, counted from the start of the day before `SAMPLE_DAY`.
const HOURS: [(&[&str], u64); 2] = [
    (&["created", "start", "started", "opened", "placed", "first", "from", "since"], 31),
    (&["retry", "expires", "expiry", "due", "until", "next", "deadline", "scheduled", "estimated"], 57),
];
/// A sample's timestamps fall around this day of January 2026.
const SAMPLE_DAY: u64 = 5;

/// The format to assume, by the last word of the name, when the schema has none.
const FORMATS: [(&[&str], Format); 7] = [
    (&["at", "time", "timestamp", "tstamp"], Format::DateTime),
    (&["date", "day", "on"], Format::Date),
    (&["uuid", "guid"], Format::Uuid),
    (&["url", "uri", "link", "href", "referrer"], Format::Uri),
    (&["email", "mail"], Format::Email),
    (&["host", "hostname", "domain"], Format::Hostname),
    (&["ip"], Format::Ipv4),
];

/// By the last word of the name: the default number, and the range that a seed may add to it.
const NUMBERS: [(&[&str], (u64, u64)); 7] = [
    (&["amount", "price", "total", "cents", "cost", "fee"], (1999, 8000)),
    (&["year"], (2025, 3)),
    (&["port"], (8080, 10)),
    (&["id", "number"], (1042, 8000)),
    (&["percent", "score", "age"], (25, 50)),
    (&["ms", "millis", "duration", "size", "bytes", "memory", "storage", "width", "height"], (240, 900)),
    (&["timestamp", "time", "at"], (1_741_944_413, 9_000_000)),
];

/// A string for the member `name`. `event` is the salt of the whole event, which keeps regional values consistent.
pub fn text(name: &str, format: Option<Format>, salt: u64, event: u64) -> String {
    let words = words(name);
    if let Some(format) = format.or_else(|| look_up(&FORMATS, &words)) {
        return formatted(format, name, &words, salt);
    }
    let regional = look_up(&REGIONAL, &words).map(|texts| texts[(event % 4) as usize]);
    let stem = match (look_up(&TEXTS, &words), words.as_slice()) {
        _ if let Some(text) = regional => text.to_owned(),
        _ if name == FRESH_NAME => "extra".to_owned(),
        (_, [.., owner, last]) if last == "id" => return format!("{owner}-{}", 1042 + spread(salt, 8000)),
        (_, [only]) if only == "id" => return format!("a{}", 1042 + spread(salt, 8000)),
        (Some(texts), _) if salt >= COUNTING => texts[(salt % texts.len() as u64) as usize].to_owned(),
        (Some(texts), _) => texts[0].to_owned(),
        (None, [owner @ .., last]) if last == "name" && !owner.is_empty() => {
            return format!("{}-{}", owner.join("-"), 1 + spread(salt, 99));
        }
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

/// For each member name under `root`, an example value taken from its schema.
pub fn suggestions(model: &Model, root: NodeId, seed: u64) -> Map<&str, &Value> {
    let mut suggestions = Map::default();
    for constraint in model.reachable(root).into_iter().flat_map(|id| model[id].constraints()) {
        let Constraint::Members(members) = constraint else { continue };
        for property in &members.properties {
            let values = suggested(model, property.schema);
            if !values.is_empty() {
                suggestions.entry(property.name.as_str()).or_insert(values[(seed % values.len() as u64) as usize]);
            }
        }
    }
    suggestions
}

/// The schema's `examples`, and the enum values in the branches of its `anyOf`.
fn suggested(model: &Model, schema: NodeId) -> Vec<&Value> {
    let target = &model[model.resolve(schema)];
    let mut values: Vec<&Value> = model[schema].notes().examples.iter().chain(&target.notes().examples).collect();
    let unions = target.constraints().filter(|constraint| matches!(constraint, Constraint::AnyOf(_)));
    for constraint in
        unions.flat_map(Constraint::in_place).flat_map(|branch| model[model.resolve(branch)].constraints())
    {
        if let Constraint::Enum(choices) = constraint {
            values.extend(choices.iter().map(|choice| choice.value.nearest()).filter(|value| !value.is_null()));
        }
    }
    values
}

/// A counter salt unchanged, or a hashed salt reduced to below `range`.
fn spread(salt: u64, range: u64) -> u64 {
    if salt < COUNTING { salt } else { salt % range }
}

fn formatted(format: Format, name: &str, words: &[String], salt: u64) -> String {
    let step = spread(salt, 1 << 16);
    let hour = HOURS
        .iter()
        .find(|(names, _)| words.iter().any(|word| names.contains(&word.as_str())))
        .map_or(32, |entry| entry.1);
    let (year, month, day, hour) = match salt {
        ..COUNTING => (2025 + step / 336 % 2, (2 + step / 28) % 12 + 1, (13 + step) % 28 + 1, (9 + step / 7) % 24),
        _ => (2026, 1, SAMPLE_DAY - 1 + hour / 24, hour % 24),
    };
    let date = || format!("{year}-{month:02}-{day:02}");
    let time = || format!("{hour:02}:{:02}:{:02}Z", (26 + step / 60) % 60, (53 + step) % 60);
    let number = if salt == 0 { String::new() } else { (1 + spread(salt, 99)).to_string() };
    match format {
        Format::DateTime => format!("{}T{}", date(), time()),
        Format::Date => date(),
        Format::Time => time(),
        Format::Uuid => {
            let hex = format!("{:016x}{:016x}", fingerprint((name, salt)), fingerprint((salt, name)));
            format!("{}-{}-4{}-9{}-{}", &hex[..8], &hex[8..12], &hex[13..16], &hex[17..20], &hex[20..])
        }
        Format::Uri | Format::UriReference => format!("https://example.com/items/{}", 1 + spread(salt, 999)),
        Format::Email => format!("user{number}@example.com"),
        Format::Hostname => format!("app{number}.example.com"),
        Format::Ipv4 => format!("192.0.2.{}", 1 + step % 254),
        Format::Ipv6 => format!("2001:db8::{:x}", 1 + step % 0xffff),
    }
}

/// The entry for the last two words or the last one, in the singular or the plural.
fn look_up<T: Copy>(table: &[(&[&str], T)], words: &[String]) -> Option<T> {
    let (last, earlier) = words.split_last()?;
    let before = earlier.last().map_or("", String::as_str);
    let is_pair = |name: &str| name.strip_prefix(before).and_then(|rest| rest.strip_prefix(' ')) == Some(last);
    // For a name like `country_code`, match on `country`.
    let is_named =
        |name: &str| name == last || name == last.trim_end_matches('s') || (name == before && last == "code");
    table.iter().find(|(names, _)| names.iter().any(|name| is_pair(name) || is_named(name))).map(|(_, entry)| *entry)
}

/// Splits a name in any case style into lower-case ASCII words.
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
