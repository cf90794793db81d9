//! Blocks, and their steps.

use curry_abi::layout::FLOAT_WORDS;
use curryc_core::{Behaviour, Operation};

use super::atoms::Boxing;
use super::writer::{Position, Writer};
use crate::flat::{Atom, Block, End, Form, Local, Object, Step, Test, forms, may_raise};
use crate::references::Aspect;

/// The fields that a block has read, each with its record and its index.
type Read = Vec<(Local, (Local, usize))>;

impl Writer<'_, '_> {
    /// `allocated` is what the steps before it have asked for.
    pub fn block(&mut self, block: &Block, mut allocated: usize, position: Position) {
        let mut read = Read::new();
        match block.fork().filter(|_| self.function.is_repeated) {
            None => self.steps(&block.steps, &block.end, &mut allocated, &mut read),
            Some(fork) => {
                let (mut before, mut after) = (Vec::new(), Vec::new());
                for (place, step) in block.steps.iter().cloned().enumerate() {
                    if fork.allocations.contains(&place) { &mut after } else { &mut before }
                        .push(step);
                }
                self.steps(&before, &block.end, &mut allocated, &mut read);
                for step in &after {
                    step.for_each_use(|local| self.read_field(local, &mut read));
                }
                self.fork(&fork);
                self.steps(&after, &block.end, &mut allocated, &mut read);
            }
        }
        block.end.for_each_use(|local| self.read_field(local, &mut read));
        self.allocates = self.allocates.max(allocated);
        self.end(&block.end, allocated, position);
        read.into_iter().for_each(|(local, place)| self.unread_fields[local] = Some(place));
    }

    fn steps(&mut self, mut steps: &[Step], end: &End, allocated: &mut usize, read: &mut Read) {
        while let [first, ..] = steps {
            let is_put =
                |step: &Step| self.asks_for_room(step) || matches!(step, Step::Patch { .. });
            let puts = steps.iter().take_while(|step| is_put(step)).count();
            let (now, later) = steps.split_at(puts.max(1));
            for step in now {
                if !matches!(step, Step::Field { .. }) && !self.is_void(step) {
                    step.for_each_use(|local| self.read_field(local, read));
                }
            }
            if self.asks_for_room(first) {
                let words: usize = now.iter().map(|step| self.words(step)).sum();
                *allocated += words;
                self.retry_if(format_args!("m.lacks({words})"));
            }
            now.iter().for_each(|step| self.step(step));
            // Only one of a parameter and its value has to be kept for the slow path.
            if let Step::Eval { to, from, .. } = *first
                && from < self.function.arity
                && self.function.is_repeated
                && self.may_stop_in(later, end)
            {
                self.is_assigned[from] = true;
                self.code.line(format_args!("{} = {};", self.locals[from], self.locals[to]));
            }
            steps = later;
        }
    }

    fn read_field(&mut self, local: Local, read: &mut Read) {
        if let Some((of, index)) = self.unread_fields[local].take() {
            self.read_field(of, read);
            read.push((local, (of, index)));
            let value = format!("{}.field({index})", self.locals[of]);
            self.bind(local, &value);
        }
    }

    fn may_stop_in(&self, steps: &[Step], end: &End) -> bool {
        steps.iter().any(|step| self.may_stop(step))
            || end.blocks().iter().any(|block| self.may_stop_in(&block.steps, &block.end))
    }

    fn words(&self, step: &Step) -> usize {
        let Step::Allocate { object, parts, .. } = step else { return 0 };
        let floats = parts.iter().filter(|&&part| self.form(part) == Form::Float).count();
        object.words(parts.len()) + FLOAT_WORDS * floats
    }

    fn bind(&mut self, local: Local, value: &str) {
        self.code.line(format_args!("let {} = {value};", self.locals[local]));
    }

    fn retry_if_pending(&mut self, local: Local) {
        self.retry_if(format!("{}.is_pending()", self.locals[local]));
    }

    fn step(&mut self, step: &Step) {
        match *step {
            Step::Eval { to, from, demand } => {
                let local = &self.function.locals[to];
                let method = match (self.function.is_repeated, local.may_fork) {
                    (true, true) => "eval_in_search",
                    (true, false) => "eval",
                    (false, _) => "resolve",
                };
                // Where both tests mean the same, rustc sees that the first is one that `eval` made.
                let test = if local.is_evaluated { "is_special" } else { "is_pending" };
                let demand = self.paths.demand(demand);
                self.bind(to, &format!("m.{method}({}, &{demand})", self.locals[from]));
                self.retry_if(format!("{}.{test}()", self.locals[to]));
            }
            Step::Require { .. } if self.is_void(step) => {}
            Step::Require { of, constructor } => {
                let differs = self.condition(of, Test::Constructor(constructor), false);
                self.code.line(format_args!("if {differs} {{ return m.fail(); }}"));
            }
            Step::Field { to, of, index } => self.unread_fields[to] = Some((of, index)),
            Step::Constant { to, constant } => {
                let method =
                    if self.function.is_repeated { "constant" } else { "look_up_constant" };
                let constant = self.paths.constant(constant);
                self.bind(to, &format!("m.{method}(&{constant})"));
            }
            Step::Compute { to, operation, ref operands } => self.compute(to, operation, operands),
            Step::Allocate { to, object, ref parts } => self.allocate(to, object, parts),
            Step::Patch { target, object, index, value } => {
                let (target, value) = (&self.locals[target], &self.locals[value]);
                let (method, index) = match object {
                    Object::Data(_) => ("set_field", index),
                    Object::Closure(_) => ("set_field", index + 1),
                    _ => ("set_captured", index),
                };
                self.code.line(format_args!("{target}.{method}({index}, {value});"));
            }
        }
    }

    fn compute(&mut self, to: Local, operation: Operation, operands: &[Atom]) {
        let form = |index| {
            if index < operation.strict_arguments() { forms(operation).0 } else { Form::Value }
        };
        let converted = self.in_forms(operands, (0..).map(form), Boxing::Allocate).join(", ");
        let receiver = if operation.behaviour() == Behaviour::Pure { "Machine::" } else { "m." };
        self.bind(to, &format!("{receiver}{}({converted})", operation.name()));
        if may_raise(operation, operands) {
            self.retry_if_pending(to);
        }
    }

    fn allocate(&mut self, to: Local, object: Object, parts: &[Atom]) {
        let is_put = self.function.is_repeated;
        let boxing = if is_put { Boxing::Put } else { Boxing::Allocate };
        let parts = self.in_forms(parts, std::iter::repeat(Form::Value), boxing).join(", ");
        let head = match object {
            Object::Data(id) => self.paths.constructor(id),
            Object::Thunk(id) | Object::Closure(id) => self.paths.function(id, Aspect::Info),
            Object::Choice | Object::Variable => String::new(),
        };
        let value = match (object, is_put) {
            (Object::Data(_), true) => format!("m.put_record({head}, [{parts}])"),
            (Object::Data(_), false) => format!("m.new_data({head}, &[{parts}])"),
            (Object::Thunk(_), true) => format!("m.put_thunk(&{head}, [{parts}])"),
            (Object::Thunk(_), false) => format!("m.new_thunk(&{head}, &[{parts}])"),
            (Object::Closure(_), true) => format!("m.put_closure(&{head}, [{parts}])"),
            (Object::Closure(_), false) => format!("m.closure(&{head}, &[{parts}])"),
            (Object::Choice, true) => format!("m.put_choice({parts})"),
            (Object::Choice, false) => format!("m.choice({parts})"),
            (Object::Variable, true) => "m.put_variable()".to_owned(),
            (Object::Variable, false) => "m.variable()".to_owned(),
        };
        self.bind(to, &value);
    }
}
