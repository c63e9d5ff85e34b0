//! `fill|list|drain URL`: one program, built once on the released outbox and once on today's.

use std::time::Duration;

use evolvent_outbox::{Backend, Filter, NewEvent, PublishError, Publisher, Record, Relay, State, Store};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const WAITING: u64 = 300;
const DAY: Duration = Duration::from_secs(86_400);

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, action, url] = &arguments[..] else { return Err("expected an action and a URL".into()) };
    if url.starts_with("sqlite:") {
        act(action, &Store::new(sqlx::SqlitePool::connect(url).await?)).await
    } else {
        act(action, &Store::new(sqlx::PgPool::connect(url).await?)).await
    }
}

async fn act<DB: Backend>(action: &str, store: &Store<DB>) -> Result {
    store.migrate().await?;
    match action {
        "fill" => fill(store).await,
        "list" => list(store).await,
        "drain" => drain(store).await,
        _ => Err(format!("there is no action {action}").into()),
    }
}

/// Leaves rows in every state, each with the type that names its fate.
async fn fill<DB: Backend>(store: &Store<DB>) -> Result {
    let fates = ["published", "dead", "retried", "claimed"];
    enqueue(store, &fates.map(|fate| NewEvent::new(fate, fate).with_ordering_key(fate))).await?;
    let mut outcomes = Vec::new();
    for claim in store.claim("a relay that crashed", fates.len()).await? {
        match claim.event_type() {
            "published" => outcomes.push(claim.published()),
            "dead" => outcomes.push(claim.dead("the broker said \"no\"")),
            "retried" => outcomes.push(claim.retry("the broker was away", Duration::ZERO)),
            _ => drop(claim),
        }
    }
    assert_eq!(store.settle(&outcomes).await?, [true; 3]);

    let waiting = (0..WAITING).map(|number| {
        let event = NewEvent::new("waiting", [&number.to_be_bytes()[..], b"\xff\0"].concat())
            .with_header("note", format!("n\u{b0} {number}\t\"quoted\" \\ \u{1f4e6}"))
            .with_metadata("lines", "one\ntwo");
        match fates.get(number as usize % (fates.len() + 1)) {
            Some(key) => event.with_ordering_key(*key).with_partition_key(format!("k\u{f8} {number}")),
            None => event,
        }
    });
    let others = [NewEvent::new("empty", ""), NewEvent::new("delayed", "{}").with_delay(DAY)];
    enqueue(store, &waiting.chain(others).collect::<Vec<_>>()).await
}

async fn enqueue<DB: Backend>(store: &Store<DB>, events: &[NewEvent]) -> Result {
    let mut transaction = store.pool().begin().await?;
    store.enqueue_all(&mut transaction, events).await?;
    Ok(transaction.commit().await?)
}

/// Prints a line for each row: its state, its message, and all else that a `Record` tells.
async fn list<DB: Backend>(store: &Store<DB>) -> Result {
    for row in store.list(Filter::all(), 10_000).await? {
        let times = (row.created_at(), row.available_at(), row.claimed_at(), row.published_at());
        let rest = (row.metadata(), row.attempts(), row.last_error(), row.claimed_by(), times);
        println!("{}\t{}\t{rest:?}", row.state(), message(&row));
    }
    Ok(())
}

/// Prints each message as it is published.
async fn drain<DB: Backend>(store: &Store<DB>) -> Result {
    let expired = store.expire_leases(Duration::ZERO, 10).await?;
    assert!(matches!(expired[..], [(_, State::Pending)]), "the one lease should end: {expired:?}");
    let report = Relay::new(store.clone(), Print).drain().await?;
    assert_eq!(report.published, WAITING + 3, "the waiting, the retried, the claimed and the empty event are due");
    Ok(())
}

struct Print;

impl Publisher for Print {
    async fn publish(&self, row: &Record) -> std::result::Result<(), PublishError> {
        println!("{}", message(row));
        Ok(())
    }
}

fn message(row: &Record) -> String {
    let rest = (row.event_id(), row.partition_key(), row.headers(), row.payload());
    format!("{}\t{}\t{rest:?}", row.event_type(), row.ordering_key().unwrap_or_default())
}
