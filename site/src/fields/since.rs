//! The version in which each field was added.

use std::collections::HashMap;

use super::{Row, Tree};
use crate::catalog::Link;

/// Marks each field and tagged variant that was added in a later version than its parent.
///
/// `trees` are an event's versions, oldest first, and `link` returns the link to the version at an index.
pub(crate) fn mark_additions(trees: &mut [Tree], link: impl Fn(usize) -> Link) {
    // For each row of the previous version: when it was added, and whether its children were replaced by a link.
    let mut earlier: HashMap<String, (usize, bool)> = HashMap::new();
    for (version, tree) in trees.iter_mut().enumerate() {
        let mut arrivals: Vec<usize> = Vec::with_capacity(tree.rows.len());
        let mut above: Vec<(usize, bool)> = Vec::new();
        for row in &mut tree.rows {
            above.truncate(row.depth);
            let (parent_came, was_hidden) = above.last().copied().unwrap_or((0, false));
            let (came, was_hidden) = match earlier.get(&row.place.key) {
                _ if was_hidden || is_continuation(row) => (parent_came, true),
                _ if row.place.key.is_empty() => (0, false),
                Some(&(came, hid)) => (came.max(parent_came), hid),
                None => (version, false),
            };
            row.since = (came > parent_came && matches!(row.kind, "field" | "variant")).then(|| link(came));
            above.push((came, was_hidden));
            arrivals.push(came);
        }
        earlier.clear();
        for (row, came) in tree.rows.iter().zip(arrivals) {
            earlier.entry(row.place.key.clone()).or_insert((came, false)).1 |= row.see.is_some();
        }
    }
}

fn is_continuation(row: &Row) -> bool {
    row.depth == 0 && row.place.anchor.is_empty()
}
