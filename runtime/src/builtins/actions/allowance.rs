//! How long an action may wait, and how much it may read.
//!
//! The machine cannot poll during an action, so the action has to keep the limits of the run itself.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use super::{Fault, Outcome};
use crate::limits::{Cancel, Limits, Stop};
use crate::memory::Policy;

const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(10);

/// A list cell of three words, and the collector's copy of it.
pub(super) const BYTES_PER_CELL: usize = 48;

pub(super) struct Allowance {
    /// When the run started, and how long it may take.
    timeout: Option<(Instant, Duration)>,
    cancel: Option<Cancel>,
    memory: RefCell<Policy>,
}

impl Allowance {
    pub fn new(limits: &Limits, memory: Policy) -> Self {
        Self { timeout: limits.timeout(), cancel: limits.cancel().cloned(), memory: memory.into() }
    }

    /// Ends the run if it could not hold so many bytes.
    pub fn require_room(&self, bytes: usize) -> Outcome<()> {
        match self.memory.borrow_mut().ceiling(bytes) {
            (ceiling, complaint) if bytes > ceiling => Err(Fault::Stop(complaint)),
            _ => Ok(()),
        }
    }

    /// The most bytes that [`Self::require_room`] lets pass.
    pub fn most_bytes(&self) -> usize {
        self.memory.borrow_mut().ceiling(usize::MAX).0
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
            if let Some((run, limit)) = self.timeout
                && run.elapsed() >= limit
            {
                return Err(Fault::Stop(Stop::Timeout(limit)));
            }
            std::thread::sleep((start.elapsed() / 4).clamp(SHORTEST_NAP, LONGEST_NAP));
        }
    }
}
