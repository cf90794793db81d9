//! The code of returns and switches.

use curry_runtime::abi::{Machine, Value};
use curryc_backend::flat::{Atom, Block, Test};

use crate::compile::{Compiler, Rest, Start, failing};
use crate::frame::{Frame, Near, Source};
use crate::routine::{Code, code};
use crate::sink::{Branch, Sink, either};

impl Compiler {
    pub fn returning(&self, atom: Atom) -> Rest {
        let start = atom.local().map_or(Start::Other, Start::Returns);
        Rest { code: self.pass(atom, Shortened), start }
    }

    pub fn branch(&self, on: Atom, branch: Branch) -> Rest {
        let start = on.local().map_or(Start::Other, |local| Start::Tests(local, branch));
        Rest { code: self.pass(on, branch), start }
    }

    pub fn switch(
        &mut self,
        on: Atom,
        arms: &'static [(Test, Block)],
        default: Option<&'static Block>,
    ) -> Rest {
        let (arms, otherwise) = match (default, arms) {
            (Some(default), _) => (arms, self.block(default).code),
            (None, [others @ .., (_, last)]) => (others, self.block(last).code),
            (None, []) => (arms, failing()),
        };
        let arms: Vec<_> = arms.iter().map(|(test, arm)| (*test, self.block(arm).code)).collect();
        Rest::from(match arms[..] {
            [] => otherwise,
            [(Test::Constructor(constructor), yes)] => {
                return self.branch(on, Branch { constructor, yes, no: otherwise });
            }
            [(Test::Constructor(_), _), ..] => self.pass(on, Table::new(&arms, otherwise)),
            [(Test::Immediate(first), _), ..] => {
                let mut sorted: Vec<_> = arms.iter().map(|&(test, arm)| (key(test), arm)).collect();
                sorted.sort_by_key(|arm| arm.0);
                let of_characters = matches!(first, Atom::Char(_));
                self.pass(on, Literals { of_characters, arms: sorted.leak(), otherwise })
            }
        })
    }

    fn pass(&self, atom: Atom, sink: impl Sink) -> Code {
        fn pass(source: impl Source, sink: impl Sink) -> Code {
            code(move |m, f| {
                let value = source.get(m, f);
                sink.take(m, f, value)
            })
        }
        let operand = self.operand(atom);
        match (Near::of(operand), Value::of(operand)) {
            (Some(register), _) => pass(register, sink),
            (_, Some(immediate)) => pass(immediate, sink),
            _ => pass(operand, sink),
        }
    }
}

fn key(test: Test) -> i64 {
    match test {
        Test::Constructor(id) | Test::Immediate(Atom::Char(id)) => id.into(),
        Test::Immediate(Atom::Small(number)) => number,
        Test::Immediate(_) => unreachable!("an immediate test is of an integer or a character"),
    }
}

/// Returns a thunk's result in its place.
#[derive(Clone, Copy)]
struct Shortened;

impl Sink for Shortened {
    #[inline(always)]
    fn take(&self, _: &mut Machine, _: &mut Frame, value: Value) -> Value {
        value.shortened()
    }
}

/// The arms for the constructors of one type, whose IDs are consecutive.
#[derive(Clone, Copy)]
struct Table {
    first: u32,
    arms: &'static [Code],
    otherwise: Code,
}

impl Table {
    fn new(arms: &[(Test, Code)], otherwise: Code) -> Self {
        let ids = || arms.iter().map(|arm| key(arm.0) as usize);
        let (first, last) = (ids().min().unwrap_or(0), ids().max().unwrap_or(0));
        let mut table = vec![otherwise; last - first + 1];
        ids().zip(arms).rev().for_each(|(id, arm)| table[id - first] = arm.1);
        Self { first: first as u32, arms: table.leak(), otherwise }
    }
}

impl Sink for Table {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value {
        let arm = self.arms.get(value.constructor_id().wrapping_sub(self.first) as usize);
        arm.unwrap_or(&self.otherwise)(m, frame)
    }
}

/// The arms for integers or for characters, in their order.
#[derive(Clone, Copy)]
struct Literals {
    of_characters: bool,
    arms: &'static [(i64, Code)],
    otherwise: Code,
}

impl Sink for Literals {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, value: Value) -> Value {
        let key =
            if self.of_characters { value.immediate_id().into() } else { value.small_or_least() };
        match self.arms.get(self.arms.partition_point(|arm| arm.0 < key)) {
            Some((found, arm)) => either(*found == key, arm, &self.otherwise, m, frame),
            None => (self.otherwise)(m, frame),
        }
    }
}
