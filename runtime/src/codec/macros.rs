//! The impls that are the same for every generated type.

/// `Serialize` and `Deserialize` for a type that is its own codec. An event names itself in errors.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($name:ident) => {
        $crate::__serde_impls!($name, ::core::option::Option::None);
    };
    ($name:ident, $event:expr) => {
        impl $crate::codec::serde::Serialize for $name {
            fn serialize<__S: $crate::codec::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::codec::serialize(self, serializer, $event)
            }
        }

        impl<'de> $crate::codec::serde::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::codec::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::codec::deserialize(deserializer, $event)
            }
        }
    };
}

/// `Display` and `AsRef<str>` for a type with an `as_str`.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_impls {
    ($name:ident) => {
        impl ::core::fmt::Display for $name {
            fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                out.pad(self.as_str())
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }
    };
}

/// `Event` and serde for a type that is its own codec, given its descriptor and any size limit.
#[doc(hidden)]
#[macro_export]
macro_rules! __event {
    ($name:ident, $descriptor:ident $(, $max_bytes:literal)?) => {
        impl $crate::Event for $name {
            const DESCRIPTOR: &'static $crate::Descriptor<'static> = &$descriptor;
            $(const MAX_BYTES: usize = $max_bytes;)?

            fn read_json(json: &[u8], reading: $crate::Reading) -> $crate::codec::Result<Self> {
                $crate::codec::read::<Self, Self>(json, reading).map_err(|error| error.of_event(Self::DESCRIPTOR))
            }

            fn write_json(&self, out: &mut ::std::vec::Vec<u8>) -> $crate::codec::Result<()> {
                $crate::codec::write(self, out, $crate::Reading::Strict).map_err(|error| error.of_event(Self::DESCRIPTOR))
            }

            fn read_received(json: &[u8], reading: $crate::Reading, has_dropped: &mut bool) -> $crate::codec::Result<Self> {
                $crate::codec::read_received(json, reading, has_dropped)
            }

            fn write_received(&self, out: &mut ::std::vec::Vec<u8>, reading: $crate::Reading) -> $crate::codec::Result<()> {
                $crate::codec::write(self, out, reading)
            }

            fn validate(&self) -> $crate::codec::Result<()> {
                $crate::Event::write_json(self, &mut ::std::vec::Vec::with_capacity(256))
            }
        }

        $crate::__serde_impls!($name, ::core::option::Option::Some(&$descriptor));
    };
}

/// The methods of an event's `AnyVersion`, given each pair of consecutive majors, and the newest major.
#[doc(hidden)]
#[macro_export]
macro_rules! __version_impls {
    ($($old:ident($old_type:ty) => $new:ident($new_type:ty),)* => $latest:ident($latest_type:ty)) => {
        impl AnyVersion {
            /// Reads a payload that was written at `version`, as the type of that major.
            pub fn from_json_at(
                json: &[u8],
                version: impl ::core::convert::TryInto<$crate::WireVersion, Error: ::core::convert::Into<$crate::Error>>,
            ) -> ::core::result::Result<Self, $crate::Error> {
                let majors = [$(<$old_type as $crate::Event>::DESCRIPTOR,)* <$latest_type as $crate::Event>::DESCRIPTOR];
                let (major, wire) = $crate::codec::select_major(&majors, version.try_into().map_err(Into::into))?;
                $(if major == <$old_type as $crate::Event>::DESCRIPTOR.version {
                    return $crate::Event::from_json_at(json, wire).map(Self::$old);
                })*
                let _ = major;
                $crate::Event::from_json_at(json, wire).map(Self::$latest)
            }

            /// The version of the contract that the event is validated against.
            pub fn version(&self) -> $crate::Version {
                match self {
                    $(Self::$old(_) => <$old_type as $crate::Event>::DESCRIPTOR.version,)*
                    Self::$latest(_) => <$latest_type as $crate::Event>::DESCRIPTOR.version,
                }
            }

            /// Writes the payload, if it is valid.
            pub fn to_json(&self) -> ::core::result::Result<::std::vec::Vec<u8>, $crate::Error> {
                match self {
                    $(Self::$old(event) => $crate::Event::to_json(event),)*
                    Self::$latest(event) => $crate::Event::to_json(event),
                }
            }

            /// Upgrades the event to the newest major version, one major at a time, with `steps`.
            #[allow(unused_variables)]
            pub fn into_latest<Steps>(self, steps: &Steps) -> ::core::result::Result<$latest_type, $crate::Error>
            where
                $(Steps: $crate::Upgrade<$old_type, $new_type>,)*
            {
                match self {
                    $(Self::$old(old) => Self::$new($crate::Upgrade::upgrade(steps, old)?).into_latest(steps),)*
                    Self::$latest(latest) => Ok(latest),
                }
            }

            /// Downgrades the event by one major version. Returns `None` if it is already of the oldest.
            #[allow(unused_variables)]
            pub fn to_previous<Steps>(
                &self,
                steps: &Steps,
            ) -> ::core::result::Result<::core::option::Option<Self>, $crate::Error>
            where
                $(Steps: $crate::Downgrade<$new_type, $old_type>,)*
            {
                match self {
                    $(Self::$new(new) => Ok(Some(Self::$old($crate::Downgrade::downgrade(steps, new)?))),)*
                    _ => Ok(None),
                }
            }
        }

        impl<Steps> $crate::codec::Upgradable<Steps> for AnyVersion
        where
            $(Steps: $crate::UpgradeWithMetadata<$old_type, $new_type>,)*
        {
            type Latest = $latest_type;

            #[allow(unused_variables)]
            fn upgraded(self, steps: &Steps, metadata: &$crate::Metadata) -> $crate::codec::Result<$latest_type> {
                match self {
                    $(Self::$old(old) => {
                        let new = $crate::UpgradeWithMetadata::upgrade_with_metadata(steps, old, metadata)?;
                        $crate::codec::Upgradable::upgraded(Self::$new(new), steps, metadata)
                    })*
                    Self::$latest(latest) => Ok(latest),
                }
            }
        }

        $(impl ::core::convert::From<$old_type> for AnyVersion {
            fn from(event: $old_type) -> Self {
                Self::$old(event)
            }
        })*

        impl ::core::convert::From<$latest_type> for AnyVersion {
            fn from(event: $latest_type) -> Self {
                Self::$latest(event)
            }
        }
    };
}
