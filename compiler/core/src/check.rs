//! Checks that a program keeps the rules of Core. Tests run it after every pass.
//!
//! Variables are in scope and bound once in each function; functions and constructors are declared;
//! constructors and primitives are saturated; each case suits its [`Mode`]; and an evaluated
//! parameter or field is given only what is known to be evaluated. That is:
//!
//! - a number, a character, a constructor, a lambda or a partial call, or a variable that a `Let`
//!   binds to one. A string is unpacked lazily, so it is not;
//! - an evaluated parameter or field;
//! - a parameter of a `Let`-bound lambda, if every use applies the lambda to something evaluated;
//! - in the arms of a rigid or flexible case, its binder;
//! - in the arms of any case, a variable that its scrutinee surely waited for: the scrutinee of a
//!   rigid or flexible case, or a strict operand of a primitive;
//! - the binder of a `Head` case over an evaluated value, or over a primitive that only computes.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Case, Effect, Expr, Function, FunctionKind, Literal, Mode, Name, Pattern, Primitive, Program,
    Var,
};

/// Finds the first rule that `program` breaks.
pub fn check(program: &Program) -> Result<(), Malformed> {
    let mut constructors = FxHashMap::default();
    for data_type in program.types.values() {
        for constructor in &data_type.constructors {
            let declared = Declared { data_type: data_type.name, arity: constructor.arity };
            if constructors.insert(constructor.name, declared).is_some() {
                let problem = format!("the constructor `{}` is declared twice", constructor.name);
                return Err(Malformed { place: data_type.name, problem });
            }
        }
    }
    for (&place, function) in &program.functions {
        let mut checker = Checker {
            program,
            constructors: &constructors,
            bound: FxHashSet::default(),
            scope: FxHashMap::default(),
            changes: Vec::new(),
            jumps: FxHashMap::default(),
        };
        checker.function(place, function).map_err(|problem| Malformed { place, problem })?;
    }
    for goal in &program.goals {
        check_entry(program, goal.function, "a goal has parameters", |goal| &goal.parameters)?;
    }
    program.exports.iter().try_for_each(|&name| {
        check_entry(program, name, "an export has evaluated parameters", |export| &export.evaluated)
    })
}

/// A fault of the pass that made the program, never of the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// The function or type in which it was found.
    pub place: Name,
    pub problem: String,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "malformed Core in `{}`: {}", self.place, self.problem)
    }
}

impl std::error::Error for Malformed {}

fn check_entry(
    program: &Program,
    place: Name,
    problem: &str,
    forbidden: impl Fn(&Function) -> &[Var],
) -> Result<(), Malformed> {
    let problem = match program.functions.get(&place) {
        Some(function) if forbidden(function).is_empty() => return Ok(()),
        Some(_) => problem,
        None => "a goal or an export is not defined",
    };
    Err(Malformed { place, problem: problem.to_owned() })
}

#[derive(Clone, Copy)]
struct Declared {
    data_type: Name,
    arity: usize,
}

type Checked = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($problem:tt)*) => {{
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($problem)*));
        }
    }};
}

struct Checker<'a> {
    program: &'a Program,
    constructors: &'a FxHashMap<Name, Declared>,
    bound: FxHashSet<Var>,
    /// Whether each variable in scope is known to be evaluated.
    scope: FxHashMap<Var, bool>,
    /// What `scope` held before each change, to leave a scope by.
    changes: Vec<(Var, Option<bool>)>,
    /// For each `Let`-bound lambda, the parameters that have always been given something evaluated.
    jumps: FxHashMap<Var, Vec<bool>>,
}

impl Checker<'_> {
    fn function(&mut self, key: Name, function: &Function) -> Checked {
        let Function { name, kind, parameters, dictionaries, evaluated, body, .. } = function;
        require!(key == *name, "the function under this name is called `{name}`");
        require!(*dictionaries <= parameters.len(), "there are more dictionaries than parameters");
        require!(
            !matches!(kind, FunctionKind::Constant | FunctionKind::Hoisted)
                || parameters.is_empty(),
            "a constant has parameters"
        );
        for var in evaluated {
            require!(
                parameters.contains(var),
                "`{var}` is marked as evaluated but is no parameter"
            );
        }
        parameters.iter().try_for_each(|var| self.bind(*var, evaluated.contains(var)))?;
        self.expression(body)
    }

    fn expression(&mut self, expr: &Expr) -> Checked {
        self.scoped(|checker| {
            let mut next = Some(expr);
            while let Some(expr) = next {
                next = checker.node(expr)?;
            }
            Ok(())
        })
    }

    /// Checks all but the last child, and returns that, so that long chains need no stack.
    fn node<'e>(&mut self, expr: &'e Expr) -> Result<Option<&'e Expr>, String> {
        let children = match expr {
            Expr::Var(var) => {
                require!(self.scope.contains_key(var), "`{var}` is not in scope");
                self.note_jump(*var, &[]);
                return Ok(None);
            }
            Expr::Literal(Literal::Char(code)) => {
                require!(*code <= u32::from(char::MAX), "{code} is not a code point");
                return Ok(None);
            }
            Expr::Literal(_) | Expr::Free | Expr::Fail => return Ok(None),
            Expr::Call(name, arguments) => {
                self.call(*name, arguments)?;
                arguments
            }
            Expr::Construct(name, arguments) => {
                self.constructor(*name, arguments.len())?;
                for (position, field) in arguments.iter().enumerate() {
                    require!(
                        !self.is_evaluated_field(*name, position) || self.is_evaluated(field),
                        "`{name}` needs field {position} evaluated, but is given `{field}`"
                    );
                }
                arguments
            }
            Expr::Primitive(primitive, arguments) => {
                let given = arguments.len();
                let arity = match primitive {
                    Primitive::Operation(operation) => operation.arity(),
                    Primitive::Action(_) => 2,
                    Primitive::Foreign(_) => given,
                };
                require!(arity == given, "`{primitive}` takes {arity} arguments but has {given}");
                arguments
            }
            Expr::Apply(function, arguments) => {
                require!(!arguments.is_empty(), "an application has no arguments");
                match **function {
                    Expr::Var(var) if self.scope.contains_key(&var) => {
                        self.note_jump(var, arguments)
                    }
                    _ => self.expression(function)?,
                }
                arguments
            }
            Expr::Lambda(parameters, body) => {
                require!(!parameters.is_empty(), "a lambda has no parameters");
                parameters.iter().try_for_each(|var| self.bind(*var, false))?;
                return Ok(Some(body));
            }
            Expr::Let(var, value, body) => {
                if let Expr::Lambda(parameters, inside) = &**value {
                    self.local_function(*var, parameters, body)?;
                    return Ok(Some(inside));
                }
                self.expression(value)?;
                self.bind(*var, self.is_evaluated(value))?;
                return Ok(Some(body));
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().try_for_each(|(var, _)| self.bind(*var, false))?;
                bindings.iter().try_for_each(|(_, value)| self.expression(value))?;
                return Ok(Some(body));
            }
            Expr::Case(case) => {
                self.case(case)?;
                return Ok(case.default.as_ref());
            }
            Expr::Choice(left, right) => {
                self.expression(left)?;
                return Ok(Some(right));
            }
        };
        let Some((last, others)) = children.split_last() else { return Ok(None) };
        others.iter().try_for_each(|child| self.expression(child))?;
        Ok(Some(last))
    }

    /// Checks `scope`, and binds the parameters by what it passes.
    fn local_function(&mut self, var: Var, parameters: &[Var], scope: &Expr) -> Checked {
        require!(!parameters.is_empty(), "a lambda has no parameters");
        self.jumps.insert(var, vec![true; parameters.len()]);
        self.scoped(|checker| checker.bind(var, true).and_then(|()| checker.expression(scope)))?;
        let evaluated = self.jumps.remove(&var).unwrap_or_default();
        parameters.iter().zip(evaluated).try_for_each(|(var, evaluated)| self.bind(*var, evaluated))
    }

    fn note_jump(&mut self, target: Var, arguments: &[Expr]) {
        let Some(mut evaluated) = self.jumps.remove(&target) else { return };
        for (position, always) in evaluated.iter_mut().enumerate() {
            *always &= arguments.get(position).is_some_and(|it| self.is_evaluated(it));
        }
        self.jumps.insert(target, evaluated);
    }

    fn is_evaluated_field(&self, constructor: Name, position: usize) -> bool {
        self.program.evaluated_fields.contains(&(constructor, position))
    }

    fn call(&self, name: Name, arguments: &[Expr]) -> Checked {
        let callee = self.program.functions.get(&name);
        let callee = callee.ok_or_else(|| format!("the function `{name}` is not defined"))?;
        for (index, parameter) in callee.parameters.iter().enumerate() {
            if callee.evaluated.contains(parameter) {
                let wanted = format!("`{name}` needs `{parameter}` evaluated");
                let argument = arguments.get(index);
                let argument = argument.ok_or_else(|| format!("{wanted}, but is not given it"))?;
                require!(self.is_evaluated(argument), "{wanted}, but is given `{argument}`");
            }
        }
        Ok(())
    }

    /// Returns the constructor's type.
    fn constructor(&self, name: Name, given: usize) -> Result<Name, String> {
        let Some(&Declared { data_type, arity }) = self.constructors.get(&name) else {
            return Err(format!("the constructor `{name}` is not declared"));
        };
        require!(arity == given, "`{name}` takes {arity} arguments but has {given}");
        Ok(data_type)
    }

    /// Checks all but the default, and leaves the scope as the default sees it.
    fn case(&mut self, case: &Case) -> Checked {
        let Case { mode, scrutinee, binder, arms, default } = case;
        match mode {
            Mode::Rigid(_) | Mode::Bound | Mode::Settled => {}
            Mode::Flexible => {
                require!(default.is_none(), "the flexible case `{binder}` has a default")
            }
            Mode::Head => require!(
                arms.is_empty() && default.is_some(),
                "the head case `{binder}` must have a default and no arms"
            ),
        }
        self.expression(scrutinee)?;
        let computes = matches!(scrutinee, Expr::Primitive(Primitive::Operation(operation), _)
            if operation.effect() <= Effect::Raises);
        self.bind(*binder, *mode != Mode::Head || computes || self.is_evaluated(scrutinee))?;
        self.note_evaluation(scrutinee, *mode != Mode::Head);

        let mut first_sort = None;
        let mut heads = FxHashSet::default();
        for arm in arms {
            let (sort, head, fields) = match &arm.pattern {
                Pattern::Constructor(name, fields) => {
                    (self.constructor(*name, fields.len())?, name.to_string(), fields.as_slice())
                }
                Pattern::Literal(literal) => (literal_type(literal)?, literal.to_string(), &[][..]),
            };
            require!(*first_sort.get_or_insert(sort) == sort, "the case `{binder}` mixes types");
            require!(heads.insert(head), "the case `{binder}` matches `{}` twice", arm.pattern);
            self.scoped(|checker| {
                for (position, var) in fields.iter().enumerate() {
                    let evaluated = matches!(arm.pattern, Pattern::Constructor(name, _)
                        if checker.is_evaluated_field(name, position));
                    checker.bind(*var, evaluated)?;
                }
                checker.expression(&arm.body)
            })?;
        }
        Ok(())
    }

    /// Notes what is known once `expr` is in head normal form and, if `waited`, no free variable.
    fn note_evaluation(&mut self, expr: &Expr, waited: bool) {
        match expr {
            Expr::Var(var) if waited && self.scope.contains_key(var) => self.set(*var, true),
            Expr::Primitive(Primitive::Operation(operation), operands) => {
                for operand in operands.iter().take(operation.strict_arguments()) {
                    self.note_evaluation(operand, true);
                }
            }
            Expr::Case(case) => self.note_evaluation(&case.scrutinee, case.mode != Mode::Head),
            Expr::Let(_, _, body) | Expr::LetRec(_, body) => self.note_evaluation(body, waited),
            _ => {}
        }
    }

    fn is_evaluated(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(var) => self.scope.get(var) == Some(&true),
            Expr::Literal(literal) => !matches!(literal, Literal::String(_)),
            Expr::Construct(..) | Expr::Lambda(..) => true,
            Expr::Call(name, arguments) => (self.program.functions.get(name))
                .is_some_and(|callee| arguments.len() < callee.parameters.len()),
            _ => false,
        }
    }

    fn bind(&mut self, var: Var, evaluated: bool) -> Checked {
        require!(self.bound.insert(var), "`{var}` is bound twice");
        self.set(var, evaluated);
        Ok(())
    }

    fn set(&mut self, var: Var, evaluated: bool) {
        self.changes.push((var, self.scope.insert(var, evaluated)));
    }

    fn scoped(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let mark = self.changes.len();
        check(self)?;
        for (var, before) in self.changes.drain(mark..).rev() {
            match before {
                Some(evaluated) => self.scope.insert(var, evaluated),
                None => self.scope.remove(&var),
            };
        }
        Ok(())
    }
}

fn literal_type(literal: &Literal) -> Result<Name, String> {
    Ok(Name::prelude(match literal {
        Literal::Int(_) => "Int",
        Literal::Float(_) => "Float",
        Literal::Char(_) => "Char",
        Literal::String(text) => return Err(format!("the string {text:?} is a pattern")),
    }))
}

#[cfg(test)]
mod tests;
