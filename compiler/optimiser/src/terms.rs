//! Small questions about expressions, and ways to build them, that several passes share.

use std::sync::LazyLock;

use curryc_core::{
    Arm, Case, Effect, Expr, Function, FunctionKind, Literal, Mode, Name, Operation, Origin,
    Pattern, Primitive, Symbol, Var, VarSupply, builtin,
};
use num_traits::Zero;

/// Names that are interned once, because passes compare with them often.
pub struct Known {
    pub unit: Name,
    pub truth: Name,
    pub falsity: Name,
    pub nil: Name,
    pub cons: Name,
    pub io_result: Name,
    /// What the optimiser calls its own variables.
    pub value: Symbol,
    pub join: Symbol,
}

pub static KNOWN: LazyLock<Known> = LazyLock::new(|| Known {
    unit: builtin::tuple(0),
    truth: builtin::boolean(true),
    falsity: builtin::boolean(false),
    nil: builtin::nil(),
    cons: builtin::cons(),
    io_result: builtin::io_result(),
    value: "v".into(),
    join: "join".into(),
});

pub fn is_never_unbound(mode: Mode) -> bool {
    matches!(mode, Mode::Settled | Mode::Bound)
}

/// Whether these are the arms that wait for an action.
pub fn awaits_action(arms: &[Arm]) -> bool {
    matches!(arms, [Arm { pattern: Pattern::Constructor(name, _), .. }] if *name == KNOWN.io_result)
}

pub fn unit() -> Expr {
    Expr::Construct(KNOWN.unit, Vec::new())
}

pub fn boolean(value: bool) -> Expr {
    Expr::Construct(if value { KNOWN.truth } else { KNOWN.falsity }, Vec::new())
}

pub fn variables(vars: &[Var]) -> Vec<Expr> {
    vars.iter().copied().map(Expr::Var).collect()
}

pub fn let_in(var: Var, value: Expr, body: Expr) -> Expr {
    Expr::Let(var, Box::new(value), Box::new(body))
}

/// A case without arms.
pub fn strict_let(mode: Mode, binder: Var, scrutinee: Expr, body: Expr) -> Expr {
    Expr::Case(Box::new(Case { mode, scrutinee, binder, arms: Vec::new(), default: Some(body) }))
}

/// `function` with further arguments, as flat as it can be written.
pub fn apply(function: Expr, mut arguments: Vec<Expr>) -> Expr {
    match function {
        _ if arguments.is_empty() => function,
        Expr::Call(name, mut first) => {
            first.append(&mut arguments);
            Expr::Call(name, first)
        }
        Expr::Apply(function, mut first) => {
            first.append(&mut arguments);
            Expr::Apply(function, first)
        }
        _ => Expr::Apply(Box::new(function), arguments),
    }
}

pub fn function(name: Name, parameters: Vec<Var>, body: Expr, origin: Option<Origin>) -> Function {
    let kind = FunctionKind::Ordinary;
    Function { name, kind, parameters, dictionaries: 0, evaluated: Vec::new(), body, origin }
}

/// Makes a function of a piece of another one, with variables numbered afresh.
pub fn outline(name: Name, parameters: Vec<Var>, body: Expr, origin: Option<Origin>) -> Function {
    let mut lambda = Expr::Lambda(parameters, Box::new(body));
    lambda.refresh(&mut VarSupply::default());
    let (parameters, body) = open_lambda(lambda);
    function(name, parameters, body, origin)
}

/// The parameters and the body of a lambda. Anything else has no parameters.
pub fn open_lambda(expr: Expr) -> (Vec<Var>, Expr) {
    match expr {
        Expr::Lambda(parameters, body) => (parameters, *body),
        _ => (Vec::new(), expr),
    }
}

/// The bodies of a case's arms, and its default.
pub fn branches(case: &Case) -> impl Iterator<Item = &Expr> {
    case.arms.iter().map(|arm| &arm.body).chain(&case.default)
}

pub fn branches_mut(case: &mut Case) -> impl Iterator<Item = &mut Expr> {
    case.arms.iter_mut().map(|arm| &mut arm.body).chain(&mut case.default)
}

/// Visits the expressions that give `expr` its value. A jump is one of them, as is the body of
/// its join point.
pub fn for_each_tail<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    match expr {
        Expr::Let(_, value, body) => {
            if let Expr::Lambda(_, join) = &**value {
                for_each_tail(join, visit);
            }
            for_each_tail(body, visit);
        }
        Expr::LetRec(_, body) => for_each_tail(body, visit),
        Expr::Case(case) => branches(case).for_each(|branch| for_each_tail(branch, visit)),
        _ => visit(expr),
    }
}

/// A variable, or a constant that takes no allocation.
pub fn is_atom(expr: &Expr) -> bool {
    match expr {
        Expr::Var(_) => true,
        Expr::Literal(literal) => !matches!(literal, Literal::String(_)),
        Expr::Construct(_, fields) => fields.is_empty(),
        _ => false,
    }
}

/// Like `==` on atoms, but tells `0.0` from `-0.0`.
pub fn is_same_atom(left: &Expr, right: &Expr) -> bool {
    match (left, right) {
        (Expr::Literal(Literal::Float(a)), Expr::Literal(Literal::Float(b))) => {
            a.to_bits() == b.to_bits()
        }
        _ => is_atom(left) && left == right,
    }
}

pub fn are_same_atoms(left: &[Expr], right: &[Expr]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(a, b)| is_same_atom(a, b))
}

/// Whether `expr` is an operation that returns a number, a character or a truth value at once.
pub fn is_total_operation(expr: &Expr) -> bool {
    use Operation::{IntDiv, IntMod, IntQuot, IntRem};
    let Expr::Primitive(Primitive::Operation(operation), operands) = expr else { return false };
    match (operation, operands.as_slice()) {
        (IntDiv | IntMod | IntQuot | IntRem, [_, Expr::Literal(Literal::Int(divisor))]) => {
            !divisor.is_zero()
        }
        _ => operation.effect() == Effect::Total && operation.strict_arguments() == operands.len(),
    }
}

/// Whether `expr` is an operation that looks at nothing but its evaluated operands.
pub fn is_computation(expr: &Expr) -> bool {
    matches!(expr, Expr::Primitive(Primitive::Operation(operation), _)
        if operation.effect() <= Effect::Raises)
}

/// Whether `expr` plainly has no value.
pub fn stops(expr: &Expr) -> bool {
    matches!(expr, Expr::Fail | Expr::Primitive(Primitive::Operation(Operation::Error), _))
}

/// Whether `expr` takes one field from a variable. The collector shortens such a thunk, so that it
/// does not keep the other fields alive.
pub fn is_selector(expr: &Expr) -> bool {
    let Expr::Case(case) = expr else { return false };
    matches!((&case.scrutinee, case.arms.as_slice(), &case.default),
        (Expr::Var(_), [Arm { pattern, body: Expr::Var(field) }], None)
            if pattern.fields().contains(field))
}

/// Whether `expr` has at most `limit` nodes, and `allowed` holds for each. Takes `limit` steps.
pub fn is_small(expr: &Expr, mut limit: usize, mut allowed: impl FnMut(&Expr) -> bool) -> bool {
    fn fits(expr: &Expr, limit: &mut usize, allowed: &mut impl FnMut(&Expr) -> bool) -> bool {
        if *limit == 0 || !allowed(expr) {
            return false;
        }
        *limit -= 1;
        let mut all = true;
        expr.for_each_child(|child| all = all && fits(child, limit, allowed));
        all
    }
    fits(expr, &mut limit, &mut allowed)
}

/// Adds `offset` to the `id` of every variable, bound or free.
pub fn shift(expr: &mut Expr, offset: u32) {
    match expr {
        Expr::Var(var) => var.id += offset,
        _ => {
            expr.for_each_binder_mut(|var| var.id += offset);
            expr.for_each_child_mut(|child| shift(child, offset));
        }
    }
}

/// A table with an entry for each variable of one function. It grows as it is written to.
#[derive(Clone, Debug, Default)]
pub struct VarTable<T>(Vec<T>);

impl<T: Copy + Default> VarTable<T> {
    pub fn get(&self, var: Var) -> T {
        let index = var.id as usize;
        if index < self.0.len() { self.0[index] } else { T::default() }
    }

    pub fn at(&mut self, var: Var) -> &mut T {
        let index = var.id as usize;
        if index >= self.0.len() {
            self.0.resize(2 * index + 8, T::default());
        }
        &mut self.0[index]
    }
}
