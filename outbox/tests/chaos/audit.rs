//! Compares the stream with the service's own table.

use std::collections::{BTreeMap, HashSet};

use async_nats::jetstream::consumer::pull::OrderedConfig;
use async_nats::jetstream::stream::Stream;
use evolvent::Uuid;
use evolvent_outbox::Store;
use futures_util::StreamExt;
use sqlx::Postgres;

use crate::{Result, STALL};

/// A change's key, its number within the key, and its event's id.
type Change = (i32, i32, Uuid);

pub async fn audit(store: &Store<Postgres>, stream: Stream, events: usize) -> Result<()> {
    let committed: HashSet<Change> = sqlx::query_as("SELECT key, number, event_id FROM changes")
        .fetch_all(store.pool())
        .await?
        .into_iter()
        .collect();
    let attempts: i64 = sqlx::query_scalar("SELECT sum(attempts) FROM chaos").fetch_one(store.pool()).await?;
    let arrivals = read(stream).await?;

    let mut arrived = HashSet::new();
    let mut latest = BTreeMap::new();
    let mut out_of_order = 0;
    for &(key, number, _) in arrivals.iter().filter(|&&change| arrived.insert(change)) {
        out_of_order += usize::from(latest.insert(key, number).unwrap_or(0) + 1 != number);
    }
    let (lost, uncommitted) = (committed.difference(&arrived).count(), arrived.difference(&committed).count());

    println!("committed: {}; lost: {lost}; arrived but not committed: {uncommitted}", committed.len());
    println!("first arrivals out of order: {out_of_order}");
    println!("repeated attempts: {}", attempts - committed.len() as i64);
    println!("duplicates in the stream: {}", arrivals.len() - arrived.len());
    if (committed.len(), lost, uncommitted, out_of_order) != (events, 0, 0, 0) {
        return Err("the guarantee did not hold".into());
    }
    Ok(())
}

async fn read(stream: Stream) -> Result<Vec<Change>> {
    let count = stream.cached_info().state.messages as usize;
    let mut messages = stream.create_consumer(OrderedConfig::default()).await?.messages().await?;
    let mut arrivals = Vec::with_capacity(count);
    while arrivals.len() < count {
        let message = tokio::time::timeout(STALL, messages.next()).await?.ok_or("the stream ended early")??;
        let (key, number) = str::from_utf8(&message.payload)?.split_once(' ').ok_or("a payload was changed")?;
        let id = message.headers.as_ref().and_then(|headers| headers.get("Nats-Msg-Id")).ok_or("an id is missing")?;
        arrivals.push((key.parse()?, number.parse()?, id.as_str().parse()?));
    }
    Ok(arrivals)
}
