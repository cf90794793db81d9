//! `--trace`: a line for each call, and one for each of its values and failures.
//!
//! A traced call runs under a frame of its own. Branches share that frame, so each returns through it.

use std::io::Write;

use curry_abi::places::Place;

use super::{number, wording};
use crate::Machine;
use crate::builtins::abridge::{call, term};
use crate::builtins::output;
use crate::eval::{Demand, Entry, Frame, Info, Reason};
use crate::memory::Value;
use crate::options::Side;

/// Takes the operation, a list of its arguments, the depth of the call, and its result.
static TRACED: Info = Info::new("", Entry::A4(Machine::trace_value)).after(&Demand::Pattern);

/// A deeper call has its depth as a number.
const MOST_INDENTS: usize = 20;
/// Of a longer path only the end is shown.
const LONGEST_PATH: usize = 24;

impl Machine {
    pub fn traced(&mut self, operation: Value, arguments: Value, body: Value) -> Value {
        // Only on the heap can the calls around this one be seen.
        static BEGIN: Info = Info::new("", Entry::A3(Machine::trace_call));
        self.unwind(Reason::Resume, Value::NIL);
        self.retry(&[operation, arguments, body], &BEGIN)
    }

    fn trace_call(&mut self, operation: Value, arguments: Value, body: Value) -> Value {
        let depth = self.open_calls().next().map_or(0, |frame| frame.arguments()[2].as_index() + 1);
        let depth = Value::index(depth);
        self.trace_own([operation, arguments, depth], |_| String::new());
        self.unwind(Reason::Resume, body);
        self.then(&[operation, arguments, depth], &TRACED)
    }

    fn trace_value(
        &mut self,
        operation: Value,
        arguments: Value,
        depth: Value,
        it: Value,
    ) -> Value {
        self.trace_own([operation, arguments, depth], |m| {
            let before: Vec<_> = m.elements(arguments).collect();
            format!(" = {}", term(m, &before, it))
        });
        it
    }

    fn trace_own(&mut self, call: [Value; 3], outcome: impl FnOnce(&mut Self) -> String) {
        let (Some(watch), Some(operation)) = (&self.watch, number(call[0])) else { return };
        let (name, outcome) = (watch.places[operation].name, outcome(self));
        self.trace_line(name, call[1], call[2], &outcome);
    }

    /// Tells of the innermost call that is open. Those around it fail with it, in this branch.
    pub(super) fn trace_failure(&mut self, places: &[Place<'static>], place: Option<usize>) {
        let Some(frame) = self.open_calls().next() else { return };
        let &[operation, arguments, depth] = frame.arguments() else { return };
        let at = place.map(|place| format!(" at {}", wording::position(&places[place])));
        let name = places[operation.as_index()].name;
        self.trace_line(name, arguments, depth, &format!(" fails{}", at.unwrap_or_default()));
    }

    fn open_calls(&self) -> impl Iterator<Item = Frame> + use<> {
        self.evaluator.continuation().frames().filter(|frame| frame.is_of(&TRACED))
    }

    fn trace_line(&mut self, name: &str, arguments: Value, depth: Value, outcome: &str) {
        let arguments: Vec<_> = self.elements(arguments).collect();
        let (call, depth) = (call(self, name, &arguments), depth.as_index());
        let indent = "  ".repeat(depth.min(MOST_INDENTS));
        let deeper = if depth > MOST_INDENTS { format!("({depth}) ") } else { String::new() };
        let line = format!("{indent}{deeper}{call}{outcome}{}\n", self.branch_mark());
        _ = output::flush();
        _ = std::io::stderr().write_all(line.as_bytes());
    }

    /// The path of the running branch, as `--path` takes it.
    fn branch_mark(&self) -> String {
        let path = if self.search.is_depth_first() { self.path() } else { Vec::new() };
        let skipped = path.len().saturating_sub(LONGEST_PATH);
        let letter = |side: &Side| if *side == Side::Left { 'L' } else { 'R' };
        let letters: String = path[skipped..].iter().map(letter).collect();
        match (path.len(), skipped) {
            (0, _) => String::new(),
            (_, 0) => format!("  [{letters}]"),
            _ => format!("  [...{letters}]"),
        }
    }
}
