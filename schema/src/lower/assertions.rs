//! Lowers the keywords that contain no subschema.

use super::draft::{Draft, PLAIN_INTEGER};
use super::{Lowering, Problem};
use crate::{Bound, Choice, Constraint, Data, Decimal, Entry, Format, Located, Name, Types};

const TRUE: Data = Data::Bool(true);

impl<'a> Lowering<'a> {
    pub(super) fn assertion(
        &mut self,
        schema: &'a Located,
        draft: Draft,
        entry: &'a Entry,
    ) -> Result<Vec<Constraint>, Problem> {
        let Entry { key, value, .. } = entry;
        let is_set = |keyword: &str| schema.get(keyword).is_some_and(|flag| flag.data == TRUE);
        let choice = |value: &Located| Choice { value: value.into(), place: value.place };
        let constraint = match (key.as_str(), &value.data) {
            ("type", _) => Constraint::Type(types(value, draft == Draft::V4 || is_set(PLAIN_INTEGER))?),
            ("const", _) => Constraint::Enum(vec![choice(value)]),
            ("enum", _) => Constraint::Enum(list(entry)?.iter().map(choice).collect()),
            ("required", Data::Bool(_)) => {
                let problem = Problem::invalid(value, key, "a list of names");
                return Err(problem.help("list the member in the `required` of the object that holds it"));
            }
            ("required", _) => Constraint::Required(names(entry)?),
            ("dependentRequired", _) => return mapping(entry)?.iter().map(dependent_required).collect(),
            ("pattern", Data::String(source)) => Constraint::Pattern(self.pattern(source, value.place)?),
            ("format", Data::String(name)) => {
                return Ok(Vec::from_iter(Format::from_name(name).map(Constraint::Format)));
            }
            ("pattern" | "format", _) => return Err(Problem::invalid(value, key, "a string")),
            ("minimum", _) => Constraint::Minimum(bound(entry, draft == Draft::V4 && is_set("exclusiveMinimum"))?),
            ("maximum", _) => Constraint::Maximum(bound(entry, draft == Draft::V4 && is_set("exclusiveMaximum"))?),
            ("exclusiveMinimum" | "exclusiveMaximum", Data::Bool(_)) if draft == Draft::V4 => return Ok(Vec::new()),
            ("exclusiveMinimum" | "exclusiveMaximum", _) if draft == Draft::V4 => {
                return Err(Problem::invalid(value, key, "`true` or `false` in draft 4"));
            }
            ("exclusiveMinimum", _) => Constraint::Minimum(bound(entry, true)?),
            ("exclusiveMaximum", _) => Constraint::Maximum(bound(entry, true)?),
            ("multipleOf", &Data::Number(step)) if step > Decimal::ZERO => Constraint::MultipleOf(step),
            ("multipleOf", _) => return Err(Problem::invalid(value, key, "a number above 0")),
            ("minLength", _) => Constraint::MinLength(count(entry)?),
            ("maxLength", _) => Constraint::MaxLength(count(entry)?),
            ("minItems", _) => Constraint::MinItems(count(entry)?),
            ("maxItems", _) => Constraint::MaxItems(count(entry)?),
            ("minProperties", _) => Constraint::MinProperties(count(entry)?),
            ("maxProperties", _) => Constraint::MaxProperties(count(entry)?),
            ("uniqueItems", &TRUE) => Constraint::UniqueItems,
            ("uniqueItems", Data::Bool(false)) => return Ok(Vec::new()),
            ("uniqueItems", _) => return Err(Problem::invalid(value, key, "`true` or `false`")),
            // Only `minContains` and `maxContains` are left. They are lowered with `contains`.
            _ => return companion(schema, entry, "contains"),
        };
        Ok(vec![constraint])
    }
}

/// Handles a keyword that is lowered as part of `leader`. Warns if `leader` is missing.
pub(super) fn companion(schema: &Located, entry: &Entry, leader: &str) -> Result<Vec<Constraint>, Problem> {
    let message = || format!("`{}` has no effect without `{leader}`", entry.key);
    schema.get(leader).map(|_| Vec::new()).ok_or_else(|| Problem::warning("ignored-keyword", entry.place, message()))
}

fn types(value: &Located, plain_integer: bool) -> Result<Types, Problem> {
    let one = |name: &Located| {
        let known = Types::NAMED.iter().find(|(known, _)| name.as_str() == Some(known));
        let invalid = || Problem::invalid(name, "type", "object, array, string, number, integer, boolean or \"null\"");
        match (known, &name.data) {
            (Some((_, Types::INTEGER)), _) if plain_integer => Ok(Types::PLAIN_INTEGER),
            (Some((_, types)), _) => Ok(*types),
            // YAML parses the `null` in `[string, null]` as a null value. The author can only mean the type.
            (None, Data::Null) if !std::ptr::eq(name, value) => Ok(Types::NULL),
            (None, Data::String(text)) => Err(invalid().suggest(text, Types::NAMED.map(|(known, _)| known))),
            (None, _) => Err(invalid()),
        }
    };
    match &value.data {
        Data::Array(names) => names.iter().try_fold(Types::NONE, |all, name| Ok(all | one(name)?)),
        _ => one(value),
    }
}

fn bound(Entry { key, value, .. }: &Entry, exclusive: bool) -> Result<Bound, Problem> {
    let invalid = || Problem::invalid(value, key, "a number");
    match value.data {
        Data::Number(limit) => Ok(Bound { limit, exclusive }),
        Data::Bool(_) => Err(invalid().help("give the bound itself here; only draft 4 takes `true` or `false`")),
        _ => Err(invalid()),
    }
}

pub(super) fn count(Entry { key, value, .. }: &Entry) -> Result<u64, Problem> {
    match value.data {
        Data::Number(count) if count.is_integer() && count >= Decimal::ZERO => {
            Ok(count.floor().try_into().unwrap_or(u64::MAX))
        }
        _ => Err(Problem::invalid(value, key, "a whole number from 0")),
    }
}

pub(super) fn list(entry: &Entry) -> Result<&[Located], Problem> {
    match &entry.value.data {
        Data::Array(items) => Ok(items),
        _ => Err(Problem::invalid(&entry.value, &entry.key, "a list")),
    }
}

pub(super) fn mapping(entry: &Entry) -> Result<&[Entry], Problem> {
    match &entry.value.data {
        Data::Object(entries) => Ok(entries),
        _ => Err(Problem::invalid(&entry.value, &entry.key, "a mapping")),
    }
}

fn names(entry: &Entry) -> Result<Vec<Name>, Problem> {
    let name =
        |item: &Located| match item.as_str() {
            Some(name) => Ok(Name { name: name.to_owned(), place: item.place }),
            None => Err(Problem::invalid(item, &entry.key, "a list of names")
                .help("quote a name that looks like another value")),
        };
    list(entry)?.iter().map(name).collect()
}

pub(super) fn dependent_required(entry: &Entry) -> Result<Constraint, Problem> {
    Ok(Constraint::DependentRequired { trigger: entry.key.as_str().into(), names: names(entry)? })
}
