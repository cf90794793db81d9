//! Normal forms.
//!
//! Normalising returns a term with no cell left in it but unbound variables. It shares the parts
//! that had none, and copies the others, so the result reads the same in every branch.

use crate::Machine;
use crate::eval::{Demand, Entry, Info, Reason};
use crate::memory::{PENDING, Value, id};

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
static TABLE: Mode =
    Mode { demand: Demand::Wait("a tabled operation"), term: &TABLE_TERM, field: &TABLE_FIELD };

pub(crate) static NORMALISE: Info =
    Info::new("$!!", Entry::A1(|m, term| m.normalise_head(term, &OPEN))).after(&OPEN.demand);
static GROUND_TERM: Info =
    Info::new("$##", Entry::A1(|m, term| m.normalise_head(term, &GROUND))).after(&GROUND.demand);
static OPEN_FIELD: Info = Info::new("$!!", Entry::A3(|m, r, i, x| m.resume_fields(r, i, x, &OPEN)));
static GROUND_FIELD: Info =
    Info::new("$##", Entry::A3(|m, r, i, x| m.resume_fields(r, i, x, &GROUND)));
static TABLE_TERM: Info =
    Info::new("$##", Entry::A1(|m, term| m.normalise_head(term, &TABLE))).after(&TABLE.demand);
static TABLE_FIELD: Info =
    Info::new("$##", Entry::A3(|m, r, i, x| m.resume_fields(r, i, x, &TABLE)));

impl Machine {
    pub fn normal_form(&mut self, term: Value) -> Value {
        self.normalise(term, &OPEN)
    }

    pub fn ground_normal_form(&mut self, term: Value) -> Value {
        self.normalise(term, &GROUND)
    }

    /// The ground normal form of what goes into a table.
    pub(crate) fn table_normal_form(&mut self, term: Value) -> Value {
        self.normalise(term, &TABLE)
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
            if (head.is_special() || head.record_id() == id::CLOSURE)
                && let Some(capsule) = self.logic.capsules.get_mut(self.search.place())
            {
                capsule.has_loose_parts = true;
            }
            return head;
        }
        if head.is_frozen() {
            return head;
        }
        if self.interrupted() {
            self.unwind(Reason::Resume, head);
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
                    (record, is_own) = (self.memory.duplicate(record), true);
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
        let record = self.memory.duplicate(record);
        record.set_field(index.as_index(), normal);
        self.normalise_fields(record, true, index.as_index() + 1, mode)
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
            if !a.is_special() || !self.search.has_result(a) {
                return Some((a, b));
            }
        }
    }
}
