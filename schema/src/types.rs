//! Sets of JSON types.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use serde_json::Value;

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
    pub fn of(value: &Value) -> Types {
        match value {
            Value::Null => Types::NULL,
            Value::Bool(_) => Types::BOOLEAN,
            Value::Number(number) if !number.is_f64() => Types::PLAIN_INTEGER,
            Value::Number(number) if number.as_f64().is_some_and(|float| float.fract() == 0.0) => Types::WHOLE_FLOAT,
            Value::Number(_) => Types::FRACTION,
            Value::String(_) => Types::STRING,
            Value::Array(_) => Types::ARRAY,
            Value::Object(_) => Types::OBJECT,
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
