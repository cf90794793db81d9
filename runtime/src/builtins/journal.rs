//! What the world has answered a run, so that a second run can take the same way without acting.
//!
//! It has an entry for each action and for each write that failed: a key that tells which, whether it
//! was an error, and the result or the message as a term. A term is its [`Part`]s in preorder. Each is
//! a varint with the sort in its lowest bits; a number or a long text follows as bytes.

use std::rc::Rc;

use curry_abi::varint;
use num_bigint::BigInt;

use super::actions::Fault;
use crate::Machine;
use crate::eval::View;
use crate::limits::Stop;
use crate::memory::{Value, id};

/// In bytes. A run that needs more is not repeated.
const LONGEST: usize = 8 << 20;

const SORT_BITS: u32 = 3;
/// The sorts of parts. `TEXT` is a string that starts with that character.
const DATA: u64 = 0;
const TEXT: u64 = 1;
const CHAR: u64 = 2;
const INT: u64 = 3;
const BIG: u64 = 4;
const FLOAT: u64 = 5;
const LONG_TEXT: u64 = 6;

#[derive(Default)]
pub(crate) enum Journal {
    #[default]
    None,
    Kept(Vec<u8>),
    /// With the number of bytes that have been read.
    Followed(Vec<u8>, usize),
}

enum Part {
    Leaf(Value),
    Text(Value),
    /// An ID and an arity.
    Data(u32, usize),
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
        let key = 2 * action as u64;
        if let Journal::Followed(..) = self.builtins.journal {
            return self.recall(key).unwrap_or(Err(Fault::Stop(Stop::Cancelled)));
        }
        let outcome = act(self);
        self.write_down(key, &outcome);
        outcome
    }

    /// Writes to a handle, or recalls whether that has failed.
    pub(super) fn put(&mut self, handle: i64, text: &str) -> Result<(), Fault> {
        let key = (handle as u64) << 1 | 1;
        if let Journal::Followed(..) = self.builtins.journal {
            return self.recall(key).map_or(Ok(()), |outcome| outcome.map(drop));
        }
        self.world().write(handle, text).or_else(|fault| {
            let outcome = Err(fault);
            self.write_down(key, &outcome);
            outcome.map(drop)
        })
    }

    fn write_down(&mut self, key: u64, outcome: &Outcome) {
        let Journal::Kept(bytes) = &mut self.builtins.journal else { return };
        let mut bytes = std::mem::take(bytes);
        let term = match outcome {
            Ok(result) => *result,
            Err(Fault::Io(message)) => self.string(message, Value::NIL),
            Err(Fault::Stop(_)) => return self.builtins.journal = Journal::Kept(bytes),
        };
        varint::write(key, &mut bytes);
        bytes.push(outcome.is_err().into());
        let is_whole = self.spell(term, &mut bytes);
        self.builtins.journal = if is_whole { Journal::Kept(bytes) } else { Journal::None };
    }

    fn spell(&self, term: Value, bytes: &mut Vec<u8>) -> bool {
        let part = |sort, word: u32, bytes: &mut _| {
            varint::write(u64::from(word) << SORT_BITS | sort, bytes);
        };
        let (mut next, mut pending) = (Some(term), Vec::new());
        while let Some(mut term) = next.take().or_else(|| pending.pop()) {
            while !term.is_special()
                && term.is_record(id::CONS)
                && term.field(0).is_character()
                && bytes.len() < LONGEST
            {
                part(TEXT, term.field(0).immediate_id(), bytes);
                term = term.field(1);
            }
            match self.view(term) {
                _ if bytes.len() >= LONGEST => return false,
                View::Unevaluated => {
                    let fits = |text: &Rc<String>| bytes.len() + text.len() < LONGEST;
                    let Some(text) = self.still_packed(term).filter(fits) else { return false };
                    part(LONG_TEXT, 0, bytes);
                    varint::write(text.len() as u64, bytes);
                    bytes.extend_from_slice(text.as_bytes());
                }
                View::Data(id, fields) => {
                    part(DATA, id, bytes);
                    next = fields.first().copied();
                    pending.extend(fields.iter().skip(1).rev());
                }
                View::Char(code) => part(CHAR, code, bytes),
                View::Int(number) => {
                    part(INT, 0, bytes);
                    varint::write(number as u64, bytes);
                }
                View::Float(number) => {
                    part(FLOAT, 0, bytes);
                    varint::write(number.to_bits(), bytes);
                }
                View::Big(number) => {
                    part(BIG, 0, bytes);
                    varint::write_bytes(&number.to_signed_bytes_le(), bytes);
                }
                _ => return false,
            }
        }
        true
    }

    /// The outcome in the next entry, if that has this key.
    fn recall(&mut self, key: u64) -> Option<Outcome> {
        let Journal::Followed(bytes, mut read) = self.swap_journal(Journal::None) else {
            return None;
        };
        let mut rest = &bytes[read..];
        let outcome = varint::read(&mut rest).filter(|&own| own == key).and_then(|_| {
            let (is_error, term) = (varint::read(&mut rest)? == 1, self.unspell(&mut rest)?);
            Some(if is_error { Err(Fault::Io(self.text(term))) } else { Ok(term) })
        });
        if outcome.is_some() {
            read = bytes.len() - rest.len();
        }
        self.builtins.journal = Journal::Followed(bytes, read);
        outcome
    }

    fn unspell(&mut self, bytes: &mut &[u8]) -> Option<Value> {
        let (mut parts, mut missing) = (Vec::new(), 1);
        while missing > 0 {
            let part = self.read_part(bytes)?;
            match part {
                Part::Leaf(_) => missing -= 1,
                Part::Text(_) => {}
                Part::Data(_, arity) => missing = missing + arity - 1,
            }
            parts.push(part);
        }
        let mut terms = Vec::new();
        for part in parts.into_iter().rev() {
            let term = match part {
                Part::Leaf(value) => value,
                Part::Text(first) => self.cons(first, terms.pop()?),
                Part::Data(id, arity) => {
                    let fields: Option<Vec<_>> = (0..arity).map(|_| terms.pop()).collect();
                    self.data(id, &fields?)
                }
            };
            terms.push(term);
        }
        terms.pop()
    }

    fn read_part(&mut self, bytes: &mut &[u8]) -> Option<Part> {
        let head = varint::read(bytes)?;
        let (program, word) = (self.program(), (head >> SORT_BITS) as u32);
        Some(match head % (1 << SORT_BITS) {
            DATA if program.has_constructor(word) => {
                Part::Data(word, program.constructor(word).arity)
            }
            TEXT => Part::Text(Value::character(word)),
            LONG_TEXT => {
                Part::Leaf(self.unpack(str::from_utf8(varint::read_bytes(bytes)?).ok()?.into()))
            }
            CHAR => Part::Leaf(Value::character(word)),
            INT => Part::Leaf(self.int(varint::read(bytes)? as i64)),
            BIG => Part::Leaf(self.big(&BigInt::from_signed_bytes_le(varint::read_bytes(bytes)?))),
            FLOAT => Part::Leaf(self.float(f64::from_bits(varint::read(bytes)?))),
            _ => return None,
        })
    }
}
