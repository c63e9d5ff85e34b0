//! `Option`, `Box`, `Vec` and `BTreeMap`.

use std::collections::BTreeMap;

use super::check::{Seen, each};
use super::{ARRAY, Checks, Codec, Reader, Record, Result, Writer, via};

/// `None` is `null`. In an optional member the outermost `Option` is the member's presence instead.
impl<C: Codec<T>, T> Codec<Option<T>> for Option<C> {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Option<T>> {
        if reader.null() { Ok(None) } else { C::read(reader, checks).map(Some) }
    }

    fn write(value: &Option<T>, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        match value {
            Some(value) => C::write(value, writer, checks),
            None => <()>::write(&(), writer, &[]),
        }
    }

    fn is_absent(value: &Option<T>) -> bool {
        value.is_none()
    }
}

impl<C: Codec<T>, T> Codec<Box<T>> for Box<C> {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Box<T>> {
        C::read(reader, checks).map(Box::new)
    }

    fn write(value: &Box<T>, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        C::write(value, writer, checks)
    }
}

impl<C: Codec<T>, T> Codec<Vec<T>> for Vec<C> {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Vec<T>> {
        let (start, mut items) = (reader.scanner.at, Vec::new());
        reader.items(|reader| C::read(reader, each(checks)).map(|item| items.push(item)))?;
        reader.check_items(checks, items.len(), start).map(|()| items)
    }

    fn write(items: &Vec<T>, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.open(ARRAY)?;
        for (index, item) in items.iter().enumerate() {
            C::write(item, writer, each(checks)).map_err(|error| error.within(index))?;
            writer.comma();
        }
        writer.close_items(checks, items.len(), start)
    }
}

impl<C: Codec<T>, T> Codec<BTreeMap<String, T>> for BTreeMap<String, C> {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<BTreeMap<String, T>> {
        let mut map = BTreeMap::new();
        Record::new(&[], checks).read(reader, &mut [], &mut via::<C, _>(&mut map)).map(|()| map)
    }

    fn write(map: &BTreeMap<String, T>, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        Record::new(&[], checks).write(writer, &[], &via::<C, _>(map))
    }
}

impl Reader<'_> {
    pub(super) fn check_items(&self, checks: Checks, count: usize, start: usize) -> Result<()> {
        self.check(checks, Seen::Items(count), start)
    }
}

impl Writer<'_> {
    pub(super) fn close_items(&mut self, checks: Checks, count: usize, start: usize) -> Result<()> {
        self.close(ARRAY);
        self.check(checks, Seen::Items(count), start)
    }
}
