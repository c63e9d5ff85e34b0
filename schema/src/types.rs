//! Sets of JSON types.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use crate::{Decimal, Instance};

/// A set of JSON types. Numbers are split into three kinds, because in draft 4 `1.0` is not an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Types(u8);

impl Types {
    /// No type.
    pub const NONE: Types = Types(0);
    /// `null`.
    pub const NULL: Types = Types(1);
    /// `true` and `false`.
    pub const BOOLEAN: Types = Types(2);
    /// Numbers written with no fraction or exponent: draft 4's `integer`.
    pub const PLAIN_INTEGER: Types = Types(4);
    /// Whole numbers written like `1.0` or `1e2`.
    pub const WHOLE_FLOAT: Types = Types(8);
    /// Numbers that are not whole.
    pub const FRACTION: Types = Types(16);
    /// Strings.
    pub const STRING: Types = Types(32);
    /// Arrays.
    pub const ARRAY: Types = Types(64);
    /// Objects.
    pub const OBJECT: Types = Types(128);
    /// Whole numbers, however written.
    pub const INTEGER: Types = Types(4 | 8);
    /// All numbers.
    pub const NUMBER: Types = Types(4 | 8 | 16);
    /// Every value.
    pub const ANY: Types = Types(u8::MAX);

    pub(crate) const NAMED: [(&str, Types); 7] = [
        ("object", Types::OBJECT),
        ("array", Types::ARRAY),
        ("string", Types::STRING),
        ("number", Types::NUMBER),
        ("integer", Types::INTEGER),
        ("boolean", Types::BOOLEAN),
        ("null", Types::NULL),
    ];

    /// The type of `value`, as a set with one element.
    pub fn of<'a>(value: impl Into<Instance<'a>>) -> Types {
        value.into().types()
    }

    /// The type of one well-formed value, given as its text.
    pub fn of_json(json: &[u8]) -> Types {
        match json.trim_ascii_start().first() {
            Some(b'n') => Types::NULL,
            Some(b't' | b'f') => Types::BOOLEAN,
            Some(b'"') => Types::STRING,
            Some(b'[') => Types::ARRAY,
            Some(b'{') => Types::OBJECT,
            _ if !json.iter().any(|byte| matches!(byte, b'.' | b'e' | b'E')) => Types::PLAIN_INTEGER,
            _ if Decimal::of_json(json).is_integer() => Types::WHOLE_FLOAT,
            _ => Types::FRACTION,
        }
    }

    /// Whether every type of `other` is in the set.
    pub fn contains(self, other: Types) -> bool {
        self & other == other
    }

    /// Whether the sets share a type.
    pub fn intersects(self, other: Types) -> bool {
        self & other != Types::NONE
    }

    /// The names that `type` would list for the set.
    pub fn names(self) -> Vec<&'static str> {
        let number = if self.intersects(Types::FRACTION) { Types::INTEGER } else { Types::NUMBER };
        let listed = Types::NAMED.into_iter().filter(|&(_, types)| self.intersects(types) && types != number);
        listed.map(|(name, _)| name).collect()
    }
}

impl BitAnd for Types {
    type Output = Types;
    fn bitand(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }
}

impl BitOr for Types {
    type Output = Types;
    fn bitor(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }
}

impl Not for Types {
    type Output = Types;
    fn not(self) -> Types {
        Types(!self.0)
    }
}

/// For example, "string or null".
impl fmt::Display for Types {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Types::NONE => out.write_str("nothing"),
            Types::ANY => out.write_str("any value"),
            types => out.write_str(&types.names().join(" or ")),
        }
    }
}
