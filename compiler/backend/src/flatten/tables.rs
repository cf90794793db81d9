//! What the functions of a program share while they are flattened.

use curryc_core::{self as core, Expr, OrderedMap, OrderedSet};

use super::constructors;
use crate::flat::{self, Constant, Demand, FunctionId};

pub struct Tables<'a> {
    pub program: &'a core::Program,
    pub constructors: OrderedMap<core::Name, flat::Constructor>,
    pub constants: OrderedSet<Constant>,
    pub demands: OrderedSet<Demand>,
    /// Without free variables, every demand is the same.
    pub has_variables: bool,
}

impl<'a> Tables<'a> {
    pub fn new(program: &'a core::Program) -> Self {
        Self {
            program,
            constructors: constructors::number(program),
            constants: OrderedSet::default(),
            demands: OrderedSet::default(),
            has_variables: program.functions.values().any(|function| has_variables(&function.body)),
        }
    }

    pub fn function(&self, name: core::Name) -> (FunctionId, &'a core::Function) {
        let found = self.program.functions.get_full(&name);
        let (id, _, function) = found.expect("a linked program has every function that it calls");
        (id, function)
    }

    pub fn demand(&mut self, demand: impl FnOnce(&mut Self) -> Demand) -> flat::DemandId {
        let demand = if self.has_variables { demand(self) } else { Demand::Head };
        self.demands.insert_full(demand).0
    }
}

fn has_variables(body: &Expr) -> bool {
    let mut found = false;
    body.walk(|expr| found |= matches!(expr, Expr::Free));
    found
}
