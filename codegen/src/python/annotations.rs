//! Type annotations, and the types that are only a name for one.

use std::collections::HashSet;

use evolvent_registry::interface::portable::{self, type_name};
use evolvent_registry::interface::{Body, Def, Ty, Use};

use super::code::Code;
use super::literal;
use super::module::{Module, reader_name};
use super::readers::Place;

/// The most operands of `|` in a row. Python's compiler recurses once for each.
const LONGEST_UNION: usize = 100;

/// The union of these types, each once and with `None` last.
pub fn union(mut parts: Vec<String>) -> String {
    let mut seen = HashSet::new();
    parts.retain(|part| part != "NoReturn" && seen.insert(part.clone()));
    parts.sort_by_key(|part| part == "None");
    if parts.len() <= LONGEST_UNION {
        return parts.join(" | ");
    }
    union(parts.chunks(LONGEST_UNION).map(|chunk| format!("({})", chunk.join(" | "))).collect())
}

impl Module<'_> {
    /// The annotation of a value. In `class`, a field may shadow a name.
    pub fn annotation(&mut self, value: &Use, is_optional: bool, class: Option<&Def>) -> String {
        let mut parts = self.alternatives(value, class);
        parts.extend(is_optional.then(|| self.import("Absent").to_owned()));
        self.union_or_never(parts)
    }

    fn union_or_never(&mut self, parts: Vec<String>) -> String {
        Some(union(parts)).filter(|union| !union.is_empty()).unwrap_or_else(|| self.import("NoReturn").into())
    }

    fn alternatives(&mut self, value: &Use, class: Option<&Def>) -> Vec<String> {
        vec![match &value.ty {
            Ty::Never => "NoReturn".into(),
            Ty::Any | Ty::Foreign(_) => self.import("Any").into(),
            Ty::Null => "None".into(),
            Ty::Boolean => "bool".into(),
            Ty::Integer(_) => "int".into(),
            Ty::Float => "float".into(),
            Ty::Text => "str".into(),
            Ty::Uuid => self.import("UUID").into(),
            Ty::Timestamp if class.is_some_and(|def| super::classes::has_field(def, "datetime")) => {
                "rt.DateTime".into()
            }
            Ty::Timestamp => self.import("datetime").into(),
            Ty::Nullable(inner) => return [self.alternatives(inner, class), vec!["None".into()]].concat(),
            Ty::List(inner) => format!("list[{}]", self.annotation(inner, false, class)),
            Ty::Map(inner) => format!("dict[str, {}]", self.annotation(inner, false, class)),
            Ty::Named(index) => type_name(&self.defs[*index]).into(),
        }]
    }

    /// The annotation that a union or a wrapper stands for.
    pub fn expansion(&mut self, def: &Def) -> String {
        let mut parts: Vec<String> = def.slots.iter().flat_map(|slot| self.alternatives(&slot.value, None)).collect();
        parts.extend(matches!(def.body, Body::Tagged { .. }).then(|| "rt.UnknownVariant".into()));
        self.union_or_never(parts)
    }

    /// Defines a union, a named scalar or a recursive list or map. `plain` has those so far that are not in quotes.
    pub fn alias(&mut self, index: usize, plain: &mut HashSet<usize>) -> Code {
        let def = &self.defs[index];
        let (name, expansion) = (type_name(def), self.expansion(def));
        let is_ready = |used: usize| match self.defs[used].body {
            _ if self.is_model(used) || plain.contains(&used) => true,
            Body::StringEnum | Body::ValueEnum => true,
            _ => self.defs[used].is_named_scalar && portable::is_shared(&self.defs[used]),
        };
        let is_plain = def.uses().filter_map(Use::named).all(is_ready);
        plain.extend(is_plain.then_some(index));
        let mut code = Code::of(match is_plain {
            _ if def.is_named_scalar => format!("{name} = {}(\"{name}\", {expansion})", self.import("NewType")),
            true => format!("{name}: {} = {expansion}", self.import("TypeAlias")),
            false => format!("{name}: {} = {}", self.import("TypeAlias"), literal::string(&expansion)),
        });
        code.append(Code::docstring(def.prose.as_deref().unwrap_or_default()));
        // A named scalar is read where it is used, by the checks of that place.
        if !def.is_named_scalar {
            let body = self.alias_reader(def, &Place::result(reader_name(name)));
            self.add_reader(&reader_name(name), "Any", body);
        }
        code
    }

    /// The statements that read what a union or a wrapper stands for.
    pub fn alias_reader(&mut self, def: &Def, place: &Place) -> Code {
        match &def.body {
            Body::Tagged { tag, common } => self.read_tagged(def, tag, common),
            Body::Newtype if let [slot] = &def.slots[..] => self.read(&slot.value, place),
            _ => self.read_untagged(def, place),
        }
    }
}
