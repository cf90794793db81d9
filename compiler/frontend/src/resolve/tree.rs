//! The resolved tree: what type inference starts from.
//!
//! It differs from the [typed tree](crate::typed) in having signatures and overloaded numbers, and
//! no dictionaries.

use std::rc::Rc;

use curryc_core::{Literal, Name, Symbol, Var};
use curryc_syntax::Span;
use curryc_syntax::ast::Table;

use crate::declare::Signature;
use crate::typed::Role;

pub struct TopLevel {
    pub name: Name,
    pub role: Role,
    pub function: Function,
}

pub struct Function {
    /// What the user calls it.
    pub name: Symbol,
    pub span: Span,
    pub signature: Option<Rc<Signature>>,
    pub rules: Vec<Rule>,
    pub default_rule: Option<Rule>,
    pub table: Option<Table>,
}

pub struct Rule {
    pub patterns: Vec<Pattern>,
    pub right: RightSide,
    pub span: Span,
}

pub struct RightSide {
    pub locals: Vec<Group>,
    pub body: Body,
}

pub enum Body {
    Plain(Expr),
    Guarded(Vec<(Expr, Expr)>),
}

/// Local bindings that depend on each other.
pub struct Group {
    pub recursive: bool,
    /// Those of free and of pattern variables hold no type variables.
    pub signatures: Vec<(Var, Rc<Signature>)>,
    /// The order of inference. A function with a signature is a stage of its own, and may come later
    /// than its users.
    pub stages: Vec<Vec<Binding>>,
}

pub enum Binding {
    /// A variable is a function with one rule and no patterns.
    Function(Var, Function),
    Pattern(Pattern, RightSide),
    Free(Var, Span),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Local(Var),
    Global(Name),
    Constructor(Name),
    /// Of its own type.
    Literal(Literal),
    /// Of any numeric type.
    Number(Literal),
    /// `_`, or the field with that label where a construction leaves it out.
    Free(Option<Symbol>),
    Apply(Box<Expr>, Vec<Expr>),
    RightSection {
        operator: Box<Expr>,
        operand: Box<Expr>,
    },
    List(Vec<Expr>),
    Typed(Box<Expr>, Signature),
    Lambda(Vec<Pattern>, Box<Expr>),
    Let(Vec<Group>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(CaseKind, Box<Expr>, Vec<Rule>),
    Do(Vec<Statement>, Box<Expr>),
    Comprehension(Box<Expr>, Vec<Statement>),
    /// Stands where an error was reported.
    Wrong,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CaseKind {
    Rigid,
    Flexible,
    /// The update of a record of that type: flexible, and of the type of its scrutinee.
    Update(Name),
}

pub enum Statement {
    Bind(Pattern, Expr),
    Let(Vec<Group>),
    Expr(Expr),
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Variable(Var),
    /// Of its own type.
    Literal(Literal),
    /// A whole number, which is an `Int` unless it has to be a `Float`.
    Number(Literal),
    Constructor(Name, Vec<Pattern>),
    List(Vec<Pattern>),
    As(Var, Box<Pattern>),
    Lazy(Box<Pattern>),
    Call(Box<Expr>, Vec<Pattern>),
}

pub struct Goal {
    pub locals: Vec<Group>,
    pub expr: Expr,
}

impl ExprKind {
    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl PatternKind {
    pub fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }
}

impl Expr {
    /// The application, which spans `span`, or the function itself if there are no arguments.
    pub fn apply(self, arguments: Vec<Self>, span: Span) -> Self {
        match self.kind {
            kind if arguments.is_empty() => kind.at(span),
            ExprKind::Apply(function, mut earlier) => {
                earlier.extend(arguments);
                ExprKind::Apply(function, earlier).at(span)
            }
            _ => ExprKind::Apply(Box::new(self), arguments).at(span),
        }
    }

    /// A call of an operation of the Prelude, whatever is in scope.
    pub fn prelude(name: &str, arguments: Vec<Self>, span: Span) -> Self {
        ExprKind::Global(Name::prelude(name)).at(span).apply(arguments, span)
    }
}

impl From<Expr> for RightSide {
    fn from(expr: Expr) -> Self {
        Self { locals: Vec::new(), body: Body::Plain(expr) }
    }
}

impl Rule {
    /// A rule that the user did not write.
    pub fn made_up(patterns: Vec<Pattern>, right: impl Into<RightSide>) -> Self {
        Self { patterns, right: right.into(), span: Span::NOWHERE }
    }
}

impl Function {
    /// A function without a signature.
    pub fn new(name: Symbol, span: Span, rules: Vec<Rule>) -> Self {
        Self { name, span, signature: None, rules, default_rule: None, table: None }
    }

    pub fn arity(&self) -> usize {
        self.rules.first().map_or(0, |rule| rule.patterns.len())
    }
}

impl Group {
    /// One local function or variable that does not mention itself.
    pub fn single(var: Var, span: Span, rules: Vec<Rule>) -> Self {
        let binding = Binding::Function(var, Function::new(var.name, span, rules));
        Self { recursive: false, signatures: Vec::new(), stages: vec![vec![binding]] }
    }
}
