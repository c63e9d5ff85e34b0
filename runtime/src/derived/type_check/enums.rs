//! Compares Rust enums with a contract's enums and unions.

use super::walk::{Share, Subject, Walk};
use super::{Form, Kind, Tagging, Term, Variant, Want, class, same};

impl Walk {
    pub const fn enumeration(&mut self, form: &'static Form, index: usize, subject: Subject, share: Share) {
        let Kind::Enum { label, variants, tagging } = form.kind else { return };
        let (term, owner) = (&self.terms[index], Subject::of(label));
        match (term.want, tagging) {
            (Want::Nullable(_), _) if form.classes() & class::NULL == 0 && matches!(share, Share::Whole) => {
                self.complain(subject, &[" is not an `Option`"], &["allows `null` there"], term.at);
            }
            (Want::Tagged(tag, cases), Tagging::Member(own)) if same(own, tag) => {
                self.tags(variants, term, owner, share);
                each!(variant in variants => if let Some(word) = variant.word && let Some(case) = case(cases, word) {
                    let outer = self.enter(variant.site);
                    self.case(variant.form, case, Some((tag, word)), Subject::of(variant.label), Share::Whole);
                    self.site = outer;
                });
            }
            (Want::Tagged(tag, _), Tagging::Member(_) | Tagging::External) => {
                let help = ["use `#[serde(tag = \"", tag, "\")]`"];
                self.advise(owner, &[" is tagged in another way"], &["expects ", term.name], term.at, &help);
            }
            _ => {
                each!(variant in variants => {
                    let outer = self.enter(variant.site);
                    self.fit(variant.form, index, Subject::of(variant.label), Share::Some);
                    self.site = outer;
                });
                if matches!(share, Share::Whole) {
                    self.cover(variants, index, owner);
                }
            }
        }
    }

    /// Checks that each variant's name is a value of the union's tag, and that each value has a variant.
    pub const fn tags(&mut self, variants: &[Variant], term: &Term, subject: Subject, share: Share) {
        let Want::Tagged(_, cases) = term.want else { return };
        each!(variant in variants => if let Some(word) = variant.word && case(cases, word).is_none() {
            let outer = self.enter(variant.site);
            self.unknown_word(word, term, Subject::of(variant.label));
            self.site = outer;
        });
        if matches!(share, Share::Whole) {
            each!((value, case) in cases => self.need_word(variants, value, self.terms[*case].at, subject));
        }
    }

    /// Reports the values that the term allows and no variant can hold.
    const fn cover(&mut self, variants: &[Variant], index: usize, subject: Subject) {
        let term = &self.terms[index];
        match term.want {
            Want::Nullable(inner) => self.cover(variants, inner, subject),
            Want::Union(alternatives) => {
                each!(alternative in alternatives => self.cover(variants, *alternative, subject))
            }
            Want::Words(words) => each!(word in words => self.need_word(variants, word, term.at, subject)),
            Want::Tagged(_, cases) => each!((value, _) in cases => self.need_word(variants, value, term.at, subject)),
            Want::Text { is_patterned: false, .. } if !has_fallback(variants, class::STRING) => {
                let help = ["use a `String`, or add a variant with `#[serde(other)]`"];
                self.advise(subject, &[" is an enum"], &["expects ", term.name], term.at, &help);
            }
            Want::Any | Want::Text { .. } => {}
            _ => {
                each!(variant in variants => {
                    let is_enum = matches!(variant.form.present().layout().kind, Kind::Enum { .. });
                    if is_enum || self.would_fit(variant.form.present(), index) {
                        return;
                    }
                });
                self.complain(subject, &[" has no variant for ", term.name], &["allows one"], term.at);
            }
        }
    }

    const fn need_word(&mut self, variants: &[Variant], word: &str, at: &str, subject: Subject) {
        each!(variant in variants => if matches!(variant.word, Some(own) if same(own, word)) {
            return;
        });
        if !has_fallback(variants, class::STRING | class::OBJECT) {
            self.complain(subject, &[" has no variant for \"", word, "\""], &["allows that value"], at);
        }
    }
}

const fn case(cases: &[(&str, usize)], word: &str) -> Option<usize> {
    each!((value, case) in cases => if same(value, word) {
        return Some(*case);
    });
    None
}

/// Whether an untagged or `other` variant takes values of these JSON types.
const fn has_fallback(variants: &[Variant], classes: u8) -> bool {
    each!(variant in variants => if variant.word.is_none() && variant.form.classes() & classes != 0 {
        return true;
    });
    false
}
