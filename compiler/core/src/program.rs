//! Whole programs, and their declarations.

use serde::{Deserialize, Serialize};

use crate::{Expr, Name, OrderedMap, OrderedSet, Symbol, Var};

/// Everything that some goals reach.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Program {
    /// Every type whose constructors occur, with all of its constructors.
    pub types: OrderedMap<Name, DataType>,
    pub functions: OrderedMap<Name, Function>,
    /// What an executable runs, in order.
    pub goals: Vec<Goal>,
    /// What Rust may call, with any arguments. These keep their names and their parameters.
    pub exports: Vec<Name>,
    /// The constructors and positions in which every value of the program holds something that is
    /// evaluated, as [`Function::evaluated`] means it. Only the optimiser finds these.
    pub evaluated_fields: OrderedSet<(Name, usize)>,
    /// The functions that are not hot. Only the optimiser finds these, and only in a large program.
    pub heat: OrderedMap<Name, Heat>,
    /// The rows of a table of [`places`](crate::places), if its code names any.
    pub places: String,
}

/// How much code the speed of a function is worth.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub enum Heat {
    /// None: it runs once, or its time goes to the system.
    Cold,
    /// Little: only a loop that does not know it can call it, or Rust.
    Warm,
    /// It is a loop, or a loop calls it.
    #[default]
    Hot,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Goal {
    /// As the user wrote it, for messages.
    pub text: String,
    /// For a checkpoint to tell its search by: a line for each of the user's modules, with a digest.
    pub sources: String,
    /// A function without parameters.
    pub function: Name,
    pub kind: GoalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum GoalKind {
    /// Each value of the function is a `String`: one line to print.
    Lines,
    /// The function's value is an `IO` action to perform.
    Action,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Function {
    pub name: Name,
    pub kind: FunctionKind,
    pub parameters: Vec<Var>,
    /// How many of the first parameters are class dictionaries.
    pub dictionaries: usize,
    /// The parameters for which every call passes a constructor, a literal or a function that is
    /// evaluated already: no thunk, no choice, no free variable. Only the optimiser makes these, and
    /// a call, partial or not, may pass them only what is known to be evaluated.
    pub evaluated: Vec<Var>,
    pub body: Expr,
    pub origin: Option<Origin>,
}

/// A dictionary is a constructor whose fields are the dictionaries of the superclasses and then the
/// methods. Each method is stored as a function of `()`, so that each mention chooses anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FunctionKind {
    Ordinary,
    /// An instance: builds a dictionary from the dictionaries of its context.
    Instance,
    /// A method or a superclass: takes one dictionary, and selects from it.
    Selector,
    /// Has no parameters and is deterministic throughout, so one evaluation may serve every call.
    /// Only the optimiser makes these.
    Constant,
    /// A constant that was part of a function. Its value is kept only while it is small.
    Hoisted,
}

/// Where a function was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Origin {
    /// The file's name, without its folder.
    pub file: Symbol,
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataType {
    pub name: Name,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constructor {
    pub name: Name,
    pub arity: usize,
    /// The field labels of a record, else empty.
    pub labels: Vec<Symbol>,
    /// Present if it was declared between its arguments.
    pub infix: Option<Fixity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Associativity {
    Left,
    Right,
    None,
}
