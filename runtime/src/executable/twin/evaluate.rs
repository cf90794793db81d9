//! Evaluates the code of an image. It is made to be small, since every executable has it.

use curry_abi::image::{Instruction, SOURCE_BITS, Source};

use super::operations;
use crate::Machine;
use crate::eval::{Demand, Info, Kept};
use crate::memory::{Value, id};

/// Beside its locals, a call has room for so many operands from the start.
const SPARE_VALUES: usize = 24;

pub(super) struct Image {
    pub texts: &'static [&'static str],
    pub demands: &'static [Demand],
    pub functions: &'static [Function],
    pub constants: Vec<&'static Kept>,
    pub code: &'static [u64],
}

pub(super) struct Function {
    pub info: Info,
    pub locals: usize,
    pub polls: bool,
    pub start: usize,
    /// For a continuation: how far its last argument has to be evaluated.
    pub demand: &'static Demand,
}

/// A function that runs, and those that it jumps to.
struct Activation {
    image: &'static Image,
    /// The locals, and after them the operands that have been gathered.
    values: Vec<Value>,
    /// The next word of the code.
    next: usize,
}

/// How the code of a function ends.
enum Exit {
    Value(Value),
    /// Its arguments stand after the locals.
    Jump(usize),
    /// It cannot go on, and is to be called again.
    Retry,
}

impl Image {
    pub fn run(&'static self, m: &mut Machine, number: usize, arguments: &[Value]) -> Value {
        let mut function = &self.functions[number];
        let values = Vec::with_capacity(function.locals + SPARE_VALUES);
        let mut own = Activation { image: self, values, next: 0 };
        own.values.extend_from_slice(arguments);
        loop {
            own.values.resize(function.locals, Value::NIL);
            own.next = function.start;
            let is_interrupted = function.polls && m.interrupted();
            match if is_interrupted { Exit::Retry } else { own.body(m) } {
                Exit::Value(value) => return value,
                Exit::Retry => {
                    return m.retry_many(&own.values[..function.info.arity()], &function.info);
                }
                Exit::Jump(number) => {
                    own.values.drain(..function.locals);
                    function = &self.functions[number];
                }
            }
        }
    }
}

impl Activation {
    fn body(&mut self, m: &mut Machine) -> Exit {
        let (image, locals) = (self.image, self.values.len());
        loop {
            match Instruction::of(self.word()) {
                Instruction::Eval => {
                    let (to, from, demand) = (self.index(), self.local(), self.index());
                    self.values[to] = m.eval(from, &image.demands[demand]);
                    if self.values[to].is_pending() {
                        return Exit::Retry;
                    }
                }
                Instruction::Require => {
                    if u64::from(self.operand(m).constructor_id()) != self.word() {
                        return Exit::Value(m.fail());
                    }
                }
                Instruction::Field => {
                    let to = self.index();
                    self.values[to] = self.local().field(self.index());
                }
                Instruction::Load => {
                    let to = self.index();
                    self.values[to] = self.operand(m);
                }
                instruction @ (Instruction::Compute
                | Instruction::Data
                | Instruction::Thunk
                | Instruction::Closure
                | Instruction::Choice
                | Instruction::Variable) => {
                    let to = self.index();
                    self.values[to] = self.result(m, instruction);
                    if self.values[to].is_pending() {
                        return Exit::Retry;
                    }
                }
                Instruction::SetField => self.local().set_field(self.index(), self.local()),
                Instruction::SetCaptured => self.local().set_captured(self.index(), self.local()),
                Instruction::Fail => return Exit::Value(m.fail()),
                Instruction::SwitchOnConstructor => {
                    let id = self.operand(m).constructor_id().into();
                    self.switch(|this| this.word() == id);
                }
                Instruction::SwitchOnImmediate => {
                    let value = self.operand(m);
                    self.switch(|this| this.operand(m).is(value));
                }
                Instruction::Goto => {
                    let target = self.index();
                    self.gather(m);
                    for from in locals..self.values.len() {
                        let to = self.index();
                        self.values[to] = self.values[from];
                    }
                    self.values.truncate(locals);
                    self.next = target;
                }
                Instruction::Then => return self.call_and_continue(m, locals),
                Instruction::Call => {
                    let function = self.index();
                    self.gather(m);
                    return Exit::Jump(function);
                }
                call => return Exit::Value(self.result(m, call)),
            }
        }
    }

    fn call_and_continue(&mut self, m: &mut Machine, locals: usize) -> Exit {
        let number = self.index();
        let next = &self.image.functions[number];
        self.gather(m);
        let call = Instruction::of(self.word());
        let mut result = self.result(m, call);
        if result.is_special() {
            result = m.settle(result, next.demand);
        }
        if result.is_pending() {
            return Exit::Value(m.then_many(&self.values[locals..], &next.info));
        }
        self.values.push(result);
        Exit::Jump(number)
    }

    /// Carries out an instruction that goes on with one word and operands.
    fn result(&mut self, m: &mut Machine, instruction: Instruction) -> Value {
        let (image, word, first) = (self.image, self.index(), self.values.len());
        self.gather(m);
        let operands = &self.values[first..];
        let result = match instruction {
            Instruction::Data => m.data(word as u32, operands),
            Instruction::Thunk => m.thunk(&image.functions[word].info, operands),
            Instruction::Closure => m.closure(&image.functions[word].info, operands),
            Instruction::Choice => m.choice(operands[0], operands[1]),
            Instruction::Variable => m.variable(),
            Instruction::Call => image.run(m, word, operands),
            Instruction::Apply => m.apply(operands[0], &operands[1..]),
            Instruction::Compute | Instruction::Operate => {
                operations::COMMON[word](m, word, operands)
            }
            Instruction::Act => m.action(image.texts[word], operands[0]),
            Instruction::ActExtra => operations::extra_action(m, image.texts[word], operands[0]),
            Instruction::Lack => {
                let name = image.texts[word];
                let message = format!("nothing implements the external operation `{name}`");
                m.raise(id::USER_ERROR, &message)
            }
            _ => operands[0].shortened(),
        };
        self.values.truncate(first);
        result
    }

    fn switch(&mut self, mut fits: impl FnMut(&mut Self) -> bool) {
        for _ in 0..self.word() {
            let (fits, target) = (fits(self), self.index());
            if fits {
                return self.next = target;
            }
        }
    }

    fn word(&mut self) -> u64 {
        self.next += 1;
        self.image.code[self.next - 1]
    }

    fn index(&mut self) -> usize {
        self.word() as usize
    }

    fn local(&mut self) -> Value {
        let local = self.index();
        self.values[local]
    }

    #[inline]
    fn operand(&mut self, m: &mut Machine) -> Value {
        let word = self.word();
        let rest = word as i64 >> SOURCE_BITS;
        match Source::of(word % (1 << SOURCE_BITS)) {
            Source::Local => self.values[rest as usize],
            Source::Small => Value::small(rest),
            Source::Char => Value::character(rest as u32),
            Source::Nullary => Value::nullary(rest as u32),
            Source::Constant => m.look_up_constant(self.image.constants[rest as usize]),
        }
    }

    fn gather(&mut self, m: &mut Machine) {
        for _ in 0..self.word() {
            let operand = self.operand(m);
            self.values.push(operand);
        }
    }
}
