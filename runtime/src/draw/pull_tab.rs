//! Pull-tabbing, for the picture of an unpruned tree.
//!
//! A search decides a choice once, and so never sees what the decision rules out. Here the choice
//! stays undecided and moves outwards instead: the thunk `f (a ?1 b)` becomes `f a ?1 f b`, where
//! each side is a thunk that resumes the frames of `f`. Only a copy that has come to the root forks,
//! so each use of a shared choice is a fork of its own, with the same ID.

use std::collections::{HashSet, VecDeque};

use crate::frame::{frames, is_frame_of};
use crate::machine::Machine;
use crate::normal::NORMALISE;
use crate::program::{Entry, Info, id};
use crate::search::Reason;
use crate::unify::is_data;
use crate::value::{PENDING, Value};

/// Takes a list of frames, and the value to resume them with.
static RESUME: Info = Info::new("?", Entry::A2(Machine::resume_side));

/// How many records a frame's arguments are searched through.
const MOST_RECORDS: usize = 10_000;

impl Machine {
    /// At a fork: the choice's ID and label.
    pub(super) fn pending_choice(&self) -> (i64, Option<String>) {
        let parts = self.value.as_cell().words_from(1);
        (parts[2].as_small(), parts.get(3).map(|label| self.text(*label)))
    }

    /// At a fork: moves the choice out of the innermost thunk, or up to the root. If it is there
    /// already, or must be decided where it is, the answer is `false` and the fork stands.
    pub(super) fn pull_tab(&mut self) -> bool {
        let (choice, continuation) = (self.value, self.branch.continuation);
        let is_root = is_frame_of(continuation, &NORMALISE) && continuation.field(0) == Value::NIL;
        if is_root || self.branch.threads != Value::NIL {
            return false;
        }
        let inner: Vec<_> = frames(continuation)
            .take_while(|frame| frame.record_id() != id::UPDATE_FRAME)
            .collect();
        let (Some(&first), Some(&last)) = (inner.first(), inner.last()) else { return false };

        let pulled = self.duplicate(choice);
        pulled.set_slot(PENDING);
        for index in 0..2 {
            let (side, mut copies) = (choice.captured(index), inner.clone());
            if first.record_id() == id::RETRY_FRAME {
                let Some(copy) = self.with_side(first, choice, side) else { return false };
                copies[0] = copy;
            }
            for frame in &mut copies {
                *frame = self.duplicate(*frame);
                frame.set_field(0, Value::NIL);
            }
            let copies = self.list(&copies);
            pulled.set_captured(index, self.thunk(&RESUME, &[copies, side]));
        }
        (self.value, self.branch.continuation) = (pulled, last.field(0));
        if self.branch.continuation == Value::NIL {
            self.push_frame(&NORMALISE, &[]);
        }
        self.pass_over_fork();
        true
    }

    /// A retry frame looks at its arguments again, so one mention of the choice among them, the
    /// outermost and leftmost, has to become the side. The records on the way are copied.
    fn with_side(&mut self, frame: Value, choice: Value, side: Value) -> Option<Value> {
        // Each record, with the place in this list of the one that holds it, and the field there.
        let mut records = vec![(frame, None)];
        let (mut pending, mut seen) = (VecDeque::from([0]), HashSet::new());
        let mut found = None;
        while let (None, Some(place)) = (found, pending.pop_front()) {
            let record: Value = records[place].0;
            for index in if place == 0 { 2 } else { 0 }..record.header().size() {
                let part = self.peek(record.field(index));
                if part == choice {
                    found = Some((place, index));
                    break;
                }
                if !part.is_special()
                    && is_data(part)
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
            let copy = self.duplicate(records[place].0);
            copy.set_field(index, replacement);
            (holder, replacement) = (records[place].1, copy);
        }
        Some(replacement)
    }

    /// Saves the frames as if they were unwinding, which puts them on the continuation.
    fn resume_side(&mut self, saved: Value, side: Value) -> Value {
        self.unwind(Reason::Interrupt, side);
        for frame in self.elements(saved).collect::<Vec<_>>() {
            let (function, arguments) = (frame.field(1).as_info(), &frame.fields()[2..]);
            if frame.record_id() == id::RETRY_FRAME {
                self.retry(arguments, function);
            } else {
                self.then(arguments, function);
            }
        }
        PENDING
    }
}
