//! Trait objects for the fields of a generated type, so that records and tuples need no generic code.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::marker::PhantomData;

use super::{Checks, Codec, Reader, Result, Writer, repeated};
use crate::Never;

/// A field that is read or written by the codec `C`, not by its own type.
pub struct Via<C, Place>(Place, PhantomData<C>);

/// Names the codec of a field.
pub fn via<C, Place>(place: Place) -> Via<C, Place> {
    Via(place, PhantomData)
}

/// Where one member is read into.
pub trait Slot {
    fn fill(&mut self, reader: &mut Reader<'_>, checks: Checks) -> Result<()>;
    fn is_filled(&self) -> bool;
}

/// A field to be written.
pub trait Field {
    fn put(&self, writer: &mut Writer<'_>, checks: Checks) -> Result<()>;
    fn is_absent(&self) -> bool;
}

/// Where undeclared members, or the later items of a tuple, are read into.
pub trait Gather {
    fn gather(&mut self, name: &str, reader: &mut Reader<'_>, checks: Checks) -> Result<()>;
}

/// Undeclared members, or the later items of a tuple, to be written.
pub trait Scatter {
    fn scatter(&self, visit: &mut dyn FnMut(&str, &dyn Field) -> Result<()>) -> Result<()>;
}

/// Storage for undeclared members or extra items: a map, a list, or `()` if the type allows none.
pub trait Collection {
    type Item;
    fn add(&mut self, name: &str, item: Self::Item) -> Result<()>;
    fn entries(&self) -> impl Iterator<Item = (&str, &Self::Item)>;
}

impl<T: Codec> Slot for Option<T> {
    fn fill(&mut self, reader: &mut Reader<'_>, checks: Checks) -> Result<()> {
        fill::<T, T>(self, reader, checks)
    }

    fn is_filled(&self) -> bool {
        self.is_some()
    }
}

impl<C: Codec<T>, T> Slot for Via<C, &mut Option<T>> {
    fn fill(&mut self, reader: &mut Reader<'_>, checks: Checks) -> Result<()> {
        fill::<C, T>(self.0, reader, checks)
    }

    fn is_filled(&self) -> bool {
        self.0.is_some()
    }
}

#[inline(always)]
fn fill<C: Codec<T>, T>(slot: &mut Option<T>, reader: &mut Reader<'_>, checks: Checks) -> Result<()> {
    match slot {
        None => *slot = Some(C::read(reader, checks)?),
        Some(_) => return Err(repeated()),
    }
    Ok(())
}

impl<T: Codec> Field for T {
    fn put(&self, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        T::write(self, writer, checks)
    }

    fn is_absent(&self) -> bool {
        T::is_absent(self)
    }
}

impl<C: Codec<T>, T> Field for Via<C, &T> {
    fn put(&self, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        C::write(self.0, writer, checks)
    }

    fn is_absent(&self) -> bool {
        C::is_absent(self.0)
    }
}

impl<All: Collection<Item: Codec>> Gather for All {
    fn gather(&mut self, name: &str, reader: &mut Reader<'_>, checks: Checks) -> Result<()> {
        via::<All::Item, _>(self).gather(name, reader, checks)
    }
}

impl<C: Codec<All::Item>, All: Collection> Gather for Via<C, &mut All> {
    fn gather(&mut self, name: &str, reader: &mut Reader<'_>, checks: Checks) -> Result<()> {
        self.0.add(name, C::read(reader, checks)?)
    }
}

impl<All: Collection<Item: Codec>> Scatter for All {
    fn scatter(&self, visit: &mut dyn FnMut(&str, &dyn Field) -> Result<()>) -> Result<()> {
        for (name, item) in self.entries() {
            visit(name, item)?;
        }
        Ok(())
    }
}

impl<C: Codec<All::Item>, All: Collection> Scatter for Via<C, &All> {
    fn scatter(&self, visit: &mut dyn FnMut(&str, &dyn Field) -> Result<()>) -> Result<()> {
        for (name, item) in self.0.entries() {
            visit(name, &via::<C, _>(item))?;
        }
        Ok(())
    }
}

impl<T> Collection for BTreeMap<String, T> {
    type Item = T;

    fn add(&mut self, name: &str, item: T) -> Result<()> {
        let Entry::Vacant(entry) = self.entry(name.to_owned()) else { return Err(repeated()) };
        entry.insert(item);
        Ok(())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &T)> {
        self.iter().map(|(name, item)| (name.as_str(), item))
    }
}

impl<T> Collection for Vec<T> {
    type Item = T;

    fn add(&mut self, _: &str, item: T) -> Result<()> {
        self.push(item);
        Ok(())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &T)> {
        self.iter().map(|item| ("", item))
    }
}

impl Collection for () {
    type Item = Never;

    fn add(&mut self, _: &str, _: Never) -> Result<()> {
        Ok(())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Never)> {
        std::iter::empty()
    }
}
