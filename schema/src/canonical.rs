//! The canonical text of a schema. Lock files store its digest, so the text for a given schema must never change.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use evolvent_text::build::object;
use serde_json::Value;

use crate::spelling::spell;
use crate::value::distinct;
use crate::{Constraint, Data, Literal, Members, Model, NodeId, normal_text};

impl Model {
    /// Text that is equal for schemas that differ only in descriptions, in order, or in where they use `$ref`.
    ///
    /// Equivalent subschemas are grouped into classes by partition refinement, so a recursive schema also equals its
    /// unrolled form. The text is the root's class number, then one line of keywords for each class.
    pub fn canonical(&self, root: NodeId) -> String {
        self.canonical_with(root, Numbers::Exact, true)
    }

    /// [`canonical`](Model::canonical) as format 1 of the lock has it, with long numbers rounded.
    pub fn canonical_format_1(&self, root: NodeId) -> String {
        self.canonical_with(root, Numbers::Rounded, true)
    }

    /// [`canonical`](Model::canonical) as format 2 of the lock has it: without `x-rust-name`, as it records names itself.
    pub fn canonical_without_names(&self, root: NodeId) -> String {
        self.canonical_with(root, Numbers::Exact, false)
    }

    fn canonical_with(&self, root: NodeId, numbers: Numbers, has_names: bool) -> String {
        let vertices = Graph::of(self, root, numbers, has_names);
        let (classes, signatures) = classify(&vertices);
        let mut text = classes[0].to_string();
        for signature in signatures {
            text.push('\n');
            for (term, children) in signature {
                text.push_str(term);
                // Writing to a String cannot fail.
                let _ = children.iter().try_for_each(|child| write!(text, "@{child}"));
                text.push(';');
            }
        }
        text
    }
}

/// How numbers are written.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Exact,
    /// Values have the nearest 64-bit integer or float, and bounds have 37 digits.
    Rounded,
}

impl Numbers {
    fn text(self, value: &Literal) -> String {
        if self == Numbers::Exact { normal_text(value) } else { normal_text(value.nearest()) }
    }
}

/// A keyword as text, with its subschemas listed separately as vertex numbers.
struct Term {
    text: String,
    children: Vec<usize>,
    is_ordered: bool,
}

/// A schema's keywords, including those that it gets through `$ref` and `allOf`.
type Vertex = Vec<Term>;

/// A vertex's terms with their children's classes, sorted.
type Signature<'a> = Vec<(&'a str, Vec<usize>)>;

/// What a vertex of the graph is built from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum VertexKey {
    Schema(NodeId),
    /// The keywords of this schema that decide what its `unevaluated*` keyword applies to.
    Scope(NodeId),
}

struct Graph<'m> {
    model: &'m Model,
    precision: Numbers,
    has_names: bool,
    keys: Vec<VertexKey>,
    numbers: HashMap<VertexKey, usize>,
}

impl Graph<'_> {
    /// The vertices that `root` reaches. The root is vertex 0.
    fn of(model: &Model, root: NodeId, precision: Numbers, has_names: bool) -> Vec<Vertex> {
        let mut graph = Graph { model, precision, has_names, keys: Vec::new(), numbers: HashMap::new() };
        graph.number(VertexKey::Schema(root));
        let mut vertices = Vec::new();
        while let Some(&key) = graph.keys.get(vertices.len()) {
            vertices.push(graph.vertex(key));
        }
        vertices
    }

    fn number(&mut self, key: VertexKey) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() - 1
        })
    }

    fn vertex(&mut self, key: VertexKey) -> Vertex {
        use Constraint as C;
        let (model, mut terms) = (self.model, Vec::new());
        let (VertexKey::Schema(root) | VertexKey::Scope(root)) = key;
        let is_scope = key == VertexKey::Scope(root);
        for id in model.conjuncts(root) {
            for constraint in
                model[id].constraints().filter(|constraint| !matches!(constraint, C::Ref(_) | C::AllOf(_)))
            {
                if is_scope
                    && (constraint.children().is_empty() || matches!(constraint, C::Contains { evaluates: false, .. }))
                {
                    continue;
                }
                let (text, children) = describe(constraint, self.precision);
                let is_unevaluated = matches!(constraint, C::UnevaluatedItems(_) | C::UnevaluatedProperties(_));
                let keys = children
                    .into_iter()
                    .map(VertexKey::Schema)
                    .chain((is_unevaluated && !is_scope).then_some(VertexKey::Scope(id)));
                let children = keys.map(|key| self.number(key)).collect();
                terms.push(Term { text, children, is_ordered: !matches!(constraint, C::AnyOf(_) | C::OneOf(_)) });
            }
            // These annotations affect the generated code, so they count as meaning.
            let notes = model[id].notes();
            let kept = [
                notes.default.as_ref().map(|(value, _)| format!("default {}", self.precision.text(value))),
                notes.format.as_deref().map(|format| format!("format {}", Value::from(format))),
                notes
                    .rust_name
                    .as_ref()
                    .filter(|_| self.has_names)
                    .map(|(name, _)| format!("name {}", Value::from(name.as_str()))),
            ];
            terms.extend(kept.into_iter().flatten().filter(|_| !is_scope).map(|text| Term {
                text,
                children: Vec::new(),
                is_ordered: true,
            }));
        }
        terms
    }
}

/// A constraint's text, and its subschemas in the order in which the text mentions them.
fn describe(constraint: &Constraint, numbers: Numbers) -> (String, Vec<NodeId>) {
    let set = |texts: Vec<String>| distinct(texts).join(",");
    let names =
        |names: &[crate::Name]| set(names.iter().map(|name| Value::from(name.name.as_str()).to_string()).collect());
    let text = match constraint {
        Constraint::Members(members) => return describe_members(members),
        Constraint::Enum(choices) => {
            format!("enum {}", set(choices.iter().map(|choice| numbers.text(&choice.value)).collect()))
        }
        Constraint::Required(required) => format!("required {}", names(required)),
        Constraint::DependentRequired { trigger, names: required } => {
            format!("{} requires {}", Value::from(&**trigger), names(required))
        }
        _ => object(spell(constraint, &mut |_| Data::Null.into()))
            .to_json_with(&|number, _| (numbers == Numbers::Rounded).then(|| number.shortened().to_string())),
    };
    (text, constraint.children())
}

fn describe_members(members: &Members) -> (String, Vec<NodeId>) {
    let named = members.properties.iter().map(|property| ("", property.name.as_str(), property.schema));
    let matched = members.patterns.iter().map(|(pattern, schema)| ("~", pattern.source(), *schema));
    let mut parts: Vec<_> = named.chain(matched).chain(members.additional.map(|schema| ("*", "", schema))).collect();
    parts.sort();
    let keys: Vec<String> = parts.iter().map(|(mark, key, _)| format!("{mark}{}", Value::from(*key))).collect();
    let keyword = if members.has_properties { "properties" } else { "members" };
    (format!("{keyword} {}", keys.join(",")), parts.into_iter().map(|(.., schema)| schema).collect())
}

/// Each vertex's class, and each class's signature. The numbering depends only on the schema's meaning.
fn classify(vertices: &[Vertex]) -> (Vec<usize>, Vec<Signature<'_>>) {
    let (levels, recursive) = levels(vertices);
    let (mut classes, mut signatures) = (vec![0; vertices.len()], Vec::new());
    for level in &levels {
        signatures.extend(split(vertices, level, &mut classes, signatures.len()));
    }
    // Recursive vertices cannot be classified bottom-up. Start them in one class and split it until it is stable.
    let first = signatures.len();
    recursive.iter().for_each(|&vertex| classes[vertex] = first);
    let mut count = 1;
    loop {
        let found = split(vertices, &recursive, &mut classes, first);
        if found.len() <= count {
            signatures.extend(found);
            return (classes, signatures);
        }
        count = found.len();
    }
}

/// Groups `members` by current class and signature, numbers the groups from `first`, and returns their signatures.
fn split<'a>(vertices: &'a [Vertex], members: &[usize], classes: &mut [usize], first: usize) -> Vec<Signature<'a>> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &vertex in members {
        groups.entry((classes[vertex], signature(&vertices[vertex], classes))).or_default().push(vertex);
    }
    let mut signatures = Vec::new();
    for ((_, signature), group) in groups {
        group.iter().for_each(|&vertex| classes[vertex] = first + signatures.len());
        signatures.push(signature);
    }
    signatures
}

fn signature<'a>(vertex: &'a Vertex, classes: &[usize]) -> Signature<'a> {
    let classed = vertex.iter().map(|term| {
        let mut children: Vec<usize> = term.children.iter().map(|&child| classes[child]).collect();
        if !term.is_ordered {
            children.sort();
        }
        (term.text.as_str(), children)
    });
    distinct(classed.collect())
}

/// The vertices grouped by height above the leaves, and those that reach a cycle and so have no height.
fn levels(vertices: &[Vertex]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let (mut parents, mut waiting) = (vec![Vec::new(); vertices.len()], vec![0_usize; vertices.len()]);
    for (parent, vertex) in vertices.iter().enumerate() {
        for &child in vertex.iter().flat_map(|term| &term.children) {
            parents[child].push(parent);
            waiting[parent] += 1;
        }
    }
    let mut levels = Vec::new();
    let mut level: Vec<usize> = (0..vertices.len()).filter(|&vertex| waiting[vertex] == 0).collect();
    while !level.is_empty() {
        let freed = level.iter().flat_map(|&child| &parents[child]).copied().filter(|&parent| {
            waiting[parent] -= 1;
            waiting[parent] == 0
        });
        let next = freed.collect();
        levels.push(std::mem::replace(&mut level, next));
    }
    (levels, (0..vertices.len()).filter(|&vertex| waiting[vertex] > 0).collect())
}
