//! Writes events while four relay processes are killed and frozen at random and both servers crash
//! once, then checks that every committed event arrived, and in order within its key.
//!
//! `.ci/servers run cargo test -p evolvent-outbox --features postgres,nats --test chaos -- EVENTS WINDOW_MS`
//!
//! `WINDOW_MS` is how long the stream remembers ids to drop duplicates.

mod audit;
mod relays;
mod writers;

use std::process::Command;
use std::time::{Duration, Instant};

use async_nats::jetstream::{self, stream};
use evolvent_outbox::{State, Store};
use sqlx::{PgPool, Postgres};
use tokio::time::sleep;

use relays::Fleet;

type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

const KEYS: usize = 100;
const SUBJECT: &str = "chaos.written";

/// A run in which nothing is published for this long has failed.
const STALL: Duration = Duration::from_secs(120);

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [role] if role == "relay" => relays::serve().await,
        [events, window] => run(events.parse()?, Duration::from_millis(window.parse()?)).await,
        _ => Err("expected two arguments: EVENTS WINDOW_MS".into()),
    }
}

async fn run(events: usize, duplicate_window: Duration) -> Result<()> {
    if events < KEYS * 10 || !events.is_multiple_of(KEYS) {
        return Err(format!("EVENTS must be a multiple of {KEYS}, and at least {}", KEYS * 10).into());
    }
    let store = connect_store()?;
    store.migrate().await?;
    let subjects = vec![SUBJECT.to_owned()];
    let config = stream::Config { name: "chaos".to_owned(), subjects, duplicate_window, ..Default::default() };
    connect_jetstream().await?.create_stream(config).await?;

    let started = Instant::now();
    let mut fleet = Fleet::start()?;
    let (rolled_back, ()) = tokio::try_join!(writers::write(&store, events), disturb(&store, &mut fleet, events))?;
    let seconds = started.elapsed().as_secs();
    println!("{events} events on {KEYS} keys in {seconds} s; {rolled_back} more were rolled back");
    println!("relays killed: {}; frozen past their lease: {}; each server crashed once", fleet.killed, fleet.frozen);
    fleet.stop()?;
    audit::audit(&store, connect_jetstream().await?.get_stream("chaos").await?, events).await
}

/// Kills and freezes relays until every event is published, and crashes each server once.
async fn disturb(store: &Store<Postgres>, fleet: &mut Fleet, events: usize) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(9);
    let mut crashes = vec![(events / 2, "nats"), (events / 5, "postgres")];
    let (mut published, mut progressed_at, mut harm_at) = (0, Instant::now(), Instant::now());
    while published < events {
        sleep(Duration::from_millis(200)).await;
        if harm_at <= Instant::now() {
            fleet.harm_one(&mut random)?;
            harm_at = Instant::now() + Duration::from_millis(random.u64(..1500));
        }
        match store.count(State::Published).await {
            Ok(count) if count as usize > published => (published, progressed_at) = (count as usize, Instant::now()),
            _ if progressed_at.elapsed() > STALL => return Err(format!("stalled at {published} events").into()),
            _ => {}
        }
        if let Some((_, server)) = crashes.pop_if(|(after, _)| (*after..events).contains(&published)) {
            println!("crashing {server} at {published} published events");
            control("crash", server).await?;
            sleep(Duration::from_secs(2)).await;
            control("start", server).await?;
        }
    }
    if crashes.is_empty() { Ok(()) } else { Err("the run was over before both servers had crashed".into()) }
}

async fn control(action: &'static str, server: &'static str) -> Result<()> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/servers");
    let status = tokio::task::spawn_blocking(move || Command::new(script).args([action, server]).status()).await??;
    if status.success() { Ok(()) } else { Err(format!("could not {action} {server}").into()) }
}

fn connect_store() -> Result<Store<Postgres>> {
    Ok(Store::with_table(PgPool::connect_lazy(&variable("OUTBOX_POSTGRES_URL")?)?, "chaos")?)
}

async fn connect_jetstream() -> Result<jetstream::Context> {
    let options = async_nats::ConnectOptions::new().retry_on_initial_connect();
    Ok(jetstream::new(options.connect(variable("OUTBOX_NATS_URL")?).await?))
}

fn variable(name: &str) -> Result<String> {
    std::env::var(name).map_err(|_| format!("{name} is not set: run this under `.ci/servers run`").into())
}
