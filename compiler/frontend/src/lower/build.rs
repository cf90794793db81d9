//! Short ways to write Core.

use curryc_core::{
    Arm, Case, Expr, Function, FunctionKind, Literal, Mode, Name, Operation, Pattern, Primitive,
    Var, builtin,
};

use super::{Lowerer, marks};

pub(super) fn function(name: Name, parameters: Vec<Var>, body: Expr) -> Function {
    let kind = FunctionKind::Ordinary;
    Function { name, kind, parameters, dictionaries: 0, evaluated: Vec::new(), body, origin: None }
}

pub(crate) fn variables(vars: &[Var]) -> Vec<Expr> {
    vars.iter().copied().map(Expr::Var).collect()
}

pub(super) fn boolean(value: bool) -> Expr {
    Expr::Construct(builtin::boolean(value), Vec::new())
}

pub(super) fn string(text: &str) -> Expr {
    Expr::Literal(Literal::String(text.into()))
}

pub(super) fn tuple(components: Vec<Expr>) -> Expr {
    Expr::Construct(builtin::tuple(components.len()), components)
}

pub(super) fn unit() -> Expr {
    tuple(Vec::new())
}

pub(crate) fn list(elements: Vec<Expr>) -> Expr {
    let (nil, cons) = (Expr::Construct(builtin::nil(), Vec::new()), builtin::cons());
    elements.into_iter().rfold(nil, |rest, element| Expr::Construct(cons, vec![element, rest]))
}

pub(crate) fn operation(operation: Operation, arguments: Vec<Expr>) -> Expr {
    Expr::Primitive(Primitive::Operation(operation), arguments)
}

pub(super) fn prelude(name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::Call(Name::prelude(name), arguments)
}

pub(super) fn apply(function: Expr, arguments: Vec<Expr>) -> Expr {
    let all = |mut first: Vec<Expr>, rest| {
        first.extend(rest);
        first
    };
    match function {
        function if arguments.is_empty() => function,
        Expr::Let(var, mark, function) if marks::is_mark(var) => {
            Expr::Let(var, mark, Box::new(apply(*function, arguments)))
        }
        Expr::Call(name, first) => Expr::Call(name, all(first, arguments)),
        Expr::Apply(function, first) => Expr::Apply(function, all(first, arguments)),
        function => Expr::Apply(Box::new(function), arguments),
    }
}

pub(super) fn lambda(parameters: Vec<Var>, body: Expr) -> Expr {
    if parameters.is_empty() { body } else { Expr::Lambda(parameters, Box::new(body)) }
}

pub(super) fn choice(left: Expr, right: Expr) -> Expr {
    Expr::Choice(Box::new(left), Box::new(right))
}

/// Bindings of which each sees those before it.
pub(crate) fn lets(
    bindings: impl IntoIterator<Item = (Var, Expr), IntoIter: DoubleEndedIterator>,
    body: Expr,
) -> Expr {
    let bind = |body, (var, value)| Expr::Let(var, Box::new(value), Box::new(body));
    bindings.into_iter().rfold(body, bind)
}

pub(crate) fn arm(constructor: Name, fields: Vec<Var>, body: Expr) -> Arm {
    Arm { pattern: Pattern::Constructor(constructor, fields), body }
}

/// Evaluates `value`, names the result, and goes on.
pub(crate) fn strict_let(mode: Mode, binder: Var, value: Expr, body: Expr) -> Expr {
    let case = Case { mode, scrutinee: value, binder, arms: Vec::new(), default: Some(body) };
    Expr::Case(Box::new(case))
}

impl Lowerer<'_> {
    pub(super) fn rigid(&self) -> Mode {
        Mode::Rigid(self.shown)
    }

    pub(super) fn case(
        &mut self,
        mode: Mode,
        scrutinee: Expr,
        arms: Vec<Arm>,
        default: Option<Expr>,
    ) -> Expr {
        let binder = self.fresh(match scrutinee {
            Expr::Var(var) => var.name,
            _ => "value".into(),
        });
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default }))
    }

    /// `if`, which waits for a free variable.
    pub(super) fn branch(&mut self, test: Expr, yes: Expr, no: Expr) -> Expr {
        let mut arms = vec![arm(builtin::boolean(true), Vec::new(), yes)];
        if !matches!(no, Expr::Fail) {
            arms.push(arm(builtin::boolean(false), Vec::new(), no));
        }
        self.case(self.rigid(), test, arms, None)
    }

    /// A variable for `value`, with the binding that it needs added to `bindings`.
    pub(super) fn share(&mut self, value: Expr, bindings: &mut Vec<(Var, Expr)>) -> Var {
        if let Expr::Var(var) = value {
            return var;
        }
        let var = self.fresh("shared");
        bindings.push((var, value));
        var
    }
}
