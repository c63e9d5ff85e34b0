//! Calls for operators: inspect, replay, kill and purge events.

use std::time::Duration;

use uuid::Uuid;

use super::dialect::Param;
use super::{Backend, Filter, Store, row};
use crate::claim::storable;
use crate::{Error, ErrorKind, Record, State, time};

/// A purge deletes this many rows per transaction, so that writers never wait long for it.
const PURGE_STEP: u64 = 5000;

impl<DB: Backend> Store<DB> {
    /// The event with this id, in whatever state.
    pub async fn get(&self, event_id: Uuid) -> Result<Option<Record>, Error> {
        Ok(self.records("event_id = $1", &[Param::Id(event_id)]).await?.pop())
    }

    /// The first `limit` events that match, in the order in which they were enqueued.
    pub async fn list(&self, filter: impl Into<Filter>, limit: usize) -> Result<Vec<Record>, Error> {
        let filter = filter.into();
        let (condition, mut params) = filter.condition();
        params.push(Param::count(limit));
        self.records(&format!("{condition} ORDER BY seq LIMIT ${}", params.len()), &params).await
    }

    /// How many events match.
    pub async fn count(&self, filter: impl Into<Filter>) -> Result<u64, Error> {
        let filter = filter.into();
        let (condition, params) = filter.condition();
        let rows = self.select("count(*)", &condition, &params).await?;
        Ok(DB::int(row::present(rows.first())?, 0)? as u64)
    }

    /// Queues a published or dead event to be published again. Returns false if there is no such event.
    ///
    /// The event becomes pending and due, and its attempts, error and `published_at` are reset. It keeps its id
    /// and its position within its ordering key, so it is published before that key's later pending events.
    pub async fn replay(&self, event_id: Uuid) -> Result<bool, Error> {
        let sql = r#"UPDATE "{table}" SET {restart} WHERE event_id = $1 AND status IN ('DELIVERED', 'DEAD')"#;
        let is_replayed = self.change(sql, &[Param::Id(event_id)]).await? == 1;
        tracing::info!(table = self.table(), %event_id, is_replayed, "replay of an event");
        Ok(is_replayed)
    }

    /// [Replays](Store::replay) all matching events in one transaction, and returns how many there were.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`] unless the filter's state is [`State::Dead`] or [`State::Published`].
    pub async fn replay_all(&self, filter: impl Into<Filter>) -> Result<u64, Error> {
        let filter = filter.into();
        if !matches!(filter.state, Some(State::Dead | State::Published)) {
            return Err(Error::new(ErrorKind::Config, "a replay's filter must name the state DEAD or PUBLISHED"));
        }
        let (condition, params) = filter.condition();
        let count = self.change(&format!(r#"UPDATE "{{table}}" SET {{restart}} WHERE {condition}"#), &params).await?;
        tracing::info!(table = self.table(), ?filter, count, "replay of events");
        Ok(count)
    }

    /// Marks a pending or claimed event as dead, with `reason` as its error. This unblocks its ordering key.
    /// Returns false if there is no such event. An event that a relay is already sending may still arrive.
    pub async fn kill(&self, event_id: Uuid, reason: &str) -> Result<bool, Error> {
        // The table allows only a claimed event to become dead, so claim it first. That also locks out the relays.
        let claim = r#"UPDATE "{table}" SET status = 'DELIVERING', locked_by = coalesce(locked_by, 'operator'),
                           locked_at = coalesce(locked_at, {now})
                       WHERE event_id = $1 AND {is_unfinished}"#;
        let kill = r#"UPDATE "{table}" SET status = 'DEAD', last_error = $2, {unlock} WHERE event_id = $1"#;
        let reason = storable(reason);
        let params = [Param::Id(event_id), Param::text(&reason)];
        let mut transaction = self.begin().await?;
        let is_killed = DB::execute(&mut transaction, &self.render(claim), &params[..1]).await? == 1;
        if is_killed {
            DB::execute(&mut transaction, &self.render(kill), &params).await?;
        }
        transaction.commit().await?;
        tracing::info!(table = self.table(), %event_id, reason, is_killed, "kill of an event");
        Ok(is_killed)
    }

    /// Deletes the events that were published at least `age` ago, and returns how many there were.
    pub async fn purge_published(&self, age: Duration) -> Result<u64, Error> {
        self.purge(State::Published, "delivered_at", age).await
    }

    /// Deletes the events that became dead at least `age` ago, and returns how many there were.
    pub async fn purge_dead(&self, age: Duration) -> Result<u64, Error> {
        self.purge(State::Dead, "updated_at", age).await
    }

    async fn purge(&self, state: State, column: &str, age: Duration) -> Result<u64, Error> {
        let status = state.status();
        let old = format!("status = '{status}' AND {column} <= {{now}} - $1{{micros}} LIMIT {PURGE_STEP}");
        let sql = format!(r#"DELETE FROM "{{table}}" WHERE {}"#, DB::unlocked(&old));
        let mut count = 0;
        loop {
            let deleted = self.change(&sql, &[Param::Int(time::micros(age))]).await?;
            count += deleted;
            if deleted < PURGE_STEP {
                tracing::info!(table = self.table(), %state, ?age, count, "purge of events");
                return Ok(count);
            }
        }
    }

    async fn records(&self, condition: &str, params: &[Param<'_>]) -> Result<Vec<Record>, Error> {
        let rows = self.select("{columns}", condition, params).await?;
        Ok(rows.iter().map(row::record::<DB>).collect::<Result<_, _>>()?)
    }

    async fn select(&self, what: &str, condition: &str, params: &[Param<'_>]) -> Result<Vec<DB::Row>, Error> {
        let sql = self.render(&format!(r#"SELECT {what} FROM "{{table}}" WHERE {condition}"#));
        Ok(DB::fetch(&mut *self.pool.acquire().await?, &sql, params).await?)
    }

    async fn change(&self, template: &str, params: &[Param<'_>]) -> Result<u64, Error> {
        let mut transaction = self.begin().await?;
        let count = DB::execute(&mut transaction, &self.render(template), params).await?;
        transaction.commit().await?;
        Ok(count)
    }
}
