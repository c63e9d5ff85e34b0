//! Unions, whose variant is chosen by a tag, by JSON type, or by trying each branch.

use std::collections::BTreeMap;

use evolvent_schema::picking::pick;
use evolvent_schema::{Instance, Types};
use serde_json::Value;

use super::check::{Seen, any_of};
use super::enums::unlisted_text;
use super::record::{Tag, missing};
use super::slots::Field;
use super::{Checks, Codec, OBJECT, Reader, Result, Schema, Writer, invalid};
use crate::{Error, Reading};

/// The members of a variant that this version does not know.
type Unknown = BTreeMap<String, Value>;

/// How a tagged union is read and written.
pub struct Tagged {
    /// The tag's name.
    pub tag: &'static str,
    /// Its value in each variant.
    pub values: &'static [&'static str],
    /// The checks for an unknown variant.
    pub common: Checks,
}

impl Tagged {
    /// Looks ahead for the tag, and returns its variant's index, or `usize::MAX` if it is unknown.
    /// The variant's record refuses a second tag.
    pub fn select(&self, reader: &Reader<'_>) -> Result<usize> {
        let mut ahead = reader.clone();
        let mut more = ahead.open(OBJECT)?;
        while more {
            if ahead.key()? == self.tag {
                let value = ahead.string().map_err(|error| error.within(self.tag))?;
                return match self.values.iter().position(|known| *known == value) {
                    None if reader.reading == Reading::Strict => Err(self.unlisted(&value)),
                    index => Ok(index.unwrap_or(usize::MAX)),
                };
            }
            ahead.pass()?;
            more = ahead.more(OBJECT)?;
        }
        Err(missing(self.tag))
    }

    /// Reads an unknown variant.
    pub fn read_unknown(&self, reader: &mut Reader<'_>) -> Result<Unknown> {
        Unknown::read(reader, self.common)
    }

    /// Writes the variant of this index.
    pub fn write(&self, writer: &mut Writer<'_>, index: usize, record: &dyn Field) -> Result<()> {
        writer.tag = self.values.get(index).copied();
        record.put(writer, &[])
    }

    /// Writes an unknown variant, where the reading allows one.
    pub fn write_unknown(&self, writer: &mut Writer<'_>, members: &Unknown) -> Result<()> {
        let value = members.get(self.tag).and_then(Value::as_str).ok_or_else(|| missing(self.tag))?;
        if self.values.contains(&value) {
            return Err(invalid("oneOf", format!("{value:?} has a variant of its own")).within(self.tag));
        }
        if writer.reading == Reading::Strict {
            return Err(self.unlisted(value));
        }
        Unknown::write(members, writer, self.common)
    }

    /// As [`write_unknown`](Self::write_unknown), for a union that is a variant of those with the `outer` tags.
    pub fn write_unknown_within(&self, writer: &mut Writer<'_>, members: &Unknown, outer: &[Tag]) -> Result<()> {
        writer.tag = None;
        for tag in outer {
            let value = members.get(tag.0).and_then(Value::as_str).ok_or_else(|| missing(tag.0))?;
            tag.check(value).map_err(|error| error.within(tag.0))?;
        }
        self.write_unknown(writer, members)
    }

    #[cold]
    fn unlisted(&self, value: &str) -> Error {
        unlisted_text("oneOf", self.values.iter().copied(), value).within(self.tag)
    }
}

/// The condition that selects one variant of a [`Union`].
pub enum Variant {
    /// A value of one of these types.
    Of(&'static [Types]),
    /// A value that this branch accepts.
    Matching(&'static Schema),
}

/// How a union without a tag is read and written: its variants, and the checks that apply to all of them.
pub struct Union(pub &'static [Variant], pub Checks);

impl Union {
    /// Looks ahead, and returns the index of the next value's variant.
    pub fn select(&self, reader: &Reader<'_>) -> Result<usize> {
        let mut ahead = reader.clone();
        if let [Variant::Matching(_), ..] = self.0 {
            let json = ahead.next_json()?;
            let json = json.as_bytes();
            let value = super::parse_exact(json)?;
            super::check::apply(self.1, Seen::Other, json, reader.reading)?;
            return self.select_branch(value.root(), reader.reading);
        }
        let found = match ahead.first_byte() {
            b'"' => Types::STRING,
            b'{' => Types::OBJECT,
            b'[' => Types::ARRAY,
            b't' | b'f' => Types::BOOLEAN,
            b'n' => Types::NULL,
            _ => Types::NUMBER,
        };
        let types =
            || self.0.iter().map(|variant| if let Variant::Of(types) = variant { any_of(types) } else { Types::NONE });
        let index = types().position(|types| types.intersects(found));
        index.ok_or_else(|| ahead.mismatch(&types().fold(Types::NONE, |all, types| all | types).to_string()))
    }

    fn select_branch(&self, value: Instance<'_>, reading: Reading) -> Result<usize> {
        let (mut branches, mut rounded) = (Vec::with_capacity(self.0.len()), None);
        for variant in self.0 {
            let Variant::Matching(schema) = variant else { continue };
            branches.push(schema.branch()?);
            if rounded.is_none() {
                rounded = schema.evaluator()?.rounded(value);
            }
        }
        pick(&branches, rounded.as_ref().map_or(value, Instance::from), reading).ok_or_else(|| {
            let found = evolvent_schema::excerpt(value);
            invalid("anyOf", format!("none of the {} branches matches {found}", self.0.len()))
        })
    }

    /// Writes one variant, and validates it against `checks`.
    pub fn write(&self, writer: &mut Writer<'_>, value: &dyn Field, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        value.put(writer, checks)?;
        writer.check(self.1, Seen::Other, start)
    }
}
