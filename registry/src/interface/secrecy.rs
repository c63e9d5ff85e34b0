//! What each type must not show, because of `x-sensitive`. This is outside the locked interface.

use evolvent_schema::secrets::{Applying, Secrets, Sensitivity};
use evolvent_schema::{Model, NodeId};

use super::model::{Body, Def, Slot, Ty, Use};

/// What a named type keeps out of its `Debug` and its errors.
///
/// A mark beside a `$ref` is about that one use, so the type that has the member hides it, not the type it refers to.
#[derive(Clone, Debug, Default)]
pub struct Secrecy {
    /// Whether nothing but the type's name is shown.
    pub is_whole: bool,
    /// Whether its undeclared members, its further items or its unknown variant are hidden.
    pub hides_rest: bool,
    /// What its errors hide, at any depth.
    pub secrets: Secrets,
    hidden_keys: Vec<String>,
}

impl Secrecy {
    /// Whether the value of this slot is hidden. If not, the value's own type hides what it must.
    pub fn hides(&self, slot: &Slot) -> bool {
        self.hidden_keys.contains(&slot.key)
    }

    /// Whether the type itself hides anything.
    pub fn hides_any(&self) -> bool {
        self.is_whole || self.hides_rest || !self.hidden_keys.is_empty()
    }
}

/// Fills in each type's secrecy.
pub(super) fn mark(model: &Model, defs: &mut [Def]) {
    let roots = defs.iter().flat_map(|def| def.parts.nodes()).copied();
    let Some(sensitivity) = Sensitivity::of(model, roots) else { return };
    let own = defs
        .iter()
        .enumerate()
        .map(|(index, def)| own_schemas(model, &sensitivity, def, index == 0 || def.is_named_scalar))
        .collect();
    let marker = Marker { sensitivity, own };
    for (index, def) in defs.iter_mut().enumerate() {
        def.secrecy = marker.secrecy(def, &marker.own[index]);
    }
}

/// The schemas that apply wherever a type is used.
struct Own {
    /// Those that define it.
    roots: Vec<NodeId>,
    all: Applying,
}

/// Most types keep the `parts` of their first use, whose marks are not theirs.
fn own_schemas(model: &Model, sensitivity: &Sensitivity<'_>, def: &Def, has_own_parts: bool) -> Own {
    let (nodes, mut roots) = (model.shape(&def.parts).nodes, def.identity.nodes().to_vec());
    let covers = |node: &&NodeId| {
        let conjuncts = model.conjuncts(**node);
        roots.iter().all(|root| conjuncts.contains(root))
    };
    let innermost = nodes.iter().rev().find(covers);
    roots.extend(if has_own_parts { def.parts.nodes() } else { innermost.map_or(&[][..], std::slice::from_ref) });
    Own { all: sensitivity.applying(roots.iter().copied(), &nodes), roots }
}

struct Marker<'m> {
    sensitivity: Sensitivity<'m>,
    /// By the index of the type.
    own: Vec<Own>,
}

impl Marker<'_> {
    fn secrecy(&self, def: &Def, own: &Own) -> Secrecy {
        let sensitivity = &self.sensitivity;
        if !sensitivity.holds_any(&own.all) {
            return Secrecy::default();
        }
        let schemas_of = |slot: &Slot| match def.body {
            Body::Record { .. } | Body::Tuple => sensitivity.at(&own.all, Some(&slot.key)),
            _ => sensitivity.applying(own.roots.iter().copied(), &slot.value.schemas),
        };
        let hidden = def.slots.iter().filter(|slot| self.is_hidden(&slot.value, &schemas_of(slot)));
        let hidden_keys: Vec<String> = hidden.map(|slot| slot.key.clone()).collect();
        let (is_whole, hides_rest) = match (&def.body, &def.rest) {
            // A mark on one branch hides only that variant.
            (Body::Tagged { .. } | Body::Union, _) => {
                let is_marked = own.roots.iter().any(|&root| sensitivity.always_marks(root));
                (is_marked, matches!(def.body, Body::Tagged { .. }))
            }
            (Body::StringEnum | Body::ValueEnum, _) => (true, false),
            (_, rest) => {
                let others = sensitivity.at(&own.all, None);
                let hides_rest = |rest| sensitivity.hides_names(&own.all) || self.is_hidden(rest, &others);
                let has_no_field = |name: &String| def.slot(name).is_none();
                // A member that only a condition declares has no field.
                let mut conditional = sensitivity.listed_steps(&own.all).into_iter().filter(has_no_field);
                let hides_more = conditional.any(|name| sensitivity.holds_any(&sensitivity.at(&own.all, Some(&name))));
                let is_wrapper = matches!(def.body, Body::Newtype);
                (
                    sensitivity.is_marked(&own.all),
                    !is_wrapper && rest.as_ref().is_some_and(|it| hides_more || hides_rest(it)),
                )
            }
        };
        Secrecy { is_whole, hides_rest, secrets: sensitivity.secrets(own.all.clone()), hidden_keys }
    }

    /// Whether a value has something sensitive that its type would show.
    fn is_hidden(&self, value: &Use, schemas: &Applying) -> bool {
        let sensitivity = &self.sensitivity;
        match &value.ty {
            Ty::Nullable(inner) => self.is_hidden(inner, schemas),
            Ty::List(inner) | Ty::Map(inner) => {
                sensitivity.is_marked(schemas)
                    || sensitivity.hides_names(schemas)
                    || self.is_hidden(inner, &sensitivity.inside(schemas))
            }
            Ty::Named(index) => sensitivity.adds_to(schemas, &self.own[*index].all),
            Ty::Any | Ty::Foreign(_) => sensitivity.holds_any(schemas),
            _ => sensitivity.is_marked(schemas),
        }
    }
}
