//! Finds the files that a schema's `$ref`s refer to.

use evolvent_schema::{Data, Located, uri};

/// Collects the non-empty part before `#` of each reference in `schema`.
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

/// Resolves a relative reference in the file `from` to a path. Returns `None` if it points outside the tree.
pub fn resolve(from: &str, reference: &str) -> Option<String> {
    let reference = uri::unescape(reference);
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
