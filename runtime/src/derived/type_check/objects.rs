//! Compares Rust structs and maps with a contract's objects.

use super::term::{member, respelled};
use super::walk::{Share, Subject, Walk};
use super::{Conversion, Field, Form, Kind, Member, Tagging, Term, Variant, Want, class, lists, same};

/// The object that fields are compared with.
#[derive(Clone, Copy)]
struct Scope {
    term: &'static Term,
    members: &'static [Member],
    others: Option<usize>,
    /// In a case of a tagged union, the tag's name and value.
    case: Option<(&'static str, &'static str)>,
    share: Share,
}

impl Scope {
    /// Whether the variant can occur in this object, given its tag.
    const fn admits(&self, tagging: Tagging, variant: &Variant) -> bool {
        match (self.case, tagging, variant.word) {
            (Some((tag, value)), Tagging::Member(own), Some(word)) if same(own, tag) => same(word, value),
            (Some((tag, _)), Tagging::Member(own), None) => !same(own, tag),
            _ => true,
        }
    }

    const fn is_tag(&self, name: &str) -> bool {
        matches!(self.case, Some((tag, _)) if same(tag, name))
    }

    /// Whether the form has a field for the member. `true` if that cannot be known at compile time.
    const fn is_provided(&self, form: &Form, name: &str, must_write: bool) -> bool {
        match form.kind {
            Kind::Named(inner) | Kind::Optional(inner) => self.is_provided(inner, name, must_write),
            Kind::Record { fields, .. } => {
                each!(field in fields => if match field.name {
                    Some(own) => same(own, name) && if must_write { field.is_written } else { field.is_read },
                    None => self.is_provided(field.form, name, must_write),
                } {
                    return true;
                });
                false
            }
            Kind::Enum { variants, tagging, .. } => {
                let mut is_admitted = false;
                each!(variant in variants => if self.admits(tagging, variant) {
                    if self.is_provided(variant.form, name, must_write) {
                        return true;
                    }
                    is_admitted = true;
                });
                !is_admitted
            }
            Kind::Opaque | Kind::Unseen | Kind::Map(_) => true,
            _ => false,
        }
    }
}

impl Walk {
    pub const fn object(&mut self, form: &'static Form, index: usize, subject: Subject, share: Share) {
        let term = &self.terms[index];
        let Want::Tagged(tag, cases) = term.want else { return self.case(form, index, None, subject, share) };
        let Some(variants) = form.tagged_by(tag) else { return self.mentioned_only(form, term) };
        // The variants are those of a flattened enum, and so have no source span in this type.
        self.named_depth += 1;
        self.tags(variants, term, subject, share);
        self.named_depth -= 1;
        each!((value, case) in cases => self.case(form, *case, Some((tag, *value)), subject, Share::Whole));
    }

    /// Compares a form with one object, which may be a case of a tagged union.
    pub const fn case(
        &mut self,
        form: &'static Form,
        index: usize,
        case: Option<(&'static str, &'static str)>,
        subject: Subject,
        share: Share,
    ) {
        let term = &self.terms[index];
        let Want::Object(members, others) = term.want else { return };
        let scope = Scope { term, members, others, case, share };
        self.nesting += 5;
        self.fields(form, scope, subject);
        self.nesting -= 5;
        let (owner, denies_unknown) = match form.kind {
            Kind::Record { label, denies_unknown, .. } => (Subject::of(label), denies_unknown),
            _ => (subject, false),
        };
        each!(member in members => match member.required {
            Some(at) if !self.is_view && !scope.is_provided(form, member.name, true) => {
                self.complain(owner, &[" does not write `", member.name, "`"], &["requires that member"], at);
            }
            _ if denies_unknown && matches!(share, Share::Whole) && !scope.is_provided(form, member.name, false) => {
                let has = [" denies unknown fields and does not read `", member.name, "`"];
                self.complain(owner, &has, &["has that member"], member.at);
            }
            _ => {}
        });
    }

    /// Compares the fields of `form`, which is the object or is flattened into it.
    const fn fields(&mut self, form: &'static Form, scope: Scope, subject: Subject) {
        match form.kind {
            Kind::Opaque | Kind::Unseen | Kind::Unit => {}
            Kind::Named(layout) if self.has_room() => {
                (self.named_depth, self.nesting) = (self.named_depth + 1, self.nesting + 3);
                self.fields(layout, scope, subject);
                (self.named_depth, self.nesting) = (self.named_depth - 1, self.nesting - 3);
            }
            Kind::Named(_) => {}
            Kind::Optional(inner) => self.fields(inner, Scope { share: Share::Some, ..scope }, subject),
            Kind::Record { fields, .. } => each!(field in fields => {
                let outer = self.enter(field.site);
                match (field.name, field.conversion) {
                    _ if self.is_view && !field.is_read => {}
                    (Some(name), _) => self.field(field, name, scope),
                    (None, Conversion::None) => self.fields(field.form, scope, Subject::of(field.label)),
                    (None, _) => {}
                }
                self.site = outer;
            }),
            Kind::Enum { variants, tagging, .. } => each!(variant in variants => if scope.admits(tagging, variant) {
                let is_the_case = matches!(tagging, Tagging::Member(tag) if scope.is_tag(tag));
                let share = if is_the_case { scope.share } else { Share::Some };
                if variant.form.classes() & class::OBJECT != 0 {
                    self.fields(variant.form, Scope { share, ..scope }, Subject::of(variant.label));
                }
            }),
            Kind::Map(values) => {
                if let Some(others) = scope.others {
                    self.value(values, others, subject.part("a value of "));
                }
            }
            _ => self.wrong_type(form, scope.term, subject),
        }
    }

    const fn field(&mut self, field: &Field, name: &str, scope: Scope) {
        let subject = Subject::of(field.label);
        match (member(scope.members, name), scope.others) {
            (Some(member), _) => self.member(field, member, scope.share),
            _ if scope.is_tag(name) || lists(scope.term.mentions, name) => {}
            (None, Some(others)) if matches!(field.conversion, Conversion::None) => {
                self.value(field.form, others, subject);
            }
            (None, Some(_)) => {}
            (None, None) => self.undeclared(field, name, scope.term, respelled(scope.members, name)),
        }
    }

    /// Reports a field that has no member. `similar` is a member whose name differs only in case or separators.
    const fn undeclared(&mut self, field: &Field, name: &str, term: &Term, similar: Option<&Member>) {
        let (at, help) = match similar {
            Some(it) => (it.at, ["it has `", it.name, "`: use `#[serde(rename)]` or `#[serde(rename_all)]`"]),
            None => (term.at, ["add it in a new version, or mark the field `#[serde(skip)]`", "", ""]),
        };
        let has = [" stands for the member `", name, "`"];
        self.advise(Subject::of(field.label), &has, &["has no such member"], at, &help);
    }

    const fn member(&mut self, field: &Field, member: &Member, share: Share) {
        let (subject, form) = (Subject::of(field.label), field.form);
        let is_plain = matches!(field.conversion, Conversion::None);
        let is_nullable = self.terms[member.term].classes(self.terms) & class::NULL != 0;
        let needs_member = field.is_read && !field.has_default && !matches!(form.layout().kind, Kind::Unseen);
        match member.required {
            Some(at) if form.is_optional() && is_plain && !is_nullable && !self.is_view => {
                self.complain(subject, &[" is an `Option`"], &["requires `", member.name, "`"], at);
            }
            None if needs_member && matches!(share, Share::Whole) => self.optional_member(field, member),
            _ => {}
        }
        match field.conversion {
            Conversion::None => self.value(form, member.term, subject),
            Conversion::Known(written) => self.value(written, member.term, subject),
            Conversion::Reading | Conversion::Writing => {}
        }
    }

    /// Compares a member's value. Where `null` is not allowed, an `Option` stands for its absence.
    const fn value(&mut self, form: &'static Form, index: usize, subject: Subject) {
        let is_nullable = self.terms[index].classes(self.terms) & class::NULL != 0;
        self.fit(if is_nullable { form } else { form.present() }, index, subject, Share::Whole);
    }

    /// Checks that a field without a default can be read when its optional member is missing.
    const fn optional_member(&mut self, field: &Field, member: &Member) {
        let (has, help) = match field.conversion {
            Conversion::Reading | Conversion::Known(_) => {
                (" is read by a function and has no default", "add `#[serde(default)]`")
            }
            _ if field.form.is_optional() => return,
            _ => (" is not an `Option`", "make it one, or add `#[serde(default)]`"),
        };
        self.advise(Subject::of(field.label), &[has], &["may leave out `", member.name, "`"], member.at, &[help]);
    }

    /// Compares one struct with a whole union. Each field must be in some branch; the rest is checked at run time.
    pub const fn mentioned_only(&mut self, form: &'static Form, term: &Term) {
        let (Kind::Record { fields, .. }, [_, ..]) = (form.kind, term.mentions) else { return };
        each!(field in fields => if let Some(name) = field.name && !lists(term.mentions, name) {
            let outer = self.enter(field.site);
            self.undeclared(field, name, term, None);
            self.site = outer;
        });
    }
}
