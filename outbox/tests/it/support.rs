//! Stores, events and a broker for the tests.

use std::future::Future;
use std::ops::Deref;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use evolvent::Uuid;
use evolvent_outbox::{Backend, Claim, Error, NewEvent, PublishError, Publisher, Record, Relay, Report, State, Store};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous};
use sqlx::{AssertSqlSafe, Pool};
use tempfile::TempDir;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

pub const HOUR: Duration = Duration::from_secs(3600);
pub const MOMENT: Duration = Duration::from_millis(5);

pub trait Database: Backend {
    /// SQL for some time in the past.
    const SOME_TIME: &str;

    fn connect() -> impl Future<Output = (Pool<Self>, Option<TempDir>)>;

    fn run(connection: &mut Self::Connection, sql: String) -> impl Future<Output = sqlx::Result<u64>>;
}

impl Database for sqlx::Sqlite {
    const SOME_TIME: &str = "1000000";

    async fn connect() -> (Pool<Self>, Option<TempDir>) {
        let folder = tempfile::tempdir().unwrap();
        let options = SqliteConnectOptions::new()
            .filename(folder.path().join("test.db"))
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Off)
            .busy_timeout(Duration::from_secs(60));
        (Pool::connect_with(options).await.unwrap(), Some(folder))
    }

    async fn run(connection: &mut Self::Connection, sql: String) -> sqlx::Result<u64> {
        Ok(sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await?.rows_affected())
    }
}

#[cfg(feature = "postgres")]
impl Database for sqlx::Postgres {
    const SOME_TIME: &str = "'2001-02-03Z'";

    async fn connect() -> (Pool<Self>, Option<TempDir>) {
        (Pool::connect(&server_url("OUTBOX_POSTGRES_URL")).await.unwrap(), None)
    }

    async fn run(connection: &mut Self::Connection, sql: String) -> sqlx::Result<u64> {
        Ok(sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await?.rows_affected())
    }
}

#[cfg(any(feature = "postgres", feature = "nats"))]
pub fn server_url(variable: &str) -> String {
    std::env::var(variable).unwrap_or_else(|_| panic!("{variable} is not set: run this under `.ci/servers run`"))
}

pub fn unique_name() -> String {
    format!("t{}", Uuid::new_v4().simple())
}

/// A store on a table of its own.
pub struct Outbox<DB: Database> {
    pub store: Store<DB>,
    _folder: Option<TempDir>,
}

impl<DB: Database> Deref for Outbox<DB> {
    type Target = Store<DB>;

    fn deref(&self) -> &Store<DB> {
        &self.store
    }
}

impl<DB: Database> Outbox<DB> {
    pub async fn new() -> Self {
        let outbox = Outbox::unmigrated().await;
        outbox.migrate().await.unwrap();
        outbox
    }

    pub async fn unmigrated() -> Self {
        let (pool, _folder) = DB::connect().await;
        Outbox { store: Store::with_table(pool, &unique_name()).unwrap(), _folder }
    }

    /// Runs SQL in which `{t}` is the table and `{time}` some past time.
    pub async fn sql(&self, sql: &str) -> sqlx::Result<u64> {
        let sql = sql.replace("{t}", self.table()).replace("{time}", DB::SOME_TIME);
        DB::run(&mut *self.pool().acquire().await?, sql).await
    }

    pub async fn add(&self, event: NewEvent) -> Uuid {
        self.enqueue(&mut self.pool().acquire().await.unwrap(), &event).await.unwrap();
        event.event_id()
    }

    pub async fn add_all(&self, events: impl IntoIterator<Item = NewEvent>) {
        let events: Vec<_> = events.into_iter().collect();
        self.enqueue_all(&mut self.pool().acquire().await.unwrap(), &events).await.unwrap();
    }

    /// Adds an event and takes it to `state`. No other event may be claimable.
    pub async fn add_in(&self, state: State, event: NewEvent) -> Uuid {
        let id = self.add(event).await;
        if state != State::Pending {
            let claim = self.claim_one().await;
            match state {
                State::Published => assert_eq!(self.settle(&[claim.published()]).await.unwrap(), [true]),
                State::Dead => assert_eq!(self.settle(&[claim.dead("broken")]).await.unwrap(), [true]),
                _ => {}
            }
        }
        id
    }

    pub async fn record(&self, id: Uuid) -> Record {
        self.get(id).await.unwrap().unwrap()
    }

    pub async fn claim_one(&self) -> Claim {
        let mut claims = self.claim("test", 10).await.unwrap();
        assert_eq!(claims.len(), 1, "{claims:?}");
        claims.remove(0)
    }

    /// Claims events, marks them as published, and returns their payloads.
    pub async fn take(&self, limit: usize) -> Vec<String> {
        let claims = self.claim("test", limit).await.unwrap();
        let payloads = claims.iter().map(|claim| text(claim)).collect();
        self.settle(&claims.into_iter().map(Claim::published).collect::<Vec<_>>()).await.unwrap();
        payloads
    }

    /// A relay that polls and retries without delay.
    pub fn relay<P: Publisher>(&self, publisher: P) -> Relay<DB, P> {
        Relay::new(self.store.clone(), publisher).poll_interval(MOMENT).backoff(Duration::ZERO, Duration::ZERO)
    }

    pub async fn reaches(&self, state: State, count: u64) {
        eventually(async || self.count(state).await.is_ok_and(|found| found == count)).await;
    }
}

pub fn event(payload: impl ToString) -> NewEvent {
    NewEvent::new("order.placed", payload.to_string())
}

/// An event whose payload is its key and its number, such as `a:1`.
pub fn keyed(key: impl ToString, number: usize) -> NewEvent {
    let key = key.to_string();
    event(format!("{key}:{number}")).with_ordering_key(key)
}

pub fn text(record: &Record) -> String {
    String::from_utf8(record.payload().to_vec()).unwrap()
}

/// The limit only keeps a broken test from hanging.
pub async fn eventually(mut holds: impl AsyncFnMut() -> bool) {
    let wait = async {
        while !holds().await {
            tokio::time::sleep(MOMENT * 2).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(120), wait).await.expect("the condition never held");
}

type Answer = std::pin::Pin<Box<dyn Future<Output = Result<(), PublishError>> + Send>>;

/// A fake broker with scripted answers, which keeps the events that it acknowledged.
pub struct Broker {
    answer: Box<dyn Fn(Record) -> Answer + Send + Sync>,
    received: Mutex<Vec<Record>>,
}

impl Broker {
    pub fn new() -> Arc<Broker> {
        Broker::answering(|_| async { Ok(()) })
    }

    pub fn answering<F>(answer: impl Fn(Record) -> F + Send + Sync + 'static) -> Arc<Broker>
    where
        F: Future<Output = Result<(), PublishError>> + Send + 'static,
    {
        Arc::new(Broker { answer: Box::new(move |record| Box::pin(answer(record))), received: Mutex::default() })
    }

    pub fn payloads(&self) -> Vec<String> {
        self.received.lock().unwrap().iter().map(text).collect()
    }
}

impl Publisher for Broker {
    async fn publish(&self, event: &Record) -> Result<(), PublishError> {
        (self.answer)(event.clone()).await?;
        self.received.lock().unwrap().push(event.clone());
        Ok(())
    }
}

/// A relay on a task of its own.
pub struct Running {
    stop: oneshot::Sender<()>,
    task: JoinHandle<Result<Report, Error>>,
}

impl Running {
    pub fn start(relay: Relay<impl Backend, impl Publisher>) -> Running {
        let (stop, stopped) = oneshot::channel();
        Running { stop, task: tokio::spawn(relay.run(stopped)) }
    }

    /// Asks it to stop at once; the future waits until it has.
    pub fn stop(self) -> impl Future<Output = Report> {
        drop(self.stop);
        async { self.task.await.unwrap().unwrap() }
    }
}
