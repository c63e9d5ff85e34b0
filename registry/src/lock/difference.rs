//! Says how a version's interface differs from the one that was recorded.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use evolvent_schema::Place;
use evolvent_schema::pointer::shown;

use super::definition::{CHECKS, DEFAULTS, Definition, MEMBERS, ORIGIN, REST, WHOLE, split_link, unescape};
use crate::interface::{Body, Def, Interface};
use crate::{Language, SharedType};

/// One thing that is not as it was recorded.
pub(crate) struct Difference {
    /// The part of the payload, as a JSON pointer.
    pub pointer: String,
    pub message: String,
    /// Where that part stands now.
    pub place: Place,
}

/// Walks the recorded types and the present ones in step, nearest first. `now` describes `interface`.
///
/// Run-time checks are compared only `with_checks`, because two spellings of a schema can give different lists.
pub(crate) fn differences(
    recorded: &[Arc<Definition>],
    now: &[Definition],
    interface: &Interface,
    types: &[SharedType],
    with_checks: bool,
) -> Vec<Difference> {
    if recorded.is_empty() || recorded.iter().map(|it| &**it).eq(now) {
        return Vec::new();
    }
    let mut walk = Walk {
        recorded: recorded.iter().map(|it| (it.label.as_str(), &**it)).collect(),
        indices: now.iter().map(|it| it.label.as_str()).zip(0..).collect(),
        types,
        with_checks,
        pending: VecDeque::new(),
        successors: HashMap::new(),
        predecessors: HashMap::new(),
        found: Vec::new(),
    };
    walk.link(&recorded[0].label, &now[0].label, "", interface.defs[0].place);
    while let Some((old, index, pointer)) = walk.pending.pop_front() {
        walk.compare(&Pair { old, new: &now[index], def: &interface.defs[index], pointer });
    }
    walk.found
}

struct Walk<'a> {
    recorded: HashMap<&'a str, &'a Definition>,
    indices: HashMap<&'a str, usize>,
    types: &'a [SharedType],
    with_checks: bool,
    pending: VecDeque<(&'a Definition, usize, String)>,
    /// For each recorded label, the present one in its first place, and that place.
    successors: HashMap<&'a str, (&'a str, String)>,
    /// For each present label, its first place.
    predecessors: HashMap<&'a str, String>,
    found: Vec<Difference>,
}

/// A type as it was recorded and as it is.
struct Pair<'a> {
    old: &'a Definition,
    new: &'a Definition,
    def: &'a Def,
    pointer: String,
}

impl Pair<'_> {
    fn pointer_to(&self, key: &str) -> String {
        match key {
            WHOLE => self.pointer.clone(),
            REST => format!("{}/*", self.pointer),
            _ => self.def.pointer_to(&self.pointer, &unescape(key)),
        }
    }

    /// A slot, for a message.
    fn name(&self, key: &str) -> String {
        match self.def.body {
            _ if [WHOLE, REST].contains(&key) => shown(&self.pointer_to(key)),
            Body::StringEnum | Body::ValueEnum => format!("the value `{}` of {}", unescape(key), shown(&self.pointer)),
            Body::Tagged { .. } | Body::Union => format!("the variant `{}` of {}", unescape(key), shown(&self.pointer)),
            _ => shown(&self.pointer_to(key)),
        }
    }
}

impl<'a> Walk<'a> {
    fn compare(&mut self, pair: &Pair<'a>) {
        let before = self.found.len();
        if pair.old.kind != pair.new.kind {
            let message = format!("{} was {}, and is now {}", shown(&pair.pointer), pair.old.kind, pair.new.kind);
            return self.report(pair.pointer.clone(), pair.def.place, message);
        }
        let slots = pair.def.slots_by_key();
        let place = |key: &str| slots.get(unescape(key).as_str()).map_or(pair.def.place, |slot| slot.place);
        self.compare_members(pair, &place);
        let has_same_members = self.found.len() == before;
        self.compare_section(pair, DEFAULTS, "the default", &place);
        if self.with_checks {
            self.compare_section(pair, CHECKS, "the check", &place);
        }
        // Names follow from the members, so they are worth a word only where those are the same.
        if has_same_members {
            Language::ALL.iter().for_each(|language| self.compare_names(pair, *language));
        }
        if self.found.len() == before {
            self.compare_origins(pair);
        }
    }

    /// Reports a newtype that another of the same name has replaced. A file that is gone has only moved.
    fn compare_origins(&mut self, pair: &Pair<'a>) {
        let Some(&(_, was)) = pair.old.facts(ORIGIN).first() else { return };
        if pair.def.scalar_file.as_deref() != Some(was) && self.types.iter().any(|it| it.major_name() == was) {
            let message = format!("{} is no longer the newtype of the shared type `{was}`", shown(&pair.pointer));
            self.report(pair.pointer.clone(), pair.def.place, message);
        }
    }

    fn compare_members(&mut self, pair: &Pair<'a>, place: &dyn Fn(&str) -> Place) {
        let (old, new) = (pair.old.facts(MEMBERS), pair.new.facts(MEMBERS));
        let (old_types, new_keys): (HashMap<_, _>, HashSet<_>) =
            (old.iter().copied().collect(), new.iter().map(|(key, _)| *key).collect());
        for &(key, ty) in &new {
            let message = match old_types.get(key).map(|was| (was, split_link(was), split_link(ty))) {
                None => format!("{} is new", pair.name(key)),
                Some((_, (was, Some(old)), (is, Some(new)))) if was == is => {
                    let inner = "/*".repeat(is.matches(" of ").count());
                    self.link(old, new, &(pair.pointer_to(key) + &inner), place(key));
                    continue;
                }
                Some((was, ..)) if *was == ty => continue,
                Some((was, ..)) => format!("{} was `{was}`, and is now `{ty}`", pair.name(key)),
            };
            self.report(pair.pointer_to(key), place(key), message);
        }
        for (key, _) in old.iter().filter(|(key, _)| !new_keys.contains(key)) {
            self.report(pair.pointer_to(key), pair.def.place, format!("{} was removed", pair.name(key)));
        }
        let kept = old.iter().filter(|(key, _)| new_keys.contains(key));
        let mut orders = kept.zip(new.iter().filter(|(key, _)| old_types.contains_key(key)));
        if let Some(((was, _), (is, _))) = orders.find(|((was, _), (is, _))| was != is) {
            let message = format!("{} came after `{}`, and now comes before it", pair.name(is), unescape(was));
            self.report(pair.pointer_to(is), place(is), message);
        }
    }

    /// Notes that a place had the type `old` and has `new`. Places that shared a type must still, and no others.
    fn link(&mut self, old: &'a str, new: &'a str, pointer: &str, place: Place) {
        let message = match (self.successors.get(old), self.predecessors.get(new)) {
            (Some((successor, _)), _) if *successor == new => return,
            (Some((_, first)), _) => format!("{} no longer has the type of {}", shown(pointer), shown(first)),
            (None, Some(first)) => format!("{} now has the same type as {}", shown(pointer), shown(first)),
            (None, None) => {
                self.successors.insert(old, (new, pointer.to_owned()));
                self.predecessors.insert(new, pointer.to_owned());
                match self.recorded.get(old).zip(self.indices.get(new)) {
                    Some((old, index)) => return self.pending.push_back((old, *index, pointer.to_owned())),
                    None => format!("the lock is damaged: it lacks the type of {}", shown(pointer)),
                }
            }
        };
        self.report(pointer.to_owned(), place, message);
    }

    /// Compares one fact for each member that both sides have.
    fn compare_section(&mut self, pair: &Pair<'a>, section: &str, what: &str, place: &dyn Fn(&str) -> Place) {
        let [old, new] = [pair.old, pair.new].map(|it| it.facts(section).into_iter().collect::<HashMap<_, _>>());
        let known: HashSet<&str> = pair.old.facts(MEMBERS).into_iter().map(|(key, _)| key).collect();
        let keys = pair.new.facts(MEMBERS).into_iter().map(|(key, _)| key).filter(|key| known.contains(key));
        for key in keys.chain([WHOLE]).filter(|key| old.get(key) != new.get(key)) {
            let [was, is] = [&old, &new].map(|facts| facts.get(key).map_or("none".to_owned(), |it| format!("`{it}`")));
            let message = format!("{what} of {} was {was}, and is now {is}", pair.name(key));
            self.report(pair.pointer_to(key), place(key), message);
        }
    }

    fn compare_names(&mut self, pair: &Pair<'a>, language: Language) {
        let now: HashMap<&str, &str> = pair.new.facts(language.name()).into_iter().collect();
        let facts = pair.old.facts(language.name()).into_iter();
        let mut changed = facts.filter_map(|(key, was)| Some((key, was, *now.get(key).filter(|is| **is != was)?)));
        let Some((fact, was, is)) = changed.next() else { return };
        let mut members = was.split(' ').zip(is.split(' ')).zip(&pair.def.slots);
        let (whole, title) = (shown(&pair.pointer), language.title());
        let (place, message) = match members.find(|((was, is), _)| fact == MEMBERS && was != is) {
            Some(((was, is), slot)) => {
                (slot.place, format!("in {title}, `{}` of {whole} was `{was}`, and is now `{is}`", slot.key))
            }
            None if fact == "home" => (pair.def.place, format!("in {title}, the type of {whole} moved to {is}")),
            None => (pair.def.place, format!("in {title}, the {fact} of {whole} changed from `{was}` to `{is}`")),
        };
        self.report(pair.pointer.clone(), place, message);
    }

    fn report(&mut self, pointer: String, place: Place, message: String) {
        self.found.push(Difference { pointer, message, place });
    }
}
