//! Runs a program without rustc: the flat code that would be written as Rust is interpreted over
//! the same runtime, and so gives the same values in the same order.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod operations;
mod run;

use std::sync::OnceLock;

use curry_runtime::abi::{self, Entry, Info, Kept, Machine, Slot, Slots, Value};
use curryc_backend::flat;
use curryc_core::GoalKind;

/// The runtime wants a program that lives for ever, so its memory is never given back.
pub fn load(program: &curryc_core::Program) -> &'static abi::Program {
    let flat = leak(curryc_backend::flatten(program));
    let (demands, infos) = (OnceLock::new(), OnceLock::new());
    let constants = flat.constants.iter().map(|_| OnceLock::new()).collect();
    let code = leak(Code { flat, demands, infos, constants });
    code.demands
        .get_or_init(|| flat.demands.iter().map(|demand| code.load_demand(demand)).collect());
    code.infos.get_or_init(|| (0..flat.functions.len()).map(|id| code.describe(id)).collect());

    let constructors = flat.declared_constructors().into_iter().map(|(name, c)| {
        let plain = abi::Constructor::new(name.name.as_str(), c.arity, c.index, c.siblings);
        let labels = leak_all(c.labels.iter().map(|label| label.as_str()));
        (c.id, abi::Constructor { labels, infix: c.infix, ..plain })
    });
    let goals = flat.goals.iter().map(|goal| abi::Goal {
        text: &goal.text,
        sources: &goal.sources,
        kind: match goal.kind {
            GoalKind::Lines => abi::GoalKind::Lines,
            GoalKind::Action => abi::GoalKind::Action,
        },
        function: code.info(goal.function),
    });
    leak(abi::Program {
        constructors: leak_all(constructors),
        goals: leak_all(goals),
        slots: Slots::new(),
    })
}

struct Code {
    flat: &'static flat::Program,
    /// These two are set once all of their entries are made, which refer to this.
    demands: OnceLock<Vec<abi::Demand>>,
    infos: OnceLock<Vec<Info>>,
    /// Each is loaded at its first use.
    constants: Vec<OnceLock<Kept>>,
}

impl Code {
    fn info(&'static self, function: flat::FunctionId) -> &'static Info {
        &self.infos.get().expect("no code runs before it is loaded")[function]
    }

    fn demand(&'static self, demand: flat::DemandId) -> &'static abi::Demand {
        &self.demands.get().expect("no code runs before it is loaded")[demand]
    }

    fn kept(&'static self, constant: flat::ConstantId) -> &'static Kept {
        let term = || self.constant(&self.flat.constants[constant]);
        self.constants[constant].get_or_init(|| Kept { term: term(), slot: Slot::new() })
    }

    fn describe(&'static self, id: flat::FunctionId) -> Info {
        let function = &self.flat.functions[id];
        let entry = leak(move |m: &mut Machine, arguments: &[Value]| self.run(m, id, arguments));
        let mut info = Info::new(function.value_name(), Entry::Many(function.arity, entry));
        if let Some(demand) = function.demand() {
            info = info.after(self.demand(demand));
        }
        match function.selection() {
            Some((constructor, field)) => info.selects(constructor, field as u32),
            None => info,
        }
    }

    fn load_demand(&'static self, demand: &'static flat::Demand) -> abi::Demand {
        let pattern = |pattern: &'static flat::Pattern| match pattern {
            flat::Pattern::Data(id, arity) => abi::Pattern::Data(*id, *arity),
            flat::Pattern::Literal(literal) => abi::Pattern::Literal(self.constant(literal)),
        };
        match demand {
            flat::Demand::Head => abi::Demand::Head,
            flat::Demand::Wait(operation) => abi::Demand::Wait(operation.as_str()),
            flat::Demand::Narrow(patterns) => {
                abi::Demand::Narrow(leak_all(patterns.iter().map(pattern)))
            }
        }
    }

    fn constants(&'static self, constants: &'static [flat::Constant]) -> &'static [abi::Constant] {
        leak_all(constants.iter().map(|constant| self.constant(constant)))
    }

    fn constant(&'static self, constant: &'static flat::Constant) -> abi::Constant {
        use abi::Constant as Loaded;
        use flat::Constant as Flat;
        match constant {
            Flat::Int(n) => {
                n.try_into().map_or_else(|_| Loaded::Big(n.to_string().leak()), Loaded::Int)
            }
            Flat::Float(bits) => Loaded::Float(f64::from_bits(*bits)),
            Flat::Char(code) => Loaded::Char(*code),
            Flat::Text(text) => Loaded::Text(text),
            Flat::Data(id, fields) => Loaded::Data(*id, self.constants(fields)),
            Flat::List(elements) => Loaded::List(self.constants(elements)),
            Flat::Closure(id, first) => Loaded::Closure(self.info(*id), self.constants(first)),
            Flat::Thunk(id) => Loaded::Thunk(self.info(*id)),
            Flat::Expendable(id) => Loaded::Expendable(self.info(*id)),
            Flat::Shared(index) => Loaded::Shared(self.kept(*index)),
        }
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn leak_all<T>(values: impl Iterator<Item = T>) -> &'static [T] {
    values.collect::<Vec<_>>().leak()
}
