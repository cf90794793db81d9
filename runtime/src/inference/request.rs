//! How running Curry code comes to a draw, to a variable or to evidence, and asks the query about it.
//!
//! It leaves a request and unwinds, so that its frames are on the heap for the query to take.

use num_bigint::BigInt;

use super::addresses::Address;
use super::graph::{NodeId, Source, Token};
use super::weight::Number;
use crate::Machine;
use crate::eval::{Demand, Entry, Frame, Info, Reason, View};
use crate::memory::{Value, id};

pub(super) enum Request {
    Read(Source),
    Variable(NodeId),
    /// A course that conditions the whole query, and the message if it is impossible.
    Condition {
        address: Address,
        course: Value,
        complaint: Value,
    },
    /// The top frame is going to change the running search.
    Driver,
    /// Both sides of a choice have a value.
    Ambiguity,
    /// Nothing that a query can answer.
    Unruly,
}

/// What a thunk becomes when it turns out to depend on a draw. It captures a [`ticket`].
static VARIABLE: Info = Info::new("a draw", Entry::A1(Machine::read_variable));
static WEIGHING_VARIABLE: Info = Info::new("a draw", Entry::A1(Machine::read_variable)).weighing();

/// Takes an address, and the normal form of the weights.
static DRAW: Info = Info::new("a draw", Entry::A2(Machine::draw_with));
static DRAWN: Info = Info::new("a draw", Entry::A1(|_, index| index));

/// Lies below a computation whose head normal form is needed.
pub(super) static HEAD: Info = Info::new("a query", Entry::A1(|_, head| head)).after(&Demand::Head);

/// Takes a value, and what it does not need.
static RETURN: Info = Info::new("?", Entry::A2(|_, value, _| value));

/// Takes the variable for the right side of a choice, and the outcome of the left side.
static OTHERWISE: Info = Info::new("?", Entry::A2(Machine::read_right_side));

/// Takes the outcomes of both sides.
static EITHER: Info = Info::new(
    "?",
    Entry::A2(|m, left, right| match (left, right) {
        (FAILED, FAILED) => m.fail(),
        (FAILED, only) | (only, FAILED) => only,
        _ => m.leave_request(Request::Ambiguity),
    }),
);

/// What those two are handed for a side without a value. No constructor has its ID.
pub(super) const FAILED: Value = Value::nullary(id::INTERNAL);

pub(super) fn sees_failure(frame: Frame) -> bool {
    frame.is_of(&OTHERWISE) || frame.is_of(&EITHER)
}

/// Takes a course, whether its value is to be spelled, and what it does not need.
static FOLLOW: Info =
    Info::new("a query", Entry::A3(|m, course, spells, _| m.and_then(course, &[spells], &COURSE)));
static COURSE: Info = Info::new("a query", Entry::A2(Machine::follow_course)).after(&Demand::Head);
static WEIGH: Info = Info::new("a query", Entry::A3(Machine::weigh_course));

/// Takes a position, the list of the terms that are still to be spelled, and what it does not need.
static SPELL: Info = Info::new("a query", Entry::A3(Machine::spell_terms));
static TOKEN: Info = Info::new("a query", Entry::A3(Machine::spell_head)).after(&Demand::Head);

/// Names an address or a node of the query with that serial number.
pub(super) fn ticket(serial: u32, number: u32) -> Value {
    Value::small(i64::from(serial) << 32 | i64::from(number))
}

fn punched(ticket: Value) -> (u32, u32) {
    ((ticket.as_small() >> 32) as u32, ticket.as_small() as u32)
}

pub(super) fn is_variable(cell: Value) -> bool {
    std::ptr::eq(cell.info(), &VARIABLE) || std::ptr::eq(cell.info(), &WEIGHING_VARIABLE)
}

impl Machine {
    /// `Int -> Int`: the address of the part before a bind. That of the part after it is one more.
    pub fn early_address(&mut self, address: Value) -> Value {
        let (serial, bind) = punched(address);
        match self.inference.find(serial) {
            Some(query) => ticket(serial, query.addresses.early_part(bind)),
            None => self.outlive_query(),
        }
    }

    /// `Int -> [Number] -> Int`. That a thunk was evaluated may have rested on a supposition, so all
    /// operands are normalised here.
    pub fn draw_at(&mut self, address: Value, weights: Value) -> Value {
        let weights = self.ground_normal_form(weights);
        self.and_then(weights, &[address], &DRAW)
    }

    fn draw_with(&mut self, address: Value, weights: Value) -> Value {
        let (serial, address) = punched(address);
        let weights = self.elements(weights).map(read_weight).collect();
        self.ask_query(serial, Request::Read(Source::Draw(address, weights)));
        self.then(&[], &DRAWN)
    }

    /// `Int -> String -> Course () -> ()`, of an evaluated string.
    pub fn condition_query(&mut self, address: Value, complaint: Value, course: Value) -> Value {
        let (serial, address) = punched(address);
        self.ask_query(serial, Request::Condition { address, course, complaint })
    }

    /// For a frame that cannot run in a query's step. If it is in one, an unwinding has begun: it is
    /// to save itself, and the driver will run it.
    pub(crate) fn asks_for_driver(&mut self) -> bool {
        self.inference.running.is_some() && self.leave_request(Request::Driver).is_pending()
    }

    pub(super) fn variable_cell(&mut self, serial: u32, node: NodeId, weighs: bool) -> Value {
        self.thunk(if weighs { &WEIGHING_VARIABLE } else { &VARIABLE }, &[ticket(serial, node)])
    }

    fn read_variable(&mut self, ticket: Value) -> Value {
        let (serial, node) = punched(ticket);
        self.ask_query(serial, Request::Variable(node))
    }

    pub(super) fn returning_frame(&mut self, value: Value) -> Frame {
        Frame::then(&mut self.memory, Frame::NONE, &RETURN, &[value])
    }

    pub(super) fn otherwise_frame(&mut self, right: Value) -> Frame {
        Frame::then(&mut self.memory, Frame::NONE, &OTHERWISE, &[right])
    }

    fn read_right_side(&mut self, right: Value, left: Value) -> Value {
        self.read_variable(right.captured(0));
        self.then(&[left], &EITHER)
    }

    /// The frame that follows a course to its end.
    pub(super) fn course_frame(&mut self, course: Value, spells: bool) -> Frame {
        Frame::then(&mut self.memory, Frame::NONE, &FOLLOW, &[course, Value::boolean(spells)])
    }

    /// A course is `Likely weight course` or `Ends value`.
    fn follow_course(&mut self, spells: Value, course: Value) -> Value {
        match *course.fields() {
            [weight, rest] => {
                let weight = self.ground_normal_form(weight);
                self.and_then(weight, &[rest, spells], &WEIGH)
            }
            _ if spells.is_true() => {
                self.and_then(course.field(0), &[Value::small(0), Value::NIL], &TOKEN)
            }
            _ => course.field(0),
        }
    }

    fn weigh_course(&mut self, rest: Value, spells: Value, weight: Value) -> Value {
        self.leave_request(Request::Read(Source::Weight(read_weight(weight))));
        self.then(&[rest, spells], &FOLLOW)
    }

    fn spell_terms(&mut self, position: Value, terms: Value, _: Value) -> Value {
        if terms == Value::NIL {
            return Value::UNIT;
        }
        self.and_then(terms.field(0), &[position, terms.field(1)], &TOKEN)
    }

    fn spell_head(&mut self, position: Value, mut terms: Value, head: Value) -> Value {
        let token = match self.view(head) {
            View::Int(number) => Token::Int(BigInt::from(number)),
            View::Big(number) => Token::Int(number),
            View::Float(number) => Token::Float(ordered((number + 0.0).to_bits() as i64)),
            View::Char(code) => Token::Char(code),
            View::Data(id, fields) => {
                terms = fields.iter().rfold(terms, |terms, &field| self.cons(field, terms));
                Token::Data(id, fields.len())
            }
            _ => return self.leave_request(Request::Unruly),
        };
        self.leave_request(Request::Read(Source::Token(position.as_index() as u32, token)));
        self.then(&[Value::index(position.as_index() + 1), terms], &SPELL)
    }

    /// The first term that the tokens spell.
    pub(super) fn spelled(&mut self, tokens: &[Token]) -> Value {
        let (mut missing, mut terms) = (1, Vec::new());
        let length = tokens.iter().position(|token| {
            missing = missing - 1 + if let Token::Data(_, arity) = token { *arity } else { 0 };
            missing == 0
        });
        for token in tokens[..length.map_or(0, |last| last + 1)].iter().rev() {
            let term = match *token {
                Token::Int(ref number) => self.big(number),
                Token::Float(bits) => self.float(f64::from_bits(ordered(bits) as u64)),
                Token::Char(code) => Value::character(code),
                Token::Data(id, 0) => Value::nullary(id),
                Token::Data(id, arity) => {
                    let fields: Vec<_> = terms.drain(terms.len() - arity..).rev().collect();
                    self.data(id, &fields)
                }
            };
            terms.push(term);
        }
        terms.pop().unwrap_or(Value::UNIT)
    }

    pub(super) fn number_value(&mut self, number: Number) -> Value {
        let (side, pair) = match number {
            Number::Rounded(bits, power) => {
                (id::LEFT, [self.float(f64::from_bits(bits)), self.int(power)])
            }
            Number::Exact(above, below) => {
                (id::RIGHT, [self.big(&above.into()), self.big(&below.into())])
            }
        };
        let pair = self.data(id::UNIT + 2, &pair);
        self.data(side, &[pair])
    }

    /// A search inside the model that comes to one of its draws would capture that. The query gives up.
    fn ask_query(&mut self, serial: u32, request: Request) -> Value {
        if self.inference.running == Some(serial) {
            return self.leave_request(request);
        }
        match self.inference.find(serial) {
            Some(query) => query.is_spoiled = true,
            None => return self.outlive_query(),
        }
        self.fail()
    }

    fn leave_request(&mut self, request: Request) -> Value {
        self.inference.request = Some(request);
        self.unwind(Reason::Resume, Value::UNIT)
    }

    fn outlive_query(&mut self) -> Value {
        self.raise(
            id::USER_ERROR,
            "a function in an outcome needs a draw of a query that has ended",
        )
    }
}

/// Reads the normal form of an `Either (Float, Int) (Int, Int)`.
fn read_weight(number: Value) -> Number {
    let (first, second) = (number.field(0).field(0), number.field(0).field(1));
    if number.has_id(id::LEFT) {
        return Number::Rounded(first.as_float().to_bits(), second.small_or_least());
    }
    Number::Exact(first.to_big().into_parts().1, second.to_big().into_parts().1)
}

/// Turns the bits of floats into integers in the same order, and back.
fn ordered(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}
