//! Names the items of a list after the list. Locks hold these names, so an edition's rules never change.

use crate::Edition;

/// The endings of plurals, each with that of its singular. `None` marks the ending of a word that is no plural.
const ENDINGS: [(&str, Option<&str>); 6] =
    [("ies", Some("y")), ("sses", Some("ss")), ("ss", None), ("us", None), ("is", None), ("s", Some(""))];

/// The endings that edition 2 tries first. One with a capital is a whole word.
#[rustfmt::skip]
const MORE_ENDINGS: &[(&str, Option<&str>)] = &[
    ("Alias", None), ("Aliases", Some("Alias")), ("Analyses", Some("Analysis")), ("Bonuses", Some("Bonus")),
    ("Buses", Some("Bus")), ("Caches", Some("Cache")), ("Campuses", Some("Campus")), ("Children", Some("Child")),
    ("Cookies", Some("Cookie")), ("Criteria", Some("Criterion")), ("Diagnoses", Some("Diagnosis")),
    ("Halves", Some("Half")), ("Indices", Some("Index")), ("Matrices", Some("Matrix")), ("Menus", Some("Menu")),
    ("Movies", Some("Movie")), ("News", None), ("Niches", Some("Niche")), ("People", Some("Person")),
    ("Quizzes", Some("Quiz")), ("Series", None), ("Shelves", Some("Shelf")), ("Skus", Some("Sku")), ("Species", None),
    ("Statuses", Some("Status")), ("Tranches", Some("Tranche")), ("Vertices", Some("Vertex")),
    ("ches", Some("ch")), ("shes", Some("sh")), ("xes", Some("x")),
];

/// The name of one item of a list named `plural`, in Pascal case.
pub(super) fn singular(edition: Edition, plural: &str) -> String {
    let more = if edition.knows_more_plurals() { MORE_ENDINGS } else { &[] };
    let found = more.iter().chain(&ENDINGS).find_map(|&(ending, new)| Some((plural.strip_suffix(ending)?, new)));
    match found {
        Some((stem, Some(new))) if stem.len() > 1 || new.starts_with(char::is_uppercase) => format!("{stem}{new}"),
        _ => format!("{plural}Item"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_named_after_their_list() {
        for (plural, first, second) in [
            ("Lines", "Line", "Line"),
            ("Entries", "Entry", "Entry"),
            ("Addresses", "Address", "Address"),
            ("Status", "StatusItem", "StatusItem"),
            ("Data", "DataItem", "DataItem"),
            ("Valves", "Valve", "Valve"),
            ("Shelves", "Shelve", "Shelf"),
            ("OrderStatuses", "OrderStatuse", "OrderStatus"),
            ("Branches", "Branche", "Branch"),
            ("Caches", "Cache", "Cache"),
            ("Boxes", "Boxe", "Box"),
            ("Cookies", "Cooky", "Cookie"),
            ("Children", "ChildrenItem", "Child"),
            ("TimeSeries", "TimeSery", "TimeSeriesItem"),
        ] {
            let names = [Edition::One, Edition::Two, Edition::Portable].map(|edition| singular(edition, plural));
            assert_eq!(names, [first, second, second]);
        }
    }
}
