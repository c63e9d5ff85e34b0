//! The editions of the generated Rust. Each difference between them is one question here, and a row of
//! `docs/editions.md`.

use evolvent_schema::changes::Differ;
use evolvent_schema::shape::Branches;
use evolvent_schema::{Located, Model};

use crate::format::reader::{Read, Reader};
use crate::{Language, Settings};

/// An edition of the generated Rust. A later one may name and type things in ways that would break earlier code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edition {
    /// The names and types of the first release.
    #[default]
    One = 1,
    /// Better names and types, and more traits.
    Two = 2,
    /// What TypeScript and Python print: the types of the second, with names that suit them. No setting selects it.
    #[doc(hidden)]
    Portable = 3,
}

impl Edition {
    /// The edition of a new registry.
    pub const LATEST: Edition = Edition::Two;
    const ALL: [Edition; 3] = [Edition::One, Edition::Two, Edition::Portable];

    /// Whether names are made for Rust, and so follow `rust_name` and `x-rust-name`.
    pub fn is_for_rust(self) -> bool {
        self != Edition::Portable
    }

    /// Whether `x-newtype` makes a named scalar a type of its own.
    pub fn has_newtypes(self) -> bool {
        self >= Edition::Two
    }

    /// Whether generated types have the impls that a program might have written for itself: `Ord` and `values` for an
    /// enum, `From` for a union, the inner type's traits for a newtype, and `Contract` for an event.
    pub fn has_conveniences(self) -> bool {
        self >= Edition::Two
    }

    /// Whether a union's branches keep their own types: a shared one stays one type, and a tagged union stays typed.
    pub fn branches(self) -> Branches {
        if self >= Edition::Two { Branches::Kept } else { Branches::Copied }
    }

    /// Whether an inline branch is named by what tells it from the others, and not by its first required members.
    pub fn names_branches_apart(self) -> bool {
        self >= Edition::Two
    }

    /// Whether the item of a list such as `shelves` or `branches` is named by its true singular.
    pub(crate) fn knows_more_plurals(self) -> bool {
        self >= Edition::Two
    }

    /// Whether `AnyEvent` is `Serialize`, which a program might have implemented for itself.
    pub fn serializes_any_event(self) -> bool {
        self >= Edition::Two
    }

    /// Whether a minor must keep the formats `date` and `time` even where they refuse nothing, as `time_crate` gives
    /// them types of their own.
    pub(crate) fn keeps_date_formats(self) -> bool {
        self == Edition::Two
    }

    /// Whether `check` warns of a schema that has `properties` or `items`, and no `type`.
    pub fn lints_missing_types(self) -> bool {
        self >= Edition::Two
    }
}

impl std::fmt::Display for Edition {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}", *self as u8)
    }
}

impl Read for Edition {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Edition> {
        reader.word(value, &["1", "2"]).map(|index| Edition::ALL[index])
    }
}

impl Language {
    /// The edition whose types this language prints. Only Rust has released code that needs the first.
    pub fn edition(self, settings: &Settings) -> Edition {
        if self == Language::Rust { settings.edition } else { Edition::Portable }
    }
}

impl Settings {
    /// A differ that finds what a step breaks in any of the [`editions`](Self::editions).
    pub(crate) fn differ<'m>(&self, model: &'m Model) -> Differ<'m> {
        Differ::new(model).also_with(self.editions().map(Edition::branches))
    }

    /// The editions whose types are checked: Rust's, and then the portable one if another language is listed.
    pub fn editions(&self) -> impl Iterator<Item = Edition> {
        let is_printed = move |edition| Language::ALL.iter().any(|it| self.lists(*it) && it.edition(self) == edition);
        Edition::ALL.into_iter().filter(move |&edition| edition == self.edition || is_printed(edition))
    }
}

/// One value for each edition.
#[derive(Clone, Debug, Default)]
pub(crate) struct PerEdition<T>([T; Edition::ALL.len()]);

impl<T> std::ops::Index<Edition> for PerEdition<T> {
    type Output = T;

    fn index(&self, edition: Edition) -> &T {
        &self.0[edition as usize - 1]
    }
}
