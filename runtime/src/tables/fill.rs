//! Fills a table: runs its rules in a search that sees nothing of the caller's.
//!
//! The caller stays as it is meanwhile, and asks again afterwards. By then the table is finished, or
//! it depends on an older open one, and the caller becomes its consumer. So a table's values leave its
//! group only when all are there, and only a cycle costs parked branches.

use super::evaluation::{Evaluation, Next};
use super::terms::Flaw;
use super::{Description, State, Tables};
use crate::Machine;
use crate::builtins::abridge;
use crate::eval::{APPLICATION, Demand, Entry, Frame, Info, Reason};
use crate::logic::Ending;
use crate::memory::{Link, Value, Word, id};

const NAME: &str = "a tabled operation";
/// A longer cycle is shown by its ends.
const LONGEST_CYCLE: usize = 8;

/// Takes a call's number and its description. It runs with the caller's frames on the heap.
pub(super) static ASK: Info =
    Info::new(NAME, Entry::A2(|m, call, it| m.ask(call.as_index(), Word::from_word(it))));
static FOUND: Info =
    Info::new(NAME, Entry::A1(|m, value| m.found(value, false))).after(&Demand::Wait(NAME));
static FOUND_NORMAL: Info = Info::new(NAME, Entry::A1(|m, value| m.found(value, true)));
/// Takes a value, and whether it is better than the best.
static COMPARED: Info = Info::new(
    NAME,
    Entry::A2(|m, value, is_better| {
        if is_better.is_true() {
            m.tables().running.improve(value);
        }
        Value::UNIT
    }),
)
.after(&Demand::Wait(NAME));

impl Machine {
    fn ask(&mut self, call: usize, description: Description) -> Value {
        if self.asks_for_driver() {
            return self.retry2(Value::index(call), description.word(), &ASK);
        }
        let here = self.search.place();
        let Tables { states, running, .. } = self.tables();
        let caller = running.entered.last().map(|&position| &running.open[position]);
        let floor = caller.filter(|table| table.place == here).map(|table| table.floor);
        match states[call] {
            State::Finished(start, count) => return self.among(start, count),
            State::Open(serial, position) if serial == running.serial && caller.is_some() => {
                if floor.is_none_or(|floor| position < floor) {
                    return self.refuse_cycle(position);
                }
                let branch = self.park_for_good();
                self.tables().running.consume(position, branch);
                return self.unwind(Reason::Discard, Value::NIL);
            }
            state => {
                self.push_retry(&ASK, &[Value::index(call), description.word()]);
                match state {
                    State::Open(serial, position) => self.meet_preempted(serial, position),
                    _ => self.begin_table(call, description, floor),
                }
            }
        }
        self.unwind(Reason::Resume, self.evaluator.value())
    }

    fn begin_table(&mut self, call: usize, description: Description, floor: Option<usize>) {
        let tables = self.tables.as_mut().expect("a tabled operation has been called");
        let arguments = tables
            .calls
            .arguments(call)
            .rfold(Value::NIL, |rest, argument| Link::new(&mut self.memory, argument, rest).word());
        let found = Frame::then(&mut self.memory, Frame::NONE, &FOUND, &[]);
        let rules = [description.rules(), arguments];
        let rules = Frame::retry(&mut self.memory, found, &APPLICATION, &rules);
        let place = self.open_producer(rules, Self::end_producer);
        let Tables { states, running, serials, .. } = self.tables();
        if running.open.is_empty() {
            *serials += 1;
            running.serial = *serials;
        }
        states[call] = State::Open(running.serial, running.begin(call, description, place, floor));
        self.enter_producer(place);
        self.search.allow_direct_forks();
    }

    /// A branch of the current table has come to a value.
    fn found(&mut self, value: Value, is_normal: bool) -> Value {
        let Tables { walker, running, .. } =
            &mut **self.tables.as_mut().expect("a tabled operation has been called");
        let table = &running.open[running.current()];
        let description = table.description;
        match (walker.hash(&self.memory, value, is_normal), table.keeps(), table.values.first()) {
            (Err(Flaw::Opaque), ..) => return self.refuse(description, "a value"),
            (Err(Flaw::Unevaluated), ..) => {
                let value = self.table_normal_form(value);
                return self.and_then(value, &[], &FOUND_NORMAL);
            }
            (Ok((hash, _)), 0, _) => running.add(&self.memory, walker, value, hash),
            (Ok(_), _, None) => running.improve(value),
            (Ok(_), keeps, Some(&best)) => {
                let pair = if keeps < 0 { [value, best] } else { [best, value] };
                let is_better = self.apply_lazily(description.less(), &pair);
                return self.and_then(is_better, &[value], &COMPARED);
            }
        }
        Value::UNIT
    }

    fn end_producer(&mut self, ending: Ending) {
        match ending {
            Ending::Exhausted => self.go_on_filling(),
            Ending::Broken => self.give_up_tables(),
            Ending::Preempted => self.preempt(),
        }
    }

    fn go_on_filling(&mut self) {
        loop {
            let running = &mut self.tables().running;
            let is_resumed = running.open[running.current()].is_resumed;
            match running.next() {
                Next::Feed(branch, value) => return self.resume_with(branch, value),
                Next::Enter(place) => {
                    self.end_branch_of_producer();
                    self.enter_producer(place);
                }
                Next::Leave => {
                    self.end_branch_of_producer();
                    self.leave_producer();
                    if !is_resumed {
                        return;
                    }
                }
                Next::Finish => return self.finish_group(),
            }
        }
    }

    fn finish_group(&mut self) {
        self.leave_producer();
        let running = &mut self.tables().running;
        let leader = running.current();
        running.entered.pop();
        running.dissolve(leader);
        // What has read a best value on its way may hold values that rest on a worse one.
        let has_best = running.open[leader..].iter().any(|table| table.keeps() != 0);
        while self.tables().running.open.len() > leader
            && let Some(mut table) = self.tables().running.open.pop()
        {
            let Tables { states, values, walker, .. } = self.tables();
            states[table.call] = State::Empty;
            if table.keeps() != 0 || !has_best {
                walker.sort(&mut table.values);
                states[table.call] = State::Finished(values.len(), table.values.len());
                values.extend(&table.values);
            }
            self.close_search(table.place);
        }
    }

    /// Goes back to the innermost caller that is no table, and empties the open tables inside that.
    fn give_up_tables(&mut self) {
        let mut evaluation = std::mem::take(&mut self.tables().running);
        let floor = evaluation.open[evaluation.current()].floor;
        while evaluation.entered.pop_if(|position| *position >= floor).is_some() {
            self.leave_producer();
        }
        self.empty_tables(&mut evaluation, floor);
        self.tables().running = evaluation;
    }

    fn empty_tables(&mut self, evaluation: &mut Evaluation, first: usize) {
        evaluation.dissolve(first);
        for table in evaluation.open.drain(first..).rev() {
            self.tables().states[table.call] = State::Empty;
            self.close_search(table.place);
        }
    }

    /// The time slice is over. Leaves every search of the running evaluation as it is.
    fn preempt(&mut self) {
        let Some(first) = self.tables().running.open.first().map(|table| table.place) else {
            return;
        };
        let mut evaluation = std::mem::take(&mut self.tables().running);
        while evaluation.places.last() != Some(&first) {
            evaluation.places.push(self.search.place());
            self.leave_producer();
        }
        self.tables().preempted.push(evaluation);
    }

    /// The table is open in an evaluation of another branch, or in this one's before its slice ended.
    ///
    /// Where two need each other's tables, the younger waits or is given up, so the older gets on.
    fn meet_preempted(&mut self, serial: usize, position: usize) {
        let Tables { running, preempted, .. } = self.tables();
        let Some(index) = preempted.iter().position(|it| it.serial == serial) else { return };
        if running.open.is_empty() && position == 0 {
            *running = preempted.swap_remove(index);
            let places = std::mem::take(&mut running.places);
            self.lengthen_slice(4 * places.len());
            return places.into_iter().rev().for_each(|place| self.enter_producer(place));
        }
        if (running.open.is_empty() || running.serial > serial) && self.give_way() {
            return;
        }
        let mut other = self.tables().preempted.swap_remove(index);
        let is_encapsulated = |place: &usize| !self.is_producer(*place);
        let inner: Vec<_> = other.places.drain(..).filter(is_encapsulated).collect();
        inner.into_iter().for_each(|place| self.close_search(place));
        self.empty_tables(&mut other, 0);
    }

    /// An encapsulated search asks for an open table, and would see only some of its values.
    #[cold]
    fn refuse_cycle(&mut self, position: usize) -> Value {
        let entered = &self.tables().running.entered;
        let first = entered.iter().rposition(|&it| it == position);
        let first = first.or_else(|| entered.iter().rposition(|&it| it < position)).unwrap_or(0);
        let mut cycle = entered[first..].to_vec();
        if cycle[0] != position {
            cycle.insert(0, position);
        }
        cycle.push(position);
        let is_long = cycle.len() > LONGEST_CYCLE;
        if is_long {
            cycle.drain(LONGEST_CYCLE / 2..cycle.len() - LONGEST_CYCLE / 2);
        }
        let mut calls: Vec<_> = cycle.into_iter().map(|it| self.shown_call(it)).collect();
        if is_long {
            calls.insert(LONGEST_CYCLE / 2, "...".into());
        }
        let message = format!(
            "an encapsulated search needs all values of `{}`, which depend on that search: {}",
            calls[0],
            calls.join(" -> ")
        );
        self.raise(id::USER_ERROR, &message)
    }

    fn shown_call(&mut self, position: usize) -> String {
        let Tables { running, calls, .. } = self.tables();
        let (call, description) = (running.open[position].call, running.open[position].description);
        let arguments: Vec<_> = calls.arguments(call).take(description.arity()).collect();
        abridge::call(self, &self.text(description.name()), &arguments)
    }
}
