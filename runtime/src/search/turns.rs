//! Breadth-first and fair search: parked branches take turns.
//!
//! Installing a branch costs the length of its trails. So that this never outweighs the work, a
//! costly branch *runs ahead*: it goes on into the subtree below its fork, and notes in each parked
//! branch there what came of it. When such a branch has its turn, the note is read instead. Values
//! and errors therefore come in the same order as without running ahead.

use std::collections::VecDeque;

use super::strategy::Next;
use super::{Event, Parked};
use crate::Machine;
use crate::limits::{Request, Stop};
use crate::memory::{Collector, Value, Word, id};
use crate::options::Strategy;

/// Installing fewer entries and levels than this is not worth making up for.
const COSTLY: usize = 64;
/// For each that was installed, so many words may be allocated ahead.
const WORDS_AHEAD: usize = 24;
/// Each so many make a time slice last one more tick of the timer.
const PER_TICK: usize = 10_000;

#[derive(Default)]
pub(super) struct Turns {
    queue: VecDeque<Parked>,
    /// The branches that may run ahead, and the one that does.
    ahead: VecDeque<Parked>,
    running_ahead: Option<Parked>,
    /// Running ahead ends when so many words have been allocated.
    ahead_until: u64,
    /// The ticks that do not end the time slice yet.
    ticks_left: usize,
}

/// What came of a branch that ran ahead.
pub(super) enum Note {
    Failed,
    Forked(Parked, Parked),
    Found(Value),
    /// Its time was over, and this is the rest of it.
    Unfinished(Parked),
}

impl Turns {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn is_ahead(&self) -> bool {
        self.running_ahead.is_some()
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.queue.iter_mut().chain(&mut self.ahead).for_each(|parked| collector.visit(parked));
        collector.visit(&mut self.running_ahead);
    }

    pub fn words(&self) -> usize {
        self.queue.len() + self.ahead.len()
    }
}

impl Note {
    fn read(parked: Parked) -> Option<Self> {
        let note = Option::<Value>::from_word(parked.note())?;
        let branch = |index| Parked::from_word(note.field(index));
        Some(match note.constructor_id() {
            id::TREE_OR => Self::Forked(branch(0), branch(1)),
            id::TREE_VALUE => Self::Found(note.field(0)),
            id::JUST => Self::Unfinished(branch(0)),
            _ => Self::Failed,
        })
    }
}

impl Machine {
    fn turns(&mut self) -> &mut Turns {
        &mut self.search.scheduler.turns
    }

    /// Keeps the note if the running branch is ahead of its turn, and tells whether it is.
    pub(super) fn note(&mut self, note: Note) -> bool {
        let Some(parked) = self.turns().running_ahead.take() else { return false };
        parked.set_note(match note {
            Note::Failed => Value::nullary(id::NOTHING),
            Note::Forked(left, right) => self.data(id::TREE_OR, &[left.word(), right.word()]),
            Note::Found(value) => {
                let value = self.copy_out(value);
                self.data(id::TREE_VALUE, &[value])
            }
            Note::Unfinished(rest) => self.data(id::JUST, &[rest.word()]),
        });
        true
    }

    pub(super) fn queue_sides(&mut self) {
        let [left, right] = self.park_sides();
        if !self.note(Note::Forked(left, right)) {
            self.turns().queue.extend([left, right]);
        }
        if self.memory.allocated_words() < self.turns().ahead_until {
            self.turns().ahead.extend([left, right]);
        }
    }

    /// The timer has ticked. Ends the time slice, if there are slices and this one has paid.
    pub(super) fn tick(&mut self) -> Option<Event> {
        let is_fair = self.search.scheduler.strategy == Strategy::Fair;
        let turns = self.turns();
        if let Some(left) = turns.ticks_left.checked_sub(1) {
            turns.ticks_left = left;
            return None;
        }
        turns.ahead_until = 0;
        if turns.is_empty() || !is_fair && !turns.is_ahead() {
            return None;
        }
        self.leave_all_searches();
        let rest = self.park();
        if !self.note(Note::Unfinished(rest)) {
            self.turns().queue.push_back(rest);
        }
        self.next_turn()
    }

    /// Ends the time slice at the next poll, if every other branch is sure to get one. Tells if so.
    pub(crate) fn give_way(&mut self) -> bool {
        let is_sure = self.search.scheduler.strategy == Strategy::Fair && self.search.takes_turns();
        if is_sure {
            self.turns().ticks_left = 0;
            self.limits.signal().raise(Request::EndSlice);
        }
        is_sure
    }

    /// Makes up for work that only brought the branch back to where it was, in entries installed.
    pub(crate) fn lengthen_slice(&mut self, cost: usize) {
        self.turns().ticks_left += cost / PER_TICK;
    }

    /// An error of a branch that is ahead waits for its turn, when it runs again.
    pub(super) fn stop_in_turn(&mut self, why: Stop) -> Option<Event> {
        let is_own = why == Stop::Loop
            || matches!(why, Stop::Raised { .. }) && self.search.scopes.current == 0;
        if !is_own || self.turns().running_ahead.take().is_none() {
            return Some(Event::Stopped(why));
        }
        while self.search.scopes.current != 0 {
            self.leave_with_loop();
        }
        self.next_turn()
    }

    /// Leaves the running branch for good.
    pub(super) fn next_turn(&mut self) -> Option<Event> {
        self.note(Note::Failed);
        if let Some(parked) = self.turns().ahead.pop_front() {
            if self.memory.allocated_words() < self.turns().ahead_until && !self.has_performed() {
                let cost = self.unpark(parked) as u64;
                let turns = self.turns();
                turns.ahead_until = turns.ahead_until.saturating_sub(cost);
                turns.running_ahead = Some(parked);
                return None;
            }
            self.turns().ahead.clear();
        }
        while let Some(parked) = self.turns().queue.pop_front() {
            match Note::read(parked) {
                None => {
                    self.take_turn(parked);
                    return None;
                }
                Some(Note::Failed) => {}
                Some(Note::Forked(left, right)) => self.turns().queue.extend([left, right]),
                Some(Note::Unfinished(rest)) => self.turns().queue.push_front(rest),
                Some(Note::Found(value)) => {
                    self.search.scheduler.next = Next::Backtrack;
                    return Some(Event::Value(value));
                }
            }
        }
        Some(Event::Exhausted)
    }

    fn take_turn(&mut self, parked: Parked) {
        let cost = self.unpark(parked);
        let is_costly = cost >= if self.memory.policy().is_stressed() { 2 } else { COSTLY };
        self.turns().ticks_left = cost / PER_TICK;
        // What runs ahead may loop, so it needs the timer. What a branch leaves, its neighbours use.
        if is_costly && self.limits.have_slices() {
            self.limits.signal().take(Request::EndSlice);
            self.turns().ahead_until = self.memory.allocated_words() + (WORDS_AHEAD * cost) as u64;
        }
    }
}
