//! The relay's loop: claim events, publish them concurrently, and record the outcomes.

use std::future::Future;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;
use tokio::task::{JoinError, JoinSet};
use tokio::time::{Instant, sleep, timeout};
use tracing::Instrument;

use super::attempt::attempt;
use super::{Relay, Report};
use crate::claim::Ending;
use crate::{Backend, Error, ErrorKind, Outcome, Publisher, State};

/// How long the finished events of a batch wait for the rest, so that one statement records them all.
/// It is also the longest that a slow event holds up the others.
const LINGER: Duration = Duration::from_millis(25);

/// The longest pause between two retries while the database is unavailable.
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

/// A call on the store times out after the lease, or after this if the lease is shorter.
const LEAST_PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Worker<'a, DB: Backend, P> {
    relay: &'a Relay<DB, P>,
    /// Each attempt returns the number of the round that claimed its event, and its outcome.
    attempts: JoinSet<(u64, Outcome)>,
    round: u64,
    /// Outcomes that the store has not recorded yet.
    outcomes: Vec<Outcome>,
    expired_at: Option<Instant>,
    pub report: Report,
}

impl<'a, DB: Backend, P: Publisher> Worker<'a, DB, P> {
    pub fn new(relay: &'a Relay<DB, P>) -> Self {
        let (attempts, report) = (JoinSet::new(), Report::default());
        Worker { relay, attempts, round: 0, outcomes: Vec::new(), expired_at: None, report }
    }

    /// Runs until `stop` is true and every claim is settled. It retries while the database is unavailable.
    pub async fn run(&mut self, mut stop: watch::Receiver<bool>) -> Result<(), Error> {
        let poll_interval = self.relay.settings.poll_interval;
        let mut pause = Duration::ZERO;
        loop {
            let is_stopping = *stop.borrow_and_update();
            if is_stopping && self.held() == 0 {
                return Ok(());
            }
            let result = if is_stopping { self.settle().await } else { self.step().await };
            match result {
                Ok(has_progressed) => {
                    pause = Duration::ZERO;
                    if !has_progressed {
                        tokio::select! {
                            () = self.idle(poll_interval) => {}
                            _ = stop.changed() => {}
                        }
                    }
                }
                Err(error) if error.kind() == ErrorKind::Database => {
                    pause = (pause * 2).max(poll_interval).min(LONGEST_PAUSE);
                    tracing::error!(%error, ?pause, "the store failed, and will be tried again");
                    let _ = timeout(pause, stop.changed()).await;
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Runs until every claim is settled and nothing more can be claimed.
    pub async fn drain(&mut self) -> Result<(), Error> {
        loop {
            if !self.step().await? {
                if self.held() == 0 {
                    return Ok(());
                }
                self.idle(self.relay.settings.poll_interval).await;
            }
        }
    }

    /// The events that are claimed and not yet settled.
    pub fn held(&self) -> usize {
        self.attempts.len() + self.outcomes.len()
    }

    /// Runs one round. Returns false if it claimed nothing.
    async fn step(&mut self) -> Result<bool, Error> {
        if self.expired_at.is_none_or(|at| at.elapsed() >= self.relay.settings.lease / 4) {
            // Settle first, so that we do not expire our own claims whose outcomes we already know.
            self.settle().await?;
            self.expire_leases().await?;
        }
        let claimed = self.settle_and_claim().await?;
        let _ = timeout(LINGER, self.finish_round(claimed)).await;
        Ok(claimed > 0)
    }

    async fn settle_and_claim(&mut self) -> Result<usize, Error> {
        let Relay { store, name, settings, .. } = self.relay;
        self.keep_finished();
        let room = settings.batch_size - self.attempts.len();
        if room == 0 {
            return Ok(0);
        }
        let asked_at = Instant::now();
        let (recorded, claims) = self.patiently(store.settle_and_claim(&self.outcomes, name, room)).await?;
        self.tally(&recorded);
        let count = claims.len();
        tracing::trace!(settled = recorded.len(), claimed = count, "a round");
        self.round += 1;
        for claim in claims {
            let (publisher, settings, round) = (Arc::clone(&self.relay.publisher), *settings, self.round);
            let task = async move { (round, attempt(&*publisher, claim, settings, asked_at).await) };
            self.attempts.spawn(task.in_current_span());
        }
        Ok(count)
    }

    /// Waits for this round's attempts, but not for the stragglers of earlier ones.
    async fn finish_round(&mut self, mut unfinished: usize) {
        while unfinished > 0
            && let Some(finished) = self.attempts.join_next().await
        {
            unfinished -= usize::from(self.keep(finished) == Some(self.round));
        }
    }

    /// Waits for a straggler to finish, or for `interval`.
    async fn idle(&mut self, interval: Duration) {
        if self.attempts.is_empty() {
            sleep(interval).await;
        } else if let Ok(Some(finished)) = timeout(interval, self.attempts.join_next()).await {
            self.keep(finished);
        }
    }

    /// Stores an attempt's outcome and returns its round. A task fails to join only when the runtime shuts down.
    fn keep(&mut self, finished: Result<(u64, Outcome), JoinError>) -> Option<u64> {
        let (round, outcome) = finished.ok()?;
        self.outcomes.push(outcome);
        Some(round)
    }

    fn keep_finished(&mut self) {
        while let Some(finished) = self.attempts.try_join_next() {
            self.keep(finished);
        }
    }

    /// False if there was nothing to settle.
    async fn settle(&mut self) -> Result<bool, Error> {
        self.keep_finished();
        if self.outcomes.is_empty() {
            return Ok(false);
        }
        let recorded = self.patiently(self.relay.store.settle(&self.outcomes)).await?;
        self.tally(&recorded);
        Ok(true)
    }

    fn tally(&mut self, recorded: &[bool]) {
        for (outcome, &is_recorded) in self.outcomes.drain(..).zip(recorded) {
            match outcome.ending {
                _ if !is_recorded => {
                    tracing::warn!(event_id = %outcome.event_id, "the claim was lost, so its outcome is dropped");
                    self.report.fenced += 1;
                }
                Ending::Published => self.report.published += 1,
                Ending::Retry { .. } => self.report.retried += 1,
                Ending::Dead { .. } => self.report.dead += 1,
            }
        }
    }

    async fn expire_leases(&mut self) -> Result<(), Error> {
        let Relay { store, settings, .. } = self.relay;
        for (event_id, state) in self.patiently(store.expire_leases(settings.lease, settings.max_attempts)).await? {
            self.report.expired += 1;
            if state == State::Dead {
                self.report.dead += 1;
                tracing::error!(%event_id, "giving up on an event whose last lease ran out");
            } else {
                tracing::warn!(%event_id, "took back an event whose lease ran out");
            }
        }
        self.expired_at = Some(Instant::now());
        Ok(())
    }

    /// Adds a timeout, because a connection to a host that has vanished hangs without an error.
    fn patiently<T, F>(&self, call: F) -> impl Future<Output = Result<T, Error>> + use<T, F, DB, P>
    where
        F: Future<Output = Result<T, Error>>,
    {
        let patience = self.relay.settings.lease.max(LEAST_PATIENCE);
        async move {
            let silent = |_| Error::new(ErrorKind::Database, format!("the database gave no answer in {patience:?}"));
            timeout(patience, call).await.map_err(silent)?
        }
    }
}
