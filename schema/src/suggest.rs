//! Suggestions for misspelled names.

/// The known name that is closest to `name`, if it is close enough to be a likely typo.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).clamp(1, 4);
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let is_abbreviation = name.len() >= 3 && candidate.starts_with(&name);
        let distance = if candidate.len().abs_diff(name.len()) > 4 * allowed {
            usize::MAX
        } else {
            strsim::osa_distance(&name, &candidate)
        };
        if is_abbreviation { distance.min(allowed) } else { distance }
    };
    let (distance, nearest) = known.into_iter().map(|candidate| (distance(candidate), candidate)).min()?;
    (distance <= allowed).then_some(nearest)
}
