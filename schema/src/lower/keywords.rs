//! Turns each keyword of a schema into a constraint, an annotation or a problem.

use super::draft::{Draft, PLAIN_CONTAINS, PLAIN_INTEGER, Role};
use super::resources::RECURSIVE_ANCHOR;
use super::{Context, Lowering, Problem};
use crate::{Constraint, Data, Entry, Format, Keyword, Located, Notes, secrets};

impl<'a> Lowering<'a> {
    pub(super) fn keywords(&mut self, context: &Context<'a>) -> (Vec<Keyword>, Option<Box<Notes>>) {
        let (schema, draft) = (context.site.schema, self.resources.draft(context.site));
        let (mut keywords, mut notes) = (Vec::new(), Notes::default());
        match schema.data {
            Data::Bool(false) => keywords.push(Keyword { place: schema.place, constraint: Constraint::Never }),
            Data::Bool(true) | Data::Object(_) => {}
            _ => self.problems.push(not_a_schema(schema)),
        }
        let ref_stands_alone = draft.ref_stands_alone() && schema.get("$ref").is_some();
        for entry in schema.entries() {
            let is_free_format =
                entry.key == "format" && entry.value.as_str().is_some_and(|name| Format::from_name(name).is_none());
            let role = if is_free_format || entry.key.starts_with("x-") {
                Some(Role::Annotation)
            } else {
                draft.role(&entry.key)
            };
            let constraints = match role {
                None => Err(unknown(entry, draft)),
                Some(Role::Identifier) => continue,
                Some(Role::Annotation) => annotate(&mut notes, entry).map(|()| Vec::new()),
                // Definitions are lowered even if unused, so that errors in them are reported.
                Some(Role::Definitions) => self.named_children(context, entry).map(|_| Vec::new()),
                Some(Role::Reference) => self.reference(context, entry).map(|constraint| vec![constraint]),
                Some(_) if ref_stands_alone => {
                    let message = format!("`{}` has no effect beside `$ref` in {}", entry.key, draft.name());
                    Err(Problem::warning("ignored-keyword", entry.place, message).help("put the `$ref` inside `allOf`"))
                }
                Some(Role::Assertion) => self.assertion(schema, draft, entry),
                Some(Role::Applicator | Role::NamedApplicator) => self.applicator(context, draft, entry),
            };
            match constraints {
                Ok(constraints) => keywords
                    .extend(constraints.into_iter().map(|constraint| Keyword { place: entry.place, constraint })),
                Err(problem) => self.problems.push(problem),
            }
        }
        keywords.shrink_to_fit();
        (keywords, (notes != Notes::default()).then(|| Box::new(notes)))
    }

    fn reference(&mut self, context: &Context<'a>, entry: &'a Entry) -> Result<Constraint, Problem> {
        let Entry { key, value, .. } = entry;
        let reference = value.as_str().ok_or_else(|| {
            Problem::invalid(value, key, "a string")
                .help("in YAML, quote a reference that starts with `#`, or it is a comment")
        })?;
        let mut target = self.resources.resolve(context.site, reference, value.place)?;
        let anchor = match key.as_str() {
            "$dynamicRef" => reference.split_once('#').map(|(_, fragment)| fragment),
            "$recursiveRef" => Some(RECURSIVE_ANCHOR),
            _ => None,
        };
        // A reference is dynamic only if its static target has a dynamic anchor of that name.
        if let Some(name) = anchor.filter(|name| self.resources.dynamic_anchor(target.resource, name).is_some()) {
            let outermost = context.scope.iter().find(|anchor| anchor.0 == name);
            let outermost = outermost.and_then(|&(_, resource)| self.resources.dynamic_anchor(resource, name));
            target = outermost.unwrap_or(target);
        }
        Ok(Constraint::Ref(self.node(target, &context.scope)))
    }
}

fn annotate(notes: &mut Notes, Entry { key, value, place }: &Entry) -> Result<(), Problem> {
    if key == "x-newtype" && value.data == Data::Bool(true) {
        notes.newtype = Some(*place);
    }
    let ignored =
        |expected: &str| Problem { is_error: false, code: "ignored-keyword", ..Problem::invalid(value, key, expected) };
    match (key.as_str(), &value.data) {
        ("title", Data::String(text)) => notes.title = Some(text.clone()),
        ("description", Data::String(text)) => notes.description = Some(text.clone()),
        ("format", Data::String(text)) => notes.format = Some(text.clone()),
        ("x-rust-name", Data::String(text)) => notes.rust_name = Some((text.clone(), value.place)),
        ("title" | "description" | "x-rust-name", _) => return Err(ignored("a string")),
        ("default", _) => notes.default = Some((value.into(), value.place)),
        ("examples", Data::Array(examples)) => notes.examples.extend(examples.iter().map(Located::to_value)),
        ("examples", _) => return Err(ignored("a list")),
        ("example", _) => notes.examples.push(value.to_value()),
        ("deprecated", Data::Bool(flag)) => notes.deprecated = *flag,
        (secrets::KEYWORD, data) if !matches!(data, Data::Bool(_)) => return Err(ignored("`true` or `false`")),
        (PLAIN_CONTAINS | PLAIN_INTEGER, _) => {}
        _ => notes.other.push((key.clone(), value.to_value())),
    }
    Ok(())
}

fn unknown(Entry { key, place, .. }: &Entry, draft: Draft) -> Problem {
    if let Some(other) = Draft::last_with(key) {
        let message = format!("`{key}` has no effect in {}", draft.name());
        let help = format!("it is a keyword of {}, which `$schema` can select", other.name());
        return Problem::warning("ignored-keyword", *place, message).help(help);
    }
    let problem =
        Problem::warning("unknown-keyword", *place, format!("`{key}` is not a JSON Schema keyword, and has no effect"));
    match key.as_str() {
        "nullable" => problem.help("list `\"null\"` in `type` instead"),
        _ => problem.help("start a keyword of your own with `x-`").suggest(key, draft.keywords()),
    }
}

fn not_a_schema(value: &Located) -> Problem {
    let message = format!("expected a schema (a mapping, `true` or `false`), found {}", value.kind());
    let problem = Problem::error("invalid-schema", value.place, message);
    match value.as_str() {
        Some(name) if crate::Types::NAMED.iter().any(|(known, _)| *known == name) => {
            problem.help(format!("write `{{type: {name}}}`"))
        }
        _ => problem,
    }
}
