//! Arrays with a schema for each leading position (`prefixItems`).

use super::check::each;
use super::slots::{Field, Gather, Scatter, Slot};
use super::{ARRAY, Checks, Member, Reader, Result, Writer, invalid};

/// How a tuple is read and written: its leading items, and the checks for the whole array.
pub struct Tuple(pub &'static [Member], pub Checks);

impl Tuple {
    /// Reads an array into a slot for each of the first items. On success the required ones are filled.
    pub fn read(&self, reader: &mut Reader<'_>, slots: &mut [&mut dyn Slot], rest: &mut dyn Gather) -> Result<()> {
        let (Tuple(items, checks), start, mut count) = (self, reader.scanner.at, 0);
        reader.items(|reader| {
            count += 1;
            match items.get(count - 1) {
                Some(item) => slots[count - 1].fill(reader, item.checks),
                None => rest.gather("", reader, each(checks)),
            }
        })?;
        let required = items.iter().filter(|item| item.is_required).count();
        if count < required {
            return Err(invalid("minItems", format!("expected at least {required} items, found {count}")));
        }
        reader.check_items(checks, count, start)
    }

    /// Writes an array from a field for each of the first items.
    pub fn write(&self, writer: &mut Writer<'_>, fields: &[&dyn Field], rest: &dyn Scatter) -> Result<()> {
        let (Tuple(items, checks), start, mut count) = (self, writer.open(ARRAY)?, 0);
        let mut put = |index: Option<usize>, field: &dyn Field, checks| {
            if index.map_or(count < items.len(), |index| count < index) {
                return Err(invalid("prefixItems", "the item is absent, but a later one is set").within(count));
            }
            field.put(writer, checks).map_err(|error| error.within(count))?;
            writer.comma();
            count += 1;
            Ok(())
        };
        for (index, (item, field)) in items.iter().zip(fields).enumerate() {
            if item.is_required || !field.is_absent() {
                put(Some(index), *field, item.checks)?;
            }
        }
        rest.scatter(&mut |_, field| put(None, field, each(checks)))?;
        writer.close_items(checks, count, start)
    }
}
