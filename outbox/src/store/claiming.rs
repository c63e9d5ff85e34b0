//! Finding the events that may be published now.
//!
//! An event can be claimed when it is due and no earlier event with its ordering key is unfinished. There are
//! two ways to find such events. Scanning the due events, oldest first, is slow when many of them are blocked
//! behind a few. Visiting the *head* (the first unfinished event) of each key is slow when many keys have
//! nothing due. A claim alternates between the two and doubles its *reach* (how many events or keys it looks
//! at) each time, so it costs about as much as the cheaper one.

use std::sync::PoisonError;

use sqlx::SqlStr;
use uuid::Uuid;

use super::dialect::Param;
use super::{Backend, Shared, Store, row};
use crate::{Claim, Error, ErrorKind, Outcome};

/// The smallest initial reach, whatever the limit.
const LEAST_REACH: usize = 32;

impl<DB: Backend> Store<DB> {
    /// Leases up to `limit` events to `owner`, and counts an attempt for each. A [`Relay`](crate::Relay)
    /// does this for you.
    ///
    /// An event is claimed only if it is due and no earlier one with its ordering key is pending or claimed, so
    /// the returned events can be published concurrently.
    pub async fn claim(&self, owner: &str, limit: usize) -> Result<Vec<Claim>, Error> {
        Ok(self.settle_and_claim(&[], owner, limit).await?.1)
    }

    /// [`settle`](Store::settle), then [`claim`](Store::claim), in one transaction.
    pub(crate) async fn settle_and_claim(
        &self,
        outcomes: &[Outcome],
        owner: &str,
        limit: usize,
    ) -> Result<(Vec<bool>, Vec<Claim>), Error> {
        if owner.is_empty() || owner.contains('\0') {
            return Err(Error::new(ErrorKind::Config, "a claim's owner must have a name without a NUL character"));
        }
        let mut transaction = self.begin().await?;
        let recorded = self.settle_in(&mut transaction, outcomes).await?;
        let search = Search::<DB> { connection: &mut transaction, shared: &self.shared, owner, limit, claims: vec![] };
        let mut claims = search.run().await?;
        transaction.commit().await?;
        claims.sort_unstable_by_key(|claim| claim.sequence);
        Ok((recorded, claims))
    }
}

/// State that carries over from one search to the next. It affects only speed and fairness.
#[derive(Clone, Default)]
pub(super) struct Bookmark {
    /// The key at which the next search starts, so that each key gets its turn.
    next_key: String,
    /// The last search wrapped around the keys and reached its limit, so the next one starts by key, not by age.
    has_few_keys: bool,
}

struct Search<'a, DB: Backend> {
    connection: &'a mut DB::Connection,
    shared: &'a Shared,
    owner: &'a str,
    limit: usize,
    claims: Vec<Claim>,
}

/// One pass over the ordering keys: from `start` to the last key, then the events without a key, then from the
/// first key to `start`.
struct Lap {
    start: String,
    next: String,
    has_wrapped: bool,
}

impl<DB: Backend> Search<'_, DB> {
    async fn run(mut self) -> sqlx::Result<Vec<Claim>> {
        let bookmark = || self.shared.bookmark.lock().unwrap_or_else(PoisonError::into_inner);
        let Bookmark { next_key, has_few_keys } = bookmark().clone();
        let mut lap = Lap { start: next_key.clone(), next: next_key, has_wrapped: false };
        let mut reach = self.limit.saturating_mul(2).max(LEAST_REACH);
        let mut is_over = self.limit == 0 || (has_few_keys && self.by_key(&mut lap, reach).await?);
        while !is_over {
            is_over = self.by_age(reach).await? || self.by_key(&mut lap, reach).await?;
            reach = reach.saturating_mul(2);
        }
        *bookmark() = Bookmark { next_key: lap.next, has_few_keys: lap.has_wrapped && self.room() == 0 };
        Ok(self.claims)
    }

    /// Claims among the `reach` events that have been due longest. True if the search is over.
    async fn by_age(&mut self, reach: usize) -> sqlx::Result<bool> {
        let sql = &self.shared.sql;
        let params = [Param::text(self.owner), Param::count(self.room()), Param::count(reach)];
        let passed = reach - self.take(&sql.claim_oldest, &params).await?;
        if self.room() == 0 {
            return Ok(true);
        }
        let rows = DB::fetch(self.connection, &sql.count_due, &[Param::count(passed)]).await?;
        Ok((DB::int(row::present(rows.first())?, 0)? as usize) < passed)
    }

    /// Continues the pass over the keys for about `reach` keys. True if the search is over.
    async fn by_key(&mut self, lap: &mut Lap, reach: usize) -> sqlx::Result<bool> {
        loop {
            let heads = self.heads(&lap.next, reach).await?;
            let were_last = heads.len() < reach;
            self.take_heads(heads, lap).await?;
            if self.room() == 0 || (lap.has_wrapped && (were_last || lap.next >= lap.start)) {
                return Ok(true);
            }
            if !were_last {
                return Ok(false);
            }
            let params = [Param::text(self.owner), Param::count(self.room())];
            self.take(&self.shared.sql.claim_unkeyed, &params).await?;
            lap.next.clear();
            lap.has_wrapped = true;
            if self.room() == 0 || lap.start.is_empty() {
                return Ok(true);
            }
        }
    }

    async fn heads(&mut self, from: &str, count: usize) -> sqlx::Result<Vec<(String, Option<Uuid>)>> {
        let params = [Param::text(from), Param::count(count)];
        let rows = DB::fetch(self.connection, &self.shared.sql.heads, &params).await?;
        rows.iter().map(|row| Ok((row::present(DB::text(row, 0)?)?.to_owned(), DB::id(row, 1)?))).collect()
    }

    /// Claims the heads that are due, up to the limit, and advances `lap` past the keys that it tried.
    async fn take_heads(&mut self, heads: Vec<(String, Option<Uuid>)>, lap: &mut Lap) -> sqlx::Result<()> {
        let mut ids = Vec::new();
        for (key, id) in heads {
            // Keys compare as bytes and contain no NUL, so this is the smallest key after `key`.
            lap.next = key + "\u{1}";
            ids.extend(id);
            if ids.len() == self.room() {
                self.take_listed(&std::mem::take(&mut ids)).await?;
                if self.room() == 0 {
                    break;
                }
            }
        }
        self.take_listed(&ids).await
    }

    async fn take_listed(&mut self, ids: &[Uuid]) -> sqlx::Result<()> {
        if !ids.is_empty() {
            self.take(&self.shared.sql.claim_listed, &[Param::Ids(ids), Param::text(self.owner)]).await?;
        }
        Ok(())
    }

    async fn take(&mut self, sql: &SqlStr, params: &[Param<'_>]) -> sqlx::Result<usize> {
        let rows = DB::fetch(self.connection, sql, params).await?;
        for row in &rows {
            self.claims.extend(Claim::of(row::record::<DB>(row)?));
        }
        Ok(rows.len())
    }

    fn room(&self) -> usize {
        self.limit - self.claims.len()
    }
}
