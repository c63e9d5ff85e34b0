//! Lowering: converts JSON Schema documents of any draft to the model.

mod applicators;
mod assertions;
mod cycles;
mod draft;
mod keywords;
mod problem;
mod recognise;
mod resources;
pub mod uri;

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value;

use crate::{Located, Model, Node, NodeId, Pattern, Place};
pub(crate) use draft::{PLAIN_CONTAINS, PLAIN_INTEGER};
pub use problem::Problem;
pub use recognise::other_kind_of_document;
pub use resources::Document;
use resources::{Resources, Site};

/// The most schemas that may be lowered inside dynamic scopes, each of which needs its own copy.
const MAX_SCOPED_COPIES: usize = 100_000;

/// The result of [`Model::lower`].
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The root of each document. Keywords that have errors are left out.
    pub roots: Vec<NodeId>,
    /// The errors and warnings, sorted by position.
    pub problems: Vec<Problem>,
}

impl Model {
    /// Adds documents whose `$ref`s resolve among themselves, by relative path or by `$id`.
    pub fn lower(&mut self, documents: &[Document]) -> Lowered {
        let first = self.nodes.len();
        let mut problems = Vec::new();
        let resources = Resources::index(documents, &mut problems);
        let mut lowering = Lowering {
            model: self,
            resources: &resources,
            nodes: HashMap::new(),
            pending: Vec::new(),
            patterns: HashMap::new(),
            scoped_copies: 0,
            problems,
        };
        let roots = resources.roots().map(|site| lowering.lower_all(site)).collect();
        let mut problems = lowering.problems;
        cycles::cut(self, first, &mut problems);
        problems.sort();
        problems.dedup();
        Lowered { roots, problems }
    }

    /// Adds one self-contained schema.
    pub fn add_json(&mut self, schema: &Value) -> Result<NodeId, Problem> {
        self.add_located(schema.into())
    }

    /// [`add_json`](Model::add_json) for a schema whose numbers are exact.
    pub fn add_located(&mut self, root: Located) -> Result<NodeId, Problem> {
        let lowered = self.lower(&[Document { path: "schema.json".into(), root }]);
        lowered.problems.into_iter().find(|problem| problem.is_error).map_or(Ok(lowered.roots[0]), Err)
    }
}

/// The dynamic scope: for each dynamic anchor name, the outermost resource that defines it. Sorted by name.
///
/// A schema is lowered once for each scope that reaches it, so the model needs no dynamic references.
type Scope<'a> = Rc<Vec<(&'a str, usize)>>;

/// A schema, and the dynamic scope in which it is being lowered.
#[derive(Clone)]
struct Context<'a> {
    site: Site<'a>,
    scope: Scope<'a>,
}

struct Lowering<'a> {
    model: &'a mut Model,
    resources: &'a Resources<'a>,
    nodes: HashMap<(*const Located, Scope<'a>), NodeId>,
    pending: Vec<(NodeId, Context<'a>)>,
    patterns: HashMap<&'a str, Result<Pattern, String>>,
    scoped_copies: usize,
    problems: Vec<Problem>,
}

impl<'a> Lowering<'a> {
    /// Lowers all that `root` reaches. It uses a work list, so a long chain of references cannot overflow the stack.
    fn lower_all(&mut self, root: Site<'a>) -> NodeId {
        let root = self.node(root, &Scope::default());
        while let Some((id, context)) = self.pending.pop() {
            let (keywords, notes) = self.keywords(&context);
            self.model.has_sensitive |= notes.as_ref().is_some_and(|notes| notes.is_sensitive());
            let node = &mut self.model.nodes[id.0 as usize];
            (node.keywords, node.notes) = (keywords, notes);
        }
        root
    }

    /// The node for a schema, which is queued if it is new.
    fn node(&mut self, site: Site<'a>, outer: &Scope<'a>) -> NodeId {
        let mut scope = outer.clone();
        for name in self.resources.dynamic_anchors(site.resource) {
            if let Err(position) = scope.binary_search_by(|anchor| anchor.0.cmp(name)) {
                Rc::make_mut(&mut scope).insert(position, (name, site.resource));
            }
        }
        let key = (std::ptr::from_ref(site.schema), scope.clone());
        if let Some(&id) = self.nodes.get(&key) {
            return id;
        }
        let id = NodeId(self.model.nodes.len() as u32);
        let origin = self.resources.origin(site);
        self.model.nodes.push(Node { place: site.schema.place, origin, ..Node::default() });
        self.nodes.insert(key, id);
        self.scoped_copies += usize::from(!scope.is_empty());
        if scope.is_empty() || self.scoped_copies < MAX_SCOPED_COPIES {
            self.pending.push((id, Context { site, scope }));
        } else {
            let message = format!("dynamic anchors expand to more than the limit of {MAX_SCOPED_COPIES} schemas");
            self.problems.push(Problem::error("invalid-schema", site.schema.place, message));
        }
        id
    }

    fn child(&mut self, context: &Context<'a>, schema: &'a Located) -> NodeId {
        self.node(self.resources.descend(context.site, schema), &context.scope)
    }

    fn pattern(&mut self, source: &'a str, place: Place) -> Result<Pattern, Problem> {
        let pattern = self.patterns.entry(source).or_insert_with(|| Pattern::new(source)).clone();
        if let Some(foreign) = pattern.as_ref().ok().and_then(Pattern::foreign) {
            let message = format!("patterns are read as ECMA-262, in which {}", foreign.meaning);
            self.problems.push(Problem::warning("pattern-dialect", place, message).help(foreign.help));
        }
        pattern.map_err(|cause| {
            Problem::error("invalid-pattern", place, format!("the pattern `{source}` is invalid: {cause}"))
        })
    }
}
