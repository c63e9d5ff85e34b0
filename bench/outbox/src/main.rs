//! Times the outbox beside bare SQL that does the same job.
//!
//! `.ci/servers run cargo run --profile bench -p bench-outbox [enqueue] [drain] [claim]`

mod claim;
mod drain;
mod enqueue;
mod tables;

use sqlx::PgPool;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

fn main() -> Result<()> {
    let url = std::env::var("OUTBOX_POSTGRES_URL").map_err(|_| "run this under `.ci/servers run`")?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let pool = runtime.block_on(PgPool::connect(&url))?;
    let parts: Vec<String> = std::env::args().skip(1).collect();
    let is_wanted = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    if is_wanted("enqueue") {
        enqueue::compare(&runtime, &pool)?;
    }
    if is_wanted("drain") {
        runtime.block_on(drain::compare(&pool))?;
    }
    if is_wanted("claim") {
        runtime.block_on(claim::compare(&pool))?;
    }
    Ok(())
}
