//! Runs a process to its end, within bounds on its time and on its output.

use std::io::{self, Read};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;

const MOST_BYTES: usize = 64 << 10;

/// How often a process that writes nothing is looked at.
const POLL: Duration = Duration::from_millis(10);

pub enum End {
    Success,
    Failure,
    /// With the reason.
    Stopped(String),
}

/// Gives what it has written to both streams. It reads nothing, since our input is the client's.
pub fn run(command: Command, patience: Duration, is_cancelled: &AtomicBool) -> (End, String) {
    let mut output = Vec::new();
    let end = watch(command, patience, is_cancelled, &mut output)
        .unwrap_or_else(|cause| End::Stopped(format!("cannot run it: {cause}")));
    output.truncate(MOST_BYTES);
    (end, String::from_utf8_lossy(&output).into_owned())
}

fn watch(
    mut command: Command,
    patience: Duration,
    is_cancelled: &AtomicBool,
    output: &mut Vec<u8>,
) -> io::Result<End> {
    let (mut reader, writer) = io::pipe()?;
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child =
        command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
    drop(command);
    let (sender, chunks) = crossbeam_channel::bounded(1);
    thread::spawn(move || {
        let mut chunk = [0; 4096];
        while let Ok(length @ 1..) = reader.read(&mut chunk)
            && sender.send(chunk[..length].to_vec()).is_ok()
        {}
    });
    let start = Instant::now();
    let why = loop {
        let is_open = match chunks.recv_timeout(POLL) {
            Ok(chunk) => {
                output.extend(chunk);
                true
            }
            Err(RecvTimeoutError::Timeout) => true,
            Err(RecvTimeoutError::Disconnected) => false,
        };
        if !is_open && let Some(status) = child.try_wait()? {
            return Ok(if status.success() { End::Success } else { End::Failure });
        } else if output.len() > MOST_BYTES {
            break format!("stopped after {} KB of output", MOST_BYTES >> 10);
        } else if start.elapsed() > patience || is_cancelled.load(Relaxed) {
            break "stopped at the time limit".to_owned();
        } else if !is_open {
            thread::sleep(POLL);
        }
    };
    kill(&mut child)?;
    Ok(End::Stopped(why))
}

/// With all that it has started.
fn kill(child: &mut Child) -> io::Result<()> {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(child),
        rustix::process::Signal::KILL,
    );
    child.kill()?;
    child.wait().map(drop)
}
