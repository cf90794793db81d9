//! The typed tree: a module whose names are resolved and whose overloading is dictionary passing.
//!
//! It is well typed, and has no operators, signatures, sequences or record syntax left. Field
//! selectors, derived methods, default methods and the methods of instances are ordinary functions.
//! Data types and classes are in the [`Interface`](crate::Interface).
//!
//! Each expression and pattern has its span, and its type in the [`Types`] of its module or goal. The
//! tree of a [`Draft`](crate::Draft) has them too, but is neither well typed nor has all dictionaries.
//!
//! Within a top-level function each [`Var`] is bound once, except that the patterns of one [`Rule`] of
//! a function may repeat a variable, which asks for equal values.

mod types;
mod walk;

use curryc_core::{Literal, Name, Var};
use curryc_syntax::Span;
use serde::{Deserialize, Serialize};

pub(crate) use self::types::TypeNode;
pub use self::types::{TypeId, Types};
pub use self::walk::Part;
use crate::types::{Scheme, Type};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Module {
    pub functions: Vec<Function>,
    pub instances: Vec<Instance>,
    pub types: Types,
    /// Above the `id` of every variable.
    pub variables: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    pub name: Name,
    pub role: Role,
    pub definition: Definition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Operation,
    /// Selects the field of that name.
    Label,
    /// Takes the dictionary of the class, and then those of the method's own context.
    DefaultMethod {
        method: Name,
    },
    /// Takes the dictionaries of the instance's context, and then those of the method's own.
    InstanceMethod {
        method: Name,
        instance: Name,
        derived: bool,
    },
}

/// What a function is, at the top level or locally.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub scheme: Scheme,
    /// One for each constraint of the scheme. They come before the other parameters.
    pub dictionaries: Vec<Var>,
    /// All have equally many patterns, and each that matches applies. An external has none.
    pub rules: Vec<Rule>,
    /// `f'default`, with as many patterns as the rules. Only an operation at the top level has one.
    pub default_rule: Option<Box<Rule>>,
    /// Only an operation at the top level has one.
    pub table: Option<Box<Table>>,
    /// Its name in the first rule. What is derived has the span of its type's name, or none.
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    /// The operation's name in the pragma.
    pub span: Span,
    /// If it keeps only the best value: whether that is the greatest, and the dictionary of `Ord`.
    pub best: Option<(bool, Dictionary)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    /// Its name in the interface.
    pub name: Name,
    pub class: Name,
    /// One for each constraint of its context.
    pub dictionaries: Vec<Var>,
    /// One for each superclass, in the order of the class.
    pub superclasses: Vec<Dictionary>,
    /// One for each method, in the order of the class.
    pub methods: Vec<Implementation>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Implementation {
    /// A function of [`Role::InstanceMethod`].
    Own(Name),
    /// A function of [`Role::DefaultMethod`].
    Default(Name),
    /// Neither is there. A warning has said so, and a call is an error.
    Missing,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Dictionary {
    Parameter(Var),
    /// An instance, with one dictionary for each constraint of its context.
    Instance(Name, Vec<Dictionary>),
    /// The superclass at `index` among those of `class`, from a dictionary of that class.
    Superclass {
        class: Name,
        index: usize,
        of: Box<Dictionary>,
    },
}

/// An equation, or with one pattern an alternative of a case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rule {
    pub patterns: Vec<Pattern>,
    pub right: RightSide,
    /// Its left side.
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RightSide {
    /// What follows `where`. The guards see it too.
    pub locals: Vec<Group>,
    pub body: Body,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Body {
    Plain(Expr),
    /// One or more guards of type `Bool`, each with its value.
    Guarded(Vec<(Expr, Expr)>),
}

/// Local bindings that depend on each other. In a list of groups, each sees those before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Group {
    /// If not, there is one binding, which does not mention itself.
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Binding {
    /// Has at least one dictionary or pattern.
    Function(Var, Definition),
    /// Shared. Its scheme has no context.
    Variable(Var, Scheme, RightSide),
    /// Lazy and shared.
    Pattern(Pattern, RightSide),
    Free(Var, Type, Span),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub kind: ExprKind,
    /// What is made up for a piece of syntax has the span of that piece.
    pub span: Span,
    /// A polymorphic name has the type of this use.
    pub ty: TypeId,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    /// A local variable, or a local function with its dictionaries.
    Local(Var, Vec<Dictionary>),
    /// An operation, a label or a method, with a dictionary for each constraint of its scheme.
    Global(Name, Vec<Dictionary>),
    /// Of a data type or a newtype; `[]`, `:`, `()` and `(,)` too.
    Constructor(Name),
    /// Of its own type, and perhaps negative. A number of another type is `fromInt` or `fromFloat`
    /// applied to this.
    Literal(Literal),
    /// `_`, or a field that a construction leaves out.
    Free,
    /// With one or more arguments. The function is no `Apply`.
    Apply(Box<Expr>, Vec<Expr>),
    /// `(operator operand)`. Both are shared by all applications of the section.
    RightSection {
        operator: Box<Expr>,
        operand: Box<Expr>,
    },
    /// One or more elements.
    List(Vec<Expr>),
    /// One or more patterns, which match as those of a rule do.
    Lambda(Vec<Pattern>, Box<Expr>),
    Let(Vec<Group>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `case`, or `fcase` if flexible.
    Case {
        flexible: bool,
        scrutinee: Box<Expr>,
        alternatives: Vec<Rule>,
    },
    /// At least one statement is no `Let`.
    Do {
        monad: Dictionary,
        statements: Vec<Statement>,
        last: Box<Expr>,
    },
    Comprehension(Box<Expr>, Vec<Statement>),
    /// Stands where an error was reported, such as a name that is not defined.
    Wrong,
}

/// A statement of a `do` block, or a qualifier of a comprehension.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Statement {
    /// `fail` is the `MonadFail` dictionary, if this is in a `do` block and the pattern can fail.
    Bind {
        pattern: Pattern,
        value: Expr,
        fail: Option<Dictionary>,
    },
    Let(Vec<Group>),
    /// An action, or a guard.
    Expr(Expr),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub ty: TypeId,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum PatternKind {
    Wildcard,
    Variable(Var),
    /// Of its own type, and perhaps negative. It may be a string.
    Literal(Literal),
    /// Of a data type or a newtype, with all of its arguments.
    Constructor(Name, Vec<Pattern>),
    /// One or more elements.
    List(Vec<Pattern>),
    As(Var, Box<Pattern>),
    Lazy(Box<Pattern>),
    /// A functional pattern: a `Global` or a local function, and its arguments, which hold no `Lazy`.
    /// Only the rules of a function have these.
    Call(Box<Expr>, Vec<Pattern>),
}

/// A goal, with its open types defaulted. Neither `ty` nor those in `free` hold a variable.
#[derive(Clone, Debug)]
pub struct Goal {
    /// What follows `where`.
    pub locals: Vec<Group>,
    pub expr: Expr,
    pub ty: Type,
    /// The free variables that `locals` declares, in the order of the text.
    pub free: Vec<(Var, Type)>,
    pub types: Types,
    /// Above the `id` of every variable.
    pub variables: u32,
}

impl RightSide {
    /// That of its value, or of its first guard.
    pub fn span(&self) -> Span {
        match &self.body {
            Body::Plain(value) => value.span,
            Body::Guarded(guarded) => {
                guarded.first().map_or(Span::NOWHERE, |(guard, _)| guard.span)
            }
        }
    }

    pub fn ty(&self) -> Option<TypeId> {
        match &self.body {
            Body::Plain(value) => Some(value.ty),
            Body::Guarded(guarded) => guarded.first().map(|(_, value)| value.ty),
        }
    }
}
