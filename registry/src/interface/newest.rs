//! The interface that is generated for a version: its shared types are those of their newest minors.

use std::borrow::Cow;

use super::model::{Body, Interface};
use super::rust;
use super::scope::{Replacements, Scope};
use super::variants::Pairing;
use crate::step::keeps_types;
use crate::{Contract, Edition, Registry};

impl Registry {
    /// The version's [`interface`](Self::interface) as a generator prints it: with the user's own types in place of
    /// some, and with one type for all minors of a shared type's major.
    pub fn generated_interface<'r>(
        &'r self,
        contract: &'r Contract,
        replacements: &Replacements,
    ) -> Cow<'r, Interface> {
        self.generated_interface_in(self.settings().edition, contract, replacements)
    }

    /// As [`generated_interface`](Self::generated_interface), in the [edition of a language](crate::Language::edition).
    pub fn generated_interface_in<'r>(
        &'r self,
        edition: Edition,
        contract: &'r Contract,
        replacements: &Replacements,
    ) -> Cow<'r, Interface> {
        let own = match replacements.is_empty() {
            true => Cow::Borrowed(self.interface_in(edition, contract)),
            false => Cow::Owned(self.interface_with(edition, contract, replacements)),
        };
        self.with_newest_types(&own, contract, replacements).map_or(own, Cow::Owned)
    }

    /// `None` if `own` has the newest types already, or if they cannot stand for its own.
    fn with_newest_types(
        &self,
        own: &Interface,
        contract: &Contract,
        replacements: &Replacements,
    ) -> Option<Interface> {
        let scope = Scope { takes_newest: true, ..self.scope_in(own.edition) };
        let successors =
            || own.defs[1..].iter().flat_map(|def| scope.lineage.successors(&def.identity, def.rules.types));
        successors().next()?;
        let root = own.rust_name().to_owned();
        let mut newest = Interface::after(Some(own), scope, contract.payload, root, Pairing::default(), replacements);
        newest.narrower_schema = successors().any(|successor| successor.differs).then_some(contract.payload);
        for def in &mut newest.defs {
            // A writer may add any member to an open record, so only the schema decides there.
            let before = def.continues.map(|index| &own.defs[index]);
            if let Some(before) = before.filter(|it| matches!(it.body, Body::Record { is_open: false, .. })) {
                let known = before.slots_by_key();
                def.slots.iter_mut().for_each(|slot| slot.is_newer = !known.contains_key(slot.key.as_str()));
            }
        }
        let is_embeddable = |schema| serde_json::from_str::<serde_json::Value>(&self.model.bundle_bare(schema)).is_ok();
        let is_usable = newest.obstacles.is_empty()
            && keeps_types(own, &newest, self.settings())
            && !rust::has_unboxed_cycle(&newest.defs)
            && newest.narrower_schema.is_none_or(is_embeddable);
        is_usable.then_some(newest)
    }
}
