//! Collects the keywords that apply to one value, and picks its kind.
//!
//! A kind *claims* the keywords that its Rust type enforces. The others have to be checked at run time.

use super::kind::{Branches, Identity, KeywordId, Kind, Parts, Shape, Taken};
use crate::value::distinct;
use crate::{Constraint, Keyword, Model, NodeId, Types};

/// The JSON types, other than `null`, that each get a variant in a union by type.
pub(super) const CLASSES: [(&str, Types); 5] = [
    ("boolean", Types::BOOLEAN),
    ("number", Types::NUMBER),
    ("string", Types::STRING),
    ("array", Types::ARRAY),
    ("object", Types::OBJECT),
];

impl Model {
    /// The shape of a value that satisfies `parts`.
    pub fn shape(&self, parts: &Parts) -> Shape<'_> {
        self.shape_with(self.branches, parts)
    }

    /// As [`shape`](Self::shape), whatever [`Model::branches`] says.
    pub fn shape_with(&self, branches: Branches, parts: &Parts) -> Shape<'_> {
        View { branches, ..View::new(self, parts) }.shape()
    }
}

/// The schemas and keywords that apply to one value, while its shape is being decided.
pub(super) struct View<'m> {
    pub model: &'m Model,
    pub branches: Branches,
    pub parts: Parts,
    pub nodes: Vec<NodeId>,
    /// The keywords that the Rust type enforces.
    pub claimed: Vec<KeywordId>,
    /// Schemas that need the validator even though their keywords are claimed.
    pub evaluated: Vec<NodeId>,
}

impl<'m> View<'m> {
    pub fn new(model: &'m Model, parts: &Parts) -> View<'m> {
        let (branches, nodes, claimed, evaluated) = Default::default();
        let mut view = View { model, branches, parts: parts.clone(), nodes, claimed, evaluated };
        // A variant's types already reflect the schemas around its branch. Asking them again would visit every branch.
        let around = if parts.taken.is_empty() { 0 } else { parts.nodes.len().saturating_sub(1) };
        parts.nodes[..around].iter().for_each(|&node| view.add_conjuncts(node));
        parts.nodes[around..].iter().for_each(|&node| view.include(node));
        view
    }

    pub fn include(&mut self, node: NodeId) {
        self.parts.types = self.parts.types & self.model.types(node);
        self.add_conjuncts(node);
    }

    fn add_conjuncts(&mut self, node: NodeId) {
        for conjunct in self.model.conjuncts(node) {
            if !self.nodes.contains(&conjunct) {
                self.nodes.push(conjunct);
            }
        }
    }

    /// The keywords that apply to the value's possible types, except unions whose branch is already chosen.
    pub fn keywords(&self) -> impl Iterator<Item = (KeywordId, &'m Keyword)> {
        let model = self.model;
        let all = self.nodes.iter().flat_map(move |&node| {
            model[node].keywords.iter().enumerate().map(move |(index, keyword)| ((node, index), keyword))
        });
        all.filter(|(id, keyword)| {
            bears_on(&keyword.constraint).intersects(self.parts.types) && self.taken(*id).is_none()
        })
    }

    pub fn taken(&self, at: KeywordId) -> Option<&Taken> {
        self.parts.taken.iter().find(|taken| taken.at == at)
    }

    /// The same schemas, restricted to these types.
    pub fn narrowed(&self, types: Types) -> Parts {
        self.parts.clone().within(types)
    }

    pub fn shape(mut self) -> Shape<'m> {
        let kind = self.kind();
        let (mut checks, mut evaluated) = (Vec::new(), self.evaluated.clone());
        let delegates = matches!(kind, Kind::Never | Kind::Null | Kind::Nullable(_) | Kind::Tagged(_) | Kind::Union(_));
        for (id, keyword) in self.keywords().filter(|(id, _)| !delegates && !self.claimed.contains(id)) {
            if keyword.constraint.is_limit()
                || matches!(keyword.constraint, Constraint::Format(_) | Constraint::UniqueItems)
            {
                checks.push(keyword);
            } else {
                evaluated.push(id.0);
            }
        }
        let evaluated = distinct(evaluated);
        let (types, identity) = (self.read_types(&kind), self.identity());
        Shape { kind, types, checks, evaluated, identity, nodes: self.nodes, taken: self.parts.taken }
    }

    /// An enum of whole numbers keeps an unknown fraction too, if its `type` allows one.
    fn read_types(&self, kind: &Kind<'m>) -> Types {
        let types = self.parts.types;
        let tolerates_fractions = |node: &NodeId| self.model.tolerated_types(*node).contains(Types::FRACTION);
        let is_whole = matches!(kind, Kind::Enum(_)) && types & Types::NUMBER == Types::INTEGER;
        if is_whole && self.parts.nodes.iter().all(tolerates_fractions) { types | Types::FRACTION } else { types }
    }

    fn kind(&mut self) -> Kind<'m> {
        if self.parts.tag.is_some() {
            return self.inner_union().unwrap_or_else(|| self.object());
        }
        self.take_forced_branches();
        if self.parts.types.intersects(Types::NULL) && !self.accepts_null() {
            self.parts.types = self.parts.types & !Types::NULL;
            self.take_forced_branches();
        }
        let types = self.parts.types;
        let classes = CLASSES.iter().filter(|(_, class)| types.intersects(*class)).count();
        match types {
            Types::NONE => return Kind::Never,
            Types::NULL => return Kind::Null,
            _ if self.parts.raw => return Kind::Any,
            _ if classes == CLASSES.len() && !self.lists_values() => return self.untyped(),
            _ if types.intersects(Types::NULL) => return Kind::Nullable(self.narrowed(!Types::NULL)),
            _ => {}
        }
        if let Some(kind) = self.enumeration() {
            return kind;
        }
        match types {
            _ if classes > 1 => self.union_by_type(),
            Types::OBJECT => self.union_by_branch().unwrap_or_else(|| self.object()),
            Types::ARRAY => self.union_by_branch().unwrap_or_else(|| self.array()),
            Types::STRING => self.string(),
            Types::BOOLEAN => Kind::Boolean,
            _ => self.number(),
        }
    }

    fn accepts_null(&self) -> bool {
        self.parts.nodes.iter().all(|&node| self.model.accepts(node, &serde_json::Value::Null, crate::Reading::Strict))
    }

    fn identity(&self) -> Identity {
        let nodes = distinct(self.keywords().map(|((node, _), _)| node).collect());
        let matters = |taken: &&Taken| !taken.is_bare && (!taken.alone || nodes.contains(&taken.at.0));
        let mut taken: Vec<Taken> = self.parts.taken.iter().filter(matters).copied().collect();
        taken.sort();
        let Parts { types, tag, outer_tags, .. } = &self.parts;
        Identity { nodes, types: *types, taken, tag: tag.clone(), outer_tags: outer_tags.clone() }
    }
}

/// The types that a constraint can reject. `$ref`, `allOf` and `type` count as none: `include` has handled them.
pub fn bears_on(constraint: &Constraint) -> Types {
    use Constraint::*;
    match constraint {
        Ref(_) | AllOf(_) | Type(_) => Types::NONE,
        Minimum(_) | Maximum(_) | MultipleOf(_) => Types::NUMBER,
        MinLength(_) | MaxLength(_) | Pattern(_) | Format(_) => Types::STRING,
        Items { .. } | MinItems(_) | MaxItems(_) | UniqueItems | Contains { .. } | UnevaluatedItems(_) => Types::ARRAY,
        Members(_) | Required(_) | PropertyNames(_) | MinProperties(_) | MaxProperties(_) => Types::OBJECT,
        DependentRequired { .. } | DependentSchema { .. } | UnevaluatedProperties(_) => Types::OBJECT,
        Never | Enum(_) | AnyOf(_) | OneOf(_) | Not(_) | If { .. } => Types::ANY,
    }
}

/// Whether these schemas accept every value.
pub(super) fn is_unconstrained(model: &Model, nodes: &[NodeId]) -> bool {
    let view = View::new(model, &Parts::all(nodes.to_vec()));
    view.parts.types == Types::ANY && view.keywords().next().is_none()
}
