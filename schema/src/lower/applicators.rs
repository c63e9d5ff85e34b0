//! Lowers the keywords that contain subschemas.

use super::assertions::{companion, count, dependent_required, list, mapping};
use super::draft::{Draft, PLAIN_CONTAINS};
use super::{Context, Lowering, Problem};
use crate::{Constraint, Data, Entry, Members, NodeId, Property};

const MEMBER_KEYWORDS: [&str; 3] = ["properties", "patternProperties", "additionalProperties"];

impl<'a> Lowering<'a> {
    /// Related keywords, such as `if`, `then` and `else`, become one constraint at the position of the main one.
    pub(super) fn applicator(
        &mut self,
        context: &Context<'a>,
        draft: Draft,
        entry: &'a Entry,
    ) -> Result<Vec<Constraint>, Problem> {
        let (schema, Entry { key, value, .. }) = (context.site.schema, entry);
        let is_list = matches!(value.data, Data::Array(_));
        let constraint = match key.as_str() {
            "allOf" => Constraint::AllOf(self.branches(context, entry)?),
            "anyOf" => Constraint::AnyOf(self.branches(context, entry)?),
            "oneOf" => Constraint::OneOf(self.branches(context, entry)?),
            "not" => Constraint::Not(self.child(context, value)),
            "if" => Constraint::If {
                condition: self.child(context, value),
                then: self.sibling(context, "then"),
                otherwise: self.sibling(context, "else"),
            },
            "then" | "else" => return companion(schema, entry, "if"),
            "prefixItems" => {
                Constraint::Items { prefix: self.children(context, entry)?, rest: self.sibling(context, "items") }
            }
            "items" if is_list && draft == Draft::V2020 => {
                let problem = Problem::invalid(value, key, "one schema in draft 2020-12");
                return Err(problem.help("for a tuple write `prefixItems`, or select an older draft with `$schema`"));
            }
            "items" if is_list => Constraint::Items {
                prefix: self.children(context, entry)?,
                rest: self.sibling(context, "additionalItems"),
            },
            "items" if draft == Draft::V2020 && schema.get("prefixItems").is_some() => return Ok(Vec::new()),
            "items" => Constraint::Items { prefix: Vec::new(), rest: Some(self.child(context, value)) },
            "additionalItems" => return companion(schema, entry, "items"),
            "contains" => {
                let limit =
                    |keyword: &str| schema.entry(keyword).filter(|_| draft >= Draft::V2019).map(count).transpose();
                let (min, max) = (limit("minContains")?.unwrap_or(1), limit("maxContains")?);
                let evaluates = draft == Draft::V2020 && schema.get(PLAIN_CONTAINS).is_none();
                Constraint::Contains { schema: self.child(context, value), min, max, evaluates }
            }
            "unevaluatedItems" => Constraint::UnevaluatedItems(self.child(context, value)),
            "unevaluatedProperties" => Constraint::UnevaluatedProperties(self.child(context, value)),
            "propertyNames" => Constraint::PropertyNames(self.child(context, value)),
            "dependencies" | "dependentSchemas" => {
                let dependency = |named: &'a Entry| match named.value.data {
                    Data::Array(_) if key == "dependencies" => dependent_required(named),
                    _ => Ok(Constraint::DependentSchema {
                        trigger: named.key.as_str().into(),
                        schema: self.child(context, &named.value),
                    }),
                };
                return mapping(entry)?.iter().map(dependency).collect();
            }
            _ if MEMBER_KEYWORDS.into_iter().find(|keyword| schema.get(keyword).is_some()) == Some(key) => {
                Constraint::Members(Box::new(self.members(context)?))
            }
            _ => return Ok(Vec::new()),
        };
        Ok(vec![constraint])
    }

    fn members(&mut self, context: &Context<'a>) -> Result<Members, Problem> {
        let schema = context.site.schema;
        let mut members = Members { additional: self.sibling(context, "additionalProperties"), ..Members::default() };
        if let Some(entry) = schema.entry("properties") {
            let property =
                |(named, schema): (&Entry, NodeId)| Property { name: named.key.clone(), place: named.place, schema };
            members.properties = self.named_children(context, entry)?.into_iter().map(property).collect();
            members.has_properties = true;
        }
        if let Some(entry) = schema.entry("patternProperties") {
            for (named, schema) in self.named_children(context, entry)? {
                match self.pattern(&named.key, named.place) {
                    Ok(pattern) => members.patterns.push((pattern, schema)),
                    Err(problem) => self.problems.push(problem),
                }
            }
        }
        Ok(members)
    }

    fn sibling(&mut self, context: &Context<'a>, keyword: &str) -> Option<NodeId> {
        context.site.schema.get(keyword).map(|schema| self.child(context, schema))
    }

    fn children(&mut self, context: &Context<'a>, entry: &'a Entry) -> Result<Vec<NodeId>, Problem> {
        Ok(list(entry)?.iter().map(|schema| self.child(context, schema)).collect())
    }

    fn branches(&mut self, context: &Context<'a>, entry: &'a Entry) -> Result<Vec<NodeId>, Problem> {
        let empty = || {
            Problem::error("invalid-schema", entry.value.place, format!("`{}` needs at least one schema", entry.key))
        };
        Some(self.children(context, entry)?).filter(|branches| !branches.is_empty()).ok_or_else(empty)
    }

    pub(super) fn named_children(
        &mut self,
        context: &Context<'a>,
        entry: &'a Entry,
    ) -> Result<Vec<(&'a Entry, NodeId)>, Problem> {
        Ok(mapping(entry)?.iter().map(|named| (named, self.child(context, &named.value))).collect())
    }
}
