//! The files that a schema's `$ref`s may mean.

use evolvent_schema::{Data, Located};

/// Adds what stands before the `#` of each reference in `schema`, where that is not empty.
pub(crate) fn collect<'s>(schema: &'s Located, found: &mut Vec<&'s str>) {
    match &schema.data {
        Data::Array(items) => items.iter().for_each(|item| collect(item, found)),
        Data::Object(entries) => {
            for entry in entries {
                match (entry.key.as_str(), entry.value.as_str()) {
                    ("$ref" | "$dynamicRef", Some(reference)) => {
                        found.extend(reference.split('#').next().filter(|file| !file.is_empty()));
                    }
                    _ => collect(&entry.value, found),
                }
            }
        }
        _ => {}
    }
}

/// The `$id` of a schema, or its `id` in draft 4.
pub(crate) fn id(schema: &Located) -> Option<String> {
    Some(schema.get("$id").or_else(|| schema.get("id"))?.as_str()?.trim_end_matches('#').to_owned())
}

/// The ids of a schema and of all that it holds.
pub(crate) fn ids(schema: &Located) -> Vec<String> {
    match &schema.data {
        Data::Array(items) => items.iter().flat_map(ids).collect(),
        _ => id(schema).into_iter().chain(schema.entries().iter().flat_map(|entry| ids(&entry.value))).collect(),
    }
}

/// The path that a relative reference in the file `from` names, unless it leaves the tree.
pub(crate) fn resolve(from: &str, reference: &str) -> Option<String> {
    let reference = percent_decoded(reference)?;
    if reference.starts_with('/') || reference.contains([':', '\\']) {
        return None;
    }
    let mut steps: Vec<&str> = from.split('/').collect();
    steps.pop();
    for step in reference.split('/') {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()?),
            _ => steps.push(step),
        }
    }
    Some(steps.join("/"))
}

fn percent_decoded(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        match piece.split_at_checked(2).and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].iter().chain(rest.as_bytes())),
            None => bytes.extend([b'%'].iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8(bytes).ok()
}
