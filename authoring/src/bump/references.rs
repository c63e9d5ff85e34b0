//! Points a file's `$ref`s at the new versions of shared types.

use std::collections::{HashMap, HashSet};

use evolvent_registry::{Error, Registry, resolve_reference, stem};
use evolvent_schema::changes::Bump;
use evolvent_schema::{Located, uri};
use semver::Version;

use crate::edit::Editable;
use crate::tree::text;

/// A type's new version.
#[derive(Clone)]
pub(super) struct Move {
    pub name: String,
    pub version: Version,
    pub bump: Bump,
    pub path: String,
    pub id: Option<String>,
}

/// The new version that replaces each file of a type.
pub(super) type Moves = HashMap<String, Move>;

/// The ways to refer to a registry's types: by path, and by `$id`.
pub(super) struct Links {
    paths: HashSet<String>,
    ids: HashMap<String, String>,
}

impl Links {
    pub fn new(registry: &Registry) -> Links {
        let mut ids = HashMap::new();
        for shared in registry.types() {
            let root = registry.reparse(shared.file);
            let Some((_, id)) = root.as_ref().and_then(id_of) else { continue };
            ids.extend([id.to_owned(), base(&shared.path, Some(id))].map(|id| (id, shared.path.clone())));
        }
        Links { paths: registry.types().iter().map(|shared| shared.path.clone()).collect(), ids }
    }

    /// The files of the types that a type refers to.
    pub fn targets(&self, path: &str, file: &mut Editable) -> Vec<String> {
        let (base, references) = (base_of(path, file, false), file.references());
        references.iter().filter_map(|it| Some(self.target(path, &base, split(it).0)?.0.to_owned())).collect()
    }

    /// Rewrites the references for which `moved` gives a new version, and returns those, the largest step first.
    pub fn retarget<'m>(
        &self,
        path: &str,
        file: &mut Editable,
        is_contract: bool,
        moved: impl Fn(&str) -> Option<&'m Move>,
    ) -> Result<Vec<&'m Move>, Error> {
        let (base, mut followed) = (base_of(path, file, is_contract), Vec::new());
        file.rename_references(is_contract, |reference| {
            let (named, _) = split(reference);
            let (target, is_by_id) = self.target(path, &base, named)?;
            let (to, old) = (moved(target)?, last_step(named));
            let new = match is_by_id {
                true => last_step(to.id.as_deref()?).to_owned(),
                false => numbered(old, &to.version, &to.path),
            };
            followed.push(to);
            Some((old.to_owned(), new))
        })?;
        followed.sort_by_key(|to| (std::cmp::Reverse(to.bump), &to.path));
        followed.dedup_by_key(|to| &to.path);
        Ok(followed)
    }

    /// The file of the type that `named` refers to, and whether it does so by `$id`.
    fn target(&self, from: &str, base: &str, named: &str) -> Option<(&str, bool)> {
        let named = Some(named).filter(|named| !named.is_empty())?;
        let by_path = resolve_reference(from, named).and_then(|path| self.paths.get(&path));
        let by_id = || uri::resolve(base, named).and_then(|id| self.ids.get(&id)).or(self.ids.get(named));
        by_path.map(|path| (path.as_str(), false)).or_else(|| Some((by_id()?, true)))
    }
}

/// Puts `version` in a type's `$id`, if it has one, since no two types may share that. Returns the new one.
pub(super) fn renumber_id(file: &mut Editable, version: &Version) -> Result<Option<String>, Error> {
    let Some((key, old)) = id_of(file.root()) else { return Ok(None) };
    let new = numbered(old, version, old);
    file.set(key, text(&new), &[])?;
    Ok(Some(new))
}

/// Why a version follows these.
pub(super) fn reason(followed: &[&Move]) -> String {
    let names: Vec<String> = followed.iter().map(|to| format!("{} {}", to.name, to.version)).collect();
    format!("it uses {}", names.join(" and "))
}

/// A type's path or address, with `version` in place of its own and with the extension of `model`.
pub(super) fn numbered(path: &str, version: &Version, model: &str) -> String {
    let mut parts = ["@", "%40"].into_iter().filter_map(|sign| stem(path).rsplit_once(sign));
    let name = parts.find(|(_, version)| Version::parse(version).is_ok()).map_or(stem(path), |(name, _)| name);
    format!("{name}@{version}{}", &model[stem(model).len()..])
}

/// The keyword that gives a schema its address, which is `id` in draft 4, and that address.
fn id_of(schema: &Located) -> Option<(&'static str, &str)> {
    let ids = ["$id", "id"].into_iter().filter_map(|key| Some((key, split(schema.get(key)?.as_str()?).0)));
    ids.into_iter().find(|(_, id)| !id.is_empty())
}

fn base_of(path: &str, file: &Editable, is_contract: bool) -> String {
    let schema = if is_contract { file.root().get("payload") } else { Some(file.root()) };
    base(path, schema.and_then(id_of).map(|(_, id)| id))
}

/// The address against which the references in a file resolve.
fn base(path: &str, id: Option<&str>) -> String {
    let own = uri::resolve("file:///registry/", path).unwrap_or_default();
    id.and_then(|id| uri::resolve(&own, id)).unwrap_or(own)
}

fn split(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

fn last_step(address: &str) -> &str {
    address.trim_end_matches('/').rfind('/').map_or(address, |slash| &address[slash + 1..])
}
