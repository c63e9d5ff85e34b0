//! The store's SQLite dialect.

use std::time::SystemTime;

use serde_json::json;
use sqlx::query::Query;
use sqlx::sqlite::{SqliteArguments, SqliteConnection, SqliteRow};
use sqlx::{Row, SqlStr, Sqlite};
use uuid::Uuid;

use super::dialect::{Backend, Dialect, Param};
use super::row::{headers_json, metadata_json};
use crate::{NewEvent, time};

impl Backend for Sqlite {}

impl Dialect for Sqlite {
    // Take the write lock up front. Upgrading to it later fails without waiting if another transaction holds it.
    const BEGIN: &'static str = "BEGIN IMMEDIATE";

    const LOCK_MIGRATIONS: Option<&'static str> = None;

    const HAS_MIGRATIONS: &'static str = "SELECT 1 FROM sqlite_master WHERE name = '{table}_migrations'";

    const MIGRATIONS: &'static [&'static str] =
        &[include_str!("../../migrations/sqlite/1_table.sql"), include_str!("../../migrations/sqlite/2_guards.sql")];

    // `$1` has a row for each event, and `$2` is their payloads concatenated. `substr` of an empty blob is NULL.
    const INSERT_ALL: &'static str = r#"
        INSERT INTO "{table}" (event_id, event_type, payload, partition_key, ordering_key, headers, metadata,
            available_at, created_at, updated_at)
        SELECT value ->> 0, value ->> 1, coalesce(substr($2, value ->> 2, value ->> 3), x''), value ->> 4,
            value ->> 5, value ->> 6, value ->> 7, coalesce(value ->> 8, {now} + (value ->> 9)), {now}, {now}
        FROM json_each($1) ORDER BY key"#;

    const HEADS: &'static str = r#"
        WITH RECURSIVE "key heads" (key, id) AS (
            SELECT ordering_key, CASE WHEN {is_due} THEN event_id END FROM "{table}" WHERE seq = (
                SELECT seq FROM "{table}"
                WHERE ordering_key >= $1 AND {is_unfinished} ORDER BY ordering_key, seq LIMIT 1)
            UNION ALL
            SELECT ordering_key, CASE WHEN {is_due} THEN event_id END FROM "key heads", "{table}" WHERE seq = (
                SELECT seq FROM "{table}"
                WHERE ordering_key > "key heads".key AND {is_unfinished} ORDER BY ordering_key, seq LIMIT 1)
            LIMIT $2
        )
        SELECT key, id FROM "key heads""#;

    const OLDEST: &'static str = "seq IN (SELECT place FROM ({due} LIMIT $3) AS due WHERE {is_first} LIMIT $2)";

    fn unlocked(selection: &str) -> String {
        format!(r#"seq IN (SELECT seq FROM "{{table}}" WHERE {selection})"#)
    }

    /// SQLite's clock has millisecond precision, too coarse to tell two claims apart. So we bind the current
    /// time as the last parameter.
    fn spell(sql: &str) -> String {
        let sql = sql.replace("{listed}", "IN (SELECT value FROM json_each($1))");
        let clock = (1..).map(|number| format!("${number}")).find(|name| !sql.contains(name)).unwrap_or_default();
        sql.replace("{now}", &clock)
            .replace("{clock}", &clock)
            .replace("{micros}", "")
            .replace("{json}", "")
            .replace("{text}", "")
            .replace("{place}", "seq")
    }

    async fn fetch(
        connection: &mut SqliteConnection,
        sql: &SqlStr,
        params: &[Param<'_>],
    ) -> sqlx::Result<Vec<SqliteRow>> {
        bound(sql, params).fetch_all(connection).await
    }

    async fn execute(connection: &mut SqliteConnection, sql: &SqlStr, params: &[Param<'_>]) -> sqlx::Result<u64> {
        Ok(bound(sql, params).execute(connection).await?.rows_affected())
    }

    async fn script(connection: &mut SqliteConnection, sql: SqlStr) -> sqlx::Result<()> {
        sqlx::Executor::execute(connection, sqlx::raw_sql(sql)).await.map(drop)
    }

    async fn insert_all(connection: &mut SqliteConnection, sql: &SqlStr, events: &[NewEvent]) -> sqlx::Result<()> {
        let mut payloads = Vec::new();
        let mut rows = Vec::with_capacity(events.len());
        for event in events {
            rows.push(json!([
                event.event_id.to_string(),
                event.event_type,
                payloads.len() + 1,
                event.payload.len(),
                event.partition_key,
                event.ordering_key,
                headers_json(event),
                metadata_json(event),
                event.available_at.map(time::to_unix_micros),
                time::micros(event.delay),
            ]));
            payloads.extend_from_slice(&event.payload);
        }
        let rows = serde_json::Value::Array(rows).to_string();
        Self::execute(connection, sql, &[Param::text(&rows), Param::Bytes(&payloads)]).await.map(drop)
    }

    fn int(row: &SqliteRow, column: usize) -> sqlx::Result<i64> {
        row.try_get(column)
    }

    fn text(row: &SqliteRow, column: usize) -> sqlx::Result<Option<&str>> {
        row.try_get(column)
    }

    fn bytes(row: &SqliteRow, column: usize) -> sqlx::Result<Vec<u8>> {
        row.try_get(column)
    }

    fn time(row: &SqliteRow, column: usize) -> sqlx::Result<Option<SystemTime>> {
        Ok(row.try_get::<Option<i64>, _>(column)?.map(time::from_unix_micros))
    }

    fn id(row: &SqliteRow, column: usize) -> sqlx::Result<Option<Uuid>> {
        Self::text(row, column)?.map(Uuid::try_parse).transpose().map_err(sqlx::Error::decode)
    }
}

fn bound(sql: &SqlStr, params: &[Param<'_>]) -> Query<'static, Sqlite, SqliteArguments> {
    let query = params.iter().fold(sqlx::query(sql.clone()), |query, param| match *param {
        Param::Int(number) => query.bind(number),
        Param::Text(text) => query.bind(text),
        Param::Bytes(bytes) => query.bind(bytes),
        Param::Time(time) => query.bind(time.map(time::to_unix_micros)),
        Param::Id(id) => query.bind(id.to_string()),
        Param::Ids(ids) => query.bind(json!(ids.iter().map(Uuid::to_string).collect::<Vec<_>>()).to_string()),
    });
    query.bind(time::to_unix_micros(SystemTime::now()))
}
