//! Creating the table and keeping it up to date.
//!
//! The versions are kept in `{table}_migrations`. `sqlx`'s own migrator is not used, because it would
//! find our versions among the user's in `_sqlx_migrations`, and its scripts cannot take a table's name.

use sqlx::{AssertSqlSafe, SqlSafeStr};

use super::{Backend, Store, row};
use crate::{Error, ErrorKind};

const VERSIONS: &str = "CREATE TABLE \"{table}_migrations\" (version BIGINT PRIMARY KEY);\n\n";

impl<DB: Backend> Store<DB> {
    /// Creates the table or brings it up to date, in one transaction. Any number of processes may call this at
    /// once. If the table is up to date, it needs no privilege to change the schema.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Schema`] if a newer release migrated the table, or another table has its name.
    pub async fn migrate(&self) -> Result<(), Error> {
        let mut transaction = self.begin().await?;
        if let Some(lock) = DB::LOCK_MIGRATIONS {
            DB::script(&mut transaction, self.render(lock)).await?;
        }
        let (table, known) = (self.table(), DB::MIGRATIONS.len());
        let applied = self.version(&mut transaction).await?;
        if applied > known {
            let message = format!("the outbox table {table} is at version {applied}, but this release knows {known}");
            return Err(Error::new(ErrorKind::Schema, message));
        }
        for (script, version) in self.migrations().into_iter().zip(1..).skip(applied) {
            let result = DB::script(&mut transaction, AssertSqlSafe(script).into_sql_str()).await;
            result
                .map_err(|error| refused(&format!("migration {version} of the outbox table {table} failed"), error))?;
            tracing::info!(table, version, "migrating the outbox");
        }
        let probe = self.render(r#"SELECT {columns} FROM "{table}" LIMIT 0"#);
        DB::script(&mut transaction, probe).await.map_err(|error| {
            refused(&format!("the outbox table {table} is not what {table}_migrations records"), error)
        })?;
        Ok(transaction.commit().await?)
    }

    /// The scripts that [`migrate`](Store::migrate) runs, starting at version 1, for use with your own
    /// migration tool. Each script records its version, so you can use both that tool and `migrate`.
    pub fn migrations(&self) -> Vec<String> {
        let script = |(body, version): (&&str, usize)| {
            let first = if version == 1 { VERSIONS } else { "" };
            format!("{first}{body}\nINSERT INTO \"{{table}}_migrations\" (version) VALUES ({version});\n")
                .replace("{table}", self.table())
        };
        DB::MIGRATIONS.iter().zip(1..).map(script).collect()
    }

    async fn version(&self, connection: &mut DB::Connection) -> sqlx::Result<usize> {
        if DB::fetch(connection, &self.render(DB::HAS_MIGRATIONS), &[]).await?.is_empty() {
            return Ok(0);
        }
        let latest = self.render(r#"SELECT coalesce(max(version), 0) FROM "{table}_migrations""#);
        let rows = DB::fetch(connection, &latest, &[]).await?;
        Ok(usize::try_from(DB::int(row::present(rows.first())?, 0)?).unwrap_or(0))
    }
}

fn refused(what: &str, error: sqlx::Error) -> Error {
    let kind = if error.as_database_error().is_some() { ErrorKind::Schema } else { ErrorKind::Database };
    Error::caused(kind, what, error)
}
