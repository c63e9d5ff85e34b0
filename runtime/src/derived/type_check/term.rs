//! A contract as constants. Terms refer to each other by index, and the payload's term has index 0.

use super::{class, same};

/// The schema of one value in a contract.
pub struct Term {
    /// The file and the line.
    pub at: &'static str,
    /// What a message calls it: "an integer".
    pub name: &'static str,
    pub want: Want,
    /// The members that a condition or a branch declares, beyond those in `want`.
    pub mentions: &'static [&'static str],
}

#[derive(Clone, Copy)]
pub enum Want {
    Any,
    Null,
    Boolean,
    Integer,
    Number,
    /// A string. `is_patterned` if a pattern may narrow it to what a Rust type holds.
    Text {
        format: Option<&'static str>,
        is_patterned: bool,
    },
    /// One of these strings.
    Words(&'static [&'static str]),
    Nullable(usize),
    List(usize),
    /// The terms of the leading items, and of further items if any are allowed.
    Tuple(&'static [usize], Option<usize>),
    /// The declared members, and the term of additional members if the contract has one.
    Object(&'static [Member], Option<usize>),
    /// The tag's name, and the object for each of its values.
    Tagged(&'static str, &'static [(&'static str, usize)]),
    Union(&'static [usize]),
}

pub struct Member {
    pub name: &'static str,
    /// Where it is declared.
    pub at: &'static str,
    /// Where it is required, if it is.
    pub required: Option<&'static str>,
    pub term: usize,
}

impl Term {
    /// The JSON types that it allows.
    pub(super) const fn classes(&self, terms: &[Term]) -> u8 {
        match self.want {
            Want::Any => class::ANY,
            Want::Null => class::NULL,
            Want::Boolean => class::BOOLEAN,
            Want::Integer | Want::Number => class::NUMBER,
            Want::Text { .. } | Want::Words(_) => class::STRING,
            Want::List(_) | Want::Tuple(..) => class::ARRAY,
            Want::Object(..) | Want::Tagged(..) => class::OBJECT,
            Want::Nullable(inner) => class::NULL | terms[inner].classes(terms),
            Want::Union(alternatives) => {
                let mut classes = 0;
                each!(alternative in alternatives => classes |= terms[*alternative].classes(terms));
                classes
            }
        }
    }
}

pub(super) const fn member(members: &'static [Member], name: &str) -> Option<&'static Member> {
    each!(member in members => if same(member.name, name) {
        return Some(member);
    });
    None
}

/// The member whose name differs only in case, `_` and `-`.
pub(super) const fn respelled(members: &'static [Member], name: &str) -> Option<&'static Member> {
    each!(member in members => if same_letters(member.name.as_bytes(), name.as_bytes()) {
        return Some(member);
    });
    None
}

const fn same_letters<'a>(mut left: &'a [u8], mut right: &'a [u8]) -> bool {
    loop {
        (left, right) = match (left, right) {
            ([b'_' | b'-', rest @ ..], other) | (other, [b'_' | b'-', rest @ ..]) => (rest, other),
            ([one, left @ ..], [other, right @ ..]) if one.eq_ignore_ascii_case(other) => (left, right),
            _ => return left.is_empty() && right.is_empty(),
        }
    }
}
