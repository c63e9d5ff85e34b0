//! The impls of a newtype around a scalar, or around a user's own type.

use std::hash::{Hash, Hasher};

/// The conversions to and from the inner type, and the listed traits by way of it.
///
/// The generator cannot know which traits a user's own type has. A bound with `for<'a>` may be false, and then only
/// leaves its impl out.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_impls {
    ($name:ident, $inner:ty $(, $trait:ident)* $(,)?) => {
        $($crate::__newtype_impls!(@$trait $name, $inner);)*
    };
    (@From $name:ident, $inner:ty) => {
        impl ::core::convert::From<$inner> for $name {
            #[inline]
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }
    };
    (@Into $name:ident, $inner:ty) => {
        impl ::core::convert::From<$name> for $inner {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }
    };
    (@AsRef $name:ident, $inner:ty) => {
        impl ::core::convert::AsRef<$inner> for $name {
            #[inline]
            fn as_ref(&self) -> &$inner {
                &self.0
            }
        }
    };
    (@Text $name:ident, $inner:ty) => {
        impl $name {
            /// Returns the text.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl ::core::convert::From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(::core::convert::From::from(text))
            }
        }

        impl ::core::borrow::Borrow<str> for $name {
            #[inline]
            fn borrow(&self) -> &str {
                &self.0
            }
        }

        $crate::__newtype_impls!(@AsRef $name, str);
    };
    (@Copy $name:ident, $inner:ty) => {
        impl ::core::marker::Copy for $name where for<'a> $inner: ::core::marker::Copy {}
    };
    (@Default $name:ident, $inner:ty) => {
        impl ::core::default::Default for $name where for<'a> $inner: ::core::default::Default {
            #[inline]
            fn default() -> Self {
                Self(::core::default::Default::default())
            }
        }
    };
    (@Display $name:ident, $inner:ty) => {
        impl ::core::fmt::Display for $name where for<'a> $inner: ::core::fmt::Display {
            #[inline]
            fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, out)
            }
        }
    };
    (@FromStr $name:ident, $inner:ty) => {
        impl ::core::str::FromStr for $name where for<'a> $inner: ::core::str::FromStr {
            type Err = <$inner as ::core::str::FromStr>::Err;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, Self::Err> {
                <$inner as ::core::str::FromStr>::from_str(text).map(Self)
            }
        }
    };
    // For a sensitive newtype whose inner type's error is ours, and quotes the text.
    (@QuietFromStr $name:ident, $inner:ty) => {
        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> ::core::result::Result<Self, Self::Err> {
                $crate::codec::Secrets::WHOLE.keep(|| <$inner as ::core::str::FromStr>::from_str(text).map(Self))
            }
        }
    };
    (@PartialOrd $name:ident, $inner:ty) => {
        #[automatically_derived]
        impl ::core::cmp::PartialOrd for $name where for<'a> $inner: ::core::cmp::PartialOrd {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::cmp::PartialOrd::partial_cmp(&self.0, &other.0)
            }
        }
    };
    (@Ord $name:ident, $inner:ty) => {
        #[automatically_derived]
        impl ::core::cmp::Ord for $name where for<'a> $inner: ::core::cmp::Ord {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(&self.0, &other.0)
            }
        }
    };
}

/// A user's own type, whose method `feed` hashes it if it is `Hash`. Otherwise the call finds [`Unhashed::feed`].
pub struct MaybeHash<'a, T>(pub &'a T);

impl<T: Hash> MaybeHash<'_, T> {
    /// Feeds the value to `state`.
    pub fn feed(self, state: &mut impl Hasher) {
        self.0.hash(state);
    }
}

/// The fallback of [`MaybeHash`].
pub trait Unhashed: Sized {
    /// Does nothing.
    fn feed(self, _: &mut impl Hasher) {}
}

impl<T> Unhashed for MaybeHash<'_, T> {}
