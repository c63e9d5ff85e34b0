//! Finds a field's [`Form`] through traits, with a fallback for types that do not implement them.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use super::{Form, Kind};
use crate::{Timestamp, Uuid};

/// A type that knows its form down to `D` levels of derived types.
///
/// A constant cannot contain itself, so a recursive type has one for each depth.
pub trait Described<D: Depth> {
    const FORM: &'static Form;
}

/// A type-level counter of the nesting levels that are left.
pub trait Depth {
    type Less: Depth;
    /// `T`, while there are levels left.
    type Field<T: Described<Self::Less> + ?Sized>: Described<Self::Less> + ?Sized;
}

pub struct Bottom;
pub struct Above<D>(D);
type Four<D> = Above<Above<Above<Above<D>>>>;
pub type Deepest = Four<Four<Four<Bottom>>>;

impl Depth for Bottom {
    type Less = Bottom;
    type Field<T: Described<Bottom> + ?Sized> = Bottom;
}

impl<D: Depth> Depth for Above<D> {
    type Less = D;
    type Field<T: Described<D> + ?Sized> = T;
}

impl Described<Bottom> for Bottom {
    const FORM: &'static Form = &Form { name: "a deeply nested type", kind: Kind::Unseen };
}

/// A container whose own form is known even if that of its items is not.
pub trait Outlined {
    const OUTLINE: &'static Form;
}

/// Emulates specialization: rustc picks the inherent constant if its bounds hold, and [`Fallback`]'s otherwise.
pub struct Probe<T: ?Sized, D>(PhantomData<D>, PhantomData<T>);

impl<T: Described<D::Less> + ?Sized, D: Depth> Probe<T, D> {
    pub const FORM: Option<&'static Form> = Some(<D::Field<T> as Described<D::Less>>::FORM);
}

impl<T: Outlined + ?Sized, D> Probe<T, D> {
    pub const OUTLINE: &'static Form = T::OUTLINE;
}

pub trait Fallback {
    const FORM: Option<&'static Form> = None;
    const OUTLINE: &'static Form = Form::OPAQUE;
}

impl<T: ?Sized, D> Fallback for Probe<T, D> {}

impl Form {
    /// The full form if a [`Probe`] found one, and otherwise the outline.
    pub const fn best(form: Option<&'static Form>, outline: &'static Form) -> &'static Form {
        match form {
            Some(form) => form,
            None => outline,
        }
    }
}

macro_rules! scalars {
    ($($kind:expr => $($type:ty),+;)*) => {$($(
        impl<D: Depth> Described<D> for $type {
            const FORM: &'static Form = &Form { name: concat!("`", stringify!($type), "`"), kind: $kind };
        }
    )+)*};
}

scalars! {
    Kind::Unit => ();
    Kind::Boolean => bool;
    Kind::Integer => i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    Kind::Integer => NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>;
    Kind::Integer => NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>;
    Kind::Float => f32, f64;
    Kind::Text(None) => String, str, char;
    Kind::Text(Some("uuid")) => Uuid;
    Kind::Text(Some("date-time")) => Timestamp;
    Kind::Text(Some("ipv4")) => Ipv4Addr;
    Kind::Text(Some("ipv6")) => Ipv6Addr;
}

macro_rules! pointers {
    ($($type:ty $(where $bound:ident)?),*) => {$(
        impl<D: Depth, T: Described<D> + ?Sized $(+ $bound)?> Described<D> for $type {
            const FORM: &'static Form = T::FORM;
        }

        impl<T: Outlined + ?Sized $(+ $bound)?> Outlined for $type {
            const OUTLINE: &'static Form = T::OUTLINE;
        }
    )*};
}

pointers!(Box<T>, Rc<T>, Arc<T>, &T, Cow<'_, T> where ToOwned);

macro_rules! containers {
    ($($kind:ident $name:literal => $([$($parameter:tt)*] $type:ty),+;)*) => {$($(
        impl<D: Depth, T: Described<D>, $($parameter)*> Described<D> for $type {
            const FORM: &'static Form = &Form { name: $name, kind: Kind::$kind(T::FORM) };
        }

        impl<T, $($parameter)*> Outlined for $type {
            const OUTLINE: &'static Form = &Form { name: $name, kind: Kind::$kind(Form::OPAQUE) };
        }
    )+)*};
}

containers! {
    Optional "an `Option`" => [] Option<T>;
    List "a list" => [] Vec<T>, [] VecDeque<T>, [] LinkedList<T>, [] [T], [const N: usize] [T; N];
    List "a set" => [] BTreeSet<T>, [S] HashSet<T, S>;
    Map "a map" => [K] BTreeMap<K, T>, [K, S] HashMap<K, T, S>;
}

impl<D: Depth> Described<D> for serde_json::Map<String, serde_json::Value> {
    const FORM: &'static Form = &Form { name: "a map", kind: Kind::Map(Form::OPAQUE) };
}

/// `Value` itself is checked at run time, but this impl lets `Vec<Value>` and the like be described.
impl<D: Depth> Described<D> for serde_json::Value {
    const FORM: &'static Form = Form::OPAQUE;
}

macro_rules! tuples {
    ($(($($item:ident)+))*) => {$(
        impl<D: Depth, $($item: Described<D>),+> Described<D> for ($($item,)+) {
            const FORM: &'static Form = &Form { name: "a tuple", kind: Kind::Tuple(&[$($item::FORM),+]) };
        }
    )*};
}

tuples!((T0) (T0 T1) (T0 T1 T2) (T0 T1 T2 T3) (T0 T1 T2 T3 T4) (T0 T1 T2 T3 T4 T5));
