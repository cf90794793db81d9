//! The table of open handles, and the actions on a handle.
//!
//! A handle is a number that is never used again. 0, 1 and 2 are the standard streams.

use std::any::Any;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Duration;

use super::input::Input;
use super::{Allowance, Explain, Fault, Outcome, World, refusal};
use crate::builtins::output;
use crate::limits::Stop;

const STDIN: i64 = 0;
const STDOUT: i64 = 1;
pub(super) const STDERR: i64 = 2;

/// It outlasts a run, so that the next goal goes on where this one stopped.
static STANDARD_INPUT: LazyLock<Mutex<Input>> = LazyLock::new(|| Mutex::new(Input::standard()));

#[derive(Default)]
pub(super) struct Handles {
    /// By their handles, in the order in which they were opened.
    open: Vec<(i64, Stream)>,
    opened: i64,
}

#[derive(Default)]
pub(super) struct Stream {
    /// What messages call it.
    pub name: String,
    pub input: Option<Input>,
    pub output: Option<Box<dyn Write>>,
    /// The file behind the input or the output.
    pub file: Option<Arc<File>>,
    /// Something that is neither read nor written, such as a server's socket.
    pub resource: Option<Box<dyn Any>>,
}

impl Stream {
    fn flush(&mut self) -> Outcome<()> {
        self.output.as_mut().map_or(Ok(()), Write::flush).cannot("write", &self.name)
    }
}

impl Handles {
    pub fn add(&mut self, stream: Stream) -> i64 {
        self.opened += 1;
        self.open.push((STDERR + self.opened, stream));
        STDERR + self.opened
    }

    pub fn write(&mut self, handle: i64, bytes: &[u8]) -> Outcome<()> {
        match handle {
            STDOUT => standard_output(output::write_bytes(bytes)),
            STDERR => {
                standard_output(output::flush())?;
                io::stderr().write_all(bytes).cannot("write", "standard error")
            }
            _ => {
                let Stream { name, output, .. } = self.stream(handle, "write")?;
                let output = output
                    .as_mut()
                    .ok_or_else(|| refusal("write", name, "it is open for reading"))?;
                output.write_all(bytes).cannot("write", name)
            }
        }
    }

    /// Writes out every buffer, for a command or a read that should see it.
    pub fn flush_all(&mut self) -> Outcome<()> {
        standard_output(output::flush())?;
        self.open.iter_mut().try_for_each(|(_, stream)| stream.flush())
    }

    /// An error is the message of the first stream whose text could not be written.
    pub fn close_all(&mut self) -> Result<(), String> {
        let failures = self.open.drain(..).filter_map(|(_, mut stream)| match stream.flush() {
            Err(Fault::Io(message)) => Some(message),
            _ => None,
        });
        failures.reduce(|first, _| first).map_or(Ok(()), Err)
    }

    fn place(&self, handle: i64) -> Option<usize> {
        self.open.binary_search_by_key(&handle, |&(own, _)| own).ok()
    }

    fn find(&mut self, handle: i64) -> Option<&mut Stream> {
        self.place(handle).map(|place| &mut self.open[place].1)
    }

    pub fn stream(&mut self, handle: i64, verb: &str) -> Outcome<&mut Stream> {
        self.find(handle).ok_or_else(|| match handle {
            STDIN => refusal(verb, "standard input", "it can only be read"),
            STDOUT => refusal(verb, "standard output", "it can only be written"),
            STDERR => refusal(verb, "standard error", "it can only be written"),
            _ => refusal(verb, "a handle", "it is closed"),
        })
    }

    fn with_input<T>(
        &mut self,
        handle: i64,
        read: impl FnOnce(&mut Input) -> Outcome<T>,
    ) -> Outcome<T> {
        if handle == STDIN {
            return read(&mut STANDARD_INPUT.lock().unwrap_or_else(PoisonError::into_inner));
        }
        let Stream { name, input, .. } = self.stream(handle, "read")?;
        read(input.as_mut().ok_or_else(|| refusal("read", name, "it is open for writing"))?)
    }
}

impl Drop for Handles {
    fn drop(&mut self) {
        if let Err(message) = self.close_all() {
            output::note_loss(message);
        }
    }
}

/// Earlier text may be lost with this, so even an error that the program catches fails its run.
fn standard_output(written: io::Result<()>) -> Outcome<()> {
    if written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return Err(Fault::Stop(Stop::OutputClosed));
    }
    written.cannot("write", "standard output").inspect_err(|fault| {
        if let (Fault::Io(message), true) = (fault, output::may_gather()) {
            output::note_loss(message.clone());
        }
    })
}

pub(super) fn reading<T>(
    world: &mut World,
    handle: i64,
    read: fn(&mut Input, &Allowance) -> Outcome<T>,
) -> Outcome<T> {
    world.handles.with_input(handle, |input| read(input, &world.allowance))
}

pub(super) fn read_char(world: &mut World, handle: i64) -> Outcome<char> {
    reading(world, handle, Input::character)
}

pub(super) fn read_line(world: &mut World, handle: i64) -> Outcome<String> {
    reading(world, handle, Input::line)
}

/// Some text, which is empty only at the end.
pub(super) fn read_available(world: &mut World, handle: i64) -> Outcome<String> {
    reading(world, handle, Input::through_line_break)
}

pub(super) fn read_rest(world: &mut World, handle: i64) -> Outcome<String> {
    let text = reading(world, handle, Input::rest)?;
    close(world, handle).map(|()| text)
}

pub(super) fn is_at_end(world: &mut World, handle: i64) -> Outcome<bool> {
    reading(world, handle, Input::is_at_end)
}

/// The index of the first handle that is ready, or -1. A negative time is no limit.
pub(super) fn wait_for_input(
    world: &mut World,
    (handles, milliseconds): (Vec<i64>, i64),
) -> Outcome<i64> {
    let longest = u64::try_from(milliseconds).ok().map(Duration::from_millis);
    let ready = world.allowance.poll(longest, || {
        for (index, &handle) in (0..).zip(&handles) {
            if world.handles.with_input(handle, Input::is_ready)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    })?;
    Ok(ready.unwrap_or(-1))
}

pub(super) fn flush(world: &mut World, handle: i64) -> Outcome<()> {
    match handle {
        STDIN | STDERR => Ok(()),
        STDOUT => standard_output(output::flush()),
        _ => world.handles.stream(handle, "flush")?.flush(),
    }
}

/// The standard streams stay open, since they belong to the whole process.
pub(super) fn close(world: &mut World, handle: i64) -> Outcome<()> {
    match world.handles.place(handle).map(|place| world.handles.open.remove(place).1) {
        Some(mut stream) => stream.flush(),
        None if handle == STDOUT => flush(world, handle),
        None => Ok(()),
    }
}

/// The offset counts from the start (0), from the present position (1), or from the end (2).
pub(super) fn seek(world: &mut World, (handle, base, offset): (i64, i64, i64)) -> Outcome<()> {
    let stream = world.handles.stream(handle, "seek in")?;
    stream.flush()?;
    let Stream { name, input, file, .. } = stream;
    let file = file.as_mut().ok_or_else(|| refusal("seek in", name, "it is no file"))?;
    let ahead = input.as_mut().map_or(0, Input::discard);
    file.seek_relative(-(ahead as i64)).cannot("seek in", name)?;
    let target = match (base, u64::try_from(offset)) {
        (0, Ok(offset)) => SeekFrom::Start(offset),
        (0, Err(_)) => return Err(refusal("seek in", name, "the position is negative")),
        (1, _) => SeekFrom::Current(offset),
        _ => SeekFrom::End(offset),
    };
    let offset = file.seek(target).cannot("seek in", name)?;
    input.iter_mut().for_each(|input| input.moved_to(offset));
    Ok(())
}

pub(super) fn is_readable(world: &mut World, handle: i64) -> Outcome<bool> {
    Ok(handle == STDIN || world.handles.find(handle).is_some_and(|stream| stream.input.is_some()))
}

pub(super) fn is_writable(world: &mut World, handle: i64) -> Outcome<bool> {
    let has_output = world.handles.find(handle).is_some_and(|stream| stream.output.is_some());
    Ok(has_output || matches!(handle, STDOUT | STDERR))
}

pub(super) fn is_terminal(world: &mut World, handle: i64) -> Outcome<bool> {
    Ok(match handle {
        STDIN => io::stdin().is_terminal(),
        STDOUT => io::stdout().is_terminal(),
        STDERR => io::stderr().is_terminal(),
        _ => {
            world.handles.stream(handle, "examine")?.file.as_deref().is_some_and(File::is_terminal)
        }
    })
}
