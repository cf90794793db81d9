//! Occurrence analysis: how each variable of a function is used.
//!
//! On its way it numbers the variables from 0, drops dead bindings, and replaces a scrutinised
//! variable by the binder in the arms, so that `let x = e in case x of ...` uses `x` once.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use curryc_core::{Case, Expr, Function, Mode, Pattern, Symbol, Var};
use rustc_hash::FxHasher;

use crate::terms::{
    KNOWN, VarTable, awaits_action, is_computation, is_total_operation, strict_let, unit,
};

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// How often it is written.
    pub count: u32,
    /// Whether one path through the function can meet it twice.
    pub is_repeated: bool,
    pub is_in_lambda: bool,
    /// Whether the search may fork between its binding and a use. A thunk that is built after the
    /// fork is no longer shared by the branches.
    pub is_after_fork: bool,
    /// Whether a use lies inside a thunk, or behind an evaluation.
    pub is_delayed: bool,
    /// Whether a `let` binds it and all uses are saturated tail calls.
    pub is_join: bool,
}

impl Usage {
    pub const UNUSED: Self = Self {
        count: 0,
        is_repeated: false,
        is_in_lambda: false,
        is_after_fork: false,
        is_delayed: false,
        is_join: false,
    };

    /// Claims nothing.
    pub const ANY: Self = Self {
        count: 2,
        is_repeated: true,
        is_in_lambda: true,
        is_after_fork: true,
        is_delayed: true,
        is_join: false,
    };

    /// Whether it is used, and at most once in each call.
    pub fn is_linear(self) -> bool {
        self.count > 0 && !self.is_repeated && !self.is_in_lambda
    }
}

pub struct Analysis {
    /// By the `id` of the variable.
    pub usages: Vec<Usage>,
    /// The number of nodes.
    pub size: usize,
    /// Equal for equal functions.
    pub fingerprint: u64,
}

pub fn analyse(function: &mut Function) -> Analysis {
    let mut analyser = Analyser::default();
    for parameter in &mut function.parameters {
        analyser.bind(parameter, Place::default());
    }
    for parameter in &mut function.evaluated {
        parameter.id = analyser.renaming.get(*parameter).map_or(parameter.id, |new| new.id);
    }
    analyser.visit(&mut function.body, Place::default());
    Analysis {
        usages: analyser.variables.iter().map(|variable| variable.usage).collect(),
        size: analyser.size,
        fingerprint: analyser.hasher.finish(),
    }
}

/// How many constructs of each sort enclose an expression.
#[derive(Clone, Copy, Default)]
struct Place {
    lambdas: u32,
    forks: u32,
    delays: u32,
    /// Constructs that go on after the expression has returned.
    callers: u32,
}

impl Place {
    fn inner(self) -> Self {
        Self { callers: self.callers + 1, ..self }
    }

    fn delayed(self) -> Self {
        Self { delays: self.delays + 1, ..self }
    }
}

struct Variable {
    usage: Usage,
    place: Place,
    last_use: usize,
    /// How many arguments a jump to it has.
    arity: usize,
    /// The most forks that enclose a use.
    forks: u32,
}

#[derive(Default)]
struct Analyser {
    renaming: VarTable<Option<Var>>,
    variables: Vec<Variable>,
    /// For each enclosing case, when its first arm and its current arm began.
    cases: Vec<(usize, usize)>,
    /// The nodes visited so far, which is also the time.
    size: usize,
    hasher: FxHasher,
}

impl Analyser {
    fn declare(&mut self, name: Symbol, place: Place) -> Var {
        let usage = Usage::UNUSED;
        self.variables.push(Variable { usage, place, last_use: 0, arity: 0, forks: 0 });
        Var { id: self.variables.len() as u32 - 1, name }
    }

    fn bind(&mut self, var: &mut Var, place: Place) {
        let renamed = self.declare(var.name, place);
        *self.renaming.at(*var) = Some(renamed);
        *var = renamed;
    }

    fn variable(&mut self, var: Var) -> &mut Variable {
        &mut self.variables[var.id as usize]
    }

    fn mention(&mut self, var: &mut Var, place: Place, arguments: usize) {
        let Some(renamed) = self.renaming.get(*var) else { return };
        *var = renamed;
        self.hasher.write_u32(var.id);
        let variable = &mut self.variables[var.id as usize];
        let usage = &mut variable.usage;
        if usage.count > 0 && !usage.is_repeated {
            // Two uses exclude each other if they lie in different arms of one case.
            let earlier = variable.last_use;
            let around = self.cases.partition_point(|&(first_arm, _)| first_arm < earlier);
            usage.is_repeated = around == 0 || self.cases[around - 1].1 < earlier;
        }
        usage.count += 1;
        usage.is_in_lambda |= place.lambdas > variable.place.lambdas;
        usage.is_after_fork |= place.forks > variable.place.forks;
        usage.is_delayed |= place.delays > variable.place.delays;
        usage.is_join &= place.callers == variable.place.callers && arguments == variable.arity;
        variable.forks = variable.forks.max(place.forks);
        variable.last_use = self.size;
    }

    fn visit(&mut self, expr: &mut Expr, place: Place) {
        self.size += 1;
        discriminant(expr).hash(&mut self.hasher);
        match expr {
            Expr::Var(var) => self.mention(var, place, 0),
            Expr::Literal(_) | Expr::Free | Expr::Fail => {}
            Expr::Call(name, arguments) => {
                name.name.hash(&mut self.hasher);
                self.arguments(arguments, place);
            }
            Expr::Construct(_, arguments) | Expr::Primitive(_, arguments) => {
                self.arguments(arguments, place);
            }
            Expr::Apply(function, arguments) => {
                match &mut **function {
                    Expr::Var(var) => self.mention(var, place, arguments.len()),
                    function => self.visit(function, place.inner()),
                }
                self.arguments(arguments, place);
            }
            Expr::Lambda(parameters, body) => {
                let place = Place { lambdas: place.lambdas + 1, ..place.inner().delayed() };
                parameters.iter_mut().for_each(|parameter| self.bind(parameter, place));
                self.visit(body, place);
            }
            Expr::Let(var, value, body) => {
                if !self.binding(var, value, body, place) {
                    *expr = body.take();
                }
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter_mut().for_each(|(var, _)| self.bind(var, place));
                self.visit(body, place);
                if bindings.iter().all(|(var, _)| self.variable(*var).usage.count == 0) {
                    *expr = body.take();
                    return;
                }
                for (_, value) in bindings {
                    self.visit(value, place.inner().delayed());
                }
            }
            Expr::Case(case) => {
                if !self.case(case, place) {
                    *expr = case.default.take().unwrap_or(Expr::Fail);
                }
            }
            Expr::Choice(left, right) => {
                self.argument(left, place);
                self.argument(right, place);
            }
        }
    }

    fn arguments(&mut self, arguments: &mut [Expr], place: Place) {
        for argument in arguments {
            self.argument(argument, place);
        }
    }

    fn argument(&mut self, argument: &mut Expr, place: Place) {
        let is_variable = matches!(argument, Expr::Var(_));
        self.visit(argument, if is_variable { place.inner() } else { place.inner().delayed() });
    }

    /// Returns whether the binding is alive.
    fn binding(&mut self, var: &mut Var, value: &mut Expr, body: &mut Expr, place: Place) -> bool {
        self.bind(var, place);
        let variable = self.variable(*var);
        variable.usage.is_join = true;
        variable.arity = if let Expr::Lambda(parameters, _) = value { parameters.len() } else { 0 };
        self.visit(body, place);
        let variable = self.variable(*var);
        if variable.usage.count == 0 {
            return false;
        }
        match value {
            Expr::Lambda(parameters, join) if variable.usage.is_join => {
                let place = Place { forks: variable.forks, ..place.delayed() };
                parameters.iter_mut().for_each(|parameter| self.bind(parameter, place));
                self.visit(join, place);
            }
            _ => {
                variable.usage.is_join &= !variable.usage.is_after_fork;
                let was_lambda = matches!(value, Expr::Lambda(..));
                self.visit(value, place.inner().delayed());
                // Bared of its dead bindings, it would be taken for a join point.
                if !was_lambda && matches!(value, Expr::Lambda(..)) {
                    let binder = self.declare(KNOWN.value, place);
                    *value = strict_let(Mode::Settled, binder, unit(), value.take());
                }
            }
        }
        true
    }

    /// Returns whether the case is alive.
    fn case(&mut self, case: &mut Case, place: Place) -> bool {
        let computes = is_computation(&case.scrutinee);
        let may_fork = !(computes || case.mode == Mode::Settled || awaits_action(&case.arms));
        let inside = Place {
            forks: place.forks + u32::from(may_fork),
            delays: place.delays + u32::from(!computes),
            ..place
        };
        self.bind(&mut case.binder, inside);
        let swapped = match case.scrutinee {
            Expr::Var(var) => Some((var, self.renaming.at(var).replace(case.binder))),
            _ => None,
        };
        self.cases.push((self.size, self.size));
        let depth = self.cases.len() - 1;
        for arm in &mut case.arms {
            if let Pattern::Constructor(_, fields) = &mut arm.pattern {
                fields.iter_mut().for_each(|field| self.bind(field, inside));
            }
            self.visit(&mut arm.body, inside);
            self.cases[depth].1 = self.size;
        }
        if let Some(default) = &mut case.default {
            self.visit(default, inside);
        }
        self.cases.pop();
        if let Some((var, before)) = swapped {
            *self.renaming.at(var) = before;
        }
        let is_unused = case.arms.is_empty() && self.variable(case.binder).usage.count == 0;
        if is_unused && is_total_operation(&case.scrutinee) {
            return false;
        }
        self.visit(&mut case.scrutinee, place.inner());
        true
    }
}
