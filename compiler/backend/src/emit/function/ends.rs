//! The ends of blocks: returns, calls, switches and joins.
//!
//! No block runs on past its end. So of two arms only one is nested, and the other follows it.

use curry_abi::layout::MOST_ARGUMENTS;
use curryc_core::Primitive;

use super::atoms::Boxing;
use super::writer::{Position, Writer};
use crate::flat::{Atom, Block, Call, Callee, End, FunctionId, Join, Test};
use crate::references::Aspect;

impl Writer<'_, '_> {
    pub fn end(&mut self, end: &End, allocated: usize, position: Position) {
        let value = match end {
            End::Return(atom) => {
                let value = self.values(&[*atom]).concat();
                let is_evaluated =
                    atom.local().is_none_or(|l| self.function.locals[l].is_evaluated);
                if is_evaluated || !self.function.is_repeated {
                    value
                } else {
                    value + ".shortened()"
                }
            }
            End::Fail => "m.fail()".to_owned(),
            End::Jump(call) if call.callee == Callee::Function(self.id) => {
                return self.next_round(call);
            }
            End::Jump(call) => self.call(call),
            End::Then { call, next, live } => self.then(call, *next, live),
            End::Join(join) => return self.join(join, allocated, position),
            End::Goto { label, arguments } => return self.goto(*label, arguments),
            End::Switch { on, arms, default } => {
                return self.switch(*on, arms, default.as_deref(), allocated, position);
            }
        };
        match position {
            Position::Last => self.code.line(value),
            Position::Inner => self.code.line(format_args!("return {value};")),
        }
    }

    fn join(&mut self, join: &Join, allocated: usize, position: Position) {
        let label = self.label(join.label);
        let parameters: Vec<_> =
            join.parameters.iter().map(|&it| self.locals[it].clone()).collect();
        let (open, tail) = match parameters[..] {
            [] => (self.code.open(format_args!("{label}:")), ""),
            _ => (self.code.open(format_args!("let {} = {label}:", tuple(&parameters))), ";"),
        };
        self.block(&join.rest, allocated, Position::Inner);
        self.code.close_tightly(open, tail);
        self.block(&join.body, self.allocates, position);
    }

    fn goto(&mut self, label: usize, arguments: &[Atom]) {
        let (function, parameters) = (self.function, self.joins[&label]);
        let forms = parameters.iter().map(|&local| function.locals[local].form);
        let (arguments, label) =
            (self.in_forms(arguments, forms, Boxing::Allocate), self.label(label));
        match arguments[..] {
            [] => self.code.line(format_args!("break {label};")),
            _ => self.code.line(format_args!("break {label} {};", tuple(&arguments))),
        }
    }

    fn label(&self, label: usize) -> String {
        format!("'join{}", self.joins.get_index_of(&label).unwrap_or_default() + 1)
    }

    fn next_round(&mut self, call: &Call) {
        let arguments = self.arguments(self.id, &call.arguments).into_iter().enumerate();
        let changes = |&(local, _): &(usize, _)| call.arguments[local] != Atom::Local(local);
        let (changed, values): (Vec<_>, Vec<_>) = arguments.filter(changes).unzip();
        changed.iter().for_each(|&local| self.is_assigned[local] = true);
        let changed: Vec<_> = changed.iter().map(|&local| self.locals[local].clone()).collect();
        if !changed.is_empty() {
            self.code.line(format_args!("{} = {};", tuple(&changed), tuple(&values)));
        }
        self.code.line("continue 'retry;");
    }

    fn call(&mut self, call: &Call) -> String {
        let arguments = match call.callee {
            Callee::Function(function) => self.arguments(function, &call.arguments),
            _ => self.values(&call.arguments),
        };
        let all = arguments.join(", ");
        match call.callee {
            Callee::Function(function) => self.direct_call(function, &arguments),
            Callee::Apply if arguments.len() <= 4 => {
                format!("m.apply{}({all})", arguments.len() - 1)
            }
            Callee::Apply => format!("m.apply({}, &[{}])", arguments[0], arguments[1..].join(", ")),
            Callee::Identity => all,
            Callee::Operation(operation) => format!("m.{}({all})", operation.name()),
            Callee::Action(name) => match name.strip_prefix(Primitive::EXTRA_ACTION) {
                Some(name) => format!("m.extra_action({name:?}, {all})"),
                None => format!("m.action({:?}, {all})", name.as_str()),
            },
            Callee::Foreign(name) => (self.paths.survey.surroundings.foreign)(name, &arguments),
        }
    }

    pub fn direct_call(&self, function: FunctionId, arguments: &[String]) -> String {
        let comma = if arguments.is_empty() { "" } else { ", " };
        format!("{}(m{comma}{})", self.paths.function(function, Aspect::Code), arguments.join(", "))
    }

    /// Makes the call, and gives the expression that goes on after it.
    fn then(&mut self, call: &Call, next: FunctionId, live: &[Atom]) -> String {
        let (call, result) = (self.call(call), self.new_local("result"));
        if !self.function.is_repeated {
            self.code.line(format_args!("let {result} = {call};"));
            return self.slow_path("and_then", Some(result), live, next);
        }
        let demand = self.paths.demand(self.program.functions[next].demand().unwrap_or_default());
        self.code.line(format_args!("let mut {result} = {call};"));
        let special = self.code.open(format_args!("if {result}.is_special()"));
        self.code.line(format_args!("{result} = m.settle({result}, &{demand});"));
        let pending = self.code.open(format_args!("if {result}.is_pending()"));
        let suspension = self.slow_path("then", None, live, next);
        self.code.line(format_args!("return {suspension};"));
        self.code.close_tightly(pending, "");
        self.code.close(special);
        let mut arguments = self.arguments(next, live);
        arguments.push(result);
        self.direct_call(next, &arguments)
    }

    /// The call of a method that the runtime has for each number of atoms.
    pub fn slow_path(
        &mut self,
        kind: &str,
        first: Option<String>,
        atoms: &[Atom],
        function: FunctionId,
    ) -> String {
        let (mut count, mut arguments) = (atoms.len().to_string(), self.values(atoms));
        if atoms.len() > MOST_ARGUMENTS {
            (count, arguments) = ("_many".to_owned(), vec![format!("&[{}]", arguments.join(", "))]);
        }
        arguments.splice(..0, first);
        arguments.push(format!("&{}", self.paths.function(function, Aspect::Info)));
        format!("m.{kind}{count}({})", arguments.join(", "))
    }

    fn switch(
        &mut self,
        on: Atom,
        arms: &[(Test, Block)],
        default: Option<&Block>,
        allocated: usize,
        position: Position,
    ) {
        let (arms, otherwise) = match (default, arms) {
            (Some(default), _) => (arms, default),
            (None, [others @ .., (_, last)]) => (others, last),
            (None, []) => return self.end(&End::Fail, allocated, position),
        };
        let (head, nested, last) = match arms {
            [] => return self.block(otherwise, allocated, position),
            [(test, arm)] if is_leaf(arm) || !is_leaf(otherwise) => {
                (self.condition(on, *test, true), arm, otherwise)
            }
            [(test, arm)] => (self.condition(on, *test, false), otherwise, arm),
            _ => return self.match_on(on, arms, otherwise, allocated),
        };
        self.arm(&format!("if {head}"), nested, allocated);
        self.block(last, allocated, position);
    }

    fn match_on(&mut self, on: Atom, arms: &[(Test, Block)], otherwise: &Block, allocated: usize) {
        let method = match arms[0].0 {
            Test::Constructor(id) => match self.paths.survey.constructor(id).1 {
                c if c.siblings_with_fields == 0 => "immediate_id",
                c if c.siblings_with_fields == c.siblings => "record_id",
                _ => "constructor_id",
            },
            Test::Immediate(Atom::Char(_)) => "immediate_id",
            Test::Immediate(_) => "small_or_least",
        };
        let value = self.plain(on);
        let open = self.code.open(format_args!("match {value}.{method}()"));
        for (test, arm) in arms {
            let pattern = match *test {
                Test::Constructor(id) => self.paths.constructor(id),
                Test::Immediate(Atom::Small(n)) => n.to_string(),
                Test::Immediate(Atom::Char(code)) => code.to_string(),
                Test::Immediate(_) => "_".to_owned(),
            };
            self.arm(&format!("{pattern} =>"), arm, allocated);
        }
        self.arm("_ =>", otherwise, allocated);
        self.code.close(open);
    }

    fn arm(&mut self, head: &str, body: &Block, allocated: usize) {
        let open = self.code.open(head);
        self.block(body, allocated, Position::Inner);
        self.code.close_tightly(open, "");
    }
}

fn is_leaf(block: &Block) -> bool {
    !matches!(block.end, End::Switch { .. } | End::Join(_))
}

/// One stands alone.
fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}
