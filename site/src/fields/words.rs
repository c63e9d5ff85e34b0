//! A schema's constraints in plain words, as HTML.

use std::collections::HashSet;

use evolvent_registry::counted;
use evolvent_schema::{Bound, Constraint, Format, NodeId, Types};

use super::view::View;
use crate::html::code;

/// The type as text, such as `uuid` or `string or null`.
pub(super) fn type_name(view: &View<'_>) -> String {
    let format = view.constraints().find_map(|constraint| match constraint {
        Constraint::Format(format) => Some(*format),
        _ => None,
    });
    let name = |name: &'static str| format.filter(|_| name == "string").map_or(name, Format::name);
    match view.types {
        Types::ANY => "any".to_owned(),
        Types::NONE => "not allowed".to_owned(),
        types => types.names().into_iter().map(name).collect::<Vec<_>>().join(" or "),
    }
}

/// A value as it is written in JSON.
pub(super) fn literal<'a>(value: impl Into<evolvent_schema::Instance<'a>>) -> String {
    code(&evolvent_schema::normal_text(value))
}

/// The view's constraints, apart from its type, its enum values and its children.
pub(super) fn facts(view: &View<'_>) -> Vec<String> {
    let mut facts = Vec::from_iter(range(view));
    facts.extend(count(view, "character", |it| match it {
        Constraint::MinLength(min) => (Some(*min), None),
        Constraint::MaxLength(max) => (None, Some(*max)),
        _ => (None, None),
    }));
    facts.extend(count(view, "item", |it| match it {
        Constraint::MinItems(min) => (Some(*min), None),
        Constraint::MaxItems(max) => (None, Some(*max)),
        Constraint::Items { prefix, rest: Some(rest) } if is_never(view, *rest) => (None, Some(prefix.len() as u64)),
        _ => (None, None),
    }));
    facts.extend(count(view, "field", |it| match it {
        Constraint::MinProperties(min) => (Some(*min), None),
        Constraint::MaxProperties(max) => (None, Some(*max)),
        _ => (None, None),
    }));
    facts.extend(view.constraints().filter_map(|constraint| single(view, constraint)));
    facts.extend(undeclared(view));
    facts.extend(view.unions().filter_map(|(branches, _)| {
        Some(format!("{} tells the variants apart", code(&view.model.discriminator(branches)?.tag)))
    }));
    facts.extend(annotations(view));
    facts.dedup();
    facts
}

fn is_never(view: &View<'_>, id: NodeId) -> bool {
    view.model[view.model.resolve(id)].is_never()
}

fn single(view: &View<'_>, constraint: &Constraint) -> Option<String> {
    Some(match constraint {
        Constraint::MultipleOf(step) => format!("a multiple of {step}"),
        Constraint::Pattern(pattern) => format!("matches {}", code(pattern.source())),
        Constraint::Format(format) if view.types == Types::ANY => format!("format {}", code(format.name())),
        Constraint::UniqueItems => "no two items alike".to_owned(),
        Constraint::Members(members) if is_never(view, members.additional?) => "no other fields".to_owned(),
        Constraint::UnevaluatedProperties(id) if is_never(view, *id) => "no other fields".to_owned(),
        Constraint::UnevaluatedItems(id) if is_never(view, *id) => "no other items".to_owned(),
        Constraint::DependentRequired { trigger, names } if !names.is_empty() => {
            format!("{} requires {}", code(trigger), listed(names.iter().map(|name| name.name.as_str())))
        }
        _ => return None,
    })
}

/// Describes the required members that have no row of their own.
fn undeclared(view: &View<'_>) -> Option<String> {
    let mut required = view.required().peekable();
    required.peek()?;
    let properties = view.members().flat_map(|members| &members.properties);
    let mut said: HashSet<&str> = properties.map(|property| property.name.as_str()).collect();
    let names = listed(required.filter(|name| said.insert(name)));
    (!names.is_empty()).then(|| format!("has {names}"))
}

fn listed<'n>(names: impl Iterator<Item = &'n str>) -> String {
    let mut names: Vec<String> = names.map(code).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

fn annotations(view: &View<'_>) -> impl Iterator<Item = String> {
    let format = view.note(|notes| notes.format.as_deref()).map(|format| format!("format {}", code(format)));
    let default = view.default().map(|value| format!("defaults to {}", literal(value)));
    let example = view.note(|notes| notes.examples.first()).filter(|value| !value.is_object());
    let other = |key: &str| view.note(|notes| notes.other.iter().find(|(name, _)| name == key)?.1.as_str());
    let encoding = other("contentEncoding").map(|name| format!("encoded as {}", code(name)));
    let media = other("contentMediaType").map(|name| format!("holds {}", code(name)));
    [format, encoding, media, default, example.map(|value| format!("such as {}", literal(value)))].into_iter().flatten()
}

fn range(view: &View<'_>) -> Option<String> {
    let (mut low, mut high): (Option<Bound>, Option<Bound>) = (None, None);
    for constraint in view.constraints() {
        match *constraint {
            Constraint::Minimum(it) => low = low.into_iter().chain([it]).max_by_key(|it| (it.limit, it.exclusive)),
            Constraint::Maximum(it) => high = high.into_iter().chain([it]).min_by_key(|it| (it.limit, !it.exclusive)),
            _ => {}
        }
    }
    let above = |it: Bound| format!("{} {}", if it.exclusive { "more than" } else { "at least" }, it.limit);
    let below = |it: Bound| format!("{} {}", if it.exclusive { "less than" } else { "at most" }, it.limit);
    match (low, high) {
        (Some(low), Some(high)) if low.exclusive || high.exclusive => {
            Some(format!("{} and {}", above(low), below(high)))
        }
        (Some(low), Some(high)) => Some(format!("from {} to {}", low.limit, high.limit)),
        _ => low.map(above).or(high.map(below)),
    }
}

fn count(view: &View<'_>, noun: &str, ends: impl Fn(&Constraint) -> (Option<u64>, Option<u64>)) -> Option<String> {
    let min = view.constraints().filter_map(|it| ends(it).0).max().unwrap_or(0);
    how_many(min, view.constraints().filter_map(|it| ends(it).1).min(), noun)
}

/// Text such as "at most 3 items", or `None` if there is no limit.
pub(super) fn how_many(min: u64, max: Option<u64>, noun: &str) -> Option<String> {
    Some(match (min, max) {
        (0, None) => return None,
        (_, None) => format!("at least {}", counted(min, noun)),
        (_, Some(max)) if min == max => format!("exactly {}", counted(max, noun)),
        (0, Some(max)) => format!("at most {}", counted(max, noun)),
        (_, Some(max)) => format!("{min} to {}", counted(max, noun)),
    })
}
