//! A schema as a tree of fields, with its `$ref`s expanded in place.
//!
//! The tree is a flat list in which a row opens or closes levels, so that no template needs recursion. Its size
//! is bounded: a schema that occurs again is expanded again only up to a limit of rows, and is linked after
//! that.

mod describe;
mod place;
mod since;
mod typed;
mod view;
mod words;

use std::collections::{HashMap, HashSet, VecDeque};

use evolvent_registry::interface::Interface;
use evolvent_registry::{Contract, counted};
use evolvent_schema::{Choice, FileId, NodeId, Origin};
use serde::Serialize;

use self::place::Place;
pub(crate) use self::since::mark_additions;
use self::typed::Typed;
use self::view::{Child, Known, Role, View};
use crate::catalog::{Catalog, Link, TypeEntry};
use crate::paths::Root;

/// How many rows may repeat a schema that the page has already expanded.
const REPEATED_ROWS: usize = 400;
/// Deeper fields are continued at the end of the tree.
const DEEPEST: usize = 12;
/// Deeper levels start collapsed.
const UNFOLDED: usize = 4;
/// Past this many rows nothing more is expanded.
const MOST_ROWS: usize = 20_000;

#[derive(Debug, Serialize)]
pub(crate) struct Tree {
    /// The value as a whole.
    pub root: Row,
    pub rows: Vec<Row>,
}

#[derive(Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Row {
    /// `field`, `pattern`, `part`, `variant` or `rule`.
    pub kind: &'static str,
    lead: Option<String>,
    pub name: String,
    pub anchor: String,
    /// The type, as HTML.
    r#type: String,
    required: bool,
    deprecated: bool,
    since: Option<Link>,
    /// As HTML, like the facts and the values.
    description: String,
    facts: Vec<String>,
    values: Vec<String>,
    /// Whether the values are those of an array's items.
    values_of_items: bool,
    /// The label of the collapsed list of enum values, if there are many.
    many_values: Option<String>,
    /// A link to the row's children, if they are shown elsewhere.
    see: Option<Link>,
    /// A summary of the row's children, such as "3 fields".
    opens: Option<String>,
    folded: bool,
    /// One entry for each level that ends after the row.
    closes: Vec<()>,
    #[serde(skip)]
    pub place: Place,
    /// The nesting depth. Unlike a parent's index, it keeps a row that only moved equal across versions.
    #[serde(skip)]
    depth: usize,
    /// The description as it was written, unless it comes from another file.
    #[serde(skip)]
    pub own_prose: Option<String>,
}

impl Tree {
    pub fn of_payload(catalog: &Catalog<'_>, contract: &Contract) -> Tree {
        let mut tree = Tree::new(catalog, contract.payload, catalog.registry.interface(contract), &[], Root::EVENT);
        // The page shows this description as the event's own.
        if contract.description.is_none() && catalog.description(contract).is_some() {
            tree.root.description.clear();
        }
        tree
    }

    pub fn of_type(catalog: &Catalog<'_>, entry: &TypeEntry<'_>) -> Tree {
        let mut definitions = Vec::from_iter(entry.definitions.iter().copied());
        definitions.sort_by_key(|&id| catalog.registry.model()[id].place);
        let interface = |schema| catalog.registry.unnamed_interface(schema);
        let definitions = Vec::from_iter(definitions.into_iter().map(|id| (id, interface(id))));
        Tree::new(catalog, entry.shared.schema, &interface(entry.shared.schema), &definitions, Root::SECTION)
    }

    fn new(
        catalog: &Catalog<'_>,
        schema: NodeId,
        interface: &Interface,
        definitions: &[(NodeId, Interface)],
        root: Root,
    ) -> Tree {
        let model = catalog.registry.model();
        let mut builder = Builder {
            catalog,
            root,
            file: model[schema].place.file,
            rows: Vec::new(),
            anchors: HashMap::new(),
            above: Vec::new(),
            shown: HashMap::new(),
            met: HashSet::new(),
            listed: HashMap::new(),
            repeats_left: REPEATED_ROWS,
            continued: VecDeque::new(),
        };
        let mut top = Row { name: "the whole value".to_owned(), anchor: "fields".to_owned(), ..Row::default() };
        let whole = |interface| Known::Value(Typed::payload(interface));
        let level = builder.describe(&mut top, View::new(model, &[schema], whole(interface)), Place::root());
        builder.expand(level, top.link(), 0);
        for &(id, ref interface) in definitions {
            let Origin::Definition(key) = &model[id].origin else { continue };
            builder.add(
                Child { role: Role::Definition(key), schemas: vec![id], known: whole(interface) },
                &Place::root(),
                0,
            );
        }
        builder.continue_deep_levels();
        Tree { root: top, rows: builder.rows }
    }

    /// The rows that are named members.
    pub fn fields(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.kind == "field")
    }
}

impl Row {
    fn link(&self) -> Link {
        let name = if self.kind == "field" { &self.place.path } else { &self.name };
        Link::new(name, format!("#{}", self.anchor))
    }
}

/// The children of one row.
struct Level<'r> {
    identity: Vec<NodeId>,
    place: Place,
    children: Vec<Child<'r>>,
}

struct Builder<'c, 'r> {
    catalog: &'c Catalog<'r>,
    root: Root,
    /// The file that the page is about.
    file: FileId,
    rows: Vec<Row>,
    /// How many times each anchor was requested, to make repeats unique.
    anchors: HashMap<String, usize>,
    /// The ancestors of the current row, to detect recursion.
    above: Vec<(Vec<NodeId>, Link)>,
    /// Where each level was first expanded.
    shown: HashMap<Vec<NodeId>, Link>,
    /// The schemas of those levels. A new combination of known schemas counts as a repeat, because there can be
    /// exponentially many combinations.
    met: HashSet<NodeId>,
    /// Where each long list of enum values was first shown.
    listed: HashMap<(*const Choice, usize), Link>,
    repeats_left: usize,
    continued: VecDeque<(Row, Level<'r>)>,
}

impl<'r> Builder<'_, 'r> {
    fn expand(&mut self, level: Level<'r>, link: Link, depth: usize) {
        self.remember(&level, &link);
        self.above.push((level.identity, link));
        for child in level.children {
            self.add(child, &level.place, depth);
        }
        self.above.pop();
    }

    fn remember(&mut self, level: &Level<'r>, link: &Link) {
        self.met.extend(&level.identity);
        self.shown.entry(level.identity.clone()).or_insert_with(|| link.clone());
    }

    fn add(&mut self, child: Child<'r>, above: &Place, depth: usize) {
        let view = View::new(self.catalog.registry.model(), &child.schemas, child.known);
        let (kind, lead, name) = place::title(&child.role, &view);
        let mut place = above.child(&child.role, &name);
        place.anchor = self.unique(place.anchor);
        let required = matches!(child.role, Role::Member { is_required: true, .. });
        let anchor = place.anchor.clone();
        let mut row = Row { kind, lead, name, anchor, required, place: place.clone(), depth, ..Row::default() };
        let level = self.describe(&mut row, view, place);
        if level.children.is_empty() {
            return self.rows.push(row);
        }
        match self.reference(&level, depth) {
            Some(see) => self.rows.push(Row { see: Some(see), ..row }),
            None if depth + 1 >= DEEPEST => self.defer(row, level),
            None => self.open(row, level, depth),
        }
    }

    fn open(&mut self, row: Row, level: Level<'r>, depth: usize) {
        let link = row.link();
        self.rows.push(Row { opens: Some(contents(&level.children)), folded: depth + 1 >= UNFOLDED, ..row });
        self.expand(level, link, depth + 1);
        if let Some(last) = self.rows.last_mut() {
            last.closes.push(());
        }
    }

    /// The link to show in place of this level, or `None` to expand it here.
    fn reference(&mut self, level: &Level<'r>, depth: usize) -> Option<Link> {
        let to = |lead: &str, link: &Link| Link::new(format!("{lead} {}", link.title), link.href.clone());
        if let Some((_, link)) = self.above.iter().find(|(identity, _)| *identity == level.identity) {
            return Some(to("Recursive: the same as", link));
        }
        let is_new = level.identity.iter().any(|id| !self.met.contains(id));
        let can_repeat = level.children.len() <= self.repeats_left && depth + 1 < DEEPEST;
        if self.rows.len() < MOST_ROWS && (is_new || can_repeat) {
            self.repeats_left -= if is_new { 0 } else { level.children.len() };
            return None;
        }
        let elsewhere = || Link::new("The JSON Schema has the rest", "#schema");
        Some(self.shown.get(&level.identity).map_or_else(elsewhere, |link| to("The same as", link)))
    }

    /// Moves a level that is too deep to the end of the tree, where its paths start from a new root.
    fn defer(&mut self, row: Row, mut level: Level<'r>) {
        let anchor = self.unique("continued".to_owned());
        let name = format!("… {}", row.name);
        level.place =
            Place { path: name.clone(), anchor: anchor.clone(), pointer: anchor.clone(), key: anchor.clone() };
        let head = Row { kind: "part", lead: Some("continued".to_owned()), name, anchor, ..Row::default() };
        self.remember(&level, &head.link());
        self.rows.push(Row { see: Some(Link::new("Continued below", head.link().href)), ..row });
        self.continued.push_back((head, level));
    }

    fn continue_deep_levels(&mut self) {
        // The ancestors are not tracked here, so any repeat could be a recursion. Link to repeats instead.
        self.repeats_left = 0;
        while let Some((head, level)) = self.continued.pop_front() {
            self.open(head, level, 0);
        }
    }

    fn unique(&mut self, anchor: String) -> String {
        let uses = self.anchors.entry(anchor.clone()).or_default();
        *uses += 1;
        if *uses == 1 { anchor } else { format!("{anchor}~~{uses}") }
    }
}

fn contents(children: &[Child<'_>]) -> String {
    let count = |is: fn(&Role<'_>) -> bool| children.iter().filter(|child| is(&child.role)).count();
    let fields = count(|role| matches!(role, Role::Member { .. }));
    let variants = count(|role| matches!(role, Role::Variant { .. }));
    let counts = [(fields, "field"), (variants, "variant"), (children.len() - fields - variants, "rule")];
    let said = counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun));
    said.collect::<Vec<_>>().join(", ")
}
