//! Saves an order and its event in one transaction, relays the event and reads it as a typed event.
//!
//! It needs no server: the store is SQLite, and a channel stands in for the broker.

use evolvent::envelope::Message;
use evolvent::{Envelope, Producer, Required, Uuid};
use evolvent_outbox::{NewEvent, PublishError, Publisher, Record, Relay, Store};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode};
use sqlx::{Sqlite, SqlitePool};
use tokio::sync::{mpsc, oneshot};

use events::order_placed::v2::OrderPlaced;

mod events {
    evolvent::include_events!();
}

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let options = SqliteConnectOptions::new()
        .filename(folder.path().join("shop.db"))
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal);
    let pool = SqlitePool::connect_with(options).await?;
    sqlx::query("CREATE TABLE orders (id TEXT PRIMARY KEY, customer TEXT, cents INTEGER)").execute(&pool).await?;
    let outbox = Store::new(pool.clone());
    outbox.migrate().await?;

    let (broker, mut consumer) = mpsc::channel(100);
    let (stop, stopped) = oneshot::channel::<()>();
    let relay = tokio::spawn(Relay::new(outbox.clone(), Channel(broker)).run(stopped));

    // The contract refuses an order of 0 cents, so neither that order nor its event is saved.
    let producer = Producer::new("/shop/checkout");
    for cents in [0, 1999] {
        match place_order(&outbox, &producer, "c-1", cents).await {
            Ok(()) => println!("placed an order of {cents} cents"),
            Err(error) => println!("rolled back: {error}"),
        }
    }

    let message = consumer.recv().await.ok_or("the relay ended early")?;
    let order = Envelope::<OrderPlaced>::decode(&message)?.event;
    println!("received: {} pays {} cents in {}", order.customer, order.cents, order.currency);

    drop(stop);
    let report = relay.await??;
    let orders: i64 = sqlx::query_scalar("SELECT count(*) FROM orders").fetch_one(&pool).await?;
    println!("orders saved: {orders}; events published: {}", report.published);
    pool.close().await;
    Ok(())
}

/// Any early return drops the transaction, which rolls back the order and the event alike.
async fn place_order(outbox: &Store<Sqlite>, producer: &Producer, customer: &str, cents: u32) -> Result<()> {
    let order_id = Uuid::new_v4();
    let mut transaction = outbox.pool().begin().await?;
    let insert = sqlx::query("INSERT INTO orders VALUES ($1, $2, $3)");
    insert.bind(order_id.to_string()).bind(customer).bind(cents).execute(&mut *transaction).await?;

    let (customer, cents) = (customer.to_owned(), u64::from(cents));
    let event = Required::<OrderPlaced> { order_id, customer, cents, currency: "EUR".into() }.build();
    outbox.enqueue(&mut transaction, &NewEvent::encode(producer, &event)?).await?;
    Ok(transaction.commit().await?)
}

/// A real service would use `NatsPublisher` or `KafkaPublisher`.
struct Channel(mpsc::Sender<Message>);

impl Publisher for Channel {
    async fn publish(&self, event: &Record) -> Result<(), PublishError> {
        self.0.send(event.to_message()).await.map_err(PublishError::transient)
    }
}
