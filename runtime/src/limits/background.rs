//! Starts threads of the system.

use std::io;
use std::thread::{Builder, JoinHandle};

/// The work is boxed so that the code that starts a thread, which is large, exists only once.
pub(crate) fn spawn(
    builder: Builder,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    builder.spawn::<Box<dyn FnOnce() + Send>, ()>(Box::new(work))
}

pub(crate) fn start(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    spawn(Builder::new().name(format!("curry {name}")), work).map(drop)
}
