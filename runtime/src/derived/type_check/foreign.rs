//! The date, time and decimal types of other crates.
//!
//! A producer may well keep a `DateTime` in a member that is any string, and a crate's own features may change how it
//! is written. So such a type is refused only where none of its values can be valid.

use super::{Form, Kind, Term, Want, class, lists, same};

/// The formats that a date, a time or a number has only if that is its own format.
const EXCLUSIVE_FORMATS: [&str; 8] = ["date-time", "date", "time", "uuid", "ipv4", "ipv6", "email", "uri"];

/// How a type of another crate is written.
#[derive(Clone, Copy)]
pub struct Foreign {
    /// The JSON types that it may be written as.
    pub(super) classes: u8,
    /// The format of its strings, or empty.
    format: &'static str,
    /// What to do if a contract wants a string of another format, or empty.
    pub(super) help: &'static str,
}

impl Foreign {
    /// Whether some of its values can be valid.
    pub(super) const fn may_fit(&self, term: &Term, terms: &[Term]) -> bool {
        match term.want {
            Want::Nullable(inner) => self.may_fit(&terms[inner], terms),
            Want::Union(alternatives) => {
                each!(index in alternatives => if self.may_fit(&terms[*index], terms) {
                    return true;
                });
                false
            }
            Want::Text { format: Some(format), .. } if lists(&EXCLUSIVE_FORMATS, format) => same(self.format, format),
            _ => self.classes & term.classes(terms) != 0,
        }
    }
}

const fn form(name: &'static str, classes: u8, format: &'static str, help: &'static str) -> Form {
    Form { name, kind: Kind::Foreign(Foreign { classes, format, help }) }
}

const AS_DATE_TIME: &Form = &form("written as a date-time", class::STRING, "date-time", "");
const AS_NUMBER: &Form = &form("written as a number", class::NUMBER, "", "");
const AS_DECIMAL_TEXT: &Form = &form("written as a decimal in a string", class::STRING, "", "");

/// What those crates' modules for `#[serde(with)]` write.
impl Form {
    pub const CHRONO_AS_NUMBER: &Form = AS_NUMBER.only_if(cfg!(feature = "chrono"));
    pub const JIFF_AS_NUMBER: &Form = AS_NUMBER.only_if(cfg!(feature = "jiff"));
    pub const TIME_AS_NUMBER: &Form = AS_NUMBER.only_if(cfg!(feature = "time"));
    pub const TIME_AS_DATE_TIME: &Form = AS_DATE_TIME.only_if(cfg!(feature = "time"));
    pub const DECIMAL_AS_NUMBER: &Form = AS_NUMBER.only_if(cfg!(feature = "rust_decimal"));
    pub const DECIMAL_AS_TEXT: &Form = AS_DECIMAL_TEXT.only_if(cfg!(feature = "rust_decimal"));

    /// A module may read more than it writes, or be the user's own, so it is compared only on request.
    const fn only_if(&'static self, has_feature: bool) -> &'static Form {
        if has_feature { self } else { &Form { name: "written by a function", kind: Kind::Opaque } }
    }
}

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time", feature = "rust_decimal"))]
macro_rules! foreign {
    ($($([$($parameter:tt)*])? $type:path => $classes:expr, $format:literal, $help:expr;)*) => {$(
        impl<D: super::Depth, $($($parameter)*)?> super::Described<D> for $type {
            const FORM: &'static Form = &form(concat!("`", stringify!($type), "`"), $classes, $format, $help);
        }
    )*};
}

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
const NO_OFFSET: &str = "it is written without an offset";

#[cfg(feature = "chrono")]
foreign! {
    [Tz: chrono::TimeZone] chrono::DateTime<Tz> => class::STRING, "date-time", "";
    chrono::NaiveDate => class::STRING, "date", "";
    chrono::NaiveDateTime => class::STRING, "", NO_OFFSET;
    chrono::NaiveTime => class::STRING, "", NO_OFFSET;
}

#[cfg(feature = "jiff")]
foreign! {
    jiff::Timestamp => class::STRING, "date-time", "";
    jiff::ZonedDateTime => class::STRING, "", "it is written with its zone in brackets";
    jiff::civil::Date => class::STRING, "date", "";
    jiff::civil::DateTime => class::STRING, "", NO_OFFSET;
    jiff::civil::Time => class::STRING, "", NO_OFFSET;
    jiff::SignedDuration => class::STRING, "", "";
    jiff::Span => class::STRING, "", "";
}

// These are arrays, unless `time` has its feature `serde-human-readable`.
#[cfg(feature = "time")]
foreign! {
    time::OffsetDateTime => class::STRING | class::ARRAY, "",
        "for a date-time, add `#[serde(with = \"time::serde::rfc3339\")]`";
    time::Date => class::STRING | class::ARRAY, "date", "";
    time::PrimitiveDateTime => class::STRING | class::ARRAY, "", NO_OFFSET;
    time::Time => class::STRING | class::ARRAY, "", NO_OFFSET;
}

// This is a string, unless `rust_decimal` has its feature `serde-float`.
#[cfg(feature = "rust_decimal")]
foreign! {
    rust_decimal::Decimal => class::STRING | class::NUMBER, "", "";
}
