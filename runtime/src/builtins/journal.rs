//! What the world has answered a run, so that a second run can take the same way without acting.
//!
//! The text has a line for each action and for each write that failed: a word that tells which, and
//! the words of the result in preorder. `!` starts the message of an error instead.

use std::fmt::Write;

use super::actions::Fault;
use crate::Machine;
use crate::eval::View;
use crate::limits::Stop;
use crate::memory::{Value, id};

/// In bytes. A run that needs more is not repeated.
const LONGEST: usize = 16 << 20;

#[derive(Default)]
pub(crate) enum Journal {
    #[default]
    None,
    Kept(String),
    /// The lines that are left, last first.
    Followed(Vec<String>),
}

impl Journal {
    pub fn following(text: &str) -> Self {
        Self::Followed(text.lines().rev().map(str::to_owned).collect())
    }
}

type Outcome = Result<Value, Fault>;

impl Machine {
    pub(crate) fn swap_journal(&mut self, journal: Journal) -> Journal {
        std::mem::replace(&mut self.builtins.journal, journal)
    }

    /// Performs the action with that number, or recalls its outcome.
    pub(super) fn answer(
        &mut self,
        action: usize,
        act: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        match self.builtins.journal {
            Journal::None => act(self),
            Journal::Kept(_) => {
                let outcome = act(self);
                self.write_down(&format!("a{action}"), &outcome);
                outcome
            }
            Journal::Followed(_) => {
                self.recall(&format!("a{action}")).unwrap_or(Err(Fault::Stop(Stop::Cancelled)))
            }
        }
    }

    /// Writes to a handle, or recalls whether that has failed.
    pub(super) fn put(&mut self, handle: i64, text: &str) -> Result<(), Fault> {
        if let Journal::Followed(_) = self.builtins.journal {
            return self.recall(&format!("w{handle}")).map_or(Ok(()), |outcome| outcome.map(drop));
        }
        self.world().write(handle, text).or_else(|fault| {
            let outcome = Err(fault);
            self.write_down(&format!("w{handle}"), &outcome);
            outcome.map(drop)
        })
    }

    fn write_down(&mut self, key: &str, outcome: &Outcome) {
        let Journal::Kept(mut text) = self.swap_journal(Journal::None) else { return };
        let is_whole = match outcome {
            Ok(result) => {
                text += key;
                self.spell(*result, &mut text)
            }
            Err(Fault::Io(message)) => {
                let message = self.string(message, Value::NIL);
                text.extend([key, " !"]);
                self.spell(message, &mut text)
            }
            Err(Fault::Stop(_)) => return self.builtins.journal = Journal::Kept(text),
        };
        if is_whole {
            self.builtins.journal = Journal::Kept(text + "\n");
        }
    }

    fn spell(&self, term: Value, text: &mut String) -> bool {
        let mut pending = vec![term];
        while let Some(term) = pending.pop().filter(|_| text.len() < LONGEST) {
            _ = match self.view(term) {
                View::Int(number) => write!(text, " i{number}"),
                View::Big(number) => write!(text, " i{number}"),
                View::Float(number) => write!(text, " f{}", number.to_bits()),
                View::Char(code) => write!(text, " c{code}"),
                View::Data(id::CONS, &[first, rest]) if first.is_character() => {
                    pending.push(rest);
                    write!(text, " t{}", first.immediate_id())
                }
                View::Data(id, fields) => {
                    pending.extend(fields.iter().rev());
                    write!(text, " d{id}")
                }
                _ => return false,
            };
        }
        text.len() < LONGEST
    }

    /// The outcome in the next line, if that has this key.
    fn recall(&mut self, key: &str) -> Option<Outcome> {
        let Journal::Followed(lines) = &mut self.builtins.journal else { return None };
        lines.last().filter(|line| line.split(' ').next() == Some(key))?;
        let line = lines.pop()?;
        let mut terms = Vec::new();
        for word in line[key.len()..].split_ascii_whitespace().rev() {
            let term = match word.split_at_checked(1)? {
                ("!", _) => return Some(Err(Fault::Io(self.text(terms.pop()?)))),
                ("i", digits) => self.big(&digits.parse().ok()?),
                ("f", bits) => self.float(f64::from_bits(bits.parse().ok()?)),
                ("c", code) => Value::character(code.parse().ok()?),
                ("t", code) => self.cons(Value::character(code.parse().ok()?), terms.pop()?),
                (_, id) => {
                    let id = id.parse().ok().filter(|&id| self.program().has_constructor(id))?;
                    let arity = self.program().constructor(id).arity;
                    let fields: Option<Vec<_>> = (0..arity).map(|_| terms.pop()).collect();
                    self.data(id, &fields?)
                }
            };
            terms.push(term);
        }
        terms.pop().map(Ok)
    }
}
