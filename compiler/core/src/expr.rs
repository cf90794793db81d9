//! Expressions, and what they mean.
//!
//! Evaluation is lazy with call-time choice: an argument or a `let` binding is evaluated at most
//! once in each branch of the search, and a call of a top-level function chooses anew each time.

use std::sync::Arc;

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

use crate::{Name, Primitive, Symbol, Var};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    Var(Var),
    Literal(Literal),
    /// A top-level function with any number of arguments. With fewer than it has parameters this is
    /// a value; with more, its result is applied to the rest.
    Call(Name, Vec<Expr>),
    /// A constructor with all of its arguments. Newtypes have no constructor in Core.
    Construct(Name, Vec<Expr>),
    /// A primitive with all of its arguments.
    Primitive(Primitive, Vec<Expr>),
    /// Evaluates the function, and applies it to one or more arguments.
    Apply(Box<Expr>, Vec<Expr>),
    /// A function of one or more parameters.
    Lambda(Vec<Var>, Box<Expr>),
    /// A lazy, shared binding that does not see itself.
    Let(Var, Box<Expr>, Box<Expr>),
    /// Lazy, shared bindings that see each other.
    LetRec(Vec<(Var, Expr)>, Box<Expr>),
    Case(Box<Case>),
    /// `left ? right`, with a new ID each time that it is evaluated.
    Choice(Box<Expr>, Box<Expr>),
    /// A new free variable each time that it is evaluated.
    Free,
    /// No value.
    Fail,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    Int(BigInt),
    Float(f64),
    /// A code point. Unlike Rust's `char`, it may be a surrogate.
    Char(u32),
    /// A list of characters. Never a pattern.
    String(Arc<str>),
}

/// Evaluates `scrutinee` to head normal form, names that `binder`, and takes the arm that matches.
/// If none does, it takes `default`, and fails if there is none. Without arms it is a strict `let`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub mode: Mode,
    pub scrutinee: Expr,
    pub binder: Var,
    /// No two match the same value.
    pub arms: Vec<Arm>,
    pub default: Option<Expr>,
}

/// What a case does when its scrutinee is an unbound variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Mode {
    /// Residuation: waits for a binding. The symbol names the operation that waits, for the user.
    Rigid(Symbol),
    /// Rigid, but the optimiser has found that the scrutinee is never an unbound variable.
    Bound,
    /// Like `Bound`, and the scrutinee never forks either.
    Settled,
    /// Narrowing: binds it to the pattern of each arm in turn, as `a ? (b ? c)`. Has no default.
    Flexible,
    /// Goes on, like `seq`. Has a default and no arms.
    Head,
}

impl Mode {
    /// Whether it binds no variable, and never goes on with an unbound one.
    pub fn is_rigid(self) -> bool {
        matches!(self, Self::Rigid(_) | Self::Bound | Self::Settled)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pattern {
    Constructor(Name, Vec<Var>),
    Literal(Literal),
}
