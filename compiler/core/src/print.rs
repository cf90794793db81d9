//! Writes Core for people to read: `Display` for programs, functions, types and expressions.
//!
//! ```text
//! -- Lists.curry:3
//! Lists.count !n_0 xs_1 =
//!   fcase xs_1 of
//!     [] -> n_0
//!     x_3 : rest_4 ->
//!       await m_5 = prim_int_add n_0 1
//!       Lists.count m_5 rest_4
//! ```
//!
//! `case` is rigid and `fcase` flexible. A case without arms reads `await` if it is rigid and `eval`
//! if it is not. `!` marks an evaluated parameter, and braces a dictionary. A case names its binder
//! after `as`, if that is used. The Prelude's names are not qualified.

use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashSet;

use crate::{
    Case, DataType, Expr, Function, FunctionKind, GoalKind, Heat, Literal, Mode, Name, Pattern,
    Primitive, Program, Var, builtin,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for goal in &self.goals {
            let kind = match goal.kind {
                GoalKind::Lines => "goal",
                GoalKind::Action => "action",
            };
            writeln!(f, "{kind} {} -- {:?}", Prefix(goal.function), goal.text)?;
        }
        for export in &self.exports {
            writeln!(f, "export {}", Prefix(*export))?;
        }
        for data_type in self.types.values() {
            writeln!(f, "{data_type}")?;
        }
        self.functions.values().try_for_each(|function| match self.heat.get(&function.name) {
            Some(Heat::Cold) => writeln!(f, "\n-- cold\n{function}"),
            Some(Heat::Warm) => writeln!(f, "\n-- warm\n{function}"),
            Some(Heat::Hot) | None => writeln!(f, "\n{function}"),
        })
    }
}

impl Display for DataType {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "data {}", Prefix(self.name))?;
        for (index, constructor) in self.constructors.iter().enumerate() {
            let separator = if index == 0 { '=' } else { '|' };
            write!(
                f,
                " {separator} {}{}",
                Prefix(constructor.name),
                " _".repeat(constructor.arity)
            )?;
        }
        Ok(())
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(origin) = self.origin {
            writeln!(f, "-- {}:{}", origin.file, origin.line)?;
        }
        let mut printer = Printer::new(&self.body);
        printer.text.push_str(match self.kind {
            FunctionKind::Ordinary => "",
            FunctionKind::Instance => "instance ",
            FunctionKind::Selector => "selector ",
            FunctionKind::Constant => "constant ",
            FunctionKind::Hoisted => "hoisted ",
        });
        write!(printer.text, "{}", Prefix(self.name))?;
        for (index, parameter) in self.parameters.iter().enumerate() {
            let bang = if self.evaluated.contains(parameter) { "!" } else { "" };
            if index < self.dictionaries {
                write!(printer.text, " {{{bang}{parameter}}}")?;
            } else {
                write!(printer.text, " {bang}{parameter}")?;
            }
        }
        printer.text.push_str(" =");
        printer.hang(&self.body, Place::Alone)?;
        f.write_str(&printer.text)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self);
        printer.expression(self, Place::Alone)?;
        f.write_str(&printer.text)
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Char(code) => match char::from_u32(*code) {
                Some(character) => write!(f, "{character:?}"),
                None => write!(f, "'\\u{{{code:x}}}'"),
            },
            Self::String(text) => write!(f, "{text:?}"),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(literal) => literal.fmt(f),
            Self::Constructor(name, fields) => match fields.as_slice() {
                [head, tail] if *name == builtin::cons() => write!(f, "{head} : {tail}"),
                _ => {
                    Prefix(*name).fmt(f)?;
                    fields.iter().try_for_each(|field| write!(f, " {field}"))
                }
            },
        }
    }
}

impl Display for Primitive {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Operation(operation) => write!(f, "prim_{}", operation.name()),
            Self::Action(name) => write!(f, "action_{name}"),
            Self::Foreign(name) => write!(f, "external {}", Prefix(*name)),
        }
    }
}

/// A name as it stands before its arguments.
struct Prefix(Name);

impl Display for Prefix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(name) = self;
        let text = if name.module == "Prelude" { name.name.to_string() } else { name.to_string() };
        if name.name.starts_with(|first: char| first.is_alphanumeric() || "_([".contains(first)) {
            f.write_str(&text)
        } else {
            write!(f, "({text})")
        }
    }
}

const WIDTH: usize = 100;

/// Lines are indented no further, or a deep nest would take quadratic space.
const DEEPEST_INDENTATION: usize = 120;

/// Where an expression stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Alone,
    /// Beside `:` or `?`, or after `case`.
    Operand,
    Argument,
}

struct Printer {
    text: String,
    line_start: usize,
    indentation: usize,
    /// While an expression is tried on one line: the length of `text` at which the try fails.
    flat_until: Option<usize>,
    used: FxHashSet<Var>,
}

impl Printer {
    fn new(root: &Expr) -> Self {
        let mut used = FxHashSet::default();
        root.walk(|expr| {
            if let Expr::Var(var) = expr {
                used.insert(*var);
            }
        });
        Self { text: String::new(), line_start: 0, indentation: 0, flat_until: None, used }
    }

    /// Writes on this line if there is room, and else indented on the next ones.
    fn hang(&mut self, expr: &Expr, place: Place) -> fmt::Result {
        let start = self.text.len();
        self.text.push(' ');
        if self.flat_until.is_some() {
            return self.expression(expr, place);
        }
        if self.try_flat(expr, place) {
            return Ok(());
        }
        self.text.truncate(start);
        self.indented(|printer| {
            printer.new_line()?;
            printer.expression(expr, place)
        })
    }

    fn try_flat(&mut self, expr: &Expr, place: Place) -> bool {
        let start = self.text.len();
        let end =
            self.line_start + WIDTH.max(self.indentation.min(DEEPEST_INDENTATION) + WIDTH / 2);
        self.flat_until = Some(end);
        let fits = self.expression(expr, place).is_ok() && self.text.len() <= end;
        self.flat_until = None;
        if !fits {
            self.text.truncate(start);
        }
        fits
    }

    fn expression(&mut self, expr: &Expr, place: Place) -> fmt::Result {
        if self.flat_until.is_some_and(|end| self.text.len() > end) {
            return Err(fmt::Error);
        }
        if self.flat_until.is_none() && self.try_flat(expr, place) {
            return Ok(());
        }
        if !needs_parentheses(expr, place) {
            return self.bare(expr);
        }
        self.text.push('(');
        self.indentation += 1;
        let result = self.bare(expr);
        self.indentation -= 1;
        self.text.push(')');
        result
    }

    /// Loops along a chain of bindings or of list cells, since those can be long.
    fn bare(&mut self, mut expr: &Expr) -> fmt::Result {
        loop {
            expr = match expr {
                Expr::Var(var) => return write!(self.text, "{var}"),
                Expr::Literal(literal) => return write!(self.text, "{literal}"),
                Expr::Free => return self.text.write_str("free"),
                Expr::Fail => return self.text.write_str("fail"),
                Expr::Construct(name, fields) if is_cons(*name, fields) => {
                    self.infix(&fields[0], ":")?;
                    match &fields[1] {
                        tail @ Expr::Construct(name, rest) if is_cons(*name, rest) => tail,
                        tail => return self.expression(tail, Place::Operand),
                    }
                }
                Expr::Call(name, arguments) | Expr::Construct(name, arguments) => {
                    write!(self.text, "{}", Prefix(*name))?;
                    return self.arguments(arguments);
                }
                Expr::Primitive(primitive, arguments) => {
                    write!(self.text, "{primitive}")?;
                    return self.arguments(arguments);
                }
                Expr::Apply(function, arguments) => {
                    self.expression(function, Place::Argument)?;
                    return self.arguments(arguments);
                }
                Expr::Lambda(parameters, body) => {
                    self.text.push('\\');
                    parameters.iter().try_for_each(|var| write!(self.text, "{var} "))?;
                    self.text.push_str("->");
                    return self.hang(body, Place::Alone);
                }
                Expr::Choice(left, right) => {
                    self.infix(left, "?")?;
                    return self.expression(right, Place::Operand);
                }
                Expr::Let(var, value, body) => {
                    self.binding("let", *var, value)?;
                    body
                }
                Expr::LetRec(bindings, body) => {
                    for (index, (var, value)) in bindings.iter().enumerate() {
                        self.binding(if index == 0 { "letrec" } else { "and" }, *var, value)?;
                    }
                    body
                }
                Expr::Case(case) => match (&case.default, case.arms.is_empty()) {
                    (Some(body), true) => {
                        let keyword = if case.mode == Mode::Head { "eval" } else { "await" };
                        self.binding(keyword, case.binder, &case.scrutinee)?;
                        body
                    }
                    _ => return self.case(case),
                },
            };
        }
    }

    fn arguments(&mut self, arguments: &[Expr]) -> fmt::Result {
        let first_line = self.line_start;
        for argument in arguments {
            if self.line_start == first_line {
                self.hang(argument, Place::Argument)?;
            } else {
                self.indented(|printer| {
                    printer.new_line()?;
                    printer.expression(argument, Place::Argument)
                })?;
            }
        }
        Ok(())
    }

    fn infix(&mut self, left: &Expr, operator: &str) -> fmt::Result {
        self.expression(left, Place::Operand)?;
        if self.flat_until.is_some() {
            self.text.push(' ');
        } else {
            self.new_line()?;
        }
        write!(self.text, "{operator} ")
    }

    fn binding(&mut self, keyword: &str, var: Var, value: &Expr) -> fmt::Result {
        write!(self.text, "{keyword} {var} =")?;
        self.hang(value, Place::Alone)?;
        self.new_line()
    }

    fn case(&mut self, case: &Case) -> fmt::Result {
        self.text.push_str(if case.mode == Mode::Flexible { "fcase" } else { "case" });
        self.hang(&case.scrutinee, Place::Operand)?;
        if self.used.contains(&case.binder) {
            write!(self.text, " as {}", case.binder)?;
        }
        self.text.push_str(" of");
        self.indented(|printer| {
            for arm in &case.arms {
                printer.arm(&arm.pattern, &arm.body)?;
            }
            case.default.iter().try_for_each(|body| printer.arm(&"_", body))
        })
    }

    fn arm(&mut self, pattern: &dyn Display, body: &Expr) -> fmt::Result {
        self.new_line()?;
        write!(self.text, "{pattern} ->")?;
        self.hang(body, Place::Alone)
    }

    fn indented(&mut self, write: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.indentation += 2;
        let result = write(self);
        self.indentation -= 2;
        result
    }

    /// Ends a try on one line, if there is one.
    fn new_line(&mut self) -> fmt::Result {
        if self.flat_until.is_some() {
            return Err(fmt::Error);
        }
        self.text.push('\n');
        self.line_start = self.text.len();
        write!(self.text, "{:1$}", "", self.indentation.min(DEEPEST_INDENTATION))
    }
}

fn is_cons(name: Name, fields: &[Expr]) -> bool {
    fields.len() == 2 && name == builtin::cons()
}

fn needs_parentheses(expr: &Expr, place: Place) -> bool {
    match expr {
        Expr::Literal(Literal::Int(value)) => {
            place == Place::Argument && value.sign() == num_bigint::Sign::Minus
        }
        Expr::Literal(Literal::Float(value)) => {
            place == Place::Argument && value.is_sign_negative()
        }
        Expr::Var(_) | Expr::Literal(_) | Expr::Free | Expr::Fail => false,
        Expr::Construct(name, fields) if is_cons(*name, fields) => place != Place::Alone,
        Expr::Call(_, arguments)
        | Expr::Construct(_, arguments)
        | Expr::Primitive(_, arguments)
        | Expr::Apply(_, arguments) => place == Place::Argument && !arguments.is_empty(),
        Expr::Lambda(..) | Expr::Let(..) | Expr::LetRec(..) | Expr::Case(_) | Expr::Choice(..) => {
            place != Place::Alone
        }
    }
}
