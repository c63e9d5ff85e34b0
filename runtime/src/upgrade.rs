//! Conversions between the major versions of an event.

use crate::{Descriptor, Envelope, Error, ErrorKind, Metadata, Version, WireVersion};

/// Converts an event from one major version to the next.
///
/// Implement it on a type of your own, once for each pair of majors. That type may hold what the conversions need,
/// such as a price list. The generated `AnyVersion::into_latest` then takes any version to the newest. For a step that
/// needs the envelope's metadata, implement [`UpgradeWithMetadata`] instead.
///
/// # Example
///
/// ```
/// # use doc_events::events;
/// use events::order_cancelled::{AnyVersion, v1, v2};
/// use evolvent::{Error, Upgrade};
///
/// struct Steps;
///
/// impl Upgrade<v1::OrderCancelled, v2::OrderCancelled> for Steps {
///     fn upgrade(&self, old: v1::OrderCancelled) -> Result<v2::OrderCancelled, Error> {
///         Ok(v2::OrderCancelled::new(old.order_id, "not recorded"))
///     }
/// }
///
/// let stored = AnyVersion::from_json_at(br#"{"order_id": "A-17"}"#, "1.0.0")?;
/// assert_eq!(stored.into_latest(&Steps)?.reason, "not recorded");
/// # Ok::<(), evolvent::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the upgrade from `{Old}` to `{New}` is missing",
    label = "`{Self}` lacks this step",
    note = "write `impl evolvent::Upgrade<{Old}, {New}> for {Self}`"
)]
pub trait Upgrade<Old, New> {
    /// Converts an event to the next major version.
    ///
    /// # Errors
    ///
    /// Return [`Error::conversion`] if the event cannot be expressed in that version.
    fn upgrade(&self, old: Old) -> Result<New, Error>;
}

/// An upgrade step that also sees the envelope's metadata, such as its time or an extension.
///
/// Implement it in place of [`Upgrade`], and call [`Envelope::into_latest`]. Every `Upgrade` is such a step too, so one
/// type can have steps of both kinds.
///
/// # Example
///
/// ```
/// # use doc_events::events;
/// use events::order_cancelled::{AnyVersion, v1, v2};
/// use evolvent::{Envelope, Error, Metadata, Producer, UpgradeWithMetadata};
///
/// struct Steps;
///
/// impl UpgradeWithMetadata<v1::OrderCancelled, v2::OrderCancelled> for Steps {
///     fn upgrade_with_metadata(&self, old: v1::OrderCancelled, metadata: &Metadata) -> Result<v2::OrderCancelled, Error> {
///         let source = metadata.source.as_deref().ok_or_else(|| Error::conversion("the event has no source"))?;
///         Ok(v2::OrderCancelled::new(old.order_id, format!("cancelled by {source}")))
///     }
/// }
///
/// let sent = Producer::new("/support").encode(&v1::OrderCancelled::new("A-17"))?;
/// let Envelope { metadata, event } = Envelope::<v1::OrderCancelled>::decode(&sent)?;
/// let latest = Envelope::new(metadata, AnyVersion::from(event)).into_latest(&Steps)?;
/// assert_eq!(latest.event.reason, "cancelled by /support");
/// # Ok::<(), evolvent::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the upgrade from `{Old}` to `{New}` is missing",
    label = "`{Self}` lacks this step",
    note = "write `impl evolvent::Upgrade<{Old}, {New}> for {Self}`, or `UpgradeWithMetadata` if it needs the metadata"
)]
pub trait UpgradeWithMetadata<Old, New> {
    /// Converts an event to the next major version. `metadata` is that of the message, whichever step this is.
    ///
    /// # Errors
    ///
    /// Return [`Error::conversion`] if the event cannot be expressed in that version.
    fn upgrade_with_metadata(&self, old: Old, metadata: &Metadata) -> Result<New, Error>;
}

impl<Old, New, Steps: Upgrade<Old, New>> UpgradeWithMetadata<Old, New> for Steps {
    fn upgrade_with_metadata(&self, old: Old, _: &Metadata) -> Result<New, Error> {
        self.upgrade(old)
    }
}

/// A generated `AnyVersion` for which `Steps` has every step.
pub trait Upgradable<Steps> {
    /// The type of the newest major.
    type Latest;

    /// Applies each step in turn.
    ///
    /// # Errors
    ///
    /// The error of the first step that fails.
    fn upgraded(self, steps: &Steps, metadata: &Metadata) -> Result<Self::Latest, Error>;
}

impl<E> Envelope<E> {
    /// Upgrades a generated `AnyVersion` to the newest major, one major at a time. Each step is an [`Upgrade`] or an
    /// [`UpgradeWithMetadata`], which has an example.
    ///
    /// The metadata stays as it is, so its [`version`](Metadata::version) is the one that the event came with.
    ///
    /// # Errors
    ///
    /// The error of the first step that fails.
    pub fn into_latest<Steps>(self, steps: &Steps) -> Result<Envelope<E::Latest>, Error>
    where
        E: Upgradable<Steps>,
    {
        let event = self.event.upgraded(steps, &self.metadata)?;
        Ok(Envelope { metadata: self.metadata, event })
    }
}

/// Converts an event to the previous major version, so that a producer can send both while consumers migrate.
///
/// # Example
///
/// ```
/// # use doc_events::events;
/// use events::order_cancelled::{v1, v2};
/// use evolvent::{Downgrade, Error, Producer};
///
/// struct Steps;
///
/// impl Downgrade<v2::OrderCancelled, v1::OrderCancelled> for Steps {
///     fn downgrade(&self, new: &v2::OrderCancelled) -> Result<v1::OrderCancelled, Error> {
///         Ok(v1::OrderCancelled::new(&new.order_id))
///     }
/// }
///
/// let new = v2::OrderCancelled::new("A-17", "out of stock");
/// let sent = Producer::new("/shop").dual_write(&Steps.downgrade(&new)?, &new)?;
/// assert_eq!(sent.map(|it| it.wire_type), ["order.cancelled.v1", "order.cancelled.v2"]);
/// # Ok::<(), evolvent::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the downgrade from `{New}` to `{Old}` is missing",
    label = "`{Self}` lacks this step",
    note = "write `impl evolvent::Downgrade<{New}, {Old}> for {Self}`"
)]
pub trait Downgrade<New, Old> {
    /// Converts an event to the previous major version.
    ///
    /// # Errors
    ///
    /// Return [`Error::conversion`] if the event cannot be expressed in that version.
    fn downgrade(&self, new: &New) -> Result<Old, Error>;
}

/// The one of `majors` that an event of version `wire` belongs to.
///
/// # Errors
///
/// If `wire` is an error, or fits none of the majors or more than one.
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
