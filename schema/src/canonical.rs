//! A schema's meaning as text. Locks hold digests of it, so the text of a schema must never change.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::spelling::{object, spell};
use crate::{Constraint, Data, Decimal, Located, Model, NodeId, normal_text};

impl Model {
    /// Text that is the same for schemas that differ only in prose, order and the layout of their `$ref`s.
    ///
    /// Schemas are sorted into classes until no class splits, which also equates a recursive schema
    /// with its unrolling. The text is the root's class, then each class on a line.
    pub fn canonical(&self, root: NodeId) -> String {
        let parts = self.applied_schemas(root);
        let mut classes: HashMap<NodeId, usize> = parts.keys().map(|&id| (id, 0)).collect();
        let mut count = 0;
        loop {
            let mut members: BTreeMap<(usize, String), Vec<NodeId>> = BTreeMap::new();
            for (&id, conjuncts) in &parts {
                members.entry((classes[&id], self.describe(conjuncts, &classes))).or_default().push(id);
            }
            if members.len() == count {
                let lines: Vec<String> = members.into_keys().map(|(_, line)| line).collect();
                return format!("{}\n{}", classes[&root], lines.join("\n"));
            }
            count = members.len();
            classes.extend(
                members.into_values().enumerate().flat_map(|(class, ids)| ids.into_iter().map(move |id| (id, class))),
            );
        }
    }

    /// Each schema that is more than a link in a chain of `$ref` and `allOf`, with its conjuncts.
    fn applied_schemas(&self, root: NodeId) -> HashMap<NodeId, Vec<NodeId>> {
        let (mut parts, mut pending) = (HashMap::new(), vec![root]);
        while let Some(id) = pending.pop() {
            parts.entry(id).or_insert_with(|| {
                let conjuncts = self.conjuncts(id);
                pending.extend(
                    conjuncts.iter().flat_map(|&part| self.own_constraints(part)).flat_map(Constraint::children),
                );
                conjuncts
            });
        }
        parts
    }

    fn own_constraints(&self, id: NodeId) -> impl Iterator<Item = &Constraint> {
        self[id].constraints().filter(|constraint| !matches!(constraint, Constraint::Ref(_) | Constraint::AllOf(_)))
    }

    fn describe(&self, conjuncts: &[NodeId], classes: &HashMap<NodeId, usize>) -> String {
        let mut terms = BTreeSet::new();
        for &id in conjuncts {
            for constraint in self.own_constraints(id) {
                let mut term = describe_constraint(constraint, classes);
                // What these cover depends on where they stand.
                if matches!(constraint, Constraint::UnevaluatedItems(_) | Constraint::UnevaluatedProperties(_)) {
                    let seen = self.conjuncts(id).into_iter().flat_map(|part| self.own_constraints(part));
                    let seen = seen.filter(|seen| may_evaluate(seen)).map(|seen| describe_constraint(seen, classes));
                    term = format!("{term}({})", String::from_iter(BTreeSet::from_iter(seen)));
                }
                terms.insert(term);
            }
            // The annotations that reach the generated code.
            let notes = self[id].notes();
            terms.extend(notes.default.as_ref().map(|(value, _)| format!("default({})", normal_text(value))));
            terms.extend(notes.format.as_deref().map(|format| format!("format({})", normal_text(&format.into()))));
            terms.extend(
                notes.rust_name.as_ref().map(|(name, _)| format!("name({})", normal_text(&name.as_str().into()))),
            );
        }
        String::from_iter(terms)
    }
}

fn may_evaluate(constraint: &Constraint) -> bool {
    !constraint.children().is_empty() && !matches!(constraint, Constraint::Contains { evaluates: false, .. })
}

fn describe_constraint(constraint: &Constraint, classes: &HashMap<NodeId, usize>) -> String {
    let mut spelling =
        object(spell(constraint, &mut |child| Data::Number(Decimal::from(classes[&child] as i128)).into()));
    sort_keys(&mut spelling);
    let is_set = matches!(
        constraint,
        Constraint::Required(_) | Constraint::DependentRequired { .. } | Constraint::AnyOf(_) | Constraint::OneOf(_)
    ) || constraint.keyword() == "enum";
    if is_set {
        sort_first_list(&mut spelling);
    }
    spelling.to_string()
}

fn sort_keys(value: &mut Located) {
    match &mut value.data {
        Data::Array(items) => items.iter_mut().for_each(sort_keys),
        Data::Object(entries) => {
            entries.sort_by(|left, right| left.key.cmp(&right.key));
            entries.iter_mut().for_each(|entry| sort_keys(&mut entry.value));
        }
        _ => {}
    }
}

fn sort_first_list(value: &mut Located) {
    match &mut value.data {
        Data::Array(items) => items.sort_by_cached_key(Located::to_string),
        Data::Object(entries) => entries.iter_mut().for_each(|entry| sort_first_list(&mut entry.value)),
        _ => {}
    }
}
