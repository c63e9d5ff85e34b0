//! Walks a form and a contract together.

use super::{Form, Kind, Report, Term, Want, class, lists, same};

/// How many pairs of a derived type and a term are compared. The rest is checked at run time.
const MAX_PAIRS: usize = 1024;
/// Constant evaluation has 128 frames, of which reporting takes some.
const MAX_NESTING: usize = 100;

/// What a type is used for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// It is read and written.
    Event,
    /// It is only read, so it may leave out any member.
    View,
}

/// Every mismatch between a type and the contract of `event`, such as `order.placed 1.1.0`.
pub const fn compare(event: &'static str, terms: &'static [Term], form: &'static Form, purpose: Purpose) -> Report {
    let mut walk = Walk {
        is_view: matches!(purpose, Purpose::View),
        event,
        terms,
        report: Report::EMPTY,
        site: 0,
        named_depth: 0,
        nesting: 0,
        trials: 0,
        faults: 0,
        pairs: [("", 0); MAX_PAIRS],
        pair_count: 0,
    };
    walk.fit(form, 0, Subject::of(form.name), Share::Whole);
    walk.report
}

pub(super) struct Walk {
    pub event: &'static str,
    pub terms: &'static [Term],
    pub is_view: bool,
    report: Report,
    /// The index of the source span at which a mismatch is reported.
    pub site: usize,
    /// How many derived types enclose the current form.
    pub named_depth: usize,
    /// An estimate of the stack frames in use.
    pub nesting: usize,
    /// The depth of [`Walk::would_fit`] calls, during which mismatches are counted but not reported.
    trials: usize,
    faults: usize,
    pairs: [(&'static str, usize); MAX_PAIRS],
    pair_count: usize,
}

/// What a message is about: "an item of " and "`Order::lines`".
#[derive(Clone, Copy)]
pub(super) struct Subject {
    pub part: &'static str,
    pub label: &'static str,
}

impl Subject {
    pub const fn of(label: &'static str) -> Subject {
        Subject { part: "", label }
    }

    pub const fn part(self, part: &'static str) -> Subject {
        Subject { part, ..self }
    }
}

/// Whether a form must represent all the values of a term, or only some.
#[derive(Clone, Copy)]
pub(super) enum Share {
    Whole,
    /// The form is one variant of an enum, whose other variants may represent the rest.
    Some,
}

impl Walk {
    pub const fn fit(&mut self, form: &'static Form, index: usize, subject: Subject, share: Share) {
        if self.has_room() {
            self.nesting += 4;
            self.fit_kind(form, index, subject, share);
            self.nesting -= 4;
        }
    }

    pub const fn has_room(&self) -> bool {
        self.nesting + self.named_depth < MAX_NESTING
    }

    const fn fit_kind(&mut self, form: &'static Form, index: usize, subject: Subject, share: Share) {
        let (term, is_whole) = (&self.terms[index], matches!(share, Share::Whole));
        match (form.kind, term.want) {
            (Kind::Opaque | Kind::Unseen, _) | (_, Want::Any) | (Kind::Unit | Kind::Optional(_), Want::Null) => {}
            (Kind::Foreign(foreign), _) if foreign.may_fit(term, self.terms) => {}
            (Kind::Foreign(foreign), Want::Text { .. }) if !foreign.help.is_empty() => {
                self.advise(subject, &[" is ", form.name], &["expects ", term.name], term.at, &[foreign.help]);
            }
            (Kind::Foreign(_), _) => self.wrong_type(form, term, subject),
            _ if form.classes() & term.classes(self.terms) == 0 => self.wrong_type(form, term, subject),
            (Kind::Named(layout), _) => {
                if is_whole && !self.is_new_pair(form.name, index) {
                    return;
                }
                self.named_depth += 1;
                self.fit_kind(layout, index, subject, share);
                self.named_depth -= 1;
            }
            (Kind::Optional(_), Want::Nullable(inner)) => self.fit(form.present(), inner, subject, share),
            (Kind::Optional(_), _) => {
                self.complain(subject, &[" is an `Option`"], &["allows no `null` there"], term.at)
            }
            (Kind::Enum { .. }, _) => self.enumeration(form, index, subject, share),
            (_, Want::Nullable(_)) if is_whole => {
                self.complain(subject, &[" is not an `Option`"], &["allows `null` there"], term.at);
            }
            (Kind::Unit, Want::Nullable(_)) => {}
            (_, Want::Nullable(inner)) => self.fit(form, inner, subject, share),
            (_, Want::Union(alternatives)) => self.union(form, term, alternatives, subject, share),
            (Kind::Record { .. } | Kind::Map(_), _) => self.object(form, index, subject, share),
            (Kind::List(_) | Kind::Tuple(_), _) => self.array(form, term, subject),
            (Kind::Word(word), Want::Words(words)) if !lists(words, word) => self.unknown_word(word, term, subject),
            (Kind::Float, Want::Integer) => self.wrong_type(form, term, subject),
            (Kind::Text(Some(own)), Want::Text { format: Some(format), .. }) if !same(own, format) => {
                self.wrong_type(form, term, subject);
            }
            (Kind::Integer, Want::Number) | (Kind::Text(Some(_)), Want::Text { format: None, is_patterned: false })
                if is_whole =>
            {
                let help = ["the type cannot hold all that is valid"];
                self.advise(subject, &[" is ", form.name], &["expects ", term.name], term.at, &help);
            }
            _ => {}
        }
    }

    const fn array(&mut self, form: &'static Form, term: &Term, subject: Subject) {
        let item = subject.part("an item of ");
        match (form.kind, term.want) {
            (Kind::List(inner), Want::List(rest)) => self.fit(inner, rest, item, Share::Whole),
            (Kind::List(inner), Want::Tuple(first, rest)) => {
                each!(index in first => self.fit(inner, *index, item, Share::Whole));
                if let Some(rest) = rest {
                    self.fit(inner, rest, item, Share::Whole);
                }
            }
            (Kind::Tuple(items), Want::List(rest)) => {
                each!(inner in items => self.fit(inner, rest, item, Share::Whole))
            }
            (Kind::Tuple(items), Want::Tuple(first, rest)) => {
                let mut position = 0;
                each!(inner in items => {
                    match if position < first.len() { Some(first[position]) } else { rest } {
                        Some(index) => self.fit(inner, index, item, Share::Whole),
                        None => return self.complain(subject, &[" has too many items"], &["expects ", term.name], term.at),
                    }
                    position += 1;
                });
            }
            _ => {}
        }
    }

    /// Compares a form that is not an enum with an untagged union.
    const fn union(
        &mut self,
        form: &'static Form,
        term: &Term,
        alternatives: &[usize],
        subject: Subject,
        share: Share,
    ) {
        if matches!(share, Share::Whole) {
            return match term.classes(self.terms) {
                class::OBJECT => self.mentioned_only(form, term),
                class::ARRAY => {}
                _ => self.wrong_type(form, term, subject),
            };
        }
        let (mut candidates, mut candidate) = (0, 0);
        each!(index in alternatives => if self.terms[*index].classes(self.terms) & form.classes() != 0 {
            if self.would_fit(form, *index) {
                return;
            }
            (candidates, candidate) = (candidates + 1, *index);
        });
        match candidates {
            1 => self.fit(form, candidate, subject, share),
            _ => self.complain(subject, &[" is ", form.name], &["has no alternative that fits it"], term.at),
        }
    }

    /// Whether a variant fits, with nothing reported.
    pub const fn would_fit(&mut self, form: &'static Form, index: usize) -> bool {
        let (faults, pair_count) = (self.faults, self.pair_count);
        self.trials += 1;
        self.fit(form, index, Subject::of(""), Share::Some);
        self.trials -= 1;
        let fits = self.faults == faults;
        if !fits {
            (self.faults, self.pair_count) = (faults, pair_count);
        }
        fits
    }

    /// Each pair is compared once, which ends the walk of a recursive type.
    const fn is_new_pair(&mut self, name: &'static str, index: usize) -> bool {
        each!(pair in self.pairs.split_at(self.pair_count).0 => if pair.1 == index && same(pair.0, name) {
            return false;
        });
        if self.pair_count == MAX_PAIRS {
            return false;
        }
        self.pairs[self.pair_count] = (name, index);
        self.pair_count += 1;
        true
    }

    /// Reports later mismatches at this field or variant, if it is in the event's own type. Returns the previous site.
    pub const fn enter(&mut self, site: usize) -> usize {
        let outer = self.site;
        if self.named_depth == 1 && site != 0 {
            self.site = site;
        }
        outer
    }

    pub const fn wrong_type(&mut self, form: &Form, term: &Term, subject: Subject) {
        let name = if same(form.name, subject.label) { form.layout().name } else { form.name };
        self.complain(subject, &[" is ", name], &["expects ", term.name], term.at);
    }

    pub const fn unknown_word(&mut self, word: &str, term: &Term, subject: Subject) {
        self.complain(subject, &[" is written as \"", word, "\""], &["expects ", term.name], term.at);
    }

    /// Reports a mismatch as "`subject` `has`, but order.placed 1.1.0 `wants` (`at`)".
    pub const fn complain(&mut self, subject: Subject, has: &[&str], wants: &[&str], at: &str) {
        self.advise(subject, has, wants, at, &[]);
    }

    pub const fn advise(&mut self, subject: Subject, has: &[&str], wants: &[&str], at: &str, help: &[&str]) {
        self.faults += 1;
        if self.trials == 0 {
            let end = [" (", at, if help.is_empty() { ")" } else { "); " }];
            self.report.add(
                self.site,
                &[&[subject.part, subject.label], has, &[", but ", self.event, " "], wants, &end, help],
            );
        }
    }
}
