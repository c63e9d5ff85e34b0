//! Construction by name.

/// The required members of the generated struct `T`, as a plain struct. Its method `build` makes the `T`.
///
/// Each field has the name and the type of `T`'s field, without any `Box`. A minor version adds no required member,
/// so the literal compiles against every later minor.
///
/// # Examples
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::Required;
///
/// let order = Required::<OrderPlaced> { order_id: "A-17".into(), total: 1999 }.build().with_coupon("WINTER");
/// assert_eq!((order.total, order.coupon.as_deref()), (1999, Some("WINTER")));
/// ```
///
/// A missing member does not compile:
///
/// ```compile_fail,E0063
/// # use doc_events::OrderPlaced;
/// # use evolvent::Required;
/// let order = Required::<OrderPlaced> { total: 1999 }.build();
/// ```
pub type Required<T> = <T as HasRequired>::Required;

/// Leads from a generated struct to the struct of its required members.
///
/// That one has no path of its own, so its name can clash neither with a user's nor with a type of a later minor.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a generated struct with named fields")]
pub trait HasRequired {
    /// The struct of the required members.
    type Required;
}
