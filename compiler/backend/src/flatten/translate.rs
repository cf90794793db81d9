//! Translates the expressions that are evaluated at once: bodies, scrutinees and operands.
//!
//! One function of Core becomes several *parts*. They share one numbering of locals, so a part may
//! use another's; `capture` later turns those into parameters.

use curryc_core::{
    self as core, Case, Effect, Expr, Literal, Mode, Operation, Primitive, Symbol, Var,
};
use rustc_hash::FxHashMap;

use super::{Tables, capture, labels, literals, parameters};
use crate::flat::{
    self, Atom, Block, Call, Callee, Demand, DemandId, End, FALSE, Form, FunctionId, Local,
    LocalInfo, Role, Step, TRUE, Test,
};

/// The function itself comes first. Its other parts have IDs from `first_part` on.
pub fn function<'a>(
    tables: &mut Tables<'a>,
    function: &'a core::Function,
    first_part: FunctionId,
) -> Vec<flat::Function> {
    let mut translator = Translator {
        tables,
        parts: Vec::new(),
        first_part,
        locals: Vec::new(),
        bindings: FxHashMap::default(),
        evaluations: FxHashMap::default(),
        evaluation_log: Vec::new(),
        open: Vec::new(),
        nesting: 0,
    };
    let whole = translator.part(Role::Whole);
    translator.define(whole, &function.parameters, &function.evaluated, &function.body);
    let Translator { mut parts, mut locals, .. } = translator;
    parameters::infer(&mut parts, &mut locals, first_part);
    labels::inline_joins(&mut parts, &mut locals, first_part);
    capture::close(parts, &locals, function, first_part)
}

pub struct Part {
    pub role: Role,
    pub parameters: Vec<Local>,
    pub body: Block,
}

pub(super) struct Translator<'t, 'a> {
    pub tables: &'t mut Tables<'a>,
    parts: Vec<Part>,
    first_part: FunctionId,
    pub locals: Vec<Definition>,
    pub bindings: FxHashMap<Var, Binding>,
    /// The evaluated form of each local that has one here, and the order in which they came.
    evaluations: FxHashMap<Local, Local>,
    evaluation_log: Vec<Local>,
    /// The blocks under construction, innermost last.
    open: Vec<OpenBlock>,
    /// How deep the term is that is being allocated.
    pub nesting: usize,
}

pub(super) struct Definition {
    pub info: LocalInfo,
    /// The part that defines it.
    pub owner: usize,
    /// Whether it may reach something that its owner has allocated.
    pub is_fresh: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Atom(Atom),
    /// A local function with that many parameters.
    Function(FunctionId, usize),
}

struct OpenBlock {
    part: usize,
    steps: Vec<Step>,
    /// For the start of a continuation: the call that ends the block before it.
    after: Option<Call>,
}

impl<'a> Translator<'_, 'a> {
    pub fn part(&mut self, role: Role) -> usize {
        self.parts.push(Part { role, parameters: Vec::new(), body: Block::default() });
        self.parts.len() - 1
    }

    /// The whole function is never referred to through its part.
    pub fn id_of(&self, part: usize) -> FunctionId {
        self.first_part + part - 1
    }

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

    pub fn define_by(&mut self, part: usize, build: impl FnOnce(&mut Self) -> End) {
        let nesting = std::mem::take(&mut self.nesting);
        self.parts[part].body = self.block_in(part, build);
        self.nesting = nesting;
    }

    fn block(&mut self, build: impl FnOnce(&mut Self) -> End) -> Block {
        self.block_in(self.current_part(), build)
    }

    fn block_in(&mut self, part: usize, build: impl FnOnce(&mut Self) -> End) -> Block {
        let known = self.evaluation_log.len();
        self.open.push(OpenBlock { part, steps: Vec::new(), after: None });
        let mut end = build(self);
        for local in self.evaluation_log.drain(known..) {
            self.evaluations.remove(&local);
        }
        loop {
            let OpenBlock { part, steps, after } = self.open.pop().expect("it was pushed above");
            let block = Block { steps, end };
            let Some(call) = after else { return block };
            self.parts[part].body = block;
            end = End::Then { call, next: self.id_of(part), live: Vec::new() };
        }
    }

    fn current_part(&self) -> usize {
        self.open.last().map_or(0, |block| block.part)
    }

    pub fn steps(&mut self) -> &mut Vec<Step> {
        &mut self.open.last_mut().expect("steps stand in a block").steps
    }

    pub fn local(&mut self, name: Symbol, is_evaluated: bool) -> Local {
        let info = LocalInfo { name, is_evaluated, form: Form::Value };
        self.locals.push(Definition { info, owner: self.current_part(), is_fresh: false });
        self.locals.len() - 1
    }

    /// The evaluated form of an atom if it has one, else the atom.
    pub fn best(&self, atom: Atom) -> Atom {
        atom.local()
            .and_then(|local| self.evaluations.get(&local))
            .map_or(atom, |&l| Atom::Local(l))
    }

    pub fn is_evaluated(&self, atom: Atom) -> bool {
        self.best(atom).local().is_none_or(|local| self.locals[local].info.is_evaluated)
    }

    pub fn is_fresh(&self, atom: Atom) -> bool {
        atom.local().map(|local| &self.locals[local]).is_some_and(|definition| {
            definition.is_fresh && definition.owner == self.current_part()
        })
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

    /// Ends the block with a call, and goes on in a continuation.
    fn result_of(&mut self, call: Call, demand: DemandId, name: Symbol) -> Local {
        let part = self.part(Role::Continuation(demand));
        self.open.push(OpenBlock { part, steps: Vec::new(), after: Some(call) });
        let result = self.local(name, self.gives_value(demand));
        self.parts[part].parameters.push(result);
        result
    }

    fn gives_value(&self, demand: DemandId) -> bool {
        !self.tables.has_variables || self.tables.demands[demand] != Demand::Head
    }

    fn evaluate(&mut self, atom: Atom, demand: DemandId) -> Atom {
        let Some(from) = atom.local().filter(|_| !self.is_evaluated(atom)) else {
            return self.best(atom);
        };
        let name = self.locals[from].info.name;
        let to = if self.is_fresh(atom) {
            self.result_of(Call { callee: Callee::Identity, arguments: vec![atom] }, demand, name)
        } else {
            let to = self.local(name, self.gives_value(demand));
            self.steps().push(Step::Eval { to, from, demand });
            to
        };
        if self.gives_value(demand) {
            self.evaluations.insert(from, to);
            self.evaluation_log.push(from);
        }
        Atom::Local(to)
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
            let body = self.block(|this| {
                this.bind_fields(on, &arm.pattern);
                this.tail(&arm.body)
            });
            arms.push((test, body));
        }
        if arms.is_empty() {
            return self.compare_in_turn(on, &compared, case.default.as_ref());
        }
        let default = (siblings != Some(arms.len())).then(|| {
            Box::new(self.block(|this| this.compare_in_turn(on, &compared, case.default.as_ref())))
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
            (TRUE, self.block(|this| this.tail(body))),
            (FALSE, self.block(|this| this.compare_in_turn(on, rest, default))),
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
