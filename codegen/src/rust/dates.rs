//! The types that `Builder::time_crate` gives to dates and times.

/// A crate, and its types for the formats `date`, `time` and `date-time`. `$` stands for the crate's path.
const CRATES: [(&str, [&str; 3]); 3] = [
    ("chrono", ["$::NaiveDate", "($::NaiveTime, $::FixedOffset)", "$::DateTime<$::FixedOffset>"]),
    ("jiff", ["$::civil::Date", "($::civil::Time, $::tz::Offset)", "$::Timestamp"]),
    ("time", ["$::Date", "($::Time, $::UtcOffset)", "$::OffsetDateTime"]),
];

/// The runtime re-exports the crates here, so that generated code depends on no other.
const PARENT: &str = "::evolvent::codec::time_crates::";

/// The crates that can be chosen.
pub fn crates() -> [&'static str; 3] {
    CRATES.map(|(name, _)| name)
}

/// The path of a crate in generated code.
pub fn path(name: &str) -> String {
    format!("{PARENT}{name}")
}

/// Each format with its type in this crate.
pub fn types(name: &str) -> impl Iterator<Item = (String, String)> {
    let types = CRATES.into_iter().filter(move |(known, _)| *known == name).flat_map(|(_, types)| types);
    ["date", "time", "date-time"].map(String::from).into_iter().zip(types.map(move |ty| ty.replace('$', &path(name))))
}

/// Whether a replacement is one of those types. The runtime reads and writes them itself, and not through serde.
pub fn is_date(ty: &str) -> bool {
    ty.trim_start_matches('(').starts_with(PARENT)
}
