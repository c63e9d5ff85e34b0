//! Guesses which of an object's added members is a removed one under a new name.

use super::walk::Walk;
use crate::shape::{Kind, Member};
use crate::{Constraint, NodeId};

/// No rename is guessed if there are more pairs of a removed and an added member than this.
const MAX_CANDIDATES: usize = 400;

/// The index of a removed member, and that of an added one.
pub(super) type Candidate = (usize, usize);

/// Pairs of a removed and an added member. No member is twice in one list.
#[derive(Default)]
pub(super) struct Renames {
    /// The pairs for which there is evidence.
    pub likely: Vec<Candidate>,
    /// The pairs that version 0.1.0 reported, for which an equivalent schema was enough. Stored waivers name these.
    pub former: Vec<Candidate>,
}

impl<'m> Walk<'_, 'm> {
    pub(super) fn renames(&mut self, removed: &[&Member<'m>], added: &[&Member<'m>]) -> Renames {
        if removed.len() * added.len() > MAX_CANDIDATES {
            return Renames::default();
        }
        let mut alike: Vec<Candidate> =
            (0..removed.len()).flat_map(|old| (0..added.len()).map(move |new| (old, new))).collect();
        alike.retain(|&(old, new)| {
            removed[old].required.is_some() == added[new].required.is_some()
                && self.are_equivalent(removed[old].parts.nodes(), added[new].parts.nodes())
        });
        let distance = |&(old, new): &Candidate| {
            strsim::osa_distance(&removed[old].name.to_lowercase(), &added[new].name.to_lowercase())
        };
        alike.sort_by_cached_key(|pair| (pair.0, distance(pair)));
        let has_evidence = |&(old, new): &Candidate| {
            let is_only_one = alike.iter().filter(|other| other.0 == old || other.1 == new).count() == 1;
            let (old, new) = (removed[old], added[new]);
            are_similar(old.name, new.name)
                || match (self.own_prose(old), self.own_prose(new)) {
                    (Some(old), Some(new)) => old == new,
                    _ => is_only_one && self.is_distinctive(old),
                }
        };
        let mut likely: Vec<Candidate> = alike.iter().copied().filter(has_evidence).collect();
        likely.sort_by_cached_key(|pair| (!are_similar(removed[pair.0].name, added[pair.1].name), distance(pair)));
        Renames { likely: one_to_one(&likely), former: one_to_one(&alike) }
    }

    /// What the member says of itself. The prose of a type that it refers to is about all of that type's uses.
    fn own_prose(&self, member: &Member<'m>) -> Option<&'m str> {
        let notes = self.model[*member.parts.nodes().first()?].notes();
        notes.description.as_deref().or(notes.title.as_deref()).map(str::trim).filter(|prose| !prose.is_empty())
    }

    /// Whether two unrelated members would hardly have this schema by chance.
    fn is_distinctive(&self, member: &Member<'m>) -> bool {
        let mut shape = self.model.shape(&member.parts);
        // One level each of an option and a list is enough, and a list may contain itself.
        for _ in 0..2 {
            if let Kind::Nullable(inner) | Kind::List(inner) = &shape.kind {
                shape = self.model.shape(inner);
            }
        }
        let has_pattern =
            |node: &NodeId| self.model[*node].constraints().any(|it| matches!(it, Constraint::Pattern(_)));
        match &shape.kind {
            Kind::Record(record) => !record.members.is_empty(),
            Kind::Enum(values) => values.len() > 1,
            Kind::Tagged(_) => true,
            _ => shape.nodes.iter().any(has_pattern),
        }
    }
}

/// Takes each pair in turn, unless one of its members is taken.
fn one_to_one(candidates: &[Candidate]) -> Vec<Candidate> {
    let mut taken: Vec<Candidate> = Vec::new();
    for &(old, new) in candidates {
        if taken.iter().all(|other| other.0 != old && other.1 != new) {
            taken.push((old, new));
        }
    }
    taken
}

/// Whether the names differ only in case, by a slip, by an abbreviation, or by added words.
fn are_similar(one: &str, other: &str) -> bool {
    let (one, other) = (words(one), words(other));
    let is_alike = |one: &str, other: &str| {
        let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
        (short.len() >= 3 && long.starts_with(short)) || strsim::osa_distance(one, other) <= long.len() / 5
    };
    let is_within = |few: &[String], many: &[String]| {
        !few.is_empty() && few.iter().all(|word| many.iter().any(|other| is_alike(word, other)))
    };
    strsim::osa_distance(&one.concat(), &other.concat()) <= usize::from(one.concat().len() >= 5)
        || is_within(&one, &other)
        || is_within(&other, &one)
}

/// The words of a name in any case, in lower case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        spaced.extend((letter.is_uppercase() && !previous.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        previous = letter;
    }
    spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
