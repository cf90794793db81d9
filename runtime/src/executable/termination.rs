//! Lets a search save its checkpoint before SIGINT or SIGTERM ends the process.
//!
//! The crates for signals all need `libc`, which needs its build script.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::time::Duration;

use crate::limits::{Cancel, background};

const SIGINT: c_int = 2;
const SIGTERM: c_int = 15;
/// A handler may do next to nothing, so a thread looks this often whether it has run.
const PERIOD: Duration = Duration::from_millis(5);

/// The first signal that has come, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

type Handler = Option<extern "C" fn(c_int)>;

unsafe extern "C" {
    /// `None` is the default action.
    fn signal(number: c_int, handler: Handler) -> usize;
    safe fn raise(number: c_int) -> c_int;
}

/// From now on, both signals only cancel. Tools such as `timeout` send theirs twice, so a second does too.
pub(super) fn cancel_at_signal() -> std::io::Result<Cancel> {
    extern "C" fn note(number: c_int) {
        let _ = RECEIVED.compare_exchange(0, number, SeqCst, SeqCst);
    }
    let cancel = Cancel::new();
    let watched = cancel.clone();
    background::start("signals", move || {
        while RECEIVED.load(SeqCst) == 0 {
            std::thread::sleep(PERIOD);
        }
        watched.cancel();
    })?;
    for number in [SIGINT, SIGTERM] {
        // SAFETY: the handler only writes an atomic, which it may do at any moment.
        unsafe { signal(number, Some(note)) };
    }
    Ok(cancel)
}

/// If a signal has come, ends the process as that would have.
pub(super) fn obey_signal() {
    let number = RECEIVED.load(SeqCst);
    if number != 0 {
        // SAFETY: the default action runs no code of ours.
        unsafe { signal(number, None) };
        raise(number);
        std::process::exit(128 + number);
    }
}
