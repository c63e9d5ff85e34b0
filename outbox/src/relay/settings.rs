//! A relay's settings, and the retry delay.

use std::time::Duration;

use crate::time::LONGEST;
use crate::{Error, ErrorKind};

/// The maximum jitter, which spreads out the retries of events that failed together.
const JITTER: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub batch_size: usize,
    pub lease: Duration,
    pub publish_timeout: Duration,
    pub poll_interval: Duration,
    pub max_attempts: u32,
    pub first_delay: Duration,
    pub longest_delay: Duration,
    pub shutdown_timeout: Duration,
}

impl Settings {
    pub const DEFAULT: Settings = Settings {
        batch_size: 100,
        lease: Duration::from_secs(30),
        publish_timeout: Duration::from_secs(10),
        poll_interval: Duration::from_millis(250),
        max_attempts: 25,
        first_delay: Duration::from_secs(1),
        longest_delay: Duration::from_secs(15 * 60),
        shutdown_timeout: Duration::from_secs(15),
    };

    pub fn check(&self) -> Result<(), Error> {
        let zeros = [
            ("batch_size", self.batch_size == 0),
            ("lease", self.lease.is_zero()),
            ("publish_timeout", self.publish_timeout.is_zero()),
            ("poll_interval", self.poll_interval.is_zero()),
            ("max_attempts", self.max_attempts == 0),
        ];
        match zeros.iter().find(|(_, is_zero)| *is_zero) {
            Some((name, _)) => Err(Error::new(ErrorKind::Config, format!("the relay's {name} must be above zero"))),
            None => Ok(()),
        }
    }

    /// The delay after `attempts` failed attempts. `chance` is a random number from 0 to 1.
    pub fn delay(&self, attempts: u32, chance: f64) -> Duration {
        let doubled = self.first_delay.saturating_mul(2u32.saturating_pow(attempts.saturating_sub(1)));
        doubled.min(self.longest_delay).min(LONGEST).mul_f64(1.0 + JITTER * chance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_delay_doubles_up_to_its_cap() {
        let seconds = |attempts| Settings::DEFAULT.delay(attempts, 0.0).as_secs();
        assert_eq!([1, 2, 3, 10, 11, 64, u32::MAX].map(seconds), [1, 2, 4, 512, 900, 900, 900]);
    }

    #[test]
    fn jitter_adds_up_to_fifteen_percent_and_never_overflows() {
        assert_eq!(Settings::DEFAULT.delay(11, 1.0).as_secs_f64().round(), 1035.0);
        let endless = Settings { first_delay: Duration::MAX, longest_delay: Duration::MAX, ..Settings::DEFAULT };
        assert!(endless.delay(u32::MAX, 1.0) > LONGEST);
    }
}
