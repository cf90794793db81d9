//! Rewrites one function, so that each failure, error, wait, choice and variable in it has a place.

use curryc_core::places::Kind;
use curryc_core::{
    Arm, Behaviour, Case, Expr, Function, FunctionKind, Literal, Mode, Operation, Pattern,
    Primitive, Symbol, Var, VarSupply, builtin,
};

use super::Whole;
use crate::lower::{build, marks};

pub(super) fn function(whole: &mut Whole, function: &mut Function) {
    let takes_place = whole.takes_place.contains(&function.name);
    let (supply, module) = (VarSupply::after(function), function.name.module);
    let mut rewriter = Rewriter { whole, supply, module };
    let mut scope = Scope { place: number(None), call: Cause::default(), matched: None };
    let place = rewriter.supply.fresh("place");
    match (function.kind, &mut function.body) {
        (FunctionKind::Instance, Expr::Construct(_, fields)) => rewriter.fields(fields, &scope),
        (FunctionKind::Selector, Expr::Case(case)) => {
            if let Expr::Apply(_, unit) = &mut case.arms[0].body {
                unit[0] = Expr::Var(place);
            }
        }
        (_, body) if takes_place => {
            let name = shown(function.name.name, function.name.is_made_up());
            let arguments = build::variables(&function.parameters[function.dictionaries..]);
            scope.place = Expr::Var(place);
            scope.call = Cause { mark: Some(rewriter.whole.library_mark(name)), arguments };
            *body = rewriter.operation(name, body.take(), &scope);
        }
        (_, body) => *body = rewriter.expr(body.take(), &scope),
    }
    function.parameters.splice(..0, takes_place.then_some(place));
    (function.kind, function.dictionaries) = (FunctionKind::Ordinary, 0);
}

/// The name of a method ends that of its implementation.
fn shown(name: Symbol, is_made_up: bool) -> Symbol {
    let stem = name.strip_suffix("#keyed").unwrap_or(&name);
    if is_made_up { stem.rsplit('#').next().unwrap_or(stem).into() } else { name }
}

/// What holds for a piece of code.
#[derive(Clone)]
struct Scope {
    /// The number of a mark, or a variable that holds one.
    place: Expr,
    /// The function that the code is part of.
    call: Cause,
    /// What it matches, unless that is the arguments of that function.
    matched: Option<Cause>,
}

#[derive(Clone, Default)]
struct Cause {
    mark: Option<usize>,
    arguments: Vec<Expr>,
}

struct Rewriter<'a> {
    whole: &'a mut Whole,
    supply: VarSupply,
    module: Symbol,
}

impl Rewriter<'_> {
    fn fields(&mut self, fields: &mut [Expr], scope: &Scope) {
        for field in fields {
            let place = match field {
                // Nothing selects it.
                Expr::Fail => continue,
                Expr::Lambda(unit, _) => Expr::Var(unit[0]),
                _ => number(None),
            };
            *field = self.expr(field.take(), &Scope { place, ..scope.clone() });
        }
    }

    /// The body of the function that `scope` is about.
    fn operation(&mut self, name: Symbol, body: Expr, scope: &Scope) -> Expr {
        let (own, mut body) = (number(scope.call.mark), self.expr(body, scope));
        let is_own = scope.call.mark.is_some_and(|it| self.whole.mark(it).kind == Kind::Operation);
        if self.whole.is_traced(self.module, name, is_own) {
            let arguments = build::list(scope.call.arguments.clone());
            body = build::operation(Operation::Traced, vec![own.clone(), arguments, body]);
        }
        self.counting(Operation::CountCall, vec![own, scope.place.clone()], body)
    }

    fn counting(&mut self, operation: Operation, operands: Vec<Expr>, body: Expr) -> Expr {
        if self.whole.counts {
            self.after(build::operation(operation, operands), body)
        } else {
            body
        }
    }

    /// Code that runs when another operation may have run in between.
    fn later(&mut self, expr: Expr, scope: &Scope) -> Expr {
        let allocates = matches!(
            marks::unmarked(&expr),
            Expr::Call(_, arguments) | Expr::Construct(_, arguments) if !arguments.is_empty()
        ) || matches!(
            expr,
            Expr::Apply(..) | Expr::Let(..) | Expr::LetRec(..) | Expr::Choice(..)
        );
        let expr = self.expr(expr, scope);
        match scope.call.mark.filter(|_| allocates) {
            None => expr,
            operation => self.counting(Operation::CountFor, vec![number(operation)], expr),
        }
    }

    /// An argument or a binding. A value must stay one: a message shows it, and a variable has an age.
    fn lazy(&mut self, expr: Expr, scope: &Scope) -> Expr {
        match marks::unmarked(&expr) {
            Expr::Construct(..) | Expr::Lambda(..) | Expr::Free => self.expr(expr, scope),
            _ => self.later(expr, scope),
        }
    }

    fn all_lazy(&mut self, exprs: Vec<Expr>, scope: &Scope) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.lazy(expr, scope)).collect()
    }

    fn expr(&mut self, expr: Expr, scope: &Scope) -> Expr {
        match expr {
            Expr::Var(_) | Expr::Literal(_) | Expr::Free => expr,
            Expr::Fail => failure(scope, &scope.call),
            Expr::Call(name, arguments) => {
                let place = self.whole.takes_place.contains(&name).then(|| scope.place.clone());
                Expr::Call(name, place.into_iter().chain(self.all_lazy(arguments, scope)).collect())
            }
            Expr::Construct(name, fields) => Expr::Construct(name, self.all_lazy(fields, scope)),
            Expr::Primitive(primitive, operands) => {
                let operands = self.all_lazy(operands, scope);
                self.primitive(primitive, operands, scope)
            }
            Expr::Apply(function, arguments) => {
                Expr::Apply(self.expr(*function, scope).into(), self.all_lazy(arguments, scope))
            }
            Expr::Lambda(parameters, body) => {
                Expr::Lambda(parameters, self.later(*body, scope).into())
            }
            Expr::Let(var, value, body) => self.binding(var, *value, *body, scope),
            Expr::LetRec(bindings, body) => {
                let bindings = bindings.into_iter().map(|(var, it)| (var, self.lazy(it, scope)));
                Expr::LetRec(bindings.collect(), self.expr(*body, scope).into())
            }
            Expr::Case(case) => self.case(*case, scope),
            Expr::Choice(left, right) => {
                let operands =
                    vec![scope.place.clone(), self.lazy(*left, scope), self.lazy(*right, scope)];
                build::operation(Operation::LabelledChoice, operands)
            }
        }
    }

    fn binding(&mut self, var: Var, value: Expr, body: Expr, scope: &Scope) -> Expr {
        if let Some((mark, subjects)) = marks::is_mark(var).then(|| marks::read(&value)).flatten() {
            return self.marked(mark, subjects, body, scope);
        }
        let (is_free, body) = (*marks::unmarked(&value) == Expr::Free, self.expr(body, scope));
        match self.lazy(value, scope) {
            declared @ Expr::Primitive(..) if is_free => {
                build::strict_let(Mode::Head, var, declared, body)
            }
            value => build::lets([(var, value)], body),
        }
    }

    fn marked(&mut self, index: usize, arguments: Vec<Expr>, code: Expr, outer: &Scope) -> Expr {
        let (mark, own) = (self.whole.mark(index), Cause { mark: Some(index), arguments });
        let mut scope =
            Scope { place: number(Some(index)), call: outer.call.clone(), matched: None };
        match mark.kind {
            Kind::Operation => {
                return self.operation(mark.name, code, &Scope { call: own, ..scope });
            }
            Kind::Variable => {
                return build::operation(Operation::Declared, vec![scope.place, code]);
            }
            Kind::Cycle
                if !matches!(marks::unmarked(&code), Expr::Construct(..) | Expr::Lambda(..)) =>
            {
                return within(&scope, &Cause::default(), self.expr(code, &scope));
            }
            Kind::Default => scope.call = own,
            Kind::Case | Kind::Pattern => scope.matched = Some(own),
            Kind::Rule => scope.matched.clone_from(&outer.matched),
            _ => {}
        }
        self.expr(code, &scope)
    }

    fn case(&mut self, case: Case, outer: &Scope) -> Expr {
        let may_miss = self.whole.siblings.may_miss(&case);
        let Case { mode, scrutinee, binder, arms, default } = case;
        let mut scope = outer.clone();
        if let Some(Cause { arguments, .. }) =
            scope.matched.as_mut().filter(|it| it.arguments.is_empty())
        {
            arguments.push(Expr::Var(binder));
        }
        let constructor = arms.first().and_then(|arm| match arm.pattern {
            Pattern::Constructor(name, _) => Some(name),
            Pattern::Literal(_) => None,
        });
        let may_be_unbound = mode != Mode::Head && constructor != Some(builtin::io_result());
        let scrutinee = self.expr(scrutinee, outer);
        let scrutinee =
            if may_be_unbound { self.bound(scrutinee, mode, &arms, outer) } else { scrutinee };
        let arms =
            arms.into_iter().map(|arm| Arm { body: self.later(arm.body, &scope), ..arm }).collect();
        let default = match default {
            Some(default) => Some(self.later(default, &scope)),
            None if !may_miss => None,
            None => Some(failure(&scope, scope.matched.as_ref().unwrap_or(&scope.call))),
        };
        let mode = if mode == Mode::Flexible { Mode::Rigid("case".into()) } else { mode };
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default }))
    }

    /// `value`, which if it is an unbound variable is first narrowed or waited for, at a place.
    fn bound(&mut self, value: Expr, mode: Mode, arms: &[Arm], scope: &Scope) -> Expr {
        if !self.whole.has_variables || matches!(value, Expr::Literal(_) | Expr::Construct(..)) {
            return value;
        }
        let [head, binder, tested] = [(); 3].map(|()| self.supply.fresh("value"));
        let mut arm = |arm: &Arm| {
            let pattern = match &arm.pattern {
                Pattern::Constructor(name, fields) => Pattern::Constructor(
                    *name,
                    fields.iter().map(|it| self.supply.fresh(it.name)).collect(),
                ),
                literal => literal.clone(),
            };
            Arm { pattern, body: Expr::Var(binder) }
        };
        let (arms, default) = match mode {
            Mode::Flexible => (arms.iter().map(&mut arm).collect(), None),
            _ => (Vec::new(), Some(Expr::Var(binder))),
        };
        let demand = Case { mode, scrutinee: Expr::Var(head), binder, arms, default };
        let mut cause = scope.matched.clone().unwrap_or_else(|| scope.call.clone());
        if scope.matched.is_some() && cause.arguments.is_empty() {
            cause.arguments.push(Expr::Var(head));
        }
        let demand = within(scope, &cause, Expr::Case(Box::new(demand)));
        // To look at the argument of a set function first would wait for it, and not narrow it.
        if mode == Mode::Flexible && self.whole.has_set_functions {
            return build::lets([(head, value)], demand);
        }
        let outcomes = [(true, demand), (false, Expr::Var(head))];
        let test = Case {
            mode: Mode::Rigid("isVar".into()),
            scrutinee: build::operation(Operation::IsVariable, vec![Expr::Var(head)]),
            binder: tested,
            arms: outcomes
                .map(|(it, body)| build::arm(builtin::boolean(it), Vec::new(), body))
                .into(),
            default: None,
        };
        build::strict_let(Mode::Head, head, value, Expr::Case(Box::new(test)))
    }

    fn primitive(&mut self, primitive: Primitive, mut operands: Vec<Expr>, scope: &Scope) -> Expr {
        use Operation::{Both, Error, GroundNormalForm, Throw, Unify, UnifyLazily, Write};
        let Primitive::Operation(operation) = primitive else {
            return within(scope, &Cause::default(), Expr::Primitive(primitive, operands));
        };
        let mode = Mode::Rigid(operation.shown().into());
        for operand in &mut operands[..operation.strict_arguments()] {
            *operand = self.bound(operand.take(), mode, &[], scope);
        }
        let mark = match operation {
            Unify | UnifyLazily => self.whole.unification,
            Both => self.whole.library_mark(operation.shown().into()),
            Error | Throw | Write | GroundNormalForm => {
                return within(scope, &Cause::default(), Expr::Primitive(primitive, operands));
            }
            _ if matches!(operation.behaviour(), Behaviour::Constrains | Behaviour::Rejects) => {
                return within(scope, &scope.call, Expr::Primitive(primitive, operands));
            }
            _ if operation.behaviour() == Behaviour::Raises => {
                return self.raising(operation, operands, scope);
            }
            _ => return Expr::Primitive(primitive, operands),
        };
        let shared: Vec<_> = operands.iter().map(|_| self.supply.fresh("side")).collect();
        let cause = Cause { mark: Some(mark), arguments: build::variables(&shared) };
        let body = within(scope, &cause, Expr::Primitive(primitive, build::variables(&shared)));
        build::lets(shared.into_iter().zip(operands), body)
    }

    /// A division gets its frame only if the divisor is 0.
    fn raising(&mut self, operation: Operation, operands: Vec<Expr>, scope: &Scope) -> Expr {
        let mode = Mode::Rigid(operation.shown().into());
        let values: Vec<_> = operands.iter().map(|_| self.supply.fresh("value")).collect();
        let plain = build::operation(operation, build::variables(&values));
        let mut body = within(scope, &Cause::default(), plain.clone());
        if let [_, divisor] = values[..] {
            let arms = vec![Arm { pattern: Pattern::Literal(Literal::Int(0.into())), body }];
            let (scrutinee, binder) = (Expr::Var(divisor), self.supply.fresh("divisor"));
            body =
                Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default: Some(plain) }));
        }
        let evaluate = |body, (value, operand)| build::strict_let(mode, value, operand, body);
        values.into_iter().zip(operands).rfold(body, evaluate)
    }

    fn after(&mut self, first: Expr, body: Expr) -> Expr {
        build::strict_let(Mode::Head, self.supply.fresh("_"), first, body)
    }
}

fn number(mark: Option<usize>) -> Expr {
    Expr::Literal(Literal::Int(mark.map_or((-1).into(), Into::into)))
}

fn within(scope: &Scope, cause: &Cause, body: Expr) -> Expr {
    let arguments = build::list(cause.arguments.clone());
    build::operation(
        Operation::Within,
        vec![scope.place.clone(), number(cause.mark), arguments, body],
    )
}

fn failure(scope: &Scope, cause: &Cause) -> Expr {
    within(scope, cause, Expr::Fail)
}
