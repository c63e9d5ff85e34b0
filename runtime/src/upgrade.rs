//! Steps between the major versions of an event.

use crate::{Descriptor, Error, ErrorKind, Version, WireVersion};

/// One step from a major version to the next.
///
/// Implement it on a type of your own, once for each step. Then an event's `AnyVersion::into_latest`
/// takes any version to the newest. That type may hold what the steps need, such as a price list.
#[diagnostic::on_unimplemented(
    message = "the upgrade from `{Old}` to `{New}` is missing",
    label = "`{Self}` lacks this step",
    note = "write `impl evolvent::Upgrade<{Old}, {New}> for {Self}`"
)]
pub trait Upgrade<Old, New> {
    /// The same event in the next major version. Use [`Error::conversion`] if there is none.
    fn upgrade(&self, old: Old) -> Result<New, Error>;
}

/// One step from a major version back to the one before, for writing both while consumers move on.
#[diagnostic::on_unimplemented(
    message = "the downgrade from `{New}` to `{Old}` is missing",
    label = "`{Self}` lacks this step",
    note = "write `impl evolvent::Downgrade<{New}, {Old}> for {Self}`"
)]
pub trait Downgrade<New, Old> {
    /// The same event in the major version before. Use [`Error::conversion`] if there is none.
    fn downgrade(&self, new: &New) -> Result<Old, Error>;
}

/// The one of `majors` that an event of version `wire` belongs to.
pub fn select_major(
    majors: &[&Descriptor<'_>],
    wire: Result<WireVersion, Error>,
) -> Result<(Version, WireVersion), Error> {
    let named = |error: Error| majors.last().copied().into_iter().fold(error, Error::of_event);
    let wire = wire.map_err(named)?;
    let mut fitting = majors.iter().map(|major| major.version).filter(|ours| ours.reading_of(wire).is_some());
    let cause = match (fitting.next(), fitting.next()) {
        (Some(major), None) => return Ok((major, wire)),
        (Some(_), Some(_)) => "does not say which major it is of",
        (None, _) => "is of another major",
    };
    let known: Vec<String> = majors.iter().map(|major| major.version.to_string()).collect();
    let message = format!("version {wire} {cause}; this program has {}", known.join(", "));
    Err(named(Error::new(ErrorKind::Version, "version", message)))
}
