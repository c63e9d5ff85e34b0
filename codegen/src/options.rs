//! The builder's options, and the versions that they select.

use evolvent_registry::interface::Replacements;
use evolvent_registry::{Contract, Event, Registry, Status};
use evolvent_schema::nearest;
use syn::parse::Parser;
use syn::{Expr, GenericArgument, PathArguments, Type};

use crate::error::Error;
use crate::rust::dates;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub only: Vec<String>,
    pub service: Option<String>,
    /// Each as `id@version`.
    pub pins: Vec<String>,
    pub drafts: bool,
    pub removed: bool,
    pub derives: Vec<String>,
    pub replacements: Replacements,
    pub time_crate: Option<String>,
    pub max_event_bytes: Option<usize>,
    /// Whether every integer is a `bigint` in TypeScript.
    #[cfg(any(feature = "python", feature = "typescript"))]
    pub bigint: bool,
    #[cfg(feature = "typify")]
    pub typify: bool,
}

impl Options {
    /// Refuses a path or type that is not valid Rust, and a replacement for a shared type that does not exist.
    pub fn validate(&self, registry: &Registry) -> Result<(), Error> {
        if let Some(bad) = self.derives.iter().find(|path| syn::Path::parse_mod_style.parse_str(path).is_err()) {
            return Err(Error::other(format!("cannot derive {bad:?}: expected a path such as `schemars::JsonSchema`")));
        }
        if let Some(bad) = self.time_crate.as_deref().filter(|name| !dates::crates().contains(name)) {
            let known = dates::crates().join(", ");
            return Err(Error::other(format!("cannot take dates from {bad:?}: expected one of {known}")));
        }
        let mut replacements = self.replacements.formats.values().chain(self.replacements.types.values());
        if let Some(bad) = replacements.find(|path| !syn::parse_str(path).is_ok_and(|ty| is_data_type(&ty))) {
            return Err(Error::other(format!("cannot use {bad:?}: expected a Rust type such as `crate::Money`")));
        }
        let names: Vec<String> = registry.types().iter().map(|shared| shared.major_name()).collect();
        let known = || names.iter().map(String::as_str);
        match self.replacements.types.keys().find(|name| known().all(|known| known != *name)) {
            Some(name) => {
                let help = nearest(name, known()).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
                Err(Error::other(format!("the registry has no shared type `{name}`{help}")))
            }
            None => Ok(()),
        }
    }

    /// The user's own types, and the time crate's for the formats that those leave.
    pub fn all_replacements(&self) -> Replacements {
        let dates = self.time_crate.iter().flat_map(|name| dates::types(name));
        let Replacements { formats, types } = self.replacements.clone();
        Replacements { formats: dates.chain(formats).collect(), types }
    }

    /// The version to generate for each major, ordered by id and version.
    pub fn select<'r>(&self, registry: &'r Registry) -> Result<Vec<&'r Contract>, Error> {
        let mut pins: Vec<&Contract> = Vec::new();
        for pin in &self.pins {
            let contract = registry.lookup(pin)?;
            let is_same_major = |other: &&&Contract| other.id == contract.id && other.major() == contract.major();
            if let Some(other) = pins.iter().find(is_same_major).filter(|other| other.version != contract.version) {
                return Err(Error::other(format!(
                    "{other} and {contract} are both pinned, but a major has one module"
                )));
            }
            pins.push(contract);
        }
        if let Some(service) = &self.service {
            return self.select_for(registry, registry.lookup_service(service)?, &pins);
        }
        let majors = self.events(registry)?.into_iter().flat_map(Event::majors);
        let chosen = majors.filter_map(|versions| {
            let pinned = pins.iter().find(|pin| pin.id == versions[0].id && pin.major() == versions[0].major());
            pinned.copied().or_else(|| self.newest(versions))
        });
        Ok(chosen.collect())
    }

    fn events<'r>(&self, registry: &'r Registry) -> Result<Vec<&'r Event>, Error> {
        let mut events: Vec<&Event> =
            if self.only.is_empty() { registry.events().iter().collect() } else { Vec::new() };
        for wanted in &self.only {
            let Some(prefix) = wanted.strip_suffix('*') else {
                events.push(registry.lookup_event(wanted)?);
                continue;
            };
            let fits = |id: &str| id.starts_with(prefix) || registry.settings().local_id(id).starts_with(prefix);
            let before = events.len();
            events.extend(registry.events().iter().filter(|event| fits(event.id())));
            if events.len() == before {
                return Err(Error::other(format!("the registry has no event that matches `{wanted}`")));
            }
        }
        events.sort_by_key(|event| event.id());
        events.dedup_by_key(|event| event.id());
        Ok(events)
    }

    pub(crate) fn newest<'r>(&self, versions: impl IntoIterator<Item = &'r Contract>) -> Option<&'r Contract> {
        let rank = |contract: &Contract| match contract.status {
            _ if contract.is_yanked() => None,
            Status::Removed => self.removed.then_some(1),
            Status::Draft if !self.drafts => Some(0),
            Status::Draft | Status::Stable | Status::Deprecated => Some(2),
        };
        versions.into_iter().filter(|contract| rank(contract).is_some()).max_by_key(|contract| rank(contract))
    }
}

/// Whether a type is made only of paths, tuples, arrays and slices.
///
/// `syn` parses much more, including unstable syntax on which `prettyplease` panics.
fn is_data_type(ty: &Type) -> bool {
    match ty {
        Type::Path(ty) => ty.qself.is_none() && is_data_path(&ty.path),
        Type::Tuple(tuple) => tuple.elems.iter().all(is_data_type),
        Type::Array(array) => is_data_type(&array.elem) && is_constant(&array.len),
        Type::Slice(syn::TypeSlice { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => is_data_type(elem),
        _ => false,
    }
}

fn is_data_path(path: &syn::Path) -> bool {
    path.segments.iter().all(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().all(|argument| match argument {
            GenericArgument::Type(ty) => is_data_type(ty),
            GenericArgument::Const(value) => is_constant(value),
            other => matches!(other, GenericArgument::Lifetime(_)),
        }),
        other => other.is_none(),
    })
}

fn is_constant(value: &Expr) -> bool {
    matches!(value, Expr::Lit(_))
        || matches!(value, Expr::Path(name) if name.qself.is_none() && is_data_path(&name.path))
}
