//! An encapsulated search, from inside: what it does at a fork, a failure, a value and an error.

use super::cursor::{AGAIN, Cursor, Handle, STEP};
use crate::Machine;
use crate::eval::{Branch, Entry, Frame, Info, Reason};
use crate::memory::{Collector, Value, Word, id};
use crate::options::Side;
use crate::search::LevelId;

static RAISE: Info = Info::new("error", Entry::A1(|m, error| m.unwind(Reason::Raise, error)));

/// The part of a search that only an encapsulated one has.
pub(super) struct Capsule {
    /// Weak. A free place has none.
    pub handle: Option<Handle>,
    /// A set function's closure, to start again from.
    pub origin: Value,
    /// The cursor that it works on, while it runs.
    pub cursor: Option<Cursor>,
    pub shape: Shape,
    pub state: State,
    /// It may not bind the variables up to this ID.
    pub last_rigid_id: i64,
    pub delivered: usize,
    /// After a new start: the values to pass over, or the decisions to take, last first.
    pub skip: usize,
    pub replay: Vec<Side>,
    /// The outer level that it is tied to, which it keeps sealed.
    pub tie: Option<LevelId>,
    /// Whether a normal form has had a variable or a function in it.
    pub has_loose_parts: bool,
}

/// What a search gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    List,
    /// A list that ends after one value.
    First,
    Tree,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Running,
    /// The branch has delivered its value.
    AfterValue,
    /// It has no more values where its tie holds, but may be started again elsewhere.
    Ended,
}

impl Default for Capsule {
    fn default() -> Self {
        Self {
            handle: None,
            origin: Value::NIL,
            cursor: None,
            shape: Shape::List,
            state: State::Running,
            last_rigid_id: 0,
            delivered: 0,
            skip: 0,
            replay: Vec::new(),
            tie: None,
            has_loose_parts: false,
        }
    }
}

impl Capsule {
    pub fn trace(&mut self, collector: &mut Collector) {
        collector.visit(&mut self.origin);
        collector.visit(&mut self.cursor);
    }

    pub fn tied_level(&self) -> u32 {
        self.tie.map_or(0, LevelId::number)
    }

    fn running_cursor(&self) -> Cursor {
        self.cursor.expect("a search runs for a cursor")
    }
}

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn capsule(&mut self) -> &mut Capsule {
        &mut self.logic.capsules[self.search.place()]
    }

    /// Only the search of `rewritten_values` has variables that it may not bind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_rigid(&self, variable: Value) -> bool {
        variable.variable_id() <= self.logic.last_rigid_id
    }

    /// Runs the search of the cursor that the evaluator holds.
    pub(crate) fn enter_search(&mut self) {
        let cursor = Cursor::from_word(self.evaluator.value());
        let Some(place) = self.search_of(cursor.handle().token()) else { return };
        self.enter_scope(place);
        let capsule = &mut self.logic.capsules[place];
        (capsule.cursor, self.logic.last_rigid_id) = (Some(cursor), capsule.last_rigid_id);
        if std::mem::replace(&mut capsule.state, State::Running) == State::AfterValue {
            self.fail_inside();
        } else if let Some(parked) = cursor.branch() {
            cursor.set_branch(None);
            self.unpark(parked);
        }
    }

    /// Goes back to the search that has entered this one, whose frames get `answer`.
    fn leave(&mut self, answer: Value) {
        let capsule = self.capsule();
        if capsule.tie.is_none() && answer != AGAIN {
            capsule.running_cursor().set_result(answer);
        }
        capsule.cursor = None;
        let tied_level = capsule.tied_level();
        self.leave_scope(answer);
        self.logic.last_rigid_id = self.capsule().last_rigid_id;
        self.search.depend_on(tied_level);
    }

    /// Leaves at the end of a branch.
    fn deliver(&mut self, answer: Value) {
        self.evaluator.switch(Branch::EMPTY, Value::NIL);
        self.leave(answer);
    }

    fn deliver_last(&mut self, answer: Value) {
        let place = self.search.place();
        self.deliver(answer);
        if self.logic.capsules[place].tie.is_some() {
            self.search.undo_scope(place);
            self.logic.capsules[place].state = State::Ended;
        } else {
            self.close_search(place);
        }
    }

    fn close_search(&mut self, place: usize) {
        let closed = std::mem::take(&mut self.logic.capsules[place]);
        closed.tie.into_iter().for_each(|tie| self.search.unseal(tie));
        self.search.close_scope(place);
    }

    /// Ends the searches whose handles the collector has not reached.
    pub(crate) fn close_dead_capsules(&mut self, collector: &Collector) {
        for place in 0..self.logic.capsules.len() {
            let Some(handle) = self.logic.capsules[place].handle else { continue };
            match collector.survivor(handle) {
                None => self.close_search(place),
                moved => self.logic.capsules[place].handle = moved,
            }
        }
        self.logic.capsules.truncate(self.search.trim_scopes());
    }

    /// Whether any encapsulated search has begun.
    pub(crate) fn has_encapsulated(&self) -> bool {
        !self.logic.capsules.is_empty()
    }

    /// Leaves in the middle of a branch, which goes on when the cursor is next demanded.
    pub(super) fn leave_unfinished(&mut self) {
        if self.capsule().shape == Shape::Tree {
            let parked = self.park();
            self.capsule().running_cursor().set_branch(Some(parked));
            self.deliver(AGAIN);
        } else {
            self.leave(AGAIN);
        }
    }

    pub(crate) fn leave_all_searches(&mut self) {
        while self.search.place() != 0 {
            self.leave_unfinished();
        }
    }

    /// Leaves with the error that the evaluator holds. Demanding the cursor again raises it again.
    pub(crate) fn leave_with_error(&mut self) {
        let error = self.evaluator.value();
        let again = Frame::then(&mut self.memory, Frame::NONE, &RAISE, &[]);
        self.evaluator.switch(Branch::of(again), error);
        self.leave_unfinished();
        self.evaluator.set_value(error);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fork_inside(&mut self) {
        if self.capsule().shape == Shape::Tree { self.deliver_fork() } else { self.go_left() }
    }

    fn deliver_fork(&mut self) {
        if let Some(side) = self.capsule().replay.pop() {
            return self.decide(side);
        }
        let (path, [left, right]) = (self.capsule().running_cursor().position(), self.park_sides());
        let subtrees = [(false, left), (true, right)].map(|(goes_right, parked)| {
            let path = self.cons(goes_right.word(), path);
            let cursor = self.cursor(self.search.place(), path, Some(parked));
            self.thunk(&STEP, &[cursor.word()])
        });
        let node = self.data(id::TREE_OR, &subtrees);
        self.deliver(node);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fail_inside(&mut self) {
        if self.go_right().is_none() {
            self.deliver_failure();
        }
    }

    fn deliver_failure(&mut self) {
        if self.capsule().shape == Shape::Tree {
            let leaf = self.data(id::TREE_FAIL, &[Value::small(0)]);
            self.deliver(leaf);
        } else {
            self.deliver_last(Value::NIL);
        }
    }

    pub(crate) fn deliver_value(&mut self) {
        let value = self.evaluator.value();
        let capsule = self.capsule();
        if capsule.skip > 0 {
            capsule.skip -= 1;
            return self.fail_inside();
        }
        capsule.delivered += 1;
        let (shape, position) = (capsule.shape, Value::index(capsule.delivered));
        let value = if capsule.has_loose_parts { self.copy_out(value) } else { value };
        if shape == Shape::Tree {
            let leaf = self.data(id::TREE_VALUE, &[value]);
            self.deliver(leaf);
        } else if shape == Shape::First || self.search.is_at_last_branch() {
            let list = self.cons(value, Value::NIL);
            self.deliver_last(list);
        } else {
            let cursor = self.cursor(self.search.place(), position, None);
            let rest = self.thunk(&STEP, &[cursor.word()]);
            let list = self.cons(value, rest);
            self.capsule().state = State::AfterValue;
            self.deliver(list);
        }
    }
}
