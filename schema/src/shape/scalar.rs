//! Numbers and strings.

use super::view::View;
use super::{Integer, Kind};
use crate::{Constraint, Format, Types};

impl<'m> View<'m> {
    pub(super) fn number(&self) -> Kind<'m> {
        if self.parts.types.intersects(Types::FRACTION) {
            return Kind::Number;
        }
        let formats = self.nodes.iter().filter_map(|&node| self.model[node].notes().format.as_deref());
        Kind::Integer(formats.filter_map(Integer::from_format).min().unwrap_or_else(|| {
            let (least, greatest) = Integer::range(self.keywords().map(|(_, keyword)| &keyword.constraint));
            Integer::for_range(least, greatest)
        }))
    }

    pub(super) fn string(&self) -> Kind<'m> {
        let formats = self.keywords().filter_map(|(_, keyword)| match keyword.constraint {
            Constraint::Format(format) => Some(format),
            _ => None,
        });
        Kind::String(formats.min_by_key(|&format| (!matches!(format, Format::DateTime | Format::Uuid), format)))
    }
}
