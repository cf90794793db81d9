//! Encapsulated search: the values of an expression as a lazy list or a lazy tree.
//!
//! An inner search outlives the call that started it. Each cell of its result that is not there yet
//! is a thunk of a *cursor*; forcing that runs the search up to its next value, fork or failure, and
//! comes back. A parked search stays installed, since nobody else sees its entries.
//!
//! A set function's search may be *tied* to a level of the search outside; see `proxy`. A branch
//! without that level starts the search again, and skips to its cursor. It starts on the same base,
//! so that the same choices of the function are open.

use crate::apply::APPLICATION;
use crate::limits::Stop;
use crate::machine::Machine;
use crate::normal::NORMALISE;
use crate::path::Side;
use crate::program::{Entry, Info, id};
use crate::search::{Branch, Event, Reason};
use crate::trail::Search;
use crate::value::{PENDING, Value};

pub(crate) static STEP: Info = Info::new("an encapsulated search", Entry::A1(Machine::step));
static STEPPED: Info = Info::new("an encapsulated search", Entry::A2(Machine::stepped));

/// What a search answers when it leaves without a result. No result is a number.
pub(crate) const AGAIN: Value = Value::small(0);

/// A handle is the only way to a search, which ends when its handle is collected.
mod handle {
    /// The search's place and serial, as one number.
    pub const TOKEN: usize = 0;
    /// A set function's closure, to start again from.
    pub const FUNCTION: usize = 1;
    pub const IS_TREE: usize = 2;
    /// The number of its base, and then that level's serial.
    pub const BASE: usize = 3;
}

mod cursor {
    pub const HANDLE: usize = 0;
    /// In a list, the number of values before it. In a tree, its path as a list, last side first.
    pub const POSITION: usize = 1;
    /// In a tree, the parked branch that leads on.
    pub const BRANCH: usize = 2;
    /// Its result, once there is one that holds wherever the base does.
    pub const RESULT: usize = 3;
}

/// The part of a search that only an encapsulated one uses.
pub(crate) struct Capsule {
    pub parent: usize,
    parent_serial: usize,
    /// The search that it runs for, while it does.
    pub demander: Option<usize>,
    /// Weak.
    pub handle: Value,
    /// The handle's function. From here the collector finds it before it forgets any decision.
    pub function: Value,
    /// The cursor that it works on, while it runs.
    pub cursor: Value,
    /// What its frames are resumed with, or the error that ended it.
    pub value: Value,
    state: State,
    is_tree: bool,
    /// See `Machine::last_rigid_id`.
    last_rigid_id: i64,
    delivered: usize,
    /// After a new start: the values to pass over, or the decisions to take, last first.
    skip: usize,
    replay: Vec<Side>,
    /// The number and the serial of the outer level that it is tied to.
    pub tie: Option<(u32, usize)>,
    /// Whether a normal form has had a variable or a function in it.
    pub has_loose_parts: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Running,
    /// The branch has delivered its value.
    AfterValue,
    Raised,
    /// It has no more values where its tie holds, but may be started again elsewhere.
    Ended,
}

impl Default for Capsule {
    fn default() -> Self {
        Self {
            parent: 0,
            parent_serial: 0,
            demander: None,
            handle: Value::NIL,
            function: Value::NIL,
            cursor: Value::NIL,
            value: Value::NIL,
            state: State::Running,
            is_tree: false,
            last_rigid_id: 0,
            delivered: 0,
            skip: 0,
            replay: Vec::new(),
            tie: None,
            has_loose_parts: false,
        }
    }
}

/// A token has a search's place in its low bits, and as much of its serial as fits above.
const PLACE_BITS: u32 = 28;

fn token(place: usize, serial: usize) -> Value {
    Value::small((serial as i64 & 0xffff_ffff) << PLACE_BITS | place as i64)
}

impl Machine {
    pub fn all_values(&mut self, expression: Value) -> Value {
        self.encapsulate(expression, Value::NIL, false)
    }

    pub fn rewritten_values(&mut self, expression: Value) -> Value {
        let place = self.open_search(self.top, expression, Value::NIL, false);
        self.searches[place].capsule.last_rigid_id = self.ids;
        let cursor = self.cursor(place, Value::index(0), Value::NIL);
        self.enter_at(cursor)
    }

    /// Only the search of `rewritten_values` has variables that it may not bind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_rigid(&self, variable: Value) -> bool {
        variable.captured(0).as_small() <= self.last_rigid_id
    }

    pub fn search_tree(&mut self, expression: Value) -> Value {
        self.encapsulate(expression, Value::NIL, true)
    }

    pub fn values(&mut self, function: Value) -> Value {
        self.encapsulate(Value::NIL, function, false)
    }

    pub fn tree(&mut self, function: Value) -> Value {
        self.encapsulate(Value::NIL, function, true)
    }

    fn encapsulate(&mut self, expression: Value, function: Value, is_tree: bool) -> Value {
        let place = self.open_search(self.top, expression, function, is_tree);
        let position = if is_tree { Value::NIL } else { Value::index(0) };
        let cursor = self.cursor(place, position, Value::NIL);
        self.enter_at(cursor)
    }

    fn cursor(&mut self, search: usize, position: Value, branch: Value) -> Value {
        self.plain([self.searches[search].capsule.handle, position, branch, PENDING])
    }

    /// Makes a search for the expression, or else for a call of the set function.
    fn open_search(
        &mut self,
        base: u32,
        mut expression: Value,
        function: Value,
        is_tree: bool,
    ) -> usize {
        self.serials += 1;
        let place = self.free_searches.pop().unwrap_or(self.searches.len());
        let token = token(place, self.serials);
        if function != Value::NIL {
            expression = self.thunk(&APPLICATION, &[function, token]);
        }
        let parent = self.owner_of(base);
        let [number, serial] = [base as usize, self.serial_of(base)].map(Value::index);
        let capsule = Capsule {
            parent,
            parent_serial: self.searches[parent].serial.unwrap_or(0),
            handle: self.plain([token, function, Value::boolean(is_tree), number, serial]),
            function,
            value: expression,
            is_tree,
            ..Capsule::default()
        };
        let mut search = Search::new(self.serials, base + 1, capsule);
        search.branch.continuation = self.frame(id::THEN_FRAME, Value::NIL, &NORMALISE, &[]);
        match self.searches.get_mut(place) {
            Some(free) => *free = search,
            None => self.searches.push(search),
        }
        self.searches[parent].level(base).seals += 1;
        self.depends_on = self.depends_on.max(base);
        place
    }

    /// Undoes a search that is not running, and frees its place.
    pub(crate) fn close_search(&mut self, place: usize) {
        let search = &mut self.searches[place];
        search.undo();
        (search.serial, search.capsule) = (None, Capsule::default());
        self.free_searches.push(place);
    }

    pub(crate) fn search_of(&self, token: Value) -> Option<usize> {
        let place = token.as_index() & ((1 << PLACE_BITS) - 1);
        (self::token(place, self.searches[place].serial?) == token).then_some(place)
    }

    /// The result at a cursor.
    fn step(&mut self, cursor: Value) -> Value {
        if !cursor.field(cursor::RESULT).is_pending() {
            return cursor.field(cursor::RESULT);
        }
        let handle = cursor.field(cursor::HANDLE);
        match self.search_of(handle.field(handle::TOKEN)) {
            Some(place) if self.can_go_on(place, cursor) => {
                let capsule = &self.searches[place].capsule;
                if capsule.demander.is_some() {
                    return self.stop(Stop::Loop);
                }
                self.depends_on = self.depends_on.max(capsule.tie.map_or(0, |tie| tie.0));
                self.enter_at(cursor)
            }
            _ if handle.field(handle::FUNCTION) != Value::NIL => self.start_again(cursor),
            _ => self.raise(id::USER_ERROR, "a lazy search has outlived the search that began it"),
        }
    }

    fn enter_at(&mut self, cursor: Value) -> Value {
        self.unwind(Reason::Enter, cursor);
        self.then(&[cursor], &STEPPED)
    }

    fn stepped(&mut self, cursor: Value, result: Value) -> Value {
        if result == AGAIN { self.step(cursor) } else { result }
    }

    fn can_go_on(&self, place: usize, cursor: Value) -> bool {
        let capsule = &self.searches[place].capsule;
        let is_there = if capsule.is_tree {
            cursor.field(cursor::BRANCH) != Value::NIL
        } else {
            cursor.field(cursor::POSITION).as_index() == capsule.delivered
        };
        is_there
            && capsule.state != State::Ended
            && self.tie_holds(place)
            && self.searches[capsule.parent].serial == Some(capsule.parent_serial)
    }

    pub(crate) fn tie_holds(&self, search: usize) -> bool {
        self.searches[search]
            .capsule
            .tie
            .is_none_or(|(level, serial)| self.has_level(level, serial))
    }

    fn has_level(&self, level: u32, serial: usize) -> bool {
        level <= self.top && self.serial_of(level) == serial
    }

    pub(crate) fn serial_of(&self, level: u32) -> usize {
        let owner = &self.searches[self.owner_of(level)];
        owner.levels[(level - owner.first) as usize].serial
    }

    fn start_again(&mut self, old: Value) -> Value {
        let (handle, position) = (old.field(cursor::HANDLE), old.field(cursor::POSITION));
        let is_tree = handle.field(handle::IS_TREE).is_true();
        let [base, serial] = [0, 1].map(|part| handle.field(handle::BASE + part).as_index());
        // The base is gone if the set was carried out of the search that began it.
        let base = if self.has_level(base as u32, serial) { base as u32 } else { self.top };
        let place = self.open_search(base, Value::NIL, handle.field(handle::FUNCTION), is_tree);
        let capsule = &mut self.searches[place].capsule;
        if is_tree {
            let mut path = position;
            while path != Value::NIL {
                capsule.replay.push(if path.field(0).is_true() { Side::Right } else { Side::Left });
                path = path.field(1);
            }
        } else {
            (capsule.skip, capsule.delivered) = (position.as_index(), position.as_index());
        }
        let cursor = self.cursor(place, position, Value::NIL);
        self.enter_at(cursor)
    }

    /// Runs the search of the cursor in `self.value`.
    pub(crate) fn enter_search(&mut self) -> Option<Event> {
        let cursor = self.value;
        let place = self.search_of(cursor.field(cursor::HANDLE).field(handle::TOKEN))?;
        let demander = self.current;
        self.switch_to(place);
        let capsule = &mut self.searches[place].capsule;
        (capsule.demander, capsule.cursor) = (Some(demander), cursor);
        self.value = std::mem::replace(&mut capsule.value, Value::NIL);
        let state = std::mem::replace(&mut capsule.state, State::Running);
        let parked = cursor.field(cursor::BRANCH);
        match state {
            State::Raised => return self.catch_error(),
            State::AfterValue => return self.fail_inside(),
            State::Running if parked != Value::NIL => {
                cursor.set_field(cursor::BRANCH, Value::NIL);
                self.unpark(parked);
            }
            State::Running | State::Ended => {}
        }
        None
    }

    /// Changes the running search, and with it what is visible.
    fn switch_to(&mut self, place: usize) {
        let (branch, depends_on) = (self.branch, self.depends_on);
        let old = self.search();
        (old.branch, old.depends_on) = (branch, depends_on);
        self.show_ancestors(false);
        self.current = place;
        self.show_ancestors(true);
        let new = &mut self.searches[place];
        self.branch = std::mem::replace(&mut new.branch, Branch::EMPTY);
        (self.depends_on, self.top) = (new.depends_on, new.top());
        self.last_rigid_id = new.capsule.last_rigid_id;
    }

    fn show_ancestors(&mut self, visible: bool) {
        let (mut place, mut below) = (self.current, u32::MAX);
        loop {
            let search = &mut self.searches[place];
            search.visible_below = if visible { below } else { 0 };
            if place == 0 {
                return;
            }
            (place, below) = (search.capsule.parent, search.first);
        }
    }

    /// Goes back to the demander, whose frames get `answer`.
    fn leave(&mut self, answer: Value) {
        let capsule = &mut self.search().capsule;
        let (demander, tie) = (capsule.demander.take().unwrap_or(0), capsule.tie);
        let cursor = std::mem::replace(&mut capsule.cursor, Value::NIL);
        if tie.is_none() && answer != AGAIN {
            cursor.set_field(cursor::RESULT, answer);
        }
        self.switch_to(demander);
        self.depends_on = self.depends_on.max(tie.map_or(0, |tie| tie.0));
        self.value = answer;
    }

    /// Leaves in the middle of a branch, which goes on when the cursor is next demanded.
    pub(crate) fn leave_unfinished(&mut self) {
        if self.search().capsule.is_tree {
            let parked = self.park(None);
            self.search().capsule.cursor.set_field(cursor::BRANCH, parked);
            self.branch = Branch::EMPTY;
        } else {
            self.searches[self.current].capsule.value = self.value;
        }
        self.leave(AGAIN);
    }

    pub(crate) fn leave_all_searches(&mut self) {
        while self.current != 0 {
            self.leave_unfinished();
        }
    }

    /// Leaves with the error in `self.value`. Demanding the cursor again raises it again.
    pub(crate) fn leave_with_error(&mut self) {
        let error = self.value;
        if self.search().capsule.is_tree {
            self.branch = Branch::EMPTY;
            self.push_frame(&crate::io::THROW, &[]);
        } else {
            self.search().capsule.state = State::Raised;
        }
        self.leave_unfinished();
        self.value = error;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fork_inside(&mut self) -> Option<Event> {
        if self.search().capsule.is_tree {
            self.deliver_fork();
        } else {
            self.go_left();
        }
        None
    }

    fn deliver_fork(&mut self) {
        if let Some(side) = self.search().capsule.replay.pop() {
            return self.decide(side);
        }
        self.statistics.choices += 1;
        let path = self.search().capsule.cursor.field(cursor::POSITION);
        let subtrees = [Side::Left, Side::Right].map(|side| {
            let (parked, path) =
                (self.park(Some(side)), self.cons(Value::boolean(side == Side::Right), path));
            let cursor = self.cursor(self.current, path, parked);
            self.thunk(&STEP, &[cursor])
        });
        let node = self.data(id::TREE_OR, &subtrees);
        self.branch = Branch::EMPTY;
        self.leave(node);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fail_inside(&mut self) -> Option<Event> {
        if self.go_right().is_none() {
            self.deliver_failure();
        }
        None
    }

    fn deliver_failure(&mut self) {
        self.branch = Branch::EMPTY;
        if self.search().capsule.is_tree {
            let leaf = self.data(id::TREE_FAIL, &[Value::small(0)]);
            return self.leave(leaf);
        }
        self.leave_for_good(Value::NIL);
    }

    fn leave_for_good(&mut self, answer: Value) {
        let place = self.current;
        let (parent, base) = (self.searches[place].capsule.parent, self.searches[place].first - 1);
        self.leave(answer);
        let search = &mut self.searches[place];
        if search.capsule.tie.is_some() {
            search.undo();
            search.capsule.state = State::Ended;
        } else {
            self.close_search(place);
            self.searches[parent].level(base).seals -= 1;
        }
    }

    pub(crate) fn deliver_value(&mut self) -> Option<Event> {
        let capsule = &mut self.search().capsule;
        if capsule.skip > 0 {
            capsule.skip -= 1;
            return self.fail_inside();
        }
        capsule.delivered += 1;
        let (is_tree, position) = (capsule.is_tree, Value::index(capsule.delivered));
        let value = if capsule.has_loose_parts { self.export(self.value) } else { self.value };
        self.branch = Branch::EMPTY;
        if is_tree {
            let leaf = self.data(id::TREE_VALUE, &[value]);
            self.leave(leaf);
        } else if self.search().alternatives.is_empty() {
            let list = self.cons(value, Value::NIL);
            self.leave_for_good(list);
        } else {
            let cursor = self.cursor(self.current, position, Value::NIL);
            let rest = self.thunk(&STEP, &[cursor]);
            let list = self.cons(value, rest);
            self.search().capsule.state = State::AfterValue;
            self.leave(list);
        }
        None
    }
}
