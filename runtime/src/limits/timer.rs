//! Threads that interrupt a machine as time passes.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::{Request, Signal, background};

/// How long a branch runs at least, before the next one has its turn.
const TIME_SLICE: Duration = Duration::from_millis(2);

/// A thread that ends time slices and enforces a timeout, until this is dropped.
pub(crate) struct Timer(#[allow(dead_code)] mpsc::Sender<()>);

impl Timer {
    pub fn start(
        signal: Arc<Signal>,
        timeout: Option<Duration>,
        slices: bool,
    ) -> std::io::Result<Self> {
        let (sender, dropped) = mpsc::channel();
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        background::start("timer", move || {
            loop {
                let left = deadline.map_or(Duration::MAX, |at| at - Instant::now().min(at));
                if left.is_zero() {
                    return signal.raise(Request::TimeIsUp);
                }
                let pause = if slices { left.min(TIME_SLICE) } else { left };
                if dropped.recv_timeout(pause) != Err(mpsc::RecvTimeoutError::Timeout) {
                    return;
                }
                signal.raise(Request::EndSlice);
            }
        })?;
        Ok(Self(sender))
    }

    /// Pauses the machine again and again.
    pub fn pausing(signal: Arc<Signal>, period: Duration) -> std::io::Result<Self> {
        let (sender, dropped) = mpsc::channel();
        background::start("timer", move || {
            while dropped.recv_timeout(period) == Err(mpsc::RecvTimeoutError::Timeout) {
                signal.raise(Request::Pause);
            }
        })?;
        Ok(Self(sender))
    }
}
