//! Imports OTC type documents as shared types.

mod fields;

use std::collections::HashMap;

use evolvent_registry::{Finding, Registry};
use evolvent_schema::{Data, Entry, Located, Place};
use semver::Version;

use super::batch::{Batch, Fate};
use super::resolve::Site;
use crate::constants::LEFT_OUT;
use crate::names;
use crate::tree::{Tree, empty, flag, list, text};
use fields::{Field, Refusal, refuse};

/// The keys that JSON Schema has no keyword for. They are kept under `x-otc`.
const KEPT: [&str; 10] = [
    "id",
    "version",
    "status",
    "abstract",
    "extends",
    "mixins",
    "deprecatedReason",
    "tags",
    "metadata",
    "implementations",
];
const READ: [&str; 7] = ["otc", "name", "description", "fields", "schema", "examples", "deprecated"];
/// The deepest inheritance allowed through `extends` and `mixins`.
const DEEPEST_INHERITANCE: usize = 64;

struct Definition {
    id: String,
    version: Version,
    root: Located,
    piece: usize,
}

/// The types that a reference may name.
struct Catalogue<'r> {
    definitions: Vec<Definition>,
    /// The highest version of each id.
    latest: HashMap<String, usize>,
    present: &'r Registry,
}

pub(super) fn read(batch: &mut Batch, present: &Registry) {
    let mut catalogue = Catalogue { definitions: Vec::new(), latest: HashMap::new(), present };
    for source in batch.sources.listed() {
        let root = batch.at(&Site::root(source)).clone();
        if root.get("otc").is_none() {
            batch.not_carried(root.place, "this file has no `otc` key, so it is no OTC type, and was skipped");
        } else if let Err((place, finding)) = catalogue.add(batch, root) {
            batch.report(place, *finding);
        }
    }
    let mut inherited = HashMap::new();
    for (index, definition) in catalogue.definitions.iter().enumerate() {
        let fields = catalogue.fields(index, &mut Vec::new(), &mut inherited);
        match fields.and_then(|fields| catalogue.schema(batch, definition, &fields)) {
            Ok(schema) => batch.pieces[definition.piece].schema = schema,
            Err((place, finding)) => batch.leave_out(definition.piece, place, *finding),
        }
    }
    if batch.pieces.iter().any(|piece| piece.fate == Fate::New) {
        batch.hints.push("OTC describes types, not events: a contract's payload uses one through `$ref`".to_owned());
    }
}

/// Rejects a value of the wrong type, such as `required: yes`, which would otherwise be treated as absent.
fn check_shapes(root: &Located) -> Result<(), Refusal> {
    const SHAPES: [(&str, &[&str]); 3] = [
        ("a boolean", &["required", "nullable", "abstract", "deprecated"]),
        ("a list", &["fields", "mixins"]),
        ("a mapping", &["constraints", "schema"]),
    ];
    let fields = root.list_of("fields");
    let mappings = [root].into_iter().chain(fields).chain(fields.iter().filter_map(|field| field.get("constraints")));
    for Entry { key, value, .. } in mappings.flat_map(Located::entries).filter(|entry| entry.value.data != Data::Null) {
        if let Some((kind, _)) =
            SHAPES.iter().find(|(kind, keys)| keys.contains(&key.as_str()) && value.kind() != *kind)
        {
            return refuse(value.place, format!("`{key}` must be {kind}, but this is {}", value.kind()));
        }
    }
    Ok(())
}

impl Catalogue<'_> {
    fn add(&mut self, batch: &mut Batch, root: Located) -> Result<(), Refusal> {
        let Some(id) = root.text_of("id").filter(|id| names::slug(id).is_some()).map(str::to_owned) else {
            return refuse(root.place, "an OTC type needs an `id`");
        };
        check_shapes(&root)?;
        let version = match root.get("version") {
            None => Version::new(1, 0, 0),
            Some(stated) => names::version(batch.sources.spelling(stated))
                .map_or_else(|| refuse(stated.place, "an OTC type's version is three numbers, as in `1.0.0`"), Ok)?,
        };
        if self.definitions.iter().any(|other| other.id == id && other.version == version) {
            return refuse(root.place, format!("this is a second definition of {id} {version}"));
        }
        for entry in
            root.entries().iter().filter(|it| !KEPT.contains(&it.key.as_str()) && !READ.contains(&it.key.as_str()))
        {
            batch.not_carried(entry.place, format!("OTC has no key `{}`, so it was dropped", entry.key));
        }
        if !crate::otc::is_id(&id) {
            let message = format!("`{id}` does not fit OTC's pattern for ids");
            batch.report(root.get("id").unwrap_or(&root).place, Finding::warning("invalid-id", message));
        }
        let name = id.replace(['/', '\\'], ".");
        // A published type never changes, so each later version gets a file of its own.
        let name = if version == Version::new(1, 0, 0) { name } else { format!("{name}-v{version}") };
        let piece = batch.add_type(&name, Located { place: root.place, ..empty() }, None);
        if self.latest.get(&id).is_none_or(|latest| self.definitions[*latest].version < version) {
            self.latest.insert(id.clone(), self.definitions.len());
        }
        self.definitions.push(Definition { id, version, root, piece });
        Ok(())
    }

    /// The definition that `id` or `id@version` names.
    fn find(&self, name: &str) -> Option<usize> {
        match name.split_once('@') {
            Some((id, version)) => {
                self.definitions.iter().position(|it| it.id == id && it.version.to_string() == version)
            }
            None => self.latest.get(name).copied(),
        }
    }

    fn unknown<T>(&self, name: &str, place: Place) -> Result<T, Refusal> {
        let known: Vec<&str> = self.definitions.iter().map(|it| it.id.as_str()).chain(fields::PRIMITIVES).collect();
        let finding = Finding::error(LEFT_OUT, format!("there is no type `{name}`"));
        Err((place, Box::new(finding.suggest(name, &known, "import its document together with this one"))))
    }

    /// The parent's fields, then each mixin's, then the type's own. A later field replaces an earlier one of the same
    /// name.
    fn fields(
        &self,
        index: usize,
        above: &mut Vec<usize>,
        known: &mut HashMap<usize, Vec<Field>>,
    ) -> Result<Vec<Field>, Refusal> {
        if let Some(fields) = known.get(&index) {
            return Ok(fields.clone());
        }
        let Definition { id, root, .. } = &self.definitions[index];
        if above.contains(&index) || above.len() > DEEPEST_INHERITANCE {
            return refuse(
                root.place,
                format!("{id} inherits from itself, or through more than {DEEPEST_INHERITANCE} types"),
            );
        }
        above.push(index);
        let mut all = Vec::new();
        for parent in root.get("extends").into_iter().chain(root.list_of("mixins")) {
            let name = parent.as_str().unwrap_or_default();
            let parent = self.find(name).map_or_else(|| self.unknown(name, parent.place), Ok)?;
            all.extend(self.fields(parent, above, known)?);
        }
        above.pop();
        all.extend(root.list_of("fields").iter().map(|declared| Field { declared: declared.clone(), owner: index }));
        if all.is_empty() {
            return refuse(root.place, format!("{id} needs a list of `fields`"));
        }
        let merged = fields::merge(all)?;
        known.insert(index, merged.clone());
        Ok(merged)
    }

    fn schema(&self, batch: &mut Batch, definition: &Definition, fields: &[Field]) -> Result<Located, Refusal> {
        let root = &definition.root;
        let (mut schema, mut properties, mut definitions) = (empty(), empty(), empty());
        schema.set_some("title", root.text_of("name").map(text));
        schema.set("type", text("object"));
        schema.set_some("description", root.text_of("description").map(text));
        for field in fields {
            let name = field.declared.text_of("name").unwrap_or_default();
            let derived = self.definitions[field.owner].root.get("schema");
            let mut link = |batch: &mut Batch, target: &str, place| self.link(batch, definition.piece, target, place);
            let property = fields::schema(batch, &field.declared, derived, &mut link)?;
            fields::carry_definitions(&property, derived, &mut definitions);
            properties.set(name, property);
        }
        let required = fields.iter().filter(|field| fields::is_required(&field.declared));
        let required: Vec<Located> = required.filter_map(|field| field.declared.get("name").cloned()).collect();
        schema.set_some("required", (!required.is_empty()).then(|| list(required)));
        schema.set("properties", properties);
        schema.set_some("$defs", (!definitions.entries().is_empty()).then_some(definitions));
        schema.set_some(
            "deprecated",
            (root.is_set("deprecated") || root.text_of("status") == Some("deprecated")).then(|| flag(true)),
        );
        schema.set_some("examples", root.get("examples").cloned());
        let mut kept = empty();
        KEPT.iter().for_each(|key| kept.set_some(key, root.get(key).cloned()));
        schema.set("x-otc", kept);
        Ok(schema)
    }

    /// The `$ref` from a piece to the type `name`, which is in this import or already in the registry.
    fn link(&self, batch: &mut Batch, from: usize, name: &str, place: Place) -> Result<String, Refusal> {
        let path = match self.find(name).map(|index| self.definitions[index].piece) {
            Some(piece) => {
                batch.pieces[from].uses.push(piece);
                &batch.pieces[piece].path
            }
            None => match self.present.types().iter().find(|shared| shared.file_name() == name) {
                Some(shared) => &shared.path,
                None => return self.unknown(name, place),
            },
        };
        Ok(names::relative(&batch.pieces[from].path, path))
    }
}
