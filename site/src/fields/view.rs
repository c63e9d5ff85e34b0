//! A merged view of all the schemas that apply to one value.
//!
//! The rows follow the schema as it is written, because the interface has no place for a condition or for the members
//! around a union. Wherever it has the value, it decides the facts.

use std::collections::{HashMap, HashSet};

use evolvent_schema::shape::bears_on;
use evolvent_schema::{Choice, Constraint, Literal, Members, Model, NodeId, Notes, Types};

use super::typed::Typed;

/// The schemas that apply to one value, through `$ref`, `allOf` and "this or null".
pub(super) struct View<'m> {
    pub model: &'m Model,
    pub nodes: Vec<NodeId>,
    pub types: Types,
    known: Known<'m>,
}

/// What the interface has for a value.
#[derive(Clone, Copy, Default)]
pub(super) enum Known<'m> {
    /// Nothing, as for a condition.
    #[default]
    Nothing,
    /// The value itself.
    Value(Typed<'m>),
    /// A variant. Whether it may be `null` is a fact about its union.
    Variant(Typed<'m>),
    /// Only the value around a branch, which has no variant of its own.
    Around(Typed<'m>),
}

/// How a child relates to its parent.
pub(super) enum Role<'m> {
    Member {
        name: &'m str,
        is_required: bool,
    },
    Matching(&'m str),
    OtherMembers,
    Names,
    Item(usize),
    Items {
        follows_prefix: bool,
    },
    Contains {
        min: u64,
        max: Option<u64>,
    },
    Variant {
        lead: String,
        number: usize,
        tags: Vec<String>,
    },
    Not,
    If,
    Then,
    Else,
    When(&'m str),
    /// An entry of a shared file's `$defs`.
    Definition(&'m str),
}

pub(super) struct Child<'m> {
    pub role: Role<'m>,
    pub schemas: Vec<NodeId>,
    pub known: Known<'m>,
}

impl<'m> View<'m> {
    pub fn new(model: &'m Model, schemas: &[NodeId], known: Known<'m>) -> View<'m> {
        let allowed = match known {
            Known::Value(typed) => typed.types(),
            Known::Variant(typed) => typed.types() | Types::NULL,
            Known::Nothing | Known::Around(_) => Types::ANY,
        };
        let written = schemas.iter().fold(Types::ANY, |all, &schema| all & model.types(schema));
        // A branch that names no type is shown without one.
        let is_bare_branch = written == Types::ANY && matches!(known, Known::Variant(_));
        let types = if is_bare_branch { written } else { written & allowed };
        let (mut nodes, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<NodeId> = schemas.iter().rev().copied().collect();
        while let Some(schema) = pending.pop() {
            for id in model.conjuncts(schema).into_iter().filter(|id| seen.insert(*id)) {
                nodes.push(id);
                pending.extend(model[id].constraints().filter_map(|it| sole_branch(model, branches(it)?)));
            }
        }
        View { model, nodes, types, known }
    }

    fn typed(&self) -> Option<Typed<'m>> {
        match self.known {
            Known::Value(typed) | Known::Variant(typed) => Some(typed),
            Known::Nothing | Known::Around(_) => None,
        }
    }

    /// The value in the interface, or else the one around this branch.
    fn nearest(&self) -> Option<Typed<'m>> {
        if let Known::Around(typed) = self.known { Some(typed) } else { self.typed() }
    }

    /// For a member, the default that readers use. Any other value has only its annotation.
    pub fn default(&self) -> Option<&'m Literal> {
        match self.typed().and_then(|typed| typed.member) {
            Some(member) => member.default.as_ref(),
            None => self.note(|notes| notes.default.as_ref()).map(|(value, _)| value),
        }
    }

    /// Whether it declares a member that `base`, one of its schemas, does not have.
    pub fn extends(&self, base: NodeId) -> bool {
        let names = |view: &View<'m>| -> HashSet<&'m str> {
            view.members().flat_map(|members| &members.properties).map(|it| it.name.as_str()).collect()
        };
        !names(self).is_subset(&names(&View::new(self.model, &[base], Known::Nothing)))
    }

    /// The constraints, without those for types that the value cannot have.
    pub fn constraints(&self) -> impl Iterator<Item = &'m Constraint> {
        self.nodes.iter().flat_map(|&id| self.model[id].constraints()).filter(|it| bears_on(it).intersects(self.types))
    }

    /// The nearest annotation of a kind: a field's own overrides that of the type that it refers to.
    pub fn note<T>(&self, pick: impl Fn(&'m Notes) -> Option<T>) -> Option<T> {
        self.nodes.iter().find_map(|&id| pick(self.model[id].notes()))
    }

    /// The values that every `enum` and `const` allows, or `None` if there is no such keyword.
    pub fn choices(&self) -> Option<Vec<&'m Choice>> {
        let mut enums = self.constraints().filter_map(|constraint| match constraint {
            Constraint::Enum(choices) => Some(choices),
            _ => None,
        });
        let mut allowed: Vec<&Choice> = enums.next()?.iter().collect();
        for other in enums {
            allowed.retain(|choice| other.iter().any(|it| evolvent_schema::equal(&it.value, &choice.value)));
        }
        let listed = self.typed().and_then(Typed::listed);
        allowed.retain(|choice| match &listed {
            Some(is_listed) if !choice.value.is_null() => is_listed(&choice.value),
            _ => Types::of(&choice.value).intersects(self.types),
        });
        Some(allowed)
    }

    /// The schemas that define the value's children. They identify a value that was already expanded.
    pub fn identity(&self) -> Vec<NodeId> {
        let has_children = |constraint: &Constraint| match constraint {
            Constraint::Ref(_) | Constraint::AllOf(_) => false,
            Constraint::AnyOf(branches) | Constraint::OneOf(branches) => sole_branch(self.model, branches).is_none(),
            other => !other.children().is_empty(),
        };
        self.nodes.iter().copied().filter(|&id| self.model[id].constraints().any(has_children)).collect()
    }

    /// The unions that have more than one real alternative, each with whether it is a `oneOf`.
    pub fn unions(&self) -> impl Iterator<Item = (&'m [NodeId], bool)> {
        let unions = self.constraints().filter_map(|it| Some((branches(it)?, matches!(it, Constraint::OneOf(_)))));
        unions.filter(|(branches, _)| sole_branch(self.model, branches).is_none())
    }

    pub fn members(&self) -> impl Iterator<Item = &'m Members> {
        self.constraints().filter_map(|constraint| match constraint {
            Constraint::Members(members) => Some(&**members),
            _ => None,
        })
    }

    pub fn required(&self) -> impl Iterator<Item = &'m str> {
        let lists = self.constraints().flat_map(|constraint| match constraint {
            Constraint::Required(names) => names.as_slice(),
            _ => &[],
        });
        lists.map(|name| name.name.as_str())
    }

    /// The members first, then the items, the variants and the conditions.
    pub fn children(&self) -> Vec<Child<'m>> {
        let mut children = self.named_members();
        let mut items = Vec::new();
        let mut rules = Vec::new();
        for constraint in self.constraints() {
            self.add_parts(constraint, &mut children, &mut items);
            add_rules(constraint, &mut rules);
        }
        if !items.is_empty() {
            let follows_prefix = children.iter().any(|child| matches!(child.role, Role::Item(_)));
            children.push(Child { role: Role::Items { follows_prefix }, schemas: items, known: Known::Nothing });
        }
        if let Some(typed) = self.typed() {
            self.find_parts(typed, &mut children);
        }
        self.add_variants(&mut children);
        children.extend(rules);
        children
    }

    /// Pairs the members and the items with their values in the interface.
    fn find_parts(&self, typed: Typed<'m>, children: &mut [Child<'m>]) {
        let members = typed.members();
        let has_patterns = self.members().any(|members| !members.patterns.is_empty());
        // `unevaluatedItems` also gives a row of further items, which is not the type of a list's items.
        let has_unevaluated = self.constraints().any(|it| matches!(it, Constraint::UnevaluatedItems(_)));
        for child in children {
            let part = match child.role {
                Role::Member { name, .. } => members.get(name).copied(),
                Role::OtherMembers if !has_patterns => typed.entries(),
                Role::Item(position) => typed.item(Some(position)),
                Role::Items { .. } if !has_unevaluated => typed.item(None),
                _ => None,
            };
            child.known = part.map_or(Known::Nothing, Known::Value);
        }
    }

    fn named_members(&self) -> Vec<Child<'m>> {
        let required: HashSet<&str> = self.required().collect();
        let members = self.nearest().map(Typed::members).unwrap_or_default();
        let is_required = |name: &str| {
            let slot = members.get(name).and_then(|typed| typed.member);
            let by_interface = || self.nearest().is_some_and(|typed| typed.requires(name));
            required.contains(name) || slot.map_or_else(by_interface, |slot| slot.is_required)
        };
        let mut children: Vec<Child<'m>> = Vec::new();
        let mut positions = HashMap::new();
        for property in self.members().flat_map(|members| &members.properties) {
            let name = property.name.as_str();
            let position = *positions.entry(name).or_insert_with(|| {
                let role = Role::Member { name, is_required: is_required(name) };
                children.push(Child { role, schemas: vec![], known: Known::Nothing });
                children.len() - 1
            });
            children[position].schemas.push(property.schema);
        }
        children
    }

    fn add_parts(&self, constraint: &'m Constraint, children: &mut Vec<Child<'m>>, items: &mut Vec<NodeId>) {
        // The schemas `true` and `false` get no row. The parent's row describes them in words.
        let says_more = |id: &NodeId| {
            let node = &self.model[self.model.resolve(*id)];
            !node.is_never() && (!node.keywords.is_empty() || node.notes().description.is_some())
        };
        match constraint {
            Constraint::Members(members) => {
                children
                    .extend(members.patterns.iter().map(|(pattern, id)| child(Role::Matching(pattern.source()), *id)));
                children.extend(members.additional.filter(says_more).map(|id| child(Role::OtherMembers, id)));
            }
            Constraint::UnevaluatedProperties(id) if says_more(id) => children.push(child(Role::OtherMembers, *id)),
            Constraint::PropertyNames(id) => children.push(child(Role::Names, *id)),
            Constraint::Items { prefix, rest } => {
                children.extend(prefix.iter().enumerate().map(|(index, id)| child(Role::Item(index), *id)));
                items.extend(rest.filter(says_more));
            }
            Constraint::UnevaluatedItems(id) if says_more(id) => {
                children.push(child(Role::Items { follows_prefix: true }, *id));
            }
            &Constraint::Contains { schema, min, max, .. } => children.push(child(Role::Contains { min, max }, schema)),
            _ => {}
        }
    }

    fn add_variants(&self, children: &mut Vec<Child<'m>>) {
        let unions: Vec<_> = self.unions().collect();
        let nearest = self.nearest().filter(|_| !unions.is_empty());
        let variants = nearest.map(Typed::variants_by_schema).unwrap_or_default();
        let known = |branch: NodeId| {
            let types = self.model.types(branch) & self.types & !Types::NULL;
            let variant = variants.get(&branch).copied().flatten().filter(|it| it.types().contains(types));
            variant.map(Known::Variant).or(nearest.map(Known::Around)).unwrap_or_default()
        };
        for (group, &(branches, is_exclusive)) in unions.iter().enumerate() {
            let mut tags = self.model.discriminator(branches).map(|it| it.values).unwrap_or_default().into_iter();
            let group = if unions.len() > 1 { format!(" group {}", group + 1) } else { String::new() };
            let lead = format!("{}{group}", if is_exclusive { "one of" } else { "any of" });
            children.extend(branches.iter().zip(1..).map(|(&branch, number)| {
                let role = Role::Variant { lead: lead.clone(), number, tags: tags.next().unwrap_or_default() };
                Child { known: known(branch), ..child(role, branch) }
            }));
        }
    }
}

fn add_rules<'m>(constraint: &'m Constraint, rules: &mut Vec<Child<'m>>) {
    match constraint {
        Constraint::Not(id) => rules.push(child(Role::Not, *id)),
        Constraint::DependentSchema { trigger, schema } => rules.push(child(Role::When(trigger), *schema)),
        Constraint::If { condition, then, otherwise } => {
            rules.push(child(Role::If, *condition));
            rules.extend(then.map(|id| child(Role::Then, id)));
            rules.extend(otherwise.map(|id| child(Role::Else, id)));
        }
        _ => {}
    }
}

fn child(role: Role<'_>, schema: NodeId) -> Child<'_> {
    Child { role, schemas: vec![schema], known: Known::Nothing }
}

fn branches(constraint: &Constraint) -> Option<&[NodeId]> {
    match constraint {
        Constraint::AnyOf(branches) | Constraint::OneOf(branches) => Some(branches),
        _ => None,
    }
}

/// The one branch of a union whose others are only `null`.
fn sole_branch(model: &Model, branches: &[NodeId]) -> Option<NodeId> {
    let mut others = branches.iter().copied().filter(|&branch| model.types(branch) != Types::NULL);
    others.next().filter(|_| others.next().is_none())
}
