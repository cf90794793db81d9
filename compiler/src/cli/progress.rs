//! The line on a terminal that tells what a long build is doing.
//!
//! It appears after a second, and is gone before anything else is written. The crates for progress
//! bars draw at once, and would have to be handed to everything that prints.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

static LINE: Mutex<Line> = Mutex::new(Line { activity: String::new(), width: 0, is_taken: false });

struct Line {
    activity: String,
    /// Of what stands on the screen.
    width: usize,
    /// Whether some [`Progress`] draws it.
    is_taken: bool,
}

/// Keeps the line up to date for as long as it lives. The default does nothing.
#[derive(Default)]
#[must_use]
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    /// Inside another, it leaves the line and the clock to that.
    pub fn start() -> Self {
        if std::mem::replace(&mut line().is_taken, true) {
            return Self::default();
        }
        let (start, (stop, stopped)) = (Instant::now(), mpsc::channel());
        let ticker = thread::Builder::new().spawn(move || {
            let mut wait = PATIENCE;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let mut line = line();
                let text = format!("{} ({} s)", line.activity, start.elapsed().as_secs());
                line.draw(&text);
                wait = TICK;
            }
        });
        Self(ticker.ok().map(|ticker| (stop, ticker)))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.0.take() {
            drop(stop);
            _ = ticker.join();
            interrupt(|| ());
            line().is_taken = false;
        }
    }
}

/// A few words of ASCII.
pub fn set(activity: impl Into<String>) {
    line().activity = activity.into();
}

/// Takes the line away, for something else to be written.
pub fn interrupt(write: impl FnOnce()) {
    let mut line = line();
    if line.width > 0 {
        line.draw("");
    }
    write();
}

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Line {
    /// Spaces cover the old text, so that any terminal will do.
    fn draw(&mut self, text: &str) {
        let old = std::mem::replace(&mut self.width, text.len());
        let end = if text.is_empty() { "\r" } else { "" };
        _ = io::stderr().write_all(format!("\r{text:old$}{end}").as_bytes());
    }
}
