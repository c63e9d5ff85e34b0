//! The SQL that the databases share.

use std::sync::Arc;

use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr};

use super::Backend;
use super::row::COLUMNS;

/// SQL fragments that statements refer to as `{name}`. `{table}` and the dialect's placeholders are expanded
/// afterwards.
const PHRASES: [(&str, &str); 8] = [
    ("{columns}", COLUMNS),
    // The pending rows that are due, earliest first.
    (
        "{due}",
        r#"SELECT {place} AS place, ordering_key, seq FROM "{table}"
           WHERE status = 'PENDING' AND available_at <= {now} ORDER BY available_at, seq"#,
    ),
    // No unfinished event precedes the row `due` in its key. Searching backwards finds one in a single index step.
    (
        "{is_first}",
        r#"(due.ordering_key IS NULL OR (
            SELECT seq FROM "{table}" AS earlier
            WHERE ordering_key = due.ordering_key AND seq < due.seq AND {is_unfinished}
            ORDER BY seq DESC LIMIT 1) IS NULL)"#,
    ),
    ("{is_unfinished}", "status IN ('PENDING', 'DELIVERING')"),
    // Written as a CASE, so that the planner looks the row up directly and does not choose a partial index.
    ("{is_due}", "CASE WHEN status = 'PENDING' THEN available_at <= {now} END"),
    // Fencing: matches only while the caller still holds this claim. The table's check constraint makes the
    // lock imply the status, and testing the status too would let the planner choose a worse index.
    ("{is_held}", "event_id {listed} AND locked_by = $2 AND locked_at = $3"),
    ("{unlock}", "locked_by = NULL, locked_at = NULL, updated_at = {now}"),
    (
        "{restart}",
        "status = 'PENDING', attempts = 0, last_error = NULL, delivered_at = NULL, available_at = {now}, \
         updated_at = {now}",
    ),
];

/// Makes a statement for `table`, whose name must have been checked.
pub(super) fn render<DB: Backend>(table: &str, template: &str) -> SqlStr {
    let sql = PHRASES.iter().fold(template.to_owned(), |sql, (name, phrase)| sql.replace(name, phrase));
    AssertSqlSafe(Arc::<str>::from(DB::spell(&sql).replace("{table}", table))).into_sql_str()
}

/// The statements that enqueueing and relaying run, rendered once.
pub(super) struct Statements {
    pub insert: SqlStr,
    /// A faster insert for an event with no metadata or delay. PostgreSQL initialises each expression on every insert.
    pub insert_simple: SqlStr,
    pub insert_all: SqlStr,
    pub claim_oldest: SqlStr,
    pub claim_unkeyed: SqlStr,
    pub claim_listed: SqlStr,
    pub count_due: SqlStr,
    pub heads: SqlStr,
    pub published: SqlStr,
    pub retry: SqlStr,
    pub dead: SqlStr,
    pub expire: SqlStr,
}

impl Statements {
    pub fn new<DB: Backend>(table: &str) -> Statements {
        let sql = |template: &str| render::<DB>(table, template);
        let claim = |owner: &str, rows: &str| {
            sql(&format!(
                r#"UPDATE "{{table}}" SET status = 'DELIVERING', attempts = attempts + 1,
                       locked_by = {owner}, locked_at = {{now}}, updated_at = {{now}}
                   WHERE {rows} RETURNING {{columns}}"#
            ))
        };
        let settle = |changes: &str| {
            sql(&format!(r#"UPDATE "{{table}}" SET {changes}, {{unlock}} WHERE {{is_held}} RETURNING event_id"#))
        };
        let unkeyed = "CASE WHEN status = 'PENDING' THEN ordering_key IS NULL END AND available_at <= {now} \
                       ORDER BY available_at, seq LIMIT $2";
        Statements {
            insert: sql(r#"
                INSERT INTO "{table}" (event_id, event_type, payload, partition_key, ordering_key, headers, metadata,
                    available_at, created_at, updated_at)
                VALUES ($1, $2, $3, $4, $5, $6{json}, $7{json}, coalesce($8, {clock} + $9{micros}), {now}, {now})"#),
            insert_simple: sql(r#"
                INSERT INTO "{table}" (event_id, event_type, payload, partition_key, ordering_key, headers,
                    available_at, created_at, updated_at)
                VALUES ($1, $2, $3, $4, $5, $6{json}, {now}, {now}, {now})"#),
            insert_all: sql(DB::INSERT_ALL),
            claim_oldest: claim("$1", DB::OLDEST),
            claim_unkeyed: claim("$1", &DB::unlocked(unkeyed)),
            claim_listed: claim("$2", &DB::unlocked("event_id {listed} AND {is_due}")),
            count_due: sql("SELECT count(*) FROM ({due} LIMIT $1) AS due"),
            heads: sql(DB::HEADS),
            published: settle("status = 'DELIVERED', delivered_at = {now}"),
            retry: settle("status = 'PENDING', last_error = $4, available_at = {now} + $5{micros}"),
            dead: settle("status = 'DEAD', last_error = $4"),
            expire: sql(&format!(
                r#"UPDATE "{{table}}" SET status = CASE WHEN attempts >= $2 THEN 'DEAD' ELSE 'PENDING' END,
                       last_error = 'the lease of ' || locked_by || ' ran out', {{unlock}}
                   WHERE {} RETURNING event_id, status"#,
                DB::unlocked("status = 'DELIVERING' AND locked_at <= {now} - $1{micros}")
            )),
        }
    }
}
