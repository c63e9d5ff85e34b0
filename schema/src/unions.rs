//! Finds what distinguishes the branches of a union: their types, or a discriminator.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::{Choice, Constraint, Model, NodeId, Reading, Types};

/// The member whose value selects a union's branch, also called its tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discriminator {
    /// The member's name.
    pub tag: String,
    /// The tag's values for each branch. A branch that cannot be an object has none.
    pub values: Vec<Vec<String>>,
    /// Whether every object branch requires the member. If not, the enclosing schema may still require it.
    pub is_required: bool,
}

impl Model {
    /// The types that a valid value can have. This is an over-approximation: it may include types with no valid value.
    pub fn types(&self, id: NodeId) -> Types {
        self.types_once(id, Reading::Strict, &mut HashMap::new())
    }

    /// As [`Model::types`], for a tolerant reader.
    pub(crate) fn tolerated_types(&self, id: NodeId) -> Types {
        self.types_once(id, Reading::Tolerant, &mut HashMap::new())
    }

    /// The types of which a tolerant reader accepts unknown values, for the `enum` of `owner`. They are those of the
    /// listed values. Whole numbers stand for all numbers if the `type` beside them is `number`.
    pub fn unknown_value_types(&self, owner: NodeId, choices: &[Choice]) -> Types {
        let listed = enum_types(choices);
        let is_number = |it: &Constraint| matches!(it, Constraint::Type(types) if types.contains(Types::NUMBER));
        let takes_fractions = listed.intersects(Types::INTEGER) && self.conjunct_constraints(owner).any(is_number);
        if takes_fractions { listed | Types::NUMBER } else { listed }
    }

    fn types_once(&self, id: NodeId, reading: Reading, known: &mut HashMap<NodeId, Types>) -> Types {
        let mut of = |id: &NodeId| {
            let types = known.get(id).copied().unwrap_or_else(|| self.types_once(*id, reading, known));
            known.insert(*id, types);
            types
        };
        self[id].constraints().fold(Types::ANY, |all, constraint| {
            all & match constraint {
                Constraint::Never => Types::NONE,
                Constraint::Type(types) => *types,
                Constraint::Enum(choices) if reading > Reading::Strict => self.unknown_value_types(id, choices),
                Constraint::Enum(choices) => enum_types(choices),
                Constraint::Ref(target) => of(target),
                Constraint::AllOf(parts) => parts.iter().fold(Types::ANY, |all, part| all & of(part)),
                Constraint::AnyOf(branches) | Constraint::OneOf(branches) => {
                    branches.iter().fold(Types::NONE, |any, branch| any | of(branch))
                }
                Constraint::If { then: Some(then), otherwise: Some(otherwise), .. } => of(then) | of(otherwise),
                _ => Types::ANY,
            }
        })
    }

    /// The member that has different string constants in each object branch. There must be at least two such branches.
    ///
    /// If several members qualify, the choice does not depend on the order of branches or members.
    pub fn discriminator(&self, branches: &[NodeId]) -> Option<Discriminator> {
        let objects: Vec<bool> = branches.iter().map(|&branch| self.types(branch).intersects(Types::OBJECT)).collect();
        let mut object_branches = branches.iter().zip(&objects).filter(|(_, is_object)| **is_object);
        let (first, _) = object_branches.next().filter(|_| object_branches.next().is_some())?;
        let names: BTreeSet<&str> = self.properties(*first).map(|property| property.name.as_str()).collect();
        let candidates = names.into_iter().filter_map(|tag| {
            let (mut values, mut is_required, mut seen) = (Vec::new(), true, HashSet::new());
            for (&branch, &is_object) in branches.iter().zip(&objects) {
                let own = if is_object { self.tag_values(branch, tag)? } else { Vec::new() };
                own.iter().all(|&value| seen.insert(value)).then_some(())?;
                is_required &= !is_object || self.requires(branch, tag);
                values.push(own.into_iter().map(str::to_owned).collect());
            }
            Some(Discriminator { tag: tag.to_owned(), values, is_required })
        });
        candidates.min_by_key(|candidate| (!candidate.is_required, !matches!(candidate.tag.as_str(), "type" | "kind")))
    }

    /// Whether the branches are objects that all require one member, and list different values of any type for it.
    #[cfg(feature = "compare")]
    pub(crate) fn differ_in_a_constant(&self, branches: &[NodeId]) -> bool {
        let listed = |branch: NodeId, name: &str| {
            let schemas = self.properties(branch).filter(|property| property.name == name);
            let mut constraints = schemas.flat_map(|property| self.conjunct_constraints(property.schema));
            constraints.find_map(|it| if let Constraint::Enum(choices) = it { Some(choices) } else { None })
        };
        let tells_apart = |name: &str| {
            let mut seen = HashSet::new();
            branches.iter().all(|&branch| {
                self.requires(branch, name)
                    && listed(branch, name)
                        .is_some_and(|all| all.iter().all(|it| seen.insert(crate::normal_text(&it.value))))
            })
        };
        branches.iter().all(|&branch| self.types(branch) == Types::OBJECT)
            && branches.iter().take(1).flat_map(|&first| self.properties(first)).any(|it| tells_apart(&it.name))
    }

    fn properties(&self, id: NodeId) -> impl Iterator<Item = &crate::Property> {
        self.conjunct_constraints(id).flat_map(|constraint| match constraint {
            Constraint::Members(members) => members.properties.as_slice(),
            _ => &[],
        })
    }

    fn requires(&self, id: NodeId, member: &str) -> bool {
        self.conjunct_constraints(id)
            .any(|constraint| matches!(constraint, Constraint::Required(names) if names.iter().any(|name| name.name == member)))
    }

    /// The values that `tag` may have in `branch`, if they are listed and all strings.
    pub(crate) fn tag_values(&self, branch: NodeId, tag: &str) -> Option<Vec<&str>> {
        let schemas = self.properties(branch).filter(|property| property.name == tag);
        let enums = schemas.flat_map(|property| self.conjunct_constraints(property.schema)).filter_map(|constraint| {
            match constraint {
                Constraint::Enum(choices) => {
                    choices.iter().map(|choice| choice.value.as_str()).collect::<Option<BTreeSet<&str>>>()
                }
                _ => None,
            }
        });
        enums.reduce(|all, next| &all & &next).filter(|values| !values.is_empty()).map(Vec::from_iter)
    }

    fn conjunct_constraints(&self, id: NodeId) -> impl Iterator<Item = &Constraint> {
        self.conjuncts(id).into_iter().flat_map(|id| self[id].constraints())
    }
}

/// The types of an enum's values.
fn enum_types(choices: &[Choice]) -> Types {
    choices.iter().fold(Types::NONE, |all, choice| {
        all | match Types::of(&choice.value) {
            Types::FRACTION => Types::NUMBER,
            Types::PLAIN_INTEGER | Types::WHOLE_FLOAT => Types::INTEGER,
            other => other,
        }
    })
}
