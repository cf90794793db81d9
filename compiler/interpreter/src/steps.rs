//! The code of steps: evaluation, fields and allocation.

use curry_runtime::abi::{Demand, Info, Machine, Value};
use curryc_backend::flat::{Atom, Local, Object, Step};

use crate::compile::{Compiler, Rest, Start, failing};
use crate::frame::{Frame, Near, Operand, Source, get_all, with_array};
use crate::routine::{Code, Routine, code};
use crate::sink::{Branch, Return, Sink, Store};

impl Compiler {
    /// One step, or several that read the fields of one record.
    pub fn steps(&self, steps: &'static [Step], rest: Rest) -> Rest {
        let next = rest.code;
        Rest::from(match steps[0] {
            Step::Eval { to, from, demand } => self.eval(to, from, self.image.demand(demand), rest),
            Step::Require { constructor, .. } if self.image.is_sole(constructor) => return rest,
            Step::Require { of, constructor } => {
                return self.branch(of, Branch { constructor, yes: next, no: failing() });
            }
            Step::Field { of, .. } => self.fields(of, steps, next),
            Step::Constant { to, constant } => {
                let (kept, sink) = (self.image.kept(constant), Store(self.register(to), next));
                code(move |m, f| {
                    let value = m.constant(kept);
                    sink.take(m, f, value)
                })
            }
            Step::Compute { to, operation, ref operands } => {
                self.compute(to, operation, operands, rest)
            }
            Step::Allocate { to, object, ref parts } => self.allocate(to, object, parts, rest),
            Step::Patch { target, object, index, value } => {
                let (target, value) = (self.register(target), self.register(value));
                code(move |m, f| {
                    match object {
                        Object::Data(_) => f.get(target).set_field(index, f.get(value)),
                        Object::Closure(_) => f.get(target).set_field(index + 1, f.get(value)),
                        _ => f.get(target).set_captured(index, f.get(value)),
                    }
                    next(m, f)
                })
            }
        })
    }

    fn eval(&self, to: Local, from: Local, demand: &'static Demand, rest: Rest) -> Code {
        let (target, from) = (self.register(to), self.register(from));
        match (Near::new(target).zip(Near::new(from)), rest.start) {
            (Some((target, from)), Start::Tests(on, branch)) if on == to => {
                eval(from, demand, self.routine, Store(target, branch))
            }
            (Some((target, from)), _) => eval(from, demand, self.routine, Store(target, rest.code)),
            _ => eval(Operand::Register(from), demand, self.routine, Store(target, rest.code)),
        }
    }

    fn fields(&self, of: Local, steps: &[Step], next: Code) -> Code {
        let field = |step: &Step| match *step {
            Step::Field { to, index, .. } if self.locals[to].reads > 0 => {
                Some((self.register(to), index))
            }
            _ => None,
        };
        let (of, all): (_, Vec<_>) = (self.register(of), steps.iter().filter_map(field).collect());
        let near: Option<Vec<_>> =
            all.iter().map(|&(to, index)| Some((Near::new(to)?, index))).collect();
        match (Near::new(of), near.as_deref()) {
            (_, Some([])) => next,
            (Some(of), Some(&[a])) => fields(of, [a], next),
            (Some(of), Some(&[a, b])) => fields(of, [a, b], next),
            (Some(of), Some(&[a, b, c])) => fields(of, [a, b, c], next),
            (Some(of), Some(&[a, b, c, d])) => fields(of, [a, b, c, d], next),
            _ => code(move |m, f| {
                let record = f.get(of);
                all.iter().for_each(|&(to, index)| f.set(to, record.field(index)));
                next(m, f)
            }),
        }
    }

    fn allocate(&self, to: Local, object: Object, parts: &[Atom], rest: Rest) -> Code {
        let (target, parts) = (self.register(to), self.operands(parts));
        let shape = match object {
            Object::Data(id) => Shape::Data(id),
            Object::Thunk(function) => Shape::Thunk(self.image.info(function)),
            Object::Closure(function) => Shape::Closure(self.image.info(function)),
            Object::Choice => Shape::Choice,
            Object::Variable => Shape::Variable,
        };
        let (all, sink) = (parts.clone(), Store(target, rest.code));
        let general = code(move |m, f| {
            let object = shape.allocate(m, f, &all);
            sink.take(m, f, object)
        });
        let quick = match (Near::new(target), rest.start, shape) {
            (_, _, Shape::Data(_)) if parts.is_empty() => None,
            (_, Start::Returns(it), Shape::Data(id)) if it == to => {
                with_array!(&parts, put_record(id, Return, general))
            }
            (Some(target), _, Shape::Data(id)) => {
                with_array!(&parts, put_record(id, Store(target, rest.code), general))
            }
            (Some(target), _, Shape::Thunk(of)) => {
                with_array!(&parts, put_thunk(of, Store(target, rest.code), general))
            }
            (Some(target), _, Shape::Closure(of)) => {
                with_array!(&parts, put_closure(of, Store(target, rest.code), general))
            }
            _ => None,
        };
        quick.unwrap_or(general)
    }
}

fn eval(
    from: impl Source,
    demand: &'static Demand,
    routine: &'static Routine,
    sink: impl Sink,
) -> Code {
    // Apart, so that the other closure calls nothing, and needs no native frame.
    let force = code(move |m, f| {
        let value = from.get(m, f);
        let value = m.eval(value, demand);
        if value.is_pending() { routine.retry(m, f) } else { sink.take(m, f, value) }
    });
    code(move |m, f| {
        let value = from.get(m, f).shortened();
        if value.is_special() { force(m, f) } else { sink.take(m, f, value) }
    })
}

fn fields<const N: usize>(of: Near, fields: [(Near, usize); N], next: Code) -> Code {
    code(move |m, f| {
        let record = of.get(m, f);
        fields.iter().for_each(|&(to, index)| to.set(f, record.field(index)));
        next(m, f)
    })
}

#[derive(Clone, Copy)]
enum Shape {
    Data(u32),
    Thunk(&'static Info),
    Closure(&'static Info),
    Choice,
    Variable,
}

impl Shape {
    /// Out of line, like all that needs a buffer: with one, the caller's last call is no jump.
    #[inline(never)]
    fn allocate(self, m: &mut Machine, frame: &Frame, parts: &[Operand]) -> Value {
        let parts = frame.gather(m, parts);
        match self {
            Self::Data(id) => m.data(id, &parts),
            Self::Thunk(function) => m.thunk(function, &parts),
            Self::Closure(function) => m.closure(function, &parts),
            Self::Choice => m.choice(parts[0], parts[1]),
            Self::Variable => m.variable(),
        }
    }
}

macro_rules! puts {
    ($($name:ident($head:ty) $words:ident;)*) => {$(
        fn $name<const N: usize>(
            parts: [impl Source; N],
            head: $head,
            sink: impl Sink,
            general: Code,
        ) -> Code {
            code(move |m, f| {
                if m.lacks(curry_abi::layout::$words(N)) {
                    return general(m, f);
                }
                let parts = get_all(&parts, m, f);
                let object = m.$name(head, parts);
                sink.take(m, f, object)
            })
        }
    )*};
}

puts! {
    put_record(u32) record_words;
    put_thunk(&'static Info) cell_words;
    put_closure(&'static Info) closure_words;
}
