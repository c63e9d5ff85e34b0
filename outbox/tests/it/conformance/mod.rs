//! One suite that every store passes.

/// Makes a test of each case for each database.
macro_rules! on_every_store {
    ($($case:ident),* $(,)?) => {
        mod sqlite {
            $(#[tokio::test]
            async fn $case() {
                super::$case::<sqlx::Sqlite>().await;
            })*
        }

        #[cfg(feature = "postgres")]
        mod postgres {
            $(#[tokio::test]
            #[ignore = "needs PostgreSQL"]
            async fn $case() {
                super::$case::<sqlx::Postgres>().await;
            })*
        }
    };
}

mod claims;
mod enqueue;
mod guards;
mod migrations;
mod operations;
mod ordering;
mod relay;
