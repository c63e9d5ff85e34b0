//! What differs between the databases.

use std::future::Future;
use std::time::SystemTime;

use sqlx::SqlStr;
use uuid::Uuid;

use crate::NewEvent;

/// A database that can hold an outbox: `sqlx::Postgres` or `sqlx::Sqlite`. It is sealed.
pub trait Backend: sqlx::Database + Dialect {}

/// A value for a statement's parameter.
#[derive(Clone, Copy)]
pub enum Param<'a> {
    Int(i64),
    Text(Option<&'a str>),
    Bytes(&'a [u8]),
    Time(Option<SystemTime>),
    Id(Uuid),
    Ids(&'a [Uuid]),
}

impl<'a> Param<'a> {
    pub fn text(text: &'a str) -> Param<'a> {
        Param::Text(Some(text))
    }

    pub fn count(count: usize) -> Param<'a> {
        Param::Int(i64::try_from(count).unwrap_or(i64::MAX))
    }
}

#[doc(hidden)]
pub trait Dialect: sqlx::Database {
    /// Opens a transaction in which the store writes.
    const BEGIN: &'static str;
    /// Runs first in a migration's transaction, and waits for any other migration.
    const LOCK_MIGRATIONS: Option<&'static str>;
    /// Returns a row if `{table}_migrations` exists.
    const HAS_MIGRATIONS: &'static str;
    /// The migration scripts, in order. A script must not change once it is released.
    const MIGRATIONS: &'static [&'static str];
    /// Inserts a batch, with the parameters that [`Dialect::insert_all`] binds.
    const INSERT_ALL: &'static str;
    /// Up to `$2` ordering keys from `$1` on, in order, each with the id of its first unfinished
    /// event if that is pending and due. Its subquery has a name that no table can have.
    const HEADS: &'static str;
    /// A condition that picks and locks up to `$2` claimable rows among the `$3` that have been due longest.
    const OLDEST: &'static str;

    /// A condition that picks the rows of `SELECT … WHERE {selection}`, skipping those that others have locked.
    fn unlocked(selection: &str) -> String;

    /// Expands the dialect's placeholders: `{now}`, `{clock}` (a time that advances within a transaction),
    /// `{micros}` (turns a number into an interval), `{json}` and `{text}` (casts), `{listed}` (is one of the
    /// ids in `$1`) and `{place}` (a row's physical address, the fastest way to find it).
    fn spell(sql: &str) -> String;

    fn fetch(
        connection: &mut Self::Connection,
        sql: &SqlStr,
        params: &[Param<'_>],
    ) -> impl Future<Output = sqlx::Result<Vec<Self::Row>>> + Send;

    /// Returns the number of rows changed.
    fn execute(
        connection: &mut Self::Connection,
        sql: &SqlStr,
        params: &[Param<'_>],
    ) -> impl Future<Output = sqlx::Result<u64>> + Send;

    fn script(connection: &mut Self::Connection, sql: SqlStr) -> impl Future<Output = sqlx::Result<()>> + Send;

    /// One statement, so that the batch is all or nothing even outside a transaction.
    fn insert_all(
        connection: &mut Self::Connection,
        sql: &SqlStr,
        events: &[NewEvent],
    ) -> impl Future<Output = sqlx::Result<()>> + Send;

    fn int(row: &Self::Row, column: usize) -> sqlx::Result<i64>;
    fn text(row: &Self::Row, column: usize) -> sqlx::Result<Option<&str>>;
    fn bytes(row: &Self::Row, column: usize) -> sqlx::Result<Vec<u8>>;
    fn time(row: &Self::Row, column: usize) -> sqlx::Result<Option<SystemTime>>;
    fn id(row: &Self::Row, column: usize) -> sqlx::Result<Option<Uuid>>;
}
