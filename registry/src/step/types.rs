//! Changes that only show in the types made from two schemas: each breaks source code, though no event tells.

use std::collections::{HashMap, VecDeque};
use std::mem::discriminant;

use evolvent_schema::changes::Bump;
use evolvent_schema::pointer::shown;
use evolvent_schema::{Format, Place, excerpt};

use super::comparison::{Change, Comparison};
use crate::interface::{Body, Case, Def, Interface, Pin, Slot, Ty, Use, typescript};
use crate::{Language, Settings};

impl Comparison {
    /// Adds what keeps source code for `old` from compiling against `new`, which follows it, or changes its meaning.
    pub(super) fn compare_types(&mut self, old: &Interface, new: &Interface, settings: &Settings) {
        for change in changes(old, new, Names::listed(new, settings), &self.changes) {
            if !self.changes.iter().any(|known| (known.rule, &known.path) == (change.rule, &change.path)) {
                // That one says that nothing else changed.
                self.changes.retain(|known| known.rule != "rewritten");
                self.changes.insert(self.changes.partition_point(|known| known.bump == Bump::Major), change);
            }
        }
    }

    /// Adds a changed `x-rust-name` on the root of a shared type. An event's own type is named by its contract instead.
    pub(super) fn compare_own_names(&mut self, old: &Interface, new: &Interface, settings: &Settings) {
        let (is_rust, old, new) = (Names::listed(new, settings).rust, &old.defs[0], &new.defs[0]);
        let asked = |def: &Def| pinned(&def.rust.pin).or(def.hint.own.as_deref()).map(str::to_owned);
        if is_rust && pinned(&old.rust.pin) != pinned(&new.rust.pin) && asked(old) != asked(new) {
            let place = new.rust.pin.as_ref().map_or(new.place, |pin| pin.1);
            let (message, help) = ("the type has another Rust name".to_owned(), "keep `x-rust-name` as it was");
            self.changes.retain(|known| known.rule != "rewritten");
            self.changes.insert(0, Change::new("rust-name-changed", place, message, help));
        }
    }
}

/// Whether all source code for `old` compiles against `new`, which follows it, and means the same.
pub(crate) fn keeps_source(old: &Interface, new: &Interface, settings: &Settings) -> bool {
    changes(old, new, Names::listed(new, settings), &[]).is_empty()
}

/// Whether the types of `new` can stand for those of `old`. Listing TypeScript must not change that.
pub(crate) fn keeps_types(old: &Interface, new: &Interface, settings: &Settings) -> bool {
    changes(old, new, Names { typescript: false, ..Names::listed(new, settings) }, &[]).is_empty()
}

/// The languages whose own names and types are compared. Those of Python follow from what all languages share.
#[derive(Clone, Copy)]
struct Names {
    rust: bool,
    typescript: bool,
    /// Whether Rust may have the types of a time crate.
    dates: bool,
}

impl Names {
    fn listed(interface: &Interface, settings: &Settings) -> Names {
        let prints = |language: Language| settings.lists(language) && language.edition(settings) == interface.edition;
        let rust = prints(Language::Rust);
        Names { rust, typescript: prints(Language::TypeScript), dates: rust && interface.edition.keeps_date_formats() }
    }
}

fn changes(old: &Interface, new: &Interface, names: Names, known: &[Change]) -> Vec<Change> {
    let retyped = known.iter().filter(|it| ["type-changed", "nullability-changed"].contains(&it.rule));
    let mut walk = Walk {
        old: &old.defs,
        new: &new.defs,
        names,
        is_major: known.iter().any(|change| change.bump == Bump::Major),
        retyped_at: retyped.map(|change| change.path.as_str()).collect(),
        successors: HashMap::from([(0, (0, String::new()))]),
        pending: VecDeque::from([(0, 0, String::new())]),
        changes: Vec::new(),
    };
    while let Some((old, new, pointer)) = walk.pending.pop_front() {
        walk.compare_defs(old, new, &pointer);
    }
    walk.changes
}

struct Walk<'a> {
    old: &'a [Def],
    new: &'a [Def],
    names: Names,
    /// Whether the comparison of the schemas has found a major change. It names changed types better than this walk.
    is_major: bool,
    /// The places whose type it has found changed.
    retyped_at: Vec<&'a str>,
    /// For each old type, the new type in its first place, and that place.
    successors: HashMap<usize, (usize, String)>,
    pending: VecDeque<(usize, usize, String)>,
    changes: Vec<Change>,
}

impl Walk<'_> {
    fn compare_defs(&mut self, old: usize, new: usize, pointer: &str) {
        let (is_root, old, new) = (old == 0, &self.old[old], &self.new[new]);
        if self.is_newtype_changed([Some(old), Some(new)], &|| pointer.to_owned(), new.place) {
            return;
        }
        if !old.is_same_kind(new) {
            return self.retyped(pointer, new.place);
        }
        let is_named_as_before = |name: Option<&String>| name.is_some_and(|name| old.rust.names.contains(name));
        let asked = new.rust.pin.as_ref().map(|(pin, _)| pin).or(new.hint.own.as_ref());
        if !is_root
            && pinned(&old.rust.pin) != pinned(&new.rust.pin)
            && !is_named_as_before(asked.or(Some(&new.hint.role)))
        {
            self.repinned(pointer, &old.rust.pin, &new.rust.pin, new.place);
        }
        if self.names.typescript && matches!(new.body, Body::Tagged { .. }) {
            self.compare_unknown_tags(old, new, pointer);
        }
        let mut slots = old.slots_by_key();
        for slot in &new.slots {
            match slots.remove(slot.key.as_str()) {
                Some(before) => self.compare_slots(new, before, slot, pointer),
                None if slot.is_required && matches!(new.body, Body::Record { .. }) => {
                    self.retyped(pointer, slot.place)
                }
                None => {}
            }
        }
        if !slots.is_empty() || (old.rest.is_some() && new.rest.is_none()) {
            self.retyped(pointer, new.place);
        }
        if let Some((before, now)) = old.rest.as_ref().zip(new.rest.as_ref()) {
            self.compare_uses(before, now, &|| format!("{pointer}/*"), new.place);
        }
    }

    fn compare_slots(&mut self, holder: &Def, old: &Slot, new: &Slot, outer: &str) {
        let pointer = || holder.pointer_to(outer, &new.key);
        if old.is_required != new.is_required {
            self.retyped(&pointer(), new.place);
        }
        if pinned(&old.rust.pin) != pinned(&new.rust.pin) {
            let case = if matches!(holder.body, Body::Record { .. }) { Case::Snake } else { Case::Pascal };
            if pinned(&new.rust.pin).map_or_else(|| case.natural(&new.label), str::to_owned) != old.rust.name {
                self.repinned(&pointer(), &old.rust.pin, &new.rust.pin, new.place);
            }
        }
        if let Some(before) = old.default.as_ref().filter(|_| !new.is_required)
            && !new.default.as_ref().is_some_and(|now| evolvent_schema::equal(before, now))
        {
            let message = format!("the default of {}, {}, no longer applies", shown(&pointer()), excerpt(before));
            self.report("default-changed", &pointer(), new.place, message, "keep that default valid");
        }
        self.compare_uses(&old.value, &new.value, &pointer, new.place);
    }

    fn compare_uses(&mut self, old: &Use, new: &Use, pointer: &dyn Fn() -> String, place: Place) {
        let is_wrapper = |defs: &[Def], index: usize| matches!(defs[index].body, Body::Newtype);
        let defs = [(self.old, old), (self.new, new)].map(|(defs, value)| match value.ty {
            Ty::Named(index) => Some(&defs[index]),
            _ => None,
        });
        if self.is_newtype_changed(defs, pointer, place) {
            return;
        }
        match (&old.ty, &new.ty) {
            (Ty::Nullable(old), Ty::Nullable(new)) => self.compare_uses(old, new, pointer, place),
            (Ty::List(old), Ty::List(new)) | (Ty::Map(old), Ty::Map(new)) => {
                self.compare_uses(old, new, &|| pointer() + "/*", place);
            }
            (Ty::Named(old), Ty::Named(new)) => self.follow(*old, *new, pointer(), place),
            (Ty::Named(old), Ty::List(_) | Ty::Map(_)) if is_wrapper(self.old, *old) => {
                let message = format!("{} had a named type, and is now a plain collection", shown(&pointer()));
                self.report("type-changed", &pointer(), place, message, "refer to the recursive schema as before");
            }
            (Ty::List(_) | Ty::Map(_), Ty::Named(new)) if is_wrapper(self.new, *new) => {
                let message = format!("{} was a plain collection, and now has a named type", shown(&pointer()));
                self.report("type-changed", &pointer(), place, message, "spell its outermost level out as before");
            }
            (Ty::Integer(old), Ty::Integer(new)) if old != new => self.retyped(&pointer(), place),
            (Ty::Integer(_), Ty::Integer(_)) if self.names.typescript => {
                self.compare_integers(old, new, pointer, place)
            }
            (Ty::Text, Ty::Text) if self.names.dates && !self.is_major => self.compare_dates(old, new, pointer, place),
            (old, new) if discriminant(old) != discriminant(new) => self.retyped(&pointer(), place),
            _ => {}
        }
    }

    /// Reports a value that gains, loses or changes its newtype. A newtype's name is all that it means, so it counts.
    fn is_newtype_changed(&mut self, defs: [Option<&Def>; 2], pointer: &dyn Fn() -> String, place: Place) -> bool {
        let [old, new] = defs.map(|def| def.filter(|def| def.is_named_scalar));
        let name = |def: &Def| def.hint.own.as_ref().map_or("a newtype".into(), |own| format!("the newtype `{own}`"));
        let (change, help) = match (old, new) {
            (None, Some(new)) => (format!("is now {}", name(new)), "leave `x-newtype` out"),
            (Some(old), None) => (format!("is no longer {}", name(old)), "keep `x-newtype: true`"),
            (Some(old), Some(new)) if old.hint.own != new.hint.own => {
                (format!("was {} and is now {}", name(old), name(new)), "refer to the same type as before")
            }
            // An event's own newtype may move to a shared file, since no other event had it.
            (Some(old @ Def { scalar_file: Some(file), .. }), Some(new)) if old.scalar_file != new.scalar_file => {
                (format!("is no longer {} of the shared type `{file}`", name(old)), "refer to the same type as before")
            }
            _ => return false,
        };
        let pointer = pointer();
        // Where the schemas' own comparison has found another type, that says it all.
        if !self.retyped_at.contains(&pointer.as_str()) {
            self.report("newtype-changed", &pointer, place, format!("{} {change}", shown(&pointer)), help);
        }
        true
    }

    fn compare_integers(&mut self, old: &Use, new: &Use, pointer: &dyn Fn() -> String, place: Place) {
        let types = typescript::integer_type(old).zip(typescript::integer_type(new));
        let Some((was, is)) = types.filter(|(was, is)| was != is) else { return };
        let message = format!("in TypeScript, {} was a `{was}`, and is now a `{is}`", shown(&pointer()));
        let help = match typescript::is_bigint(old) {
            true => "give it `format: int64` or `uint64`, or keep its bound",
            false => "keep its bounds within 2^53, and give it no 64-bit format",
        };
        self.report("bigint-changed", &pointer(), place, message, help);
    }

    /// The check cannot know which programs take dates from a time crate, so it keeps the types of all that might.
    fn compare_dates(&mut self, old: &Use, new: &Use, pointer: &dyn Fn() -> String, place: Place) {
        let [old, new] = [old, new].map(|value| value.format().filter(|it| matches!(it, Format::Date | Format::Time)));
        let Some(format) = old.or(new).filter(|_| old != new).map(Format::name) else { return };
        let (change, help) = match old {
            Some(_) => ("is no longer", format!("keep `format: {format}` where it was")),
            None => ("is now", format!("leave `format: {format}` out")),
        };
        let pointer = pointer();
        let message = format!("{} {change} a {format}, which has a type of its own with `time_crate`", shown(&pointer));
        self.report("format-changed", &pointer, place, message, &help);
    }

    fn compare_unknown_tags(&mut self, old: &Def, new: &Def, pointer: &str) {
        let tag = typescript::unknown_tag(old);
        if let Some(variant) = new.slot(&tag) {
            let message = format!("in TypeScript, `{tag}` was the tag of an unknown variant of {}", shown(pointer));
            self.report("unknown-tag-taken", pointer, variant.place, message, "give the variant another tag");
        }
    }

    /// Places that had one type must still have one, or code that copies a value between them stops compiling.
    fn follow(&mut self, old: usize, new: usize, pointer: String, place: Place) {
        match self.successors.get(&old) {
            None => {
                self.successors.insert(old, (new, pointer.clone()));
                self.pending.push_back((old, new, pointer));
            }
            Some((successor, _)) if *successor == new => {}
            Some(_) if !self.old[old].is_same_kind(&self.new[new]) => self.retyped(&pointer, place),
            Some((_, first)) => {
                let message = format!("{} no longer has the type of {}", shown(&pointer), shown(first));
                self.report("type-split", &pointer, place, message, "let both refer to one schema");
            }
        }
    }

    fn repinned(&mut self, pointer: &str, old: &Option<Pin>, new: &Option<Pin>, place: Place) {
        if self.names.rust {
            let help = pinned(old).map_or("leave `x-rust-name` out".into(), |it| format!("keep `x-rust-name: {it}`"));
            let (place, message) =
                (new.as_ref().map_or(place, |pin| pin.1), format!("{} has another Rust name", shown(pointer)));
            self.report("rust-name-changed", pointer, place, message, &help);
        }
    }

    /// A safety net: the comparison of the schemas should have reported any changed type.
    fn retyped(&mut self, pointer: &str, place: Place) {
        if !self.is_major {
            self.report(
                "type-changed",
                pointer,
                place,
                format!("{} has another type", shown(pointer)),
                "keep its type",
            );
        }
    }

    fn report(&mut self, rule: &'static str, pointer: &str, place: Place, message: String, help: &str) {
        self.changes.push(Change { path: pointer.to_owned(), ..Change::new(rule, place, message, help) });
    }
}

fn pinned(pin: &Option<Pin>) -> Option<&str> {
    pin.as_ref().map(|(name, _)| name.as_str())
}
