//! The store's PostgreSQL dialect.

use std::time::SystemTime;

use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::postgres::types::Oid;
use sqlx::postgres::{PgArgumentBuffer, PgArguments, PgConnection, PgHasArrayType, PgRow, PgTypeInfo};
use sqlx::query::Query;
use sqlx::{Encode, Postgres, Row, SqlStr, Type};
use uuid::Uuid;

use super::dialect::{Backend, Dialect, Param};
use super::row::{headers_json, metadata_json};
use crate::{NewEvent, time};

impl Backend for Postgres {}

impl Dialect for Postgres {
    // A queue's statistics are always stale: the table tends to be empty when it is analysed and long when
    // speed matters. Each statement has one sensible plan, so these settings rule out the others. The timeout
    // releases the row locks of a relay that freezes before it commits.
    const BEGIN: &'static str = "BEGIN ISOLATION LEVEL READ COMMITTED; \
        SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off; \
        SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL idle_in_transaction_session_timeout = '30s'";

    const LOCK_MIGRATIONS: Option<&'static str> =
        Some("SELECT pg_advisory_xact_lock(hashtext('evolvent-outbox'), hashtext('{table}'))");

    // Not `to_regclass`, whose cache may not yet know of the migration that we waited for.
    const HAS_MIGRATIONS: &'static str = "SELECT 1 FROM pg_catalog.pg_tables \
        WHERE tablename = '{table}_migrations' AND schemaname = current_schema()";

    const MIGRATIONS: &'static [&'static str] = &[
        include_str!("../../migrations/postgres/1_table.sql"),
        include_str!("../../migrations/postgres/2_guards.sql"),
    ];

    const INSERT_ALL: &'static str = r#"
        INSERT INTO "{table}"
            (event_id, event_type, payload, partition_key, ordering_key, headers, metadata, available_at)
        SELECT id, type, payload, partition_key, ordering_key, headers::jsonb, metadata::jsonb,
            coalesce(available_at, {clock} + delay{micros})
        FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9) WITH ORDINALITY
            AS new (id, type, payload, partition_key, ordering_key, headers, metadata, available_at, delay, place)
        ORDER BY place"#;

    const HEADS: &'static str = r#"
        WITH RECURSIVE "key heads" (key, id) AS (
            (SELECT ordering_key, CASE WHEN {is_due} THEN event_id END FROM "{table}"
             WHERE ordering_key >= $1 AND {is_unfinished} ORDER BY ordering_key, seq LIMIT 1)
            UNION ALL
            SELECT next.* FROM "key heads", LATERAL (
                SELECT ordering_key, CASE WHEN {is_due} THEN event_id END FROM "{table}"
                WHERE ordering_key > "key heads".key AND {is_unfinished} ORDER BY ordering_key, seq LIMIT 1
            ) AS next
        )
        SELECT key, id FROM "key heads" LIMIT $2"#;

    // Rows are locked one at a time until the limit is reached, and `{is_due}` is tested again under the lock.
    const OLDEST: &'static str = r#"ctid = ANY(ARRAY(
        SELECT locked.ctid FROM ({due} LIMIT $3) AS due, LATERAL (
            SELECT ctid FROM "{table}" AS same WHERE ctid = due.place AND {is_due} FOR UPDATE SKIP LOCKED
        ) AS locked
        WHERE {is_first} LIMIT $2))"#;

    fn unlocked(selection: &str) -> String {
        format!(r#"ctid = ANY(ARRAY(SELECT ctid FROM "{{table}}" WHERE {selection} FOR UPDATE SKIP LOCKED))"#)
    }

    fn spell(sql: &str) -> String {
        sql.replace("{now}", "now()")
            .replace("{clock}", "statement_timestamp()")
            .replace("{micros}", " * interval '1 microsecond'")
            .replace("{json}", "::jsonb")
            .replace("{text}", "::text")
            .replace("{listed}", "= ANY($1)")
            .replace("{place}", "ctid")
    }

    async fn fetch(connection: &mut PgConnection, sql: &SqlStr, params: &[Param<'_>]) -> sqlx::Result<Vec<PgRow>> {
        bound(sql, params).fetch_all(connection).await
    }

    async fn execute(connection: &mut PgConnection, sql: &SqlStr, params: &[Param<'_>]) -> sqlx::Result<u64> {
        Ok(bound(sql, params).execute(connection).await?.rows_affected())
    }

    async fn script(connection: &mut PgConnection, sql: SqlStr) -> sqlx::Result<()> {
        sqlx::Executor::execute(connection, sqlx::raw_sql(sql)).await.map(drop)
    }

    async fn insert_all(connection: &mut PgConnection, sql: &SqlStr, events: &[NewEvent]) -> sqlx::Result<()> {
        fn column<'a, T>(events: &'a [NewEvent], field: fn(&'a NewEvent) -> T) -> Vec<T> {
            events.iter().map(field).collect()
        }
        let query = sqlx::query(sql.clone())
            .bind(column(events, |event| event.event_id))
            .bind(column(events, |event| event.event_type.as_str()))
            .bind(column(events, |event| event.payload.as_slice()))
            .bind(column(events, |event| event.partition_key.as_deref()))
            .bind(column(events, |event| event.ordering_key.as_deref()))
            .bind(column(events, headers_json))
            .bind(column(events, metadata_json))
            .bind(column(events, |event| event.available_at.map(Timestamptz)))
            .bind(column(events, |event| time::micros(event.delay)));
        query.execute(connection).await.map(drop)
    }

    fn int(row: &PgRow, column: usize) -> sqlx::Result<i64> {
        row.try_get(column)
    }

    fn text(row: &PgRow, column: usize) -> sqlx::Result<Option<&str>> {
        row.try_get(column)
    }

    fn bytes(row: &PgRow, column: usize) -> sqlx::Result<Vec<u8>> {
        row.try_get(column)
    }

    fn time(row: &PgRow, column: usize) -> sqlx::Result<Option<SystemTime>> {
        let micros: Option<i64> = row.try_get_unchecked(column)?;
        Ok(micros.map(|micros| time::from_unix_micros(micros.saturating_add(YEAR_2000))))
    }

    fn id(row: &PgRow, column: usize) -> sqlx::Result<Option<Uuid>> {
        row.try_get(column)
    }
}

fn bound(sql: &SqlStr, params: &[Param<'_>]) -> Query<'static, Postgres, PgArguments> {
    params.iter().fold(sqlx::query(sql.clone()), |query, param| match *param {
        Param::Int(number) => query.bind(number),
        Param::Text(text) => query.bind(text),
        Param::Bytes(bytes) => query.bind(bytes),
        Param::Time(time) => query.bind(time.map(Timestamptz)),
        Param::Id(id) => query.bind(id),
        Param::Ids(ids) => query.bind(ids),
    })
}

/// On the wire a `timestamptz` is the microseconds since this moment.
const YEAR_2000: i64 = 946_684_800_000_000;

/// Encodes a `timestamptz` directly, so that users need not depend on the date crate that `sqlx` would require.
struct Timestamptz(SystemTime);

impl Type<Postgres> for Timestamptz {
    fn type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(1184))
    }
}

impl PgHasArrayType for Timestamptz {
    fn array_type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(1185))
    }
}

impl Encode<'_, Postgres> for Timestamptz {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxDynError> {
        Encode::<Postgres>::encode(time::to_unix_micros(self.0) - YEAR_2000, buffer)
    }
}
