//! The standard output of an executable.
//!
//! A system call for each line would cost more than finding most values. So text is written at once
//! while it comes slowly; when it comes fast it is gathered, and a thread writes it moments later.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::limits::background;

/// Writes before the first that is gathered.
const DIRECT_WRITES: u32 = 64;
const LONGEST_DELAY: Duration = Duration::from_millis(5);
const LARGEST_BUFFER: usize = 1 << 16;

/// An application that embeds Curry has its own output, which ours must not overtake.
static MAY_GATHER: AtomicBool = AtomicBool::new(false);
static OUTPUT: Mutex<Output> = Mutex::new(Output { text: Vec::new(), writes: 0, error: None });
static HAS_TEXT: Condvar = Condvar::new();

/// The message for the first text of a run that could not be written.
static LOSS: Mutex<Option<String>> = Mutex::new(None);

struct Output {
    text: Vec<u8>,
    writes: u32,
    /// What the thread met, for the next writer.
    error: Option<io::Error>,
}

pub(crate) fn allow_gathering() {
    MAY_GATHER.store(true, Relaxed);
}

pub(super) fn may_gather() -> bool {
    MAY_GATHER.load(Relaxed)
}

/// An executable fails its run for it. In an application there is nobody to hand it to.
pub(super) fn note_loss(message: String) {
    if may_gather() {
        LOSS.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(message);
    } else {
        let _ = writeln!(io::stderr(), "error: {message}");
    }
}

pub(crate) fn take_loss() -> Option<String> {
    LOSS.lock().unwrap_or_else(PoisonError::into_inner).take()
}

pub(crate) fn write(text: &str) -> io::Result<()> {
    write_bytes(text.as_bytes())
}

pub(crate) fn write_bytes(bytes: &[u8]) -> io::Result<()> {
    let mut output = lock();
    let was_empty = output.text.is_empty();
    output.text.extend_from_slice(bytes);
    if output.writes <= DIRECT_WRITES && MAY_GATHER.load(Relaxed) {
        output.writes += 1;
        if output.writes > DIRECT_WRITES && background::start("output", write_later).is_err() {
            output.writes = 0;
        }
    }
    if output.writes <= DIRECT_WRITES
        || output.text.len() > LARGEST_BUFFER
        || output.error.is_some()
    {
        return output.flush();
    }
    if was_empty {
        HAS_TEXT.notify_one();
    }
    Ok(())
}

pub(crate) fn flush() -> io::Result<()> {
    lock().flush()
}

fn write_later() {
    loop {
        drop(HAS_TEXT.wait_while(lock(), |output| output.text.is_empty()));
        std::thread::sleep(LONGEST_DELAY);
        let mut output = lock();
        output.error = output.flush().err();
    }
}

fn lock() -> MutexGuard<'static, Output> {
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Output {
    fn flush(&mut self) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        let written = stdout.write_all(&self.text).and_then(|()| stdout.flush());
        self.text.clear();
        self.error.take().map_or(written, Err)
    }
}
