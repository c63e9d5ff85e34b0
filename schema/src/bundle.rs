//! A schema written out as one self-contained 2020-12 document.

use std::collections::{HashMap, HashSet};

use evolvent_text::build::{list, object, text};
use serde_json::Value;

use crate::lower::PLAIN_CONTAINS;
use crate::shape::Integer;
use crate::spelling::{Spelling, spell};
use crate::{Constraint, Data, Located, Model, NodeId, Notes, Origin, Tape};

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

impl Model {
    /// The schema with everything that it refers to copied under `$defs`. Keys keep the order of the source files.
    pub fn bundle_ordered(&self, id: NodeId) -> Located {
        Bundler::new(self, id, true).document()
    }

    /// [`bundle_ordered`](Model::bundle_ordered) as a plain value.
    pub fn bundle(&self, id: NodeId) -> Value {
        self.bundle_ordered(id).to_value()
    }

    /// The bundle to embed in a program: JSON text with sorted keys and exact numbers. Of the annotations it keeps
    /// only the formats of integers, and `x-sensitive`.
    pub fn bundle_bare(&self, id: NodeId) -> String {
        Tape::from(&Bundler::new(self, id, false).document()).root().to_string()
    }
}

type Keywords = Vec<(String, Located)>;

struct Bundler<'m> {
    model: &'m Model,
    root: NodeId,
    has_notes: bool,
    has_unevaluated_items: bool,
    /// Every reference target except the root, with its key in `$defs`.
    definitions: Vec<(NodeId, String)>,
    references: HashMap<NodeId, String>,
}

impl<'m> Bundler<'m> {
    fn new(model: &'m Model, mut root: NodeId, has_notes: bool) -> Self {
        while let [only] = model[root].keywords.as_slice()
            && let Constraint::Ref(target) = only.constraint
            && if has_notes { model[root].notes.is_none() } else { embedded_notes(model[root].notes()).is_empty() }
        {
            root = target;
        }
        let mut references = HashMap::from([(root, "#".to_owned())]);
        let (mut definitions, mut keys, mut has_unevaluated_items) = (Vec::new(), HashSet::new(), false);
        for constraint in model.reachable(root).into_iter().flat_map(|id| model[id].constraints()) {
            has_unevaluated_items |= matches!(constraint, Constraint::UnevaluatedItems(_));
            if let Constraint::Ref(target) = *constraint
                && !references.contains_key(&target)
            {
                let name = definition_name(&model[target].origin);
                let (mut key, mut number) = (name.clone(), 1);
                while !keys.insert(key.clone()) {
                    number += 1;
                    key = format!("{name}_{number}");
                }
                references.insert(target, format!("#/$defs/{key}"));
                definitions.push((target, key));
            }
        }
        Bundler { model, root, has_notes, has_unevaluated_items, definitions, references }
    }

    fn document(&self) -> Located {
        let mut keywords = Keywords::from_iter(self.has_notes.then(|| ("$schema".to_owned(), text(DIALECT))));
        keywords.extend(self.keywords(self.root));
        if !self.definitions.is_empty() {
            keywords.push(("$defs".into(), object(self.definitions.iter().map(|(id, key)| (key, self.schema(*id))))));
        }
        object(keywords)
    }

    fn schema(&self, id: NodeId) -> Located {
        if self.model[id].is_never() { Data::Bool(false).into() } else { object(self.keywords(id)) }
    }

    fn keywords(&self, id: NodeId) -> Keywords {
        let node = &self.model[id];
        let (mut keywords, after) =
            if self.has_notes { annotations(node.notes()) } else { (Vec::new(), embedded_notes(node.notes())) };
        // A keyword can appear only once. If two constraints need the same one, the second goes into `allOf`.
        let mut all_of = Vec::new();
        for constraint in node.constraints() {
            let mut spelling = spell(constraint, &mut |child| match (self.references.get(&child), constraint) {
                (Some(reference), Constraint::Ref(_)) => text(reference),
                (Some(reference), _) => object([("$ref", text(reference))]),
                (None, _) => self.schema(child),
            });
            if self.has_unevaluated_items && matches!(constraint, Constraint::Contains { evaluates: false, .. }) {
                spelling = self.evaluating_nothing(spelling);
            }
            let taken = keywords.iter_mut().find(|(key, _)| spelling.iter().any(|(keyword, _)| key == keyword));
            match (constraint, taken) {
                (Constraint::AllOf(_), _) => {
                    all_of.extend(spelling.into_iter().flat_map(|(_, parts)| match parts.data {
                        Data::Array(parts) => parts,
                        _ => Vec::new(),
                    }))
                }
                (
                    Constraint::DependentRequired { .. } | Constraint::DependentSchema { .. },
                    Some((_, Located { data: Data::Object(entries), .. })),
                ) => {
                    entries.extend(spelling.iter().flat_map(|(_, dependency)| dependency.entries()).cloned());
                }
                (_, Some(_)) => all_of.push(object(spelling)),
                (_, None) => keywords.extend(spelling.into_iter().map(|(keyword, value)| (keyword.to_owned(), value))),
            }
        }
        if !all_of.is_empty() {
            keywords.push(("allOf".into(), list(all_of)));
        }
        keywords.extend(after);
        keywords
    }

    /// Writes a `contains` from before 2020-12, whose matches do not count as evaluated.
    ///
    /// A double `not` means that to any validator, but turns off tolerant reading inside it. So a bundle that is
    /// embedded in a program uses our own keyword instead.
    fn evaluating_nothing(&self, mut contains: Spelling) -> Spelling {
        if self.has_notes {
            return vec![("not", object([("not", object(contains))]))];
        }
        contains.push((PLAIN_CONTAINS, Data::Bool(true).into()));
        contains
    }
}

/// The annotations that a program needs.
fn embedded_notes(notes: &Notes) -> Keywords {
    let sensitive = notes.is_sensitive().then(|| (crate::secrets::KEYWORD.to_owned(), Data::Bool(true).into()));
    integer_format(notes).into_iter().chain(sensitive).collect()
}

/// The `format` that picks an integer's type, which a reader needs to pick a branch that can hold the value.
fn integer_format(notes: &Notes) -> Option<(String, Located)> {
    let format = notes.format.as_deref().filter(|format| Integer::from_format(format).is_some())?;
    Some(("format".to_owned(), text(format)))
}

/// The annotations to write before the constraints, and those to write after them.
fn annotations(notes: &Notes) -> (Keywords, Keywords) {
    let present = |(key, value): (&str, Option<Located>)| Some((key.to_owned(), value?));
    let before = [("title", notes.title.as_deref().map(text)), ("description", notes.description.as_deref().map(text))];
    let after = [
        ("format", notes.format.as_deref().map(text)),
        ("default", notes.default.as_ref().map(|(value, _)| value.into())),
        ("deprecated", notes.deprecated.then(|| Data::Bool(true).into())),
        ("examples", (!notes.examples.is_empty()).then(|| list(notes.examples.iter().map(Located::from)))),
        ("x-rust-name", notes.rust_name.as_ref().map(|(name, _)| text(name))),
    ];
    let other =
        notes.other.iter().filter(|(key, _)| key != "deprecated").map(|(key, value)| (key.clone(), value.into()));
    (before.into_iter().filter_map(present).collect(), after.into_iter().filter_map(present).chain(other).collect())
}

/// A key that needs no escaping in a pointer or a URI.
fn definition_name(origin: &Origin) -> String {
    let name = match origin {
        Origin::Inline => "schema",
        Origin::Definition(key) => key,
        Origin::Document(path) => {
            let file = path.rsplit('/').next().unwrap_or(path);
            file.rsplit_once('.').map_or(file, |(stem, _)| stem)
        }
    };
    name.chars().map(|char| if char.is_ascii_alphanumeric() || "-.".contains(char) { char } else { '_' }).collect()
}
