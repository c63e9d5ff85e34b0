//! The outbox table, and enqueueing events into it.

mod claiming;
mod dialect;
mod filter;
mod migrate;
mod operate;
#[cfg(feature = "postgres")]
mod postgres;
mod row;
mod settling;
#[cfg(feature = "sqlite")]
mod sqlite;
mod statements;

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, Mutex};

use sqlx::{Pool, SqlStr, Transaction};

use claiming::Bookmark;
pub use dialect::Backend;
use dialect::Param;
pub use filter::Filter;
use statements::Statements;

use crate::{Error, ErrorKind, NewEvent, time};

/// The table name that the Open Outbox reference relay uses by default.
const DEFAULT_TABLE: &str = "openoutbox_events";

/// PostgreSQL truncates names at 63 bytes, and our index and trigger names add a suffix to the table's.
const LONGEST_TABLE: usize = 48;

/// An outbox table in PostgreSQL or SQLite. It is cheap to clone.
pub struct Store<DB: Backend> {
    pool: Pool<DB>,
    shared: Arc<Shared>,
}

struct Shared {
    table: String,
    sql: Statements,
    bookmark: Mutex<Bookmark>,
}

impl<DB: Backend> Store<DB> {
    /// A store on the table `openoutbox_events`. [`migrate`](Store::migrate) makes the table.
    pub fn new(pool: Pool<DB>) -> Store<DB> {
        Store::on(pool, DEFAULT_TABLE)
    }

    /// A store on another table. Its name may have up to 48 characters from `a-z`, `0-9` and `_`.
    pub fn with_table(pool: Pool<DB>, table: &str) -> Result<Store<DB>, Error> {
        let is_legal = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_';
        if !(1..=LONGEST_TABLE).contains(&table.len()) || !table.bytes().all(is_legal) {
            let message = format!("the table name {table:?} must be 1 to {LONGEST_TABLE} of `a-z`, `0-9` and `_`");
            return Err(Error::new(ErrorKind::Config, message));
        }
        Ok(Store::on(pool, table))
    }

    fn on(pool: Pool<DB>, table: &str) -> Store<DB> {
        let shared = Shared { table: table.to_owned(), sql: Statements::new::<DB>(table), bookmark: Mutex::default() };
        Store { pool, shared: Arc::new(shared) }
    }

    /// The pool that the store was made with.
    pub fn pool(&self) -> &Pool<DB> {
        &self.pool
    }

    /// The table's name.
    pub fn table(&self) -> &str {
        &self.shared.table
    }

    /// Stores an event in the caller's transaction. The event is relayed only after that transaction commits.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Invalid`] if a field breaks a rule of [`NewEvent`], and
    /// [`ErrorKind::Duplicate`] if the id is taken. Roll back after any error, or the change is
    /// saved without its event.
    pub async fn enqueue(&self, transaction: &mut DB::Connection, event: &NewEvent) -> Result<(), Error> {
        event.check()?;
        let (headers, metadata) = (row::headers_json(event), row::metadata_json(event));
        let params = [
            Param::Id(event.event_id),
            Param::text(&event.event_type),
            Param::Bytes(&event.payload),
            Param::Text(event.partition_key.as_deref()),
            Param::Text(event.ordering_key.as_deref()),
            Param::text(&headers),
            Param::Text(metadata.as_deref()),
            Param::Time(event.available_at),
            Param::Int(time::micros(event.delay)),
        ];
        let sql = &self.shared.sql;
        let is_simple = metadata.is_none() && event.available_at.is_none() && event.delay.is_zero();
        let (insert, params) = if is_simple { (&sql.insert_simple, &params[..6]) } else { (&sql.insert, &params[..]) };
        DB::execute(transaction, insert, params).await?;
        Ok(())
    }

    /// Stores several events in order, atomically. Otherwise it is like [`enqueue`](Store::enqueue).
    pub async fn enqueue_all(&self, transaction: &mut DB::Connection, events: &[NewEvent]) -> Result<(), Error> {
        let mut ids = HashSet::with_capacity(events.len());
        for event in events {
            event.check()?;
            if !ids.insert(event.event_id) {
                let message = format!("two events of the batch have the id {}", event.event_id);
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
        }
        if !events.is_empty() {
            DB::insert_all(transaction, &self.shared.sql.insert_all, events).await?;
        }
        Ok(())
    }

    async fn begin(&self) -> Result<Transaction<'static, DB>, Error> {
        Ok(self.pool.begin_with(DB::BEGIN).await?)
    }

    fn render(&self, template: &str) -> SqlStr {
        statements::render::<DB>(self.table(), template)
    }
}

impl<DB: Backend> Clone for Store<DB> {
    fn clone(&self) -> Self {
        Store { pool: self.pool.clone(), shared: Arc::clone(&self.shared) }
    }
}

impl<DB: Backend> fmt::Debug for Store<DB> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Store").field("database", &DB::NAME).field("table", &self.table()).finish()
    }
}
