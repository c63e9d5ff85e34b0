//! Which Rust integer type holds a range.

use crate::{Constraint, Decimal};

/// A Rust integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer {
    /// 8, 16, 32, 64 or 128.
    pub bits: u8,
    /// Whether it holds negative numbers.
    pub signed: bool,
}

impl Integer {
    /// The type for a `format` such as `int32`.
    pub fn from_format(format: &str) -> Option<Integer> {
        let (signed, rest) = format.strip_prefix('u').map_or((true, format), |rest| (false, rest));
        let bits = match rest.strip_prefix("int")? {
            "8" => 8,
            "16" => 16,
            "32" => 32,
            "64" | "" => 64,
            "128" => 128,
            _ => return None,
        };
        Some(Integer { bits, signed })
    }

    /// The least value.
    pub fn least(self) -> i128 {
        if self.signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    /// The greatest value.
    pub fn greatest(self) -> u128 {
        u128::MAX >> (128 - self.bits + u8::from(self.signed))
    }

    /// Whether the number is one of this type's values.
    pub fn holds(self, number: Decimal) -> bool {
        match number.to_u128() {
            Some(number) => number <= self.greatest(),
            None => number.to_i128().is_some_and(|number| number >= self.least()),
        }
    }

    /// The least and the greatest value, as far as an `i128` reaches.
    pub fn ends(self) -> (i128, i128) {
        (self.least(), i128::try_from(self.greatest()).unwrap_or(i128::MAX))
    }

    /// The least and the greatest integer that these constraints allow. `None` where there is no bound.
    pub fn range<'a>(constraints: impl IntoIterator<Item = &'a Constraint>) -> (Option<i128>, Option<i128>) {
        let (mut least, mut greatest) = (None, None::<i128>);
        let step = |limit: Decimal, exclusive: bool| i128::from(exclusive && limit.is_integer());
        for constraint in constraints {
            match constraint {
                Constraint::Minimum(bound) => {
                    least = least.max(Some(bound.limit.ceil().saturating_add(step(bound.limit, bound.exclusive))));
                }
                Constraint::Maximum(bound) => {
                    let end = bound.limit.floor().saturating_sub(step(bound.limit, bound.exclusive));
                    greatest = Some(greatest.map_or(end, |other| other.min(end)));
                }
                _ => {}
            }
        }
        (least, greatest)
    }

    pub(super) fn for_range(least: Option<i128>, greatest: Option<i128>) -> Integer {
        let signed = least.is_none_or(|least| least < 0);
        let narrow = Integer { bits: 64, signed };
        let fits = |end: i128| end >= narrow.least() && end <= narrow.greatest() as i128;
        // An unsigned range that ends below zero is empty, and any type will do.
        let fit = least.into_iter().chain(greatest.filter(|&end| signed || end >= 0)).all(fits);
        if fit { narrow } else { Integer { bits: 128, signed } }
    }
}

/// The Rust name, such as `u64`.
impl std::fmt::Display for Integer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}
