//! Says in a doc comment what a value must satisfy. The keywords are spelt as in a contract, and as an error's rule.

use evolvent_registry::interface::{Slot, Ty, Use};
use evolvent_schema::{Constraint, excerpt};

use super::docs;

/// The sentences about a field's bounds, pattern, format and default.
pub fn of_slot(slot: &Slot) -> Vec<String> {
    let mut sentences = of_value(&slot.value, "");
    let default = slot.default.as_ref().filter(|_| !slot.is_required);
    sentences.extend(default.map(|default| format!("The default is {}.", docs::code(&excerpt(default)))));
    sentences
}

/// `subject` names the value, as in `each item of each value`. It is empty for the field itself.
fn of_value(value: &Use, subject: &str) -> Vec<String> {
    let within =
        |part: &str| if subject.is_empty() { format!("each {part}") } else { format!("each {part} of {subject}") };
    let inner = match &value.ty {
        Ty::Nullable(inner) => return of_value(inner, subject),
        Ty::List(inner) => of_value(inner, &within("item")),
        Ty::Map(inner) => of_value(inner, &within("value")),
        _ => Vec::new(),
    };
    let keywords: Vec<String> = value.rules.keywords.iter().filter_map(|keyword| spelt(&keyword.constraint)).collect();
    let scope = if subject.is_empty() { String::new() } else { format!(" for {subject}") };
    let own = (!keywords.is_empty()).then(|| format!("Rules{scope}: {}.", keywords.join(", ")));
    own.into_iter().chain(inner).collect()
}

fn spelt(constraint: &Constraint) -> Option<String> {
    use Constraint as C;
    let value = match constraint {
        C::Minimum(bound) | C::Maximum(bound) => bound.limit.to_string(),
        C::MultipleOf(step) => step.to_string(),
        C::MinLength(count) | C::MinItems(count) | C::MinProperties(count) => count.to_string(),
        C::MaxLength(count) | C::MaxItems(count) | C::MaxProperties(count) => count.to_string(),
        C::Pattern(pattern) => pattern.source().to_owned(),
        C::Format(format) => format.name().to_owned(),
        C::UniqueItems => true.to_string(),
        _ => return None,
    };
    Some(docs::code(&format!("{}: {value}", constraint.keyword())))
}
