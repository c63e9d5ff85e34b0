//! Computes each version's interface from the one before it, and keeps the result.

use std::borrow::Cow;

use evolvent_schema::NodeId;

use super::model::Interface;
use super::scope::{Replacements, Scope};
use super::variants::Pairing;
use super::{graph, history, portable, rust};
use crate::contents::Contents;
use crate::step::Strictness;
use crate::{Contract, Edition, Event, Registry, Status};

impl Interface {
    /// The interface of a schema, whose own type is named `root` in Rust. Source code written for `prior` keeps
    /// compiling, as far as the schema allows that.
    pub(super) fn after(
        prior: Option<&Interface>,
        scope: Scope<'_>,
        payload: NodeId,
        root: String,
        pairing: Pairing<'_>,
        replacements: &Replacements,
    ) -> Interface {
        let mut interface = graph::build(scope, payload, replacements);
        scope.lineage.keep_variants(&mut interface);
        rust::name_members(scope, &mut interface);
        if let Some(prior) = prior {
            let alone = std::mem::take(&mut interface.defs);
            let origins;
            (interface.defs, origins) = history::follow(scope.model, &prior.defs, &alone, pairing);
            interface.has_inherited_order |= origins.iter().any(|origin| origin.is_reordered);
            rust::inherit(scope, &mut interface, &origins, &prior.defs, &alone);
        }
        rust::name_types(scope, &mut interface, prior, root);
        interface
    }

    /// The interface of a schema that is no payload.
    pub(crate) fn of_schema(prior: Option<&Interface>, scope: Scope<'_>, schema: NodeId) -> Interface {
        Interface::after(prior, scope, schema, "Payload".into(), Pairing::default(), &Replacements::default())
    }

    fn of_contract(
        prior: Option<&Interface>,
        scope: Scope<'_>,
        contents: &Contents,
        contract: &Contract,
        replacements: &Replacements,
    ) -> Interface {
        let root = match scope.edition.is_for_rust() {
            true => rust::type_name(&contents.settings, &contract.id, contract.rust_name.as_deref()),
            false => portable::event_name(&contents.settings, &contract.id),
        };
        let binding = contents.ancestors(contract).chain([contract]).rev();
        let pairing = Pairing::of(contract, Strictness::of(&contents.settings, binding).policy);
        let mut interface = Interface::after(prior, scope, contract.payload, root, pairing, replacements);
        interface.findings.extend(rust::invalid_rust_name(scope, contract));
        for finding in interface.findings.iter_mut().chain(&mut interface.obstacles) {
            *finding = std::mem::take(finding).about(contract).sparing_format_1();
        }
        interface
    }
}

impl Contract {
    /// Whether this version keeps the names and types of `other`, another version of the same event.
    pub(crate) fn inherits(&self, other: &Contract) -> bool {
        let is_earlier = other.id == self.id && other.major() == self.major() && other.version < self.version;
        is_earlier && other.status != Status::Draft && other.is_sound && !self.skips(other)
    }
}

impl Contents {
    /// The versions that `contract` inherits from, oldest first.
    fn ancestors<'r>(&'r self, contract: &'r Contract) -> impl DoubleEndedIterator<Item = &'r Contract> {
        let versions = self.event(&contract.id).map_or(&[][..], Event::versions);
        versions.iter().filter(|other| contract.inherits(other))
    }

    /// The nearest ancestor, its own nearest ancestor and so on, oldest first. This can include a yanked version that
    /// `contract` itself skips.
    fn line_of_descent<'r>(&'r self, contract: &'r Contract) -> impl Iterator<Item = &'r Contract> {
        let mut line = vec![contract];
        for earlier in self.event(&contract.id).map_or(&[][..], Event::versions).iter().rev() {
            if line.last().is_some_and(|heir| heir.inherits(earlier)) {
                line.push(earlier);
            }
        }
        line.into_iter().skip(1).rev()
    }

    pub fn interface<'r>(&'r self, scope: Scope<'r>, contract: &'r Contract) -> &'r Interface {
        let compute = |prior, version: &'r Contract| {
            let new = || Box::new(Interface::of_contract(prior, scope, self, version, &Replacements::default()));
            &**version.interface[scope.edition].get_or_init(new)
        };
        contract.interface[scope.edition].get().map(Box::as_ref).unwrap_or_else(|| {
            let prior = self.line_of_descent(contract).fold(None, |prior, version| Some(compute(prior, version)));
            compute(prior, contract)
        })
    }
}

impl Registry {
    pub(crate) fn scope(&self) -> Scope<'_> {
        self.scope_in(self.settings().edition)
    }

    pub(crate) fn scope_in(&self, edition: Edition) -> Scope<'_> {
        self.contents.scope_in(edition, &self.model, &self.sources)
    }

    /// The interface of one of this registry's versions, which must have loaded without errors. It is computed on
    /// first use.
    pub fn interface<'r>(&'r self, contract: &'r Contract) -> &'r Interface {
        self.interface_in(self.settings().edition, contract)
    }

    /// As [`interface`](Self::interface), in the [edition of a language](crate::Language::edition).
    pub fn interface_in<'r>(&'r self, edition: Edition, contract: &'r Contract) -> &'r Interface {
        self.contents.interface(self.scope_in(edition), contract)
    }

    /// The types of a schema on its own, such as a shared type. They have no names, since only an event gives those.
    pub fn unnamed_interface(&self, schema: NodeId) -> Interface {
        graph::build(self.scope(), schema, &Replacements::default())
    }

    /// The interface that `new` has as a later minor of `old`, or would have if it were one.
    pub(crate) fn interface_after<'r>(
        &'r self,
        edition: Edition,
        old: &'r Contract,
        new: &'r Contract,
    ) -> Cow<'r, Interface> {
        if new.inherits(old) {
            return Cow::Borrowed(self.interface_in(edition, new));
        }
        let prior = Some(self.interface_in(edition, old));
        Cow::Owned(Interface::of_contract(prior, self.scope_in(edition), &self.contents, new, &Replacements::default()))
    }

    /// As [`interface`](Self::interface), with the user's own types in place of some of the generated ones.
    pub(super) fn interface_with(
        &self,
        edition: Edition,
        contract: &Contract,
        replacements: &Replacements,
    ) -> Interface {
        let after = |prior: Option<Interface>, version| {
            Interface::of_contract(prior.as_ref(), self.scope_in(edition), &self.contents, version, replacements)
        };
        let earlier = self.contents.line_of_descent(contract);
        after(earlier.fold(None, |prior, version| Some(after(prior, version))), contract)
    }
}
