//! One module: its imports, its types, and then the functions and constants that read them.

use std::collections::{HashMap, HashSet};

use evolvent_registry::interface::{Def, Slot, portable};

use super::code::{Lines, names_in};
use crate::folder::Input;
use crate::plan::Plan;
use crate::selected::Selected;

pub struct Module<'a> {
    pub input: &'a Input<'a>,
    pub defs: &'a [Def],
    /// The event, whose type is the first of `defs`. `None` in the module of shared types.
    pub event: Option<&'a Selected<'a>>,
    pub newer: &'a NewerMembers,
    pub plan: Plan<'a>,
    /// What the module does not export, by name. Only those that something refers to are printed.
    helpers: Vec<(String, Lines)>,
    /// The name of each constant and small function, by its lines with no name in them.
    known: HashMap<Lines, String>,
    counts: HashMap<&'static str, usize>,
}

/// The members of shared types that some event must not have, since it refers to an earlier minor of the type.
pub struct NewerMembers(HashSet<String>);

impl NewerMembers {
    pub fn of(input: &Input<'_>) -> NewerMembers {
        NewerMembers(input.versions.iter().flat_map(|version| newer_in(input, version)).collect())
    }
}

/// The members that one event must not have, each as `Type.member`.
pub fn newer_in(input: &Input<'_>, version: &Selected<'_>) -> Vec<String> {
    let members = version.interface.defs.iter().flat_map(|def| def.slots.iter().map(move |slot| (def, slot)));
    members.filter(|(_, slot)| slot.is_newer).map(|(def, slot)| member_id(input, Some(version), def, slot)).collect()
}

fn member_id(input: &Input<'_>, event: Option<&Selected<'_>>, def: &Def, slot: &Slot) -> String {
    format!("{}.{}", qualified_name(input, event, def), slot.key)
}

/// A name that no other type in the folder has.
pub fn qualified_name(input: &Input<'_>, event: Option<&Selected<'_>>, def: &Def) -> String {
    match event {
        Some(_) if portable::is_shared(def) => input.shared.name_of(def).to_owned(),
        Some(event) => format!("{}/{}", super::path(input, event), portable::type_name(def)),
        None => portable::type_name(def).to_owned(),
    }
}

impl<'a> Module<'a> {
    pub fn of_shared(input: &'a Input<'a>, newer: &'a NewerMembers) -> Self {
        let (helpers, known, counts) = Default::default();
        let plan = Plan::new(input.registry.model());
        Module { input, defs: &input.shared.defs, event: None, newer, plan, helpers, known, counts }
    }

    pub fn of_event(input: &'a Input<'a>, version: &'a Selected<'a>, newer: &'a NewerMembers) -> Self {
        Module { defs: &version.interface.defs, event: Some(version), ..Module::of_shared(input, newer) }
    }

    pub fn print(mut self) -> String {
        let mut exports: Vec<Lines> = Vec::new();
        for (index, def) in self.defs.iter().enumerate() {
            exports.push(self.declaration(index));
            exports.push(self.companion(index));
            exports.extend(portable::aliases(def).iter().map(|alias| self.alias(index, alias)));
        }
        for def in self.defs.iter().filter(|def| !portable::is_shared(def)) {
            match (self.event, self.reader(def)) {
                (None, reader) => exports.push(reader),
                (Some(_), reader) => self.helpers.push((self.reader_name(def), reader)),
            }
        }
        self.add_schemas();
        let items: Vec<&Lines> = exports.iter().chain(self.used_helpers(&exports)).collect();
        let imports = self.imports(&items.iter().flat_map(|lines| names_in(lines)).collect());
        let printed = [&imports].into_iter().chain(items).filter(|lines| !lines.is_empty());
        printed.map(|lines| format!("\n{}\n", lines.join("\n"))).collect()
    }

    fn imports(&self, used: &HashSet<&str>) -> Lines {
        let root = if self.event.is_some() { ".." } else { "." };
        let known = [("rt", "support/index"), ("shared", portable::SHARED_MODULE)];
        let needed = known.into_iter().filter(|(name, _)| used.contains(name));
        // A member may be called `shared` too.
        let has_shared = self.defs.iter().any(portable::is_shared);
        let needed = needed.filter(|(name, _)| *name == "rt" || has_shared);
        needed.map(|(name, path)| format!("import * as {name} from \"{root}/{path}.js\";")).collect()
    }

    /// Functions first. A constant comes after those that it is made from, as it was added.
    fn used_helpers(&self, exports: &[Lines]) -> Vec<&Lines> {
        let mut unused: HashMap<&str, &Lines> = self.helpers.iter().map(|(name, lines)| (&**name, lines)).collect();
        let mut pending: Vec<&Lines> = exports.iter().collect();
        while let Some(lines) = pending.pop() {
            pending.extend(names_in(lines).into_iter().filter_map(|name| unused.remove(name)));
        }
        let mut used: Vec<_> = self.helpers.iter().filter(|(name, _)| !unused.contains_key(&**name)).collect();
        used.sort_by_key(|(name, lines)| (!name.starts_with("read"), lines[0].starts_with("const ")));
        used.into_iter().map(|(_, lines)| lines).collect()
    }

    pub fn add_helper(&mut self, name: String, lines: Lines) {
        self.helpers.push((name, lines));
    }

    /// The name of the helper that `print` gives. Equal ones are printed once.
    pub fn helper(&mut self, prefix: &'static str, print: impl Fn(&str) -> Lines) -> String {
        let unnamed = print(prefix);
        if !self.known.contains_key(&unnamed) {
            let count = self.counts.entry(prefix).or_default();
            *count += 1;
            let name = format!("{prefix}{count}");
            self.helpers.push((name.clone(), print(&name)));
            self.known.insert(unnamed.clone(), name);
        }
        self.known[&unnamed].clone()
    }

    /// How this module refers to a type's reader.
    pub fn reader_name(&self, def: &Def) -> String {
        match portable::is_shared(def) {
            true => format!("shared.read{}", self.input.shared.name_of(def)),
            false => format!("read{}", portable::type_name(def)),
        }
    }

    /// The id under which a reader must note this member, if any event refuses it.
    pub fn newer_id(&self, def: &Def, slot: &Slot) -> Option<String> {
        let NewerMembers(ids) = self.newer;
        (!ids.is_empty()).then(|| member_id(self.input, self.event, def, slot)).filter(|id| ids.contains(id))
    }
}
