//! Writes flat code as an [image](curry_abi::image), which the runtime can evaluate by itself.

use curry_abi::image::{self, Instruction, SOURCE_BITS, Source};
use curry_abi::varint;
use curryc_core::{GoalKind, OrderedSet, Primitive};
use rustc_hash::FxHashMap;

use crate::flat::{
    Atom, Block, Call, Callee, Constant, Demand, End, Local, Object, Pattern, Program, Step, Test,
};

pub fn image(program: &Program) -> Vec<u8> {
    let (texts, constants, kept, code, joins) = Default::default();
    let mut writer = Writer { program, texts, constants, kept, code, joins };
    let mut words = vec![writer.text(&program.places)];
    writer.constructors(&mut words);
    writer.demands(&mut words);
    writer.functions(&mut words);
    words.push(writer.kept.len() as u64);
    words.append(&mut writer.constants);
    words.push(program.goals.len() as u64);
    for goal in &program.goals {
        words.extend([writer.text(&goal.text), writer.text(&goal.sources)]);
        words.extend([(goal.kind == GoalKind::Action).into(), goal.function as u64]);
    }
    let mut bytes = Vec::new();
    varint::write(writer.texts.len() as u64, &mut bytes);
    writer.texts.iter().for_each(|text| varint::write_bytes(text.as_bytes(), &mut bytes));
    words.iter().chain(&writer.code).for_each(|&word| varint::write(word, &mut bytes));
    bytes
}

struct Writer<'a> {
    program: &'a Program,
    texts: OrderedSet<String>,
    constants: Vec<u64>,
    /// The numbers of the constants that have been written.
    kept: FxHashMap<Constant, u64>,
    code: Vec<u64>,
    /// Those around the block, each with its label, its parameters, and the words that are to hold its start.
    joins: Vec<(usize, &'a [Local], Vec<usize>)>,
}

impl<'a> Writer<'a> {
    fn text(&mut self, text: &str) -> u64 {
        let known = self.texts.get_index_of(text);
        known.unwrap_or_else(|| self.texts.insert_full(text.to_owned()).0) as u64
    }

    fn constructors(&mut self, words: &mut Vec<u64>) {
        let all = self.program.declared_constructors();
        words.push(all.len() as u64);
        for (name, it) in all {
            words.extend([it.id.into(), self.text(&name.name), it.arity as u64, it.index.into()]);
            words.extend([it.siblings.into(), it.infix.map_or(0, |own| u64::from(own) + 1)]);
            words.push(it.labels.len() as u64);
            words.extend(it.labels.iter().map(|label| self.text(label)));
        }
    }

    fn demands(&mut self, words: &mut Vec<u64>) {
        words.push(self.program.demands.len() as u64);
        for demand in &self.program.demands {
            match demand {
                Demand::Head => words.push(image::Demand::Head as u64),
                Demand::Wait(name) => words.extend([image::Demand::Wait as u64, self.text(name)]),
                Demand::Narrow(patterns) => {
                    words.extend([image::Demand::Narrow as u64, patterns.len() as u64]);
                    patterns.iter().for_each(|pattern| self.pattern(pattern, words));
                }
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, words: &mut Vec<u64>) {
        match pattern {
            Pattern::Data(id, arity) => words.extend([1, (*id).into(), *arity as u64]),
            Pattern::Literal(literal) => {
                words.push(0);
                self.constant(literal, words);
            }
        }
    }

    fn functions(&mut self, words: &mut Vec<u64>) {
        words.push(self.program.functions.len() as u64);
        for function in &self.program.functions {
            words.push(self.text(function.value_name()));
            let (polls, demand) = (function.polls.into(), function.demand().map_or(0, |it| it + 1));
            let own = [function.arity, function.locals.len(), polls, self.code.len(), demand];
            words.extend(own.map(|word| word as u64));
            words.push(function.weighs.into());
            match function.selection() {
                Some((constructor, field)) => words.extend([2, constructor.into(), field as u64]),
                None => words.push(0),
            }
            self.block(&function.body);
        }
    }

    fn kept(&mut self, constant: &Constant) -> u64 {
        if let Some(&number) = self.kept.get(constant) {
            return number;
        }
        let mut words = Vec::new();
        self.constant(constant, &mut words);
        self.constants.append(&mut words);
        let number = self.kept.len() as u64;
        self.kept.insert(constant.clone(), number);
        number
    }

    fn constant(&mut self, constant: &Constant, words: &mut Vec<u64>) {
        use image::Constant as Sort;
        let (sort, word, parts) = match constant {
            Constant::Int(number) => match i64::try_from(number) {
                Ok(number) => (Sort::Int, number as u64, None),
                Err(_) => (Sort::Big, self.text(&number.to_string()), None),
            },
            Constant::Float(bits) => (Sort::Float, *bits, None),
            Constant::Char(code) => (Sort::Char, (*code).into(), None),
            Constant::Text(text) => (Sort::Text, self.text(text), None),
            Constant::Data(id, fields) => (Sort::Data, (*id).into(), Some(fields)),
            Constant::List(elements) => (Sort::List, 0, Some(elements)),
            Constant::Closure(id, first) => (Sort::Closure, *id as u64, Some(first)),
            Constant::Thunk(id) => (Sort::Thunk, *id as u64, None),
            Constant::Expendable(id) => (Sort::Expendable, *id as u64, None),
            Constant::Shared(id) => (Sort::Shared, self.kept(&self.program.constants[*id]), None),
        };
        words.extend([sort as u64, word]);
        words.extend(parts.map(|parts| parts.len() as u64));
        parts.into_iter().flatten().for_each(|part| self.constant(part, words));
    }

    fn operand(&mut self, atom: Atom) -> u64 {
        match atom {
            Atom::Local(local) => operand(Source::Local, local as u64),
            Atom::Small(number) => operand(Source::Small, number as u64),
            Atom::Char(code) => operand(Source::Char, code.into()),
            Atom::Nullary(id) => operand(Source::Nullary, id.into()),
            Atom::Float(bits) => operand(Source::Constant, self.kept(&Constant::Float(bits))),
        }
    }

    fn put<const N: usize>(&mut self, instruction: Instruction, words: [usize; N]) {
        self.code.push(instruction as u64);
        self.code.extend(words.map(|word| word as u64));
    }

    fn put_operand(&mut self, atom: Atom) {
        let operand = self.operand(atom);
        self.code.push(operand);
    }

    fn put_operands(&mut self, atoms: &[Atom]) {
        self.code.push(atoms.len() as u64);
        atoms.iter().for_each(|&atom| self.put_operand(atom));
    }

    fn block(&mut self, block: &'a Block) {
        block.steps.iter().for_each(|step| self.step(step));
        match &block.end {
            End::Return(atom) => {
                self.call(&Call { callee: Callee::Identity, arguments: vec![*atom] })
            }
            End::Fail => self.put(Instruction::Fail, []),
            End::Jump(call) => self.call(call),
            End::Then { call, next, live } => {
                self.put(Instruction::Then, [*next]);
                self.put_operands(live);
                self.call(call);
            }
            End::Switch { on, arms, default } => self.switch(*on, arms, default.as_deref()),
            End::Join(join) => {
                self.joins.push((join.label, &join.parameters, Vec::new()));
                self.block(&join.rest);
                for word in self.joins.pop().into_iter().flat_map(|join| join.2) {
                    self.code[word] = self.code.len() as u64;
                }
                self.block(&join.body);
            }
            End::Goto { label, arguments } => {
                let join = self.joins.iter_mut().rfind(|join| join.0 == *label);
                let (_, parameters, gotos) = join.expect("a goto stands inside its join");
                let parameters = *parameters;
                gotos.push(self.code.len() + 1);
                self.put(Instruction::Goto, [0]);
                self.put_operands(arguments);
                self.code.extend(parameters.iter().map(|&local| local as u64));
            }
        }
    }

    fn step(&mut self, step: &Step) {
        match *step {
            Step::Eval { to, from, demand } => self.put(Instruction::Eval, [to, from, demand]),
            Step::Require { of, constructor } => {
                self.put(Instruction::Require, []);
                self.put_operand(of);
                self.code.push(constructor.into());
            }
            Step::Field { to, of, index } => self.put(Instruction::Field, [to, of, index]),
            Step::Constant { to, constant } => {
                let kept = self.kept(&self.program.constants[constant]);
                self.put(Instruction::Load, [to]);
                self.code.push(operand(Source::Constant, kept));
            }
            Step::Compute { to, operation, ref operands } => {
                self.put(Instruction::Compute, [to, operation as usize]);
                self.put_operands(operands);
            }
            Step::Allocate { to, object, ref parts } => {
                let (instruction, head) = match object {
                    Object::Data(id) => (Instruction::Data, id as usize),
                    Object::Thunk(function) => (Instruction::Thunk, function),
                    Object::Closure(function) => (Instruction::Closure, function),
                    Object::Choice => (Instruction::Choice, 0),
                    Object::Variable => (Instruction::Variable, 0),
                };
                self.put(instruction, [to, head]);
                self.put_operands(parts);
            }
            Step::Patch { target, object, index, value } => match object {
                Object::Data(_) => self.put(Instruction::SetField, [target, index, value]),
                Object::Closure(_) => self.put(Instruction::SetField, [target, index + 1, value]),
                _ => self.put(Instruction::SetCaptured, [target, index, value]),
            },
        }
    }

    fn switch(&mut self, on: Atom, arms: &'a [(Test, Block)], default: Option<&'a Block>) {
        match arms {
            [(Test::Immediate(_), _), ..] => self.put(Instruction::SwitchOnImmediate, []),
            _ => self.put(Instruction::SwitchOnConstructor, []),
        }
        self.put_operand(on);
        self.code.push(arms.len() as u64);
        let first = self.code.len();
        for (test, _) in arms {
            match *test {
                Test::Constructor(id) => self.code.push(id.into()),
                Test::Immediate(atom) => self.put_operand(atom),
            }
            self.code.push(0);
        }
        match default {
            Some(default) => self.block(default),
            None => self.put(Instruction::Fail, []),
        }
        for (index, (_, arm)) in arms.iter().enumerate() {
            self.code[first + 2 * index + 1] = self.code.len() as u64;
            self.block(arm);
        }
    }

    fn call(&mut self, call: &Call) {
        let (instruction, word) = match call.callee {
            Callee::Function(function) => (Instruction::Call, function as u64),
            Callee::Apply => (Instruction::Apply, 0),
            Callee::Identity => (Instruction::Return, 0),
            Callee::Operation(operation) => (Instruction::Operate, operation as u64),
            Callee::Action(name) => match name.strip_prefix(Primitive::EXTRA_ACTION) {
                Some(name) => (Instruction::ActExtra, self.text(name)),
                None => (Instruction::Act, self.text(&name)),
            },
            Callee::Foreign(name) => (Instruction::Lack, self.text(&name.to_string())),
        };
        self.code.extend([instruction as u64, word]);
        self.put_operands(&call.arguments);
    }
}

fn operand(source: Source, word: u64) -> u64 {
    word << SOURCE_BITS | source as u64
}
