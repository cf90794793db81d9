//! What `read` has failed on, for the message that a goal has no value.

use super::display::quoted;
use crate::Machine;
use crate::eval::View;
use crate::memory::{Value, id};

/// How many characters are looked at, and how many are shown.
const SCANNED: usize = 1000;
const SHOWN: usize = 60;

/// Characters that an editor does not show.
const INVISIBLE: [(u32, &str); 2] = [(0xFEFF, "a byte-order mark"), (0x0D, "a carriage return")];

pub(super) struct Unreadable {
    /// As far as the parser has evaluated it.
    start: Vec<u32>,
    is_whole: bool,
    /// How many branches had failed before.
    failures: u64,
}

impl Machine {
    /// Fails, and evaluates nothing.
    pub fn unreadable(&mut self, mut text: Value) -> Value {
        let mut start = Vec::new();
        while start.len() < SCANNED
            && let View::Data(id::CONS, &[head, tail]) = self.view(text)
            && let View::Char(code) = self.view(head)
        {
            start.push(code);
            text = tail;
        }
        let (is_whole, failures) = (self.peek(text) == Value::NIL, self.search.failures());
        self.builtins.unreadable = Some(Unreadable { start, is_whole, failures });
        self.fail()
    }

    /// A remark on the last text that `read` has failed on, if that was the last failure or is suspect.
    pub(crate) fn failed_read(&self) -> Option<String> {
        let Unreadable { start, is_whole, failures } = self.builtins.unreadable.as_ref()?;
        let invisible = INVISIBLE.iter().find(|(code, _)| start.contains(code));
        if invisible.is_none() && self.search.failures() > failures + 1 {
            return None;
        }
        let shown = quoted('"', &start[..start.len().min(SHOWN)]);
        let which =
            if *is_whole && start.len() <= SHOWN { "" } else { "the text that starts with " };
        let holds = invisible
            .map(|(code, name)| format!(", which holds {name}, {}", quoted('\'', &[*code])));
        Some(format!("`read` could not parse {which}{shown}{}", holds.unwrap_or_default()))
    }
}
