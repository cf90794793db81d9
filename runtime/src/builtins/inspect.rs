//! The primitives that look at whole terms and their variables.

use std::cmp::Ordering;

use crate::Machine;
use crate::eval::{Demand, Entry, Info, View};
use crate::memory::{Kind, Value, id};

static IS_VARIABLE: Info =
    Info::new("isVar", Entry::A1(|_, head| Value::boolean(head.is_special()))).after(&Demand::Head);
static SAME_VARIABLE: Info = Info::new("identicalVar", Entry::A2(Machine::same_variable));
static IS_GROUND: Info =
    Info::new("isGround", Entry::A1(|m, term| Value::boolean(m.has_no_variable(term))));
static COMPARE: Info = Info::new(
    "compareAnyTerm",
    Entry::A1(|m, pair| {
        let order = m.compare_normal_forms(pair.field(0), pair.field(1));
        Value::nullary(id::EQ.wrapping_add_signed(order as i32))
    }),
);

impl Machine {
    pub fn is_variable(&mut self, term: Value) -> Value {
        self.and_then(term, &[], &IS_VARIABLE)
    }

    pub fn same_variable(&mut self, a: Value, b: Value) -> Value {
        match self.heads(a, b, &Demand::Head) {
            Some((a, b)) => Value::boolean(a.is_special() && a == b),
            None => self.retry(&[a, b], &SAME_VARIABLE),
        }
    }

    pub fn is_ground(&mut self, term: Value) -> Value {
        let term = self.normal_form(term);
        self.and_then(term, &[], &IS_GROUND)
    }

    fn has_no_variable(&mut self, term: Value) -> bool {
        let mut parts = vec![term];
        while let Some(part) = parts.pop() {
            let part = self.peek(part);
            if part.is_special() && part.kind() == Kind::Variable {
                return false;
            }
            if let View::Data(_, fields) = self.view(part) {
                parts.extend(fields);
            }
        }
        true
    }

    pub fn compare_terms(&mut self, a: Value, b: Value) -> Value {
        let pair = self.data(id::UNIT + 2, &[a, b]);
        let pair = self.normal_form(pair);
        self.and_then(pair, &[], &COMPARE)
    }

    fn compare_normal_forms(&self, a: Value, b: Value) -> Ordering {
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let order = match (self.view(a), self.view(b)) {
                (View::Variable(a), View::Variable(b)) => a.cmp(&b),
                (View::Variable(_), _) => Ordering::Less,
                (_, View::Variable(_)) => Ordering::Greater,
                (View::Data(a, xs), View::Data(b, ys)) => {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
                    a.cmp(&b)
                }
                (View::Char(a), View::Char(b)) => a.cmp(&b),
                (View::Float(a), View::Float(b)) => a.total_cmp(&b),
                (View::Function(a, _), View::Function(b, _)) => a.cmp(b),
                (View::Int(_) | View::Big(_), _) => self.peek(a).compare_ints(self.peek(b)),
                _ => Ordering::Equal,
            };
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}
