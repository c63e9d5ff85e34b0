//! Moving events from the store to the broker.

mod attempt;
mod settings;
mod worker;

use std::future::Future;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;
use tracing::{Instrument, Span};

use crate::{Backend, Error, Publisher, Store};
use settings::Settings;
use worker::Worker;

/// Moves events from a [`Store`] to a [`Publisher`], at least once and in order within an ordering key.
///
/// Any number of relays may work on one table, in one process or many.
///
/// ```no_run
/// # use evolvent_outbox::{Backend, Error, Publisher, Relay, Store};
/// # async fn serve(store: Store<impl Backend>, publisher: impl Publisher) -> Result<(), Error> {
/// let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
/// let relay = tokio::spawn(Relay::new(store, publisher).max_attempts(10).run(stopped));
/// // The service does its work.
/// drop(stop);
/// let report = relay.await.expect("the relay does not panic")?;
/// # Ok(())
/// # }
/// ```
#[derive(Debug)]
#[must_use = "a relay does nothing until it is run"]
pub struct Relay<DB: Backend, P> {
    store: Store<DB>,
    publisher: Arc<P>,
    name: String,
    settings: Settings,
}

/// What a relay did, counted in events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Acknowledged by the broker, and recorded as published.
    pub published: u64,
    /// Failed, and put back for another attempt.
    pub retried: u64,
    /// Marked dead, after a failure or an expired lease.
    pub dead: u64,
    /// Released because the lease of the relay that claimed them expired.
    pub expired: u64,
    /// The lease expired, or an operator intervened, before this relay could record their outcome.
    pub fenced: u64,
    /// Still claimed when the shutdown timeout passed. They are released when their lease expires.
    pub abandoned: u64,
}

impl<DB: Backend, P: Publisher> Relay<DB, P> {
    /// A relay with the default settings.
    pub fn new(store: Store<DB>, publisher: P) -> Self {
        let name = format!("relay-{}-{:08x}", std::process::id(), fastrand::u32(..));
        Relay { store, publisher: Arc::new(publisher), name, settings: Settings::DEFAULT }
    }

    /// The relay's name in `claimed_by` and in the logs. The default is the process id and a random suffix.
    pub fn name(self, name: impl Into<String>) -> Self {
        Relay { name: name.into(), ..self }
    }

    /// The maximum number of events that it claims and publishes concurrently. The default is 100.
    pub fn batch_size(mut self, events: usize) -> Self {
        self.settings.batch_size = events;
        self
    }

    /// How long a claim lasts before any relay may expire it. The default is 30 seconds.
    ///
    /// Give all relays of a table the same lease, because each applies its own value to the others' claims.
    pub fn lease(mut self, lease: Duration) -> Self {
        self.settings.lease = lease;
        self
    }

    /// How long an attempt may take before it counts as failed. The default is 10 seconds. An attempt also ends
    /// when its lease expires.
    pub fn publish_timeout(mut self, timeout: Duration) -> Self {
        self.settings.publish_timeout = timeout;
        self
    }

    /// How long it waits after finding nothing to claim. The default is 250 milliseconds.
    pub fn poll_interval(mut self, interval: Duration) -> Self {
        self.settings.poll_interval = interval;
        self
    }

    /// The number of attempts after which an event is marked dead. The default is 25.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.settings.max_attempts = attempts;
        self
    }

    /// The delay before a retry. It starts at `first` and doubles up to `longest`, plus up to 15% of jitter.
    /// The defaults are 1 second and 15 minutes.
    pub fn backoff(mut self, first: Duration, longest: Duration) -> Self {
        (self.settings.first_delay, self.settings.longest_delay) = (first, longest);
        self
    }

    /// How long a shutdown waits for the broker and the database. The default is 15 seconds.
    pub fn shutdown_timeout(mut self, timeout: Duration) -> Self {
        self.settings.shutdown_timeout = timeout;
        self
    }

    /// Relays until `shutdown` completes, then finishes and records the attempts that are under way.
    ///
    /// It keeps running while the database or the broker is unavailable. Dropping the future is like a crash:
    /// nothing is lost, but the claimed events wait for their lease to expire.
    ///
    /// # Errors
    ///
    /// Only errors that retrying cannot fix: a setting of zero, a missing table or a closed pool.
    pub async fn run(self, shutdown: impl Future) -> Result<Report, Error> {
        self.settings.check()?;
        let mut worker = Worker::new(&self);
        let (stop, stopped) = watch::channel(false);
        let deadline = async {
            shutdown.await;
            stop.send_replace(true);
            tokio::time::sleep(self.settings.shutdown_timeout).await;
        };
        let span = self.span();
        tracing::info!(parent: &span, "started");
        tokio::select! {
            biased;
            () = deadline => {}
            result = worker.run(stopped).instrument(span.clone()) => result?,
        }
        let report = Report { abandoned: worker.held() as u64, ..worker.report };
        tracing::info!(parent: &span, ?report, "stopped");
        Ok(report)
    }

    /// Relays until nothing can be claimed, for tests and one-off jobs. It skips events that are delayed,
    /// waiting for a retry or claimed by other relays. It stops at the first database error.
    pub async fn drain(&self) -> Result<Report, Error> {
        self.settings.check()?;
        let mut worker = Worker::new(self);
        worker.drain().instrument(self.span()).await?;
        Ok(worker.report)
    }

    fn span(&self) -> Span {
        tracing::info_span!("relay", name = self.name, table = self.store.table())
    }
}
