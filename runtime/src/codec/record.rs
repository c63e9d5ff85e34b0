//! Objects with declared members.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::check::{Seen, each};
use super::slots::{Field, Gather, Scatter, Slot};
use super::{Check, Checks, OBJECT, Reader, Result, Writer, enums, invalid, repeated};
use crate::json::{Key, is_same};
use crate::{Error, Reading};

/// A declared member, or an item of a tuple.
pub struct Member {
    key: Key,
    name: &'static str,
    pub(super) is_required: bool,
    pub(super) checks: Checks,
}

impl Member {
    /// A member that must be there.
    pub const fn required(name: &'static str, checks: Checks) -> Member {
        Member { is_required: true, ..Member::optional(name, checks) }
    }

    /// A member that may be left out.
    pub const fn optional(name: &'static str, checks: Checks) -> Member {
        Member { key: Key::new(name), name, is_required: false, checks }
    }

    /// Moves past the member's name and colon, if they come next with no escapes or whitespace.
    #[inline(always)]
    fn eat_key(&self, reader: &mut Reader<'_>) -> bool {
        if let Some(token) = reader.token() {
            let is_next = token.text(reader.copied).is_some_and(|name| is_same(name.as_bytes(), self.name.as_bytes()));
            reader.scanner.at += usize::from(is_next);
            return is_next;
        }
        reader.peek();
        self.key.eat(&mut reader.scanner)
    }
}

/// The name of a tagged union's discriminator, and the values that select one variant.
pub struct Tag(pub &'static str, pub &'static [&'static str]);

impl Tag {
    pub(super) fn check(&self, value: &str) -> Result<()> {
        if self.1.contains(&value) { Ok(()) } else { Err(enums::unlisted_text("enum", self.1.iter().copied(), value)) }
    }
}

/// How an object is read and written.
pub struct Record {
    members: &'static [Member],
    required: usize,
    checks: Checks,
    tag: Option<Tag>,
    /// The tags of the unions around that of `tag`, each with one value.
    outer_tags: &'static [Tag],
    /// Pairs of members, by index, of which the first requires the second.
    dependencies: &'static [(usize, usize)],
}

/// The members seen so far that may not be stored anywhere, kept to detect a repeated or missing one.
#[derive(Default)]
struct Met<'a> {
    /// One bit for each of the record's tags.
    tags: u32,
    unknown: BTreeSet<Cow<'a, str>>,
}

impl Record {
    /// An object with these members, and the `checks` for the object as a whole.
    pub const fn new(members: &'static [Member], checks: Checks) -> Record {
        let (mut required, mut rest) = (0, members);
        while let [member, more @ ..] = rest {
            required += member.is_required as usize;
            rest = more;
        }
        Record { members, required, checks, tag: None, outer_tags: &[], dependencies: &[] }
    }

    /// Makes the record a variant of a tagged union.
    pub const fn tagged(self, tag: Tag) -> Record {
        Record { tag: Some(tag), ..self }
    }

    /// Makes the record's union a variant of those with these tags.
    pub const fn within(self, outer_tags: &'static [Tag]) -> Record {
        Record { outer_tags, ..self }
    }

    /// All tags, outermost first.
    fn tags(&self) -> impl Iterator<Item = &Tag> {
        self.outer_tags.iter().chain(&self.tag)
    }

    /// Adds `dependentRequired` pairs.
    pub const fn depending(self, dependencies: &'static [(usize, usize)]) -> Record {
        Record { dependencies, ..self }
    }

    /// Reads an object into a slot for each member. On success the required ones are filled.
    pub fn read(&self, reader: &mut Reader<'_>, slots: &mut [&mut dyn Slot], others: &mut dyn Gather) -> Result<()> {
        let start = reader.scanner.at;
        let (mut more, mut met) = (reader.open(OBJECT)?, None);
        let (mut next, mut count, mut required) = (0, 0, 0);
        while more {
            // Members mostly come in the order of the contract.
            let index = match self.members.get(next) {
                Some(member) if member.eat_key(reader) => Some(next),
                _ => self.find(reader, next, others, &mut met)?,
            };
            if let Some(index) = index {
                let member = &self.members[index];
                slots[index].fill(reader, member.checks).map_err(|error| error.within(member.name))?;
                required += usize::from(member.is_required);
                next = index + 1;
            }
            count += 1;
            more = reader.more(OBJECT)?;
        }
        if required < self.required || !self.dependencies.is_empty() {
            self.check_presence(&|index| slots[index].is_filled())?;
        }
        if self.tag.is_some()
            && let Some(Tag(name, _)) = self.tags().nth(met.map_or(0, |met| met.tags.trailing_ones() as usize))
        {
            return Err(missing(name));
        }
        reader.check(self.checks, Seen::Members(count), start)
    }

    /// Reads a name, and returns its member's index. A member that has no field is read here.
    fn find<'a>(
        &self,
        reader: &mut Reader<'a>,
        from: usize,
        others: &mut dyn Gather,
        met: &mut Option<Met<'a>>,
    ) -> Result<Option<usize>> {
        let name = reader.key()?;
        let index = (from..self.members.len()).chain(0..from).find(|&index| self.members[index].name == name);
        if index.is_none() {
            self.read_other(reader, name.clone(), others, met.get_or_insert_default())
                .map_err(|error| error.within(name))?;
        }
        Ok(index)
    }

    fn read_other<'a>(
        &self,
        reader: &mut Reader<'a>,
        name: Cow<'a, str>,
        others: &mut dyn Gather,
        met: &mut Met<'a>,
    ) -> Result<()> {
        if let Some((index, tag)) = self.tags().enumerate().find(|(_, tag)| tag.0 == name) {
            let (value, is_repeated) = (reader.string()?, met.tags & (1 << index) != 0);
            met.tags |= 1 << index;
            return if is_repeated { Err(repeated()) } else { tag.check(&value) };
        }
        match self.closed_to(&name)? {
            None => others.gather(&name, reader, each(self.checks)),
            Some(rule) if reader.reading == Reading::Strict => Err(undeclared(rule)),
            Some(_) if !met.unknown.insert(name.clone()) => Err(repeated()),
            Some(_) if self.is_map() && self.keep_entry(reader, &name, others) => Ok(()),
            Some(_) => {
                reader.has_dropped = true;
                // Only the text decides that an entry is dropped.
                if self.is_map() { reader.skip().map(drop) } else { reader.pass() }
            }
        }
    }

    /// Whether the object takes entries whose names match a pattern, which a newer minor may have relaxed.
    fn is_map(&self) -> bool {
        self.checks.iter().any(|check| matches!(check, Check::Closed(_, [_, ..])))
    }

    /// Reads a member of an unknown name as an entry. A value of another type is no entry, but a member that a newer
    /// minor declares, and the reader then stays where it was.
    fn keep_entry(&self, reader: &mut Reader<'_>, name: &str, others: &mut dyn Gather) -> bool {
        let mut ahead = Reader { reading: Reading::Newer, ..reader.clone() };
        let is_entry = others.gather(name, &mut ahead, each(self.checks)).is_ok();
        if is_entry {
            (reader.scanner, reader.has_dropped) = (ahead.scanner, ahead.has_dropped);
        }
        is_entry
    }

    /// The keyword that forbids an undeclared member of this name, if any does.
    fn closed_to(&self, name: &str) -> Result<Option<&'static str>> {
        for check in self.checks {
            let Check::Closed(rule, patterns) = check else { continue };
            for pattern in *patterns {
                if pattern.matches(name).ok_or_else(|| pattern.overrun())? {
                    return Ok(None);
                }
            }
            return Ok(Some(rule));
        }
        Ok(None)
    }

    fn check_presence(&self, is_there: &dyn Fn(usize) -> bool) -> Result<()> {
        let name = |index: usize| self.members[index].name;
        if let Some(index) = (0..self.members.len()).find(|&index| self.members[index].is_required && !is_there(index))
        {
            return Err(missing(name(index)));
        }
        match self.dependencies.iter().find(|&&(trigger, needed)| is_there(trigger) && !is_there(needed)) {
            Some(&(trigger, needed)) => {
                let message = format!("`{}` is missing, which `{}` requires", name(needed), name(trigger));
                Err(invalid("dependentRequired", message))
            }
            None => Ok(()),
        }
    }

    /// Writes an object from a field for each member.
    pub fn write(&self, writer: &mut Writer<'_>, fields: &[&dyn Field], others: &dyn Scatter) -> Result<()> {
        let (start, mut count) = (writer.open(OBJECT)?, 0);
        if let Some(own) = &self.tag {
            let outer = self.outer_tags.iter().map(|tag| (tag, None));
            for (Tag(name, values), chosen) in outer.chain([(own, writer.tag.take())]) {
                writer.key(name);
                writer.string(chosen.or(values.first().copied()).unwrap_or_default());
                writer.comma();
                count += 1;
            }
        }
        // The comma after a declared member is written in one piece with the next name.
        let mut owes_comma = false;
        for (member, field) in self.members.iter().zip(fields) {
            if member.is_required || !field.is_absent() {
                member.key.write(&mut writer.out, member.name, std::mem::replace(&mut owes_comma, true));
                field.put(writer, member.checks).map_err(|error| error.within(member.name))?;
                count += 1;
            }
        }
        others.scatter(&mut |name, field| {
            if std::mem::take(&mut owes_comma) {
                writer.comma();
            }
            count += 1;
            self.write_other(writer, name, field).map_err(|error| error.within(name))
        })?;
        writer.close(OBJECT);
        if !self.dependencies.is_empty() && !writer.is_unchecked {
            self.check_presence(&|index| self.members[index].is_required || !fields[index].is_absent())?;
        }
        writer.check(self.checks, Seen::Members(count), start)
    }

    fn write_other(&self, writer: &mut Writer<'_>, name: &str, field: &dyn Field) -> Result<()> {
        if self.members.iter().any(|member| member.name == name) || self.tags().any(|tag| tag.0 == name) {
            return Err(invalid("unique-keys", "the member is declared, so it cannot be among the extra ones"));
        }
        let reading = writer.reading;
        match self.closed_to(name)? {
            Some(rule) if reading == Reading::Strict => return Err(undeclared(rule)),
            // An entry of an unknown name is written as it was read.
            Some(_) => writer.reading = Reading::Newer,
            None => {}
        }
        writer.key(name);
        let outcome = field.put(writer, each(self.checks)).map(|()| writer.comma());
        writer.reading = reading;
        outcome
    }
}

#[cold]
pub(super) fn missing(name: &str) -> Error {
    invalid("required", format!("the required member `{name}` is missing"))
}

#[cold]
fn undeclared(rule: &'static str) -> Error {
    invalid(rule, "the contract declares no such member")
}
