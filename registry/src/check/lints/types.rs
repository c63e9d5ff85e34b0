//! Lints on schemas that give other types than their author meant.

use evolvent_schema::{NodeId, Place, Types};

use crate::interface::{Body, Def, Ty};
use crate::{Finding, Language, Registry};

/// Reports an `x-newtype` that has no effect.
pub(super) fn newtype(registry: &Registry, id: NodeId) -> Option<(Place, Finding)> {
    let (model, settings) = (registry.model(), registry.settings());
    let notes = model[id].notes();
    let (_, value) = notes.other.iter().find(|(key, value)| key == "x-newtype" && *value != false)?;
    let misplaced = |message: String, help: &str| Finding::warning("misplaced-newtype", message).help(help);
    let Some(place) = notes.newtype else {
        let help = "write `x-newtype: true`; the type is named after its file or its key in `$defs`";
        let message = format!("`x-newtype` is {}, which has no effect", evolvent_schema::excerpt(value));
        return Some((model[id].place, misplaced(message, help)));
    };
    let finding = if model.named_scalar(id).is_some() {
        (settings.lists(Language::Rust) && !settings.edition.has_newtypes()).then_some(())?;
        let message = format!("`x-newtype` has no effect on Rust in edition {}", settings.edition);
        Finding::warning("newtype-needs-edition", message).help("set `edition: 2` in evolvent.yaml")
    } else if model.scalar(id).is_some() {
        let help = "move the schema to a file in `types/` or an entry of `$defs`, and refer to it with `$ref`";
        misplaced("`x-newtype` has no effect on a schema that has no name".into(), help)
    } else {
        let message = "`x-newtype` has an effect only on a string, a number or a boolean".into();
        misplaced(message, "remove it; an object with members, an enum and a union are types of their own anyway")
    };
    Some((place, finding))
}

/// Reports a union that exists only because a schema describes an object or an array, and does not say that it is one.
pub(super) fn missing_type(def: &Def) -> Option<(Place, Finding)> {
    let (other, described) = def.slots.split_last().filter(|_| matches!(def.body, Body::Union))?;
    let [only] = described else { return None };
    (matches!(other.value.leaf(), Ty::Any) && other.branch.is_none() && other.key == "other").then_some(())?;
    let (name, parts) =
        if only.value.rules.types == Types::OBJECT { ("object", "members") } else { ("array", "items") };
    let finding = Finding::warning("missing-type", format!("this schema describes {parts}, but has no `type`"))
        .label(format!("it allows any value that is no {name} too, so its type is wrapped in a union with raw JSON"))
        .help(format!("add `type: {name}`; once a version is published, that needs a major"));
    Some((def.place, finding))
}
