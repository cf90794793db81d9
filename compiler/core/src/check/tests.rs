//! The checker and the printer, on programs built by hand.

use super::check;
use crate::{
    Arm, Case, Constructor, DataType, Expr, Function, FunctionKind, Literal, Mode, Name, Operation,
    Pattern, Primitive, Program, Var, builtin,
};

fn var(id: u32) -> Var {
    Var { id, name: "x".into() }
}

fn x(id: u32) -> Expr {
    Expr::Var(var(id))
}

fn int(value: i32) -> Expr {
    Expr::Literal(Literal::Int(value.into()))
}

fn add(operands: Vec<Expr>) -> Expr {
    Expr::Primitive(Primitive::Operation(Operation::IntAdd), operands)
}

fn call(arguments: Vec<Expr>) -> Expr {
    Expr::Call(Name::new("M", "f"), arguments)
}

fn rigid() -> Mode {
    Mode::Rigid("case".into())
}

fn case(mode: Mode, scrutinee: Expr, binder: u32, arms: Vec<Arm>, default: Option<Expr>) -> Expr {
    Expr::Case(Box::new(Case { mode, scrutinee, binder: var(binder), arms, default }))
}

fn arm(name: Name, fields: &[u32], body: Expr) -> Arm {
    Arm { pattern: Pattern::Constructor(name, fields.iter().copied().map(var).collect()), body }
}

/// `M.f !x_0 x_1 = body`, with the type of lists.
fn program(body: Expr) -> Program {
    let constructor = |name, arity| Constructor { name, arity, labels: Vec::new(), infix: None };
    let constructors = vec![constructor(builtin::nil(), 0), constructor(builtin::cons(), 2)];
    let function = Function {
        name: Name::new("M", "f"),
        kind: FunctionKind::Ordinary,
        parameters: vec![var(0), var(1)],
        dictionaries: 0,
        evaluated: vec![var(0)],
        body,
        origin: None,
    };
    let mut program = Program::default();
    program.types.insert(builtin::nil(), DataType { name: builtin::nil(), constructors });
    program.functions.insert(function.name, function);
    program
}

fn problem(body: Expr) -> String {
    check(&program(body)).err().map(|malformed| malformed.problem).unwrap_or_default()
}

#[test]
fn a_counting_loop_is_accepted_and_printed() {
    let step = case(rigid(), add(vec![x(0), int(-1)]), 5, vec![], Some(call(vec![x(5), x(4)])));
    let arms = vec![arm(builtin::nil(), &[], x(2)), arm(builtin::cons(), &[3, 4], step)];
    let program = program(case(Mode::Flexible, x(1), 2, arms, None));
    assert_eq!(check(&program), Ok(()));
    let expected = "\
data [] = [] | (:) _ _

M.f !x_0 x_1 =
  fcase x_1 as x_2 of
    [] -> x_2
    x_3 : x_4 ->
      await x_5 = prim_int_add x_0 (-1)
      M.f x_5 x_4
";
    assert_eq!(program.to_string(), expected);
}

#[test]
fn choices_keep_their_shape_in_print() {
    let choice = |left, right| Expr::Choice(Box::new(left), Box::new(right));
    let expr = call(vec![choice(choice(int(1), Expr::Fail), choice(Expr::Free, int(2)))]);
    assert_eq!(expr.to_string(), "M.f ((1 ? fail) ? (free ? 2))");
}

#[test]
fn scopes_are_checked() {
    let bind = |id, value, body| Expr::Let(var(id), Box::new(value), Box::new(body));
    assert_eq!(problem(bind(2, x(2), x(0))), "`x_2` is not in scope");
    assert_eq!(problem(add(vec![bind(2, x(0), x(2)), x(2)])), "`x_2` is not in scope");
    assert_eq!(problem(bind(1, x(0), x(1))), "`x_1` is bound twice");
    assert_eq!(problem(Expr::LetRec(vec![(var(2), x(2))], Box::new(x(2)))), "");
}

#[test]
fn names_and_arities_are_checked() {
    let unknown = Expr::Call(Name::new("M", "g"), vec![]);
    assert_eq!(problem(unknown), "the function `M.g` is not defined");
    assert_eq!(problem(add(vec![x(0)])), "`prim_int_add` takes 2 arguments but has 1");
    let short = Expr::Construct(builtin::cons(), vec![x(0)]);
    assert_eq!(problem(short), "`Prelude.:` takes 2 arguments but has 1");
}

#[test]
fn modes_and_arms_are_checked() {
    let nil = || arm(builtin::nil(), &[], x(0));
    let zero = Arm { pattern: Pattern::Literal(Literal::Int(0.into())), body: x(0) };
    let over = |mode, arms, default| problem(case(mode, x(1), 2, arms, default));
    assert_eq!(over(Mode::Flexible, vec![], Some(x(0))), "the flexible case `x_2` has a default");
    assert_eq!(
        over(Mode::Head, vec![], None),
        "the head case `x_2` must have a default and no arms"
    );
    assert_eq!(over(rigid(), vec![nil(), nil()], None), "the case `x_2` matches `[]` twice");
    assert_eq!(over(rigid(), vec![nil(), zero], None), "the case `x_2` mixes types");
}

#[test]
fn evaluated_parameters_get_evaluated_arguments() {
    let after = |mode, scrutinee, passed| {
        problem(case(mode, scrutinee, 2, vec![], Some(call(vec![x(passed), x(1)]))))
    };
    assert_eq!(after(rigid(), x(1), 1), "");
    assert_eq!(after(Mode::Head, add(vec![x(1), x(0)]), 1), "");
    assert_eq!(after(Mode::Head, add(vec![x(1), x(0)]), 2), "");
    assert_eq!(after(Mode::Head, x(1), 2), "`M.f` needs `x_0` evaluated, but is given `x_2`");
    assert_eq!(problem(call(vec![])), "`M.f` needs `x_0` evaluated, but is not given it");
}
