//! Changes to titles, descriptions and defaults.

use super::rules;
use super::walk::{Pair, Walk};
use crate::shape::Shape;
use crate::{Notes, equal, excerpt};

impl<'m> Walk<'_, 'm> {
    pub(super) fn compare_annotations(&mut self, pair: &Pair<'m>) {
        let Pair { at, old, new, place, .. } = pair;
        let prose = |shape: &Shape<'m>| {
            let title = self.note(shape, |notes| notes.title.as_ref());
            let description = self.note(shape, |notes| notes.description.as_ref());
            (title, description, self.note(shape, |notes| notes.deprecated.then_some(())))
        };
        let (old_prose, new_prose) = (prose(old), prose(new));
        if old_prose != new_prose {
            let message = match (old_prose.2, new_prose.2) {
                (None, Some(())) => format!("{} is now deprecated", at.name()),
                _ => format!("the prose of {} changed", at.name()),
            };
            self.report(rules::PROSE_CHANGED, at, *place, message, "restore the old words");
        }
        self.compare_defaults(pair);
    }

    fn compare_defaults(&mut self, Pair { at, old, new, place, .. }: &Pair<'m>) {
        let [old, new] = [old, new].map(|shape| self.note(shape, |notes| notes.default.as_ref()));
        match (old, new) {
            (None, Some((value, place))) => {
                let message = format!("{} now defaults to {}", at.name(), excerpt(value));
                self.report(rules::DEFAULT_ADDED, at, *place, message, "leave the default out");
            }
            (Some((before, _)), now) if !now.is_some_and(|(value, _)| equal(before, value)) => {
                let now_is = now.map_or("is gone".into(), |(value, _)| format!("is now {}", excerpt(value)));
                let message = format!("the default of {} was {} and {now_is}", at.name(), excerpt(before));
                let help = format!("keep `default: {}`", excerpt(before));
                self.report(rules::DEFAULT_CHANGED, at, now.map_or(*place, |(_, place)| *place), message, help);
            }
            _ => {}
        }
    }

    /// An annotation, from the outermost schema that has it.
    fn note<T>(&self, shape: &Shape<'m>, pick: impl Fn(&'m Notes) -> Option<T>) -> Option<T> {
        shape.nodes.iter().find_map(|&node| pick(self.model[node].notes()))
    }
}
