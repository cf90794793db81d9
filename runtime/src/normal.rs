//! Normal forms, and the primitives that look at whole terms.
//!
//! Normalising returns a term with no cell left in it but unbound variables. It shares the parts
//! that had none, and copies the others, so the result reads the same in every branch.

use std::cmp::Ordering;

use crate::machine::Machine;
use crate::program::{Demand, Entry, Info, Kind, id};
use crate::search::Reason;
use crate::term::View;
use crate::value::{PENDING, Value};

/// The continuations of one way to treat variables.
struct Mode {
    demand: Demand,
    /// Takes a head normal form.
    term: &'static Info,
    /// Takes a record, the index of a field, and the normal form of that field.
    field: &'static Info,
}

static OPEN: Mode = Mode { demand: Demand::Head, term: &NORMALISE, field: &OPEN_FIELD };
static GROUND: Mode =
    Mode { demand: Demand::Wait("$##"), term: &GROUND_TERM, field: &GROUND_FIELD };

pub(crate) static NORMALISE: Info =
    Info::new("$!!", Entry::A1(|m, term| m.normalise_head(term, &OPEN))).after(&OPEN.demand);
static GROUND_TERM: Info =
    Info::new("$##", Entry::A1(|m, term| m.normalise_head(term, &GROUND))).after(&GROUND.demand);
static OPEN_FIELD: Info = Info::new("$!!", Entry::A3(|m, r, i, x| m.resume_fields(r, i, x, &OPEN)));
static GROUND_FIELD: Info =
    Info::new("$##", Entry::A3(|m, r, i, x| m.resume_fields(r, i, x, &GROUND)));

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
    pub fn normal_form(&mut self, term: Value) -> Value {
        self.normalise(term, &OPEN)
    }

    pub fn ground_normal_form(&mut self, term: Value) -> Value {
        self.normalise(term, &GROUND)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn normalise(&mut self, term: Value, mode: &'static Mode) -> Value {
        match self.eval(term, &mode.demand) {
            PENDING => self.then(&[], mode.term),
            head if head.is_pointer() => self.normalise_head(head, mode),
            immediate => immediate,
        }
    }

    fn normalise_head(&mut self, head: Value, mode: &'static Mode) -> Value {
        if !head.is_pointer() {
            return head;
        }
        if head.is_special() || head.record_id() >= id::INTERNAL {
            if head.is_special() || head.record_id() == id::CLOSURE {
                self.search().capsule.has_loose_parts = true;
            }
            return head;
        }
        if self.interrupted() {
            self.unwind(Reason::Interrupt, head);
            return self.then(&[], mode.term);
        }
        self.normalise_fields(head, false, 0, mode)
    }

    /// Goes on at field `first`. A record that `is_own` is a copy that nobody else has seen.
    fn normalise_fields(
        &mut self,
        mut record: Value,
        mut is_own: bool,
        first: usize,
        mode: &'static Mode,
    ) -> Value {
        for index in first..record.header().size() {
            let field = record.field(index);
            let normal = self.normalise(field, mode);
            if normal.is_pending() {
                return self.then(&[record, Value::index(index)], mode.field);
            }
            if normal != field {
                if !is_own {
                    (record, is_own) = (self.duplicate(record), true);
                }
                record.set_field(index, normal);
            }
        }
        record
    }

    /// Several branches may resume the same frame, so each takes a copy of the record.
    fn resume_fields(
        &mut self,
        record: Value,
        index: Value,
        normal: Value,
        mode: &'static Mode,
    ) -> Value {
        let record = self.duplicate(record);
        record.set_field(index.as_index(), normal);
        self.normalise_fields(record, true, index.as_index() + 1, mode)
    }

    pub fn is_variable(&mut self, term: Value) -> Value {
        self.and_then(term, &[], &IS_VARIABLE)
    }

    pub fn same_variable(&mut self, a: Value, b: Value) -> Value {
        match self.heads(a, b, &Demand::Head) {
            Some((a, b)) => Value::boolean(a.is_special() && a == b),
            None => self.retry(&[a, b], &SAME_VARIABLE),
        }
    }

    /// Two head normal forms. Evaluating the second may bind the first, so that is read again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn heads(
        &mut self,
        a: Value,
        b: Value,
        left: &'static Demand,
    ) -> Option<(Value, Value)> {
        let (mut a, mut b) = (a, b);
        loop {
            a = Some(self.eval(a, left)).filter(|a| !a.is_pending())?;
            b = Some(self.eval(b, &Demand::Head)).filter(|b| !b.is_pending())?;
            if !a.is_special() || self.look_up(a).result.is_pending() {
                return Some((a, b));
            }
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
            if part.is_special() && part.info().kind == Kind::Variable {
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
