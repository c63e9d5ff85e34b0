//! Finds the words that tell each branch of an untagged union from the others.
//!
//! They depend neither on the order of the branches nor on prose, since both are free to edit.

use std::collections::{BTreeSet, HashMap};

use evolvent_schema::shape::{Kind, Member, Parts, Variant};
use evolvent_schema::{Model, NodeId, normal_text};

/// How many traits one label joins.
const MAX_TRAITS: usize = 3;

/// Something that a branch says about its values.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Trait<'m> {
    /// A member's only value, in words.
    Constant(&'m str, String),
    Required(&'m str),
    Declared(&'m str),
    /// The type of a member or of the items, in words.
    Typed(String),
}

impl Trait<'_> {
    /// A weak trait is used only where no other tells anything.
    fn is_weak(&self) -> bool {
        matches!(self, Trait::Declared(_) | Trait::Typed(_))
    }

    fn words(&self) -> &str {
        match self {
            Trait::Constant(_, words) | Trait::Typed(words) => words,
            Trait::Required(name) | Trait::Declared(name) => name,
        }
    }
}

/// The name of a schema that has one of its own.
pub(super) type OwnName<'a> = &'a dyn Fn(NodeId) -> Option<String>;

/// A label for each variant. `None` for one that has no branch, or whose branch says nothing.
pub(super) fn telling(model: &Model, variants: &[Variant], own_name: OwnName<'_>) -> Vec<Option<String>> {
    let mut branches: Vec<Vec<Trait<'_>>> = variants.iter().map(|it| traits(model, it, own_name)).collect();
    keep_rival_constants(&mut branches);
    let mut holders: HashMap<&Trait<'_>, BTreeSet<usize>> = HashMap::new();
    for (index, traits) in branches.iter().enumerate() {
        traits.iter().for_each(|it| _ = holders.entry(it).or_default().insert(index));
    }
    branches.iter().map(|traits| label(traits, &holders, branches.len())).collect()
}

fn label(traits: &[Trait<'_>], holders: &HashMap<&Trait<'_>, BTreeSet<usize>>, count: usize) -> Option<String> {
    let narrowing = |is_weak: bool| {
        let candidates = || traits.iter().filter(|it| it.is_weak() == is_weak);
        // Of equals the first wins: a constant, and then the member that the branch declares first.
        let first = candidates().min_by_key(|it| holders[it].len()).filter(|it| holders[it].len() < count)?;
        let (mut words, mut alike) = (vec![first.words()], holders[first].clone());
        while alike.len() > 1 && words.len() < MAX_TRAITS {
            let next = candidates().map(|it| (it, &alike & &holders[it])).min_by_key(|(_, left)| left.len());
            let Some((next, left)) = next.filter(|(_, left)| left.len() < alike.len()) else { break };
            words.push(next.words());
            alike = left;
        }
        Some(words.join(" "))
    };
    narrowing(false).or_else(|| narrowing(true)).or_else(|| Some(traits.first()?.words().to_owned()))
}

/// A constant says more than its member's name only where another branch has another value for that member.
fn keep_rival_constants(branches: &mut [Vec<Trait<'_>>]) {
    let mut values: HashMap<&str, BTreeSet<String>> = HashMap::new();
    for found in branches.iter().flatten() {
        if let Trait::Constant(name, value) = found {
            values.entry(name).or_default().insert(value.clone());
        }
    }
    let is_telling = |it: &Trait<'_>| !matches!(it, Trait::Constant(name, _) if values[name].len() == 1);
    branches.iter_mut().for_each(|traits| traits.retain(is_telling));
}

/// The traits of a variant's own branch, the most telling kinds first.
fn traits<'m>(model: &'m Model, variant: &Variant, own_name: OwnName<'_>) -> Vec<Trait<'m>> {
    let type_name = |parts: &Parts| {
        let shape = model.shape(parts);
        shape.nodes.iter().find_map(|&node| own_name(node)).unwrap_or_else(|| shape.types.to_string())
    };
    match variant.branch.map(|branch| model.shape(&Parts::of(branch).within(variant.types)).kind) {
        Some(Kind::Record(record)) => {
            let members = || record.members.iter();
            let required = members().filter(|it| it.required.is_some()).map(|it| Trait::Required(it.name));
            (members().filter_map(|member| constant(model, member)).chain(required))
                .chain(members().map(|it| Trait::Declared(it.name)))
                .chain(members().map(|it| Trait::Typed(format!("{} {}", it.name, type_name(&it.parts)))))
                .collect()
        }
        Some(Kind::Tagged(union)) => vec![Trait::Typed(format!("by {}", union.tag))],
        Some(Kind::List(items)) => vec![Trait::Typed(format!("{} list", type_name(&items)))],
        Some(Kind::Map(others)) => vec![Trait::Typed(format!("{} map", type_name(&others.values)))],
        _ => Vec::new(),
    }
}

fn constant<'m>(model: &Model, member: &Member<'m>) -> Option<Trait<'m>> {
    let Kind::Enum(values) = model.shape(&member.parts).kind else { return None };
    let [only] = values.as_slice() else { return None };
    let words = match only.value.as_str() {
        Some(text) if text.starts_with(char::is_alphabetic) => text.to_owned(),
        Some(text) => format!("{} {text}", member.name),
        None if only.value.is_object() || only.value.is_array() => return None,
        None => format!("{} {}", member.name, normal_text(only.value.nearest())),
    };
    Some(Trait::Constant(member.name, words))
}
