//! Filters that select stored events.

use std::time::SystemTime;

use super::dialect::Param;
use crate::{Record, State};

/// Which events to count, list or replay. A [`State`] converts into one.
///
/// ```
/// use std::time::{Duration, SystemTime};
/// use evolvent_outbox::{Filter, State};
///
/// let last_hour = SystemTime::now() - Duration::from_secs(3600);
/// let filter = Filter::from(State::Dead).event_type("order.placed").created_since(last_hour);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Filter {
    pub(super) state: Option<State>,
    event_type: Option<String>,
    ordering_key: Option<String>,
    created_since: Option<SystemTime>,
    created_before: Option<SystemTime>,
    after: Option<i64>,
}

impl Filter {
    /// Every event, in any state.
    pub fn all() -> Filter {
        Filter::default()
    }

    /// Only events of this type.
    pub fn event_type(self, event_type: impl Into<String>) -> Filter {
        Filter { event_type: Some(event_type.into()), ..self }
    }

    /// Only events with this ordering key.
    pub fn ordering_key(self, key: impl Into<String>) -> Filter {
        Filter { ordering_key: Some(key.into()), ..self }
    }

    /// Only events stored at this time or later.
    pub fn created_since(self, time: SystemTime) -> Filter {
        Filter { created_since: Some(time), ..self }
    }

    /// Only events stored before this time.
    pub fn created_before(self, time: SystemTime) -> Filter {
        Filter { created_before: Some(time), ..self }
    }

    /// Only events enqueued after `record`. Pass the last record of one page to get the next page.
    pub fn after(self, record: &Record) -> Filter {
        Filter { after: Some(record.sequence), ..self }
    }

    /// The SQL condition and its parameters. The state is a literal, so that the planner can use a partial index.
    pub(super) fn condition(&self) -> (String, Vec<Param<'_>>) {
        let mut sql = self.state.map_or_else(|| "TRUE".to_owned(), |state| format!("status = '{}'", state.status()));
        let mut params = Vec::new();
        let tests = [
            ("event_type =", self.event_type.as_deref().map(Param::text)),
            ("ordering_key =", self.ordering_key.as_deref().map(Param::text)),
            ("created_at >=", self.created_since.map(|time| Param::Time(Some(time)))),
            ("created_at <", self.created_before.map(|time| Param::Time(Some(time)))),
            ("seq >", self.after.map(Param::Int)),
        ];
        for (test, param) in tests {
            if let Some(param) = param {
                params.push(param);
                sql += &format!(" AND {test} ${}", params.len());
            }
        }
        (sql, params)
    }
}

impl From<State> for Filter {
    fn from(state: State) -> Filter {
        Filter { state: Some(state), ..Filter::default() }
    }
}
