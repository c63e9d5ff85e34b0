//! The term store. Terms are interned, so comparing two of them compares two numbers.

use std::hash::{Hash, Hasher};
use std::ops::{BitOr, Index, Not};
use std::sync::Arc;

use super::{Map, fingerprint};
use crate::{Bound, Decimal, Format, NodeId, Reading, Types};

/// A statement about one JSON value: an atom or its negation. The lowest bit of each field marks negation.
///
/// Terms are sorted and hashed by a hash of their content, so a search does not depend on what was stored earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    hash: u32,
    index: u32,
}

/// An interned string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol {
    hash: u32,
    index: u32,
}

/// A statement that a term asserts or negates. As in JSON Schema, an atom about one type is true of all other types.
/// The exceptions are those described with "Is".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A conjunction. A disjunction is stored as a negated conjunction of negated terms.
    All(Arc<[Term]>),
    /// Is of one of these types.
    Type(Types),
    /// Is `true`.
    IsTrue,
    /// Is one of these numbers, which are sorted.
    Numbers(Arc<[Decimal]>),
    /// Is one of these strings, which are sorted.
    Strings(Arc<[Symbol]>),
    Minimum(Bound),
    Maximum(Bound),
    MultipleOf(Decimal),
    /// The least size of a string, an array or an object.
    AtLeast(Types, u64),
    /// The greatest size of a string, an array or an object.
    AtMost(Types, u64),
    Pattern(Symbol),
    Format(Format),
    Has(Symbol),
    /// This member is absent or satisfies the term.
    Member(Symbol, Term),
    /// Each member whose name satisfies `names` satisfies `value`.
    Each {
        names: Term,
        value: Term,
    },
    /// This item is absent or satisfies the term.
    Item(u64, Term),
    /// Each item from this one on satisfies the term.
    Rest(u64, Term),
    /// At least this many items satisfy the term.
    CountAtLeast(u64, Term),
    /// At most this many items satisfy the term.
    CountAtMost(u64, Term),
    Unique,
    /// A recursive reference. It is unfolded only when the search reaches it.
    Later(Link, Mode),
    /// Not a statement: it identifies a group of mutually recursive schemas.
    Cycle(Arc<[Term]>),
    /// Means `wide`, and records that `strict` implies it.
    Relaxed {
        strict: Term,
        wide: Term,
    },
    /// The value satisfies `strict` and follows the writer's rule, whose marks are in `guide`. Never negated.
    Written {
        strict: Term,
        guide: Term,
    },
    /// An additional `anyOf` branch, whose members the writer may also write. Never negated.
    Perhaps(Term),
    /// True of every value. It tells the search which members a writer may write. Never negated.
    Mark(Mark),
    /// An `unevaluated*` keyword that is too complex to translate.
    Opaque(NodeId, Mode),
}

/// Each schema has four terms: one for each [`Reading`], and its guide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Strict,
    Tolerant,
    Newer,
    /// The marks of the writer's rule.
    Guide,
}

impl From<Reading> for Mode {
    fn from(reading: Reading) -> Mode {
        match reading {
            Reading::Strict => Mode::Strict,
            Reading::Tolerant => Mode::Tolerant,
            Reading::Newer => Mode::Newer,
        }
    }
}

/// Identifies one schema in a group of mutually recursive schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub cycle: Term,
    pub position: usize,
}

/// What one schema adds to the writer's rule for an object.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// These members are declared.
    Declares(Arc<[Symbol]>),
    /// The writer writes only declared members, unless the object is also marked `Open`.
    Ordinary,
    /// The writer may write any valid member.
    Open,
    /// A `minProperties`, which may need more members than are declared.
    Crowded,
    /// Another keyword that may require a member without declaring it.
    Demanding,
}

/// Which notable atoms a term contains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    const NONE: Flags = Flags(0);
    /// A mark, at any depth.
    pub const MARKED: Flags = Flags(1);
    /// `Mark::Ordinary`, at any depth.
    pub const BINDING: Flags = Flags(2);
    /// A type that distinguishes `1` from `1.0`, at any depth.
    pub const SPELLING: Flags = Flags(4);
    /// `Mark::Crowded` or `Mark::Demanding`, for the value itself.
    pub const DEMANDING: Flags = Flags(8);

    fn nested(self) -> Flags {
        Flags(self.0 & !Flags::DEMANDING.0)
    }
}

impl BitOr for Flags {
    type Output = Flags;
    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

#[derive(Clone, Copy)]
struct Summary {
    may: Types,
    must: Types,
    flags: Flags,
}

/// The store of all terms and strings.
pub struct Terms {
    atoms: Vec<(Atom, Summary)>,
    known: Map<Atom, Term>,
    texts: Vec<Arc<str>>,
    symbols: Map<Arc<str>, Symbol>,
}

impl Term {
    pub const TRUE: Term = Term { hash: 0, index: 0 };
    pub const FALSE: Term = Term { hash: 1, index: 1 };

    pub fn is_positive(self) -> bool {
        self.index & 1 == 0
    }

    /// The term, or its negation if `positive` is false.
    pub fn signed(self, positive: bool) -> Term {
        if positive { self } else { !self }
    }
}

impl Not for Term {
    type Output = Term;
    fn not(self) -> Term {
        Term { hash: self.hash ^ 1, index: self.index ^ 1 }
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.hash);
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.hash);
    }
}

impl Terms {
    pub fn new() -> Terms {
        let truth = (Atom::Type(Types::ANY), Summary { may: Types::ANY, must: Types::ANY, flags: Flags::NONE });
        Terms { atoms: vec![truth], known: Map::default(), texts: Vec::new(), symbols: Map::default() }
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        self.known_symbol(text).unwrap_or_else(|| {
            let symbol = Symbol { hash: fingerprint(text) as u32, index: self.texts.len() as u32 };
            let text: Arc<str> = text.into();
            self.texts.push(text.clone());
            self.symbols.insert(text, symbol);
            symbol
        })
    }

    pub fn known_symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &Arc<str> {
        &self.texts[symbol.index as usize]
    }

    /// Interns `atom`. Returns `TRUE` or `FALSE` if the types alone decide it.
    pub fn atom(&mut self, atom: Atom) -> Term {
        let summary = self.summarize(&atom);
        if summary.may == Types::NONE {
            return Term::FALSE;
        }
        if summary.must == Types::ANY {
            return Term::TRUE;
        }
        *self.known.entry(atom).or_insert_with_key(|atom| {
            let term = Term { hash: (fingerprint(atom) as u32) << 1, index: (self.atoms.len() as u32) << 1 };
            self.atoms.push((atom.clone(), summary));
            term
        })
    }

    /// The types for which the term can be true.
    pub fn may(&self, term: Term) -> Types {
        if term.is_positive() { self.summary(term).may } else { !self.summary(term).must }
    }

    /// The types for which the term is always true.
    pub fn must(&self, term: Term) -> Types {
        !self.may(!term)
    }

    pub fn has(&self, term: Term, flags: Flags) -> bool {
        self.summary(term).flags.0 & flags.0 != 0
    }

    fn summary(&self, term: Term) -> Summary {
        self.atoms[(term.index >> 1) as usize].1
    }

    fn summarize(&self, atom: &Atom) -> Summary {
        let is = |may| Summary { may, must: Types::NONE, flags: Flags::NONE };
        let about = |types: Types, flags| Summary { may: Types::ANY, must: !types, flags };
        let holding = |types, part: Term, vacuous: bool| {
            about(if vacuous { Types::NONE } else { types }, self.summary(part).flags.nested())
        };
        match *atom {
            Atom::All(ref parts) => self.conjoin(parts),
            Atom::Written { strict, guide } => self.conjoin(&[strict, guide]),
            Atom::Type(types) => {
                let spelt = types.intersects(Types::INTEGER) && !types.contains(Types::INTEGER);
                Summary { may: types, must: types, flags: if spelt { Flags::SPELLING } else { Flags::NONE } }
            }
            Atom::IsTrue => is(Types::BOOLEAN),
            Atom::Numbers(ref numbers) => is(numbers.iter().fold(Types::NONE, |types, number| {
                types | if number.is_integer() { Types::INTEGER } else { Types::FRACTION }
            })),
            Atom::Strings(ref strings) => is(if strings.is_empty() { Types::NONE } else { Types::STRING }),
            Atom::Minimum(_) | Atom::Maximum(_) | Atom::MultipleOf(_) => about(Types::NUMBER, Flags::NONE),
            Atom::AtLeast(_, 0) => about(Types::NONE, Flags::NONE),
            Atom::AtLeast(types, _) | Atom::AtMost(types, _) => about(types, Flags::NONE),
            Atom::Pattern(_) | Atom::Format(_) => about(Types::STRING, Flags::NONE),
            Atom::Has(_) => about(Types::OBJECT, Flags::NONE),
            Atom::Unique => about(Types::ARRAY, Flags::NONE),
            Atom::Member(_, value) => holding(Types::OBJECT, value, value == Term::TRUE),
            Atom::Each { names, value } => {
                holding(Types::OBJECT, value, value == Term::TRUE || !self.may(names).contains(Types::STRING))
            }
            Atom::Item(_, item) | Atom::Rest(_, item) => holding(Types::ARRAY, item, item == Term::TRUE),
            Atom::CountAtLeast(count, item) => holding(Types::ARRAY, item, count == 0),
            Atom::CountAtMost(_, item) => holding(Types::ARRAY, item, item == Term::FALSE),
            Atom::Later(_, Mode::Guide) => about(Types::OBJECT | Types::ARRAY, Flags(u8::MAX)),
            Atom::Later(..) | Atom::Cycle(_) => about(Types::ANY, Flags::SPELLING),
            Atom::Relaxed { wide, .. } => self.conjoin(&[wide]),
            Atom::Perhaps(branch) => {
                about((Types::OBJECT | Types::ARRAY) & self.may(branch), self.summary(branch).flags)
            }
            Atom::Mark(Mark::Ordinary) => about(Types::OBJECT, Flags::MARKED | Flags::BINDING),
            Atom::Mark(Mark::Declares(_) | Mark::Open) => about(Types::OBJECT, Flags::MARKED),
            Atom::Mark(Mark::Crowded | Mark::Demanding) => {
                about(Types::OBJECT | Types::ARRAY, Flags::MARKED | Flags::DEMANDING)
            }
            Atom::Opaque(..) => about(Types::OBJECT | Types::ARRAY, Flags::NONE),
        }
    }

    fn conjoin(&self, parts: &[Term]) -> Summary {
        parts.iter().fold(self.summary(Term::TRUE), |all, &part| Summary {
            may: all.may & self.may(part),
            must: all.must & self.must(part),
            flags: all.flags | self.summary(part).flags,
        })
    }
}

/// The atom of a term, whatever its sign.
impl Index<Term> for Terms {
    type Output = Atom;

    fn index(&self, term: Term) -> &Atom {
        &self.atoms[(term.index >> 1) as usize].0
    }
}
