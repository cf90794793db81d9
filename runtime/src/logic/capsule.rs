//! An encapsulated search, from inside: what it does at a fork, a failure, a value and an error.

use super::cursor::{AGAIN, Cursor, Handle, STEP};
use super::producer::Ending;
use super::tie::{Origin, Stage};
use crate::Machine;
use crate::eval::{Branch, Entry, Frame, Info, RAISE};
use crate::limits::Stop;
use crate::memory::{Collector, Value, Word, id};
use crate::options::Side;
use crate::search::LevelId;

static LOOP: Info = Info::new("a loop", Entry::A1(|m, _| m.stop(Stop::Loop)));

/// The part of a search that only an encapsulated one has.
pub(super) struct Capsule {
    /// Weak. A free place has none.
    pub handle: Option<Handle>,
    pub origin: Origin,
    /// Tells its threads from those of other searches. One that goes on from a snapshot inherits it.
    pub family: usize,
    /// The cursor that it works on, while it runs.
    pub cursor: Option<Cursor>,
    pub shape: Shape,
    pub progress: Progress,
    /// It may not bind the variables up to this ID.
    pub last_rigid_id: i64,
    /// After a new start of a tree: the decisions to take, last first.
    pub replay: Vec<Side>,
    /// The outer level that it is tied to, which it keeps sealed.
    pub tie: Option<LevelId>,
    /// Then some of its cursors have no result, and may need its origin.
    pub was_tied: bool,
    /// Oldest first.
    pub stages: Vec<Stage>,
    /// A list of the bindings outside that it has waited for.
    pub news: Value,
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
    /// Nothing: it is a [producer](super::producer).
    Table,
}

/// How far a list has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub state: State,
    /// The position of the cursor that it works for.
    pub delivered: usize,
    /// The values that it has to pass over before that.
    skip: usize,
}

impl Progress {
    /// The values that it has found.
    pub fn passed(self) -> usize {
        self.delivered - self.skip
    }

    pub fn skipping_to(self, position: usize) -> Self {
        Self { delivered: position, skip: position - self.passed(), ..self }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum State {
    #[default]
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
            origin: Origin::Forgotten,
            family: 0,
            cursor: None,
            shape: Shape::List,
            progress: Progress::default(),
            last_rigid_id: 0,
            replay: Vec::new(),
            tie: None,
            was_tied: false,
            stages: Vec::new(),
            news: Value::NIL,
            has_loose_parts: false,
        }
    }
}

impl Capsule {
    pub fn trace(&mut self, collector: &mut Collector) {
        self.origin.trace(collector);
        self.stages.iter_mut().for_each(|stage| stage.mark.trace(collector));
        collector.visit(&mut self.news);
        collector.visit(&mut self.cursor);
    }

    pub fn tied_level(&self) -> u32 {
        self.tie.map_or(0, LevelId::number)
    }

    pub fn has_ended(&self) -> bool {
        self.progress.state == State::Ended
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
        if std::mem::replace(&mut capsule.progress.state, State::Running) == State::AfterValue {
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
        let capsule = &mut self.logic.capsules[place];
        capsule.progress.state = State::Ended;
        if capsule.tie.is_none() && !capsule.was_tied {
            self.close_search(place);
        } else if capsule.stages.is_empty() {
            self.search.undo_scope(place);
        }
    }

    pub(crate) fn close_search(&mut self, place: usize) {
        self.set_tie(place, None);
        self.logic.capsules[place] = Capsule::default();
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
        match self.capsule().shape {
            Shape::List | Shape::First => self.leave(AGAIN),
            Shape::Table => self.tell_owner(Ending::Broken),
            Shape::Tree => {
                let parked = self.park();
                self.capsule().running_cursor().set_branch(Some(parked));
                self.deliver(AGAIN);
            }
        }
    }

    pub(crate) fn leave_all_searches(&mut self) {
        self.tell_owner(Ending::Preempted);
        while self.search.place() != 0 {
            self.leave_unfinished();
        }
    }

    /// Leaves with the error that the evaluator holds. Demanding the cursor again raises it again.
    pub(crate) fn leave_with_error(&mut self) {
        self.leave_to_repeat(&RAISE);
    }

    pub(crate) fn leave_with_loop(&mut self) {
        self.leave_to_repeat(&LOOP);
    }

    fn leave_to_repeat(&mut self, ending: &'static Info) {
        let value = self.evaluator.value();
        let again = Frame::then(&mut self.memory, Frame::NONE, ending, &[]);
        self.evaluator.switch(Branch::of(again), value);
        self.leave_unfinished();
        self.evaluator.set_value(value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fork_inside(&mut self) {
        if self.capsule().shape == Shape::Tree {
            return self.deliver_fork();
        }
        self.search.allow_direct_forks();
        self.go_left();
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
        match self.capsule().shape {
            Shape::List | Shape::First => self.deliver_last(Value::NIL),
            Shape::Table => self.tell_owner(Ending::Exhausted),
            Shape::Tree => {
                let leaf = self.data(id::TREE_FAIL, &[Value::small(0)]);
                self.deliver(leaf);
            }
        }
    }

    pub(crate) fn deliver_value(&mut self) {
        let value = self.evaluator.value();
        let capsule = self.capsule();
        if capsule.progress.skip > 0 || capsule.shape == Shape::Table {
            capsule.progress.skip = capsule.progress.skip.saturating_sub(1);
            return self.fail_inside();
        }
        capsule.progress.delivered += 1;
        let (shape, position) = (capsule.shape, Value::index(capsule.progress.delivered));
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
            self.capsule().progress.state = State::AfterValue;
            self.deliver(list);
        }
    }
}
