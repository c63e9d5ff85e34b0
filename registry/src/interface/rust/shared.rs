//! The types of the registry's shared files, which are emitted once for all events.

use std::collections::{BTreeMap, HashMap};

use evolvent_schema::shape::Identity;

use super::owners::{Recorded, owner};
use super::words::{avoided, compound, suffixed};
use crate::interface::case::Case;
use crate::interface::model::{Def, Hint, Interface, Use};
use crate::interface::scope::{Replacements, Scope};
use crate::{Contract, Edition, Registry, SharedType};

/// The shared types that some events use, numbered and named as a module of their own.
pub struct Shared {
    /// The types. They refer to each other by their index here.
    pub defs: Vec<Def>,
    index: HashMap<Identity, usize>,
    /// The owner of each name, as the lock records it.
    pub(crate) owners: BTreeMap<String, String>,
}

impl Shared {
    /// Gathers the shared types that are generated for these versions.
    pub(crate) fn of<'r>(
        registry: &'r Registry,
        edition: Edition,
        contracts: impl Iterator<Item = &'r Contract>,
    ) -> Shared {
        let interfaces: Vec<_> =
            contracts.map(|it| registry.generated_interface_in(edition, it, &Replacements::default())).collect();
        Shared::gather(registry, interfaces.iter().map(|interface| &**interface))
    }

    /// Gathers the shared types of these interfaces, which are all of one edition.
    pub fn gather<'i>(registry: &Registry, interfaces: impl IntoIterator<Item = &'i Interface>) -> Shared {
        let mut found: BTreeMap<&Identity, (&Interface, &Def)> = BTreeMap::new();
        let mut edition = registry.settings().edition;
        for interface in interfaces {
            edition = interface.edition;
            for def in interface.defs.iter().filter(|def| def.rust.is_shared) {
                found.entry(&def.identity).or_insert((interface, def));
            }
        }
        let index: HashMap<Identity, usize> = found.keys().copied().cloned().zip(0..).collect();
        let renumbered = found.into_values().map(|(interface, def)| {
            let mut def = def.clone();
            def.rust.is_shared = false;
            let targets = def.uses_mut().filter_map(|value| value.named_mut());
            targets.for_each(|target| *target = index[&interface.defs[*target].identity]);
            def
        });
        let mut defs: Vec<Def> = renumbered.collect();
        let owners = name(registry, edition, &mut defs);
        Shared { defs, index, owners }
    }

    /// The name, in the module of shared types, of a type that an event's interface marks as shared.
    pub fn name_of(&self, def: &Def) -> &str {
        self.defs[self.index[&def.identity]].rust.name()
    }
}

/// The shared file that defines a type. `None` if a schema outside the shared files also constrains it.
fn file<'r>(scope: Scope<'r>, def: &Def) -> Option<&'r SharedType> {
    let files = def.identity.nodes().iter().map(|&node| scope.type_of(node));
    files.collect::<Option<Vec<_>>>()?.first().copied()
}

/// Marks the types that can be shared. That excludes the event's own type, any type that was adapted to an earlier
/// minor version, and any type that contains an unshared one.
pub(super) fn mark(scope: Scope<'_>, defs: &mut [Def]) {
    for def in &mut defs[1..] {
        def.rust.is_shared = !def.rust.is_adapted && file(scope, def).is_some();
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for index in (1..defs.len()).rev() {
            let is_local = |value: &Use| value.named().is_some_and(|held| !defs[held].rust.is_shared);
            if defs[index].rust.is_shared && defs[index].uses().any(is_local) {
                (defs[index].rust.is_shared, has_changed) = (false, true);
            }
        }
    }
}

/// The names that a shared type may have, best first. The last has the file's name as a prefix. They come from `first`,
/// which is the type in the first minor that had it.
fn candidates(file: &SharedType, first: &Def, def: &Def) -> Vec<String> {
    let Hint { role, needs_parent, .. } = if first.hint.role.is_empty() { &def.hint } else { &first.hint };
    let pin = def.rust.pin.as_ref().or(first.rust.pin.as_ref()).map(|(pin, _)| pin.clone());
    let own = pin.map(|pin| if pin.ends_with(&file.suffix()) { pin } else { suffixed(pin, &file.suffix()) });
    let own = own.or_else(|| first.hint.own.clone());
    let path = suffixed(Case::Pascal.natural(file.name()), &file.suffix());
    let qualified = match &own {
        Some(own) if path.ends_with(own) && path != *own => path,
        Some(own) if !needs_parent && path != *own => compound(&path, own),
        _ => compound(&path, role),
    };
    own.into_iter().chain([qualified]).collect()
}

/// Names the shared types, and returns the owner of each name.
///
/// No type takes a name that the lock gives to another of them. Otherwise a file's root type goes before its `$defs`.
fn name(registry: &Registry, edition: Edition, defs: &mut [Def]) -> BTreeMap<String, String> {
    let scope = registry.scope_in(edition);
    let wishes = defs.iter_mut().filter_map(|def| {
        let first = scope.lineage.heir(def).map_or(&*def, |heir| &heir.first);
        let file = file(scope, first)?;
        let is_part = !first.identity.nodes().contains(&file.schema) || def.hint.needs_parent;
        let is_variant = def.identity.tag().is_some();
        let rank = (def.rust.pin.is_none(), first.hint.own.is_none(), is_variant, is_part, file.path.len(), &file.path);
        Some((rank, candidates(file, first, def), owner(file, first, def.identity.tag()), def))
    });
    let mut order: Vec<_> = wishes.collect();
    order.sort_by_key(|(rank, ..)| *rank);
    let (mut taken, mut owners) = (avoided(edition), BTreeMap::new());
    let recorded = Recorded::new(registry, edition);
    let mut reserved = Vec::new();
    for (_, candidates, owner, def) in order {
        let name = recorded.names(candidates.as_slice(), &owner).find(|name| taken.insert((*name).to_owned()));
        reserved.push((name, candidates, owner, def));
    }
    reserved.sort_by_key(|(name, ..)| name.is_none());
    for (recorded, candidates, owner, def) in reserved {
        // Where only some events are generated, a better name may be free.
        if let Some(name) = recorded {
            taken.remove(name);
        }
        let name = Case::Pascal.claim(&mut taken, &candidates);
        owners.insert(name.clone(), owner);
        def.rust.names = vec![name];
    }
    owners
}
