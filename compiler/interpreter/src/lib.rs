//! Runs a program without rustc: the flat code that would be written as Rust becomes closures over
//! the same runtime, and so gives the same values in the same order.
//!
//! This crate is an internal part of `curryc`, with no stable interface.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod arithmetic;
mod branches;
mod calls;
mod compile;
mod frame;
mod operations;
mod registers;
mod routine;
mod sink;
mod steps;

use std::collections::HashSet;
use std::sync::OnceLock;

use curry_runtime::abi::{self, Info, Kept, Slot, Slots};
use curryc_backend::flat;
use curryc_core::GoalKind;

use self::routine::Routine;

/// The runtime wants a program that lives for ever, so its memory is never given back.
pub fn load(program: &curryc_core::Program) -> &'static abi::Program {
    let flat = leak(curryc_backend::flatten(program));
    let routine = |function: &flat::Function| {
        let flat::Function { arity, polls, .. } = *function;
        Routine { body: OnceLock::new(), info: OnceLock::new(), arity, polls }
    };
    let sole = flat.constructors.values().filter(|it| it.siblings == 1).map(|it| it.id);
    let image = leak(Image {
        flat,
        routines: flat.functions.iter().map(routine).collect(),
        demands: OnceLock::new(),
        constants: flat.constants.iter().map(|_| OnceLock::new()).collect(),
        sole_constructors: sole.collect(),
    });
    image.demands.get_or_init(|| flat.demands.iter().map(|it| image.load_demand(it)).collect());
    for (id, routine) in image.routines.iter().enumerate() {
        routine.info.get_or_init(|| image.describe(id));
    }
    for (id, routine) in image.routines.iter().enumerate() {
        routine.body.get_or_init(|| compile::function(image, id));
    }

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
        function: image.info(goal.function),
    });
    leak(abi::Program {
        constructors: leak_all(constructors),
        goals: leak_all(goals),
        places: &flat.places,
        slots: Slots::new(),
    })
}

/// A program as it is loaded.
struct Image {
    flat: &'static flat::Program,
    routines: Vec<Routine>,
    /// Set once all of its entries are made, which refer to this.
    demands: OnceLock<Vec<abi::Demand>>,
    /// Each is loaded when something first refers to it.
    constants: Vec<OnceLock<Kept>>,
    /// Those that are alone in their types.
    sole_constructors: HashSet<u32>,
}

impl Image {
    fn info(&'static self, function: flat::FunctionId) -> &'static Info {
        self.routines[function].info()
    }

    fn is_sole(&self, constructor: u32) -> bool {
        self.sole_constructors.contains(&constructor)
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
        let mut info = Info::new(function.value_name(), self.routines[id].entry());
        if let Some(demand) = function.demand() {
            info = info.after(self.demand(demand));
        }
        if function.weighs {
            info = info.weighing();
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
