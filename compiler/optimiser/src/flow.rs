//! Effect and flow analysis: what evaluating each value of the program may do.
//!
//! Going up the call graph, each function gets a summary in terms of its parameters, so that
//! `map` is as deterministic as what one call gives it. Going down, each parameter gets the effects
//! of all its arguments. Calls of unknown functions share one pool of arguments.

use std::ops::{BitOr, BitOrAssign};

use curryc_core::{Behaviour, Case, Expr, Function, GoalKind, Mode, Primitive, Program, Var};

use crate::declarations::Constructors;
use crate::graph::CallGraph;
use crate::terms::{VarTable, branches, is_total_operation};

/// A set of effects. Inside this module, it may also name those of the parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects(u64);

impl Effects {
    pub const NONE: Self = Self(0);
    /// May take long, or for ever.
    pub const DIVERGES: Self = Self(1);
    pub const FAILS: Self = Self(1 << 1);
    pub const RAISES: Self = Self(1 << 2);
    /// May fork, or depend on a decision.
    pub const CHOOSES: Self = Self(1 << 3);
    /// May meet a free variable: return it, bind it, or wait for it.
    pub const UNBOUND: Self = Self(1 << 4);
    pub const ACTS: Self = Self(1 << 5);
    pub const ALL: Self = Self((1 << 6) - 1);
    const STOPS: Self = Self(Self::FAILS.0 | Self::RAISES.0);
    /// What code outside Curry may do when it is asked for data.
    const FOREIGN: Self = Self(Self::DIVERGES.0 | Self::STOPS.0);

    /// Those of the parameter of an enclosing lambda, which each application accounts for.
    const PASSED: Self = Self(1 << 6);
    /// Those of anything that was given to an unknown function, thrown or stored.
    const POOLED: Self = Self(1 << 7);
    const FIRST_PARAMETER: u32 = 8;
    /// Later parameters share the bits of this one.
    const LAST_PARAMETER: usize = 17;

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn may_fork(self) -> bool {
        self.meets(Self::CHOOSES | Self::UNBOUND)
    }

    /// The mode for evaluating something with these effects, where nothing asks for more.
    pub fn mode(self) -> Mode {
        match (self.meets(Self::UNBOUND), self.meets(Self::CHOOSES)) {
            (true, _) => Mode::Head,
            (false, true) => Mode::Bound,
            (false, false) => Mode::Settled,
        }
    }

    fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Replaces the bits of parameters by the effects of `arguments`.
    fn given(self, arguments: &[Value]) -> Self {
        let mut bits = self.0 >> Self::FIRST_PARAMETER;
        let mut result = self.0 & ((1 << Self::FIRST_PARAMETER) - 1);
        for (position, argument) in arguments.iter().enumerate() {
            if bits == 0 {
                break;
            }
            result |= ((bits & 1) * argument.now.0)
                | ((bits >> 1 & 1) * argument.fields.0)
                | ((bits >> 2 & 1) * argument.calls.0);
            if position < Self::LAST_PARAMETER {
                bits >>= 3;
            }
        }
        Self(result)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Value {
    /// Of evaluating it to head normal form.
    now: Effects,
    /// Of evaluating the rest of it.
    fields: Effects,
    /// Of calling the functions in it, and using their results.
    calls: Effects,
}

impl Value {
    const EXPORTED: Self = Self {
        now: Effects::FOREIGN,
        fields: Effects::FOREIGN,
        calls: Effects(Effects::FOREIGN.0 | Effects::CHOOSES.0),
    };

    fn uniform(effects: Effects) -> Self {
        Self { now: effects, fields: effects, calls: effects }
    }

    fn scalar(now: Effects) -> Self {
        Self { now, ..Self::default() }
    }

    fn parameter(position: usize) -> Self {
        let bit =
            1 << (Effects::FIRST_PARAMETER as usize + 3 * position.min(Effects::LAST_PARAMETER));
        Self { now: Effects(bit), fields: Effects(bit << 1), calls: Effects(bit << 2) }
    }

    fn data(self) -> Effects {
        Effects(self.now.0 | self.fields.0)
    }

    fn all(self) -> Effects {
        Effects(self.now.0 | self.fields.0 | self.calls.0)
    }

    fn map(self, change: impl Fn(Effects) -> Effects) -> Self {
        Self { now: change(self.now), fields: change(self.fields), calls: change(self.calls) }
    }

    /// Returns whether it grew.
    fn include(&mut self, other: Self) -> bool {
        let before = *self;
        self.now.0 |= other.now.0;
        self.fields.0 |= other.fields.0;
        self.calls.0 |= other.calls.0;
        *self != before
    }
}

/// What is known of one function, in terms of its parameters.
#[derive(Clone, Default)]
struct Facts {
    result: Value,
    variables: VarTable<Value>,
    /// By the binder of the case.
    scrutinees: VarTable<Effects>,
    /// A callee, a position, and what is passed there.
    arguments: Vec<(usize, usize, Value)>,
    pooled: Effects,
    /// Whether it searches, catches errors or calls Rust.
    observes_stops: bool,
}

pub struct Flow {
    facts: Vec<Facts>,
    parameters: Vec<Vec<Value>>,
    pool: Effects,
    /// Whether each failure and each error ends the run. Such a program means what it does in
    /// Haskell, and, as there, it is left open which of two errors is met first. The analysis then
    /// counts both as divergence.
    pub stops_are_final: bool,
}

impl Flow {
    pub fn of(program: &Program, graph: &CallGraph, constructors: &Constructors) -> Self {
        let mut facts = vec![Facts::default(); program.functions.len()];
        graph.solve(|index| {
            let own = std::mem::take(&mut facts[index]);
            facts[index].result = own.result;
            let walker =
                Walker { program, constructors, all: &facts, own, lambdas: 0, again: true };
            let own = walker.function(&program.functions[index], graph.nodes[index].is_recursive);
            let changed = own.result != facts[index].result;
            facts[index] = own;
            changed
        });
        let stops_are_final = program.exports.is_empty()
            && program.goals.iter().all(|goal| goal.kind == GoalKind::Action)
            && !facts.iter().any(|facts| facts.observes_stops);
        let unused = |function: &Function| vec![Value::default(); function.parameters.len()];
        let parameters = program.functions.values().map(unused).collect();
        let mut flow = Self { facts, parameters, pool: Effects::NONE, stops_are_final };
        for index in program.exports.iter().filter_map(|name| program.functions.get_index_of(name))
        {
            flow.parameters[index].fill(Value::EXPORTED);
            flow.pool = Value::EXPORTED.all();
        }
        flow.pass_arguments(graph);
        flow
    }

    fn pass_arguments(&mut self, graph: &CallGraph) {
        let mut pending = Vec::new();
        let mut is_pending = vec![false; self.facts.len()];
        let mut pool_seen = None;
        while pool_seen != Some(self.pool) {
            pool_seen = Some(self.pool);
            pending.extend(graph.components.iter().flatten().copied());
            is_pending.fill(true);
            while let Some(caller) = pending.pop() {
                is_pending[caller] = false;
                self.pool |= self.resolve(caller, self.facts[caller].pooled);
                for edge in 0..self.facts[caller].arguments.len() {
                    let (callee, position, value) = self.facts[caller].arguments[edge];
                    let value = value.map(|effects| self.resolve(caller, effects));
                    if self.parameters[callee][position].include(value) && !is_pending[callee] {
                        is_pending[callee] = true;
                        pending.push(callee);
                    }
                }
            }
        }
    }

    fn resolve(&self, function: usize, effects: Effects) -> Effects {
        let mut effects = effects.given(&self.parameters[function]);
        let unknown = Effects::PASSED | Effects::POOLED;
        if effects.meets(unknown) {
            effects = effects.without(unknown) | self.pool;
        }
        if self.stops_are_final && effects.meets(Effects::STOPS) {
            effects = effects.without(Effects::STOPS) | Effects::DIVERGES;
        }
        effects
    }

    /// Of evaluating a variable of the function with that index.
    pub fn variable(&self, function: usize, var: Var) -> Effects {
        self.resolve(function, self.facts[function].variables.get(var).now)
    }

    pub fn scrutinee(&self, function: usize, case: &Case) -> Effects {
        self.resolve(function, self.facts[function].scrutinees.get(case.binder))
    }

    /// Of evaluating any call.
    pub fn call(&self, function: usize) -> Effects {
        self.resolve(function, self.facts[function].result.now)
    }

    /// Of evaluating the fields of any call's result.
    pub fn result_fields(&self, function: usize) -> Effects {
        self.resolve(function, self.facts[function].result.fields)
    }

    /// Of doing anything with any call's result.
    pub fn result(&self, function: usize) -> Effects {
        self.resolve(function, self.facts[function].result.all())
    }
}

struct Walker<'a> {
    program: &'a Program,
    constructors: &'a Constructors,
    all: &'a [Facts],
    own: Facts,
    /// How many enclose the current expression.
    lambdas: usize,
    /// Whether a recursive binding has grown after it was used.
    again: bool,
}

/// The join points in scope, innermost first.
struct Joins<'a> {
    var: Var,
    parameters: &'a [Var],
    outer: Option<&'a Joins<'a>>,
}

impl Walker<'_> {
    fn function(mut self, function: &Function, is_recursive: bool) -> Facts {
        for (position, parameter) in function.parameters.iter().enumerate() {
            *self.own.variables.at(*parameter) = Value::parameter(position);
        }
        while std::mem::take(&mut self.again) {
            self.own.arguments.clear();
            let result = self.value(&function.body, None);
            self.own.result.include(result);
        }
        if is_recursive {
            self.own.result.now |= Effects::DIVERGES;
        }
        self.own
    }

    fn value(&mut self, expr: &Expr, joins: Option<&Joins>) -> Value {
        match expr {
            Expr::Var(var) => self.own.variables.get(*var),
            Expr::Literal(_) => Value::default(),
            Expr::Fail => Value::scalar(Effects::FAILS),
            // It may come to be bound to anything at all.
            Expr::Free => {
                self.own.observes_stops = true;
                Value::uniform(Effects::ALL)
            }
            Expr::Choice(left, right) => {
                self.own.observes_stops = true;
                let mut value = self.value(left, None);
                value.include(self.value(right, None));
                Value { now: value.now | Effects::CHOOSES, ..value }
            }
            Expr::Construct(_, fields) => {
                let all = self.union(fields);
                Value { now: Effects::NONE, fields: all.data(), calls: all.calls }
            }
            Expr::Call(name, arguments) => match self.program.functions.get_full(name) {
                Some((index, _, callee)) => self.call(index, callee.parameters.len(), arguments),
                None => Value::uniform(Effects::ALL),
            },
            Expr::Primitive(primitive, arguments) => self.primitive(expr, *primitive, arguments),
            Expr::Apply(function, arguments) => self.application(function, arguments, joins),
            Expr::Lambda(parameters, body) => {
                for parameter in parameters {
                    *self.own.variables.at(*parameter) = Value::uniform(Effects::PASSED);
                }
                self.lambdas += 1;
                let calls = self.value(body, None).all();
                self.lambdas -= 1;
                let calls = if self.lambdas == 0 { calls.without(Effects::PASSED) } else { calls };
                Value { calls, ..Value::default() }
            }
            Expr::Let(var, value, body) => {
                if let Expr::Lambda(parameters, join) = &**value {
                    let inner = Joins { var: *var, parameters, outer: joins };
                    let mut result = self.value(body, Some(&inner));
                    result.include(self.value(join, joins));
                    return result;
                }
                *self.own.variables.at(*var) = self.value(value, None);
                self.value(body, joins)
            }
            Expr::LetRec(bindings, body) => {
                for (var, value) in bindings {
                    let mut value = self.value(value, None);
                    value.now |= Effects::DIVERGES;
                    self.again |= self.own.variables.at(*var).include(value);
                }
                self.value(body, joins)
            }
            Expr::Case(case) => self.case(case, joins),
        }
    }

    fn union(&mut self, exprs: &[Expr]) -> Value {
        let mut union = Value::default();
        for expr in exprs {
            union.include(self.value(expr, None));
        }
        union
    }

    fn case(&mut self, case: &Case, joins: Option<&Joins>) -> Value {
        let scrutinee = self.value(&case.scrutinee, None);
        *self.own.scrutinees.at(case.binder) = scrutinee.now;
        let now = if case.mode == Mode::Head { scrutinee.now } else { Effects::NONE };
        *self.own.variables.at(case.binder) = Value { now, ..scrutinee };
        for field in case.arms.iter().flat_map(|arm| arm.pattern.fields()) {
            *self.own.variables.at(*field) = Value { now: scrutinee.fields, ..scrutinee };
        }
        let mut result = Value::scalar(scrutinee.now);
        if !self.constructors.is_exhaustive(case) {
            result.now |= Effects::FAILS;
        }
        for branch in branches(case) {
            result.include(self.value(branch, joins));
        }
        result
    }

    fn call(&mut self, callee: usize, arity: usize, arguments: &[Expr]) -> Value {
        let (own, further) = arguments.split_at(arity.min(arguments.len()));
        let values: Vec<Value> = own.iter().map(|argument| self.value(argument, None)).collect();
        for position in 0..arity {
            let value = values.get(position).copied().unwrap_or(Value::uniform(Effects::POOLED));
            if value.all() != Effects::NONE {
                self.own.arguments.push((callee, position, value));
            }
        }
        let result = self.all[callee].result.map(|effects| effects.given(&values));
        if own.len() < arity {
            Value { calls: result.all(), ..Value::default() }
        } else if further.is_empty() {
            result
        } else {
            self.apply(result, further)
        }
    }

    fn application(&mut self, function: &Expr, arguments: &[Expr], joins: Option<&Joins>) -> Value {
        let mut enclosing = std::iter::successors(joins, |join| join.outer);
        if let Expr::Var(var) = function
            && let Some(join) = enclosing.find(|join| join.var == *var)
        {
            for (parameter, argument) in join.parameters.iter().zip(arguments) {
                let value = self.value(argument, None);
                self.own.variables.at(*parameter).include(value);
            }
            return Value::default();
        }
        let function = self.value(function, None);
        self.apply(function, arguments)
    }

    fn apply(&mut self, function: Value, arguments: &[Expr]) -> Value {
        let passed = self.union(arguments).all();
        self.own.pooled |= passed;
        let result = Value::uniform(function.calls | passed | Effects::DIVERGES);
        Value { now: result.now | function.now, ..result }
    }

    fn primitive(&mut self, expr: &Expr, primitive: Primitive, arguments: &[Expr]) -> Value {
        use Behaviour::*;
        let given = self.union(arguments);
        let deep = given.data() | Effects::DIVERGES;
        let anything = given.all() | Effects::DIVERGES;
        // No fork survives an action: a second value of its operands is an error.
        let action =
            Value { now: Effects::FOREIGN, fields: Effects::FOREIGN, calls: Effects::NONE };
        let operation = match primitive {
            Primitive::Operation(operation) => operation,
            Primitive::Action(_) => return action,
            Primitive::Foreign(_) => {
                self.own.observes_stops = true;
                self.own.pooled |= given.all() | Value::EXPORTED.all();
                return Value::uniform(anything | Value::EXPORTED.all() | Effects::ACTS);
            }
        };
        let behaviour = operation.behaviour();
        self.own.observes_stops |= matches!(behaviour, Searches | Tables | Chooses | Catches);
        match behaviour {
            _ if is_total_operation(expr) => Value::default(),
            Raises => Value::scalar(Effects::RAISES),
            Pure | Total => Value { fields: given.data(), ..Value::default() },
            Inspects => Value::scalar(deep),
            Constrains => Value::scalar(deep | Effects::FAILS),
            Rejects => Value::scalar(deep | Effects::RAISES),
            Normalises => Value { now: deep, ..given },
            Chooses => Value { now: deep | Effects::CHOOSES, ..given },
            Exposes | Searches => Value::uniform(anything),
            Tables => Value::uniform(anything | Effects::STOPS),
            Writes => action,
            Stores | Catches | Performs => {
                self.own.pooled |= given.all();
                let stored = Value::uniform(anything | Effects::POOLED);
                let acts =
                    if behaviour == Performs { stored.now | Effects::ACTS } else { Effects::NONE };
                Value { now: action.now | acts, ..stored }
            }
        }
    }
}
