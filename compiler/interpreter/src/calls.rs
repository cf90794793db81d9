//! The code of calls and gotos.
//!
//! A direct call moves its arguments to the first registers, and jumps. If something is to follow
//! it, the values that are still needed wait on the native stack meanwhile.

use curry_runtime::abi::{Demand, Machine, Value, id};
use curryc_backend::flat::{Atom, Call, Callee, FunctionId, Role};

use crate::compile::Compiler;
use crate::frame::{Frame, Near, Operand, Source, get_all, with_array};
use crate::operations;
use crate::routine::{Code, Routine, code};
use crate::sink::Sink;

impl Compiler {
    pub fn call(&self, call: &'static Call) -> Code {
        let arguments: &[Operand] = self.operands(&call.arguments).leak();
        match call.callee {
            Callee::Function(function) => {
                moves(arguments.iter().copied().enumerate(), self.past_shortcut(function))
            }
            Callee::Apply => with_array!(arguments, apply()).unwrap_or_else(|| {
                code(move |m, f| {
                    let all = f.gather(m, arguments);
                    m.apply(all[0], &all[1..])
                })
            }),
            Callee::Identity => code(move |m, f| arguments[0].get(m, f)),
            Callee::Operation(operation) => {
                let perform = operations::implementation(operation);
                code(move |m, f| perform(m, f, arguments))
            }
            Callee::Action(name) => {
                let extra = name.as_str().strip_prefix(curryc_core::Primitive::EXTRA_ACTION);
                code(move |m, f| {
                    let argument = arguments[0].get(m, f);
                    match extra {
                        Some(name) => m.extra_action(name, argument),
                        None => m.action(&name, argument),
                    }
                })
            }
            Callee::Foreign(name) => code(move |m, _| {
                let message = format!("nothing implements the external operation `{name}`");
                m.raise(id::USER_ERROR, &message)
            }),
        }
    }

    /// A shortcut pays only where it is inlined.
    fn past_shortcut(&self, mut id: FunctionId) -> &'static Routine {
        let function = &self.image.flat.functions[id];
        if function.role == Role::Shortcut {
            function.body.walk(&mut |block| id = block.end.callees().next().unwrap_or(id));
        }
        &self.image.routines[id]
    }

    pub fn then(&self, call: &'static Call, next: FunctionId, live: &[Atom]) -> Code {
        let demand = self.image.flat.functions[next].demand().unwrap_or_default();
        let next = Continuation(&self.image.routines[next], self.image.demand(demand));
        let (call, live) = (self.call(call), self.operands(live));
        with_array!(&live, then(call, next)).unwrap_or_else(|| {
            code(move |m, f| {
                let result = call_keeping(m, f, &live, call);
                next.resume(m, f, live.len(), result)
            })
        })
    }

    pub fn goto(&self, label: usize, arguments: &[Atom]) -> Code {
        let join = self.joins.iter().rfind(|join| join.0 == label);
        let &(_, parameters, body) = join.expect("a goto stands inside its join");
        let read = parameters.iter().zip(arguments).filter(|it| self.locals[*it.0].reads > 0);
        let all = changes(read.map(|(&to, &from)| (self.register(to), self.operand(from))));
        if all.is_empty() { body } else { moves(all.into_iter(), body) }
    }
}

impl Sink for &'static Routine {
    #[inline(always)]
    fn take(&self, m: &mut Machine, frame: &mut Frame, _: Value) -> Value {
        self.run(m, frame)
    }
}

fn changes(all: impl Iterator<Item = (usize, Operand)>) -> Vec<(usize, Operand)> {
    all.filter(|&(to, from)| from != Operand::Register(to)).collect()
}

/// Sets registers, all at once.
fn moves(all: impl Iterator<Item = (usize, Operand)>, next: impl Sink) -> Code {
    fn near_moves<const N: usize>(from: [impl Source; N], to: &[Near], next: impl Sink) -> Code {
        let to: [Near; N] = std::array::from_fn(|index| to[index]);
        code(move |m, f| {
            let values = get_all(&from, m, f);
            (0..N).for_each(|index| to[index].set(f, values[index]));
            next.take(m, f, Value::NIL)
        })
    }
    #[inline(never)]
    fn any_moves(m: &mut Machine, frame: &mut Frame, from: &[Operand], to: &[usize]) {
        to.iter().zip(frame.gather(m, from)).for_each(|(&to, value)| frame.set(to, value));
    }
    let (to, from): (Vec<_>, Vec<_>) = changes(all).into_iter().unzip();
    let near: Option<Vec<_>> = to.iter().map(|&to| Near::new(to)).collect();
    near.and_then(|to| with_array!(&from, near_moves(&to, next))).unwrap_or_else(|| {
        code(move |m, f| {
            any_moves(m, f, &from, &to);
            next.take(m, f, Value::NIL)
        })
    })
}

fn apply<const N: usize>(all: [impl Source; N]) -> Code {
    code(move |m, f| match get_all(&all, m, f)[..] {
        [function, a] => m.apply1(function, a),
        [function, a, b] => m.apply2(function, a, b),
        [function, a, b, c] => m.apply3(function, a, b, c),
        [function, ref arguments @ ..] => m.apply(function, arguments),
        [] => unreachable!("an application has a function"),
    })
}

#[derive(Clone, Copy)]
struct Continuation(&'static Routine, &'static Demand);

impl Continuation {
    /// So many of its arguments stand in the first registers, and only the result is missing.
    #[inline(always)]
    fn resume(&self, m: &mut Machine, frame: &mut Frame, live: usize, result: Value) -> Value {
        if result.is_special() {
            return self.0.settle(m, frame, result, self.1);
        }
        frame.set(live, result);
        self.0.run(m, frame)
    }
}

fn then<const N: usize>(live: [impl Source; N], call: Code, next: Continuation) -> Code {
    code(move |m, f| {
        let kept = get_all(&live, m, f);
        let result = call(m, f);
        f.set_first(&kept);
        next.resume(m, f, N, result)
    })
}

#[inline(never)]
fn call_keeping(m: &mut Machine, frame: &mut Frame, live: &[Operand], call: Code) -> Value {
    let kept = frame.gather(m, live);
    let result = call(m, frame);
    frame.set_first(&kept);
    result
}
