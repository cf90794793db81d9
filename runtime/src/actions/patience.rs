//! Waiting that a time limit or a cancellation cuts short.

use std::time::{Duration, Instant};

use super::{Fault, Outcome};
use crate::limits::{Cancel, Stop};
use crate::options::Options;

const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(10);

pub(super) struct Patience {
    start: Instant,
    timeout: Option<Duration>,
    cancel: Option<Cancel>,
}

impl Patience {
    pub fn new(options: &Options) -> Self {
        Self { start: Instant::now(), timeout: options.timeout, cancel: options.cancel.clone() }
    }

    /// Whether a call may block for as long as it likes.
    pub fn is_endless(&self) -> bool {
        self.timeout.is_none() && self.cancel.is_none()
    }

    pub fn has_time_limit(&self) -> bool {
        self.timeout.is_some()
    }

    /// Asks again and again, until there is an answer or `longest` has passed.
    pub fn poll<T>(
        &self,
        longest: Option<Duration>,
        mut answer: impl FnMut() -> Outcome<Option<T>>,
    ) -> Outcome<Option<T>> {
        let start = Instant::now();
        loop {
            let found = answer()?;
            if found.is_some() || longest.is_some_and(|longest| start.elapsed() >= longest) {
                return Ok(found);
            }
            if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
                return Err(Fault::Stop(Stop::Cancelled));
            }
            if let Some(limit) = self.timeout.filter(|&limit| self.start.elapsed() >= limit) {
                return Err(Fault::Stop(Stop::Timeout(limit)));
            }
            std::thread::sleep((start.elapsed() / 4).clamp(SHORTEST_NAP, LONGEST_NAP));
        }
    }
}
