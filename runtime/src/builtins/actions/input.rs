//! Buffered UTF-8 input, which can tell whether reading would have to wait.
//!
//! The standard library has no reading with a time limit, so where one is needed a thread makes the
//! call that blocks. What it gets is kept for the next read.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::{Allowance, Explain, Outcome, refusal};
use crate::limits::background;

const CHUNK: usize = 1 << 13;
/// The bytes of the longest character in UTF-8.
pub(super) const WIDEST: usize = 4;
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
    /// The end has been met, and no read has reported it yet. A terminal can go on after that.
    has_ended: bool,
    in_flight: Option<Receiver<io::Result<Vec<u8>>>>,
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
        let text = self.take(length.min(self.unread().len()), allowance)?;
        Ok(text.chars().next().unwrap_or_default())
    }

    /// A line without its line break. The last line needs none.
    pub fn line(&mut self, allowance: &Allowance) -> Outcome<String> {
        match self.through_line_break(allowance)? {
            line if line.is_empty() => Err(self.ended()),
            line => Ok(line.strip_suffix('\n').map(str::to_owned).unwrap_or(line)),
        }
    }

    /// A line with its line break, which is empty at the end.
    pub fn through_line_break(&mut self, allowance: &Allowance) -> Outcome<String> {
        let mut searched = 0;
        loop {
            if let Some(at) = self.unread()[searched..].iter().position(|&byte| byte == b'\n') {
                return self.take(searched + at + 1, allowance);
            }
            searched = self.unread().len();
            if !self.fill(allowance)? {
                return self.take(searched, allowance);
            }
        }
    }

    pub fn rest(&mut self, allowance: &Allowance) -> Outcome<String> {
        while self.fill(allowance)? {}
        self.take(self.unread().len(), allowance)
    }

    pub fn byte(&mut self, allowance: &Allowance) -> Outcome<u8> {
        if self.is_at_end(allowance)? {
            return Err(self.ended());
        }
        self.taken += 1;
        Ok(self.buffer[self.taken - 1])
    }

    pub fn remaining_bytes(&mut self, allowance: &Allowance) -> Outcome<Vec<u8>> {
        while self.fill(allowance)? {}
        let bytes = self.unread().to_vec();
        self.taken = self.buffer.len();
        allowance.require_room(bytes.len()).map(|()| bytes)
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

    fn unread(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    fn take(&mut self, length: usize, allowance: &Allowance) -> Outcome<String> {
        let bytes = self.unread()[..length].to_vec();
        self.taken += length;
        let text = String::from_utf8(bytes)
            .map_err(|_| refusal("read", &self.name, "it is not text in UTF-8"))?;
        allowance.require_room(text.chars().count()).map(|()| text)
    }

    fn ended(&mut self) -> super::Fault {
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
        allowance.require_room(self.unread().len() / WIDEST)?;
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
