//! Buffered UTF-8 input, which can tell whether reading would have to wait.
//!
//! The standard library has no reading with a time limit, so where one is needed a thread makes the
//! call that blocks. What it gets is kept for the next read.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::allowance::BYTES_PER_CELL;
use super::{Allowance, Explain, Fault, Outcome, refusal};
use crate::limits::{Stop, background};

const CHUNK: usize = 1 << 13;
/// How long a new thread may take to find input that is already there.
const GRACE: Duration = Duration::from_millis(20);

type Source = Arc<Mutex<dyn Read + Send>>;

pub(super) struct Input {
    /// What messages call it.
    name: String,
    source: Source,
    origin: Origin,
    buffer: Vec<u8>,
    /// The bytes of the buffer that have been read.
    taken: usize,
    /// Where those end.
    place: Place,
    /// The end has been met, and no read has reported it yet. A terminal can go on after that.
    has_ended: bool,
    in_flight: Option<Receiver<io::Result<Vec<u8>>>>,
}

/// So many bytes into a line; or, after a seek, into the file.
#[derive(Clone, Copy)]
struct Place {
    line: Option<usize>,
    bytes: u64,
}

impl Place {
    fn after(self, text: &[u8]) -> Self {
        let is_break = |byte: &u8| *byte == b'\n';
        match (self.line, text.iter().rposition(is_break)) {
            (Some(line), Some(last)) => Self {
                line: Some(line + text.iter().filter(|byte| is_break(byte)).count()),
                bytes: (text.len() - last - 1) as u64,
            },
            _ => Self { bytes: self.bytes + text.len() as u64, ..self },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    File,
    Pipe,
    Standard,
}

impl Input {
    pub fn new(name: String, origin: Origin, source: impl Read + Send + 'static) -> Self {
        let source = Arc::new(Mutex::new(source));
        Self {
            name,
            source,
            origin,
            buffer: Vec::new(),
            taken: 0,
            place: Place { line: Some(1), bytes: 0 },
            has_ended: false,
            in_flight: None,
        }
    }

    pub fn standard() -> Self {
        Self::new("standard input".to_owned(), Origin::Standard, StandardLines)
    }

    pub fn character(&mut self, allowance: &Allowance) -> Outcome<char> {
        if self.is_at_end(allowance)? {
            return Err(self.ended());
        }
        let length = (self.unread()[0].leading_ones() as usize).max(1);
        while self.unread().len() < length && self.fill(allowance)? {}
        let text = self.take(length.min(self.unread().len()))?;
        Ok(text.chars().next().unwrap_or_default())
    }

    /// A line without its line break. The last line needs none.
    pub fn line(&mut self, allowance: &Allowance) -> Outcome<String> {
        let mut line = self.through_line_break(allowance)?;
        match line.chars().next_back() {
            None => return Err(self.ended()),
            Some('\n') => _ = line.pop(),
            Some(_) => {}
        }
        Ok(line)
    }

    /// A line with its line break, which is empty at the end.
    pub fn through_line_break(&mut self, allowance: &Allowance) -> Outcome<String> {
        let mut searched = 0;
        loop {
            if let Some(at) = self.unread()[searched..].iter().position(|&byte| byte == b'\n') {
                return self.take(searched + at + 1);
            }
            searched = self.unread().len();
            if !self.fill(allowance)? {
                return self.take(searched);
            }
        }
    }

    pub fn rest(&mut self, allowance: &Allowance) -> Outcome<String> {
        while self.fill(allowance)? {}
        self.take(self.unread().len())
    }

    pub fn byte(&mut self, allowance: &Allowance) -> Outcome<u8> {
        if self.is_at_end(allowance)? {
            return Err(self.ended());
        }
        Ok(self.take_bytes(1)[0])
    }

    pub fn remaining_bytes(&mut self, allowance: &Allowance) -> Outcome<Vec<u8>> {
        while self.fill(allowance)? {}
        let bytes = self.take_bytes(self.unread().len());
        allowance.require_room(bytes.len().saturating_mul(BYTES_PER_CELL)).map(|()| bytes)
    }

    pub fn is_at_end(&mut self, allowance: &Allowance) -> Outcome<bool> {
        Ok(self.unread().is_empty() && !self.fill(allowance)?)
    }

    /// Whether there is input, or the end of it.
    pub fn is_ready(&mut self) -> Outcome<bool> {
        Ok(!self.unread().is_empty() || self.origin == Origin::File || self.try_fill()?)
    }

    /// Forgets what was read ahead, and tells how many bytes that was.
    pub fn discard(&mut self) -> usize {
        let ahead = self.unread().len();
        (self.taken, self.has_ended) = (self.buffer.len(), false);
        ahead
    }

    /// The next byte is at that offset in the file.
    pub fn moved_to(&mut self, offset: u64) {
        self.place = Place { line: (offset == 0).then_some(1), bytes: offset };
    }

    fn unread(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    fn take(&mut self, length: usize) -> Outcome<String> {
        let start = self.place;
        String::from_utf8(self.take_bytes(length)).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let Place { line, bytes } = start.after(valid);
            let line = line.map(|line| format!("line {line}, ")).unwrap_or_default();
            let cause =
                format!("it is not text in UTF-8 at {line}byte {} (0x{:02X})", bytes + 1, rest[0]);
            refusal("read", &self.name, &cause)
        })
    }

    /// A long text takes the buffer with it, and is not copied.
    fn take_bytes(&mut self, length: usize) -> Vec<u8> {
        self.place = self.place.after(&self.unread()[..length]);
        let start = self.taken;
        self.taken += length;
        if length <= CHUNK {
            return self.buffer[start..self.taken].to_vec();
        }
        let rest = self.buffer.split_off(std::mem::take(&mut self.taken));
        let mut bytes = std::mem::replace(&mut self.buffer, rest);
        bytes.drain(..start);
        bytes
    }

    fn ended(&mut self) -> Fault {
        self.has_ended = false;
        refusal("read", &self.name, "end of file")
    }

    /// Waits for more input, and tells whether there was any.
    fn fill(&mut self, allowance: &Allowance) -> Outcome<bool> {
        let may_block = match self.origin {
            Origin::File => true,
            Origin::Pipe => allowance.is_endless(),
            // A thread that was given up would take the next line from a prompt.
            Origin::Standard => !allowance.has_time_limit(),
        };
        if self.has_ended {
            return Ok(false);
        }
        allowance.require_room(self.unread().len())?;
        if may_block && self.in_flight.is_none() {
            self.accept(read_chunk(&self.source))?;
        } else {
            allowance.poll(None, || Ok(self.try_fill()?.then_some(())))?;
        }
        Ok(!self.has_ended)
    }

    /// Tells whether more input, or its end, has come.
    fn try_fill(&mut self) -> Outcome<bool> {
        if self.has_ended {
            return Ok(true);
        }
        let (receiver, wait) = match self.in_flight.take() {
            Some(receiver) => (receiver, Duration::ZERO),
            None => (self.read_in_background()?, GRACE),
        };
        match receiver.recv_timeout(wait) {
            Ok(chunk) => self.accept(chunk)?,
            Err(RecvTimeoutError::Disconnected) => self.has_ended = true,
            Err(RecvTimeoutError::Timeout) => self.in_flight = Some(receiver),
        }
        Ok(self.in_flight.is_none())
    }

    fn read_in_background(&self) -> Outcome<Receiver<io::Result<Vec<u8>>>> {
        let (source, (sender, receiver)) = (Arc::clone(&self.source), mpsc::channel());
        let read = move || drop(sender.send(read_chunk(&source)));
        background::start("input", read).cannot("wait for", &self.name)?;
        Ok(receiver)
    }

    fn accept(&mut self, chunk: io::Result<Vec<u8>>) -> Outcome<()> {
        let chunk = chunk.cannot("read", &self.name)?;
        self.has_ended = chunk.is_empty();
        self.buffer.drain(..std::mem::take(&mut self.taken));
        // Near the end of memory there is no room to double.
        let some = chunk.len().max(self.buffer.len() / 16);
        let room =
            self.buffer.try_reserve(chunk.len()).or_else(|_| self.buffer.try_reserve_exact(some));
        room.map_err(|_| Fault::Stop(Stop::OutOfMemory))?;
        self.buffer.extend(chunk);
        Ok(())
    }
}

fn read_chunk(source: &Source) -> io::Result<Vec<u8>> {
    let mut source = source.lock().unwrap_or_else(PoisonError::into_inner);
    let mut chunk = [0; CHUNK];
    loop {
        match source.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            length => return Ok(chunk[..length?].to_vec()),
        }
    }
}

/// Standard input, at most a line at a time, so that the rest is left to whoever else reads it.
struct StandardLines;

impl Read for StandardLines {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let mut stdin = io::stdin().lock();
        let available = stdin.fill_buf()?;
        let mut line = available.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let length = line.read(target)?;
        stdin.consume(length);
        Ok(length)
    }
}
