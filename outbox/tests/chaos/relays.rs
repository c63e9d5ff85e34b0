//! The relay child process, and the parent's control of it.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use evolvent_outbox::{NatsPublisher, Relay};

use crate::{KEYS, Result, connect_jetstream, connect_store};

const RELAYS: usize = 4;
const LEASE: Duration = Duration::from_secs(1);

/// Relays until the parent closes our input.
pub async fn serve() -> Result<()> {
    let relay = Relay::new(connect_store()?, NatsPublisher::new(connect_jetstream().await?))
        .batch_size(KEYS / RELAYS)
        .lease(LEASE)
        .poll_interval(Duration::from_millis(50))
        .backoff(Duration::from_millis(100), Duration::from_secs(1))
        .max_attempts(1000);
    let input_closed = tokio::task::spawn_blocking(|| std::io::stdin().read(&mut [0]));
    match relay.run(input_closed).await {
        Ok(_) => Ok(()),
        Err(error) => {
            // Returning would wait for the thread that reads our input.
            eprintln!("{error}");
            std::process::exit(1)
        }
    }
}

pub struct Fleet {
    /// Each process and, if it is frozen, since when.
    relays: Vec<(Child, Option<Instant>)>,
    pub killed: u32,
    pub frozen: u32,
}

impl Fleet {
    pub fn start() -> Result<Fleet> {
        let relays = (0..RELAYS).map(|_| Ok((spawn()?, None))).collect::<Result<_>>()?;
        Ok(Fleet { relays, killed: 0, frozen: 0 })
    }

    /// Kills one relay and starts another, or freezes it until its lease is long over.
    pub fn harm_one(&mut self, random: &mut fastrand::Rng) -> Result<()> {
        self.thaw(LEASE * 2)?;
        let (child, frozen_at) = &mut self.relays[random.usize(..RELAYS)];
        if let Some(status) = child.try_wait()? {
            return Err(format!("a relay ended by itself, with {status}").into());
        }
        if frozen_at.is_some() {
            return Ok(());
        }
        if random.u8(..5) == 0 {
            signal(child, "STOP")?;
            *frozen_at = Some(Instant::now());
            self.frozen += 1;
        } else {
            child.kill()?;
            child.wait()?;
            *child = spawn()?;
            self.killed += 1;
        }
        Ok(())
    }

    /// Asks each relay to shut down, and checks that it does so cleanly.
    pub fn stop(mut self) -> Result<()> {
        self.thaw(Duration::ZERO)?;
        for (child, _) in &mut self.relays {
            // Waiting closes the child's input.
            let status = child.wait()?;
            if !status.success() {
                return Err(format!("a relay ended with {status}").into());
            }
        }
        Ok(())
    }

    fn thaw(&mut self, after: Duration) -> Result<()> {
        for (child, frozen_at) in &mut self.relays {
            if frozen_at.take_if(|at| at.elapsed() >= after).is_some() {
                signal(child, "CONT")?;
            }
        }
        Ok(())
    }
}

impl Drop for Fleet {
    fn drop(&mut self) {
        for (child, _) in &mut self.relays {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

fn spawn() -> Result<Child> {
    Ok(Command::new(std::env::current_exe()?).arg("relay").stdin(Stdio::piped()).spawn()?)
}

fn signal(child: &Child, name: &str) -> Result<()> {
    let status = Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status()?;
    if status.success() { Ok(()) } else { Err(format!("could not send {name} to a relay").into()) }
}
