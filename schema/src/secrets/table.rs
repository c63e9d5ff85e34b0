//! The way from a value to each of its sensitive parts, as a table that needs no schema to be read.

use std::collections::{BTreeSet, HashMap};

use super::hide::{PLAIN, Row, Step};
use super::{Applying, Sensitivity};
use crate::{Constraint, Model, NodeId, Types};

/// Past this many states, all that is left counts as sensitive. Unions of recursive schemas can multiply them.
const MAX_STATES: usize = 2000;

/// Where the sensitive parts of a value are. [`hide`](super::hide) reads it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Secrets(Vec<Row<String>>);

impl Secrets {
    /// The rows, sorted by state. There are none if nothing is sensitive.
    pub fn rows(&self) -> &[Row<String>] {
        &self.0
    }
}

impl Model {
    /// Where the sensitive parts of a value of this schema are.
    pub fn secrets(&self, schema: NodeId) -> Secrets {
        Sensitivity::of(self, [schema]).map(|it| it.secrets(it.applying([schema], &[]))).unwrap_or_default()
    }
}

/// A place in a value.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    schemas: Applying,
    /// Whether the value here, or one around it, is sensitive as a whole.
    is_sensitive: bool,
}

/// The states that were reached. The first has the number 1.
#[derive(Default)]
struct States {
    reached: Vec<State>,
    numbers: HashMap<State, usize>,
}

impl Sensitivity<'_> {
    /// Where the sensitive parts of the value are.
    pub fn secrets(&self, value: Applying) -> Secrets {
        let (mut states, mut rows, mut from) = (States::default(), Vec::new(), 1);
        self.number(&mut states, value, false);
        while let Some(State { schemas, is_sensitive }) = states.reached.get(from - 1).cloned() {
            let hides_others = (is_sensitive && !self.is_list(&schemas)) || self.hides_names(&schemas);
            let other = self.number(&mut states, self.at(&schemas, None), is_sensitive);
            for step in self.listed_steps(&schemas) {
                let to = self.number(&mut states, self.at(&schemas, Some(&step)), is_sensitive);
                if to != other || hides_others {
                    rows.push((from, Step::Named(step), to));
                }
            }
            if hides_others || other != PLAIN {
                rows.push((from, if hides_others { Step::Hidden } else { Step::Other }, other));
            }
            from += 1;
        }
        Secrets(rows)
    }

    fn number(&self, states: &mut States, schemas: Applying, is_inside: bool) -> usize {
        if !is_inside && !self.holds_any(&schemas) {
            return PLAIN;
        }
        let mut state = State { is_sensitive: is_inside || self.is_marked(&schemas), schemas };
        // All sensitive values that list no step are alike.
        let is_opaque = state.is_sensitive && self.inside(&state.schemas).is_empty() && !self.is_list(&state.schemas);
        if is_opaque || (states.reached.len() >= MAX_STATES && !states.numbers.contains_key(&state)) {
            state = State { schemas: Applying::new(), is_sensitive: true };
        }
        *states.numbers.entry(state).or_insert_with_key(|state| {
            states.reached.push(state.clone());
            states.reached.len()
        })
    }

    /// Whether the steps into the value are indices, which tell nothing.
    fn is_list(&self, value: &Applying) -> bool {
        let types = self.constraints(value).fold(Types::NONE, |all, constraint| match constraint {
            Constraint::Type(types) => all | *types,
            Constraint::Members(_) | Constraint::PropertyNames(_) | Constraint::UnevaluatedProperties(_) => {
                all | Types::OBJECT
            }
            _ => all,
        });
        types.contains(Types::ARRAY) && !types.contains(Types::OBJECT)
    }

    /// The names and indices that the schemas spell out.
    pub fn listed_steps(&self, value: &Applying) -> BTreeSet<String> {
        let steps = self.constraints(value).flat_map(|constraint| match constraint {
            Constraint::Members(members) => members.properties.iter().map(|it| it.name.clone()).collect(),
            Constraint::Items { prefix, .. } => (0..prefix.len()).map(|index| index.to_string()).collect(),
            _ => Vec::new(),
        });
        steps.collect()
    }
}
