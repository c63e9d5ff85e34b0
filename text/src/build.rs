//! Constructors for values that come from no file, and so have no position.

use crate::{Data, Entry, Located, Place};

/// A string.
pub fn text(text: impl Into<String>) -> Located {
    Data::String(text.into()).into()
}

/// An array.
pub fn list(items: impl IntoIterator<Item = Located>) -> Located {
    Data::Array(items.into_iter().collect()).into()
}

/// An object with its members in this order.
pub fn object<K: Into<String>>(members: impl IntoIterator<Item = (K, Located)>) -> Located {
    let entry = |(key, value): (K, Located)| Entry { key: key.into(), place: Place::default(), value };
    Data::Object(members.into_iter().map(entry).collect()).into()
}
