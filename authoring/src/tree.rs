//! Building and changing ordered JSON trees.

use evolvent_schema::{Data, Entry, Located, pointer};
pub(super) use evolvent_text::build::{list, object, text};

pub(super) fn flag(flag: bool) -> Located {
    Data::Bool(flag).into()
}

/// An object of those strings that are present.
pub(super) fn strings<const N: usize>(entries: [(&str, &Option<String>); N]) -> Located {
    object(entries.into_iter().filter_map(|(key, value)| Some((key, text(value.as_ref()?)))))
}

pub(super) fn empty() -> Located {
    Data::Object(Vec::new()).into()
}

/// Editing methods for [`Located`]. Those that modify do nothing if the value is not an object.
pub(super) trait Tree {
    fn text_of(&self, key: &str) -> Option<&str>;
    fn is_set(&self, key: &str) -> bool;
    /// The items of the list under `key`, or none.
    fn list_of(&self, key: &str) -> &[Located];
    /// The members of the object under `key`, or none.
    fn members_of(&self, key: &str) -> &[Entry];
    fn entries_mut(&mut self) -> &mut [Entry];
    fn get_mut(&mut self, key: &str) -> Option<&mut Located>;
    fn set(&mut self, key: &str, value: Located);
    fn set_some(&mut self, key: &str, value: Option<Located>);
    /// Appends to the list under `key`, creating the list if needed.
    fn push(&mut self, key: &str, item: Located);
    fn remove(&mut self, key: &str) -> Option<Located>;
}

impl Tree for Located {
    fn text_of(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    fn is_set(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value.data == Data::Bool(true))
    }

    fn list_of(&self, key: &str) -> &[Located] {
        match self.get(key) {
            Some(Located { data: Data::Array(items), .. }) => items,
            _ => &[],
        }
    }

    fn members_of(&self, key: &str) -> &[Entry] {
        self.get(key).map_or(&[], Located::entries)
    }

    fn entries_mut(&mut self) -> &mut [Entry] {
        match &mut self.data {
            Data::Object(entries) => entries,
            _ => &mut [],
        }
    }

    fn get_mut(&mut self, key: &str) -> Option<&mut Located> {
        self.entries_mut().iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.value)
    }

    fn set(&mut self, key: &str, value: Located) {
        if let Some(slot) = self.get_mut(key) {
            *slot = value;
        } else if let Data::Object(entries) = &mut self.data {
            entries.push(Entry { key: key.to_owned(), place: value.place, value });
        }
    }

    fn set_some(&mut self, key: &str, value: Option<Located>) {
        if let Some(value) = value {
            self.set(key, value);
        }
    }

    fn push(&mut self, key: &str, item: Located) {
        match self.get_mut(key) {
            Some(Located { data: Data::Array(items), .. }) => items.push(item),
            _ => self.set(key, list([item])),
        }
    }

    fn remove(&mut self, key: &str) -> Option<Located> {
        let Data::Object(entries) = &mut self.data else { return None };
        let index = entries.iter().position(|entry| entry.key == key)?;
        Some(entries.remove(index).value)
    }
}

pub(super) fn is_object(value: &Located) -> bool {
    matches!(value.data, Data::Object(_))
}

/// The keywords of any draft whose value is a schema or a list of schemas.
const APPLICATORS: [&str; 15] = [
    "items",
    "prefixItems",
    "additionalItems",
    "unevaluatedItems",
    "contains",
    "additionalProperties",
    "unevaluatedProperties",
    "propertyNames",
    "allOf",
    "anyOf",
    "oneOf",
    "not",
    "if",
    "then",
    "else",
];

/// The keywords of any draft whose value maps names to schemas.
pub(super) const NAMED_SCHEMAS: [&str; 6] =
    ["properties", "patternProperties", "dependentSchemas", "dependencies", "$defs", "definitions"];

pub(super) fn holds_schemas(keyword: &str) -> bool {
    APPLICATORS.contains(&keyword) || NAMED_SCHEMAS.contains(&keyword)
}

/// Visits `schema` and then each schema inside it, with its pointer. Data such as a `const` is not entered.
pub(super) fn each_schema(schema: &mut Located, at: &str, visit: &mut dyn FnMut(&mut Located, &str)) {
    if !is_object(schema) {
        return;
    }
    visit(schema, at);
    for Entry { key, value, .. } in schema.entries_mut().iter_mut().filter(|entry| holds_schemas(&entry.key)) {
        let is_applicator = APPLICATORS.contains(&key.as_str());
        let at = pointer::join(at, key);
        match &mut value.data {
            Data::Array(items) if is_applicator => {
                for (index, item) in items.iter_mut().enumerate() {
                    each_schema(item, &format!("{at}/{index}"), visit);
                }
            }
            _ if is_applicator => each_schema(value, &at, visit),
            _ => {
                for named in value.entries_mut() {
                    each_schema(&mut named.value, &pointer::join(&at, &named.key), visit);
                }
            }
        }
    }
}

pub(super) fn pointer_mut<'v>(value: &'v mut Located, at: &str) -> Option<&'v mut Located> {
    pointer::steps(at).try_fold(value, |value, step| match &mut value.data {
        Data::Array(items) => items.get_mut(step.parse::<usize>().ok()?),
        Data::Object(entries) => entries.iter_mut().find(|entry| entry.key == step).map(|entry| &mut entry.value),
        _ => None,
    })
}

/// The rest of the pointer `inner` after `outer`, if `inner` is `outer` or lies under it.
pub(super) fn below<'p>(inner: &'p str, outer: &str) -> Option<&'p str> {
    inner.strip_prefix(outer).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}
