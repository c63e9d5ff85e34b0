//! One Python module: that of an event's major version, or that of the shared types.

use std::collections::{BTreeSet, HashMap, HashSet};

use evolvent_registry::interface::portable::{self, SHARED_MODULE};
use evolvent_registry::interface::{Body, Def};
use evolvent_schema::Pattern;

use super::code::Code;
use super::{literal, pattern};
use crate::folder::Input;
use crate::plan::Plan;
use crate::selected::Selected;

/// What a module may import from the standard library, by module.
const STANDARD: [(&str, &[&str]); 4] = [
    ("collections.abc", &["Mapping"]),
    ("datetime", &["datetime"]),
    ("typing", &["Any", "ClassVar", "Literal", "NewType", "NoReturn", "TypeAlias"]),
    ("uuid", &["UUID"]),
];

pub struct Module<'m> {
    pub input: &'m Input<'m>,
    /// `None` in the module of shared types.
    pub event: Option<&'m Selected<'m>>,
    pub defs: &'m [Def],
    pub plan: Plan<'m>,
    /// What the classes use while they are defined.
    pub constants: Code,
    pub functions: Code,
    /// What needs the classes and the functions to be defined.
    pub tables: Code,
    imported: BTreeSet<&'static str>,
    /// The shared types whose reading functions are called.
    imported_readers: BTreeSet<usize>,
    /// The private names in use.
    taken: HashSet<String>,
    patterns: HashMap<String, String>,
}

impl<'m> Module<'m> {
    pub fn of_event(input: &'m Input<'m>, event: &'m Selected<'m>) -> Self {
        Module::new(input, Some(event), &event.interface.defs)
    }

    pub fn of_shared_types(input: &'m Input<'m>) -> Self {
        Module::new(input, None, &input.shared.defs)
    }

    fn new(input: &'m Input<'m>, event: Option<&'m Selected<'m>>, defs: &'m [Def]) -> Self {
        let (constants, functions, tables, imported, imported_readers, patterns) = Default::default();
        let taken = defs.iter().map(|def| reader_name(portable::type_name(def))).collect();
        let plan = Plan::new(input.registry.model());
        Module { input, event, defs, plan, constants, functions, tables, imported, imported_readers, taken, patterns }
    }

    /// Notes that a name must be imported, and gives it back.
    pub fn import(&mut self, name: &'static str) -> &'static str {
        self.imported.insert(name);
        name
    }

    /// A private name that is like this one, and not in use.
    pub fn claim(&mut self, wish: &str) -> String {
        let numbered = (2..).map(|number| format!("{wish}_{number}"));
        [wish.to_owned()].into_iter().chain(numbered).find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    /// The constant that holds a compiled pattern.
    pub fn pattern(&mut self, pattern: &Pattern) -> String {
        let next = format!("_PATTERN_{}", self.patterns.len() + 1);
        let name = self.patterns.entry(pattern.source().to_owned()).or_insert_with(|| {
            self.constants.line(format!("{next} = {}", pattern::compiled(pattern)));
            next
        });
        name.clone()
    }

    pub fn is_event(&self, index: usize) -> bool {
        index == 0 && self.event.is_some()
    }

    /// Whether the type is a class that reads itself. Any other has a function.
    pub fn is_model(&self, index: usize) -> bool {
        self.is_event(index) || matches!(self.defs[index].body, Body::Record { .. } | Body::Tuple)
    }

    /// What to call to read a named type.
    pub fn named_reader(&mut self, index: usize) -> String {
        let def = &self.defs[index];
        if self.is_model(index) {
            return format!("{}._read", portable::type_name(def));
        }
        if portable::is_shared(def) {
            self.imported_readers.insert(index);
        }
        reader_name(portable::type_name(def))
    }

    /// Defines a function that reads `data`.
    pub fn add_reader(&mut self, name: &str, result: &str, body: Code) {
        let (any, mut function) = (self.import("Any"), Code::default());
        function.block(format!("def {name}(data: {any}, reading: int, depth: int) -> {result}"), body);
        self.functions.paragraph(2, function);
    }

    pub fn print(mut self) -> String {
        // A type comes after one that uses it, so in reverse the parts come before the whole.
        let own: Vec<usize> = (0..self.defs.len()).rev().filter(|&it| !portable::is_shared(&self.defs[it])).collect();
        let (mut classes, mut aliases, mut plain) = (Code::default(), Code::default(), HashSet::new());
        for index in own {
            match self.defs[index].body {
                Body::Record { .. } => classes.paragraph(2, self.record(index)),
                _ if self.is_event(index) => classes.paragraph(2, self.wrapper()),
                Body::Tuple => classes.paragraph(2, self.tuple(index)),
                Body::StringEnum | Body::ValueEnum => classes.paragraph(2, self.enumeration(index).0),
                _ => aliases.paragraph(1, self.alias(index, &mut plain)),
            }
        }
        let mut exported = Vec::new();
        for def in self.defs {
            let name = portable::type_name(def);
            for earlier in portable::aliases(def) {
                aliases.paragraph(1, Code::of(format!("{earlier}: {} = {name}", self.import("TypeAlias"))));
            }
            exported.extend(portable::aliases(def).iter().map(String::as_str).chain([name]));
        }
        self.add_schemas();
        let mut code = Code::docstring(&match self.event {
            Some(Selected { contract, .. }) => format!("The event `{}`, as of {}.", contract.id, contract.version),
            None => "The types that the registry's events share.".into(),
        });
        code.paragraph(1, self.imports(!classes.is_empty() || self.functions.mentions("rt.")));
        code.paragraph(1, exports(exported));
        code.paragraph(1, self.constants);
        for part in [classes, aliases, self.functions, self.tables] {
            code.paragraph(2, part);
        }
        code.print()
    }

    fn imports(&self, needs_support: bool) -> Code {
        let from = |module: &str, names: &[&str]| {
            let used = names.iter().filter(|name| self.imported.contains(*name));
            import(module, used.map(|name| name.to_string()).collect())
        };
        let mut standard = Code::default();
        if self.imported.contains("dataclasses") {
            standard.line("import dataclasses");
        }
        STANDARD.iter().for_each(|(module, names)| standard.append(from(module, names)));
        let up = if self.event.is_some() { ".." } else { "." };
        let mut local = import(up, Vec::from_iter(needs_support.then(|| "support as rt".into())));
        local.append(from(&format!("{up}support"), &["ABSENT", "Absent"]));
        let mut shared = Vec::new();
        for (index, def) in self.defs.iter().enumerate().filter(|(_, def)| portable::is_shared(def)) {
            let (theirs, ours) = (self.input.shared.name_of(def), portable::type_name(def));
            shared.push(renamed(theirs, ours));
            if self.imported_readers.contains(&index) {
                shared.push(renamed(&reader_name(theirs), &reader_name(ours)));
            }
        }
        shared.sort();
        local.append(import(&format!("..{SHARED_MODULE}"), shared));
        let mut code = preamble();
        code.paragraph(1, standard);
        code.paragraph(1, local);
        code
    }
}

/// What comes before a module's imports. Sorters disagree on names that a contract gives, so they are turned off.
pub fn preamble() -> Code {
    let mut code = Code::of("# isort: skip_file");
    code.line("from __future__ import annotations");
    code
}

/// `__all__`, in the order that linters want: constants, classes, then the rest, with numbers by their value.
pub fn exports(mut names: Vec<&str>) -> Code {
    names.sort_by_cached_key(|name| {
        let is_constant = name.len() > 1 && !name.bytes().any(|byte| byte.is_ascii_lowercase());
        let runs = name.as_bytes().chunk_by(|left, right| left.is_ascii_digit() && right.is_ascii_digit());
        let natural =
            runs.map(
                |run| if run[0].is_ascii_digit() && run[0] != b'0' { (b'1', run.len(), run) } else { (run[0], 0, run) },
            );
        (!is_constant, natural.collect::<Vec<_>>())
    });
    Code::of(format!("__all__ = [{}]", literal::list(literal::strings(names))))
}

pub fn import(module: &str, names: Vec<String>) -> Code {
    match format!("from {module} import {}", names.join(", ")) {
        _ if names.is_empty() => Code::default(),
        line if line.len() <= 120 => Code::of(line),
        _ => Code::of(format!("from {module} import ({})", names.join(", "))),
    }
}

pub fn renamed(theirs: &str, ours: &str) -> String {
    if theirs == ours { ours.to_owned() } else { format!("{theirs} as {ours}") }
}

/// `_order_line` for `OrderLine`.
pub fn private_name(type_name: &str) -> String {
    let spelt = |char: char| char.is_ascii_uppercase().then_some('_').into_iter().chain([char.to_ascii_lowercase()]);
    type_name.chars().flat_map(spelt).collect()
}

pub fn reader_name(type_name: &str) -> String {
    format!("_read{}", private_name(type_name))
}
