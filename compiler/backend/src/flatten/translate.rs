//! Translates the expressions that are evaluated at once: bodies, scrutinees and operands.

use curryc_core::{
    self as core, Case, Effect, Expr, Literal, Mode, Operation, Primitive, Symbol, Var,
};

use super::tables::Tables;
use super::translator::{Binding, Translator};
use super::{capture, labels, literals, packs, parameters};
use crate::flat::{
    self, Atom, Call, Callee, Demand, DemandId, End, FALSE, Form, FunctionId, Role, Step, TRUE,
    Test,
};

/// The function itself comes first. Its other parts have IDs from `first_part` on.
pub fn function<'a>(
    tables: &mut Tables<'a>,
    function: &'a core::Function,
    first_part: FunctionId,
) -> Vec<flat::Function> {
    let mut translator = Translator::new(tables, first_part);
    let whole = translator.part(Role::Whole);
    translator.define(whole, &function.parameters, &function.evaluated, &function.body);
    let Translator { mut parts, mut locals, .. } = translator;
    parameters::infer(&mut parts, &mut locals, first_part);
    packs::pack(&mut parts, &mut locals);
    labels::inline_joins(&mut parts, &mut locals, first_part);
    capture::close(parts, &locals, function, first_part)
}

impl<'a> Translator<'_, 'a> {
    pub fn define(&mut self, part: usize, parameters: &[Var], evaluated: &[Var], body: &'a Expr) {
        self.define_by(part, |this| {
            for var in parameters {
                let local = this.local(var.name, evaluated.contains(var));
                this.parts[part].parameters.push(local);
                this.bindings.insert(*var, Binding::Atom(Atom::Local(local)));
            }
            this.tail(body)
        });
    }

    pub fn tail(&mut self, expr: &'a Expr) -> End {
        match self.past_bindings(expr) {
            Expr::Fail => End::Fail,
            Expr::Case(case) => self.switch(case),
            expr => match self.operation(expr) {
                Ok(call) => End::Jump(call),
                Err(atom) => End::Return(self.best(atom)),
            },
        }
    }

    /// Evaluates an expression as far as the demand says.
    fn strict(&mut self, expr: &'a Expr, demand: DemandId, name: Symbol) -> Atom {
        let expr = self.past_bindings(expr);
        let call = match expr {
            Expr::Fail | Expr::Case(_) => {
                let part = self.part(Role::Local(None));
                self.define(part, &[], &[], expr);
                Ok(Call { callee: Callee::Function(self.id_of(part)), arguments: Vec::new() })
            }
            _ => self.operation(expr),
        };
        match call {
            Ok(call) => Atom::Local(self.result_of(call, demand, name)),
            Err(atom) => self.evaluate(atom, demand),
        }
    }

    /// Translates the bindings and the cases of one way that an expression starts with.
    fn past_bindings(&mut self, mut expr: &'a Expr) -> &'a Expr {
        loop {
            expr = match expr {
                Expr::Let(var, bound, body) => {
                    self.bind(*var, bound);
                    body
                }
                Expr::LetRec(bindings, body) => {
                    self.bind_recursively(bindings);
                    body
                }
                Expr::Case(case) => match (&case.arms[..], &case.default) {
                    ([], Some(body)) => {
                        self.scrutinise(case);
                        body
                    }
                    ([core::Arm { pattern: core::Pattern::Constructor(name, _), body }], None) => {
                        let of = self.scrutinise(case);
                        let constructor = self.tables.constructors[name].id;
                        self.steps().push(Step::Require { of, constructor });
                        self.bind_fields(of, &case.arms[0].pattern);
                        body
                    }
                    _ => return expr,
                },
                _ => return expr,
            };
        }
    }

    fn scrutinise(&mut self, case: &'a Case) -> Atom {
        let demand = self.tables.demand(|tables| match case.mode {
            Mode::Head => Demand::Head,
            Mode::Rigid(operation) => Demand::Wait(operation),
            Mode::Bound | Mode::Settled => Demand::Wait("a value".into()),
            Mode::Flexible => {
                let pattern = |arm: &core::Arm| match &arm.pattern {
                    core::Pattern::Constructor(name, fields) => {
                        flat::Pattern::Data(tables.constructors[name].id, fields.len())
                    }
                    core::Pattern::Literal(literal) => {
                        flat::Pattern::Literal(literals::constant(literal))
                    }
                };
                Demand::Narrow(case.arms.iter().map(pattern).collect())
            }
        });
        let value = self.strict(&case.scrutinee, demand, case.binder.name);
        if let Atom::Local(local) = value {
            self.locals[local].info.may_fork |= case.mode != Mode::Settled;
        }
        self.bindings.insert(case.binder, Binding::Atom(value));
        value
    }

    fn bind_fields(&mut self, record: Atom, pattern: &core::Pattern) {
        let core::Pattern::Constructor(name, fields) = pattern else { return };
        for (index, var) in fields.iter().enumerate() {
            // An immediate value has no fields, so this arm is never taken.
            let field = record.local().map_or(record, |of| {
                let is_evaluated = self.tables.program.evaluated_fields.contains(&(*name, index));
                let to = self.local(var.name, is_evaluated);
                self.locals[to].is_fresh = self.is_fresh(record);
                self.steps().push(Step::Field { to, of, index });
                Atom::Local(to)
            });
            self.bindings.insert(*var, Binding::Atom(field));
        }
    }

    fn switch(&mut self, case: &'a Case) -> End {
        let on = self.scrutinise(case);
        let (mut arms, mut compared, mut siblings) = (Vec::new(), Vec::new(), None);
        for arm in &case.arms {
            let test = match &arm.pattern {
                core::Pattern::Constructor(name, _) => {
                    siblings = Some(self.tables.constructors[name].siblings as usize);
                    Test::Constructor(self.tables.constructors[name].id)
                }
                core::Pattern::Literal(literal) => match literals::atom(literal) {
                    Some(atom @ (Atom::Small(_) | Atom::Char(_))) => Test::Immediate(atom),
                    _ => {
                        compared.push((literal, &arm.body));
                        continue;
                    }
                },
            };
            let body = self.branch(is_small(&arm.body), |this| {
                this.bind_fields(on, &arm.pattern);
                this.tail(&arm.body)
            });
            arms.push((test, body));
        }
        if arms.is_empty() {
            return self.compare_in_turn(on, &compared, case.default.as_ref());
        }
        let default = (siblings != Some(arms.len())).then(|| {
            let is_small = compared.is_empty() && case.default.as_ref().is_none_or(is_small);
            Box::new(self.branch(is_small, |this| {
                this.compare_in_turn(on, &compared, case.default.as_ref())
            }))
        });
        End::Switch { on, arms, default }
    }

    /// The arms for floats and big integers.
    fn compare_in_turn(
        &mut self,
        on: Atom,
        arms: &[(&Literal, &'a Expr)],
        default: Option<&'a Expr>,
    ) -> End {
        let [(literal, body), rest @ ..] = arms else {
            return default.map_or(End::Fail, |default| self.tail(default));
        };
        let is_float = matches!(literal, Literal::Float(_));
        let operation = if is_float { Operation::FloatEqual } else { Operation::IntEqual };
        let operands = vec![on, self.literal(literal)];
        let equal = self.compute(operation, operands);
        let blocks = [
            (TRUE, self.branch(is_small(body), |this| this.tail(body))),
            (FALSE, self.branch(false, |this| this.compare_in_turn(on, rest, default))),
        ];
        let arms = blocks.map(|(id, block)| (Test::Constructor(id), block));
        End::Switch { on: equal, arms: arms.into(), default: None }
    }

    /// The call that an expression comes down to, or else its value, which may be unevaluated.
    fn operation(&mut self, expr: &'a Expr) -> Result<Call, Atom> {
        match expr {
            Expr::Call(name, arguments) => match self.tables.function(*name) {
                (id, function) if literals::is_cached(function) => {
                    let value = self.cached(id, function);
                    self.apply(value, arguments)
                }
                (id, function) if arguments.len() >= function.parameters.len() => {
                    self.call(id, function.parameters.len(), arguments)
                }
                _ => Err(self.lazy(expr)),
            },
            Expr::Apply(function, arguments) => match self.known_function(function) {
                Some((id, arity)) if arguments.len() >= arity => self.call(id, arity, arguments),
                Some(_) => Err(self.lazy(expr)),
                None => {
                    let demand = self.function_demand();
                    let function = self.strict(function, demand, "function".into());
                    self.apply(function, arguments)
                }
            },
            Expr::Primitive(primitive, arguments) => self.primitive(*primitive, arguments),
            _ => Err(self.lazy(expr)),
        }
    }

    pub fn known_function(&self, expr: &Expr) -> Option<(FunctionId, usize)> {
        let Expr::Var(var) = expr else { return None };
        if let Binding::Function(id, arity) = self.bindings[var] { Some((id, arity)) } else { None }
    }

    fn call(
        &mut self,
        function: FunctionId,
        arity: usize,
        arguments: &'a [Expr],
    ) -> Result<Call, Atom> {
        let (now, later) = arguments.split_at(arity);
        let call =
            Call { callee: Callee::Function(function), arguments: self.arguments(function, now) };
        if later.is_empty() {
            return Ok(call);
        }
        let demand = self.function_demand();
        let result = self.result_of(call, demand, "function".into());
        self.apply(Atom::Local(result), later)
    }

    pub fn arguments(&mut self, function: FunctionId, exprs: &'a [Expr]) -> Vec<Atom> {
        let mut atoms = self.all_lazy(exprs);
        if let Some((_, function)) = self.tables.program.functions.get_index(function) {
            for (atom, parameter) in atoms.iter_mut().zip(&function.parameters) {
                if function.evaluated.contains(parameter) {
                    *atom = self.vouched_for(*atom);
                }
            }
        }
        atoms
    }

    /// Core says that it is evaluated, but the local may still be the cell with that result.
    pub fn vouched_for(&mut self, atom: Atom) -> Atom {
        let demand = self.tables.demand(|_| Demand::Wait("seq".into()));
        self.evaluate(atom, demand)
    }

    fn apply(&mut self, function: Atom, arguments: &'a [Expr]) -> Result<Call, Atom> {
        if arguments.is_empty() {
            return Err(function);
        }
        let demand = self.function_demand();
        let function = self.evaluate(function, demand);
        let arguments = [vec![function], self.all_lazy(arguments)].concat();
        Ok(Call { callee: Callee::Apply, arguments })
    }

    fn function_demand(&mut self) -> DemandId {
        self.tables.demand(|_| Demand::Wait("the application of a function".into()))
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &'a [Expr]) -> Result<Call, Atom> {
        let (callee, arguments) = match primitive {
            Primitive::Operation(operation) => {
                let (strict, lazy) = arguments.split_at(operation.strict_arguments());
                let demand = self.tables.demand(|_| Demand::Wait(operation.shown().into()));
                let mut operands: Vec<_> = strict
                    .iter()
                    .map(|operand| self.strict(operand, demand, "value".into()))
                    .collect();
                operands.extend(self.all_lazy(lazy));
                if operation.effect() <= Effect::Raises {
                    return Err(self.compute(operation, operands));
                }
                (Callee::Operation(operation), operands)
            }
            Primitive::Action(name) => (Callee::Action(name), self.all_lazy(&arguments[..1])),
            Primitive::Foreign(name) => (Callee::Foreign(name), self.all_lazy(arguments)),
        };
        Ok(Call { callee, arguments })
    }

    pub fn compute(&mut self, operation: Operation, operands: Vec<Atom>) -> Atom {
        let (operand_form, form) = flat::forms(operation);
        let to = self.local("value".into(), true);
        self.locals[to].info.form = form;
        let (strict, lazy) = operands.split_at(operation.strict_arguments());
        self.locals[to].is_fresh = lazy.iter().any(|&operand| self.is_fresh(operand));
        // A parameter that is evaluated and used as a float is passed as one.
        for local in strict.iter().filter_map(|operand| operand.local()) {
            let definition = &mut self.locals[local];
            if operand_form == Form::Float && self.parts[0].parameters.contains(&local) {
                definition.info.form = Form::Float;
            }
        }
        self.steps().push(Step::Compute { to, operation, operands });
        Atom::Local(to)
    }
}

/// Whether it is hardly more than the call of a part would be.
fn is_small(expr: &Expr) -> bool {
    const MOST_NODES: usize = 24;
    let mut pending = vec![expr];
    for _ in 0..MOST_NODES {
        let Some(expr) = pending.pop() else { break };
        expr.for_each_child(|child| pending.push(child));
    }
    pending.is_empty()
}
