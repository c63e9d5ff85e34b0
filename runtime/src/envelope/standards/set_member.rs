//! Sets a member that only one standard has, after that standard has checked it.

use serde_json::Value;

use super::{cdevents, cloudevents, mega, oec};
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::report::{refuse, under};
use crate::envelope::{Format, Metadata};
use crate::json::{Json, NOT_REWRITABLE};

impl Metadata {
    /// Sets a value that only `format` has, or removes it if `value` is null.
    ///
    /// # Errors
    ///
    /// If `pointer` does not lead to a member of an object, if the standard does not allow the value there, or if
    /// that member is written from a field of `Metadata`, an extension or the event itself.
    ///
    /// # Example
    ///
    /// ```
    /// use evolvent::envelope::{Format, Metadata};
    ///
    /// let mut metadata = Metadata::default();
    /// metadata.set_member(Format::Oec, "/source/instance", "node-2")?;
    /// assert!(metadata.set_member(Format::Oec, "/classification/severity", "loud").is_err());
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn set_member(&mut self, format: Format, pointer: &str, value: impl Into<Value>) -> Result<(), Error> {
        let not_a_place = || refuse("member", pointer, "expected the JSON pointer to a member of an object");
        let (section, name, rest) = Section::of(format, pointer).ok_or_else(not_a_place)?;
        let mut whole = match self.members.get(section, &name).filter(|_| !rest.is_empty()) {
            Some(old) => old.to_rewritable().ok_or_else(|| refuse("member", pointer, NOT_REWRITABLE))?,
            None => Value::Null,
        };
        put(&mut whole, &mut evolvent_schema::pointer::steps(rest), value.into()).ok_or_else(not_a_place)?;
        if whole.is_null() {
            self.members.remove(section, &name);
            return Ok(());
        }
        let text = whole.to_string();
        Json::parse(&text)
            .and_then(|json| check_new_member(section, &name, json))
            .map_err(|error| under(error, &pointer[..pointer.len() - rest.len()]))?;
        self.members.set(section, &name, Json::known(&text));
        Ok(())
    }
}

/// Checks a member that the caller sets, so that writers need not.
fn check_new_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match section.place().map(|(format, _)| format) {
        Some(Format::Oec) => oec::check_new_member(section, name, value),
        Some(Format::CdEvents) => cdevents::check_new_member(section, name, value),
        Some(Format::Mega) => mega::check_new_member(section, name, value),
        _ => cloudevents::check_new_member(name, value),
    }
}

/// Sets the value that `steps` lead to, making objects on the way. `None` if something else is there.
fn put(target: &mut Value, steps: &mut dyn Iterator<Item = String>, value: Value) -> Option<()> {
    let Some(step) = steps.next() else {
        *target = value;
        return Some(());
    };
    if target.is_null() {
        *target = Value::Object(serde_json::Map::new());
    }
    let object = target.as_object_mut()?;
    let member = object.entry(&step).or_insert(Value::Null);
    put(member, steps, value)?;
    if member.is_null() {
        object.remove(&step);
    }
    Some(())
}
