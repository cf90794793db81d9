//! Pull-tabbing, for the picture of an unpruned tree.
//!
//! A search decides a choice once, and so never sees what the decision rules out. Here the choice
//! stays undecided and moves outwards instead: the thunk `f (a ?1 b)` becomes `f a ?1 f b`, where
//! each side is a thunk that resumes the frames of `f`. Only a copy that has come to the root forks,
//! so each use of a shared choice is a fork of its own, with the same ID.

use std::collections::{HashSet, VecDeque};

use crate::Machine;
use crate::eval::{Entry, Frame, Info, Reason};
use crate::logic::NORMALISE;
use crate::memory::{PENDING, Value, Word, id, items};
use crate::options::Side;

/// Takes a list of frames, and the value to resume them with.
static RESUME: Info = Info::new("?", Entry::A2(Machine::resume_side));

/// How many records a frame's arguments are searched through.
const MOST_RECORDS: usize = 10_000;

impl Machine {
    /// At a fork: the choice's ID and label.
    pub(crate) fn pending_choice(&self) -> (i64, Option<String>) {
        let (id, label) = self.evaluator.value().id_and_label();
        (id, label.filter(|label| !label.is_small()).map(|label| self.text(label)))
    }

    /// At a fork: moves the choice out of the innermost thunk, or up to the root. If it is there
    /// already, or must be decided where it is, the answer is `false` and the fork stands.
    pub(crate) fn pull_tab(&mut self) -> bool {
        let (choice, continuation) = (self.evaluator.value(), self.evaluator.continuation());
        let is_root = continuation.is_of(&NORMALISE) && continuation.next() == Frame::NONE;
        if is_root || self.evaluator.threads() != Value::NIL {
            return false;
        }
        let inner: Vec<_> =
            continuation.frames().take_while(|frame| frame.as_update().is_none()).collect();
        let (Some(&first), Some(&last)) = (inner.first(), inner.last()) else { return false };

        let pulled = self.memory.duplicate(choice);
        pulled.set_slot(PENDING);
        for which in [Side::Left, Side::Right] {
            let (side, mut frames) = (choice.side(which), inner.clone());
            if first.is_retry() {
                let Some(copy) = self.with_side(first, choice, side) else { return false };
                frames[0] = copy;
            }
            let alone = |frame: Frame| frame.copied_onto(&mut self.memory, Frame::NONE).word();
            let copies: Vec<_> = frames.into_iter().map(alone).collect();
            let copies = self.list(&copies);
            pulled.set_captured(which as usize, self.thunk(&RESUME, &[copies, side]));
        }
        self.evaluator.set_value(pulled);
        self.evaluator.set_continuation(last.next());
        if last.next() == Frame::NONE {
            self.push_then(&NORMALISE, &[]);
        }
        self.pass_over_fork();
        true
    }

    /// A retry frame looks at its arguments again, so one mention of the choice among them, the
    /// outermost and leftmost, has to become the side. The records on the way are copied.
    fn with_side(&mut self, frame: Frame, choice: Value, side: Value) -> Option<Frame> {
        let arguments = self.data(id::PLAIN, frame.arguments());
        // Each record, with the place in this list of the one that holds it, and the field there.
        let mut records = vec![(arguments, None)];
        let (mut pending, mut seen) = (VecDeque::from([0]), HashSet::new());
        let mut found = None;
        while let (None, Some(place)) = (found, pending.pop_front()) {
            let record: Value = records[place].0;
            for index in 0..record.header().size() {
                let part = self.peek(record.field(index));
                if part == choice {
                    found = Some((place, index));
                    break;
                }
                if !part.is_special()
                    && part.is_data()
                    && seen.len() < MOST_RECORDS
                    && seen.insert(part)
                {
                    pending.push_back(records.len());
                    records.push((part, Some((place, index))));
                }
            }
        }
        let (mut holder, mut replacement) = (Some(found?), side);
        while let Some((place, index)) = holder {
            let copy = self.memory.duplicate(records[place].0);
            copy.set_field(index, replacement);
            (holder, replacement) = (records[place].1, copy);
        }
        Some(Frame::retry(&mut self.memory, Frame::NONE, frame.function(), replacement.fields()))
    }

    /// Saves the frames as if they were unwinding, which puts them on the continuation.
    fn resume_side(&mut self, saved: Value, side: Value) -> Value {
        self.unwind(Reason::Resume, side);
        for frame in items::<Frame>(saved) {
            let (function, arguments) = (frame.function(), frame.arguments());
            if frame.is_retry() {
                self.retry(arguments, function);
            } else {
                self.then(arguments, function);
            }
        }
        PENDING
    }
}
