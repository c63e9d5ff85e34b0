//! The macros that declare a file format.

/// Declares a struct that is read from a mapping with these keys.
macro_rules! record {
    (
        $(#[$attribute:meta])*
        pub struct $name:ident in $what:literal {
            required { $($(#[$required_attribute:meta])* $required_vis:vis $required:ident: $required_type:ty,)* }
            optional { $($(#[$optional_attribute:meta])* $optional_vis:vis $optional:ident: $optional_type:ty,)* }
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "schemars", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
        #[cfg_attr(feature = "schemars", schemars(extend("patternProperties" = {"^(x-|\\$schema$)": true})))]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$required_attribute])* $required_vis $required: $required_type,)*
            $(
                $(#[$optional_attribute])*
                #[cfg_attr(feature = "schemars", schemars(default))]
                $optional_vis $optional: $optional_type,
            )*
        }

        impl $crate::format::reader::Read for $name {
            fn read(value: &evolvent_schema::Located, reader: &mut $crate::format::reader::Reader<'_>) -> Option<Self> {
                reader.check_keys(value, $what, &[$(stringify!($required)),*], &[$(stringify!($optional)),*])?;
                $(let $required = reader.member(value, stringify!($required));)*
                $(let $optional = reader.optional_member(value, stringify!($optional));)*
                Some($name { $($required: $required?,)* $($optional,)* })
            }
        }
    };
}

/// Declares an enum that is read from one of a fixed set of strings.
macro_rules! words {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident { $($(#[$variant_attribute:meta])* $variant:ident = $word:literal,)* }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "schemars", derive(schemars::JsonSchema), schemars(rename_all = "lowercase"))]
        pub enum $name {
            $($(#[$variant_attribute])* $variant,)*
        }

        impl $name {
            /// The value as it is written in a file.
            pub fn name(self) -> &'static str {
                match self {
                    $($name::$variant => $word,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl $crate::format::reader::Read for $name {
            fn read(value: &evolvent_schema::Located, reader: &mut $crate::format::reader::Reader<'_>) -> Option<Self> {
                reader.word(value, &[$($word),*]).map(|index| [$($name::$variant),*][index])
            }
        }
    };
}
