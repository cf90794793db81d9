//! The result of an encapsulated search, from outside: a lazy list or a lazy tree.
//!
//! An inner search outlives the call that started it. Each cell of its result that is not there yet
//! is a thunk of a *cursor*; forcing that runs the search up to its next value, fork or failure, and
//! comes back.

use super::NORMALISE;
use super::capsule::{Capsule, Shape, State};
use super::tie::Origin;
use crate::Machine;
use crate::eval::{APPLICATION, Entry, Frame, Info, Reason};
use crate::limits::Stop;
use crate::memory::{PENDING, Value, Word, id, record, wraps_a_word};
use crate::search::Parked;

pub(super) static STEP: Info =
    Info::new("an encapsulated search", Entry::A1(|m, cursor| m.step(Word::from_word(cursor))));
static STEPPED: Info = Info::new(
    "an encapsulated search",
    Entry::A2(
        |m, cursor, result| if result == AGAIN { m.step(Word::from_word(cursor)) } else { result },
    ),
);

/// What a search answers when it leaves without a result. No result is a number.
pub(super) const AGAIN: Value = Value::small(0);

record! {
    /// The only way to a search, which ends when its handle is collected.
    pub(super) struct Handle: PLAIN {
        token: Token,
    }
}

record! {
    pub(super) struct Cursor: PLAIN {
        handle: Handle,
        /// In a list, the number of values before it. In a tree, its path: a list that tells, from
        /// the last fork back, whether it goes right.
        position: Value,
        /// In a tree, the branch that leads on.
        branch: Option<Parked> => set_branch,
        /// Its result, once there is one that holds wherever the base does.
        result: Value => set_result,
    }
}

/// A search's place in its low bits, and as much of its serial as fits above.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Token(Value);

impl Token {
    const PLACE_BITS: u32 = 28;

    fn new(place: usize, serial: usize) -> Self {
        Self(Value::small((serial as i64 & 0xffff_ffff) << Self::PLACE_BITS | place as i64))
    }

    fn place(self) -> usize {
        self.0.as_index() & ((1 << Self::PLACE_BITS) - 1)
    }
}

wraps_a_word!(Token);

impl Machine {
    pub fn all_values(&mut self, expression: Value) -> Value {
        self.encapsulate(Origin::Expression(expression), Shape::List, 0)
    }

    pub fn first_value(&mut self, expression: Value) -> Value {
        self.encapsulate(Origin::Expression(expression), Shape::First, 0)
    }

    pub fn rewritten_values(&mut self, expression: Value) -> Value {
        self.encapsulate(Origin::Expression(expression), Shape::List, self.evaluator.newest_id())
    }

    pub fn search_tree(&mut self, expression: Value) -> Value {
        self.encapsulate(Origin::Expression(expression), Shape::Tree, 0)
    }

    pub fn values(&mut self, function: Value) -> Value {
        self.encapsulate(Origin::Function(function), Shape::List, 0)
    }

    pub fn tree(&mut self, function: Value) -> Value {
        self.encapsulate(Origin::Function(function), Shape::Tree, 0)
    }

    fn encapsulate(&mut self, origin: Origin, shape: Shape, last_rigid_id: i64) -> Value {
        let place = self.open_search(self.search.top(), origin, shape);
        self.logic.capsules[place].last_rigid_id = last_rigid_id;
        self.enter_new(place, if shape == Shape::Tree { Value::NIL } else { Value::index(0) })
    }

    pub(super) fn open_search(&mut self, base: u32, origin: Origin, shape: Shape) -> usize {
        let root = Frame::then(&mut self.memory, Frame::NONE, &NORMALISE, &[]);
        let place = self.search.open_scope(base, root);
        let serial = self.search.serial_at(place).unwrap_or(0);
        let token = Token::new(place, serial);
        let handle = Some(Handle::new(&mut self.memory, token));
        let mut capsule = Capsule { handle, origin, shape, family: serial, ..Capsule::default() };
        match origin {
            Origin::Expression(expression) => {
                self.search.begin_with(place, expression);
                if shape != Shape::Tree {
                    capsule.origin = Origin::Forgotten;
                }
            }
            Origin::Function(function) => {
                let call = self.thunk(&APPLICATION, &[function, token.word()]);
                self.search.begin_with(place, call);
            }
            Origin::Midway(snapshot, _) => self.search.restore(&mut self.memory, place, snapshot),
            Origin::Forgotten => {}
        }
        self.logic.install(place, capsule);
        place
    }

    /// The place of a search that is still open.
    pub(super) fn search_of(&self, token: Token) -> Option<usize> {
        let place = token.place();
        (Token::new(place, self.search.serial_at(place)?) == token).then_some(place)
    }

    pub(super) fn cursor(&mut self, place: usize, position: Value, at: Option<Parked>) -> Cursor {
        let handle = self.logic.capsules[place].handle.expect("the search is open");
        Cursor::new(&mut self.memory, handle, position, at, PENDING)
    }

    /// The result at a cursor.
    fn step(&mut self, cursor: Cursor) -> Value {
        if !cursor.result().is_pending() {
            return cursor.result();
        }
        let Some(place) = self.search_of(cursor.handle().token()) else { return self.outlived() };
        if !self.can_go_on(place, cursor) && !self.rewind(place, cursor) {
            return self.start_again(place, cursor.position());
        }
        if self.search.is_entered(place) {
            return self.stop(Stop::Loop);
        }
        self.search.depend_on(self.logic.capsules[place].tied_level());
        self.enter_at(cursor)
    }

    pub(super) fn outlived(&mut self) -> Value {
        self.raise(id::USER_ERROR, "a lazy search has outlived the search that began it")
    }

    pub(super) fn enter_new(&mut self, place: usize, position: Value) -> Value {
        let cursor = self.cursor(place, position, None);
        self.enter_at(cursor)
    }

    fn enter_at(&mut self, cursor: Cursor) -> Value {
        self.unwind(Reason::Enter, cursor.word());
        self.then(&[cursor.word()], &STEPPED)
    }

    fn can_go_on(&self, place: usize, cursor: Cursor) -> bool {
        let capsule = &self.logic.capsules[place];
        let is_there = match capsule.shape {
            Shape::Tree => cursor.branch().is_some(),
            Shape::List | Shape::First | Shape::Table => {
                cursor.position().as_index() == capsule.progress.delivered
            }
        };
        is_there
            && capsule.progress.state != State::Ended
            && self.tie_holds(place)
            && !self.search.is_orphan(place)
    }
}
