//! Flattening: from any Core to flat code.
//!
//! Lifts lambdas and thunks, names every intermediate value, makes closed terms constants, and
//! splits each function after its calls. `f x = g (h x) + 1` becomes
//! `f x = t <- thunk h(x); g(t) then f'` and `f' r = r + 1`.
//!
//! Evaluating a thunk that the function has just allocated splits it too: called again, it would
//! allocate a new thunk, and make that one's choices anew.

mod capture;
mod constructors;
mod cycles;
mod labels;
mod literals;
mod parameters;
mod share;
mod shortcuts;
mod translate;
mod values;

use curryc_core::{self as core, Expr, OrderedMap, OrderedSet};

use crate::flat::{self, Constant, Demand, FunctionId};

pub fn flatten(program: &core::Program) -> flat::Program {
    let mut tables = Tables {
        program,
        constructors: constructors::number(program),
        constants: OrderedSet::default(),
        demands: OrderedSet::default(),
        has_variables: program.functions.values().any(|function| has_variables(&function.body)),
    };
    let mut wholes = Vec::new();
    let mut parts = Vec::new();
    for function in program.functions.values() {
        let first_part = program.functions.len() + parts.len();
        let mut functions = translate::function(&mut tables, function, first_part).into_iter();
        wholes.extend(functions.next());
        parts.extend(functions);
    }
    wholes.append(&mut parts);

    let goal = |goal: &core::Goal| flat::Goal {
        text: goal.text.clone(),
        kind: goal.kind,
        function: tables.function(goal.function).0,
    };
    let mut flat = flat::Program {
        goals: program.goals.iter().map(goal).collect(),
        exports: program.exports.iter().map(|&name| (name, tables.function(name).0)).collect(),
        functions: wholes,
        constructors: tables.constructors,
        constants: tables.constants.into_iter().collect(),
        demands: tables.demands.into_iter().collect(),
    };
    share::share_and_prune(&mut flat);
    cycles::mark(&mut flat);
    shortcuts::add(&mut flat);
    flat
}

/// What the functions of a program share.
struct Tables<'a> {
    program: &'a core::Program,
    constructors: OrderedMap<core::Name, flat::Constructor>,
    constants: OrderedSet<Constant>,
    demands: OrderedSet<Demand>,
    /// Without free variables, every demand is the same.
    has_variables: bool,
}

impl<'a> Tables<'a> {
    fn function(&self, name: core::Name) -> (FunctionId, &'a core::Function) {
        let found = self.program.functions.get_full(&name);
        let (id, _, function) = found.expect("a linked program has every function that it calls");
        (id, function)
    }

    fn demand(&mut self, demand: impl FnOnce(&mut Self) -> Demand) -> flat::DemandId {
        let demand = if self.has_variables { demand(self) } else { Demand::Head };
        self.demands.insert_full(demand).0
    }
}

fn has_variables(body: &Expr) -> bool {
    let mut found = false;
    body.walk(|expr| found |= matches!(expr, Expr::Free));
    found
}
