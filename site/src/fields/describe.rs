//! Fills in a row of the field tree: its type, description, constraints and enum values.

use evolvent_registry::counted;
use evolvent_schema::{NodeId, Origin, Types};

use super::place::Place;
use super::view::{Child, Role, View};
use super::{Builder, Level, Row, words};
use crate::catalog::Link;

/// A longer list of enum values starts collapsed, and is shown only once on a page.
const FEW_VALUES: usize = 16;
/// What an array's row puts before a fact about its items.
const EACH_ITEM: &str = "each item: ";

impl<'r> Builder<'_, 'r> {
    /// Fills in the row, and returns its children.
    pub(super) fn describe(&mut self, row: &mut Row, view: View<'r>, place: Place) -> Level<'r> {
        row.r#type = self.type_of(&view, row.kind);
        row.deprecated = view.note(|notes| notes.deprecated.then_some(())).is_some();
        row.facts = words::facts(&view);
        self.add_prose(row, &view);
        self.add_values(row, &view, "");
        let children = view.children();
        // An array's row describes its items too, unless it is a tuple.
        if let [Child { role: Role::Items { follows_prefix: false }, schemas, known }] = children.as_slice()
            && view.types & !Types::NULL == Types::ARRAY
            && let item = View::new(view.model, schemas, *known)
            && !item.types.intersects(Types::ARRAY | Types::NULL)
        {
            let or_null = if view.types.contains(Types::NULL) { ", or null" } else { "" };
            row.r#type = format!("array of {}{or_null}", self.type_of(&item, "field"));
            row.facts.extend(words::facts(&item).into_iter().map(|fact| format!("{EACH_ITEM}{fact}")));
            if row.description.is_empty() || self.shared_type(&item).is_none() {
                self.add_prose(row, &item);
            }
            // If the array lists its own values, the row shows those.
            if row.values.is_empty() {
                self.add_values(row, &item, EACH_ITEM);
                row.values_of_items = !row.values.is_empty();
            }
            return Level { identity: item.identity(), place: place.items(), children: item.children() };
        }
        Level { identity: view.identity(), place, children }
    }

    fn type_of(&self, view: &View<'r>, kind: &str) -> String {
        let name = words::type_name(view);
        let Some((shared, link)) = self.shared_type(view) else {
            // A condition without a type applies to the parent's value, so show no type.
            return if view.types == Types::ANY && matches!(kind, "rule" | "variant") { String::new() } else { name };
        };
        let label = if view.extends(shared) { format!("{} with more fields", link.html()) } else { link.html() };
        match view.types {
            Types::OBJECT | Types::ANY => label,
            types if types == Types::OBJECT | Types::NULL => format!("{label} or null"),
            _ => format!("{label} ({name})"),
        }
    }

    /// The shared type that the value refers to, as a whole or through its `$defs`.
    fn shared_type(&self, view: &View<'r>) -> Option<(NodeId, Link)> {
        let is_shared =
            |id: &&NodeId| view.model[**id].origin != Origin::Inline && view.model[**id].place.file != self.file;
        let id = view.nodes.iter().find(is_shared)?;
        let node = &view.model[*id];
        let shared = self.catalog.type_in(node.place.file)?;
        let mut link = Link::new(&shared.title, self.root.to(&shared.page));
        if let Origin::Definition(key) = &node.origin {
            link.title = node.notes().title.as_deref().unwrap_or(key).to_owned();
            if shared.definitions.contains(id) {
                link.href.extend(["#", &Place::root().child(&Role::Definition(key), key).anchor]);
            }
        }
        Some((*id, link))
    }

    fn add_prose(&self, row: &mut Row, view: &View<'r>) {
        let mut nodes = view.nodes.iter().map(|&id| &view.model[id]);
        let described = nodes.find_map(|node| Some((node.notes().description.as_ref()?, node.place.file)));
        let title = || Some((view.model[view.nodes[0]].notes().title.as_ref()?, self.file));
        let Some((text, file)) = described.or_else(|| title().filter(|_| row.kind == "field")) else { return };
        row.description.push_str(&self.catalog.markdown(text, self.root));
        if file == self.file {
            row.own_prose.get_or_insert_with(|| text.clone());
        }
    }

    fn add_values(&mut self, row: &mut Row, view: &View<'r>, lead: &str) {
        let Some(choices) = view.choices() else { return };
        // A union with `null` allows `null` in addition to the enum values.
        let or_null = view.types.contains(Types::NULL) && !choices.iter().any(|choice| choice.value.is_null());
        if let ([only], false) = (choices.as_slice(), or_null) {
            return row.facts.insert(0, format!("{lead}always {}", words::literal(&only.value)));
        }
        if choices.len() > FEW_VALUES {
            let key = (std::ptr::from_ref(choices[0]), choices.len());
            if let Some(first) = self.listed.get(&key) {
                return row.facts.insert(0, format!("{lead}the same {} values as {}", choices.len(), first.html()));
            }
            self.listed.insert(key, row.link());
            row.many_values = Some(counted(choices.len(), "value"));
        }
        row.values = choices.iter().map(|choice| words::literal(&choice.value)).collect();
        row.values.extend(or_null.then(|| words::literal(&serde_json::Value::Null)));
    }
}
