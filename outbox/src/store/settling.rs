//! Ending claims, by recording an outcome or by expiring the lease.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use uuid::Uuid;

use super::dialect::Param;
use super::{Backend, Store, row};
use crate::claim::Ending;
use crate::{Error, Outcome, State, time};

impl<DB: Backend> Store<DB> {
    /// Records how claims ended, in one transaction. A [`Relay`](crate::Relay) does this for you.
    ///
    /// Returns, for each outcome, whether it was recorded. `false` means that the claim had already ended, and
    /// that nothing changed. So it is safe to repeat the call after an error.
    pub async fn settle(&self, outcomes: &[Outcome]) -> Result<Vec<bool>, Error> {
        let mut transaction = self.begin().await?;
        let recorded = self.settle_in(&mut transaction, outcomes).await?;
        transaction.commit().await?;
        Ok(recorded)
    }

    pub(super) async fn settle_in(
        &self,
        connection: &mut DB::Connection,
        outcomes: &[Outcome],
    ) -> sqlx::Result<Vec<bool>> {
        let mut alike: BTreeMap<_, Vec<Uuid>> = BTreeMap::new();
        for outcome in outcomes {
            alike.entry((&outcome.lease, &outcome.ending)).or_default().push(outcome.event_id);
        }
        let sql = &self.shared.sql;
        let mut recorded = HashSet::with_capacity(outcomes.len());
        for (&(lease, ending), ids) in &alike {
            let mut params = vec![Param::Ids(ids), Param::text(&lease.by), Param::Time(Some(lease.at))];
            let statement = match ending {
                Ending::Published => &sql.published,
                Ending::Retry { error, delay } => {
                    params.extend([Param::text(error), Param::Int(time::micros(*delay))]);
                    &sql.retry
                }
                Ending::Dead { error } => {
                    params.push(Param::text(error));
                    &sql.dead
                }
            };
            for row in DB::fetch(connection, statement, &params).await? {
                recorded.insert((row::present(DB::id(&row, 0)?)?, lease.at));
            }
        }
        Ok(outcomes.iter().map(|outcome| recorded.contains(&(outcome.event_id, outcome.lease.at))).collect())
    }

    /// Releases every claim that is at least `lease` old, and returns each event's id and new state. A
    /// [`Relay`](crate::Relay) does this for you.
    ///
    /// An event with at least `max_attempts` attempts becomes dead. Any other can be claimed again immediately.
    pub async fn expire_leases(&self, lease: Duration, max_attempts: u32) -> Result<Vec<(Uuid, State)>, Error> {
        let params = [Param::Int(time::micros(lease)), Param::Int(max_attempts.into())];
        let mut transaction = self.begin().await?;
        let rows = DB::fetch(&mut transaction, &self.shared.sql.expire, &params).await?;
        transaction.commit().await?;
        let read = |row| {
            let is_dead = DB::text(row, 1)? == Some(State::Dead.status());
            Ok((row::present(DB::id(row, 0)?)?, if is_dead { State::Dead } else { State::Pending }))
        };
        rows.iter().map(read).collect()
    }
}
