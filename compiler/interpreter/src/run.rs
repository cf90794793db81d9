//! The interpreter's loop.

use curry_runtime::abi::{Machine, Value, id};
use curryc_backend::flat::{Atom, Block, Call, Callee, End, FunctionId, Join, Object, Step, Test};
use smallvec::SmallVec;

use super::{Code, operations};

type Values = SmallVec<[Value; 16]>;

/// How a function's body ends.
enum Exit {
    Return(Value),
    /// The arguments stand in the first locals.
    Jump(FunctionId),
    Retry,
}

impl Code {
    pub(super) fn run(
        &'static self,
        m: &mut Machine,
        mut id: FunctionId,
        arguments: &[Value],
    ) -> Value {
        let mut locals = Values::from_slice(arguments);
        loop {
            let function = &self.flat.functions[id];
            locals.resize(function.locals.len(), Value::NIL);
            let must_wait = function.polls && m.interrupted();
            match if must_wait { Exit::Retry } else { self.block(m, &function.body, &mut locals) } {
                Exit::Return(value) => return value,
                Exit::Jump(next) => id = next,
                Exit::Retry => return m.retry_many(&locals[..function.arity], self.info(id)),
            }
        }
    }

    fn block(&'static self, m: &mut Machine, mut block: &Block, locals: &mut Values) -> Exit {
        let mut joins = SmallVec::<[&Join; 4]>::new();
        loop {
            for step in &block.steps {
                if let Some(exit) = self.step(m, step, locals) {
                    return exit;
                }
            }
            match &block.end {
                End::Return(atom) => return Exit::Return(value(m, *atom, locals)),
                End::Fail => return Exit::Return(m.fail()),
                End::Jump(Call { callee: Callee::Function(next), arguments }) => {
                    *locals = values(m, arguments, locals);
                    return Exit::Jump(*next);
                }
                End::Jump(call) => return Exit::Return(self.call(m, call, locals)),
                End::Then { call, next, live } => {
                    let result = self.call(m, call, locals);
                    let demand = self.flat.functions[*next].demand().unwrap_or_default();
                    let result = m.resolve(result, self.demand(demand));
                    *locals = values(m, live, locals);
                    if result.is_pending() {
                        return Exit::Return(m.then_many(locals, self.info(*next)));
                    }
                    locals.push(result);
                    return Exit::Jump(*next);
                }
                End::Join(join) => {
                    joins.push(join);
                    block = &join.rest;
                }
                End::Goto { label, arguments } => {
                    let join = joins.iter().rfind(|join| join.label == *label);
                    let join = join.expect("a goto stands inside its join");
                    for (&parameter, &argument) in join.parameters.iter().zip(arguments) {
                        locals[parameter] = value(m, argument, locals);
                    }
                    block = &join.body;
                }
                End::Switch { on, arms, default } => {
                    let on = value(m, *on, locals);
                    let arm = arms.iter().find(|(test, _)| self.holds(m, *test, on));
                    match arm.map(|(_, arm)| arm).or(default.as_deref()) {
                        Some(arm) => block = arm,
                        None => return Exit::Return(m.fail()),
                    }
                }
            }
        }
    }

    fn holds(&self, m: &mut Machine, test: Test, on: Value) -> bool {
        match test {
            Test::Constructor(id) => on.constructor_id() == id,
            Test::Immediate(atom) => on == value(m, atom, &[]),
        }
    }

    fn step(&'static self, m: &mut Machine, step: &Step, locals: &mut [Value]) -> Option<Exit> {
        let (to, result) = match *step {
            Step::Eval { to, from, demand } => (to, m.eval(locals[from], self.demand(demand))),
            Step::Require { of, constructor } => {
                let holds = value(m, of, locals).constructor_id() == constructor;
                return (!holds).then(|| Exit::Return(m.fail()));
            }
            Step::Field { to, of, index } => (to, locals[of].field(index)),
            Step::Constant { to, constant } => (to, m.constant(self.kept(constant))),
            Step::Compute { to, operation, ref operands } => {
                let operands = values(m, operands, locals);
                (to, operations::perform(m, operation, &operands))
            }
            Step::Allocate { to, object, ref parts } => {
                let parts = values(m, parts, locals);
                (to, self.allocate(m, object, &parts))
            }
            Step::Patch { target, object, index, value } => {
                match object {
                    Object::Data(_) => locals[target].set_field(index, locals[value]),
                    Object::Closure(_) => locals[target].set_field(index + 1, locals[value]),
                    _ => locals[target].set_captured(index, locals[value]),
                }
                return None;
            }
        };
        locals[to] = result;
        result.is_pending().then_some(Exit::Retry)
    }

    fn allocate(&'static self, m: &mut Machine, object: Object, parts: &[Value]) -> Value {
        match object {
            Object::Data(id) => m.data(id, parts),
            Object::Thunk(function) => m.thunk(self.info(function), parts),
            Object::Closure(function) => m.closure(self.info(function), parts),
            Object::Choice => m.choice(parts[0], parts[1]),
            Object::Variable => m.variable(),
        }
    }

    fn call(&'static self, m: &mut Machine, call: &Call, locals: &[Value]) -> Value {
        let arguments = values(m, &call.arguments, locals);
        match call.callee {
            Callee::Function(function) => self.run(m, function, &arguments),
            Callee::Apply => m.apply(arguments[0], &arguments[1..]),
            Callee::Identity => arguments[0],
            Callee::Operation(operation) => operations::perform(m, operation, &arguments),
            Callee::Action(name) => match name.strip_prefix(curryc_core::Primitive::EXTRA_ACTION) {
                Some(name) => m.extra_action(name, arguments[0]),
                None => m.action(&name, arguments[0]),
            },
            Callee::Foreign(name) => m.raise(
                id::USER_ERROR,
                &format!("nothing implements the external operation `{name}`"),
            ),
        }
    }
}

#[inline]
fn value(m: &mut Machine, atom: Atom, locals: &[Value]) -> Value {
    match atom {
        Atom::Local(local) => locals[local],
        Atom::Small(number) => Value::small(number),
        Atom::Char(code) => Value::character(code),
        Atom::Nullary(id) => Value::nullary(id),
        Atom::Float(bits) => m.float(f64::from_bits(bits)),
    }
}

#[inline]
fn values(m: &mut Machine, atoms: &[Atom], locals: &[Value]) -> Values {
    let mut values = Values::new();
    for &atom in atoms {
        values.push(value(m, atom, locals));
    }
    values
}
